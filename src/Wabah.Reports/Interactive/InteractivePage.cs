using System.Security.Cryptography;
using System.Text;
using Wabah.Interactive;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Reports.Output;
using Wabah.Reports.Text;
using static System.FormattableString;

namespace Wabah.Reports.Interactive;

/// <summary>
/// Writes the HTML of the page for a class. A user's text is encoded wherever it stands, and none of it is in the
/// script. The browser is also told to run no script but that one, and to fetch nothing.
/// </summary>
internal sealed class InteractivePage
{
    private static readonly string[] ScriptFiles =
    [
        "steps.js",
        "threshold.js",
        "solver.js",
        "r0.js",
        "chart.js",
        "page.js",
    ];

    private readonly InteractiveStudy interactive;
    private readonly ReportText text;
    private readonly InteractiveViews views;

    public InteractivePage(InteractiveStudy interactive, Locale locale)
    {
        this.interactive = interactive;
        text = new ReportText(locale, Study.Timeline);
        views = new InteractiveViews(interactive, text);
    }

    private Study Study => interactive.Results.Study;

    public string Write()
    {
        var title = HtmlWriter.Encode(Study.Title);
        var script = WriteScript();
        var scriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        var needsBrowser = Word("To move the sliders, open this file in a browser, such as Chrome.");
        return $"""
            <!DOCTYPE html>
            <html lang="{text.Locale.Tag}"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{scriptHash}'">
            <meta name="generator" content="Wabah {Document.GeneratorVersion}">
            <title>{title}</title>
            <style>{HtmlWriter.ReadStylesheet()}{ReadResource("page.css")}</style></head>
            <body><main>
            <h1>{title}</h1>
            <p id="needs-browser" class="notice">{needsBrowser}</p>
            <div id="play" hidden>{WriteResults()}{WriteControls()}</div>
            {WriteModel()}
            </main>
            <script type="application/json" id="settings">{InteractiveSettings.Write(interactive, views, text)}</script>
            <script>{script}</script>
            </body></html>
            """.ReplaceLineEndings("\n");
    }

