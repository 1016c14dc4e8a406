using System.Text.RegularExpressions;

namespace Wabah.Tests.Analysis;

/// <summary>What looks like an infection, an immune class or an equilibrium, and is none.</summary>
public sealed partial class LookAlikeTests : IDisposable
{
    private const string Shares = """
        s' = b - b*s - beta*s*i + g*i + alpha*s*i
        i' = beta*s*i - (b + g + alpha)*i + alpha*i^2
        b = 0.02; beta = 0.6; g = 0.2; alpha = 0.1; s(0) = 0.9; i(0) = 0.1; time 0 to 80
        """;

    private const string SharesWithoutSusceptible = """
        i' = beta*(1 - i)*i - (b + g + alpha)*i + alpha*i^2
        b = 0.02; beta = 0.6; g = 0.2; alpha = 0.1; i(0) = 0.1; time 0 to 80
        """;

    private const string Leptospirosis = """
        Sh' = Ah - (b1*Ir + b2*W)*Sh - mh*Sh
        Ih' = (b1*Ir + b2*W)*Sh - (mh + g)*Ih
        Sr' = Ar - b3*Sr*Ir - mr*Sr
        Ir' = b3*Sr*Ir - mr*Ir
        W' = s*Ir - mw*W
        Ah = 1; b1 = 1e-5; b2 = 1e-6; mh = 0.001; g = 0.07; Ar = 2; b3 = 2e-4; mr = 0.01; s = 1; mw = 0.1
        Sh(0) = 1000; Sr(0) = 190; Ir(0) = 10; time 0 to 700
        """;

    private readonly Sandbox files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Shares_have_only_the_endemic_state_whose_total_is_one()
    {
        // With s = 1 − i, the equation of i gives i = (β − b − g − α)/(β − α). The equations also hold at (0.5, 0.2).
        var analysis = Study
            .Parse(Shares.Replace(';', '\n'))
            .Analyze(cancellation: TestContext.Current.CancellationToken);
        var endemic = Assert.Single(analysis.Equilibria, found => found.IsEndemic);
        Assert.Equal(0.56, endemic.State["i"], precision: 9);
        Assert.Equal(0.44, endemic.State["s"], precision: 9);
        Assert.Equal("Stable", endemic.Stability.ToString());

        var text = Run("analyze", Shares);
        Assert.Contains("leaves out every state with another total", text);
        Assert.DoesNotContain("no endemic equilibrium is globally stable", text);
    }

    [Fact]
    public void A_total_that_cannot_leave_out_the_rise_of_a_share_says_so() =>
        Assert.Contains("That total is too high", Run("report", SharesWithoutSusceptible));

    [Fact]
    public void A_share_that_rises_as_others_die_is_no_infection()
    {
        Assert.DoesNotContain("Some papers count them", Run("analyze", Shares));

        // The integral of βsi, by SciPy.
        var text = Run("report", Shares);
        Assert.Contains("New infections add up to 11.47 per head", text);
        Assert.DoesNotContain("arrive infected", text);
        Assert.DoesNotContain("too high", text);
    }

    [Fact]
    public void Water_that_infects_only_people_carries_the_infection()
    {
        var study = Study.Parse(Leptospirosis.Replace(';', '\n'));
        Assert.Equal(["Ih", "Ir", "W"], study.Analyze(cancellation: TestContext.Current.CancellationToken).Infected);
    }

    [Fact]
    public void The_prey_of_an_infected_predator_are_not_susceptible()
    {
        var text = Run(
            "analyze",
            """
            x' = r*x*(1 - x/K) - a*x*y - a2*x*z
            y' = e*a*x*y - beta*y*z - d*y
            z' = beta*y*z + e*a2*x*z - (d + m)*z
            r = 1; K = 50; a = 0.05; a2 = 0.01; e = 0.4; beta = 0.06; d = 0.3; m = 0.2
            x(0) = 30; y(0) = 10; z(0) = 1; time 0 to 200
            """
        );

        // R0 = (0.004x + 0.06y)/0.5. That is 1.56 at (30, 11), and 1 at x = 15 with 47.6 % of y = 14 taken away.
        Assert.Contains("1.56 in the starting population", text);
        Assert.Contains("The herd-immunity threshold is 47.6 %", text);
        Assert.DoesNotContain("each class that can be infected", text);
    }

    [Fact]
    public void Heavy_smokers_are_not_the_immune()
    {
        var text = Run(
            "analyze",
            """
            P' = A - beta*P*L - mu*P
            L' = beta*P*L - z*L*S - mu*L
            S' = z*L*S - (mu + g)*S
            Q' = g*S - mu*Q
            A = 1; beta = 0.004; mu = 0.02; z = 0.005; g = 0.05; P(0) = 45; L(0) = 5; time 0 to 400
            """
        );

        // R0 = βA/μ² = 10.
        Assert.Contains("The herd-immunity threshold is 90.0 %", text);
    }

    [Fact]
    public void A_source_that_the_matrices_leave_out_is_named()
    {
        Assert.Contains("use the line infected Ih, Ir, W", Run("analyze", Leptospirosis + "\ninfected Ih, Ir"));
        Assert.DoesNotContain("Infections also come from", Run("analyze", Leptospirosis + "\ninfected Ih, Ir, W"));
    }

    [Fact]
    public void An_index_whose_terms_cancel_is_zero()
    {
        // With k = b2, vaccination does not change the R0 of the second strain.
        var text = Run(
            "analyze",
            """
            S' = L - b1*S*I1 - b2*S*I2 - (mu + r)*S
            V' = r*S - k*V*I2 - mu*V
            I1' = b1*S*I1 - (mu + g1)*I1
            I2' = b2*S*I2 + k*V*I2 - (mu + g2)*I2
            L = 200; b1 = 0.0003; b2 = 0.00002; mu = 0.02; r = 0.1; k = 0.00002; g1 = 0.17; g2 = 0.09
            S(0) = 2000; I1(0) = 10; I2(0) = 10; time 0 to 50
            """
        );
        Assert.Contains("- r/k3 = 0 ", text);
    }

    [Fact]
    public void A_Jacobian_with_no_value_has_no_eigenvalues()
    {
        // Everyone is vaccinated in the end, and N leaves the vaccinated out.
        var text = Run(
            "analyze",
            """
            index r in Java, Bali
            S[r] -> I[r] : 0.4*S[r]*I[r]/N[r]
            I[r] -> R[r] : 0.2*I[r]
            S[r] -> V[r] : 0.01*S[r]
            N[r] = S[r] + I[r] + R[r]
            S[r](0) = 10000, 4000
            I[Java](0) = 5
            time 0 to 200
            """
        );
        Assert.Contains("The Jacobian has no value there", text);
        Assert.DoesNotContain("None has a positive real part", text);
    }

    [Fact]
    public void A_baseline_with_no_outbreak_has_no_peak_to_delay()
    {
        var text = Run(
            "report",
            """
            S -> I : beta*S*I/1000
            I -> R : 0.2*I
            beta = 0.1; S(0) = 990; I(0) = 10; time 0 to 200 days
            scenario "more contact"
              beta = 0.5
            """
        );
        Assert.Contains("raises the peak", text);
        Assert.DoesNotContain("delays the peak", text);
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    private string Run(string command, string study)
    {
        var path = files.Write("model.wabah", study.Replace(';', '\n'));
        return Spaces().Replace(Sandbox.RunCommand(command, path).Out, " ");
    }
}
