using Wabah.Inference;

namespace Wabah;

/// <summary>
/// Plausible sets of a fit's values: the chains of MCMC. The other methods give one list, which counts as chain 1:
/// refits to simulated data, or for counted rates draws from each rate's own distribution.
/// </summary>
public sealed record FitDraws
{
    internal FitDraws(FitAnalysis analysis, IReadOnlyList<string> parameterNames)
    {
        var fit = analysis.Fit;
        var series = fit.Problem.Series;
        var isSampled = fit.Chains.Count > 0;

        // Only MCMC estimates a series' dispersion (σ or k) along with each draw, and a Poisson series has none.
        var withDispersion = Enumerable.Range(0, series.Count).Where(s => isSampled && !series[s].IsPoisson).ToList();
        Columns = [.. parameterNames, .. withDispersion.Select(s => NameOfDispersion(series[s]))];

        var rows = new List<FitDraw>();
        foreach (var (chainIndex, chain) in (isSampled ? fit.Chains : [analysis.Draws]).Index())
        {
            foreach (var (drawIndex, draw) in chain.Index())
            {
                rows.Add(
                    new FitDraw(
                        chainIndex + 1,
                        drawIndex + 1,
                        [.. draw.Values, .. withDispersion.Select(s => draw.Dispersions[s])]
                    )
                );
            }
        }

        Rows = rows.AsReadOnly();
    }

    /// <summary>The fitted values' names; and for MCMC each series' <c>sigma of …</c> or <c>k of …</c>.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The draws, chain by chain.</summary>
    public IReadOnlyList<FitDraw> Rows { get; }

    private static string NameOfDispersion(ObservedSeries series)
    {
        var symbol = series.IsNormal ? "sigma" : "k";
        return $"{symbol} of {series.Observation.Quantity}";
    }
}

/// <summary>One plausible set of a fit's values.</summary>
public sealed record FitDraw
{
    internal FitDraw(int chain, int draw, IReadOnlyList<double> values)
    {
        Chain = chain;
        Draw = draw;
        Values = values;
    }

    /// <summary>Its chain, counted from 1.</summary>
    public int Chain { get; }

    /// <summary>Its place in that chain, counted from 1.</summary>
    public int Draw { get; }

    /// <summary>Its value in each of <see cref="FitDraws.Columns"/>.</summary>
    public IReadOnlyList<double> Values { get; }
}
