using MathNet.Numerics.Statistics;
using Wabah.Inference;
using static Wabah.Tests.Inference.Fits;

namespace Wabah.Tests.Inference;

/// <summary>Known answers, each reached from wide ranges.</summary>
public sealed class ReferenceFitTests
{
    [Theory]
    [InlineData("normal", "1.669226", "0.443450", null)]
    [InlineData("poisson", "1.689435", "0.476116", "-76.289077")]
    [InlineData("negbin", "1.726641", "0.541046", "-60.835014")]
    public void The_boarding_school_by_each_likelihood(string errors, string beta, string gamma, string? logLikelihood)
    {
        var fit = Parse(School.Replace("poisson", errors)).By();
        AssertRoundsTo(beta, fit.Values[0]);
        AssertRoundsTo(gamma, fit.Values[1]);
        AssertRoundsTo(
            logLikelihood ?? "4121.9415",
            logLikelihood is null ? GoodnessOfFit.FromFit(fit, 0).SumOfSquares : fit.LogLikelihood
        );
        Assert.Equal(errors == "poisson" ? ["W504"] : [], fit.Study.Diagnostics.Select(warning => warning.Code));
        Assert.Equal(errors == "poisson" ? 4 : 6, fit.Aic + (2 * fit.LogLikelihood), 1e-9);
    }

    [Fact]
    public void Its_dispersion() =>
        AssertRoundsTo("11.974", Parse(School.Replace("poisson", "negbin")).By().Dispersions[0]);

    [Fact]
    public void Its_profile_intervals()
    {
        var fit = Parse(School).By();
        HasInterval("1.659748", "1.719654", fit.Estimates[0]);
        HasInterval("0.455106", "0.498071", fit.Estimates[1]);
        HasInterval("3.398205", "3.708266", fit.Periods[0].R0);
        AssertRoundsTo("3.548364", fit.Study.Simulate().Scenarios[0].Outcome("R0"));
    }

    [Fact]
    public void Its_posterior()
    {
        var fit = Parse(School).By(FitMethod.Mcmc);
        foreach (var (j, (mean, deviation)) in new[] { (1.68994, 0.01529), (0.47636, 0.01096) }.Index())
        {
            var drawn = fit.Chains.SelectMany(chain => chain).Select(draw => draw.Values[j]).MeanStandardDeviation();
            Assert.Equal(mean, drawn.Mean, 4 * deviation / Math.Sqrt(fit.ChainDiagnostics[j].EffectiveSampleSize));
            AssertNear(deviation, drawn.StandardDeviation, 0.04);
        }

        Assert.Empty(fit.MethodWarnings);
    }

    [Fact]
    public void Ebola_in_Guinea()
    {
        var fit = Parse(
                $"""
                S -> E : beta0*exp(-k*t)*S*I/N
                E -> I : E/5.3
                I -> R : (1 - f)*I/5.61
                I -> D : f*I/5.61
                N = 1e6
                S(0) = N - 1
                I(0) = 1
                time 2013-12-02 to 2014-09-01
                data "{ReferencePath("data/outbreaks/ebola-2014.csv")}"
                observe total(I) + 1 = "Guinea_Cases" ~ poisson
                observe D = "Guinea_Death" ~ poisson
                fit beta0 in 0.01 to 5
                fit k in 0 to 1
                fit f in 0 to 1
                """
            )
            .By();
        AssertRoundsTo("0.268529", fit.Values[0]);
        Assert.Equal(0.00233519, fit.Values[1], 1e-8);
        AssertRoundsTo("0.736951", fit.Values[2]);
        AssertRoundsTo("-478.30777", fit.LogLikelihood);
        HasInterval("1.50", "1.52", fit.Periods[0].R0);
        Assert.Equal(
            2,
            fit.Study.Diagnostics.Count(warning =>
                warning.Message.Contains("is a running total, fitted", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void A_year_of_waves_in_Bali()
    {
        var fit = Parse(
                $"""
                S -> I : beta*S*I/N
                I -> R : I/7
                N = 4_415_000
                S(0) = N - 112_679
                I(0) = 1137
                time 2021-10-01 to 2022-09-15
                data "{ReferencePath("data/indonesia/bali.csv")}"
                observe new(I) = "New Cases" ~ poisson
                fit beta in 0.001 to 5 changing every 14
                """
            )
            .By();
        Assert.Equal((25, IntervalKind.Curvature), (fit.Values.Length, fit.IntervalKind));
        Assert.Equal(-4146.06, fit.LogLikelihood, 0.02);
        AssertRoundsTo("0.85", GoodnessOfFit.FromFit(fit, 0).RSquared);
    }
}
