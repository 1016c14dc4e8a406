using static Wabah.Tests.Analysis.RoleStudies;

namespace Wabah.Tests.Analysis;

/// <summary>The findings that rest on the roles, against closed forms and the papers' own values.</summary>
public sealed class RoleFindingsTests
{
    private const string Dengue = """
        Sv -> Iv : 0.5*Sv*Ih/1000
        -> Sv : 200
        Sv -> : 0.1*Sv
        Iv -> : 0.1*Iv
        Sh -> Ih : 0.3*Sh*Iv/1000
        Ih -> Rh : 0.2*Ih
        Sh(0) = 999
        Ih(0) = 1
        Sv(0) = 2000
        time 0 to 200

        """;

    [Theory]
    [InlineData(Virus, "I V", "2.667")]
    [InlineData(Predator, "I", "0.667")]
    [InlineData(Reduced, "I", "2.041")]
    [InlineData(Unreduced, "I", "2.041")]
    [InlineData(Cholera, "I B", "1.515")]
    [InlineData(CholeraNetRate, "I B", "1.515")]
    [InlineData(Vertical, "L I C", "3.842")]
    [InlineData(Vertical + "infections S -> L, -> C", "L I C", "3.810")]
    [InlineData(TwoCities, "I1 I2", "1.500")]
    [InlineData(RossMacdonald, "x y", "3.000")]
    [InlineData(RossMacdonald + "infections -> x", "x y", "9.000")]
    [InlineData(Rumour, "Y", "5.000")]
    public void R0_rests_on_what_the_compartments_do(string text, string infected, string r0)
    {
        var analysis = Analyze(text);
        Assert.Equal(infected, string.Join(' ', analysis.Infected));
        AssertRoundsTo(r0, analysis.R0.Value);
    }

    [Fact]
    public void A_predator_is_present_in_the_disease_free_state()
    {
        var diseaseFree = Analyze(Predator).Equilibria[0];
        AssertNear(40, diseaseFree.State["S"]);
        AssertNear(30, diseaseFree.State["P"]);
        Assert.Equal(StabilityKind.Stable, diseaseFree.Stability);
    }

    [Fact]
    public void Herd_immunity_is_a_share_of_both_sexes_but_not_of_the_mosquitoes()
    {
        var sexes = Analyze(TwoSexes).R0;
        AssertRoundsTo("0.611", sexes.HerdImmunity);

        // Each person infects 0.5·2000/1000/0.2 = 5 mosquitoes, and each mosquito 0.3/0.1 = 3 people.
        AssertNear(1 - (1 / 15.0), Analyze(Dengue).R0.HerdImmunity);
    }

    [Fact]
    public void Counting_only_the_infections_of_people_squares_R0()
    {
        AssertNear(Math.Sqrt(15), Analyze(Dengue).R0.Value);
        AssertNear(15, Analyze(Dengue + "infections Sh -> Ih").R0.Value);
    }

    [Fact]
    public void A_report_follows_the_people_though_the_mosquitoes_are_written_first()
    {
        Assert.Equal("Ih", Study.Parse(Dengue).Simulate().Summary[0].Quantity);
        Assert.Equal("Iv", Study.Parse(Dengue + "infectious Iv").Simulate().Summary[0].Quantity);
    }

    [Fact]
    public void The_peak_of_a_rumour_is_that_of_its_spreaders() =>
        AssertRoundsTo("0.285", Study.Parse(Rumour).Simulate().Summary[0].Peak);

    [Fact]
    public void People_and_rodents_are_reported_apart()
    {
        var simulation = Study.Parse(PeopleAndRodents).Simulate();
        var run = simulation.Scenarios[0];
        AssertRoundsTo("403.2", simulation.Summary[0].Peak);
        Assert.Equal(["I_h", "I_r"], run.Populations.Select(population => population.Quantity));
        AssertNear(run.Outcome("peak(I_r)")!.Value, run.Populations[1].Peak);
        Assert.Contains(simulation.Findings(Language.English), finding => finding.Contains("Ir reaches a peak"));
    }

