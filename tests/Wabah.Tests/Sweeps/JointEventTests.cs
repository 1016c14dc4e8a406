using System.Text;
using Wabah.Diagnostics;
using Wabah.Exchange;
using Wabah.Solvers.Stochastic;
using Wabah.Sweeps;
using static Wabah.StochasticAlgorithm;
using static Wabah.Tests.Sweeps.StochasticSetup;

namespace Wabah.Tests.Sweeps;

/// <summary>Flows that are one happening are one event: those of a reaction, and those that a counter counts.</summary>
public sealed class JointEventTests
{
    private const string Epidemic = "\nN = 200\nbeta = 0.5\ngamma = 0.2\nS(0) = N - I(0)\nI(0) = 20\ntime 0 to 200";
    private const string SirFlows = "S -> I : beta*S*I/N\nI -> R : gamma*I\n";
    private const string SirEquations = "S' = -beta*S*I/N\nI' = beta*S*I/N - gamma*I\nR' = gamma*I\n";
    private const string FactoredEquations = "S' = -beta*S*I/N\nI' = (beta*S/N - gamma)*I\nR' = gamma*I\n";
    private const string Branches = "S -> E : beta*S*I/N\nE -> I : p*k*E\nE -> R : (1 - p)*k*E\nI -> R : gamma*I\n";

    private const string Dimers = """
        2*P -> P2 : 0.001*P*(P - 1)/2
        P2 -> 2 P : 0.01*P2
        P(0) = 100
        time 0 to 50
        """;

    [Theory]
    [InlineData(SirEquations + "C' = beta*S*I/N", "S + C", 180)]
    [InlineData(FactoredEquations + "C' = beta*S*I/N", "S + C", 180)]
    [InlineData(SirFlows + "-> C : beta*S*I/N", "S + C", 180)]
    [InlineData(SirFlows + "-> C : force*S\nforce = I*beta/N\nbeta = 0.3 from 5", "S + C", 180)]
    [InlineData(SirFlows + "-> C : 3*beta*S*I/N", "3*S + C", 540)]
    [InlineData(SirFlows + "-> C : beta*S*I/N + gamma*I", "S + C - R", 180)]
    [InlineData(SirFlows + "-> C : gamma*I\n-> D : gamma*I", "2*R - C - D", 0)]
    [InlineData(Branches + "-> C : k*E\nk = 0.3\np = 0.6", "S + E + C", 180)]
    public void A_counter_counts_the_same_events(string model, string sum, double expected)
    {
        foreach (var method in new[] { Exact, Binomial })
        {
            var result = RunByChance(model + Epidemic, method, 20, $"final({sum})");
            AssertAlways(expected, result, $"final({sum})");
            Assert.DoesNotContain(result.Diagnostics, warning => warning.Code == DiagnosticCode.Assumption);
        }
    }

    [Theory]
    [InlineData("I -> R : gamma*I\n-> C : rho*gamma*I\nrho = 0.75")]
    [InlineData("I -> R : gamma*I\n-> C : (1 - missed)*gamma*I\nmissed = 0.25")]
    [InlineData("I' = -gamma*I\nR' = gamma*I\nC' = 0.75*gamma*I")]
    [InlineData("I -> R : I/5\n-> C : rho*I/5\nrho = 0.75")]
    [InlineData("I -> R : (gamma + d)*I\n-> C : d*I\nd = 0.6")]
    public void A_counter_of_a_share_counts_each_event_with_that_chance(string model)
    {
        // Each of 100 is counted with the chance 3/4. With a chance of its own, the counter's variance would pass 75.
        var result = RunByChance(model + "\ngamma = 0.2\nI(0) = 100\ntime 0 to 200 every 50", Exact, 1000, "final(C)");
        AssertMean(75, result, "final(C)");
        Assert.Equal(Math.Sqrt(100 * 0.75 * 0.25), result.SpreadOf("final(C)").Sd, 0.4);
        Assert.DoesNotContain(result.Diagnostics, warning => warning.Code == DiagnosticCode.Assumption);
    }

    [Fact]
    public void What_is_shed_is_no_count_of_recoveries()
    {
        // One case sheds a geometric number of particles, with the mean 1/2 and the variance 3/4.
        const string text = "I -> R : gamma*I\n-> W : xi*I\ngamma = 0.2\nxi = 0.1\nI(0) = 100\ntime 0 to 200 every 50";
        Assert.Equal(Math.Sqrt(75), RunByChance(text, Exact, 1000, "final(W)").SpreadOf("final(W)").Sd, 0.8);
    }

    [Theory]
    [InlineData(Exact)]
    [InlineData(Binomial)]
    public void Dimers_follow_their_master_equation(StochasticAlgorithm method) =>
        AssertDimers(RunByChance(Dimers, method, 1000, "P(50), final(P + 2*P2)"));

    [Fact]
    public void An_imported_reaction_is_one_event()
    {
        var dimers = Import(File.ReadAllText(ReferencePath("faults/exchange/dimers.xml")));
        AssertDimers(RunByChance(dimers, Exact, 1000, "P(50), final(P + 2*P2)"));

        // Batches of 5 that arrive at the rate 1 and die at 0.2 have the mean 25, and the variance 25·(5 + 1)/2.
        var batches = Import(File.ReadAllText(ReferencePath("faults/exchange/batches.xml")));
        var result = RunByChance(batches, Exact, 1000, "final(X)");
        AssertMean(25, result, "final(X)");
        Assert.Equal(Math.Sqrt(75), result.SpreadOf("final(X)").Sd, 0.8);
    }

