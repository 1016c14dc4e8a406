using System.Text.Json;
using Wabah.Algebra;
using Wabah.Language;
using Wabah.Models;
using Wabah.Results;

namespace Wabah.Cli.Output;

/// <summary>The JSON of <c>wabah simulate</c>. Its keys are promised: add to them, and rename none.</summary>
internal static class SimulationJson
{
    public static void Write(
        Utf8JsonWriter json,
        SimulationResult result,
        IReadOnlyList<(string Text, Expr Quantity)> columns,
        IReadOnlyList<Outcome> asked
    )
    {
        var study = result.Study;
        var outcomes = Outcomes
            .Standard(study)
            .Select(measure => new Outcome(measure.Name, measure))
            .Concat(asked)
            .DistinctBy(outcome => outcome.Text)
            .ToList();
        json.WriteString("title", study.Title);
        json.WriteString("origin", study.Timeline.Origin is { } origin ? Locale.Iso(origin) : null);
        json.WriteObjects("flows", study.Structure.Flows, flow =>
        {
            json.WriteString("from", study.Structure.NameOf(flow.From));
            json.WriteString("to", study.Structure.NameOf(flow.To));
            json.WriteString("rate", flow.Rate.ToString());
        });
        json.WriteObjects("scenarios", result.Overviews, overview =>
        {
            var run = overview.Run;
            json.WriteString("name", run.Name);
            json.WriteValues("time", run.Time);
            json.WriteMap("series", columns, column => json.WriteValues(column.Text, run.Series(column.Quantity)));
            json.WriteMap("outcomes", outcomes, outcome =>
                json.WriteValue(outcome.Text, Outcomes.Read(run, outcome.Formula).Value)
            );
            json.WriteMap("summary", [overview], own => Summary(json, own, result.Overviews[0]));
            json.WriteObjects("observations", run.Comparisons, comparison => Comparison(json, comparison));
        });
        json.WriteObjects("claims", result.Verdicts, verdict => Claim(json, verdict));
    }

    private static void Summary(Utf8JsonWriter json, Overview overview, Overview baseline)
    {
        json.WriteString("quantity", overview.Quantity.ToString());
        json.WriteValue("peak", overview.Peak.Value);
        json.WriteValue("peak_time", overview.Peak.Time);
        json.WriteValue("total_infected", overview.TotalInfected);
        json.WriteValue("end_level", overview.EndLevel);
        json.WriteValue("end_time", overview.End);
        if (overview != baseline)
        {
            var difference = overview.From(baseline);
            json.WriteValue("cases_averted", difference.CasesAverted);
            json.WriteValue("peak_cut", difference.PeakCut);
            json.WriteValue("peak_delay", difference.PeakDelay);
            json.WriteValue("end_delay", difference.EndDelay);
        }
    }

    private static void Comparison(Utf8JsonWriter json, DataComparison comparison)
    {
        json.WriteString("quantity", comparison.Observation.Quantity.ToString());
        json.WriteString("data", comparison.Observation.Columns.ToString());
        json.WriteString("band", comparison.Band?.English);
        (string, double)[] figures =
        [
            ("mape", comparison.Mape),
            ("mae", comparison.Mae),
            ("rmse", comparison.Rmse),
            ("r_squared", comparison.RSquared),
            ("used", comparison.Used),
            ("zeros", comparison.Zeros),
            ("missing", comparison.Missing),
            ("outside", comparison.Outside),
            ("unmatched", comparison.Unmatched),
        ];
        Array.ForEach(figures, figure => json.WriteValue(figure.Item1, figure.Item2));
        json.WriteValues("time", comparison.Rows.Select(row => row.Time));
        json.WriteValues("observed", comparison.Rows.Select(row => row.Observed));
        json.WriteValues("model", comparison.Rows.Select(row => row.Modelled));
        json.WriteValues("percentage_error", comparison.Rows.Select(row => row.PercentageError));
    }

    private static void Claim(Utf8JsonWriter json, Verdict verdict)
    {
        json.WriteString("scenario", verdict.Claim.Scenario);
        json.WriteString("outcome", verdict.Claim.Outcome.Text);
        json.WriteValue("claimed", verdict.Claim.Figure);
        json.WriteValue("value", verdict.Reading.Value);
        json.WritePropertyName("reproduced");
        json.WriteRawValue(
            verdict.IsReproduced switch
            {
                true => "true",
                false => "false",
                null => "null",
            }
        );
    }
}
