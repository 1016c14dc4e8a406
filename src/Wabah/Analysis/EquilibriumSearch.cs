using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// Finds a model's non-negative equilibria as numbers. It first tries exact elimination, which can prove that it has
/// found them all. If that does not succeed, it runs Newton's method from many random starts, and adds the
/// states that long runs reach.
/// </summary>
internal sealed class EquilibriumSearch
{
    // Limits on elimination: the amount of work, and the degree of the one polynomial that may be left at its end.
    private const long Budget = 300_000;
    private const int MaxDegree = 24;

    // The most iterations of Newton's method, to polish a root from elimination and to go from a random start.
    private const int PolishingIterationCount = 5;
    private const int SearchIterationCount = 60;

    // Two states are the same if each compartment agrees to a share of its own value, plus a share of the population.
    private const double SameValueTolerance = 1e-6;
    private const double SamePopulationTolerance = 1e-11;

    // Multiples of the population's size. A state with fewer infected than the first is only on its way to a
    // disease-free one, and a state with a compartment above the second is only on its way to infinity.
    private const double SmallestEndemicShare = 1e-12;
    private const double LargestSizeFactor = 1e12;

    // A continuum is tried at this many values of its free compartments, each this share of the one before.
    private const int ContinuumSampleCount = 60;
    private const double ContinuumSampleRatio = 0.7;

    private readonly Subsystem subsystem;
    private readonly AutonomousSystem system;
    private readonly double[] referenceState;
    private readonly double populationSize;
    private readonly EquilibriumNewtonSolver newton;
    private readonly List<double[]> found = [];

    /// <param name="subsystem">The equations of the compartments that the rates depend on.</param>
    /// <param name="referenceState">A state that has the right conserved totals.</param>
    public EquilibriumSearch(Subsystem subsystem, double[] referenceState)
    {
        this.subsystem = subsystem;
        this.referenceState = referenceState;
        system = subsystem.System;
        var initialState = system.Compartments.Select(name => system.Model.StartValues[name]);
        var largest = referenceState.Concat(initialState).Max();
        populationSize = largest > 0 ? largest : 1;
        newton = new EquilibriumNewtonSolver(subsystem, referenceState, populationSize);
    }

    /// <summary>Whether the states found are proven to be all, apart from a continuum of disease-free ones.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>Whether elimination came upon a continuum of solutions, which need not be equilibria.</summary>
    public bool FoundContinuum { get; private set; }

    /// <summary>Whether such a continuum was seen to hold equilibria with no compartment negative.</summary>
    public bool ConfirmedContinuum { get; private set; }

    /// <summary>
    /// The equilibria: the known one, the disease-free ones, and then the endemic ones from the highest.
    /// </summary>
    /// <param name="known">An equilibrium that is known already, if any.</param>
    /// <param name="endemicOnly">Whether to leave out disease-free equilibria other than the known one.</param>
    public List<double[]> Find(double[]? known, bool endemicOnly)
    {
        if (known is not null)
        {
            found.Add(known);
        }

        var knownCount = found.Count;
        IsComplete = TryEliminate();
        var longRuns = new LongRunSearch(subsystem, referenceState, populationSize);
        if (IsComplete)
        {
            // Elimination is exact, but its roots are rounded. A state that it has lost disproves its list.
            var countBefore = found.Count;
            AddIfIsolated(longRuns.FromStudyStart());
            IsComplete = found.Count == countBefore;
        }

        if (!IsComplete)
        {
            Search(longRuns);
        }

        var others = found
            .Skip(knownCount)
            .Where(state => !endemicOnly || system.IsEndemic(state))
            .OrderBy(system.IsEndemic)
            .ThenByDescending(system.TotalInfected);
        return [.. found.Take(knownCount), .. others];
    }

