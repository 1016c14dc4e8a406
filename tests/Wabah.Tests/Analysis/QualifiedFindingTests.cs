namespace Wabah.Tests.Analysis;

/// <summary>Statements that are false without their qualification. The values are SciPy's.</summary>
public sealed class QualifiedFindingTests
{
    [Fact]
    public void A_corner_of_the_endemic_branch_is_no_fold()
    {
        var study = Load(
            """
            -> S1 : L1
            -> S2 : L2
            S1 -> I1 : b1*S1*I1/N1
            S2 -> I2 : b2*S2*I2/N2
            I1 -> S1 : g*I1
            I2 -> S2 : g*I2
            S1 -> S2 : m12*S1
            S2 -> S1 : m21*S2
            I1 -> I2 : k*m12*I1
            I2 -> I1 : k*m21*I2
            S1 -> : mu*S1
            S2 -> : mu*S2
            I1 -> : mu*I1
            I2 -> : mu*I2
            N1 = S1+I1; N2 = S2+I2; L1 = 4; L2 = 1; mu = 0.0001; b1 = 0.08; b2 = 0.16; g = 0.1; m12 = 0.01
            m21 = 0.04; k = 0.5; S1(0) = 40000; S2(0) = 9990; I2(0) = 10; time 0 to 365 days
            scenario "Screen travellers"
              k = 0
            """
        );
        var diagram = study
            .Analyze(new AnalysisOptions { Bifurcation = "k" }, TestContext.Current.CancellationToken)
            .Bifurcations[0];
        AssertRoundsTo("5.87312", diagram.Threshold);
        Assert.Empty(diagram.Folds);
    }

    [Theory]
    [InlineData("I -> R : 0.05*max(0, I - 100)", true)]
    [InlineData("I -> : 0.05*max(0, I - 100)", false)]
    [InlineData("I -> : if(I < 100, 0, 0.05*I)", false)]
    [InlineData("I -> : 0.05*(I - min(I, 100))", false)]
    public void A_total_is_not_constant_if_some_die_only_beyond_a_capacity(string flow, bool isConstant)
    {
        var study = Load(
            $"""
            S -> I : 0.5*S*I/(S + I + R)
            I -> R : 0.1*I
            {flow}
            S(0) = 999; I(0) = 1; time 0 to 100
            """
        );
        var total = Assert.Single(study.Analyze().Details.R0!.Short!.Totals);
        Assert.Equal(isConstant, total.IsConstant);
    }

    /// <summary>The branch is nearly level in the number infected there.</summary>
    [Fact]
    public void A_flat_fold_is_right_to_the_digits_shown()
    {
        var study = Load(
            """
            S' = 417 - force*S - mu*S
            E' = force*(S - 0.4*E + 0.9*T) - (mu + 0.005)*E
            I' = 0.4*force*E + 0.005*E - (mu + r + 0.1)*I
            T' = r*I - 0.9*force*T - mu*T
            force = 8*I/(S + E + I + T); mu = 0.0167; r = 2; S(0) = 13000; E(0) = 10500; I(0) = 500; time 0 to 100
            """
        );
        var options = new AnalysisOptions { Bifurcation = "r" };
        AssertRoundsTo(
            "2.030333",
            Assert.Single(study.Analyze(options, TestContext.Current.CancellationToken).Bifurcations[0].Folds)
        );
    }

