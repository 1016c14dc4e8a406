namespace Wabah.Tests.Proofs;

/// <summary>Models in which the size N of a population has an equation of its own.</summary>
public sealed class HeadCountTests : IDisposable
{
    private const string Whole = """
        S' = A - beta*S*I/N - mu*S
        I' = beta*S*I/N - (mu + alpha + g)*I
        R' = g*I - mu*R
        """;

    private const string WithoutRecovered = """
        S' = A - beta*S*I/N - mu*S + g*(N - S - I)
        I' = beta*S*I/N - (mu + alpha + g)*I
        """;

    private const string WithoutSusceptible = """
        I' = beta*(N - I - R)*I/N - (mu + alpha + g)*I
        R' = g*I - mu*R
        """;

    private const string Values = "A = 20; mu = 0.02; beta = 0.15; alpha = 0.05; g = 0.1; I(0) = 10; N(0) = 1000";

    private readonly Sandbox files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(Whole, "S(0) = 990", "S + I + R <= N")]
    [InlineData(WithoutRecovered, "S(0) = 700", "S + I <= N")]
    [InlineData(WithoutSusceptible, "", "I + R <= N")]
    public void The_head_count_bounds_its_members(string equations, string start, string side)
    {
        var text = Analyze(equations, "N' = A - mu*N - alpha*I", Values, start);
        Assert.Contains(side, text);
        Assert.Contains("N <= A/mu", text);
        Assert.DoesNotContain("may fall below 0", text);
        Assert.Contains("so E0 is globally asymptotically stable in Ω", text);
        Assert.Contains("All of them reach E0", text);
    }

    [Fact]
    public void A_count_that_loses_more_than_its_members_bounds_nothing()
    {
        var text = Analyze(Whole, "N' = A - mu*N - 2*alpha*I", Values, "S(0) = 990");
        Assert.Contains("N may fall below 0", text);
        Assert.DoesNotContain("positively invariant", text);
    }

    private string Analyze(params string[] lines)
    {
        var path = files.Write("count.wabah", string.Join('\n', lines).Replace(';', '\n') + "\ntime 0 to 100");
        return Sandbox.RunCommand("analyze", path).Out.ReplaceLineEndings(" ");
    }
}
