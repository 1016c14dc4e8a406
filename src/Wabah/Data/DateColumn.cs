using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>Reads a column of dates as a whole, since one cell seldom tells its day from its month.</summary>
internal sealed partial class DateColumn
{
    private readonly IReadOnlyList<SheetCell> cells;
    private readonly List<WrittenDate?> written;
    private readonly DataRequest request;
    private readonly DiagnosticBag diagnostics;
    private readonly bool inWeeks;

    /// <exception cref="StudyException">The dates are ambiguous, or have no year.</exception>
    public DateColumn(SheetTable sheetTable, List<WrittenDate?> written, DataRequest request, DiagnosticBag diagnostics)
    {
        cells = sheetTable.TimeCells;
        this.written = written;
        this.request = request;
        this.diagnostics = diagnostics;
        var form = written.OfType<WrittenDate>().CountBy(date => date.Form).MaxBy(pair => pair.Value).Key;
        var yearless = written.Count(date => date is { Year: null }) > written.Count(date => date?.Year is not null);
        if (yearless && request.Year is null)
        {
            var sheetCell = First(date => date.Year is null);
            var add = request.SuggestAdding(request.FormatOption("year", "2020"));
            throw DiagnosticBag.Failure(
                DiagnosticCode.AmbiguousData,
                sheetCell.Place,
                LocalizedText.Of($"the dates have no year, as {sheetCell} in cell {sheetCell.Name} shows"),
                LocalizedText.Of($"{add}  with the year of the earliest")
            );
        }

        inWeeks = form != DateForm.Period || AreWeeks(sheetTable.TimeColumnName);
        var order = written.Exists(date => date?.Form == DateForm.Numeric) ? ChooseOrder() : Order.DayFirst;
        Days = Repair(Read(order));
        Period = form == DateForm.Week || (form == DateForm.Period && inWeeks) ? 7 : null;
        Description =
            form switch
            {
                DateForm.Week or DateForm.Period => inWeeks
                    ? "ISO weeks, dated by their last day"
                    : "months, dated by their last day",
                DateForm.Numeric => order switch
                {
                    Order.DayFirst => "day first",
                    Order.MonthFirst => "month first",
                    _ => "year first",
                },
                DateForm.Named => "with month names",
                _ => First(_ => true).Value is DateOnly ? "date cells"
                : WrittenDate.Parse(First(_ => true).Value) is null ? "dates as numbers"
                : "year first (ISO)",
            } + (yearless ? $", from {request.Year}" : "");
    }

    private enum Order
    {
        DayFirst,
        MonthFirst,
        YearFirst,
    }

    /// <summary>Each cell's date, or null if it has none.</summary>
    public List<DateOnly?> Days { get; }

    public string Description { get; }

    /// <summary>The days that each row covers, if the dates themselves say.</summary>
    public double? Period { get; }

    /// <summary>How many steps go against the run of the dates, be it up or down.</summary>
    private static int Disorder(List<DateOnly?> days)
    {
        var known = days.OfType<DateOnly>().ToList();
        var steps = known.Zip(known.Skip(1), (a, b) => b.CompareTo(a)).ToList();
        return Math.Min(steps.Count(step => step > 0), steps.Count(step => step < 0));
    }

    private static int Span(List<DateOnly?> days) => (days.Max()?.DayNumber - days.Min()?.DayNumber) ?? int.MaxValue;

