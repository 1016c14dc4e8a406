using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>The arithmetic of one counted rate.</summary>
/// <param name="Flows">The flows that it drives.</param>
/// <param name="Events">How many moved along them.</param>
/// <param name="AtRisk">Their rates without the parameter, such as I or SI/N.</param>
/// <param name="PersonTime">That, added up over the time: the person-time.</param>
/// <param name="ObservedTime">The time for which there are rows.</param>
/// <param name="IsDuration">Whether the parameter divides the rates, and so is person-time over events.</param>
internal sealed record CountedRate(
    string Flows,
    double Events,
    Expr AtRisk,
    double PersonTime,
    double ObservedTime,
    bool IsDuration
)
{
    public double ValueFor(double events) => IsDuration ? PersonTime / events : events / PersonTime;

    /// <summary>Garwood's exact interval for a Poisson count.</summary>
    public Estimate Estimate
    {
        get
        {
            var low = ValueFor(Events > 0 ? Estimate.GammaQuantile(Events, 0.025) : 0);
            var high = ValueFor(Estimate.GammaQuantile(Events + 1, 0.975));
            return new(ValueFor(Events), Math.Min(low, high), Math.Max(low, high));
        }
    }
}

/// <summary>
/// Estimates each rate as events over person-time. Every compartment and observed series is a sum of what has flowed,
/// so both follow from the data wherever they are a combination of the observed series.
/// </summary>
internal sealed class RateCounter
{
    private readonly FitProblem fitProblem;
    private readonly ScenarioModel model;
    private readonly Structure structure;
    private readonly List<(Vector<double> Weights, Dictionary<double, double> Flowed)> observed;

    public RateCounter(FitProblem fitProblem)
    {
        this.fitProblem = fitProblem;
        model = fitProblem.Baseline;
        structure = fitProblem.Baseline.Structure;
        if (
            model.Assumptions.Jumps.FirstOrDefault(jump =>
                jump.Changes.Any(change => structure.IndexOf(change.Name) >= 0) || !jump.IsTimed
            ) is
            { } jump
        )
        {
            throw Cannot(
                jump.Place,
                LocalizedText.Of("this jump moves people outside the flows, or at a time that the data do not give")
            );
        }

        observed =
        [
            .. fitProblem.Series.Select(series =>
                (Weights(series.Observation.Quantity, series.Observation.Statement.Place), Flowed(series))
            ),
        ];
    }

    /// <exception cref="StudyException">The data do not give some rate's events or its person-time.</exception>
    public Fit Run(EnsembleSettings options)
    {
        var counted = fitProblem.Parameters.Select(Count).ToList();
        var theta = counted.Select(rate => rate.Estimate.Value).ToArray();
        var predictor = new Predictor(fitProblem);
        var means = predictor.PredictMeans([theta])[0];
        var scales = fitProblem.Series.Select(series => series.EstimateDispersion(means)).ToArray();
        var random = new RandomStream(options.Seed, 0);
        var draws = Enumerable
            .Range(0, 4000)
            .Select(_ => new Draw([.. counted.Select(rate => rate.ValueFor(random.Gamma(rate.Events + 0.5)))], scales))
            .ToList();
        var fit = new Fit
        {
            Problem = fitProblem,
            Execution = options,
            Method = FitMethod.Rates,
            IntervalKind = IntervalKind.Poisson,
            Values = theta,
            Means = predictor.Failure is { } failure ? throw failure : means,
            Dispersions = scales,
            LogLikelihood = FitChecks.FindImpossibleRow(fitProblem, means) is null
                ? fitProblem.Series.Select((series, s) => series.LogLikelihood(means, scales[s])).Sum()
                : double.NaN,
            IntervalOf = function =>
                Inference.Fit.PercentileInterval(function(theta), draws.Select(draw => function(draw.Values))),
            Sample = _ => draws[..1000],
            CountedRates = counted,
            Estimates = counted.ConvertAll(rate => rate.Estimate),
        };
        fit.MethodWarnings.AddRange(
            fitProblem
                .Parameters.Zip(theta)
                .Where(pair => pair.Second < pair.First.Line.Low || pair.Second > pair.First.Line.High)
                .Select(pair => new Diagnostic(
                    DiagnosticCode.OnBound,
                    pair.First.Line.Statement.Place,
                    LocalizedText.Of($"{pair.First.Line.Name} is counted as {pair.Second}, outside its range"),
                    LocalizedText.Of("the count stands; check the data and the range")
                ))
        );
        return fit;
    }

