namespace Wabah.Language;

/// <summary>
/// Words in each language that a report or the workbench's page can be shown in. A plain string stands for both: it
/// suits study text, and what only the command line says. A phrase keeps its languages in a hole of <see cref="Of"/>,
/// but gives its English in any other string.
/// </summary>
internal readonly record struct Phrase(string English, string Indonesian)
{
    public static implicit operator Phrase(string text) => new(text, text);

    public static Phrase Of(FormattableString english, FormattableString? indonesian = null) =>
        new(Fill(english, Locale.English), Fill(indonesian ?? english, Locale.Indonesian));

    public static Phrase Join(Phrase separator, IEnumerable<string> items) =>
        new(string.Join(separator.English, items), string.Join(separator.Indonesian, items));

    /// <summary>A list such as "S = 0.5, I = 2". Where decimals have commas, semicolons part the items.</summary>
    public static Phrase Values(IEnumerable<(string Name, double Value)> values)
    {
        var items = values.Select(pair => Of($"{pair.Name} = {pair.Value:6}")).ToList();
        return new(
            string.Join(", ", items.Select(item => item.English)),
            string.Join("; ", items.Select(item => item.Indonesian))
        );
    }

    /// <summary>A sentence's template. A long one is written over several lines in the code, and read as one.</summary>
    public static string Template(FormattableString sentence) => sentence.Format.ReplaceLineEndings(" ");

    public string In(Locale locale) => locale == Locale.Indonesian ? Indonesian : English;

    public override string ToString() => English;

    private static string Fill(FormattableString sentence, Locale locale) =>
        string.Format(locale, Template(sentence), sentence.GetArguments());
}
