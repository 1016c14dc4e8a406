using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Wabah.Numerics;
using Wabah.Solvers.Stochastic;
using Wabah.Sweeps;
using static Wabah.Tests.Sweeps.SweepSetup;

namespace Wabah.Tests.Sweeps;

public sealed class StochasticTests
{
    private static readonly string Markov = Sir.Replace("N = 1000", "N = 100").Replace("0 to 100", "0 to 1000");

    [Theory]
    [InlineData(true, 100_000, "final(R)")]
    [InlineData(true, 30_000, "final(R), peak(I)")]
    [InlineData(false, 8000, "final(R)")]
    public void The_Markov_SIR_has_its_exact_final_size(bool exact, int runs, string outcomes)
    {
        var sizes = Runs(Markov, outcomes, runs, exact).ConvertAll(row => row[0]);
        HasMean(38.343187, sizes);
        HasMean((38.601654 * 38.601654) + (38.343187 * 38.343187), sizes.Select(size => size * size));
        HasMean(0.335570, sizes.Select(size => size == 1 ? 1.0 : 0));
        HasMean(0.505599, sizes.Select(size => size <= 10 ? 1.0 : 0));
    }

    [Theory]
    [InlineData("k = 0\nk = 4 from 2 until 2.25", 1)]
    [InlineData("k = 0.1\nat 5: k = 0.3", 2)]
    [InlineData("k = 0.03*t", 1.5)]
    [InlineData("k = 0.1*(1 + sin(2*pi*t))", 1)]
    [InlineData("k = 5*exp(-100*(t - 7)^2)", 0.886226925)]
    public void Survival_follows_the_integral_of_a_changing_rate(string rate, double integral)
    {
        foreach (var method in (StochasticMethod[])[new(true), new(false, 1.0 / 512)])
        {
            var left = Grid(
                    $"X -> : k*X\nX(0) = 20\ntime 0 to 10\n{rate}",
                    "",
                    "final(X)",
                    new() { Stochastic = (method, 600) }
                )
                .Rows()
                .ConvertAll(row => row[0]);
            var p = Math.Exp(-integral);
            HasMean(20 * p, left);
            HasMean(20 * p * (1 - p), left.Select(count => Math.Pow(count - (20 * p), 2)));
        }
    }

    [Fact]
    public void Asking_for_more_changes_no_run()
    {
        var text = Markov + "beta = 0.2 from 10 until 20\nR -> S : 0.002*R";
        Assert.Equal(
            Runs(text, "total(I)", 500).Select(row => row[0]),
            Runs(text, "total(I), S(15), peak(I)", 500).Select(row => row[0])
        );
    }

    [Fact]
    public void A_condition_acts_at_the_event_that_makes_it_true() =>
        Assert.Equal(10, Runs(Markov + "when I >= 10: beta = 0", "peak(I)", 300).Max(row => row[0]));

    [Fact]
    public void An_import_after_extinction_is_not_lost() =>
        Assert.All(Runs(Markov.Replace("beta = 0.5", "beta = 0") + "at 500: I = I + 3", "total(I -> R)", 50), row =>
            Assert.Equal(4, row[0])
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Competing_exits_share_out_all_and_overdraw_nothing(bool exact)
    {
        var options = new EnsembleSettings { Stochastic = (new StochasticMethod(exact, 1), 400) };
        var rows = Grid(
                "X -> A : 3*X\nX -> B : X\nA -> C : 1e-3\nB(0) = 0\nX(0) = 50\ntime 0 to 20",
                "",
                "final(X), final(A + C), final(B)",
                options
            )
            .Rows();
        Assert.All(rows, row => Assert.Equal((0, 50), (row[0], row[1] + row[2])));
        HasMean(12.5, rows.Select(row => row[2]));
    }

    [Fact]
    public void A_large_population_follows_its_equations()
    {
        var text = Sir.Replace("N = 1000", "N = 3e8").Replace("I(0) = 1", "I(0) = 1e5");
        var row = Runs(text, "final(R), peak(I)", 1, exact: false)[0];
        var smooth = Run(text);
        AssertNear(smooth.Outcome("final(R)")!.Value, row[0], 0.002);
        AssertNear(smooth.Outcome("peak(I)")!.Value, row[1], 0.005);
    }

    [Theory]
    [InlineData(12, 0.3)]
    [InlineData(60, 0.8)]
    [InlineData(5000, 0.02)]
    [InlineData(1e9, 3e-9)]
    [InlineData(0, 4)]
    [InlineData(0, 35)]
    [InlineData(-1, 0)]
    public void The_samplers_have_their_distributions(double n, double p)
    {
        const int draws = 200_000;
        var random = new RandomStream(1, 2);
        var values = Enumerable
            .Range(0, draws)
            .Select(_ =>
                n < 0 ? Math.Floor(20 * random.Exponential())
                : n == 0 ? random.Poisson(p)
                : random.Binomial(n, p)
            );
        double Mass(int k) =>
            n < 0 ? Math.Exp(-k / 20.0) - Math.Exp(-(k + 1) / 20.0)
            : n == 0 ? Poisson.PMF(p, k)
            : Binomial.PMF(p, (int)n, k);
        var cells = values
            .CountBy(value => (int)value)
            .Select(pair => (Seen: pair.Value, Due: draws * Mass(pair.Key)))
            .Where(cell => cell.Due > 10)
            .ToList();
        Assert.InRange(
            ChiSquared.CDF(cells.Count, cells.Sum(cell => Math.Pow(cell.Seen - cell.Due, 2) / cell.Due)),
            0.001,
            0.999
        );
    }

    private static List<double[]> Runs(string text, string outcomes, int runs, bool exact = true) =>
        Grid(text, "", outcomes, new() { Stochastic = (new StochasticMethod(exact), runs) }).Rows();

    /// <summary>Within four standard errors.</summary>
    private static void HasMean(double expected, IEnumerable<double> sample)
    {
        var values = sample.ToArray();
        Assert.Equal(expected, values.Mean(), 4 * values.StandardDeviation() / Math.Sqrt(values.Length));
    }
}
