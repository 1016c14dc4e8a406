using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>A study's time span, once it has been fitted to the periods of its data.</summary>
/// <param name="Timeline">The span.</param>
/// <param name="WrittenStart">The start that the study wrote, at which a bare column is read.</param>
/// <param name="NumbersBeginPeriods">Whether a numbered period begins at its number, and does not end there.</param>
internal sealed record FittedSpan(Timeline Timeline, double WrittenStart, bool NumbersBeginPeriods = false);

/// <summary>
/// Keeps a study from losing its first row of counts. People write <c>time 2015 to 2019</c> for the years 2015 to 2019,
/// and <c>time 2023-01-01 to …</c> for months from January, though the first row's period begins before that moment.
/// Such a span is widened to whole periods, with a note. With <c>period "end"</c> it stays as it is written.
/// </summary>
internal sealed class SpanFitter(DataSet data, Timeline written, Place? dataLine, DiagnosticBag diagnostics)
{
    private string? Anchor => data.Request.PeriodAnchor;

    public static FittedSpan Fit(
        IReadOnlyList<Statement> statements,
        LoadedData loaded,
        Timeline timeline,
        DiagnosticBag diagnostics
    )
    {
        if (loaded.DataSet is not { } data || ReferenceEquals(timeline, TimelineBinder.FaultyTimeline))
        {
            return new FittedSpan(timeline, timeline.Start);
        }

        var fitter = new SpanFitter(data, timeline, loaded.Line, diagnostics);
        var hasDrivers = statements.SelectMany(DriverBinder.ModelExpressionsOf).SelectMany(DriverBinder.CallsIn).Any();
        var hasCounts = statements.OfType<ObserveStatement>().Any(ObservesCounts);
        var usesPeriods = hasDrivers || hasCounts;

        // Daily rows keep their span, since a study of them starts with its first row as a rule. A driver with no time
        // line has no such start.
        var includesDays = hasDrivers && timeline.Place is null;
        return data.IsDated
            ? fitter.FitToDates(usesPeriods, hasCounts, includesDays)
            : fitter.FitToNumbers(usesPeriods, includesDays);
    }

    /// <summary>
    /// Whether a line compares <c>new(…)</c> with counts. A running total has no count in its first row anyway.
    /// </summary>
    private static bool ObservesCounts(ObserveStatement line)
    {
        static bool Calls(SyntaxNode side, string function) =>
            side.DescendantsAndSelf().OfType<CallSyntax>().Any(call => call.Head.Name == function);

        return Calls(line.Model, "new") && !Calls(line.Data, "diff");
    }

    private FittedSpan FitToNumbers(bool usesPeriods, bool includesDays)
    {
        // Numbered weeks, months or years tell the unit of a study that names none.
        var timeline = written.Unit is null && data.Unit is not null ? written with { Unit = data.Unit } : written;
        if (timeline.Clock is not null && data.CountsCalendarYears)
        {
            return FitToCalendarYears(usesPeriods);
        }

        var isSameUnit = data.Unit is null || timeline.Unit == data.Unit;
        var hasLongRows = data.Spacing.Kind > PeriodKind.Day || includesDays;
        var startsAtFirstRow = isSameUnit && timeline.Start == data.Times[0] && data.Times[0] != 0;
        var isInCalendarYears = written.CountsCalendarYears && data.CountsCalendarYears;
        var wouldLoseFirstRow = usesPeriods && hasLongRows && startsAtFirstRow;
        var beginsPeriods = Anchor is null ? isInCalendarYears || wouldLoseFirstRow : Anchor == "start";
        if (!beginsPeriods || !usesPeriods)
        {
            return new FittedSpan(timeline, timeline.Start, beginsPeriods);
        }

        if (isSameUnit && data.Times.Contains(timeline.End))
        {
            timeline = timeline with { End = timeline.End + data.Spacing.UsualPeriod };
        }

        if (Anchor is null && (timeline.End != written.End || !isInCalendarYears))
        {
            var first = data.Format(data.Times[0]);
            var next = data.Format(data.Times[0] + data.Spacing.UsualPeriod);
            var end = data.Format(timeline.End);
            Note(
                LocalizedText.Of(
                    $"""
                    so that every row counts, the row {first} is taken to cover t = {first} to {next}, and the study
                    runs to t = {end}
                    """
                ),
                data.Request.SuggestAdding(data.Request.FormatOption("period", "start"))
            );
        }

        return new FittedSpan(timeline, timeline.Start, NumbersBeginPeriods: true);
    }

