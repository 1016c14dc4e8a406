namespace Wabah.Localization;

/// <summary>
/// Words that can be shown in any language. The code gives the English, and the <see cref="Catalogue"/> the
/// translation. A plain string converts to words that are the same in every language, which suits names and study text.
/// </summary>
/// <remarks>
/// In a hole of another <see cref="Of"/> they follow its language. In an ordinary string they are English.
/// </remarks>
internal readonly struct LocalizedText : IEquatable<LocalizedText>
{
    private readonly Func<Locale, string>? write;

    private LocalizedText(string english, Func<Locale, string>? write)
    {
        English = english;
        this.write = write;
    }

    public string English { get; }

    public static implicit operator LocalizedText(string text) => new(text, null);

    public static bool operator ==(LocalizedText left, LocalizedText right) => left.Equals(right);

    public static bool operator !=(LocalizedText left, LocalizedText right) => !left.Equals(right);

    /// <summary>Words that the catalogue translates.</summary>
    /// <param name="english">The English, written in place, since the catalogue is gathered from the code.</param>
    /// <param name="context">
    /// What the words are about, where the same English has another translation elsewhere.
    /// </param>
    public static LocalizedText Of(MessageTemplate english, string? context = null)
    {
        var format = english.Format;
        var arguments = english.Arguments;
        return PerLocale(locale => string.Format(locale, locale.Translate(format, context), arguments));
    }

    /// <summary>
    /// Words that stand in a built-in file, such as an example's title, and that the catalogue translates.
    /// </summary>
    public static LocalizedText Lookup(string english) => PerLocale(locale => locale.Translate(english));

    /// <summary>
    /// A pattern with no words of its own to translate. What fills its holes still follows the language.
    /// </summary>
    public static LocalizedText Verbatim(MessageTemplate pattern)
    {
        var format = pattern.Format;
        var arguments = pattern.Arguments;
        return PerLocale(locale => string.Format(locale, format, arguments));
    }

    /// <summary>Words that a function writes, once it is given the language.</summary>
    public static LocalizedText PerLocale(Func<Locale, string> write) => new(write(Locale.English), write);

    /// <summary>A number that is written already, with a point. Only its decimal mark follows the language.</summary>
    public static LocalizedText Numeral(string digits) =>
        PerLocale(locale => digits.Replace(".", locale.DecimalMark, StringComparison.Ordinal));

    public static LocalizedText Join(LocalizedText separator, IEnumerable<string> items)
    {
        var all = items.ToList();
        return PerLocale(locale => string.Join(separator.In(locale), all));
    }

    /// <summary>A list as a sentence has it: "a, b and c".</summary>
    public static LocalizedText List(IEnumerable<LocalizedText> items)
    {
        var all = items.ToList();
        return PerLocale(locale => locale.FormatList(all.ConvertAll(item => item.In(locale))));
    }

    /// <summary>A list of values such as "S = 0.5, I = 2".</summary>
    public static LocalizedText Values(IEnumerable<(string Name, double Value)> values)
    {
        var items = values.Select(pair => Verbatim($"{pair.Name} = {pair.Value:6}")).ToList();
        return PerLocale(locale => string.Join(locale.ListSeparator + " ", items.Select(item => item.In(locale))));
    }

    public string In(Locale locale) => write is null || locale == Locale.English ? English : write(locale);

    public bool Equals(LocalizedText other) => English == other.English;

    public override bool Equals(object? obj) => obj is LocalizedText other && Equals(other);

    public override int GetHashCode() => HashCode.Combine(English);

    public override string ToString() => English;
}
