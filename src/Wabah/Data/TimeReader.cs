using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Reads the times of a table. It decides once, for the whole column, which of four kinds they are: ranges of dates,
/// the names of periods (<see cref="PeriodColumn"/>), dates (<see cref="DateColumn"/>), or plain numbers.
/// </summary>
internal sealed class TimeReader
{
    /// <summary>Numbers such as 44500 make a column of dates if about this share of its cells can be dates.</summary>
    private const double MinShareOfDates = 0.9;

    private readonly SheetTable table;
    private readonly DataRequest request;
    private readonly DiagnosticBag diagnostics;
    private readonly List<ParsedCell> cells;

    private TimeReader(SheetTable table, DataRequest request, DiagnosticBag diagnostics)
    {
        this.table = table;
        this.request = request;
        this.diagnostics = diagnostics;
        cells = ParseAll(table.TimeCells);
    }

    /// <exception cref="StudyException">The times cannot be read for certain.</exception>
    public static TimeReading Read(SheetTable table, DataRequest request, DiagnosticBag diagnostics) =>
        new TimeReader(table, request, diagnostics).Read();

    /// <summary>A file of several series repeats every date many times, so each value is parsed only once.</summary>
    private List<ParsedCell> ParseAll(IReadOnlyList<SheetCell> timeCells)
    {
        var values = timeCells.Select(cell => cell.Value).ToList();
        var parsedByValue = values
            .Distinct()
            .ToDictionary(value => value, value => ParsedCell.Parse(value, table.TimePart));
        return values.ConvertAll(value => parsedByValue[value]);
    }

    private TimeReading Read()
    {
        var dateCount = cells.Count(cell => cell.Date is not null);
        var numberCount = cells.Count(cell => cell.Number is not null);
        var nameCount = cells.Count(cell => cell is { Label: not null, Date: null, Number: null });
        var rangeCount = cells.Count(cell => cell.Range is not null);
        if (rangeCount > Math.Max(dateCount, nameCount + numberCount))
        {
            return ReadRanges();
        }

        var writtenDates = cells.ConvertAll(cell => cell.Date);
        var writtenLabels = cells.ConvertAll(cell => cell.Label);
        if (new MonthCells(table, request).Find(writtenDates, writtenLabels, diagnostics) is { } months)
        {
            return ReadLabels(months);
        }

        if (nameCount > dateCount && nameCount >= numberCount)
        {
            return ReadLabels(cells.ConvertAll(cell => cell.Label ?? cell.AsYear));
        }

        // The 1 allows for one slip in a short column.
        var dates = cells.ConvertAll(cell => cell.AsDate);
        var enough = Math.Max(0, (MinShareOfDates * (dateCount + numberCount)) - 1);
        if (dateCount > numberCount || dates.Count(date => date is not null) > enough)
        {
            return ReadDates(dates);
        }

        return ReadNumbers(enough);
    }

    private TimeReading ReadLabels(List<PeriodLabel?> labels) =>
        new PeriodColumn(table, labels, request, diagnostics).Read();

    private TimeReading ReadRanges()
    {
        var firstDays = ToCalendar(table.TimeCells, cells.ConvertAll(cell => cell.Range?.First));
        var lastDays = ToCalendar(table.TimeCells, cells.ConvertAll(cell => cell.Range?.Last));
        return DatedPeriods.Between(firstDays.Dates, lastDays.Dates, "ranges of dates");
    }

    private TimeReading ReadDates(List<WrittenDate?> written)
    {
        if (table.EndCells is not { } endCells)
        {
            var column = ToCalendar(table.TimeCells, written);
            return new DatedPeriods(table, column, request, diagnostics).Read();
        }

        // The two columns are read as one, so that a day above 12 in either tells the order of both.
        var writtenEnds = ParseAll(endCells).ConvertAll(cell => cell.AsDate);
        var both = ToCalendar(Interleave(table.TimeCells, endCells), Interleave(written, writtenEnds), cellsPerRow: 2);
        var pairs = both.Dates.Chunk(2).ToList();
        var reading = DatedPeriods.Between(
            pairs.ConvertAll(pair => pair[0]),
            pairs.ConvertAll(pair => pair[1]),
            both.Description
        );
        DatedPeriods.NoteEndColumn(table, reading, request, diagnostics);
        return reading;
    }

