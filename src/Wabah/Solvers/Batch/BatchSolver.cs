using System.Runtime.CompilerServices;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>
/// Solves a batch of runs with one step size, which meets the tolerance of each. A run that fails, or holds the others
/// back, leaves: its lane goes on as a copy of another, and the caller solves it alone. Nothing is allocated by the
/// step.
/// </summary>
internal sealed class BatchSolver
{
    /// <summary>
    /// The floors are renewed every so many steps, which is far sooner than a value can sink through its own.
    /// </summary>
    private const int FloorInterval = 16;
    private const double MostDoublings = 2.3;

    private readonly BatchPlan plan;
    private readonly BatchStepper stepper;
    private readonly RunState runState;
    private readonly BatchMeasureReader[] readers;
    private readonly BatchMeasureReader[] followers;
    private readonly double[] floors;

    private readonly int runs;
    private int attempts;

    public BatchSolver(BatchPlan plan)
    {
        this.plan = plan;
        stepper = new BatchStepper(plan.Kernels);
        runs = plan.Kernels.LaneCount;
        runState = new RunState(plan.System, plan.Timeline);
        readers =
        [
            .. plan.Measures.Select(
                (measure, i) => new BatchMeasureReader(measure, plan.Sums[i], stepper, plan.Timeline)
            ),
        ];
        followers = Array.FindAll(readers, reader => reader.Follows);
        floors = new double[runs];
        HasLeft = new bool[runs];
    }

    /// <summary>Which runs left the last batch.</summary>
    public bool[] HasLeft { get; }

    /// <summary>
    /// What a batch may spend before it asks who is holding it back: about the cost of one stiff run alone.
    /// </summary>
    private int Budget => 2000 + (30 * plan.Kernels.RowCount) + (20 * plan.Stops.Count);

    public double Reading(int run, int measure) => readers[measure].Result(run);

    /// <summary>Solves the runs whose inputs stand one after another. Lanes beyond them repeat the last.</summary>
    public void Solve(ReadOnlySpan<double> inputs, int count, Action<int, BatchStepper>? atStop = null)
    {
        var size = inputs.Length / count;
        Array.Clear(HasLeft);
        for (var run = 0; run < runs; run++)
        {
            plan.System.Initialize(inputs.Slice(Math.Min(run, count - 1) * size, size), runState.Values, runState.Held);
            floors[run] = Math.Max(
                ErrorTolerance.Vanishing,
                plan.Settings.AbsoluteTolerance ?? ErrorTolerance.FloorFor(runState.Values)
            );
            Store(run);
        }

        attempts = 0;
        var t = double.NegativeInfinity;
        var h = 0.0;
        for (var k = 0; k < plan.Stops.Count; k++)
        {
            var (stop, isEvent) = plan.Stops[k];
            if (t > double.NegativeInfinity && stop > Math.BitIncrement(t) && !Advance(t, stop, ref h))
            {
                return;
            }

            if (isEvent)
            {
                Arrive(stop, t);
                h = h > 0 ? h / 2 : 1e-4 * (plan.Timeline.End - plan.Timeline.Start);
            }

            foreach (var reader in readers)
            {
                reader.Stop(stop);
            }

            atStop?.Invoke(k, stepper);

            t = stop;
        }
    }

    /// <summary>A double's bits, read as a whole number, are near enough its logarithm to choose a step by.</summary>
    private static double Log2(double value) =>
        ((BitConverter.DoubleToInt64Bits(value) & long.MaxValue) * (1.0 / (1L << 52))) - 1023;

    private static double Exp2(double power) =>
        BitConverter.Int64BitsToDouble(double.ConvertToIntegerNative<long>((power + 1023) * (1L << 52)));

    private void Arrive(double time, double previous)
    {
        var hasJumps = plan.System.Model.Assumptions.Jumps.Count > 0;
        for (var run = 0; hasJumps && run < runs; run++)
        {
            Load(run);
            runState.Resume(time, previous);
            try
            {
                runState.ApplyJumps();
            }
            catch (StudyException)
            {
                HasLeft[run] = true;
            }

            Store(run);
        }

        stepper.Prime(time);
        RenewFloors(isFresh: previous == double.NegativeInfinity);
    }

