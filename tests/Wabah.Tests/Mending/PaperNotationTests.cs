namespace Wabah.Tests.Mending;

/// <summary>A control problem and fractional derivatives, as papers print them.</summary>
public sealed class PaperNotationTests
{
    private const string Values = "β = 0.5\nγ = 0.1\nA = 1\nB1 = 2\nB2 = 3\nS(0) = 0.9\nI(0) = 0.1\n";
    private const string Controlled = "dS/dt = -(1 - u1)*β*S*I\ndI/dt = (1 - u1)*β*S*I - (γ + u2)*I\n" + Values;
    private const string BothControls = "control u1, u2 in 0 to 1\n";
    private const string Objective = "minimize integral(A*I + B1/2*u1^2 + B2/2*u2^2)\n";
    private const string Sir = "dS/dt = -β*S*I\ndI/dt = β*S*I - γ*I\n";

    [Theory]
    [InlineData("0 ≤ u1 ≤ 1, 0 ≤ u2 ≤ 0,9", "control u1 in 0 to 1\ncontrol u2 in 0 to 0.9")]
    [InlineData("dengan 0≤u1(t)≤1 dan 0,1≤u2(t)≤0,8.", "control u1 in 0 to 1\ncontrol u2 in 0.1 to 0.8")]
    [InlineData("0 <= u1, u2 <= 1    (3.4)", "control u1, u2 in 0 to 1")]
    [InlineData("u1, u2 ∈ [0,1]", "control u1, u2 in 0 to 1")]
    [InlineData("u1 ∈ [0; 0,9], u2 ∈ [0, A]", "control u1 in 0 to 0.9\ncontrol u2 in 0 to A")]
    [InlineData(@"0 \le u1 \le 1, \quad 0 \leq u2 \leq 1", "control u1 in 0 to 1\ncontrol u2 in 0 to 1")]
    public void Bounds_become_control_lines(string pasted, string expected) =>
        AssertMends($"{Controlled}{pasted}\n{Objective}", $"{Controlled}{expected}\n{Objective}");

    [Theory]
    [InlineData("J(u1,u2) = ∫_0^20 (A I + B1/2 u1² + B2/2 u2²) dt", 20)]
    [InlineData("min J = ∫_0^T [A I(t) + 1/2 (B1 u1²(t) + B2 u2²(t))] dt,   (5)", 100)]
    [InlineData(
        @"J(u_1,u_2) = \min \int_{0}^{t_f} \left( AI + \frac{B_1}{2}u_1^2 + \frac{B_2}{2}u_2^2 \right) \, dt",
        100
    )]
    [InlineData("J=∫_0^30▒〖A I+B1/2 u1^2+B2/2 u2^2〗 dt", 30)]
    [InlineData("J = ∫ (A I + B1/2 u1^2\n + B2/2 u2^2) dt", 100)]
    [InlineData("max J = ∫_0^20 (-A I - B1/2 u1² - B2/2 u2²) dt", 20)]
    public void An_integral_becomes_the_same_objective_over_the_same_span(string pasted, int end)
    {
        var mended = Study.Mend($"{Controlled}{pasted}\n0 ≤ u1, u2 ≤ 1\n");
        Assert.DoesNotContain(mended.Diagnostics, fault => fault.Code.StartsWith('E'));

        var typed = Study.Parse($"{Controlled}{BothControls}{Objective}time 0 to {end}\n");
        var options = new ControlOptions { Strategies = false };
        Assert.Equal(typed.Optimize(options).Objective, Study.Parse(mended.Text).Optimize(options).Objective, 1e-6);
    }

    [Theory]
    [InlineData("J = ∫_0^20 (A S - B1 u1² - B2 u2²) dt")]
    [InlineData("J = ∫ 20 0 (A I + B1 u1² + B2 u2²) dt")]
    [InlineData("J = A I(T) + ∫_0^T (B1 u1² + B2 u2²) dt")]
    [InlineData("J = ∫_0^T (B1 u1² + B2 u2²) dt + A I(T)")]
    [InlineData("J = ∫_0^∞ (A I + B1 u1² + B2 u2²) dt")]
    public void An_objective_with_another_reading_is_left(string pasted) =>
        Assert.Contains(pasted, Study.Mend($"{Controlled}{BothControls}{pasted}\n").Text.Split('\n'));

    [Fact]
    public void The_range_of_a_parameter_makes_no_control() =>
        Assert.DoesNotContain(
            "control A",
            Study.Mend($"{Controlled}{BothControls}0 ≤ A ≤ 1\n{Objective}").Text,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("D^α S = -βSI\nD^αI = βSI - γI\n")]
    [InlineData("^C D_t^α S(t) = -βSI,\n^C D_t^α I(t) = βSI - γI.\n")]
    [InlineData("d^α S/dt^α = -βSI\nd^α I/dt^α = βSI - γI\n")]
    [InlineData(
        "{}^{C}_{0}D_{t}^{\\alpha} S &= -\\beta SI \\\\\n\\frac{d^\\alpha I}{dt^\\alpha} &= \\beta SI - \\gamma I\n"
    )]
    public void Caputo_derivatives_become_equations_and_an_order(string pasted) =>
        AssertMends($"{pasted}α = 0.9\n{Values}", $"order α  # Caputo\n{Sir}α = 0.9\n{Values}");

    [Theory]
    [InlineData("D^α S = -β*S*I\nD^q I = β*S*I - γ*I\n")]
    [InlineData("D^α S = -β*S*I\ndI/dt = β*S*I - γ*I\n")]
    [InlineData("D^α S = -β*S*I\nI' = β*S*I - γ*I\n")]
    [InlineData("^{CF}D^α S = -β*S*I\n^{CF}D^α I = β*S*I - γ*I\n")]
    [InlineData("^{ABC}D^α S = -β*S*I\n^{ABC}D^α I = β*S*I - γ*I\n")]
    public void Mixed_orders_and_other_kinds_of_derivative_are_left(string pasted) =>
        Assert.StartsWith(pasted.Split('\n')[0], Study.Mend(pasted + Values).Text, StringComparison.Ordinal);

    private static void AssertMends(string pasted, string expected)
    {
        var mended = Study.Mend(pasted);
        Assert.Equal(expected, mended.Text);
        Assert.DoesNotContain(mended.Diagnostics, fault => fault.Code.StartsWith('E'));
    }
}
