using Wabah.Briefs;
using Wabah.Data;
using Wabah.Forecasting;
using Wabah.Reports.Findings;
using Wabah.Reports.Text;
using static Wabah.Reports.Text.ReportText;

namespace Wabah.Reports.Briefs;

/// <summary>
/// The three answers that a brief opens with: is it growing, what comes next, and can that be trusted.
/// </summary>
internal sealed class OpeningSentences(ReportText text, BriefAnalysis brief)
{
    /// <summary>With fewer past forecasts than this, their record may well be chance.</summary>
    private const int MinTrials = 8;

    /// <summary>Scores that differ by less than this share are the same, for all that a reader should care.</summary>
    private const double EvenShare = 0.05;

    /// <summary>Ranges that are meant to hold 9 in 10 are called too narrow if they held less than this.</summary>
    private const double MinCoverage = 0.8;

    /// <summary>A forecast goes against the trend if it ends this factor beyond the latest count.</summary>
    private const double TurningFactor = 1.1;

    private const int RtDecimals = 2;

    private readonly BriefText words = new(text, brief.Target);

    public List<RichText> Compose() =>
        [DescribeReading() + DescribeUnfilledRows() + DescribeTrend(), DescribeForecast(), DescribeRecord()];

    /// <summary>If those zeros are real, the outbreak is over, and nothing that follows holds any longer.</summary>
    private RichText DescribeUnfilledRows()
    {
        if (!brief.EndsBeforeUnfilledRows)
        {
            return "";
        }

        var unreported = Bold(text.Word("not reported yet"));
        return text.Say($"The file's last rows have no cases, and are taken as {unreported}.") + " ";
    }

    /// <summary>
    /// Steadily rising counts and a running total look alike, and every figure depends on which they are taken for.
    /// </summary>
    private RichText DescribeReading()
    {
        if (words.IsGuessedToBeTotal)
        {
            var total = Bold(text.Word("a running total"));
            return text.Say($"Here {words.Columns} is read as {total}, and not as new cases.") + " ";
        }

        if (brief.CountsLookLikeTotal)
        {
            var counts = Bold(text.Word("the new cases of each row"));
            return text.Say($"Here {words.Columns} is read as {counts}, though it rises like a running total.") + " ";
        }

        return "";
    }

    private RichText DescribeTrend()
    {
        var subject = words.Subject;
        var unclear = Bold(text.Word("unclear"));
        if (brief.Trend is not { } trend)
        {
            return text.Say($"The trend in {subject} is {unclear}: there are too few complete rows to tell.");
        }

        var asOf = words.Moment(trend.Calendar.TimeOf(trend.LastTick));
        if (trend.DoublingDays is { } days)
        {
            var isWithinPeriod = days < trend.Calendar.DaysPerPeriod && trend.Calendar.Kind == PeriodKind.Month;
            var time = isWithinPeriod
                ? text.Duration(days, TimeUnit.Days, digits: 2)
                : RtFindings.DescribeDoublingTime(text, trend.Calendar, days);
            var pace =
                trend.Direction == TrendDirection.Growing
                    ? text.Say(
                        $"""
                        As of {asOf}, {subject} is {Bold(text.Word("growing"))}, and at this pace doubles in about
                        {time}
                        """
                    )
                    : text.Say(
                        $"""
                        As of {asOf}, {subject} is {Bold(text.Word("falling"))}, and at this pace halves in about {time}
                        """
                    );
            var doubt = trend.MayBeMuchSlower ? text.Word(", though the true pace may be much slower") : "";
            return pace + doubt + DescribeRt(trend) + ".";
        }

        if (trend is { Doubt: TrendDoubt.TooFewCases, LastCaseTick: { } lastCase })
        {
            var since = words.Moment(trend.Calendar.TimeOf(lastCase));
            return text.Say(
                $"""
                As of {asOf}, {Bold(text.Word("none"))} has been reported since {since}, so there is no trend in
                {subject}.
                """
            );
        }

        var reason = trend.Doubt switch
        {
            TrendDoubt.ReportsStopped => text.Word(
                "the counts dropped to 0 all at once, so the reports may have stopped"
            ),
            TrendDoubt.TooFewCases when brief.Rows.TrueForAll(row => row.Value <= 0) => text.Word(
                "no case has been reported"
            ),
            TrendDoubt.TooFewCases when trend.Longer is null => text.Word("there are too few cases to tell"),
            TrendDoubt.TooFewRows => text.Word("there are too few complete rows to tell"),
            TrendDoubt.SuddenJump => text.Word("the last day is far above the others, and may be a batch of old cases"),
            TrendDoubt.SuddenDrop => text.Word("the counts dropped overnight, as they do when reports are held up"),
            TrendDoubt.OneDay => text.Word(
                "the change since the week before rests on one day, which may be a batch of old cases"
            ),
            TrendDoubt.LastRow => text.Word(
                "it fell in that last period alone, which may be a turn, or reports that are not all in yet"
            ),
            _ => RtFindings.ExplainNoise(text, trend),
        };
        var rt = trend.Doubt == TrendDoubt.WithinNoise ? DescribeRt(trend) : "";
        return text.Say($"As of {asOf}, the trend in {subject} is {unclear}: {reason}") + rt + ".";
    }

    private RichText DescribeRt(PresentTrend trend)
    {
        if (trend.Rt is not { } rt)
        {
            return "";
        }

        string Format(double value) => text.Locale.FormatFixed(value, RtDecimals);
        var proviso = brief.AssumesDisease
            ? text.Say($", if one case follows another after {brief.SerialDays!.Value} days")
            : "";
        var estimate = text.Say(
            $"""
            ; Rt, the number of further cases that each one leads to, is {Bold(Format(rt.Value))} ({95.0:%0} interval
            {Format(rt.Lower)} to {Format(rt.Upper)})
            """
        );
        var imports = trend.HasImports
            ? text.Word("; imported cases can keep the count up even when Rt is below 1")
            : "";
        return estimate + proviso + imports;
    }

