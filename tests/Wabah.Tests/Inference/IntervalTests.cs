using MathNet.Numerics.Distributions;
using Wabah.Inference;
using Wabah.Localization;
using static System.FormattableString;
using static Wabah.Tests.Inference.Fits;

namespace Wabah.Tests.Inference;

/// <summary>
/// Intervals where the usual assumptions fail: few rows, ridges, several maxima, and rows of few cases.
/// </summary>
public sealed class IntervalTests : IDisposable
{
    private const string Line = """
        X -> : b
        time 0 to 4
        observe X = "y"
        fit b in -8 to 10
        fit X(0) in 50 to 150

        """;

    private const string FiveRows = "time,y\n0,97.59\n1,94.03\n2,95.25\n3,95.26\n4,95.41";

    /// <summary>The share p is immune at the start. Only ρ(1 − p), β(1 − p) and ρ·I(0) bear on the data.</summary>
    private const string Ridge = """
        S -> I : beta*S*I/N
        I -> R : 0.2*I
        S(0) = N - I(0) - R(0)
        R(0) = p*N
        N = 1e5
        time 0 to 112

        """;

    private readonly Sandbox box = new();

    /// <summary>The expected ends are the textbook's for a straight line, b ± t·s/√Sxx with t = 3.182.</summary>
    [Theory]
    [InlineData("")]
    [InlineData("Y -> : c*Y\nY(0) = 1\nobserve Y + 0*c = 1 + 0*\"y\" ~ poisson\nfit c in 0.01 to 1")]
    public void Five_rows_get_Students_interval(string unrelatedCounts)
    {
        var fit = box.Load(Line + unrelatedCounts, FiveRows).FitBy(FitMethod.Likelihood);

        AssertInterval("-1.071", "1.697", fit.Estimates[0]);
    }

    [Fact]
    public void Errors_on_a_logarithmic_scale_get_it_too()
    {
        const string study =
            "X -> : b*X\ntime 0 to 4\nobserve 100*log(X) = \"y\"\nfit b in -1 to 1\nfit X(0) in 1 to 9";

        var fit = box.Load(study, FiveRows).FitBy(FitMethod.Likelihood);

        AssertInterval("-0.01071", "0.01697", fit.Estimates[0]);
    }

    [Fact]
    public void The_bands_of_five_rows_are_Students()
    {
        var analysis = FitAnalysis.FromFit(box.Load(Line, FiveRows).FitBy(FitMethod.Likelihood));

        // In the middle row the mean has the standard error s/√5, and a new row s·√1.2, where s = 1.376.
        var middle = analysis.Series[0].PredictedRows[2];
        AssertNear(2 * 3.182 * 1.376 / Math.Sqrt(5), middle.Mean.Upper - middle.Mean.Lower, 0.15);
        AssertNear(2 * 3.182 * 1.376 * Math.Sqrt(1.2), middle.NewObservation.Upper - middle.NewObservation.Lower, 0.15);
    }

    [Fact]
    public void Intervals_from_the_curvature_are_Students()
    {
        // Each of nine levels is seen twice, 1 above and 1 below. So s = √2, with 9 degrees of freedom and t = 2.262.
        const string study =
            "X -> : X\nX(0) = 1\ntime 0 to 18\nobserve m + 0*X = \"y\"\nfit m in -50 to 50 changing every 2";
        var rows = Enumerable.Range(0, 18).Select(row => Invariant($"{row + 0.5},{(row % 2 == 0 ? 9 : 11)}"));

        var fit = box.Load(study, "t,y\n" + string.Join('\n', rows)).FitBy(FitMethod.Likelihood);

        Assert.Equal(IntervalKind.Curvature, fit.IntervalKind);
        AssertInterval("7.738", "12.262", fit.Estimates[4]);
    }

    [Fact]
    public void A_series_with_no_row_to_spare_is_named()
    {
        const string second = "Y -> : c\nY(0) = 9\nobserve Y = \"z\"\nfit c in 0 to 5";
        const string rows = "time,y,z\n0,97.59,\n1,94.03,\n2,95.25,5\n3,95.26,\n4,95.41,";

        var fit = box.Load(Line + second, rows).Estimate();

        Assert.Contains(fit.Diagnostics, warning => warning.Code == "W510");
        Assert.Contains(fit.Cautions, caution => caution.Contains("too few rows", StringComparison.Ordinal));
    }

