using System.Globalization;
using System.Reflection;
using Wabah.Diagnostics;

namespace Wabah.Tests.Manual;

/// <summary>Keeps the manual true.</summary>
public sealed class ManualTests
{
    [Theory]
    [InlineData("README.md", 2)]
    [InlineData("docs/tutorial.md", 3)]
    public void The_study_that_a_page_builds_runs_without_warnings(string page, int scenarios)
    {
        // The tutorial adds to its study in blocks of plain text.
        var blocks = page == "README.md" ? Blocks(page, "wabah") : Blocks(page, "wabah").Concat(Blocks(page, "text"));
        var result = Study.Parse(string.Join('\n', blocks), ExamplePath("page")).Simulate();
        Assert.Equal(scenarios, result.Scenarios.Count);
        Assert.Empty(result.Diagnostics);
    }

    [Fact]
    public void Every_code_is_explained_and_no_other() =>
        Assert.Equal(
            Constants<string>(typeof(DiagnosticCode)).Order(),
            Read("docs/diagnostics.md").Split("\n### ").Skip(1).Select(entry => entry[..4]).Order()
        );

    [Fact]
    public void The_limits_are_as_stated()
    {
        var rows = Read("docs/commands.md")
            .Split("## Limits")[1]
            .Split('\n')
            .Where(line => line.StartsWith('|'))
            .Skip(2);
        Assert.Equal(
            Constants<int>(typeof(Limits)),
            rows.Select(row => int.Parse(row.Split('|')[2], NumberStyles.Number, CultureInfo.InvariantCulture))
        );
    }

    private static string Read(string path) => File.ReadAllText(Path.Combine(RepositoryRoot, path));

    private static IEnumerable<string> Blocks(string page, string language) =>
        Read(page).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0]);

    private static IEnumerable<T> Constants<T>(Type type) =>
        type.GetFields(BindingFlags.Public | BindingFlags.Static).Select(field => (T)field.GetRawConstantValue()!);
}
