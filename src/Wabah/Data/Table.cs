using Wabah.Language;

namespace Wabah.Data;

/// <summary>The cells of one row as text, and the line of the file on which it begins.</summary>
internal sealed record TableRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A file's cells as text, under a row of names.</summary>
internal sealed record Table(SourceText Source, char Separator, TableRow Header, IReadOnlyList<TableRow> Rows)
{
    private const int MostNamesListed = 12;

    /// <summary>The column of a name, whatever its case and spacing; null after reporting why there is none.</summary>
    public int? Find(QuotedSyntax name, DiagnosticBag diagnostics)
    {
        var columns = Enumerable.Range(0, Header.Cells.Length).ToList();
        var exact = columns.FindAll(column => Header[column] == name.Text);
        var matches = exact.Count > 0 ? exact : columns.FindAll(column => SameName(Header[column], name.Text));
        if (matches.Count == 1)
        {
            return matches[0];
        }

        var names = Header.Cells.Where(cell => cell.Length is > 0 and <= Limits.NameLength).ToList();
        var listed = string.Join(", ", names.Take(MostNamesListed).Select(cell => $"\"{cell}\""));
        var help =
            matches.Count > 1 ? "give the columns different names"
            : Spelling.Nearest(name.Text, names) is { } meant ? $"did you mean \"{meant}\"?"
            : $"its columns are {listed}{(names.Count > MostNamesListed ? ", …" : "")}";
        var count = matches.Count > 1 ? "more than one" : "no";
        diagnostics.Error(
            Code.UnknownColumn,
            name.Place,
            $"{Source.Name} has {count} column {name.Place.Excerpt}",
            help
        );
        return null;
    }

    /// <summary>Where a cell stands in the file, or its whole line if the cell cannot be picked out.</summary>
    public Place PlaceOf(TableRow row, int column)
    {
        var line = Source.Line(row.Line);
        var (text, offset) = (line.Text, 0);
        for (var i = 0; i < column && offset >= 0; i++)
        {
            offset =
                text.IndexOf(row[i], offset, StringComparison.Ordinal) is >= 0 and var found
                && text.IndexOf(Separator, found + row[i].Length) is >= 0 and var next
                    ? next + 1
                    : -1;
        }

        offset = offset < 0 ? -1 : text.IndexOf(row[column], offset, StringComparison.Ordinal);
        return offset < 0 ? line : new Place(Source, line.Start + offset, line.Start + offset + row[column].Length);
    }

    public static bool SameName(string a, string b) => Fold(a) == Fold(b);

    private static string Fold(string name) =>
        string.Concat(name.Where(c => !Characters.IsSpace(c))).ToUpperInvariant();
}
