using System.Text;
using nietras.SeparatedValues;
using Wabah.Diagnostics;
using Wabah.IO;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>Reads separated text as it goes, so that the rows that a filter turns away cost no memory.</summary>
internal static class DelimitedTextReader
{
    private const int SampleBytes = 1 << 18;

    /// <exception cref="StudyException">The bytes are not a table of text.</exception>
    public static Sheet Open(DataRequest request, byte[] bytes)
    {
        var encoding = TextFile.DetectEncoding(bytes);
        var sample = encoding.GetString(bytes, 0, Math.Min(bytes.Length, SampleBytes));
        if (
            sample.Contains('\0', StringComparison.Ordinal)
            || sample.TrimStart('\uFEFF').TrimStart() is ['<' or '{', ..] or ['%', 'P', 'D', 'F', ..]
        )
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.NotText,
                request.DataLinePlace,
                LocalizedText.Of($"{request.Path} is neither a table of text nor an Excel workbook"),
                LocalizedText.Of("open it in a spreadsheet, and save it as xlsx or CSV")
            );
        }

        var separator = Separator(sample);
        var marks = separator switch
        {
            '\t' => "tabs",
            ';' => "semicolons",
            '|' => "bars",
            _ => "commas",
        };
        Sheet? sheet = null;
        return sheet = new Sheet(request.Path, null, $"text in {encoding.WebName}, with {marks}", separator, filters =>
            Rows(sheet!, bytes, encoding, filters)
        );
    }

    /// <summary>
    /// The mark that most lines have equally often. A comma comes last, since it may be a decimal mark.
    /// </summary>
    private static char Separator(string sample)
    {
        var unquoted = string.Concat(sample.Split('"').Where((_, i) => i % 2 == 0));
        var lines = unquoted.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(200).ToList();
        int Agreeing(char mark) =>
            lines
                .Select(line => line.AsSpan().Count(mark))
                .Where(count => count > 0)
                .CountBy(count => count)
                .Select(pair => pair.Value)
                .DefaultIfEmpty()
                .Max();
        var best = "\t;|,".Max(Agreeing);
        return best == 0 ? ',' : "\t;|,".First(mark => Agreeing(mark) >= 0.7 * best);
    }

    private static IEnumerable<SheetRow> Rows(
        Sheet sheet,
        byte[] bytes,
        Encoding encoding,
        IReadOnlyList<RowFilter> filters
    )
    {
        var options = new SepReaderOptions(new Sep(sheet.Separator!.Value))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.All,
            DisableColCountCheck = true,
            CreateToString = SepToString.OnePool(maximumStringLength: 64, maximumCapacity: 1 << 15),
        };
        using var text = new StreamReader(new MemoryStream(bytes), encoding);
        using var reader = Guard(sheet, () => options.From(text));
        Func<SheetRow?> next = () => Next(sheet, reader, filters);
        while (Guard(sheet, next) is { } sheetRow)
        {
            yield return sheetRow;
        }
    }

    private static T Guard<T>(Sheet sheet, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadTable,
                null,
                LocalizedText.Of($"{sheet.Path} has a row that never ends"),
                LocalizedText.Of("look for a quotation mark that is not closed")
            );
        }
    }

    private static SheetRow? Next(Sheet sheet, SepReader reader, IReadOnlyList<RowFilter> filters)
    {
        while (reader.MoveNext())
        {
            var row = reader.Current;
            var passes = true;
            for (var i = 0; i < filters.Count; i++)
            {
                passes &= filters[i].Column < row.ColCount && filters[i].Passes(row[filters[i].Column].ToString());
            }

            if (row.LineNumberToExcl - row.LineNumberFrom > 1)
            {
                CheckQuotes(sheet, row);
            }

            var cells = passes ? new object[row.ColCount] : [];
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = row[i].ToString().Trim().Trim('\uFEFF', '\u001A', '\u200B');
            }

            if (Array.Exists(cells, cell => cell is not ""))
            {
                // Sep counts the first row twice, having read it once to look for a header.
                return new SheetRow(row.RowIndex == 0 ? 1 : row.LineNumberFrom, cells);
            }
        }

        return null;
    }

    /// <summary>A cell may hold line breaks, but one that holds rows of data began at a stray quotation mark.</summary>
    private static void CheckQuotes(Sheet sheet, SepReader.Row row)
    {
        for (var i = 0; i < row.ColCount; i++)
        {
            var lines = row[i].ToString().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
            if (
                lines
                    .Skip(1)
                    .Any(line =>
                        line.Split(sheet.Separator!.Value) is { Length: > 1 } cells
                        && cells.Take(4).Any(cell => WrittenDate.Parse(cell) is not null)
                    )
            )
            {
                var place = new SheetCell(
                    sheet,
                    new SheetRow(row.LineNumberFrom, [row.Span.ToString().Split('\r', '\n')[0]]),
                    0
                ).Place;
                throw DiagnosticBag.Failure(
                    DiagnosticCode.BadTable,
                    place,
                    LocalizedText.Of("a quotation mark in this row swallows the rows below it"),
                    LocalizedText.Of("close it, or remove it")
                );
            }
        }
    }
}
