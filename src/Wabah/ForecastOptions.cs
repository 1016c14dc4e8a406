using Wabah.Diagnostics;

namespace Wabah;

/// <summary>From when to forecast, and how far.</summary>
public sealed record ForecastOptions : ExecutionOptions
{
    /// <summary>
    /// The origin, after which no data are used; by default, the last row. For a backtest it is the first origin, and
    /// by default as early as can be.
    /// </summary>
    public TimePoint? From { get; init; }

    /// <summary>The weeks to look ahead, up to 52.</summary>
    public int Weeks
    {
        get;
        init => field = OptionCheck.Positive(value);
    } = 4;

    /// <summary>Whether a forecast is also scored over up to two years before it, as a report's is.</summary>
    internal bool WithTrackRecord { get; init; }
}
