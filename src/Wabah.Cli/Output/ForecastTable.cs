using System.Text.Json;
using Wabah.Forecasting;
using Wabah.Model;
using Wabah.Reports.Output;

namespace Wabah.Cli.Output;

/// <summary>The output of <c>wabah forecast</c>. Its keys and columns are promised.</summary>
internal sealed class ForecastTable(ForecastAnalysis forecastAnalysis)
{
    private static readonly string[] Names = ["forecasts", "wis", "log_wis", "mape", "coverage_50", "coverage_90"];

    private readonly Timeline timeline = forecastAnalysis.Study.Timeline;

    public void WriteScores(Stream stream)
    {
        using var csv = new CsvWriter(stream);
        csv.WriteRow(["target", "model", "horizon", .. Names]);
        foreach (
            var (forecastTarget, forecastScore) in forecastAnalysis.Backtests.SelectMany(own =>
                own.Scores.Select(forecastScore => (own.Target, forecastScore))
            )
        )
        {
            Array.ForEach(
                [
                    forecastTarget.Name,
                    forecastScore.Method,
                    forecastScore.Horizon == 0 ? "all" : $"{forecastScore.Horizon}",
                ],
                csv.Write
            );
            Array.ForEach(Figures(forecastScore), csv.Write);
            csv.EndRow();
        }
    }

    public void Write(Utf8JsonWriter json, IEnumerable<string> sentences)
    {
        json.WriteString("reference_date", timeline.Format(timeline.Start + forecastAnalysis.Origin));
        json.WriteArray("findings", sentences, json.WriteStringValue);
        json.WriteValues("levels", ForecastQuantiles.Levels);
        json.WriteObjects(
            "forecasts",
            forecastAnalysis.LatestForecasts.SelectMany(own => own.WeeklyQuantiles.Index().Select(week => (own, week))),
            pair =>
            {
                json.WriteString("scenario", pair.own.Scenario.Name);
                json.WriteString("target", pair.own.Target.Name);
                json.WriteNumber("horizon", pair.week.Index + 1);
                json.WriteString(
                    "target_end_date",
                    timeline.Format(timeline.Start + pair.own.Origin + (7 * (pair.week.Index + 1)))
                );
                json.WriteValues("quantiles", pair.week.Item);
            }
        );
        json.WriteObjects(
            "scores",
            forecastAnalysis.Backtests.SelectMany(own =>
                own.Scores.Select(forecastScore => (own.Target, forecastScore))
            ),
            pair =>
            {
                json.WriteString("target", pair.Target.Name);
                json.WriteString("model", pair.forecastScore.Method);
                json.WriteValue("horizon", pair.forecastScore.Horizon == 0 ? null : pair.forecastScore.Horizon);
                Names
                    .Zip(Figures(pair.forecastScore))
                    .ToList()
                    .ForEach(figure => json.WriteValue(figure.First, figure.Second));
            }
        );
    }

    private static double[] Figures(ForecastScore forecastScore) =>
        [
            forecastScore.ForecastCount,
            forecastScore.Wis,
            forecastScore.LogWis,
            forecastScore.Mape,
            forecastScore.Coverage50,
            forecastScore.Coverage90,
        ];
}
