using Wabah.Algebra;
using Wabah.CodeGen;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// One event of Gillespie's method, written as formulas with no branch in them. A processor cannot predict which event
/// comes next, and a wrong guess costs more than the arithmetic. So each event gets an indicator, which is 1 if it
/// is the chosen one and 0 if not, and every value of the state has its events' indicators added or subtracted.
/// </summary>
internal sealed class EventFormulas
{
    /// <summary>Stands for <see cref="EventDraws.Choice"/>.</summary>
    public static readonly Symbol Choice = new("#choice");

    private readonly StochasticPlan plan;
    private readonly List<Assignment> lines;

    public EventFormulas(StochasticPlan plan, OptimizedRates optimizedRates)
    {
        this.plan = plan;
        lines = [.. optimizedRates.Intermediates];
        var rates = optimizedRates.Rates.Select(Define).ToList();
        var cumulativeRates = DefineCumulativeSums(rates);
        var indicators = DefineIndicators(cumulativeRates);
        TotalRate = cumulativeRates[^1];
        NewState = [.. Enumerable.Range(0, plan.System.StateLength).Select(index => DefineNewValue(index, indicators))];
        Fault = WriteFault(rates);
    }

    /// <summary>The lines that define the symbols in the formulas below, in order.</summary>
    public IReadOnlyList<Assignment> Lines => lines;

    /// <summary>Each value of the state after the event.</summary>
    public IReadOnlyList<Expr> NewState { get; }

    /// <summary>The sum of the rates before the event.</summary>
    public Expr TotalRate { get; }

    /// <summary>Positive if a rate is negative, an event lacks individuals, or the infection has gone.</summary>
    public Expr Fault { get; }

    private Symbol Define(Expr formula)
    {
        var symbol = new Symbol($"#event{lines.Count}");
        lines.Add(new Assignment(symbol.Name, formula));
        return symbol;
    }

    private List<Symbol> DefineCumulativeSums(List<Symbol> rates)
    {
        List<Symbol> sums = [rates[0]];
        foreach (var rate in rates.Skip(1))
        {
            sums.Add(Define(sums[^1] + rate));
        }

        return sums;
    }

    /// <summary>
    /// With the rates laid end to end, the draw marks a position along them. The chosen event is the one whose start
    /// lies before that position, and whose end does not.
    /// </summary>
    private List<Symbol> DefineIndicators(List<Symbol> cumulativeRates)
    {
        var position = Define(Choice * cumulativeRates[^1]);
        List<Expr> isBeforePosition = [Expr.One];
        foreach (var boundary in cumulativeRates.SkipLast(1))
        {
            isBeforePosition.Add(Define(Function.Less.Of(boundary, position)));
        }

        isBeforePosition.Add(Expr.Zero);
        var flows = Enumerable.Range(0, cumulativeRates.Count);
        return [.. flows.Select(flow => Define(isBeforePosition[flow] - isBeforePosition[flow + 1]))];
    }

    private Symbol DefineNewValue(int index, List<Symbol> indicators)
    {
        List<Expr> terms = [new Symbol(plan.System.StateLayout.NameOf(index))];
        foreach (var (i, transition) in plan.Transitions.Index())
        {
            var changes = transition.Changes.Where(change => change.Index == index);
            terms.AddRange(changes.Select(change => change.Amount * indicators[i]));
        }

        return Define(Build.Sum(terms));
    }

    private Expr WriteFault(List<Symbol> rates)
    {
        var sources = plan.Transitions.SelectMany(transition => transition.Losses).Select(loss => loss.Index);
        var faults = rates.ConvertAll(rate => -rate);
        faults.AddRange(sources.Distinct().Select(source => -NewState[source]));
        faults.AddRange(WriteBlockedRates(rates));
        if (plan.EndsAtExtinction)
        {
            // The infected are a whole number, so this is positive only if there are none.
            var infected = plan.Study.Roles.Infected.Select(index => new Symbol(plan.System.StateLayout.NameOf(index)));
            faults.Add(0.5 - Build.Sum(infected));
        }

        return faults.Aggregate((a, b) => Function.FastMax.Of(a, b));
    }

    /// <summary>
    /// Formulas that are positive if an event has a rate but lacks individuals. Even if it is not chosen, its rate
    /// would hasten the event that is.
    /// </summary>
    private IEnumerable<Expr> WriteBlockedRates(List<Symbol> rates)
    {
        foreach (var (i, transition) in plan.Transitions.Index())
        {
            foreach (var loss in transition.Losses.Where(loss => !plan.Events.StopsByItself(i, loss)))
            {
                var present = new Symbol(plan.System.StateLayout.NameOf(loss.Index));
                yield return rates[i] * Function.Less.Of(present, -loss.Amount);
            }
        }
    }
}
