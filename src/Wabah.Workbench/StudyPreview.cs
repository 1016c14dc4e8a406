using Wabah.Analysis;
using Wabah.Briefs;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Reports.Briefs;
using Wabah.Reports.Text;

namespace Wabah.Workbench;

/// <summary>One of the few figures that stand above every tab.</summary>
internal sealed record Headline(RichText Name, string Value)
{
    /// <summary>What the sliders of fitted rates make of it; null if they leave it as it is.</summary>
    public string? WithSliders { get; init; }
}

/// <summary>The results of one text. Only the tab that is open is worked out, so that a slider stays quick.</summary>
/// <param name="Study">The study as it is written.</param>
/// <param name="Tab">The tab that was open.</param>
/// <param name="Headlines">The figures above the tabs.</param>
/// <param name="Chapters">What the tab shows.</param>
/// <param name="Diagnostics">The warnings of the study and its run.</param>
internal sealed record StudyPreview(
    Study Study,
    ResultTab Tab,
    IReadOnlyList<Headline> Headlines,
    IReadOnlyList<Chapter> Chapters,
    IReadOnlyList<Diagnostic> Diagnostics
)
{
    /// <summary>The simulation; null on the tab of the brief, which needs none.</summary>
    public SimulationResult? Result { get; private init; }

    /// <summary>
    /// The tab's proofs, figures or optimal control. While they are pending, these are those of an earlier text, and
    /// only hold the place.
    /// </summary>
    public IReadOnlyList<Chapter> SlowChapters { get; init; } = [];

    public bool AreSlowChaptersPending { get; init; } = Tab.SlowChapterIds.Length > 0;

    /// <summary>What stopped the slow chapters, if anything did.</summary>
    public Diagnostic? SlowChaptersError { get; init; }

    /// <summary>The brief, if the tab shows it.</summary>
    public BriefResult? Brief { get; private init; }

    /// <summary>Whether the fit failed, so that it shows the written values in place of the estimates.</summary>
    public bool IsUnfitted => Result?.Study.FitLines.Count > 0;

    /// <exception cref="StudyException">The fit or a run fails.</exception>
    public static StudyPreview Create(
        Study study,
        ResultTab tab,
        Locale locale,
        RememberedFit fit,
        CancellationToken cancellation
    )
    {
        var hasData = study.Observations.Count > 0;
        var showsBrief = hasData && (tab == ResultTab.Brief || (tab == ResultTab.Scenarios && study.IsFollowed()));
        var brief = showsBrief ? study.Brief(new BriefOptions { Locale = locale }, progress: null, cancellation) : null;

        // Only a scenario that changes the past needs the fit, beside the forecast.
        var changesPast =
            tab == ResultTab.Scenarios
            && study.Scenarios.Any(scenario => FollowedOutbreak.ActsBefore(scenario, study.Now()));
        if (brief is not null && !changesPast)
        {
            return new StudyPreview(study, tab, [.. ListHeadlines(brief, locale)], [], study.Diagnostics)
            {
                Brief = brief,
            };
        }

        var forTab = ReportComposer.RequestFor(tab.ChapterIds);
        var request = forTab with { Analysis = forTab.Analysis | AnalysisParts.R0Value };
        var results = Compute(study, FitIfPossible(study, fit, cancellation), request, cancellation);
        var chapters = ReportComposer.ComposeChapters(results, locale, tab.ChapterIds);
        return new StudyPreview(
            study,
            tab,
            ListHeadlinesWithSliders(results, locale, cancellation),
            chapters,
            results.Simulation.Diagnostics
        )
        {
            Result = results.Simulation,
            Brief = brief,
        };
    }

    /// <summary>
    /// A study that is still being written may have values of its own, and no data yet to fit them to.
    /// </summary>
    public static Study FitIfPossible(Study study, RememberedFit fit, CancellationToken cancellation)
    {
        try
        {
            return fit.Apply(study, cancellation);
        }
        catch (StudyException) when (study.FitLines.All(line => line.HasWrittenValue))
        {
            return study;
        }
    }

    /// <summary>
    /// The same with its slow chapters. All chapters are written anew, since they share their symbols and numbers.
    /// </summary>
    public StudyPreview WithSlowChapters(Locale locale, CancellationToken cancellation)
    {
        string[] ids = [.. Tab.ChapterIds, .. Tab.SlowChapterIds];
        var results = Compute(Study, Result!.Study, ReportComposer.RequestFor(ids), cancellation);
        var chapters = ReportComposer
            .ComposeChapters(results, locale, ids)
            .ToLookup(chapter => Tab.SlowChapterIds.Contains(chapter.Id));
        return this with
        {
            Chapters = [.. chapters[false]],
            SlowChapters = [.. chapters[true]],
            AreSlowChaptersPending = false,
        };
    }

    /// <summary>
    /// Results with the fitted values. Those of an outbreak that is being followed stop at its last row.
    /// </summary>
    public static StudyResults Compute(
        Study written,
        Study fitted,
        ResultRequest request,
        CancellationToken cancellation
    ) =>
        written.IsFollowed() && fitted.FitLines.Count == 0
            ? PresentResults.Compute(written, fitted, request, cancellation)
            : StudyResults.Compute(fitted, request, cancellation);

    private static IEnumerable<Headline> ListHeadlines(BriefResult brief, Locale locale)
    {
        var text = new ReportText(locale, brief.Study.Timeline);
        var trend = brief.Trend switch
        {
            TrendDirection.Growing => text.Word("growing"),
            TrendDirection.Falling => text.Word("falling"),
            _ => text.Word("unclear"),
        };
        yield return new(text.Word("Trend"), trend);
        if (brief.Rt is { } rt)
        {
            yield return new("Rt", locale.FormatFixed(rt.Estimate, decimals: 2));
        }

        if (brief.Analysis.Outlook is { Periods: [var next, ..] } forecast)
        {
            var words = new BriefText(text, forecast.Target);
            yield return new(text.Say($"Expected {words.When(next.EndTick)}"), words.Rough(next.Quantiles.Median));
        }
    }

    /// <summary>
    /// A fitted rate's slider writes a scenario, and leaves the baseline. Its effect is shown after an arrow.
    /// </summary>
    private static List<Headline> ListHeadlinesWithSliders(
        StudyResults results,
        Locale locale,
        CancellationToken cancellation
    )
    {
        var headlines = ListHeadlines(results, locale).ToList();
        var name = RateSlider.ScenarioNameIn(results.Study, locale);
        var moved = results.Study.Scenarios.FirstOrDefault(model => model.Name == name);
        if (moved is null || results.Present is not null || moved.LacksValues)
        {
            return headlines;
        }

        var request = new ResultRequest { Analysis = AnalysisParts.R0Value, SelectScenarios = _ => [moved] };
        var after = ListHeadlines(StudyResults.Compute(results.Study, request, cancellation), locale).ToList();
        return headlines.Count != after.Count
            ? headlines
            :
            [
                .. headlines.Zip(after, (old, now) =>
                    old with
                    {
                        WithSliders = now.Value == old.Value ? null : now.Value,
                    }
                ),
            ];
    }

    private static IEnumerable<Headline> ListHeadlines(StudyResults results, Locale locale)
    {
        var text = new ReportText(locale, results.Study.Timeline);
        if (results.Study.Baseline.LacksValues)
        {
            yield return new(text.Formula(ReportSymbols.R0), ReportText.NoValue);
            yield break;
        }

        var summary = results.MainSummary;
        var r0 = results switch
        {
            { Present: not null } => text.Say($"{ReportSymbols.R0} with the latest rates"),
            { MainScenario.Model.HasChangingRates: true } => text.Say($"{ReportSymbols.R0} with the first rates"),
            _ => text.Formula(ReportSymbols.R0),
        };
        var analysis = results.Present?.Analysis ?? results.Analysis;
        yield return new(r0, text.Number(analysis.R0Value));
        if (results.Present is null && analysis.DifferentR0AtStart is { } atStart)
        {
            yield return new(text.Say($"{ReportSymbols.R0} in the starting population"), text.Number(atStart));
        }

        // A curve that is still rising at the end has its peak beyond the time span.
        var atLeast = summary.PeaksAtEnd && summary.IsRising ? "≥ " : "";
        var peakTime = summary.PeaksAtEnd ? ReportText.NoValue : text.TimeCell(summary.Peak.Time);
        yield return new(text.Say($"Peak of {summary.Quantity}"), atLeast + text.Number(summary.Peak.Value));
        yield return new(text.TimeHeading(text.Word("Time of the peak")), peakTime);
        yield return new(text.Word("Total infected"), text.Number(summary.TotalInfections));
        if (results.Tally is { } tally && double.IsFinite(results.FinalTallies[0]))
        {
            yield return new(text.Say($"{tally} at the end"), text.Number(results.FinalTallies[0]));
        }

        if (results.MainScenario.Comparisons is [var comparison, ..])
        {
            var mape = comparison.MapeRating is null ? ReportText.NoValue : locale.FormatPercent(comparison.Mape, 1);
            yield return new("MAPE", mape);
        }
    }
}
