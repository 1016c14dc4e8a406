using System.Text.Json;
using Wabah.Numerics;
using Wabah.Reports;
using Wabah.Reports.Figures;
using Wabah.Reports.Output;
using Wabah.Reports.Text;

namespace Wabah.Cli.Output;

/// <summary>
/// The output of <c>wabah sensitivity</c>. Scripts rely on its keys and columns: add to them, and rename none.
/// </summary>
internal static class SensitivityOutput
{
    private const int PrintedDecimals = 3;

    private const string MeaningOfPrcc =
        "Near 1 the outcome rises steadily with the parameter, near −1 it falls, and near 0 it does neither.";

    private const string MeaningOfSobol =
        "The first-order index is the share of the variance that a parameter explains alone; the total one "
        + "includes what it does together with others.";

    public static void Print(Terminal terminal, SensitivityResult result)
    {
        var summary = result.Summary;
        var figure = new SensitivityFigure(summary);
        var text = new ReportText(CommandLocale.English, result.Timeline);

        RichText[] Row(int position)
        {
            var factor = summary.Factors[position];
            var range = $"{text.Number(factor.Low)} to {text.Number(factor.High)}";
            return [factor.Text, range, .. summary.Indices.Select(indices => FormatIndex(indices.Estimates[position]))];
        }

        var indexColumns = summary.Indices.Select(indices => Column.Numeric(SensitivityFigure.Heading(indices.Kind)));
        var caption = $"From {text.Number(result.Runs)} runs, with 95 % intervals:";
        var table = new Table(
            "",
            caption,
            [new("Parameter"), new("Range"), .. indexColumns],
            [.. figure.StrongestFirst.Select(Row)]
        );
        var meaning = new Paragraph(summary.IsSobol ? MeaningOfSobol : MeaningOfPrcc);
        PlainText.Write(terminal, Diagnostic.BlankControlCharacters(figure.Title), [table, meaning]);
    }

    public static void WriteCsv(Stream stream, SensitivityResult result)
    {
        var kinds = IndicesByName(result);
        using var csv = new CsvWriter(stream);
        csv.WriteRow([
            "parameter",
            .. kinds.SelectMany(kind => new[] { kind.Name, kind.Name + "_lower", kind.Name + "_upper" }),
        ]);
        foreach (var parameter in kinds[0].Indices.Keys)
        {
            csv.Write(parameter);
            foreach (var index in kinds.Select(kind => kind.Indices[parameter]))
            {
                csv.WriteAll([index.Estimate, index.Lower, index.Upper]);
            }

            csv.EndRow();
        }
    }

    public static void WriteJson(Utf8JsonWriter json, SensitivityResult result)
    {
        json.WriteString("outcome", result.Outcome);
        json.WriteName("method", result.Method);
        json.WriteNumber("samples", result.Samples);
        json.WriteNumber("runs", result.Runs);
        foreach (var (name, indices) in IndicesByName(result))
        {
            json.WriteMap(name, indices, json.WriteEstimate);
        }
    }

    private static (string Name, IReadOnlyDictionary<string, IntervalEstimate> Indices)[] IndicesByName(
        SensitivityResult result
    ) =>
        result.Method == SensitivityMethod.Sobol
            ? [("first_order", result.FirstOrder), ("total", result.Total)]
            : [("prcc", result.Prcc)];

    private static string FormatIndex(Estimate index)
    {
        static string Format(double value) => CommandLocale.English.FormatFixed(value, PrintedDecimals);

        return double.IsNaN(index.Value)
            ? ReportText.NoValue
            : $"{Format(index.Value)} ({Format(index.Lower)} to {Format(index.Upper)})";
    }
}
