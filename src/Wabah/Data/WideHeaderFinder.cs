using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>
/// Finds a table whose times run across its header. They may be dates, the names of periods, years, or numbers under a
/// word such as "Minggu ke-". Years may stand above them or down the side, and each may have several columns:
/// <code>
/// No | Kecamatan | 2022     |        |          |        | Jumlah
///    |           | Januari  |        | Februari |        |
///    |           | Kasus    | Mati   | Kasus    | Mati   |
/// </code>
/// </summary>
internal sealed class WideHeaderFinder(Sheet sheet, SheetSample sample, DataRequest request)
{
    private const int MinTimeCount = 3;
    private const int MinNumberedCount = 4;
    private const int MaxRowsAroundTimes = 2;
    private const int MaxYearsBetweenColumns = 5;

    private List<SheetRow> Rows => sample.Rows;

    /// <param name="hasColumnOfDates">Whether dates run down the sheet. Then only more dates can run across it.</param>
    /// <exception cref="StudyException">The columns are numbered, and nothing says what they count.</exception>
    public TableLayout? Find(bool hasColumnOfDates)
    {
        if (FindRowOfDates() is { } dateRow)
        {
            return CreateLayout(dateRow, part: null, isDated: true);
        }

        if (hasColumnOfDates)
        {
            return null;
        }

        for (var index = 0; index < Rows.Count - 1; index++)
        {
            if (IsRowOfPeriods(index, out var part))
            {
                // Months under years are the times, and the years only complete them.
                var isAboveShorter =
                    IsRowOfPeriods(index + 1, out var lowerPart)
                    && lowerPart != PeriodKind.Year
                    && index + 2 < Rows.Count;
                var layout = isAboveShorter
                    ? CreateLayout(index + 1, lowerPart, isDated: false)
                    : CreateLayout(index, part, isDated: false);
                return layout is null ? null : WithSideColumns(layout);
            }

            // The header is above the first row of figures.
            var row = Rows[index];
            var hasNumbers = row.FilledColumns.Count(row.HasNumberIn) > 1;
            if (hasNumbers && !TableHeader.IsColumnNumbering(row) && !AreYears(row, minCount: 1))
            {
                break;
            }
        }

        return null;
    }

    /// <summary>A row with several dates, most of which are the only date in their column.</summary>
    private int? FindRowOfDates()
    {
        bool IsHeader(IReadOnlyList<int> dateColumns) =>
            dateColumns.Count >= MinTimeCount
            && dateColumns.Count(column => sample.DateCountIn(column) == 1) > dateColumns.Count / 2;

        var index = Enumerable
            .Range(0, Math.Max(0, Rows.Count - 1))
            .FirstOrDefault(i => IsHeader(sample.DateColumnsOf(i)), -1);

        // If some column has as many dates as this row, the times run down the sheet after all.
        return index >= 0 && sample.Columns.Max(sample.DateCountIn) < sample.DateColumnsOf(index).Count ? index : null;
    }

    /// <param name="index">The row's index.</param>
    /// <param name="part">What its bare numbers count, if it has any.</param>
    private bool IsRowOfPeriods(int index, out PeriodKind? part)
    {
        var row = Rows[index];
        var labels = row
            .FilledColumns.Select(column => PeriodLabelParser.ParseWithin(row[column])?.Label)
            .OfType<PeriodLabel>();
        var commonest = labels
            .Distinct()
            .CountBy(label => label.Kind)
            .OrderByDescending(count => count.Value)
            .FirstOrDefault();
        if (commonest.Value >= MinTimeCount && commonest.Key != PeriodKind.Year)
        {
            part = null;
            return true;
        }

        // Two years are enough where they stand beside nothing but names.
        var hasOnlyYears = row.FilledColumns.All(column => !row.HasNumberIn(column) || YearIn(row[column]) is not null);
        if (hasOnlyYears && AreYears(row, minCount: 2))
        {
            part = PeriodKind.Year;
            return true;
        }

        part = FindNumberedPart(index);
        return part is not null;
    }

    private static int? YearIn(object cell)
    {
        var label = PeriodLabelParser.Parse(cell, PeriodKind.Year) ?? PeriodLabelParser.ParseWithin(cell)?.Label;
        return label is { Kind: PeriodKind.Year } ? label.Value.Year : null;
    }

    private static bool AreYears(SheetRow row, int minCount)
    {
        var years = row.FilledColumns.Select(column => YearIn(row[column])).OfType<int>().Distinct().Order().ToList();
        return years.Count >= minCount
            && years.Zip(years.Skip(1)).All(pair => pair.Second - pair.First <= MaxYearsBetweenColumns);
    }

