namespace Wabah.Tests.Solvers;

/// <summary>Switches, jumps and overrides: a run stops at each, at the right time, whichever solver makes it.</summary>
public sealed class EventTests
{
    [Theory]
    [InlineData("k\nk = 0\nk = 10 from 700 until 700.5", 5)]
    [InlineData("k\nk = 0\nk = 10 from T until T + 0.5\nT = 700", 5)]
    [InlineData("if(t > 700 and t < 700.5, 10, 0)", 5)]
    [InlineData("10*(700 <= t)*(t <= 700.5)", 5)]
    [InlineData("if(abs(week - 100) < 1/28, 10, 0)\nweek = t/7", 5)]
    [InlineData("if((t - 700)^2 < 1e-8, 1e4, 0)", 2)]
    [InlineData("if(mod(t, 100) < 0.5, 1, 0)", 5)]
    [InlineData("if(t - 100*floor(t/100) > 99.5, 1, 0)", 5)]
    [InlineData("if(cos(2*pi*t/200) < -cos(2*pi*0.25/200), 1, 0)", 2.5)]
    [InlineData("max(0, 1 - abs(t - 700)*4)", 0.25)]
    [InlineData("exp(-((t - 700.3)/0.05)^2)/0.05/sqrt(pi)", 1)]
    public void A_brief_inflow_into_an_empty_model_is_never_stepped_over(string rate, double total)
    {
        var run = Run($"time 0 to 1000 every 250\n-> I : {rate}");
        AssertNear(total, run.Outcome("final(I)"), 1e-7);
    }

    [Theory]
    [InlineData("")]
    [InlineData("solver euler step 1")]
    [InlineData("solver rk4 step 3")]
    public void Every_solver_stops_at_named_times_and_conditions(string solverLine)
    {
        var run = Run(
            $"""
            x' = k + if(t > 7.25 and t < 7.5, 4, 0)
            y' = c
            k = 0
            k = 2 from 3.25 until 3.75
            c = 1
            at 5.5: x = x + 10
            when y > 8.3: c = -1
            time 0 to 10
            {solverLine}
            """
        );
        AssertNear(12, run.Outcome("final(x)"));
        AssertNear(8.3, run.Outcome("peak(y)"));
        AssertNear(6.6, run.Outcome("final(y)"));
    }

    [Fact]
    public void A_jump_uses_the_values_before_it_and_shows_at_its_own_time()
    {
        var run = Run(
            """
            a' = 0
            b' = 0
            a(0) = 1
            at 0: b = 2
            at 1: a = b, b = a
            at 3: a = 9
            time 0 to 3
            """
        );
        Assert.Equal([1, 2, 2, 9], run.Series("a"));
        Assert.Equal([2, 1, 1, 1], run.Series("b"));
    }

    [Fact]
    public void A_when_line_jumps_each_time_its_condition_turns_true()
    {
        // x doubles every ln 2 days, which is 14 times in 10 days.
        var run = Run(
            """
            x' = x
            n' = 0
            x(0) = 1
            when x > 2: x = 1, n = n + 1
            time 0 to 10
            """
        );
        Assert.Equal(14, run.Outcome("final(n)"));
        AssertNear(Math.Exp(10 - (14 * Math.Log(2))), run.Outcome("final(x)"));
        AssertNear(2, run.Outcome("peak(x)"));
    }

    [Fact]
    public void A_when_line_sees_a_peak_that_barely_clears_its_threshold()
    {
        // x = 100 − (t − 10)², which is above the threshold only within 0.001 of day 10.
        var run = Run(
            """
            x' = 20 - 2*t
            n' = 0
            when x > 100 - 1e-6: n = t
            time 0 to 1000
            """
        );
        AssertNear(10 - 1e-3, run.Outcome("final(n)"), 1e-7);
    }

    [Fact]
    public void A_jump_reaches_the_parameters_that_depend_on_it_and_can_set_off_another()
    {
        // The rate is 1 for 2 days, and then 6 for 8 days.
        var run = Run(
            """
            x' = rate
            rate = 1 + a + b
            a = 0
            b = 0
            at 2: a = 2
            when a > 1: b = 3
            time 0 to 10
            """
        );
        AssertNear(2 + (8 * 6), run.Outcome("final(x)"));
    }

