using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>
/// Estimates each rate as events over person-time, with no search. For a flow at the rate gamma*I, gamma is the number
/// who moved along it, over the integral of I. Both are read off the data by <see cref="ObservedFlows"/>.
/// </summary>
internal sealed class RateCounter
{
    // To learn whether a parameter multiplies or divides a rate, the rate is evaluated at these arbitrary values.
    private const double ParameterTestValue = 3;
    private const double FirstCompartmentTestValue = 2;
    private const double TestTolerance = 1e-9;

    /// <summary>The events are rounded to this many decimals, so that a whole number is shown as one.</summary>
    private const int EventDecimals = 9;

    private readonly FitProblem problem;
    private readonly ScenarioModel model;
    private readonly Structure structure;
    private readonly ObservedFlows observed;

    /// <param name="problem">What is fitted.</param>
    /// <param name="series">Its series, or copies of them that hold the model's own values.</param>
    /// <exception cref="StudyException">The model or its observed quantities do not allow counting.</exception>
    public RateCounter(FitProblem problem, IEnumerable<ObservedSeries> series)
    {
        this.problem = problem;
        model = problem.Baseline;
        structure = model.Structure;
        ThrowIfJumpsHidePeople();
        observed = new ObservedFlows(problem, series);
    }

    private static LocalizedText ObserveMoreHelp =>
        LocalizedText.Of("observe more series, such as both  I  and  R;  or fit by maximum likelihood");

    /// <summary>The error for a study whose rates cannot be counted.</summary>
    public static StudyException CannotCount(Place place, LocalizedText reason, LocalizedText? help = null) =>
        DiagnosticBag.Failure(
            DiagnosticCode.CannotCountRates,
            place,
            LocalizedText.Of($"the rates cannot be counted: {reason}"),
            help ?? LocalizedText.Of("fit by maximum likelihood")
        );

    /// <exception cref="StudyException">The data do not give some rate's events or its person-time.</exception>
    public List<CountedRate> CountRates() => [.. problem.Parameters.Select(CountRate)];

    private void ThrowIfJumpsHidePeople()
    {
        foreach (var jump in model.Assumptions.Jumps)
        {
            var movesPeople = jump.Changes.Any(change => structure.IndexOf(change.Name) >= 0);
            if (movesPeople || !jump.IsTimed)
            {
                throw CannotCount(
                    jump.Place,
                    LocalizedText.Of("this jump moves people outside the flows, or at a time that the data do not give")
                );
            }
        }
    }

    private CountedRate CountRate(FittedParameter parameter)
    {
        var place = parameter.Line.Statement.Place;
        var driven = FindDrivenFlows(parameter.Line);
        var arrows = string.Join(", ", driven.FlowIndices.Select(f => structure.FormatArrow(structure.Flows[f])));
        if (observed.FindNumberMoved(driven.FlowIndices) is not { } movedBy)
        {
            var reason = LocalizedText.Of($"the observed series do not tell how many moved along {arrows}");
            throw CannotCount(place, reason, ObserveMoreHelp);
        }

        var (events, personTime, observedTime) = AddUp(parameter, movedBy, ReadAtRisk(driven.AtRisk, place));
        var hasEnoughEvents = driven.IsDuration ? events > 0 : events >= 0;
        if (personTime > 0 && hasEnoughEvents)
        {
            var rounded = Math.Round(events, EventDecimals);
            return new CountedRate(arrows, rounded, driven.AtRisk, personTime, observedTime, driven.IsDuration);
        }

        var name = parameter.Label(problem.Study.Timeline);
        throw CannotCount(
            place,
            LocalizedText.Of($"for {name}, the data give {events} events in a person-time of {personTime}"),
            LocalizedText.Of("check the data, or make the period longer")
        );
    }

