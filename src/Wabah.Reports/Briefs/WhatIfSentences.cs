using Wabah.Briefs;
using Wabah.Forecasting;
using Wabah.Numerics;
using Wabah.Reports.Text;
using static Wabah.Reports.Text.ReportText;

namespace Wabah.Reports.Briefs;

/// <summary>What each scenario changes from now on. A brief and a report say it in the same words.</summary>
internal static class WhatIfSentences
{
    /// <summary>A list of findings describes no more scenarios than this.</summary>
    public const int MaxDescribed = 5;

    /// <summary>With fewer cases expected than this, a difference between two forecasts is only rounding.</summary>
    private const double MinCasesToCompare = 5;

    private const double MinPercentToTell = 1;
    private const int RtDecimals = 2;

    /// <summary>A sentence or two for each scenario.</summary>
    /// <param name="text">The language.</param>
    /// <param name="effects">The scenarios.</param>
    /// <param name="maxCount">No more than this many are described. The rest are counted.</param>
    public static List<RichText> Compose(ReportText text, IReadOnlyList<ScenarioEffect> effects, int maxCount)
    {
        var sentences = effects.Take(maxCount).Select(effect => Describe(text, effect)).ToList();
        if (effects.Count > maxCount)
        {
            sentences[^1] += text.Say($" The table of the study's forecast has {effects.Count - maxCount} more.");
        }

        return sentences;
    }

    /// <summary>The same for the scenarios of a forecast.</summary>
    public static List<RichText> Compose(ReportText text, ForecastAnalysis forecast) =>
        Compose(text, ScenarioEffect.ListAll(forecast), MaxDescribed);

    /// <summary>What such a comparison cannot tell.</summary>
    public static RichText Caveat(ReportText text) =>
        text.Word(
            """
            That is what the model gives if the change is fully achieved. Reported cases would respond later, since it
            takes time to find them. Cases that are spared now may still come after the change ends.
            """
        );

    /// <summary>Says that a forecast takes the growth to slow, and what would come otherwise.</summary>
    public static RichText DescribePace(ReportText text, Forecast forecast, PresentPace pace)
    {
        var words = new BriefText(text, forecast.Target);
        if (pace.IsBeyondBelief)
        {
            return text.Word(
                """
                That assumes that the growth slows or turns; at the present pace, there would be over ten times as many.
                """
            );
        }

        var atPace = Bold(words.Rough(pace.AtPace));
        if (forecast.Target.IsLevel)
        {
            return text.Say(
                $"""
                That assumes that the growth slows or turns; at the present pace, it would reach about {atPace} by then.
                """
            );
        }

        var periods = words.Periods(forecast.Periods.Count);
        var expected = words.Rough(pace.Expected);
        return text.Say(
            $"""
            That assumes that the growth slows or turns; at the present pace, the next {periods} would bring about
            {atPace} in all, and not {expected}.
            """
        );
    }

    /// <summary>A forecast may fall after a cut that is too small to stop the growth, so this is said first.</summary>
    private static RichText DescribeCutAlone(ReportText text, RichText scenario, Estimate rt)
    {
        var verdict = rt switch
        {
            { Lower: > 1 } => text.Word("would not stop the growth"),
            { Upper: < 1 } => text.Word("would stop the growth"),
            _ => text.Word("may or may not stop the growth"),
        };
        string Format(double value) => text.Locale.FormatFixed(value, RtDecimals);
        return text.Say(
            $"""
            By itself, {scenario} {Bold(verdict)}: it leaves Rt at about {Format(rt.Value)} ({Format(rt.Lower)} to
            {Format(rt.Upper)}).
            """
        );
    }

    private static RichText Describe(ReportText text, ScenarioEffect effect)
    {
        var target = effect.Baseline.Target;
        var words = new BriefText(text, target);
        var now = target.Calendar.TimeOf(effect.Baseline.Origin);
        var scenario = Bold($"“{BriefText.Shorten(effect.Scenario.Name)}”") + DescribeWindow(text, words, effect, now);
        var periods = words.Periods(effect.Baseline.Periods.Count);
        if (target.Reports.StateAt(effect.Baseline.Origin).SilentSince is not null)
        {
            return text.Say($"What {scenario} would change cannot be said, since the reports may have stopped.");
        }

        if (!effect.MakesDifference && FollowedOutbreak.ActsBefore(effect.Scenario, now))
        {
            return text.Say($"{scenario} changes only what is past, and a forecast sets out from what did happen.");
        }

        if (!effect.MakesDifference)
        {
            return text.Say($"Within the next {periods}, {scenario} makes no difference.");
        }

        var changedTotal = effect.BaselineTotal - effect.Reduction;
        if (words.CountsPeople && !target.IsLevel && Math.Max(effect.BaselineTotal, changedTotal) < MinCasesToCompare)
        {
            return text.Say($"Too few cases are expected in the next {periods} to tell what {scenario} would change.");
        }

        var last = effect.Changed.Periods[^1];
        var usual = words.Rough(effect.Baseline.Periods[^1].Quantiles.Median);
        var expectation = text.Say(
            $"""
            expect about {Bold(words.Rough(last.Quantiles.Median))} ({words.Range(last.Quantiles)})
            {words.When(last.EndTick)}, against {usual} without it
            """
        );
        var sentence = (effect.RtAfterCut, effect.AssumesSlowing) switch
        {
            ({ } rt, true) => DescribeCutAlone(text, scenario, rt)
                + " "
                + text.Say($"If the growth also slows as the forecast assumes, {expectation}."),
            ({ } rt, false) => DescribeCutAlone(text, scenario, rt) + " " + text.Say($"With it, {expectation}."),
            (null, true) => text.Say(
                $"With {scenario}, and if the growth also slows as the forecast assumes, {expectation}."
            ),
            (null, false) => text.Say($"With {scenario}, {expectation}."),
        };
        return target.IsLevel || effect.BaselineTotal <= 0
            ? sentence
            : sentence + " " + CompareTotals(text, words, effect);
    }

    private static RichText CompareTotals(ReportText text, BriefText words, ScenarioEffect effect)
    {
        var periods = words.Periods(effect.Baseline.Periods.Count);
        var difference = Bold(words.Rough(Math.Abs(effect.Reduction)));
        var percent = 100 * Math.Abs(effect.Reduction) / effect.BaselineTotal;
        var total = words.Rough(effect.BaselineTotal);
        if (percent < MinPercentToTell)
        {
            return text.Say($"Over the next {periods}, the total stays about the {total} expected.");
        }

        return effect.Reduction >= 0
            ? text.Say(
                $"Over the next {periods}, that is about {difference} ({percent:%0}) fewer than the {total} expected."
            )
            : text.Say(
                $"Over the next {periods}, that is about {difference} ({percent:%0}) more than the {total} expected."
            );
    }

    /// <summary>In a forecast nothing can act before the present, whatever the scenario's lines say.</summary>
    private static RichText DescribeWindow(ReportText text, BriefText words, ScenarioEffect effect, double now)
    {
        var from = words.Moment(Math.Max(now, effect.Window?.From ?? now));
        if (effect.Window is not { } window)
        {
            return FollowedOutbreak.ActsBefore(effect.Scenario, now)
                ? text.Say($" from {from}", context: "a scenario")
                : "";
        }

        if (window.Until <= now)
        {
            return "";
        }

        return double.IsFinite(window.Until)
            ? text.Say($" from {from} until {words.Moment(window.Until)}", context: "a scenario")
            : text.Say($" from {from}", context: "a scenario");
    }
}
