using System.Text.Json;
using Wabah.Forecasting;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Figures;
using Wabah.Reports.Output;
using Wabah.Reports.Text;

namespace Wabah.Cli.Output;

/// <summary>The output of <c>wabah rt</c>. Its keys and columns are promised.</summary>
internal sealed class RtTable(RtAnalysis rtAnalysis, ReportText reportText)
{
    private static readonly string[] Names = ["mean", "sd", "lower", "upper", "cases"];

    private string TimeName => reportText.HasDates ? "date" : "time";

    /// <summary>Writes JSON if it is given the diagnostics for it.</summary>
    public void Deliver(Terminal terminal, string? path, IEnumerable<Diagnostic>? diagnostics)
    {
        if (diagnostics is null && path is null && terminal.IsInteractive)
        {
            var rows = rtAnalysis
                .Windows.TakeLast(14)
                .Select(own =>
                    new RichText[]
                    {
                        reportText.TimeCell(own.Time),
                        FitFindings.FormatEstimate(reportText, own.Estimate),
                        reportText.Number(own.Cases),
                        own.HasTooFewCases ? "too few" : "",
                    }
                );
            Column[] columns = [new("Window to", true), new("Rt (95 % interval)", true), new("Cases", true), new("")];
            PlainText.Write(
                terminal,
                "Rt",
                [
                    new Paragraph(RtFigure.DescribeLatest(reportText, rtAnalysis)),
                    new Table("", "The last windows; for them all, add  -o FILE.csv", columns, [.. rows]),
                ]
            );
        }
        else
        {
            terminal.Deliver(
                path,
                diagnostics is null ? WriteCsv : stream => JsonOutput.Write(stream, diagnostics, WriteJson)
            );
        }
    }

    private static double[] Figures(RtWindow own) =>
        [own.Estimate.Value, own.StandardDeviation, own.Estimate.Lower, own.Estimate.Upper, own.Cases];

    private void WriteCsv(Stream stream)
    {
        using var csv = new CsvWriter(stream);
        csv.WriteRow([TimeName, .. Names, "too_few"]);
        foreach (var own in rtAnalysis.Windows)
        {
            csv.Write(reportText.Timeline, own.Time);
            Array.ForEach([.. Figures(own), own.HasTooFewCases ? 1 : 0], csv.Write);
            csv.EndRow();
        }
    }

    private void WriteJson(Utf8JsonWriter json) => json.WriteObjects("windows", rtAnalysis.Windows, own =>
        {
            json.WriteString(TimeName, reportText.Timeline.Format(own.Time));
            Names.Zip(Figures(own)).ToList().ForEach(figure => json.WriteValue(figure.First, figure.Second));
            json.WriteBoolean("too_few", own.HasTooFewCases);
        });
}
