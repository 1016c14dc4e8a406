using System.Text;
using nietras.SeparatedValues;
using Wabah.Diagnostics;
using Wabah.IO;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// A CSV or TSV file, whose encoding and separator are found from its content. The Sep library splits it into cells
/// one row at a time, so the rows that a filter rejects cost no memory.
/// </summary>
internal sealed class DelimitedTextSheet : Sheet
{
    // The kind of file and its separator are judged from its beginning.
    private const int SampleBytes = 256 * 1024;
    private const int SampleLineCount = 200;

    /// <summary>In order of preference. A comma comes last, since it may be a decimal mark.</summary>
    private const string Separators = "\t;|,";

    /// <summary>A preferred separator wins if it fits this share of the lines that the best one fits.</summary>
    private const double MinShareOfBestSeparator = 0.7;

    /// <summary>A line counts as a row of data if it has a date among this many first cells.</summary>
    private const int CellsSearchedForDate = 4;

    // Equal cells share one string, within these limits.
    private const int MaxPooledLength = 64;
    private const int MaxPooledCount = 32 * 1024;

    private const char ByteOrderMark = '\uFEFF';
    private const char EndOfFileMark = '\u001A';
    private const char ZeroWidthSpace = '\u200B';

    private readonly byte[] bytes;
    private readonly Encoding encoding;
    private readonly char separator;

    private DelimitedTextSheet(string path, byte[] bytes, Encoding encoding, char separator)
    {
        Path = path;
        this.bytes = bytes;
        this.encoding = encoding;
        this.separator = separator;
    }

    public override string Path { get; }

    public override string? Name => null;

    public override string FormatDescription => $"text in {encoding.WebName}, with {SeparatorName}";

    public override char? Separator => separator;

    private string SeparatorName =>
        separator switch
        {
            '\t' => "tabs",
            ';' => "semicolons",
            '|' => "bars",
            _ => "commas",
        };

    /// <exception cref="StudyException">The bytes are not a table of text.</exception>
    public static DelimitedTextSheet Open(DataRequest request, byte[] bytes)
    {
        var encoding = TextFile.DetectEncoding(bytes);
        var sample = encoding.GetString(bytes, 0, Math.Min(bytes.Length, SampleBytes));
        if (IsAnotherFormat(sample))
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.NotText,
                request.DataLinePlace,
                LocalizedText.Of($"{request.Path} is neither a table of text nor an Excel workbook"),
                LocalizedText.Of("open it in a spreadsheet, and save it as xlsx or CSV")
            );
        }

        return new DelimitedTextSheet(request.Path, bytes, encoding, DetectSeparator(sample));
    }

    public override IEnumerable<SheetRow> ReadRows(params IReadOnlyList<RowFilter> filters)
    {
        using var text = new StreamReader(new MemoryStream(bytes), encoding);
        using var reader = OpenReader(text);
        while (MoveNext(reader))
        {
            if (ToSheetRow(reader.Current, filters) is { } row)
            {
                yield return row;
            }
        }
    }

    /// <summary>Whether the file is binary, or begins as HTML, XML, JSON or PDF does.</summary>
    private static bool IsAnotherFormat(string sample)
    {
        var start = sample.TrimStart(ByteOrderMark).TrimStart();
        return sample.Contains('\0', StringComparison.Ordinal)
            || start.StartsWith('<')
            || start.StartsWith('{')
            || start.StartsWith("%PDF", StringComparison.Ordinal);
    }

    /// <summary>The rows of a table have equally many cells, so its separator is as frequent on every line.</summary>
    private static char DetectSeparator(string sample)
    {
        var outsideQuotes = string.Concat(sample.Split('"').Where((_, i) => i % 2 == 0));
        var lines = SplitLines(outsideQuotes).Take(SampleLineCount).ToList();
        var bestCount = Separators.Max(candidate => CountAgreeingLines(lines, candidate));
        if (bestCount == 0)
        {
            return ',';
        }

        var enough = MinShareOfBestSeparator * bestCount;
        return Separators.First(candidate => CountAgreeingLines(lines, candidate) >= enough);
    }

    /// <summary>The size of the largest group of lines that contain a separator equally often.</summary>
    private static int CountAgreeingLines(List<string> lines, char candidate)
    {
        var counts = lines.Select(line => line.AsSpan().Count(candidate)).Where(count => count > 0);
        return counts.GroupBy(count => count).Select(group => group.Count()).DefaultIfEmpty(0).Max();
    }

    private static string[] SplitLines(string text) => text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private SepReader OpenReader(TextReader text)
    {
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.All,
            DisableColCountCheck = true,
            CreateToString = SepToString.OnePool(MaxPooledLength, maximumCapacity: MaxPooledCount),
        };
        try
        {
            return options.From(text);
        }
        catch (NotSupportedException)
        {
            throw EndlessRowError();
        }
    }

    private bool MoveNext(SepReader reader)
    {
        try
        {
            return reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw EndlessRowError();
        }
    }

    /// <summary>Returns null if the row is empty, or fails a filter.</summary>
    private SheetRow? ToSheetRow(SepReader.Row row, IReadOnlyList<RowFilter> filters)
    {
        var spansLines = row.LineNumberToExcl - row.LineNumberFrom > 1;
        if (spansLines)
        {
            CheckForStrayQuote(row);
        }

        if (!PassesAll(row, filters))
        {
            return null;
        }

        var cells = new object[row.ColCount];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = row[column].ToString().Trim().Trim(ByteOrderMark, EndOfFileMark, ZeroWidthSpace);
        }

        // Sep counts the first row twice, having read it once to look for a header.
        var number = row.RowIndex == 0 ? 1 : row.LineNumberFrom;
        return Array.Exists(cells, cell => cell is not "") ? new SheetRow(number, cells) : null;
    }

    /// <summary>Every filter sees the row, even after one has failed, since each records the values it meets.</summary>
    private static bool PassesAll(SepReader.Row row, IReadOnlyList<RowFilter> filters)
    {
        var passes = true;
        for (var i = 0; i < filters.Count; i++)
        {
            var filter = filters[i];
            passes &= filter.Column < row.ColCount && filter.Passes(row[filter.Column].ToString());
        }

        return passes;
    }

    /// <summary>A quoted cell may hold line breaks. But if it holds rows of data, its quote was never closed.</summary>
    private void CheckForStrayQuote(SepReader.Row row)
    {
        for (var column = 0; column < row.ColCount; column++)
        {
            var laterLines = SplitLines(row[column].ToString()).Skip(1);
            if (laterLines.Any(LooksLikeDataRow))
            {
                var firstLine = row.Span.ToString().Split('\r', '\n')[0];
                var lineAsCell = new SheetCell(this, new SheetRow(row.LineNumberFrom, [firstLine]), Column: 0);
                throw DiagnosticBag.Failure(
                    DiagnosticCode.BadTable,
                    lineAsCell.Place,
                    LocalizedText.Of("a quotation mark in this row swallows the rows below it"),
                    LocalizedText.Of("close it, or remove it")
                );
            }
        }
    }

    private bool LooksLikeDataRow(string line)
    {
        var cells = line.Split(separator);
        return cells.Length > 1 && cells.Take(CellsSearchedForDate).Any(DateParser.IsDate);
    }

    /// <summary>For when Sep gives up on a row that is longer than it can hold.</summary>
    private StudyException EndlessRowError() =>
        DiagnosticBag.Failure(
            DiagnosticCode.BadTable,
            place: null,
            LocalizedText.Of($"{Path} has a row that never ends"),
            LocalizedText.Of("look for a quotation mark that is not closed")
        );
}
