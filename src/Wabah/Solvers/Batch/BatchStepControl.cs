using System.Runtime.CompilerServices;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>
/// Chooses the size of a batch's steps, by Gustafsson's proportional-integral controller. Unlike
/// <see cref="StepControl.Factor"/>, it also weighs the previous step's error, which calms the step size where
/// stability limits it. It works with rough logarithms to base 2, because a batch's step is so quick that an exact
/// power would be a large part of its time.
/// </summary>
internal struct BatchStepControl(double firstStep, double longestStep, int errorOrder)
{
    // In logarithms, an accepted step grows by
    //     previousErrorWeight × previous error − safetyMargin − errorWeight × error.
    // For order 5, the weights are those of Hairer and Wanner's code DOPRI5. For order 8 they are those of their
    // DOP853, which has no use for the previous error. The margins aim at errors of about 0.75 and 0.65 of the
    // tolerance.
    private readonly double errorWeight = errorOrder == DormandPrince.ErrorOrder ? 0.17 : 1.0 / errorOrder;
    private readonly double previousErrorWeight = errorOrder == DormandPrince.ErrorOrder ? 0.04 : 0;
    private readonly double safetyMargin = errorOrder == DormandPrince.ErrorOrder ? 0.05 : 0.08;

    /// <summary>The logarithm of the most that a step may grow, which is about 5 times.</summary>
    private const double LargestLogGrowth = 2.3;

    // The logarithms of errors are kept within these, so that one freak value cannot throw the step far off.
    private const double LeastLogError = -13;
    private const double LargestLogError = 20;

    private const int ExponentBias = 1023;
    private const long UnitOfExponent = 1L << 52;

    private double previousLogError;
    private double allowedLogGrowth = LargestLogGrowth;

    /// <summary>The size to attempt next, unless a stop is nearer.</summary>
    public double StepSize { get; private set; } = firstStep;

    /// <summary>Shortens the step after a failed attempt. It may then not grow until one has been accepted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reject(double length, double error)
    {
        var logFactor = -1.0 / errorOrder * double.MinNative(RoughLog2(error), LargestLogError);
        StepSize = length * Math.Max(StepControl.SmallestFactor, StepControl.SafetyFactor * RoughExp2(logFactor));
        allowedLogGrowth = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accept(double length, double error)
    {
        // A step that was cut short to reach a stop says nothing about how long one can be.
        var logError = RoughLog2(error);
        if (length >= StepSize)
        {
            var logGrowth = (previousErrorWeight * previousLogError) - safetyMargin - (errorWeight * logError);
            var growth = RoughExp2(double.MinNative(allowedLogGrowth, logGrowth));
            StepSize = double.MinNative(longestStep, length * growth);
        }

        previousLogError = double.MaxNative(logError, LeastLogError);
        allowedLogGrowth = LargestLogGrowth;
    }

    /// <summary>
    /// A double's bits are its exponent and then its digits, so as a number they are near its logarithm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double RoughLog2(double value)
    {
        var bitsWithoutSign = BitConverter.DoubleToInt64Bits(value) & long.MaxValue;
        return (bitsWithoutSign * (1.0 / UnitOfExponent)) - ExponentBias;
    }

    /// <summary>The inverse of <see cref="RoughLog2"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double RoughExp2(double power) =>
        BitConverter.Int64BitsToDouble(double.ConvertToIntegerNative<long>((power + ExponentBias) * UnitOfExponent));
}
