using Wabah.Algebra;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>Proves an endemic state globally stable by the function L = Σ c·(X − X* − X* ln(X/X*)).</summary>
/// <remarks>
/// With each equation as a sum of terms T·m (see <see cref="VolterraEquation"/>), L′ is a sum of terms C·m too. Since
/// the values T of each equation add up to 0, so do the C, and so do the C·ln m. Hence L′ = Σ C·(m − 1 − ln m), where
/// no bracket is negative. The weights c are chosen to cancel the shapes that could grow, and the proof succeeds if
/// every other C is then negative.
/// </remarks>
internal sealed class GohVolterra
{
    private const long Budget = 25_000;

    private readonly EndemicModel model;
    private readonly EndemicAlgebra algebra;
    private readonly FractionField field;
    private readonly VolterraWriter writer;
    private readonly List<RemovedCompartment> removed;
    private readonly Dictionary<int, Expr> rates;
    private readonly List<int> downstream = [];
    private readonly Dictionary<int, Saturation> saturations = [];
    private readonly List<VolterraEquation> equations;

    /// <summary>What each equation adds to each shape's C, before it is weighted.</summary>
    private readonly Dictionary<Monomial, Fraction[]> contributions = [];

    private GohVolterra(EndemicModel model, List<RemovedCompartment> removed)
    {
        this.model = model;
        this.removed = removed;
        algebra = new EndemicAlgebra(model, Budget);
        field = algebra.Field;
        writer = new VolterraWriter(model, algebra);
        var remainders = removed.ToDictionary(
            entry => model.System.Compartments[entry.Compartment],
            entry => entry.Total.Size - model.SumOf(entry.Total.Members.Except([entry.Compartment]))
        );
        rates = model
            .Compartments.Except(removed.Select(entry => entry.Compartment))
            .ToDictionary(i => i, i => WithBirthsFromTotal(i).Substitute(remainders.GetValueOrDefault));
        while (rates.Keys.Where(OnlyReceives).ToList() is [var last, ..])
        {
            downstream.Add(last);
            rates.Remove(last);
        }

        equations =
        [
            .. rates.Select(entry => new VolterraEquation(model, algebra, entry.Key, entry.Value, saturations)),
        ];
    }

    /// <summary>The proof; null if no such function was found.</summary>
    public static VolterraFunction? Prove(EndemicModel model)
    {
        if (Attempt(model, []) is { } function)
        {
            return function;
        }

        // Where the recovered are susceptible again, it helps to write S as N − I.
        var removed = new List<RemovedCompartment>();
        foreach (var total in model.Totals.Where(total => total.Members.Any(model.System.Roles.Susceptible.Contains)))
        {
            removed.Add(new RemovedCompartment(total.Members.First(model.System.Roles.Susceptible.Contains), total));
        }

        return removed.Count == 0 ? null : Attempt(model, removed);
    }

    private static VolterraFunction? Attempt(EndemicModel model, List<RemovedCompartment> removed) =>
        AlgebraException.OrNull(() => new GohVolterra(model, removed).Prove());

    /// <summary>
    /// A compartment's rate, with births b·(I + R) from all the rest of a constant population as b·N − b·S.
    /// </summary>
    private Expr WithBirthsFromTotal(int compartment)
    {
        var rate = model.Rates[compartment];
        var total = model.Totals.FirstOrDefault(total => total.IsConserved && total.Members.Contains(compartment));
        if (total is not { Members.Count: > 2 })
        {
            return rate;
        }

        var others = total.Members.Except([compartment]).ToList();
        var slopes = others.ConvertAll(i => model.Within(rate.Derivative(model.System.Compartments[i]), []));
        var births = slopes[0];
        if (births.IsZero || !slopes.TrueForAll(slope => ExactValues.AreIdentical(slope, births)))
        {
            return rate;
        }

        var rest = algebra.Write(algebra.FromExpr(rate - (births * model.SumOf(others))));
        return (births * total.Size) + rest - (births * model.System.SymbolOf(compartment));
    }

