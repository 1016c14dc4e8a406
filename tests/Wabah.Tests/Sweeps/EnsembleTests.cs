using Wabah.Solvers.Batch;
using Wabah.Sweeps;
using static System.FormattableString;
using static Wabah.Tests.Sweeps.SweepSetup;

namespace Wabah.Tests.Sweeps;

/// <summary>Deterministic sweeps: a run in a batch must give what the same study gives when it is run alone.</summary>
public sealed class EnsembleTests
{
    private const string Outcomes = "final(R), I(20.5), peak(I), peak_time(I), end_time(I, 2), total(I)/N, peak(I + R)";

    [Theory]
    [InlineData("", true)]
    [InlineData("beta = beta/2 from 20 until 35.5", true)]
    [InlineData("at 10: S = S - 50*beta, R = R + 50*beta\nat 30: gamma = 2*gamma", true)]
    [InlineData("-> I : if(40 <= t < 40.5, 6, 0)\nR -> S : 0.01*R*(1 + cos(t/9))", true)]
    [InlineData("I -> R : 0.1*min(I, 30)*sqrt(R/N)^2 + abs(beta - 1)*I^2/N\nR(0) = 1e-3", true)]
    [InlineData("M = S + I + R\nS -> I : beta*S*I/M*exp(-total(I)/500)", true)]
    [InlineData("when I > 60: beta = 0.3", false)]
    [InlineData("beta = 0.2 from 30*gamma/0.25", false)]
    [InlineData("solver rk4 step 0.5", false)]
    public void Each_run_is_what_the_study_gives_alone(string moreLines, bool isBatched)
    {
        SweepFactor[] ranges = [new("beta", 0.1, 0.9, 5), new("gamma", 0.2, 0.3, 2), new("I(0)", 1, 7, 2)];
        var ensemble = Grid(Sir + moreLines, ranges, Outcomes);
        Assert.Equal(isBatched ? 0 : 20, CountUnbatched(ensemble));
        AssertMatchesSingleRuns(Sir + moreLines, ensemble);
    }

    [Theory]
    [InlineData(18)]
    [InlineData(61)]
    [InlineData(400)]
    public void A_large_model_is_batched_too(int stageCount)
    {
        // A chain of latent stages is put between S and I.
        var stages = Enumerable.Range(0, stageCount).Select(i => $"E{i}").ToList();
        var infection = $"M = S + I + R + {string.Join('+', stages)}\nS -> E0 : beta*S*I/M";
        var chain = stages.Zip([.. stages.Skip(1), "I"], (from, to) => $"{from} -> {to} : {stageCount}/M*100*{from}\n");
        var text = Sir.Replace("S -> I : beta*S*I/N", infection).Replace("0 to 100", "0 to 30") + string.Concat(chain);

        var ensemble = Grid(text, [new("beta", 2, 3, 2)], "final(R), peak(I)");
        Assert.Equal(0, CountUnbatched(ensemble));
        AssertMatchesSingleRuns(text, ensemble);
    }

    [Fact]
    public void Neither_threads_nor_the_width_of_a_vector_change_a_bit()
    {
        static double[] Sweep(int vectorBits, int threadCount)
        {
            SweepFactor[] ranges = [new("beta", 0.1, 0.9, 40), new("gamma", 0.1, 0.4, 20)];
            var settings = new EnsembleSettings { VectorBits = vectorBits, ThreadCount = threadCount };
            var ensemble = Grid(Sir + "R -> S : 0.01*R*exp(-I/N)", ranges, Outcomes, settings);
            return [.. ensemble.Run().SelectMany(slice => slice.Rows)];
        }

        var expected = Sweep(vectorBits: 512, threadCount: 1);
        Assert.Equal(expected, Sweep(vectorBits: 256, threadCount: 2));
        Assert.Equal(expected, Sweep(vectorBits: 128, threadCount: 7));
    }

    /// <summary>An SIR peaks at 1 − (1 + ln(R0 × S₀))/R0 of its population.</summary>
    [Fact]
    public void A_long_sweep_finds_the_peak_of_every_run_in_its_wider_batches()
    {
        const string Text = "S -> I : beta*S*I\nI -> R : 0.2*I\nbeta = 1\nS(0) = 0.999\nI(0) = 0.001\ntime 0 to 200";
        var rows = Grid(Text, [new("beta", 0.3, 0.9, BatchLayout.LeastRunsOfLongSweep + 7)], "peak(I)").Rows();

        Assert.Equal(BatchLayout.LeastRunsOfLongSweep + 7, rows.Count);
        foreach (var row in rows)
        {
            var r0 = row["beta"] / 0.2;
            AssertNear(1 - ((1 + Math.Log(r0 * 0.999)) / r0), row["peak(I)"], 1e-7);
        }
    }

