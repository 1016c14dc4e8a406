using System.Reflection;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Workbench;

namespace Wabah.Tests.Memory;

/// <summary>Every chapter of the report and every tab of the page, for every kind of model.</summary>
public sealed class EveryKindChapterTests
{
    private const string Questions = "\nplot I for x = 0, 0.2\nscenario \"Masks\"\n  beta = 0.4";

    /// <summary>These show the study, or read runs that the solver of its kind has made.</summary>
    private static readonly string[] OfRuns =
    [
        ChapterId.Overview,
        ChapterId.Presented,
        ChapterId.Findings,
        ChapterId.Model,
        ChapterId.Parameters,
        ChapterId.Fit,
        ChapterId.Simulation,
        ChapterId.SimulationDetails,
        ChapterId.DataComparison,
        ChapterId.Rt,
        ChapterId.Scenarios,
        ChapterId.Plots,
        ChapterId.Claims,
        ChapterId.Warnings,
        ChapterId.Method,
        ChapterId.References,
        ChapterId.Appendix,
    ];

    /// <summary>These have a method for each kind.</summary>
    private static readonly string[] OfOwnMethods =
    [
        ChapterId.ReproductionNumber,
        ChapterId.Equilibria,
        ChapterId.Sensitivity,
        ChapterId.Bifurcation,
        ChapterId.LeftOut,
    ];

    /// <summary>These hold only for ordinary equations.</summary>
    private static readonly string[] OfOrdinaryEquations =
    [
        ChapterId.Proportions,
        ChapterId.Groups,
        ChapterId.Region,
        ChapterId.DiseaseFree,
        ChapterId.Endemic,
        ChapterId.ExactSolution,
        ChapterId.Forecast,
        ChapterId.Control,
        ChapterId.ControlOverview,
        ChapterId.ControlDetails,
        ChapterId.Stochastic,
    ];

    public static TheoryData<string> Kinds => EveryKindCommandTests.Kinds;

    public static TheoryData<string> KindsWithMemory => EveryKindCommandTests.KindsWithMemory;

    /// <summary>A new chapter fails here, until it is known which kinds it holds for.</summary>
    [Fact]
    public void No_chapter_is_left_out() =>
        Assert.Equal(
            typeof(ChapterId)
                .GetFields(BindingFlags.Public | BindingFlags.Static)
                .Select(id => (string)id.GetRawConstantValue()!)
                .Order(),
            OfRuns.Concat(OfOwnMethods).Concat(OfOrdinaryEquations).Order()
        );

    [Theory]
    [MemberData(nameof(KindsWithMemory))]
    public void A_report_leaves_out_what_holds_only_for_ordinary_equations_and_says_why(string kind)
    {
        var study = KindStudy.All[kind];
        var chapters = ChaptersOf(study.Text + Questions);
        AssertNothingOrdinary(chapters);

        var leftOut = chapters.Single(chapter => chapter.Id == ChapterId.LeftOut).Blocks.OfType<FindingList>().Single();
        var reasons = leftOut.Items.Select(item => item.ToString()).ToList();
        Assert.All(reasons, reason => Assert.Contains(study.Name!, reason, StringComparison.Ordinal));
        foreach (var part in new[] { "theorem", "final size", "stochastic" })
        {
            Assert.Contains(reasons, reason => reason.Contains(part, StringComparison.Ordinal));
        }
    }

    /// <summary>
    /// Without their memory, the first has an exact solution and the second is analysed in proportions.
    /// </summary>
    [Theory]
    [InlineData("S -> I : 0.5*S*I(t - 2)\nI -> R : 0.2*I")]
    [InlineData("S -> I : 0.5*S*I\nI -> R : 0.2*I\norder 0.9")]
    [InlineData("-> S : 0.02*N\nS -> I : 0.5*S*I(t - 2)/N\nI -> R : 0.2*I\nN = S + I + R")]
    [InlineData("-> S : 0.02*N\nS -> I : 0.5*S*I/N\nI -> R : 0.2*I\nN = S + I + R\norder 0.9")]
    public void Special_models_get_no_special_chapter(string flows) =>
        AssertNothingOrdinary(ChaptersOf(flows + "\nS(0) = 0.99\nI(0) = 0.01\ntime 0 to 50"));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_tab_of_the_page_honours_the_kind(string kind)
    {
        var study = KindStudy.All[kind];
        var parsed = Study.Parse(study.Text + Questions);
        var cancellation = TestContext.Current.CancellationToken;
        foreach (var tab in ResultTab.All)
        {
            var preview = StudyPreview.Create(parsed, tab, Locale.English, new RememberedFit(), cancellation);
            AssertNear(study.IllOnDay30, preview.Result!.Scenarios[0].Outcome("I(30)"), 1e-5);
            Assert.Equal(Locale.English.FormatNumber(study.R0, 4), preview.Headlines[0].Value);
            if (study.HasMemory)
            {
                var whole = preview.WithSlowChapters(Locale.English, cancellation);
                AssertNothingOrdinary([.. whole.Chapters, .. whole.SlowChapters]);
            }
        }
    }

    private static IReadOnlyList<Chapter> ChaptersOf(string text)
    {
        var study = Study.Parse(text);
        var request = ResultRequest.ForReport(study, new(), progress: null);
        return ReportComposer
            .Compose(StudyResults.Compute(study, request, TestContext.Current.CancellationToken), Locale.English)
            .Chapters;
    }

    private static IEnumerable<string> SentencesOf(Chapter chapter) =>
        chapter.Blocks.OfType<Paragraph>().Select(paragraph => paragraph.Text.ToString());

    private static void AssertNothingOrdinary(IReadOnlyList<Chapter> chapters)
    {
        Assert.Empty(chapters.Select(chapter => chapter.Id).Intersect(OfOrdinaryEquations));

        var blocks = chapters.SelectMany(chapter => chapter.Blocks).ToList();
        Assert.Empty(blocks.OfType<Theorem>());
        Assert.DoesNotContain(blocks.OfType<Figure>(), figure => figure.Name.Split('-')[^1] is "phase" or "reff");
        Assert.DoesNotContain(chapters.SelectMany(SentencesOf), sentence =>
            sentence.Contains("Hurwitz determinants", StringComparison.Ordinal)
        );
    }
}
