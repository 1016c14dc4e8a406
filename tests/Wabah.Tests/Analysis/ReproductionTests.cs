using Wabah.Algebra;
using Wabah.Analysis;
using static Wabah.Tests.Analysis.AnalysisSetup;

namespace Wabah.Tests.Analysis;

/// <summary>R0 and Reff: their formulas, their values, and the reasons why a model may have none.</summary>
public sealed class ReproductionTests
{
    /// <summary>Values for every parameter that the short models below use.</summary>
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
    public void Two_groups_get_a_square_root()
    {
        var r0 = Analyse(ModelOfGroups(2)).R0.Required;
        Assert.Equal("(b00 + b11 + sqrt((b00 - b11)^2 + 4*b01*b10))/2", r0.Formula!.ToString());
    }

    [Fact]
    public void Three_groups_get_only_the_matrix_and_the_number()
    {
        var r0 = Analyse(ModelOfGroups(3)).R0.Required;
        Assert.Null(r0.Formula);
        Assert.Equal("b12", r0.Symbolic!.K[1, 2].ToString());
        AssertNear(4, r0.Value);
        AssertNear(0.75, r0.HerdImmunityThreshold);
    }

    [Theory]
    [InlineData("A -> B : g*A; A(0) = 1", "no flow looks like an infection")]
    [InlineData("S -> I : b*S*I; -> I : m; I -> R : g*I; S(0) = 1", "I fills even when nobody is infected")]
    [InlineData("S -> I : b*(1 + p*cos(t))*S*I; I -> S : g*I; S(0) = 1", "periodic")]
    [InlineData("S -> I : b*S*I; S(0) = 1", "never stops being infectious")]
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
        AssertNear(
            run.Outcome("peak_time(I)")!.Value,
            ReproductionOverTime.FirstTimeBelowOne(overTime.SampleEffective(100), overTime),
            1e-7
        );
    }

    [Theory]
    [InlineData("beta = 0.25 from 30 until 60", "")]
    [InlineData("beta = 0.25 from 30 until 60", "solver euler step 1")]
    [InlineData("at 30: beta = 0.25\nat 60: beta = 0.5\nat 80: S = S - 1", "")]
    public void Each_period_has_its_own_R0(string changes, string solver)
    {
        var periods = Run($"{Sir}{changes}\n{solver}").Analysis.FindR0Periods();
        Assert.Equal([(0, 2), (30, 1), (60, 2)], periods.Select(period => (period.From, Math.Round(period.R0, 9))));
    }

    [Fact]
    public void Herd_immunity_against_a_vector_borne_infection_follows_the_square_of_R0() =>
        AssertNear(0.75, Analyse(LoadStudy("vector-host")).R0.Required.HerdImmunityThreshold);

    [Theory]
    [InlineData("beta = R0*gamma", 0)]
    [InlineData("beta = R0*gamma\nI -> : 0.1*I", 1)]
    public void A_parameter_named_R0_is_fine_unless_it_disagrees(string lines, int warningCount)
    {
        var warnings = Warnings(Sir.Replace("beta = 0.5", lines) + "R0 = 3");
        Assert.Equal(warningCount, warnings.Count(warning => warning.Code == "W212"));
    }

    /// <summary>With the mean rates, R0 is β/γ without the deaths, and half of that with them.</summary>
    [Theory]
    [InlineData("0", 0)]
    [InlineData("0.1", 1)]
    public void With_seasons_a_parameter_named_R0_may_be_that_of_the_mean_rates(string deathRate, int warningCount)
    {
        var warnings = Warnings(
            $"""
            S -> E : R0*gamma*(1 + 0.8*cos(2*pi*t/30))*S*I/1000
            E -> I : 0.1*E
            I -> R : gamma*I
            I -> : {deathRate}*I
            R0 = 2
            gamma = 0.1
            S(0) = 999
            I(0) = 1
            time 0 to 100
            """
        );
        Assert.Equal(warningCount, warnings.Count(warning => warning.Code == "W212"));
    }

    [Fact]
    public void A_parameter_changes_those_that_it_defines()
    {
        var analysis = Analyse(Sir.Replace("gamma = 0.25", "gamma = 1/days\ndays = 4"));
        var effects = analysis.Thresholds.ParameterEffects.ToDictionary(effect => effect.Name);
        AssertNear(1, effects["days"].SensitivityIndex);
        AssertNear(2, effects["days"].NearestThreshold);
        AssertNear(0.5, effects["gamma"].NearestThreshold);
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
        var withFormulaCount = 0;
        var growingCount = 0;
        for (var trial = 0; trial < 200; trial++)
        {
            var text = RandomEpidemicModel.Write(random);
            var r0 = Analyse(text).R0.Required;
            var grows = r0.Value > 1;
            Assert.True(grows == IsDiseaseFreeStateUnstable(r0), text);
            if (grows)
            {
                growingCount++;
            }

            if (r0.Formula is { } formula)
            {
                AssertHoldsForOtherValues(text, formula);
                withFormulaCount++;
            }
        }

        Assert.InRange(withFormulaCount, 170, 200);
        Assert.InRange(growingCount, 40, 160);
    }

    /// <summary>An SIS in each group, with transmission 2 within a group and 1 between groups.</summary>
    private static string ModelOfGroups(int groupCount)
    {
        var groups = Enumerable.Range(0, groupCount).ToList();
        var lines = new List<string>();
        foreach (var i in groups)
        {
            var force = string.Join(" + ", groups.Select(j => $"b{i}{j}*I{j}"));
            lines.Add($"S{i} -> I{i} : S{i}*({force})");
            lines.Add($"I{i} -> S{i} : I{i}");
            lines.Add($"S{i}(0) = 1");
            foreach (var j in groups)
            {
                var transmission = i == j ? 2 : 1;
                lines.Add($"b{i}{j} = {transmission}");
            }
        }

        return string.Join("; ", lines);
    }

    /// <summary>Judges by the eigenvalues of the whole Jacobian, and so without the next-generation matrix.</summary>
    private static bool IsDiseaseFreeStateUnstable(R0Analysis r0)
    {
        var system = r0.System;
        var wholeModel = new Subsystem(system, [.. system.AllCompartments], system.Rates);
        var stability = Stability.Analyse(wholeModel, r0.DiseaseFreeValues, system.ParameterValues);
        return stability.Kind == StabilityKind.Unstable;
    }

    /// <summary>Tries a formula as a user would: typed into the study, with some parameters changed.</summary>
    private static void AssertHoldsForOtherValues(string model, Expr formula)
    {
        var text = $"{model}; typed = {formula}".Replace(';', '\n');
        var study = Study.Parse(text, options: new StudyOptions { Set = ["k1=0.777", "k2=0.0345"] });
        var r0 = new ModelAnalysis(study, study.Baseline, run: null, CancellationToken.None).R0.Required;
        AssertNear(r0.Value, study.Baseline.StartValues["typed"]);
    }
}
