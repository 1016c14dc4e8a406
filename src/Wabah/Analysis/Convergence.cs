using Wabah.Models;
using Wabah.Simulation;

namespace Wabah.Analysis;

/// <summary>One solver against the exact solution.</summary>
/// <param name="Settings">The solver, with its step or tolerance.</param>
/// <param name="Steps">The steps that it took.</param>
/// <param name="Error">Its largest error in S or I at any step, as a share of the initial S + I.</param>
/// <param name="Order">How the error fell from the trial before, as a power of the number of steps.</param>
internal sealed record Trial(SolverSettings Settings, int Steps, double Error, double? Order);

internal static class Convergence
{
    /// <summary>An error this small is rounding, and shows no order.</summary>
    private const double Rounding = 1e-13;

    private static readonly double[] Tolerances = [1e-6, 1e-8, 1e-10];

    /// <summary>Euler and RK4 at three steps each, and the adaptive solver at three tolerances.</summary>
    public static List<Trial> Of(ExactSir sir, Study study, Model model, CancellationToken cancellation)
    {
        var timeline = study.Timeline;
        var system = new OdeSystem(model);
        var exact = sir.Solve(system, SolverSettings.Accurate, timeline, cancellation);
        var initial = system.InitialState();
        var size = initial[sir.S] + initial[sir.I];
        var step = Math.Pow(
            2,
            Math.Floor(Math.Log2(Math.Min(1 / (sir.G + (sir.B * size)), (timeline.End - timeline.Start) / 8)))
        );
        IEnumerable<SolverSettings> settings =
        [
            .. new[] { SolverMethod.Euler, SolverMethod.Rk4 }.SelectMany(method =>
                Enumerable.Range(0, 3).Select(k => new SolverSettings(method, step / (1 << k)))
            ),
            .. Tolerances.Select(tolerance => SolverSettings.Accurate with { RelativeTolerance = tolerance }),
        ];
        var trials = new List<Trial>();
        foreach (var setting in settings)
        {
            var run = SolverChooser.Deterministic(study, model, setting).Solve(system, timeline, [], cancellation);
            var error =
                Enumerable
                    .Range(0, run.Count)
                    .Max(k =>
                        new[] { sir.S, sir.I }.Max(i =>
                            Math.Abs(
                                run.Value(i, k, run.StartOf(k))
                                    - exact.Value(i, exact.StepAt(run.StartOf(k)), run.StartOf(k))
                            )
                        )
                    ) / size;
            var order =
                trials is [.., var last]
                && last.Settings.Method == setting.Method
                && error > Rounding
                && run.Effort.Steps > last.Steps
                    ? Math.Log(last.Error / error) / Math.Log((double)run.Effort.Steps / last.Steps)
                    : (double?)null;
            trials.Add(new Trial(setting, run.Effort.Steps, error, order));
        }

        return trials;
    }
}
