using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Reads the sheets of an xlsx or xls file through the ExcelDataReader library. A formula gives the value that it had
/// when the file was saved.
/// </summary>
internal static class WorkbookReader
{
    /// <summary>Excel gives a time of day with no date a day in this year or the one before.</summary>
    private const int ExcelFirstYear = 1900;

    // An xls file may keep its text in a Windows code page.
    static WorkbookReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Whether a file begins as a workbook does, whatever its name says.</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> bytes)
    {
        // An xls file is a "compound file". The oldest are bare records, of which the first gives the version.
        var isCompoundFile = bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];
        var isBareXls = bytes is [9, 2 or 4 or 8, _, 0, ..];
        return IsZipArchive(bytes) || isCompoundFile || isBareXls;
    }

    /// <summary>The sheets in order, with the hidden ones last.</summary>
    /// <exception cref="StudyException">The workbook is damaged, encrypted or too large.</exception>
    public static List<Sheet> Open(DataRequest request, byte[] bytes)
    {
        try
        {
            CheckUnpackedSize(request, bytes);
            return ReadSheets(request, bytes);
        }
        catch (InvalidPasswordException)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadTable,
                request.DataLinePlace,
                LocalizedText.Of($"{request.Path} is encrypted"),
                LocalizedText.Of("save a copy without a password")
            );
        }
        catch (Exception exception) when (exception is not StudyException)
        {
            // A damaged file can make the library throw almost anything.
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadTable,
                request.DataLinePlace,
                LocalizedText.Of($"{request.Path} is damaged, or is not an Excel workbook"),
                LocalizedText.Of("open it in a spreadsheet, and save it as xlsx or CSV")
            );
        }
    }

    private static bool IsZipArchive(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8);

    /// <summary>An xlsx file is a zip archive, and a small one can unpack to more than the memory holds.</summary>
    private static void CheckUnpackedSize(DataRequest request, byte[] bytes)
    {
        if (!IsZipArchive(bytes))
        {
            return;
        }

        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes)
        {
            throw DiagnosticBag.LimitFailure(
                request.DataLinePlace,
                LocalizedText.Of($"{request.Path} unpacks to more than"),
                Limits.UnpackedBytes,
                LocalizedText.Of("bytes"),
                LocalizedText.Of("save the sheet that you need as CSV")
            );
        }
    }

    private static List<Sheet> ReadSheets(DataRequest request, byte[] bytes)
    {
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var visibleSheets = new List<Sheet>();
        var hiddenSheets = new List<Sheet>();
        var cellCount = 0L;
        do
        {
            cellCount += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
            CheckCellCount(request, cellCount);

            var rows = ReadRows(reader);
            var sheets = reader.VisibleState == "visible" ? visibleSheets : hiddenSheets;
            sheets.Add(new Worksheet(request.Path, reader.Name, rows));
        } while (reader.NextResult());

        return [.. visibleSheets, .. hiddenSheets];
    }

    private static void CheckCellCount(DataRequest request, long cellCount)
    {
        if (cellCount > Limits.DataCells)
        {
            throw DiagnosticBag.LimitFailure(
                request.DataLinePlace,
                LocalizedText.Of($"{request.Path} has more than", context: "cells"),
                Limits.DataCells,
                LocalizedText.Of("cells"),
                LocalizedText.Of("save the sheet that you need as CSV")
            );
        }
    }

    /// <summary>The current sheet's rows that hold anything, each without the empty cells at its end.</summary>
    private static List<SheetRow> ReadRows(IExcelDataReader reader)
    {
        var rows = new List<SheetRow>();
        for (var number = 1; reader.Read(); number++)
        {
            var cells = Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).Select(ToCellValue).ToArray();
            var length = Array.FindLastIndex(cells, cell => cell is not "") + 1;
            if (length > 0)
            {
                rows.Add(new SheetRow(number, cells[..length]));
            }
        }

        return rows;
    }

    /// <summary>Reduces a value to one of the three kinds that a <see cref="SheetRow"/> holds.</summary>
    private static object ToCellValue(object? value) =>
        value switch
        {
            double number => number,
            int number => (double)number,

            // The half second keeps a midnight that rounding has put a little early on its own day.
            DateTime { Year: > ExcelFirstYear } moment => DateOnly.FromDateTime(moment.AddMilliseconds(500)),
            _ => FormattableString.Invariant($"{value}").Trim(),
        };

    /// <summary>A sheet whose rows are all in memory.</summary>
    private sealed class Worksheet(string path, string name, List<SheetRow> rows) : Sheet
    {
        public override string Path => path;

        public override string? Name => name;

        public override string FormatDescription => "an Excel workbook";

        public override char? Separator => null;

        public override IEnumerable<SheetRow> ReadRows(params IReadOnlyList<RowFilter> filters) =>
            rows.Where(row => filters.All(filter => filter.Passes(row.Text(filter.Column))));
    }
}
