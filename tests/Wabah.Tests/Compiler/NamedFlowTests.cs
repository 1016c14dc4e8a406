namespace Wabah.Tests.Compiler;

/// <summary>Studies of equations that name a flow keep that flow, however else the equations could be read.</summary>
public sealed class NamedFlowTests
{
    private const string Values = "\nb = 0.5\ng = 0.2\np = 0.3\nS(0) = 990\nI(0) = 10\ntime 0 to 50\n";

    [Theory]
    [InlineData("S' = 10 - p*10 - b*S*I/1000; I' = b*S*I/1000 - g*I; R' = p*10 + g*I", "S -> R", "p*10")]
    [InlineData(
        "S' = -b*S*I/1000; I' = b*S*I/1000 - p*b*S*I/1000 - g*I; Q' = p*b*S*I/1000 - g*Q",
        "I -> Q",
        "p*b*S*I/1000"
    )]
    [InlineData("S' = -b*S*I/1000; I' = b*S*I/1000 - g*I; R' = g*I + p*S*I/1000", "I -> R", "g*I")]
    [InlineData("S' = -g*S; I' = b*I - b*I^2/500", "I ->", "b*I^2/500")]
    [InlineData("S' = -b*S*I/1000; I' = p*b*S*I/1000 - g*I", "S -> I", "p*b*S*I/1000")]
    public void A_named_flow_adds_up_its_term(string equations, string flow, string rate)
    {
        var text = equations.Replace(';', '\n') + Values;
        var integral = Run(text + $"-> X : {rate}").Outcome("final(X)");
        AssertNear(integral!.Value, Run(text + $"claim total({flow}) = 1").Outcome($"total({flow})"));
    }

    [Fact]
    public void A_flow_that_no_reading_has_is_an_error()
    {
        var text = "S' = -b*S*I/1000\nI' = b*S*I/1000 - g*I" + Values + "claim total(I -> S) = 1";
        Assert.Equal("E201", Assert.Single(Errors(text)).Code);
    }

    [Fact]
    public void A_share_of_the_contacts_is_an_infection_but_no_meal_is()
    {
        const string Equations = "S' = -b*S*I/1000 - g*S*P\nI' = p*b*S*I/1000 - g*I\nP' = p*g*S*P - g*P";
        var arrows = Study.Parse(Equations + Values).Simulate().Flows.Select(flow => (flow.From, flow.To)).ToList();
        Assert.Contains(("S", "I"), arrows);
        Assert.DoesNotContain(("S", "P"), arrows);
    }
}
