using Wabah.Localization;
using static System.FormattableString;
using static Wabah.Tests.Inference.Fits;

namespace Wabah.Tests.Inference;

/// <summary>Fits in which the infection arrives after the start, and in which a time is fitted.</summary>
public sealed class LateArrivalTests : IDisposable
{
    private readonly Sandbox box = new();

    /// <summary>Althaus (2014) gives R0 = 2.53 (2.41 to 2.67) for Sierra Leone.</summary>
    [Fact]
    public void Ebola_in_Sierra_Leone()
    {
        var study = $"""
            S -> E : beta*S*I/N
            E -> I : E/5.3
            I -> R : (1-f)*I/5.61
            I -> D : f*I/5.61
            N = S + E + I + R
            beta = beta0*exp(-k*(t - t0))
            S(0) = 1e6
            at t0: I = I + 1, S = S - 1
            time 2014-01-01 to 2014-08-20
            data "{ReferencePath("data/outbreaks/ebola-2014.csv")}"
            observe 1 + total(I) = "SierraLeone_Cases" ~ poisson
            observe D = "SierraLeone_Death" ~ poisson
            fit beta0 in 0.05 to 1
            fit k in 0 to 0.1
            fit f in 0 to 1
            fit t0 in 1 to 140
            """;

        var fit = Parse(study).Estimate();

        Assert.Equal(new DateOnly(2014, 4, 22), fit.Parameters["t0"].Date);
        Assert.Null(fit.Parameters["k"].Date);
        var finding = fit.Findings(Locale.English)[0];
        Assert.Contains("2.53 (2.41 to 2.67) when the infection arrives", finding, StringComparison.Ordinal);
        Assert.Contains("22 Apr 2014", finding.Replace('\u00A0', ' '), StringComparison.Ordinal);
        Assert.Contains("The intervals are too narrow", finding, StringComparison.Ordinal);
    }

    /// <summary>By t = 20, when the infection comes, contacts have halved. So R0 is 0.5/0.2.</summary>
    [Theory]
    [InlineData("at 20: I = 10\nc = 2^(-t/20)")]
    [InlineData("at 20: I = 10\nc = 1\nat 5: c = c/2")]
    [InlineData("-> I : m\nm = 0\nm = 5 from 20 until 22\nc = 2^(-t/20)")]
    [InlineData("-> I : if(t > 20, 1, 0)\nc = 1\nc = 0.5 from 10")]
    public void R0_is_read_when_the_infection_arrives(string lines)
    {
        var model = $"S -> I : c*beta*S*I/1e4\nI -> R : 0.2*I\nS(0) = 1e4\ntime 0 to 50\n{lines}\n";
        var rows = Run(model + "beta = 1").Series("I").Select((value, day) => Invariant($"{day},{value}"));
        var study = box.Load(model + "observe I = \"n\"\nfit beta in 0.1 to 3", "t,n\n" + string.Join('\n', rows));

        AssertNear(2.5, FirstR0(study.FitBy(FitMethod.Likelihood)).Value, 1e-5);
    }

    public void Dispose() => box.Dispose();
}
