using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>The equations of an endemic state, brought down to one equation in one variable.</summary>
/// <param name="Variable">That variable: a compartment, or a force of infection.</param>
/// <param name="Forces">The forces of infection that are used as unknowns.</param>
/// <param name="Steps">Every other unknown, each in terms of the variable and of those before it.</param>
/// <param name="Coefficients">
/// The equation's coefficients, that of the power k at index k. If it is no polynomial, they hold functions of the
/// variable.
/// </param>
/// <param name="IsPositive">Whether every step is proved to give a positive value.</param>
/// <param name="IsReversible">Whether no step divides by something that could be zero.</param>
internal sealed record EndemicReduction(
    Symbol Variable,
    IReadOnlyList<Abbreviation> Forces,
    IReadOnlyList<SolvedFor> Steps,
    IReadOnlyList<Expr> Coefficients,
    bool IsPositive,
    bool IsReversible
)
{
    /// <summary>The amount of work for each way of solving that is tried.</summary>
    private const long Budget = 8_000;

    /// <summary>The same with closed brackets, which is the only way for a large model.</summary>
    private const long ClosedBudget = 40_000;

    /// <summary>
    /// Beside the first infectious compartment and the forces, this many others are tried as the variable.
    /// </summary>
    private const int MaxOtherVariables = 2;

    /// <summary>With no more nodes than this, an equation needs no shorter form.</summary>
    private const int ShortSize = 80;

    /// <summary>For a larger model, only the likeliest variable is tried.</summary>
    private const int MaxCompartmentsForAllPlans = 12;

    private const int MaxCompartmentsMultipliedOut = 6;

    /// <summary>The populations whose size took the place of one of their equations.</summary>
    public IReadOnlyList<FixedTotal> UsedTotals { get; init; } = [];

    public int Degree => Coefficients.Count - 1;

    public bool IsPolynomial => !Coefficients.Any(coefficient => coefficient.Names().Contains(Variable.Name));

    private int Size => Coefficients.Sum(coefficient => coefficient.Size);

    /// <summary>
    /// Tries several variables, and keeps the equation of which most can be proved. Null if none works.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="occupied">The compartments that hold anyone.</param>
    public static EndemicReduction? Find(EndemicModel model, IReadOnlyList<int> occupied)
    {
        EndemicReduction? best = null;
        var plans = ListPlans(model, occupied);
        if (occupied.Count > MaxCompartmentsForAllPlans)
        {
            plans = plans.Take(1);
        }

        foreach (var plan in plans)
        {
            var reduction = Attempt(model, occupied, plan);
            if (reduction is not null && (best is null || reduction.Rank.CompareTo(best.Rank) < 0))
            {
                best = reduction;
            }

            if (best is { IsPositive: true, IsPolynomial: true } && (best.Degree <= 2 || plan.Forces is not null))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// Multiplied out, more cancels. With closed brackets, the terms keep their meaning, and stay fewer.
    /// </summary>
    private static EndemicReduction? Attempt(EndemicModel model, IReadOnlyList<int> occupied, Plan plan)
    {
        EndemicReduction? TrySolve(bool closesBrackets) =>
            AlgebraException.OrNull(() => Solve(model, occupied, plan, closesBrackets));

        var open = occupied.Count <= MaxCompartmentsMultipliedOut ? TrySolve(closesBrackets: false) : null;
        if (open is { Size: <= ShortSize })
        {
            return open;
        }

        var closed = TrySolve(closesBrackets: true);
        return closed is null || open?.Rank.CompareTo(closed.Rank) < 0 ? open : closed;
    }

    /// <summary>The lower, the better: a polynomial, then positive steps, reversible ones, and a low degree.</summary>
    private (bool, bool, bool, int) Rank => (!IsPolynomial, !IsPositive, !IsReversible, Degree);

    private static IEnumerable<Plan> ListPlans(EndemicModel model, IReadOnlyList<int> occupied)
    {
        var system = model.System;
        var totals = model.Totals.Where(total => total.Members.Any(occupied.Contains)).ToList();
        var conserved = totals.FindAll(total => total.IsConserved);
        var infected = system.Roles.Infectious.Concat(system.Roles.Infected).Intersect(occupied).ToList();

        // The infectious compartment comes first, unless a population's changing size divides the rates.
        var divisors = model.Rates.SelectMany(rate => rate.Nodes().OfType<Reciprocal>());
        var dividesBySize = divisors.Any(divisor => divisor.Names().Count(system.IsCompartment) > 1);
        var byInfectious = new Plan(system.SymbolOf(infected[0]), Forces: null, conserved);
        if (!dividesBySize)
        {
            yield return byInfectious;
        }

        if (AlgebraException.OrNull(() => ForcesOfInfection.Find(model, occupied)) is { } forces)
        {
            yield return new Plan(forces.Forces[0].Symbol, forces, conserved);
        }

        if (dividesBySize)
        {
            yield return byInfectious;
        }

        // A compartment that only multiplies, as an immune response does, has a threshold of its own.
        var selfStarting = occupied.Where(i => model.Within(model.Rates[i], [.. occupied.Except([i])]).IsZero);
        var others = selfStarting.Except(system.Roles.Susceptible).Union(infected).Except([infected[0]]);
        foreach (var other in others.Take(MaxOtherVariables))
        {
            yield return new Plan(system.SymbolOf(other), Forces: null, conserved);
        }

        if (totals.Count > conserved.Count)
        {
            yield return byInfectious with
            {
                Totals = totals,
            };
        }
    }

    /// <summary>One equation for each force, and then one for each compartment.</summary>
    private static List<Expr> ListEquations(EndemicModel model, IReadOnlyList<int> occupied, Plan plan)
    {
        var rates = plan.Forces?.Rates ?? model.Rates;
        var equations = new List<Expr>();
        foreach (var force in plan.Forces?.Forces ?? [])
        {
            equations.Add(force.Symbol - force.Formula);
        }

        // A known size takes the place of the equation of the susceptible, which has the most terms.
        int ReplacedBy(FixedTotal total) =>
            total.Members.Intersect(occupied).OrderByDescending(model.System.Roles.Susceptible.Contains).First();
        foreach (var i in occupied)
        {
            var equation = plan.Forces is null ? rates[i] : ChooseEquation(model, rates, i);
            if (plan.Totals.FirstOrDefault(total => ReplacedBy(total) == i) is { } known)
            {
                equation = model.SumOf(known.Members) - known.Size;
            }

            equations.Add(equation);
        }

        return equations.ConvertAll(equation => model.Within(equation, occupied));
    }

    /// <summary>
    /// Where the recovered return to the one compartment that has births, its equation is replaced by that of its whole
    /// population. In that, births equal deaths, and no difference is left whose sign would have to be proved.
    /// </summary>
    private static Expr ChooseEquation(EndemicModel model, IReadOnlyList<Expr> rates, int compartment)
    {
        var system = model.System;
        var members = system
            .Roles.Populations.First(population => population.Contains(compartment))
            .Intersect(model.Compartments)
            .ToList();
        var born = members.FindAll(i => !model.Within(model.Rates[i], []).IsZero);
        var returning = members.Except(system.Roles.Susceptible).Select(i => system.Compartments[i]);
        var hasReturns = born.SequenceEqual([compartment]) && rates[compartment].Names().Intersect(returning).Any();
        return hasReturns ? Build.Sum(members.Select(i => rates[i])) : rates[compartment];
    }

    private static EndemicReduction? Solve(
        EndemicModel model,
        IReadOnlyList<int> occupied,
        Plan plan,
        bool closesBrackets
    )
    {
        var algebra = new EndemicAlgebra(model, closesBrackets ? ClosedBudget : Budget);
        var field = algebra.Field;
        var forces = plan.Forces?.Forces ?? [];
        List<Symbol> symbols = [.. forces.Select(force => force.Symbol), .. occupied.Select(model.System.SymbolOf)];
        var variable = field.VariableOf(plan.Variable);
        var unknowns = symbols.Select(field.VariableOf).Except([variable]).ToList();
        var equations = ListEquations(model, occupied, plan).ConvertAll(algebra.FromExpr);

        // A function such as exp(−mI) cannot be solved for what it holds, so that must be the variable.
        var functions = equations
            .SelectMany(equation => equation.Variables())
            .Where(other => field.AtomOf(other) is Call call && model.System.DependsOnState(call))
            .ToHashSet();
        var heldNames = functions.SelectMany(function => field.AtomOf(function).Names());
        if (heldNames.Any(name => model.System.IsCompartment(name) && name != plan.Variable.Name))
        {
            return null;
        }

        HashSet<int> open = [variable, .. unknowns, .. functions];
        var elimination = new PositiveElimination(algebra, equations)
        {
            Varying = open,
            ClosesBrackets = closesBrackets,
            OwnUnknowns = plan.Forces is null ? [] : symbols.ConvertAll(field.VariableOf),
            KeepsFirst = plan.Forces is not null,
        };
        while (unknowns.Count > 0)
        {
            if (!elimination.TryStep(unknowns, mustBePositive: false))
            {
                return null;
            }

            unknowns.Remove(elimination.Steps[^1].Unknown);
        }

        if (elimination.Remaining is not [var last] || !last.Variables().Contains(variable))
        {
            return null;
        }

        var factors = last.NumeratorFactors.ToList();
        var kept = factors.FindAll(factor => factor.Variables().Any(open.Contains));
        var polynomial = kept.Aggregate((product, factor) => product * factor);
        Expr Write(Fraction value) =>
            algebra.Write(closesBrackets ? algebra.CloseBrackets(value, open.Contains) : value);
        var steps = elimination
            .Steps.Reverse()
            .Select(step => new SolvedFor((Symbol)field.AtomOf(step.Unknown), Write(step.Value)));
        return new EndemicReduction(
            plan.Variable,
            forces,
            [.. steps],
            [.. polynomial.CoefficientsOf(variable).Select(field.Factor).Select(Write)],
            elimination.IsPositive,
            elimination.IsReversible && kept.Count == factors.Count
        )
        {
            UsedTotals = plan.Totals,
        };
    }

    /// <summary>One way to solve: the variable to keep, the forces to name, and the sizes to use.</summary>
    private sealed record Plan(Symbol Variable, ForcesOfInfection? Forces, IReadOnlyList<FixedTotal> Totals);
}
