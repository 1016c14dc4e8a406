using System.Text.Json;
using MathNet.Numerics.Statistics;
using Wabah.Ensembles;
using Wabah.Inference;

namespace Wabah.Cli.Output;

/// <summary>The JSON of <c>wabah fit</c>. Its keys are promised: add to them, and rename none.</summary>
internal static class FitJson
{
    public static void Write(Utf8JsonWriter json, IReadOnlyList<Rank> ranks)
    {
        var fit = ranks[0].Fit;
        string Name(int j) => fit.Problem.Unknowns[j].Name(fit.Study.Timeline);
        json.WriteString("method", fit.Method.ToString().ToLowerInvariant());
        json.WriteString("intervals", fit.Kind.ToString().ToLowerInvariant());
        json.WriteBoolean("converged", fit.Doubts.TrueForAll(doubt => doubt.Code != Language.Code.NotConverged));
        json.WriteMap("parameters", Enumerable.Range(0, fit.Theta.Length), j =>
            json.WriteMap(Name(j), [j], _ => Parameter(json, fit, j))
        );
        json.WriteEstimate("r0", fit.Stages is [var first, ..] ? first.R0 : new(double.NaN, double.NaN, double.NaN));
        json.WriteValue("log_likelihood", fit.LogLikelihood);
        json.WriteValue("aic", fit.Aic);
        json.WriteObjects("periods", fit.Stages, stage =>
        {
            json.WriteValue("from", stage.From);
            json.WriteValue("until", stage.Until);
            json.WriteEstimate("r0", stage.R0);
        });
        json.WriteObjects("changes", fit.Projection.Changes, change =>
        {
            json.WriteValue("time", change.Time);
            json.WriteMap("ratios", change.Ratios, pair =>
                json.WriteEstimate(fit.Problem.Unknowns[pair.Unknown].Line.Name, pair.Ratio)
            );
            Estimates(json, ("cases_averted", change.Averted));
        });
        json.WriteObjects("observations", Judgement.Of(fit), judged => Observation(json, judged));
        json.WriteObjects("scenarios", fit.Projection.Outlooks, own =>
        {
            json.WriteString("name", own.Scenario.Name);
            Estimates(
                json,
                ("peak", own.Peak),
                ("peak_time", own.PeakTime),
                ("end_time", own.End),
                ("total_infected", own.Total),
                ("cases_averted", own.Averted),
                ("peak_cut", own.PeakCut)
            );
        });
        json.WriteObjects("ranking", ranks, rank =>
        {
            json.WriteString("study", rank.Fit.Study.Source.Name);
            Values(
                json,
                ("log_likelihood", rank.Fit.LogLikelihood),
                ("aic", rank.Fit.Aic),
                ("delta_aic", rank.Behind),
                ("weight", rank.Weight)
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
        var unknown = fit.Problem.Unknowns[j];
        var (value, lower, upper) = fit.Estimates[j];
        Values(json, ("estimate", value), ("lower", lower), ("upper", upper));
        Values(json, unknown.Changes ? [("from", unknown.From), ("until", unknown.Until)] : []);
        Values(
            json,
            fit.Counted.Count > 0 ? [("events", fit.Counted[j].Events), ("person_time", fit.Counted[j].Exposure)] : []
        );
        if (fit.Chains.Count > 0)
        {
            var (mean, deviation) = fit
                .Chains.SelectMany(chain => chain)
                .Select(draw => draw.Theta[j])
                .MeanStandardDeviation();
            Values(
                json,
                ("mean", mean),
                ("sd", deviation),
                ("r_hat", fit.Mixing[j].RHat),
                ("ess", fit.Mixing[j].EffectiveSize)
            );
        }
    }

    private static void Observation(Utf8JsonWriter json, Judgement judged)
    {
        var series = judged.Series;
        json.WriteString("quantity", series.Observation.Quantity.ToString());
        json.WriteString("distribution", series.Observation.Distribution);
        Values(json, series.IsPoisson ? [] : [(series.IsNormal ? "sigma" : "k", judged.Scale)]);
        Values(
            json,
            ("rows", series.Rows.Length),
            ("in_sample_mape", judged.Mape),
            ("sum_of_squares", judged.SumOfSquares),
            ("r_squared", judged.RSquared)
        );
        Values(
            json,
            ("holdout_rows", judged.HeldOut),
            ("holdout_mape", judged.HeldOutMape),
            ("naive_mape", judged.NaiveMape)
        );
    }
}
