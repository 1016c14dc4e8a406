using MathNet.Numerics.Statistics;
using Wabah.Numerics;

namespace Wabah.Forecasting;

/// <summary>What the members of a filter predict for a row of data, in the logarithm.</summary>
internal sealed class EnsemblePrediction
{
    /// <param name="logValues">The logarithm of each member's prediction.</param>
    public EnsemblePrediction(double[] logValues)
    {
        var mean = ArrayStatistics.Mean(logValues);
        Expected = Math.Exp(mean);
        Anomalies = Array.ConvertAll(logValues, logValue => logValue - mean);
        Variance = CovarianceWith(Anomalies);
    }

    /// <summary>The geometric mean of the predictions.</summary>
    public double Expected { get; }

    /// <summary>How far each member's logarithm is from their mean.</summary>
    public double[] Anomalies { get; }

    /// <summary>The variance of the logarithms.</summary>
    public double Variance { get; }

    /// <summary>The covariance, over the members, of the logarithms and some variable.</summary>
    public double CovarianceWith(ReadOnlySpan<double> variable) => Vectors.Dot(variable, Anomalies) / Anomalies.Length;
}

/// <summary>
/// The correction that one row of data makes in an ensemble square-root filter (Whitaker and Hamill 2002). Any variable
/// of a member is moved by the variable's gain times the member's innovation.
/// </summary>
/// <remarks>
/// The members' mean gets the usual Kalman correction. Their distances from the mean are corrected by only a share of
/// the gain, which leaves them with the right spread without adding random noise to the row.
/// </remarks>
internal sealed class KalmanUpdate
{
    private readonly EnsemblePrediction prediction;
    private readonly double totalVariance;

    public KalmanUpdate(EnsemblePrediction prediction, RowGap gap)
    {
        this.prediction = prediction;
        totalVariance = prediction.Variance + gap.Variance;
        var anomalyShare = 1 / (1 + Math.Sqrt(gap.Variance / totalVariance));
        Innovations = Array.ConvertAll(prediction.Anomalies, anomaly => gap.Size - (anomalyShare * anomaly));
    }

    /// <summary>For each member, how far the row is taken to be above that member's prediction.</summary>
    public double[] Innovations { get; }

    /// <summary>The Kalman gain of a variable, given its value in each member.</summary>
    public double GainOf(ReadOnlySpan<double> variable) => prediction.CovarianceWith(variable) / totalVariance;
}