    /// <summary>Whether no other equation uses a compartment, and its own is X′ = (others) − kX.</summary>
    private bool OnlyReceives(int compartment)
    {
        var name = model.System.Compartments[compartment];
        var slope = rates[compartment].Derivative(name);
        return !rates.Any(other => other.Key != compartment && other.Value.Names().Contains(name))
            && !model.System.DependsOnState(slope)
            && model.Signs.IsPositive(-slope);
    }

    private VolterraFunction? Prove()
    {
        if (equations.Count == 0)
        {
            return null;
        }

        CollectContributions();
        var saturated = ReplaceSaturatedShapes();
        return ListWeights()
            .Select(weights => Prove(weights, saturated))
            .FirstOrDefault(function => function is not null);
    }

    private VolterraFunction? Prove(Fraction[] weights, Dictionary<int, Fraction[]> saturated)
    {
        Fraction Weigh(Fraction[] row) => field.Sum(row.Zip(weights, (value, weight) => value * weight));
        var losses = contributions.ToDictionary(entry => entry.Key, entry => -Weigh(entry.Value));
        var saturationLosses = saturated.ToDictionary(entry => entry.Key, entry => Weigh(entry.Value));
        var hasSigns = losses
            .Values.Concat(saturationLosses.Values)
            .All(value => value.IsZero || algebra.IsPositive(value));
        if (!weights.All(algebra.IsPositive) || !hasSigns)
        {
            return null;
        }

        var unitShapes = losses.Where(entry => !entry.Value.IsZero).Select(entry => entry.Key).ToList();
        var squares = new List<VolterraTerm>();
        foreach (var (divisor, value) in saturationLosses.Where(entry => !entry.Value.IsZero))
        {
            unitShapes.Add(Monomial.FromVariable(divisor));
            unitShapes.Add(Monomial.FromVariable(saturations[divisor].Compartment));
            squares.Add(writer.WriteSaturation(value, divisor, saturations[divisor]));
        }

        foreach (var (equation, weight) in equations.Zip(weights).Where(pair => pair.First.Crowding.Count > 0))
        {
            unitShapes.Add(equation.Own);
            squares.AddRange(
                equation.Crowding.Select(term => writer.WriteCrowding(weight * term.Value, term.Key, equation.Variable))
            );
        }

        if (InvarianceArgument.Find(equations, unitShapes, saturations, algebra) is not { } invariance)
        {
            return null;
        }

        var formula = writer.WriteFunction(equations, weights);
        return new VolterraFunction(
            model.Table.Reserve("the Volterra function", "L", "W", "U", "G"),
            formula,
            writer.Weights,
            [.. rates.Keys],
            removed,
            downstream,
            [.. rates.Values.Select(writer.WriteBalance)],
            [.. WriteLosses(losses, weights), .. squares],
            invariance
        );
    }

    /// <summary>
    /// The function's slope in X is c·(1 − X*/X). So a term T·m adds T to the shape m, and −T to m/(X/X*).
    /// </summary>
    private void CollectContributions()
    {
        foreach (var (position, equation) in equations.Index())
        {
            foreach (var (shape, value) in equation.Terms)
            {
                Add(shape, position, value);
                Add(shape / equation.Own, position, -value);
            }
        }

        contributions.Remove(Monomial.One);
    }

    private void Add(Monomial shape, int position, Fraction value)
    {
        contributions.TryAdd(shape, [.. equations.Select(_ => algebra.Zero)]);
        contributions[shape][position] += value;
    }