    [Fact]
    public void People_who_infect_nobody_are_reported_too()
    {
        const string Rabies = """
            Sd -> Id : 0.4*Sd*Id/1000
            Id -> : 0.2*Id
            Sh -> Eh : 1e-6*Sh*Id
            Eh -> Ih : 0.05*Eh
            Ih -> : 0.2*Ih
            Sd(0) = 999
            Id(0) = 1
            Sh(0) = 10000
            time 0 to 200
            """;
        var run = Run(Rabies);
        Assert.Equal(["Id", "Ih"], run.Populations.Select(population => population.Quantity));
        AssertNear(10000 - run.Outcome("final(Sh)")!.Value, run.Populations[1].TotalInfected, relative: 1e-6);
        AssertNear(2, Analyze(Rabies).R0.Value);
    }

    [Fact]
    public void A_measure_that_protects_only_the_people_is_not_called_useless()
    {
        const string Leptospirosis = """
            Sr -> Ir : 0.4*Sr*Ir/1000
            Ir -> : 0.2*Ir
            Sh -> Ih : b*Sh*Ir
            Ih -> Rh : 0.1*Ih
            b = 1e-5
            Sr(0) = 999
            Ir(0) = 1
            Sh(0) = 10000
            time 0 to 300
            scenario "Boots"
              b = 0
            """;
        var finding = Study.Parse(Leptospirosis).Simulate().Findings(Language.English)[^1];
        Assert.Contains("in the population of Sr", finding, StringComparison.Ordinal);
        Assert.Contains("In the population of Sh, it has 0 infections", finding, StringComparison.Ordinal);
    }

