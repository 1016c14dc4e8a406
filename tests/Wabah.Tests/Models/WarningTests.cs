namespace Wabah.Tests.Models;

public sealed class WarningTests
{
    [Theory]
    [InlineData("N - I(0)", "N", "W202", "add up to 1,001, but the population N is 1,000")]
    [InlineData("S*I/N", "S*I", "W203", "one case would infect 499.5 people")]
    [InlineData("S -> I : beta*S*I/N\nI -> R : gamma*I", "S' = -beta*S*I/N\nI' = beta*S*I*0.001 - gamma*I", null, null)]
    [InlineData("time", "unused = 3\ntime", "W201", "unused is never used")]
    [InlineData("time", "S -> R : 9\ntime", "W204", "drained by the flow S -> R : 9")]
    [InlineData("time", "at 5: R = R - 50\ntime", "W204", "R goes negative at t = 5, after this jump")]
    [InlineData("time", "R(0) = -1e-3\ntime", "W204", "its initial value")]
    [InlineData("time", "solver euler step 1\ntime", "W205", "Euler with step 1 is off by up to")]
    [InlineData("time", "solver rk4 step 1\ntime", null, null)]
    [InlineData("time", "at 200: I = 0\ntime", "W206", "applies at no time")]
    [InlineData("time", "when S > 5: beta = 0\ntime", "W206", "already true")]
    [InlineData("time", "scenario \"s\"\ntime", "W206", "no lines")]
    [InlineData("time 0 to 100", "", "W207", "no time line")]
    [InlineData("time", "-> S : pi\ntime", "W207", "3.14159")]
    [InlineData("time", "I -> R : gamma*I\ntime", "W208", "counts twice")]
    [InlineData("time", "R -> s : 0.1*R\ntime", "W208", "s is a compartment of its own")]
    [InlineData("time", "when I == 100: beta = 0\ntime", "W208", "exactly equal")]
    [InlineData("time", "R0 = beta/gamma\nshare = I/N\ntime", null, null)]
    [InlineData("beta*S*I/N", "beta/1000*S*I", null, null)]
    public void A_slip_gets_its_warning_and_a_sound_study_none(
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
    public void Proportions_should_add_up_to_one(string initial, bool warns) =>
        Assert.Equal(
            warns ? 1 : 0,
            Warnings($"S -> I : 0.5*S*I\nI -> R : 0.3*I\ntime 0 to 9\n{initial}")
                .Count(warning => warning.Code == "W202")
        );

    [Fact]
    public void A_division_in_only_one_equation_is_caught() =>
        Assert.Contains(
            Study.Parse("S' = -b*S*I/N\nI' = b*S*I - I\nb = 1e-3\nN = 100\nS(0) = 99\nI(0) = 1").Diagnostics,
            warning =>
                warning.Code == "W203"
                && warning.Message.Contains("S loses b*S*I/N but I gains b*S*I", StringComparison.Ordinal)
        );

    [Fact]
    public void The_size_of_a_steps_error_is_right() =>
        // Euler gives 0.5^k against exp(−k/2); the gap is widest at k = 2, at 0.1179 of the starting value.
        Assert.Contains(
            "11.79",
            Assert.Single(Warnings("x -> : x/2\nx(0) = 1\ntime 0 to 9\nsolver euler step 1")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("I = \"a\"", true)]
    [InlineData("new(I) = \"a\"", true)]
    [InlineData("total(I) = \"b\"", true)]
    [InlineData("I = \"b\"", false)]
    [InlineData("I = \"a\" - \"b\"", false)]
    [InlineData("I = \"Active\"", false)]
    [InlineData("R = \"a\"", false)]
    [InlineData("I + R = \"a\"", false)]
    [InlineData("total(I) = \"a\"", false)]
    public void A_running_total_is_told_from_other_data(string observe, bool warns)
    {
        using var box = new Sandbox();
        var study = box.Load(
            $"{Sir}observe {observe}",
            "t,a,b,Active\n1,1,1,1\n2,3,4,2\n3,7,2,3\n4,7,5,4\n5,20,1,5\n6,31,0,6"
        );
        Assert.Equal(warns ? ["W210"] : [], study.Diagnostics.Select(warning => warning.Code));
    }

    [Fact]
    public void A_failed_run_keeps_the_warning_that_explains_it()
    {
        var failure = Assert.Throws<StudyException>(() => Run(Sir.Replace("S*I/N", "S*I") + "solver euler step 1"));
        Assert.Equal(["E401", "W203"], failure.Diagnostics.Select(found => found.Code));
    }
}
