using Wabah.Numerics;
using Wabah.Reports;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Output;
using Wabah.Reports.Text;
using Wabah.Sweeps;

namespace Wabah.Cli.Output;

/// <summary>The output of <c>wabah sensitivity</c>. Its keys and columns are promised.</summary>
internal sealed class SensitivityTable(Study study, SensitivityAnalysis result)
{
    private readonly ReportText reportText = new(CommandLocale.English, study.Timeline);

    private string Title =>
        $"{(result.IsSobol ? "Sobol indices" : "Partial rank correlations")} of {result.Outcome.Text}";

    /// <summary>The factors, the strongest first.</summary>
    private IEnumerable<(int Index, SweepFactor Item)> Ranked =>
        result.Factors.Index().OrderByDescending(pair => Math.Abs(result.Indices[^1].Estimates[pair.Index].Value));

    /// <summary>Writes JSON if it is given the diagnostics for it.</summary>
    public void Deliver(Terminal terminal, string? path, IEnumerable<Diagnostic>? diagnostics, string? picture)
    {
        if (diagnostics is not null)
        {
            terminal.Deliver(path, stream => WriteJson(stream, diagnostics));
        }
        else if (path is null && terminal.IsInteractive)
        {
            Show(terminal);
        }
        else
        {
            terminal.Deliver(path, WriteCsv);
        }

        var bars = Ranked
            .SelectMany(pair => result.Indices.Select(kind => Bar(pair.Item, kind, kind.Estimates[pair.Index])))
            .Where(bar => double.IsFinite(bar.Estimate.Upper))
            .ToList();
        if (picture is not null && bars.Count > 0)
        {
            FigureFile.Save(picture, BarChart.Paint(reportText, Title + ", with 95 % intervals", bars), Title);
        }
    }

    private static string Heading(SensitivityIndices kind) =>
        kind.Kind == "prcc" ? "PRCC" : kind.Kind.Replace('_', ' ');

    private Bar Bar(SweepFactor sweepFactor, SensitivityIndices kind, Estimate estimate) =>
        result.IsSobol
            ? new(
                reportText.Name(sweepFactor.Name) + ", " + Heading(kind),
                estimate,
                kind == result.Indices[0] ? Palette.InnerBand : Palette.Blue
            )
            : new(reportText.Name(sweepFactor.Name), estimate);

    private void Show(Terminal terminal)
    {
        string Cell(Estimate index) =>
            double.IsNaN(index.Value)
                ? ReportText.NoValue
                : $"{reportText.Locale.FormatFixed(index.Value, 3)} ({reportText.Locale.FormatFixed(index.Lower, 3)} to "
                    + $"{reportText.Locale.FormatFixed(index.Upper, 3)})";
        var rows = Ranked.Select(pair =>
            (RichText[])
                [
                    pair.Item.Text,
                    $"{reportText.Number(pair.Item.Low)} to {reportText.Number(pair.Item.High)}",
                    .. result.Indices.Select(kind => Cell(kind.Estimates[pair.Index])),
                ]
        );
        var meaning = result.IsSobol
            ? "The first-order index is the share of the variance that a parameter explains alone; the total one "
                + "includes what it does together with others."
            : "Near 1 the outcome rises steadily with the parameter, near −1 it falls, and near 0 it does neither.";
        Column[] columns =
        [
            new("Parameter"),
            new("Range"),
            .. result.Indices.Select(kind => new Column(Heading(kind), true)),
        ];
        PlainText.Write(
            terminal,
            Diagnostic.BlankControlCharacters(Title),
            [
                new Table(
                    "",
                    $"From {reportText.Number(result.RunCount)} runs, with 95 % intervals:",
                    columns,
                    [.. rows]
                ),
                new Paragraph(meaning),
            ]
        );
    }

    private void WriteCsv(Stream stream)
    {
        using var csv = new CsvWriter(stream);
        csv.WriteRow(
            result
                .Indices.SelectMany(kind => new[] { kind.Kind, kind.Kind + "_lower", kind.Kind + "_upper" })
                .Prepend("parameter")
        );
        foreach (var (i, sweepFactor) in result.Factors.Index())
        {
            csv.Write(sweepFactor.Text);
            result
                .Indices.Select(kind => kind.Estimates[i])
                .SelectMany(index => new[] { index.Value, index.Lower, index.Upper })
                .ToList()
                .ForEach(csv.Write);
            csv.EndRow();
        }
    }

    private void WriteJson(Stream stream, IEnumerable<Diagnostic> diagnostics) =>
        JsonOutput.Write(stream, diagnostics, json =>
        {
            json.WriteString("outcome", result.Outcome.Text);
            json.WriteString("method", result.IsSobol ? "sobol" : "prcc");
            json.WriteNumber("samples", result.SampleCount);
            json.WriteNumber("runs", result.RunCount);
            result.Indices.ForEach(kind =>
                json.WriteMap(kind.Kind, result.Factors.Zip(kind.Estimates), pair =>
                    json.WriteEstimate(pair.First.Text, pair.Second)
                )
            );
        });
}
