using Wabah.Model;

namespace Wabah.Sweeps;

/// <summary>The global sensitivity of one outcome of a study.</summary>
internal sealed class SensitivityAnalysis(
    Study study,
    ScenarioModel model,
    IReadOnlyList<SweepFactor> factors,
    Outcome outcome,
    bool isSobol,
    int? samples,
    EnsembleSettings options
)
{
    public IReadOnlyList<SweepFactor> Factors => factors;

    public Outcome Outcome => outcome;

    public bool IsSobol => isSobol;

    public int SampleCount => samples ?? (isSobol ? 32_768 : 4000);

    public long RunCount => (long)SampleCount * (isSobol ? factors.Count + 2 : 1);

    public List<SensitivityIndices> Indices { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    public void Run(Action<long>? progress = null)
    {
        var summary = GlobalSensitivity.Analyse(study, model, factors, outcome, isSobol, samples, options, (count, _) =>
            progress?.Invoke(count)
        );
        Indices.AddRange(summary.Indices);
        Warnings.AddRange(summary.Warnings);
    }
}