    [Fact]
    public void A_reaction_survives_a_round_trip_through_SBML()
    {
        var study = Study.Parse(Dimers + "\nA + 2*B -> 3*C + D : 1e-4*A*B\nA(0) = 30\nB(0) = 41");
        var text = Import(SbmlExport.Write(new FlatModel(study, study.Baseline, splitsDeepFormulas: false)));
        Assert.Contains("A + 2*B -> 3*C + D :", text, StringComparison.Ordinal);

        var result = RunByChance(text, Exact, 1000, "P(50), final(P + 2*P2), final(B - 2*A)");
        AssertDimers(result);
        AssertAlways(-19, result, "final(B - 2*A)");
    }

    [Fact]
    public void A_reaction_has_the_equations_of_its_net_changes()
    {
        var run = Run("2*A + E -> 3*B + E : E*A\nA(0) = 1\nE(0) = 0.5\ntime 0 to 1");
        AssertNear(1 / Math.E, run.Outcome("final(A)"));
        AssertNear(1.5 * (1 - (1 / Math.E)), run.Outcome("final(B)"));
    }

    [Theory]
    [InlineData("0.5*A -> B : A", DiagnosticCode.BadNumber)]
    [InlineData("A + B -> B + A : A", DiagnosticCode.WrongKind)]
    [InlineData("2*A -> B : A\nB' = 1", DiagnosticCode.DefinedTwice)]
    [InlineData("A -> B : A\nscenario \"x\"\n  2*A -> B : A", DiagnosticCode.NotAllowedInScenario)]
    public void A_faulty_reaction_is_refused(string model, string code)
    {
        var error = Assert.Throws<StudyException>(() => Study.Parse(model + "\nA(0) = 5\ntime 0 to 1"));
        Assert.Equal(code, error.Diagnostics[0].Code);
    }

    [Theory]
    [InlineData("P' = -2*k*P^2\nP2' = k*P^2", "P + 2*P2", 101)]
    [InlineData("P' = -2*k*P^2 + 0.2*P2\nP2' = k*P^2 - 0.1*P2", "P + 2*P2", 101)]
    [InlineData("P' = -k*P*Q\nQ' = -k*P*Q\nZ' = k*P*Q\nQ(0) = 60", "P - Q", 41)]
    public void Equations_of_mass_action_keep_what_they_conserve(string model, string sum, double expected)
    {
        foreach (var method in new[] { Exact, Binomial })
        {
            var result = RunByChance(model + "\nk = 0.01\nP(0) = 101\ntime 0 to 20", method, 20, $"final({sum})");
            AssertAlways(expected, result, $"final({sum})");
            Assert.DoesNotContain("The equations keep", result.FindingsText(), StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("P' = -2*k*P\nP2' = k*P")]
    [InlineData("P' = -k*P*(P - 1)\nP2' = k*P*(P - 1)/2")]
    [InlineData("P -> P2 : k*P^2\nP -> : k*P^2")]
    public void A_sum_that_the_runs_break_is_named(string model)
    {
        var result = RunByChance(model + "\nk = 0.01\nP(0) = 100\ntime 0 to 20", Exact, 50, "final(P + 2*P2)");
        var isWarnedOf = result.Diagnostics.Any(warning =>
            warning.Message.Contains("P + 2*P2", StringComparison.Ordinal)
        );
        Assert.Equal(result.SpreadOf("final(P + 2*P2)").Sd > 0, isWarnedOf);
        Assert.Equal(isWarnedOf, result.FindingsText().Contains("The equations keep", StringComparison.Ordinal));
    }

    [Fact]
    public void A_counter_in_a_sum_does_not_hide_that_the_runs_break_it()
    {
        const string enzyme = """
            E' = -k1*E*S + (k2 + k3)*C
            S' = -k1*E*S + k2*C
            C' = k1*E*S - (k2 + k3)*C
            P' = k3*C
            k1 = 0.01
            k2 = 0.1
            k3 = 0.1
            E(0) = 20
            S(0) = 100
            time 0 to 30
            """;
        var result = RunByChance(enzyme, Exact, 20, "final(S + C + P)");
        var isKept = result.SpreadOf("final(S + C + P)").Sd == 0;
        Assert.True(isKept || result.FindingsText().Contains("The equations keep", StringComparison.Ordinal));
    }

    [Fact]
    public void An_event_that_lacks_individuals_does_not_hasten_the_others()
    {
        // The last P has nothing to pair with, and decays at the rate 1.
        const string text = "2*P -> Q : 3*P^2\nP -> : P\nP(0) = 1\ntime 0 to 1";
        var settings = new EnsembleSettings { Stochastic = (new StochasticMethod(IsExact: true), 10_000) };
        var survival = SweepSetup.Grid(text, [], "final(P)", settings).Rows().Average(row => row["final(P)"]);
        Assert.Equal(1 / Math.E, survival, 0.02);
    }

    /// <summary>The mean and the standard deviation are those of the master equation, solved by SciPy.</summary>
    private static void AssertDimers(StochasticResult result)
    {
        AssertAlways(100, result, "final(P + 2*P2)");
        AssertMean(28.542298, result, "P(50)");
        Assert.Equal(4.789331, result.SpreadOf("P(50)").Sd, 0.4);
    }

    private static string Import(string xml) => SbmlImport.Read("a.xml", Encoding.UTF8.GetBytes(xml)).Text;
}
