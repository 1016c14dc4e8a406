using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Ensembles;
using Wabah.Language;
using Wabah.Models;

namespace Wabah.Inference;

/// <summary>The arithmetic of one counted rate.</summary>
/// <param name="Flows">The flows that it drives.</param>
/// <param name="Events">How many moved along them.</param>
/// <param name="AtRisk">Their rates without the parameter, such as I or SI/N.</param>
/// <param name="Exposure">That, added up over the time: the person-time.</param>
/// <param name="Time">The time for which there are rows.</param>
/// <param name="IsDuration">Whether the parameter divides the rates, and so is person-time over events.</param>
internal sealed record CountedRate(
    string Flows,
    double Events,
    Expr AtRisk,
    double Exposure,
    double Time,
    bool IsDuration
)
{
    public double Value(double events) => IsDuration ? Exposure / events : events / Exposure;

    /// <summary>Garwood's exact interval for a Poisson count.</summary>
    public Estimate Estimate
    {
        get
        {
            var low = Value(Events > 0 ? Estimate.GammaQuantile(Events, 0.025) : 0);
            var high = Value(Estimate.GammaQuantile(Events + 1, 0.975));
            return new(Value(Events), Math.Min(low, high), Math.Max(low, high));
        }
    }
}

/// <summary>
/// Estimates each rate as events over person-time. Every compartment and observed series is a sum of what has flowed,
/// so both follow from the data wherever they are a combination of the observed series.
/// </summary>
internal sealed class RateCounter
{
    private readonly Problem problem;
    private readonly Model model;
    private readonly Structure structure;
    private readonly List<(Vector<double> Weights, Dictionary<double, double> Flowed)> observed;

