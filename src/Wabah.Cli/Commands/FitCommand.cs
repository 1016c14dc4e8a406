using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Inference;
using Wabah.Language;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Output;
using Wabah.Reports.Text;

namespace Wabah.Cli.Commands;

internal sealed class FitCommand : StudyCommand
{
    private readonly Argument<string[]> others = new("OTHERS")
    {
        Description = "More studies of the same data, to rank by AIC",
    };
    private readonly Option<string> output = OutputOption("Write a copy of the study with the estimates in place");
    private readonly Option<string> draws = new("--draws")
    {
        Description = "Write the draws of the parameters as CSV",
        HelpName = "FILE",
    };
    private readonly Option<string> figures = Picture.FolderOption();
    private readonly FitFlags fitting = new();

    public FitCommand(Terminal terminal)
        : base("fit", "Estimate what the study's fit lines name, with intervals", terminal)
    {
        others.Validators.Add(given =>
            given
                .Tokens.Where(token => token.Value.StartsWith('-'))
                .Take(1)
                .ToList()
                .ForEach(token => given.AddError($"{token.Value} is not understood here"))
        );
        Add(others);
        Array.ForEach<Option>([output, draws, figures], Add);
        fitting.AddTo(this);
        Flags.AddTo(this, withChance: false);
    }

    protected override void Run(ParseResult call)
    {
        List<Study> studies = [Load(call), .. (call.GetValue(others) ?? []).Select(path => Load(call, path))];
        studies.ForEach(study =>
            Array.ForEach([call.GetValue(output), call.GetValue(draws)], path => OutputFile.Protect(path, study))
        );
        List<Rank> ranks;
        using (var progress = new Progress(Terminal))
        {
            ranks = Rank.Of(
                studies.ConvertAll(study => fitting.Fit(call, study, Many(call, study, progress), progress))
            );
        }

        var fit = ranks[0].Fit;
        List<Diagnostic> warnings =
        [
            .. ranks
                .SelectMany(rank => rank.Fit.Study.Diagnostics)
                .OrderBy(warning => warning.Code != Code.NotConverged),
        ];
        Terminal.Show(warnings);
        Save(call, fit);
        if (call.GetValue(output) == "-" || call.GetValue(draws) == "-")
        {
            return;
        }

        if (call.GetValue(Json))
        {
            Output.Json.Write(Terminal.Stream, warnings, json => FitJson.Write(json, ranks));
            return;
        }

        var report = new Manuscript(fit.Study, new Voice(CommandLocale.English, fit.Study.Timeline));
        var findings = new FitFindings(report.Voice, fit);
        PlainText.Write(Terminal, "Ranking", ranks.Count > 1 ? [Ranking(ranks, report)] : []);
        Terminal.Out.WriteLine((ranks.Count > 1 ? "\nThe best: " : "") + Diagnostic.Printable(fit.Study.Title));
        Terminal.List(
            FindingsChapter
                .Alarms(report.Voice, fit.Study.Diagnostics)
                .Concat(findings.Sentences())
                .Select(sentence => sentence.ToString())
        );
        PlainText.Write(Terminal, "Fit", [.. new FitChapter(report, fit).Blocks(withFigures: false)]);
    }

    private static Table Ranking(List<Rank> ranks, Manuscript report)
    {
        var locale = report.Voice.Locale;
        return report.Table(
            "A lower AIC is better. A model within 2 of the best does about as well; one behind by 10 has "
                + "almost no support.",
            [
                new("Study"),
                new("Values", true),
                new("Log-likelihood", true),
                new("AIC", true),
                new("Behind", true),
                new("Weight", true),
            ],
            ranks.Select(rank =>
                new RichText[]
                {
                    rank.Fit.Study.Source.Name,
                    $"{rank.Fit.Problem.Freedom}",
                    locale.Fixed(rank.Fit.LogLikelihood, 2),
                    locale.Fixed(rank.Fit.Aic, 2),
                    locale.Fixed(rank.Behind, 2),
                    locale.Fixed(rank.Weight, 3),
                }
            )
        );
    }

    /// <summary>The data file as a copy in another folder must name it; null if the study's own line will do.</summary>
    private static string? DataPath(Study study, string copy)
    {
        static string Folder(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;
        return study.Options.DataFile is null && Folder(copy) == Folder(study.Source.Name)
            ? null
            : Path.GetRelativePath(Folder(copy), study.DataPath!).Replace('\\', '/');
    }

    private void Save(ParseResult call, Fit fit)
    {
        if (call.GetValue(output) is { } copy)
        {
            Terminal.Deliver(copy, stream =>
                stream.Write(Terminal.Utf8.GetBytes(FittedText.Of(fit, DataPath(fit.Study, copy))))
            );
        }

        if (call.GetValue(draws) is { } table)
        {
            Terminal.Deliver(table, stream => DrawsCsv.Write(stream, fit));
        }

        if (call.GetValue(figures) is { } folder)
        {
            var report = new Manuscript(fit.Study, new Voice(CommandLocale.English, fit.Study.Timeline));
            Picture.SaveAll(new FitChapter(report, fit).Blocks(withFigures: true).OfType<Figure>(), folder, Terminal);
        }
    }
}
