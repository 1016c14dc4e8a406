using Wabah.Model;
using Wabah.Solvers;
using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>One numerical solution of an SIR, measured against the exact one.</summary>
/// <param name="Settings">The solver, with its step or tolerance.</param>
/// <param name="StepCount">The number of steps that it took.</param>
/// <param name="Error">Its largest error in S or I at any step, as a share of the initial S + I.</param>
/// <param name="Order">
/// The observed order p, from this trial and the one before: the error falls as the number of steps to the power −p.
/// </param>
internal sealed record SolverTrial(SolverSettings Settings, int StepCount, double Error, double? Order);

/// <summary>
/// A convergence study: solves an SIR by each method with ever finer steps, and shows how fast the error falls.
/// </summary>
internal static class SolverConvergence
{
    /// <summary>An error this small is rounding, and shows no order.</summary>
    private const double RoundingError = 1e-13;

    /// <summary>The coarsest fixed step still cuts the time span into this many.</summary>
    private const int MinStepCount = 8;

    private static readonly SolverMethod[] FixedStepMethods = [SolverMethod.Euler, SolverMethod.Rk4];
    private static readonly int[] StepDivisors = [1, 2, 4];
    private static readonly double[] AdaptiveTolerances = [1e-6, 1e-8, 1e-10];

    /// <summary>Euler and RK4 at three steps each, and the adaptive solver at three tolerances.</summary>
    public static List<SolverTrial> RunTrials(
        ExactSir sir,
        Study study,
        ScenarioModel model,
        CancellationToken cancellation
    )
    {
        var timeline = study.Timeline;
        var system = new OdeSystem(model);
        var exact = sir.Solve(system, SolverSettings.Default, timeline, cancellation);
        var initialState = system.InitialState();
        var population = initialState[sir.SusceptibleIndex] + initialState[sir.InfectiousIndex];

        var trials = new List<SolverTrial>();
        foreach (var settings in ListSettings(CoarsestStep(sir, population, timeline)))
        {
            var run = SolverChooser.ChooseOdeSolver(study, model, settings).Solve(system, timeline, [], cancellation);
            var error = LargestError(run, exact, [sir.SusceptibleIndex, sir.InfectiousIndex]) / population;
            var trial = new SolverTrial(settings, run.Statistics.StepCount, error, Order: null);
            trials.Add(trial with { Order = ObservedOrder(trials.LastOrDefault(), trial) });
        }

        return trials;
    }

    /// <summary>The largest power of two that is no longer than the model's fastest time scale.</summary>
    private static double CoarsestStep(ExactSir sir, double population, Timeline timeline)
    {
        var fastestTime = 1 / (sir.RemovalRate + (sir.InfectionRate * population));
        var longest = Math.Min(fastestTime, (timeline.End - timeline.Start) / MinStepCount);
        return Math.Pow(2, Math.Floor(Math.Log2(longest)));
    }

    private static IEnumerable<SolverSettings> ListSettings(double coarsestStep)
    {
        foreach (var method in FixedStepMethods)
        {
            foreach (var divisor in StepDivisors)
            {
                yield return new SolverSettings(method, coarsestStep / divisor);
            }
        }

        foreach (var tolerance in AdaptiveTolerances)
        {
            yield return SolverSettings.Default with
            {
                RelativeTolerance = tolerance,
            };
        }
    }

    private static double LargestError(Solution run, Solution exact, int[] compartments)
    {
        double ErrorAt(int step)
        {
            var time = run.StartOf(step);
            var exactStep = exact.StepAt(time);
            return compartments.Max(i => Math.Abs(run.ValueAt(i, step, time) - exact.ValueAt(i, exactStep, time)));
        }

        return Enumerable.Range(0, run.StepCount).Max(ErrorAt);
    }

    /// <summary>The order from two trials; null unless the second is the same method with more steps.</summary>
    private static double? ObservedOrder(SolverTrial? coarse, SolverTrial fine)
    {
        if (coarse is null || coarse.Settings.Method != fine.Settings.Method)
        {
            return null;
        }

        var showsOrder = fine.Error > RoundingError && fine.StepCount > coarse.StepCount;
        return showsOrder
            ? Math.Log(coarse.Error / fine.Error) / Math.Log((double)fine.StepCount / coarse.StepCount)
            : null;
    }
}
