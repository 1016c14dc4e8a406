namespace Wabah.Inference;

/// <summary>A draw that a Markov chain has kept, with the logarithm of its posterior density.</summary>
internal sealed record PosteriorDraw(Draw Draw, double LogPosterior);

/// <summary>The draws that the Markov chains have kept, and the checks of whether the chains have converged.</summary>
internal sealed class PosteriorSample
{
    public PosteriorSample(IReadOnlyList<List<PosteriorDraw>> chains, int parameterCount)
    {
        Chains = [.. chains.Select(chain => chain.ConvertAll(kept => kept.Draw))];
        Draws = [.. Chains.SelectMany(chain => chain)];
        LikeliestDraw = chains.SelectMany(chain => chain).MaxBy(kept => kept.LogPosterior)!.Draw;
        Diagnostics = [.. Enumerable.Range(0, parameterCount).Select(Diagnose)];
    }

    public IReadOnlyList<IReadOnlyList<Draw>> Chains { get; }

    /// <summary>The draws of all the chains, one chain after another.</summary>
    public IReadOnlyList<Draw> Draws { get; }

    /// <summary>The draw with the highest posterior density.</summary>
    public Draw LikeliestDraw { get; }

    /// <summary>How well the chains have explored each parameter.</summary>
    public IReadOnlyList<ChainDiagnostics> Diagnostics { get; }

    public bool HasConverged => Diagnostics.All(parameter => parameter.HasConverged);

    /// <summary>The value of one parameter in each draw.</summary>
    public IEnumerable<double> ValuesOf(int parameterIndex) => Draws.Select(draw => draw.Values[parameterIndex]);

    private ChainDiagnostics Diagnose(int parameterIndex)
    {
        var traces = Chains.Select(chain => chain.Select(draw => draw.Values[parameterIndex]).ToArray());
        return ChainDiagnostics.FromChains(traces);
    }
}
