using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Forecasting;

/// <summary>
/// Turns rows of new cases into a count for every day, as Rt needs. Negative counts are taken back from the days
/// before, missing days are interpolated, and rows that cover several days are spread over them. Each of these gives a
/// warning.
/// </summary>
internal sealed class DailyCounts
{
    /// <summary>A negative count is taken back from this many days before it.</summary>
    private const int CorrectedDays = 14;

    private const int SmoothingPasses = 200;

    /// <summary>What is added to a count before its logarithm is smoothed, so that 0 has one.</summary>
    private const double LogOffset = 0.01;

    private readonly ForecastCalendar calendar;
    private readonly DiagnosticBag diagnostics;

    /// <param name="rows">The rows in order. There is at least one.</param>
    /// <param name="calendar">Their days.</param>
    /// <param name="diagnostics">Takes the warnings.</param>
    public DailyCounts(List<TargetRow> rows, ForecastCalendar calendar, DiagnosticBag diagnostics)
    {
        this.calendar = calendar;
        this.diagnostics = diagnostics;
        FirstTick = rows[0].FirstTick;

        var dayCount = LastDayOf(rows[^1]) + 1;
        Counts = new double[dayCount];
        IsKnown = new bool[dayCount];
        foreach (var row in rows)
        {
            Counts.AsSpan(DaysOf(row)).Fill(row.Rate);
            IsKnown.AsSpan(DaysOf(row)).Fill(true);
        }

        TakeBackNegativeCounts(rows.FindAll(row => row.Value < 0));
        InterpolateMissingDays();
        SpreadLongRows(rows.FindAll(row => row.TickCount > 1));
    }

    /// <summary>The tick of the first day. The arrays below have an entry for each day from then on.</summary>
    public int FirstTick { get; }

    public double[] Counts { get; }

    /// <summary>Whether a row covers the day. If none does, its count is interpolated.</summary>
    public bool[] IsKnown { get; }

    /// <summary>
    /// Multiplies some counts by one factor, so that they add up to a sum. A sum below 0 is taken as 0.
    /// </summary>
    private static void ScaleToSum(Span<double> counts, double sum)
    {
        var factor = sum > 0 ? sum / Sum(counts) : 0;
        foreach (ref var count in counts)
        {
            count *= factor;
        }
    }

    private static double Sum(ReadOnlySpan<double> counts)
    {
        var sum = 0.0;
        foreach (var count in counts)
        {
            sum += count;
        }

        return sum;
    }

    /// <summary>
    /// The mean of a day and its two neighbours. At an end, the missing one continues the line of the others.
    /// </summary>
    private static double MeanOfThreeDays(double[] values, int day)
    {
        var before = day == 0 ? (2 * values[0]) - values[1] : values[day - 1];
        var after = day == values.Length - 1 ? (2 * values[^1]) - values[^2] : values[day + 1];
        return (before + values[day] + after) / 3;
    }

    private int FirstDayOf(TargetRow row) => Math.Max(0, row.FirstTick - FirstTick);

    private int LastDayOf(TargetRow row) => row.EndTick - FirstTick;

    /// <summary>A day within a numbered week is written with two decimals.</summary>
    private string NameDay(int tick)
    {
        var time = calendar.TimeOf(tick);
        return calendar.Timeline.DateOf(time) is { } date
            ? Locale.FormatIsoDate(date)
            : calendar.Timeline.Format(Math.Round(time, digits: 2));
    }

    private Range DaysOf(TargetRow row) => new(FirstDayOf(row), LastDayOf(row) + 1);

    private void TakeBackNegativeCounts(List<TargetRow> negativeRows)
    {
        if (negativeRows.Count == 0)
        {
            return;
        }

        foreach (var row in negativeRows)
        {
            Counts.AsSpan(DaysOf(row)).Clear();
            var corrected = Counts.AsSpan(DaysOf(row with { TickCount = row.TickCount + CorrectedDays }));
            ScaleToSum(corrected, Sum(corrected) + row.Value);
        }

        var first = NameDay(negativeRows[0].EndTick);
        Warn(
            LocalizedText.Of(
                $"""
                {negativeRows.Count} of the counts are negative, first at {first}; each is set to 0, and taken back from
                the {CorrectedDays} days before it in proportion
                """
            )
        );
    }

    /// <summary>Fills each gap with a straight line between the days on its two sides.</summary>
    private void InterpolateMissingDays()
    {
        var missingDays = Enumerable.Range(0, Counts.Length).Where(day => !IsKnown[day]).ToList();
        if (missingDays.Count == 0)
        {
            return;
        }

        foreach (var day in missingDays)
        {
            var nextKnown = Array.IndexOf(IsKnown, true, day);
            var slope = (Counts[nextKnown] - Counts[day - 1]) / (nextKnown - day + 1);
            Counts[day] = Counts[day - 1] + slope;
        }

        var first = NameDay(FirstTick + missingDays[0]);
        Warn(
            LocalizedText.Of(
                $"""
                {missingDays.Count} of the days have no count, first {first}; each is left out of its windows, and
                interpolated as a source of later cases
                """
            )
        );
    }

    /// <summary>
    /// An even spread would hide the growth within each row. So the logarithms of the days are smoothed again and
    /// again, and each time the days of a row are scaled back to its sum.
    /// </summary>
    private void SpreadLongRows(List<TargetRow> longRows)
    {
        if (longRows.Count == 0)
        {
            return;
        }

        var sums = longRows.ConvertAll(row => Sum(Counts.AsSpan(DaysOf(row))));
        for (var pass = 0; pass < SmoothingPasses; pass++)
        {
            var logCounts = Array.ConvertAll(Counts, count => Math.Log(count + LogOffset));
            foreach (var (row, sum) in longRows.Zip(sums))
            {
                for (var day = FirstDayOf(row); day <= LastDayOf(row); day++)
                {
                    Counts[day] = Math.Exp(MeanOfThreeDays(logCounts, day));
                }

                ScaleToSum(Counts.AsSpan(DaysOf(row)), sum);
            }
        }

        var first = NameDay(longRows[0].EndTick);
        Warn(
            LocalizedText.Of(
                $"""
                {longRows.Count} of the rows cover more than a day, first at {first}; each is spread smoothly over its
                days, and Rt is given at its end
                """
            )
        );
    }

    private void Warn(LocalizedText message) =>
        diagnostics.Warn(
            DiagnosticCode.CountsReshaped,
            null,
            message,
            LocalizedText.Of("read Rt near those days with care")
        );
}
