using static Wabah.Tests.Support.Sandbox;

namespace Wabah.Tests.Data;

/// <summary>Checks that <c>wabah new --data</c> picks the right columns, and writes a study that runs.</summary>
public sealed class StarterStudyTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Theory]
    [InlineData("Tanggal,Terinfeksi,Sembuh,Meninggal", "observe I = \"Terinfeksi\" - \"Sembuh\" - \"Meninggal\"")]
    [InlineData("Tanggal,Positif,Tes,Spesimen", "observe new(I) = diff(\"Positif\")")]
    [InlineData("Date,Tests,Kasus Baru,Other", "observe new(I) = \"Kasus Baru\"")]
    public void A_starter_is_written_around_a_file_and_runs_at_once(string header, string observeLine)
    {
        var rows = Enumerable.Range(13, 12).Select(day => $"{day}/03/2020,{day * day},{day},{day / 3}");
        var dataPath = sandbox.Write("kasus.csv", string.Join('\n', rows.Prepend(header)));
        Assert.Contains(observeLine, RunCommand("data", dataPath).Out, StringComparison.Ordinal);

        var templates = Cli.CommandTests.Templates.Select(row => row.Data);
        Assert.All(templates, template => AssertStarterRuns(template, dataPath, observeLine));
    }

    public void Dispose() => sandbox.Dispose();

    private void AssertStarterRuns(string template, string dataPath, string observeLine)
    {
        var studyPath = sandbox[$"studies/{template}.wabah"];
        Assert.Equal(0, RunCommand("new", template, "--data", dataPath, "-o", studyPath).ExitCode);
        var text = File.ReadAllText(studyPath);
        Assert.Contains($"data \"../kasus.csv\"\n{observeLine}\n", text, StringComparison.Ordinal);

        var result = Study.Load(studyPath).Simulate();
        Assert.Empty(result.Diagnostics);
        Assert.InRange(result.Scenarios[0].Comparisons[0].MapeRowCount, 10, 12);
    }
}
