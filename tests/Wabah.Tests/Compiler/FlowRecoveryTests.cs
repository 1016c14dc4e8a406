using Wabah.Algebra;

namespace Wabah.Tests.Compiler;

public sealed class FlowRecoveryTests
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
    public void Flows_are_those_that_the_writer_meant(string equations, string flows) =>
        Assert.Equal(flows, Flows(Study.Parse(equations.Replace(';', '\n') + Parameters)));

    [Fact]
    public void The_quarantine_papers_merged_term_is_shared_out() =>
        Assert.Contains(
            "E -> I1 : β*E; E -> I2 : (1 - β - γ)*E; E -> R : γ*E; E -> : μ*E;",
            Flows(Study.Load(ExamplePath("quarantine"))),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_formula_that_a_scenario_replaces_is_not_relied_on()
    {
        var result = Study
            .Parse("I' = -k*I\nR' = g*I\nk = g + m\ng = 1\nm = 1\nI(0) = 1\nscenario \"s\"\n  k = 4")
            .Simulate();
        AssertNear(1, result.Scenarios[1].Outcome("total(I ->)"));
    }

    [Fact]
    public void Recovered_flows_add_up_to_any_equations()
    {
        var random = new Random(7);
        string[] names = ["A", "B", "C", "D"];
        string[] factors =
        [
            .. names,
            .. names,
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
        string Term() =>
            (random.Next(2) == 0 ? " - " : " + ") + string.Join('*', random.GetItems(factors, random.Next(1, 4)));
        for (var i = 0; i < 500; i++)
        {
            var terms = Enumerable.Range(0, 5).Select(_ => Term()).ToArray();
            terms = [.. terms, .. terms.Select(term => (term[1] == '-' ? " + " : " - ") + term[3..])];
            var text = string.Concat(
                names.Select(name =>
                    $"{name}' = {string.Concat(random.GetItems(terms, 3))}\n{name}(0) = 0.{random.Next(1, 99)}\n"
                )
            );
            var model = Study.Parse(text + "k = g + b*A" + Parameters).Baseline;
            foreach (var (compartment, equation) in model.Structure.Derivatives.Index())
            {
                var net = model.Structure.Flows.Sum(flow =>
                    ((flow.To == compartment ? 1 : 0) - (flow.From == compartment ? 1 : 0))
                    * model.EvaluateAtStart(flow.Rate)
                );
                Assert.True(Math.Abs(net - equation.Evaluate(name => model.StartValues[name])) < 1e-12, text);
            }
        }
    }

    [Theory]
    [InlineData(
        "S -> E : b*S*I/(S + E + I + R); E -> I : s*E; I -> R : g*I; R -> S : v*R; -> S : m*(S + E + I + R)",
        "E I",
        "I"
    )]
    [InlineData("A -> B : A*(1 - exp(-b*C)); B -> C : s*B; C -> H : g*C; H -> Z : g*H", "B C", "C")]
    [InlineData("S -> I : b*S*I + v*S*0; S -> I : m*S; I -> R : g*I; R -> S : v*R", "I", "I")]
    [InlineData("S -> L : b*S*I; L -> I : s*L; L -> I : p*L*I; I -> T : g*I; T -> L : v*T*I", "L I", "I")]
    [InlineData("S -> I : b*S*B/(K + B); I -> : g*I; -> B : v*I; B -> : m*B", "I B", "I")]
    [InlineData("S -> H : b*S*V; H -> S : g*H; M -> V : s*M*H; V -> : m*V", "H V", "H")]
    [InlineData("S -> V : v*S*I; S -> I : b*S*I; V -> I : p*b*V*I; I -> R : g*I; V -> S : m*V", "I", "I")]
    [InlineData("S1 -> I1 : S1*(b*I1 + p*I2); S2 -> I2 : S2*(p*I1 + b*I2); I1 -> R1 : g*I1", "I1 I2", "I1 I2")]
    [InlineData("S -> X : b*S; X -> R : g*X; infected X", "X", "X")]
    public void Infected_compartments_are_told_from_the_structure(string model, string infected, string headline)
    {
        var study = Study.Parse(model.Replace(';', '\n') + Parameters);
        string Names(IEnumerable<int> positions) => string.Join(' ', positions.Select(i => study.Compartments[i]));
        Assert.Equal((infected, headline), (Names(study.Roles.Infected), Names(study.Roles.Infectious)));
    }

    private static string Flows(Study study) =>
        string.Join("; ", study.Structure.Flows.Select(flow => $"{study.Structure.FormatArrow(flow)} : {flow.Rate}"));
}
