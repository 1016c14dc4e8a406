using static Wabah.Tests.Analysis.AnalysisSetup;

namespace Wabah.Tests.Analysis;

/// <summary>The exact solution of the SIR model: which models have it, and how the numerical solvers compare.</summary>
public sealed class ExactSirTests
{
    [Fact]
    public void The_exact_solution_gives_the_reference_values()
    {
        var study = Study.Load(ExamplePath("sir-dynamics"), new StudyOptions { Solver = SolverMethod.Exact });
        var run = study.Simulate().Scenarios[0];
        AssertRoundsTo("0.43350997", run.Outcome("S(10)"));
        AssertRoundsTo("0.16498574", run.Outcome("I(10)"));
        AssertRoundsTo("0.50150429", run.Outcome("R(10)"));
        AssertRoundsTo("0.19350463", run.Outcome("peak(I)"));
        AssertRoundsTo("6.454435", run.Outcome("peak_time(I)"));

        var sir = run.Analysis.ExactSolution.Value!;
        AssertRoundsTo("0.19350463", sir.Peak);
        AssertRoundsTo("0.23753446", sir.FinalSusceptible);
    }

    [Theory]
    [InlineData(
        "Healthy -> Sick : 0.5*Healthy*Sick/3e8; Sick -> Well : 0.2*Sick; Sick -> Dead : 0.01*Sick; "
            + "Healthy(0) = 3e8; Sick(0) = 1"
    )]
    [InlineData(
        "x' = -0.1*x*Sick/N; Sick' = 0.1*x*Sick/N - Sick/5; z' = Sick/5; N = x + Sick + z; x(0) = 1e6; Sick(0) = 1"
    )]
    [InlineData("x' = -9*x*Sick; Sick' = 9*x*Sick - 0.1*Sick; x(0) = 1; Sick(0) = 1e-6")]
    [InlineData("x' = -0.2*x*Sick; Sick' = 0.2*x*Sick - 0.2*Sick; x(0) = 1; Sick(0) = 1e-5")]
    public void An_SIR_is_recognised_whatever_its_names_and_agrees_with_the_adaptive_solver(string model)
    {
        var text = model.Replace(';', '\n') + "\ntime 0 to 300\n";
        var adaptive = Run(text).Series("Sick");
        var exact = Run(text + "solver exact").Series("Sick");
        foreach (var (adaptiveValue, exactValue) in adaptive.Zip(exact))
        {
            AssertNear(adaptiveValue, exactValue, 1e-7);
        }
    }

    [Theory]
    [InlineData("R -> S : 0.01*R")]
    [InlineData("beta = 0.1 from 10")]
    [InlineData("at 5: S = S/2")]
    [InlineData("I -> R : 0.001*I*I")]
    public void A_model_that_is_no_plain_SIR_is_refused(string line) =>
        Assert.Equal("E403", Assert.Single(Errors($"{Sir}{line}\nsolver exact")).Code);

    [Fact]
    public void A_population_that_shrinks_is_no_plain_SIR()
    {
        var withDeaths = Sir.Replace("N = 1000", "N = S + I + R\nI -> : 0.1*I").Replace("N - I(0)", "999");
        Assert.Null(Run(withDeaths).Analysis.ExactSolution.Value);
    }

    [Fact]
    public void The_solvers_show_their_orders_against_the_exact_solution()
    {
        var trials = Analyse(LoadStudy("sir-dynamics")).RunSolverTrials();
        double FinestOrder(SolverMethod method) => trials.Last(trial => trial.Settings.Method == method).Order!.Value;

        Assert.Equal(1, FinestOrder(SolverMethod.Euler), 0.1);
        Assert.Equal(4, FinestOrder(SolverMethod.Rk4), 0.2);
        Assert.Equal(5, FinestOrder(SolverMethod.Adaptive), 1.0);
    }
}
