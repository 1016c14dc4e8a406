using Wabah.Model;
using Wabah.Solvers;
using Wabah.Solvers.Ode;
using static System.FormattableString;

namespace Wabah.Tests.Solvers;

public sealed class AccuracyTests
{
    [Theory]
    [InlineData(1, 1e-9)]
    [InlineData(1e3, 1)]
    [InlineData(3e8, 1)]
    [InlineData(8e9, 1e-3)]
    public void Closed_forms_hold_at_any_scale(double size, double seed)
    {
        var start = Invariant($"N = {size}\nI(0) = {seed}\nS(0) = N - I(0)\ntime 0 to 600\nS -> I : 0.5*S*I/N\n");
        var logistic = Run(start);
        Assert.All(logistic.Time.Zip(logistic.Series("S")), row =>
            AssertNear(size / (1 + (seed / (size - seed) * Math.Exp(0.5 * row.First))), row.Second, 1e-7)
        );

        // The SIR model keeps S + I − ρ ln S, and peaks where S = ρ.
        var sir = Run(start + "I -> R : 0.2*I");
        var rho = 0.4 * size;
        AssertNear(size - rho - (rho * Math.Log((size - seed) / rho)), sir.Outcome("peak(I)"));
        AssertNear(rho, sir.Outcome(Invariant($"S({sir.Outcome("peak_time(I)")})")), 1e-7);
        AssertNear(size - seed - sir.Outcome("final(S)")!.Value, sir.Outcome("total(I)"));
    }

    [Fact]
    public void An_infection_that_all_but_vanishes_comes_back_on_the_right_day() =>
        AssertNear(
            1,
            Run("I' = r*I\nS' = 0\nS(0) = 1e8\nI(0) = 1\nr = 0.5\nr = -0.5 until 200\ntime 0 to 400")
                .Outcome("final(I)"),
            1e-7
        );

    [Theory]
    [InlineData(400, 1, null)]
    [InlineData(900, 0, "W217")]
    public void What_sinks_beyond_the_range_of_numbers_is_emptied_with_a_warning(int turn, double final, string? code)
    {
        var result = Study.Parse($"I' = r*I\nr = -1\nr = 1 from {turn}\nI(0) = 1\ntime 0 to {2 * turn}").Simulate();
        AssertNear(final, result.Scenarios[0].Outcome("final(I)"), 1e-6);
        Assert.Equal(code, result.Diagnostics.SingleOrDefault()?.Code);
    }

    [Theory]
    [InlineData("1/25000", "W217")]
    [InlineData("0", null)]
    public void Noise_between_waves_never_turns_negative(string births, string? code)
    {
        var result = Study
            .Parse(
                $"-> S : m*N\nS -> E : 0.9*S*I/N\nE -> I : E\nI -> R : 0.3*I\nS -> : m*S\nR -> : m*R\nm = {births}\n"
                    + "N = 1e5\nS(0) = N - 1\nI(0) = 1\ntime 0 to 36500 every 10"
            )
            .Simulate();
        Assert.All(result.Scenarios[0].Series("I"), value => Assert.True(value >= 0));
        Assert.Equal(code, result.Diagnostics.SingleOrDefault()?.Code);
    }

    [Fact]
    public void A_rate_that_holds_for_an_instant_moves_nobody() =>
        Assert.Equal(0, Run("I' = I + if(t == 100, 2, 0)\ntime 0 to 365").Outcome("final(I)"));

