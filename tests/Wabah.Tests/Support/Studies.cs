using System.Globalization;

namespace Wabah.Tests.Support;

/// <summary>Short ways to run a study and to check its results. Every test file imports them.</summary>
internal static class Studies
{
    /// <summary>An SIR model with R0 = 2. It has eight lines, so a line that a test adds is line 9.</summary>
    public const string Sir = """
        S -> I : beta*S*I/N
        I -> R : gamma*I
        N = 1000
        beta = 0.5
        gamma = 0.25
        S(0) = N - I(0)
        I(0) = 1
        time 0 to 100

        """;

    public static string RepositoryRoot { get; } = FindRoot(AppContext.BaseDirectory);

    public static string ExamplePath(string name) => Path.Combine(RepositoryRoot, "examples", name + ".wabah");

    /// <summary>A file of the reference data, which belongs to others and is not in the repository.</summary>
    public static string ReferencePath(string path)
    {
        var folder = Environment.GetEnvironmentVariable("WABAH_REFERENCE_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "WABAH_REFERENCE_DATA is not set");
        return Path.Combine(folder!, path);
    }

    /// <summary>Simulates a study, and gives its baseline.</summary>
    public static ScenarioResult Run(string text) => Study.Parse(text).Simulate().Scenarios[0];

    /// <summary>The errors of a study, which must fail to load or to run.</summary>
    public static IReadOnlyList<Diagnostic> Errors(string text)
    {
        var failure = Assert.Throws<StudyException>(() => Study.Parse(text).Simulate());
        return [.. failure.Diagnostics.Where(diagnostic => diagnostic.Severity == Severity.Error)];
    }

    public static IReadOnlyList<Diagnostic> Warnings(string text) => Study.Parse(text).Simulate().Diagnostics;

    public static void AssertNear(double expected, double? actual, double relative = 1e-8) =>
        Assert.True(
            Math.Abs(expected - (actual ?? double.NaN)) <= relative * Math.Abs(expected),
            FormattableString.Invariant($"expected {expected:R} within {relative:R} of itself, but got {actual:R}")
        );

    /// <summary>
    /// Checks a value against a reference figure, to the digits that the figure has or the nine that the solver gives.
    /// </summary>
    public static void AssertRoundsTo(string figure, double? actual)
    {
        var decimals = figure.Split('.').ElementAtOrDefault(1)?.Length ?? 0;
        var expected = double.Parse(figure, CultureInfo.InvariantCulture);
        var halfLastDigit = 0.5001 * Math.Pow(10, -decimals);
        var solverError = 1e-9 * Math.Abs(expected);
        Assert.Equal(expected, actual ?? double.NaN, Math.Max(halfLastDigit, solverError));
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Wabah.slnx")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
