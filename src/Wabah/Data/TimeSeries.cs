using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

internal enum SeriesKind
{
    /// <summary>New cases, or the like, in each row's period.</summary>
    Counts,

    RunningTotal,

    /// <summary>How many there are at each time, such as active cases; or a rate.</summary>
    Level,
}

/// <summary>A column's values in order of time, NaN where missing.</summary>
internal sealed partial record TimeSeries(string Name, IReadOnlyList<double> Values, Func<int, SheetCell> CellOf)
{
    public SeriesKind Kind =>
        IsRunningTotal(Name, Values) ? SeriesKind.RunningTotal
        : (LevelNamePattern().IsMatch(Name) && !CountNamePattern().IsMatch(Name))
        || Values.Any(value => double.IsFinite(value) && !double.IsInteger(value))
            ? SeriesKind.Level
        : SeriesKind.Counts;

    /// <summary>
    /// Published totals are corrected downwards now and then, but seldom and by little. A short series needs its name
    /// too.
    /// </summary>
    public static bool IsRunningTotal(string name, IEnumerable<double> values)
    {
        var known = values.Where(double.IsFinite).ToList();
        var steps = known.Skip(1).Zip(known, (later, earlier) => later - earlier).ToList();
        var rise = steps.Where(step => step > 0).Sum();
        var fall = -steps.Where(step => step < 0).Sum();
        var falls = steps.Count(step => step < 0);
        var isNamed = TotalNamePattern().IsMatch(name);
        var areSlight = steps.Zip(known).All(pair => pair.First >= -0.03 * pair.Second);
        var isRare = falls > 0 && falls <= Math.Max(1, steps.Count / 200);
        return rise > 0
            && !CountNamePattern().IsMatch(name)
            && !LevelNamePattern().IsMatch(name)
            && (isNamed || known.Count >= 5)
            && (
                falls <= Math.Max(isNamed || steps.Count >= 8 ? 1 : 0, steps.Count / 15)
                || (falls <= steps.Count / 6 && areSlight)
            )
            && fall <= (isNamed || isRare ? 0.2 : 0.05) * rise
            && known[^1] >= (isRare && steps.Count >= 15 && steps[^1] >= 0 ? 0.9 : 0.98) * known.Max();
    }

    /// <summary>A running total as counts: each value less the last one known, which is NaN for the first.</summary>
    public IEnumerable<(double Count, int Since)> Differences()
    {
        var last = -1;
        foreach (var (i, value) in Values.Index())
        {
            yield return (last < 0 ? double.NaN : value - Values[last], last);
            last = double.IsNaN(value) ? last : i;
        }
    }

    /// <summary>Warns of negative values, and of a running total that falls, among the rows wanted.</summary>
    public void WarnOfNegativeCounts(Func<int, bool> wanted, DiagnosticBag diagnostics)
    {
        var unchanged = LocalizedText.Of("the values are used as they stand; such rows are often corrections");
        if (
            Enumerable.Range(0, Values.Count).Where(i => wanted(i) && Values[i] < 0).Select(CellOf).ToList()
            is [var negative, ..] negatives
        )
        {
            var count = negatives.Count;
            var names = SheetCell.ListNames(negatives);
            diagnostics.Warn(
                DiagnosticCode.IrregularData,
                negative.Place,
                LocalizedText.Of($"\"{Name}\" is negative in {count} of its rows ({names})"),
                unchanged
            );
        }

        if (
            Kind == SeriesKind.RunningTotal
            && Differences()
                .Index()
                .Where(step => wanted(step.Index) && step.Item.Count < 0)
                .Select(step => CellOf(step.Index))
                .ToList()
                is [var fall, ..] falls
        )
        {
            var count = falls.Count;
            var names = SheetCell.ListNames(falls);
            diagnostics.Warn(
                DiagnosticCode.IrregularData,
                fall.Place,
                LocalizedText.Of($"the running total \"{Name}\" falls in {count} of its rows ({names})"),
                unchanged
            );
        }
    }

    [GeneratedRegex(
        @"(?<![a-z])(new(?! (zeal|south|york|jers|mex|hamp|brun|cal))"
            + "|nuovi|nuevos|baru|daily|harian|weekly|mingguan|tambahan|penambahan)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex CountNamePattern();

    [GeneratedRegex(
        "active|aktif|current|dirawat|perawatan|isolasi|isolation|in bed",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex LevelNamePattern();

    [GeneratedRegex("total|cumul|kumul|akumul", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    public static partial Regex TotalNamePattern();
}
