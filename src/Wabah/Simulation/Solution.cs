using Wabah.Language;
using Wabah.Models;

namespace Wabah.Simulation;

/// <summary>What a solver did, for the account of the method.</summary>
internal sealed record Effort(int Steps, int StiffSteps, int Stops, bool Slid);

/// <summary>
/// The continuous solution of a run: every step's interpolant. At a jump it has the value after the jump.
/// </summary>
internal sealed class Solution(OdeSystem system, SolverSettings settings, Timeline timeline, int terms)
{
    private readonly int stepsPerBlock = Math.Max(1, (1 << 13) / (system.Width * terms));
    private readonly List<double> starts = [];
    private readonly List<(double Length, Regime Regime)> steps = [];
    private readonly List<double[]> blocks = [];
    private long stored;

    public OdeSystem System { get; } = system;

    public SolverSettings Settings { get; } = settings;

    public Timeline Timeline { get; } = timeline;

    public Effort Effort { get; set; } = new(0, 0, 0, false);

    /// <summary>Each jump that happened, and when.</summary>
    public List<(Jump Jump, double Time)> Jumps { get; } = [];

    /// <summary>The times at which a switch may have flipped or a jump was made, in order.</summary>
    public List<double> Stops { get; } = [];

    /// <summary>The conditions of <c>when</c> that were true from the start.</summary>
    public List<Jump> AlreadyTrue { get; } = [];

    /// <summary>The compartments that sank too low to follow and were emptied, each with the first such time.</summary>
    public Dictionary<int, double> Vanished { get; } = [];

    /// <summary>The number of steps. The last has no length, and holds the final state.</summary>
    public int Count => starts.Count;

    public double StartOf(int step) => starts[step];

    public double EndOf(int step) => starts[Math.Min(step + 1, Count - 1)];

    public Regime RegimeOf(int step) => steps[step].Regime;

    /// <summary>The step in which a time lies.</summary>
    public int StepAt(double time)
    {
        var found = starts.BinarySearch(time);
        found = Math.Max(0, found >= 0 ? found : ~found - 1);
        while (found + 1 < Count && starts[found + 1] <= time + Timeline.Resolution)
        {
            found++;
        }

        return found;
    }

    public double Value(int index, int step, double time) =>
        Step.Interpolate(
            blocks[step / stepsPerBlock].AsSpan(((step % stepsPerBlock * System.Width) + index) * terms, terms),
            Math.Abs(time - starts[step]) <= Timeline.Resolution ? 0 : (time - starts[step]) / steps[step].Length
        );

    public void State(int step, double time, Span<double> y)
    {
        for (var i = 0; i < System.Width; i++)
        {
            y[i] = Value(i, step, time);
        }
    }

    /// <summary>Keeps the record of a finished run's jumps.</summary>
    public void RecordJumps(Course course)
    {
        Jumps.AddRange(course.Jumps);
        AlreadyTrue.AddRange(course.AlreadyTrue);
    }

    /// <summary>Adds a step, which lasts until the next begins.</summary>
    /// <exception cref="StudyException">The solution has grown too large to keep.</exception>
    public void Add(Step step, Regime regime)
    {
        stored += step.Coefficients.Length + (Count > 0 && steps[^1].Regime == regime ? 0 : regime.Held.Length);
        if (stored > Limits.SolutionValues)
        {
            var subject = LocalizedText.Of(
                $"by {Timeline.Describe(step.Start)}, the solution{System.Model.Context} holds more than"
            );
            throw DiagnosticBag.LimitFailure(
                Timeline.Place,
                subject,
                Limits.SolutionValues,
                LocalizedText.Of("numbers"),
                LocalizedText.Of("shorten the time span, or take longer steps")
            );
        }

        if (Count % stepsPerBlock == 0)
        {
            blocks.Add(new double[stepsPerBlock * step.Coefficients.Length]);
        }

        step.Coefficients.CopyTo(blocks[^1], Count % stepsPerBlock * step.Coefficients.Length);
        starts.Add(step.Start);
        steps.Add((step.Length, regime));
    }
}
