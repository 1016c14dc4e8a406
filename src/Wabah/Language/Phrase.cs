namespace Wabah.Language;

/// <summary>Words in each language that a report can be written in. Errors reach no report, so they have English only.</summary>
internal readonly record struct Phrase(string English, string Indonesian)
{
    public static implicit operator Phrase(string text) => new(text, text);

    public static Phrase Of(FormattableString english, FormattableString? indonesian = null) =>
        new(english.ToString(Locale.English), (indonesian ?? english).ToString(Locale.Indonesian));

    public string In(Locale locale) => locale == Locale.Indonesian ? Indonesian : English;

    public override string ToString() => English;
}
