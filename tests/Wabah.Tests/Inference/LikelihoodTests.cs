using MathNet.Numerics.Distributions;
using Wabah.Inference;
using Wabah.Numerics;
using static System.FormattableString;
using static Wabah.Tests.Inference.Fits;

namespace Wabah.Tests.Inference;

public sealed class LikelihoodTests : IDisposable
{
    private readonly Sandbox box = new();

    [Theory]
    [InlineData("", true)]
    [InlineData("observe c*new(I) + total(I -> R)/9 = \"In bed\"\nfit c in 0.1 to 3\nfit I(0) in 1 to 9", true)]
    [InlineData("at 4: S = S*c, gamma = gamma + c/9\nfit c in 0.1 to 3", true)]
    [InlineData("S -> R : c*min(I, 40)*S/763\nfit c in 0.1 to 3 changing at 3.5, 9", true)]
    [InlineData("solver euler step 0.5\nS -> I : c*exp(-c*t)\nfit c in 0.1 to 3", true)]
    [InlineData("when I > 50: beta = beta*c\nfit c in 0.1 to 3", false)]
    [InlineData("beta = beta/2 from 9*c\nfit c in 0.1 to 3", false)]
    public void Slopes_match_differences_of_the_study_itself(string more, bool isExact)
    {
        var fitProblem = new FitProblem(Parse(School + more));
        var theta = fitProblem
            .Parameters.Select(
                (fittedParameter, j) =>
                    j == 0 ? 1.7
                    : fittedParameter.Line.Statement.IsInitial ? 2
                    : 0.4 + (0.03 * j)
            )
            .ToArray();
        double[] Alone(int j, double shift) =>
            [
                .. fitProblem
                    .StudyWithEstimates([.. theta.Select((value, k) => k == j ? value + shift : value)], [])
                    .Simulate()
                    .Scenarios[0]
                    .Comparisons.SelectMany(own => own.Rows)
                    .Select(row => row.Modelled),
            ];
        var (means, slopes) = new Predictor(fitProblem).PredictWithJacobian(theta);
        Assert.Equal(isExact, fitProblem.DerivativeSampler is not null);
        Assert.All(Alone(0, 0).Zip(means), pair => AssertNear(pair.First, pair.Second, 1e-7));
        for (var j = 0; j < theta.Length; j++)
        {
            Assert.All(Alone(j, 1e-4).Zip(Alone(j, -1e-4)).Index(), row =>
                Assert.Equal(
                    (row.Item.First - row.Item.Second) / 2e-4,
                    slopes[(row.Index * theta.Length) + j],
                    1e-4 * (1 + means[row.Index])
                )
            );
        }
    }

    [Fact]
    public void Intervals_cover_the_truth_of_synthetic_outbreaks()
    {
        // Each outbreak has its own rates and noise. The data come from a plain Runge–Kutta loop.
        var random = new Random(11);
        var hits = new int[3];
        for (var outbreak = 0; outbreak < 200; outbreak++)
        {
            var gamma = 0.15 + (0.2 * random.NextDouble());
            var r0 = 1.8 + (1.5 * random.NextDouble());
            var errors = ((string[])["poisson", "negbin", "normal"])[outbreak % 3];
            double Seen(double mean) =>
                errors == "normal"
                    ? Normal.Sample(random, mean, 40)
                    : Poisson.Sample(random, mean * (errors == "negbin" ? Gamma.Sample(random, 10, 10) : 1));
            var rows = Infectious(r0 * gamma, gamma).Select((mean, day) => Invariant($"{day + 1},{Seen(mean)}"));
            var fit = box.Load(
                    "S -> I : beta*S*I/1e4\nI -> R : gamma*I\nS(0) = 9990\nI(0) = 10\ntime 0 to 50\nobserve I "
                        + $"= \"n\" ~ {errors}\nfit beta in 0.01 to 5\nfit gamma in 0.01 to 2",
                    "t,n\n" + string.Join('\n', rows)
                )
                .By();
            foreach (
                var (k, (interval, truth)) in new[]
                {
                    (fit.Estimates[0], r0 * gamma),
                    (fit.Estimates[1], gamma),
                    (fit.Periods[0].R0, r0),
                }.Index()
            )
            {
                hits[k] += interval.Lower <= truth && truth <= interval.Upper ? 1 : 0;
            }
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"Covered: {string.Join(", ", hits)} of 200");
        Assert.All(hits, count => Assert.InRange(count, 180, 198));
    }

    [Theory]
    [InlineData(FitMethod.Likelihood)]
    [InlineData(FitMethod.Mcmc)]
    internal void Threads_change_no_figure(FitMethod method)
    {
        (Estimate, Estimate, Estimate) With(int threads) =>
            Parse(School).By(method, threads) is var fit
                ? (fit.Estimates[0], fit.Periods[0].R0, fit.Projection.Scenarios[0].Peak)
                : default;
        Assert.Equal(With(1), With(3));
    }

