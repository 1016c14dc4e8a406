namespace Wabah.Diagnostics;

/// <summary>The text of a study or of a command-line option, with the name under which messages cite it.</summary>
internal sealed class SourceText
{
    private readonly List<int> lineStarts = [0];
    private readonly int firstLine;

    public SourceText(string name, string text, int firstLine = 1)
    {
        this.firstLine = firstLine;
        Name = name;
        Text = text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        for (var i = Text.IndexOf('\n', 0); i >= 0; i = Text.IndexOf('\n', i + 1))
        {
            lineStarts.Add(i + 1);
        }
    }

    public string Name { get; }

    public string Text { get; }

    /// <summary>The line and column of an offset, both counted from 1.</summary>
    public (int Line, int Column) PositionAt(int offset)
    {
        var found = lineStarts.BinarySearch(offset);
        var line = found >= 0 ? found : ~found - 1;
        return (line + firstLine, offset - lineStarts[line] + 1);
    }

    public Place GetLine(int number)
    {
        var index = number - firstLine;
        return new(this, lineStarts[index], index + 1 < lineStarts.Count ? lineStarts[index + 1] - 1 : Text.Length);
    }
}

/// <summary>A stretch of source text.</summary>
internal readonly record struct Place(SourceText Source, int Start, int End)
{
    public string Text => Source.Text[Start..End];

    /// <summary>The text on one line and without comments, cut short if it is too long for a message.</summary>
    public string Excerpt
    {
        get
        {
            var lines = Text.Split('\n');
            var text = string.Join(
                ' ',
                lines.Select((line, i) => (i < lines.Length - 1 ? line.Split('#')[0] : line).Trim())
            );
            return text.Length <= 100 ? text : text[..99] + "…";
        }
    }

    public int Line => Source.PositionAt(Start).Line;

    public Place Through(Place last) => this with { End = Math.Max(End, last.End) };
}