    [Fact]
    public void Outcomes_and_scenarios_span_a_ridge()
    {
        const string fitLines = """
            observe rho*new(I) = "n" ~ poisson
            fit beta in 0.05 to 2
            fit rho in 0.01 to 1
            fit p in 0 to 0.8
            fit I(0) in 1 to 1000
            scenario "stopped"
              beta = 0
            """;
        var cases = Run(Ridge + "beta = 0.4\np = 0\nI(0) = 20").Series("new(I)");
        var rows = cases.Select((count, day) => Invariant($"{day},{Math.Round(count / 10)}")).Skip(1);

        var fit = box.Load(Ridge + fitLines, "t,n\n" + string.Join('\n', rows)).Estimate();

        // With R0 = 2, the final size is 79.7 % of the susceptible, who number from 20,000 to 100,000.
        Assert.All([fit.Scenarios[0].TotalInfected, fit.Scenarios[1].CasesAverted!], total =>
        {
            Assert.InRange(total.Lower, 15_500, 16_000);
            Assert.InRange(total.Upper, 79_600, 81_000);
        });
        Assert.InRange(fit.R0!.Lower, 1.97, 2);
        Assert.Contains("The data cannot settle", fit.Findings(Locale.English)[0], StringComparison.Ordinal);
    }

    [Fact]
    public void An_interval_holds_a_second_maximum_that_fits_as_well()
    {
        // The curve of B has the same shape if its two rates are swapped, so a may be 0.2 or 1.
        const string study = """
            A -> B : a*A
            B -> : b*B
            time 0 to 12
            observe B = "n" ~ poisson
            fit a in 0.05 to 3
            fit b in 0.05 to 3
            fit A(0) in 1000 to 1e5
            """;
        static double Curve(int time) => Math.Round(5000 * (Math.Exp(-0.2 * time) - Math.Exp(-time)) / 0.8);
        var rows = Enumerable.Range(1, 12).Select(time => Invariant($"{time},{Curve(time)}"));

        var rate = box.Load(study, "t,n\n" + string.Join('\n', rows)).FitBy(FitMethod.Likelihood).Estimates[0];

        Assert.InRange(rate.Lower, 0.18, 0.2);
        Assert.InRange(rate.Upper, 1, 1.2);
    }

    [Fact]
    public void An_end_that_cannot_be_reached_is_not_given()
    {
        // The rows allow a slope of 0, but the model cannot run with b below 1, well inside its range.
        var study = Line.Replace("X -> : b", "X -> : sqrt(b - 1)").Replace("-8 to 10", "0.5 to 10");

        var fit = box.Load(study, FiveRows).Estimate();

        Assert.Equal(double.NaN, fit.Parameters["b"].Lower);
        AssertNear(1 + (1.697 * 1.697), fit.Parameters["b"].Upper, 1e-3);
        Assert.Contains(fit.Diagnostics, warning => warning.Code == "W510");
        Assert.Contains("could not be found", fit.Findings(Locale.English)[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(double.PositiveInfinity, 0, 1)]
    [InlineData(3, 55, 60)]
    public void A_long_tail_of_few_cases_is_no_overdispersion(double k, int fewestWarnings, int mostWarnings)
    {
        const string study = """
            I -> R : g*I
            time 0 to 60
            observe I = "n" ~ poisson
            fit g in 0.01 to 2
            fit I(0) in 10 to 1e4
            """;
        var random = new Random(3);
        double Count(double mean) =>
            Poisson.Sample(random, double.IsFinite(k) ? mean * Gamma.Sample(random, k, k) : mean);

        var warningCount = 0;
        for (var series = 0; series < 60; series++)
        {
            var rows = Enumerable.Range(1, 60).Select(day => Invariant($"{day},{Count(300 * Math.Exp(-0.2 * day))}"));
            var fitted = box.Load(study, "t,n\n" + string.Join('\n', rows)).Fit();
            warningCount += fitted.Diagnostics.Count(warning => warning.Code == "W504");
        }

        Assert.InRange(warningCount, fewestWarnings, mostWarnings);
    }

    public void Dispose() => box.Dispose();
}
