using static Wabah.Tests.Groups.GroupStudies;

namespace Wabah.Tests.Groups;

/// <summary>Groups together with vaccination, waning, ageing, migration, seasons and controls.</summary>
public sealed class CombinedFeatureTests
{
    private const string Vaccination = "S[a] -> V[a] : S[a]/100\n";

    /// <summary>K = (q/γ)·N[a]·C[a,b]/N[b] has the eigenvalues of C/5, and the largest of C is (11 + √61)/2.</summary>
    private static readonly double TwoGroupsR0 = (11 + Math.Sqrt(61)) / 10;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void An_outbreak_that_grows_only_after_the_rates_change_is_put_down_to_them()
    {
        var study = TwoGroupsWith("q = 0.05", "q = 0.02\nq = 0.05 from 10");
        Assert.Equal(0.4 * TwoGroupsR0, Analyze(Study.Parse(study)).R0.Value!.Value, 9);
        Assert.Contains("more than one other from t = 10", FindingsOf(study));
    }

    [Fact]
    public void An_outbreak_that_grows_only_after_immunity_wanes_is_put_down_to_the_population()
    {
        var study = TwoGroupsWith(
            "S[a](0) = N[a] - I[a](0)",
            "S[a](0) = 0.4*N[a] - I[a](0)\nR[a](0) = 0.6*N[a]\nR[a] -> S[a] : R[a]/100"
        );
        Assert.Contains("because the population has changed", FindingsOf(study));
    }

    [Theory]
    [InlineData("S[a] -> I[a] : q*S[a]*(sum(b, C[a,b]*I[b]/N[b]) + 1e-4)", "I[young]")]
    [InlineData("S[a] -> I[a] : q*S[a]*(sum(b, C[a,b]*I[b]/N[b]) + if(a == old, 1e-4, 0))", "I[old]")]
    public void Infection_from_outside_is_named_as_the_reason_for_no_R0(string flow, string filled)
    {
        var study = TwoGroupsWith("S[a] -> I[a] : q*S[a]*sum(b, C[a,b]*I[b]/N[b])", flow);
        Assert.Contains($"{filled} fills even when nobody is infected", Analyze(Study.Parse(study)).R0.Reason);
    }

    /// <summary>Migration moves cases and ends none, so they die out at the rate of recovery.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(210)]
    public void Where_all_are_vaccinated_cases_that_migrate_die_out_as_they_recover(int regionCount)
    {
        var study = $"""
            index a in 1 to {regionCount}
            S[a] -> I[a] : 0.5*S[a]*I[a]/1000
            I[a] -> R[a] : 0.2*I[a]
            I[a] -> I[a+1] : 0.01*I[a]
            I[a] -> I[a-1] : 0.03*I[a]
            I[1] -> I[{regionCount}] : 0.02*I[1]
            S[a](0) = 1000
            I[1](0) = 1
            time 0 to 5
            {Vaccination}
            """;
        var r0 = Analyze(Study.Parse(study)).R0;
        Assert.Equal(0, r0.Value);
        Assert.Equal(-0.2, r0.GrowthRate!.Value, 6);
    }

    [Fact]
    public void Where_all_are_vaccinated_a_chain_of_stages_empties_at_the_rate_of_one_stage()
    {
        const string Stages = """
            index k in 1 to 4
            S -> I[1] : 0.5*S*I/1000
            I[k] -> I[k+1] : 0.8*I[k]
            I[4] -> R : 0.8*I[4]
            S -> V : S/100
            S(0) = 990
            I[1](0) = 10
            time 0 to 50
            """;
        Assert.Equal(-0.8, Analyze(Study.Parse(Stages)).R0.GrowthRate!.Value, 9);
    }

    [Fact]
    public void Below_the_threshold_a_slow_stage_that_infects_nobody_sets_the_pace()
    {
        const string Hospital = """
            index r, s in Java, Bali, Lombok
            S[r] -> I[r] : 0.1*S[r]*I[r]/1000
            I[r] -> H[r] : 0.2*I[r]
            H[r] -> R[r] : H[r]/30
            I[r] -> I[s] : 0.01*I[r]
            H[r] -> H[s] : 0.01*H[r]
            infected I, H
            S[r](0) = 1000
            I[Java](0) = 5
            time 0 to 50
            """;
        Assert.Equal(-1.0 / 30, Analyze(Study.Parse(Hospital)).R0.GrowthRate!.Value, 6);
    }

    [Fact]
    public void Where_only_the_starting_population_has_an_outbreak_the_cut_is_given_for_that()
    {
        var threshold = FormattableString.Invariant($"{0.05 / TwoGroupsR0:G3}");
        var expected = $"starting population to come down to 1, q must fall from 0.05 to {threshold}.";
        Assert.Contains(expected, FindingsOf(TwoGroups + Vaccination));
    }

