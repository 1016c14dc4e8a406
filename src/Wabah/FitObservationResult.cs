using Wabah.Inference;
using Wabah.Outcomes;

namespace Wabah;

/// <summary>How well a fit meets one observed series. MAPEs are in per cent, and null if no row can be used.</summary>
public sealed record FitObservationResult
{
    internal FitObservationResult(GoodnessOfFit goodness)
    {
        var series = goodness.Series;
        Quantity = series.Observation.Quantity.ToString();
        Distribution = series.Observation.Distribution;
        Sigma = series.IsNormal ? goodness.Dispersion : null;
        K = series.IsNormal || series.IsPoisson ? null : goodness.Dispersion;
        Rows = series.Rows.Length;
        InSampleMape = ResultValues.Finite(goodness.Mape);
        SumOfSquares = goodness.SumOfSquares;
        RSquared = ResultValues.Finite(goodness.RSquared);
        HoldoutRows = goodness.HeldOutRowCount;
        HoldoutMape = ResultValues.Finite(goodness.HeldOutMape);
        NaiveMape = ResultValues.Finite(goodness.NaiveMape);
    }

    /// <summary>The model's side of the <c>observe</c> line.</summary>
    public string Quantity { get; }

    /// <summary>The distribution of its errors: <c>normal</c>, <c>poisson</c> or <c>negbin</c>.</summary>
    public string Distribution { get; }

    /// <summary>The standard deviation of normal errors; null for the others.</summary>
    public double? Sigma { get; }

    /// <summary>
    /// The dispersion of negative binomial errors, which vary more the smaller it is; null for the others.
    /// </summary>
    public double? K { get; }

    /// <summary>The number of rows that were fitted.</summary>
    public int Rows { get; }

    /// <summary>The MAPE on those rows.</summary>
    public double? InSampleMape { get; }

    /// <summary>The sum of their squared errors.</summary>
    public double SumOfSquares { get; }

    /// <summary>The share of their variance that the fit explains; null if they do not vary.</summary>
    public double? RSquared { get; }

    /// <summary>The number of rows that were held out of the fit.</summary>
    public int HoldoutRows { get; }

    /// <summary>The MAPE on the rows that were held out.</summary>
    public double? HoldoutMape { get; }

    /// <summary>The MAPE there of a naive forecast, which repeats the last fitted row.</summary>
    public double? NaiveMape { get; }
}
