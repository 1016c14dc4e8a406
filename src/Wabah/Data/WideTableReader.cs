using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Makes times and fields of a table whose times run across its header:
/// <code>
/// State    | Country   | 3/30/20 | 3/31/20
/// Victoria | Australia | 2       | 3
/// Tasmania | Australia | 3       | 5
/// </code>
/// Each text to the left of the times is a label, and names the sum of the rows that have it. So this table has the
/// fields "Victoria", "Australia" and "Tasmania". Sub-columns give each label several, as in "Victoria / deaths".
/// </summary>
/// <param name="sheet">The sheet.</param>
/// <param name="layout">Its table.</param>
/// <param name="request">The user's options.</param>
/// <param name="allRows">The rows with figures that pass the user's filters.</param>
internal sealed class WideTableReader(Sheet sheet, TableLayout layout, DataRequest request, List<SheetRow> allRows)
{
    private const int MaxListedRows = 8;

    private readonly WideHeader across = layout.Across!;
    private readonly List<List<TimeHeading>> times = layout.Across!.GroupByTime();

    /// <summary>Whether a row has figures under the times, and does not merely repeat the header.</summary>
    public static bool HasFigures(SheetRow row, WideHeader across)
    {
        bool HasFigure(TimeHeading heading) =>
            row.HasNumberIn(heading.Column) || row.Text(heading.Column) is [>= '0' and <= '9', ..];

        bool Repeats(TimeHeading heading)
        {
            var header = heading.Cell.Row;
            var isWordUnderMergedCell = !header.IsFilled(heading.Column) && !row.HasNumberIn(heading.Column);
            return isWordUnderMergedCell || row[heading.Column].Equals(header[heading.Column]);
        }

        return across.Headings.Any(HasFigure) && !across.Headings.All(Repeats);
    }

    /// <summary>Says which rows a field is the sum of, and which were left out of it.</summary>
    public static void WarnOfSummedRows(DataField field, DataRequest request, DiagnosticBag diagnostics)
    {
        field.Totals.Warn(request, diagnostics);
        if (field.EmptyTotals is [var first, ..])
        {
            diagnostics.Warn(
                DiagnosticCode.DoubtfulData,
                first.Place,
                LocalizedText.Of(
                    $"""
                    the total is read as 0 where all the other rows are blank ({SheetCell.ListNames(field.EmptyTotals)})
                    """
                ),
                LocalizedText.Of(
                    $"""
                    if those periods are not reported yet, {request.SuggestAdding(request.FormatSwitch("sum"))}  to
                    leave them out
                    """
                )
            );
        }

        if (field.Sources.Count < 2)
        {
            return;
        }

        var rowNumbers = field.Sources.Select(cellAt => cellAt(0).Row.Number).ToList();
        var listed = string.Join(", ", rowNumbers.Take(MaxListedRows));
        if (rowNumbers.Count > MaxListedRows)
        {
            listed += ", …";
        }

        diagnostics.Warn(
            DiagnosticCode.Assumption,
            field.CellAt(0).Place,
            LocalizedText.Of($"{rowNumbers.Count} rows match, and are summed (rows {listed})"),
            LocalizedText.Of("to read one alone, add a filter")
        );
    }

    /// <summary>A formula gives a total of 0 for a month that nobody has reported yet.</summary>
    private List<SheetCell> FindEmptyTotals(SheetRow total, List<int?> columns) =>
        [
            .. columns
                .OfType<int>()
                .Where(column =>
                    WrittenNumber.FigureIn(total[column]) == 0
                    && allRows.Count > 1
                    && allRows.TrueForAll(row => ReferenceEquals(row, total) || !row.IsFilled(column))
                )
                .Select(column => new SheetCell(sheet, total, column)),
        ];

