using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The state that R0 refers to: each connected population starts wholly susceptible, and settles with no infection in
/// it. That picks S = N from the many disease-free states of a closed population.
/// </summary>
internal sealed class DiseaseFreeState
{
    private const int MostSteps = 1500;

    private readonly AutonomousSystem system;
    private readonly Func<double[], double[], double[]> inflows;

    /// <exception cref="NotApplicableException">The model has no such state.</exception>
    public DiseaseFreeState(AutonomousSystem system)
    {
        this.system = system;
        var infected = system.Roles.Infected;
        var others = Enumerable.Range(0, system.CompartmentCount).Except(infected).ToList();
        SusceptibleState = Susceptible();
        ConservationLaws = ConservationLaw.FindAll(
            system,
            others,
            [.. others.Select(i => system.WithEmptyCompartments(system.Rates[i], infected))]
        );

        // Those that start empty, and that only the infection would fill, stay empty.
        var empty = others.FindAll(i => SusceptibleState[i].IsZero);
        while (
            empty.FindAll(i => system.WithEmptyCompartments(system.Rates[i], [.. infected, .. empty]).IsZero)
                is var still
            && still.Count < empty.Count
        )
        {
            empty = still;
        }

        var members = others.Except(empty).ToList();
        Subsystem = new Subsystem(
            system,
            members,
            [.. members.Select(i => system.WithEmptyCompartments(system.Rates[i], [.. infected, .. empty]))]
        );
        inflows = system.Compile([.. infected.Select(i => system.WithEmptyCompartments(system.Rates[i], infected))]);
    }

    /// <summary>What is conserved among the uninfected compartments while there is no infection.</summary>
    public IReadOnlyList<ConservationLaw> ConservationLaws { get; }

    /// <summary>The compartments that can be filled with no infection about.</summary>
    public Subsystem Subsystem { get; }

    /// <summary>The wholly susceptible state, as formulas.</summary>
    public IReadOnlyList<Expr> SusceptibleState { get; }

    /// <summary>Whether a population with no initial values was taken to be of size 1.</summary>
    public bool SizeIsAssumed { get; private set; }

    public double[] SusceptibleStateAt(IReadOnlyDictionary<string, double> values) =>
        [.. SusceptibleState.Select(formula => formula.Evaluate(name => values[name]))];

    /// <exception cref="NotApplicableException">There is none with these values.</exception>
    public double[] Solve(IReadOnlyDictionary<string, double> values)
    {
        var parameters = system.ParameterVector(values);
        var state = Settle(SusceptibleStateAt(values), parameters);
        if (Array.FindIndex(inflows(state, parameters), rate => rate != 0) is >= 0 and var fed)
        {
            var name = system.Compartments[system.Roles.Infected[fed]];
            throw new NotApplicableException(
                LocalizedText.Of($"there is no disease-free state, since {name} fills even when nobody is infected")
            );
        }

        return state;
    }

    /// <summary>The state in closed form, or null if elimination finds none that agrees with the numbers.</summary>
    /// <exception cref="AlgebraException">The budget has run out.</exception>
    public Dictionary<int, Fraction>? DeriveFormulas(FractionField field, double[] state)
    {
        if (Subsystem.ConservationLaws.Any(law => !law.Weights.All(double.IsInteger)))
        {
            return null;
        }

        var unknowns = Subsystem.Compartments.Select(i => field.VariableOf(system.SymbolOf(i))).ToList();
        var valueOf = system.Lookup(state, system.Model.StartValues);
        bool Agrees(int unknown, Fraction formula) =>
            Math.Abs(
                formula.Evaluate(variable => field.AtomOf(variable).Evaluate(valueOf))
                    - field.AtomOf(unknown).Evaluate(valueOf)
            )
            <= 1e-7 * state.Max();
        return new Elimination(field, unknowns)
            .Solve(Subsystem.EquilibriumConditions(i => SusceptibleState[i]).Select(field.FromExpr))
            .Where(solutionBranch => solutionBranch.FreeUnknowns.Count == 0)
            .Select(solutionBranch => solutionBranch.BackSubstitute())
            .FirstOrDefault(formulas =>
                formulas.All(pair =>
                    Agrees(pair.Key, pair.Value)
                    && !pair.Value.Variables().Any(variable => system.DependsOnState(field.AtomOf(variable)))
                )
            );
    }