    private FittedSpan FitToCalendarYears(bool usesPeriods)
    {
        var firstDay = new DateOnly((int)data.Times[0], 1, 1);
        return usesPeriods && written.ExactDateOf(written.Start) == firstDay
            ? StartOn(firstDay.AddDays(-1), written.End)
            : new FittedSpan(written, written.Start);
    }

    private FittedSpan FitToDates(bool usesPeriods, bool hasCounts, bool includesDays)
    {
        var first = data.PeriodOf(0)!.Value;
        var keepsSpan = !usesPeriods || (first.DayCount == 1 && !includesDays);
        if (keepsSpan || written.Clock is not { } clock || first.First == DateOnly.MinValue)
        {
            return new FittedSpan(written, written.Start);
        }

        var end = FindEnd(clock);
        var startDay = written.DateOf(written.Start);
        var losesFirstRow = startDay >= first.First && startDay <= first.Last;
        if (losesFirstRow && Anchor != "end" && (startDay == first.First || written.Place is null))
        {
            return StartOn(first.First.AddDays(-1), end);
        }

        // A driver loses nothing: its first value holds for the rest of that period.
        if (losesFirstRow && hasCounts)
        {
            WarnOfLostRow(first);
        }

        return new FittedSpan(written with { End = end }, written.Start);
    }

    /// <summary>
    /// A span that ends on the date of a row means to include it, also where that date begins its period.
    /// </summary>
    private double FindEnd(CalendarClock clock)
    {
        if (!data.TimeIndex.Reading.DatesBeginPeriods)
        {
            return written.End;
        }

        foreach (var (index, row) in data.TimeIndex.Rows.Index())
        {
            if (data.PeriodOf(index)!.Value.First == written.ExactDateOf(written.End))
            {
                return clock.TimeOf(row.End);
            }
        }

        return written.End;
    }

    /// <summary>
    /// In days, time 0 keeps its date. In a longer unit it moves too, so that whole periods are whole numbers.
    /// </summary>
    private FittedSpan StartOn(DateOnly day, double end)
    {
        var clock = written.Clock!.Value;
        var timeline = written with { Start = clock.TimeOf(day.DayNumber), End = end };
        var writtenStart = written.Start;
        if (written is { Unit: not TimeUnit.Days, Start: 0 })
        {
            var moved = new CalendarClock(day, written.Unit!.Value);
            timeline = written with { ZeroDate = day, End = moved.TimeOf(Math.Round(clock.DayOf(end))) };
            writtenStart = moved.TimeOf(clock.DayOf(0));
        }

        var span = $"time {Locale.FormatIsoDate(day)} to …";
        Note(
            LocalizedText.Of(
                $"so that the first row counts, the study starts at the end of {day}, when that row's period begins"
            ),
            LocalizedText.Of($"write  {span}")
        );
        return new FittedSpan(timeline, writtenStart);
    }

    /// <summary>Says how the span was changed, and what would confirm or prevent that.</summary>
    private void Note(LocalizedText message, LocalizedText confirm)
    {
        var ending = data.Request.FormatOption("period", "end");
        diagnostics.Warn(
            DiagnosticCode.PeriodsFound,
            written.Place ?? dataLine,
            message,
            LocalizedText.Of(
                $"{confirm}  to confirm that, or give the data line  {ending}  to keep the span as it is written"
            )
        );
    }

    private void WarnOfLostRow(Period first) =>
        diagnostics.Warn(
            DiagnosticCode.DataLeftOut,
            written.Place ?? dataLine,
            LocalizedText.Of(
                $"""
                the first row's counts are those {PeriodNames.Span(first)}, which begin before the study does, so they
                are left out
                """
            ),
            LocalizedText.Of($"to use them, start the time line on  {Locale.FormatIsoDate(first.First.AddDays(-1))}")
        );
}
