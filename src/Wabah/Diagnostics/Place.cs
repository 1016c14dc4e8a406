using Wabah.Localization;

namespace Wabah.Diagnostics;

/// <summary>A span of source text, which a diagnostic can point to.</summary>
/// <param name="Source">The text that it is part of.</param>
/// <param name="Start">The offset of its first character.</param>
/// <param name="End">The offset just after its last character.</param>
internal readonly record struct Place(SourceText Source, int Start, int End)
{
    private const int MaxExcerptLength = 100;

    public string Text => Source.Text[Start..End];

    /// <summary>The text on one line and without comments, cut short if it is too long for a message.</summary>
    public string Excerpt
    {
        get
        {
            // A span can hold a comment only where it goes on to another line.
            var lines = Text.Split('\n');
            for (var i = 0; i < lines.Length - 1; i++)
            {
                lines[i] = lines[i].Split('#')[0];
            }

            var text = string.Join(' ', lines.Select(line => line.Trim()));
            return text.Length <= MaxExcerptLength ? text : Ellipsis.After(text, MaxExcerptLength - 1);
        }
    }

    /// <summary>The number of the line on which it starts.</summary>
    public int Line => Source.PositionAt(Start).Line;

    /// <summary>The span from the start of this one to the end of a later one.</summary>
    public Place Through(Place last) => this with { End = Math.Max(End, last.End) };
}
