using Wabah.Localization;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Outcomes;

/// <summary>A row of data beside the model's value for it.</summary>
internal readonly record struct ComparedRow(double Time, double Observed, double Modelled)
{
    public double Error => Modelled - Observed;

    /// <summary>NaN where the observation is zero or missing.</summary>
    public double PercentageError => Observed == 0 ? double.NaN : 100 * Math.Abs(Error / Observed);
}

/// <summary>How close a run comes to one observed series. A figure that the rows cannot give is NaN.</summary>
internal sealed class DataComparison
{
    public DataComparison(Observation observation, Curve curve, Timeline timeline)
    {
        Observation = observation;
        var inside = observation.Rows.Where(row => timeline.Contains(row.Time)).ToList();
        Rows =
        [
            .. inside
                .Select(row => new ComparedRow(row.Time, row.Value, curve.At(row.Time, row.Period)))
                .Where(row => double.IsFinite(row.Modelled)),
        ];
        OutsideCount = observation.Rows.Count - inside.Count;
        UnmatchedCount = inside.Count - Rows.Count;

        var present = Rows.Where(row => !double.IsNaN(row.Observed)).ToList();
        var mean = Mean(present.Select(row => row.Observed));
        var variance = Mean(present.Select(row => (row.Observed - mean) * (row.Observed - mean)));
        var meanSquare = Mean(present.Select(row => row.Error * row.Error));
        MissingCount = Rows.Count - present.Count;
        ZeroCount = present.Count(row => row.Observed == 0);
        Mape = Mean(present.Where(row => row.Observed != 0).Select(row => row.PercentageError));
        Mae = Mean(present.Select(row => Math.Abs(row.Error)));
        Rmse = Math.Sqrt(meanSquare);
        RSquared = present.DistinctBy(row => row.Observed).Count() > 1 ? 1 - (meanSquare / variance) : double.NaN;
    }

    public Observation Observation { get; }

    /// <summary>The rows inside the time span for which the model has a value.</summary>
    public IReadOnlyList<ComparedRow> Rows { get; }

    /// <summary>Rows outside the time span.</summary>
    public int OutsideCount { get; }

    /// <summary>Rows for which the model has no value, such as a count whose period begins before the start.</summary>
    public int UnmatchedCount { get; }

    public int MissingCount { get; }

    public int ZeroCount { get; }

    /// <summary>The number of rows in the MAPE.</summary>
    public int MapeRowCount => Rows.Count - MissingCount - ZeroCount;

    /// <summary>The mean absolute percentage error, in per cent.</summary>
    public double Mape { get; }

    public double Mae { get; }

    public double Rmse { get; }

    /// <summary>
    /// One less the squared error over the data's variance: negative if their mean would have done better.
    /// </summary>
    public double RSquared { get; }

    public LocalizedText? MapeRating =>
        Mape switch
        {
            < 10 => LocalizedText.Of("very good"),
            < 20 => LocalizedText.Of("good"),
            <= 50 => LocalizedText.Of("fair"),
            > 50 => LocalizedText.Of("poor"),
            _ => (LocalizedText?)null,
        };

    private static double Mean(IEnumerable<double> values) => values.DefaultIfEmpty(double.NaN).Average();
}
