using System.Reflection;

namespace Wabah.Tests.Manual;

/// <summary>Runs the manual's examples of the library. They find the examples' folder beside the tests.</summary>
public sealed class LibraryExampleTests
{
    private const string LibraryPage = "docs/library.md";

    public static TheoryData<string, int> Examples()
    {
        var examples = new TheoryData<string, int>();
        foreach (var page in (string[])["README.md", LibraryPage])
        {
            for (var position = 0; position < CodeExample.ReadAll(page).Count; position++)
            {
                examples.Add(page, position);
            }
        }

        return examples;
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_prints_what_the_manual_shows(string page, int position)
    {
        var example = CodeExample.ReadAll(page)[position];
        var printed = example.Run();
        Assert.NotEmpty(printed);
        Assert.Equal(example.Output, printed);
    }

    [Fact]
    public void Every_public_call_has_an_example()
    {
        var code = string.Concat(CodeExample.ReadAll(LibraryPage).Select(example => example.Code));
        var staticClasses = new[] { typeof(Study), typeof(ReportResult) }
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type => type is { IsAbstract: true, IsSealed: true });
        var calls = staticClasses
            .Concat([typeof(Study), typeof(DataSource)])
            .SelectMany(type =>
                type.GetMethods(
                    BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly
                )
            )
            .Where(method => !method.IsSpecialName);
        Assert.All(calls, call => Assert.Contains($".{call.Name}(", code, StringComparison.Ordinal));
    }
}
