using Wabah.Diagnostics;

namespace Wabah.Data;

/// <summary>
/// The columns of a table that could hold its cases. A year, a month, a row number, a code, an age, a coordinate or a
/// rate never does.
/// </summary>
internal static class CasesColumns
{
    private const int MaxFieldsConsidered = 200;

    /// <summary>
    /// This many rows with one value make a code or a population, unless the name says that they are cases.
    /// </summary>
    private const int MinConstantRows = 3;

    /// <summary>The columns that could count people, and that a study could name without ambiguity.</summary>
    public static List<TimeSeries> ReadCandidates(DataSet data)
    {
        // Where a wide table has the sum or the total of its rows, that is the series wanted, and the rest are only its
        // parts.
        var table = data.SheetTable;
        var fields = table.WholeFields is [_, ..] whole ? whole : table.Fields.Take(MaxFieldsConsidered);
        var columns = new List<TimeSeries>();
        foreach (var field in fields.Where(field => !field.IsLabel && data.IsNumeric(field)))
        {
            var series = TryRead(data, field);
            var hasUniqueName = NameMatcher.FindCandidates(field.Name, data.ColumnNames).Count == 1;
            if (
                series is not null
                && hasUniqueName
                && series.Values.Any(value => value > 0)
                && MayBeCases(data, series)
            )
            {
                columns.Add(series);
            }
        }

        var present = columns.FindAll(series => !ColumnMeaning.IsNamedAsComparison(series.Name));
        return present.Exists(series => !ColumnMeaning.IsNamedAsRemoved(series.Name)) ? present : columns;
    }

    /// <summary>
    /// Why a column that may be the cases cannot be read, as when 1.508 could be either of two numbers; empty if all
    /// can. Such a column is no candidate, and another must not be taken in its place without a word.
    /// </summary>
    /// <param name="data">The table.</param>
    /// <param name="taken">The columns that would be taken.</param>
    public static IReadOnlyList<Diagnostic> FindReadingErrors(DataSet data, IReadOnlyList<TimeSeries> taken)
    {
        if (taken.Any(series => ColumnMeaning.IsNamedAsCases(series.Name)))
        {
            return [];
        }

        var hasOnlyRemovals = taken.All(series => ColumnMeaning.IsNamedAsRemoved(series.Name));
        bool IsLikelier(string name) =>
            (hasOnlyRemovals || ColumnMeaning.IsNamedAsCases(name))
            && !ColumnMeaning.IsNamedAsIdentifier(name)
            && !ColumnMeaning.IsNamedAsOtherMeasure(name);

        var errors = new DiagnosticBag();
        foreach (var field in data.SheetTable.Fields.Take(MaxFieldsConsidered))
        {
            var isWanted = !field.IsLabel && IsLikelier(field.Name) && data.IsNumeric(field);
            if (isWanted && errors.TryRun(() => data.Peek(field)) is null)
            {
                break;
            }
        }

        return errors.Sorted();
    }

    public static bool MayBeCases(DataSet data, TimeSeries series) =>
        !IsIdentifier(data, series) && !ColumnMeaning.IsNamedAsOtherMeasure(series.Name);

    /// <summary>Whether a column only says which row it is, by its name or by its values.</summary>
    public static bool IsIdentifier(DataSet data, TimeSeries series)
    {
        if (data.SheetTable.HasSeriesInRows || data.SheetTable.IsLineList)
        {
            return false;
        }

        if (ColumnMeaning.IsNamedAsIdentifier(series.Name))
        {
            return true;
        }

        var values = series.Values.Where(double.IsFinite).ToList();
        if (
            ColumnMeaning.IsNamedAsCases(series.Name)
            || ColumnMeaning.IsNamedAsCount(series.Name)
            || ColumnMeaning.IsNamedAsRemoved(series.Name)
        )
        {
            return false;
        }

        var isConstant =
            values.Count >= MinConstantRows && values[0] > 0 && values.TrueForAll(value => value == values[0]);
        return isConstant || ColumnMeaning.AreRowNumbers(values) || RepeatsPartOfDate(data, series);
    }

    /// <summary>
    /// Narrows some columns that are all named as cases. One that is the sum of others wins, and then one whose name
    /// does not limit it to a place, a sex or the like. If several are left, only the user can tell.
    /// </summary>
    public static List<TimeSeries> Narrow(List<TimeSeries> columns)
    {
        var distinct = columns
            .Where((series, index) => !columns.Take(index).Any(earlier => earlier.Values.SequenceEqual(series.Values)))
            .ToList();
        if (distinct.Count > 2 && distinct.Find(series => IsSumOfOthers(series, distinct)) is { } total)
        {
            return [total];
        }

        var plain = distinct.FindAll(series => ColumnMeaning.IsPlainName(series.Name));
        return plain.Count > 0 ? plain : distinct;
    }

    private static bool IsSumOfOthers(TimeSeries series, List<TimeSeries> all) =>
        series
            .Values.Index()
            .All(row =>
                double.IsNaN(row.Item)
                || 2 * row.Item == all.Select(each => each.Values[row.Index]).Where(double.IsFinite).Sum()
            );

    private static bool RepeatsPartOfDate(DataSet data, TimeSeries series)
    {
        if (!data.IsDated || data.Times.Count < MinConstantRows)
        {
            return false;
        }

        var dates = data.TimeIndex.Rows.Select(row => DateOnly.FromDayNumber((int)row.Written)).ToList();
        Func<DateOnly, int>[] parts = [date => date.Year, date => date.Month, date => date.Day];
        return parts.Any(part => dates.Select(date => (double)part(date)).SequenceEqual(series.Values));
    }

    /// <summary>A column that cannot be read is simply not suggested.</summary>
    private static TimeSeries? TryRead(DataSet data, DataField field)
    {
        try
        {
            return data.Peek(field);
        }
        catch (StudyException)
        {
            return null;
        }
    }
}
