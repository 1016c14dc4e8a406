using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>
/// Keeps the error floors of a batch. As in <see cref="ErrorTolerance"/>, a value keeps its floor until it first falls,
/// and from then on only its relative error counts. An absolute tolerance that the user gives never changes.
/// </summary>
/// <param name="plan">The plan of the batch.</param>
/// <param name="stepper">Its memory.</param>
/// <param name="hasLeft">Marks a run that underflows, since only the solver of single runs can deal with that.</param>
internal sealed class BatchFloors(BatchPlan plan, BatchStepper stepper, bool[] hasLeft)
{
    /// <summary>A floor so high that no error matters beside it.</summary>
    private const double UnlimitedFloor = 1e300;

    private readonly double[] initialFloors = new double[stepper.LaneCount];
    private readonly bool areFixed = plan.Settings.AbsoluteTolerance is not null;

    /// <summary>Takes the initial values of one run.</summary>
    public void Start(int run, ReadOnlySpan<double> values) =>
        initialFloors[run] = ErrorTolerance.InitialFloor(plan.Settings, values);

    public void CopyRun(int from, int to)
    {
        var floors = stepper.Floors;
        for (var rowStart = 0; rowStart < floors.Length; rowStart += stepper.LaneCount)
        {
            floors[rowStart + to] = floors[rowStart + from];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(bool isStart)
    {
        if (areFixed && !isStart)
        {
            return;
        }

        var values = stepper.State;
        var rates = stepper.RatesAtStart;
        var floors = stepper.Floors;
        var valueVectors = MemoryMarshal.Cast<double, Vector512<double>>(values);
        var rateVectors = MemoryMarshal.Cast<double, Vector512<double>>(rates);
        var floorVectors = MemoryMarshal.Cast<double, Vector512<double>>(floors);
        for (var vector = 0; vector * Vector512<double>.Count < values.Length; vector++)
        {
            var isWhole = vector < valueVectors.Length;
            if (!isStart && isWhole && AreSettled(valueVectors[vector], rateVectors[vector], floorVectors[vector]))
            {
                continue;
            }

            var first = vector * Vector512<double>.Count;
            var end = Math.Min(first + Vector512<double>.Count, values.Length);
            for (var i = first; i < end; i++)
            {
                floors[i] = NewFloor(i, values[i], rates[i], floors[i], isStart);
            }
        }
    }

    /// <summary>
    /// Whether a vector of values keeps its floors, as most do: each is off zero, and has either fallen already or is
    /// still rising.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreSettled(Vector512<double> values, Vector512<double> rates, Vector512<double> floors)
    {
        var areNearZero = Vector512.LessThan(Vector512.Abs(values), Vector512.Create(ErrorTolerance.UnderflowLevel));
        var areFalling = Vector512.LessThan(values * rates, Vector512<double>.Zero);
        var areRelative = Vector512.Equals(floors, Vector512.Create(ErrorTolerance.NegligibleFloor));
        return (areNearZero | Vector512.AndNot(areFalling, areRelative)).ExtractMostSignificantBits() == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double NewFloor(int position, double value, double rate, double floor, bool isStart)
    {
        var (row, run) = Math.DivRem(position, initialFloors.Length);
        if (plan.IsExcludedFromErrorControl[row])
        {
            return UnlimitedFloor;
        }

        var isRelative = floor == ErrorTolerance.NegligibleFloor;
        if (isRelative && value != 0 && Math.Abs(value) < ErrorTolerance.UnderflowLevel)
        {
            hasLeft[run] = true;
        }

        if (!areFixed && ErrorTolerance.IsFalling(value, rate, initialFloors[run]))
        {
            return ErrorTolerance.NegligibleFloor;
        }

        return isStart || value == 0 ? initialFloors[run] : floor;
    }
}
