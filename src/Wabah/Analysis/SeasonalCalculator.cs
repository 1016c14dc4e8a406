using MathNet.Numerics.LinearAlgebra;
using Wabah.Checks;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// Works out the periodic R0 of Bacaër and Guernaoui (2006) and of Wang and Zhao (2008): the x for which the infected
/// of y′ = (F(t)/x − V(t))y neither grow nor shrink over a cycle. It may be used from several threads.
/// </summary>
/// <remarks>
/// The error of the steps through the cycle has only even powers of their length. So they are halved until Romberg's
/// extrapolation settles.
/// </remarks>
internal sealed class SeasonalCalculator
{
    private const double Tolerance = 1e-8;
    private const double ToleranceOfMany = 1e-6;
    private const int FewestLevels = 3;
    private const int MostLevels = 8;

    /// <summary>If the last two extrapolations differ by more than this share, no number is given.</summary>
    private const double LargestError = 1e-5;

    private const int MostIterations = 80;
    private const double RootTolerance = 1e-11;

    /// <summary>A smaller R0 is 0.</summary>
    private const double SmallestR0 = 1e-20;

    private readonly AutonomousSystem system;
    private readonly R0Calculator calculator;
    private readonly CompiledVector importRates;
    private readonly bool isPopulationSeasonal;

    /// <exception cref="NotApplicableException">The model has memory, or no infection.</exception>
    public SeasonalCalculator(AutonomousSystem system)
    {
        var infected = system.Roles.Infected;
        this.system = system;
        calculator = new R0Calculator(system);
        NotApplicableException.ThrowIfRefused(system.Model, Capability.PeriodicR0);
        importRates = system.Compile([
            .. infected.Select(i => system.WithEmptyCompartments(system.Rates[i], infected)),
        ]);
        isPopulationSeasonal = calculator.DiseaseFree.Equations.RateFormulas.Any(rate =>
            system.Model.DependenceOf(rate).HasFlag(Dependence.Time)
        );
    }

    /// <summary>The periodic R0 for any values of the parameters; NaN if there is none.</summary>
    public double ValueOrNaN(IReadOnlyDictionary<string, double> values, double tolerance = ToleranceOfMany)
    {
        try
        {
            return Solve(values, tolerance, isInFull: false).Value;
        }
        catch (NotApplicableException)
        {
            return double.NaN;
        }
    }

    /// <summary>All about it at the study's own values.</summary>
    /// <exception cref="NotApplicableException">There is none, or it fails a check.</exception>
    public SeasonalR0 Describe()
    {
        var model = system.Model;
        var solved = Solve(model.StartValues, Tolerance, isInFull: true);
        var grid = solved.Finest;

        var (f, v) = grid.Linearisation.Evaluate(grid.States[0], system.ParameterValues);
        FindingChecks.RequireSameGrowth(system, grid.States[0], model.StartValues, f - v);

        var ranges = system.AllCompartments.Select(i => new CycleRange(
            i,
            grid.States.Min(state => state[i]),
            grid.States.Max(state => state[i])
        ));
        return new SeasonalR0(
            solved.Value,
            double.IsNaN(solved.Averaged) ? null : solved.Averaged,
            solved.Period,
            solved.LogMultiplier / solved.Period
        )
        {
            F = grid.Linearisation.F,
            V = grid.Linearisation.V,
            DiseaseFree = [.. ranges.Where(range => range.Highest > 0)],
            HasSeparateInfections = grid.CountInfections() > 1,
            LeavesOutChanges =
                model.Is(ModelKind.Events)
                || model.Scope.Drivers.Count > 0
                || model.Assumptions.Definitions.Any(line => line.LaterPeriods.Count > 0),
        };
    }

    /// <summary>
    /// Adds a value to the last row of Romberg's table, and gives the new row. Its last entry is the best.
    /// </summary>
    private static List<double> Extrapolate(List<double> lastRow, double value)
    {
        List<double> row = [value];
        foreach (var (k, earlier) in lastRow.Index())
        {
            row.Add(row[k] + ((row[k] - earlier) / (Math.Pow(4, k + 1) - 1)));
        }

        return row;
    }

    private Solved Solve(IReadOnlyDictionary<string, double> values, double tolerance, bool isInFull)
    {
        var cycle = new SeasonalCycle(system, values);
        var diseaseFree = calculator.DiseaseFree;
        var steady = isPopulationSeasonal ? null : diseaseFree.Solve(values);
        var population = isPopulationSeasonal
            ? new PeriodicState(diseaseFree.Equations, diseaseFree.SusceptibleStateAt(values), diseaseFree.IsLinear)
            : null;
        List<double> radii = [];
        List<double> growths = [];
        List<double> averages = [];
        for (var level = 0; level < MostLevels; level++)
        {
            var steps = cycle.StepsAt(level);
            if ((population is null ? steps.ConvertAll(_ => steady!) : population.Settle(steps)) is not { } states)
            {
                // Steps that are too long can fail where shorter ones do not.
                radii = [];
                growths = [];
                averages = [];
                if (level < FewestLevels)
                {
                    continue;
                }

                throw new NotApplicableException(
                    LocalizedText.Of("the population does not settle into a cycle, even without the infection")
                );
            }

            var grid = Tabulate(steps, states, values, checks: radii.Count == 0);
            var before = radii.LastOrDefault(double.NaN);
            radii = Extrapolate(radii, FindRadius(grid, guess: radii.FirstOrDefault(1)));
            growths = isInFull ? Extrapolate(growths, grid.LogMultiplier(1)) : [double.NaN];
            averages = isInFull ? Extrapolate(averages, FindAveraged(grid, population) ?? double.NaN) : [double.NaN];
            var allowed = level == MostLevels - 1 ? LargestError : tolerance;
            if (radii.Count >= FewestLevels && Math.Abs(radii[^1] - before) <= allowed * radii[^1])
            {
                return new Solved(radii[^1], growths[^1], averages[^1], cycle.Length, grid);
            }
        }

        throw new NotApplicableException(
            LocalizedText.Of("the rates change too sharply for the periodic R0 to be worked out")
        );
    }

