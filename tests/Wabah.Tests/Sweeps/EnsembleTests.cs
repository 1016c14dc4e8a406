using Wabah.Sweeps;
using static System.FormattableString;
using static Wabah.Tests.Sweeps.SweepSetup;

namespace Wabah.Tests.Sweeps;

public sealed class EnsembleTests
{
    private const string Asked = "final(R), I(20.5), peak(I), peak_time(I), end_time(I, 2), total(I)/N, peak(I + R)";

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
    public void Each_run_is_what_the_study_gives_alone(string more, bool isBatched)
    {
        var ensemble = Grid(Sir + more, "beta=0.1:0.9:5 gamma=0.2:0.3:2 I(0)=1:7:2", Asked);
        Assert.Equal(isBatched ? 0 : 20, ensemble.Run().Sum(ensembleSlice => ensembleSlice.UnbatchedCount));
        AgreeAlone(Sir + more, ensemble);
    }

    [Theory]
    [InlineData(18)]
    [InlineData(61)]
    [InlineData(400)]
    public void A_large_model_is_batched_too(int stages)
    {
        var names = Enumerable.Range(0, stages).Select(i => $"E{i}").ToList();
        var text =
            Sir.Replace("S -> I : beta*S*I/N", $"M = S + I + R + {string.Join('+', names)}\nS -> E0 : beta*S*I/M")
                .Replace("0 to 100", "0 to 30")
            + string.Concat(
                names.Zip([.. names.Skip(1), "I"], (from, to) => $"{from} -> {to} : {stages}/M*100*{from}\n")
            );
        var ensemble = Grid(text, "beta=2:3:2", "final(R), peak(I)");
        Assert.Equal(0, ensemble.Run().Sum(ensembleSlice => ensembleSlice.UnbatchedCount));
        AgreeAlone(text, ensemble);
    }

    [Fact]
    public void Neither_threads_nor_the_width_of_a_vector_change_a_bit()
    {
        List<double[]> With(int bits, int threads) =>
            Grid(
                    Sir + "R -> S : 0.01*R*exp(-I/N)",
                    "beta=0.1:0.9:40 gamma=0.1:0.4:20",
                    Asked,
                    new() { VectorBits = bits, ThreadCount = threads }
                )
                .Rows();
        Assert.Equal(With(512, 1), With(256, 2));
        Assert.Equal(With(512, 1), With(128, 7));
    }

    [Fact]
    public void A_stiff_run_leaves_its_batch()
    {
        var text = Sir.Replace("S -> I :", "k = 1\nE -> I : 10^k*E\nS -> E :");
        var ensemble = Grid(text, "k=-1:6:8", "final(R), peak(I)");
        Assert.InRange(ensemble.Run().Sum(ensembleSlice => ensembleSlice.UnbatchedCount), 3, 5);
        AgreeAlone(text, ensemble);
    }

    [Fact]
    public void A_run_that_fails_spoils_no_other()
    {
        // x = 1/(1 − at), which passes all bounds before t = 1 if a > 1.
        var ensemble = Grid("x' = a*x^2 + 0*sqrt(a)\na = 0\nx(0) = 1\ntime 0 to 1", "a=-0.1:1.5:9", "final(x)");
        Assert.Equal([0, 6, 7, 8], ensemble.Run().Single().Failures.Select(failure => failure.Run));
        Assert.All(ensemble.Rows()[1..6], row => AssertNear(1 / (1 - row[0]), row[1], 1e-6));
        Assert.All(ensemble.Rows()[6..], row => Assert.True(double.IsNaN(row[1])));
    }

    [Fact]
    public void An_infection_that_all_but_vanishes_comes_back_or_is_left_blank()
    {
        var rows = Grid("I' = r*I\nr = 1\nr = -r until 200\nI(0) = 1\ntime 0 to 400", "r=0.5:4.5:2", "final(I)").Rows();
        AssertNear(1, rows[0][1], 1e-5);
        Assert.True(double.IsNaN(rows[1][1]));
    }

    [Fact]
    public void R0_and_Reff_follow_each_run() =>
        Assert.All(Grid(Sir, "beta=0.1:0.9:3 N=500:2000:3", "R0, Reff(20), S(20)").Rows(), row =>
        {
            AssertNear(row[0] / 0.25, row[2]);
            AssertNear(row[2] * row[4] / row[1], row[3]);
        });

    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(5000)]
    public void A_Latin_hypercube_has_one_point_in_every_slice(int count)
    {
        var sweepDesign = SweepDesign.LatinHypercube([new("a", 0, count), new("b", 0, count)], count, 3);
        var values = new double[2];
        var slices = Enumerable
            .Range(0, count)
            .Select(run =>
            {
                sweepDesign.Sample(run, values);
                return (A: (int)values[0], B: (int)values[1]);
            })
            .ToList();
        Assert.Equal(Enumerable.Range(0, count), slices.Select(slice => slice.A).Order());
        Assert.Equal(Enumerable.Range(0, count), slices.Select(slice => slice.B).Order());
    }

    [Fact]
    public void The_contour_lies_where_R0_is_one()
    {
        var pieces = new SweepMap(Grid(Sir, "beta=0.1:0.9:3 gamma=0.15:0.5:3", "peak(I)"), 9).FindThresholdContour();
        Assert.InRange(pieces.Count, 40, 80);
        Assert.All(pieces, piece => AssertNear(piece.From.Time, piece.From.Value, 1e-6));
    }

    private static void AgreeAlone(string text, Ensemble ensemble)
    {
        var factors = ensemble.SweepDesign.Factors;
        foreach (var row in ensemble.Rows())
        {
            var options = new StudyOptions
            {
                Set = [.. factors.Select((sweepFactor, i) => Invariant($"{sweepFactor.Text}={row[i]}"))],
            };
            var alone = Study.Parse(text, options: options).Simulate().Scenarios[0];
            foreach (var (outcome, value) in ensemble.Outcomes.Zip(row.Skip(factors.Count)))
            {
                var expected = alone.Outcome(outcome.Text) ?? double.NaN;
                Assert.Equal(expected, value, double.IsNaN(expected) ? 0 : 1e-6 * Math.Abs(expected));
            }
        }
    }
}
