using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Counts the rows of a line list. Only its columns of times are read, one row at a time, so a list of any length needs
/// little memory, and nothing about a person can reach a message, a report or an export.
/// </summary>
internal static class LineListReader
{
    /// <summary>The shortest text that has a date and then a time of day, as "1/1/24 9:05" has.</summary>
    private const int MinLengthWithTimeOfDay = 11;

    /// <summary>
    /// The layout with the column of dates that best places the cases in time: that of onset, if there is one.
    /// </summary>
    public static TableLayout ChooseDates(TableLayout layout, DataRequest request, DiagnosticBag diagnostics)
    {
        if (layout.Across is not null)
        {
            throw WideTableError(request);
        }

        var dateColumns = Enumerable
            .Range(0, layout.ColumnNames.Count)
            .Where(column => 3 * layout.SampleRows.Count(row => row.HasDateIn(column)) >= layout.SampleRows.Count)
            .Where(column => !TimeColumnNames.IsBirthName(layout.ColumnNames[column]))
            .OrderByDescending(column => TimeColumnNames.IsOnsetName(layout.ColumnNames[column]))
            .ThenBy(column => TimeColumnNames.IsOutcomeName(layout.ColumnNames[column]))
            .ThenByDescending(column => column == layout.TimeColumn)
            .ToList();
        if (
            request.TimeColumns.Count == 0
            && dateColumns.Count == 0
            && TimeColumnNames.IsBirthName(layout.TimeColumnName)
        )
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadTable,
                request.DataLinePlace,
                LocalizedText.Of($"the only dates of {request.Path} are dates of birth"),
                LocalizedText.Of("add a column with the date on which each case fell ill or was reported")
            );
        }

        if (
            request.TimeColumns.Count > 0
            || layout.PartColumns.Count > 0
            || dateColumns is not [var best, .. var others]
        )
        {
            return layout;
        }

        if (others.Count > 0)
        {
            var name = layout.ColumnNames[best];
            var other = layout.ColumnNames[others[0]];
            var addOption = request.SuggestAdding(
                request.FormatTimeColumns([name]),
                request.FormatTimeColumns([other])
            );
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                request.DataLinePlace,
                LocalizedText.Of($"the cases are counted by \"{name}\", and the file also has \"{other}\""),
                LocalizedText.Of($"to choose, {addOption}")
            );
        }

        return layout with
        {
            TimeColumn = best,
            EndColumn = null,
        };
    }

    /// <summary>
    /// A table with a position for each distinct time as it is written, and the number of rows that have it.
    /// </summary>
    public static SheetTable Read(Sheet sheet, TableLayout layout, TableRows rows)
    {
        var timeColumn = layout.TimeColumn!.Value;
        var partColumns = layout.PartColumns.Select(part => part.Column).ToArray();
        var tallies = new Dictionary<(object Time, string Parts), Tally>();
        foreach (var row in rows.Stream(layout.TimeColumns))
        {
            var parts = partColumns.Length == 0 ? "" : string.Join('\n', partColumns.Select(row.Text));
            var key = (WithoutTimeOfDay(row[timeColumn]), parts);
            if (!tallies.TryGetValue(key, out var tally))
            {
                tally = new Tally(row);
                tallies[key] = tally;
            }

            tally.Count++;
        }

        var counted = tallies.Values.ToList();
        var countCells = counted.ConvertAll(tally => new SheetCell(
            sheet,
            new SheetRow(tally.FirstRow.Number, [(double)tally.Count]),
            Column: 0
        ));
        var cases = new DataField(SheetTable.CasesName, [position => countCells[position]]);
        return new SheetTable(
            sheet,
            layout,
            counted.ConvertAll(tally => new SheetCell(sheet, tally.FirstRow, timeColumn)),
            [cases]
        )
        {
            Contexts = partColumns.Length > 0 ? counted.ConvertAll(tally => layout.PartsOf(tally.FirstRow)) : null,
            IsLineList = true,
        };
    }

    /// <summary>Cases of one day share a position, though each may have its own minute.</summary>
    private static object WithoutTimeOfDay(object cell)
    {
        if (
            cell is not string { Length: >= MinLengthWithTimeOfDay } text
            || text.IndexOf(':', StringComparison.Ordinal) is not (> 0 and var colon)
        )
        {
            return cell;
        }

        var dateEnd = text.AsSpan(0, colon).LastIndexOfAny(' ', 'T');
        return dateEnd > 0 ? text[..dateEnd] : text;
    }

    private static StudyException WideTableError(DataRequest request) =>
        DiagnosticBag.Failure(
            DiagnosticCode.BadTable,
            request.DataLinePlace,
            LocalizedText.Of($"{request.Path} has its times across the columns, so its rows are not single cases"),
            LocalizedText.Of(
                $"to add those up, use  {request.FormatSwitch("sum")}  in place of  {request.FormatSwitch("count")}"
            )
        );

    private sealed class Tally(SheetRow firstRow)
    {
        public SheetRow FirstRow { get; } = firstRow;

        public int Count { get; set; }
    }
}
