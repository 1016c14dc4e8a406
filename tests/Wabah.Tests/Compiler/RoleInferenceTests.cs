namespace Wabah.Tests.Compiler;

/// <summary>Which compartments are taken to be infected, and which of them a report follows.</summary>
public sealed class RoleInferenceTests
{
    private const string Parameters = "\nb = 0.6\ng = 0.2\nm = 0.01\np = 0.3\ns = 0.25\nv = 0.05\nK = 9";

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
    public void Infected_compartments_are_told_from_the_structure(string flows, string infected, string infectious)
    {
        var study = Study.Parse(flows.Replace(';', '\n') + Parameters);
        Assert.Equal(infected, NamesOf(study.Roles.Infected, study));
        Assert.Equal(infectious, NamesOf(study.Roles.Infectious, study));
    }

    private static string NamesOf(IEnumerable<int> compartments, Study study) =>
        string.Join(' ', compartments.Select(i => study.Compartments[i]));
}
