namespace Wabah.Data;

/// <summary>
/// Where the table is within a sheet, as <see cref="TableFinder"/> found it. A table is <i>long</i> if its times run
/// down one column, and <i>wide</i> if its dates run across its header.
/// </summary>
/// <param name="HeaderRows">The rows of names; in a wide table, the one row of dates.</param>
/// <param name="ColumnNames">Each column's name, with the rows of the header joined.</param>
/// <param name="FirstDataRow">The number of the first row of data.</param>
/// <param name="TimeColumn">The column of times, counted from 0; null in a wide table.</param>
internal sealed record TableLayout(
    IReadOnlyList<SheetRow> HeaderRows,
    IReadOnlyList<string> ColumnNames,
    int FirstDataRow,
    int? TimeColumn
)
{
    /// <summary>The name of the column of times; empty in a wide table.</summary>
    public string TimeColumnName => TimeColumn is { } column ? ColumnNames[column] : "";

    public bool IsDataRow(SheetRow row) => row.Number >= FirstDataRow;
}