    public SheetTable Read()
    {
        var fields = new List<DataField>();
        if (request.Filters.Count > 0 || allRows.Count == 1)
        {
            var sumName = across.IsDated ? SheetTable.SumFieldName : SheetTable.CasesName;
            fields.AddRange(SumRows(subName => subName.Length > 0 ? subName : sumName, allRows, label: ""));
        }

        var sumFieldCount = fields.Count;
        foreach (var (label, labelledRows) in GroupByLabel(allRows))
        {
            fields.AddRange(
                SumRows(
                    subName => subName.Length > 0 ? label + NameMatcher.HeaderSeparator + subName : label,
                    labelledRows,
                    label
                )
            );
        }

        var hasContexts = across.Headings.Any(heading => heading.Context != default);
        return new SheetTable(sheet, layout, times.ConvertAll(headings => headings[0].Cell), fields)
        {
            TimePart = across.Part,
            Contexts = hasContexts ? times.ConvertAll(headings => headings[0].Context) : null,
            HasSeriesInRows = true,
            SumFieldCount = sumFieldCount,
            GrandTotalFields = new(() => FindGrandTotal(allRows, fields)),
        };
    }

    private List<DataField> FindGrandTotal(List<SheetRow> rows, List<DataField> fields)
    {
        if (rows.Count < 2 || FindTotals(rows).GrandTotal is not { } index)
        {
            return [];
        }

        var ofRow = fields.FindAll(field =>
            field.Sources.Count == 1 && ReferenceEquals(field.CellAt(0).Row, rows[index])
        );
        return [.. ofRow.TakeLast(across.SubNames.Count)];
    }

    private OrderedDictionary<string, List<SheetRow>> GroupByLabel(List<SheetRow> rows)
    {
        var rowsByLabel = new OrderedDictionary<string, List<SheetRow>>();
        foreach (var row in rows)
        {
            // A row with no label goes by its number.
            var unlabelled = FormattableString.Invariant($"Row {row.Number}");
            foreach (var label in LabelsOf(row).Where(label => label.Length > 0).Distinct().DefaultIfEmpty(unlabelled))
            {
                rowsByLabel.TryAdd(label, []);
                rowsByLabel[label].Add(row);
            }
        }

        return rowsByLabel;
    }

    /// <summary>The texts to the left of the times. A number there, such as a latitude, is no label.</summary>
    private string[] LabelsOf(SheetRow row) =>
        [.. Enumerable.Range(0, across.FirstColumn).Select(column => row.HasTextIn(column) ? row.Text(column) : "")];

    /// <summary>
    /// A field for each sub-column. Rows of totals are left out of a sum, which they would count twice.
    /// </summary>
    private IEnumerable<DataField> SumRows(Func<string, string> nameOf, List<SheetRow> rows, string label)
    {
        var totals = rows.Count < 2 || TotalLabels.IsTotal(label) ? TotalRows.None : FindTotals(rows);
        var summed = rows.Where((_, index) => !totals.Contains(index)).ToList();
        if (summed.Count == 0)
        {
            yield break;
        }

        foreach (var subName in across.SubNames)
        {
            var columns = WideHeader.ColumnsOf(times, subName);
            CellSource CellsAlong(SheetRow row) =>
                position => new SheetCell(sheet, row, columns[position] ?? row.Cells.Length);
            var emptyTotals = summed is [var only] && TotalLabels.IsTotal(label) ? FindEmptyTotals(only, columns) : [];
            yield return new DataField(nameOf(subName), summed.ConvertAll(CellsAlong))
            {
                Totals = totals,
                EmptyTotals = emptyTotals,
            };
        }
    }

    private TotalRows FindTotals(List<SheetRow> rows)
    {
        double[] Figures(SheetRow row, string subName) =>
            [
                .. WideHeader
                    .ColumnsOf(times, subName)
                    .Select(column => WrittenNumber.FigureIn(column is { } known ? row[known] : "")),
            ];

        var parts = rows.ConvertAll(row => new SummedPart(
            LabelsOf(row),
            [.. across.SubNames.Select(subName => Figures(row, subName))],
            new SheetCell(sheet, row, across.FirstColumn),
            (field, time) =>
                new SheetCell(
                    sheet,
                    row,
                    WideHeader.ColumnsOf(times, across.SubNames[field])[time] ?? across.FirstColumn
                )
        ));
        return new TotalRowFinder(parts, request).Find();
    }
}
