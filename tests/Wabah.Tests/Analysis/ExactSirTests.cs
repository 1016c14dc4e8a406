using Wabah.Model;
using static Wabah.Tests.Analysis.AnalysisSetup;

namespace Wabah.Tests.Analysis;

public sealed class ExactSirTests
{
    [Fact]
    public void The_exact_solution_gives_the_reference_values()
    {
        var run = Study
            .Load(ExamplePath("sir-dynamics"), new StudyOptions { Solver = SolverMethod.Exact })
            .Simulate()
            .Scenarios[0];
        var sir = run.Analysis.ExactSolution.Value!;
        AssertAllRoundTo(
            "0.43350997 0.16498574 0.50150429 0.19350463 6.454435",
            "S(10) I(10) R(10) peak(I) peak_time(I)".Split(' ').Select(outcome => run.Outcome(outcome)!.Value)
        );
        AssertAllRoundTo("0.19350463 0.23753446", [sir.Peak, sir.FinalSusceptible]);
    }

    [Theory]
    [InlineData(
        "Healthy -> Sick : 0.5*Healthy*Sick/3e8; Sick -> Well : 0.2*Sick; Sick -> Dead : 0.01*Sick; Healthy(0) "
            + "= 3e8; Sick(0) = 1"
    )]
    [InlineData(
        "x' = -0.1*x*Sick/N; Sick' = 0.1*x*Sick/N - Sick/5; z' = Sick/5; N = x + Sick + z; x(0) = 1e6; Sick(0) = 1"
    )]
    [InlineData("x' = -9*x*Sick; Sick' = 9*x*Sick - 0.1*Sick; x(0) = 1; Sick(0) = 1e-6")]
    [InlineData("x' = -0.2*x*Sick; Sick' = 0.2*x*Sick - 0.2*Sick; x(0) = 1; Sick(0) = 1e-5")]
    public void It_is_recognised_whatever_the_names_and_agrees_with_the_adaptive_solver(string model)
    {
        var text = model.Replace(';', '\n') + "\ntime 0 to 300\n";
        Assert.All(Run(text).Series("Sick").Zip(Run(text + "solver exact").Series("Sick")), pair =>
            AssertNear(pair.First, pair.Second, 1e-7)
        );
    }

    [Theory]
    [InlineData("R -> S : 0.01*R")]
    [InlineData("beta = 0.1 from 10")]
    [InlineData("at 5: S = S/2")]
    [InlineData("I -> R : 0.001*I*I")]
    public void Anything_else_is_refused(string line) =>
        Assert.Equal("E403", Assert.Single(Errors($"{Sir}{line}\nsolver exact")).Code);

    [Fact]
    public void A_population_that_shrinks_is_no_plain_SIR() =>
        Assert.Null(
            Run(
                Sir.Replace("N = 1000", "N = S + I + R\nI -> : 0.1*I").Replace("N - I(0)", "999")
            ).Analysis.ExactSolution.Value
        );

    [Fact]
    public void The_solvers_show_their_orders_against_it()
    {
        var orders = Analyse(LoadStudy("sir-dynamics"))
            .RunSolverTrials()
            .Select(solverTrial => solverTrial.Order)
            .ToList();
        Assert.Equal(1, orders[2]!.Value, 0.1);
        Assert.Equal(4, orders[5]!.Value, 0.2);
        Assert.Equal(5, orders[8]!.Value, 1.0);
    }
}
