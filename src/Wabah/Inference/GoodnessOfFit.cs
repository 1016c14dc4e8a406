using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// How well a fit meets one series: on the rows that it was fitted to, and on those that were held out. A MAPE is a
/// mean absolute percentage error, in per cent, and is NaN if there are no rows for it.
/// </summary>
/// <param name="Series">The rows that were fitted.</param>
/// <param name="Dispersion">Their estimated σ or k.</param>
/// <param name="Mape">The MAPE of those rows.</param>
/// <param name="SumOfSquares">The sum of their squared errors.</param>
/// <param name="RSquared">The share of their variance that the model explains.</param>
/// <param name="HeldOutRowCount">The number of rows that were held out.</param>
/// <param name="HeldOutMape">The model's MAPE on the held-out rows.</param>
/// <param name="NaiveMape">The MAPE on the same rows of a forecast that needs no model, for comparison.</param>
internal sealed record GoodnessOfFit(
    ObservedSeries Series,
    double Dispersion,
    double Mape,
    double SumOfSquares,
    double RSquared,
    int HeldOutRowCount,
    double HeldOutMape,
    double NaiveMape
)
{
    public static GoodnessOfFit FromFit(Fit fit, int seriesIndex)
    {
        var fitted = fit.Problem.Series[seriesIndex];
        var heldOut = fit.Problem.HeldOutSeries[seriesIndex];
        var average = fitted.Rows.Select(row => row.Value).DefaultIfEmpty().Average();
        var totalSumOfSquares = fitted.Rows.Sum(row => Math.Pow(row.Value - average, 2));
        var sumOfSquares = fitted.Rows.Select((_, i) => Math.Pow(fitted.ErrorOf(i, fit.Means), 2)).Sum();

        var isRunningTotal = fitted.Observation.IsRunningTotal(fit.Problem.Study.Structure);
        var naiveForecasts = heldOut.Rows.Select(row => (row.Value, ForecastNaively(fitted, isRunningTotal, row)));
        return new GoodnessOfFit(
            fitted,
            fit.Dispersions[seriesIndex],
            MapeOfModel(fitted, fit.Means),
            sumOfSquares,
            RSquared: 1 - (sumOfSquares / totalSumOfSquares),
            heldOut.Rows.Length,
            MapeOfModel(heldOut, fit.Means),
            PercentageError.Mape(naiveForecasts)
        );
    }

    private static double MapeOfModel(ObservedSeries series, double[] means) =>
        PercentageError.Mape(series.Rows.Select((row, i) => (row.Value, means[series.FirstRowIndex + i])));

    /// <summary>Repeats the last fitted row, or for a running total goes on at the pace of its last step.</summary>
    private static double ForecastNaively(ObservedSeries fitted, bool isRunningTotal, DataPoint row)
    {
        if (fitted.Rows.Length == 0)
        {
            return double.NaN;
        }

        var last = fitted.Rows[^1];
        if (isRunningTotal && fitted.Rows.Length >= 2)
        {
            var before = fitted.Rows[^2];
            return last.Value + ((last.Value - before.Value) * (row.Time - last.Time) / (last.Time - before.Time));
        }

        // A count is scaled to the length of its row's period.
        return fitted.Observation.IsIncidence ? last.Value * (row.Period / last.Period) : last.Value;
    }
}
