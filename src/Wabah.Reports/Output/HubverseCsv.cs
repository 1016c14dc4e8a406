using Wabah.Forecasting;
using Wabah.Model;

namespace Wabah.Reports.Output;

/// <summary>Forecasts as the forecast hubs take them: a row for each quantile.</summary>
internal static class HubverseCsv
{
    public static void Write(Stream stream, Timeline timeline, IEnumerable<Forecast> forecasts)
    {
        using var csv = new CsvWriter(stream);
        csv.WriteRow([
            "reference_date",
            "target",
            "horizon",
            "target_end_date",
            "output_type",
            "output_type_id",
            "value",
        ]);
        foreach (
            var (forecast, week, level) in from own in forecasts
            from week in own.WeeklyQuantiles.Index()
            from level in ForecastQuantiles.Levels.Index()
            select (own, week, level)
        )
        {
            csv.Write(timeline, timeline.Start + forecast.Origin);
            csv.Write(forecast.Target.Name);
            csv.Write(week.Index + 1);
            csv.Write(timeline, timeline.Start + forecast.Origin + (7 * (week.Index + 1)));
            csv.Write("quantile");
            csv.Write(level.Item);
            csv.Write(week.Item[level.Index]);
            csv.EndRow();
        }
    }
}
