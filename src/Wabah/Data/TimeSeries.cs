using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>How much a running total has grown at one row.</summary>
/// <param name="Count">The growth; NaN if this row is missing, or no earlier row is known.</param>
/// <param name="Since">
/// The last earlier row whose value is known. It is −1 if there is none, or the total has started again since.
/// </param>
internal readonly record struct RowDifference(double Count, int Since);

/// <summary>One column of a <see cref="DataSet"/>, read as numbers.</summary>
/// <param name="Name">The column's full name.</param>
/// <param name="Values">Its value in each row, in order of time; NaN where missing.</param>
/// <param name="CellOf">Gives the cell that a row's value came from.</param>
internal sealed partial record TimeSeries(string Name, IReadOnlyList<double> Values, Func<int, SheetCell> CellOf)
{
    // Fewer weeks or months than these may well rise in a row.
    private const int MinWeeksOfUnnamedTotal = 20;
    private const int MinMonthsOfUnnamedTotal = 10;

    /// <summary>What its rows usually cover.</summary>
    public PeriodKind RowPeriod { get; init; }

    /// <summary>What it holds, where the rows that it was made from show that.</summary>
    public SeriesKind? KnownKind { get; init; }

    /// <summary>The year of each row; none unless they lie in several years of the calendar.</summary>
    public IReadOnlyList<RowYear> Years { get; init; } = [];

    /// <summary>Whether it is a running total that starts again every year.</summary>
    public bool IsYearToDate
    {
        get
        {
            var isNamedAsTotal = CumulativeNamePattern().IsMatch(Name);
            var isNamedOtherwise = CountNamePattern().IsMatch(Name) || LevelNamePattern().IsMatch(Name);
            return Years.Count > 0
                && (isNamedAsTotal || !isNamedOtherwise)
                && YearToDate.Fits(Values, Years, isNamedAsTotal);
        }
    }

    /// <summary>A guess from the column's name and the shape of its values.</summary>
    public SeriesKind Kind
    {
        get
        {
            if (KnownKind is { } known)
            {
                return known;
            }

            if (IsYearToDate || IsRunningTotal(Name, Values, RowPeriod))
            {
                return SeriesKind.RunningTotal;
            }

            var hasFractions = Values.Any(value => double.IsFinite(value) && !double.IsInteger(value));
            return IsNamedAsLevel(Name) || hasFractions ? SeriesKind.Level : SeriesKind.Counts;
        }
    }

    /// <summary>Whether values have the shape of a running total, and a name that does not say otherwise.</summary>
    public static bool IsRunningTotal(string name, IReadOnlyList<double> values, PeriodKind rowPeriod)
    {
        if (LevelNamePattern().IsMatch(name))
        {
            return false;
        }

        // "Kasus baru s/d bulan ini" adds up the new cases.
        if (CountNamePattern().IsMatch(name))
        {
            return CumulativeNamePattern().IsMatch(name)
                && new RunningTotalCheck(values, isNamedAsTotal: true).Passes();
        }

        // A column that says that it is cumulative is believed, though places may drop out of it.
        var known = values.Where(double.IsFinite).ToList();
        var steps = known.Zip(known.Skip(1), (value, next) => next - value).ToList();
        if (CumulativeNamePattern().IsMatch(name) && steps.Count(step => step > 0) > 2 * steps.Count(step => step < 0))
        {
            return true;
        }

        // Counts often rise for years on end, and in a table of weeks or months "total" is that of all places or ages.
        var isNamedAsTotal =
            rowPeriod > PeriodKind.Day ? CumulativeNamePattern().IsMatch(name) : IsNamedAsRunningTotal(name);
        var mayRiseByItself = rowPeriod switch
        {
            PeriodKind.Year => true,
            PeriodKind.Month or PeriodKind.Quarter => known.Count < MinMonthsOfUnnamedTotal,
            PeriodKind.Week => known.Count < MinWeeksOfUnnamedTotal && !IsNamedAsRunningTotal(name),
            _ => false,
        };
        return (isNamedAsTotal || !mayRiseByItself) && new RunningTotalCheck(values, isNamedAsTotal).Passes();
    }

