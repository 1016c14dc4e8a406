using System.Text.RegularExpressions;

namespace Wabah.Data;

/// <summary>
/// Makes times and fields of a table whose dates run across its header:
/// <code>
/// State    | Country   | 3/30/20 | 3/31/20
/// Victoria | Australia | 2       | 3
/// Tasmania | Australia | 3       | 5
/// </code>
/// Each text to the left of the dates is a label, and names the sum of the rows that have it. So this table has the
/// fields "Victoria", "Australia" and "Tasmania".
/// </summary>
internal sealed partial class WideTableReader
{
    private readonly Sheet sheet;
    private readonly TableLayout layout;
    private readonly SheetRow header;

    /// <summary>The columns from the first date onwards that have a heading.</summary>
    private readonly List<int> dateColumns;

    public WideTableReader(Sheet sheet, TableLayout layout)
    {
        this.sheet = sheet;
        this.layout = layout;
        header = layout.HeaderRows[0];
        dateColumns = [.. header.FilledColumns.SkipWhile(column => !header.HasDateIn(column))];
    }

    /// <param name="rows">The rows below the header that pass the user's filters.</param>
    /// <param name="isFiltered">Whether there are any filters. If so, the sum of all these rows is a field too.</param>
    public SheetTable Read(List<SheetRow> rows, bool isFiltered)
    {
        var dataRows = rows.FindAll(row => dateColumns.Exists(row.HasNumberIn));
        var fields = new List<DataField>();
        if (isFiltered || dataRows.Count == 1)
        {
            fields.Add(SumRows(SheetTable.SumFieldName, dataRows));
        }

        foreach (var (label, labelledRows) in GroupByLabel(dataRows))
        {
            fields.Add(SumRows(label, labelledRows));
        }

        fields.RemoveAll(field => field.Sources.Count == 0);
        var timeCells = dateColumns.ConvertAll(column => new SheetCell(sheet, header, column));
        return new SheetTable(sheet, layout, timeCells, fields);
    }

    private OrderedDictionary<string, List<SheetRow>> GroupByLabel(List<SheetRow> rows)
    {
        var rowsByLabel = new OrderedDictionary<string, List<SheetRow>>();
        foreach (var row in rows)
        {
            foreach (var label in LabelsOf(row))
            {
                rowsByLabel.TryAdd(label, []);
                rowsByLabel[label].Add(row);
            }
        }

        return rowsByLabel;
    }

    /// <summary>The texts to the left of the dates. A number there, such as a latitude, is no label.</summary>
    private IEnumerable<string> LabelsOf(SheetRow row) =>
        Enumerable
            .Range(0, dateColumns[0])
            .Where(column => WrittenNumber.Parse(row[column]) is { IsNumber: false, IsMissing: false })
            .Select(row.Text)
            .Distinct();

    /// <summary>Rows of totals are left out of a sum of other rows, which they would count twice.</summary>
    private DataField SumRows(string name, List<SheetRow> rows)
    {
        var keepsTotals = rows.Count == 1 || IsTotalLabel(name);
        var summed = keepsTotals ? rows : rows.FindAll(row => !LabelsOf(row).Any(IsTotalLabel));
        return new DataField(name, summed.ConvertAll(CellsAlong));
    }

    private CellSource CellsAlong(SheetRow row) => position => new SheetCell(sheet, row, dateColumns[position]);

    private static bool IsTotalLabel(string label) => TotalLabelPattern().IsMatch(label);

    [GeneratedRegex(
        @"^\W*(grand |sub ?)?(total|jumlah|sum)\W*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalLabelPattern();
}
