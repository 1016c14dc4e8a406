using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>Reads the sheets of an xlsx or xls file, with the values that its formulas last had.</summary>
internal static class WorkbookReader
{
    static WorkbookReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [9, 2 or 4 or 8, _, 0, ..];

    /// <summary>The sheets in order, with the hidden ones last.</summary>
    /// <exception cref="StudyException">The workbook is damaged, encrypted or too large.</exception>
    public static List<Sheet> Open(DataRequest request, byte[] bytes)
    {
        try
        {
            CheckUnpackedSize(request, bytes);
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            var sheets = new List<(Sheet Sheet, bool IsHidden)>();
            var cells = 0L;
            do
            {
                cells += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
                if (cells > Limits.DataCells)
                {
                    throw DiagnosticBag.LimitFailure(
                        request.DataLinePlace,
                        LocalizedText.Of($"{request.Path} has more than", context: "cells"),
                        Limits.DataCells,
                        LocalizedText.Of("cells"),
                        LocalizedText.Of("save the sheet that you need as CSV")
                    );
                }

                var rows = Rows(reader);
                sheets.Add(
                    (
                        new Sheet(request.Path, reader.Name, "an Excel workbook", null, filters =>
                            rows.Where(sheetRow => filters.All(filter => filter.Passes(sheetRow.Text(filter.Column))))
                        ),
                        reader.VisibleState != "visible"
                    )
                );
            } while (reader.NextResult());
            return [.. sheets.OrderBy(pair => pair.IsHidden).Select(pair => pair.Sheet)];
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
        catch (Exception fault) when (fault is not StudyException)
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

    private static void CheckUnpackedSize(DataRequest request, byte[] bytes)
    {
        using var archive = bytes[0] == 'P' ? new ZipArchive(new MemoryStream(bytes)) : null;
        if (archive?.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes)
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

    private static List<SheetRow> Rows(IExcelDataReader reader)
    {
        var rows = new List<SheetRow>();
        for (var number = 1; reader.Read(); number++)
        {
            var cells = Enumerable.Range(0, reader.FieldCount).Select(i => Plain(reader.GetValue(i))).ToArray();
            if (Array.FindLastIndex(cells, cell => cell is not "") is >= 0 and var last)
            {
                rows.Add(new SheetRow(number, cells[..(last + 1)]));
            }
        }

        return rows;
    }

    private static object Plain(object? value) =>
        value switch
        {
            double number => number,
            int number => (double)number,
            DateTime { Year: > 1900 } moment => DateOnly.FromDateTime(moment.AddMilliseconds(500)),
            _ => FormattableString.Invariant($"{value}").Trim(),
        };
}