    /// <summary>Steps to a stop; false if every run has left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance(double t, double stop, ref double h)
    {
        var longest = (plan.Timeline.End - plan.Timeline.Start) / (plan.System.DependsOnTime ? 100 : 1);
        for (var (memory, growth) = (0.0, MostDoublings); t < stop; )
        {
            var length = h * 1.01 >= stop - t ? stop - t : h;
            var error = stepper.Attempt(t, length);
            var isStuck =
                ++attempts % 128 == 0 && attempts > Budget && attempts + ((plan.Timeline.End - t) / h) > 4.0 * Budget;
            if (isStuck || (!(error <= 1) && length < 1e-12 * longest))
            {
                if (!Dismiss(t, error))
                {
                    return false;
                }

                continue;
            }

            // Gustafsson's controller remembers the last error, which calms the step where stability limits it.
            var log = Log2(error);
            if (!(error <= 1))
            {
                h = length * Math.Max(0.2, 0.9 * Exp2(-0.2 * double.MinNative(log, 20)));
                growth = 0;
                continue;
            }

            foreach (var reader in followers)
            {
                reader.Step(t, length);
            }

            stepper.Accept();
            t = length == stop - t ? stop : t + length;
            h =
                length < h
                    ? h
                    : double.MinNative(
                        longest,
                        length * Exp2(double.MinNative(growth, (0.04 * memory) - 0.05 - (0.17 * log)))
                    );
            memory = double.MaxNative(log, -13);
            growth = MostDoublings;
            if (attempts % FloorInterval == 0)
            {
                RenewFloors(isFresh: false);
            }
        }

        return true;
    }

    /// <summary>Sends away the runs whose errors set the step; false if none is left.</summary>
    private bool Dismiss(double t, double largest)
    {
        for (var run = 0; run < runs; run++)
        {
            HasLeft[run] |= double.IsNaN(largest)
                ? double.IsNaN(stepper.ErrorOf(run))
                : stepper.ErrorOf(run) >= 0.01 * largest;
        }

        var staying = Array.IndexOf(HasLeft, false);
        for (var run = 0; staying >= 0 && run < runs; run++)
        {
            if (HasLeft[run])
            {
                Copy(stepper.State, staying, run);
                Copy(stepper.Held, staying, run);
            }
        }

        stepper.Prime(t);
        return staying >= 0;
    }

    /// <summary>
    /// As for a run alone, a value keeps its floor until it first falls, and from then on only relative error counts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RenewFloors(bool isFresh)
    {
        if (!isFresh && plan.Settings.AbsoluteTolerance is not null)
        {
            return;
        }

        Span<double> y = stepper.State,
            slopes = stepper.Slopes(0),
            allowed = stepper.Floors;
        for (var row = 0; row < y.Length; row += runs)
        {
            if (plan.Passengers[row / runs])
            {
                allowed.Slice(row, runs).Fill(1e300);
                continue;
            }

            for (int run = 0, i = row; run < runs; run++, i++)
            {
                var falls =
                    y[i] * slopes[i] < 0
                    && Math.Abs(y[i]) > 1e3 * floors[run]
                    && plan.Settings.AbsoluteTolerance is null;
                HasLeft[run] |=
                    allowed[i] == ErrorTolerance.Vanishing && y[i] != 0 && Math.Abs(y[i]) < ErrorTolerance.Faintest;
                allowed[i] =
                    falls ? ErrorTolerance.Vanishing
                    : isFresh || y[i] == 0 ? floors[run]
                    : allowed[i];
            }
        }
    }

    private void Copy(Span<double> rows, int from, int to)
    {
        for (var row = 0; row < rows.Length; row += runs)
        {
            rows[row + to] = rows[row + from];
        }
    }

    private void Load(int run)
    {
        for (var i = 0; i < plan.Carried.Length; i++)
        {
            runState.Values[plan.Carried[i]] = stepper.State[(i * runs) + run];
        }

        for (var i = 0; i < runState.Held.Length; i++)
        {
            runState.Held[i] = stepper.Held[(i * runs) + run];
        }
    }

    private void Store(int run)
    {
        Span<double> state = stepper.State,
            held = stepper.Held;
        for (var i = 0; i < plan.Carried.Length; i++)
        {
            state[(i * runs) + run] = runState.Values[plan.Carried[i]];
        }

        for (var i = 0; i < runState.Held.Length; i++)
        {
            held[(i * runs) + run] = runState.Held[i];
        }
    }
}
