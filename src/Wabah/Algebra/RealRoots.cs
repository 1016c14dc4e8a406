namespace Wabah.Algebra;

/// <summary>The roots of a polynomial in one variable, found with exact signs so that rounding can lose none.</summary>
internal static class RealRoots
{
    /// <summary>Its non-negative roots, together with its turning points, where a double root would be.</summary>
    public static List<double> FindCandidates(Polynomial polynomial, int variable)
    {
        var coefficients = Enumerable
            .Range(0, polynomial.DegreeIn(variable) + 1)
            .Select(power => polynomial.CoefficientOf(variable, power).Terms.FirstOrDefault().Coefficient)
            .ToList();
        return [0, .. Crossings(coefficients), .. Crossings(Derivative(coefficients))];
    }

    private static List<Rational> Derivative(List<Rational> coefficients) =>
        [.. coefficients.Skip(1).Select((coefficient, i) => coefficient * (i + 1))];

    /// <summary>Between two turning points there is at most one crossing.</summary>
    private static List<double> Crossings(List<Rational> coefficients)
    {
        if (coefficients.Count < 2)
        {
            return [];
        }

        int SignAt(double x)
        {
            var exact = Rational.FromDecimal(x);
            return Enumerable.Reverse(coefficients).Aggregate((sum, coefficient) => (sum * exact) + coefficient).Sign;
        }

        List<double> ends = [1e-60, .. Crossings(Derivative(coefficients)), 1e60];
        var roots = new List<double>();
        foreach (var (from, to) in ends.Zip(ends.Skip(1)).Where(pair => SignAt(pair.First) != SignAt(pair.Second)))
        {
            // Positive doubles are in the order of their bits, so this halves by magnitude first.
            var low = BitConverter.DoubleToInt64Bits(from);
            var high = BitConverter.DoubleToInt64Bits(to);
            var sign = SignAt(from);
            while (high - low > 1)
            {
                var middle = low + ((high - low) / 2);
                (low, high) = SignAt(BitConverter.Int64BitsToDouble(middle)) == sign ? (middle, high) : (low, middle);
            }

            roots.Add(BitConverter.Int64BitsToDouble(high));
        }

        return roots;
    }
}
