using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wabah.Simulation;

namespace Wabah.Ensembles;

/// <summary>
/// The values of a batch of runs, which share a clock and a step size. Each array has a row for every value of the
/// state, and each row an entry for every run.
/// </summary>
internal abstract class BatchStepper
{
    private const int Alignment = 64;

    protected BatchStepper(int width, int heldCount, int runs)
    {
        (Width, Runs) = (width, runs);
        (State, Next, Stage, Floors) = (Aligned(width * runs), Aligned(width * runs), Aligned(width * runs), Aligned(width * runs));
        (Held, Errors, Slopes) = (Aligned(Math.Max(1, heldCount) * runs), Aligned(runs), [.. Enumerable.Range(0, 7).Select(_ => Aligned(width * runs))]);
    }

    public int Width { get; }

    public int Runs { get; }

    public ArraySegment<double> State { get; private set; }

    /// <summary>The state after the last attempt.</summary>
    public ArraySegment<double> Next { get; private set; }

    public ArraySegment<double> Held { get; }

    /// <summary>The absolute error allowed in each value.</summary>
    public ArraySegment<double> Floors { get; }

    /// <summary>Each run's error in the last attempt, as a multiple of its tolerance; NaN if it met no number.</summary>
    public ArraySegment<double> Errors { get; }

    /// <summary>The rates at the seven stages; the first is at the state, and the last at the next.</summary>
    public ArraySegment<double>[] Slopes { get; }

    protected ArraySegment<double> Stage { get; }

    /// <summary>Works out the first slope, after the state or the held values have been changed.</summary>
    public abstract void Prime(double t);

    /// <summary>Attempts a step, and gives the largest error of any run.</summary>
    public abstract double Attempt(double t, double h, double tolerance);

    public void Accept() => (State, Next, Slopes[0], Slopes[6]) = (Next, State, Slopes[6], Slopes[0]);

    /// <summary>A vector that straddles two cache lines loads at half the speed.</summary>
    private static ArraySegment<double> Aligned(int length)
    {
        var array = GC.AllocateArray<double>(length + (Alignment / sizeof(double)), pinned: true);
        return new(array, (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (Alignment - 1)) / sizeof(double), length);
    }
}

