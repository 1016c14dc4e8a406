using static Wabah.Tests.Analysis.EndemicModels;

namespace Wabah.Tests.Analysis;

/// <summary>
/// The theorems on the endemic state's stability: what is proved must be so, and the traps must be seen.
/// </summary>
public sealed class EndemicStabilityTests
{
    private const string Sirs =
        "S' = Lam - beta*S*I - mu*S + w*R; I' = beta*S*I - (gamma + mu)*I; R' = gamma*I - (mu + w)*R; "
        + "Lam = 20; mu = 0.02; beta = 0.0005; gamma = 0.15; w = ";

    private const string FatalSirs =
        "S' = Lam - beta*S*I - mu*S + w*R; I' = beta*S*I - (gamma + d + mu)*I; R' = gamma*I - (mu + w)*R; "
        + "Lam = 20; mu = 0.02; beta = 0.0005; gamma = 0.15; d = 0.04; w = 0.05";

    private const string SaturatedSirs =
        "S' = Lam - beta*S*I/(1 + a*I) - mu*S + w*R; I' = beta*S*I/(1 + a*I) - (gamma + d + mu)*I; "
        + "R' = gamma*I - (mu + w)*R; Lam = 20; mu = 0.02; beta = 0.0005; gamma = 0.15; d = 0.04; w = 0.05; a = 0.01";

    private const string ConstantSirs =
        "S' = mu*N - beta*S*I/N - mu*S + w*R; I' = beta*S*I/N - (gamma + mu)*I; R' = gamma*I - (mu + w)*R; "
        + "N = S + I + R; mu = 0.01; beta = 0.5; gamma = 0.1; w = 0.02; S(0) = 990; I(0) = 10";

    /// <summary>The deaths change N, by which the incidence is divided.</summary>
    private const string FatalSeir =
        "S' = Lam - beta*S*I/N - mu*S; E' = beta*S*I/N - (sigma + mu)*E; I' = sigma*E - (gamma + d + mu)*I; "
        + "R' = gamma*I - mu*R; N = S + E + I + R; Lam = 10; mu = 0.01; beta = 0.6; sigma = 0.2; gamma = 0.1; "
        + "d = 0.05; S(0) = 990; I(0) = 10";

    private const string Stages =
        "S' = Lam - beta*(I + eta*J)*S/N - mu*S; I' = beta*(I + eta*J)*S/N - (mu + a)*I; J' = a*I - (mu + rho)*J; "
        + "A' = rho*J - (mu + d)*A; N = S + I + J + A; Lam = 100; beta = 0.4; eta = 0.5; mu = 0.02; a = 0.2; "
        + "rho = 0.1; d = 0.3; S(0) = 4900; I(0) = 100";

    /// <summary>
    /// People live for 70 years and are ill for a week, so the outbreaks come years apart and fade slowly.
    /// </summary>
    private const string WeaklyDamped =
        "S' = mu*N - beta*S*I/N - mu*S; I' = beta*S*I/N - (gamma + mu)*I; R' = gamma*I - mu*R; N = S + I + R; "
        + "mu = 1/(70*365); beta = 1.2; gamma = 1/7; S(0) = 9990; I(0) = 10";

    /// <summary>Its proportions follow an SIR with births.</summary>
    private const string Growing =
        "S' = b*N - beta*S*I/N - mu*S; I' = beta*S*I/N - (gamma + mu)*I; R' = gamma*I - mu*R; N = S + I + R; "
        + "b = 0.02; mu = 0.01; beta = 0.5; gamma = 0.1; S(0) = 990; I(0) = 10";

    /// <summary>Nobody is vaccinated, so V is empty at the endemic state.</summary>
    private const string Unvaccinated =
        "S' = Lam - beta*S*I - (mu + u)*S; V' = u*S - mu*V; I' = beta*S*I - (gamma + mu)*I; "
        + "Lam = 10; u = 0; mu = 0.02; beta = 0.001; gamma = 0.1";

