using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Tells which flows repeat others after a delay, by evaluating them along made-up courses of the compartments. The
/// parameters are made up too, so that the answer does not depend on a delay or a rate that happens to be 0.
/// </summary>
internal sealed class DelayProbe
{
    private const int CourseCount = 3;
    private const double Tolerance = 1e-9;

    // Each parameter keeps from 0.7 to 1 of its value, so that a share stays below 1. One that is 0 counts as 0.1.
    private const double SmallestFactor = 0.7;
    private const double SubstituteForZero = 0.1;

    private readonly ScenarioModel model;
    private readonly Dictionary<string, double> constants;

    public DelayProbe(ScenarioModel model)
    {
        this.model = model;
        var random = new Random(1);
        var changes = new Dictionary<string, double>();
        foreach (var rule in model.AlgebraicRules.Where(rule => !rule.Formula.Names().Any()))
        {
            var value = model.StartValues[rule.Name];
            changes[rule.Name] =
                (value == 0 ? SubstituteForZero : value) * double.Lerp(SmallestFactor, 1, random.NextDouble());
        }

        constants = model
            .StartValuesWith(changes)
            .Where(pair => model.Dependences[pair.Key] == Dependence.None)
            .ToDictionary();
    }

    /// <summary>The time after which one rate repeats a fixed share of another; null if it does not.</summary>
    public Expr? FindStay(Expr entry, Expr exit)
    {
        foreach (var later in DelaysIn(exit))
        {
            foreach (var stay in DelaysIn(entry).Select(earlier => Subtract(later, earlier)).Prepend(later))
            {
                var length = Evaluate(stay, constants);
                var shares = Courses()
                    .Select(course => ValueOf(exit, course, 0) / ValueOf(entry, course, length))
                    .ToList();
                if (length > 0 && shares[0] > 0 && shares.TrueForAll(share => AreEqual(share, shares[0])))
                {
                    return stay;
                }
            }
        }

        return null;
    }

    /// <summary>Whether two rates are equal while the compartments stand still.</summary>
    public bool AreEqualAtRest(Expr first, Expr second) =>
        Courses().All(course => AreEqual(ValueAtRest(first, course), ValueAtRest(second, course)));

    public double LongestDelayIn(Expr rate) => DelaysIn(rate).Max(delay => Evaluate(delay, constants));

    private List<Expr> DelaysIn(Expr rate)
    {
        var names = model.NamesUsedBy([rate]);
        return
        [
            .. model.PastValues.Where(past => names.Contains(past.Name)).Select(past => past.Delayed!.Delay).Distinct(),
        ];
    }

    private static IEnumerable<int> Courses() => Enumerable.Range(1, CourseCount);

    private static bool AreEqual(double a, double b) => Math.Abs(a - b) <= Tolerance * Math.Abs(a);

    private static double Evaluate(Expr formula, Dictionary<string, double> values) => Rule.Evaluate(formula, values);

    /// <summary>τ₁ + τ₂ less τ₁ is written τ₂.</summary>
    private static Expr Subtract(Expr later, Expr earlier)
    {
        var expansion = new Expansion(_ => null);
        return expansion.ToExpr(expansion.Expand(later - earlier));
    }

    /// <summary>A value between 0.05 and 0.15, which differs with the compartment, the course and the time.</summary>
    private static double StateOf(int compartment, int course, double timeAgo) =>
        0.1 + (0.05 * Math.Sin((course * (compartment + 1.7)) + timeAgo));

    private double ValueAtRest(Expr rate, int course) =>
        ValueAlong(rate, (compartment, _) => StateOf(compartment, course, 0));

    private double ValueOf(Expr rate, int course, double timeAgo) =>
        ValueAlong(rate, (compartment, delay) => StateOf(compartment, course, timeAgo + delay));

    private double ValueAlong(Expr rate, Func<int, double, double> stateBefore)
    {
        var given = new Dictionary<string, double>(constants);
        foreach (var (i, name) in model.Structure.Compartments.Index())
        {
            given[name] = stateBefore(i, 0);
        }

        // A rate that changes with time is held still, so only the compartments are read in the past.
        foreach (var rule in model.Rules.Where(rule => rule.Delayed is not null))
        {
            var compartment = model.Structure.IndexOf(rule.Delayed!.Quantity.Name);
            if (compartment >= 0)
            {
                given[rule.Name] = stateBefore(compartment, Evaluate(rule.Delayed.Delay, constants));
            }
        }

        var values = new Dictionary<string, double>();
        foreach (var rule in model.Rules)
        {
            var isOfTimeAlone = rule.Delayed is not null && !model.Dependences[rule.Name].HasFlag(Dependence.State);
            var formula = isOfTimeAlone ? rule.Delayed!.Quantity : rule.Formula;
            values[rule.Name] = given.TryGetValue(rule.Name, out var value)
                ? value
                : formula.Evaluate(values.GetValueOrDefault);
        }

        return Evaluate(rate, values);
    }
}
