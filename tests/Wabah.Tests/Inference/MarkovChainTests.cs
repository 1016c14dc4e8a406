using MathNet.Numerics.Distributions;
using Wabah.Inference;

namespace Wabah.Tests.Inference;

/// <summary>The sampler of posteriors and its diagnostics, on problems whose answers are known exactly.</summary>
public sealed class MarkovChainTests : IDisposable
{
    private readonly Sandbox box = new();
    private readonly Random random = new(2);

    [Fact]
    public void A_prior_gives_the_conjugate_posterior()
    {
        // Poisson counts with a sum of 9 in 4 days turn a gamma(3, 2) prior into a gamma(12, 6) posterior.
        const string study = """
            -> X : k
            time 0 to 4
            observe new(X) = "New" ~ poisson
            fit k in 0 to 50
            fit k ~ gamma(3, 2)
            """;

        var k = box.Load(study, "t,New\n1,2\n2,0\n3,4\n4,3").FitBy(FitMethod.Mcmc).Estimates[0];

        AssertNear(Gamma.InvCDF(12, 6, 0.025), k.Lower, 0.04);
        AssertNear(Gamma.InvCDF(12, 6, 0.5), k.Value, 0.02);
        AssertNear(Gamma.InvCDF(12, 6, 0.975), k.Upper, 0.04);
    }

    [Fact]
    public void The_diagnostics_notice_correlated_draws_and_chains_that_disagree()
    {
        var correlated = ChainDiagnostics.FromChains(Enumerable.Range(0, 4).Select(_ => Chain(correlation: 0.8)));
        var agreeing = ChainDiagnostics.FromChains([Chain(), Chain()]);
        var disagreeing = ChainDiagnostics.FromChains([Chain(), Chain(mean: 1)]);

        // With a correlation of 0.8, a draw is worth (1 − 0.8)/(1 + 0.8) = 1/9 of an independent one.
        AssertNear(20_000 / 9.0, correlated.EffectiveSampleSize, 0.15);
        Assert.InRange(agreeing.RHat, 0.999, 1.003);
        Assert.InRange(disagreeing.RHat, 1.1, 1.2);
    }

    public void Dispose() => box.Dispose();

    /// <summary>5,000 draws of a first-order autoregression.</summary>
    private double[] Chain(double correlation = 0, double mean = 0)
    {
        var draws = new double[5000];
        var deviation = 0.0;
        for (var i = 0; i < draws.Length; i++)
        {
            deviation = (correlation * deviation) + Normal.Sample(random, 0, 1);
            draws[i] = mean + deviation;
        }

        return draws;
    }
}
