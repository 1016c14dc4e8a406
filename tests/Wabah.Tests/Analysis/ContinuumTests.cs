namespace Wabah.Tests.Analysis;

/// <summary>A report speaks of infinitely many equilibria only where the model has them.</summary>
public sealed class ContinuumTests
{
    private const string Claim = "infinitely many other solutions";

    [Fact]
    public void States_in_which_a_population_is_empty_and_its_rates_have_no_value_are_no_equilibria()
    {
        // The rodents have two equilibria, and each fixes the force of infection on people.
        const string Spillover = """
            Sh' = 2 - (0.0003*Ir/Nr + 0.04*Ih/Nh)*Sh - mu*Sh
            Eh' = (0.0003*Ir/Nr + 0.04*Ih/Nh)*Sh - (0.1 + mu)*Eh
            Ih' = 0.1*Eh - (0.052 + mu)*Ih
            Rh' = 0.05*Ih - mu*Rh
            Sr' = 10 - 0.03*Sr*Ir/Nr - 0.002*Sr
            Ir' = 0.03*Sr*Ir/Nr - 0.017*Ir
            Nh = Sh + Eh + Ih + Rh
            Nr = Sr + Ir
            mu = 0.00004
            Sh(0) = 50000
            Sr(0) = 4900
            Ir(0) = 100
            time 0 to 1000
            """;
        Assert.DoesNotContain(Claim, ReportOf(Spillover), StringComparison.Ordinal);
    }

    [Fact]
    public void Two_strains_with_the_same_R0_can_share_the_infected_in_any_way()
    {
        const string Strains = """
            S' = 10 - 0.001*S*I1 - 0.002*S*I2 - 0.01*S
            I1' = 0.001*S*I1 - 0.25*I1
            I2' = 0.002*S*I2 - 0.5*I2
            S(0) = 980
            I1(0) = 10
            I2(0) = 10
            time 0 to 200
            """;
        Assert.Contains(Claim, ReportOf(Strains), StringComparison.Ordinal);
    }

    private static string ReportOf(string text) =>
        Study.Parse(text).Report(cancellation: TestContext.Current.CancellationToken).ToHtml();
}
