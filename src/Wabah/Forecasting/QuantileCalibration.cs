using MathNet.Numerics.Distributions;

namespace Wabah.Forecasting;

/// <summary>
/// How to mix the filters' quantiles at an origin, and how much to widen them, going by their earlier errors.
/// </summary>
internal sealed class QuantileCalibration
{
    /// <summary>An error this many weeks old counts 1/e as much as a new one.</summary>
    private const double WeeksRemembered = 12;

    /// <summary>The filters' own width counts as much as so many past errors.</summary>
    private const double Trust = 20;

    /// <summary>
    /// Past errors had heavier tails than the members, grew faster with the horizon, and were smaller on the high side.
    /// </summary>
    private const double Tails = 0.1;
    private const double Growth = 0.04;
    private const double Below = 0.88;
    private const double Above = 0.65;

    private static readonly double[] Deviates = Array.ConvertAll(ForecastQuantiles.Levels, level =>
        Normal.InvCDF(0, 1, level)
    );

    private readonly ForecastTarget forecastTarget;
    private readonly double[] weights;
    private readonly double width;

    /// <param name="forecastTarget">The series.</param>
    /// <param name="origin">The last day that is known.</param>
    /// <param name="past">Earlier origins, each with every filter's logarithms of the quantiles, week by week.</param>
    /// <param name="filters">The number of filters. The first is preferred until the data say otherwise.</param>
    public QuantileCalibration(
        ForecastTarget forecastTarget,
        int origin,
        IEnumerable<(int Origin, List<double[][]> Filters)> past,
        int filters
    )
    {
        this.forecastTarget = forecastTarget;
        var known = (
            from old in past
            from week in Enumerable.Range(0, Math.Min(2, old.Filters[0].Length))
            let end = old.Origin + (7 * (week + 1))
            where end <= origin && !double.IsNaN(forecastTarget.WeeklyValue(end))
            select (
                Weight: Math.Exp((end - origin) / 7.0 / WeeksRemembered),
                Truth: Math.Log(forecastTarget.WeeklyValue(end) + forecastTarget.Unit),
                Own: old.Filters.ConvertAll(filter => filter[week])
            )
        ).ToList();
        var losses = Enumerable
            .Range(0, filters)
            .Select(f =>
                0.02 + known.Sum(old => old.Weight * ForecastQuantiles.WeightedIntervalScore(old.Own[f], old.Truth))
            )
            .ToList();
        var merits = losses
            .Select(
                (loss, f) =>
                    (f == 0 ? 2 : 1) * Math.Pow(losses.Min() / loss, 0.25 * Math.Sqrt(known.Sum(old => old.Weight)))
            )
            .ToList();
        weights = [.. merits.Select(merit => merit / merits.Sum())];

        // For a normal forecast, the mean error is 0.31 of the range from 10 % to 90 %.
        double Miss(double[] mixed, double truth) =>
            Math.Min(
                4,
                Math.Abs(truth - mixed[ForecastQuantiles.MedianIndex]) / (0.31 * Math.Max(0.02, mixed[19] - mixed[3]))
            );
        width =
            (Trust + known.Sum(old => old.Weight * Miss(Mix(old.Own), old.Truth)))
            / (Trust + known.Sum(old => old.Weight));
    }

    /// <summary>The quantiles of each week, from every filter's logarithms of them.</summary>
    public List<double[]> Apply(List<double[][]> filters) =>
        [
            .. filters[0]
                .Select((_, week) => Mix(filters.ConvertAll(filter => filter[week])))
                .Select(
                    (mixed, week) =>
                        mixed
                            .Select(
                                (log, k) =>
                                {
                                    var stretch =
                                        weights.Length == 1
                                            ? 1
                                            : width
                                                * (1 + (Growth * week))
                                                * (1 + (Tails * Math.Abs(Deviates[k])))
                                                * (k > ForecastQuantiles.MedianIndex ? Above : Below);
                                    return forecastTarget.Unit
                                        * Math.Round(
                                            Math.Max(
                                                0,
                                                (
                                                    Math.Exp(
                                                        mixed[ForecastQuantiles.MedianIndex]
                                                            + (stretch * (log - mixed[ForecastQuantiles.MedianIndex]))
                                                    ) / forecastTarget.Unit
                                                ) - 1
                                            ),
                                            6
                                        );
                                }
                            )
                            .ToArray()
                ),
        ];

    private double[] Mix(List<double[]> filters) =>
        [.. ForecastQuantiles.Levels.Select((_, k) => filters.Select((own, f) => weights[f] * own[k]).Sum())];
}
