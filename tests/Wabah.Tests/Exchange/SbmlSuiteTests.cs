using Wabah.Diagnostics;

namespace Wabah.Tests.Exchange;

/// <summary>
/// Imports and simulates other people's SBML: the SBML Test Suite, and published models from BioModels.
/// </summary>
public sealed class SbmlSuiteTests : IDisposable
{
    private readonly Sandbox files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Each_case_of_the_suite_passes_or_is_refused_by_name()
    {
        var passCount = 0;
        List<string> failures = [];
        foreach (var folder in Directory.GetDirectories(ReferencePath("sbml-suite")).Order())
        {
            var suiteCase = new SbmlSuiteCase(folder);
            var outcome = suiteCase.Check();
            if (outcome == SbmlSuiteCase.Passed)
            {
                passCount++;
            }
            else if (!outcome.StartsWith(DiagnosticCode.UnsupportedSbml, StringComparison.Ordinal))
            {
                failures.Add($"{suiteCase.Name} {outcome}");
            }
        }

        Assert.Empty(failures);
        Assert.InRange(passCount, 350, int.MaxValue);
    }

    [Fact]
    public void Every_published_model_imports_and_reports()
    {
        var models = Directory.GetFiles(ReferencePath("biomodels"), "*.xml");
        Assert.All(models, model =>
        {
            var study = files[Path.GetFileNameWithoutExtension(model) + ".wabah"];
            Assert.Equal(0, Sandbox.RunCommand("import", model, "-o", study).ExitCode);

            var report = Sandbox.RunCommand("report", study);
            Assert.True(report.ExitCode == 0, report.Error);
            Assert.DoesNotContain("_concentration", report.Error, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void SIDARTHE_gives_its_published_figures()
    {
        var study = files["a.wabah"];
        Sandbox.RunCommand("import", ReferencePath("biomodels/BIOMD0000000955_Giordano2020.xml"), "-o", study);

        var analysis = Sandbox.RunCommand("analyze", study, "--json").Json;
        var periods = analysis.GetProperty("r0").GetProperty("periods").EnumerateArray();
        var r0ByPeriod = periods.Take(6).Select(period => Math.Round(period.GetProperty("value").GetDouble(), 2));
        Assert.Equal([2.38, 1.66, 1.80, 1.60, 0.99, 0.85], r0ByPeriod);

        const string AllInfected = "Infected + Diagnosed + Ailing + Recognized + Threatened";
        var run = Study.Load(study).Simulate().Scenarios[0];
        AssertRoundsTo("0.19156", 100 * run.Outcome($"peak({AllInfected})"));
        AssertRoundsTo("50.3", run.Outcome($"peak_time({AllInfected})"));
    }
}
