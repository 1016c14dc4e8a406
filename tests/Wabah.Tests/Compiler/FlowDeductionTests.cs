using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Tests.Compiler;

/// <summary>The flows that are found in a model which is written as equations.</summary>
public sealed class FlowDeductionTests
{
    private const string Parameters = "\nb = 0.6\ng = 0.2\nm = 0.01\np = 0.3\ns = 0.25\nv = 0.05\nK = 9";

    [Theory]
    [InlineData("S' = -b*S*I; I' = I*S*b - g*I; R' = g*I", "S -> I : I*S*b; I -> R : g*I")]
    [InlineData("S' = -b*S*I; I' = (b*S - g - m)*I; R' = g*I", "S -> I : b*S*I; I -> R : g*I; I -> : m*I")]
    [InlineData("I' = -0.3*I; R' = 0.1*I", "I -> R : 0.1*I; I -> : 0.2*I")]
    [InlineData("I' = -k*I; R' = g*I; k = g + m", "I -> R : g*I; I -> : m*I")]
    [InlineData("S' = -f*S; I' = b*S*I/N; N = S + I; f = b*I/N", "S -> I : b*S*I/N")]
    [InlineData("E' = -s*E; I' = p*s*E; A' = s*E - p*s*E", "E -> I : p*s*E; E -> A : (1 - p)*s*E")]
    [InlineData("E' = -s*E; I' = p*s*E", "E -> I : p*s*E; E -> : (1 - p)*s*E")]
    [InlineData("I' = -g*I; B' = v*I - m*B", "I -> : g*I; -> B : v*I; B -> : m*B")]
    [InlineData("C' = s*E; E' = -s*E; I' = s*E - g*I", "-> C : s*E; E -> I : s*E; I -> : g*I")]
    [InlineData("S' = m*(S + I) - m*S; I' = -m*I", "-> S : m*(S + I); S -> : m*S; I -> : m*I")]
    [InlineData("S' = m*(K - S) - v; V' = v", "-> S : m*K; S -> V : v; S -> : m*S")]
    [InlineData("I' = b*I*(1 - I/K) - g*I", "-> I : b*I*(1 - I/K); I -> : g*I")]
    [InlineData("I' = b*(K - I - R)*I/K - g*I; R' = g*I", "-> I : b*(K - I - R)*I/K; I -> R : g*I")]
    [InlineData("x' = b*y*(1 - x) - g*x; y' = s*x*(1 - y)", "-> x : b*y*(1 - x); x -> : g*x; -> y : s*x*(1 - y)")]
    [InlineData("S' = (m - b*I)*S; I' = (b*S - g)*I", "-> S : m*S; S -> I : b*I*S; I -> : g*I")]
    [InlineData("S' = (b - m)*S", "-> S : b*S; S -> : m*S")]
    [InlineData("S' = -(1 - p)*b*S*I - m*S; I' = b*S*I - p*b*S*I", "S -> I : (1 - p)*b*S*I; S -> : m*S")]
    public void Flows_are_those_that_the_writer_meant(string equations, string flows)
    {
        var study = Study.Parse(equations.Replace(';', '\n') + Parameters);
        Assert.Equal(flows, FormatFlows(study));
    }

    [Fact]
    public void The_quarantine_papers_merged_term_is_shared_out()
    {
        const string expected = "E -> I1 : β*E; E -> I2 : (1 - β - γ)*E; E -> R : γ*E; E -> : μ*E;";
        var study = Study.Load(ExamplePath("quarantine"));
        Assert.Contains(expected, FormatFlows(study), StringComparison.Ordinal);
    }

    [Fact]
    public void A_formula_that_a_scenario_replaces_is_not_relied_on()
    {
        var study = Study.Parse(
            """
            I' = -k*I
            R' = g*I
            k = g + m
            g = 1
            m = 1
            I(0) = 1
            scenario "s"
              k = 4
            """
        );

        // Had k been replaced by g + m, the deaths would be m*I, and only a quarter of I would die.
        AssertNear(1, study.Simulate().Scenarios[1].Outcome("total(I ->)"));
    }

    [Fact]
    public void Deduced_flows_add_up_to_any_equations()
    {
        const int modelCount = 500;
        var random = new Random(7);
        for (var i = 0; i < modelCount; i++)
        {
            var text = RandomEquations(random);
            var model = Study.Parse(text + "k = g + b*A" + Parameters).Baseline;
            foreach (var (compartment, equation) in model.Structure.Derivatives.Index())
            {
                var derivative = equation.Evaluate(name => model.StartValues[name]);
                Assert.True(Math.Abs(NetFlowInto(compartment, model) - derivative) < 1e-12, text);
            }
        }
    }

    /// <summary>
    /// Four equations, with initial values. They draw on a few terms of either sign, so that some pair up.
    /// </summary>
    private static string RandomEquations(Random random)
    {
        const int distinctTermCount = 5;
        const int termsPerEquation = 3;
        string[] compartments = ["A", "B", "C", "D"];
        string[] otherFactors =
        [
            "b",
            "g",
            "0.5",
            "(1 - p)",
            "(g + m)",
            "(A + B)",
            "(1 - C/K)",
            "exp(-D)",
            "1/(1 + A)",
            "k",
        ];

        // The compartments are listed twice, so that they are drawn more often.
        string[] factors = [.. compartments, .. compartments, .. otherFactors];
        var terms = new List<string>();
        var opposites = new List<string>();
        for (var i = 0; i < distinctTermCount; i++)
        {
            var isNegative = random.Next(2) == 0;
            var product = string.Join('*', random.GetItems(factors, random.Next(1, 4)));
            terms.Add(isNegative ? $" - {product}" : $" + {product}");
            opposites.Add(isNegative ? $" + {product}" : $" - {product}");
        }

        string[] choices = [.. terms, .. opposites];
        var text = "";
        foreach (var name in compartments)
        {
            var rightSide = string.Concat(random.GetItems(choices, termsPerEquation));
            text += $"{name}' = {rightSide}\n{name}(0) = 0.{random.Next(1, 99)}\n";
        }

        return text;
    }

    private static double NetFlowInto(int compartment, ScenarioModel model)
    {
        double RateOf(Flow flow) => model.EvaluateAtStart(flow.Rate);

        var inflow = model.Structure.Flows.Where(flow => flow.To == compartment).Sum(RateOf);
        var outflow = model.Structure.Flows.Where(flow => flow.From == compartment).Sum(RateOf);
        return inflow - outflow;
    }

    private static string FormatFlows(Study study) =>
        string.Join("; ", study.Structure.Flows.Select(flow => $"{study.Structure.FormatArrow(flow)} : {flow.Rate}"));
}
