namespace Wabah.Tests.Compiler;

/// <summary>
/// The likely mistakes in a model that earn a warning. Most tests make one change to a sound SIR study.
/// </summary>
public sealed class WarningTests
{
    /// <summary>The two flows of the SIR study, for the tests that replace them by equations.</summary>
    private const string Flows = "S -> I : beta*S*I/N\nI -> R : gamma*I";

    [Fact]
    public void Flows_that_only_pass_on_an_overdraft_are_not_blamed()
    {
        var study = Study.Parse(
            """
            S -> E : 0.3*S*I/1000
            E -> I : E/3
            I -> R : I/5
            S(0) = 999
            I(0) = 1
            at 20: S = S - 3000, R = R + 3000
            time 0 to 100
            """
        );

        var result = study.Simulate();

        Assert.True(result.Scenarios[0].Outcome("E(22)") < 0);
        var warning = Assert.Single(result.Diagnostics, warning => warning.Code == "W204");
        Assert.Equal("S goes negative at t = 20, after this jump", warning.Message);
    }

    // A row that replaces "time" puts its new lines before the time line.
    [Theory]
    [InlineData("N - I(0)", "N", "W202", "add up to 1,001, but the population N is 1,000")]
    [InlineData("S*I/N", "S*I", "W203", "one case would infect 499.5 people")]
    [InlineData(Flows, "S'  = -beta*S*I/N\nI' = beta*S*I*0.001 - gamma*I", null, null)]
    [InlineData("time", "unused = 3\ntime", "W201", "unused is never used")]
    [InlineData("time", "S -> R : 9\ntime", "W204", "drained by the flow S -> R : 9")]
    [InlineData("time", "at 5: R = R - 50\ntime", "W204", "R goes negative at t = 5, after this jump")]
    [InlineData("time", "R(0) = -1e-3\ntime", "W204", "its initial value")]
    [InlineData("time", "solver euler step 1\ntime", "W205", "Euler with step 1 is off by up to")]
    [InlineData("time", "solver rk4 step 1\ntime", null, null)]
    [InlineData("time", "at 200: I = 0\ntime", "W206", "applies at no time")]
    [InlineData("time", "when S > 5: beta = 0\ntime", "W206", "already true")]
    [InlineData("time", "when I > 50: beta = 0.1\nwhen I < 10: beta = 0.5\ntime", null, null)]
    [InlineData("time", "when I > 0.5: beta = 0.1\nwhen I < 0.1: beta = 0.5\ntime", "W206", "already true")]
    [InlineData("time", "scenario \"s\"\ntime", "W206", "no lines")]
    [InlineData("time 0 to 100", "", "W207", "no time line")]
    [InlineData("time", "-> S : pi\ntime", "W207", "3.14159")]
    [InlineData("time", "I -> R : gamma*I\ntime", "W208", "counts twice")]
    [InlineData("time", "R -> s : 0.1*R\ntime", "W208", "s is a compartment of its own")]
    [InlineData("time", "when I == 100: beta = 0\ntime", "W208", "exactly equal")]
    [InlineData("time", "-> I : if(t == 50, 2, 0)\ntime", "W208", "one instant")]
    [InlineData("time", "R0 = 2\nscenario \"s\"\n  R0 = beta/gamma\ntime", "W206", "no rate uses R0")]
    [InlineData("I(0) = 1", "I(0) = 0", "W206", "nobody is infected")]
    [InlineData(Flows, "S' = -beta*S*I\nI' = beta*S*I/N - gamma*I\nR' = gamma*I", "W203", "S loses beta*S*I but")]
    [InlineData(Flows, "S' = -beta*S*I/N\nI' = beta*S*I/N - gamma*I\nR' = gamma*R", "W208", "stays at 0")]
    [InlineData("time", "R0 = beta/gamma\nshare = I/N\ntime", null, null)]
    [InlineData("beta*S*I/N", "beta/1000*S*I", null, null)]
    public void A_mistake_gets_its_warning_and_a_sound_study_none(
        string old,
        string replacement,
        string? code,
        string? words
    )
    {
        var warnings = Warnings(Sir.Replace(old, replacement));
        Assert.Equal(code is null ? [] : [code], warnings.Select(warning => warning.Code));
        Assert.All(warnings, warning => Assert.Contains(words!, warning.Message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("S(0) = 1\nI(0) = 0.1", true)]
    [InlineData("S(0) = 0.9\nI(0) = 0.01", true)]
    [InlineData("S(0) = 0.9\nI(0) = 0.1", false)]
    [InlineData("S(0) = 0.8\nI(0) = 0.1\nV = 1 - S - I - R", false)]
    public void Proportions_should_add_up_to_one(string initialValues, bool warns)
    {
        var warnings = Warnings($"S -> I : 0.5*S*I\nI -> R : 0.3*I\ntime 0 to 9\n{initialValues}");
        Assert.Equal(warns ? 1 : 0, warnings.Count(warning => warning.Code == "W202"));
    }

    [Theory]
    [InlineData("I' = 0.5*I*(1 - I/N) - 0.2*I; I(0) = 1", false)]
    [InlineData("I' = 0.5*I - 0.5*I^2/N - 0.2*I; I(0) = 1", false)]
    [InlineData("I' = 0.5*s*I - 0.2*I; R' = 0.2*I; s = 1 - (I + R)/N; I(0) = 1", false)]
    [InlineData("T' = 10 - 0.01*T - 5e-5*V*T; I' = 5e-5*V*T - 0.5*I; V' = N*0.5*I - 3*V; T(0) = 1000; V(0) = 1", false)]
    [InlineData("S' = S*(1 - S/N) - 0.01*S*I; I' = 0.01*S*I - I; R' = I; S(0) = 150; I(0) = 1", false)]
    [InlineData("S' = -0.5*S*I/N; I' = 0.5*S*I/N - 0.2*I; S(0) = 150; I(0) = 1", false)]
    [InlineData("S' = -0.5*S*I/N; I' = 0.5*S*I/N - 0.2*I; S(0) = 200; I(0) = 1", true)]
    [InlineData("S' = -0.5*S*I/N; I' = 0.5*S*I/N - 0.2*I; R' = 0.2*I; S(0) = 150; I(0) = 1", true)]
    [InlineData("S' = -0.002*S*I; I' = 0.002*S*I - 0.2*I; R' = 0.2*I; S(0) = N; I(0) = 1", true)]
    public void The_initial_values_need_add_up_only_to_the_size_of_a_whole_population(string lines, bool warns)
    {
        var study = Study.Parse(lines.Replace(';', '\n') + "\nN = 200\ntime 0 to 9");
        Assert.Equal(warns ? ["W202"] : [], study.Diagnostics.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData("0.5", false)]
    [InlineData("25", true)]
    public void A_contact_rate_is_judged_at_the_size_that_the_births_keep_up(string births, bool warns)
    {
        var lines = $"S' = {births} - 0.5*S*I - 0.25*S; I' = 0.5*S*I - I; S(0) = 100; I(0) = 1; time 0 to 9";
        var study = Study.Parse(lines.Replace(';', '\n'));
        Assert.Equal(warns ? ["W203"] : [], study.Diagnostics.Select(warning => warning.Code));
    }

    [Fact]
    public void A_division_in_only_one_equation_is_caught()
    {
        var study = Study.Parse("S' = -b*S*I/N\nI' = b*S*I - I\nb = 1e-3\nN = 100\nS(0) = 99\nI(0) = 1");
        var messages = study.Diagnostics.Where(warning => warning.Code == "W203").Select(warning => warning.Message);
        Assert.Contains(messages, text => text.Contains("S loses b*S*I/N but I gains b*S*I", StringComparison.Ordinal));
    }

    [Fact]
    public void A_lost_minus_sign_is_caught()
    {
        var study = Study.Parse(Sir.Replace(Flows, "S' = beta*S*I/N\nI' = beta*S*I/N - gamma*I"));
        var messages = study.Diagnostics.Select(warning => warning.Message);
        Assert.Contains(messages, text => text.StartsWith("both S and I gain", StringComparison.Ordinal));
    }

    [Fact]
    public void The_size_of_a_steps_error_is_right()
    {
        var warning = Assert.Single(Warnings("x -> : x/2\nx(0) = 1\ntime 0 to 9\nsolver euler step 1"));

        // Euler gives 0.5^k against exp(−k/2); the gap is widest at k = 2, at 0.1179 of the starting value.
        Assert.Contains("11.79", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failed_run_keeps_the_warning_that_explains_it()
    {
        var failure = Assert.Throws<StudyException>(() => Run(Sir.Replace("S*I/N", "S*I") + "solver euler step 1"));
        Assert.Equal(["E401", "W203"], failure.Diagnostics.Select(diagnostic => diagnostic.Code));
    }

    [Theory]
    [InlineData("S(0) = N - I(0)\n", "", "S(0) = N - I(0)")]
    [InlineData("time", "S0 = 5\ntime", "write  S(0)")]
    [InlineData("gamma = 0.25", "gamma = -0.01", "gamma is negative")]
    public void The_remedy_fits_the_mistake(string old, string replacement, string remedy)
    {
        var warnings = Warnings(Sir.Replace(old, replacement));
        Assert.Contains(remedy, warnings[0].Help, StringComparison.Ordinal);
    }

    [Fact]
    public void A_date_with_slashes_is_not_divided()
    {
        var errors = Errors(Sir.Replace("0.5", "if(t > 2020/02/15, 0.5, 0.1)"));
        Assert.Equal("E106", Assert.Single(errors).Code);
    }

    [Fact]
    public void An_implied_compartment_gives_the_totals_of_a_written_one()
    {
        const string equationsWithoutS = "I' = beta*(N - I - R)*I/N - gamma*I\nR' = gamma*I";
        var text = Sir.Replace(Flows, equationsWithoutS).Replace("S(0) = N - I(0)", "");
        var summary = Study.Parse(text).Simulate().Summaries[0];
        AssertNear(Run(Sir).Outcome("total(I)")!.Value, summary.TotalInfections);
        Assert.Equal(1, summary.EndLevel);
    }
}
