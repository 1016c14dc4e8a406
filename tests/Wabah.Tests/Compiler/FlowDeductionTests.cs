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
    [InlineData("S' = -b*S*I/(1 + m*I); I' = S*b*I/(I*m + 1)", "S -> I : S*b*I/(I*m + 1)")]
    [InlineData("S' = -b*S*I/(I + S); I' = b*S*I/N; N = S + I", "S -> I : b*S*I/N")]
    [InlineData("S' = -b*exp(-m*I)*S*I; I' = b*S*I*exp(-I*m)", "S -> I : b*S*I*exp(-I*m)")]
    [InlineData("S' = (b - m)*S", "-> S : b*S; S -> : m*S")]
    [InlineData("S' = -(1 - p)*b*S*I - m*S; I' = b*S*I - p*b*S*I", "S -> I : (1 - p)*b*S*I; S -> : m*S")]
    public void Flows_are_those_that_the_writer_meant(string equations, string flows) => AssertFlows(equations, flows);

    [Theory]
    [InlineData(
        "S' = -b*S*I/K; I' = (b*S/K - g)*I; R' = g*I; C' = I*S*b/K",
        "S -> I : b*S*I/K; I -> R : g*I; -> C : b*S*I/K"
    )]
    [InlineData("C' = b*S*I; S' = -b*S*I; I' = (b*S - g)*I", "-> C : b*S*I; S -> I : b*S*I; I -> : g*I")]
    [InlineData(
        "E' = -(s + m)*E; I' = s*E - g*I*E; C' = (s + m)*E",
        "E -> I : s*E; E -> : m*E; I -> : g*I*E; -> C : s*E; -> C : m*E"
    )]
    [InlineData(
        "E' = -s*E; I' = p*s*E - g*I; A' = (1 - p)*s*E - g*A; C' = s*E",
        "E -> I : p*s*E; E -> A : (1 - p)*s*E; I -> : g*I; A -> : g*A; -> C : (1 - p)*s*E; -> C : p*s*E"
    )]
    [InlineData(
        "E' = b*I - s*E; I' = p*s*E; C' = s*E",
        "-> E : b*I; E -> I : p*s*E; E -> : (1 - p)*s*E; -> C : (1 - p)*s*E; -> C : p*s*E"
    )]
    [InlineData("S' = -b*S*I; I' = b*S*I - g*I; C' = p*b*S*I", "S -> I : b*S*I; I -> : g*I; -> C : p*b*S*I")]
    [InlineData("I' = -g*I; A' = -g*A; C' = g*I; R' = g*(I + A)", "I -> R : g*I; A -> R : g*A; -> C : g*I")]
    [InlineData(
        "I' = -g*I; C' = g*I; R' = (1 - p)*g*I; D' = p*g*I",
        "I -> R : (1 - p)*g*I; I -> D : p*g*I; -> C : (1 - p)*g*I; -> C : p*g*I"
    )]
    [InlineData(
        "S' = -b*S*I; I' = b*S*I - m*I; C' = b*S*I + m*I",
        "S -> I : b*S*I; I -> : m*I; -> C : b*S*I; -> C : m*I"
    )]
    [InlineData("I' = b*(K - I)*I - g*I; C' = b*K*I - b*I^2", "-> I : b*(K - I)*I; I -> : g*I; -> C : b*(K - I)*I")]
    [InlineData("S -> I : b*S*I; C' = I*b*S", "S -> I : b*S*I; -> C : b*S*I")]
    public void A_counter_takes_no_flow_for_itself(string equations, string flows) => AssertFlows(equations, flows);

    [Theory]
    [InlineData("I' = b*K*I - b*I^2 - b*R*I - g*I; R' = g*I", "-> I : b*I*(K - I - R); I -> R : g*I")]
    [InlineData("I' = b*K*I - p*b*K*I - b*I^2 - g*I", "-> I : b*I*(K - K*p - I); I -> : g*I")]
    [InlineData("I' = b*(K - v - I)*I - g*I", "-> I : b*I*(K - v - I); I -> : g*I")]
    [InlineData(
        "I' = b*K*I + p*b*K*W - b*I^2 - p*b*W*I; W' = v*I",
        "-> I : b*I*(K - I); -> I : b*p*W*(K - I); -> W : v*I"
    )]
    [InlineData("I' = (b - g)*I - b*I*I/K", "-> I : b*I*(K - I)/K; I -> : g*I")]
    [InlineData("I' = 0.5*I - 0.0005*I^2 - 0.2*I", "-> I : 0.0005*I*(1000 - I); I -> : 0.2*I")]
    [InlineData("I' = b*S*I - g*I; R' = g*I; S = K - I - R", "-> I : b*S*I; I -> R : g*I")]
    [InlineData(
        "x' = b*y - b*x*y - g*x; y' = s*x - s*x*y - m*y",
        "-> x : b*y*(1 - x); x -> : g*x; -> y : s*x*(1 - y); y -> : m*y"
    )]
    [InlineData(
        "I' = b*(K - I - (1 - p)*V)*I - g*I; V' = v*(K - I - V) - p*b*V*I",
        "-> I : b*I*(K - I - V); I -> : g*I; -> V : v*(K - I - V); V -> I : p*b*V*I"
    )]
    [InlineData("I' = b*(K - I - p*V)*I; V' = -(1 - p)*b*V*I", "-> I : b*I*(K - I - V); V -> I : (1 - p)*b*V*I")]
    [InlineData("I' = b*(K - I - p*V)*I; V' = -m*V", "-> I : b*I*(K - I - p*V); V -> : m*V")]
    [InlineData("N' = v - m*N; I' = b*(N - I)*I/N - g*I", "-> N : v; N -> : m*N; -> I : b*I*(N - I)/N; I -> : g*I")]
    public void A_compartment_with_no_equation_keeps_its_bracket(string equations, string flows) =>
        AssertFlows(equations, flows);

    [Theory]
    [InlineData("I' = -g*I; B' = B*(b - m) + v*I", "I -> : g*I; -> B : v*I; -> B : b*B; B -> : m*B")]
    [InlineData("I' = -0.2*I; R' = 0.2*I; B' = 0.1*I - m*B*I", "I -> R : 0.2*I; -> B : 0.1*I; B -> : m*B*I")]
    [InlineData("T' = -b*V*T; I' = s*V*T; V' = g*I", "T -> : b*V*T; -> I : s*V*T; -> V : g*I")]
    [InlineData("X' = -0.5*P*X; P' = 0.4*P*X", "X -> : 0.5*P*X; -> P : 0.4*P*X")]
    [InlineData(
        "V' = g*I - b*V*T; T' = -(b*V + m)*T; I' = b*V*T",
        "-> V : g*I; V -> : b*V*T; T -> I : b*V*T; T -> : m*T"
    )]
    [InlineData("I' = -g*I; H' = p*g*I - m*H; D' = m*H; R' = g*I", "I -> R : g*I; -> H : p*g*I; H -> D : m*H")]
    [InlineData("S' = -b*S*P; P' = p*b*S*P - m*P", "S -> : b*S*P; -> P : p*b*S*P; P -> : m*P")]
    [InlineData("S' = -b*S*I; I' = b*S*I - p*b*S*I; E' = p*b*S*I", "S -> I : (1 - p)*b*S*I; S -> E : p*b*S*I")]
    public void Terms_that_only_look_alike_are_not_paired(string equations, string flows) =>
        AssertFlows(equations, flows);

    [Theory]
    [InlineData("S' = m*(1 - p*C) - m*S; C' = m*p*C - g*C", "-> S : m*(1 - p*C); S -> : m*S; -> C : m*p*C; C -> : g*C")]
    [InlineData(
        "S' = m - p*m*E - v*m*I - m*S; E' = p*m*E + v*m*I - m*E; I' = -m*I",
        "-> S : (1 - p*E - v*I)*m; S -> : m*S; -> E : p*m*E; -> E : v*m*I; E -> : m*E; I -> : m*I"
    )]
    [InlineData("S' = m - p*m - m*S; V' = p*m", "-> S : (1 - p)*m; S -> : m*S; -> V : p*m")]
    [InlineData("A' = -v*A; S' = v*A - p*v*A*J; I' = p*v*A*J; J' = 0", "A -> S : (1 - p*J)*v*A; A -> I : p*v*A*J")]
    [InlineData("S' = -b*S*I + b*m*S*I^2; I' = (b*(1 - m*I)*S - g)*I", "S -> I : (1 - m*I)*b*S*I; I -> : g*I")]
    [InlineData(
        "S' = m - p*m*I + g*I - m*S; I' = (p*m - g - m)*I",
        "-> S : (1 - p*I)*m; S -> : m*S; -> I : m*p*I; I -> S : g*I; I -> : m*I"
    )]
    [InlineData("I' = (p*m - g - m)*I; R' = g*I - m*R", "-> I : p*m*I; I -> R : g*I; I -> : m*I; R -> : m*R")]
    [InlineData("S' = -b*I; I' = b*I - g*I", "S -> I : b*I; I -> : g*I")]
    public void A_share_of_an_inflow_comes_from_where_that_inflow_does(string equations, string flows) =>
        AssertFlows(equations, flows);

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

    private static void AssertFlows(string equations, string flows)
    {
        var found = FormatFlows(Study.Parse(equations.Replace(';', '\n') + Parameters));
        Assert.Equal(flows, found);
    }

    private static string FormatFlows(Study study) =>
        string.Join("; ", study.Structure.Flows.Select(flow => $"{study.Structure.FormatArrow(flow)} : {flow.Rate}"));
}
