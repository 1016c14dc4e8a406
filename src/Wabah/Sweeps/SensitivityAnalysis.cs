using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Sweeps;

/// <summary>The global sensitivity of one outcome of a study.</summary>
internal sealed class SensitivityAnalysis
{
    private readonly Ensemble ensemble;
    private readonly ulong seed;

    /// <exception cref="StudyException">It would take too many runs.</exception>
    public SensitivityAnalysis(
        Study study,
        ScenarioModel model,
        IReadOnlyList<SweepFactor> factors,
        Outcome outcome,
        bool isSobol,
        int? samples,
        EnsembleSettings options
    )
    {
        Factors = factors;
        Outcome = outcome;
        IsSobol = isSobol;
        seed = options.Seed;
        SampleCount = samples ?? (isSobol ? 32_768 : 4000);
        var sweepDesign = isSobol
            ? GlobalSensitivity.SobolDesign(factors, SampleCount, seed)
            : SweepDesign.LatinHypercube(factors, SampleCount, seed);
        ensemble =
            sweepDesign.RunCount * (factors.Count + 1) <= Limits.OutputValues
                ? new Ensemble(study, model, sweepDesign, [outcome], options)
                : throw DiagnosticBag.LimitFailure(
                    null,
                    "these runs would give more than",
                    Limits.OutputValues,
                    "values",
                    LocalizedText.Of("ask for fewer samples")
                );
    }

    public IReadOnlyList<SweepFactor> Factors { get; }

    public Outcome Outcome { get; }

    public bool IsSobol { get; }

    public int SampleCount { get; }

    public long RunCount => ensemble.SweepDesign.RunCount;

    public List<SensitivityIndices> Indices { get; private set; } = [];

    public List<Diagnostic> Warnings { get; private set; } = [];

    /// <exception cref="StudyException">Every run fails.</exception>
    public void Run(Action<long>? progress = null)
    {
        var rows = new List<double[]>();
        var failedRunCounter = new FailedRunCounter(ensemble);
        foreach (var ensembleSlice in ensemble.Run())
        {
            failedRunCounter.Add(ensembleSlice);
            rows.AddRange(ensembleSlice.Rows.Chunk(ensemble.ColumnCount));
            progress?.Invoke(ensembleSlice.Rows.Length / ensemble.ColumnCount);
        }

        Warnings = failedRunCounter.CreateWarnings();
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
        foreach (var sweepFactor in Factors.Where((_, i) => !IsSobol && GlobalSensitivity.IsNonMonotonic(rows, i)))
        {
            Warn(
                $"{Outcome.Text} both rises and falls with {sweepFactor.Text}, so its PRCC understates its effect",
                LocalizedText.Of("use Sobol indices")
            );
        }
    }

    private void Warn(LocalizedText message, LocalizedText help) =>
        Warnings.Add(new Diagnostic(DiagnosticCode.DoubtfulIndices, null, message, help));
}