    /// <summary>Whether a formula of non-negative unknowns is a negative number times sums of positive terms.</summary>
    private static bool IsNeverPositive(Fraction value) =>
        value.Coefficient.Sign < 0
        && value.Monomial.IsOne
        && value.Factors.All(factor => factor.Base.Terms.All(term => term.Coefficient.Sign > 0));

    private void Search(LongRunSearch longRuns)
    {
        var guesses = new EquilibriumGuesses(subsystem, referenceState, populationSize);
        foreach (var guess in guesses.Generate())
        {
            AddIfNew(newton.Solve(guess, SearchIterationCount));
        }

        AddIfIsolated(longRuns.FromStudyStart());
        var seeds = guesses.FindSeeds().Take(longRuns.StartCount).ToList();
        foreach (var seed in seeds)
        {
            AddIfIsolated(longRuns.AfterSeeding(referenceState, seed));
        }

        // The list grows as it is read, so a state that an invasion leads to is invaded in its turn.
        var invasionCount = 0;
        for (var i = 0; i < found.Count && invasionCount < longRuns.StartCount; i++)
        {
            var state = found[i];
            if (!system.IsEndemic(state) || StabilityAt(state).Kind != StabilityKind.Unstable)
            {
                continue;
            }

            foreach (var seed in seeds.Where(seed => state[seed] == 0))
            {
                AddIfIsolated(longRuns.AfterSeeding(state, seed));
                invasionCount++;
            }
        }
    }

    /// <summary>
    /// Polishes the end of a long run, and adds it. In a continuum of equilibria, the point that the rough steps of
    /// that run have reached means nothing, so it is left out.
    /// </summary>
    private void AddIfIsolated(double[]? end)
    {
        if (end is null || found.Exists(other => AreSame(end, other)))
        {
            return;
        }

        var state = newton.Solve(end, PolishingIterationCount);
        if (state is null || !MatrixMath.IsFinite(subsystem.Jacobian(state, system.ParameterValues)))
        {
            return;
        }

        if (StabilityAt(state).NontrivialEigenvalues.All(eigenvalue => eigenvalue != 0))
        {
            AddIfNew(state);
        }
    }

    private Stability StabilityAt(double[] state) => Stability.Analyse(subsystem, state, system.ParameterValues);

    /// <summary>Adds the equilibria that elimination finds, and returns whether they are proven to be all.</summary>
    private bool TryEliminate()
    {
        try
        {
            return Eliminate();
        }
        catch (AlgebraException)
        {
            return false;
        }
    }

    private bool Eliminate()
    {
        // The parameters go in as exact numbers. As symbols, a special value of theirs could hide a solution.
        var field = new FractionField(Budget);
        var unknowns = subsystem.VariablesIn(field);
        var conditions = subsystem.EquilibriumConditions(i => referenceState[i]);
        var equations = conditions.ConvertAll(condition => field.FromExpr(WithParameterValues(condition)));

        // Any other variable stands for a function such as exp(I), so the equations are not polynomial.
        if (equations.SelectMany(equation => equation.Variables()).Except(unknowns).Any())
        {
            return false;
        }

        var isComplete = true;
        foreach (var branch in new Elimination(field, unknowns).Solve(equations))
        {
            if (branch.RemainingEquation is { } polynomial)
            {
                var unknown = branch.FreeUnknowns[0];
                isComplete &= polynomial.DegreeIn(unknown) <= MaxDegree;
                if (isComplete)
                {
                    AddRoots(branch, unknowns, RealRoots.FindCandidates(polynomial, unknown));
                }
            }
            else if (branch.FreeUnknowns.Count == 0)
            {
                // Every unknown has its formula, so the root is not used.
                AddRoots(branch, unknowns, roots: [0]);
            }
            else
            {
                var formulas = branch.BackSubstitute();
                FoundContinuum = true;
                ConfirmedContinuum = ConfirmedContinuum || HoldsEquilibria(branch, unknowns);
                isComplete &= HoldsNoEndemicState(formulas, unknowns);
            }
        }

        return isComplete;
    }