    private static StudyException Cannot(Place place, LocalizedText reason, LocalizedText? help = null) =>
        DiagnosticBag.Failure(
            DiagnosticCode.CannotCountRates,
            place,
            LocalizedText.Of($"the rates cannot be counted: {reason}"),
            help ?? LocalizedText.Of("fit by maximum likelihood")
        );

    /// <summary>The expression with its derived quantities written out, but for the fitted parameters.</summary>
    private Expr Open(Expr formula) =>
        Rule.InlineConstants(formula)
            .Substitute(name =>
                fitProblem.Study.FitLines.All(line => line.Name != name)
                && model.Rules.FirstOrDefault(rule => rule.Name == name && rule.Kind == RuleKind.Algebraic) is { } rule
                && (model.Dependences[name].HasFlag(Dependence.State) || IsFitted(rule.Formula))
                    ? Open(rule.Formula)
                    : null
            );

    private bool IsFitted(Expr formula) =>
        DependencyGraph
            .NamesUsedBy([formula], name =>
                structure.IndexOf(name) >= 0 ? null : model.Rules.FirstOrDefault(rule => rule.Name == name)?.Formula
            )
            .Overlaps(model.Inputs);

    /// <summary>How much each flow adds to a quantity.</summary>
    private Vector<double> Weights(Expr quantity, Place place)
    {
        var weights = Vector<double>.Build.Dense(structure.Flows.Count);
        var opened = Open(quantity);
        foreach (
            var symbol in opened
                .Nodes()
                .OfType<Symbol>()
                .Distinct()
                .Where(symbol => model.DependenceOf(symbol) == Dependence.State)
        )
        {
            var slope = opened.Derivative(symbol.Name);
            var i = structure.IndexOf(symbol.Name);
            var size =
                model.DependenceOf(slope) == Dependence.None && !IsFitted(opened)
                    ? model.EvaluateAtStart(slope)
                    : throw Cannot(
                        place,
                        LocalizedText.Of($"{quantity} is not a plain sum of compartments or of flows")
                    );
            var counted = symbol is FlowTotal flowTotal ? structure.FlowsOf(flowTotal).ToList() : [];
            weights +=
                size
                * Vector<double>.Build.Dense([
                    .. structure.Flows.Select(
                        (flow, f) =>
                            counted.Contains(f) || flow.To == i ? 1.0
                            : flow.From == i ? -1
                            : 0
                    ),
                ]);
        }

        return weights;
    }

    /// <summary>A series' change since the start. Counts are added up for as long as none is missing.</summary>
    private Dictionary<double, double> Flowed(ObservedSeries series)
    {
        var start = fitProblem.Study.Timeline.Start;
        var isCount = series.Observation.IsIncidence;
        var flowed = isCount ? new Dictionary<double, double> { [start] = 0 } : [];
        foreach (var (time, period, value) in series.Rows)
        {
            flowed[time] = isCount
                ? value + flowed.GetValueOrDefault(Math.Round(time - period, 9), double.NaN)
                : value - model.EvaluateAtStart(series.Observation.Quantity);
        }

        return flowed;
    }

    /// <summary>The fewest observed series that add up to some flows, with their factors; null if none do.</summary>
    private List<(int Series, double Factor)>? Combine(Vector<double> target)
    {
        var subsets = Enumerable
            .Range(0, 1 << Math.Min(12, observed.Count))
            .OrderBy(int.PopCount)
            .Select(bits =>
                Enumerable.Range(0, Math.Min(12, observed.Count)).Where(s => ((bits >> s) & 1) == 1).ToList()
            );
        foreach (var subset in subsets)
        {
            var basis =
                subset.Count == 0
                    ? null
                    : Matrix<double>.Build.DenseOfColumnVectors(subset.Select(s => observed[s].Weights));
            var factors = basis?.PseudoInverse().Multiply(target);
            if ((basis is null ? target : target - (basis * factors)).L2Norm() < 1e-9)
            {
                return [.. subset.Select((s, k) => (s, Math.Round(factors![k], 12)))];
            }
        }

        return null;
    }

    private double Sum(List<(int Series, double Factor)> parts, double time) =>
        parts.Sum(part => part.Factor * observed[part.Series].Flowed.GetValueOrDefault(time, double.NaN));

