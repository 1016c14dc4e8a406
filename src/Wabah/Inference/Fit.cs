using MathNet.Numerics.Statistics;
using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Numerics;
using Wabah.Sweeps;

namespace Wabah.Inference;

internal enum FitMethod
{
    Likelihood,
    Rates,
    Mcmc,
}

/// <summary>How a fit's intervals were got.</summary>
internal enum IntervalKind
{
    Profile,
    Curvature,
    Posterior,
    Poisson,
}

/// <summary>A stretch in which no fitted rate changes, with R0 as it is at its start.</summary>
internal sealed record FittedPeriod(double From, double Until, Estimate R0);

/// <summary>
/// The estimates for a study, with their uncertainty. What is costly is worked out when first asked for.
/// </summary>
internal sealed class Fit
{
    private readonly Lazy<ModelAnalysis> analysis;

    public Fit() => analysis = new(() => new ModelAnalysis(Problem!.StudyWithInputs, Problem.Baseline, null));

    public required FitProblem Problem { get; init; }

    public required EnsembleSettings Execution { get; init; }

    public required FitMethod Method { get; init; }

    public required IntervalKind IntervalKind { get; init; }

    /// <summary>Each unknown's estimate.</summary>
    public required double[] Values { get; init; }

    /// <summary>The model's value there for each row, the held-out ones included.</summary>
    public required double[] Means { get; init; }

    public required double[] Dispersions { get; init; }

    /// <summary>The highest that was found; for counted rates, that at the estimates.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>Gives the interval of a function of the unknowns' values. It may be called from any thread.</summary>
    public required Func<Func<double[], double>, Estimate> IntervalOf { get; init; }

    /// <summary>Plausible sets of values, for whatever needs a run of the model.</summary>
    public required Func<Fit, List<Draw>> Sample { get; init; }

    /// <summary>Fisher's information at the highest likelihood, on the unknowns' scales.</summary>
    public double[]? FisherInformation { get; init; }

    public IReadOnlyList<Estimate> Estimates { get; set; } = [];

    /// <summary>The warnings of the method itself.</summary>
    public List<Diagnostic> MethodWarnings { get; } = [];

    public IReadOnlyList<List<Draw>> Chains { get; init; } = [];

    public IReadOnlyList<ChainDiagnostics> ChainDiagnostics { get; init; } = [];

    public IReadOnlyList<CountedRate> CountedRates { get; init; } = [];

    public double Aic => (2 * Problem.EstimatedValueCount) - (2 * LogLikelihood);

    public List<Draw> Draws => field ??= Sample(this);

    /// <summary>The study with the estimates in place, and with all the warnings.</summary>
    public Study Study => field ??= Check();

    public IReadOnlyList<FittedPeriod> Periods => field ??= FindStages();

    public FitProjection Projection => field ??= new FitProjection(this);

    public static Estimate PercentileInterval(double value, IEnumerable<double> draws)
    {
        // An end that some draws do not reach is later than any other.
        var sorted = draws.Select(draw => double.IsNaN(draw) ? double.PositiveInfinity : draw).Order().ToArray();
        double At(double level) =>
            SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R6) is var x && double.IsFinite(x)
                ? x
                : double.NaN;
        return new(value, At(0.025), At(0.975));
    }

    /// <summary>The interval of something positive, found on its logarithm unless that would only blur it.</summary>
    public Estimate PositiveInterval(Func<double[], double> function, bool isRatio = false)
    {
        var isLinear = !(function(Values) > 0) || (IntervalKind == IntervalKind.Curvature && !isRatio);
        var (value, lower, upper) = IntervalOf(
            isLinear ? function : theta => Math.Log(Math.Max(1e-300, function(theta)))
        );
        return isLinear
            ? new(value, Math.Max(0, lower), upper)
            : new(function(Values), Math.Exp(lower), Math.Exp(upper));
    }

    /// <summary>Whether an unknown's interval reaches a bound of its range.</summary>
    public bool IntervalReachesBound(int j) =>
        Problem.Parameters[j].IsAtBound(Estimates[j].Lower)
        || Problem.Parameters[j].IsAtBound(Estimates[j].Upper)
        || (
            IntervalKind == IntervalKind.Posterior
            && Problem.Parameters[j] is { Line.Prior: null } fittedParameter
            && Crowds(fittedParameter, Estimates[j])
        );

    public bool HasWideInterval(int j) => Estimates[j].Upper - Estimates[j].Lower > 0.5 * Math.Abs(Estimates[j].Value);

    public LocalizedText ListNames(IReadOnlyList<int> unknowns)
    {
        var names = unknowns.Take(4).Select(j => Problem.Parameters[j].Label(Problem.Study.Timeline)).ToList();
        var more = unknowns.Count - names.Count;
        if (more > 0)
        {
            names.Add(LocalizedText.Of($"{more:plain} more"));
        }

        return LocalizedText.List(names);
    }

    /// <summary>A series' errors in standard deviations.</summary>
    public double[] StandardizedResiduals(int s)
    {
        var series = Problem.Series[s];
        return
        [
            .. series.Rows.Select(
                (row, i) =>
                    (row.Value - Means[series.FirstRowIndex + i])
                    / Math.Sqrt(series.Variance(Means[series.FirstRowIndex + i], Dispersions[s]))
            ),
        ];
    }

    /// <summary>R0 with the rates of a time; NaN if the model has none.</summary>
    public double R0At(double[] theta, double time)
    {
        var given = Problem.Baseline.Inputs.Zip(theta).ToDictionary();
        given[Symbol.Time.Name] = time;
        return analysis.Value.R0.Value?.Evaluate(Problem.Baseline.StartValuesWith(given)) ?? double.NaN;
    }

    /// <summary>
    /// A posterior that is cut off by a bound has its 2.5 % point a twentieth of the way to its median.
    /// </summary>
    private static bool Crowds(FittedParameter fittedParameter, Estimate estimate) =>
        estimate.Lower - fittedParameter.Line.Low < 0.1 * (estimate.Value - estimate.Lower)
        || fittedParameter.Line.High - estimate.Upper < 0.1 * (estimate.Upper - estimate.Value);

    private Study Check()
    {
        var diagnostics = new DiagnosticBag();
        diagnostics.AddRange(MethodWarnings);
        new FitChecks(this, diagnostics).Run();
        return Problem.StudyWithEstimates(Values, diagnostics.Sorted());
    }

    private List<FittedPeriod> FindStages()
    {
        List<double> edges =
        [
            .. Problem.Parameters.Select(fittedParameter => fittedParameter.From).Distinct().Order(),
            Problem.Study.Timeline.End,
        ];
        return analysis.Value.R0.Value is null
            ? []
            :
            [
                .. Problem.InParallel(edges.Count - 1, Execution, (_, k) =>
                    new FittedPeriod(edges[k], edges[k + 1], PositiveInterval(theta => R0At(theta, edges[k])))
                ),
            ];
    }
}
