using MathNet.Numerics.Statistics;
using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Ensembles;
using Wabah.Language;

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
internal sealed record Stage(double From, double Until, Estimate R0);

/// <summary>
/// The estimates for a study, with their uncertainty. What is costly is worked out when first asked for.
/// </summary>
internal sealed class Fit
{
    private readonly Lazy<ModelAnalysis> analysis;

    public Fit() => analysis = new(() => new ModelAnalysis(Problem!.Open, Problem.Model, null));

    public required Problem Problem { get; init; }

    public required EnsembleOptions Options { get; init; }

    public required FitMethod Method { get; init; }

    public required IntervalKind Kind { get; init; }

    /// <summary>Each unknown's estimate.</summary>
    public required double[] Theta { get; init; }

    /// <summary>The model's value there for each row, the held-out ones included.</summary>
    public required double[] Means { get; init; }

    public required double[] Scales { get; init; }

    /// <summary>The highest that was found; for counted rates, that at the estimates.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>Gives the interval of a function of the unknowns' values. It may be called from any thread.</summary>
    public required Func<Func<double[], double>, Estimate> IntervalOf { get; init; }

    /// <summary>Plausible sets of values, for whatever needs a run of the model.</summary>
    public required Func<Fit, List<Draw>> Sample { get; init; }

    /// <summary>Fisher's information at the highest likelihood, on the unknowns' scales.</summary>
    public double[]? Information { get; init; }

    public IReadOnlyList<Estimate> Estimates { get; set; } = [];

    /// <summary>The warnings of the method itself.</summary>
    public List<Diagnostic> Doubts { get; } = [];

    public IReadOnlyList<List<Draw>> Chains { get; init; } = [];

    public IReadOnlyList<Mixing> Mixing { get; init; } = [];

    public IReadOnlyList<CountedRate> Counted { get; init; } = [];

    public double Aic => (2 * Problem.Freedom) - (2 * LogLikelihood);

    public List<Draw> Draws => field ??= Sample(this);

    /// <summary>The study with the estimates in place, and with all the warnings.</summary>
    public Study Study => field ??= Check();

    public IReadOnlyList<Stage> Stages => field ??= FindStages();

    public Projection Projection => field ??= new Projection(this);

    public static Estimate Spread(double value, IEnumerable<double> draws)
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
    public Estimate Positive(Func<double[], double> function, bool isRatio = false)
    {
        var isLinear = !(function(Theta) > 0) || (Kind == IntervalKind.Curvature && !isRatio);
        var (value, lower, upper) = IntervalOf(
            isLinear ? function : theta => Math.Log(Math.Max(1e-300, function(theta)))
        );
        return isLinear
            ? new(value, Math.Max(0, lower), upper)
            : new(function(Theta), Math.Exp(lower), Math.Exp(upper));
    }

    /// <summary>Whether an unknown's interval reaches a bound of its range.</summary>
    public bool IsOpen(int j) =>
        Problem.Unknowns[j].IsAtBound(Estimates[j].Lower)
        || Problem.Unknowns[j].IsAtBound(Estimates[j].Upper)
        || (
            Kind == IntervalKind.Posterior
            && Problem.Unknowns[j] is { Line.Prior: null } unknown
            && Crowds(unknown, Estimates[j])
        );

    public bool IsWide(int j) => Estimates[j].Upper - Estimates[j].Lower > 0.5 * Math.Abs(Estimates[j].Value);

    public LocalizedText Names(IReadOnlyList<int> unknowns)
    {
        var names = unknowns.Take(4).Select(j => Problem.Unknowns[j].Label(Problem.Study.Timeline)).ToList();
        var more = unknowns.Count - names.Count;
        if (more > 0)
        {
            names.Add(LocalizedText.Of($"{more:plain} more"));
        }

        return LocalizedText.List(names);
    }

    /// <summary>A series' errors in standard deviations.</summary>
    public double[] Residuals(int s)
    {
        var series = Problem.Series[s];
        return
        [
            .. series.Rows.Select(
                (row, i) =>
                    (row.Value - Means[series.First + i])
                    / Math.Sqrt(series.Variance(Means[series.First + i], Scales[s]))
            ),
        ];
    }

    /// <summary>R0 with the rates of a time; NaN if the model has none.</summary>
    public double R0(double[] theta, double time)
    {
        var given = Problem.Model.Inputs.Zip(theta).ToDictionary();
        given[Symbol.Time.Name] = time;
        return analysis.Value.Reproduction.Value?.Quickly(Problem.Model.StartWith(given)) ?? double.NaN;
    }

    /// <summary>
    /// A posterior that is cut off by a bound has its 2.5 % point a twentieth of the way to its median.
    /// </summary>
    private static bool Crowds(Unknown unknown, Estimate estimate) =>
        estimate.Lower - unknown.Line.Low < 0.1 * (estimate.Value - estimate.Lower)
        || unknown.Line.High - estimate.Upper < 0.1 * (estimate.Upper - estimate.Value);

    private Study Check()
    {
        var diagnostics = new DiagnosticBag();
        diagnostics.AddRange(Doubts);
        new FitChecks(this, diagnostics).Run();
        return Problem.With(Theta, diagnostics.Sorted());
    }

    private List<Stage> FindStages()
    {
        List<double> edges =
        [
            .. Problem.Unknowns.Select(unknown => unknown.From).Distinct().Order(),
            Problem.Study.Timeline.End,
        ];
        return analysis.Value.Reproduction.Value is null
            ? []
            :
            [
                .. Problem.InParallel(edges.Count - 1, Options, (_, k) =>
                    new Stage(edges[k], edges[k + 1], Positive(theta => R0(theta, edges[k])))
                ),
            ];
    }
}
