using Wabah.Analysis;
using static Wabah.Tests.Analysis.AnalysisSetup;

namespace Wabah.Tests.Analysis;

public sealed class EquilibriumTests
{
    private const string Births =
        "S' = m - b*S*I - m*S; I' = b*S*I - (g + m)*I; R' = g*I - m*R; g = 0.19; m = 0.01; S(0) = 1; ";

    [Fact]
    public void An_SIR_with_births_has_the_textbook_endemic_state() =>
        Assert.Equal(
            ["1/R0", "m*(R0 - 1)/(R0*(m + g))", "g*(R0 - 1)/(R0*(m + g))"],
            Analyse(Births + "b = 0.6").Equilibria.Required.Found[1].Formulas!.Select(formula => formula!.ToString())
        );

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
        Assert.All(equilibria.Found[1].Formulas!.Zip("SEIR"), pair =>
            AssertNear(run.Outcome($"final({pair.Second})")!.Value, run.Outcome(pair.First!.ToString()), 1e-6)
        );
    }

    [Theory]
    [InlineData("b = 0.1", "Stable")]
    [InlineData("b = 0.2", "Neutral")]
    [InlineData("b = 0.6", "Unstable Stable")]
    public void Stability_changes_at_the_threshold_and_is_undecided_on_it(string rate, string verdicts) =>
        Assert.Equal(
            verdicts,
            string.Join(' ', Analyse(Births + rate).Equilibria.Required.Found.Select(found => found.Stability.Kind))
        );

    [Fact]
    public void A_closed_SIR_below_its_threshold_is_undecided() =>
        Assert.Equal(
            StabilityKind.Neutral,
            Assert.Single(Analyse(Sir.Replace("0.5", "0.1")).Equilibria.Required.Found).Stability.Kind
        );

    [Fact]
    public void A_counter_does_not_hide_the_endemic_state()
    {
        var endemic = Analyse(Births + "b = 0.6; C' = b*S*I").Equilibria.Required.Found[1];
        Assert.Equal((double.NaN, StabilityKind.Stable), (endemic.State[3], endemic.Stability.Kind));
    }

    [Fact]
    public void Where_elimination_cannot_go_the_search_finds_the_same_states_and_says_so()
    {
        var text = File.ReadAllText(Path.Combine(RepositoryRoot, "bench/models/backward.wabah"));
        var exact = Analyse(text).Equilibria.Required;
        var searched = Analyse(text.Replace("g*I -", "g*abs(I) -")).Equilibria.Required;
        Assert.Equal((true, false, 3), (exact.IsComplete, searched.IsComplete, searched.Found.Count));
        Assert.All(exact.Found.Zip(searched.Found), pair =>
            Assert.Equal(pair.First.State[1], pair.Second.State[1], 1e-10)
        );
    }

    [Fact]
    public void Imported_cases_leave_one_equilibrium_and_it_is_endemic() =>
        Assert.True(
            Assert
                .Single(Analyse(Births.Replace("- (g", "+ 0.001 - (g") + "b = 0.1").Equilibria.Required.Found)
                .IsEndemic
        );

    [Fact]
    public void A_model_without_infection_has_equilibria_too() =>
        Assert.Equal(
            [(0, StabilityKind.Stable), (2, StabilityKind.Unstable), (5, StabilityKind.Stable)],
            Analyse("x' = x*(x - 2)*(5 - x)")
                .Equilibria.Required.Found.Select(found => (Math.Round(found.State[0], 9), found.Stability.Kind))
                .Order()
        );

    [Fact]
    public void The_phase_plane_of_an_SIR_has_its_nullcline_and_keeps_its_invariant()
    {
        var plane = Run(Sir).Analysis.CreatePhasePlane()!;
        static double Invariant(PlanePoint point) => point.X + point.Y - (500 * Math.Log(point.X));
        var nullcline = plane.Nullcline(ofInfected: true);
        var path = plane.Trajectory(new PlanePoint(900, 10));
        Assert.True(plane.IsExact && nullcline.Count > 50 && path.Count > 100);
        Assert.All(nullcline, segment => AssertNear(500, segment.From.X));
        Assert.All(path, point => AssertNear(Invariant(path[0]), Invariant(point), 1e-4));
    }
}