    /// <summary>
    /// With x = X/X* and h = (a + bX)/(a + bX*), the shape x/h is x − h + 1 less a square. Returns what multiplies that
    /// square, for each divisor.
    /// </summary>
    private Dictionary<int, Fraction[]> ReplaceSaturatedShapes()
    {
        var squares = new Dictionary<int, Fraction[]>();
        foreach (var (divisor, saturation) in saturations)
        {
            var x = Monomial.FromVariable(saturation.Compartment);
            var h = Monomial.FromVariable(divisor);
            if (contributions.Remove(x / h, out var row))
            {
                squares[divisor] = row;
                foreach (var (position, value) in row.Index())
                {
                    Add(x, position, value);
                    Add(h, position, -value);
                }
            }
        }

        return squares;
    }

    /// <summary>The weights that cancel every shape that could grow, and then those that spare one.</summary>
    private IEnumerable<Fraction[]> ListWeights()
    {
        // The uninfected may keep a term in their own ratio, since their deaths outweigh it.
        var uninfected = equations.Where(equation => !model.System.IsInfected(equation.Compartment)).ToList();
        bool MustCancel(Monomial shape, Fraction[] row) =>
            shape.Factors.All(factor => factor.Power > 0 || saturations.ContainsKey(factor.Variable))
            && !uninfected.Exists(equation => equation.Own.Equals(shape))
            && !row.All(value => algebra.SignOf(value).Implies(Sign.NonPositive));
        var shapes = contributions.Keys.Where(shape => MustCancel(shape, contributions[shape])).ToList();

        // The first of the uninfected is solved for last, and so has the weight 1.
        var order = Enumerable.Range(0, equations.Count).OrderBy(i => !uninfected.Contains(equations[i])).Reverse();
        Fraction[] Cancel(IEnumerable<Monomial> some) =>
            LinearEquations.FindNullVector(algebra, some.Select(shape => contributions[shape]), [.. order], value =>
                value
            );
        yield return Cancel(shapes);

        // Where some arrive infected, the infected lose more than they cause, and their own ratio cannot cancel.
        if (equations.Except(uninfected).Any(equation => equation.Terms.ContainsKey(Monomial.One)))
        {
            foreach (var spared in shapes.Where(shape => equations.Exists(equation => equation.Own.Equals(shape))))
            {
                yield return Cancel(shapes.Except([spared]));
            }
        }
    }

    private IEnumerable<VolterraTerm> WriteLosses(Dictionary<Monomial, Fraction> losses, Fraction[] weights)
    {
        if (MeanBrackets.Find(WithBalancedInflows(losses, weights), algebra) is { } brackets)
        {
            return brackets.Select(writer.WriteMeans);
        }

        return losses
            .Where(entry => !entry.Value.IsZero)
            .Select(entry => writer.WriteLogarithm(entry.Value, entry.Key));
    }

    /// <summary>
    /// The same values, with the inflow of each uninfected compartment written as its outflow: Λ = μS* + βS*I*.
    /// </summary>
    private Dictionary<Monomial, Fraction> WithBalancedInflows(
        Dictionary<Monomial, Fraction> losses,
        Fraction[] weights
    )
    {
        var balanced = new Dictionary<Monomial, Fraction>(losses);
        var fedByOthers = new List<Fraction>();
        foreach (var (equation, weight) in equations.Zip(weights))
        {
            var imbalance = field.Sum(equation.Terms.Values);
            if (equation.Terms.ContainsKey(Monomial.One))
            {
                balanced[Monomial.One / equation.Own] -= weight * imbalance;
            }
            else if (!imbalance.IsZero)
            {
                fedByOthers.Add(imbalance);
            }
        }

        // An inflow such as φS* is an outflow elsewhere, so φ is replaced throughout.
        var elimination = new PositiveElimination(algebra, fedByOthers);
        var parameters = fedByOthers
            .SelectMany(imbalance => imbalance.Variables())
            .Where(variable => !model.System.DependsOnState(field.AtomOf(variable)))
            .Distinct()
            .ToList();
        while (elimination.TryStep(parameters, mustBePositive: true))
        {
            var (unknown, value) = elimination.Steps[^1];
            balanced = balanced.ToDictionary(entry => entry.Key, entry => entry.Value.Substitute(unknown, value));
        }

        return balanced;
    }
}