    [Theory]
    [InlineData(SirWithBirths, true, true)]
    [InlineData(Seir, true, true)]
    [InlineData(HostAndVector, true, true)]
    [InlineData(Vaccination, null, false)]
    [InlineData(Cubic + "b1 = 0.2; gamma = 0.21", null, false)]
    [InlineData(Cubic + "b1 = 0.27; gamma = 0.252", null, false)]
    [InlineData(Rabies, false, false)]
    [InlineData(Sirs + "0.05", true, true)]
    [InlineData(FatalSirs, true, true)]
    [InlineData(SaturatedSirs, true, true)]
    [InlineData(ConstantSirs, true, true)]
    [InlineData(FatalSeir, true, null)]
    [InlineData(Stages, null, null)]
    [InlineData(Sirs + "0", true, true)]
    [InlineData(Growing, true, true)]
    [InlineData(Unvaccinated, true, true)]
    [InlineData(SirWithBirths + "; beta = 0.0001 from 50", true, null)]
    public void Each_claim_has_the_known_verdict(string model, bool? local, bool? global) =>
        Assert.Equal((local, global), Verdicts(Parse(model).Analyze()));

    [Theory]
    [InlineData(Seir, "R0 > 1")]
    [InlineData(
        "S' = Lam - beta*S*I - mu*S + w*R; E' = beta*S*I - (sigma + mu)*E; I' = sigma*E - (gamma + mu)*I; "
            + "R' = gamma*I - (mu + w)*R; Lam = 10; mu = 0.01; beta = 0.001; sigma = 0.2; gamma = 0.1; w = 0",
        "R0 > 1 and w == 0"
    )]
    [InlineData(
        "S' = b*N - beta*S*I/N - mu*S; I' = beta*S*I/N - (gamma + mu)*I; R' = gamma*I - mu*R; N = S + I + R; "
            + "b = 0.01; mu = 0.01; beta = 0.5; gamma = 0.1; S(0) = 990; I(0) = 10",
        "R0 > 1 and b == mu"
    )]
    [InlineData(
        "S' = mu*N - beta*S*I/N - mu*S; I' = beta*S*I/N - (gamma + mu + d)*I; R' = gamma*I - mu*R; N = S + I + R; "
            + "d = 0; mu = 0.01; beta = 0.5; gamma = 0.1; S(0) = 990; I(0) = 10",
        "R0 > 1 and d == 0"
    )]
    public void A_condition_holds_all_that_the_theorem_supposes(string model, string condition)
    {
        var claim = Parse(model).Analyze().Proofs.Single(proof => proof is { IsEndemic: true, IsGlobal: true });
        Assert.Equal(condition, claim.Condition);
    }

    [Fact]
    public void Nothing_is_proved_of_a_model_that_has_a_fold_or_a_Hopf_point_at_other_values()
    {
        foreach (var study in new[] { Parse(Vaccination).With("beta", 5), Parse(Rabies).With("K", 3) })
        {
            var claims = study.Analyze().Proofs.Where(proof => proof.IsEndemic).ToList();
            Assert.Equal(2, claims.Count);
            Assert.All(claims, claim => Assert.True(claim is { Holds: null, Condition: null }));
        }
    }

    [Theory]
    [InlineData(Seir, "1.050000")]
    [InlineData(HostAndVector, "0.2647059")]
    public void The_Volterra_function_has_the_known_weight(string model, string weight)
    {
        var analysis = Parse(model).Analyze();
        var named = Assert.Single(ProofsOf(analysis).Global!.Proof.Weights);
        AssertRoundsTo(weight, Evaluate(analysis, named.Formula, EndemicValues(analysis)));
    }

    [Fact]
    public void The_derivative_of_the_Volterra_function_is_the_textbook_s()
    {
        var analysis = Parse(Seir).Analyze();
        var values = EndemicValues(analysis);
        const double s = 0.4;
        const double e = 3;
        const double i = 0.2;
        values["S"] = s * values["S_star"];
        values["E"] = e * values["E_star"];
        values["I"] = i * values["I_star"];
        var deaths = 0.01 * values["S_star"];
        var infections = 0.0004 * values["S_star"] * values["I_star"];
        var terms = ProofsOf(analysis).Global!.Proof.Derivative;
        Assert.Equal(2, terms.Count);
        AssertNear(deaths * (2 - s - (1 / s)), Evaluate(analysis, terms[0].Formula, values));
        AssertNear(infections * (3 - (1 / s) - (s * i / e) - (e / i)), Evaluate(analysis, terms[1].Formula, values));
    }

