using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>Turns a column of labels, such as 2021-W43 or "Januari", into periods.</summary>
/// <remarks>
/// The questions, in order:
/// <list type="number">
/// <item>Is the 7 of 2020-07 a week or a month?</item>
/// <item>Do the labels have years? If no cell, title or option gives one, the periods are only numbered.</item>
/// <item>Do weeks begin on Monday or on Sunday (<see cref="WeekCalendar"/>)?</item>
/// </list>
/// </remarks>
internal sealed class PeriodColumn
{
    private const int MinWeeksPerMonth = 4;
    private const int MaxWeeksPerMonth = 6;

    /// <summary>
    /// Rows that are evenly this many months apart, or fewer, may be labelled by the last month that they cover.
    /// </summary>
    private const int MaxMonthsPerRow = 6;

    private readonly SheetTable table;
    private readonly DataRequest request;
    private readonly DiagnosticBag diagnostics;
    private List<PeriodLabel?> labels;

    /// <param name="table">The table whose times these are.</param>
    /// <param name="written">The label in each of its time cells, or null for a cell that holds none.</param>
    /// <param name="request">The user's options.</param>
    /// <param name="diagnostics">Receives what was assumed.</param>
    public PeriodColumn(SheetTable table, List<PeriodLabel?> written, DataRequest request, DiagnosticBag diagnostics)
    {
        this.table = table;
        this.request = request;
        this.diagnostics = diagnostics;
        labels = [.. written.Select((label, position) => label?.Within(table.ContextAt(position)))];
    }

    private IEnumerable<PeriodLabel> Known => labels.OfType<PeriodLabel>();

    /// <exception cref="StudyException">The labels are ambiguous, or are days with no year.</exception>
    public TimeReading Read()
    {
        if (Known.Any(label => label.WeekOrMonth is not null))
        {
            var areWeeks = DecideWhetherWeeks();
            labels = labels.ConvertAll(label => label?.Resolve(areWeeks));
        }

        // The first to fifth week of a month have no agreed dates, so such rows count as parts of their months.
        if (Known.All(label => label.Week is null or <= MaxWeeksPerMonth) && Known.Any(IsWeekOfMonth))
        {
            labels = labels.ConvertAll(label => label is { } known ? known with { Week = null } : label);
        }

        var kind = Known.CountBy(label => label.Kind).MaxBy(count => count.Value).Key;
        var areDaysOfMonths = kind == PeriodKind.Day && Known.Any(label => label.Month is not null);
        var lacksYears = 2 * Known.Count(label => label.Year is null) > Known.Count();
        var areYearsAlone = Known.All(label => label.Kind == PeriodKind.Year);
        if (areYearsAlone || (kind == PeriodKind.Day && !areDaysOfMonths))
        {
            return ToNumbers(kind);
        }

        if (!lacksYears)
        {
            MoveWeeksOverNewYear();
            return ToPeriods(kind) with { IsAssembled = table.Contexts is not null };
        }

        // A running count, such as week 80, cannot be placed in a year.
        var fitsYears = Known.All(label =>
            label.Month is not > TimeUnits.MonthsPerYear && label.Week is not > PeriodLabel.MaxWeek
        );
        if (fitsYears && !request.KeepsNumbers && table.FirstYear(request, diagnostics) is { } firstYear)
        {
            AddYears(firstYear, areDaysOfMonths ? PeriodKind.Month : kind);
            return ToPeriods(kind) with { IsAssembled = true };
        }

        return areDaysOfMonths ? throw DateColumn.MissingYearError(FirstCell(), request) : ToNumbers(kind);
    }

    /// <summary>Whether a week's number is too low to be counted from the start of the year.</summary>
    private static bool IsWeekOfMonth(PeriodLabel label) =>
        label is { Week: { } week, Month: { } month }
        && month < TimeUnits.MonthsPerYear
        && week <= MinWeeksPerMonth * (month - 1);

    /// <summary>
    /// A column of years may hold the calendar's year, so that week 52 opens a year or week 1 closes it. The rows on
    /// either side then show whose week it is.
    /// </summary>
    private void MoveWeeksOverNewYear()
    {
        if (table.Contexts is null)
        {
            return;
        }

        for (var position = 1; position + 1 < labels.Count; position++)
        {
            if (
                labels[position - 1] is not { } before
                || labels[position] is not { } label
                || labels[position + 1] is not { } after
            )
            {
                continue;
            }

            var isBetweenYears =
                before.Year + 1 == after.Year && before.Week >= YearWraps.WeeksPerYear - 1 && after.Week <= 2;
            if (isBetweenYears && label.Week is >= YearWraps.WeeksPerYear or 1)
            {
                labels[position] = label with { Year = label.Week == 1 ? after.Year : before.Year };
            }
        }
    }

