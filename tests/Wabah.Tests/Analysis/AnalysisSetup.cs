using System.Globalization;
using Wabah.Analysis;

namespace Wabah.Tests.Analysis;

internal static class AnalysisSetup
{
    /// <summary>An example, or one of the benchmark's reference models.</summary>
    public static Study LoadStudy(string name, params string[] settings) =>
        Study.Load(
            File.Exists(ExamplePath(name))
                ? ExamplePath(name)
                : Path.Combine(RepositoryRoot, "bench", "models", name + ".wabah"),
            new StudyOptions { Set = settings }
        );

    public static ModelAnalysis Analyse(Study study, int scenario = 0) => study.Simulate().Scenarios[scenario].Analysis;

    /// <summary>The analysis alone, of a model whose lines are joined by semicolons.</summary>
    public static ModelAnalysis Analyse(string lines)
    {
        var study = Study.Parse(lines.Replace(';', '\n'));
        return new ModelAnalysis(study, study.Baseline, null);
    }

    public static void AssertAllRoundTo(string figures, IEnumerable<double> values)
    {
        Assert.Equal(figures.Split(' ').Length, values.Count());
        Assert.All(figures.Split(' ').Zip(values), pair => AssertRoundsTo(pair.First, pair.Second));
    }

    /// <summary>The real part of each eigenvalue, and after it any imaginary part that is positive.</summary>
    public static IEnumerable<double> EigenvalueParts(Stability stability) =>
        stability
            .Eigenvalues.Where(value => value.Imaginary >= 0)
            .SelectMany(value => value.Imaginary > 0 ? new[] { value.Real, value.Imaginary } : [value.Real]);

    public static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
