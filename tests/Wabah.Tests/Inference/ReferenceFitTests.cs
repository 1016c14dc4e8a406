using MathNet.Numerics.Statistics;
using Wabah.Inference;
using static Wabah.Tests.Inference.Fits;

namespace Wabah.Tests.Inference;

/// <summary>Fits of real outbreaks whose answers are known. Each must be reached from wide ranges.</summary>
public sealed class ReferenceFitTests
{
    [Fact]
    public void The_boarding_school_by_least_squares()
    {
        var fit = FitSchool("normal");

        AssertRoundsTo("1.669226", fit.Values[0]);
        AssertRoundsTo("0.443450", fit.Values[1]);
        AssertRoundsTo("4121.9415", GoodnessOfFit.FromFit(fit, 0).SumOfSquares);
        Assert.Empty(fit.Study.Diagnostics);
        Assert.Equal(6, AicPenalty(fit), 1e-9);
    }

    [Fact]
    public void The_boarding_school_as_Poisson_counts_is_overdispersed()
    {
        var fit = FitSchool("poisson");

        AssertRoundsTo("1.689435", fit.Values[0]);
        AssertRoundsTo("0.476116", fit.Values[1]);
        AssertRoundsTo("-76.289077", fit.LogLikelihood);
        Assert.Equal(["W504"], fit.Study.Diagnostics.Select(warning => warning.Code));
        Assert.Equal(4, AicPenalty(fit), 1e-9);
    }

    [Fact]
    public void The_boarding_school_as_negative_binomial_counts()
    {
        var fit = FitSchool("negbin");

        AssertRoundsTo("1.726641", fit.Values[0]);
        AssertRoundsTo("0.541046", fit.Values[1]);
        AssertRoundsTo("11.974", fit.Dispersions[0]);
        AssertRoundsTo("-60.835014", fit.LogLikelihood);
        Assert.Empty(fit.Study.Diagnostics);
        Assert.Equal(6, AicPenalty(fit), 1e-9);
    }

    [Fact]
    public void The_boarding_schools_profile_intervals()
    {
        var fit = FitSchool("poisson");

        AssertInterval("1.659748", "1.719654", fit.Estimates[0]);
        AssertInterval("0.455106", "0.498071", fit.Estimates[1]);
        AssertInterval("3.398205", "3.708266", FirstR0(fit));
        AssertRoundsTo("3.548364", fit.Study.Simulate().Scenarios[0].Outcome("R0"));
    }

    [Fact]
    public void The_boarding_schools_posterior()
    {
        var fit = Parse(School).FitBy(FitMethod.Mcmc);

        AssertPosterior(fit, parameterIndex: 0, mean: 1.68994, deviation: 0.01529);
        AssertPosterior(fit, parameterIndex: 1, mean: 0.47636, deviation: 0.01096);
        Assert.Empty(fit.MethodWarnings);
    }

    [Fact]
    public void Ebola_in_Guinea()
    {
        var study = $"""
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
            """;

        var fit = Parse(study).FitBy(FitMethod.Likelihood);

        AssertRoundsTo("0.268529", fit.Values[0]);
        Assert.Equal(0.00233519, fit.Values[1], 1e-8);
        AssertRoundsTo("0.736951", fit.Values[2]);
        AssertRoundsTo("-478.30777", fit.LogLikelihood);
        AssertInterval("1.50", "1.52", FirstR0(fit));
        var messages = fit.Study.Diagnostics.Select(warning => warning.Message);
        Assert.Equal(
            2,
            messages.Count(message => message.Contains("is a running total, fitted", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void A_year_of_waves_in_Bali()
    {
        var study = $"""
            S -> I : beta*S*I/N
            I -> R : I/7
            N = 4_415_000
            S(0) = N - 112_679
            I(0) = 1137
            time 2021-10-01 to 2022-09-15
            data "{ReferencePath("data/indonesia/bali.csv")}"
            observe new(I) = "New Cases" ~ poisson
            fit beta in 0.001 to 5 changing every 14
            """;

        var fit = Parse(study).FitBy(FitMethod.Likelihood);

        Assert.Equal(25, fit.Values.Length);
        Assert.Equal(IntervalKind.Curvature, fit.IntervalKind);
        Assert.Equal(-4146.06, fit.LogLikelihood, 0.02);
        AssertRoundsTo("0.85", GoodnessOfFit.FromFit(fit, 0).RSquared);
    }

    private static Fit FitSchool(string distribution) =>
        Parse(School.Replace("poisson", distribution)).FitBy(FitMethod.Likelihood);

    /// <summary>What the AIC adds for the estimated values: 2 for each, including any dispersion.</summary>
    private static double AicPenalty(Fit fit) => fit.Aic + (2 * fit.LogLikelihood);

    /// <summary>The mean of the draws may be off by 4 of its standard errors, and their deviation by 4 %.</summary>
    private static void AssertPosterior(Fit fit, int parameterIndex, double mean, double deviation)
    {
        var draws = fit.Chains.SelectMany(chain => chain).Select(draw => draw.Values[parameterIndex]);
        var actual = draws.MeanStandardDeviation();
        var standardError = deviation / Math.Sqrt(fit.ChainDiagnostics[parameterIndex].EffectiveSampleSize);
        Assert.Equal(mean, actual.Mean, 4 * standardError);
        AssertNear(deviation, actual.StandardDeviation, 0.04);
    }
}
