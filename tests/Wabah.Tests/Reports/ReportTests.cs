using System.Globalization;
using System.Xml.Linq;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using SkiaSharp;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;

namespace Wabah.Tests.Reports;

public sealed class ReportTests
{
    [Fact]
    public void The_Bali_report_opens_with_its_findings_and_has_every_chapter_that_applies()
    {
        var page = Page(Study.Load(ExamplePath("bali")), Locale.English);
        Assert.Equal(
            [
                "findings",
                "model",
                "parameters",
                "curves",
                "r0",
                "equilibria",
                "levers",
                "exact",
                "data",
                "claims",
                "warnings",
                "method",
            ],
            page.QuerySelectorAll("section").Select(section => section.Id)
        );
        HasAll(page, "#findings", "129,303 on 22 December 2021", "9 August 2024", "38.87 %", "fair", "running total");
        HasAll(page, "#claims", "49.14 %", "38.8736 %", "Not reproduced");
        HasAll(page, "#data", "30 Sep 2022", "133,691", "9,701", "92.74");
        HasAll(page, "#method", "Euler", "dS/dt = -beta*S*I/N");
        Assert.NotNull(page.QuerySelector("#findings svg"));
        Assert.Equal("βSIN", page.QuerySelectorAll("#model mfrac")[1].TextContent);
    }

    [Fact]
    public void An_Indonesian_report_has_Indonesian_words_numbers_and_warnings()
    {
        var page = Page(Study.Load(ExamplePath("bali")), Locale.Indonesian);
        Assert.Equal("id", page.DocumentElement.GetAttribute("lang"));
        HasAll(page, "#findings", "129.303 pada 22 Desember 2021", "38,87 %", "cukup baik", "data kumulatif");
        page.QuerySelectorAll("code, .listing, h1, td").ToList().ForEach(own => own.Remove());
        Assert.DoesNotMatch(@"\b(the|of|and|is|Figure|Table)\b", page.Body!.TextContent);
    }

    [Fact]
    public void Scenarios_stand_side_by_side() =>
        HasAll(
            Page(Study.Load(ExamplePath("boarding-school")), Locale.English),
            "#scenarios",
            "Peak date",
            "27 Jan 1978",
            "Total infected",
            "End date",
            "Cases averted",
            "β = β/2 from 25 January 1978"
        );

    [Fact]
    public void The_quarantine_report_opens_with_the_threshold_and_numbers_its_tables_in_order()
    {
        var page = Page(Study.Load(ExamplePath("quarantine")), Locale.English);
        HasAll(page, "#findings", "R0 = 3.513", "c (quarantine rate) must rise from 0 to 0.737");
        HasAll(page, "#r0", "wholly susceptible", "80.0 %", "71.5 %");
        var labels = page.QuerySelectorAll(".caption b").Select(label => label.TextContent).ToList();
        Assert.Equal(labels.Select((_, i) => $"Table {i + 1}."), labels);
    }

    [Fact]
    public void A_model_with_no_R0_gets_the_reason_and_the_rest_of_its_report()
    {
        var page = Page(Study.Parse(Sir.Replace("beta = 0.5", "beta = 0.5 + 0.1*sin(t)")), Locale.English);
        HasAll(page, "#r0", "periodic", "effective reproduction number");
        HasAll(page, "#curves", "Outcomes");
    }

    [Fact]
    public void A_users_text_stays_text_and_the_page_needs_nothing_else()
    {
        const string attack = "</style></title></svg><script>alert(1)</script><img src=x>";
        using var box = new Sandbox();
        var text =
            $"title \"{attack}\"\n{Sir}k = I # {attack}\nobserve I = \"{attack}\"\nclaim I(1) = 1 # {attack}\n"
            + $"scenario \"{attack}\"\n  beta = 1";
        var page = Page(box.Load(text, $"t,{attack}\n1,1\n2,2\n3,3\n4,4\n5,5"), Locale.English);
        Assert.Equal(attack, page.Title);
        Assert.Empty(page.QuerySelectorAll("script, img, link, [src], [href]"));
    }

    [Fact]
    public void A_report_is_the_same_under_any_culture()
    {
        static string Html() =>
            ReportComposer.ToHtml(ReportComposer.Compose(Study.Load(ExamplePath("bali")).Simulate(), Locale.English));
        var usual = Html();
        Assert.All(["id-ID", "th-TH", "ar-SA", "tr-TR"], (string name) =>
        {
            CultureInfo.CurrentCulture = new CultureInfo(name);
            Assert.Equal(usual, Html());
        });
    }

