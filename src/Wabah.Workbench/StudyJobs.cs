using System.Text;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Forecasting;
using Wabah.Inference;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Figures;
using Wabah.Reports.Output;
using Wabah.Reports.Text;
using Wabah.Sweeps;

namespace Wabah.Workbench;

/// <summary>The long work that the page offers. Each ends in the report's own chapters.</summary>
internal sealed class StudyJobs(Study study, Locale locale, Job job)
{
    private readonly ReportText reportText = new(locale, study.Timeline);
    private readonly string stem = Path.GetFileNameWithoutExtension(study.Source.Name);

    private Study Valued => study.FitIfNeeded(job.Cancellation);

    public JobOutput Fit(FitMethod method)
    {
        var fit = study.Fit(new FitSettings(method, job.Options) { Progress = job.ReportProgress });
        var warnings = fit.Study.Diagnostics;
        Block[] blocks =
        [
            new FindingList([
                .. FindingsChapter.ComposeUrgentWarnings(reportText, warnings),
                .. new FitFindings(reportText, fit).Compose(),
            ]),
            .. new FitChapter(new ReportBuilder(fit.Study, reportText), fit).Compose(withFigures: true),
        ];
        return new([new("fit", null, reportText.Word("Fit to the data"), blocks)], warnings)
        {
            TextWithEstimates = FittedStudyWriter.Write(fit, null, keepFitLines: true),
        };
    }

    public JobOutput Forecast(double? from, int weeks)
    {
        var forecastAnalysis = ForecastAnalysis.ForecastAhead(
            new Forecaster(study, from, weeks, job.Options),
            withBacktest: study.FitLines.Any(line => line.IsTimeVarying),
            job.ReportProgress
        );
        var chapter = new ForecastChapter(new ReportBuilder(study, reportText), forecastAnalysis);
        Block[] blocks =
        [
            new FindingList([
                .. FindingsChapter.ComposeUrgentWarnings(reportText, forecastAnalysis.BacktestWarnings),
                .. chapter.ComposeFindings(),
            ]),
            .. chapter.Compose(withFigures: true),
        ];
        return new([new("forecast", null, reportText.Word("Forecast"), blocks)], forecastAnalysis.StudyWarnings)
        {
            File = new(stem + "-forecast.csv", stream =>
                HubverseCsv.Write(
                    stream,
                    study.Timeline,
                    forecastAnalysis.LatestForecasts.Where(own => own.Scenario.IsBaseline)
                )
            ),
        };
    }

    public JobOutput Sweep(IEnumerable<string> ranges, string outcome)
    {
        var valued = Valued;
        var sweepDesign = SweepDesign.Grid(SweepFactor.Parse(ranges, valued.Baseline));
        var ensemble = sweepDesign.Factors.All(sweepFactor => sweepFactor.Low != sweepFactor.High)
            ? new Ensemble(
                valued,
                valued.Baseline,
                sweepDesign,
                OutcomeBinder.ParseOutcomes(valued, valued.Baseline, new SourceText("outcome", outcome)),
                job.Options
            )
            : throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                LocalizedText.Of("a range has the same value at both ends"),
                LocalizedText.Of("give two different ones")
            );
        var map = new SweepMap(ensemble, sweepDesign.RunCount);
        var failedRunCounter = new FailedRunCounter(ensemble);
        var rows = new List<double>();
        foreach (var ensembleSlice in ensemble.Run())
        {
            map.Add(ensembleSlice);
            failedRunCounter.Add(ensembleSlice);
            rows.AddRange(ensembleSlice.Rows);
            job.ReportProgress(ensembleSlice.Rows.Length / ensemble.ColumnCount, sweepDesign.RunCount);
        }

        var caption = reportText.Say($"{outcome} over {(int)sweepDesign.RunCount} runs.");
        var figure = new ReportBuilder(valued, reportText).CreateFigure(
            "sweep",
            caption,
            SweepFigure.Paint(reportText, map, isMean: false)
        );
        return new([new("sweep", null, reportText.Word("Sweep"), [figure])], failedRunCounter.CreateWarnings())
        {
            File = new(stem + "-sweep.csv", stream => WriteRows(stream, ensemble, [.. rows])),
        };
    }

    /// <summary>The report, as the command would write it.</summary>
    public JobOutput Report() => Download(stem + ".html", Encoding.UTF8.GetBytes(HtmlWriter.Write(Compose())));

    public JobOutput Export(ExportTarget format)
    {
        if (format == ExportTarget.Latex)
        {
            return Download(format.FileName(study.Source.Name), Encoding.UTF8.GetBytes(LatexWriter.Write(Compose())));
        }

        var result = Valued.Simulate(job.Cancellation);
        var known = result.Diagnostics;
        return Download(format.FileName(study.Source.Name), format.Write(result, locale)) with
        {
            Diagnostics = [.. result.Diagnostics.Except(known)],
        };
    }

    private static JobOutput Download(string name, byte[] bytes) =>
        new([], []) { File = DownloadFile.FromBytes(name, bytes) };

    private Document Compose()
    {
        var studyResults = StudyResults.ComputeWithDefaults(
            study,
            valued => valued.Scenarios,
            job.Options,
            job.ReportProgress
        );
        return ReportComposer.Compose(SimulationReportBuilder.FromResults(studyResults, locale));
    }

    public JobOutput Simulation()
    {
        var result = Valued.Simulate(job.Cancellation);
        var columns = study.Compartments.Select(name => (name, (Algebra.Expr)new Algebra.Symbol(name))).ToList();
        SimulationCsv.CheckSize(study, columns.Count * study.Scenarios.Count);
        return new([], []) { File = new(stem + ".csv", stream => SimulationCsv.Write(stream, result, columns)) };
    }

    private static void WriteRows(Stream stream, Ensemble ensemble, double[] rows)
    {
        using (var csv = new CsvWriter(stream))
        {
            csv.WriteRow(ensemble.ColumnNames);
        }

        stream.Write(CsvWriter.FormatRows(rows, ensemble.ColumnCount));
    }
}