    private SheetCell FirstCell() => table.TimeCells[labels.FindIndex(label => label is not null)];

    private bool DecideWhetherWeeks()
    {
        if (request.NumberedPeriod is { } stated)
        {
            return stated == PeriodKind.Week;
        }

        // No month has a number above 12, but a single such number may be a slip of typing.
        var numbers = Known.Select(label => label.WeekOrMonth).OfType<int>().ToList();
        var named = TimeColumnNames.PeriodMentionedBy(table.TimeColumnName);
        if (numbers.Count(number => number > TimeUnits.MonthsPerYear) > 1 || named == PeriodKind.Week)
        {
            return true;
        }

        var wrapsAfterDecember = numbers.Zip(numbers.Skip(1)).Any(pair => pair is (12, 1) or (1, 12));
        var isLettered = FirstCell().Text.StartsWith("M", StringComparison.OrdinalIgnoreCase);
        if (
            named == PeriodKind.Month
            || (wrapsAfterDecember && !(isLettered && Known.All(label => label.Year is null)))
        )
        {
            return false;
        }

        if (isLettered)
        {
            NoteLetteredWeeks();
            return true;
        }

        // With the year last, as in 07/2020, it is how people write a month.
        var isYearLast = FirstCell().Text.TakeWhile(char.IsAsciiDigit).Count() <= 2;
        if (isYearLast)
        {
            return false;
        }

        if (numbers.Distinct().Count() < TimeUnits.MonthsPerYear)
        {
            throw WeekOrMonthError();
        }

        diagnostics.Warn(
            DiagnosticCode.PeriodsFound,
            FirstCell().Place,
            LocalizedText.Of("the periods run from 1 to 12, and so are read as months"),
            LocalizedText.Of($"if they are weeks, {request.SuggestAdding(request.FormatOption("dates", "weeks"))}")
        );
        return false;
    }

    private void NoteLetteredWeeks()
    {
        var cell = FirstCell();
        var addOption = request.SuggestAdding(request.FormatOption("dates", "months"));
        diagnostics.Warn(
            DiagnosticCode.Assumption,
            cell.Place,
            LocalizedText.Of($"{cell} in cell {cell.Name} is read as a week (minggu), and not as a month"),
            LocalizedText.Of($"if these are months, {addOption}")
        );
    }

    private StudyException WeekOrMonthError()
    {
        // The clearest example is a cell that is a period in both readings.
        var position = Math.Max(0, labels.FindIndex(label => label?.WeekOrMonth <= TimeUnits.MonthsPerYear));
        var label = labels[position] ?? default;
        var week = ToPeriod(label.Resolve(isWeek: true), DayOfWeek.Monday);
        var month = ToPeriod(label.Resolve(isWeek: false), DayOfWeek.Monday);
        return DateColumn.AmbiguityError(
            table.TimeCells[position],
            (week?.Last, "weeks"),
            (month?.Last, "months"),
            request
        );
    }

    /// <summary>Gives the earliest label a year, and passes into the next wherever the numbers begin again.</summary>
    private void AddYears(int firstYear, PeriodKind cycle)
    {
        var numbers = labels.ConvertAll(label => cycle == PeriodKind.Month ? label?.Month : label?.Number);
        var yearsPassed = YearWraps.Find(table, numbers, cycle, request);
        var repeatsNumbers = numbers
            .Zip(yearsPassed)
            .Where(row => row.First is not null)
            .Distinct()
            .CountBy(row => row.First!.Value)
            .Any(count => count.Value > 1);
        if (repeatsNumbers)
        {
            NoteLaterYear(table.TimeCells[Array.FindIndex(yearsPassed, years => years == 1)], firstYear + 1);
        }

        labels =
        [
            .. labels.Select(
                (label, position) => label?.Within(new PeriodLabel { Year = firstYear + yearsPassed[position] })
            ),
        ];
    }

    /// <summary>Months that come round again may be another year's, or another place's.</summary>
    private void NoteLaterYear(SheetCell cell, int year) =>
        diagnostics.Warn(
            DiagnosticCode.PeriodsFound,
            cell.Place,
            LocalizedText.Of($"the periods begin again, so {cell} in cell {cell.Name} is taken to be in {year:plain}"),
            LocalizedText.Of(
                $"if they are all of one year, {request.SuggestAdding(request.FormatOption("dates", "as-written"))}"
            )
        );

