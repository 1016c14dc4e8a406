using System.Globalization;
using Wabah.Diagnostics;
using Wabah.Exchange;

namespace Wabah.Tests.Exchange;

/// <summary>The SBML Test Suite and published models, by import and simulation.</summary>
public sealed class SbmlSuiteTests
{
    [Fact]
    public void Each_case_of_the_suite_passes_or_is_refused_by_name()
    {
        var results = Directory.GetDirectories(ReferencePath("sbml-suite")).Order().ToLookup(Try, Path.GetFileName);
        Assert.Empty(
            results
                .Where(same =>
                    same.Key != "passed"
                    && !same.Key.StartsWith(DiagnosticCode.UnsupportedSbml, StringComparison.Ordinal)
                )
                .Select(same => $"{same.First()} {same.Key}")
        );
        Assert.InRange(results["passed"].Count(), 350, int.MaxValue);
    }

    [Fact]
    public void Every_published_model_imports_and_reports()
    {
        using var files = new Sandbox();
        Assert.All(Directory.GetFiles(ReferencePath("biomodels"), "*.xml"), model =>
        {
            var study = files[Path.GetFileNameWithoutExtension(model) + ".wabah"];
            Assert.Equal(0, Sandbox.RunCommand("import", model, "-o", study).ExitCode);
            var commandOutput = Sandbox.RunCommand("report", study);
            Assert.True(commandOutput.ExitCode == 0, commandOutput.Error);
            Assert.DoesNotContain("_concentration", commandOutput.Error, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void SIDARTHE_gives_its_published_figures()
    {
        using var files = new Sandbox();
        Sandbox.RunCommand(
            "import",
            ReferencePath("biomodels/BIOMD0000000955_Giordano2020.xml"),
            "-o",
            files["a.wabah"]
        );
        var periods = Sandbox
            .RunCommand("analyze", files["a.wabah"], "--json")
            .Json.GetProperty("r0")
            .GetProperty("periods");
        Assert.Equal(
            [2.38, 1.66, 1.80, 1.60, 0.99, 0.85],
            periods.EnumerateArray().Take(6).Select(period => Math.Round(period.GetProperty("value").GetDouble(), 2))
        );
        var run = Study.Load(files["a.wabah"]).Simulate().Scenarios[0];
        const string Total = "Infected + Diagnosed + Ailing + Recognized + Threatened";
        AssertRoundsTo("0.19156", 100 * run.Outcome($"peak({Total})"));
        AssertRoundsTo("50.3", run.Outcome($"peak_time({Total})"));
    }

    private static double Number(string text) =>
        double.Parse(text.Replace("INF", "Infinity", StringComparison.Ordinal), CultureInfo.InvariantCulture);

    private static string Try(string folder)
    {
        string Find(string pattern) => Directory.GetFiles(folder, pattern).Single();
        var settings = File.ReadLines(Find("*settings.txt"))
            .Select(line => line.Split(':'))
            .Where(parts => parts.Length == 2)
            .ToDictionary(parts => parts[0], parts => parts[1].Split(',', StringSplitOptions.TrimEntries));
        double Setting(string name) => Number(settings[name][0]);
        var rows = File.ReadLines(Find("*results.csv"))
            .Skip(1)
            .Where(line => line.Length > 0)
            .Select(line => Array.ConvertAll(line.Split(','), Number))
            .ToList();
        try
        {
            var text = SbmlImport.Read("model.xml", File.ReadAllBytes(Find("*.xml"))).Text;
            var span = FormattableString.Invariant($"0:{Setting("duration")}:{Setting("duration") / Setting("steps")}");
            var run = Study.Parse(text, options: new() { Time = span }).Simulate().Scenarios[0];
            foreach (var (i, name) in settings["variables"].Index())
            {
                var ours = run.Series(settings["concentration"].Contains(name) ? name + "_concentration" : name);
                if (
                    ours.Count != rows.Count
                    || !rows.Zip(ours)
                        .All(pair =>
                            pair.First[i + 1] is var expected
                            && (
                                expected.Equals(pair.Second)
                                || Math.Abs(pair.Second - expected)
                                    <= Setting("absolute") + (Setting("relative") * Math.Abs(expected))
                            )
                        )
                )
                {
                    return $"{name} differs";
                }
            }

            return "passed";
        }
        catch (StudyException failure)
        {
            return $"{failure.Diagnostics[0].Code} {failure.Diagnostics[0].Message}";
        }
    }
}
