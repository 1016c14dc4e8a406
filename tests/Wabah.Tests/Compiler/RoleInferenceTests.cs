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
    [InlineData("A -> B : b*A*(C + v)/K; B -> C : s*B; C -> D : g*C; D -> A : m*D", "B C", "C")]
    [InlineData("A -> B : b*A*C; -> B : v; B -> C : s*B; C -> D : g*C; D -> A : m*D", "B C", "C")]
    [InlineData("A -> B : b*A*B*(A + B + C); B -> C : g*B", "B", "B")]
    [InlineData("A -> B : 0*b + w*A*B; w = 0; B -> C : g*B", "B", "B")]
    [InlineData("A -> B : b*A*B*(1 - if(B < 1, 1, 0)); B -> C : g*B", "B", "B")]
    [InlineData("-> A : b*A*(1 - A - B); -> B : p*B*(1 - A - B); A -> C : g*A; B -> D : g*B", "A B", "A B")]
    [InlineData("-> I : b*I*(1 - I); I -> : g*I; -> I_all : b*I*(1 - I)", "I", "I")]
    [InlineData("A -> B : b*A*B; B -> : g*B; Sh -> Eh : p*Sh*B; Eh -> Ih : s*Eh", "B Eh", "B")]
    [InlineData("-> X : s*X*(1 - X/K); X -> : b*X*Y; -> Y : p*b*X*Y; Y -> Z : v*Y*Z; Y -> : m*Y; Z -> : g*Z", "Z", "Z")]
    [InlineData("S -> T : b*S*(T + C); S -> H : p*S*(H + C); T -> C : p*T*(H + C); C -> H : g*C", "T H C", "T H C")]
    [InlineData("A -> B : if(B > 5, b*A*B, p*A*B); B -> C : g*B", "B", "B")]
    [InlineData("A -> B : b*A*B; B -> C : g*B; C -> B : m*C; C -> B : p*C*B", "B C", "B")]
    [InlineData("A -> B : b*A*W; B -> C : s*B; C -> D : g*C; -> W : v*C; W -> : m*W", "B C W", "C")]
    [InlineData("A -> : b*A*C; -> B : p*A*C; B -> : g*B; -> C : K*B; C -> : s*C; C -> : b*A*C", "B C", "B")]
    [InlineData("-> A : s*A*(1 - A/K); A -> : b*A*C; -> B : p*A*C; B -> : g*B; -> C : K*B; C -> : s*C", "B C", "B")]
    [InlineData("A -> B : b*A*B; B -> : g*B; B -> : p*B*Z; -> Z : v*B*Z; Z -> : m*Z", "B", "B")]
    [InlineData("X -> Y : b*X*Y; Y -> Z : p*Y*(Y + Z); Y -> Z : g*Y", "Y", "Y")]
    [InlineData("A -> B : b*A*B; A -> C : p*A*C; B -> C : v*B*C; B -> D : g*B; C -> D : g*C", "B C", "B C")]
    [InlineData("-> B : b*(K - B - C - D)*(B + C); B -> C : s*B; C -> D : g*C", "B C", "B C")]
    [InlineData("-> x : b*y*(1 - x); x -> : m*x; -> y : p*x*(M - y); y -> : g*y; -> M : s*M*(1 - M/K)", "x y", "x")]
    [InlineData("M -> V : s*M*H; V -> : g*V; M -> : g*M; S -> H : b*S*V; H -> R : g*H", "V H", "H")]
    [InlineData("A -> B : b*A*C; B -> C : s*B; B -> Q : p*B; C -> D : g*C; Q -> D : g*Q", "B C Q", "C")]
    [InlineData("A -> B : b*A*C; B -> C : s*B; C -> H : p*C; C -> D : g*C; H -> D : g*H", "B C", "C")]
    [InlineData("A -> B : b*A*B; B -> : g*B; Sh -> Eh : p*Sh*B; Eh -> Ih : s*Eh; Ih -> Dh : g*Ih", "B Eh Ih", "B")]
    [InlineData("A -> B : b*A*C; B -> C : s*B; C -> H : p*C; H -> D : g*H; infectious C, H", "B C", "C H")]
    [InlineData("-> A : s*A*(1 - A/K); A -> : b*A*B; -> B : p*A*B; B -> : g*B", "", "A")]
    public void Infected_compartments_are_told_from_the_structure(string flows, string infected, string infectious)
    {
        var study = Study.Parse(flows.Replace(';', '\n') + Parameters);
        Assert.Equal(infected, NamesOf(study.Roles.Infected, study));
        Assert.Equal(infectious, NamesOf(study.Roles.Infectious, study));
    }

    [Fact]
    public void Where_the_rates_cannot_tell_two_sets_apart_the_study_is_asked()
    {
        const string TwoFeeders = """
            A -> : b*A*B + p*A*P
            -> B : v*A*B
            B -> C : g*B
            -> P : m*A*P
            P -> Q : s*P
            """;
        var study = Study.Parse(TwoFeeders + Parameters);
        var question = Assert.Single(study.Diagnostics, warning => warning.Code == "W219");
        Assert.Contains("infected B", question.Help, StringComparison.Ordinal);
        Assert.Null(study.Analyze(cancellation: TestContext.Current.CancellationToken).R0.Value);

        var told = Study.Parse(TwoFeeders + Parameters + "\ninfected B");
        Assert.DoesNotContain(told.Diagnostics, warning => warning.Code == "W219");
    }

    [Fact]
    public void A_habit_that_spreads_like_a_second_strain_is_queried()
    {
        var study = Study.Parse(Sir + "S -> V : 0.1*S*V/N\nV -> S : 0.01*V");
        var question = Assert.Single(study.Diagnostics, warning => warning.Code == "W219");
        Assert.StartsWith("V spreads by contact", question.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("infections S -> R", "E201")]
    [InlineData("infections I -> R", "E204")]
    [InlineData("infections S ->", "E105")]
    [InlineData("infectious beta", "E204")]
    [InlineData("infectious I\ninfectious R", "E202")]
    public void A_faulty_line_about_roles_is_an_error(string line, string code) =>
        Assert.Equal(code, Assert.Single(Errors(Sir + line)).Code);

    [Fact]
    public void The_new_keywords_still_serve_as_names()
    {
        const string Text = """
            infections -> infectious : k*infections
            infections -> : k*infections
            k = 1
            infections(0) = 2
            time 0 to 50
            """;
        AssertNear(1, Run(Text).Outcome("final(infectious)"));

        var continued = Sir + "infections = 0\nbeta =\n  infections from 0";
        AssertNear(999, Run(continued).Outcome("final(S)"));
    }

    private static string NamesOf(IEnumerable<int> compartments, Study study) =>
        string.Join(' ', compartments.Select(i => study.Compartments[i]));
}
