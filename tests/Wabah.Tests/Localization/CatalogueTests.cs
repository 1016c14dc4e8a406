using System.Reflection;
using System.Text.RegularExpressions;
using Wabah.Cli;
using Wabah.Localization;
using Wabah.Workbench;

namespace Wabah.Tests.Localization;

/// <summary>Holds the Indonesian catalogue to the English in the code.</summary>
public sealed partial class CatalogueTests
{
    private const string Remedy =
        "To bring id.po up to date, run the tests with WABAH_UPDATE_CATALOGUE=1, and translate what is blank.";

    private static readonly Catalogue Indonesian = ReadCatalogue();

    [Fact]
    public void Every_message_is_translated()
    {
        var missing = SourceMessages.All.Where(message => !Indonesian.Translations.ContainsKey(message.Key));
        AssertNone(missing.Select(message => $"{message.File}: {message.English}"));
    }

    [Fact]
    public void No_entry_is_stale()
    {
        var stale = Indonesian.Translations.Keys.Except(SourceMessages.All.Select(message => message.Key));
        AssertNone(stale.Select(key => key.English));
    }

    [Fact]
    public void A_translation_has_the_same_placeholders_as_its_English()
    {
        var different = Indonesian.Translations.Where(entry => !HaveSamePlaceholders(entry.Key.English, entry.Value));
        Assert.Empty(different.Select(entry => entry.Key.English));
    }

    [Theory]
    [InlineData("{1:3} untuk {0}", true)]
    [InlineData("{0} saja", false)]
    [InlineData("{0} dan {1}", false)]
    [InlineData("{0}, {1:3} dan {2}", false)]
    [InlineData("{0} dan {1:3} }", false)]
    public void Placeholders_may_change_places_and_nothing_else(string translation, bool isSame) =>
        Assert.Equal(isSame, HaveSamePlaceholders("{0} has {1:3}", translation));

    [Fact]
    public void The_search_for_messages_knows_every_method_that_translates()
    {
        const BindingFlags declared =
            BindingFlags.DeclaredOnly
            | BindingFlags.Public
            | BindingFlags.NonPublic
            | BindingFlags.Instance
            | BindingFlags.Static;
        Type[] oneOfEachProject =
        [
            typeof(Study),
            typeof(Wabah.Reports.Document),
            typeof(WorkbenchServer),
            typeof(CommandLine),
        ];
        var names = oneOfEachProject
            .SelectMany(type => type.Assembly.GetTypes())
            .Where(type => type != typeof(LocalizedText))
            .SelectMany(type => type.GetMethods(declared))
            .Where(method =>
                method.GetParameters().Any(parameter => parameter.ParameterType == typeof(MessageTemplate))
            )
            .Select(method => method.Name);
        Assert.Equal(SourceMessages.TranslatingMethods.Split('|').Order(), names.Distinct().Order());
    }

    [Fact]
    public void The_search_finds_a_message_with_its_context_and_holes()
    {
        const string code = """var text = report.Say($"{name} peaks at {peak:3}", context: "a curve");""";
        var message = Assert.Single(SourceMessages.Find(code, "file"));
        Assert.Equal(("a curve", "{0} peaks at {1:3}"), message.Key);
        Assert.Equal(["name", "peak"], message.Holes);
    }

    [Theory]
    [InlineData("""report.Say(isMany ? "cases" : "case")""")]
    [InlineData("""report.Say($"{count} cases, " + "and no deaths")""")]
    public void The_search_refuses_a_message_that_is_put_together_as_the_program_runs(string code) =>
        Assert.Throws<InvalidDataException>(() => SourceMessages.Find(code, "file").ToList());

    [Fact]
    public void The_library_s_messages_name_no_flag_of_the_command()
    {
        var files = Directory.GetFiles(Path.Combine(RepositoryRoot, "src/Wabah"), "*.cs", SearchOption.AllDirectories);
        var lines = files.SelectMany(File.ReadLines).Where(line => line.Contains('"'));
        Assert.DoesNotContain(lines, line => Flag().IsMatch(line));
    }

    [Fact]
    public void The_command_rewords_only_messages_that_exist_and_keeps_their_placeholders()
    {
        var known = SourceMessages.All.Select(message => message.English).ToHashSet();
        Assert.All(CommandLocale.Rewordings.Keys, english => Assert.Contains(english, known));
        Assert.All(CommandLocale.Rewordings, entry =>
            Assert.True(HaveSamePlaceholders(entry.Key, entry.Value.English))
        );
    }

    [Fact]
    public void A_catalogue_is_read_as_Poedit_saves_it()
    {
        const string text = """
            msgid ""
            msgstr ""
            "Language: id\n"

            # A translator's note.
            #, csharp-format
            msgid ""
            "the column \"{0}\" "
            "is empty"
            msgstr ""
            "kolom \"{0}\" "
            "kosong"

            msgctxt "a range"
            msgid "To"
            msgstr "Sampai"

            #, fuzzy
            msgid "peak"
            msgstr "pucuk"

            #~ msgid "old"
            #~ msgstr "lama"
            """;
        var catalogue = Catalogue.Parse(text.ReplaceLineEndings("\r\n"));
        Assert.Equal(2, catalogue.Translations.Count);
        Assert.Equal("kolom \"{0}\" kosong", catalogue.Translate("the column \"{0}\" is empty", null));
        Assert.Equal("Sampai", catalogue.Translate("To", "a range"));
        Assert.Equal("To", catalogue.Translate("To", null));
    }

    [Fact]
    public void An_update_keeps_translations_and_notes_and_drops_what_is_stale()
    {
        const string header = "msgid \"\"\nmsgstr \"\"\n\n";
        const string old =
            header
            + """
                # Not pucuk.
                msgid "peak"
                msgstr "puncak"

                msgid "old"
                msgstr "lama"
                """;
        const string expected =
            header
            + """
                # Not pucuk.
                #: A.cs
                msgid "peak"
                msgstr "puncak"

                #: B.cs
                msgid "new"
                msgstr ""

                """;
        SourceMessage[] messages = [new(null, "peak", "A.cs", []), new(null, "new", "B.cs", [])];
        Assert.Equal(expected, CatalogueWriter.Merge(old, messages));
    }

    private static Catalogue ReadCatalogue()
    {
        var path = Path.Combine(RepositoryRoot, "src/Wabah/Localization/id.po");
        if (Environment.GetEnvironmentVariable("WABAH_UPDATE_CATALOGUE") == "1")
        {
            File.WriteAllText(path, CatalogueWriter.Merge(File.ReadAllText(path), SourceMessages.All));
        }

        return Catalogue.Parse(File.ReadAllText(path));
    }

    private static bool HaveSamePlaceholders(string english, string translation) =>
        Placeholders(english).SetEquals(Placeholders(translation));

    private static HashSet<string> Placeholders(string format) =>
        [.. Placeholder().Matches(format).Select(match => match.Value)];

    private static void AssertNone(IEnumerable<string> faults)
    {
        var all = faults.ToList();
        Assert.True(all.Count == 0, string.Join('\n', [Remedy, .. all]));
    }

    /// <summary>A stray brace counts too, since it would break the sentence.</summary>
    [GeneratedRegex(@"\{\{|\}\}|\{[^{}]*\}|[{}]")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"[ ""]--[a-z{]|  -o ")]
    private static partial Regex Flag();
}
