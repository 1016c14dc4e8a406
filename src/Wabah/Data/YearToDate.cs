namespace Wabah.Data;

/// <summary>Where a row lies in the calendar.</summary>
/// <param name="Year">The year that has most of its days.</param>
/// <param name="OpensYear">Whether it is the first period of that year, such as January.</param>
internal readonly record struct RowYear(int Year, bool OpensYear);

/// <summary>Recognises a running total that starts again every year, as an office's "cases to date" do.</summary>
internal static class YearToDate
{
    // New cases may rise for some months on end, so a column whose name does not tell must rise for longer.
    private const int MinRisesIfNamed = 3;
    private const int MinRisesIfUnnamed = 9;

    /// <summary>A correction may lower a total in one of this many steps.</summary>
    private const int RisesPerCorrection = 15;

    private const double MaxShareCorrected = 0.05;

    // A year's first value is at most this share of the last one of the year before. New cases may halve in a month.
    private const double MaxShareAfterRestartIfNamed = 0.75;
    private const double MaxShareAfterRestartIfUnnamed = 0.4;

    /// <summary>The year of each row; none unless the rows are dated, and lie in several years.</summary>
    public static List<RowYear> ListYears(DataSet data)
    {
        if (!data.IsDated || data.Spacing.Kind == PeriodKind.Year)
        {
            return [];
        }

        static int YearOf(double day) => DateOnly.FromDayNumber((int)Math.Max(0, day)).Year;

        var years = new List<RowYear>();
        foreach (var (row, end) in data.Times.Index())
        {
            var length = data.Spacing.PeriodOf(row);
            var middle = end - Math.Floor((length - 1) / 2);
            years.Add(new RowYear(YearOf(middle), OpensYear: YearOf(middle - length) < YearOf(middle)));
        }

        return years[0].Year < years[^1].Year ? years : [];
    }

    /// <summary>Whether some values rise through each year, and drop at every New Year.</summary>
    public static bool Fits(IReadOnlyList<double> values, IReadOnlyList<RowYear> years, bool isNamedAsTotal)
    {
        // Zeros at the end are the rest of a form, which is still to be filled in.
        var known = Enumerable.Range(0, years.Count).Where(row => double.IsFinite(values[row])).ToList();
        known = known[..(known.FindLastIndex(row => values[row] > 0) + 1)];

        var maxShareAfterRestart = isNamedAsTotal ? MaxShareAfterRestartIfNamed : MaxShareAfterRestartIfUnnamed;
        var restartCount = 0;
        var riseCount = 0;
        var correctionCount = 0;
        foreach (var (before, row) in known.Zip(known.Skip(1)))
        {
            if (years[row].Year > years[before].Year)
            {
                if (values[row] > maxShareAfterRestart * values[before])
                {
                    return false;
                }

                restartCount += values[before] > 0 ? 1 : 0;
            }
            else if (values[row] < (1 - MaxShareCorrected) * values[before])
            {
                return false;
            }
            else
            {
                riseCount += values[row] > values[before] ? 1 : 0;
                correctionCount += values[row] < values[before] ? 1 : 0;
            }
        }

        var minRises = isNamedAsTotal ? MinRisesIfNamed : MinRisesIfUnnamed;
        return restartCount > 0 && riseCount >= minRises && correctionCount <= riseCount / RisesPerCorrection;
    }
}