    /// <summary>
    /// The flows whose rates use a parameter. It must multiply or divide their total, and be alone in that.
    /// </summary>
    private DrivenFlows FindDrivenFlows(FitLine line)
    {
        var rates = structure.Flows.Select(flow => observed.Expand(flow.Rate)).ToList();
        var flowIndices = Enumerable.Range(0, rates.Count).Where(f => rates[f].Names().Contains(line.Name)).ToList();
        var totalRate = Build.Sum(flowIndices.Select(f => rates[f]));
        var atRisk = Build.Simplify(totalRate.Substitute(name => name == line.Name ? Expr.One : null));

        var factor = EvaluateAtTestValues(totalRate, line.Name) / EvaluateAtTestValues(atRisk, line.Name);
        var multiplies = Math.Abs(factor - ParameterTestValue) < TestTolerance;
        var divides = Math.Abs(factor - (1 / ParameterTestValue)) < TestTolerance;
        if (line.Statement.IsInitial || observed.UsesFittedParameter(atRisk) || !(multiplies || divides))
        {
            var reason = LocalizedText.Of($"{line.Name} is not the one fitted factor of a flow's rate");
            throw CannotCount(line.Statement.Place, reason);
        }

        return new DrivenFlows(flowIndices, atRisk, IsDuration: divides);
    }

    private double EvaluateAtTestValues(Expr formula, string parameterName) =>
        formula.Evaluate(name =>
        {
            if (name == parameterName)
            {
                return ParameterTestValue;
            }

            var compartment = structure.IndexOf(name);
            return compartment >= 0
                ? FirstCompartmentTestValue + compartment
                : model.StartValues.GetValueOrDefault(name);
        });

    /// <summary>Makes a formula for those at risk into a function that takes its compartments from the data.</summary>
    private AtRiskFunction ReadAtRisk(Expr formula, Place place)
    {
        var levels = new Dictionary<string, Func<double, double>>();

        // A whole sum is tried before its terms: in a closed population S + I + R is known even if its parts are not.
        Expr ReplaceLevels(Expr node)
        {
            if (IsSumOfCompartments(node))
            {
                if (observed.FindLevel(node, place) is { } level)
                {
                    var placeholder = new Symbol(node.ToString());
                    levels[placeholder.Name] = level;
                    return placeholder;
                }

                if (node is Symbol)
                {
                    throw CannotCount(
                        place,
                        LocalizedText.Of($"the observed series do not tell {node}"),
                        ObserveMoreHelp
                    );
                }
            }

            return node.WithOperands([.. node.Operands.Select(ReplaceLevels)]);
        }

        var replaced = ReplaceLevels(formula);
        return (rowTime, parameterTime) =>
        {
            var others = model.StartValuesWith(new Dictionary<string, double> { [Symbol.Time.Name] = parameterTime });
            return replaced.Evaluate(name => levels.TryGetValue(name, out var level) ? level(rowTime) : others[name]);
        };
    }

    private bool IsSumOfCompartments(Expr node)
    {
        static bool IsSignedSymbol(Expr term) => term is Symbol or Negation { Operand: Symbol };

        var isSumOfSymbols = node is Symbol || (node is Sum && Build.Terms(node).All(IsSignedSymbol));
        return isSumOfSymbols && model.DependenceOf(node) == Dependence.State;
    }

    /// <summary>
    /// Adds up a parameter's period, from each time at which the rows tell all that is needed to the next. The
    /// person-time is found by the trapezoid rule.
    /// </summary>
    private Totals AddUp(FittedParameter parameter, Func<double, double> movedBy, AtRiskFunction atRisk)
    {
        var times = observed.Times.Where(time => double.IsFinite(movedBy(time) + atRisk(time, time))).ToList();
        var events = 0.0;
        var personTime = 0.0;
        var observedTime = 0.0;
        foreach (var (from, until) in times.Zip(times.Skip(1)))
        {
            var middle = (from + until) / 2;
            if (middle >= parameter.From && middle < parameter.Until)
            {
                events += movedBy(until) - movedBy(from);
                personTime += (until - from) * (atRisk(from, middle) + atRisk(until, middle)) / 2;
                observedTime += until - from;
            }
        }

        return new Totals(events, personTime, observedTime);
    }

    /// <summary>The number at risk, with the compartments as a row gives them.</summary>
    /// <param name="rowTime">The time of the row.</param>
    /// <param name="parameterTime">
    /// The time at which to take any parameter that changes, which may do so at a row.
    /// </param>
    private delegate double AtRiskFunction(double rowTime, double parameterTime);

    /// <summary>The flows that a parameter drives, their rate without it, and whether it divides that rate.</summary>
    private sealed record DrivenFlows(List<int> FlowIndices, Expr AtRisk, bool IsDuration);

    /// <summary>What the rows add up to over the period of one parameter.</summary>
    private sealed record Totals(double Events, double PersonTime, double ObservedTime);
}
