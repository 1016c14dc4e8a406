using Wabah.Language;
using Wabah.Models;

namespace Wabah.Ensembles;

/// <summary>The global sensitivity of one outcome of a study.</summary>
internal sealed class SensitivityAnalysis
{
    private readonly Ensemble ensemble;
    private readonly ulong seed;

    /// <exception cref="StudyException">It would take too many runs.</exception>
    public SensitivityAnalysis(
        Study study,
        Model model,
        IReadOnlyList<Factor> factors,
        Outcome outcome,
        bool isSobol,
        int? samples,
        EnsembleOptions options
    )
    {
        Factors = factors;
        Outcome = outcome;
        IsSobol = isSobol;
        seed = options.Seed;
        Samples = samples ?? (isSobol ? 32_768 : 4000);
        var design = isSobol
            ? GlobalSensitivity.SobolDesign(factors, Samples, seed)
            : Design.LatinHypercube(factors, Samples, seed);
        ensemble =
            design.Count * (factors.Count + 1) <= Limits.OutputValues
                ? new Ensemble(study, model, design, [outcome], options)
                : throw DiagnosticBag.LimitFailure(
                    null,
                    "these runs would give more than",
                    Limits.OutputValues,
                    "values",
                    LocalizedText.Of("ask for fewer samples")
                );
    }

    public IReadOnlyList<Factor> Factors { get; }

    public Outcome Outcome { get; }

    public bool IsSobol { get; }

    public int Samples { get; }

    public long Runs => ensemble.Design.Count;

    public List<Indices> Indices { get; private set; } = [];

    public List<Diagnostic> Warnings { get; private set; } = [];

    /// <exception cref="StudyException">Every run fails.</exception>
    public void Run(Action<long>? progress = null)
    {
        var rows = new List<double[]>();
        var blanks = new Blanks(ensemble);
        foreach (var slice in ensemble.Run())
        {
            blanks.Add(slice);
            rows.AddRange(slice.Rows.Chunk(ensemble.Columns));
            progress?.Invoke(slice.Rows.Length / ensemble.Columns);
        }

        Warnings = blanks.Warnings();
        var values = rows.Select(row => row[^1]).Where(double.IsFinite).DefaultIfEmpty().ToList();
        if (values.Max() - values.Min() <= 1e-7 * Math.Abs(values.Max()))
        {
            // Ranks would find a pattern even in the solver's error.
            rows.ForEach(row => row[^1] = double.NaN);
            Warn($"{Outcome.Text} does not change over these ranges, so it has no indices", "vary what bears on it");
        }
        else if (values.Count < rows.Count)
        {
            Warn(
                "the indices leave out the runs with no value, and so may mislead",
                "narrow the ranges until every run has one"
            );
        }

        Indices = IsSobol
            ? GlobalSensitivity.Sobol(rows, Factors.Count, seed)
            : GlobalSensitivity.Prcc(rows, Factors.Count);
        foreach (var factor in Factors.Where((_, i) => !IsSobol && GlobalSensitivity.Turns(rows, i)))
        {
            Warn(
                $"{Outcome.Text} both rises and falls with {factor.Text}, so its PRCC understates its effect",
                LocalizedText.Of("use Sobol indices")
            );
        }
    }

    private void Warn(LocalizedText message, LocalizedText help) =>
        Warnings.Add(new Diagnostic(Code.DoubtfulIndices, null, message, help));
}
