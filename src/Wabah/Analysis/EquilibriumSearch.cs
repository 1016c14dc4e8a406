using Wabah.Algebra;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// Finds the non-negative equilibria as numbers: by exact elimination if it can, and by Newton's method if not.
/// </summary>
/// <param name="core">The compartments that the rates depend on.</param>
/// <param name="origin">A state with the right conserved totals.</param>
internal sealed class EquilibriumSearch(Subsystem core, double[] origin)
{
    private const long Budget = 300_000;
    private const int HighestDegree = 24;

    private readonly AutonomousSystem system = core.System;
    private readonly double size = origin
        .Concat(core.System.Compartments.Select(name => core.System.Model.StartValues[name]))
        .Max()
        is > 0
            and var largest
        ? largest
        : 1;
    private readonly List<double[]> found = [];

    /// <summary>Whether the states found are proven to be all, but for disease-free ones that form a family.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>Whether elimination came upon a continuum of equilibria.</summary>
    public bool FoundContinuum { get; private set; }

    public bool IsEndemic(double[] state) => system.Roles.Infected.Any(i => state[i] > 0);

    /// <summary>The equilibria, with the known ones first.</summary>
    public List<double[]> Find(IEnumerable<double[]> known, bool skipsDiseaseFree)
    {
        found.AddRange(known);
        var before = found.Count;
        try
        {
            IsComplete = Eliminate();
        }
        catch (AlgebraException)
        {
            IsComplete = false;
        }

        if (!IsComplete)
        {
            Search();
        }

        return
        [
            .. found.Take(before),
            .. found
                .Skip(before)
                .Where(state => !skipsDiseaseFree || IsEndemic(state))
                .OrderBy(IsEndemic)
                .ThenByDescending(state => system.Roles.Infected.Sum(i => state[i])),
        ];
    }

    /// <summary>The parameters go in as exact numbers, so no special value of theirs can hide a solution.</summary>
    private bool Eliminate()
    {
        var field = new FractionField(Budget);
        var unknowns = core.Compartments.Select(i => field.VariableOf(system.SymbolOf(i))).ToList();
        var equations = core.EquilibriumConditions(i => origin[i])
            .Select(condition => field.FromExpr(Numeric(condition)))
            .ToList();
        if (equations.SelectMany(equation => equation.Variables()).Except(unknowns).Any())
        {
            return false;
        }

        var complete = true;
        foreach (var solutionBranch in new Elimination(field, unknowns).Solve(equations))
        {
            if (solutionBranch.RemainingEquation is null && solutionBranch.FreeUnknowns.Count > 0)
            {
                var formulas = solutionBranch.BackSubstitute();
                FoundContinuum = true;
                complete &=
                    core.Compartments.Zip(unknowns)
                        .All(pair =>
                            !system.Roles.Infected.Contains(pair.First)
                            || formulas.GetValueOrDefault(pair.Second)?.IsZero == true
                        ) || formulas.Values.Any(IsNeverPositive);
                continue;
            }

            complete &= !(solutionBranch.RemainingEquation?.DegreeIn(solutionBranch.FreeUnknowns[0]) > HighestDegree);
            foreach (
                var root in solutionBranch.RemainingEquation is null ? [0]
                : complete ? RealRoots.FindCandidates(solutionBranch.RemainingEquation, solutionBranch.FreeUnknowns[0])
                : []
            )
            {
                Keep(BackSubstitute(solutionBranch, unknowns, root));
            }
        }

        return complete;
    }

    /// <summary>
    /// A compartment that would have to be negative rules its family out, but for the edge where it is 0.
    /// </summary>
    private static bool IsNeverPositive(Fraction value) =>
        value.Coefficient.Sign < 0
        && value.Monomial.IsOne
        && value.Factors.All(factor => factor.Base.Terms.All(term => term.Coefficient.Sign > 0));

    /// <summary>Sums and products of parameters stay exact; only a function of them is rounded.</summary>
    private Expr Numeric(Expr condition) =>
        Build.Simplify(
            condition.Rewrite(node =>
                node is Symbol or Call && !system.DependsOnState(node) ? (Expr)system.Model.EvaluateAtStart(node) : node
            )
        );

