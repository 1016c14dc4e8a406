using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Diagnostics;
using Wabah.Forecasting;
using Wabah.Model;
using Wabah.Reports.Chapters;
using Wabah.Reports.Output;
using Wabah.Reports.Text;

namespace Wabah.Cli.Commands;

internal sealed class ForecastCommand : StudyCommand
{
    private const int MostWeeks = 52;

    private readonly DayOption from = new(
        "--from",
        "The origin, after which no data are used; for a backtest, the first one [default: the last row]"
    );
    private readonly Option<int?> weeks = EnsembleFlags.Count("--weeks", "The weeks to look ahead [default: 4]");
    private readonly Option<bool> backtest = new("--backtest")
    {
        Description = "Forecast from every week of the past, and write the scores",
    };
    private readonly Option<string> quantiles = new("--quantiles")
    {
        Description = "Also write every forecast of a backtest to this file",
        HelpName = "FILE",
    };
    private readonly Option<string> plot = FigureFile.Option("Draw a fan chart, or for a backtest the past forecasts");
    private readonly Option<string> output = OutputOption("Write the CSV or JSON to this file");

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Project the observed series over the coming weeks, with quantiles", terminal)
    {
        Array.ForEach<Option>([from, weeks, backtest, quantiles, plot, output], Add);
        Flags.AddTo(this, withChance: false);
    }

    protected override void Run(ParseResult call)
    {
        var study = Load(call);
        var path = call.GetValue(output);
        var isPast = call.GetValue(backtest);
        var picture = call.GetValue(plot);
        Array.ForEach([path, call.GetValue(quantiles)], written => OutputFile.ThrowIfInput(written, study));
        var chosen = Scenarios(call, study) is [var only] ? only.Name : ScenarioModel.BaselineName;
        var forecastAnalysis = Look(call, study, isPast);
        List<Diagnostic> warnings =
        [
            .. forecastAnalysis.BacktestWarnings,
            .. forecastAnalysis.StudyWarnings,
            .. FigureFile.Warnings(picture),
        ];
        Terminal.Show(warnings);
        var report = new ReportBuilder(study, new ReportText(CommandLocale.English, study.Timeline));
        var chapter = new ForecastChapter(report, forecastAnalysis);
        var table = new ForecastTable(forecastAnalysis);
        var sentences = (
            isPast ? forecastAnalysis.Backtests.Select(chapter.DescribeBacktest) : chapter.ComposeFindings()
        )
            .Select(sentence => sentence.ToString())
            .ToList();
        if (WantsJson(call, path))
        {
            Terminal.Deliver(path, stream => JsonOutput.Write(stream, warnings, json => table.Write(json, sentences)));
        }
        else if (path is null && Terminal.IsInteractive)
        {
            Terminal.List(sentences);
            PlainText.Write(
                Terminal,
                "Forecast",
                [
                    .. isPast
                        ? forecastAnalysis.Backtests.Select(chapter.TabulateScores)
                        : chapter.Compose(withFigures: false).Take(2),
                ]
            );
        }
        else
        {
            Terminal.Deliver(
                path,
                isPast
                    ? table.WriteScores
                    : stream =>
                        HubverseCsv.Write(
                            stream,
                            study.Timeline,
                            forecastAnalysis.LatestForecasts.Where(own => own.Scenario.Name == chosen)
                        )
            );
            sentences.ForEach(sentence => Terminal.Error.WriteLine(Diagnostic.BlankControlCharacters(sentence)));
        }

        if (call.GetValue(quantiles) is { } all)
        {
            Terminal.Deliver(all, stream =>
                HubverseCsv.Write(
                    stream,
                    study.Timeline,
                    (isPast ? forecastAnalysis.Forecasts : forecastAnalysis.LatestForecasts).Where(own =>
                        own.Scenario.IsBaseline
                    )
                )
            );
        }

        if (picture is not null)
        {
            FigureFile.Save(
                picture,
                isPast ? chapter.DrawBacktest(forecastAnalysis.Backtests[0]) : chapter.DrawFanChart(),
                study.Title
            );
        }
    }

    private ForecastAnalysis Look(ParseResult call, Study study, bool isPast)
    {
        var origin = from.Read(call, study.Timeline.ZeroDate);
        var ahead = call.GetValue(weeks) ?? 4;
        using var progressBar = new ProgressBar(Terminal);
        var forecaster =
            ahead <= MostWeeks
                ? new Forecaster(study, isPast ? null : origin, ahead, Many(call, study, progressBar))
                : throw DiagnosticBag.Failure(
                    DiagnosticCode.BadOption,
                    null,
                    $"a forecast looks at most {MostWeeks} weeks ahead",
                    "for longer, use  wabah simulate"
                );
        return isPast
            ? ForecastAnalysis.RunBacktest(forecaster, (int?)(origin - study.Timeline.Start), progressBar.Advance)
            : ForecastAnalysis.ForecastAhead(forecaster);
    }
}
