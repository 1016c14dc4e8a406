using System.Text;

namespace Wabah.Tests.Syntax;

/// <summary>The ways of writing a study that must be understood: arithmetic, names, spellings and encodings.</summary>
public sealed class SyntaxTests
{
    [Theory]
    [InlineData("1 + 2*3", 7)]
    [InlineData("8/4/2", 1)]
    [InlineData("8 - 4 - 2", 2)]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**-1", 0.5)]
    [InlineData("3² + 10⁻¹", 9.1)]
    [InlineData("6 × 2 · 3 − 4 ÷ 2", 34)]
    [InlineData("4_415_000 + .5e1", 4_415_005)]
    [InlineData("min(0,62)", 0)]
    [InlineData("max(1, 5, 3)", 5)]
    [InlineData("mod(-1, 7) + round(2.5) + floor(-0.5)", 8)]
    [InlineData("if(1 < 2 < 3 and not 2 == 3, 1, 2)", 1)]
    [InlineData("if(0 or 3 ≤ 2, 1, 2)", 2)]
    [InlineData("5*(2 > 1)", 5)]
    [InlineData("cos(2*pi) + ln(exp(2))", 3)]
    [InlineData("1 +   # goes on\n  2", 3)]
    [InlineData("(1\n\n + 2)*max(1,\n 2)", 6)]
    [InlineData("1\n  + 2", 3)]
    public void Arithmetic_is_read_as_mathematics_reads_it(string text, double value) =>
        Assert.Equal(value, Run($"x' = 0\nx(0) = {text}").Outcome("x(0)")!.Value, 1e-12);

    [Theory]
    [InlineData("time")]
    [InlineData("data")]
    [InlineData("title")]
    [InlineData("at")]
    [InlineData("when")]
    [InlineData("from")]
    [InlineData("until")]
    [InlineData("and")]
    [InlineData("not")]
    [InlineData("fit")]
    [InlineData("scenario")]
    [InlineData("total")]
    [InlineData("peak")]
    [InlineData("exp")]
    [InlineData("lambda")]
    [InlineData("e")]
    [InlineData("pi")]
    [InlineData("R0")]
    [InlineData("dt")]
    public void No_name_is_reserved_but_t(string name)
    {
        var asParameter = Run($"x -> : {name}*x\n{name} = 1\n{name} = 2*{name} from 1\nx(0) = 1\ntime 0 to 2");
        AssertNear(Math.Exp(-3), asParameter.Outcome("final(x)"));

        var inFlow = Run($"{name} -> y : {name}\n{name}(0) = 1\ntime 0 to 2");
        AssertNear(Math.Exp(-2), inFlow.Outcome($"final({name})"));

        var inEquation = Run($"{name}' = -{name}\n{name}(0) = 1\ntime 0 to 2");
        AssertNear(Math.Exp(-2), inEquation.Outcome($"{name}(2)"));
    }

    [Theory]
    [InlineData("dS/dt = -beta*S*I/N\ndI/dt = beta*S*I/N - gamma*I\ndR/dt = gamma*I")]
    [InlineData("S′ = −β·S·I/N\nI’ = β×S×I/N − γ*I\nR' = 𝛾*𝐼")]
    [InlineData("dS(t)/dt = -beta*S(t)*I(t)/N\nI'(t) = force*S - gamma*I\nR' = gamma*I\nforce(t) = beta*I/N")]
    [InlineData("I → R : gamma*I\nS → I : beta*S*I/N")]
    public void Every_spelling_of_a_model_gives_the_same_run(string model)
    {
        // The lines are reversed too, since their order must not matter.
        var linesWithoutFlows = Sir.Split('\n').Skip(2).Reverse();
        var respelt = string.Join('\n', linesWithoutFlows.Append(model));
        AssertNear(Run(Sir).Outcome("I(20)")!.Value, Run(respelt).Outcome("I(20)"));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public void Files_saved_by_Notepad_work(string encodingName, bool hasByteOrderMark)
    {
        using var sandbox = new Sandbox();
        var encoding = Encoding.GetEncoding(encodingName);
        var text = ("title \"Café\"\n" + Sir).Replace("beta", "β").Replace("\n", "\r\n");
        var mark = hasByteOrderMark ? encoding.GetPreamble() : [];

        var study = Study.Load(sandbox.Write("a.wabah", [.. mark, .. encoding.GetBytes(text)]));

        Assert.Equal("Café", study.Title);
        Assert.Equal(Run(Sir).Outcome("peak(I)"), study.Simulate().Scenarios[0].Outcome("peak(I)"));
    }

    [Fact]
    public void A_file_in_the_Windows_code_page_works()
    {
        using var sandbox = new Sandbox();
        var bytes = Encoding.Latin1.GetBytes("title \"Café\"\nx -> : µ×x\nmu = 1\nx(0) = 1");

        var study = Study.Load(sandbox.Write("a.wabah", bytes));

        Assert.Equal("Café", study.Title);
        AssertNear(Math.Exp(-1), study.Simulate().Scenarios[0].Outcome("x(1)"));
    }

    [Fact]
    public void A_scenario_ends_where_its_indentation_does()
    {
        string[] lines =
        [
            "  x' = a + b",
            "  scenario \"s\"",
            "\t\ta = 10",
            "",
            "  # note",
            "    x(0) = 5",
            "  b = 2",
            "  a = 1",
            "  time 0 to 1",
        ];

        var result = Study.Parse(string.Join('\n', lines)).Simulate();

        AssertNear(3, result.Scenarios[0].Outcome("final(x)"));
        AssertNear(17, result.Scenarios[1].Outcome("final(x)"));
    }
}
