using static Wabah.Tests.Analysis.AnalysisSetup;

namespace Wabah.Tests.Analysis;

/// <summary>The states that long runs reach, and what is said of them.</summary>
public sealed class StableStateTests
{
    /// <summary>Dengue with two strains and second infections. The second strain loses.</summary>
    private const string TwoStrains = """
        dS/dt = π_H - λ_V1*S - λ_V2*S - μ_H*S
        dE1/dt = λ_V1*S - (φ1 + μ_H)*E1
        dI1/dt = φ1*E1 - (γ1 + μ_H + δ1)*I1
        dR1/dt = γ1*I1 - (μ_H + ω1)*R1
        dS1/dt = ω1*R1 - (u1*λ_V2 + (1 - u1) + μ_H)*S1
        dE12/dt = u1*λ_V2*S1 - (φ2 + μ_H)*E12
        dI12/dt = φ2*E12 - (γ2 + μ_H + δ2)*I12
        dE2/dt = λ_V2*S - (φ2 + μ_H)*E2
        dI2/dt = φ2*E2 - (γ2 + μ_H + δ2)*I2
        dR2/dt = γ2*I2 - (μ_H + ω2)*R2
        dS2/dt = ω2*R2 - (u2*λ_V1 + (1 - u2) + μ_H)*S2
        dE21/dt = u2*λ_V1*S2 - (φ1 + μ_H)*E21
        dI21/dt = φ1*E21 - (γ1 + μ_H + δ1)*I21
        dR/dt = γ1*I21 + γ2*I12 + (1 - u1)*S1 + (1 - u2)*S2 - μ_H*R
        dS_V/dt = π_V - λ_H1*S_V - λ_H2*S_V - μ_V*S_V
        dV1/dt = λ_H1*S_V - μ_V*V1
        dV2/dt = λ_H2*S_V - μ_V*V2
        N_H = S + E1 + I1 + R1 + S1 + E12 + I12 + E2 + I2 + R2 + S2 + E21 + I21 + R
        λ_H1 = α_H1*(η1*I21 + I1)/N_H
        λ_H2 = α_H2*(η2*I12 + I2)/N_H
        λ_V1 = α_V1*V1/N_H
        λ_V2 = α_V2*V2/N_H
        π_H = 26
        π_V = 26000
        η1 = 1.4
        η2 = 2.8
        μ_H = 1/65/365
        μ_V = 26/365
        φ1 = 73/365
        φ2 = 73/365
        γ1 = 52/365
        γ2 = 52/365
        δ1 = 0.18/365
        δ2 = 0.18/365
        ω1 = 12/365
        ω2 = 12/365
        u1 = 0.6
        u2 = 0.3
        α_H1 = 20/365
        α_H2 = 20/365
        α_V1 = 1000/365
        α_V2 = 800/365
        S(0) = 600000
        I1(0) = 10
        I2(0) = 10
        S_V(0) = 365000
        time 0 to 1000
        """;

    [Fact]
    public void The_state_in_which_one_strain_has_driven_out_the_other_is_found()
    {
        var equilibria = Study.Parse(TwoStrains).Analyze().Equilibria;
        var stable = Assert.Single(equilibria, found => found.Stability == StabilityKind.Stable);

        // From a long run in SciPy.
        AssertAllRoundTo("70333.7 161.05 73.515", [stable.State["S"], stable.State["I1"], stable.State["V1"]]);
        Assert.Equal(0, stable.State["I2"]);
        Assert.Equal(2, equilibria.Count(found => found.IsEndemic));
    }

    [Fact]
    public void Two_stable_states_are_both_in_the_findings()
    {
        var finding = Study
            .Parse(ThresholdTests.SaturatedTreatment.Replace(';', '\n'))
            .Analyze()
            .Findings(Language.English)[0];
        Assert.Contains(
            "2 stable equilibria: a disease-free one and an endemic one",
            finding,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("0.5*abs(I)")]
    [InlineData("if(I > 0, 0.5*I, 0)")]
    public void A_corner_where_nobody_is_infected_does_not_upset_the_stability(string recovery)
    {
        // R0 is 0.3/0.6.
        var model = $"S' = 0.1 - 0.3*S*I - 0.1*S; I' = 0.3*S*I - 0.1*I - {recovery}; S(0) = 1";
        Assert.Equal(StabilityKind.Stable, Analyse(model).Equilibria.Required.Found[0].Stability.Kind);
    }

    [Fact]
    public void Without_roles_a_state_is_neither_endemic_nor_disease_free()
    {
        var equilibria = Study.Parse("x' = x*(x - 2)*(5 - x)").Analyze().Equilibria;
        Assert.Equal(3, equilibria.Count);
        Assert.All(equilibria, found => Assert.False(found.IsEndemic || found.IsDiseaseFree));
    }

    [Fact]
    public void A_state_with_a_predator_and_no_infection_is_disease_free()
    {
        var found = Analyse(ThresholdTests.Predator).Equilibria.Required.Found;
        var stable = Assert.Single(found, equilibrium => equilibrium.Stability.Kind == StabilityKind.Stable);
        AssertAllRoundTo("40.0000 0.0000 30.0000", stable.State);
        Assert.All(found, equilibrium => Assert.Equal(equilibrium.State[1] > 0, equilibrium.IsEndemic));
    }
}
