using Wabah.Model;

namespace Wabah.Forecasting;

/// <summary>The forecast of one series in one scenario, from one origin.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Target">The series.</param>
/// <param name="Origin">The last day whose data were used, counted from the start of the study.</param>
/// <param name="Weeks">The weeks after it, in order.</param>
internal sealed record Forecast(
    ScenarioModel Scenario,
    ForecastTarget Target,
    int Origin,
    IReadOnlyList<WeeklyForecast> Weeks
);

/// <summary>One week of a forecast.</summary>
/// <param name="Horizon">How many weeks after the origin it ends, from 1.</param>
/// <param name="EndDay">The day on which it ends, counted from the start of the study.</param>
/// <param name="Quantiles">The forecast of the count in that week, or of the level at its end.</param>
internal sealed record WeeklyForecast(int Horizon, int EndDay, ForecastQuantiles Quantiles);
