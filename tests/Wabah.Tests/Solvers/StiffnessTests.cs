using static System.FormattableString;

namespace Wabah.Tests.Solvers;

/// <summary>
/// Models with a process much faster than the rest, for which the solver must change to its stiff method.
/// </summary>
public sealed class StiffnessTests
{
    [Theory]
    [InlineData(1e3)]
    [InlineData(1e6)]
    [InlineData(1e12)]
    public void A_stiff_model_is_solved_in_few_steps(double fastRate)
    {
        var text = Invariant(
            $"""
            A -> B : 0.2*A
            B -> C : {fastRate}*B
            A(0) = 1e8
            at 50: B = B + 1e3
            time 0 to 100
            """
        );
        var run = Run(text);
        AssertNear(1e8 * 0.2 / (fastRate - 0.2) * Math.Exp(-0.2 * 30), run.Outcome("B(30)"), 1e-7);
        AssertNear(1e8 + 1e3, run.Outcome("total(C)"));
        Assert.InRange(run.Solution.Statistics.StiffStepCount, 1, 5000);
        Assert.InRange(run.Solution.Statistics.StepCount, 1, 10_000);
    }

    [Fact]
    public void An_SEIR_with_an_instant_latent_stage_agrees_with_the_SIR()
    {
        var sir = Run(Sir);
        var seir = Run(Sir.Replace("S -> I :", "E -> I : 1e9*E\nS -> E :"));
        AssertNear(sir.Outcome("peak(I)")!.Value, seir.Outcome("peak(I)"), 1e-7);
        AssertNear(sir.Outcome("I(80)")!.Value, seir.Outcome("I(80)"), 1e-7);
    }

    [Fact]
    public void Robertsons_problem_gives_the_values_of_Hairer_and_Wanner()
    {
        var run = Run(
            """
            a' = -0.04*a + 1e4*b*c
            b' = 0.04*a - 1e4*b*c - 3e7*b^2
            c' = 3e7*b^2
            a(0) = 1
            time 0 to 1e11
            """
        );
        AssertNear(2.083340149701255e-8, run.Outcome("final(a)"), 1e-6);
        AssertNear(8.333360770334713e-14, run.Outcome("final(b)"), 1e-6);
    }

    [Fact]
    public void A_fast_compartment_that_follows_a_forcing_is_right_between_steps()
    {
        var run = Run(
            """
            x' = -1e6*(x - 2 - sin(t)) + cos(t)
            x(0) = 2
            time 0 to 30 every 0.07
            """
        );
        foreach (var (time, x) in run.Time.Zip(run.Series("x")))
        {
            AssertNear(2 + Math.Sin(time), x, 1e-7);
        }
    }

    [Fact]
    public void The_solver_goes_back_to_the_explicit_method_when_stiffness_ends()
    {
        var run = Run(
            """
            A -> B : k*A
            B -> A : k*B
            A -> : 0.1*A
            k = 0.5
            k = 1e6 until 1
            A(0) = 1
            time 0 to 500
            """
        );
        var statistics = run.Solution.Statistics;
        Assert.InRange(statistics.StiffStepCount, 1, statistics.StepCount / 4);
    }
}