    [Fact]
    public void A_running_total_can_set_off_a_jump()
    {
        var run = Run(Sir + "when total(I) > 100: beta = 0");
        AssertNear(100, run.Outcome("total(I)"));
    }

    [Theory]
    [InlineData("k = 2 from 2\nk = 3 from 4", 1, 2, 3, 3)]
    [InlineData("k = 3 from 4\nk = 2 from 2", 1, 2, 3, 3)]
    [InlineData("k = 2 from 2\nk = 3 from 4 until 6", 1, 2, 3, 2)]
    [InlineData("k = 2*k from 2\nk = 5*k from 6", 1, 2, 2, 10)]
    [InlineData("k = 7 until 2\nk = t from 6", 7, 1, 1, 6)]
    public void An_override_holds_from_its_start_until_before_its_end(string overrides, params int[] valuesEveryTwoDays)
    {
        var run = Run($"x' = k\nk = 1\ntime 0 to 6 every 2\n{overrides}");
        Assert.Equal(valuesEveryTwoDays.Select(value => (double)value), run.Series("k"));
    }

    [Fact]
    public void A_scenario_builds_on_the_baseline()
    {
        var study = Study.Parse(
            """
            x' = k
            k = 2
            k = 0 from 8
            x(0) = 5
            at 1: x = x + 1
            time 0 to 10
            scenario "s"
              k = k/2
              x(0) = x(0) + 10
              k = 3 from 9
            """
        );
        var runs = study.Simulate().Scenarios;
        AssertNear(5 + 1 + 16, runs[0].Outcome("final(x)"));
        AssertNear(15 + 1 + 8 + 3, runs[1].Outcome("final(x)"));
    }

    [Fact]
    public void Dates_count_days_from_the_first()
    {
        var run = Run(
            """
            x' = k*if(t < 2020-03-03, 1, 0)
            k = 0
            k = 1 from 2020-02-28
            time 2020-02-01 to 2020-04-01
            """
        );
        AssertNear(4, run.Outcome("final(x)"));
        AssertNear(2, run.Outcome("x(2020-03-01)"));
    }

    [Fact]
    public void A_solution_that_is_pushed_to_a_threshold_from_both_sides_slides_along_it()
    {
        // While I holds at 50, S falls by γI = 12.5 a day, until even the high rate cannot keep I up, at S = 500.
        var run = Run(Sir.Replace("beta = 0.5", "beta = if(I > 50, 0.1, 0.5)"));
        AssertNear(50, run.Outcome("peak(I)"));
        AssertNear(125, run.Outcome("S(25) - S(35)"));
        AssertNear(12.5, run.Outcome("beta(30)*S(30)*I(30)/N"));

        // From there on it is a plain SIR model, which keeps S + I − 500 ln S constant.
        static double Conserved(double susceptible, double infectious) =>
            susceptible + infectious - (500 * Math.Log(susceptible));
        AssertNear(Conserved(500, 50), Conserved(run.Outcome("final(S)")!.Value, run.Outcome("final(I)")!.Value));
    }

    [Fact]
    public void A_flow_that_stops_when_its_source_is_empty_leaves_it_at_zero()
    {
        var study = Study.Parse(
            """
            -> S : 1
            S -> V : if(S > 0, 5, 0)
            S(0) = 20
            time 0 to 50
            """
        );
        var result = study.Simulate();
        AssertNear(70, result.Scenarios[0].Outcome("final(V)"));
        Assert.Empty(result.Diagnostics);
    }

    [Theory]
    [InlineData("")]
    [InlineData("solver rk4 step 0.5")]
    public void No_result_depends_on_the_output_grid_or_on_what_is_shown(string solverLine)
    {
        var study = $"{Sir}when I > 100: beta = 0.3\n{solverLine}\n";
        var coarse = Run(study.Replace("to 100", "to 100 every 37"));
        var fine = Run(study.Replace("to 100", "to 100 every 0.01") + "late = if(t > 3.3, I, 0)");
        string[] outcomes = ["peak(I)", "peak_time(I)", "end_time(I)", "total(I)", "I(37)"];
        Assert.All(outcomes, outcome => Assert.Equal(coarse.Outcome(outcome), fine.Outcome(outcome)));
        Assert.Equal([0, 37, 74, 100], coarse.Time);

        // Both of these are day 74.
        Assert.Equal(coarse.Series("I")[2], fine.Series("I")[7400]);
    }
}
