using Wabah.Analysis;
using static Wabah.Tests.Analysis.AnalysisSetup;

namespace Wabah.Tests.Analysis;

/// <summary>Thresholds, folds and the advice that follows from them, against values worked out by hand.</summary>
public sealed class ThresholdTests
{
    /// <summary>Treatment that cannot keep up with many cases, so that the bifurcation is backward.</summary>
    public const string SaturatedTreatment =
        "S' = A - d*S - β*S*I/(1 + k*I); I' = β*S*I/(1 + k*I) - (d + γ + ε)*I - r*I/(1 + α*I); "
        + "R' = γ*I + r*I/(1 + α*I) - d*R; A = 16; d = 0.1; β = 0.01; k = 0.01; γ = 0.12; ε = 0.2; r = 2; α = 1; "
        + "S(0) = 100; I(0) = 20";

    /// <summary>Prey with an infection, and their predator.</summary>
    public const string Predator =
        "S' = S*(1 - (S + I)/K) - 0.02*S*I - 0.02*S*P; I' = 0.02*S*I - 0.3*I - 0.03*I*P; "
        + "P' = 0.01*S*P + 0.015*I*P - 0.4*P; S(0) = 50; I(0) = 5; P(0) = 5; K = 100";

    private const string Logistic =
        "S' = r*S*(1 - S/K) - b*S*I; I' = b*S*I - g*I; r = 0.1; K = 1000; b = 0.0005; g = 0.1; S(0) = 900; I(0) = 10";

    /// <summary>People and mosquitoes, with nets that stop a share u of the bites that infect people.</summary>
    private const string Nets =
        "S' = m*N - (1 - u)*3*S*V/N - m*S; I' = (1 - u)*3*S*V/N - (0.1 + m)*I; R' = 0.1*I - m*R; "
        + "U' = 100 - 3*U*I/N - d*U; V' = 3*U*I/N - d*V; u = 0.5; m = 0.0001; d = 0.1; N = 1000; S(0) = N - 10; "
        + "I(0) = 10; U(0) = 1000";

    private const string Start = "; S(0) = 990; I(0) = 10";

    [Fact]
    public void A_carrying_capacity_has_its_threshold() =>
        AssertNear(0.1 / 0.0005, EffectOf(Logistic, "K").NearestThreshold);

    [Fact]
    public void A_threshold_is_found_where_the_predator_has_died_out()
    {
        // Below K = 40 there is no predator, and R0 = 0.02K/0.3. Above it, R0 = 0.8/(0.3 + 1.5(1 − 40/K)).
        AssertAllRoundTo("15.000000 60.000000", EffectOf(Predator, "K").Thresholds!);
    }

    [Fact]
    public void A_threshold_just_short_of_a_whole_share_is_found()
    {
        // R0² = 9(1 − u)/(0.1 × 0.1001), which has no root beyond u = 1.
        AssertNear(1 - (0.1 * 0.1001 / 9), EffectOf(Nets, "u").NearestThreshold);
    }

    [Theory]
    [InlineData(Logistic)]
    [InlineData(Nets)]
    [InlineData(Predator)]
    [InlineData(SaturatedTreatment)]
    public void Each_threshold_put_back_into_the_study_gives_an_R0_of_one(string model)
    {
        var study = Study.Parse(model.Replace(';', '\n'));
        foreach (var effect in Analyse(model).Thresholds.ParameterEffects)
        {
            foreach (var threshold in effect.Thresholds!)
            {
                var changed = study.With(effect.Name, threshold);
                var analysis = new ModelAnalysis(changed, changed.Baseline, run: null, CancellationToken.None);
                AssertNear(1, analysis.R0.Required.Value, 1e-6);
            }
        }
    }

