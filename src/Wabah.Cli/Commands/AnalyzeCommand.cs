using System.CommandLine;
using Wabah.Analysis;
using Wabah.Cli.Flags;
using Wabah.Cli.Output;
using Wabah.Reports;

namespace Wabah.Cli.Commands;

/// <summary><c>wabah analyze</c>: prints the analysis with its working, or writes it as JSON.</summary>
internal sealed class AnalyzeCommand : StudyCommand
{
    /// <summary>A terminal shows no figure, so the phase portrait is not worked out.</summary>
    private const AnalysisParts PrintedParts = AnalysisParts.All & ~AnalysisParts.PhaseDiagram;

    private readonly Option<string> bifurcation = Flag.Text(
        "--bifurcation",
        "NAME",
        "Follow the equilibria as this parameter varies"
    );

    public AnalyzeCommand(Terminal terminal)
        : base("analyze", "Work out R0, the equilibria, their stability and the thresholds", terminal) =>
        Add(bifurcation);

    protected override void Run(ParseResult call)
    {
        var options = new AnalysisOptions { Scenario = Scenario(call), Bifurcation = call.GetValue(bifurcation) };
        if (!WantsJson(call))
        {
            options = options with { Parts = PrintedParts };
        }

        var analysis = Load(call).Analyze(options, Terminal.Interrupt);
        Terminal.Show(analysis.Diagnostics);
        if (WantsJson(call))
        {
            JsonOutput.Write(Terminal.Stream, analysis.Diagnostics, json => AnalysisJson.Write(json, analysis));
            return;
        }

        Terminal.PrintLine(analysis.Study.Title + analysis.Details.Model.MessageSuffix);
        Terminal.PrintList(analysis.Findings(Language.English));
        foreach (var chapter in ReportComposer.ComposeAnalysis(analysis.Study, analysis.Details, CommandLocale.English))
        {
            PlainText.Write(Terminal, chapter.Heading, chapter.Blocks);
        }
    }
}
