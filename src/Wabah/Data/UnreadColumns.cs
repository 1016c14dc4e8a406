using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>Warns of columns that are passed over, though they seem to hold the cases or their times.</summary>
internal static class UnreadColumns
{
    private const int MaxFields = 60;

    /// <summary>Fewer rows than this could be people or places with the names of months.</summary>
    private const int LeastMonths = 3;

    /// <summary>Cells such as "12 (1)", for cases and deaths, are text.</summary>
    public static void WarnOfCasesAsText(DataSet data, DiagnosticBag diagnostics)
    {
        var table = data.SheetTable;
        foreach (var field in table.Fields.Take(MaxFields))
        {
            if (field.IsLabel || !ColumnMeaning.IsNamedAsCases(field.Name) || data.IsNumeric(field))
            {
                continue;
            }

            var cells = Enumerable.Range(0, table.TimeCells.Count).Select(field.CellAt);
            if (cells.FirstOrDefault(IsTextWithFigure) is { Sheet: not null } cell)
            {
                diagnostics.Warn(
                    DiagnosticCode.DataLeftOut,
                    cell.Place,
                    LocalizedText.Of($"\"{field.Name}\" is not read, since {cell} in cell {cell.Name} is not a number"),
                    LocalizedText.Of("write one number alone in each cell, and give any other a column of its own")
                );
            }
        }
    }

    /// <summary>The rows of a table with years across are named only by what stands to the left of those.</summary>
    public static void WarnOfMonthsToTheRight(DataSet data, DiagnosticBag diagnostics)
    {
        var table = data.SheetTable;
        var rows = table.Fields.Take(MaxFields).SelectMany(field => field.Sources).Select(cellAt => cellAt(0).Row);
        foreach (var heading in table.Layout.Across?.OtherHeadings ?? [])
        {
            var months = rows.Select(row => MonthNames.Find(row.Text(heading.Column))).OfType<int>();
            if (months.Distinct().Count() >= LeastMonths)
            {
                diagnostics.Warn(
                    DiagnosticCode.DataLeftOut,
                    heading.Place,
                    LocalizedText.Of($"the months in the column {heading} are not read, since they follow the figures"),
                    LocalizedText.Of("move that column to the left of them")
                );
            }
        }
    }

    private static bool IsTextWithFigure(SheetCell cell) =>
        cell.Text is [>= '0' and <= '9', ..] && double.IsNaN(WrittenNumber.FigureIn(cell.Value));
}