    /// <summary>
    /// Implicit Euler with ever longer steps. It keeps every total, and has the same limit as the equations.
    /// </summary>
    private double[] Settle(double[] state, double[] parameters)
    {
        var members = Subsystem.Compartments;
        var start = state.Sum();
        for (var (step, h) = (0, 0.0); step < MostSteps && state.Sum() < 1e30 * (start + 1); step++)
        {
            var rates = Subsystem.Rates(state, parameters);
            var slopes = Subsystem.Jacobian(state, parameters);
            if (!Wabah.Numerics.Vectors.AreFinite(rates) || !MatrixMath.IsFinite(slopes))
            {
                break;
            }

            if (Subsystem.AreNegligible(rates, slopes, state, 2e-15))
            {
                return state.Sum() > 1e-9 * start || members.Count == 0
                    ? state
                    : throw Unsettled(LocalizedText.Of("dies out"));
            }

            // A growing population must be followed in steps shorter than its doubling time.
            var growth = members.Select((i, j) => state[i] * rates[j]).Sum() / members.Sum(i => state[i] * state[i]);
            h = Math.Min(
                h == 0 ? 0.1 / Math.Max(1e-6, slopes.InfinityNorm()) : 2 * h,
                growth > 0 ? 0.5 / growth : 1e100
            );
            var change = MatrixMath.SolveScaled(
                (Matrix<double>.Build.DenseIdentity(members.Count) * (1 / h)) - slopes,
                rates,
                [.. members.Select(_ => 1.0)]
            );
            if (change is null || members.Where((i, j) => state[i] + change[j] < -1e-12 * state.Max()).Any())
            {
                h /= 8;
                continue;
            }

            foreach (var (j, i) in members.Index())
            {
                state[i] = change[j] < 0 && state[i] + change[j] < 1e-16 * start ? 0 : state[i] + change[j];
            }
        }

        throw Unsettled(
            state.Sum() > 1e6 * start ? LocalizedText.Of("grows without bound") : LocalizedText.Of("does not settle")
        );
    }

    private static NotApplicableException Unsettled(LocalizedText fate) =>
        new(
            LocalizedText.Of($"there is no disease-free state, since the population {fate} even without the infection")
        );

    private Expr[] Susceptible()
    {
        var roles = system.Roles;
        var structure = system.Model.Structure;
        var origin = Enumerable
            .Range(0, system.CompartmentCount)
            .Select(i => roles.Infected.Contains(i) ? Expr.Zero : Initial(i))
            .ToArray();
        foreach (var population in roles.Populations)
        {
            // Those who can be infected again after an infection are not what "wholly susceptible" means.
            var sources = roles
                .InfectionFlows.Select(i => structure.Flows[i].From)
                .OfType<int>()
                .Intersect(population)
                .ToList();
            var naive = sources.FindAll(i =>
                !structure.Flows.Any(flow => flow.To == i && roles.Infected.Contains(flow.From ?? -1))
            );
            var chosen = naive.Count > 0 ? naive : sources;
            var filled = chosen.FindAll(i => !origin[i].IsZero);
            var shares = Build.Sum(filled.Select(i => origin[i]));
            foreach (var i in chosen.Count > 0 ? population : [])
            {
                origin[i] =
                    filled.Count > 1
                        ? filled.Contains(i)
                            ? Size(population) * origin[i] / shares
                            : Expr.Zero
                        : i == filled.FirstOrDefault(chosen[0])
                            ? Size(population)
                            : Expr.Zero;
            }
        }

        return origin;
    }

    private Expr Initial(int compartment) =>
        system.Model.StartValues[system.Compartments[compartment]] == 0
            ? Expr.Zero
            : new InitialValue(system.Compartments[compartment]);

    /// <summary>
    /// A population's size, by its name if it has one: N where S(0) = N − I(0), or where the rates divide by N.
    /// </summary>
    private Expr Size(IReadOnlyList<int> population)
    {
        var model = system.Model;
        var formulas = model
            .Rules.Where(rule =>
                rule.Kind == RuleKind.Constant
                && (rule.Place is not null || rule.Formula.IsZero)
                && !system.DependsOnState(rule.Formula)
            )
            .ToDictionary(
                rule => rule.Name,
                rule => rule.Formula.Names().Any() || rule.Formula.IsZero ? rule.Formula : null
            );
        var expansion = new Expansion(formulas.GetValueOrDefault);
        var listed = Build.Sum(population.Select(Initial));
        var total = population.Sum(i => model.StartValues[system.Compartments[i]]);
        var summed = expansion.ToExpr(
            expansion.Expand(Build.Sum(population.Select(i => new InitialValue(system.Compartments[i]))))
        );
        bool IsNamed(Expr size) =>
            size.Names().Any() && size.Names().All(name => model.Scope.Find(name) is { Kind: NameKind.Quantity });
        var divisor = population
            .SelectMany(i => system.Rates[i].Nodes())
            .OfType<Reciprocal>()
            .Select(node => node.Operand)
            .OfType<Symbol>()
            .FirstOrDefault(name =>
                !system.DependsOnState(name)
                && (
                    total == 0
                        ? name.Name == "N"
                        : total != 1 && Math.Abs(model.EvaluateAtStart(name) - total) <= 1e-12 * total
                )
            );
        SizeIsAssumed |= total == 0 && divisor is null;
        return IsNamed(summed) && total > 0
            ? summed
            : divisor ?? (total == 0 || Math.Abs(total - 1) < 1e-12 ? Expr.One : listed);
    }
}
