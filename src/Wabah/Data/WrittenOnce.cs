using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Gives a year, a date or a district that is written once to each of the rows below it, as a merged cell means it. The
/// first rows show which columns are written so, unless the user's <c>labels</c> option says.
/// </summary>
internal sealed class WrittenOnce
{
    private readonly Sheet sheet;
    private readonly TableLayout layout;
    private readonly DataRequest request;

    /// <summary>The first rows of data, without headings, totals and notes.</summary>
    private readonly List<SheetRow> rows;

    private readonly Dictionary<int, object> carried = [];

    /// <summary>The weeks or months that have come since a year was last written, in order.</summary>
    private readonly List<int> periodsOfYear = [];

    public WrittenOnce(Sheet sheet, TableLayout layout, DataRequest request)
    {
        this.sheet = sheet;
        this.layout = layout;
        this.request = request;
        rows =
        [
            .. layout.SampleRows.Where(row =>
                row.FilledColumns.Count() > 1 && !row.Cells.OfType<string>().Any(TotalLabels.IsSummary)
            ),
        ];
        Columns = request.Labels == "as-written" ? [] : [.. Enumerable.Range(0, LabelsEnd).Where(IsWrittenOnce)];
    }

    public List<int> Columns { get; }

    /// <summary>The columns before this one may hold labels.</summary>
    private int LabelsEnd => layout.Across?.FirstColumn ?? layout.ColumnNames.Count;

    /// <summary>Completes the next row of the table.</summary>
    public SheetRow Fill(SheetRow row)
    {
        if (Columns.Count == 0 || row.FilledColumns.Count() < 2)
        {
            return row;
        }

        PassIntoNextYear(row);
        var cells = Enumerable
            .Range(0, Math.Max(row.Cells.Length, Columns[^1] + 1))
            .Select(column => row[column])
            .ToArray();
        foreach (var column in Columns)
        {
            if (row.IsFilled(column))
            {
                carried[column] = row[column];
            }
            else
            {
                cells[column] = carried.GetValueOrDefault(column, "");
            }
        }

        return new SheetRow(row.Number, cells);
    }

    /// <summary>Says how the blanks were read in the columns by which rows are picked.</summary>
    /// <param name="filteredColumns">The columns of the user's filters.</param>
    /// <param name="diagnostics">Receives the notes.</param>
    public void Note(IEnumerable<int> filteredColumns, DiagnosticBag diagnostics)
    {
        if (request.Labels is not null || rows.Count == 0)
        {
            return;
        }

        // Unless they are added up, the rows of a wide table are picked by their labels too.
        var picking = filteredColumns.ToList();
        if (layout.Across is not null && !request.Sums)
        {
            picking.AddRange(Enumerable.Range(0, LabelsEnd).Except(layout.TimeColumns).Where(rows[0].HasTextIn));
        }

        foreach (var column in picking.Distinct().Where(HasBlanksBelowFirst))
        {
            var name = layout.ColumnNames[column];
            var blank = new SheetCell(sheet, rows.First(row => !row.IsFilled(column)), column);
            var fill = request.FormatOption("labels", "fill");
            var asWritten = request.FormatOption("labels", "as-written");
            var isFilled = Columns.Contains(column);
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                request.DataLinePlace,
                isFilled
                    ? LocalizedText.Of(
                        $"a blank in \"{name}\", as in cell {blank.Name}, is taken to repeat the label above it"
                    )
                    : LocalizedText.Of(
                        $"""
                        a blank in "{name}", as in cell {blank.Name}, is taken as no label, and not as the one above it
                        """
                    ),
                LocalizedText.Of(
                    $"""
                    {request.SuggestAdding(isFilled ? fill : asWritten)}  to confirm that, or  {(isFilled ? asWritten :
                    fill)}  for the other reading
                    """
                )
            );
        }
    }

    /// <summary>Under one written year, July to June goes on into the next.</summary>
    private void PassIntoNextYear(SheetRow row)
    {
        var yearColumn = layout.PartColumns.FirstOrDefault(part => part.Part == PeriodKind.Year)?.Column;
        if (yearColumn is not { } column || layout.TimeColumn is not { } time || !Columns.Contains(column))
        {
            return;
        }

        if (row.IsFilled(column))
        {
            periodsOfYear.Clear();
        }

        if (PeriodLabelParser.Parse(row[time], layout.TimePart) is not { } label)
        {
            return;
        }

        var wraps =
            periodsOfYear is [.., var last]
            && YearWraps.IsWrap(last, label.Number, label.Kind)
            && !periodsOfYear.Contains(label.Number);
        if (wraps && PeriodLabelParser.Parse(carried.GetValueOrDefault(column, ""), PeriodKind.Year)?.Year is { } year)
        {
            carried[column] = year + 1.0;
        }

        periodsOfYear.Add(label.Number);
    }

    private bool HasBlanksBelowFirst(int column) =>
        rows.Count > 1 && rows[0].IsFilled(column) && rows.Exists(row => !row.IsFilled(column));

    private bool IsWrittenOnce(int column)
    {
        if (!HasBlanksBelowFirst(column))
        {
            return false;
        }

        var isTime = layout.TimeColumns.Contains(column);
        var isPartOfLongTable =
            isTime && column != layout.TimeColumn && column != layout.EndColumn && layout.Across is null;
        if (isPartOfLongTable || request.Labels == "fill")
        {
            return isTime || rows[0].HasTextIn(column);
        }

        // The rows of one block must be told apart by something else: by a label, or by their times.
        var hasOtherLabels = Enumerable
            .Range(0, LabelsEnd)
            .Any(other => other != layout.TimeColumn && 2 * rows.Count(row => row.HasTextIn(other)) > rows.Count);
        if (isTime)
        {
            // In a line list, a blank date is as likely to be unknown.
            return BeginsBlocks(column) && hasOtherLabels && !request.Counts;
        }

        return BeginsBlocks(column)
            && rows[0].HasTextIn(column)
            && (layout.Across is null || hasOtherLabels || layout.PartColumns.Count > 0);
    }

    /// <summary>
    /// Whether many cells are blank, most labels have a blank below them, and none comes twice in a row.
    /// </summary>
    private bool BeginsBlocks(int column)
    {
        var filled = Enumerable.Range(0, rows.Count).Where(index => rows[index].IsFilled(column)).ToList();
        var beforeBlanks = filled.Count(index => index + 1 < rows.Count && !rows[index + 1].IsFilled(column));
        var repeats = filled
            .Zip(filled.Skip(1))
            .Any(pair => rows[pair.First][column].Equals(rows[pair.Second][column]));
        return 3 * (rows.Count - filled.Count) >= rows.Count && 2 * beforeBlanks >= filled.Count && !repeats;
    }
}
