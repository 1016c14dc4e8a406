using System.Text.Json;
using Wabah.Forecasts;
using Wabah.Models;
using Wabah.Reports.Output;

namespace Wabah.Cli.Output;

/// <summary>The output of <c>wabah forecast</c>. Its keys and columns are promised.</summary>
internal sealed class ForecastTable(Prospect prospect)
{
    private static readonly string[] Names = ["forecasts", "wis", "log_wis", "mape", "coverage_50", "coverage_90"];

    private readonly Timeline timeline = prospect.Study.Timeline;

    public void WriteScores(Stream stream)
    {
        using var csv = new CsvWriter(stream);
        csv.WriteRow(["target", "model", "horizon", .. Names]);
        foreach (
            var (target, score) in prospect.Backtests.SelectMany(own => own.Scores.Select(score => (own.Target, score)))
        )
        {
            Array.ForEach([target.Name, score.Forecaster, score.Horizon == 0 ? "all" : $"{score.Horizon}"], csv.Write);
            Array.ForEach(Figures(score), csv.Write);
            csv.EndRow();
        }
    }

    public void Write(Utf8JsonWriter json, IEnumerable<string> sentences)
    {
        json.WriteString("reference_date", timeline.Spell(timeline.Start + prospect.Origin));
        json.WriteArray("findings", sentences, json.WriteStringValue);
        json.WriteValues("levels", Quantiles.Levels);
        json.WriteObjects(
            "forecasts",
            prospect.Latest.SelectMany(own => own.Weeks.Index().Select(week => (own, week))),
            pair =>
            {
                json.WriteString("scenario", pair.own.Scenario.Name);
                json.WriteString("target", pair.own.Target.Name);
                json.WriteNumber("horizon", pair.week.Index + 1);
                json.WriteString(
                    "target_end_date",
                    timeline.Spell(timeline.Start + pair.own.Origin + (7 * (pair.week.Index + 1)))
                );
                json.WriteValues("quantiles", pair.week.Item);
            }
        );
        json.WriteObjects(
            "scores",
            prospect.Backtests.SelectMany(own => own.Scores.Select(score => (own.Target, score))),
            pair =>
            {
                json.WriteString("target", pair.Target.Name);
                json.WriteString("model", pair.score.Forecaster);
                json.WriteValue("horizon", pair.score.Horizon == 0 ? null : pair.score.Horizon);
                Names.Zip(Figures(pair.score)).ToList().ForEach(figure => json.WriteValue(figure.First, figure.Second));
            }
        );
    }

    private static double[] Figures(Score score) =>
        [score.Count, score.Wis, score.LogWis, score.Mape, score.Covered50, score.Covered90];
}
