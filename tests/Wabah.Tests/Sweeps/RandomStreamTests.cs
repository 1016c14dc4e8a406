using MathNet.Numerics.Distributions;
using Wabah.Numerics;

namespace Wabah.Tests.Sweeps;

/// <summary>The random numbers that stochastic runs draw, against their distributions by a chi-squared test.</summary>
public sealed class RandomStreamTests
{
    private const int DrawCount = 200_000;

    /// <summary>A value that is expected fewer times than this is left out of the test.</summary>
    private const double SmallestExpectedCount = 10;

    [Theory]
    [InlineData(12, 0.3)]
    [InlineData(60, 0.8)]
    [InlineData(5000, 0.02)]
    [InlineData(1_000_000_000, 3e-9)]
    public void Binomial_draws_have_their_distribution(int trialCount, double probability)
    {
        var random = new RandomStream(1, 2);
        AssertDistribution(
            () => random.Binomial(trialCount, probability),
            k => Binomial.PMF(probability, trialCount, k)
        );
    }

    [Theory]
    [InlineData(4)]
    [InlineData(35)]
    public void Poisson_draws_have_their_distribution(double mean)
    {
        var random = new RandomStream(1, 2);
        AssertDistribution(() => random.Poisson(mean), k => Poisson.PMF(mean, k));
    }

    [Fact]
    public void Exponential_draws_have_their_distribution()
    {
        const double binsPerUnit = 20;
        var random = new RandomStream(1, 2);
        AssertDistribution(
            () => Math.Floor(binsPerUnit * random.Exponential()),
            bin => Math.Exp(-bin / binsPerUnit) - Math.Exp(-(bin + 1) / binsPerUnit)
        );
    }

    /// <summary>
    /// Asserts that some draws of whole numbers fit their probabilities neither too badly nor too well.
    /// </summary>
    private static void AssertDistribution(Func<double> draw, Func<int, double> probabilityOf)
    {
        var chiSquared = 0.0;
        var cellCount = 0;
        foreach (var (value, observed) in Enumerable.Range(0, DrawCount).CountBy(_ => (int)draw()))
        {
            var expected = DrawCount * probabilityOf(value);
            if (expected > SmallestExpectedCount)
            {
                chiSquared += Math.Pow(observed - expected, 2) / expected;
                cellCount++;
            }
        }

        Assert.InRange(ChiSquared.CDF(cellCount, chiSquared), 0.001, 0.999);
    }
}
