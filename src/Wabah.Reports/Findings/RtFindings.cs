using Wabah.Data;
using Wabah.Forecasting;
using Wabah.Reports.Text;
using Wabah.Syntax;

namespace Wabah.Reports.Findings;

/// <summary>What the present trend adds to a report's opening findings: whether the outbreak is growing now.</summary>
internal static class RtFindings
{
    /// <summary>More digits than this would claim more than a doubling time knows.</summary>
    private const int DoublingDigits = 2;

    /// <summary>
    /// A change in the logarithm of this much in a period is plain to see, even where it may be chance.
    /// </summary>
    private const double NotableGrowth = 0.15;

    public static RichText DescribeLatest(ReportText text, RtAnalysis rt) => DescribeTrend(text, rt.Trend);

    public static RichText DescribeTrend(ReportText text, PresentTrend trend)
    {
        // With too few cases, Rt is little but its prior.
        var hasRt = trend is { Rt: not null, Doubt: not (TrendDoubt.TooFewCases or TrendDoubt.SuddenDrop) };
        var description = hasRt && !trend.HasImports ? DescribeRt(text, trend) : DescribeGrowth(text, trend);
        if (trend.DoublingDays is { } days)
        {
            var time = DescribeDoublingTime(text, trend.Calendar, days);
            description +=
                trend.Direction == TrendDirection.Growing
                    ? text.Say($" At the present pace, the count doubles in about {time}.")
                    : text.Say($" At the present pace, the count halves in about {time}.");
            description += trend.MayBeMuchSlower ? " " + text.Word("The true pace may be much slower.") : "";
        }

        if (hasRt && trend.HasImports)
        {
            var rt = ReportText.Bold(text.Estimate(trend.Rt!.Value));
            description +=
                " "
                + text.Say(
                    $"""
                    The cases give {ReportSymbols.Rt} = {rt}; but imported cases can keep the count up even when that is
                    below 1.
                    """
                );
        }

        if (trend is { Doubt: TrendDoubt.WithinNoise, Longer: { } longer })
        {
            var periods = trend.Calendar.PeriodsWord;
            description += longer.HasRisen
                ? text.Say($" Over the last {longer.PeriodCount} {periods} as a whole, the count has risen.")
                : text.Say($" Over the last {longer.PeriodCount} {periods} as a whole, the count has fallen.");
        }

        if (trend is { Doubt: TrendDoubt.TooFewCases, LastCaseTick: { } lastCase })
        {
            description += text.Say($" None has been reported since {text.Origin(trend.Calendar, lastCase)}.");
        }

        if (trend.GuessesEarlierCases)
        {
            description += text.Word(" That allows for cases before the first row.");
        }

        if (trend.Calendar.AssumesDays)
        {
            description += text.Word(" The unit of time is not given, and is taken to be the day.");
        }

        return description;
    }

    /// <summary>Why a trend is unclear although there are enough cases, with what can still be said of it.</summary>
    public static string ExplainNoise(ReportText text, PresentTrend trend)
    {
        var periods = trend.Calendar.PeriodsWord;
        return (trend.Longer, trend.Growth?.PerPeriod.Value) switch
        {
            ({ HasRisen: true } longer, _) => text.Word(
                $"""
                it has risen over the last {longer.PeriodCount} {periods}, but the latest counts cannot tell whether
                that goes on
                """
            ),
            ({ } longer, _) => text.Word(
                $"""
                it has fallen over the last {longer.PeriodCount} {periods}, but the latest counts cannot tell whether
                that goes on
                """
            ),
            (_, > NotableGrowth) => text.Word(
                "it has risen lately, but the latest counts cannot tell whether that goes on"
            ),
            (_, < -NotableGrowth) => text.Word(
                "it has fallen lately, but the latest counts cannot tell whether that goes on"
            ),
            _ => text.Word("the latest change is no larger than its usual ups and downs"),
        };
    }

