using System.Globalization;
using Wabah.Inference;
using static Wabah.Tests.Support.Sandbox;

namespace Wabah.Tests.Solvers;

/// <summary>Every command that runs a model honours its solver line, or refuses it.</summary>
public sealed class SolverChoiceTests : IDisposable
{
    private const string Seir = """
        S -> E : beta*S*I/N
        E -> I : 0.5*E
        I -> R : gamma*I
        N = 1000
        beta = 0.5
        gamma = 0.25
        S(0) = N - I(0)
        I(0) = 1
        time 0 to 100

        """;

    private const string FitLines = """
        data "cases.csv"
        observe I = "Cases"
        fit beta in 0.1 to 2

        """;

    /// <summary>So loose that a run by the adaptive solver cannot pass for an exact one.</summary>
    private const string LooseTolerance = "--rtol 0.1";

    private readonly Sandbox sandbox = new();

    public SolverChoiceTests() => sandbox.Write("cases.csv", "day,Cases\n2,2\n4,3\n6,4\n8,8\n10,12\n12,19\n14,31\n");

    [Theory]
    [InlineData("simulate", "")]
    [InlineData("simulate", "--stochastic --runs 2")]
    [InlineData("check", "")]
    [InlineData("analyze", "")]
    [InlineData("report", "-o -")]
    [InlineData("sweep", "--vary beta=0.3:0.9:3 --outcome peak(I)")]
    [InlineData("sweep", "--vary beta=0.3:0.9:3 --outcome peak(I) --stochastic --runs 2")]
    [InlineData("sensitivity", "--vary beta=0.3:0.9 --vary gamma=0.1:0.2 --outcome peak(I)")]
    [InlineData("fit", "")]
    [InlineData("fit", "--method mcmc")]
    [InlineData("fit", "--method rates")]
    [InlineData("forecast", "")]
    public void The_exact_solver_is_refused_for_an_SEIR(string command, string options) =>
        AssertRefused(Call(command, Seir + FitLines + "solver exact", options));

    [Theory]
    [InlineData("fit")]
    [InlineData("forecast")]
    public void The_exact_solver_is_refused_for_a_rate_that_changes(string command) =>
        AssertRefused(Call(command, Sir + FitLines.TrimEnd() + " changing every 7\nsolver exact", ""));

    [Fact]
    public void A_sweep_of_an_SIR_uses_the_exact_solution()
    {
        var options =
            $"--vary beta=0.5:1:2 --vary I(0)=1:5:2 --outcome peak(I) --outcome peak(beta*I) {LooseTolerance}";
        var lines = Call("sweep", Sir + "solver exact", options).Out.TrimEnd().Split('\n');
        Assert.Equal(5, lines.Length);
        foreach (var line in lines.Skip(1))
        {
            var row = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
            var beta = row[0];
            var firstCases = row[1];
            var peak = row[2];
            var peakOfProduct = row[3];

            // An SIR model peaks when S has fallen to γN/β.
            var threshold = 1000 * 0.25 / beta;
            var exactPeak = 1000 - (threshold * (1 + Math.Log((1000 - firstCases) / threshold)));
            AssertNear(exactPeak, peak);
            AssertNear(beta * exactPeak, peakOfProduct);
        }
    }

    [Fact]
    public void A_fit_of_an_SIR_uses_the_exact_solution()
    {
        double LogLikelihood(string solver, string options) =>
            Call("fit", Sir + FitLines + solver, $"--json {options}").Json.GetProperty("log_likelihood").GetDouble();

        AssertNear(LogLikelihood("", ""), LogLikelihood("solver exact", LooseTolerance), 1e-7);
    }

    [Theory]
    [InlineData("")]
    [InlineData("solver rk4 step 0.1")]
    [InlineData("solver exact")]
    public void Every_solver_can_be_cancelled(string solver)
    {
        var study = sandbox.Load(
            Sir + "observe I = \"Cases\"\nfit beta in 0.1 to 2\n" + solver,
            "day,Cases\n2,2\n4,3\n6,4\n"
        );
        var cancelled = new CancellationToken(canceled: true);
        var options = new FitSettings(FitMethod.Likelihood, new() { Cancellation = cancelled });
        Assert.Throws<OperationCanceledException>(() => study.Simulate(cancelled));
        Assert.Throws<OperationCanceledException>(() => study.Fit(options));
    }

    public void Dispose() => sandbox.Dispose();

    private static void AssertRefused(CommandOutput output)
    {
        Assert.Equal(1, output.ExitCode);
        Assert.Contains("E403", output.Error, StringComparison.Ordinal);
    }

    private CommandOutput Call(string command, string study, string options) =>
        RunCommand([
            command,
            sandbox.Write("study.wabah", study),
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
}
