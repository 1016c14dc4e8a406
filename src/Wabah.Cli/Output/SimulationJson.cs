using System.Text.Json;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Outcomes;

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
        var outcomes = OutcomeReader
            .StandardMeasures(study)
            .Select(measure => new Outcome(measure.Name, measure))
            .Concat(asked)
            .DistinctBy(outcome => outcome.Text)
            .ToList();
        json.WriteString("title", study.Title);
        json.WriteString("origin", study.Timeline.ZeroDate is { } origin ? Locale.FormatIsoDate(origin) : null);
        json.WriteObjects("flows", study.Structure.Flows, flow =>
        {
            json.WriteString("from", study.Structure.NameOf(flow.From));
            json.WriteString("to", study.Structure.NameOf(flow.To));
            json.WriteString("rate", flow.Rate.ToString());
        });
        json.WriteObjects("scenarios", result.Summaries, scenarioSummary =>
        {
            var run = scenarioSummary.Scenario;
            json.WriteString("name", run.Name);
            json.WriteValues("time", run.Time);
            json.WriteMap("series", columns, column => json.WriteValues(column.Text, run.Series(column.Quantity)));
            json.WriteMap("outcomes", outcomes, outcome =>
                json.WriteValue(outcome.Text, OutcomeReader.Read(run, outcome.Formula).Value)
            );
            json.WriteMap("summary", [scenarioSummary], own => Summary(json, own, result.Summaries[0]));
            json.WriteObjects("observations", run.Comparisons, comparison => Comparison(json, comparison));
        });
        json.WriteObjects("claims", result.ClaimChecks, claimCheck => Claim(json, claimCheck));
    }

    private static void Summary(Utf8JsonWriter json, ScenarioSummary scenarioSummary, ScenarioSummary baseline)
    {
        json.WriteString("quantity", scenarioSummary.Quantity.ToString());
        json.WriteValue("peak", scenarioSummary.Peak.Value);
        json.WriteValue("peak_time", scenarioSummary.Peak.Time);
        json.WriteValue("total_infected", scenarioSummary.TotalInfected);
        json.WriteValue("end_level", scenarioSummary.EndLevel);
        json.WriteValue("end_time", scenarioSummary.EndTime);
        if (scenarioSummary != baseline)
        {
            var scenarioDifference = scenarioSummary.CompareWith(baseline);
            json.WriteValue("cases_averted", scenarioDifference.CasesAverted);
            json.WriteValue("peak_cut", scenarioDifference.PeakReduction);
            json.WriteValue("peak_delay", scenarioDifference.PeakDelay);
            json.WriteValue("end_delay", scenarioDifference.EndDelay);
        }
    }

    private static void Comparison(Utf8JsonWriter json, DataComparison comparison)
    {
        json.WriteString("quantity", comparison.Observation.Quantity.ToString());
        json.WriteString("data", comparison.Observation.DataFormula.ToString());
        json.WriteString("band", comparison.MapeRating?.English);
        (string, double)[] figures =
        [
            ("mape", comparison.Mape),
            ("mae", comparison.Mae),
            ("rmse", comparison.Rmse),
            ("r_squared", comparison.RSquared),
            ("used", comparison.MapeRowCount),
            ("zeros", comparison.ZeroCount),
            ("missing", comparison.MissingCount),
            ("outside", comparison.OutsideCount),
            ("unmatched", comparison.UnmatchedCount),
        ];
        Array.ForEach(figures, figure => json.WriteValue(figure.Item1, figure.Item2));
        json.WriteValues("time", comparison.Rows.Select(row => row.Time));
        json.WriteValues("observed", comparison.Rows.Select(row => row.Observed));
        json.WriteValues("model", comparison.Rows.Select(row => row.Modelled));
        json.WriteValues("percentage_error", comparison.Rows.Select(row => row.PercentageError));
    }

    private static void Claim(Utf8JsonWriter json, ClaimCheck claimCheck)
    {
        json.WriteString("scenario", claimCheck.Claim.Scenario);
        json.WriteString("outcome", claimCheck.Claim.Outcome.Text);
        json.WriteValue("claimed", claimCheck.Claim.Figure);
        json.WriteValue("value", claimCheck.Simulated.Value);
        json.WritePropertyName("reproduced");
        json.WriteRawValue(
            claimCheck.IsReproduced switch
            {
                true => "true",
                false => "false",
                null => "null",
            }
        );
    }
}