    private RichText DescribeForecast()
    {
        if (brief.Outlook is not { } forecast)
        {
            return brief.HaveReportsStopped
                ? text.Word(
                    "What comes next cannot be said until it is known whether the cases or the reports stopped."
                ) + text.Word(" If those periods have not been reported yet, delete their zeros from the file.")
                : text.Word("No forecast can be made yet: that takes at least three rows, which cover a week or more.");
        }

        RichText Expect(PeriodForecast period) =>
            text.Say(
                $"""
                about {Bold(words.Rough(period.Quantiles.Median))} ({words.Range(period.Quantiles)})
                {words.When(period.EndTick)}
                """
            );

        var next = Expect(forecast.Periods[0]);
        var last = Expect(forecast.Periods[^1]);
        var latestTick = brief.History.LastCompleteTick;
        var latest = brief.History.ValueAt(latestTick);
        var hasBatch = brief.Target.Reports.FindBatch(brief.Origin, Week.Days) is not null;
        var sentence =
            double.IsNaN(latest) || hasBatch
                ? text.Say($"Expect {next}, and {last}")
                : text.Say($"After {words.Count(latest)} {words.When(latestTick)}, expect {next}, and {last}");
        return brief.Forecast!.PresentPace is { } pace
            ? sentence + ". " + WhatIfSentences.DescribePace(text, forecast, pace)
            : sentence + NoteTurn(forecast, latest) + ".";
    }

    /// <summary>A reader who is told "growing" and then a lower number is owed the reason.</summary>
    private string NoteTurn(Forecast forecast, double latest)
    {
        var last = forecast.Periods[^1].Quantiles.Median;
        var turns = brief.Trend?.Direction switch
        {
            TrendDirection.Growing => last * TurningFactor < latest,
            TrendDirection.Falling => last > TurningFactor * latest,
            _ => false,
        };
        if (!turns)
        {
            return "";
        }

        if (forecast.Periods.Sum(period => period.Quantiles.Median) > brief.Target.PeopleLeftAt(brief.Origin) / 2)
        {
            return text.Word("; that goes against the trend, since few people are left to infect");
        }

        return brief.Season is null
            ? text.Word("; that goes against the trend, since the forecast allows for waves that turn")
            : text.Word("; that goes against the trend, since the forecast allows for seasons and for waves that turn");
    }

    private RichText DescribeRecord()
    {
        if (brief.Outlook is null)
        {
            return text.Word("With no forecast, there is no record of earlier ones to give.");
        }

        if (brief.Backtest is not { } backtest)
        {
            return text.Say(
                $"""
                Such forecasts are {Bold(text.Word("untested"))} on this series, which has too little past to try them
                on, so take this one as a rough guide.
                """
            );
        }

        var model = backtest.OverallScore(Backtest.ModelMethod);
        var trialCount = backtest.Origins.Count;
        if (trialCount < MinTrials)
        {
            return text.Say(
                $"""
                Such forecasts are {Bold(text.Word("barely tested"))} on this series, whose past allows only
                {trialCount} of the {MinTrials} trials that it takes to judge them, so take this one as a rough guide.
                """
            );
        }

        var verdict = CompareWithSimpleRules(backtest);
        var held = Bold(text.Share(model.Coverage90, decimals: 0));
        var narrow = model.Coverage90 < MinCoverage ? text.Word(", so take these as too narrow") : "";
        return text.Say(
            $"""
            On this series, such forecasts have done {verdict}: in {trialCount} trials on its past,
            {DescribeErrors()}their ranges held {held} of outcomes, where they should hold {90.0:%0}{narrow}.
            """
        );
    }

    /// <summary>It is empty if nothing but zeros came, of which no percentage can be taken.</summary>
    private RichText DescribeErrors()
    {
        var lastHorizon = BriefAnalysis.PeriodCount;
        if (brief.TypicalError(horizon: 1) is not { } next || brief.TypicalError(lastHorizon) is not { } last)
        {
            return "";
        }

        var periods = words.Periods(lastHorizon);
        return text.Say(
            $"they were typically off by {next:%0} for {words.NextPeriod} and by {last:%0} for {periods} ahead, and "
        );
    }

    /// <summary>
    /// A forecast is called better only if it is so on both scales, and the simple trend was not better still.
    /// </summary>
    private RichText CompareWithSimpleRules(Backtest backtest)
    {
        var model = backtest.OverallScore(Backtest.ModelMethod);
        double[] RatiosTo(string method) =>
            [model.Wis / backtest.OverallScore(method).Wis, model.LogWis / backtest.OverallScore(method).LogWis];

        var toFlat = RatiosTo(Backtest.FlatMethod);
        if (toFlat.All(ratio => ratio > 1 + EvenShare))
        {
            return text.Say($"{Bold(text.Word("worse"))} than repeating the last count");
        }

        if (!toFlat.All(ratio => ratio < 1 - EvenShare))
        {
            return text.Say($"{Bold(text.Word("no better"))} than repeating the last count");
        }

        var better = text.Say($"{Bold(text.Word("better"))} than repeating the last count");
        var losesToTrend = RatiosTo(Backtest.TrendMethod).Any(ratio => ratio > 1);
        return losesToTrend ? better + text.Word(", but no better than carrying on the recent trend") : better;
    }
}
