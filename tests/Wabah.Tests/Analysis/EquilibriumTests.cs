using Wabah.Analysis;
using static Wabah.Tests.Analysis.AnalysisSetup;

namespace Wabah.Tests.Analysis;

/// <summary>Equilibria, their stability and the phase plane, in models whose answers are in the textbooks.</summary>
public sealed class EquilibriumTests
{
    /// <summary>An SIR with births and deaths, which lacks only the value of b. Its R0 is b/0.2.</summary>
    private const string SirWithBirths =
        "S' = m - b*S*I - m*S; I' = b*S*I - (g + m)*I; R' = g*I - m*R; g = 0.19; m = 0.01; S(0) = 1; ";

    [Fact]
    public void An_SIR_with_births_has_the_textbook_endemic_state()
    {
        var endemic = FindEquilibria(SirWithBirths + "b = 0.6").Found[1];
        var formulas = endemic.Formulas!.Select(formula => formula!.ToString());
        Assert.Equal(["1/R0", "m*(R0 - 1)/(R0*(m + g))", "g*(R0 - 1)/(R0*(m + g))"], formulas);
    }

    [Theory]
    [InlineData("S -> E : b*S*I/N; E -> I : s*E; I -> R : g*I; R -> S : w*R; N = 1000; S(0) = N")]
    [InlineData(
        "-> S : 5; S -> E : b*S*I/N; E -> I : s*E; I -> R : g*I; R -> S : w*R; N = S + E + I + R; S -> : w*S; "
            + "E -> : w*E; I -> : 3*w*I; R -> : w*R"
    )]
    public void An_SEIRS_has_formulas_for_the_state_that_a_long_run_reaches(string model)
    {
        var run = Run(model.Replace(';', '\n') + "\nb = 0.9\ns = 0.3\ng = 0.2\nw = 0.02\nI(0) = 1e-9\ntime 0 to 5000");
        var equilibria = run.Analysis.Equilibria.Required;
        Assert.True(equilibria.IsComplete);
        foreach (var (formula, compartment) in equilibria.Found[1].Formulas!.Zip("SEIR"))
        {
            AssertNear(run.Outcome($"final({compartment})")!.Value, run.Outcome(formula!.ToString()), 1e-6);
        }
    }

    [Theory]
    [InlineData("b = 0.1", "Stable")]
    [InlineData("b = 0.2", "Neutral")]
    [InlineData("b = 0.6", "Unstable Stable")]
    public void Stability_changes_at_the_threshold_and_is_undecided_on_it(string rate, string expected)
    {
        var kinds = FindEquilibria(SirWithBirths + rate).Found.Select(equilibrium => equilibrium.Stability.Kind);
        Assert.Equal(expected, string.Join(' ', kinds));
    }

    [Fact]
    public void A_closed_SIR_below_its_threshold_is_undecided()
    {
        var equilibrium = Assert.Single(FindEquilibria(Sir.Replace("0.5", "0.1")).Found);
        Assert.Equal(StabilityKind.Neutral, equilibrium.Stability.Kind);
    }

    [Fact]
    public void A_count_of_cases_does_not_hide_the_endemic_state()
    {
        const int caseCounter = 3;
        var endemic = FindEquilibria(SirWithBirths + "b = 0.6; C' = b*S*I").Found[1];
        Assert.Equal(double.NaN, endemic.State[caseCounter]);
        Assert.Equal(StabilityKind.Stable, endemic.Stability.Kind);
    }

    [Fact]
    public void Where_elimination_cannot_go_the_search_finds_the_same_states_and_says_so()
    {
        // abs(I) has the same value as I, but is not a polynomial.
        var text = File.ReadAllText(Path.Combine(RepositoryRoot, "bench/models/backward.wabah"));
        var eliminated = FindEquilibria(text);
        var searched = FindEquilibria(text.Replace("g*I -", "g*abs(I) -"));

        Assert.True(eliminated.IsComplete);
        Assert.False(searched.IsComplete);
        Assert.Equal(3, searched.Found.Count);
        foreach (var (expected, actual) in eliminated.Found.Zip(searched.Found))
        {
            Assert.Equal(expected.State[1], actual.State[1], 1e-10);
        }
    }

    [Fact]
    public void Imported_cases_leave_one_equilibrium_and_it_is_endemic()
    {
        var withImports = SirWithBirths.Replace("- (g", "+ 0.001 - (g");
        var equilibrium = Assert.Single(FindEquilibria(withImports + "b = 0.1").Found);
        Assert.True(equilibrium.IsEndemic);
    }

    [Fact]
    public void A_model_without_infection_has_equilibria_too()
    {
        var equilibria = FindEquilibria("x' = x*(x - 2)*(5 - x)").Found;
        var found = equilibria.Select(equilibrium => (Math.Round(equilibrium.State[0], 9), equilibrium.Stability.Kind));
        Assert.Equal(
            [(0, StabilityKind.Stable), (2, StabilityKind.Unstable), (5, StabilityKind.Stable)],
            found.Order()
        );
    }

    [Fact]
    public void The_phase_plane_of_an_SIR_has_its_nullcline_and_keeps_its_invariant()
    {
        // I stops growing where S = N/R0, and S + I − (N/R0) ln S is constant along every path.
        const double criticalS = 500;
        static double Invariant(PlanePoint point) => point.X + point.Y - (criticalS * Math.Log(point.X));

        var plane = Run(Sir).Analysis.CreatePhasePlane()!;
        Assert.True(plane.IsExact);

        var nullcline = plane.Nullcline(ofInfected: true);
        Assert.True(nullcline.Count > 50);
        Assert.All(nullcline, segment => AssertNear(criticalS, segment.From.X));

        var path = plane.Trajectory(new PlanePoint(900, 10));
        Assert.True(path.Count > 100);
        Assert.All(path, point => AssertNear(Invariant(path[0]), Invariant(point), 1e-4));
    }

    private static Equilibria FindEquilibria(string model) => Analyse(model).Equilibria.Required;
}
