using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Reports.Output;

namespace Wabah.Cli.Commands;

internal sealed class DataCommand : Command
{
    private readonly Argument<string> file = new("FILE") { Description = "A CSV, TSV, xlsx or xls file" };
    private readonly Option<bool> json = new("--json") { Description = "Write what was understood as JSON" };
    private readonly DataFlags reading = new();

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
        var diagnostics = new DiagnosticBag();
        var column = reading.Column(call);
        var data = DataFile.Read(
            reading.Request(call, call.GetRequiredValue(file)) with
            {
                TakesFirstSeries = column is null,
            },
            diagnostics
        );
        var series = column is null
            ? [.. DataListing.ReadNumericColumns(data, diagnostics)]
            : new[] { data.ReadColumn(column, diagnostics) };
        data.WarnOfGaps(_ => true, diagnostics);
        Array.ForEach(series, own => own.WarnOfNegativeCounts(_ => true, diagnostics));
        if (call.GetValue(json))
        {
            terminal.Show(diagnostics.Sorted());
            JsonOutput.Write(terminal.Stream, diagnostics.Sorted(), writer =>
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
}
