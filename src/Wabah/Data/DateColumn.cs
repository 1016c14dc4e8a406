using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Turns a column of written dates into calendar dates. One cell seldom says enough, since 3/4/2020 may be in March or
/// in April, so each question is decided once for the whole column.
/// </summary>
/// <remarks>
/// The questions, in order:
/// <list type="number">
/// <item>Do the dates have years? If not, the user must give the first (<see cref="YearInference"/>).</item>
/// <item>Is 2020-07 a week or a month?</item>
/// <item>Which comes first: the day, the month or the year (<see cref="DateOrderChooser"/>)?</item>
/// <item>Has Excel swapped some days with their months (<see cref="SwappedDateCheck"/>)?</item>
/// </list>
/// The user's <c>dates</c> option answers a question outright. One that nothing answers is an error, never a guess.
/// </remarks>
internal sealed partial class DateColumn
{
    private const int DaysPerWeek = 7;
    private const int MonthsPerYear = 12;

    private readonly IReadOnlyList<SheetCell> cells;
    private readonly IReadOnlyList<WrittenDate?> written;
    private readonly DataRequest request;

    /// <summary>Whether a date such as 2020-07 numbers a week. If not, it numbers a month.</summary>
    private readonly bool periodsAreWeeks;

    /// <param name="table">The table whose times these are.</param>
    /// <param name="written">The date in each of its time cells, or null for a cell that holds none.</param>
    /// <param name="request">The user's options.</param>
    /// <param name="diagnostics">Receives a warning if dates are repaired.</param>
    /// <exception cref="StudyException">The dates are ambiguous, or have no year.</exception>
    public DateColumn(
        SheetTable table,
        IReadOnlyList<WrittenDate?> written,
        DataRequest request,
        DiagnosticBag diagnostics
    )
    {
        cells = table.TimeCells;
        this.written = written;
        this.request = request;

        var lacksYears = MostDatesLackYears();
        if (lacksYears && request.Year is null)
        {
            throw MissingYearError();
        }

        var form = CommonestForm();
        periodsAreWeeks = form != DateForm.WeekOrMonth || DecideWhetherWeeks(table.TimeColumnName);
        var order = DecideOrder();
        Dates = RepairSwappedDates(Read(order), diagnostics).Dates;

        var isWeekly = (form is DateForm.IsoWeek or DateForm.WeekOrMonth) && periodsAreWeeks;
        Period = isWeekly ? DaysPerWeek : null;

        var description = Describe(form, order);
        Description = lacksYears ? $"{description}, from {request.Year}" : description;
    }

    /// <summary>Each cell's date, or null if it has none.</summary>
    public IReadOnlyList<DateOnly?> Dates { get; }

    /// <summary>How the dates were read, in words, such as "day first".</summary>
    public string Description { get; }

    /// <summary>The days that each row covers, if the dates themselves say so, as week numbers do.</summary>
    public double? Period { get; }

    private IEnumerable<WrittenDate> KnownDates => written.OfType<WrittenDate>();

    private bool MostDatesLackYears() =>
        KnownDates.Count(date => date.Year is null) > KnownDates.Count(date => date.Year is not null);

    private DateForm CommonestForm() => KnownDates.CountBy(date => date.Form).MaxBy(count => count.Value).Key;

    private bool DecideWhetherWeeks(string columnName)
    {
        if (request.DateInterpretation is "weeks" or "months")
        {
            return request.DateInterpretation == "weeks";
        }

        // No month has a number above 12, but a single such number may be a slip of typing.
        var numbers = KnownDates.Select(date => date.DayOrPeriod).ToList();
        if (numbers.Count(number => number > MonthsPerYear) > 1 || WeekNamePattern().IsMatch(columnName))
        {
            return true;
        }

        var wrapsAfterDecember = numbers.Zip(numbers.Skip(1)).Any(pair => pair is (12, 1) or (1, 12));
        if (wrapsAfterDecember || MonthNamePattern().IsMatch(columnName))
        {
            return false;
        }

        var asWeeks = new DateReading([.. written.Select(date => date?.EndOfWeek())]);
        var asMonths = new DateReading([.. written.Select(date => date?.EndOfMonth())]);
        throw AmbiguityError(asWeeks, "weeks", asMonths, "months");
    }

    private DateOrder DecideOrder()
    {
        var orderMatters = KnownDates.Any(date => date.Form == DateForm.UnorderedNumbers);
        if (!orderMatters || request.DateInterpretation == "day-first")
        {
            return DateOrder.DayFirst;
        }

        if (request.DateInterpretation == "month-first")
        {
            return DateOrder.MonthFirst;
        }

        var dayFirst = Read(DateOrder.DayFirst);
        var monthFirst = Read(DateOrder.MonthFirst);

        // 20-03-30 may begin with its year. 30/03 and 30/03/2020 cannot.
        var yearMayBeFirst = KnownDates.All(date => date.HasTwoDigitYear);
        if (yearMayBeFirst && DateOrderChooser.IsYearFirst(Read(DateOrder.YearFirst), dayFirst, monthFirst))
        {
            return DateOrder.YearFirst;
        }

        if (DateOrderChooser.ChooseDayOrMonthFirst(dayFirst, monthFirst) is { } order)
        {
            return order;
        }

        throw AmbiguityError(dayFirst, "day-first", monthFirst, "month-first");
    }

