using Wabah.Outcomes;

namespace Wabah;

/// <summary>How close a run comes to one observed series. A figure that the rows cannot give is null.</summary>
public sealed record ObservationResult
{
    internal ObservationResult(DataComparison comparison)
    {
        Quantity = comparison.Observation.Quantity.ToString();
        Data = comparison.Observation.DataFormula.ToString();
        Band = comparison.MapeRating?.English;
        Mape = ResultValues.Finite(comparison.Mape);
        Mae = ResultValues.Finite(comparison.Mae);
        Rmse = ResultValues.Finite(comparison.Rmse);
        RSquared = ResultValues.Finite(comparison.RSquared);
        Used = comparison.MapeRowCount;
        Zeros = comparison.ZeroCount;
        Missing = comparison.MissingCount;
        Outside = comparison.OutsideCount;
        Unmatched = comparison.UnmatchedCount;
        Time = [.. comparison.Rows.Select(row => row.Time)];
        Observed = [.. comparison.Rows.Select(row => row.Observed)];
        Model = [.. comparison.Rows.Select(row => row.Modelled)];
        PercentageError = [.. comparison.Rows.Select(row => row.PercentageError)];
    }

    /// <summary>The model's side of the <c>observe</c> line.</summary>
    public string Quantity { get; }

    /// <summary>The data's side of it.</summary>
    public string Data { get; }

    /// <summary>The MAPE in words: <c>very good</c>, <c>good</c>, <c>fair</c> or <c>poor</c>.</summary>
    public string? Band { get; }

    /// <summary>The mean absolute percentage error, in per cent.</summary>
    public double? Mape { get; }

    /// <summary>The mean absolute error.</summary>
    public double? Mae { get; }

    /// <summary>The root of the mean squared error.</summary>
    public double? Rmse { get; }

    /// <summary>The share of the data's variance that the run explains; negative if their mean does better.</summary>
    public double? RSquared { get; }

    /// <summary>The number of rows in the MAPE.</summary>
    public int Used { get; }

    /// <summary>The number of rows that the MAPE leaves out because they are 0.</summary>
    public int Zeros { get; }

    /// <summary>The number of rows with no observed value.</summary>
    public int Missing { get; }

    /// <summary>The number of rows outside the time span.</summary>
    public int Outside { get; }

    /// <summary>The number of rows for which the model has no value.</summary>
    public int Unmatched { get; }

    /// <summary>The time of each row that is compared.</summary>
    public IReadOnlyList<double> Time { get; }

    /// <summary>The data's value in each of those rows; NaN if it is missing.</summary>
    public IReadOnlyList<double> Observed { get; }

    /// <summary>The model's value in each.</summary>
    public IReadOnlyList<double> Model { get; }

    /// <summary>The absolute error of each, in per cent; NaN if the observed value is 0 or missing.</summary>
    public IReadOnlyList<double> PercentageError { get; }
}
