using System.CommandLine;
using Wabah.Analysis;
using Wabah.Cli.Output;
using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Cli.Commands;

internal sealed class AnalyzeCommand : StudyCommand
{
    private readonly Option<string> varied = new("--bifurcation")
    {
        Description = "Follow the equilibria as this parameter varies",
        HelpName = "NAME",
    };

    public AnalyzeCommand(Terminal terminal)
        : base("analyze", "Work out R0, the equilibria, their stability and the thresholds", terminal) => Add(varied);

    protected override void Run(ParseResult call)
    {
        var study = LoadWithValues(call);
        var diagnostics = new DiagnosticBag();
        diagnostics.AddRange(study.Diagnostics);
        var name = call.GetValue(varied) is { } wanted
            ? study.Baseline.Scope.Find(wanted)?.Name
                ?? throw DiagnosticBag.Failure(
                    DiagnosticCode.UnknownName,
                    null,
                    $"the study defines no {wanted}",
                    study.Baseline.Scope.Suggest(wanted, "name a parameter")
                )
            : null;
        var all = Scenarios(call, study)
            .Select(model => new ModelAnalysis(study, model, TrySolve(study, model), Terminal.Interrupt)
            {
                BifurcationParameter = name,
            })
            .ToList();
        all.ForEach(analysis => analysis.CheckStatedR0(diagnostics));
        if (name is not null && all[0].Bifurcations.All(diagram => diagram.Parameter != name))
        {
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                null,
                $"no endemic branch sets out as {name} varies",
                "choose a parameter that has a threshold, in a model with an endemic state"
            );
        }

        Terminal.Show(diagnostics.Sorted());
        if (call.GetValue(Json))
        {
            JsonOutput.Write(Terminal.Stream, diagnostics.Sorted(), json => AnalysisJson.Write(json, all));
            return;
        }

        var reportText = new ReportText(CommandLocale.English, study.Timeline);
        Terminal.Out.WriteLine(Diagnostic.BlankControlCharacters(study.Title + all[0].Model.MessageSuffix));
        Terminal.List(new AnalysisFindings(reportText, all[0]).Compose().Select(sentence => sentence.ToString()));
        foreach (
            var (_, heading, blocks) in ReportComposer.ComposeAnalysis(
                new ReportBuilder(study, reportText),
                all[0],
                all
            )
        )
        {
            PlainText.Write(Terminal, heading.English, [.. blocks]);
        }
    }

    /// <summary>
    /// Only Reff and the periods need a run, so a model with no initial values can still be analysed.
    /// </summary>
    private Solution? TrySolve(Study study, ScenarioModel model)
    {
        try
        {
            return Simulator.Solve(study, model, Terminal.Interrupt);
        }
        catch (StudyException failure) when (failure.Diagnostics[0].Code != DiagnosticCode.NoExactSolution)
        {
            return null;
        }
    }
}
