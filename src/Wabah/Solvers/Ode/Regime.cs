using Wabah.CodeGen;
using Wabah.Numerics;

namespace Wabah.Solvers.Ode;

/// <summary>The equations in force between two stops: a system with its held values.</summary>
internal class Regime(OdeSystem system, double[] held)
{
    private double[]? point;

    public OdeSystem System { get; } = system;

    public double[] Held { get; } = held;

    public virtual void Rates(double t, ReadOnlySpan<double> y, Span<double> result) =>
        System.Rates(t, y, Held, result);

    /// <summary>The result of a kernel that has one.</summary>
    public virtual double Value(Kernel kernel, double t, ReadOnlySpan<double> y) => Value(kernel, t, y, Held);

    /// <summary>
    /// The rates' derivative with respect to one value of the state, or to time if that is the state's width.
    /// </summary>
    public virtual void JacobianColumn(int index, double t, ReadOnlySpan<double> y, Span<double> result)
    {
        point ??= new double[(2 * System.StateLength) + 1];
        y.CopyTo(point);
        point[System.StateLength + index] = 1;
        System.Tangent(t, point, Held, result);
        point[System.StateLength + index] = 0;

        // The slope of sqrt(I) at 0 is infinite, and spoils even the columns that it is not in.
        if (!Vectors.AreFinite(result))
        {
            Difference(index, t, y, result);
        }
    }

    protected static double Value(Kernel kernel, double t, ReadOnlySpan<double> y, Span<double> held)
    {
        var result = 0.0;
        kernel.Run(t, y, held, new Span<double>(ref result));
        return result;
    }

    protected void Difference(int index, double t, ReadOnlySpan<double> y, Span<double> result)
    {
        double[] moved = [.. y, t];
        var before = new double[result.Length];
        var delta = 1e-8 * Math.Max(Math.Abs(moved[index]), 1e-6);
        moved[index] += delta;
        Rates(t, y, before);
        Rates(moved[^1], moved.AsSpan(..^1), result);
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = (result[i] - before[i]) / delta;
        }
    }
}

/// <summary>
/// A fixed-step solver's regime: as in a spreadsheet, a condition on the state is tested wherever it is used.
/// </summary>
internal sealed class FixedStepRegime(OdeSystem system, double[] held) : Regime(system, held)
{
    public override void Rates(double t, ReadOnlySpan<double> y, Span<double> result)
    {
        if (System.StateSwitches.Count > 0)
        {
            System.UpdateHeldForState(t, y, Held);
        }

        base.Rates(t, y, result);
    }

    public override double Value(Kernel kernel, double t, ReadOnlySpan<double> y)
    {
        System.UpdateHeld(t, y, Held);
        return base.Value(kernel, t, y);
    }
}

/// <summary>
/// With <c>beta = if(I > 100, low, high)</c>, each side of the threshold may push the solution back to the other. It
/// then slides along the threshold under the mixture of the two sides' rates that keeps it there (Filippov's solution).
/// </summary>
internal sealed class SlidingRegime(OdeSystem system, double[] held, double[] other, int threshold)
    : Regime(system, held)
{
    private readonly double[] point = new double[(2 * system.StateLength) + 1];
    private readonly double[] own = new double[system.StateLength];
    private readonly double[] slopes = new double[system.StateSwitches.Count];

    /// <summary>The held values on the far side of the threshold.</summary>
    public double[] FarHeld { get; } = other;

    /// <summary>The share of the near side's rates in the mixture. Sliding lasts while it is between 0 and 1.</summary>
    public double NearShare(double t, ReadOnlySpan<double> y)
    {
        var near = Drift(t, y, Held);
        point.AsSpan(System.StateLength, System.StateLength).CopyTo(own);
        var far = Drift(t, y, FarHeld);
        return far / (far - near);
    }

    public override void Rates(double t, ReadOnlySpan<double> y, Span<double> result)
    {
        var share = NearShare(t, y);
        for (var i = 0; i < own.Length; i++)
        {
            result[i] = Mix(share, own[i], point[System.StateLength + i]);
        }
    }

    public override double Value(Kernel kernel, double t, ReadOnlySpan<double> y) =>
        Mix(NearShare(t, y[..System.StateLength]), Value(kernel, t, y, Held), Value(kernel, t, y, FarHeld));

    public override void JacobianColumn(int index, double t, ReadOnlySpan<double> y, Span<double> result) =>
        Difference(index, t, y, result);

    private static double Mix(double share, double near, double far) => far + (share * (near - far));

    /// <summary>How fast one side's rates move the margin. The rates are left in the point's second part.</summary>
    private double Drift(double t, ReadOnlySpan<double> y, double[] side)
    {
        y.CopyTo(point);
        System.Rates(t, y, side, point.AsSpan(System.StateLength, System.StateLength));
        point[^1] = 1;
        System.MarginSlopes(t, point, side, slopes);
        return slopes[threshold];
    }
}
