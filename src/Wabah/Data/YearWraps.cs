using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>
/// Finds where weeks or months with no year pass into the next, as November, December, January do. The rows of each
/// district or other label are followed apart, since a new district begins again without a new year.
/// </summary>
internal static class YearWraps
{
    public const int WeeksPerYear = 52;

    /// <summary>The numbers wrap only between the last and the first this share of the year.</summary>
    private const double MaxShareSkipped = 0.25;

    /// <summary>A label has at least this many rows, on average, as a column of counts has not.</summary>
    private const int MinRowsPerLabel = 3;

    /// <summary>How many of a kind of period a year has; 0 if they do not begin again each year.</summary>
    public static int CycleLength(PeriodKind kind) =>
        kind switch
        {
            PeriodKind.Week => WeeksPerYear,
            PeriodKind.Month => TimeUnits.MonthsPerYear,
            PeriodKind.Quarter => TimeUnits.MonthsPerYear / Period.MonthsPerQuarter,
            PeriodKind.Other => 2,
            _ => 0,
        };

    /// <summary>
    /// Whether a step from one number to another goes from the end of a year to the start of the next.
    /// </summary>
    public static bool IsWrap(int from, int to, PeriodKind kind)
    {
        var cycle = CycleLength(kind);
        return cycle > 0 && from - to >= cycle - Math.Max(1, (int)(MaxShareSkipped * cycle));
    }

    /// <summary>For each position, how many years after the earliest it is.</summary>
    /// <param name="table">The table.</param>
    /// <param name="numbers">The number of each position's week or month; null where there is none.</param>
    /// <param name="kind">What they number.</param>
    /// <param name="request">The user's options.</param>
    public static int[] Find(SheetTable table, IReadOnlyList<int?> numbers, PeriodKind kind, DataRequest request)
    {
        var years = new int[numbers.Count];
        var highest = kind == PeriodKind.Week ? PeriodLabel.MaxWeek : CycleLength(kind);
        if (request.DateInterpretation == "as-written" || numbers.Any(number => number > highest))
        {
            return years;
        }

        var numbered = Enumerable.Range(0, numbers.Count).Where(position => numbers[position] is not null).ToList();
        var repeats = numbered.GroupBy(position => numbers[position]).Where(group => group.Count() > 1).ToList();
        if (repeats.Count == 0)
        {
            Follow(numbered, numbers, kind, years);
            return years;
        }

        var labelFields = table.Fields.Where(field => TellsApart(table, field, repeats, numbered)).ToList();
        var blocks = NumberBlocks(table, numbers);
        var allSeries = numbered.GroupBy(position => (blocks[position], SheetTable.KeyAt(position, labelFields)));
        foreach (var series in allSeries)
        {
            Follow([.. series], numbers, kind, years);
        }

        return years;
    }

    /// <summary>Whether a field differs among the rows of every number that is repeated, and has few values.</summary>
    private static bool TellsApart(
        SheetTable table,
        DataField field,
        List<IGrouping<int?, int>> repeats,
        List<int> numbered
    )
    {
        int CountValues(IEnumerable<int> positions) =>
            positions.Select(position => field.CellAt(position).Text).Distinct().Count();

        var hasFewValues =
            MinRowsPerLabel * CountValues(numbered) <= numbered.Count || ColumnMeaning.HoldsLabels(table, field);
        return !table.HasSeriesInRows
            && !table.IsLineList
            && hasFewValues
            && repeats.TrueForAll(rows => CountValues(rows) > 1);
    }

    /// <summary>A heading among the rows, such as "Puskesmas Beta", begins another block.</summary>
    private static int[] NumberBlocks(SheetTable table, IReadOnlyList<int?> numbers)
    {
        var blocks = new int[numbers.Count];
        for (var position = 1; position < blocks.Length; position++)
        {
            var row = table.TimeCells[position].Row;
            var isHeading = numbers[position] is null && !table.IsWide && row.FilledColumns.Count() == 1;
            blocks[position] = blocks[position - 1] + (isHeading ? 1 : 0);
        }

        return blocks;
    }

    private static void Follow(List<int> positions, IReadOnlyList<int?> numbers, PeriodKind kind, int[] years)
    {
        var steps = positions
            .Zip(positions.Skip(1), (position, next) => numbers[next]!.Value - numbers[position]!.Value)
            .ToList();
        var direction = steps.Count(step => step > 0) >= steps.Count(step => step < 0) ? 1 : -1;
        var backSteps = steps.Where(step => step * direction < 0).ToList();

        // Any other step back shows that the rows are simply not in order.
        if (backSteps.Count == 0 || !backSteps.TrueForAll(step => IsWrap(Math.Abs(step), 0, kind)))
        {
            return;
        }

        var year = direction > 0 ? 0 : backSteps.Count;
        years[positions[0]] = year;
        foreach (var (step, position) in steps.Zip(positions.Skip(1)))
        {
            year += step * direction < 0 ? direction : 0;
            years[position] = year;
        }
    }
}
