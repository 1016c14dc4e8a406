using System.Text.Json;
using MathNet.Numerics.Statistics;
using Wabah.Diagnostics;
using Wabah.Inference;
using Wabah.Numerics;

namespace Wabah.Cli.Output;

/// <summary>The JSON of <c>wabah fit</c>. Its keys are promised: add to them, and rename none.</summary>
internal static class FitJson
{
    public static void Write(Utf8JsonWriter json, IReadOnlyList<AicRank> ranks)
    {
        var fit = ranks[0].Fit;
        string Name(int j) => fit.Problem.Parameters[j].Name(fit.Study.Timeline);
        json.WriteString("method", fit.Method.ToString().ToLowerInvariant());
        json.WriteString("intervals", fit.IntervalKind.ToString().ToLowerInvariant());
        json.WriteBoolean(
            "converged",
            fit.MethodWarnings.TrueForAll(doubt => doubt.Code != DiagnosticCode.NotConverged)
        );
        json.WriteMap("parameters", Enumerable.Range(0, fit.Values.Length), j =>
            json.WriteMap(Name(j), [j], _ => Parameter(json, fit, j))
        );
        json.WriteEstimate("r0", fit.Periods is [var first, ..] ? first.R0 : new(double.NaN, double.NaN, double.NaN));
        json.WriteValue("log_likelihood", fit.LogLikelihood);
        json.WriteValue("aic", fit.Aic);
        json.WriteObjects("periods", fit.Periods, fittedPeriod =>
        {
            json.WriteValue("from", fittedPeriod.From);
            json.WriteValue("until", fittedPeriod.Until);
            json.WriteEstimate("r0", fittedPeriod.R0);
        });
        json.WriteObjects("changes", fit.Projection.Changes, changeEffect =>
        {
            json.WriteValue("time", changeEffect.Time);
            json.WriteMap("ratios", changeEffect.Ratios, pair =>
                json.WriteEstimate(fit.Problem.Parameters[pair.Unknown].Line.Name, pair.Ratio)
            );
            Estimates(json, ("cases_averted", changeEffect.InfectionsAverted));
        });
        json.WriteObjects("observations", GoodnessOfFit.FromFit(fit), judged => Observation(json, judged));
        json.WriteObjects("scenarios", fit.Projection.Scenarios, own =>
        {
            json.WriteString("name", own.Scenario.Name);
            Estimates(
                json,
                ("peak", own.Peak),
                ("peak_time", own.PeakTime),
                ("end_time", own.EndTime),
                ("total_infected", own.TotalInfections),
                ("cases_averted", own.InfectionsAverted),
                ("peak_cut", own.PeakReduction)
            );
        });
        json.WriteObjects("ranking", ranks, aicRank =>
        {
            json.WriteString("study", aicRank.Fit.Study.Source.Name);
            Values(
                json,
                ("log_likelihood", aicRank.Fit.LogLikelihood),
                ("aic", aicRank.Fit.Aic),
                ("delta_aic", aicRank.DeltaAic),
                ("weight", aicRank.Weight)
            );
        });
    }

    private static void Values(Utf8JsonWriter json, params (string Name, double Value)[] values) =>
        Array.ForEach(values, pair => json.WriteValue(pair.Name, pair.Value));

    private static void Estimates(Utf8JsonWriter json, params (string Name, Estimate? Value)[] estimates) =>
        estimates
            .Where(pair => pair.Value is not null)
            .ToList()
            .ForEach(pair => json.WriteEstimate(pair.Name, pair.Value!.Value));

    private static void Parameter(Utf8JsonWriter json, Fit fit, int j)
    {
        var fittedParameter = fit.Problem.Parameters[j];
        var (value, lower, upper) = fit.Estimates[j];
        Values(json, ("estimate", value), ("lower", lower), ("upper", upper));
        Values(
            json,
            fittedParameter.ChangesOverTime ? [("from", fittedParameter.From), ("until", fittedParameter.Until)] : []
        );
        Values(
            json,
            fit.CountedRates.Count > 0
                ? [("events", fit.CountedRates[j].Events), ("person_time", fit.CountedRates[j].PersonTime)]
                : []
        );
        if (fit.Chains.Count > 0)
        {
            var (mean, deviation) = fit
                .Chains.SelectMany(chain => chain)
                .Select(draw => draw.Values[j])
                .MeanStandardDeviation();
            Values(
                json,
                ("mean", mean),
                ("sd", deviation),
                ("r_hat", fit.ChainDiagnostics[j].RHat),
                ("ess", fit.ChainDiagnostics[j].EffectiveSampleSize)
            );
        }
    }

    private static void Observation(Utf8JsonWriter json, GoodnessOfFit judged)
    {
        var series = judged.Series;
        json.WriteString("quantity", series.Observation.Quantity.ToString());
        json.WriteString("distribution", series.Observation.Distribution);
        Values(json, series.IsPoisson ? [] : [(series.IsNormal ? "sigma" : "k", judged.Dispersion)]);
        Values(
            json,
            ("rows", series.Rows.Length),
            ("in_sample_mape", judged.Mape),
            ("sum_of_squares", judged.SumOfSquares),
            ("r_squared", judged.RSquared)
        );
        Values(
            json,
            ("holdout_rows", judged.HeldOutRowCount),
            ("holdout_mape", judged.HeldOutMape),
            ("naive_mape", judged.NaiveMape)
        );
    }
}
