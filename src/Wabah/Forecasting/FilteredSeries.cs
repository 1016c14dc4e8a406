using Wabah.Numerics;
using Wabah.Solvers.Batch;

namespace Wabah.Forecasting;

/// <summary>
/// What one filter knows about one series: its members' values on recent days, and what it has learnt about how the
/// series is reported. From those it works out the correction that each row of data calls for.
/// </summary>
internal sealed class FilteredSeries(ForecastTarget target)
{
    /// <summary>The number of days that are kept. A row that covers more is not used.</summary>
    private const int MaxDays = 400;

    /// <summary>For each day, with the latest last, every member's value.</summary>
    private readonly List<double[]> recentDays = [];

    public ObservationModel ObservationModel { get; } = new();

    /// <summary>Every member's value on the latest day; null before the first.</summary>
    public double[]? LatestValues => recentDays.LastOrDefault();

    public void AddDay(double[] values)
    {
        recentDays.Add(values);
        if (recentDays.Count > MaxDays)
        {
            recentDays.RemoveAt(0);
        }
    }

    /// <summary>
    /// Learns from the row that ends on the latest day, and gives its correction; null if there is no such row.
    /// </summary>
    public KalmanUpdate? CompareWithRow(int day)
    {
        if (target.RowEndingOn(day) is not { } written || written.DayCount > recentDays.Count)
        {
            return null;
        }

        var row = written with { Value = Math.Max(0, written.Value) };
        ObservationModel.LearnLevel(row);
        var prediction = Predict(row);
        return new KalmanUpdate(prediction, ObservationModel.Compare(row, prediction));
    }

    /// <summary>Each member's sum over the days that a row covers, or for a level its latest value.</summary>
    private EnsemblePrediction Predict(TargetRow row)
    {
        var sums = new double[FilterEnsemble.MemberCount];
        Array.Fill(sums, ObservationModel.LogOffset);
        foreach (var values in recentDays.TakeLast(row.DaysSummed))
        {
            Vectors.AddScaled(sums, 1, values);
        }

        return new EnsemblePrediction(Array.ConvertAll(sums, sum => Math.Log(sum)));
    }
}