    /// <summary>Reads every cell on the supposition that the column has a given order.</summary>
    private DateReading Read(DateOrder order)
    {
        var ordered = written.Select(date => date?.InOrder(order)).ToList();
        var years = YearInference.FindYears(ordered, request.Year);
        return new DateReading([.. ordered.Zip(years, ToCalendarDate)]);
    }

    private DateOnly? ToCalendarDate(WrittenDate? writtenDate, int? year)
    {
        if (writtenDate is not { } date || year is null)
        {
            return null;
        }

        return date.Form switch
        {
            DateForm.IsoWeek => date.EndOfWeek(),
            DateForm.WeekOrMonth => periodsAreWeeks ? date.EndOfWeek() : date.EndOfMonth(),
            _ => date.InYear(year.Value),
        };
    }

    private DateReading RepairSwappedDates(DateReading asWritten, DiagnosticBag diagnostics)
    {
        var check = new SwappedDateCheck(written, asWritten);
        var changedCells = asWritten.PositionsThatDifferFrom(check.SwappedBack).Select(i => cells[i]).ToList();
        if (changedCells.Count == 0 || request.DateInterpretation == "as-written")
        {
            return asWritten;
        }

        var verdict = request.DateInterpretation == "swapped" ? SwapVerdict.Swapped : check.Decide();
        if (verdict == SwapVerdict.Ambiguous)
        {
            throw AmbiguityError(asWritten, "as-written", check.SwappedBack, "swapped");
        }

        if (verdict == SwapVerdict.AsWritten)
        {
            return asWritten;
        }

        WarnOfRepair(changedCells, diagnostics);
        return check.SwappedBack;
    }

    private string Describe(DateForm form, DateOrder order) =>
        form switch
        {
            DateForm.IsoWeek or DateForm.WeekOrMonth when periodsAreWeeks => "ISO weeks, dated by their last day",
            DateForm.WeekOrMonth => "months, dated by their last day",
            DateForm.UnorderedNumbers when order == DateOrder.DayFirst => "day first",
            DateForm.UnorderedNumbers when order == DateOrder.MonthFirst => "month first",
            DateForm.UnorderedNumbers => "year first",
            DateForm.MonthName => "with month names",
            _ => DescribeCompleteDates(),
        };

    private string DescribeCompleteDates()
    {
        var example = cells.Where((_, i) => written[i] is not null).First();
        if (example.Value is DateOnly)
        {
            return "date cells";
        }

        return DateParser.Parse(example.Value) is null ? "dates as numbers" : "year first (ISO)";
    }

    private void WarnOfRepair(List<SheetCell> changedCells, DiagnosticBag diagnostics)
    {
        var cellNames = SheetCell.ListNames(changedCells);
        var option = request.FormatOption("dates", "as-written");
        diagnostics.Warn(
            DiagnosticCode.DatesRepaired,
            changedCells[0].Place,
            LocalizedText.Of(
                $"""
                day and month are swapped in {changedCells.Count} dates ({cellNames}); they are read swapped back, which
                puts them in order
                """
            ),
            LocalizedText.Of($"if they are right as they stand, use  {option}")
        );
    }

    private StudyException MissingYearError()
    {
        var cell = cells.Where((_, i) => written[i] is { Year: null }).First();
        var addOption = request.SuggestAdding(request.FormatOption("year", "2020"));
        return DiagnosticBag.Failure(
            DiagnosticCode.AmbiguousData,
            cell.Place,
            LocalizedText.Of($"the dates have no year, as {cell} in cell {cell.Name} shows"),
            LocalizedText.Of($"{addOption}  with the year of the earliest")
        );
    }

    /// <summary>Shows a cell on which two readings differ, and the value of <c>dates</c> that chooses each.</summary>
    private StudyException AmbiguityError(DateReading one, string oneOption, DateReading other, string otherOption)
    {
        // The clearest example is a cell that is a date in both readings.
        var position = one.PositionsThatDifferFrom(other)
            .OrderByDescending(i => one.Dates[i] is not null && other.Dates[i] is not null)
            .First();
        var cell = cells[position];
        var oneDate = DescribeDate(one.Dates[position]);
        var otherDate = DescribeDate(other.Dates[position]);
        return DiagnosticBag.Failure(
            DiagnosticCode.AmbiguousData,
            cell.Place,
            LocalizedText.Of(
                $"{cell} in cell {cell.Name} could be {oneDate} or {otherDate}, and the other dates do not tell"
            ),
            request.SuggestAdding(request.FormatOption("dates", oneOption), request.FormatOption("dates", otherOption))
        );
    }

    private static LocalizedText DescribeDate(DateOnly? date) =>
        date is null ? LocalizedText.Of("no date") : LocalizedText.Verbatim($"{date.Value}");

    [GeneratedRegex("week|minggu|pekan|wk", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WeekNamePattern();

    [GeneratedRegex("month|bulan", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MonthNamePattern();
}