    private static string ReadResource(string name)
    {
        using var reader = new StreamReader(
            typeof(InteractivePage).Assembly.GetManifestResourceStream("interactive/" + name)!
        );
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private string WriteHeadline(string id, string nameAsHtml) =>
        $"""<div id="{id}"><dt>{nameAsHtml}</dt><dd><b></b><small data-word="{Word("pinned")}"></small></dd></div>""";

    private string Word(MessageTemplate english) => HtmlWriter.Encode(text.Word(english));

    private string WriteScript()
    {
        var scenarios = interactive.Scenarios.Select(scenario =>
            $"{{\ncreateModel: {scenario.RunScript},\ndescribeR0: {scenario.R0Script ?? "null"},\n}}"
        );
        var generated = $"const scenarios = [\n{string.Join(",\n", scenarios)}\n];\n";
        return $"\n\"use strict\";\n{generated}{string.Concat(ScriptFiles.Select(ReadResource))}";
    }

    private string WriteResults()
    {
        var quantity = interactive.Results.MainSummary.Quantity;
        var tally = interactive.Results.Tally;
        var constantR0 = HtmlWriter.Write(text.Formula(ReportSymbols.R0));
        var firstR0 = HtmlWriter.Write(text.Say($"{ReportSymbols.R0} with the first rates"));
        string[] headlines =
        [
            WriteHeadline("r0", $"""<span id="constant-r0">{constantR0}</span><span id="first-r0">{firstR0}</span>"""),
            WriteHeadline("r0-at-start", HtmlWriter.Write(text.Say($"{ReportSymbols.R0} in the starting population"))),
            WriteHeadline("peak", HtmlWriter.Write(text.Say($"Peak of {quantity}"))),
            WriteHeadline("peak-time", HtmlWriter.Encode(text.TimeHeading(text.Word("Time of the peak")))),
            WriteHeadline("total", Word("Total infected")),
            WriteHeadline("tally", tally is null ? "" : HtmlWriter.Write(text.Say($"{tally} at the end"))),
        ];
        return $"""
            <div id="results">
            <dl id="headlines">{string.Concat(headlines)}</dl>
            <svg id="chart" role="img" aria-label="{Word("The curves over time")}"></svg>
            <div id="legend">{string.Concat(
                views.Curves.Select(WriteLegendEntry)
            )}
            <span id="data-key">● {Word("Data")}</span> <output id="pointer-time"></output></div>
            <div id="notes" role="status">
            <p id="outgrown" hidden>{Word("A curve goes beyond the axis.")}
            <button id="fit-axis">{Word("Fit the axis")}</button></p>
            <p id="negative" hidden>{Word("With these values a compartment is negative, so they cannot be right.")}</p>
            <p id="failed" hidden>{Word("With these values, the page cannot solve the model to its end.")}</p>
            <p id="no-r0" hidden>{HtmlWriter.Write(
                text.Say($"With these values, the page cannot give {ReportSymbols.R0}.")
            )}</p>
            <p id="fixed-r0" hidden>{HtmlWriter.Write(text.Say($"This page has {ReportSymbols.R0} only for the study's own values."))}</p>
            </div></div>
            """;
    }

    private string WriteLegendEntry(PageCurve curve, int index)
    {
        var dashes = string.Join(' ', (curve.Pen.Dashes ?? []).Select(length => Invariant($"{length}")));
        var line = $"""<path d="M0 5H26" stroke="{curve.Pen.Colour}" stroke-width="3" stroke-dasharray="{dashes}"/>""";
        return $"""
            <button id="curve-{index}" aria-pressed="true"><svg width="26" height="10" aria-hidden="true">{line}</svg>
            <span>{HtmlWriter.Write(curve.Name)}</span> <small></small></button>
            """;
    }

    private string WriteControls()
    {
        var scenarios = interactive.Scenarios.Select(scenario => text.ScenarioName(scenario.Model)).ToList();
        var showsScenario = scenarios.Count > 1 || !interactive.Scenarios[0].Model.IsBaseline;
        var viewNames = views.Views.Select(view => view.Title.ToString());
        return $"""
            <div id="controls">
            <div class="actions">
            <button id="pin"><span>{Word("Pin these curves")}</span><span hidden>{Word("Unpin")}</span></button>
            <button id="reset">{Word("Reset")}</button>
            </div>
            {WriteChoice("view", Word("Show"), viewNames, isShown: views.Views.Count > 1)}
            {WriteChoice("scenario", Word("Scenario"), scenarios, showsScenario)}
            {string.Concat(interactive.Sliders.Select(WriteSlider))}
            </div>
            """;
    }

    private static string WriteChoice(string id, string label, IEnumerable<string> names, bool isShown)
    {
        var options = names.Select(name => $"<option>{HtmlWriter.Encode(name)}</option>");
        var list = $"""<select id="{id}">{string.Concat(options)}</select>""";
        return $"""<label class="choice"{(isShown ? "" : " hidden")}>{label} {list}</label>""";
    }

    private string WriteSlider(PageSlider slider, int index)
    {
        var name = slider.IsInitialValue ? text.Name(slider.Name[..^"(0)".Length]) + "(0)" : text.Name(slider.Name);
        var meaning = slider.Kind switch
        {
            SliderKind.FactorOnPeriods => text.Word("a factor on it at all times"),
            SliderKind.FactorOnMembers => text.Word("a factor on all its members"),
            _ => slider.Lines[0].Description ?? "",
        };
        var origin =
            slider.Kind == SliderKind.Value && slider.Lines[0].IsFitted ? text.Word(" (estimated from the data)") : "";
        var times = slider.Kind == SliderKind.Value ? "" : " ×";
        var range = Invariant($"min=\"{slider.Range.Low}\" max=\"{slider.Range.High}\" step=\"{slider.Step}\"");
        return $"""
            <div class="slider" id="slider-{index}">
            <label id="name-{index}" for="number-{index}"><span>{HtmlWriter.Write(name)}{times}</span>
            <small>{HtmlWriter.Encode(meaning + origin)}</small></label>
            <input id="number-{index}" inputmode="decimal" autocomplete="off">
            <input type="range" {range} aria-labelledby="name-{index}" autocomplete="off">
            <small class="unused" hidden>{Word("In this scenario, the slider has no effect.")}</small>
            </div>
            """;
    }

    private string WriteModel()
    {
        var writer = new HtmlWriter(text.Locale);
        var chapters = ReportComposer.ComposeChapters(interactive.Results, text.Locale, [ChapterId.Model]);
        var changes = interactive.Scenarios.SelectMany(scenario => DescribeChanges(scenario.Model));
        return string.Concat(
            chapters.Select(chapter => writer.Write(chapter with { Blocks = [.. chapter.Blocks, .. changes] }))
        );
    }

    /// <summary>The lines that the equations do not show: the scenario's own, as they are written.</summary>
    private IEnumerable<Block> DescribeChanges(ScenarioModel model)
    {
        var lines = model.Assumptions;
        var isOwn = !model.IsBaseline;
        var places = lines
            .Definitions.Concat(lines.InitialValues)
            .Where(line => isOwn ? line.InScenario : IsFormulaOfParameters(model, line))
            .Select(line => line.Place)
            .Concat(lines.Overrides.Where(line => line.InScenario == isOwn).Select(line => line.Place))
            .Concat(lines.Jumps.Where(line => line.InScenario == isOwn).Select(line => line.Place))
            .Distinct()
            .OrderBy(place => place.Line)
            .ToList();
        if (places.Count > 0)
        {
            yield return new Subheading(isOwn ? model.Name : text.Word("Further lines of the study"));
            yield return new SourceListing([.. places.Select(place => place.Text.Trim())]);
        }
    }

    private static bool IsFormulaOfParameters(ScenarioModel model, Definition line) =>
        line.Value.Names().Any() && (model.IsParameter(line.Name) || model.Structure.IsCompartment(line.Name));
}
