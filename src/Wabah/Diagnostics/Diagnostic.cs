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

/// <summary>An error or a warning about a study or its data: what is wrong, where, and what to do.</summary>
public sealed class Diagnostic
{
    internal Diagnostic(string code, Place? place, LocalizedText message, LocalizedText help)
    {
        Code = code;
        Place = place;
        LocalizedMessage = message;
        LocalizedHelp = help;
        if (place is { } known)
        {
            (Line, Column) = known.Source.PositionAt(known.Start);
        }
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

    /// <summary>
    /// How another message cites this one: English quotes it whole, and a translation gives its code.
    /// </summary>
    internal LocalizedText AsReason =>
        LocalizedText.PerLocale(locale => locale.IsEnglish ? LocalizedMessage.In(locale) : Code);

    /// <summary>The diagnostic laid out for a terminal, with its source line marked.</summary>
    public override string ToString() => Format(Locale.English);

    internal string Format(Locale locale) => DiagnosticFormatter.Format(this, locale);

    /// <summary>Blanks control characters, so that a file's text cannot command a terminal.</summary>
    internal static string BlankControlCharacters(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c == '\u00A0' ? ' ' : c));
}
