namespace Wabah.Language;

/// <summary>
/// Words in each language that a report can be written in. Errors reach no report, so they have English only.
/// </summary>
internal readonly record struct Phrase(string English, string Indonesian)
{
    public static implicit operator Phrase(string text) => new(text, text);

    public static Phrase Of(FormattableString english, FormattableString? indonesian = null) =>
        new(Fill(english, Locale.English), Fill(indonesian ?? english, Locale.Indonesian));

    /// <summary>A sentence's template. A long one is written over several lines in the code, and read as one.</summary>
    public static string Template(FormattableString sentence) => sentence.Format.ReplaceLineEndings(" ");

    public string In(Locale locale) => locale == Locale.Indonesian ? Indonesian : English;

    public override string ToString() => English;

    private static string Fill(FormattableString sentence, Locale locale) =>
        string.Format(locale, Template(sentence), sentence.GetArguments());
}
