namespace Wabah.Algebra;

/// <summary>
/// Finds the non-negative roots of a polynomial in one variable. Between two neighbouring roots of its derivative, a
/// polynomial crosses zero at most once. So the derivative's roots are found first, in the same way, and each stretch
/// between them is bisected. Signs are worked out exactly, so rounding cannot hide two roots that lie close together.
/// </summary>
internal static class RealRoots
{
    // Positive roots are sought between these bounds.
    private const double SmallestRoot = 1e-60;
    private const double LargestRoot = 1e60;

    /// <summary>
    /// The points that may be roots, for the caller to test: zero, each change of sign, and each turning point, since
    /// at a double root the polynomial touches zero without crossing it.
    /// </summary>
    public static List<double> FindCandidates(Polynomial polynomial, int variable)
    {
        var coefficients = polynomial.CoefficientsOf(variable).Select(ToNumber).ToList();
        return [0, .. FindSignChanges(coefficients), .. FindSignChanges(Differentiate(coefficients))];
    }

    private static Rational ToNumber(Polynomial constant) => constant.IsZero ? 0 : constant.Terms[0].Coefficient;

    // From here on, a polynomial is the list of its coefficients, with that of the power k at index k.
    private static List<Rational> Differentiate(List<Rational> coefficients) =>
        [.. coefficients.Select((coefficient, power) => coefficient * power).Skip(1)];

    private static List<double> FindSignChanges(List<Rational> coefficients)
    {
        if (coefficients.Count < 2)
        {
            return [];
        }

        var turningPoints = FindSignChanges(Differentiate(coefficients));
        List<double> ends = [SmallestRoot, .. turningPoints, LargestRoot];
        var roots = new List<double>();
        foreach (var (low, high) in ends.Zip(ends.Skip(1)))
        {
            if (SignAt(coefficients, low) != SignAt(coefficients, high))
            {
                roots.Add(Bisect(coefficients, low, high));
            }
        }

        return roots;
    }

    /// <summary>
    /// The first double at which the sign has changed. Positive doubles have the same order as their bits do, read as
    /// integers. Bisecting those integers takes at most 63 steps, however many powers of ten lie between the ends.
    /// </summary>
    private static double Bisect(List<Rational> coefficients, double low, double high)
    {
        var signAtLow = SignAt(coefficients, low);
        var lowBits = BitConverter.DoubleToInt64Bits(low);
        var highBits = BitConverter.DoubleToInt64Bits(high);
        while (highBits - lowBits > 1)
        {
            var middleBits = lowBits + ((highBits - lowBits) / 2);
            if (SignAt(coefficients, BitConverter.Int64BitsToDouble(middleBits)) == signAtLow)
            {
                lowBits = middleBits;
            }
            else
            {
                highBits = middleBits;
            }
        }

        return BitConverter.Int64BitsToDouble(highBits);
    }

    /// <summary>The sign of the polynomial's value, by Horner's rule in exact arithmetic.</summary>
    private static int SignAt(List<Rational> coefficients, double x)
    {
        var exactX = Rational.FromDecimal(x);
        var value = coefficients[^1];
        for (var power = coefficients.Count - 2; power >= 0; power--)
        {
            value = (value * exactX) + coefficients[power];
        }

        return value.Sign;
    }
}
