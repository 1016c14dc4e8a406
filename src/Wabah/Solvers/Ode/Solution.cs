using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Solvers.Ode;

/// <summary>What a solver did, for the account of the method.</summary>
internal sealed record SolverStatistics(int StepCount, int StiffStepCount, int StopCount, bool HasSlid);

/// <summary>
/// The continuous solution of a run: every step's interpolant. At a jump it has the value after the jump.
/// </summary>
internal sealed class Solution(OdeSystem system, SolverSettings settings, Timeline timeline, int terms)
{
    private readonly int stepsPerBlock = Math.Max(1, (1 << 13) / (system.StateLength * terms));
    private readonly List<double> starts = [];
    private readonly List<(double Length, Regime Regime)> steps = [];
    private readonly List<double[]> blocks = [];
    private long stored;

    public OdeSystem System { get; } = system;

    public SolverSettings Settings { get; } = settings;

    public Timeline Timeline { get; } = timeline;

    public SolverStatistics Statistics { get; set; } = new(0, 0, 0, false);

    /// <summary>Each jump that happened, and when.</summary>
    public List<(Jump Jump, double Time)> Jumps { get; } = [];

    /// <summary>The times at which a switch may have flipped or a jump was made, in order.</summary>
    public List<double> StopTimes { get; } = [];

    /// <summary>The conditions of <c>when</c> that were true from the start.</summary>
    public List<Jump> JumpsTrueAtStart { get; } = [];

    /// <summary>The compartments that sank too low to follow and were emptied, each with the first such time.</summary>
    public Dictionary<int, double> UnderflowTimes { get; } = [];

    /// <summary>The number of steps. The last has no length, and holds the final state.</summary>
    public int StepCount => starts.Count;

    public double StartOf(int step) => starts[step];

    public double EndOf(int step) => starts[Math.Min(step + 1, StepCount - 1)];

    public Regime RegimeOf(int step) => steps[step].Regime;

    /// <summary>The step in which a time lies.</summary>
    public int StepAt(double time)
    {
        var found = starts.BinarySearch(time);
        found = Math.Max(0, found >= 0 ? found : ~found - 1);
        while (found + 1 < StepCount && starts[found + 1] <= time + Timeline.Resolution)
        {
            found++;
        }

        return found;
    }

    public double ValueAt(int index, int step, double time) =>
        DenseStep.Interpolate(
            blocks[step / stepsPerBlock].AsSpan(((step % stepsPerBlock * System.StateLength) + index) * terms, terms),
            Math.Abs(time - starts[step]) <= Timeline.Resolution ? 0 : (time - starts[step]) / steps[step].Length
        );

    public void StateAt(int step, double time, Span<double> y)
    {
        for (var i = 0; i < System.StateLength; i++)
        {
            y[i] = ValueAt(i, step, time);
        }
    }

    /// <summary>Keeps the record of a finished run's jumps.</summary>
    public void RecordJumps(RunState runState)
    {
        Jumps.AddRange(runState.Jumps);
        JumpsTrueAtStart.AddRange(runState.AlreadyTrue);
    }

    /// <summary>Adds a step, which lasts until the next begins.</summary>
    /// <exception cref="StudyException">The solution has grown too large to keep.</exception>
    public void Add(DenseStep denseStep, Regime regime)
    {
        stored +=
            denseStep.Coefficients.Length + (StepCount > 0 && steps[^1].Regime == regime ? 0 : regime.Held.Length);
        if (stored > Limits.SolutionValues)
        {
            var subject = LocalizedText.Of(
                $"by {Timeline.Describe(denseStep.Start)}, the solution{System.Model.MessageSuffix} holds more than"
            );
            throw DiagnosticBag.LimitFailure(
                Timeline.Place,
                subject,
                Limits.SolutionValues,
                LocalizedText.Of("numbers"),
                LocalizedText.Of("shorten the time span, or take longer steps")
            );
        }

        if (StepCount % stepsPerBlock == 0)
        {
            blocks.Add(new double[stepsPerBlock * denseStep.Coefficients.Length]);
        }

        denseStep.Coefficients.CopyTo(blocks[^1], StepCount % stepsPerBlock * denseStep.Coefficients.Length);
        starts.Add(denseStep.Start);
        steps.Add((denseStep.Length, regime));
    }
}
