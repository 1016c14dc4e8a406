using nietras.SeparatedValues;
using Wabah.Language;

namespace Wabah.Data;

/// <summary>Reads a text table whose first row holds the names of its columns.</summary>
internal static class CsvFile
{
    private const string SaveAsCsv = "save the sheet as CSV, with the names of the columns in its first row";

    public static Table? Read(string path, Place? citedAt, DiagnosticBag diagnostics)
    {
        if (TextFile.ReadBytes(path, Limits.DataBytes, citedAt, diagnostics) is not { } bytes)
        {
            return null;
        }

        if (TextFile.Decode(bytes) is not { } text)
        {
            diagnostics.Error(Code.NotText, citedAt, $"{path} is not a text file", SaveAsCsv);
            return null;
        }

        var source = new SourceText(path, text);
        var separator = Separator(source.Text);
        var rows = Rows(source, separator);
        if (rows is not [{ Cells.Length: > 1 }, _, ..])
        {
            var message = $"{path} does not begin with a row of column names and rows of data below it";
            diagnostics.Error(Code.BadTable, citedAt, message, SaveAsCsv);
            return null;
        }

        var table = new Table(source, separator, rows[0], rows[1..]);
        return IsRectangular(table, diagnostics) ? table : null;
    }

    private static char Separator(string text)
    {
        var start = text.AsSpan().TrimStart();
        var header = start[..(start.IndexOf('\n') is >= 0 and var end ? end : start.Length)].ToString();
        var unquoted = string.Concat(header.Split('"').Where((_, i) => i % 2 == 0));
        return "\t;,|".MaxBy(candidate => unquoted.Count(c => c == candidate));
    }

    /// <summary>The rows that hold anything, or none if a row is too long to be one.</summary>
    private static List<TableRow> Rows(SourceText source, char separator)
    {
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.All,
            DisableColCountCheck = true,
        };
        var rows = new List<TableRow>();
        try
        {
            using var reader = options.FromText(source.Text);
            foreach (var row in reader)
            {
                var cells = new string[row.ColCount];
                for (var i = 0; i < cells.Length; i++)
                {
                    cells[i] = row[i].Span.Trim().ToString();
                }

                if (cells.Any(cell => cell.Length > 0))
                {
                    rows.Add(new TableRow(row.LineNumberFrom, cells));
                }
            }
        }
        catch (NotSupportedException)
        {
            return [];
        }

        return rows;
    }

    /// <summary>
    /// A decimal comma or a stray quotation mark moves cells or swallows rows, and must not pass unseen.
    /// </summary>
    private static bool IsRectangular(Table table, DiagnosticBag diagnostics)
    {
        var width = Array.FindLastIndex(table.Header.Cells, cell => cell.Length > 0) + 1;
        var allowed = Math.Max(width, table.Header.Cells.Length);
        if (table.Rows.FirstOrDefault(row => row.Cells.Skip(allowed).Any(cell => cell.Length > 0)) is { } wide)
        {
            var message = $"this row has {wide.Cells.Length} cells, but the first row names only {width} columns";
            var help =
                "write numbers with a decimal point and no thousands marks, and remove any lines above the names";
            diagnostics.Error(Code.BadTable, table.Source.Line(wide.Line), message, help);
            return false;
        }

        if (table.Source.Text.AsSpan().Count('"') % 2 == 1)
        {
            var help = "close the quotation mark, or remove it";
            diagnostics.Error(
                Code.BadTable,
                table.Source.Line(table.Rows[^1].Line),
                "a quotation is never closed",
                help
            );
            return false;
        }

        return true;
    }
}