    [Fact]
    public void A_fold_far_beyond_the_threshold_is_found_and_advised()
    {
        // At an endemic state r = (1 + I)(βA/(d + (dk + β)I) − d − γ − ε), and the fold is the highest such r.
        static double Treatment(double infected) => (1 + infected) * ((0.16 / (0.1 + (0.011 * infected))) - 0.42);
        var fold = Enumerable.Range(0, 20_000).Max(i => Treatment(i / 1000.0));

        var advice = Analyse(SaturatedTreatment).Thresholds.Advise();
        Assert.Empty(advice.ToThreshold);
        Assert.Equal(["β", "r"], advice.ToElimination.Select(target => target.Name));
        AssertNear(fold, advice.ToElimination[1].Target, 1e-7);
        AssertRoundsTo("3.88261", fold);
    }

    [Fact]
    public void A_backward_bifurcation_of_the_second_parameter_advised_is_noticed()
    {
        // With little treatment, b has a forward bifurcation. With enough to bring R0 to 1, it is backward.
        const string model =
            "S' = 16 - 0.1*S - b*S*I; I' = b*S*I - 0.1*I - r*I/(1 + I); R' = r*I/(1 + I) - 0.1*R; b = 0.01; "
            + "r = 0.0001; S(0) = 100; I(0) = 20";
        var thresholds = Analyse(model).Thresholds;
        Assert.Equal([false, true], thresholds.Bifurcations.Select(diagram => diagram.IsBackward));
        Assert.True(thresholds.Advise().PersistsBelowThreshold);
    }

    [Theory]
    // Births and deaths, as a rate, as a life span, and apart from each other.
    [InlineData("S' = x*1000 - 5e-4*S*I - x*S; I' = 5e-4*S*I - (0.1 + x)*I; R' = 0.1*I - x*R; x = 4e-5", "")]
    [InlineData("S' = 1000/x - 5e-4*S*I - S/x; I' = 5e-4*S*I - (0.1 + 1/x)*I; R' = 0.1*I - R/x; x = 25000", "")]
    [InlineData(
        "S' = x - 1e-3*S*I - y*S; I' = 1e-3*S*I - (0.1 + y + z)*I; R' = 0.1*I - y*R; x = 10; y = 0.01; z = 0.2",
        ""
    )]
    // Deaths that are counted, and a population's size.
    [InlineData("S -> I : 6e-4*S*I; I -> R : x*I; I -> D : y*I; x = 0.05; y = 0.15", "x")]
    [InlineData("S -> I : 0.5*S*I/x; I -> R : 0.1*I; x = 1200", "")]
    // Recovery in a model that leaves the recovered out.
    [InlineData("S' = -5e-4*S*I; I' = 5e-4*S*I - x*I; x = 0.1", "x")]
    // The share of the newborn who are vaccinated, with a vaccine that is good enough and one that is not.
    [InlineData("S' = 1 - x - 5e-4*S*I - S/1000; I' = 5e-4*S*I - 0.101*I; R' = x + 0.1*I - R/1000; x = 0.3", "x")]
    [InlineData(
        "S' = 1 - 0.6*x - 5e-4*S*I - S/1000; I' = 5e-4*S*I - 0.101*I; R' = 0.6*x + 0.1*I - R/1000; x = 0.3",
        ""
    )]
    // A share who are treated, which would have to be 2.
    [InlineData("S -> I : 5e-4*S*I; I -> R : (0.1 + 0.2*x)*I; x = 0.3", "")]
    // The decay of the pathogen in water.
    [InlineData("S' = -0.5*S*B/(1000 + B); I' = 0.5*S*B/(1000 + B) - 0.2*I; R' = 0.2*I; B' = I - x*B; x = 0.33", "x")]
    public void Only_what_an_intervention_could_change_is_advised(string model, string expected)
    {
        var thresholds = Analyse(model + Start).Thresholds;
        Assert.NotEmpty(thresholds.ThresholdParameters);
        Assert.Equal(expected, string.Join(' ', thresholds.Advise().ToThreshold.Select(target => target.Name)));
    }

    [Fact]
    public void The_death_rate_of_vectors_is_advised() =>
        Assert.Equal(["d", "u"], Analyse(Nets).Thresholds.Advise().ToThreshold.Select(target => target.Name).Order());

    private static ParameterEffect EffectOf(string model, string name) =>
        Analyse(model).Thresholds.ParameterEffects.Single(effect => effect.Name == name);
}
