using Wabah.Algebra;
using Wabah.Analysis;
using static Wabah.Tests.Analysis.AnalysisSetup;

namespace Wabah.Tests.Analysis;

public sealed class ReproductionTests
{
    private const string Values = "; b = 0.6; g = 0.2; m = 0.01; p = 0.3; s = 0.25; v = 0.05; w = 0.02; L = 10";

    [Theory]
    [InlineData("S -> I : b*S*I/N; I -> R : g*I; N = S + I + R; S(0) = 900; I(0) = 1; R(0) = 99", "b/g")]
    [InlineData("S -> I : b*S*I/N; I -> R : g*I; N = 1000", "b/g")]
    [InlineData(
        "S' = m*N - b*S*I/N - m*S; I' = b*S*I/N - (g + m)*I; R' = g*I - m*R; N = S + I + R; S(0) = 99; I(0) = 1",
        "b/(m + g)"
    )]
    [InlineData("S' = L - b*S*I - m*S; E' = b*S*I - (s + m)*E; I' = s*E - (g + m)*I", "b*L*s/(m*(m + s)*(m + g))")]
    [InlineData("S -> I : b*S*I; S -> V : v*S; V -> S : w*V; I -> S : g*I; S(0) = 1", "b*w/(g*(w + v))")]
    [InlineData(
        "S -> A : p*f*S; S -> I : (1 - p)*f*S; f = b*(I + s*A); A -> R : v*A; I -> R : g*I; S(0) = 1",
        "b*(p*s/v + (1 - p)/g)"
    )]
    [InlineData("S -> I : b*S*I/(1 + p*I); I -> S : min(g*I, 0.1); S(0) = 1", "b/g")]
    [InlineData("S -> I : S*(1 - exp(-b*I)); I -> R : g*I; S(0) = 1", "b/g")]
    [InlineData("S -> I : if(I > 0.1, p, b)*S*I; I -> R : g*I; S(0) = 1", "b/g")]
    [InlineData("S' = s*S*(1 - S/L) - b*S*I; I' = b*S*I - g*I; S(0) = 1", "b*L/g")]
    [InlineData("S -> I : b*S*I; I -> R : g*I; I -> D : m*I; -> C : b*S*I; S(0) = 0.9; I(0) = 0.1", "b/(g + m)")]
    public void A_model_gets_the_textbook_formula(string model, string formula) =>
        Assert.Equal(formula, Analyse(model + Values).R0.Required.Formula?.ToString());

    [Fact]
    public void Two_groups_get_a_square_root_and_three_only_the_matrix()
    {
        static string Groups(int count) =>
            string.Concat(
                Enumerable
                    .Range(0, count)
                    .Select(i =>
                        $"S{i} -> I{i} : "
                        + $"S{i}*({string.Join(" + ", Enumerable.Range(0, count).Select(j => $"b{i}{j}*I{j}"))}); "
                        + $"I{i} -> S{i} : I{i}; S{i}(0) = 1;"
                        + string.Concat(Enumerable.Range(0, count).Select(j => $"b{i}{j} = {(i == j ? 2 : 1)};"))
                    )
            );
        var two = Analyse(Groups(2)).R0.Required;
        var three = Analyse(Groups(3)).R0.Required;
        Assert.Equal("(b00 + b11 + sqrt((b00 - b11)^2 + 4*b01*b10))/2", two.Formula!.ToString());
        Assert.Equal((null, "b12"), (three.Formula, three.Symbolic!.K[1, 2].ToString()));
        AssertNear(4, three.Value);
        AssertNear(0.75, three.HerdImmunityThreshold);
    }

    [Theory]
    [InlineData("A -> B : g*A; A(0) = 1", "no flow looks like an infection")]
    [InlineData("S -> I : b*S*I; -> I : m; I -> R : g*I; S(0) = 1", "I fills even when nobody is infected")]
    [InlineData("S -> I : b*(1 + p*cos(t))*S*I; I -> S : g*I; S(0) = 1", "periodic")]
    [InlineData("S -> I : b*S*I; S(0) = 1", "never ends")]
    [InlineData("S -> I : b*S*sqrt(I); I -> R : g*I; S(0) = 1", "no finite slope")]
    [InlineData("S -> I : b*S*I; -> S : m*S; I -> R : g*I; S(0) = 1", "grows without bound")]
    [InlineData("S -> I : b*S*I; -> S : m; I -> R : g*I; S(0) = 1", "grows without bound")]
    [InlineData("S -> I : b*S*I; S -> : m*S; I -> R : g*I; S(0) = 1", "dies out")]
    [InlineData("S -> I : b*S*I/(1 + total(I)); I -> R : g*I; S(0) = 1", "running total")]
    public void A_model_with_no_R0_gets_the_reason(string model, string reason) =>
        Assert.Contains(reason, Analyse(model + Values).R0.Reason?.English, StringComparison.Ordinal);

    [Fact]
    public void Reff_is_R0_times_the_susceptible_share_and_is_one_at_the_peak()
    {
        var run = Run(Sir.Replace("N = 1000", "N = S + I + R").Replace("N - I(0)", "999") + "beta = 0.4 from 60");
        AssertNear(2 * run.Outcome("S(20)")!.Value / 1000, run.Outcome("Reff(20)"));
        AssertNear(1.6 * run.Outcome("S(60)")!.Value / 1000, run.Outcome("Reff(60)"));
        var overTime = run.Analysis.OverTime.Required;
        AssertNear(run.Outcome("peak_time(I)")!.Value, overTime.FirstTimeBelowOne(overTime.SampleEffective(100)), 1e-7);
    }

