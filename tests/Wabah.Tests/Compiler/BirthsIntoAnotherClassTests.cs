namespace Wabah.Tests.Compiler;

/// <summary>Equations in which the young of I are born into E, against the same model written as flows.</summary>
public sealed class BirthsIntoAnotherClassTests
{
    private const string Values = """

        b = 0.02
        q = 0.3
        beta = 1.5
        eps = 2
        g = 0.5
        S(0) = 0.7
        I(0) = 0.05
        R(0) = 0.25
        time 0 to 200 years
        """;

    private const string SharedFlows = """
        S -> E : beta*S*I
        E -> I : eps*E
        S -> : b*S
        E -> : b*E
        I -> : b*I
        R -> : b*R

        """;

    [Theory]
    [InlineData("b*(S + E + R) + b*(1 - q)*I")]
    [InlineData("b*S + b*E + b*R + b*I - q*b*I")]
    [InlineData("b - q*b*I")]
    [InlineData("b")]
    public void The_young_count_in_the_total(string healthyBirths)
    {
        var equations = $"""
            S' = {healthyBirths} - beta*S*I - b*S
            E' = beta*S*I + q*b*I - (eps + b)*E
            I' = eps*E - (g + b)*I
            R' = g*I - b*R
            """;
        var flows = SharedFlows + $"I -> R : g*I\n-> E : q*b*I\n-> S : {healthyBirths}";

        // Multiplied out, the births bR are also a flow from R to S, and a note on reinfection may follow.
        Assert.StartsWith(DescribeTotal(flows), DescribeTotal(equations), StringComparison.Ordinal);
        Assert.Contains("born so", DescribeTotal(equations), StringComparison.Ordinal);
    }

    [Fact]
    public void A_share_of_the_recoveries_is_no_birth()
    {
        const string Equations = """
            S' = b + (1 - q)*g*I - beta*S*I - b*S
            E' = beta*S*I + q*g*I - (eps + b)*E
            I' = eps*E - (g + b)*I
            R' = -b*R
            """;
        const string Flows = SharedFlows + "I -> S : (1 - q)*g*I\nI -> E : q*g*I\n-> S : b";
        Assert.Equal(DescribeTotal(Flows), DescribeTotal(Equations));
    }

    private static string DescribeTotal(string model)
    {
        var findings = Study.Parse(model + Values).Simulate().Findings(Language.English);
        return findings.Single(finding => finding.Contains("add up to", StringComparison.Ordinal));
    }
}
