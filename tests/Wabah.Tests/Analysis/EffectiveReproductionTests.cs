using Wabah.Analysis;

namespace Wabah.Tests.Analysis;

/// <summary>Reff with rates that are not in proportion to the infected, and with strains that are not there.</summary>
public sealed class EffectiveReproductionTests
{
    private const string Demography = "-> S : 10; S -> : 0.01*S; I -> : 0.01*I; R -> : 0.01*R; S(0) = 990; I(0) = 10; ";

    private const string Saturated = "S -> I : 0.0005*S*I/(1 + 0.05*I); I -> R : 0.1*I";

    [Theory]
    [InlineData(Saturated)]
    [InlineData("S -> I : 0.003*S*I^0.7; I -> R : 0.1*I")]
    [InlineData("S -> I : 0.0005*S*I*exp(-0.02*I); I -> R : 0.1*I")]
    [InlineData("S -> I : 0.0001*S*I^2/(1 + 0.01*I^2); I -> R : 0.05*I")]
    [InlineData("S -> I : 0.0005*S*I; I -> R : 0.1*I + min(0.1*I, 1)")]
    [InlineData("S -> I : 0.0005*S*I; I -> R : 0.1*I + if(I > 5, 0.5, 0.1*I)")]
    [InlineData("S -> I : 0.0005*S*if(I > 20, 20, I); I -> R : 0.1*I")]
    [InlineData("S -> I : if(I > 30, 0.00005, 0.0005)*S*I; I -> R : 0.1*I")]
    [InlineData("S -> E : 0.0005*S*I; E -> I : 0.02*E + 0.001*E*I; E -> : 0.01*E; I -> R : 0.1*I")]
    [InlineData("S -> I : 0.0005*S*(I + A)/(1 + 0.05*(I + A)); I -> A : 0.1*I; A -> R : 0.2*A")]
    [InlineData("S -> I : 0.1*S*B/(500 + B); I -> R : 0.1*I; -> B : I + 0.2*B*(1 - B/50); B -> : 0.1*B")]
    [InlineData(
        "S -> I : 0.0005*S*I; S -> J : 0.0002*S*J; I -> J : 0.003*I*J; I -> R : 0.1*I; J -> R : 0.12*J; J(0) = 5"
    )]
    public void Reff_is_one_at_a_steady_endemic_state(string flows)
    {
        var run = RunLines($"{Demography}{flows}; time 0 to 6000 every 1000");
        Assert.True(run.Outcome("I(6000)") > 1);
        AssertNear(1, run.Outcome("Reff(6000)"), 1e-6);
    }

    [Fact]
    public void With_saturation_Reff_is_the_cases_per_head_times_the_stay()
    {
        var run = RunLines($"{Demography}{Saturated}; time 0 to 2000 every 100");
        AssertNear(0.0005 * 990 / 1.5 / 0.11, run.Outcome("Reff(0)"));
        AssertNear(1, run.Outcome("Reff(2000)"), 1e-6);
    }

    [Fact]
    public void Imported_cases_are_not_put_down_to_the_infected()
    {
        var run = RunLines($"{Demography}S -> I : S*(0.0005*I/(1 + 0.05*I) + 0.001); I -> R : 0.1*I; time 0 to 9");
        AssertNear(0.0005 * 990 / 1.5 / 0.11, run.Outcome("Reff(0)"));
    }

    [Fact]
    public void A_rate_that_loses_its_digits_still_gives_Reff() =>
        AssertNear(
            2.5,
            RunLines("S -> I : S*(1 - exp(-0.5*I)); I -> R : 0.2*I; S(0) = 1; I(0) = 1e-12; time 0 to 1")
                .Outcome("Reff(0)")
        );

    [Fact]
    public void A_strain_that_is_not_there_yet_does_not_count()
    {
        var run = RunLines(
            "S -> I1 : 0.3*S*I1/N; S -> I2 : 0.6*S*I2/N; R1 -> I2 : 0.3*0.6*R1*I2/N; I1 -> R1 : 0.2*I1; "
                + "I2 -> R2 : 0.2*I2; N = 1e6; S(0) = N - 10; I1(0) = 10; at 250: I2 = I2 + 10; time 0 to 600"
        );
        AssertNear(run.Outcome("peak_time(I1)")!.Value, ReffCurve.Compute(run.Analysis)!.FirstTimeBelowOne, 1e-6);
        var ofSecondStrain = ((3 * run.Outcome("S(260)")) + (0.9 * run.Outcome("R1(260)"))) / 1e6;
        AssertNear(ofSecondStrain!.Value, run.Outcome("Reff(260)"));
    }

    [Fact]
    public void Reff_that_only_tends_to_one_does_not_fall_below_it()
    {
        var run = RunLines("S -> I : 0.5*S*I; I -> S : 0.2*I; S(0) = 0.99; I(0) = 0.01; time 0 to 1000");
        Assert.Null(ReffCurve.Compute(run.Analysis)!.FirstTimeBelowOne);
    }

    [Theory]
    [InlineData(0.2, "It is below 1 early in the run, then rises above 1")]
    [InlineData(0.9, "It first falls below 1")]
    public void A_fall_below_one_is_called_the_first_only_if_Reff_was_not_there_before(double start, string expected)
    {
        // Reff is 0.8·S/0.3125, which is below 1 until births have raised S to 0.39.
        var lines = FormattableString.Invariant(
            $"S' = 0.0125*(1 - S) - 0.8*S*I; I' = 0.8*S*I - 0.3125*I; S(0) = {start}; I(0) = 0.05; time 0 to 300"
        );
        var report = Study.Parse(lines.Replace(';', '\n')).Report(cancellation: TestContext.Current.CancellationToken);
        Assert.Contains(expected, report.ToHtml(), StringComparison.Ordinal);
    }

    private static ScenarioResult RunLines(string lines) => Run(lines.Replace(';', '\n'));
}
