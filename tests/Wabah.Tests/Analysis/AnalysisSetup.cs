using Wabah.Analysis;

namespace Wabah.Tests.Analysis;

/// <summary>Loads and analyses the models that the tests of the analysis use.</summary>
internal static class AnalysisSetup
{
    /// <summary>An example, or else one of the benchmark's reference models.</summary>
    /// <param name="name">The file's name, without its folder or extension.</param>
    /// <param name="settings">Values to change, such as <c>beta=0.3</c>.</param>
    public static Study LoadStudy(string name, params string[] settings)
    {
        var benchmarkPath = Path.Combine(RepositoryRoot, "bench", "models", name + ".wabah");
        var path = File.Exists(ExamplePath(name)) ? ExamplePath(name) : benchmarkPath;
        return Study.Load(path, new StudyOptions { Set = settings });
    }

    /// <summary>The analysis of one scenario, with its run. Scenario 0 is the baseline.</summary>
    public static ModelAnalysis Analyse(Study study, int scenario = 0) => study.Simulate().Scenarios[scenario].Analysis;

    /// <summary>The analysis, without a run, of a model whose lines are joined by semicolons.</summary>
    public static ModelAnalysis Analyse(string lines)
    {
        var study = Study.Parse(lines.Replace(';', '\n'));
        return new ModelAnalysis(study, study.Baseline, run: null, CancellationToken.None);
    }

    /// <summary>Asserts that each value rounds to its figure. The figures are separated by spaces.</summary>
    public static void AssertAllRoundTo(string figures, IEnumerable<double> values)
    {
        var expected = figures.Split(' ');
        var actual = values.ToList();
        Assert.Equal(expected.Length, actual.Count);
        foreach (var (figure, value) in expected.Zip(actual))
        {
            AssertRoundsTo(figure, value);
        }
    }

    /// <summary>
    /// The eigenvalues as a list of real numbers: a real one as itself, and a complex pair as its real part followed by
    /// its positive imaginary part.
    /// </summary>
    public static IEnumerable<double> EigenvalueParts(Stability stability)
    {
        foreach (var eigenvalue in stability.Eigenvalues.Where(value => value.Imaginary >= 0))
        {
            yield return eigenvalue.Real;
            if (eigenvalue.Imaginary > 0)
            {
                yield return eigenvalue.Imaginary;
            }
        }
    }
}
