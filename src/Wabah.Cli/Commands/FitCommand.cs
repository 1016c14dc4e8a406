using System.CommandLine;
using System.CommandLine.Parsing;
using Wabah.Cli.Flags;
using Wabah.Cli.Output;

namespace Wabah.Cli.Commands;

/// <summary>
/// <c>wabah fit</c>: estimates a study's parameters. Given several studies, it ranks them and shows the best.
/// </summary>
internal sealed class FitCommand : StudyCommand
{
    private readonly Argument<string[]> otherStudies = new("OTHERS")
    {
        Description = "More studies of the same data, to rank by AIC",
    };
    private readonly Option<string> output = Flag.Output("Write a copy of the study with the estimates in place");
    private readonly Option<string> draws = Flag.Text("--draws", "FILE", "Write the draws of the parameters as CSV");
    private readonly Option<string> figures = FigureFile.FolderFlag();
    private readonly FitFlags fitFlags = new();

    public FitCommand(Terminal terminal)
        : base("fit", "Estimate what the study's fit lines name, with intervals", terminal)
    {
        otherStudies.Validators.Add(RefuseUnknownFlags);
        Add(otherStudies);
        this.AddFlags(output, draws, figures);
        fitFlags.AddTo(this);
        Execution.AddTo(this);
    }

    protected override void Run(ParseResult call)
    {
        var otherPaths = call.GetValue(otherStudies) ?? [];
        List<Study> studies = [Load(call), .. otherPaths.Select(path => Load(call, path))];
        foreach (var study in studies)
        {
            ProtectInputs(study, call.GetValue(output), call.GetValue(draws));
        }

        var options = Execution.Apply(call, fitFlags.Read(call)) with
        {
            Scenario = Scenario(call),
            WithPredictedRows = call.GetValue(figures) is not null,
        };
        var fit = ProgressBar.Show(Terminal, (progress, cancellation) =>
            Estimator.Compare(studies, options, progress, cancellation)
        );
        Terminal.Show(fit.Diagnostics);
        SaveFiles(call, fit);
        if (call.GetValue(output) == Terminal.StandardOutput || call.GetValue(draws) == Terminal.StandardOutput)
        {
            return;
        }

        if (WantsJson(call))
        {
            JsonOutput.Write(Terminal.Stream, fit.Diagnostics, json => FitJson.Write(json, fit));
        }
        else
        {
            FitOutput.Print(Terminal, fit);
        }
    }

    /// <summary>A misspelt flag would otherwise be taken for the name of one more study.</summary>
    private static void RefuseUnknownFlags(ArgumentResult given)
    {
        if (given.Tokens.FirstOrDefault(token => token.Value.StartsWith('-')) is { } flag)
        {
            given.AddError($"{flag.Value} is not understood here");
        }
    }

    private void SaveFiles(ParseResult call, FitResult fit)
    {
        if (call.GetValue(output) is { } copyPath)
        {
            Terminal.Deliver(copyPath, fit.ToStudyText(copyPath));
        }

        if (call.GetValue(draws) is { } drawsPath)
        {
            Terminal.Deliver(drawsPath, stream => FitOutput.WriteDraws(stream, fit.Draws));
        }

        if (call.GetValue(figures) is { } folder)
        {
            FigureFile.SaveAll(fit.Plot(), folder, Terminal);
        }
    }
}
