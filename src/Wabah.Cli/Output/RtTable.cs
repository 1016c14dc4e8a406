using System.Text.Json;
using Wabah.Forecasts;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Figures;
using Wabah.Reports.Output;
using Wabah.Reports.Text;

namespace Wabah.Cli.Output;

/// <summary>The output of <c>wabah rt</c>. Its keys and columns are promised.</summary>
internal sealed class RtTable(Rt rt, Voice voice)
{
    private static readonly string[] Names = ["mean", "sd", "lower", "upper", "cases"];

    private string TimeName => voice.IsDated ? "date" : "time";

    /// <summary>Writes JSON if it is given the diagnostics for it.</summary>
    public void Deliver(Terminal terminal, string? path, IEnumerable<Diagnostic>? diagnostics)
    {
        if (diagnostics is null && path is null && terminal.IsInteractive)
        {
            var rows = rt
                .Windows.TakeLast(14)
                .Select(own =>
                    new RichText[]
                    {
                        voice.Cell(own.Time),
                        FitFindings.Interval(voice, own.Value),
                        voice.Number(own.Cases),
                        own.HasTooFew ? "too few" : "",
                    }
                );
            Column[] columns = [new("Window to", true), new("Rt (95 % interval)", true), new("Cases", true), new("")];
            PlainText.Write(
                terminal,
                "Rt",
                [
                    new Paragraph(RtFigure.Sentence(voice, rt)),
                    new Table("", "The last windows; for them all, add  -o FILE.csv", columns, [.. rows]),
                ]
            );
        }
        else
        {
            terminal.Deliver(
                path,
                diagnostics is null ? WriteCsv : stream => Json.Write(stream, diagnostics, WriteJson)
            );
        }
    }

    private static double[] Figures(RtWindow own) =>
        [own.Value.Value, own.Deviation, own.Value.Lower, own.Value.Upper, own.Cases];

    private void WriteCsv(Stream stream)
    {
        using var csv = new CsvWriter(stream);
        csv.WriteRow([TimeName, .. Names, "too_few"]);
        foreach (var own in rt.Windows)
        {
            csv.Write(voice.Timeline, own.Time);
            Array.ForEach([.. Figures(own), own.HasTooFew ? 1 : 0], csv.Write);
            csv.EndRow();
        }
    }

    private void WriteJson(Utf8JsonWriter json) => json.WriteObjects("windows", rt.Windows, own =>
        {
            json.WriteString(TimeName, voice.Timeline.Spell(own.Time));
            Names.Zip(Figures(own)).ToList().ForEach(figure => json.WriteValue(figure.First, figure.Second));
            json.WriteBoolean("too_few", own.HasTooFew);
        });
}