    [Fact]
    public void An_infection_that_arrives_late_gets_the_R0_of_that_time()
    {
        var text = Sir.Replace("I(0) = 1", "I(0) = 0", StringComparison.Ordinal) + "beta = 0.75 from 10\nat 20: I = 1";
        var finding = Assert.Single(Analyze(text).Findings(Language.English));
        Assert.Contains("R0\u00A0=\u00A03.", finding, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0.99", true)]
    [InlineData("0.42", false)]
    public void Small_values_are_called_shares_only_if_they_add_up_to_1(string susceptible, bool areShares)
    {
        var study = Study.Parse($"S -> I : S*I\nI -> R : 0.1*I\nS(0) = {susceptible}\nI(0) = 0.01");
        var findings = string.Join(' ', study.Simulate().Findings(Language.English));
        Assert.Equal(areShares, findings.Contains("per head", StringComparison.Ordinal));
        Assert.Equal(areShares, findings.Contains("The share who", StringComparison.Ordinal));
    }

    [Fact]
    public void A_rumour_with_no_threshold_still_has_its_family_of_equilibria()
    {
        var analysis = Analyze("X' = -X*Y\nY' = X*Y - Y*(Y + Z)\nZ' = Y*(Y + Z)\nX(0) = 0.99\nY(0) = 0.01");
        Assert.Null(analysis.R0.Value);
        Assert.Equal(["X", "Z"], analysis.Family);
        AssertNear(1, Assert.Single(analysis.Equilibria).State["X"]);
        Assert.Equal(StabilityKind.Unstable, analysis.Equilibria[0].Stability);
    }

    [Theory]
    [InlineData("-> I : 0.5", "arrive infected")]
    [InlineData("-> I : 0.01*I", "are born so")]
    [InlineData("R -> S : 0.01*R", "counted again")]
    [InlineData("R -> I : 0.01*R\nR -> I : 0.1*R*I/N", "still carries one")]
    public void The_total_says_whom_it_counts(string lines, string words)
    {
        string TotalOf(string text) => Study.Parse(text).Simulate().Findings(Language.English)[1];
        Assert.Contains(words, TotalOf(Sir + lines), StringComparison.Ordinal);
        Assert.DoesNotContain(words, TotalOf(Sir), StringComparison.Ordinal);
    }

    [Fact]
    public void What_cancels_exactly_is_given_as_0()
    {
        // The eigenvalues are ±0.3 and −0.7, so the polynomial is (λ² − 0.09)(λ + 0.7).
        var stability = new Wabah.Analysis.Stability([0.1 + 0.2, -0.3, -0.7], StructuralZeroCount: 0);
        Assert.Equal([0, 0], stability.HurwitzDeterminants.Skip(1));

        var withoutSquare = new Wabah.Analysis.Stability([0.3, -0.1, -0.2], StructuralZeroCount: 0);
        Assert.Equal(0, withoutSquare.CharacteristicPolynomial[1]);
    }

    [Theory]
    // The recovered go back to S, and a fifth of the people are vaccinated.
    [InlineData("I -> S : 0.2*I\nV -> I : 0.1*V*I\nS(0) = 0.8\nV(0) = 0.2", (0.8 + 0.02) / 0.2)]
    // The recovered are partly immune, and are most of the people at the start.
    [InlineData("I -> R : 0.2*I\nR -> I : 0.1*R*I\nS(0) = 0.2\nR(0) = 0.8", 1 / 0.2)]
    public void The_wholly_susceptible_state_keeps_the_vaccinated_but_not_the_recovered(string lines, double r0) =>
        AssertNear(r0, Analyze("S -> I : S*I\n" + lines).R0.Value);

    [Fact]
    public void An_endemic_state_is_given_for_each_population()
    {
        // At rest, x = (R0² − 1)/(R0² + ac/μ) = 8/10.5, and y = 0.15x/(0.15x + 0.1).
        var finding = Analyze(RossMacdonald).Findings(Language.English)[0];
        Assert.Contains("x = 0.7619. It also has y\u00A0=\u00A00.5333.", finding, StringComparison.Ordinal);
    }

    [Fact]
    public void A_virus_with_an_immune_response_has_its_three_equilibria()
    {
        const string Text = """
            x' = 10 - 0.01*x - b*x*v
            y' = b*x*v - a*y - p*y*z
            v' = k*y - u*v
            z' = c*y*z - h*z
            b = 0.0002
            a = 0.5
            p = 0.1
            k = 50
            u = 3
            c = 0.02
            h = 0.1
            x(0) = 1000
            v(0) = 1
            z(0) = 1
            """;
        var analysis = Analyze(Text);
        var stable = Assert.Single(analysis.Equilibria, found => found.Stability == StabilityKind.Stable);
        Assert.Equal(3, analysis.Equilibria.Count);
        AssertNear(7.5, stable.State["z"]);
    }

    [Theory]
    [InlineData("S -> Q : 0.3*S*I/N\nQ -> S : 0.1*Q\nQ -> E : 0.02*Q")]
    [InlineData("E -> Q : 0.1*E\nQ -> S : 0.1*Q\nQ -> R : 0.02*Q")]
    [InlineData("E -> Q : 0.1*E\nQ -> S : 0.1*Q\nQ -> I : 0.02*Q")]
    public void Those_who_go_back_from_quarantine_are_no_infections(string quarantine)
    {
        const string Seir = """
            S -> E : 0.8*S*I/N
            E -> I : 0.2*E
            I -> R : 0.2*I
            N = 1000
            S(0) = 999
            I(0) = 1
            time 0 to 2000

            """;

        // Everyone who was really infected ends in R, and so does the first case.
        var simulation = Study.Parse(Seir + quarantine).Simulate();
        var recovered = simulation.Scenarios[0].Outcome("final(R)")!.Value;
        AssertNear(recovered - 1, simulation.Summary[0].TotalInfected, relative: 1e-6);
    }

    [Fact]
    public void Those_who_clear_a_latent_infection_were_infected()
    {
        var text = "S -> E : 0.8*S*I/1000\nE -> I : 0.2*E\nE -> S : 0.1*E\nI -> R : 0.2*I\nS(0) = 999\nI(0) = 1";
        var simulation = Study.Parse(text).Simulate();
        AssertNear(simulation.Scenarios[0].Outcome("total(E)")!.Value, simulation.Summary[0].TotalInfected);
    }

    private static AnalysisResult Analyze(string text) =>
        Study.Parse(text).Analyze(cancellation: TestContext.Current.CancellationToken);
}
