using System.Text;
using Wabah.Ensembles;
using Wabah.Forecasts;
using Wabah.Inference;
using Wabah.Language;
using Wabah.Models;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Figures;
using Wabah.Reports.Output;
using Wabah.Reports.Text;

namespace Wabah.Workbench;

/// <summary>The long work that the page offers. Each ends in the report's own chapters.</summary>
internal sealed class Jobs(Study study, Locale locale, Job job)
{
    private readonly Voice voice = new(locale, study.Timeline);
    private readonly string stem = Path.GetFileNameWithoutExtension(study.Source.Name);

    private Study Valued => study.Valued(job.Cancellation);

    public JobResult Fit(FitMethod method)
    {
        var fit = study.Fit(new FitOptions(method, job.Options) { Progress = job.Advance });
        var warnings = fit.Study.Diagnostics;
        Block[] blocks =
        [
            new Findings([.. FindingsChapter.Alarms(voice, warnings), .. new FitFindings(voice, fit).Sentences()]),
            .. new FitChapter(new Manuscript(fit.Study, voice), fit).Blocks(withFigures: true),
        ];
        return new([new("fit", null, voice.Word("Fit to the data"), blocks)], warnings)
        {
            Applied = FittedText.Of(fit, null, keepsFitting: true),
        };
    }

    public JobResult Forecast(double? from, int weeks)
    {
        var prospect = Prospect.Ahead(
            new Forecaster(study, from, weeks, job.Options),
            withRecord: study.Fits.Any(line => line.Changes),
            job.Advance
        );
        var chapter = new ForecastChapter(new Manuscript(study, voice), prospect);
        Block[] blocks =
        [
            new Findings([.. FindingsChapter.Alarms(voice, prospect.Warnings), .. chapter.Findings()]),
            .. chapter.Blocks(withFigures: true),
        ];
        return new([new("forecast", null, voice.Word("Forecast"), blocks)], prospect.Doubts)
        {
            File = (stem + "-forecast.csv", stream =>
                HubverseCsv.Write(stream, study.Timeline, prospect.Latest.Where(own => own.Scenario.IsBaseline))
            ),
        };
    }

    public JobResult Sweep(IEnumerable<string> ranges, string outcome)
    {
        var valued = Valued;
        var design = Design.Grid(Factor.Parse(ranges, valued.Baseline));
        var ensemble = design.Factors.All(factor => factor.Low != factor.High)
            ? new Ensemble(
                valued,
                valued.Baseline,
                design,
                OutcomeBinder.ParseOutcomes(valued, valued.Baseline, new SourceText("outcome", outcome)),
                job.Options
            )
            : throw DiagnosticBag.Failure(
                Code.BadOption,
                null,
                LocalizedText.Of("a range has the same value at both ends"),
                LocalizedText.Of("give two different ones")
            );
        var map = new SweepMap(ensemble, design.Count);
        var blanks = new Blanks(ensemble);
        var rows = new List<double>();
        foreach (var slice in ensemble.Run())
        {
            map.Add(slice);
            blanks.Add(slice);
            rows.AddRange(slice.Rows);
            job.Advance(slice.Rows.Length / ensemble.Columns, design.Count);
        }

        var caption = voice.Say($"{outcome} over {(int)design.Count} runs.");
        var figure = new Manuscript(valued, voice).Figure(
            "sweep",
            caption,
            SweepFigure.Paint(voice, map, isMean: false)
        );
        return new([new("sweep", null, voice.Word("Sweep"), [figure])], blanks.Warnings())
        {
            File = (stem + "-sweep.csv", stream => WriteRows(stream, ensemble, [.. rows])),
        };
    }

    /// <summary>The report, as the command would write it.</summary>
    public JobResult Report() => Download(stem + ".html", Encoding.UTF8.GetBytes(Reports.Report.ToHtml(Compose())));

    public JobResult Export(Export format)
    {
        if (format == Reports.Output.Export.Latex)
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

    private static JobResult Download(string name, byte[] bytes) =>
        new([], []) { File = (name, stream => stream.Write(bytes)) };

    private Document Compose()
    {
        var inquiry = Inquiry.Usual(study, valued => valued.Scenarios, job.Options, job.Advance);
        return Reports.Report.Compose(RunManuscript.Of(inquiry, locale));
    }

    public JobResult Course()
    {
        var result = Valued.Simulate(job.Cancellation);
        var columns = study.Compartments.Select(name => (name, (Algebra.Expr)new Algebra.Symbol(name))).ToList();
        SimulationCsv.CheckSize(study, columns.Count * study.Scenarios.Count);
        return new([], []) { File = (stem + ".csv", stream => SimulationCsv.Write(stream, result, columns)) };
    }

    private static void WriteRows(Stream stream, Ensemble ensemble, double[] rows)
    {
        using (var csv = new CsvWriter(stream))
        {
            csv.WriteRow(ensemble.Names);
        }

        stream.Write(CsvWriter.Rows(rows, ensemble.Columns));
    }
}
