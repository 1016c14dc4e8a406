using System.Text.Json;
using Wabah.Localization;

namespace Wabah.Cli.Output;

/// <summary>The JSON of <c>wabah fit</c>. Scripts rely on its keys: add to them, and rename none.</summary>
internal static class FitJson
{
    public static void Write(Utf8JsonWriter json, FitResult fit)
    {
        json.WriteName("method", fit.Method);
        json.WriteName("time_unit", fit.TimeUnit);
        json.WriteName("intervals", fit.Intervals);
        json.WriteBoolean("converged", fit.Converged);
        json.WriteStrings("cautions", fit.Cautions);
        json.WriteMap("parameters", fit.Parameters, (name, parameter) => WriteParameter(json, name, parameter));
        json.WriteEstimate("r0", fit.R0);
        json.WriteEstimateIfAny("r0_at_start", fit.R0AtStart);
        json.WriteValue("log_likelihood", fit.LogLikelihood);
        json.WriteValue("aic", fit.Aic);
        json.WriteObjects("periods", fit.Periods, WritePeriod);
        json.WriteObjects("changes", fit.Changes, WriteChange);
        json.WriteObjects("observations", fit.Observations, WriteObservation);
        json.WriteObjects("scenarios", fit.Scenarios, WriteScenario);
        json.WriteObjects("ranking", fit.Ranking, WriteRank);
    }

    private static void WriteParameter(Utf8JsonWriter json, string name, ParameterEstimate parameter)
    {
        json.WriteStartObject(name);
        json.WriteEstimateMembers(parameter);
        if (parameter.From is not null)
        {
            json.WriteValue("from", parameter.From);
            json.WriteValue("until", parameter.Until);
        }

        WriteDateIfAny(json, "date", parameter.Date);
        WriteDateIfAny(json, "lower_date", parameter.LowerDate);
        WriteDateIfAny(json, "upper_date", parameter.UpperDate);
        json.WriteValueIfAny("events", parameter.Events);
        json.WriteValueIfAny("person_time", parameter.PersonTime);
        json.WriteValueIfAny("mean", parameter.Mean);
        json.WriteValueIfAny("sd", parameter.Sd);
        json.WriteValueIfAny("r_hat", parameter.RHat);
        json.WriteValueIfAny("ess", parameter.Ess);
        json.WriteEndObject();
    }

    private static void WriteDateIfAny(Utf8JsonWriter json, string name, DateOnly? date)
    {
        if (date is { } day)
        {
            json.WriteString(name, Locale.FormatIsoDate(day));
        }
    }

    private static void WritePeriod(Utf8JsonWriter json, FitPeriodResult period)
    {
        json.WriteValue("from", period.From);
        json.WriteValue("until", period.Until);
        json.WriteValueIfAny("arrival", period.Arrival);
        json.WriteEstimate("r0", period.R0);
        json.WriteEstimateIfAny("r0_at_start", period.R0AtStart);
    }

    private static void WriteChange(Utf8JsonWriter json, FitChangeResult change)
    {
        json.WriteValue("time", change.Time);
        json.WriteMap("ratios", change.Ratios, json.WriteEstimate);
        if (change.CasesAverted is not null)
        {
            json.WriteEstimate("cases_averted", change.CasesAverted);
            json.WriteObjectOrNull("longer_run", change.LongerRun, SimulationJson.WriteLongerRun);
        }
    }

    private static void WriteObservation(Utf8JsonWriter json, FitObservationResult observation)
    {
        json.WriteString("quantity", observation.Quantity);
        json.WriteString("distribution", observation.Distribution);
        json.WriteValueIfAny("sigma", observation.Sigma);
        json.WriteValueIfAny("k", observation.K);
        json.WriteValue("rows", observation.Rows);
        json.WriteValue("in_sample_mape", observation.InSampleMape);
        json.WriteValue("sum_of_squares", observation.SumOfSquares);
        json.WriteValue("r_squared", observation.RSquared);
        json.WriteValue("holdout_rows", observation.HoldoutRows);
        json.WriteValue("holdout_mape", observation.HoldoutMape);
        json.WriteValue("naive_mape", observation.NaiveMape);
    }

    private static void WriteScenario(Utf8JsonWriter json, FitScenarioResult scenario)
    {
        json.WriteString("name", scenario.Name);
        json.WriteEstimate("peak", scenario.Peak);
        json.WriteEstimate("peak_time", scenario.PeakTime);
        json.WriteEstimate("end_time", scenario.EndTime);
        json.WriteEstimate("total_infected", scenario.TotalInfected);
        if (scenario.CasesAverted is not null)
        {
            json.WriteEstimate("cases_averted", scenario.CasesAverted);
            json.WriteObjectOrNull("longer_run", scenario.LongerRun, SimulationJson.WriteLongerRun);
        }

        json.WriteEstimateIfAny("peak_cut", scenario.PeakCut);
    }

    private static void WriteRank(Utf8JsonWriter json, FitRankResult rank)
    {
        json.WriteString("study", rank.Study);
        json.WriteValue("log_likelihood", rank.LogLikelihood);
        json.WriteValue("aic", rank.Aic);
        json.WriteValue("delta_aic", rank.DeltaAic);
        json.WriteValue("weight", rank.Weight);
    }
}
