using System.IO.Compression;
using System.Security;
using static System.FormattableString;

namespace Wabah.Tests.Support;

/// <summary>
/// Writes the least that makes an xlsx file. A cell is text, a number, a date, or an error such as #DIV/0!.
/// </summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] FromCells(params (string Name, object?[][] Rows)[] sheets) =>
        FromRowXml([
            .. sheets.Select(sheet =>
                (
                    sheet.Name,
                    string.Concat(
                        sheet.Rows.Select(
                            (row, i) =>
                                "<row "
                                + $"r='{i + 1}'>"
                                + string.Concat(row.Select((cell, j) => Cell($"{(char)('A' + j)}{i + 1}", cell)))
                                + "</row>"
                        )
                    )
                )
            ),
        ]);

    public static byte[] FromRowXml(params (string Name, string Rows)[] sheets)
    {
        var listed = sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>");
        var linked = sheets.Select(
            (_, i) => $"<Relationship Id='s{i}' Type='{Links}/worksheet' Target='worksheets/s{i}.xml'/>"
        );
        (string Path, string Text)[] parts =
        [
            (
                "workbook.xml",
                $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets>{string.Concat(listed)}</sheets></workbook>"
            ),
            (
                "_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + string.Concat(linked)
                    + $"<Relationship Id='t' Type='{Links}/styles' Target='styles.xml'/></Relationships>"
            ),
            (
                "styles.xml",
                $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>"
            ),
            .. sheets.Select(
                (sheet, i) =>
                    (
                        $"worksheets/s{i}.xml",
                        $"<worksheet xmlns='{Main}'><sheetData>{sheet.Rows}</sheetData></worksheet>"
                    )
            ),
        ];
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, text) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry("xl/" + path).Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(string name, object? value) =>
        value switch
        {
            null => "",
            DateOnly date => $"<c r='{name}' s='1'><v>{date.DayNumber - new DateOnly(1899, 12, 30).DayNumber}</v></c>",
            string and ['#', ..] => $"<c r='{name}' t='e'><v>{value}</v></c>",
            string text => $"<c r='{name}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            _ => Invariant($"<c r='{name}'><v>{value}</v></c>"),
        };
}
