using MathNet.Numerics.Distributions;

namespace Wabah.Forecasting;

/// <summary>
/// Turns the filters' forecasts of one series into a single forecast, going by how they have done lately. Their
/// quantiles are averaged in the logarithm, with more weight for the filter that has scored better. The result is then
/// widened if its recent errors were larger than it expected, and narrowed if they were smaller.
/// </summary>
internal sealed class QuantileCalibration
{
    /// <summary>The mean absolute error of a normal forecast is this share of the length of its 80 % range.</summary>
    private const double MeanErrorPerRange = 0.31;

    private readonly ForecastTarget target;

    /// <summary>The weight of each filter. They add up to 1.</summary>
    private readonly double[] filterWeights;

    /// <summary>The size of the recent errors, as a multiple of what the mixed forecasts expected.</summary>
    private readonly double errorRatio;

    /// <param name="target">The series.</param>
    /// <param name="pastWeeks">Earlier forecasts of it, whose outcomes are known.</param>
    /// <param name="filterCount">The number of filters.</param>
    private QuantileCalibration(ForecastTarget target, List<PastWeek> pastWeeks, int filterCount)
    {
        this.target = target;
        var totalWeight = pastWeeks.Sum(past => past.Weight);
        filterWeights = WeighFilters(pastWeeks, totalWeight, filterCount);

        var sumOfRatios = pastWeeks.Sum(past => past.Weight * ErrorRatio(Mix(past.OfEachFilter), past.LogTruth));
        errorRatio = (Tuning.OwnWidthWeight + sumOfRatios) / (Tuning.OwnWidthWeight + totalWeight);
    }

    /// <summary>Learns from those weeks of earlier forecasts that had ended by the origin of the present one.</summary>
    /// <param name="target">The series.</param>
    /// <param name="seriesIndex">Its index.</param>
    /// <param name="present">The forecast that is to be calibrated.</param>
    /// <param name="earlier">The forecasts to learn from.</param>
    public static QuantileCalibration Learn(
        ForecastTarget target,
        int seriesIndex,
        RawForecast present,
        IEnumerable<RawForecast> earlier
    )
    {
        var pastWeeks = new List<PastWeek>();
        foreach (var forecast in earlier)
        {
            for (var week = 0; week < Math.Min(Tuning.CalibrationHorizons, forecast.WeekCount); week++)
            {
                var endDay = forecast.Origin + (Week.Days * (week + 1));
                var truth = endDay <= present.Origin ? target.WeeklyValue(endDay) : double.NaN;
                if (double.IsNaN(truth))
                {
                    continue;
                }

                var ageInWeeks = (double)(present.Origin - endDay) / Week.Days;
                var weight = Math.Exp(-ageInWeeks / Tuning.ErrorMemory);
                var ofEachFilter = forecast.OfEachFilter(scenario: 0, seriesIndex, week);
                pastWeeks.Add(new PastWeek(weight, target.ToLog(truth), ofEachFilter));
            }
        }

        return new QuantileCalibration(target, pastWeeks, present.Filters.Count);
    }

    /// <summary>The final quantiles for one week.</summary>
    /// <param name="ofEachFilter">The logarithms of each filter's quantiles.</param>
    /// <param name="week">Which week it is, from 0.</param>
    public ForecastQuantiles Apply(List<ForecastQuantiles> ofEachFilter, int week)
    {
        var mixed = Mix(ofEachFilter);
        double Calibrate(double logQuantile, double level)
        {
            var distance = logQuantile - mixed.Median;
            return target.FromLog(mixed.Median + (SpreadFactorOf(level, week) * distance));
        }

        return new ForecastQuantiles(mixed.Values.Zip(ForecastQuantiles.Levels, Calibrate));
    }

    /// <summary>The more errors are known, the more of the weight goes to the filter with the lowest loss.</summary>
    private static double[] WeighFilters(List<PastWeek> pastWeeks, double totalWeight, int filterCount)
    {
        var losses = new double[filterCount];
        for (var filter = 0; filter < filterCount; filter++)
        {
            losses[filter] = Tuning.InitialLoss + pastWeeks.Sum(past => past.Weight * past.ScoreOf(filter));
        }

        var lowestLoss = losses.Min();
        var exponent = Tuning.WeightLearningRate * Math.Sqrt(totalWeight);
        var merits = Array.ConvertAll(losses, loss => Math.Pow(lowestLoss / loss, exponent));
        merits[0] *= Tuning.FirstFilterPreference;

        var totalMerit = merits.Sum();
        return Array.ConvertAll(merits, merit => merit / totalMerit);
    }

    /// <summary>The error of a forecast's median, as a multiple of what its width led one to expect.</summary>
    private static double ErrorRatio(ForecastQuantiles logQuantiles, double logTruth)
    {
        var (low, high) = logQuantiles.CentralInterval(80);
        var expectedError = MeanErrorPerRange * Math.Max(Tuning.MinLogRange, high - low);
        return Math.Min(Tuning.MaxErrorRatio, Math.Abs(logTruth - logQuantiles.Median) / expectedError);
    }

    private ForecastQuantiles Mix(List<ForecastQuantiles> ofEachFilter)
    {
        var mixed = new double[ForecastQuantiles.Levels.Count];
        foreach (var (weight, quantiles) in filterWeights.Zip(ofEachFilter))
        {
            for (var k = 0; k < mixed.Length; k++)
            {
                mixed[k] += weight * quantiles.Values[k];
            }
        }

        return new ForecastQuantiles(mixed);
    }

    /// <summary>What the distance of a quantile from the median is multiplied by.</summary>
    private double SpreadFactorOf(double level, int week)
    {
        // A single filter has rates from a fit. Its spread is the fit's uncertainty, and is left as it is.
        if (filterWeights.Length == 1)
        {
            return 1;
        }

        var forHorizon = 1 + (Tuning.WideningPerWeek * week);
        var forTail = 1 + (Tuning.WideningPerDeviation * Math.Abs(Normal.InvCDF(0, 1, level)));
        var forSide = level > 0.5 ? Tuning.FactorAboveMedian : Tuning.FactorBelowMedian;
        return errorRatio * forHorizon * forTail * forSide;
    }

    /// <summary>A week that was forecast and has passed. All its values are logarithms.</summary>
    /// <param name="Weight">How much it counts, which is less the older it is.</param>
    /// <param name="LogTruth">What was reported.</param>
    /// <param name="OfEachFilter">What each filter had forecast.</param>
    private sealed record PastWeek(double Weight, double LogTruth, List<ForecastQuantiles> OfEachFilter)
    {
        public double ScoreOf(int filter) => OfEachFilter[filter].WeightedIntervalScore(LogTruth);
    }
}
