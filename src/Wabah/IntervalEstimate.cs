using Wabah.Numerics;

namespace Wabah;

/// <summary>An estimate with its 95 % interval. A figure that cannot be given is NaN.</summary>
public record IntervalEstimate
{
    internal IntervalEstimate(Estimate estimate)
    {
        Estimate = estimate.Value;
        Lower = estimate.Lower;
        Upper = estimate.Upper;
    }

    /// <summary>The estimate itself.</summary>
    public double Estimate { get; }

    /// <summary>The lower end of the interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the interval.</summary>
    public double Upper { get; }

    internal static IntervalEstimate? OrNull(Estimate? estimate) => estimate is { } known ? new(known) : null;
}
