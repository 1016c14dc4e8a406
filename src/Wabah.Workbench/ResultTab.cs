using Wabah.Localization;
using Wabah.Reports;

namespace Wabah.Workbench;

/// <summary>One of the tabs of results.</summary>
/// <param name="Id">Its name in an address.</param>
/// <param name="Title">The words on it.</param>
/// <param name="ChapterIds">The report's chapters that it shows, which follow every edit.</param>
internal sealed record ResultTab(string Id, LocalizedText Title, string[] ChapterIds)
{
    public static readonly ResultTab Brief = new("brief", LocalizedText.Of("Brief"), []);
    public static readonly ResultTab Curves = new(
        "curves",
        LocalizedText.Of("Curves"),
        [ChapterId.Overview, ChapterId.Simulation]
    );

    /// <summary>It takes the place of the curves while the page is presenting.</summary>
    public static readonly ResultTab Presented = Curves with
    {
        ChapterIds = [ChapterId.Presented, ChapterId.SimulationDetails],
    };

    public static readonly ResultTab Model = new("model", "Model", [ChapterId.Model, ChapterId.Parameters]);
    public static readonly ResultTab R0 = new(
        "r0",
        LocalizedText.Of("R₀ and stability"),
        [ChapterId.ReproductionNumber, ChapterId.Equilibria, ChapterId.Sensitivity, ChapterId.LeftOut]
    )
    {
        SlowChapterIds = [ChapterId.Region, ChapterId.DiseaseFree, ChapterId.Endemic, ChapterId.Bifurcation],
    };
    public static readonly ResultTab Data = new(
        "data",
        LocalizedText.Of("Data and fit"),
        [ChapterId.DataComparison, ChapterId.Rt, ChapterId.Claims]
    );
    public static readonly ResultTab Scenarios = new("scenarios", LocalizedText.Of("Scenarios"), [ChapterId.Scenarios]);

    /// <summary>It is offered only to a study that has groups.</summary>
    public static readonly ResultTab Groups = new("groups", LocalizedText.Of("Groups"), [ChapterId.Groups]);

    public static readonly ResultTab Figures = new("figures", LocalizedText.Of("Figures"), [])
    {
        SlowChapterIds = [ChapterId.Plots],
        PauseBeforeSlowChapters = TimeSpan.Zero,
        SlowChaptersTimeLimit = TimeLimits.Job,
    };

    /// <summary>It is offered only to a study that has a control problem.</summary>
    public static readonly ResultTab Control = new("control", LocalizedText.Of("Control"), [])
    {
        SlowChapterIds = [ChapterId.ControlOverview, ChapterId.ControlDetails],
        PauseBeforeSlowChapters = TimeSpan.Zero,
        SlowChaptersTimeLimit = TimeLimits.Job,
    };

    // These two show only what their jobs find.
    public static readonly ResultTab Forecast = new("forecast", LocalizedText.Of("Forecast"), []);
    public static readonly ResultTab Stochastic = new("stochastic", LocalizedText.Of("Stochastic"), []);

    public static readonly IReadOnlyList<ResultTab> All =
    [
        Brief,
        Curves,
        Groups,
        Model,
        R0,
        Data,
        Scenarios,
        Control,
        Figures,
        Stochastic,
        Forecast,
    ];

    /// <summary>
    /// The chapters that stand below the others. They take longer, and are worked out once edits pause.
    /// </summary>
    public string[] SlowChapterIds { get; private init; } = [];

    /// <summary>Figures wait for no pause, so that they follow a slider as well as their cost allows.</summary>
    public TimeSpan PauseBeforeSlowChapters { get; private init; } = TimeLimits.PauseBeforeSlowChapters;

    public TimeSpan SlowChaptersTimeLimit { get; private init; } = TimeLimits.Preview;

    public bool NeedsData => this == Brief || this == Data || this == Forecast;
}
