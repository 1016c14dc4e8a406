using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah;

/// <summary>How much a <see cref="Diagnostic"/> matters.</summary>
public enum Severity
{
    /// <summary>The study runs, but may not mean what its writer meant.</summary>
    Warning,

    /// <summary>The study cannot run.</summary>
    Error,
}

/// <summary>A fault or a doubt about a study or its data, with its place and its remedy.</summary>
public sealed class Diagnostic
{
    private const int MaxExcerptLength = 160;

    internal Diagnostic(string code, Place? place, LocalizedText message, LocalizedText help)
    {
        Code = code;
        Place = place;
        LocalizedMessage = message;
        LocalizedHelp = help;
        (Line, Column) = place?.Source.PositionAt(place.Value.Start) ?? (0, 0);
    }

    /// <summary>The kind of fault, such as <c>E201</c>. A code keeps its meaning from release to release.</summary>
    public string Code { get; }

    /// <summary>Whether the study can run in spite of it.</summary>
    public Severity Severity => Code[0] == 'E' ? Severity.Error : Severity.Warning;

    /// <summary>What is wrong.</summary>
    public string Message => LocalizedMessage.English;

    /// <summary>What to do about it.</summary>
    public string Help => LocalizedHelp.English;

    /// <summary>The file at fault, or null if the fault has no place.</summary>
    public string? File => Place?.Source.Name;

    /// <summary>The line, counted from 1; 0 if the fault has no place.</summary>
    public int Line { get; }

    /// <summary>The column, counted from 1; 0 if the fault has no place.</summary>
    public int Column { get; }

    internal Place? Place { get; }

    internal LocalizedText LocalizedMessage { get; }

    internal LocalizedText LocalizedHelp { get; }

    /// <summary>How another message cites this one: English quotes it whole, and a translation gives its code.</summary>
    internal LocalizedText AsReason =>
        LocalizedText.PerLocale(locale => locale.IsEnglish ? LocalizedMessage.In(locale) : Code);

    /// <summary>The diagnostic as the <c>wabah</c> command prints it, with the source line marked.</summary>
    public override string ToString() => Format(Locale.English);

    internal string Format(Locale locale)
    {
        var margin = new string(' ', Math.Max(2, $"{Line}".Length));
        List<string> lines =
        [
            $"{(Severity == Severity.Error ? "error" : "warning")} {Code}: {LocalizedMessage.In(locale)}",
        ];
        if (Place is { } place)
        {
            var (text, offset) = Excerpt(place.Source.GetLine(Line).Text, Column - 1);
            var marks = Math.Clamp(place.End - place.Start, 1, Math.Max(1, text.Length - offset));
            lines.Add($"{margin}--> {File}:{Line}:{Column}");
            lines.Add($"{$"{Line}".PadLeft(margin.Length)} | {text}");
            lines.Add($"{margin} | {new string(' ', offset)}{new string('^', marks)}");
        }

        lines.Add($"{margin} = help: {LocalizedHelp.In(locale)}");
        return string.Join(Environment.NewLine, lines.Select(BlankControlCharacters));
    }

    /// <summary>Blanks control characters, so that a file's text cannot command a terminal.</summary>
    internal static string BlankControlCharacters(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c == '\u00A0' ? ' ' : c));

    private static (string Text, int Offset) Excerpt(string line, int offset)
    {
        var start = offset < MaxExcerptLength - 40 ? 0 : offset - 40;
        var end = Math.Min(line.Length, start + MaxExcerptLength);
        var text = (start > 0 ? "…" : "") + line[start..end] + (end < line.Length ? "…" : "");
        return (text, offset - start + Math.Sign(start));
    }
}