    private double[]? BackSubstitute(SolutionBranch solutionBranch, List<int> unknowns, double root)
    {
        var values = solutionBranch.FreeUnknowns.ToDictionary(unknown => unknown, _ => root);
        foreach (var (unknown, value) in solutionBranch.Substitutions.Reverse())
        {
            values[unknown] = value.Evaluate(variable => values[variable]);
        }

        var state = new double[system.CompartmentCount];
        foreach (var (i, unknown) in core.Compartments.Zip(unknowns))
        {
            state[i] = Math.Abs(values[unknown]) < 1e-13 * size ? 0 : values[unknown];
        }

        return state.All(value => value >= 0) ? Newton(state, 5) : null;
    }

    /// <summary>Newton's method from many seeded starts, with every strain together and with each alone.</summary>
    private void Search()
    {
        var random = new Random(1);
        var infected = system.Roles.Infected;
        var slopes = core.Jacobian([.. origin.Select(value => value + (0.01 * size))], system.ParameterValues);
        var places = infected.Select(i => core.Compartments.ToList().IndexOf(i)).ToList();
        IEnumerable<int> Feeds(int a) =>
            Enumerable
                .Range(0, places.Count)
                .Where(b => places[a] >= 0 && places[b] >= 0 && slopes[places[b], places[a]] > 0);
        List<HashSet<int>> supports =
        [
            [.. infected],
            [],
            .. Enumerable
                .Range(0, infected.Count)
                .Select(a => DependencyGraph.Reachable([a], Feeds).Select(b => infected[b]).ToHashSet()),
        ];
        supports = [.. supports.Distinct(HashSet<int>.CreateSetComparer())];
        for (
            var attempt = 0;
            attempt < Math.Clamp(20_000 / (core.Compartments.Count * core.Compartments.Count), 12, 400);
            attempt++
        )
        {
            var support = supports[attempt % 2 == 0 ? 0 : attempt / 2 % supports.Count];
            var level = Math.Pow(10, -5 * random.NextDouble() * random.NextDouble());
            double Guess(int i) =>
                !core.Compartments.Contains(i) ? 0
                : !infected.Contains(i)
                    ? random.NextDouble() * (origin[i] > 0 && attempt % 3 > 0 ? origin[i] : size * Math.Sqrt(level))
                : support.Contains(i) && (attempt % 6 != 5 || random.Next(2) == 0)
                    ? (0.05 + random.NextDouble()) * size * level / support.Count
                : 0;
            Keep(Newton([.. Enumerable.Range(0, system.CompartmentCount).Select(Guess)], 60));
        }
    }

    /// <summary>
    /// The infected are moved by factors and their equations taken per head, which keeps the disease-free state from
    /// attracting every start. One that starts at zero stays there.
    /// </summary>
    private double[]? Newton(double[] state, int iterations)
    {
        for (var iteration = 0; iteration <= iterations; iteration++)
        {
            var (residual, slopes) = core.EquilibriumConditions(state, system.ParameterValues, origin);
            if (core.AreNegligible(residual, slopes, state, iteration == iterations ? 1e-10 : 1e-14))
            {
                return state;
            }

            foreach (var (j, i) in core.Compartments.Index().Where(pair => system.Roles.Infected.Contains(pair.Item)))
            {
                if (state[i] == 0)
                {
                    slopes.ClearRow(j);
                    slopes[j, j] = 1;
                    residual[j] = 0;
                }
                else if (core.ConservationLaws.All(law => law.Pivot != i))
                {
                    slopes[j, j] -= residual[j] / state[i];
                }
            }

            if (
                MatrixMath.SolveScaled(
                    slopes,
                    residual,
                    [.. core.Compartments.Select(i => Math.Max(state[i], 1e-9 * size))]
                )
                is not { } change
            )
            {
                return null;
            }

            foreach (var (j, i) in core.Compartments.Index())
            {
                var moved = state[i] - change[j];
                state[i] =
                    system.Roles.Infected.Contains(i) ? Math.Clamp(moved, 0.1 * state[i], 10 * state[i])
                    : Math.Abs(moved) < 1e-13 * size ? 0
                    : Math.Max(moved, 0.1 * state[i]);
            }
        }

        return null;
    }

    private void Keep(double[]? state)
    {
        bool IsSame(double[] other) =>
            core.Compartments.All(i => Math.Abs(other[i] - state[i]) <= (1e-6 * state[i]) + (1e-11 * size));
        var isTrace = state is not null && IsEndemic(state) && system.Roles.Infected.All(i => state[i] < 1e-12 * size);
        if (
            state is not null
            && !isTrace
            && state.Max() < 1e12 * Math.Max(size, 1)
            && !found.Exists(IsSame)
            && MatrixMath.IsFinite(core.Jacobian(state, system.ParameterValues))
        )
        {
            found.Add(state);
        }
    }
}