    [GeneratedRegex("week|minggu|pekan|wk", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WeekName();

    [GeneratedRegex("month|bulan", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MonthName();

    private SheetCell First(Func<WrittenDate, bool> test) =>
        cells[written.FindIndex(date => date is { } known && test(known))];

    private StudyException Ambiguity(List<DateOnly?> one, List<DateOnly?> other, params string[] options)
    {
        var i = Enumerable
            .Range(0, cells.Count)
            .Where(k => one[k] != other[k])
            .OrderBy(k => one[k] is null || other[k] is null)
            .First();
        static LocalizedText Describe(DateOnly? day) =>
            day is { } known ? LocalizedText.Verbatim($"{known}") : LocalizedText.Of("no date");
        return DiagnosticBag.Failure(
            DiagnosticCode.AmbiguousData,
            cells[i].Place,
            LocalizedText.Of(
                $"""
                {cells[i]} in cell {cells[i].Name} could be {Describe(one[i])} or {Describe(
                    other[i]
                )}, and the other dates do
                not tell
                """
            ),
            request.SuggestAdding(options.Select(option => request.FormatOption("dates", option)))
        );
    }

    private bool AreWeeks(string name)
    {
        var numbers = written.OfType<WrittenDate>().Select(date => date.First).ToList();
        return request.DateInterpretation is "weeks" or "months" ? request.DateInterpretation == "weeks"
            : numbers.Count(number => number > 12) > 1 || WeekName().IsMatch(name) ? true
            : MonthName().IsMatch(name) || numbers.Zip(numbers.Skip(1)).Any(pair => pair is (12, 1) or (1, 12)) ? false
            : throw Ambiguity(
                written.ConvertAll(date => date?.EndOfPeriod(isWeek: true)),
                written.ConvertAll(date => date?.EndOfPeriod(isWeek: false)),
                "weeks",
                "months"
            );
    }

    /// <summary>
    /// The order that makes dates of the most cells; failing that, the only one that puts them in order.
    /// </summary>
    private Order ChooseOrder()
    {
        if (request.DateInterpretation is "day-first" or "month-first")
        {
            return request.DateInterpretation == "day-first" ? Order.DayFirst : Order.MonthFirst;
        }

        var dayFirst = Read(Order.DayFirst);
        var monthFirst = Read(Order.MonthFirst);
        var yearFirst = Read(Order.YearFirst);
        static int Lost(List<DateOnly?> days) => days.Count(day => day is null);
        if (
            written.TrueForAll(date => date is not { Year: null or > 99 })
            && Lost(yearFirst) <= Math.Min(Lost(dayFirst), Lost(monthFirst))
            && 20L * Span(yearFirst) < Math.Min(Span(dayFirst), Span(monthFirst))
        )
        {
            return Order.YearFirst;
        }

        // One cell that reads only one way may be a slip, so it counts for less than a column in good order.
        var a = Disorder(dayFirst);
        var b = Disorder(monthFirst);
        var evidence = Lost(monthFirst) - Lost(dayFirst);
        var lead =
            Math.Abs(evidence) > 1 ? evidence
            : a == 0 && b > 0 ? 1
            : b == 0 && a > 0 ? -1
            : evidence != 0 ? evidence
            : b > 3 * a ? 1
            : a > 3 * b ? -1
            : 0;
        return lead != 0 || dayFirst.SequenceEqual(monthFirst)
            ? lead < 0
                ? Order.MonthFirst
                : Order.DayFirst
            : throw Ambiguity(dayFirst, monthFirst, "day-first", "month-first");
    }

    private List<DateOnly?> Read(Order order)
    {
        var parts = written.ConvertAll(date =>
            date is not { Form: DateForm.Numeric } numeric || order == Order.DayFirst ? date
            : order == Order.MonthFirst ? numeric with { First = numeric.Second, Second = numeric.First }
            : numeric with { Year = numeric.First, First = numeric.Year ?? 0 }
        );
        return [.. parts.Zip(Years(parts), (date, year) => date is not { } known || year is null ? null
                : known.Form is DateForm.Week or DateForm.Period
                    ? known.EndOfPeriod(known.Form == DateForm.Week || inWeeks)
                : WrittenDate.Day(year.Value, known.Second, known.First))];
    }

    /// <summary>
    /// A date with no year takes the one that brings it nearest to the date before it, and so rolls over New Year.
    /// </summary>
    private List<int?> Years(List<WrittenDate?> dates)
    {
        var years = new List<int?>();
        var last = (int?)null;
        foreach (var (i, date) in dates.Index())
        {
            var year = date?.Year is { } given
                ? given >= 100
                    ? given
                    : given + (given < 50 ? 2000 : 1900)
                : (int?)null;
            if (date is { Second: >= 1 and <= 12 and var month })
            {
                year ??= last is null ? request.Year : (int)Math.Round((last.Value - month) / 12.0);

                // A mistyped month must not carry the dates after it into another year.
                var isAlone =
                    last is not null
                    && dates.ElementAtOrDefault(i + 1) is { } next
                    && next.Second == ((last - 1) % 12) + 1
                    && next.Second != month;
                last = isAlone || year is null ? last : (year * 12) + month;
            }

            years.Add(year);
        }

        var shift = dates.TrueForAll(date => date?.Year is null)
            ? request.Year - years.Where((_, i) => i == 0 || years[i] == years[i - 1] || i == years.Count - 1).Min()
            : 0;
        return years.ConvertAll(year => year + (shift ?? 0));
    }

    /// <summary>
    /// Excel reads 3/4/2020 by its own habit and leaves 13/4/2020 as text, which swaps only the first twelve days.
    /// </summary>
    private List<DateOnly?> Repair(List<DateOnly?> days)
    {
        var hasText =
            written.Exists(date => date?.Form == DateForm.Numeric)
            && written.Exists(date => date?.Form == DateForm.Plain);
        bool IsSuspect(int i) =>
            days[i] is { Day: <= 12 }
            && (
                hasText
                    ? written[i]!.Value.Form == DateForm.Plain
                    : written[i]!.Value.Form is DateForm.Plain or DateForm.Numeric
            );
        List<DateOnly?> swapped =
        [
            .. days.Select(
                (day, i) => IsSuspect(i) ? new DateOnly(day!.Value.Year, day.Value.Day, day.Value.Month) : day
            ),
        ];
        var changed = cells.Where((_, i) => days[i] != swapped[i]).ToList();
        var before = Disorder(days);
        var after = Disorder(swapped);
        var looksSwapped =
            hasText
            && days.Where((_, i) => written[i]?.Form == DateForm.Plain).All(day => day?.Day <= 12)
            && days.Where((_, i) => written[i]?.Form == DateForm.Numeric).All(day => day is not { Day: <= 12 });
        if (changed.Count == 0 || request.DateInterpretation == "as-written")
        {
            return days;
        }

        if (request.DateInterpretation != "swapped" && looksSwapped && before == after && Span(swapped) <= Span(days))
        {
            throw Ambiguity(days, swapped, "as-written", "swapped");
        }

        if (request.DateInterpretation != "swapped" && !(after == 0 && before > 0) && !(looksSwapped && after < before))
        {
            return days;
        }

        var count = changed.Count;
        var first = SheetCell.ListNames(changed);
        diagnostics.Warn(
            DiagnosticCode.DatesRepaired,
            changed[0].Place,
            LocalizedText.Of(
                $"""
                day and month are swapped in {count} dates ({first}); they are read swapped back, which puts them in
                order
                """
            ),
            LocalizedText.Of($"if they are right as they stand, use  {request.FormatOption("dates", "as-written")}")
        );
        return swapped;
    }
}