    private TimeReading ToNumbers(PeriodKind kind)
    {
        var numbers = labels.ConvertAll(label => label?.Kind == kind ? label.Value.Number : (double?)null);
        var reading = new NumberedTimes(table, request, diagnostics).FromNumbers(numbers, kind);
        var namesMonths = kind == PeriodKind.Month && !FirstCell().Text.Any(char.IsAsciiDigit);
        return reading with { NamesMonths = namesMonths, RowLength = namesMonths ? 1 : reading.RowLength };
    }

    private TimeReading ToPeriods(PeriodKind kind)
    {
        var firstWeekday = DayOfWeek.Monday;
        if (kind == PeriodKind.Week)
        {
            firstWeekday = new WeekCalendar(table, [.. Known], request).ChooseFirstWeekday(FirstCell(), diagnostics);
        }

        var periods = labels.ConvertAll(label => label is { } known ? ToPeriod(known, firstWeekday) : null);

        // Rows for March, June and September each cover all the months since the row before.
        var skipsMonths =
            kind == PeriodKind.Month
            && !table.IsLineList
            && request.DateInterpretation != "months"
            && SkipsMonths(periods);
        if (skipsMonths)
        {
            diagnostics.Warn(
                DiagnosticCode.PeriodsFound,
                FirstCell().Place,
                LocalizedText.Of(
                    "the rows are several months apart, so each is taken to cover all the months since the row before"
                ),
                LocalizedText.Of(
                    $"""
                    if each covers only its own month, {request.SuggestAdding(request.FormatOption("dates", "months"))}
                    """
                )
            );
        }

        RowTime ToRow(Period period) => skipsMonths ? RowTime.At(period.Last.DayNumber) : RowTime.Over(period);
        var rows = periods.ConvertAll(period => period is { } known ? ToRow(known) : (RowTime?)null);
        var missingWeeks = Enumerable
            .Range(0, labels.Count)
            .Where(position =>
                labels[position] is { Week: PeriodLabel.MaxWeek, Year: not null } && periods[position] is null
            );
        return new TimeReading(rows, Describe(kind, firstWeekday))
        {
            IsDated = true,
            MissingWeeks = missingWeeks.ToHashSet(),
            FirstWeekday = kind == PeriodKind.Week ? firstWeekday : null,
        };
    }

    private static bool SkipsMonths(List<Period?> periods)
    {
        var steps = Period.MonthSteps(periods.OfType<Period>().Select(period => period.First));
        return steps is [> 1 and <= MaxMonthsPerRow, _, ..] && steps.TrueForAll(step => step == steps[0]);
    }

    private static Period? ToPeriod(PeriodLabel label, DayOfWeek firstWeekday)
    {
        if (label.Year is not { } year || year is < Period.FirstYear or > Period.LastYear)
        {
            return null;
        }

        if (label is { Day: { } dayOfMonth, Month: { } monthOfDay })
        {
            var date = new WrittenDate(DateForm.Complete, year, dayOfMonth, monthOfDay).InYear(year);
            return date is { } day ? new Period(day, day) : null;
        }

        Period Months(int number, int length) =>
            Period.OfMonths(new DateOnly(year, ((number - 1) * length) + 1, 1), length);

        return label switch
        {
            { Day: not null } => null,
            { Week: { } week } => week <= PeriodLabel.MaxWeek ? Period.OfWeek(year, week, firstWeekday) : null,
            { Month: >= 1 and <= 12 } => Months(label.Month.Value, 1),
            { Month: null, Quarter: >= 1 and <= 4 } => Months(label.Quarter.Value, Period.MonthsPerQuarter),
            { Month: null, Quarter: null, Half: 1 or 2 } => Months(label.Half.Value, TimeUnits.MonthsPerYear / 2),
            { Kind: PeriodKind.Year } => Months(1, TimeUnits.MonthsPerYear),
            _ => null,
        };
    }

    private static string Describe(PeriodKind kind, DayOfWeek firstWeekday) =>
        kind switch
        {
            PeriodKind.Day => "days, in parts",
            PeriodKind.Week when firstWeekday == DayOfWeek.Sunday => "epidemiological weeks, dated by their last day",
            PeriodKind.Week => "ISO weeks, dated by their last day",
            PeriodKind.Month => "months, dated by their last day",
            PeriodKind.Quarter => "quarters, dated by their last day",
            _ => "periods, dated by their last day",
        };
}