    [Fact]
    public void A_stiff_run_leaves_its_batch()
    {
        var text = Sir.Replace("S -> I :", "k = 1\nE -> I : 10^k*E\nS -> E :");
        var ensemble = Grid(text, [new("k", -1, 6, 8)], "final(R), peak(I)");
        Assert.InRange(CountUnbatched(ensemble), 3, 5);
        AssertMatchesSingleRuns(text, ensemble);
    }

    [Fact]
    public void A_run_that_fails_spoils_no_other()
    {
        // x = 1/(1 − at), which passes all bounds before t = 1 if a > 1. The root fails for a negative a.
        var ensemble = Grid(
            "x' = a*x^2 + 0*sqrt(a)\na = 0\nx(0) = 1\ntime 0 to 1",
            [new("a", -0.1, 1.5, 9)],
            "final(x)"
        );
        Assert.Equal([0, 6, 7, 8], ensemble.Run().Single().Failures.Select(failure => failure.Run));

        var rows = ensemble.Rows();
        Assert.All(rows[1..6], row => AssertNear(1 / (1 - row["a"]), row["final(x)"], 1e-6));
        Assert.All(rows[6..], row => Assert.True(double.IsNaN(row["final(x)"])));
    }

    [Fact]
    public void An_infection_that_all_but_vanishes_comes_back_or_is_left_blank()
    {
        // I falls to exp(−200r) and returns to 1. For the larger r, that is too low to follow.
        const string text = "I' = r*I\nr = 1\nr = -r until 200\nI(0) = 1\ntime 0 to 400";
        var rows = Grid(text, [new("r", 0.5, 4.5, 2)], "final(I)").Rows();
        AssertNear(1, rows[0]["final(I)"], 1e-5);
        Assert.True(double.IsNaN(rows[1]["final(I)"]));
    }

    [Fact]
    public void R0_and_Reff_follow_each_run()
    {
        const double gamma = 0.25;
        var ensemble = Grid(Sir, [new("beta", 0.1, 0.9, 3), new("N", 500, 2000, 3)], "R0, Reff(20), S(20)");
        foreach (var row in ensemble.Rows())
        {
            AssertNear(row["beta"] / gamma, row["R0"]);
            AssertNear(row["R0"] * row["S(20)"] / row["N"], row["Reff(20)"]);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(5000)]
    public void A_Latin_hypercube_has_one_point_in_every_stratum(int count)
    {
        // Each range runs from 0 to the count, so a value's whole part is the number of its stratum.
        var design = SweepDesign.LatinHypercube([new("a", 0, count), new("b", 0, count)], count, seed: 3);
        var strataOfA = new List<int>();
        var strataOfB = new List<int>();
        var values = new double[2];
        for (var run = 0; run < count; run++)
        {
            design.Sample(run, values);
            strataOfA.Add((int)values[0]);
            strataOfB.Add((int)values[1]);
        }

        Assert.Equal(Enumerable.Range(0, count), strataOfA.Order());
        Assert.Equal(Enumerable.Range(0, count), strataOfB.Order());
    }

    [Fact]
    public void The_contour_lies_where_R0_is_one()
    {
        var ensemble = Grid(Sir, [new("beta", 0.1, 0.9, 3), new("gamma", 0.15, 0.5, 3)], "peak(I)");
        var contour = new SweepMapBuilder(ensemble, pointCount: 9).Build().ThresholdContour;
        Assert.InRange(contour.Count, 40, 80);

        // R0 is beta/gamma, so the contour is the diagonal.
        Assert.All(contour, segment => AssertNear(segment.From.X, segment.From.Y, 1e-6));
    }

    private static int CountUnbatched(Ensemble ensemble) => ensemble.Run().Sum(slice => slice.UnbatchedCount);

    /// <summary>
    /// Checks each row against an ordinary simulation of the study, with the factors set to that row's values.
    /// </summary>
    private static void AssertMatchesSingleRuns(string text, Ensemble ensemble)
    {
        var factorNames = ensemble.Design.Factors.Select(factor => factor.Text).ToList();
        foreach (var row in ensemble.Rows())
        {
            var options = new StudyOptions { Set = factorNames.ConvertAll(name => Invariant($"{name}={row[name]}")) };
            var singleRun = Study.Parse(text, options: options).Simulate().Scenarios[0];
            foreach (var outcome in ensemble.Outcomes)
            {
                var expected = singleRun.Outcome(outcome.Text) ?? double.NaN;
                var tolerance = double.IsNaN(expected) ? 0 : 1e-6 * Math.Abs(expected);
                Assert.Equal(expected, row[outcome.Text], tolerance);
            }
        }
    }
}
