using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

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

    /// <summary>At least half of the rows must cover no more days than this.</summary>
    private const int MaxDaysPerRow = 14;

    private const int SmoothingPasses = 200;

    /// <summary>What is added to a count before its logarithm is smoothed, so that 0 has one.</summary>
    private const double LogOffset = 0.01;

    private readonly Timeline timeline;
    private readonly DiagnosticBag diagnostics;

    /// <param name="rows">The rows in order, each with the number of days that it covers.</param>
    /// <param name="timeline">Writes a time for a warning, as a date if it is one.</param>
    /// <param name="diagnostics">Takes the warnings.</param>
    /// <exception cref="StudyException">The rows are too few, or too far apart.</exception>
    public DailyCounts(IEnumerable<DataPoint> rows, Timeline timeline, DiagnosticBag diagnostics)
    {
        this.timeline = timeline;
        this.diagnostics = diagnostics;
        var knownRows = rows.Where(row => double.IsFinite(row.Value)).ToList();
        ThrowIfTooFew(knownRows);
        FirstTime = knownRows[0].Time - knownRows[0].Period + 1;
        ThrowIfBadlySpaced(knownRows);

        var dayCount = LastDayOf(knownRows[^1]) + 1;
        Counts = new double[dayCount];
        IsKnown = new bool[dayCount];
        EndsRow = new bool[dayCount];
        foreach (var row in knownRows)
        {
            Counts.AsSpan(DaysOf(row)).Fill(row.Value / row.Period);
            IsKnown.AsSpan(DaysOf(row)).Fill(true);
            EndsRow[LastDayOf(row)] = true;
        }

        TakeBackNegativeCounts(knownRows.FindAll(row => row.Value < 0));
        InterpolateMissingDays();
        SpreadLongRows(knownRows.FindAll(row => row.Period > 1));
    }

    /// <summary>The time of the first day. The arrays below have an entry for each day from then on.</summary>
    public double FirstTime { get; }

    public double[] Counts { get; }

    /// <summary>Whether a row covers the day. If none does, its count is interpolated.</summary>
    public bool[] IsKnown { get; }

    /// <summary>Whether the day is the last one of a row.</summary>
    public bool[] EndsRow { get; }

    private static void ThrowIfTooFew(List<DataPoint> rows)
    {
        if (rows.Count < 2)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.NoRt,
                null,
                LocalizedText.Of("there are fewer than two rows of counts"),
                LocalizedText.Of("check the column and the dates")
            );
        }
    }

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

    private void ThrowIfBadlySpaced(List<DataPoint> rows)
    {
        var areWholeDays = rows.TrueForAll(row =>
            double.IsInteger(row.Time - FirstTime) && double.IsInteger(row.Period)
        );
        var areMostlyShort = rows.Count(row => row.Period > MaxDaysPerRow) <= rows.Count / 2;
        if (areWholeDays && areMostlyShort && rows[^1].Time - FirstTime <= Limits.ForecastDays)
        {
            return;
        }

        throw DiagnosticBag.Failure(
            DiagnosticCode.NoRt,
            null,
            LocalizedText.Of(
                $"""
                Rt needs rows that are whole days apart, mostly {MaxDaysPerRow} or fewer, over at most
                {Limits.ForecastDays} days
                """
            ),
            LocalizedText.Of("use daily or weekly counts")
        );
    }

    private int FirstDayOf(DataPoint row) => Math.Max(0, (int)(row.Time - row.Period + 1 - FirstTime));

    private int LastDayOf(DataPoint row) => (int)(row.Time - FirstTime);

    private Range DaysOf(DataPoint row) => new(FirstDayOf(row), LastDayOf(row) + 1);

    private void TakeBackNegativeCounts(List<DataPoint> negativeRows)
    {
        if (negativeRows.Count == 0)
        {
            return;
        }

        foreach (var row in negativeRows)
        {
            Counts.AsSpan(DaysOf(row)).Clear();
            var corrected = Counts.AsSpan(DaysOf(row with { Period = row.Period + CorrectedDays }));
            ScaleToSum(corrected, Sum(corrected) + row.Value);
        }

        var first = timeline.Format(negativeRows[0].Time);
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

        var first = timeline.Format(FirstTime + missingDays[0]);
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
    private void SpreadLongRows(List<DataPoint> longRows)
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

        var first = timeline.Format(longRows[0].Time);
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