    [Theory]
    [InlineData("beta = 0.25 from 30 until 60", "")]
    [InlineData("beta = 0.25 from 30 until 60", "solver euler step 1")]
    [InlineData("at 30: beta = 0.25\nat 60: beta = 0.5\nat 80: S = S - 1", "")]
    public void Each_period_has_its_own_R0(string changes, string solver) =>
        Assert.Equal(
            [(0, 2), (30, 1), (60, 2)],
            Run($"{Sir}{changes}\n{solver}")
                .Analysis.FindR0Periods()
                .Select(constantPeriod => (constantPeriod.From, Math.Round(constantPeriod.R0, 9)))
        );

    [Fact]
    public void Immunity_among_people_alone_must_make_up_for_the_vector_too() =>
        AssertNear(0.75, Analyse(LoadStudy("vector-host")).R0.Required.HerdImmunityThreshold);

    [Theory]
    [InlineData("beta = R0*gamma", 0)]
    [InlineData("beta = R0*gamma\nI -> : 0.1*I", 1)]
    public void A_parameter_named_R0_is_fine_unless_it_disagrees(string lines, int warnings) =>
        Assert.Equal(
            warnings,
            Warnings(Sir.Replace("beta = 0.5", lines) + "R0 = 3").Count(warning => warning.Code == "W212")
        );

    [Fact]
    public void A_parameter_moves_those_that_it_defines()
    {
        var levers = Analyse(Sir.Replace("gamma = 0.25", "gamma = 1/days\ndays = 4"))
            .ParameterEffects.ToDictionary(parameterEffect => parameterEffect.Name);
        AssertNear(1, levers["days"].SensitivityIndex);
        AssertNear(2, levers["days"].NearestThreshold);
        AssertNear(0.5, levers["gamma"].NearestThreshold);
    }

    [Fact]
    public void A_formula_comes_as_LaTeX_too() =>
        Assert.Equal(
            @"\frac{b_{1}\,\nu}{\left(d + \nu + r_{1}\right)\,\left(d + r_{2}\right) - \nu\,p\,r_{2}}",
            LatexNotation.Instance.Print(Analyse(LoadStudy("tuberculosis")).R0.Required.Formula!)
        );

    [Fact]
    public void In_random_models_the_formula_is_the_spectral_radius_and_decides_stability()
    {
        var random = new Random(11);
        var formulas = 0;
        var growing = 0;
        for (var trial = 0; trial < 200; trial++)
        {
            var text = RandomModel(random);
            var analysis = Analyse(text);
            var r0Analysis = analysis.R0.Required;
            var diseaseFree = Stability.Analyse(
                new Subsystem(
                    r0Analysis.System,
                    [.. Enumerable.Range(0, r0Analysis.System.CompartmentCount)],
                    r0Analysis.System.Rates
                ),
                r0Analysis.DiseaseFreeValues,
                r0Analysis.System.ParameterValues
            );
            Assert.True(r0Analysis.Value > 1 == (diseaseFree.Kind == StabilityKind.Unstable), text);
            growing += r0Analysis.Value > 1 ? 1 : 0;
            if (r0Analysis.Formula is { } formula)
            {
                // The formula is tried as a user would try it: typed into the study, with the parameters changed.
                var changed = Study.Parse(
                    (text + $"; typed = {formula}").Replace(';', '\n'),
                    options: new StudyOptions { Set = ["k1=0.777", "k2=0.0345"] }
                );
                AssertNear(
                    new ModelAnalysis(changed, changed.Baseline, null).R0.Required.Value,
                    changed.Baseline.StartValues["typed"]
                );
                formulas++;
            }
        }

        Assert.InRange(formulas, 170, 200);
        Assert.InRange(growing, 40, 160);
    }

    /// <summary>One or two susceptible classes, and up to four infected stages with random moves among them.</summary>
    private static string RandomModel(Random random)
    {
        var lines = new List<string>();
        var count = 0;
        string Rate(double most = 1)
        {
            lines.Add($"k{++count} = {Text(Math.Round(most * (0.05 + random.NextDouble()), 3))}");
            return $"k{count}";
        }

        var stages = Enumerable.Range(0, random.Next(1, 5)).Select(i => $"I{i}").ToArray();
        var susceptible = random.Next(2) == 0 ? new[] { "S" } : ["S", "V"];
        var divisor = random.Next(2) == 0 ? "" : $"/({string.Join(" + ", susceptible.Concat(stages))} + R)";
        lines.Add($"-> S : {Rate(0.1)}; infected {string.Join(", ", stages)}; R -> S : {Rate(0.1)}*R");
        lines.AddRange([.. susceptible.Append("R").Select(name => $"{name} -> : {Rate(0.1)}*{name}")]);
        lines.AddRange(susceptible.Length > 1 ? [$"S -> V : {Rate(0.1)}*S"] : []);
        foreach (var (i, stage) in stages.Index())
        {
            lines.Add($"{stage} -> R : {Rate()}*{stage}");
            lines.AddRange([
                .. stages
                    .Where((_, j) => j == i + 1 || (j != i && random.Next(5) == 0))
                    .Select(other => $"{stage} -> {other} : {Rate()}*{stage}"),
            ]);
        }

        foreach (var source in susceptible)
        {
            var force = string.Join(
                " + ",
                stages
                    .Where((_, j) => j == stages.Length - 1 || random.Next(2) == 0)
                    .Select(stage => $"{Rate()}*{stage}")
            );
            lines.Add(
                $"{source} -> {stages[source == "S" ? 0 : random.Next(stages.Length)]} : {source}*({force}){divisor}"
            );
        }

        return string.Join("; ", lines);
    }
}
