using System.Runtime.CompilerServices;
using System.Text;
using Wabah.IO;

namespace Wabah.Data;

/// <summary>
/// A CSV or TSV file, whose encoding and separator are found from its content. It is split into cells one row at a
/// time, so the rows that a filter rejects, and the columns that nobody asks for, cost no memory.
/// </summary>
internal sealed class DelimitedTextSheet : Sheet
{
    private readonly ReadOnlyMemory<byte> bytes;

    /// <summary>The encoding of <see cref="bytes"/>, in which a separator is always a single byte.</summary>
    private readonly Encoding encoding;

    private readonly string savedEncodingName;
    private readonly char separator;

    /// <param name="path">The file, as messages name it.</param>
    /// <param name="savedBytes">All of the file.</param>
    /// <param name="savedEncoding">Its encoding, from <see cref="TextFile.DetectEncoding"/>.</param>
    /// <param name="beginning">Its first lines, from which the separator is judged.</param>
    public DelimitedTextSheet(string path, byte[] savedBytes, Encoding savedEncoding, string beginning)
    {
        Path = path;
        savedEncodingName = savedEncoding.WebName;
        separator = SeparatorDetector.Detect(beginning);
        encoding = savedEncoding.IsSingleByte ? savedEncoding : Encoding.UTF8;
        bytes = savedEncoding.IsSingleByte ? savedBytes : TextFile.ToUtf8(savedBytes, savedEncoding);
    }

    public override string Path { get; }

    public override string? Name => null;

    public override string FormatDescription => $"text in {savedEncodingName}, with {SeparatorName}";

    public override char? Separator => separator;

    private string SeparatorName =>
        separator switch
        {
            '\t' => "tabs",
            ';' => "semicolons",
            '|' => "bars",
            _ => "commas",
        };

    public override IEnumerable<SheetRow> ReadRows(params IReadOnlyList<RowFilter> filters) =>
        Read(columns: null, [.. filters]);

    public override IEnumerable<SheetRow> ReadColumns(IReadOnlyList<int> columns, IReadOnlyList<RowFilter> filters) =>
        Read([.. columns], [.. filters]);

    /// <summary>As <see cref="RowFilter.AllPass"/>, but before the row is split into cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool PassesAll(DelimitedRowReader reader, RowFilter[] filters)
    {
        var passes = true;
        foreach (var filter in filters)
        {
            passes &= filter.Column < reader.CellCount && filter.Passes(reader.ReadCell(filter.Column));
        }

        return passes;
    }

    private static object[] ReadAllCells(DelimitedRowReader reader)
    {
        var cells = new object[reader.CellCount];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = reader.ReadCell(column);
        }

        return cells;
    }

    private static object[] ReadSomeCells(DelimitedRowReader reader, int[] columns)
    {
        var cells = new object[reader.CellCount];
        cells.AsSpan().Fill("");
        foreach (var column in columns)
        {
            if (column < cells.Length)
            {
                cells[column] = reader.ReadCell(column);
            }
        }

        return cells;
    }

    /// <summary>Reads the given columns, or all of them if that is null.</summary>
    private IEnumerable<SheetRow> Read(int[]? columns, RowFilter[] filters)
    {
        var reader = new DelimitedRowReader(this, bytes, encoding);
        while (reader.MoveNext())
        {
            if (PassesAll(reader, filters) && !reader.IsBlank())
            {
                var cells = columns is null ? ReadAllCells(reader) : ReadSomeCells(reader, columns);
                yield return new SheetRow(reader.LineNumber, cells);
            }
        }
    }
}
