using Wabah.Interactive;
using Wabah.Model;
using Wabah.Tests.Sweeps;
using static System.FormattableString;
using static Wabah.Tests.Groups.GroupStudies;

namespace Wabah.Tests.Groups;

/// <summary>What a class asks of a model with ages: whom to protect, and how many of them.</summary>
public sealed class SchoolsOrVaccineTests
{
    public const string Question = """
        index a, b in young, adult, old
        S[a] -> I[a] : q*S[a]*sum(b, (C[a,b] - closed*school[a,b])*I[b]/N[b])
        I[a] -> R[a] : I[a]/5
        q = 0.03
        closed = 0
        cover = 0
        N[a] = 30000, 60000, 10000
        f[a] = 0.0001, 0.002, 0.05
        C[a,b] = 10, 5, 0.6; 2.5, 7, 1; 1.8, 6, 2
        school[a,b] = 7, 1, 0; 0.5, 0, 0; 0, 0, 0
        S[a](0) = N[a] - I[a](0) - R[a](0)
        R[old](0) = cover*N[old]
        I[adult](0) = 10
        deaths = sum(a, f[a]*total(I[a] -> R[a]))
        time 0 to 300 days

        """;

    /// <summary>Everyone mixes alike and dies at one rate, so R0 = β(1 − p)/(γ + μ) = 8(1 − p).</summary>
    private const string Newborns = """
        index a in baby, child, adult
        -> S[baby] : (1 - p)*1000
        -> R[baby] : p*1000
        S[a] -> I[a] : 288.16*S[a]*I/(S + I + R)
        I[a] -> R[a] : 36*I[a]
        S[a] -> S[a+1] : g[a]*S[a]
        I[a] -> I[a+1] : g[a]*I[a]
        R[a] -> R[a+1] : g[a]*R[a]
        S[a] -> : 0.02*S[a]
        I[a] -> : 0.02*I[a]
        R[a] -> : 0.02*R[a]
        g[a] = 1, 1/14, 0
        p = 0.5
        S[a](0) = 1000, 11000, 38000
        I[child](0) = 10
        time 0 to 1 years

        """;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>The deaths are those of the final-size equations, solved with SciPy.</summary>
    [Fact]
    public void The_findings_say_that_the_fewest_infections_are_not_the_fewest_deaths()
    {
        var findings = FindingsOf(Question + "scenario \"Schools\"\n  closed = 1\nscenario \"Vaccine\"\n  cover = 0.8");
        Assert.Contains("403.6 in the baseline, 333.2 in “Schools” and 133.2 in “Vaccine”.", findings);
        Assert.Contains("lowest in “Vaccine”, although infections are fewest in “Schools”.", findings);
        Assert.DoesNotContain("although", FindingsOf(Question + "scenario \"Schools\"\n  closed = 1"));
        Assert.DoesNotContain("value of deaths", FindingsOf(Question + "scenario \"Too many\"\n  cover = 1.5"));
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("I[a] -> D[a] : I[a]/100", "D")]
    [InlineData("D = 1/gamma", null)]
    [InlineData("I[a] -> D[a] : I[a]/100\nD[a] -> R[a] : D[a]", null)]
    [InlineData("cost = 5*total(I)\nplot I\nplot S, R\nplot cost", "cost")]
    [InlineData("plot new(I)", null)]
    public void Only_a_running_total_is_shown_beside_the_infections(string lines, string? expected) =>
        Assert.Equal(expected, Tally.Of(Study.Parse(TwoGroups + lines))?.ToString());

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.2)]
    [InlineData(0.5)]
    [InlineData(0.99)]
    public void The_coverage_that_stops_it_is_found_from_any_coverage(double coverage) =>
        AssertNear(0.875, Assert.Single(Analyze(Study.Parse(Newborns).With("p", coverage)).Thresholds["p"]), 1e-6);

    [Fact]
    public void R0_is_0_where_vaccination_leaves_nobody_susceptible()
    {
        Assert.Equal(0, Analyze(Study.Parse(Newborns).With("p", 1)).R0.Value);

        var vaccinated = Analyze(Study.Parse(TwoGroups + "S[a] -> V[a] : S[a]/100")).R0;
        Assert.Equal(0, vaccinated.Value);
        AssertNear(Analyze(Study.Parse(TwoGroups)).R0.Value!.Value, vaccinated.AtStart);
        Assert.Contains("dies out", FindingsOf(TwoGroups + "S[a] -> : S[a]/100"));
    }

    [Fact]
    public void Attack_rates_are_not_passed_off_as_risks_where_people_join_the_groups()
    {
        Assert.Contains("not the risks of one person", FindingsOf(Newborns));
        Assert.DoesNotContain("not the risks of one person", FindingsOf(Question));
    }

    /// <summary>One case with one susceptible person infects that person with a chance of 3/(3 + 1).</summary>
    [Fact]
    public void Exact_runs_need_no_rate_to_name_the_sum_of_the_infected()
    {
        const string Households = """
            index a in 1 to 2
            S[a] -> I[a] : 3*S[a]*I[a]
            I[a] -> R[a] : I[a]
            S[a](0) = 1
            I[a](0) = 1
            time 0 to 50
            """;
        var result = StochasticSetup.RunByChance(Households, StochasticAlgorithm.Exact, runCount: 2000, "total(I)");
        StochasticSetup.AssertMean(2 * 0.75, result, "total(I)");
    }

    [Theory]
    [InlineData("S[a] -> I[a] : q*(1 + 0.2*cos(2*pi*t/365))*S[a]*")]
    [InlineData("S[a] -> I[a] : q*pi*S[a]*")]
    public void Pi_keeps_its_name_in_the_matrices_of_R0(string infection)
    {
        var study = Study.Parse(TwoGroupsWith("S[a] -> I[a] : q*S[a]*", infection));
        var latex = study.Report(cancellation: Cancellation).ToLatex();
        Assert.DoesNotContain("3.141592", latex);
        Assert.Matches(@"[FK][^=]*=[^=]*\\pi", latex);
    }

    [Theory]
    [InlineData("R[old](0) = p*N[old]", 0.2, 1)]
    [InlineData("S[a] -> R[a] : (1 - p)*S[a]", 1, 1)]
    [InlineData("S[a] -> R[a] : (1 - p)*S[a]", 0.001, 0.002)]
    [InlineData("S[a] -> R[a] : p*S[a]", 0.2, 0.5)]
    public void The_slider_of_a_share_ends_at_everyone(string line, double value, double expected) =>
        AssertNear(
            expected,
            SliderRange.Around("p", value, Study.Parse(Invariant($"{TwoGroups}{line}\np = {value}"))).High
        );

    [Fact]
    public void Sixteen_ages_with_two_matrices_and_three_scenarios_make_a_page_for_a_chat()
    {
        const string Ages = """
            index a, b in 1 to 16
            S[a] -> E[a] : 0.03*S[a]*sum(b, (home[a,b] + open*school[a,b])*I[b]/N[b])
            E[a] -> I[a] : E[a]/3
            I[a] -> R[a] : I[a]/5
            home[a,b] = 1 + exp(-abs(a - b))
            school[a,b] = 9/(a*b)
            N[a] = 1000
            open = 1
            S[a](0) = N[a] - I[a](0)
            I[5](0) = 1
            time 0 to 100
            scenario "Half"
              open = 0.5
            scenario "Closed"
              open = 0
            """;
        Assert.InRange(Study.Parse(Ages).ExportInteractive(cancellation: Cancellation).Contents.Length, 1, 500_000);
    }

    private static string FindingsOf(string text) =>
        string.Join(' ', Study.Parse(text).Report(cancellation: Cancellation).Findings);
}