    [Theory]
    [InlineData("beta*S", "beta*c*S", "matter only as the product beta*c")]
    [InlineData("gamma*I", "gamma*I/c", "matter only as the ratio gamma/c")]
    [InlineData("gamma*I", "(gamma + c)*I", "matter only as the sum gamma + c")]
    [InlineData("gamma*I", "gamma*I\nR -> D : c*R", "say nothing about c")]
    [InlineData("beta*S", "beta*S*(1 - c/1e3*t)", "of c ")]
    [InlineData("observe I", "observe c*R", "is a running total")]
    [InlineData(
        "\"In bed\"",
        "\"In bed\" - 5 ~ negbin\nS -> R : c #",
        "negative in 2 of its rows (1978-01-22, 1978-02-04)"
    )]
    [InlineData("\"In bed\"", "\"In bed\"/7 ~ poisson\nS -> R : c #", "has fractions")]
    public void What_the_data_cannot_tell_is_said(string old, string replacement, string words)
    {
        var text = School.Replace(old, replacement) + "fit c in 0.1 to 3";
        Assert.Contains(Parse(text).Fit().Diagnostics, warning =>
            warning.Message.Contains(words, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_ridge_spoils_neither_R0_nor_the_honesty_of_a_peak()
    {
        var tangled = Parse(School.Replace("beta*S", "beta*c*S") + "fit c in 0.1 to 10").By();
        AssertNear(3.398205, tangled.Periods[0].R0.Lower, 1e-5);
        Assert.Equal((0.1, 10), (tangled.Estimates[2].Lower, tangled.Estimates[2].Upper));

        // Only c·I is seen, so the true number ill could be anything from a third of it to ten times.
        var hidden = box.Load(
                "I -> : g*I\ntime 0 to 9\nobserve c*I = \"n\" ~ poisson\nfit g in 0.01 to 2\nfit c in 0.1 to "
                    + "3\nfit I(0) in 1 to 1e5",
                "t,n\n1,600\n2,370\n3,220\n4,140\n5,80"
            )
            .By();
        Assert.True(hidden.Projection.Scenarios[0].Peak is var peak && peak.Upper > 4 * peak.Lower);
    }

    [Fact]
    public void An_impossible_likelihood_names_the_date_the_datum_and_the_value() =>
        Assert.Contains(
            "(1978-01-22) the datum is 3, but the best model found has I = 0",
            Assert.Throws<StudyException>(() => Parse(School.Replace("I(0) = 1", "I(0) = 0")).Fit()).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("fit bta in 0 to 1", "did you mean  beta")]
    [InlineData("fit beta in 0 to 1", "defined twice")]
    [InlineData("fit I(0) in 5 to 1", "empty")]
    [InlineData("fit I(0) in 1 to 5 changing every 7", "cannot change")]
    [InlineData("fit I in 1 to 5", "I(0)")]
    [InlineData("fit I(0) in 1 to S", "fixed number")]
    [InlineData("fit I(0) ~ lognormal(1)", "lognormal(meanlog, sdlog)")]
    [InlineData("fit I(0)", "expected a range")]
    [InlineData("k = I/9\nS -> R : k\nfit k in 0 to 1", "no one value")]
    [InlineData("S -> R : k\nfit k in 0 to 1 changing at 1979-01-01", "outside the time span")]
    [InlineData("S -> R : k\nfit k in 0 to 1 changing every 1", "16 values cannot be fitted to 14 rows")]
    [InlineData("S -> R : k\nfit k in 0 to 1 changing every 1e-9", "limit")]
    public void A_faulty_fit_line_is_explained(string line, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<StudyException>(() => Parse(School + line).Fit()).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_change_gives_its_ratio_and_what_it_averted()
    {
        const string model = "S -> I : beta*S*I/1e5\nI -> R : I/5\nS(0) = 1e5\nI(0) = 20\ntime 0 to 40\n";
        var truth = Study.Parse(model + "beta = 0.4\nbeta = 0.1 from 20").Simulate().Scenarios[0];
        var rows = truth.Series("new(I)").Select((count, day) => Invariant($"{day},{count}")).Skip(1);
        var fit = box.Load(
                model
                    + "observe new(I) = \"New\" ~ poisson\nfit beta in 0.01 to 3 changing at 20\nscenario "
                    + "\"half\"\n  beta = beta/2",
                "t,New\n" + string.Join('\n', rows)
            )
            .By();
        var changeEffect = Assert.Single(fit.Projection.Changes);
        AssertNear(0.25, changeEffect.Ratios[0].Ratio.Value, 1e-6);
        AssertNear(
            Run(model + "beta = 0.4").Outcome("total(I)")!.Value - truth.Outcome("total(I)")!.Value,
            changeEffect.InfectionsAverted!.Value.Value,
            1e-5
        );
        AssertNear(0.5001, fit.Periods[1].R0.Value, 1e-6);

        // A scenario halves every period's rate, in the fitted study and in its written copy alike.
        var halved = Run(model + "beta = 0.2\nbeta = 0.05 from 20").Outcome("total(I)")!.Value;
        AssertNear(halved, fit.Study.Simulate().Scenarios[1].Outcome("total(I)"), 1e-5);
        AssertNear(
            halved,
            Study
                .Parse(FittedStudyWriter.Write(fit, null), box["copy.wabah"])
                .Simulate()
                .Scenarios[1]
                .Outcome("total(I)"),
            1e-5
        );
    }

    [Fact]
    public void A_prior_gives_the_conjugate_posterior()
    {
        // Poisson counts with a sum of 9 in 4 days turn a gamma(3, 2) into a gamma(12, 6).
        var fit = box.Load(
                "-> X : k\ntime 0 to 4\nobserve new(X) = \"New\" ~ poisson\nfit k in 0 to 50\nfit k ~ gamma(3, 2)",
                "t,New\n1,2\n2,0\n3,4\n4,3"
            )
            .By(FitMethod.Mcmc);
        AssertNear(Gamma.InvCDF(12, 6, 0.025), fit.Estimates[0].Lower, 0.04);
        AssertNear(Gamma.InvCDF(12, 6, 0.5), fit.Estimates[0].Value, 0.02);
        AssertNear(Gamma.InvCDF(12, 6, 0.975), fit.Estimates[0].Upper, 0.04);
    }

    [Fact]
    public void Mixing_is_measured()
    {
        var random = new Random(2);
        double[] Chain(double correlation, double centre, double x = 0) =>
            [.. Enumerable.Range(0, 5000).Select(_ => centre + (x = (correlation * x) + Normal.Sample(random, 0, 1)))];

        // An autoregression of 0.8 is worth (1 − 0.8)/(1 + 0.8) of its length.
        AssertNear(
            20_000 / 9.0,
            ChainDiagnostics.FromChains(Enumerable.Range(0, 4).Select(_ => Chain(0.8, 0))).EffectiveSampleSize,
            0.15
        );
        Assert.InRange(ChainDiagnostics.FromChains([Chain(0, 0), Chain(0, 0)]).RHat, 0.999, 1.003);
        Assert.InRange(ChainDiagnostics.FromChains([Chain(0, 0), Chain(0, 1)]).RHat, 1.1, 1.2);
    }

    public void Dispose() => box.Dispose();

    private static IEnumerable<double> Infectious(double beta, double gamma)
    {
        const double h = 0.05;
        var s = 9990.0;
        var i = 10.0;
        (double S, double I) Rates((double S, double I) slope, double reach) =>
            (s + (reach * slope.S), i + (reach * slope.I)) is var (x, y)
                ? (-beta * x * y / 1e4, (beta * x * y / 1e4) - (gamma * y))
                : default;
        for (var step = 1; step <= 1000; step++)
        {
            var k1 = Rates(default, 0);
            var k2 = Rates(k1, h / 2);
            var k3 = Rates(k2, h / 2);
            var k4 = Rates(k3, h);
            s = s + (h / 6 * (k1.S + (2 * k2.S) + (2 * k3.S) + k4.S));
            i = i + (h / 6 * (k1.I + (2 * k2.I) + (2 * k3.I) + k4.I));
            if (step % 20 == 0)
            {
                yield return i;
            }
        }
    }

    [Fact]
    public void A_scenario_acts_on_written_periods_as_it_does_on_fitted_ones()
    {
        using var files = new Sandbox();
        const string Truth = Sir + "beta = 0.3 from 20\n";
        var rows = Run(Truth).Series("I").Select((value, day) => FormattableString.Invariant($"{day},{value:R}"));
        var study = files.Load(
            Truth + "observe I = \"I\"\nfit beta in 0.1 to 1 changing at 20\nscenario \"half\"\n  beta = beta/2",
            "day,I\n" + string.Join('\n', rows)
        );
        var expected = Run(Sir + "beta = 0.25 until 20\nbeta = 0.15 from 20").Outcome("final(R)")!.Value;
        AssertNear(expected, study.Simulate().Scenarios[1].Outcome("final(R)"));
        AssertNear(expected, study.Fit().Simulate().Scenarios[1].Outcome("final(R)"), 1e-4);
    }
}
