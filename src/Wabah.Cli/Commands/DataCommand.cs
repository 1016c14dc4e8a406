using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Data;
using Wabah.Language;

namespace Wabah.Cli.Commands;

internal sealed class DataCommand : Command
{
    private const int MostColumns = 60;

    private readonly Argument<string> file = new("FILE") { Description = "A CSV, TSV, xlsx or xls file" };
    private readonly Option<bool> json = new("--json") { Description = "Write what was understood as JSON" };
    private readonly DataOptions reading = new();

    public DataCommand(Terminal terminal)
        : base("data", "Show how a file of cases is read; with --column, write that series as CSV")
    {
        Add(file);
        reading.AddTo(this);
        Add(json);
        SetAction(call => Run(call, terminal));
    }

    private void Run(ParseResult call, Terminal terminal)
    {
        var (diagnostics, column) = (new DiagnosticBag(), reading.Column(call));
        var data = DataFile.Read(
            reading.Request(call, call.GetRequiredValue(file)) with
            {
                TakesFirstSeries = column is null,
            },
            diagnostics
        );
        var series = column is null ? [.. Survey(data, diagnostics)] : new[] { data.Column(column, diagnostics) };
        data.ReportGaps(_ => true, diagnostics);
        Array.ForEach(series, own => own.ReportOddities(_ => true, diagnostics));
        if (call.GetValue(json))
        {
            terminal.Show(diagnostics.Sorted());
            Json.Write(terminal.Stream, diagnostics.Sorted(), writer =>
                DataSummary.Write(writer, data, series, withValues: column is not null)
            );
        }
        else if (column is null)
        {
            DataSummary.Show(terminal, data, series, diagnostics.Sorted());
        }
        else
        {
            terminal.Show(diagnostics.Sorted());
            DataSummary.WriteSeries(terminal.Stream, data, series[0]);
        }
    }

    /// <summary>
    /// Every column of numbers. One that cannot be read for certain is a problem to list, not a reason to stop.
    /// </summary>
    private static IEnumerable<Series> Survey(DataSet data, DiagnosticBag diagnostics)
    {
        var fields = data
            .Table.Fields.Where(data.IsNumeric)
            .Take(data.Table is { IsWide: true, Fields: [{ Name: Table.Whole }, ..] } ? 1 : MostColumns);
        return fields
            .Select(field =>
                diagnostics.Attempt(() =>
                    data.Column(
                        field,
                        data.Table.Fields.Count > MostColumns && data.Table.IsWide && field.Name != Table.Whole
                            ? new DiagnosticBag()
                            : diagnostics
                    )
                )
            )
            .OfType<Series>()
            .Where(series => series.Values.Any(double.IsFinite));
    }
}
