using MathNet.Numerics.Distributions;
using Wabah.Inference;
using Wabah.Numerics;
using static System.FormattableString;
using static Wabah.Tests.Inference.Fits;

namespace Wabah.Tests.Inference;

/// <summary>Fits many simulated outbreaks, to check that about 95 % of the 95 % intervals hold the truth.</summary>
public sealed class CoverageTests : IDisposable
{
    private const int OutbreakCount = 200;
    private const double Population = 1e4;

    private static readonly string[] Distributions = ["poisson", "negbin", "normal"];

    private readonly Sandbox box = new();
    private readonly Random random = new(11);

    [Fact]
    public void Intervals_cover_the_truth_of_synthetic_outbreaks()
    {
        var betaHits = 0;
        var gammaHits = 0;
        var r0Hits = 0;
        for (var outbreak = 0; outbreak < OutbreakCount; outbreak++)
        {
            var gamma = 0.15 + (0.2 * random.NextDouble());
            var r0 = 1.8 + (1.5 * random.NextDouble());
            var beta = r0 * gamma;

            var fit = SimulateAndFit(beta, gamma, Distributions[outbreak % Distributions.Length]);

            betaHits += Covers(fit.Estimates[0], beta) ? 1 : 0;
            gammaHits += Covers(fit.Estimates[1], gamma) ? 1 : 0;
            r0Hits += Covers(FirstR0(fit), r0) ? 1 : 0;
        }

        TestContext.Current.TestOutputHelper?.WriteLine(
            $"Covered: {betaHits}, {gammaHits}, {r0Hits} of {OutbreakCount}"
        );
        Assert.All([betaHits, gammaHits, r0Hits], hits => Assert.InRange(hits, 180, 198));
    }

    public void Dispose() => box.Dispose();

    private static bool Covers(Estimate interval, double truth) => interval.Lower <= truth && truth <= interval.Upper;

    /// <summary>
    /// The infectious on each of 50 days, by a plain Runge–Kutta loop that shares no code with Wabah.
    /// </summary>
    private static IEnumerable<double> SolveSir(double beta, double gamma)
    {
        const int stepsPerDay = 20;
        const double h = 1.0 / stepsPerDay;

        (double S, double I) Rates(double s, double i)
        {
            var infections = beta * s * i / Population;
            return (-infections, infections - (gamma * i));
        }

        var s = 9990.0;
        var i = 10.0;
        for (var step = 1; step <= 50 * stepsPerDay; step++)
        {
            var k1 = Rates(s, i);
            var k2 = Rates(s + (h / 2 * k1.S), i + (h / 2 * k1.I));
            var k3 = Rates(s + (h / 2 * k2.S), i + (h / 2 * k2.I));
            var k4 = Rates(s + (h * k3.S), i + (h * k3.I));
            s += h / 6 * (k1.S + (2 * k2.S) + (2 * k3.S) + k4.S);
            i += h / 6 * (k1.I + (2 * k2.I) + (2 * k3.I) + k4.I);
            if (step % stepsPerDay == 0)
            {
                yield return i;
            }
        }
    }

    private Fit SimulateAndFit(double beta, double gamma, string distribution)
    {
        var study = $"""
            S -> I : beta*S*I/1e4
            I -> R : gamma*I
            S(0) = 9990
            I(0) = 10
            time 0 to 50
            observe I = "n" ~ {distribution}
            fit beta in 0.01 to 5
            fit gamma in 0.01 to 2
            """;
        var rows = SolveSir(beta, gamma).Select((mean, day) => Invariant($"{day + 1},{AddNoise(mean, distribution)}"));
        return box.Load(study, "t,n\n" + string.Join('\n', rows)).FitBy(FitMethod.Likelihood);
    }

    private double AddNoise(double mean, string distribution) =>
        distribution switch
        {
            "normal" => Normal.Sample(random, mean, 40),
            "negbin" => Poisson.Sample(random, mean * Gamma.Sample(random, 10, 10)),
            _ => Poisson.Sample(random, mean),
        };
}