    public RateCounter(Problem problem)
    {
        this.problem = problem;
        model = problem.Model;
        structure = problem.Model.Structure;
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
            .. problem.Series.Select(series =>
                (Weights(series.Observation.Quantity, series.Observation.Statement.Place), Flowed(series))
            ),
        ];
    }

    /// <exception cref="StudyException">The data do not give some rate's events or its person-time.</exception>
    public Fit Fit(EnsembleOptions options)
    {
        var counted = problem.Unknowns.Select(Count).ToList();
        var theta = counted.Select(rate => rate.Estimate.Value).ToArray();
        var predictor = new Predictor(problem);
        var means = predictor.Means([theta])[0];
        var scales = problem.Series.Select(series => series.BestScale(means)).ToArray();
        var random = new RandomStream(options.Seed, 0);
        var draws = Enumerable
            .Range(0, 4000)
            .Select(_ => new Draw([.. counted.Select(rate => rate.Value(random.Gamma(rate.Events + 0.5)))], scales))
            .ToList();
        var fit = new Fit
        {
            Problem = problem,
            Options = options,
            Method = FitMethod.Rates,
            Kind = IntervalKind.Poisson,
            Theta = theta,
            Means = predictor.Failure is { } failure ? throw failure : means,
            Scales = scales,
            LogLikelihood = FitChecks.Impossible(problem, means) is null
                ? problem.Series.Select((series, s) => series.LogLikelihood(means, scales[s])).Sum()
                : double.NaN,
            IntervalOf = function => Inference.Fit.Spread(function(theta), draws.Select(draw => function(draw.Theta))),
            Sample = _ => draws[..1000],
            Counted = counted,
            Estimates = counted.ConvertAll(rate => rate.Estimate),
        };
        fit.Doubts.AddRange(
            problem
                .Unknowns.Zip(theta)
                .Where(pair => pair.Second < pair.First.Line.Low || pair.Second > pair.First.Line.High)
                .Select(pair => new Diagnostic(
                    Code.OnBound,
                    pair.First.Line.Statement.Place,
                    LocalizedText.Of($"{pair.First.Line.Name} is counted as {pair.Second}, outside its range"),
                    LocalizedText.Of("the count stands; check the data and the range")
                ))
        );
        return fit;
    }

    private static StudyException Cannot(Place place, LocalizedText reason, LocalizedText? help = null) =>
        DiagnosticBag.Failure(
            Code.CannotCount,
            place,
            LocalizedText.Of($"the rates cannot be counted: {reason}"),
            help ?? LocalizedText.Of("fit by maximum likelihood")
        );

    /// <summary>The expression with its derived quantities written out, but for the fitted parameters.</summary>
    private Expr Open(Expr formula) =>
        Rule.Plain(formula)
            .Substitute(name =>
                problem.Study.Fits.All(line => line.Name != name)
                && model.Rules.FirstOrDefault(rule => rule.Name == name && rule.Kind == RuleKind.Always) is { } rule
                && (model.Variations[name].HasFlag(Variation.State) || IsFitted(rule.Formula))
                    ? Open(rule.Formula)
                    : null
            );

    private bool IsFitted(Expr formula) =>
        Dependencies
            .Of([formula], name =>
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
                .Where(symbol => model.VariationOf(symbol) == Variation.State)
        )
        {
            var slope = opened.Derivative(symbol.Name);
            var i = structure.IndexOf(symbol.Name);
            var size =
                model.VariationOf(slope) == Variation.None && !IsFitted(opened)
                    ? model.AtStart(slope)
                    : throw Cannot(
                        place,
                        LocalizedText.Of($"{quantity} is not a plain sum of compartments or of flows")
                    );
            var counted = symbol is Tally tally ? structure.FlowsOf(tally).ToList() : [];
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
        var start = problem.Study.Timeline.Start;
        var isCount = series.Observation.IsIncidence;
        var flowed = isCount ? new Dictionary<double, double> { [start] = 0 } : [];
        foreach (var (time, period, value) in series.Rows)
        {
            flowed[time] = isCount
                ? value + flowed.GetValueOrDefault(Math.Round(time - period, 9), double.NaN)
                : value - model.AtStart(series.Observation.Quantity);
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

    private CountedRate Count(Unknown unknown)
    {
        var name = unknown.Line.Name;
        var place = unknown.Line.Statement.Place;
        var flows = structure.Flows.Index().Where(flow => Open(flow.Item.Rate).Names().Contains(name)).ToList();
        var rate = Build.Sum(flows.Select(flow => Open(flow.Item.Rate)));
        var atRisk = Build.Tidy(rate.Substitute(used => used == name ? Expr.One : null));
        double Probe(Expr formula) =>
            formula.Evaluate(used =>
                used == name ? 3
                : structure.IndexOf(used) is >= 0 and var i ? 2.0 + i
                : model.Start.GetValueOrDefault(used)
            );
        var ratio = Probe(rate) / Probe(atRisk);
        if (
            unknown.Line.Statement.IsInitial
            || IsFitted(atRisk)
            || !(Math.Abs(ratio - 3) < 1e-9 || Math.Abs(ratio - (1.0 / 3)) < 1e-9)
        )
        {
            throw Cannot(place, LocalizedText.Of($"{name} is not the one fitted factor of a flow's rate"));
        }

        var arrows = string.Join(", ", flows.Select(flow => structure.Arrow(flow.Item)));
        var help = LocalizedText.Of("observe more series, such as both  I  and  R;  or fit by maximum likelihood");
        var events = Combine(
            Vector<double>.Build.Dense(structure.Flows.Count, f => flows.Exists(flow => flow.Index == f) ? 1 : 0)
        )
            ?? throw Cannot(
                place,
                LocalizedText.Of($"the observed series do not tell how many moved along {arrows}"),
                help
            );
        var (moved, exposure, covered) = Add(unknown, events, AtRisk(atRisk, place, help));
        return exposure > 0 && moved >= 0 && (moved > 0 || ratio > 1)
            ? new CountedRate(arrows, Math.Round(moved, 9), atRisk, exposure, covered, IsDuration: ratio < 1)
            : throw Cannot(
                place,
                LocalizedText.Of(
                    $"""
                    for {unknown.Label(problem.Study.Timeline)}, the data give {moved} events in a person-time of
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
                model.VariationOf(node) == Variation.State
                && (
                    node is Symbol
                    || (node is Sum && Build.Terms(node).All(term => term is Symbol or Negation { Operand: Symbol }))
                );
            if (isLevel && Combine(Weights(node, place)) is { } parts)
            {
                known[$"#{node}"] = (model.AtStart(node), parts);
                return new Symbol($"#{node}");
            }

            return isLevel && node is Symbol
                ? throw Cannot(place, LocalizedText.Of($"the observed series do not tell {node}"), help)
                : node.With([.. node.Operands.Select(Replace)]);
        }

        var replaced = Replace(formula);
        return (time, moment) =>
        {
            var values = model.StartWith(new Dictionary<string, double> { [Symbol.Time.Name] = moment });
            return replaced.Evaluate(name =>
                known.TryGetValue(name, out var level) ? level.Start + Sum(level.Parts, time) : values[name]
            );
        };
    }

    /// <summary>By the trapezoid rule, from each row that tells all that is needed to the next.</summary>
    private (double Events, double Exposure, double Time) Add(
        Unknown unknown,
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
            .Where(span => span.Middle >= unknown.From && span.Middle < unknown.Until)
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
