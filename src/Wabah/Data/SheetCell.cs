using System.Globalization;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>A cell together with where it is, so that a message about a value can point at it.</summary>
/// <param name="Sheet">Its sheet.</param>
/// <param name="Row">Its row.</param>
/// <param name="Column">Its column, counted from 0.</param>
internal readonly record struct SheetCell(Sheet Sheet, SheetRow Row, int Column)
{
    private const int LetterCount = 26;
    private const int MaxListedCells = 5;
    private const int MaxQuotedLength = 40;

    public object Value => Row[Column];

    public string Text => Row.Text(Column);

    public bool IsNumber => Row.HasNumberIn(Column);

    /// <summary>The cell as a spreadsheet names it, such as B17.</summary>
    public string Name => ColumnLetters(Column) + Row.Number.ToString(CultureInfo.InvariantCulture);

    /// <summary>The cell's place in a line of text. The file's own line is not kept, so it is rebuilt.</summary>
    public Place Place
    {
        get
        {
            var cellCount = Math.Max(Row.Cells.Length, Column + 1);
            var texts = Enumerable.Range(0, cellCount).Select(Row.Text).Select(ToOneLine).ToList();
            var separator = Sheet.Separator?.ToString() ?? " | ";
            var fileName = Sheet.Name is null ? Sheet.Path : $"{Sheet.Path} [{Sheet.Name}]";
            var line = new SourceText(fileName, string.Join(separator, texts), Row.Number);

            var lengthBefore = texts.Take(Column).Sum(text => text.Length + separator.Length);
            var start = Math.Min(line.Text.Length, lengthBefore);
            var end = Math.Min(line.Text.Length, start + texts[Column].Length);
            return new Place(line, start, end);
        }
    }

    /// <summary>A column as a spreadsheet names it: A for 0, Z for 25 and AA for 26.</summary>
    public static string ColumnLetters(int column)
    {
        var leadingLetters = column < LetterCount ? "" : ColumnLetters((column / LetterCount) - 1);
        return leadingLetters + (char)('A' + (column % LetterCount));
    }

    /// <summary>The names of the first few cells, for a message.</summary>
    public static string ListNames(IReadOnlyList<SheetCell> cells, bool withSheets = false)
    {
        var names = string.Join(
            ", ",
            cells.Take(MaxListedCells).Select(cell => withSheets ? $"{cell.Sheet.Name}!{cell.Name}" : cell.Name)
        );
        return cells.Count > MaxListedCells ? names + ", …" : names;
    }

    /// <summary>The cell's text in quotes, cut short if it is long, for a message.</summary>
    public override string ToString()
    {
        var shown = Text.Length > MaxQuotedLength ? Ellipsis.After(Text, MaxQuotedLength - 1) : Text;
        return $"\"{shown}\"";
    }

    private static string ToOneLine(string text) => text.ReplaceLineEndings(" ");
}
