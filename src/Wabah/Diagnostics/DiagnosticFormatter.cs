using Wabah.Localization;

namespace Wabah.Diagnostics;

/// <summary>Lays out a diagnostic for a terminal, with the source line quoted and the fault underlined.</summary>
/// <example>
/// <code>
/// error E201: gama is not defined
///   --> study.wabah:2:10
///  2 | I -> R : gama*I
///    |          ^^^^
///    = help: did you mean  gamma?
/// </code>
/// </example>
internal static class DiagnosticFormatter
{
    /// <summary>No more of a source line than this is quoted.</summary>
    private const int MaxQuotedLength = 160;

    /// <summary>When a line is cut, this many characters are kept on each side of where the fault starts.</summary>
    private const int ContextLength = 40;

    public static string Format(Diagnostic diagnostic, Locale locale)
    {
        var severity = diagnostic.Severity == Severity.Error ? "error" : "warning";
        var lineNumber = $"{diagnostic.Line}".PadLeft(2);
        var margin = new string(' ', lineNumber.Length);

        List<string> lines = [$"{severity} {diagnostic.Code}: {diagnostic.LocalizedMessage.In(locale)}"];
        if (diagnostic.Place is { } place)
        {
            var sourceLine = place.Source.GetLine(diagnostic.Line).Text;
            var (quoted, faultOffset) = CutAround(sourceLine, diagnostic.Column - 1);
            var room = Math.Max(1, quoted.Length - faultOffset);
            var caretCount = Math.Clamp(place.End - place.Start, 1, room);
            var underline = new string(' ', faultOffset) + new string('^', caretCount);

            lines.Add($"{margin}--> {diagnostic.File}:{diagnostic.Line}:{diagnostic.Column}");
            lines.Add($"{lineNumber} | {quoted}");
            lines.Add($"{margin} | {underline}");
        }

        lines.Add($"{margin} = help: {diagnostic.LocalizedHelp.In(locale)}");
        return string.Join(Environment.NewLine, lines.Select(Diagnostic.BlankControlCharacters));
    }

    /// <summary>The part of a line that is quoted, and where the fault starts in that part.</summary>
    private static (string Text, int FaultOffset) CutAround(string line, int faultOffset)
    {
        var start = faultOffset < MaxQuotedLength - ContextLength ? 0 : faultOffset - ContextLength;
        var end = Math.Min(line.Length, start + MaxQuotedLength);
        var prefix = start > 0 ? "…" : "";
        var suffix = end < line.Length ? "…" : "";
        return (prefix + line[start..end] + suffix, prefix.Length + faultOffset - start);
    }
}