    [Fact]
    public void A_bifurcation_that_is_backward_in_one_parameter_only_is_said_to_be_so_in_that()
    {
        var findings = Findings(
            """
            Sf' = (1-p)*mu*Nf - bf*Sf*Im/Nm + gf*If - mu*Sf
            Vf' = p*mu*Nf - (1-e)*bf*Vf*Im/Nm - mu*Vf
            If' = bf*(Sf + (1-e)*Vf)*Im/Nm - (gf+mu)*If
            Sm' = mu*Nm - bm*Sm*If/Nf + gm*Im - mu*Sm
            Im' = bm*Sm*If/Nf - (gm+mu)*Im
            Nf = 50000; Nm = 50000; p = 0.4; e = 0.9; mu = 0.04; bf = 1.6; bm = 1.2; gf = 0.8; gm = 1
            Sf(0) = 45000; If(0) = 5000; Sm(0) = 46000; Im(0) = 4000; time 0 to 80 years
            scenario "80 percent"
              p = 0.8
            """
        );
        Assert.Contains("by a change in p, an established infection can persist", findings, StringComparison.Ordinal);
        Assert.DoesNotContain("is backward", findings, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0.02", "The share who are infectious")]
    [InlineData("0.05", "The value of I")]
    public void A_value_is_a_share_only_while_the_total_stays_1(string births, string words)
    {
        var flows = $"-> S : {births}; S -> I : S*I/2; I -> S : I/5; S -> : S/50; I -> : I/50";
        Assert.StartsWith(
            words,
            Findings(flows + "; S(0) = 0.99; I(0) = 0.01; time 0 to 50"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_factor_that_is_positive_only_above_the_threshold_is_not_said_to_be_so_always()
    {
        var html = Html(
            """
            dX/dt = r*X - gam*X*N - beta*X*Y
            dI/dt = beta*X*Y - (sigma + b + gam*N)*I
            dY/dt = sigma*I - (alpha + b + gam*N)*Y
            N = X+I+Y; r = a - b; gam = r/K; a = 1; b = 0.5; K = 12; beta = 80; sigma = 13; alpha = 73; X(0) = 12
            I(0) = 0; Y(0) = 0.01; time 0 to 40 years
            """
        );
        Assert.Contains("&gt; 1, every factor in", html, StringComparison.Ordinal);
        Assert.DoesNotContain("is positive exactly if", html, StringComparison.Ordinal);
    }

    [Fact]
    public void A_family_keeps_only_the_totals_that_its_listed_member_has()
    {
        var html = Html(
            """
            S' = -S*I/2000; E' = S*I/2000 - E/5; I' = E/5 - I/4; R' = I/4; C' = E/5
            S(0) = 990; I(0) = 10; C(0) = 10; time 0 to 9
            """
        );
        var sentence = html.Split("may take any values that keep")[1].Split(". ")[0];
        Assert.Equal(2, sentence.Split("1,000").Length);
    }

    [Fact]
    public void An_infection_that_falls_below_1_and_comes_back_is_not_said_to_have_ended()
    {
        var findings = Findings(
            """
            dx/dt = lambda - d*x - (1-eps)*beta*x*v
            dy/dt = (1-eps)*beta*x*v - a*y - p*y*z
            dv/dt = k*y - u*v
            dz/dt = c*y*z - b*z
            lambda = 10; d = 0.01; beta = 0.00005; eps = 0.2; a = 0.5; p = 0.05; k = 200; u = 3; c = 0.02; b = 0.1
            x(0) = 1000; y(0) = 0; v(0) = 1; z(0) = 1; time 0 to 500 days
            """
        );
        Assert.Contains("but comes back, and reaches 101", findings, StringComparison.Ordinal);
        Assert.Contains("might die out", findings, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("e = 0", "The value of E + I reaches", "those in E infect nobody")]
    [InlineData("e = 0.1", "The number infectious, E + I,", null)]
    [InlineData("e = 0; e = 0.1 from 5", "The number infectious, E + I,", null)]
    [InlineData("e = 0; e = 0.01*t from 5", "The number infectious, E + I,", null)]
    public void Those_who_infect_nobody_are_not_called_infectious(string lines, string opening, string? note)
    {
        var findings = Findings(
            $"S -> E : 0.5*S*(I + e*E)/N; E -> I : 0.2*E; I -> R : 0.1*I; N = S + E + I + R; "
                + $"S(0) = 999; I(0) = 1; {lines}"
        );
        Assert.StartsWith(opening, findings, StringComparison.Ordinal);
        Assert.Equal(note is not null, findings.Contains(note ?? "infect nobody", StringComparison.Ordinal));
    }

    /// <summary>The mosquitoes fall to their settled number within days, before the infection can use them.</summary>
    [Fact]
    public void An_outbreak_that_the_start_allows_but_the_run_does_not_show_is_qualified()
    {
        var findings = Findings(
            """
            Sh -> Ih : 0.375*Sh*Iv/10000; Ih -> Rh : 0.14*Ih; -> Sv : 2000; Sv -> Ev : 0.375*Sv*Ih/10000
            Ev -> Iv : 0.1*Ev; Sv -> : m*Sv; Ev -> : m*Ev; Iv -> : m*Iv
            m = 0.24; Sh(0) = 9990; Ih(0) = 10; Sv(0) = 20000; time 0 to 365
            """
        );
        Assert.Contains("never rises above its starting value", findings, StringComparison.Ordinal);
        Assert.Contains("In this run, though, the number infected", findings, StringComparison.Ordinal);
    }

    /// <summary>The share i gains a·i·q from deaths in Q, which is no infection.</summary>
    [Fact]
    public void In_a_growing_population_deaths_make_nobody_susceptible()
    {
        var study = Load(
            """
            -> S : 0.003*N; S -> I : 0.5*S*I/N; I -> Q : 0.2*I; Q -> R : 0.07*Q; Q -> : 0.01*Q
            S -> : 0.001*S; I -> : 0.001*I; R -> : 0.001*R; N = S + I + Q + R; S(0) = 999; I(0) = 1; time 0 to 100
            """
        );
        var report = study.Report(cancellation: TestContext.Current.CancellationToken);
        Assert.DoesNotContain("each class that can be infected", report.ToHtml(), StringComparison.Ordinal);
        AssertNear(0.5 / 0.203, study.Analyze(cancellation: TestContext.Current.CancellationToken).R0.Value);
    }

    /// <summary>
    /// R0 = β/(α + γ + b(1 − p)), which is 1 at b = 3/7. A flow between the proportions has turned by then.
    /// </summary>
    [Fact]
    public void A_value_that_gives_R0_of_1_is_named_even_where_it_is_not_taken_as_a_threshold()
    {
        var html = Html(
            """
            S' = b*N - 0.3*b*I - 0.6*S*I/N - 0.015*S + 0.1*R; I' = 0.3*b*I + 0.6*S*I/N - (0.015 + 0.2 + al)*I
            R' = 0.2*I - (0.015 + 0.1)*R; N = S + I + R; b = 0.04; al = 0.1; S(0) = 9900; I(0) = 100; time 0 to 100
            """
        );
        Assert.Contains("0.4286", html, StringComparison.Ordinal);
    }

    /// <summary>The curve is 2 + 2·cos(t), so its second top is at 2π.</summary>
    [Fact]
    public void A_later_wave_has_the_time_of_its_own_top()
    {
        var curve = Run("x' = -2*sin(t)\nx(0) = 4\ntime 0 to 9").CurveOf(new Wabah.Algebra.Symbol("x"));
        AssertNear(2 * Math.PI, curve.FindComeback(level: 1, from: 0)!.Value.Wave.Time, relative: 1e-6);
    }

    [Fact]
    public void Villages_are_no_rivals_as_hosts()
    {
        var study = Load(
            """
            index v, w in A, B; x[v]' = (1 - x[v])*0.1*sum(w, y[w]) - 0.02*x[v]
            y[v]' = (1 - y[v])*0.1*sum(w, x[w]) - 0.12*y[v]; x[A](0) = 0.01; time 0 to 100
            """
        );
        Assert.DoesNotContain(study.Diagnostics, warning => warning.Message.Contains('[', StringComparison.Ordinal));
    }

    private static Study Load(string lines) => Study.Parse(lines.Replace("; ", "\n", StringComparison.Ordinal));

    private static ReportResult Report(string lines) =>
        Load(lines).Report(cancellation: TestContext.Current.CancellationToken);

    private static string Findings(string lines) => string.Join('\n', Report(lines).Findings);

    private static string Html(string lines) => Report(lines).ToHtml();
}