    /// <summary>Whether a name is like "Active cases" or "Dirawat".</summary>
    public static bool IsNamedAsLevel(string name) =>
        LevelNamePattern().IsMatch(name) && !CountNamePattern().IsMatch(name);

    /// <summary>Whether a name is like "Total cases" or "Kumulatif".</summary>
    public static bool IsNamedAsRunningTotal(string name) => TotalNamePattern().IsMatch(name);

    /// <summary>Turns a running total into counts: for each row, its value less the last one known before it.</summary>
    public IEnumerable<RowDifference> Differences()
    {
        var startsAgain = IsYearToDate;
        var lastKnown = -1;
        foreach (var (row, value) in Values.Index())
        {
            if (startsAgain && lastKnown >= 0 && Years[lastKnown].Year < Years[row].Year)
            {
                lastKnown = -1;
            }

            var count = lastKnown < 0 ? double.NaN : value - Values[lastKnown];
            if (startsAgain && lastKnown < 0 && Years[row].OpensYear)
            {
                count = value;
            }

            yield return new RowDifference(count, lastKnown);
            if (!double.IsNaN(value))
            {
                lastKnown = row;
            }
        }
    }

    /// <summary>Warns of negative values, and of a running total that falls.</summary>
    /// <param name="isUsed">Whether the caller uses a row. The others get no warning.</param>
    /// <param name="diagnostics">Receives the warnings.</param>
    public void WarnOfNegativeCounts(Func<int, bool> isUsed, DiagnosticBag diagnostics)
    {
        var help = LocalizedText.Of("the values are used as they stand; such rows are often corrections");
        var negatives = CellsWhereNegative(Values, isUsed);
        if (negatives.Count > 0)
        {
            var cellNames = SheetCell.ListNames(negatives);
            var message = LocalizedText.Of($"\"{Name}\" is negative in {negatives.Count} of its rows ({cellNames})");
            diagnostics.Warn(DiagnosticCode.IrregularData, negatives[0].Place, message, help);
        }

        if (Kind != SeriesKind.RunningTotal)
        {
            return;
        }

        if (IsYearToDate)
        {
            diagnostics.Warn(
                DiagnosticCode.IrregularData,
                CellOf(0).Place,
                LocalizedText.Of($"\"{Name}\" starts again at each New Year, like a total of the year so far"),
                LocalizedText.Of("its rise in the first row of a year is that row's own value")
            );
        }

        var falls = CellsWhereNegative([.. Differences().Select(difference => difference.Count)], isUsed);
        if (falls.Count > 0)
        {
            var cellNames = SheetCell.ListNames(falls);
            var message = LocalizedText.Of(
                $"the running total \"{Name}\" falls in {falls.Count} of its rows ({cellNames})"
            );
            diagnostics.Warn(DiagnosticCode.IrregularData, falls[0].Place, message, help);
        }
    }

    /// <summary>Matches a name such as "New cases" or "Kasus harian", but not "New Zealand" or "New York".</summary>
    [GeneratedRegex(
        @"(?<![a-z])(new(?! (zeal|south|york|jers|mex|hamp|brun|cal))"
            + "|nuovi|nuevos|baru|daily|harian|weekly|mingguan|monthly|bulanan|tambahan|penambahan)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex CountNamePattern();

    /// <summary>Matches a name such as "Active cases" or "Dirawat".</summary>
    [GeneratedRegex(
        "active|aktif|current(?!.(week|month|year|mmwr))|dirawat|perawatan|isolasi|isolation|in bed",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex LevelNamePattern();

    [GeneratedRegex("total|cumul|kumul", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalNamePattern();

    [GeneratedRegex(
        @"cumul|kumul|terkumpul|\bcum\b|\bs\.?d\.? |\b(s/d|sampai dengan) (?![0-9])|(?<![a-z])ytd(?![a-z])|to date",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CumulativeNamePattern();

    private List<SheetCell> CellsWhereNegative(IReadOnlyList<double> valueByRow, Func<int, bool> isUsed)
    {
        var rows = Enumerable.Range(0, valueByRow.Count).Where(row => isUsed(row) && valueByRow[row] < 0);
        return [.. rows.Select(CellOf)];
    }
}