/// <summary>The Dormand–Prince step, for any width of vector. Its loops check no bounds: all rows are of one length.</summary>
internal sealed class BatchStepper<TVector, TLanes>(Kernel.Code rates, int width, int heldCount, int runs) : BatchStepper(width, heldCount, runs)
    where TVector : unmanaged
    where TLanes : ILanes<TVector>
{
    private readonly nint length = width * runs * sizeof(double) / Unsafe.SizeOf<TVector>();
    private readonly nint perRow = runs * sizeof(double) / Unsafe.SizeOf<TVector>();

    public override void Prime(double t) => Rates(t, ref Start(State), ref Start(Slopes[0]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Attempt(double t, double h, double tolerance)
    {
        Combine<Second>(t + (h / 5), h);
        Combine<Third>(t + (0.3 * h), h);
        Combine<Fourth>(t + (0.8 * h), h);
        Combine<Fifth>(t + (8.0 / 9 * h), h);
        Combine<Sixth>(t + h, h);
        Combine<Seventh>(t + h, h);
        Measure(h, tolerance);
        var (largest, sum) = (0.0, 0.0);
        foreach (var error in Errors.AsSpan())
        {
            (largest, sum) = (double.MaxNative(largest, error), sum + error);
        }

        return double.IsNaN(sum) ? sum : largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref TVector Start(ArraySegment<double> values) =>
        ref Unsafe.As<double, TVector>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values.Array!), values.Offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rates(double t, ref TVector state, ref TVector slope) =>
        rates(t, ref Unsafe.As<TVector, double>(ref state), ref Unsafe.As<TVector, double>(ref Start(Held)), ref Unsafe.As<TVector, double>(ref slope));

    /// <summary>One stage. Its number is a type, so that each gets its own code with the terms that it lacks left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine<TStage>(double t, double h)
        where TStage : struct, IStage
    {
        var (s, a, k) = (TStage.Number, DormandPrince.A[TStage.Number], Slopes);
        TVector a0 = TLanes.Of(h * a[0]), a1 = TLanes.Of(s > 1 ? h * a[1] : 0), a2 = TLanes.Of(s > 2 ? h * a[2] : 0);
        TVector a3 = TLanes.Of(s > 3 ? h * a[3] : 0), a4 = TLanes.Of(s > 4 ? h * a[4] : 0), a5 = TLanes.Of(s > 5 ? h * a[5] : 0);
        ref TVector y = ref Start(State), point = ref Start(s == 6 ? Next : Stage);
        ref TVector k0 = ref Start(k[0]), k1 = ref Start(k[1]), k2 = ref Start(k[2]), k3 = ref Start(k[3]), k4 = ref Start(k[4]), k5 = ref Start(k[5]);
        for (nint i = 0, end = length; i < end; i++)
        {
            var sum = TLanes.Fuse(a0, Unsafe.Add(ref k0, i), Unsafe.Add(ref y, i));
            sum = TStage.Number is > 1 and < 6 ? TLanes.Fuse(a1, Unsafe.Add(ref k1, i), sum) : sum;
            sum = TStage.Number > 2 ? TLanes.Fuse(a2, Unsafe.Add(ref k2, i), sum) : sum;
            sum = TStage.Number > 3 ? TLanes.Fuse(a3, Unsafe.Add(ref k3, i), sum) : sum;
            sum = TStage.Number > 4 ? TLanes.Fuse(a4, Unsafe.Add(ref k4, i), sum) : sum;
            Unsafe.Add(ref point, i) = TStage.Number > 5 ? TLanes.Fuse(a5, Unsafe.Add(ref k5, i), sum) : sum;
        }

        Rates(t, ref point, ref Start(k[s]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(double h, double tolerance)
    {
        var (e, k) = (DormandPrince.E, Slopes);
        TVector e0 = TLanes.Of(h * e[0]), e2 = TLanes.Of(h * e[2]), e3 = TLanes.Of(h * e[3]), e4 = TLanes.Of(h * e[4]), e5 = TLanes.Of(h * e[5]), e6 = TLanes.Of(h * e[6]);
        TVector relative = TLanes.Of(tolerance), zero = TLanes.Of(0);
        ref TVector k0 = ref Start(k[0]), k2 = ref Start(k[2]), k3 = ref Start(k[3]), k4 = ref Start(k[4]), k5 = ref Start(k[5]), k6 = ref Start(k[6]);
        ref TVector y = ref Start(State), next = ref Start(Next), floors = ref Start(Floors);
        for (nint column = 0; column < perRow; column++)
        {
            // The maximum may drop a NaN, so a sum carries it.
            TVector worst = zero, all = zero;
            for (nint i = column, end = length, stride = perRow; i < end; i += stride)
            {
                var error = TLanes.Fuse(e2, Unsafe.Add(ref k2, i), TLanes.Multiply(e0, Unsafe.Add(ref k0, i)));
                error = TLanes.Fuse(e4, Unsafe.Add(ref k4, i), TLanes.Fuse(e3, Unsafe.Add(ref k3, i), error));
                error = TLanes.Fuse(e6, Unsafe.Add(ref k6, i), TLanes.Fuse(e5, Unsafe.Add(ref k5, i), error));
                var size = TLanes.Max(TLanes.Abs(Unsafe.Add(ref y, i)), TLanes.Abs(Unsafe.Add(ref next, i)));
                var ratio = TLanes.Divide(TLanes.Abs(error), TLanes.Fuse(relative, size, Unsafe.Add(ref floors, i)));
                (worst, all) = (TLanes.Max(worst, ratio), TLanes.Add(all, ratio));
            }

            Unsafe.Add(ref Start(Errors), column) = TLanes.Fuse(zero, all, worst);
        }
    }

    private interface IStage
    {
        static abstract int Number { get; }
    }

    private readonly struct Second : IStage
    {
        public static int Number => 1;
    }

    private readonly struct Third : IStage
    {
        public static int Number => 2;
    }

    private readonly struct Fourth : IStage
    {
        public static int Number => 3;
    }

    private readonly struct Fifth : IStage
    {
        public static int Number => 4;
    }

    private readonly struct Sixth : IStage
    {
        public static int Number => 5;
    }

    private readonly struct Seventh : IStage
    {
        public static int Number => 6;
    }
}
