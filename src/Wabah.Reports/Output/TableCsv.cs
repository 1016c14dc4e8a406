using Wabah.Localization;

namespace Wabah.Reports.Output;

/// <summary>
/// A report's table for a spreadsheet. A cell that shows one number becomes that number, to the digits shown.
/// </summary>
internal static class TableCsv
{
    public static void Write(Stream stream, Table table, Locale locale)
    {
        using var csv = new CsvWriter(stream);
        csv.WriteRow(table.Columns.Select(column => column.Heading.ToString()));
        foreach (var row in table.Rows)
        {
            foreach (var (text, column) in row.Select(cell => cell.ToString()).Zip(table.Columns))
            {
                if (column.IsNumeric && locale.ParseNumber(text) is { } number)
                {
                    csv.Write(number);
                }
                else
                {
                    csv.Write(text);
                }
            }

            csv.EndRow();
        }
    }
}
