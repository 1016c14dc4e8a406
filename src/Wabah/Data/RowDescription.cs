using Wabah.Localization;
using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>Says in words what a table's rows cover, so that a user can see at once if they were misread.</summary>
internal static class RowDescription
{
    private const int MaxDigits = 10;

    /// <summary>What the first row with a value says, as in "41 cases from 1 to 31 January 2022".</summary>
    /// <param name="data">The table.</param>
    /// <param name="series">One of its columns; null if it has none with any value.</param>
    /// <param name="holdsCases">Whether that column is known to hold the cases.</param>
    public static LocalizedText OfFirstRow(DataSet data, TimeSeries? series, bool holdsCases)
    {
        var row = series?.Values.ToList().FindIndex(double.IsFinite) ?? -1;
        if (series is null || row < 0)
        {
            return LocalizedText.Of($"no figures {When(data, 0)}");
        }

        var value = series.Values[row];
        var number = LocalizedText.PerLocale(locale => locale.FormatNumber(value, MaxDigits));
        var name = UserText.Quote(series.Name);
        if (series.Kind == SeriesKind.RunningTotal)
        {
            return LocalizedText.Of(
                $"a running total of {number} in {name} {Moment(data, data.TimeOfTotal(row), row)}"
            );
        }

        if (series.Kind == SeriesKind.Level)
        {
            return LocalizedText.Of(
                $"a level of {number} in {name} {Moment(data, data.TimeIndex.Rows[row].Written, row)}"
            );
        }

        if (!holdsCases || ColumnMeaning.IsNamedAsRemoved(series.Name) || !CasesColumns.MayBeCases(data, series))
        {
            return LocalizedText.Of($"{number} in {name} {When(data, row)}");
        }

        var cases =
            value == 1
                ? LocalizedText.Of($"1 case {When(data, row)}")
                : LocalizedText.Of($"{number} cases {When(data, row)}");
        var hasOtherColumns =
            data.SheetTable.Fields.Count(field => !field.IsLabel) > 1 && data.SheetTable.SumFieldCount != 1;
        return hasOtherColumns ? LocalizedText.Verbatim($"{cases} ({name})") : cases;
    }

    /// <summary>How the rows were put together, if they were counted or added up; otherwise null.</summary>
    public static LocalizedText? OfSums(DataSet data)
    {
        if (data.SheetTable.IsLineList)
        {
            var caseCount = (int)data.Peek(data.SheetTable.Fields[0]).Values.Sum();
            return LocalizedText.Of($"{caseCount} rows of the file are counted, and no other column is read");
        }

        if (data.Sums is not { } sums)
        {
            return null;
        }

        var names = sums.Series.LabelFields.Select(field => UserText.Quote(field.Name)).ToList();
        var added =
            names.Count == 0
                ? LocalizedText.Of("the rows of each time are added up")
                : LocalizedText.Of($"the rows of each time are added up, over {names}");
        return sums.Totals.Names is { } totals ? LocalizedText.Of($"{added}; left out: {totals}") : added;
    }

    /// <summary>The period of a row's counts, with the word that leads to it.</summary>
    private static LocalizedText When(DataSet data, int row)
    {
        if (data.PeriodOf(row) is { } period)
        {
            return PeriodNames.Span(period);
        }

        var time = data.Times[row];
        var kind = data.Spacing.Kind;
        if (kind == PeriodKind.Other || !double.IsInteger(time))
        {
            var start = data.Format(time - data.Spacing.PeriodOf(row));
            return LocalizedText.Of($"from t = {start} to t = {data.Format(time)}");
        }

        var number = (long)(time / data.Spacing.UsualPeriod);
        if (data.TimeIndex.Reading.NamesMonths && number >= 1)
        {
            var month = LocalizedText.PerLocale(locale =>
                locale.MonthName((int)((number - 1) % TimeUnits.MonthsPerYear) + 1)
            );
            return LocalizedText.Of($"in {month} (month {number:plain})");
        }

        if (data.CountsCalendarYears)
        {
            return LocalizedText.Of($"in {number:plain}, from 1 January to 31 December");
        }

        var name = PeriodNames.Of(kind, number);
        return kind == PeriodKind.Day
            ? LocalizedText.Of($"on {name}", context: "a date")
            : LocalizedText.Of($"in {name}", context: "a period");
    }

    private static LocalizedText Moment(DataSet data, double time, int row)
    {
        if (data.IsDated)
        {
            var day = DateOnly.FromDayNumber((int)time);
            return PeriodNames.Span(new Period(day, day));
        }

        return data.Spacing.Kind == PeriodKind.Other
            ? LocalizedText.Of($"at t = {data.Format(time)}")
            : When(data, row);
    }
}
