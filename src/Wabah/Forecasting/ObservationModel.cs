namespace Wabah.Forecasting;

/// <summary>
/// What a filter learns, as it goes, about how one series is reported: its weekday pattern and its noise.
/// </summary>
internal sealed class ObservationModel
{
    /// <summary>
    /// A row counts in full up to so many deviations above what was expected, and beyond that only faintly.
    /// </summary>
    private const double Outlying = 2;
    private const double LargestGap = 3;

    // How long each thing is remembered.
    private const double DaysOfLevel = 730;
    private const double DaysOfExcess = 80;
    private const double DaysOfNoise = 7;
    private const double WeeksOfPattern = 6;

    private readonly double[] weekdays = [1, 1, 1, 1, 1, 1, 1];
    private double patternNoise;
    private double lag;
    private int rows;

    /// <summary>The squared relative error of a row, beyond that of chance.</summary>
    public double NoiseVariance { get; private set; } = 0.1;

    /// <summary>Whether every row so far has been a whole number.</summary>
    public bool AreCounts { get; private set; } = true;

    /// <summary>Added to a value before its logarithm is taken, so that zeros have one.</summary>
    public double LogOffset => AreCounts ? 0.7 : Math.Max(1e-300, 0.01 * Typical);

    /// <summary>The logarithm of a day's usual value over the past two years.</summary>
    public double UsualLogLevel { get; private set; }

    private int Days { get; set; } = 1;

    private double Typical { get; set; }

    /// <summary>
    /// How far reports run above the model, in the logarithm, since their excess is partly discounted.
    /// </summary>
    public double LogExcess { get; private set; }

    /// <summary>The pattern counts as far as it stands out from the noise in it.</summary>
    private double Weekday(int day)
    {
        var mean = weekdays.Average();
        var signal = weekdays.Sum(own => Math.Pow((own / mean) - 1, 2)) / 6;
        var share = Math.Max(0, 1 - (patternNoise / WeeksOfPattern / 2 / Math.Max(1e-12, signal)));
        return 1 + (share * ((weekdays[day % 7] / mean) - 1));
    }

    /// <summary>Takes note of a row, before it is compared.</summary>
    public void RecordRow(double value, int days)
    {
        rows = rows + 1;
        Days = Math.Max(1, days);
        AreCounts = AreCounts && double.IsInteger(value);
        var share = Math.Max(1.0 / rows, Math.Min(1, Days / DaysOfLevel));
        Typical += share * (Math.Abs(value) - Typical);
        UsualLogLevel += share * (Math.Log((value / Days) + LogOffset) - UsualLogLevel);
    }

    /// <summary>
    /// How far a row lies from what was expected, in the logarithm, and that gap's variance. The gap is linear in the
    /// row, so that days of zeros and the day that catches up cancel; but a dump of old cases counts only so far.
    /// </summary>
    public (double Gap, double Variance) Compare(int day, int days, double value, double expected, double spread)
    {
        var factor = days == 1 ? Math.Max(0.02, Weekday(day)) : 1;
        var gap = ((value / factor) + LogOffset - expected) / expected;
        var chance = AreCounts ? 1 / expected : 0;

        // A day on which little is reported tells little.
        var thinness = 1 / Math.Min(1, factor * factor * 2);
        var variance = thinness * (NoiseVariance + chance + 1e-4);
        var limit = Math.Min(LargestGap, Outlying * Math.Sqrt(variance + spread));
        var tamed = gap <= limit ? gap : limit + (0.25 * Math.Log((1 + gap) / (1 + limit)));
        if (days == 1)
        {
            var surprise = Math.Min(7, (value + LogOffset) / expected) - weekdays[day % 7];
            weekdays[day % 7] += surprise / WeeksOfPattern;
            patternNoise += ((surprise * surprise) - patternNoise) / Math.Min(rows, 50);
        }

        LogExcess +=
            Math.Min(0.2, Days / DaysOfExcess)
            * ((0.5 * Math.Min(Math.Abs(lag) > 1 ? 0 : 5, gap - tamed) / thinness) - LogExcess);

        // A wide gap that is there day after day is the model's, and no noise.
        var scatter = tamed - Math.CopySign(Math.Max(0, Math.Abs(lag) - 1), lag);
        lag += 0.2 * (tamed - lag);
        NoiseVariance +=
            Math.Max(1.0 / (rows + 3), Math.Min(0.2, Days / DaysOfNoise))
            * ((((scatter * scatter) - spread) / thinness) - chance - NoiseVariance);
        NoiseVariance = Math.Max(NoiseVariance, 1e-3);
        return (tamed, variance * Math.Pow(Math.Max(1, tamed / limit), 2));
    }
}
