using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Accounts for the rows of a table that are not read. Totals and notes are only listed. Any other row with figures
/// gets a warning.
/// </summary>
internal sealed class LeftOutRows(SheetTable table, TimeReading reading, DataRequest request, DiagnosticBag diagnostics)
{
    /// <summary>A row is searched for figures in this many fields.</summary>
    private const int MaxFieldsSearched = 100;

    /// <summary>No more rows than this are tried for being the sum of their columns.</summary>
    private const int MaxUnlabelledTotals = 5;

    private readonly List<DataField> figureFields =
    [
        .. table
            .Fields.Where(field =>
                !field.IsLabel && (table.HasSeriesInRows || !ColumnMeaning.IsNamedAsIdentifier(field.Name))
            )
            .Take(MaxFieldsSearched),
    ];

    /// <summary>How many rows of the file a position stands for.</summary>
    public int RowCountAt(int position) => table.IsLineList ? (int)(double)table.Fields[0].CellAt(position).Value : 1;

    /// <summary>
    /// Warns of the rows that have figures and no time, and returns the time cells of totals and notes.
    /// </summary>
    public List<SheetCell> SortUntimed(List<int> untimed, List<int> timed)
    {
        var mistakes = new List<int>();
        var totalsAndNotes = new List<SheetCell>();
        foreach (var position in untimed)
        {
            var hasFigures = HasFigures(position);
            var mayBeTotal = mistakes.Count < MaxUnlabelledTotals && (position > timed[^1] || position < timed[0]);
            if (hasFigures && !IsLabelledAsSummary(position) && !(mayBeTotal && IsSumOfColumn(position, timed)))
            {
                mistakes.Add(position);
            }
            else if (hasFigures || position > timed[^1])
            {
                totalsAndNotes.Add(table.TimeCells[position]);
            }
        }

        var missingWeeks = mistakes.FindAll(reading.MissingWeeks.Contains);
        var others = mistakes.Except(missingWeeks).ToList();
        Warn(missingWeeks, LocalizedText.Of("is a week 53 in a year that has only 52"));
        WarnOfBlanks(others.FindAll(position => table.TimeCells[position].Text.Length == 0));
        var fault = reading.IsDated ? LocalizedText.Of("is not a date") : LocalizedText.Of("is not a time");
        Warn(others.FindAll(position => table.TimeCells[position].Text.Length > 0), fault);
        return [.. totalsAndNotes.Distinct()];
    }

    public void Warn(List<int> positions, LocalizedText fault)
    {
        if (CellsOf(positions) is not [var first, .. var rest])
        {
            return;
        }

        var restCount = table.IsLineList ? positions.Sum(RowCountAt) - 1 : rest.Count;
        var restNames = rest.Count == 0 ? "" : $" ({SheetCell.ListNames(rest, withSheets: table.Sheets.Count > 1)})";
        var others = restCount == 0 ? "" : LocalizedText.Of($", as are {restCount} more{restNames}");
        diagnostics.Warn(
            DiagnosticCode.DataLeftOut,
            first.Place,
            LocalizedText.Of($"{first} in cell {first.Name} {fault}, so its data are left out{others}"),
            LocalizedText.Of("if it is mistyped, correct it in the file")
        );
    }

    public void WarnOfLongerPeriods(List<int> positions)
    {
        if (CellsOf(positions.FindAll(HasFigures)) is not [var first, ..] cells)
        {
            return;
        }

        diagnostics.Warn(
            DiagnosticCode.TotalsLeftOut,
            first.Place,
            LocalizedText.Of(
                $"a row is left out where other rows cover parts of its period ({SheetCell.ListNames(cells)})"
            ),
            LocalizedText.Of("to read the longer periods instead, pick their rows with a where filter")
        );
    }

    private void WarnOfBlanks(List<int> positions)
    {
        if (CellsOf(positions) is not [var first, ..] cells)
        {
            return;
        }

        var rowCount = table.IsLineList ? positions.Sum(RowCountAt) : cells.Count;
        var names = table.IsLineList && rowCount > cells.Count ? first.Name + ", …" : SheetCell.ListNames(cells);
        diagnostics.Warn(
            DiagnosticCode.DataLeftOut,
            first.Place,
            LocalizedText.Of($"the time is blank in {rowCount} of the rows, so they are left out ({names})"),
            LocalizedText.Of(
                $"""
                fill it in where it is known; or if it is that of the row above,
                {request.SuggestAdding(request.FormatOption("labels", "fill"))}
                """
            )
        );
    }

    private List<SheetCell> CellsOf(List<int> positions) =>
        [.. positions.Select(position => table.TimeCells[position]).Distinct()];

    /// <summary>In a line list every row is a case, unless it has words where its date should be.</summary>
    private bool HasFigures(int position) =>
        table.IsLineList
            ? !TotalLabels.IsSummary(table.TimeCells[position].Text)
            : figureFields.Exists(field => field.CellAt(position).IsNumber);

    private bool IsLabelledAsSummary(int position)
    {
        var cell = table.TimeCells[position];
        var hasLabelInRow = !table.IsWide && cell.Row.Cells.OfType<string>().Any(TotalLabels.IsSummary);
        return !table.IsLineList && (TotalLabels.IsSummary(cell.Text) || hasLabelInRow);
    }

    private bool IsSumOfColumn(int position, List<int> timed)
    {
        var field = figureFields.Find(each => WrittenNumber.FigureIn(each.CellAt(position).Value) > 0);
        if (field is null || table.IsLineList)
        {
            return false;
        }

        var figures = timed
            .Select(each => WrittenNumber.FigureIn(field.CellAt(each).Value))
            .Where(figure => figure > 0)
            .ToList();
        return figures.Count > 1 && figures.Sum() == WrittenNumber.FigureIn(field.CellAt(position).Value);
    }
}
