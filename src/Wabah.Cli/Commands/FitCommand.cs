using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Diagnostics;
using Wabah.Inference;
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
    private readonly Option<string> figures = FigureFile.FolderOption();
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
            Array.ForEach([call.GetValue(output), call.GetValue(draws)], path => OutputFile.ThrowIfInput(path, study))
        );
        List<AicRank> ranks;
        using (var progressBar = new ProgressBar(Terminal))
        {
            ranks = AicRank.RankFits(
                studies.ConvertAll(study => fitting.Fit(call, study, Many(call, study, progressBar), progressBar))
            );
        }

        var fit = ranks[0].Fit;
        List<Diagnostic> warnings =
        [
            .. ranks
                .SelectMany(aicRank => aicRank.Fit.Study.Diagnostics)
                .OrderBy(warning => warning.Code != DiagnosticCode.NotConverged),
        ];
        Terminal.Show(warnings);
        Save(call, fit);
        if (call.GetValue(output) == "-" || call.GetValue(draws) == "-")
        {
            return;
        }

        if (call.GetValue(Json))
        {
            JsonOutput.Write(Terminal.Stream, warnings, json => FitJson.Write(json, ranks));
            return;
        }

        var report = new ReportBuilder(fit.Study, new ReportText(CommandLocale.English, fit.Study.Timeline));
        var findings = new FitFindings(report.Text, fit);
        PlainText.Write(Terminal, "Ranking", ranks.Count > 1 ? [Ranking(ranks, report)] : []);
        Terminal.Out.WriteLine(
            (ranks.Count > 1 ? "\nThe best: " : "") + Diagnostic.BlankControlCharacters(fit.Study.Title)
        );
        Terminal.List(
            FindingsChapter
                .ComposeUrgentWarnings(report.Text, fit.Study.Diagnostics)
                .Concat(findings.Compose())
                .Select(sentence => sentence.ToString())
        );
        PlainText.Write(Terminal, "Fit", [.. new FitChapter(report, fit).Compose(withFigures: false)]);
    }

    private static Table Ranking(List<AicRank> ranks, ReportBuilder report)
    {
        var locale = report.Text.Locale;
        return report.CreateTable(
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
            ranks.Select(aicRank =>
                new RichText[]
                {
                    aicRank.Fit.Study.Source.Name,
                    $"{aicRank.Fit.Problem.EstimatedValueCount}",
                    locale.FormatFixed(aicRank.Fit.LogLikelihood, 2),
                    locale.FormatFixed(aicRank.Fit.Aic, 2),
                    locale.FormatFixed(aicRank.DeltaAic, 2),
                    locale.FormatFixed(aicRank.Weight, 3),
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
                stream.Write(Terminal.Utf8.GetBytes(FittedStudyWriter.Write(fit, DataPath(fit.Study, copy))))
            );
        }

        if (call.GetValue(draws) is { } table)
        {
            Terminal.Deliver(table, stream => DrawsCsv.Write(stream, fit));
        }

        if (call.GetValue(figures) is { } folder)
        {
            var report = new ReportBuilder(fit.Study, new ReportText(CommandLocale.English, fit.Study.Timeline));
            FigureFile.SaveAll(
                new FitChapter(report, fit).Compose(withFigures: true).OfType<Figure>(),
                folder,
                Terminal
            );
        }
    }
}
