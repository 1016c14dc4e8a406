namespace Wabah.Numerics;

/// <summary>The absolute percentage error of a prediction, and its mean over many predictions, the MAPE.</summary>
internal static class PercentageError
{
    /// <summary>The size of the error, in per cent of the observed value. It is NaN if that value is zero.</summary>
    public static double Absolute(double observed, double predicted) =>
        observed == 0 ? double.NaN : 100 * Math.Abs((predicted - observed) / observed);

    /// <summary>
    /// The mean absolute percentage error. Observed zeros are left out, since they have no percentage error. The result
    /// is NaN if nothing is left.
    /// </summary>
    public static double Mape(IEnumerable<(double Observed, double Predicted)> pairs) =>
        pairs
            .Where(pair => pair.Observed != 0)
            .Select(pair => Absolute(pair.Observed, pair.Predicted))
            .DefaultIfEmpty(double.NaN)
            .Average();
}