    /// <summary>What the numbers 1, 2, 3 and so on across a row count; null if it is no such row.</summary>
    private PeriodKind? FindNumberedPart(int index)
    {
        var row = Rows[index];
        var columns = row.FilledColumns.Where(row.HasNumberIn).ToList();
        var numbers = columns.ConvertAll(column => PeriodLabelParser.WholeNumberIn(row[column]));
        var countsUp = numbers
            .Zip(numbers.Skip(1))
            .All(pair => pair.Second == pair.First + 1 || (pair.Second == 1 && pair.First >= TimeUnits.MonthsPerYear));
        if (numbers.Count < MinNumberedCount || !countsUp || numbers.Max() > PeriodLabel.MaxWeek || columns[0] == 0)
        {
            return null;
        }

        var wordsAbove = Rows[..index].TakeLast(MaxRowsAroundTimes).Reverse().Select(above => above.Text(columns[0]));
        var named = wordsAbove
            .Select(TimeColumnNames.PeriodMentionedBy)
            .FirstOrDefault(kind => kind is not (null or PeriodKind.Year));
        var chosen = request.NumberedPeriod ?? named;
        if (chosen is not null)
        {
            return chosen;
        }

        var labelNames = Enumerable.Range(0, columns[0]).Select(row.Text).ToList();
        var hasMonthsDownTheSide = labelNames.Exists(name => TimeColumnNames.PartNamedBy(name) == PeriodKind.Month);
        if (hasMonthsDownTheSide && numbers.Max() is >= Period.ShortestMonth and <= Period.LongestMonth)
        {
            return PeriodKind.Day;
        }

        var spansYear = numbers[0] == 1 && numbers.Count is TimeUnits.MonthsPerYear or >= YearWraps.WeeksPerYear;
        var isHeaderOfTimes = spansYear && labelNames.TrueForAll(name => name.Length > 0);
        var hasOtherTimes = labelNames.Exists(name =>
            TimeColumnNames.IsTimeName(name) && TimeColumnNames.PartNamedBy(name) != PeriodKind.Year
        );
        var isReadDown = hasOtherTimes || request.KeepsNumbers || NamesAnyOf(columns.Select(row.Text));
        if (isHeaderOfTimes && !isReadDown)
        {
            throw UnnamedNumbersError(new SheetCell(sheet, row, columns[0]), numbers.Count);
        }

        return null;
    }

    private StudyException UnnamedNumbersError(SheetCell first, int count) =>
        DiagnosticBag.Failure(
            DiagnosticCode.AmbiguousData,
            first.Place,
            LocalizedText.Of(
                $"the columns are numbered 1 to {count}, and nothing says whether they are weeks or months"
            ),
            request.SuggestAdding(request.FormatOption("dates", "weeks"), request.FormatOption("dates", "months"))
        );

    /// <summary>A user who asks for "2021" or "Januari" as a column means the table to be read down.</summary>
    private bool NamesAnyOf(IEnumerable<string> headings)
    {
        var texts = headings.ToList();
        return request.ExpectedColumns.Any(name => texts.Exists(NameMatcher.CreateMatcher(name).Invoke));
    }

    private TableLayout? CreateLayout(int timeRow, PeriodKind? part, bool isDated)
    {
        var reader = new WideHeaderReader(sheet, Rows[timeRow], part, isDated);
        var first = timeRow;
        while (first > 0 && timeRow - first < MaxRowsAroundTimes && reader.IsHeaderAbove(Rows[first - 1]))
        {
            first--;
        }

        var last = timeRow;
        while (last + 2 < Rows.Count && last - timeRow < MaxRowsAroundTimes && reader.IsHeaderBelow(Rows[last + 1]))
        {
            last++;
        }

        var dataStart = TableHeader.IsColumnNumbering(Rows[last + 1]) && last + 2 < Rows.Count ? last + 2 : last + 1;
        var header = Rows[first..(last + 1)];
        var across = reader.Read(Rows[first..timeRow], Rows[(timeRow + 1)..(last + 1)]);
        var headingTexts = across.Headings.Select(heading => Rows[timeRow].Text(heading.Column));
        if (across.Headings.Count < 2 || (!isDated && NamesAnyOf(headingTexts)))
        {
            return null;
        }

        var names = TableHeader.NameColumns(header, header.Max(row => row.Cells.Length), timeColumn: null);
        return new TableLayout(header, names, Rows[dataStart].Number, TimeColumn: null)
        {
            Across = across,
            SampleRows = Rows[dataStart..],
            LacksYears = across.Headings.All(heading => reader.LabelOf(heading).Year is null),
        };
    }

    /// <summary>
    /// Adds the years down the side of months or weeks, or those down the side of years. Any other column of times
    /// shows that the table is a long one, whose columns only happen to be named like periods.
    /// </summary>
    private TableLayout? WithSideColumns(TableLayout layout)
    {
        var across = layout.Across!;
        var kindAcross = PeriodLabelParser.Parse(across.Headings[0].Cell.Value, across.Part)?.Kind;
        var sides = new List<PartColumn>();
        for (var column = 0; column < across.FirstColumn; column++)
        {
            var name = layout.ColumnNames[column];
            var hasYears = TimeColumnSet.AreYears([.. layout.SampleRows.Select(row => row[column])]);
            var side = TimeColumnSet.FindPart(hasYears ? "year" : name, column, layout.SampleRows);
            var completes = (kindAcross, side?.Part) switch
            {
                _ when side is null => false,
                (PeriodKind.Year, var down) => down is not (PeriodKind.Year or PeriodKind.Day),
                (PeriodKind.Day, PeriodKind.Month) => true,
                (_, var down) => down == PeriodKind.Year,
            };
            if (completes && !request.KeepsNumbers)
            {
                sides.Add(side!);
            }
            else if (TimeColumnNames.IsTimeName(name) && layout.SampleRows.Any(row => row.HasNumberIn(column)))
            {
                return null;
            }
        }

        var distinct = sides.DistinctBy(side => side.Part).OrderByDescending(side => side.Part).ToList();
        return layout with
        {
            PartColumns = distinct,
            LacksYears = layout.LacksYears && !distinct.Exists(side => side.Part == PeriodKind.Year),
        };
    }
}