    /// <summary>
    /// Elimination multiplies the denominators away. So its continuum may lie where a total N is 0 and βSI/N has no
    /// value, or need a negative compartment. Two of its points that satisfy the equations themselves rule that out.
    /// </summary>
    private bool HoldsEquilibria(SolutionBranch branch, List<int> unknowns)
    {
        bool IsEquilibrium(double[] state) =>
            state.All(value => double.IsFinite(value) && value >= 0)
            && subsystem.Rates(state, system.ParameterValues).All(double.IsFinite)
            && newton.Solve(state, maxIterationCount: 0) is not null;

        var samples = Enumerable
            .Range(0, ContinuumSampleCount)
            .Select(step => StateAtRoot(branch, unknowns, populationSize * Math.Pow(ContinuumSampleRatio, step)));
        return samples.Where(IsEquilibrium).Skip(1).Any();
    }

    /// <summary>
    /// Whether a continuum of solutions has nobody infected, or else needs a negative compartment. Then it cannot hide
    /// an endemic equilibrium.
    /// </summary>
    private bool HoldsNoEndemicState(Dictionary<int, Fraction> formulas, List<int> unknowns)
    {
        var infectedUnknowns = unknowns.Where((_, position) => system.IsInfected(subsystem.Compartments[position]));
        return infectedUnknowns.All(unknown => formulas.GetValueOrDefault(unknown) is { IsZero: true })
            || formulas.Values.Any(IsNeverPositive);
    }

    /// <summary>
    /// Puts in the parameters' values. Sums and products of them stay exact; only a function is rounded.
    /// </summary>
    private Expr WithParameterValues(Expr condition)
    {
        bool IsConstant(Expr node) => node is Symbol or Call && !system.DependsOnState(node);
        return Build.Simplify(
            condition.Rewrite(node => IsConstant(node) ? Build.Constant(system.Model.EvaluateAtStart(node)) : node)
        );
    }

    private void AddRoots(SolutionBranch branch, List<int> unknowns, IEnumerable<double> roots)
    {
        foreach (var root in roots)
        {
            var state = StateAtRoot(branch, unknowns, root);
            if (state.All(value => value >= 0))
            {
                AddIfNew(newton.Solve(state, PolishingIterationCount));
            }
        }
    }

    /// <summary>Works out the eliminated unknowns from the value of the one that was left.</summary>
    private double[] StateAtRoot(SolutionBranch branch, List<int> unknowns, double root)
    {
        var values = branch.FreeUnknowns.ToDictionary(unknown => unknown, _ => root);
        foreach (var (unknown, formula) in branch.Substitutions.Reverse())
        {
            values[unknown] = formula.Evaluate(variable => values[variable]);
        }

        var state = new double[system.CompartmentCount];
        foreach (var (compartment, unknown) in subsystem.Compartments.Zip(unknowns))
        {
            state[compartment] = newton.IsNegligible(values[unknown]) ? 0 : values[unknown];
        }

        return state;
    }

    private void AddIfNew(double[]? state)
    {
        if (state is null || !IsGenuine(state) || found.Exists(other => AreSame(state, other)))
        {
            return;
        }

        if (MatrixMath.IsFinite(subsystem.Jacobian(state, system.ParameterValues)))
        {
            found.Add(state);
        }
    }

    private bool IsGenuine(double[] state)
    {
        var isAlmostDiseaseFree =
            system.IsEndemic(state) && system.Roles.Infected.All(i => state[i] < SmallestEndemicShare * populationSize);
        return !isAlmostDiseaseFree && state.Max() < LargestSizeFactor * Math.Max(populationSize, 1);
    }

    private bool AreSame(double[] state, double[] other)
    {
        double Tolerance(int i) => (SameValueTolerance * state[i]) + (SamePopulationTolerance * populationSize);
        return subsystem.Compartments.All(i => Math.Abs(other[i] - state[i]) <= Tolerance(i));
    }
}
