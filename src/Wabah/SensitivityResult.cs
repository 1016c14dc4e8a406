using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Sweeps;

namespace Wabah;

/// <summary>
/// How much an outcome depends on each parameter. Indices are by the parameter's name, in the order given.
/// </summary>
public sealed record SensitivityResult
{
    internal SensitivityResult(Study study, SensitivitySummary summary)
    {
        Outcome = summary.Outcome.Text;
        Method = summary.IsSobol ? SensitivityMethod.Sobol : SensitivityMethod.Prcc;
        Samples = summary.SampleCount;
        Runs = summary.RunCount;
        Prcc = IndicesOf(summary, SensitivityIndexKind.Prcc);
        FirstOrder = IndicesOf(summary, SensitivityIndexKind.FirstOrder);
        Total = IndicesOf(summary, SensitivityIndexKind.Total);
        Diagnostics = [.. study.Diagnostics, .. summary.Warnings];
        Summary = summary;
        Timeline = study.Timeline;
    }

    /// <summary>The outcome that is explained.</summary>
    public string Outcome { get; }

    /// <summary>The kind of index.</summary>
    public SensitivityMethod Method { get; }

    /// <summary>The number of points that were sampled.</summary>
    public int Samples { get; }

    /// <summary>The number of runs. Sobol's indices take several for each point.</summary>
    public long Runs { get; }

    /// <summary>The partial rank correlations, from −1 to 1. It is empty for Sobol's method.</summary>
    public IReadOnlyDictionary<string, IntervalEstimate> Prcc { get; }

    /// <summary>The share of the variance that each parameter explains alone. It is empty for PRCC.</summary>
    public IReadOnlyDictionary<string, IntervalEstimate> FirstOrder { get; }

    /// <summary>The same, with what the parameter does together with others. It is empty for PRCC.</summary>
    public IReadOnlyDictionary<string, IntervalEstimate> Total { get; }

    /// <summary>The study's warnings, and why the indices may mislead.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    internal SensitivitySummary Summary { get; }

    internal Timeline Timeline { get; }

    private static IReadOnlyDictionary<string, IntervalEstimate> IndicesOf(
        SensitivitySummary summary,
        SensitivityIndexKind kind
    )
    {
        var estimates = summary.Indices.FirstOrDefault(indices => indices.Kind == kind)?.Estimates ?? [];
        var names = summary.Factors.Select(factor => factor.Text);
        return ResultValues.Map(names, estimates.Select(estimate => new IntervalEstimate(estimate)));
    }
}
