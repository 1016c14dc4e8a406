using Wabah.Briefs;
using Wabah.Localization;
using Wabah.Reports.Chapters;
using Wabah.Reports.Text;

namespace Wabah.Reports.Briefs;

/// <summary>Puts a brief together: two printed pages for a reader who has no model in mind.</summary>
internal sealed class BriefComposer
{
    // The ids of its chapters, by which the stylesheet knows a brief.
    public const string WhatIfId = "brief-what-if";
    private const string OpeningId = "brief";
    private const string CautionsId = "brief-cautions";
    private const string SeasonId = "brief-season";
    private const string AssumptionsId = "brief-assumed";

    /// <summary>More scenarios than this, or a longer title, would not fit the pages.</summary>
    private const int MaxScenarios = 3;

    private const int MaxTitleLength = 100;

    private readonly ReportBuilder report;
    private readonly ReportText text;
    private readonly BriefText words;
    private readonly SeasonSection? season;

    public BriefComposer(BriefAnalysis analysis, IReadOnlyList<Diagnostic> warnings, Locale locale)
    {
        Analysis = analysis;
        Warnings = warnings;
        report = new ReportBuilder(analysis.Study, locale);
        text = report.Text;
        words = new BriefText(text, analysis.Target);
        season = analysis.Season is null ? null : new SeasonSection(text, analysis, analysis.Season);

        var notes = new BriefNotes(text, analysis);
        Opening = new OpeningSentences(text, analysis).Compose();
        WhatIf = WhatIfSentences.Compose(text, analysis.Effects, MaxScenarios);
        Season = season is null ? [] : [season.Describe()];
        Cautions = notes.ListCautions(warnings);
        Assumptions = notes.ListAssumptions();
    }

    public BriefAnalysis Analysis { get; }

    public IReadOnlyList<Diagnostic> Warnings { get; }

    public List<RichText> Opening { get; }

    public List<RichText> WhatIf { get; }

    public List<RichText> Season { get; }

    public List<RichText> Cautions { get; }

    public List<RichText> Assumptions { get; }

    /// <summary>A count above what is usual for the season is news for the first page.</summary>
    private bool IsUnusual => Analysis.Season?.Latest is { } latest && latest.Value > latest.High;

    private List<ScenarioEffect> ShownEffects => [.. Analysis.Effects.Take(MaxScenarios)];

    public Document Compose()
    {
        List<Chapter> chapters =
        [
            new(OpeningId, null, text.Word("Is it growing, and what comes next?"), ComposeOpening()),
        ];
        if (WhatIf.Count > 0)
        {
            var caveat = new Paragraph(WhatIfSentences.Caveat(text));
            chapters.Add(new Chapter(WhatIfId, null, text.Word("What if"), [new FindingList(WhatIf), caveat]));
        }

        chapters.Add(new Chapter(CautionsId, null, text.Word("Cautions about the data"), [new FindingList(Cautions)]));
        if (season is not null)
        {
            chapters.Add(new Chapter(SeasonId, null, text.Word("Is this usual?"), ComposeSeason(season)));
        }

        chapters.Add(new Chapter(AssumptionsId, null, text.Word("What was assumed"), [new FindingList(Assumptions)]));
        var title = BriefText.Shorten(Analysis.Study.Title, MaxTitleLength);
        var now = words.Moment(Analysis.Calendar.TimeOf(Analysis.Origin));
        var subtitle =
            Analysis.Disease is { } disease && Analysis.HasOwnModel
                ? text.Say($"A brief on {disease.Name}, as of {now}")
                : text.Say($"A brief, as of {now}");
        return new Document(text.Locale, title, subtitle, chapters);
    }

    private List<Block> ComposeOpening()
    {
        var (scene, caption) = new BriefFigure(text, Analysis).Paint(ShownEffects);
        List<RichText> sentences = IsUnusual ? [.. Opening, .. Season] : Opening;
        List<Block> blocks = [report.CreateFigure("brief", caption, scene), new FindingList(sentences)];
        if (Analysis.Outlook is not { } forecast)
        {
            return blocks;
        }

        Column[] columns =
        [
            report.TextColumn("Period"),
            report.NumberColumn("Expected"),
            report.NumberColumn("Range"),
            .. ShownEffects.Select(effect => Column.Numeric(BriefText.Shorten(effect.Scenario.Name))),
        ];
        var rows = forecast.Periods.Select(
            (period, index) =>
                (RichText[])
                    [
                        words.Period(period.EndTick),
                        words.Rough(period.Quantiles.Median),
                        words.Range(period.Quantiles),
                        .. ShownEffects.Select(effect => words.Rough(effect.Changed.Periods[index].Quantiles.Median)),
                    ]
        );
        var tableCaption = Analysis.Forecast!.PresentPace is null
            ? text.Say($"The forecast of {words.Subject}.")
            : text.Say(
                $"The forecast of {words.Subject}. Every column assumes that the growth slows or turns by itself."
            );
        return [.. blocks, report.CreateTable(tableCaption, columns, rows)];
    }

    private List<Block> ComposeSeason(SeasonSection section)
    {
        Block details = section.HasSeasons
            ? report.CreateFigure("season", section.DescribeMethod(), section.Paint())
            : new Paragraph(section.DescribeMethod());
        return IsUnusual ? [details] : [new Paragraph(Season[0]), details];
    }
}