    /// <summary>A doubling time in the unit that suits the rows: days, months or years.</summary>
    public static RichText DescribeDoublingTime(ReportText text, ForecastCalendar calendar, double days)
    {
        var unit = calendar.Kind switch
        {
            PeriodKind.Week when calendar.Timeline.Unit == TimeUnit.Weeks => TimeUnit.Weeks,
            PeriodKind.Week => TimeUnit.Days,
            PeriodKind.Month or PeriodKind.Quarter => TimeUnit.Months,
            PeriodKind.Year => TimeUnit.Years,
            _ => calendar.Timeline.Unit,
        };
        return text.Duration(days / (unit?.InDays() ?? 1), unit, DoublingDigits);
    }

    private static RichText DescribeRt(ReportText text, PresentTrend trend)
    {
        var rt = trend.Rt!.Value;
        var value = ReportText.Bold(text.Estimate(rt));
        var excludesOne = rt.Lower > 1 || rt.Upper < 1;
        var meaning = trend.Doubt switch
        {
            TrendDoubt.None when trend.Direction == TrendDirection.Growing => text.Word("so the outbreak is growing"),
            TrendDoubt.None => text.Word("so the outbreak is shrinking"),

            TrendDoubt.TooFewRows => text.Word("but there are too few rows to tell"),
            TrendDoubt.SuddenJump => text.Word("but that leaves out the last day's jump, so it is too early to tell"),
            TrendDoubt.OneDay => text.Word("but that rests on one day's reports, so the trend is not clear"),
            TrendDoubt.LastRow => text.Word("but that rests on the last row, whose reports may not all be in"),
            _ when excludesOne => text.Word("but the latest counts do not bear that out, so the trend is not clear"),
            _ => text.Word("so it is not clear whether the outbreak is growing"),
        };

        var calendar = trend.Calendar;
        var countsDays = calendar.Timeline.Unit is null or TimeUnit.Days && !calendar.HasNamedPeriods;
        if (trend.WindowDays == Week.Days && !countsDays)
        {
            var week = calendar.NamePeriod(trend.LastTick);
            return text.Say($"In {week}, the cases give {ReportSymbols.Rt} = {value}, {meaning}.");
        }

        var end = text.Time(calendar.TimeOf(trend.LastTick));
        return text.Say(
            $"In the {trend.WindowDays} days to {end}, the cases give {ReportSymbols.Rt} = {value}, {meaning}."
        );
    }

    private static RichText DescribeGrowth(ReportText text, PresentTrend trend)
    {
        var series = trend.Series is { } formula ? text.Formula(formula) : text.Word("the count");
        var period = trend.Calendar.NamePeriod(trend.LastTick);
        return trend.Doubt switch
        {
            TrendDoubt.None when trend.Direction == TrendDirection.Growing => text.Say(
                $"As of {period}, {series} is {ReportText.Bold(text.Word("growing"))}."
            ),
            TrendDoubt.None => text.Say($"As of {period}, {series} is {ReportText.Bold(text.Word("falling"))}."),
            TrendDoubt.ReportsStopped => text.Say(
                $"The trend of {series} cannot be told, since the reports may have stopped."
            ),
            TrendDoubt.TooFewCases => text.Say(
                $"As of {period}, there are too few cases to tell the trend of {series}."
            ),
            TrendDoubt.TooFewRows => text.Say($"There are too few complete rows to tell the trend of {series}."),
            TrendDoubt.SuddenJump => text.Say(
                $"It is too early to tell the trend of {series}, since its last day is far above the others."
            ),
            TrendDoubt.SuddenDrop => text.Say(
                $"The trend of {series} cannot be told, since it dropped overnight, as when reports are held up."
            ),
            TrendDoubt.OneDay => text.Say(
                $"As of {period}, {series} shows no clear trend, since its change rests on one day's reports."
            ),
            TrendDoubt.LastRow => text.Say(
                $"As of {period}, {series} has fallen in the last row alone, whose reports may not all be in."
            ),
            _ => text.Say($"As of {period}, {series} shows no clear trend, given how much it varies."),
        };
    }
}
