namespace Wabah.Diagnostics;

/// <summary>The text of a study or of a command-line option, with the name under which messages cite it.</summary>
internal sealed class SourceText
{
    private readonly List<int> lineStarts = [0];
    private readonly int firstLine;

    /// <param name="name">The file or option that the text came from.</param>
    /// <param name="text">The text, with any kind of line ending.</param>
    /// <param name="firstLine">The number of its first line, if the text is only a part of a file.</param>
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

    /// <summary>The text, with a single line feed at the end of each line.</summary>
    public string Text { get; }

    /// <summary>The line and column of an offset, both counted from 1.</summary>
    public (int Line, int Column) PositionAt(int offset)
    {
        // When there is no exact match, BinarySearch gives the complement of the next line's index.
        var match = lineStarts.BinarySearch(offset);
        var index = match >= 0 ? match : ~match - 1;
        return (index + firstLine, offset - lineStarts[index] + 1);
    }

    /// <summary>The line with this number, without its line feed.</summary>
    public Place GetLine(int number)
    {
        var index = number - firstLine;
        var isLast = index + 1 >= lineStarts.Count;
        var end = isLast ? Text.Length : lineStarts[index + 1] - 1;
        return new Place(this, lineStarts[index], end);
    }
}