    [Fact]
    public void A_cut_in_transmission_is_not_said_to_be_slow_because_a_few_cases_add_to_the_start()
    {
        var study = TwoGroupsWith("S[a](0) = N[a] - I[a](0)", "S[a](0) = N[a]");
        var findings = FindingsOf(study + "-> S[a] : N[a]/1000\nS[a] -> : S[a]/1000");
        Assert.Contains("q must fall", findings);
        Assert.DoesNotContain("not be enough", findings);
    }

    [Fact]
    public void An_empty_group_is_not_said_to_infect_nobody()
    {
        Assert.DoesNotContain("infect nobody", FindingsOf(TwoGroupsWith("N[a] = 2000, 8000", "N[a] = 0, 8000")));
        Assert.Contains("infect nobody", FindingsOf(TwoGroups + "C[a,young] = 0"));
    }

    [Fact]
    public void The_cases_of_ageing_stand_one_below_the_other_in_the_terminal_and_in_LaTeX()
    {
        const string Ageing = """
            index a, b in young, adult, old
            S[a] -> I[a] : S[a]*sum(b, C[a,b]*I[b])/10000
            I[a] -> R[a] : gamma*I[a]
            I[a] -> I[a+1] : g[a]*I[a]
            gamma = 0.2
            g[a] = 0.003, 0.002, 0
            C[a,b] = 3, 2, 1; 2, 4, 1; 1, 1, 2
            S[a](0) = 1000
            I[young](0) = 1
            time 0 to 50
            """;
        using var files = new Sandbox();
        var path = files.Write("ageing.wabah", Ageing);
        var terminal = Sandbox.RunCommand("analyze", path).Out;
        Assert.Matches(@"-g\[b\] +if b == a - 1\s+gamma \+ g\[a\] +if b == a\s+0 +otherwise", terminal);
        var latex = Sandbox.RunCommand("export", path, "--to", "latex").Out;
        Assert.Equal(1, latex.AsSpan().Count(@"\begin{cases}"));
    }

    [Theory]
    [InlineData("u[a] = 0\ncontrol u[old] in 0 to 0.05")]
    [InlineData("u[young] = 0\ncontrol u[a] in 0 to 0.05")]
    public void Of_a_control_and_a_value_the_line_for_one_member_wins(string lines)
    {
        var study = Study.Parse(TwoGroups + "S[a] -> R[a] : u[a]*S[a]\nminimize integral(I + u[old]^2)\n" + lines);
        Assert.Equal(["u[old]"], study.Controls.Select(control => control.Name));
    }

    [Fact]
    public void A_control_problem_that_is_refused_is_not_said_to_be_in_the_report()
    {
        const string Delayed = """
            S -> I : 0.5*S*I(t - 2)/1000
            I -> R : (0.2 + u)*I
            control u in 0 to 1
            minimize integral(I + u^2)
            S(0) = 990
            I(0) = 10
            time 0 to 50
            """;
        using var files = new Sandbox();
        var output = Sandbox.RunCommand("check", files.Write("delayed.wabah", Delayed));
        Assert.Contains("E410", output.Out + output.Error);
        Assert.DoesNotContain("best course", output.Out + output.Error);
    }

    [Fact]
    public void A_periodic_R0_is_said_to_be_the_largest_only_if_the_groups_do_not_meet()
    {
        var seasonal = TwoGroupsWith("q = 0.05", "q = 0.05*(1 + 0.2*cos(2*pi*t/365))");
        Assert.DoesNotContain("only the largest", FindingsOf(seasonal));
        Assert.Contains("only the largest", FindingsOf(seasonal + "C[young,old] = 0\nC[old,young] = 0"));
    }

    [Fact]
    public void An_averaged_R0_with_the_same_digits_is_not_said_to_be_another_number()
    {
        var findings = FindingsOf(TwoGroups + "C[young,young] = if(mod(t, 7) < 5, 8.5, 8)");
        Assert.Contains("nearly the same number", findings);
    }

    [Fact]
    public void A_trend_makes_no_seasons_of_a_wave_with_no_amplitude()
    {
        var study = TwoGroupsWith("q = 0.05", "q = 0.05*exp(-t/500)*(1 + e*wave)\nwave = cos(2*pi*t/365)");
        Assert.Equal(TwoGroupsR0, Analyze(Study.Parse(study + "e = 0")).R0.Value!.Value, 9);
        Assert.Contains("do not repeat", Analyze(Study.Parse(study + "e = 0.1")).R0.Reason);
    }

    private static string FindingsOf(string text) =>
        string.Join(' ', Study.Parse(text).Report(cancellation: Cancellation).Findings).Replace('\u00A0', ' ');
}
