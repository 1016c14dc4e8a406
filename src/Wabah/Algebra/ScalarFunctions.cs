using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace Wabah.Algebra;

/// <summary>The built-in functions that <see cref="Math"/> lacks. Truth is 1 and falsehood 0.</summary>
internal static class ScalarFunctions
{
    public static double Round(double x) => Math.Round(x, MidpointRounding.AwayFromZero);

    public static double Sign(double x) =>
        x > 0 ? 1
        : x < 0 ? -1
        : x;

    /// <summary>Γ(x + 1), and exact for whole numbers.</summary>
    public static double Factorial(double x) =>
        double.IsInteger(x) && x is >= 0 and <= 170
            ? SpecialFunctions.Factorial((int)x)
            : SpecialFunctions.Gamma(x + 1);

    public static double Power(double x, double y) => y == 2 ? x * x : Math.Pow(x, y);

    /// <summary>The remainder with the divisor's sign, as in a spreadsheet.</summary>
    public static double Mod(double x, double y) => x - (y * Math.Floor(x / y));

    /// <summary>
    /// Lambert's function on its principal branch on [−1/e, 0], by Halley's method from the series at the branch point.
    /// </summary>
    public static double LambertW(double x)
    {
        var w = x > -0.25 ? x : -1 + Math.Sqrt(Math.Max(1e-16, 2 * (1 + (Math.E * x))));
        for (var k = 0; k < 12; k++)
        {
            var excess = (w * Math.Exp(w)) - x;
            w = Math.Max(-1 + 1e-9, w - (excess / ((Math.Exp(w) * (w + 1)) - ((w + 2) * excess / ((2 * w) + 2)))));
        }

        return w;
    }

    public static double FastMax(double x, double y) => double.MaxNative(x, y);

    /// <summary>
    /// Without a branch, since this picks the events of a stochastic run, which no processor can predict.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Less(double x, double y) =>
        (
            Vector128.LessThan(Vector128.CreateScalarUnsafe(x), Vector128.CreateScalarUnsafe(y)) & Vector128<double>.One
        ).ToScalar();

    public static double LessOrEqual(double x, double y) => x <= y ? 1 : 0;

    public static double Greater(double x, double y) => x > y ? 1 : 0;

    public static double GreaterOrEqual(double x, double y) => x >= y ? 1 : 0;

    public static double Equal(double x, double y) => x == y ? 1 : 0;

    public static double NotEqual(double x, double y) => x != y ? 1 : 0;

    public static double And(double x, double y) => Math.Min(x, y);

    public static double Or(double x, double y) => Math.Max(x, y);

    public static double Not(double x) => 1 - x;

    public static double If(double condition, double then, double otherwise) => condition != 0 ? then : otherwise;
}
