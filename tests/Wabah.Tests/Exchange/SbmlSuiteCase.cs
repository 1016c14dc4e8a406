using System.Globalization;
using Wabah.Exchange;

namespace Wabah.Tests.Exchange;

/// <summary>
/// One case of the SBML Test Suite. Its folder holds a model, the settings to run it with, and the results to expect.
/// </summary>
internal sealed class SbmlSuiteCase
{
    /// <summary>The outcome of a case whose results all agree.</summary>
    public const string Passed = "passed";

    private readonly string folder;

    /// <summary>The lines of the settings file, such as "duration: 5" or "variables: S1, S2".</summary>
    private readonly Dictionary<string, string[]> settings = [];

    public SbmlSuiteCase(string folder)
    {
        this.folder = folder;
        foreach (var line in File.ReadLines(FindFile("*settings.txt")))
        {
            if (line.Split(':') is [var key, var values])
            {
                settings[key] = values.Split(',', StringSplitOptions.TrimEntries);
            }
        }
    }

    public string Name => Path.GetFileName(folder);

    /// <summary>
    /// Gives <see cref="Passed"/>, or the variable that differs, or the code and message of an error.
    /// </summary>
    public string Check()
    {
        try
        {
            var differing = FirstDifferingVariable(ImportAndSimulate());
            return differing is null ? Passed : $"{differing} differs";
        }
        catch (StudyException exception)
        {
            var error = exception.Diagnostics[0];
            return $"{error.Code} {error.Message}";
        }
    }

    private static double ParseNumber(string text) =>
        double.Parse(text.Replace("INF", "Infinity", StringComparison.Ordinal), CultureInfo.InvariantCulture);

    private string FindFile(string pattern) => Directory.GetFiles(folder, pattern).Single();

    private double NumberSetting(string key) => ParseNumber(settings[key][0]);

    private ScenarioResult ImportAndSimulate()
    {
        var text = SbmlImport.Read("model.xml", File.ReadAllBytes(FindFile("*.xml"))).Text;
        var duration = NumberSetting("duration");
        var outputStep = duration / NumberSetting("steps");
        var options = new StudyOptions { Time = FormattableString.Invariant($"0:{duration}:{outputStep}") };
        return Study.Parse(text, options: options).Simulate().Scenarios[0];
    }

    private string? FirstDifferingVariable(ScenarioResult run)
    {
        var lines = File.ReadLines(FindFile("*results.csv")).Skip(1).Where(line => line.Length > 0);
        var expectedRows = lines.Select(line => line.Split(',')).ToList();
        foreach (var (index, variable) in settings["variables"].Index())
        {
            // The first column of the results is the time.
            var expected = expectedRows.ConvertAll(row => ParseNumber(row[index + 1]));
            var isConcentration = settings["concentration"].Contains(variable);
            var actual = run.Series(isConcentration ? variable + "_concentration" : variable);
            if (actual.Count != expected.Count || expected.Zip(actual, IsWithinTolerance).Contains(false))
            {
                return variable;
            }
        }

        return null;
    }

    /// <summary>The suite's own rule. Equal values pass even if they are infinite or NaN.</summary>
    private bool IsWithinTolerance(double expected, double actual)
    {
        var tolerance = NumberSetting("absolute") + (NumberSetting("relative") * Math.Abs(expected));
        return expected.Equals(actual) || Math.Abs(actual - expected) <= tolerance;
    }
}