    [Theory]
    [InlineData(SirWithBirths)]
    [InlineData(Seir)]
    [InlineData(Sirs + "0.05")]
    [InlineData(SaturatedSirs)]
    [InlineData(FatalSeir)]
    [InlineData(Stages)]
    [InlineData(HostAndVector)]
    public void The_printed_factors_make_up_the_characteristic_polynomial(string model) =>
        AssertFactorsAgree(Parse(model).Analyze());

    [Fact]
    public void The_function_of_an_SIRS_falls_by_the_known_squares()
    {
        // With L = G(I) + β(R − R*)²/(2γ) + β(N − N*)²/(2d), worked out by hand.
        var analysis = Parse(FatalSirs).Analyze();
        var values = EndemicValues(analysis);
        values["I"] = values["I_star"] + 3;
        values["R"] = values["R_star"] - 5;
        values["S"] = values["S_star"] + 9;
        values["N"] = values["S"] + values["I"] + values["R"];
        var expected = -0.0005 * ((3 * 3) + (0.07 / 0.15 * 5 * 5) + (0.02 / 0.04 * 7 * 7));

        var function = ProofsOf(analysis).Global!.Proof;
        foreach (var (symbol, formula, _) in function.Weights)
        {
            values[symbol.Name] = Evaluate(analysis, formula, values);
        }

        AssertNear(expected, function.Derivative.Sum(term => Evaluate(analysis, term.Formula, values)));
    }

    [Theory]
    [InlineData(Stages, true)]
    [InlineData(Rabies, false)]
    public void The_conditions_that_are_left_open_hold_exactly_where_the_state_is_stable(string model, bool isStable)
    {
        var conditions = ProofsOf(Parse(model).Analyze()).LocalConditions!.Conditions;

        Assert.All(conditions, condition => Assert.True(double.IsFinite(condition.Value)));
        Assert.Equal(isStable, conditions.All(condition => condition.Value > 0));
    }

    [Theory]
    [InlineData(WeaklyDamped)]
    [InlineData(ConstantSirs)]
    public void Every_start_of_the_numeric_test_settles(string model)
    {
        var test = ProofsOf(Parse(model).Analyze()).Test!;

        Assert.Equal(test.StartCount, test.ArrivedCount);
        Assert.Null(test.Counterexample);
    }

    [Fact]
    public void Hopf_points_are_also_sought_on_the_branch_that_has_a_predator()
    {
        var study = Parse(
            "S' = r*S*(1 - (S + I)/K) - beta*S*I; I' = beta*S*I - c*I - p*I*Y/(h + I); Y' = e*p*I*Y/(h + I) - d*Y; "
                + "r = 1; K = 100; beta = 0.02; c = 0.3; p = 1; h = 15; e = 0.5; d = 0.2; "
                + "S(0) = 60; I(0) = 10; Y(0) = 5"
        );
        bool IsStableAt(double beta) =>
            InteriorOf(study.With("beta", beta).Analyze()).Eigenvalues.All(value => value.Real < 0);

        var hopf = study.Analyze().Bifurcations.Single(found => found.Parameter == "beta").Hopf;
        Assert.Equal(2, hopf.Count);
        Assert.All(hopf, beta => Assert.NotEqual(IsStableAt(0.999 * beta), IsStableAt(1.001 * beta)));
    }

    [Fact]
    public void A_count_of_deaths_does_not_hide_the_bifurcation()
    {
        var analysis = Parse(Stages + "; D' = d*A; infected I, J").Analyze();

        Assert.Equal(Parse(Stages).Analyze().CentreManifold!.A, analysis.CentreManifold!.A, 1e-12);
    }

