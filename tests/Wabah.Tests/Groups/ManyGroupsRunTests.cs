using Wabah.Solvers;
using static System.FormattableString;

namespace Wabah.Tests.Groups;

/// <summary>What is read within the steps of a model whose groups are so many that its rates are loops.</summary>
public sealed class ManyGroupsRunTests
{
    /// <summary>
    /// All groups mix evenly, so their sum is a plain SIR. Its peak is 1 − (1 + ln(R0 × S₀))/R0 of the population.
    /// </summary>
    [Theory]
    [InlineData(60, 11)]
    [InlineData(100, 2)]
    public void A_sweep_finds_the_peak_and_the_end_of_an_evenly_mixed_epidemic(int groupCount, int runCount)
    {
        const string Shared = "q = 0.5\ntime 0 to 400\n";
        var groups = Study.Parse(
            Shared
                + Invariant($"index a, b in 1 to {groupCount}\nn = {groupCount}\n")
                + """
                S[a] -> I[a] : q*S[a]*sum(b, I[b])
                I[a] -> R[a] : 0.2*I[a]
                S[a](0) = 0.999/n
                I[a](0) = 0.001/n
                """
        );
        var plain = Study.Parse(Shared + "S -> I : q*S*I\nI -> R : 0.2*I\nS(0) = 0.999\nI(0) = 0.001");
        var options = new SweepOptions
        {
            Vary = [new ParameterRange("q", 0.3, 0.9, runCount)],
            Outcomes = ["peak(I)", "peak_time(I)", "end_time(I, 0.0001)"],
        };

        var rows = groups.Sweep(options, cancellation: TestContext.Current.CancellationToken).Rows.ToList();

        Assert.True(new StateLayout(groups.Baseline).HasManyGroups);
        Assert.Equal(runCount, rows.Count);
        foreach (var row in rows)
        {
            var r0 = row[0] / 0.2;
            var alone = plain.With("q", row[0]).Simulate().Scenarios[0];
            AssertNear(1 - ((1 + Math.Log(r0 * 0.999)) / r0), row[1], 1e-7);
            AssertNear(alone.Outcome("peak_time(I)")!.Value, row[2], 1e-6);
            AssertNear(alone.Outcome("end_time(I, 0.0001)")!.Value, row[3], 1e-6);
        }
    }

    /// <summary>
    /// The sums differ in which of their factors change from run to run. The last two models have so many loops that
    /// they are not joined into one.
    /// </summary>
    [Theory]
    [InlineData(16, 1, "k*sum(b, C[a,b]*I[b,r])")]
    [InlineData(16, 1, "min(k*sum(b, C[a,b]*I[b,r]), 0.3)")]
    [InlineData(13, 1, "sum(b, K[a,b]*I[b,r])")]
    [InlineData(14, 3, "k*sum(b, I[b,r]*C[b,a])/sum(b, C[a,b])")]
    [InlineData(12, 2, "k*sum(b, C[a,b]*I[b,r])/sum(b, S[b,r] + I[b,r] + R[b,r])")]
    [InlineData(12, 7, "sum(b, K[a,b]*I[b,r]) + 0.1*sum(b, C[a,b]*I[b,r]) + 0.01*sum(b, C[b,a]*R[b,r])")]
    [InlineData(12, 7, "sum(b, C[a,b]*I[b,r]) + sum(b, K[b,a]*I[b,r]^2) + sum(b, K[a,b]*S[b,r]*I[b,r])")]
    public void A_sweep_gives_what_each_run_gives_alone(int ageCount, int regionCount, string force)
    {
        var study = Study.Parse(
            Invariant($"index a, b in 1 to {ageCount}\nindex r in 1 to {regionCount}\n")
                + $"S[a,r] -> I[a,r] : S[a,r]*({force})\n"
                + """
                I[a,r] -> R[a,r] : 0.2*I[a,r]
                C[a,b] = 1/(1 + abs(a - b)) + a/20
                K[a,b] = C[a,b]^k
                k = 0.5
                S[a,r](0) = 0.1 + r/100
                I[a,r](0) = 0.001*a
                time 0 to 60
                """
        );
        var options = new SweepOptions { Vary = [new ParameterRange("k", 0.4, 2, 3)], Outcomes = ["S(9)", "peak(I)"] };

        var rows = study.Sweep(options, cancellation: TestContext.Current.CancellationToken).Rows.ToList();

        Assert.True(new StateLayout(study.Baseline).HasManyGroups);
        Assert.Equal(3, rows.Count);
        foreach (var row in rows)
        {
            var alone = study.With("k", row[0]).Simulate().Scenarios[0];
            AssertNear(alone.Outcome("S(9)")!.Value, row[1], 1e-6);
            AssertNear(alone.Outcome("peak(I)")!.Value, row[2], 1e-6);
        }
    }

    /// <summary>
    /// No rate reads Y, so a sweep need not follow it unless a jump does. The batches are of each width, and end in
    /// rows that belong to no value.
    /// </summary>
    [Theory]
    [InlineData(16, "", 0)]
    [InlineData(16, "at 5: X[a] = X[a] + Y[a]", 1)]
    [InlineData(29, "", 0)]
    [InlineData(51, "", 0)]
    public void A_compartment_that_only_a_jump_reads_is_followed(int groupCount, string jump, double shareReturned)
    {
        var study = Study.Parse(
            Invariant($"index a, b in 1 to {groupCount}\nn = {groupCount}\n{jump}\n")
                + """
                X[a] -> Y[a] : k*sum(b, C[a,b]*X[b])/sum(b, C[a,b])
                C[a,b] = a + b
                k = 0.1
                X[a](0) = 1/n
                time 0 to 8
                """
        );
        var options = new SweepOptions { Vary = [new ParameterRange("k", 0.1, 0.5, 40)], Outcomes = ["final(X)"] };

        var rows = study.Sweep(options, cancellation: TestContext.Current.CancellationToken).Rows.ToList();

        Assert.True(new StateLayout(study.Baseline).HasManyGroups);
        Assert.Equal(40, rows.Count);
        foreach (var row in rows)
        {
            var leftAtFive = Math.Exp(-5 * row[0]);
            var afterFive = leftAtFive + (shareReturned * (1 - leftAtFive));
            AssertNear(afterFive * Math.Exp(-3 * row[0]), row[1], 1e-8);
        }
    }

    /// <summary>Those who have left the first group by a time are 1 − exp(−rate × time) of it.</summary>
    [Theory]
    [InlineData(0.1)]
    [InlineData(1e5)]
    public void The_total_of_a_move_between_groups_is_found_though_it_is_not_kept(double rate)
    {
        var study = Study.Parse(
            Invariant($"index a in 1 to 120\ng = {rate}\n")
                + """
                X[a] -> X[a+1] : g*X[a]
                X[a] -> Y[a] : 0.01*X[a]
                X[1](0) = 1000
                time 0 to 20
                """
        );

        var run = study.Simulate().Scenarios[0];

        var layout = run.Solution.System.StateLayout;
        Assert.Equal(layout.StateLength - 119, run.Solution.GroupRecord!.ValueCount);
        var movedShare = rate / (rate + 0.01) * (1 - Math.Exp(-(rate + 0.01) * 20));
        AssertNear(1000 * movedShare, run.Outcome("total(X[1] -> X[2])")!.Value, 1e-6);
        AssertNear(1000 * (1 - Math.Exp(-0.01 * 7.3)), run.Outcome("Y(7.3)")!.Value, 1e-6);
    }
}