    [Fact]
    public void A_long_chain_follows_the_Poisson_law()
    {
        var run = Run(
            "x0(0) = 1\ntime 0 to 40\n"
                + string.Concat(Enumerable.Range(0, 60).Select(i => $"x{i} -> x{i + 1} : x{i}\n"))
        );
        AssertNear(
            Enumerable.Range(1, 30).Aggregate(Math.Exp(-25), (value, k) => value * 25 / k),
            run.Outcome("x30(25)")
        );
        AssertNear(30, run.Outcome("peak_time(x30)"), 1e-7);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e6)]
    [InlineData(1e12)]
    public void A_stiff_model_is_solved_in_few_steps(double rate)
    {
        var run = Run(Invariant($"A -> B : 0.2*A\nB -> C : {rate}*B\nA(0) = 1e8\nat 50: B = B + 1e3\ntime 0 to 100"));
        AssertNear(1e8 * 0.2 / (rate - 0.2) * Math.Exp(-0.2 * 30), run.Outcome("B(30)"), 1e-7);
        AssertNear(1e8 + 1e3, run.Outcome("total(C)"));
        Assert.InRange(run.Solution.Statistics.StiffStepCount, 1, 5000);
        Assert.InRange(run.Solution.Statistics.StepCount, 1, 10_000);
    }

    [Fact]
    public void A_stiff_epidemic_agrees_with_its_limit()
    {
        var stiff = Run(Sir.Replace("S -> I :", "E -> I : 1e9*E\nS -> E :"));
        AssertNear(Run(Sir).Outcome("peak(I)")!.Value, stiff.Outcome("peak(I)"), 1e-7);
        AssertNear(Run(Sir).Outcome("I(80)")!.Value, stiff.Outcome("I(80)"), 1e-7);
    }

    [Fact]
    public void Robertsons_problem_gives_the_values_of_Hairer_and_Wanner()
    {
        var run = Run(
            "a' = -0.04*a + 1e4*b*c\nb' = 0.04*a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2\na(0) = 1\ntime 0 to 1e11"
        );
        AssertNear(2.083340149701255e-8, run.Outcome("final(a)"), 1e-6);
        AssertNear(8.333360770334713e-14, run.Outcome("final(b)"), 1e-6);
    }

    [Fact]
    public void A_fast_compartment_that_follows_a_forcing_is_right_between_steps()
    {
        var run = Run("x' = -1e6*(x - 2 - sin(t)) + cos(t)\nx(0) = 2\ntime 0 to 30 every 0.07");
        Assert.All(run.Time.Zip(run.Series("x")), row => AssertNear(2 + Math.Sin(row.First), row.Second, 1e-7));
    }

    [Fact]
    public void The_solver_goes_back_to_the_explicit_method_when_stiffness_ends()
    {
        var solverStatistics = Run(
            "A -> B : k*A\nB -> A : k*B\nA -> : 0.1*A\nk = 0.5\nk = 1e6 until 1\nA(0) = 1\ntime 0 to 500"
        ).Solution.Statistics;
        Assert.InRange(solverStatistics.StiffStepCount, 1, solverStatistics.StepCount / 4);
    }

    [Fact]
    public void Rounding_in_a_rate_does_not_stall_the_solver()
    {
        var run = Run(
            "S -> I : S*(1 - exp(-0.5*I/N))\nI -> R : 0.25*I\nN = 1e8\nS(0) = N - 1\nI(0) = 1\ntime 0 to 2000"
        );
        AssertNear(Math.Exp(0.25 * 10), run.Outcome("I(10)"), 1e-5);
        Assert.InRange(run.Solution.Statistics.StepCount, 1, 20_000);
    }

    [Fact]
    public void A_corner_into_an_emptied_compartment_is_passed() =>
        AssertNear(
            9 + Math.Exp(-10),
            Run("x' = 1\ny' = max(0, x - 90) - y\ny(0) = 1\ntime 0 to 100").Outcome("final(y)")
        );

    [Theory]
    [InlineData(false, 5)]
    [InlineData(true, 4)]
    public void Each_method_converges_at_its_order(bool stiff, int order)
    {
        var system = new OdeSystem(Study.Parse("x' = x*(1 + t)\nx(0) = 1").Baseline);
        var regime = new Regime(system, system.StateLayout.InitialHeld());
        double Error(int steps)
        {
            IStepMethod method = stiff
                ? new Rosenbrock(system.StateLength, system.StateLayout.CoupledCount)
                : new DormandPrince(system.StateLength);
            var y = system.InitialState();
            var rates = new double[system.StateLength];
            var h = 1.0 / steps;
            for (var i = 0; i < steps; i++)
            {
                regime.Rates(i * h, y, rates);
                method.Attempt(regime, i * h, h, y, rates, new ErrorTolerance(SolverSettings.Default, y, 1));
                y = [.. method.NextState];
            }

            return Math.Abs(y[0] - Math.Exp(1.5));
        }

        Assert.InRange(Math.Log2(Error(32) / Error(64)), order - 0.3, order + 0.3);
    }

    [Fact]
    public void Euler_matches_a_spreadsheet_digit_for_digit()
    {
        var run = Run(
            Sir.Replace("beta = 0.5", "beta = if(t <= 10, 0.5, if(I > 50, 0.2, 0.4))") + "solver euler step 1"
        );
        var s = 999.0;
        var i = 1.0;
        var column = new List<double>();
        for (var day = 0; day <= 100; day++)
        {
            column.Add(i);
            var beta =
                day <= 10 ? 0.5
                : i > 50 ? 0.2
                : 0.4;
            (s, i) = (s - (beta * s * i / 1000), i + ((beta * s * i / 1000) - (0.25 * i)));
        }

        Assert.Equal(column, run.Series("I"));
    }

    [Fact]
    public void Runge_Kutta_matches_a_spreadsheet_digit_for_digit()
    {
        static double F(double t, double x) => t - (x * x);
        const double h = 0.1;
        var column = new List<double> { 1 };
        for (var k = 0; k < 30; k++)
        {
            var t = k / 10.0;
            var x = column[^1];
            var k1 = F(t, x);
            var k2 = F(t + (h / 2), x + (h / 2 * k1));
            var k3 = F(t + (h / 2), x + (h / 2 * k2));
            column.Add(x + (h / 6 * (k1 + (2 * k2) + (2 * k3) + F(t + h, x + (h * k3)))));
        }

        Assert.Equal(column, Run("x' = t - x*x\nx(0) = 1\ntime 0 to 3 every 0.1\nsolver rk4 step 0.1").Series("x"));
    }

    [Theory]
    [InlineData("x' = x^2\nx(0) = 1", "at t = 1, the solution blows up: the flow -> x : x^2")]
    [InlineData("x' = 10*x\nx(0) = 1", "the solution blows up: the flow -> x : 10*x")]
    [InlineData("x' = 1/(3 - t)", "at t = 3")]
    [InlineData(
        "x -> y : 1\ny -> : log(x)*0\nx(0) = 2",
        "at t = 2, the flow y -> : log(x)*0 is not a number, with x = "
    )]
    [InlineData("x -> y : x*y/(x + y)", "at t = 0, the flow x -> y : x*y/(x + y) is not a number, with x = 0, y = 0")]
    [InlineData("x' = 1\nat 4: x = sqrt(-x)", "at t = 4, this jump gives x a value that is not a number, with x = 4")]
    public void A_failure_names_the_time_the_flow_and_the_state(string text, string words)
    {
        var error = Assert.Single(Errors(text));
        Assert.Equal("E401", error.Code);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }
}