    [Fact]
    public void Germs_that_also_breed_are_bounded_if_they_die_faster()
    {
        var analysis = Parse(
                "S' = n*(H - S) - a*B/(K + B)*S; I' = a*B/(K + B)*S - r*I; B' = B*(nb - mb) + e*I; H = 10000; "
                    + "n = 0.0001; a = 0.5; K = 1000000; r = 0.2; nb = 0.1; mb = 0.43; e = 10; S(0) = 9999; I(0) = 1"
            )
            .Analyze();

        var claim = analysis.Proofs.Single(proof => proof is { IsEndemic: false, IsGlobal: true });
        Assert.True(claim.Holds);
        Assert.Contains("nb < mb", claim.Condition, StringComparison.Ordinal);
    }

    [Fact]
    public void In_random_models_no_theorem_is_contradicted()
    {
        const int ModelCount = 30;
        var random = new Random(16);
        var provedCount = 0;
        for (var trial = 0; trial < ModelCount; trial++)
        {
            var model = new RandomTransmissionModel(random);
            var analysis = Study.Parse(model.Text).Analyze();
            if (analysis.Details.EndemicProofs is not { } proofs)
            {
                continue;
            }

            AssertRootCounts(analysis, model.Text);
            if ((proofs.Local is not null || proofs.LocalConditions is not null) && proofs.FoundInterior.Count() == 1)
            {
                AssertFactorsAgree(analysis);
            }

            if (Verdicts(analysis).Global == true)
            {
                var endemic = InteriorOf(analysis).State;
                var start = model.StateWith(
                    endemic.ToDictionary(entry => entry.Key, entry => entry.Value * (0.1 + (2 * random.NextDouble())))
                );
                var end = model.Solve(start)[^1];
                Assert.All(endemic, entry => AssertNear(entry.Value, end[model.SlotOf(entry.Key)], 1e-2));
                provedCount++;
            }
        }

        Assert.True(provedCount > 0, $"{provedCount} were proved");
    }

    private static EquilibriumResult InteriorOf(AnalysisResult analysis) =>
        analysis.Equilibria.Single(found => found.State.Values.All(value => value > 0));

    private static Dictionary<string, double> EndemicValues(AnalysisResult analysis) =>
        InteriorOf(analysis).State.ToDictionary(entry => entry.Key + "_star", entry => entry.Value);

    /// <summary>
    /// The theorem's count, for the study's side of the threshold, against the states found as numbers.
    /// </summary>
    private static void AssertRootCounts(AnalysisResult analysis, string text)
    {
        foreach (
            var state in ProofsOf(analysis).States.Where(state => state is { IsReversible: true, Above: not null })
        )
        {
            var count = state.ThresholdValue <= 1 ? state.Below! : state.Above!;
            Assert.True(state.Roots.Count <= count.AtMost, text);
            Assert.True(state.Roots.Count > 0 || !count.HasRoot || !state.IsPositive, text);
        }
    }

    /// <summary>
    /// Together with the eigenvalue of each total, the factors must have the numbers' characteristic polynomial.
    /// </summary>
    private static void AssertFactorsAgree(AnalysisResult analysis)
    {
        const double x = 0.37;
        var proof = ProofsOf(analysis).Local?.Proof ?? ProofsOf(analysis).LocalConditions!;
        var values = EndemicValues(analysis);
        values[proof.Eigenvalue.Name] = x;
        var coefficients = proof.Factors.SelectMany(factor => factor.Coefficients);
        foreach (var (symbol, formula, _) in proof.Forces.Concat(proof.NamedEntries).Concat(coefficients))
        {
            values[symbol.Name] = Evaluate(analysis, formula, values);
        }

        var factors = proof
            .Factors.Select(factor => factor.Polynomial)
            .Concat(proof.Removed.Select(removed => x + (removed.Total.Decay ?? 0)));
        var printed = factors.Aggregate(1.0, (product, factor) => product * Evaluate(analysis, factor, values));
        var expected = InteriorOf(analysis)
            .CharacteristicPolynomial.Aggregate((sum, coefficient) => (sum * x) + coefficient);
        AssertNear(expected, printed, 1e-7);
    }
}