    private static List<T> Interleave<T>(IReadOnlyList<T> firsts, IReadOnlyList<T> seconds) =>
        [.. firsts.Zip(seconds).SelectMany(pair => new[] { pair.First, pair.Second })];

    /// <summary>A date with no year takes that of its row, or else the one that the user or the title gives.</summary>
    private DateColumn ToCalendar(IReadOnlyList<SheetCell> dateCells, List<WrittenDate?> written, int cellsPerRow = 1)
    {
        WrittenDate? WithYearOfRow(WrittenDate? date, int index) =>
            date is { Year: null } yearless
                ? yearless with
                {
                    Year = table.ContextAt(index / cellsPerRow)?.Year,
                }
                : date;

        var withYears = written.Select(WithYearOfRow).ToList();
        var lacksYears =
            withYears.Count(date => date is { Year: null }) > withYears.Count(date => date?.Year is not null);
        var year = lacksYears ? table.FirstYear(request, diagnostics) : request.Year;
        return new DateColumn(dateCells, table.TimeColumnName, withYears, request with { Year = year }, diagnostics);
    }

    /// <param name="enough">How many cells must fit a reading for it to be taken.</param>
    private TimeReading ReadNumbers(double enough)
    {
        if (!request.KeepsNumbers)
        {
            var compact = table.TimeCells.Select(cell => PeriodLabelParser.ParseCompact(cell.Value)).ToList();
            if (compact.Count(label => label is not null) > enough)
            {
                return ReadLabels(compact) with { IsAssembled = true };
            }

            var labels = cells.ConvertAll(cell => cell.Label);
            if (labels.Count(label => label is not null) > enough && HasLongerPeriods())
            {
                return ReadLabels(labels) with { IsAssembled = true };
            }
        }

        if (
            request.TimeColumns.Count == 0
            && table.TimePart is null
            && !TimeColumnNames.IsTimeName(table.TimeColumnName)
        )
        {
            WarnOfGuessedTimeColumn();
        }

        return new NumberedTimes(table, request, diagnostics).ReadCells();
    }

    /// <summary>Whether the numbers of the column count within years or months that are given elsewhere.</summary>
    private bool HasLongerPeriods()
    {
        var contexts = table.Contexts ?? [];
        var hasYears = request.Year is not null || contexts.Any(context => context.Year is not null);
        var monthCount = contexts.Select(context => context.Month).OfType<int>().Distinct().Count();
        return table.TimePart switch
        {
            PeriodKind.Year => false,
            PeriodKind.Day => monthCount > 1 || (monthCount == 1 && (hasYears || table.TitleYear is not null)),
            _ => hasYears || (table.IsWide && table.TitleYear is not null),
        };
    }

    private void WarnOfGuessedTimeColumn()
    {
        var option = request.FormatAnyTimeColumn();
        diagnostics.Warn(
            DiagnosticCode.Assumption,
            table.TimeCells[0].Place,
            LocalizedText.Of($"the column \"{table.TimeColumnName}\" is taken as the time"),
            LocalizedText.Of($"name the column of times with  {option}")
        );
    }

    /// <summary>A time cell read in every way, before it is known which kind of column it is in.</summary>
    private sealed record ParsedCell(WrittenDate? Date, double? Number, PeriodLabel? Label, WrittenRange? Range)
    {
        /// <summary>The cell as a date, even if it is a number such as 44500.</summary>
        public WrittenDate? AsDate => Date ?? (Number is { } number ? DateParser.FromNumber(number) : null);

        /// <summary>A bare year, as a column of months may have among its cells.</summary>
        public PeriodLabel? AsYear =>
            Number is { } number && double.IsInteger(number) ? PeriodLabel.OfPart(PeriodKind.Year, (int)number) : null;

        public static ParsedCell Parse(object value, PeriodKind? part)
        {
            var written = WrittenNumber.Parse(value);
            var number = written.IsNumber ? written.WithDecimalPoint ?? written.WithDecimalComma : null;
            var date = DateParser.Parse(value);
            if (date is { Year: not null })
            {
                return new ParsedCell(date, number, Label: null, Range: null);
            }

            var range = number is null ? DateRangeParser.Parse(value) : null;
            return new ParsedCell(date, number, PeriodLabelParser.Parse(value, part), range);
        }
    }
}
