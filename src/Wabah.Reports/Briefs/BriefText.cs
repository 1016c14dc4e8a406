using Wabah.Data;
using Wabah.Forecasting;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Reports.Text;

namespace Wabah.Reports.Briefs;

/// <summary>Names a series, its numbers and its periods for a reader who knows no model.</summary>
internal sealed class BriefText(ReportText text, ForecastTarget target)
{
    /// <summary>Each range of a brief should hold this percentage of outcomes.</summary>
    public const int RangePercent = 90;

    private const int MaxNameLength = 50;
    private const int RateDigits = 3;
    private const int MaxListedColumns = 4;

    private readonly ForecastCalendar calendar = target.Calendar;

    /// <summary>Whether the series counts people. It may be a rate, or a share.</summary>
    public bool CountsPeople => target.CaseSize == 1;

    /// <summary>Whether the series is one of cases, and not of deaths, say.</summary>
    public bool IsCases
    {
        get
        {
            var column = ColumnNames[0];
            var isOtherMeasure = ColumnMeaning.IsNamedAsRemoved(column) || ColumnMeaning.IsNamedAsOtherMeasure(column);
            return CountsPeople
                && !isOtherMeasure
                && (!target.IsLevel || TimeSeries.LevelNamePattern().IsMatch(column));
        }
    }

    /// <summary>The series as the subject of a sentence: "the number of new cases".</summary>
    public string Subject =>
        (IsCases, target.IsLevel) switch
        {
            (true, false) => text.Word("the number of new cases"),
            (true, true) => text.Word("the number of active cases"),
            _ => Columns,
        };

    /// <summary>The columns of the file that the series is made of, in quotes.</summary>
    public string Columns
    {
        get
        {
            if (!IsSumOfColumns)
            {
                return text.Formula(target.Observation.DataFormula).ToString();
            }

            var names = ColumnNames.ConvertAll(name => $"“{Shorten(name)}”");
            return string.Join(" + ", names.Count > MaxListedColumns ? [names[0], names[1], "…", names[^1]] : names);
        }
    }

    /// <summary>Whether the series is the rise in one column, or in the sum of several.</summary>
    public bool IsRiseInColumns => IsSumOfColumns && Symbols.TrueForAll(column => column.IsDifference);

    /// <summary>Whether a column is read as a running total by its shape alone.</summary>
    public bool IsGuessedToBeTotal => IsRiseInColumns && !TimeSeries.IsNamedAsRunningTotal(ColumnNames[0]);

    public string AxisTitle =>
        calendar.Kind switch
        {
            _ when !IsCases => Columns,
            _ when target.IsLevel => text.Word("Active cases"),
            PeriodKind.Week => text.Word("New cases in a week"),
            PeriodKind.Month => text.Word("New cases in a month"),
            PeriodKind.Year => text.Word("New cases in a year"),
            _ => text.Word("New cases"),
        };

    public string NextPeriod =>
        calendar.Kind switch
        {
            PeriodKind.Week => text.Word("the next week"),
            PeriodKind.Month => text.Word("the next month"),
            PeriodKind.Year => text.Word("the next year"),
            _ => text.Word("the next period"),
        };

    private List<ColumnSymbol> Symbols => field ??= [.. target.Observation.DataFormula.Nodes().OfType<ColumnSymbol>()];

    /// <summary>Whether the formula is one column, or only adds up columns that are all read in the same way.</summary>
    private bool IsSumOfColumns =>
        $"{target.Observation.DataFormula}" == string.Join(" + ", Symbols)
        && Symbols.TrueForAll(column => column.IsDifference == Symbols[0].IsDifference);

    /// <summary>The columns' names, without the quotes and the diff() of the study's text.</summary>
    private List<string> ColumnNames =>
        field ??= [
            .. Symbols
                .Select(column =>
                    column.Name[(column.Name.IndexOf('"', StringComparison.Ordinal) + 1)..column.Name.LastIndexOf('"')]
                )
                .DefaultIfEmpty(""),
        ];

    /// <summary>A user's own words, cut short if they would not fit the pages.</summary>
    public static string Shorten(string words, int maxLength = MaxNameLength) =>
        words.Length > maxLength ? Ellipsis.After(words, maxLength) : words;

    /// <summary>A number that was reported, in full.</summary>
    public string Count(double value) => CountsPeople ? text.Number(Math.Round(value)) : text.Number(value, RateDigits);

    /// <summary>A number that is forecast, rounded as far as a forecast deserves.</summary>
    public string Rough(double value) =>
        CountsPeople ? text.ForecastValue(value, target) : text.Number(value, digits: 2);

    public string Range(ForecastQuantiles quantiles)
    {
        var (low, high) = quantiles.CentralInterval(RangePercent);
        return $"{Rough(low)} {text.Word("to")} {Rough(high)}";
    }

    /// <summary>"the week to 3 May 2021", "March 2026" or "week 14".</summary>
    public string Period(int endTick) => calendar.NamePeriod(endTick).In(text.Locale);

    /// <summary>"in March 2026"; or for a level, "on 3 May 2021" or "at the end of week 14".</summary>
    public RichText When(int endTick)
    {
        if (!target.IsLevel)
        {
            return text.Say($"in {Period(endTick)}", context: "a period");
        }

        return text.HasDates && !calendar.HasNamedPeriods
            ? text.Say($"on {text.Time(calendar.TimeOf(endTick))}", context: "a date")
            : text.Say($"at the end of {Period(endTick)}");
    }

    /// <summary>A moment: "3 May 2021", or without dates "the end of week 14".</summary>
    public RichText Moment(double time)
    {
        var tick = calendar.ExactTickOf(time);
        var isNumbered = !text.HasDates && text.Timeline.Unit is not null && double.IsInteger(time);
        var row = isNumbered && tick is { } end ? calendar.NameRow(end) : default(LocalizedText?);

        // A row that has no name of its own goes by its time.
        return row is { } name && name != text.Timeline.Describe(time)
            ? text.Say($"the end of {name}")
            : text.Time(time);
    }

    /// <summary>"4 weeks".</summary>
    public string Periods(int count) => $"{count} {calendar.PeriodsWord.In(text.Locale)}";
}
