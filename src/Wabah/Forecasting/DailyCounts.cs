using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Forecasting;

/// <summary>
/// Rows of counts as a count for every day. Each way in which that departs from the rows is reported.
/// </summary>
internal sealed class DailyCounts
{
    /// <summary>A negative count is taken back from so many days before it.</summary>
    private const int Corrected = 14;
    private const int LongestRow = 14;

    private readonly Func<double, string> spell;
    private readonly DiagnosticBag diagnostics;

    /// <param name="rows">In order, each with the days that it covers.</param>
    /// <param name="spell">Writes a time as a date.</param>
    /// <param name="diagnostics">Takes the reports.</param>
    /// <exception cref="StudyException">The rows are too few, or too far apart.</exception>
    public DailyCounts(IEnumerable<DataPoint> rows, Func<double, string> spell, DiagnosticBag diagnostics)
    {
        this.spell = spell;
        this.diagnostics = diagnostics;
        var known = rows.Where(row => double.IsFinite(row.Value)).ToList();
        FirstTime =
            known.Count > 1
                ? known[0].Time - known[0].Period + 1
                : throw Refuse(
                    LocalizedText.Of("there are fewer than two rows of counts"),
                    LocalizedText.Of("check the column and the dates")
                );
        if (
            known.Exists(row => !double.IsInteger(row.Time - FirstTime) || !double.IsInteger(row.Period))
            || known[^1].Time - FirstTime > Limits.ForecastDays
            || known.Count(row => row.Period > LongestRow) > known.Count / 2
        )
        {
            throw Refuse(
                LocalizedText.Of(
                    $"""
                    Rt needs rows that are whole days apart, mostly {LongestRow} or fewer, over at most
                    {Limits.ForecastDays} days
                    """
                ),
                LocalizedText.Of("use daily or weekly counts")
            );
        }

        Counts = new double[(int)(known[^1].Time - FirstTime) + 1];
        IsKnown = new bool[(int)(known[^1].Time - FirstTime) + 1];
        EndsRow = new bool[(int)(known[^1].Time - FirstTime) + 1];
        foreach (var row in known)
        {
            Days(row, Counts).Fill(row.Value / row.Period);
            Days(row, IsKnown).Fill(true);
            EndsRow[(int)(row.Time - FirstTime)] = true;
        }

        Correct(known.FindAll(row => row.Value < 0));
        Bridge();
        Spread(known.FindAll(row => row.Period > 1));
    }

    /// <summary>The time of the first day.</summary>
    public double FirstTime { get; }

    public double[] Counts { get; }

    /// <summary>Whether a row covers the day. If none does, its count is interpolated.</summary>
    public bool[] IsKnown { get; }

    public bool[] EndsRow { get; }

    private static StudyException Refuse(LocalizedText reason, LocalizedText help) =>
        DiagnosticBag.Failure(DiagnosticCode.NoRt, null, reason, help);

    private Span<T> Days<T>(DataPoint row, T[] all) =>
        all.AsSpan(Math.Max(0, (int)(row.Time - row.Period + 1 - FirstTime))..((int)(row.Time - FirstTime) + 1));

    private void Correct(List<DataPoint> negatives)
    {
        foreach (var row in negatives)
        {
            Days(row, Counts).Clear();
            var before = Days(row with { Period = row.Period + Corrected }, Counts);
            Scale(before, before.ToArray().Sum() + row.Value);
        }

        Report(negatives.Select(row => row.Time), (count, first) => LocalizedText.Of(
                $"""
                {count} of the counts are negative, first at {first}; each is set to 0, and taken back from the
                {Corrected} days before it in proportion
                """
            ));
    }

    private void Bridge()
    {
        var missing = Enumerable.Range(0, Counts.Length).Where(day => !IsKnown[day]).ToList();
        foreach (var day in missing)
        {
            var next = Array.IndexOf(IsKnown, true, day);
            Counts[day] = Counts[day - 1] + ((Counts[next] - Counts[day - 1]) / (next - day + 1));
        }

        Report(missing.Select(day => FirstTime + day), (count, first) => LocalizedText.Of(
                $"""
                {count} of the days have no count, first {first}; each is left out of its windows, and interpolated as
                a source of later cases
                """
            ));
    }

    /// <summary>
    /// An even spread would flatten growth within each row, so the days are smoothed in the logarithm, keeping each
    /// row's sum.
    /// </summary>
    private void Spread(List<DataPoint> wide)
    {
        var sums = wide.ConvertAll(row => Days(row, Counts).ToArray().Sum());
        for (var round = 0; round < 200 && wide.Count > 0; round++)
        {
            var logs = Array.ConvertAll(Counts, count => Math.Log(count + 0.01));
            double At(int day) =>
                day < 0 ? (2 * logs[0]) - logs[1]
                : day == logs.Length ? (2 * logs[^1]) - logs[^2]
                : logs[day];
            foreach (var (row, sum) in wide.Zip(sums))
            {
                for (
                    var day = Math.Max(0, (int)(row.Time - row.Period + 1 - FirstTime));
                    day <= row.Time - FirstTime;
                    day++
                )
                {
                    Counts[day] = Math.Exp((At(day - 1) + At(day) + At(day + 1)) / 3);
                }

                Scale(Days(row, Counts), sum);
            }
        }

        Report(wide.Select(row => row.Time), (count, first) => LocalizedText.Of(
                $"""
                {count} of the rows cover more than a day, first at {first}; each is spread smoothly over its days, and
                Rt is given at its end
                """
            ));
    }

    private static void Scale(Span<double> counts, double sum)
    {
        var factor = sum > 0 ? sum / counts.ToArray().Sum() : 0;
        foreach (ref var count in counts)
        {
            count *= factor;
        }
    }

    private void Report(IEnumerable<double> times, Func<int, string, LocalizedText> message)
    {
        if (times.ToList() is [var first, ..] all)
        {
            diagnostics.Warn(
                DiagnosticCode.CountsReshaped,
                null,
                message(all.Count, spell(first)),
                LocalizedText.Of("read Rt near those days with care")
            );
        }
    }
}
