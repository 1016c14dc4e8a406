using System.CommandLine;
using Wabah.Analysis;
using Wabah.Cli.Output;
using Wabah.Language;
using Wabah.Models;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Text;
using Wabah.Simulation;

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
                    Code.UnknownName,
                    null,
                    $"the study defines no {wanted}",
                    study.Baseline.Scope.Suggest(wanted, "name a parameter")
                )
            : null;
        var all = Scenarios(call, study)
            .Select(model => new ModelAnalysis(study, model, TrySolve(study, model), Terminal.Interrupt)
            {
                Varied = name,
            })
            .ToList();
        all.ForEach(analysis => analysis.CheckOwnR0(diagnostics));
        if (name is not null && all[0].Bifurcations.All(diagram => diagram.Parameter != name))
        {
            diagnostics.Warn(
                Code.NoEffect,
                null,
                $"no endemic branch sets out as {name} varies",
                "choose a parameter that has a threshold, in a model with an endemic state"
            );
        }

        Terminal.Show(diagnostics.Sorted());
        if (call.GetValue(Json))
        {
            Output.Json.Write(Terminal.Stream, diagnostics.Sorted(), json => AnalysisJson.Write(json, all));
            return;
        }

        var voice = new Voice(CommandLocale.English, study.Timeline);
        Terminal.Out.WriteLine(Diagnostic.Printable(study.Title + all[0].Model.Context));
        Terminal.List(new AnalysisFindings(voice, all[0]).Sentences().Select(sentence => sentence.ToString()));
        foreach (var (_, heading, blocks) in Report.Mathematics(new Manuscript(study, voice), all[0], all))
        {
            PlainText.Write(Terminal, heading.English, [.. blocks]);
        }
    }

    /// <summary>
    /// Only Reff and the periods need a run, so a model with no initial values can still be analysed.
    /// </summary>
    private Solution? TrySolve(Study study, Model model)
    {
        try
        {
            return Simulator.Solve(study, model, Terminal.Interrupt);
        }
        catch (StudyException failure) when (failure.Diagnostics[0].Code != Code.NoExactSolution)
        {
            return null;
        }
    }
}
