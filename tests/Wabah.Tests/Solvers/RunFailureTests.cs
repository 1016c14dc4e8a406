namespace Wabah.Tests.Solvers;

/// <summary>A run that cannot go on ends in an error that tells the user where to look.</summary>
public sealed class RunFailureTests
{
    [Theory]
    [InlineData("x' = x^2\nx(0) = 1", "at t = 1, the solution blows up: the flow -> x : x^2")]
    [InlineData("x' = 10*x\nx(0) = 1", "the solution blows up: the flow -> x : 10*x")]
    [InlineData("x' = 1/(3 - t)", "at t = 3")]
    [InlineData(
        "x -> y : 1\ny -> : log(x)*0\nx(0) = 2",
        "at t = 2, the flow y -> : log(x)*0 is not a number, with x = "
    )]
    [InlineData("x -> y : x*y/(x + y)", "at t = 0, the flow x -> y : x*y/(x + y) is not a number, with x = 0, y = 0")]
    [InlineData("x' = 1\nat 4: x = sqrt(-x)", "at t = 4, this jump gives x a value that is not a number, with x = 4")]
    public void A_failure_names_the_time_the_flow_and_the_state(string study, string partOfMessage)
    {
        var error = Assert.Single(Errors(study));
        Assert.Equal("E401", error.Code);
        Assert.Contains(partOfMessage, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x' = 1\nwhen x > 1: x = -1\nwhen x < 0: x = 2")]
    [InlineData("x' = k\nk = 1\nwhen x > 1: k = -1\nwhen x < 1: k = 1")]
    public void Endless_switching_is_refused(string study)
    {
        var error = Assert.Single(Errors(study));
        Assert.Equal("E402", error.Code);
    }
}