    [Fact]
    public void A_small_compartment_fills_a_panel_of_its_own()
    {
        var scene = ReportComposer
            .Compose(Study.Load(ExamplePath("papua-barat")).Simulate(), Locale.English)
            .Figures.First(figure => figure.Name.EndsWith("curves", StringComparison.Ordinal))
            .Scene;
        var heights = scene
            .Shapes.OfType<Polyline>()
            .Where(polyline => polyline.Points.Count > 100)
            .Select(polyline =>
                polyline.Points.Max(scenePoint => scenePoint.Y) - polyline.Points.Min(scenePoint => scenePoint.Y)
            )
            .ToList();
        Assert.Equal(3, heights.Count);
        Assert.All(heights, height => Assert.InRange(height, 70, 200));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    [InlineData(60)]
    public void A_flow_diagram_of_any_length_keeps_its_boxes_apart(int count)
    {
        var text = string.Concat(
            Enumerable.Range(0, count).Select(i => $"x{i} -> x{(i + 1) % count} : x{i}\nx{i} -> y{i % 2} : 1\n")
        );
        var scene = ReportComposer.Compose(Study.Parse(text).Simulate(), Locale.English).Figures.ElementAt(1).Scene;
        var boxes = scene.Shapes.OfType<Box>().Select(box => box.Bounds).ToList();
        Assert.Equal(count + 2, boxes.Count);
        Assert.All(boxes, a =>
            Assert.Single(boxes, b => a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom)
        );
        Assert.All(boxes, box =>
            Assert.True(box.Left >= 0 && box.Top >= 0 && box.Right <= scene.Width && box.Bottom <= scene.Height)
        );
    }

    [Fact]
    public void A_figure_is_the_same_picture_as_SVG_and_as_PNG()
    {
        var figure = ReportComposer.Compose(Study.Parse(Sir).Simulate(), Locale.English).Figures.First();
        var curve = XDocument.Parse(figure.Svg).Descendants().Last(element => element.Name.LocalName == "polyline");
        var spot = curve
            .Attribute("points")!
            .Value.Split(' ')[100]
            .Split(',')
            .Select(text => (int)(3 * double.Parse(text, CultureInfo.InvariantCulture)))
            .ToArray();
        using var bitmap = SKBitmap.Decode(PngWriter.Write(figure.Scene));
        Assert.Equal(SKColor.Parse(curve.Attribute("stroke")!.Value), bitmap.GetPixel(spot[0], spot[1]));
    }

    [Theory]
    [InlineData(0, 129_303, "0 50,000 100,000 150,000")]
    [InlineData(-1e-20, 0.19, "0 0.05 0.10 0.15 0.20")]
    [InlineData(-3, 4, "−4 −2 0 2 4")]
    [InlineData(0, 0, "0 0.2 0.4 0.6 0.8 1.0")]
    public void An_axis_has_round_ticks(double low, double high, string ticks) =>
        Assert.Equal(
            ticks,
            string.Join(' ', Axis.Covering([low, high], 5, Locale.English).Ticks.Select(tick => tick.Text))
        );

    [Theory]
    [InlineData(129302.87, "129,303", "129.303")]
    [InlineData(0.19350463, "0.1935", "0,1935")]
    [InlineData(999.96, "1,000", "1.000")]
    [InlineData(-3.4728e-8, "−3.473 × 10⁻⁸", "−3,473 × 10⁻⁸")]
    public void Numbers_have_sensible_digits(double value, string english, string indonesian) =>
        Assert.Equal(
            (english, indonesian),
            (Plain(Locale.English.FormatNumber(value)), Plain(Locale.Indonesian.FormatNumber(value)))
        );

    private static IHtmlDocument Page(Study study, Locale locale) =>
        new HtmlParser().ParseDocument(ReportComposer.ToHtml(ReportComposer.Compose(study.Simulate(), locale)));

    private static string Plain(string text) => text.Replace('\u00A0', ' ');

    private static void HasAll(IDocument page, string selector, params string[] phrases) =>
        Assert.All(phrases, phrase =>
            Assert.Contains(phrase, Plain(page.QuerySelector(selector)!.TextContent), StringComparison.Ordinal)
        );

    [Theory]
    [InlineData(
        "S -> E : 0.3*S*I/1e6\nE -> I : 0.1*E\nI -> R : 0.2*I\nS(0) = 1e6\nI(0) = 1\ntime 0 to 30",
        "but is rising"
    )]
    [InlineData("S -> I : 0.5*S*I/1000\nI -> S : 0.2*I\nS(0) = 999\nI(0) = 1\ntime 0 to 500", "levels off at 600")]
    [InlineData(Sir + "scenario \"s\"\n  I(0) = 100", "starts with 100 infected in place of 1")]
    [InlineData(Sir + "scenario \"s\"\n  beta = 0 from 10 until 55", "has come back")]
    public void The_findings_do_not_mislead(string study, string words) =>
        Assert.Contains(
            words,
            string.Concat(
                ReportComposer.Summarize(new(Study.Parse(study).Simulate(), Wabah.Localization.Locale.English))
            ),
            StringComparison.Ordinal
        );
}
