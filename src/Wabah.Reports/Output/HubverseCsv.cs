namespace Wabah.Reports.Output;

/// <summary>Forecasts as the forecast hubs take them: a row for each quantile. Scripts rely on these columns.</summary>
internal static class HubverseCsv
{
    public static void Write(Stream stream, IReadOnlyList<double> levels, IEnumerable<WeekForecast> forecasts)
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
        foreach (var forecast in forecasts)
        {
            foreach (var (level, quantile) in levels.Zip(forecast.Quantiles))
            {
                csv.WriteTime(forecast.ReferenceDate);
                csv.Write(forecast.Target);
                csv.Write(forecast.Horizon);
                csv.WriteTime(forecast.TargetEndDate);
                csv.Write("quantile");
                csv.Write(level);
                csv.Write(quantile);
                csv.EndRow();
            }
        }
    }
}
