using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Solvers.Ode;

/// <summary>
/// The error allowed in each value. By default it is relative, however small the value: an infection that sinks to
/// 1e-30 under a lockdown must come back on the right day. A value that is still rising from zero has no digits to
/// keep, so it gets a small absolute floor until it first falls. So does one that drowns in its own rounding.
/// </summary>
internal sealed class ErrorTolerance
{
    public const double Vanishing = 1e-290;

    /// <summary>Below this, a double is about to lose its digits.</summary>
    public const double Faintest = 1e-270;

    private readonly double[] floors;
    private readonly Footing[] footings;
    private readonly int compartments;
    private readonly bool[] hasVanished;
    private int deepStepsLeft;
    private double worstError;

    public ErrorTolerance(SolverSettings settings, double[] initial, int compartments)
    {
        this.compartments = compartments;
        hasVanished = new bool[compartments];
        var floor = Math.Max(Vanishing, settings.AbsoluteTolerance ?? FloorFor(initial));
        Relative = RelativeFor(settings, compartments);
        floors = [.. initial.Select(_ => floor)];
        footings = [.. initial.Select(_ => settings.AbsoluteTolerance is null ? Footing.Rising : Footing.Floored)];

        // Following every dying compartment of a large model would cost more memory than it is worth.
        deepStepsLeft = Math.Min(100_000, 2_000_000 / initial.Length);
    }

    private enum Footing
    {
        Rising,
        Relative,
        Floored,
    }

    public double Relative { get; }

    /// <summary>The value whose error was the largest when last measured.</summary>
    public int Worst { get; private set; }

    /// <summary>
    /// A small model can afford ten digits. A large one takes eight, in a third of the time and memory.
    /// </summary>
    public static double RelativeFor(SolverSettings settings, int compartments) =>
        settings.RelativeTolerance ?? (compartments <= 100 ? 1e-10 : 1e-8);

    /// <summary>
    /// The floor of a value that is rising from zero: far below the smallest initial value, and below 1.
    /// </summary>
    public static double FloorFor(ReadOnlySpan<double> initial)
    {
        var smallest = 1.0;
        foreach (var value in initial)
        {
            smallest = value == 0 ? smallest : Math.Min(smallest, Math.Abs(value));
        }

        return 1e-17 * smallest;
    }

    public double Allowed(int index, double size) =>
        (Relative * size) + (footings[index] == Footing.Relative && deepStepsLeft > 0 ? Vanishing : floors[index]);

    /// <summary>The largest error as a multiple of what is allowed; NaN if any is no number.</summary>
    public double Measure(ReadOnlySpan<double> errors, ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        var largest = 0.0;
        for (var i = 0; i < errors.Length; i++)
        {
            var ratio = Math.Abs(errors[i]) / Allowed(i, Math.Max(Math.Abs(before[i]), Math.Abs(after[i])));
            if (!double.IsFinite(errors[i] + after[i]))
            {
                return double.NaN;
            }

            if (ratio > largest)
            {
                largest = ratio;
                Worst = i;
                worstError = Math.Abs(errors[i]);
            }
        }

        return largest;
    }

    /// <summary>Takes note of the state and the rates that a step starts from.</summary>
    public void Follow(ReadOnlySpan<double> y, ReadOnlySpan<double> rates)
    {
        for (var i = 0; i < y.Length; i++)
        {
            if (
                footings[i] != Footing.Floored
                && (y[i] == 0 || (Math.Abs(y[i]) > 1e3 * floors[i] && y[i] * rates[i] < 0))
            )
            {
                footings[i] = y[i] == 0 ? Footing.Rising : Footing.Relative;
            }
        }

        deepStepsLeft -=
            footings[Worst] == Footing.Relative && Relative * Math.Abs(y[Worst]) < floors[Worst] && deepStepsLeft > 0
                ? 1
                : 0;
    }

    /// <summary>
    /// Empties the compartments that have sunk too low to follow, lest noise in them grow into a wave. Those that feed
    /// one another go together. True if any was emptied.
    /// </summary>
    public bool Empty(Span<double> y, double time, Dictionary<int, double> vanished)
    {
        double Lowest(int i, double margin) => deepStepsLeft > 0 ? margin * Faintest : 1e3 * floors[i];
        var any = false;
        for (var i = 0; i < compartments; i++)
        {
            any |= footings[i] == Footing.Relative && y[i] != 0 && Math.Abs(y[i]) < Lowest(i, 1);
        }

        for (var i = 0; any && i < compartments; i++)
        {
            if ((footings[i] == Footing.Relative || hasVanished[i]) && Math.Abs(y[i]) < Lowest(i, 1e30))
            {
                y[i] = 0;
                hasVanished[i] = true;
                vanished.TryAdd(i, time);
            }
        }

        return any;
    }

    /// <summary>
    /// Lets the worst value pass a corner that no step is short enough for. False if it may have no more room.
    /// </summary>
    public bool MakeRoom(ReadOnlySpan<double> y)
    {
        var wanted = Math.Max(floors[Worst], 2 * worstError);
        if (footings[Worst] == Footing.Floored || wanted > Ceiling(y) || Math.Abs(y[Worst]) > wanted / Relative)
        {
            return false;
        }

        floors[Worst] = wanted;
        footings[Worst] = Footing.Rising;
        return true;
    }

    /// <summary>
    /// Accepts that the worst value's error is rounding in its rate, as in 1 − exp(−βI/N) for a small I.
    /// </summary>
    public void AllowForRounding(ReadOnlySpan<double> y)
    {
        floors[Worst] = Math.Max(floors[Worst], Math.Min(2 * worstError, Ceiling(y)));
        footings[Worst] = Footing.Floored;
    }

    /// <summary>No floor may be higher than the rounding in the largest compartment.</summary>
    private double Ceiling(ReadOnlySpan<double> y) => 1e-14 * Vectors.MaxNorm(y[..compartments]);
}
