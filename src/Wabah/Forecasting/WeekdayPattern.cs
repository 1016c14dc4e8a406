namespace Wabah.Forecasting;

/// <summary>
/// Learns how much of a daily series is reported on each day of the week, such as little on Sundays and much on
/// Tuesdays. The pattern is used only as far as it stands out from its own noise.
/// </summary>
internal sealed class WeekdayPattern
{
    /// <summary>Keeps a pattern that is quite flat from causing a division by 0.</summary>
    private const double MinPatternVariance = 1e-12;

    /// <summary>For each day of the week, the running mean of its rows over their predictions.</summary>
    private readonly double[] ratios = [1, 1, 1, 1, 1, 1, 1];

    /// <summary>The variance of one row's ratio about its weekday's mean.</summary>
    private double rowVariance;

    /// <summary>What is reported on a day, as a multiple of what would be if there were no pattern.</summary>
    public double FactorOn(int day)
    {
        var mean = ratios.Average();
        var patternVariance = ratios.Sum(ratio => Math.Pow((ratio / mean) - 1, 2)) / (Week.Days - 1);

        // A running mean with a memory of n rows has about the variance of a plain mean of 2n rows.
        var noiseVariance = rowVariance / Tuning.WeekdayMemory / 2;
        var realShare = Math.Max(0, 1 - (noiseVariance / Math.Max(MinPatternVariance, patternVariance)));
        var factor = 1 + (realShare * ((ratios[day % Week.Days] / mean) - 1));
        return Math.Max(Tuning.MinWeekdayFactor, factor);
    }

    /// <param name="day">The day of a row.</param>
    /// <param name="ratio">The row over its prediction.</param>
    /// <param name="rowCount">The number of rows so far.</param>
    public void Learn(int day, double ratio, int rowCount)
    {
        // A weekly pattern can put at most a whole week's reports on one day.
        var weekday = day % Week.Days;
        var error = Math.Min(Week.Days, ratio) - ratios[weekday];
        ratios[weekday] += error / Tuning.WeekdayMemory;
        rowVariance += ((error * error) - rowVariance) / Math.Min(rowCount, Tuning.WeekdayNoiseMemory);
    }
}
