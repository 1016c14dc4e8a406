namespace Wabah.Numerics;

/// <summary>Tells rounding error from a true value.</summary>
internal static class Rounding
{
    /// <summary>The sum of some terms; exactly 0 if it is no more than a share of their sizes.</summary>
    public static double SumOrZero(IReadOnlyCollection<double> terms, double share)
    {
        var sum = terms.Sum();
        return Math.Abs(sum) <= share * terms.Sum(Math.Abs) ? 0 : sum;
    }
}
