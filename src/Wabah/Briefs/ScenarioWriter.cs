using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Syntax;

namespace Wabah.Briefs;

/// <summary>Writes a scenario into the text of a study, and leaves the rest of that text as it is.</summary>
internal static class ScenarioWriter
{
    /// <summary>The text with a scenario in place of any that has its name, or else at the end.</summary>
    /// <param name="study">The study.</param>
    /// <param name="name">The scenario's name.</param>
    /// <param name="lines">Its lines. With none, the scenario is taken out.</param>
    /// <param name="spanEnd">A time that the span must reach, for the lines to act within it.</param>
    public static string Write(Study study, string name, IReadOnlyList<string> lines, double spanEnd)
    {
        var source = study.Source;
        var statements = Parser.Parse(source, new DiagnosticBag());
        var block = string.Concat(lines.Select(line => $"\n  {line}"));
        var scenario = lines.Count == 0 ? "" : $"scenario {UserText.Quote(name)}{block}";

        List<(int Start, int End, string Text)> edits = [];
        if (statements.OfType<ScenarioStatement>().FirstOrDefault(other => other.Name.Text == name) is { } old)
        {
            var lastPlace = old.Body.LastOrDefault()?.Place ?? old.Place;
            edits.Add((old.Place.Start, source.GetLine(source.PositionAt(lastPlace.End).Line).End, scenario));
        }
        else
        {
            edits.Add((source.Text.TrimEnd().Length, source.Text.Length, $"\n\n{scenario}"));
        }

        if (spanEnd > study.Timeline.End && statements.OfType<TimeStatement>().FirstOrDefault() is { } span)
        {
            var written =
                span.End is DateSyntax ? study.Timeline.Format(spanEnd) : FormattableString.Invariant($"{spanEnd}");
            edits.Add((span.End.Place.Start, span.End.Place.End, written));
        }

        // The later edit is made first, so that it does not move the place of the other.
        var text = source.Text;
        foreach (var edit in edits.OrderByDescending(edit => edit.Start))
        {
            text = text[..edit.Start] + edit.Text + text[edit.End..];
        }

        return text.TrimEnd() + "\n";
    }
}
