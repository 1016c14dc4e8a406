using Wabah.Inference;
using Wabah.Reports.Output;

namespace Wabah.Cli.Output;

/// <summary>
/// A fit's draws: the chain, the draw's number, each unknown, and each series' scale if it was sampled.
/// </summary>
internal static class DrawsCsv
{
    public static void Write(Stream stream, Fit fit)
    {
        var scaled = fit.Problem.Series.Index().Where(pair => !pair.Item.IsPoisson && fit.Chains.Count > 0).ToList();
        using var csv = new CsvWriter(stream);
        csv.WriteRow([
            "chain",
            "draw",
            .. fit.Problem.Parameters.Select(fittedParameter => fittedParameter.Name(fit.Study.Timeline)),
            .. scaled.Select(pair => $"{(pair.Item.IsNormal ? "sigma" : "k")} of {pair.Item.Observation.Quantity}"),
        ]);
        foreach (var (k, chain) in (fit.Chains.Count > 0 ? fit.Chains : [fit.Draws]).Index())
        {
            foreach (var (i, draw) in chain.Index())
            {
                Array.ForEach(
                    [k + 1, i + 1, .. draw.Values, .. scaled.Select(pair => draw.Dispersions[pair.Index])],
                    csv.Write
                );
                csv.EndRow();
            }
        }
    }
}