    private CountedRate Count(FittedParameter fittedParameter)
    {
        var name = fittedParameter.Line.Name;
        var place = fittedParameter.Line.Statement.Place;
        var flows = structure.Flows.Index().Where(flow => Open(flow.Item.Rate).Names().Contains(name)).ToList();
        var rate = Build.Sum(flows.Select(flow => Open(flow.Item.Rate)));
        var atRisk = Build.Simplify(rate.Substitute(used => used == name ? Expr.One : null));
        double Probe(Expr formula) =>
            formula.Evaluate(used =>
                used == name ? 3
                : structure.IndexOf(used) is >= 0 and var i ? 2.0 + i
                : model.StartValues.GetValueOrDefault(used)
            );
        var ratio = Probe(rate) / Probe(atRisk);
        if (
            fittedParameter.Line.Statement.IsInitial
            || IsFitted(atRisk)
            || !(Math.Abs(ratio - 3) < 1e-9 || Math.Abs(ratio - (1.0 / 3)) < 1e-9)
        )
        {
            throw Cannot(place, LocalizedText.Of($"{name} is not the one fitted factor of a flow's rate"));
        }

        var arrows = string.Join(", ", flows.Select(flow => structure.FormatArrow(flow.Item)));
        var help = LocalizedText.Of("observe more series, such as both  I  and  R;  or fit by maximum likelihood");
        var events = Combine(
            Vector<double>.Build.Dense(structure.Flows.Count, f => flows.Exists(flow => flow.Index == f) ? 1 : 0)
        )
            ?? throw Cannot(
                place,
                LocalizedText.Of($"the observed series do not tell how many moved along {arrows}"),
                help
            );
        var (moved, exposure, covered) = Add(fittedParameter, events, AtRisk(atRisk, place, help));
        return exposure > 0 && moved >= 0 && (moved > 0 || ratio > 1)
            ? new CountedRate(arrows, Math.Round(moved, 9), atRisk, exposure, covered, IsDuration: ratio < 1)
            : throw Cannot(
                place,
                LocalizedText.Of(
                    $"""
                    for {fittedParameter.Label(
                        fitProblem.Study.Timeline
                    )}, the data give {moved} events in a person-time of
                    {exposure}
                    """
                ),
                LocalizedText.Of("check the data, or make the period longer")
            );
    }

    /// <summary>What is at risk at a time, as the rows give it. The rates are those of a moment beside it.</summary>
    private Func<double, double, double> AtRisk(Expr formula, Place place, LocalizedText help)
    {
        // In a closed population N = S + I + R is known even if its parts are not.
        var known = new Dictionary<string, (double Start, List<(int, double)> Parts)>();
        Expr Replace(Expr node)
        {
            var isLevel =
                model.DependenceOf(node) == Dependence.State
                && (
                    node is Symbol
                    || (node is Sum && Build.Terms(node).All(term => term is Symbol or Negation { Operand: Symbol }))
                );
            if (isLevel && Combine(Weights(node, place)) is { } parts)
            {
                known[$"#{node}"] = (model.EvaluateAtStart(node), parts);
                return new Symbol($"#{node}");
            }

            return isLevel && node is Symbol
                ? throw Cannot(place, LocalizedText.Of($"the observed series do not tell {node}"), help)
                : node.WithOperands([.. node.Operands.Select(Replace)]);
        }

        var replaced = Replace(formula);
        return (time, moment) =>
        {
            var values = model.StartValuesWith(new Dictionary<string, double> { [Symbol.Time.Name] = moment });
            return replaced.Evaluate(name =>
                known.TryGetValue(name, out var level) ? level.Start + Sum(level.Parts, time) : values[name]
            );
        };
    }

    /// <summary>By the trapezoid rule, from each row that tells all that is needed to the next.</summary>
    private (double Events, double Exposure, double Time) Add(
        FittedParameter fittedParameter,
        List<(int, double)> events,
        Func<double, double, double> atRisk
    )
    {
        var times = observed
            .SelectMany(series => series.Flowed.Keys)
            .Distinct()
            .Order()
            .Where(time => double.IsFinite(Sum(events, time) + atRisk(time, time)))
            .ToList();
        var spans = times
            .Zip(times.Skip(1), (from, until) => (From: from, Until: until, Middle: (from + until) / 2))
            .Where(span => span.Middle >= fittedParameter.From && span.Middle < fittedParameter.Until)
            .ToList();
        return (
            spans.Sum(span => Sum(events, span.Until) - Sum(events, span.From)),
            spans.Sum(span =>
                (span.Until - span.From) * (atRisk(span.From, span.Middle) + atRisk(span.Until, span.Middle)) / 2
            ),
            spans.Sum(span => span.Until - span.From)
        );
    }
}