    private Grid Tabulate(
        List<CycleStep> steps,
        List<double[]> states,
        IReadOnlyDictionary<string, double> values,
        bool checks
    )
    {
        var grid = new Grid(steps, states, calculator.LinearisationAt(states[0], values));
        foreach (var (step, state) in steps.Zip(states))
        {
            var (f, v) = grid.Linearisation.Evaluate(state, step.Parameters);
            NextGeneration.RequireFinite(f, v);
            if (checks)
            {
                RequireNoImports(state, step.Parameters);
                FindingChecks.RequireProperSigns(system, f, v);
            }

            grid.Matrices.Add((f.ToColumnMajorArray(), v.ToColumnMajorArray()));
        }

        if (checks && grid.LogMultiplier(double.PositiveInfinity) > -RootTolerance)
        {
            throw FindingChecks.ExplainEndlessStay(system, system.Roles.Infected, Mean(grid, states[0]).V);
        }

        return grid;
    }

    private void RequireNoImports(double[] state, double[] parameters)
    {
        var first = Array.FindIndex(importRates(state, parameters), rate => rate != 0);
        if (first >= 0)
        {
            var name = system.Compartments[system.Roles.Infected[first]];
            throw NotApplicableException.FillsWithoutInfection(name);
        }
    }

    /// <summary>
    /// The secant method in ln x. The growth over a cycle is convex in that, so the method cannot go astray.
    /// </summary>
    private static double FindRadius(Grid grid, double guess)
    {
        const double firstStep = 1e-3;
        const double longestStep = 1;
        var at = Math.Log(Math.Max(guess, SmallestR0));
        var growth = grid.LogMultiplier(Math.Exp(at));
        var step = Math.CopySign(firstStep, growth);
        for (var iteration = 0; iteration < MostIterations && Math.Abs(step) > RootTolerance; iteration++)
        {
            at += step;
            if (at < Math.Log(SmallestR0))
            {
                return 0;
            }

            var next = grid.LogMultiplier(Math.Exp(at));
            var slope = (next - growth) / step;
            growth = next;
            step =
                slope < 0 ? Math.Clamp(-growth / slope, -longestStep, longestStep) : Math.CopySign(longestStep, growth);
        }

        return Math.Abs(step) <= RootTolerance ? Math.Exp(at + step) : double.NaN;
    }

    private static (Matrix<double> F, Matrix<double> V) Mean(Grid grid, double[] state)
    {
        var period = grid.Steps.Sum(step => step.Length);
        var all = grid.Steps.ConvertAll(step => grid.Linearisation.Evaluate(state, step.Parameters));
        Matrix<double> Average(IEnumerable<Matrix<double>> matrices) =>
            matrices.Zip(grid.Steps, (matrix, step) => step.Length / period * matrix).Aggregate((a, b) => a + b);

        return (Average(all.Select(pair => pair.F)), Average(all.Select(pair => pair.V)));
    }

    private double? FindAveraged(Grid grid, PeriodicState? population)
    {
        if ((population is null ? grid.States[0] : population.SettleAveraged(grid.Steps, grid.States)) is not { } state)
        {
            return null;
        }

        var (f, v) = Mean(grid, state);
        try
        {
            NextGeneration.RequireFinite(f, v);
            return NextGeneration.SpectralRadius(NextGeneration.Matrix(system, system.Roles.Infected, f, v));
        }
        catch (NotApplicableException)
        {
            return null;
        }
    }

    private sealed record Solved(double Value, double LogMultiplier, double Averaged, double Period, Grid Finest);

    /// <summary>The steps through a cycle, with the disease-free state, F and V in the middle of each.</summary>
    private sealed record Grid(List<CycleStep> Steps, List<double[]> States, NextGeneration Linearisation)
    {
        public List<(double[] F, double[] V)> Matrices { get; } = [];

        /// <summary>The number of sets of compartments that each keep an infection going among themselves.</summary>
        public int CountInfections()
        {
            var size = Linearisation.F.GetLength(0);
            bool Infects(int from, int to) => Matrices.Exists(step => step.F[(from * size) + to] != 0);
            bool Moves(int from, int to) => Matrices.Exists(step => step.V[(from * size) + to] != 0);

            return Graph
                .StronglyConnectedComponents(size, (from, to) => Infects(from, to) || Moves(from, to))
                .Count(set => set.Exists(from => set.Exists(to => Infects(from, to))));
        }

        /// <summary>The logarithm of the growth over a cycle, if new infections are divided by a number.</summary>
        public double LogMultiplier(double divisor)
        {
            var monodromy = new MonodromyMatrix(Linearisation.F.GetLength(0));
            var rates = new double[Linearisation.F.Length];
            for (var k = 0; k < Steps.Count; k++)
            {
                var (f, v) = Matrices[k];
                for (var i = 0; i < rates.Length; i++)
                {
                    rates[i] = (f[i] / divisor) - v[i];
                }

                monodromy.Advance(rates, Steps[k].Length);
            }

            return monodromy.LogMultiplier;
        }
    }
}
