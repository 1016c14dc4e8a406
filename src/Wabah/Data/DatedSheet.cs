namespace Wabah.Data;

/// <summary>
/// A sheet whose only time is in its name, as when each year has a sheet with a row for each district. It is given a
/// column of that time, after its last.
/// </summary>
internal sealed class DatedSheet : Sheet
{
    private readonly Sheet sheet;
    private readonly int timeColumn;
    private readonly double number;

    private DatedSheet(Sheet sheet, int timeColumn, int number)
    {
        this.sheet = sheet;
        this.timeColumn = timeColumn;
        this.number = number;
    }

    public override string Path => sheet.Path;

    public override string? Name => sheet.Name;

    public override string FormatDescription => sheet.FormatDescription;

    public override char? Separator => sheet.Separator;

    /// <summary>
    /// The table of a sheet that is named for a year or a month; null if it is not, or has no figures.
    /// </summary>
    public static LocatedTable? Locate(Sheet sheet)
    {
        if (LocatedTable.PeriodNamedBy(sheet) is not var (period, _))
        {
            return null;
        }

        var width = new SheetSample(sheet).Columns.Count;
        var dated = new DatedSheet(sheet, width, period.Number);
        var sample = new SheetSample(dated);
        if (sample.FindTable(width, row => sample.Rows[row].IsFilled(width)) is not { } layout)
        {
            return null;
        }

        string[] names = [.. layout.ColumnNames.Take(width), "Sheet"];
        return new LocatedTable(dated, layout with { ColumnNames = names, TimePart = period.Kind, LacksYears = true });
    }

    public override IEnumerable<SheetRow> ReadRows(params IReadOnlyList<RowFilter> filters) =>
        sheet.ReadRows().Select(AddTime).Where(row => RowFilter.AllPass(filters, row));

    /// <summary>Only a row of figures gets the time, so that the header and the titles stay what they are.</summary>
    private SheetRow AddTime(SheetRow row)
    {
        if (
            row.FilledColumns.Count() < 2
            || !row.FilledColumns.Any(row.HasNumberIn)
            || TableHeader.IsColumnNumbering(row)
        )
        {
            return row;
        }

        return new SheetRow(row.Number, [.. Enumerable.Range(0, timeColumn).Select(column => row[column]), number]);
    }
}
