using MathNet.Numerics.Statistics;
using Wabah.Solvers.Stochastic;
using Wabah.Sweeps;
using static Wabah.Tests.Sweeps.SweepSetup;

namespace Wabah.Tests.Sweeps;

/// <summary>Stochastic runs, against distributions that are known exactly.</summary>
public sealed class StochasticTests
{
    private static readonly StochasticMethod Exact = new(IsExact: true);

    /// <summary>An SIR of 100 people, followed until every outbreak is over.</summary>
    private static readonly string SmallSir = Sir.Replace("N = 1000", "N = 100").Replace("0 to 100", "0 to 1000");

    [Theory]
    [InlineData(true, 100_000, "final(R)")]
    [InlineData(true, 30_000, "final(R), peak(I)")]
    [InlineData(false, 8000, "final(R)")]
    public void The_Markov_SIR_has_its_exact_final_size(bool isExact, int runCount, string outcomes)
    {
        const double mean = 38.343187;
        const double standardDeviation = 38.601654;
        var sizes = RunMany(SmallSir, outcomes, runCount, new StochasticMethod(isExact))
            .ConvertAll(row => row["final(R)"]);
        AssertMean(mean, sizes);
        AssertMean((standardDeviation * standardDeviation) + (mean * mean), sizes.Select(size => size * size));

        // The chances that the first case infects nobody, and that the outbreak stays small.
        AssertMean(0.335570, sizes.Select(size => size == 1 ? 1.0 : 0));
        AssertMean(0.505599, sizes.Select(size => size <= 10 ? 1.0 : 0));
    }

    [Theory]
    [InlineData("k = 0\nk = 4 from 2 until 2.25", 1)]
    [InlineData("k = 0.1\nat 5: k = 0.3", 2)]
    [InlineData("k = 0.03*t", 1.5)]
    [InlineData("k = 0.1*(1 + sin(2*pi*t))", 1)]
    [InlineData("k = 5*exp(-100*(t - 7)^2)", 0.886226925)]
    public void Survival_follows_the_integral_of_a_changing_rate(string rate, double integral)
    {
        // Each of 20 individuals survives with the probability p, so the survivors are binomially distributed.
        var text = $"X -> : k*X\nX(0) = 20\ntime 0 to 10\n{rate}";
        var p = Math.Exp(-integral);
        StochasticMethod[] methods = [Exact, new(IsExact: false, 1.0 / 512)];
        foreach (var method in methods)
        {
            var survivors = RunMany(text, "final(X)", 600, method).ConvertAll(row => row["final(X)"]);
            AssertMean(20 * p, survivors);
            AssertMean(20 * p * (1 - p), survivors.Select(count => Math.Pow(count - (20 * p), 2)));
        }
    }

    [Fact]
    public void Asking_for_more_outcomes_changes_no_run()
    {
        var text = SmallSir + "beta = 0.2 from 10 until 20\nR -> S : 0.002*R";
        var alone = RunMany(text, "total(I)", 500, Exact);
        var withOthers = RunMany(text, "total(I), S(15), peak(I)", 500, Exact);
        Assert.Equal(alone.Select(row => row["total(I)"]), withOthers.Select(row => row["total(I)"]));
    }

    [Fact]
    public void A_condition_acts_at_the_event_that_makes_it_true()
    {
        var rows = RunMany(SmallSir + "when I >= 10: beta = 0", "peak(I)", 300, Exact);
        Assert.Equal(10, rows.Max(row => row["peak(I)"]));
    }

    [Fact]
    public void An_import_after_extinction_is_not_lost()
    {
        var text = SmallSir.Replace("beta = 0.5", "beta = 0") + "at 500: I = I + 3";
        var rows = RunMany(text, "total(I -> R)", 50, Exact);
        Assert.All(rows, row => Assert.Equal(4, row["total(I -> R)"]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Competing_exits_share_out_all_and_overdraw_nothing(bool isExact)
    {
        // All 50 leave X, a quarter of them for B. A binomial step of 1 is far longer than a stay in X.
        const string text = "X -> A : 3*X\nX -> B : X\nA -> C : 1e-3\nB(0) = 0\nX(0) = 50\ntime 0 to 20";
        var rows = RunMany(text, "final(X), final(A + C), final(B)", 400, new StochasticMethod(isExact, 1));
        Assert.All(rows, row => Assert.Equal(0, row["final(X)"]));
        Assert.All(rows, row => Assert.Equal(50, row["final(A + C)"] + row["final(B)"]));
        AssertMean(12.5, rows.Select(row => row["final(B)"]));
    }

    [Fact]
    public void A_large_population_follows_its_equations()
    {
        var text = Sir.Replace("N = 1000", "N = 3e8").Replace("I(0) = 1", "I(0) = 1e5");
        var stochastic = RunMany(text, "final(R), peak(I)", 1, new StochasticMethod(IsExact: false))[0];
        var deterministic = Run(text);
        AssertNear(deterministic.Outcome("final(R)")!.Value, stochastic["final(R)"], 0.002);
        AssertNear(deterministic.Outcome("peak(I)")!.Value, stochastic["peak(I)"], 0.005);
    }

    private static List<Dictionary<string, double>> RunMany(
        string text,
        string outcomes,
        int runCount,
        StochasticMethod method
    ) => Grid(text, [], outcomes, new EnsembleSettings { Stochastic = (method, runCount) }).Rows();

    /// <summary>Asserts that a sample's mean is within four standard errors of the expected one.</summary>
    private static void AssertMean(double expected, IEnumerable<double> sample)
    {
        var values = sample.ToArray();
        var standardError = values.StandardDeviation() / Math.Sqrt(values.Length);
        Assert.Equal(expected, values.Mean(), 4 * standardError);
    }
}
