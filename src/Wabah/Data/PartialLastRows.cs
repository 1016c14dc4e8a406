using Wabah.Localization;

namespace Wabah.Data;

/// <summary>Last rows whose cases are not all in, by what the table itself shows.</summary>
/// <param name="IncompleteRows">Their number.</param>
/// <param name="Cell">The cell that shows it.</param>
/// <param name="Message">What shows it, in words.</param>
internal sealed record PartialLastRows(int IncompleteRows, SheetCell Cell, LocalizedText Message)
{
    /// <summary>After more rows than this, the rows without a place can be compared among themselves.</summary>
    private const int MaxRows = 6;

    // A place that had this many cases in each of these last rows does not get to none by chance.
    private const int ComparedRows = 4;
    private const double MinCasesOfPlace = 8;

    /// <summary>A place with a smaller share of the cases cannot turn the trend of their sum.</summary>
    private const double MinShareOfPlace = 0.1;

    /// <summary>The fewest weeks in a month.</summary>
    private const int MinPartsOfPeriod = 4;

    /// <summary>An asterisk after the last period, as in "September*", marks figures that are provisional.</summary>
    public static PartialLastRows? FindFootnoted(DataSet data)
    {
        bool IsMarked(int row) => data.TimeCellOf(row).Text is [.., '*'] or [.., '*', ')'];

        var table = data.SheetTable;
        var marked = Enumerable.Range(0, data.Times.Count).Where(IsMarked).Take(MaxRows + 1).ToList();
        if (table.IsLineList || marked is not [> 0, ..] || marked.Count > MaxRows)
        {
            return null;
        }

        var fields = table.Fields.Where(field => !field.IsLabel && !ColumnMeaning.IsNamedAsIdentifier(field.Name));
        var unmarkedLater = Enumerable.Range(marked[0], data.Times.Count - marked[0]).Except(marked);
        var goesOn = unmarkedLater
            .SelectMany(row => data.TimeIndex.PositionsByTime[row])
            .Any(position => fields.Any(field => WrittenNumber.FigureIn(field.CellAt(position).Value) > 0));
        if (goesOn)
        {
            return null;
        }

        var cell = data.TimeCellOf(marked[0]);
        var count = data.Times.Count - marked[0];
        var message = LocalizedText.Of(
            $"{cell} has a footnote, so its reports seem not to be all in (incomplete rows: {count})"
        );
        return new PartialLastRows(count, cell, message);
    }

    /// <summary>A place that had many cases, and has none in the last rows of a sum, has not reported yet.</summary>
    public static PartialLastRows? FindSilentPlace(DataSet data)
    {
        if (data.Sums is not { Series.LabelFields.Count: > 0 } sums)
        {
            return null;
        }

        var places = sums.AddedParts.FindAll(part => part.Figures.Length > 0);
        static int RowsReported(SummedPart part) => Array.FindLastIndex(part.Figures[0], cases => cases > 0) + 1;
        double SumAt(int row) => places.Select(part => part.Figures[0][row]).Where(double.IsFinite).Sum();

        var rowCount = places.Select(RowsReported).DefaultIfEmpty().Max();
        foreach (var place in places.OrderBy(RowsReported))
        {
            var first = RowsReported(place);
            if (first < ComparedRows || first == rowCount || rowCount - first > MaxRows)
            {
                continue;
            }

            // A place that has changed its name, or has been split, goes on under another label.
            if (places.Exists(other => Array.FindIndex(other.Figures[0], double.IsFinite) >= first))
            {
                continue;
            }

            var before = place.Figures[0][(first - ComparedRows)..first];
            if (before.All(cases => cases >= MinCasesOfPlace) && before[^1] >= MinShareOfPlace * SumAt(first - 1))
            {
                var count = data.Times.Count - first;
                var message = LocalizedText.Of(
                    $"""
                    {place.FirstCell} drops from {before[^1]} cases to none at the end of the table, so its reports seem
                    not to be in (incomplete rows: {count})
                    """
                );
                return new PartialLastRows(count, place.FirstCell, message);
            }
        }

        return null;
    }

    /// <summary>Where the weeks of each month are added up, the last month may have only some of its weeks.</summary>
    public static PartialLastRows? FindShortSum(DataSet data)
    {
        var isOfUnlabelledRows = data.Sums is { Series.LabelFields.Count: 0 } && !data.SheetTable.IsLineList;
        if (!isOfUnlabelledRows || data.Request.Per is not null || data.Times.Count <= ComparedRows)
        {
            return null;
        }

        var counts = data.TimeIndex.PositionsByTime.Select(positions => positions.Length).ToList();
        var fewest = counts[..^1].Min();
        if (fewest < MinPartsOfPeriod || counts[..^1].Max() > fewest + 1 || counts[^1] >= fewest)
        {
            return null;
        }

        var message = LocalizedText.Of(
            $"the last sum has {counts[^1]} of the usual {fewest} rows, so it seems to be incomplete"
        );
        return new PartialLastRows(IncompleteRows: 1, data.TimeCellOf(counts.Count - 1), message);
    }
}
