using System.Text.Json;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Cli.Output;

/// <summary>The JSON of <c>wabah simulate</c>. Scripts rely on its keys: add to them, and rename none.</summary>
internal static class SimulationJson
{
    /// <param name="json">Where to write.</param>
    /// <param name="result">The simulation.</param>
    /// <param name="quantities">The series to write.</param>
    /// <param name="outcomes">The outcomes to write besides the standard ones.</param>
    public static void Write(
        Utf8JsonWriter json,
        SimulationResult result,
        IReadOnlyList<NamedQuantity> quantities,
        IReadOnlyList<Outcome> outcomes
    )
    {
        var summaries = result.Summary;
        WriteTitleAndOrigin(json, result);
        json.WriteObjects("flows", result.Flows, WriteFlow);
        json.WriteObjects("scenarios", Enumerable.Range(0, summaries.Count), (json, position) =>
        {
            var scenario = result.Scenarios[position];
            json.WriteString("name", scenario.Name);
            json.WriteValues("time", scenario.Time);
            WriteSeries(json, scenario, quantities);
            json.WriteMap("outcomes", scenario.ReadOutcomes(outcomes), json.WriteValue);
            WriteSummary(json, summaries[position], withDifferences: position > 0);
            if (scenario.Populations.Count > 0)
            {
                json.WriteObjects("populations", scenario.Populations, WritePopulation);
            }

            if (scenario.Groups.Count > 0)
            {
                json.WriteObjects("groups", scenario.Groups, WriteGroup);
            }

            json.WriteObjects("observations", scenario.Observations, WriteObservation);
        });
        json.WriteObjects("claims", result.Claims, WriteClaim);
    }

    public static void WriteTitleAndOrigin(Utf8JsonWriter json, SimulationResult result)
    {
        json.WriteString("title", result.Title);
        json.WriteString("origin", result.Origin is { } origin ? Locale.FormatIsoDate(origin) : null);
        json.WriteName("time_unit", result.TimeUnit);
    }

    public static void WriteLongerRun(Utf8JsonWriter json, LongerRunResult run)
    {
        json.WriteValue("until", run.Until);
        json.WriteValue("total_infected", run.TotalInfected);
        json.WriteValue("cases_averted", run.CasesAverted);
        json.WriteValue("peak", run.Peak);
        json.WriteValue("peak_time", run.PeakTime);
        json.WriteValue("peak_cut", run.PeakCut);
        json.WriteBoolean("postpones", run.Postpones);
    }

    private static void WriteFlow(Utf8JsonWriter json, FlowResult flow)
    {
        json.WriteString("from", flow.From);
        json.WriteString("to", flow.To);
        json.WriteString("rate", flow.Rate);
    }

    public static void WriteSeries(
        Utf8JsonWriter json,
        ScenarioResult scenario,
        IReadOnlyList<NamedQuantity> quantities
    )
    {
        json.WriteStartObject("series");
        foreach (var quantity in quantities)
        {
            json.WriteValues(quantity.Name, scenario.Series(quantity.Formula));
        }

        json.WriteEndObject();
    }

    public static void WriteSummary(Utf8JsonWriter json, SummaryResult summary, bool withDifferences)
    {
        json.WriteStartObject("summary");
        json.WriteString("quantity", summary.Quantity);
        json.WriteValue("peak", summary.Peak);
        json.WriteValue("peak_time", summary.PeakTime);
        json.WriteValue("total_infected", summary.TotalInfected);
        json.WriteValue("end_level", summary.EndLevel);
        json.WriteValue("end_time", summary.EndTime);
        if (withDifferences)
        {
            json.WriteValue("cases_averted", summary.CasesAverted);
            json.WriteValue("peak_cut", summary.PeakCut);
            json.WriteValue("peak_delay", summary.PeakDelay);
            json.WriteValue("end_delay", summary.EndDelay);
            json.WriteObjectOrNull("longer_run", summary.LongerRun, WriteLongerRun);
        }

        json.WriteEndObject();
    }

    private static void WritePopulation(Utf8JsonWriter json, PopulationResult population)
    {
        json.WriteStrings("compartments", population.Compartments);
        json.WriteString("quantity", population.Quantity);
        json.WriteValue("peak", population.Peak);
        json.WriteValue("peak_time", population.PeakTime);
        json.WriteValue("total_infected", population.TotalInfected);
    }

    private static void WriteGroup(Utf8JsonWriter json, GroupResult group)
    {
        json.WriteString("index", group.Index);
        json.WriteString("member", group.Member);
        json.WriteValue("size", group.Size);
        json.WriteValue("total_infected", group.TotalInfected);
        json.WriteValue("attack_rate", group.AttackRate);
        json.WriteValue("peak", group.Peak);
        json.WriteValue("peak_time", group.PeakTime);
    }

    private static void WriteObservation(Utf8JsonWriter json, ObservationResult observation)
    {
        json.WriteString("quantity", observation.Quantity);
        json.WriteString("data", observation.Data);
        json.WriteString("band", observation.Band);
        json.WriteValue("mape", observation.Mape);
        json.WriteValue("mae", observation.Mae);
        json.WriteValue("rmse", observation.Rmse);
        json.WriteValue("r_squared", observation.RSquared);
        json.WriteValue("used", observation.Used);
        json.WriteValue("zeros", observation.Zeros);
        json.WriteValue("missing", observation.Missing);
        json.WriteValue("outside", observation.Outside);
        json.WriteValue("unmatched", observation.Unmatched);
        json.WriteValues("time", observation.Time);
        json.WriteValues("observed", observation.Observed);
        json.WriteValues("model", observation.Model);
        json.WriteValues("percentage_error", observation.PercentageError);
    }

    public static void WriteClaim(Utf8JsonWriter json, ClaimResult claim)
    {
        json.WriteString("scenario", claim.Scenario);
        json.WriteString("outcome", claim.Outcome);
        json.WriteValue("claimed", claim.Claimed);
        json.WriteValue("value", claim.Value);
        json.WriteBooleanOrNull("reproduced", claim.Reproduced);
    }
}
