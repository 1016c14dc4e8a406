using Wabah.Model;
using Wabah.Solvers;

namespace Wabah.Analysis;

/// <summary>One solver against the exact solution.</summary>
/// <param name="Settings">The solver, with its step or tolerance.</param>
/// <param name="StepCount">The steps that it took.</param>
/// <param name="Error">Its largest error in S or I at any step, as a share of the initial S + I.</param>
/// <param name="Order">How the error fell from the trial before, as a power of the number of steps.</param>
internal sealed record SolverTrial(SolverSettings Settings, int StepCount, double Error, double? Order);

internal static class SolverConvergence
{
    /// <summary>An error this small is rounding, and shows no order.</summary>
    private const double Rounding = 1e-13;

    private static readonly double[] Tolerances = [1e-6, 1e-8, 1e-10];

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
        var initial = system.InitialState();
        var size = initial[sir.SusceptibleIndex] + initial[sir.InfectiousIndex];
        var step = Math.Pow(
            2,
            Math.Floor(
                Math.Log2(
                    Math.Min(1 / (sir.RemovalRate + (sir.InfectionRate * size)), (timeline.End - timeline.Start) / 8)
                )
            )
        );
        IEnumerable<SolverSettings> settings =
        [
            .. new[] { SolverMethod.Euler, SolverMethod.Rk4 }.SelectMany(method =>
                Enumerable.Range(0, 3).Select(k => new SolverSettings(method, step / (1 << k)))
            ),
            .. Tolerances.Select(tolerance => SolverSettings.Default with { RelativeTolerance = tolerance }),
        ];
        var trials = new List<SolverTrial>();
        foreach (var setting in settings)
        {
            var run = SolverChooser.ChooseOdeSolver(study, model, setting).Solve(system, timeline, [], cancellation);
            var error =
                Enumerable
                    .Range(0, run.StepCount)
                    .Max(k =>
                        new[] { sir.SusceptibleIndex, sir.InfectiousIndex }.Max(i =>
                            Math.Abs(
                                run.ValueAt(i, k, run.StartOf(k))
                                    - exact.ValueAt(i, exact.StepAt(run.StartOf(k)), run.StartOf(k))
                            )
                        )
                    ) / size;
            var order =
                trials is [.., var last]
                && last.Settings.Method == setting.Method
                && error > Rounding
                && run.Statistics.StepCount > last.StepCount
                    ? Math.Log(last.Error / error) / Math.Log((double)run.Statistics.StepCount / last.StepCount)
                    : (double?)null;
            trials.Add(new SolverTrial(setting, run.Statistics.StepCount, error, order));
        }

        return trials;
    }
}
