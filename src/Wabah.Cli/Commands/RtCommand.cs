using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Forecasting;
using Wabah.Model;
using Wabah.Reports.Figures;
using Wabah.Reports.Output;
using Wabah.Reports.Text;
using Wabah.Sweeps;

namespace Wabah.Cli.Commands;

internal sealed class RtCommand : Command
{
    private readonly Argument<string> file = new("FILE") { Description = "A CSV, TSV, xlsx or xls file" };
    private readonly Option<string> serial = new("--serial-interval")
    {
        Description = "Its mean and standard deviation, in days",
        HelpName = "MEAN,SD",
        Required = true,
    };
    private readonly DayOption from = new("--from", "Use no earlier cases");
    private readonly DayOption to = new("--to", "Use no later cases");
    private readonly Option<int?> window = EnsembleFlags.Count(
        "--window",
        "The days over which Rt is taken as steady [default: 7]"
    );
    private readonly Option<string> kind = new("--kind")
    {
        Description = "What the column holds, if its name and shape mislead",
    };
    private readonly Option<string> plot = FigureFile.Option("Draw the cases and Rt");
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "Write the CSV or JSON to this file",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = new("--json") { Description = "Write the results as JSON" };
    private readonly DataFlags reading = new();

    public RtCommand(Terminal terminal)
        : base("rt", "Estimate the reproduction number over time from a file of cases, with no model")
    {
        Add(file);
        reading.AddTo(this);
        Array.ForEach<Option>(
            [serial, from, to, window, kind.AcceptOnlyFromAmong("counts", "total"), plot, output, json],
            Add
        );
        SetAction(call => Run(call, terminal));
    }

    private void Run(ParseResult call, Terminal terminal)
    {
        var diagnostics = new DiagnosticBag();
        var path = call.GetValue(output);
        var numbers = Array.ConvertAll(call.GetRequiredValue(serial).Split(','), SweepFactor.ParseNumber);
        var interval = SerialInterval.Create(numbers[0], numbers.Length == 2 ? numbers[1] : double.NaN, null);
        OutputFile.ThrowIfInput(path, call.GetRequiredValue(file));
        var data = DataFile.Read(reading.Request(call, call.GetRequiredValue(file)), diagnostics);
        var timeline = new Timeline(data.Times[0], data.Times[^1], 1, data.IsDated ? DateOnly.MinValue : null);
        var first = from.Read(call, timeline.ZeroDate);
        var last = to.Read(call, timeline.ZeroDate);
        var rows = Rows(data, Column(call, data, diagnostics), call.GetValue(kind), diagnostics)
            .Where(row => !(row.Time < first) && !(row.Time > last));
        var rtAnalysis = new RtAnalysis(
            new DailyCounts(rows, timeline.Format, diagnostics),
            interval,
            call.GetValue(window) ?? 7,
            diagnostics
        );
        List<Diagnostic> warnings = [.. diagnostics.Sorted(), .. FigureFile.Warnings(call.GetValue(plot))];
        terminal.Show(warnings);
        var reportText = new ReportText(CommandLocale.English, timeline);
        new RtTable(rtAnalysis, reportText).Deliver(terminal, path, call.GetValue(json) ? warnings : null);
        if (call.GetValue(plot) is { } picture)
        {
            FigureFile.Save(picture, RtFigure.Paint(reportText, rtAnalysis), "Cases and Rt");
        }
    }

    private TimeSeries Column(ParseResult call, DataSet data, DiagnosticBag diagnostics) =>
        reading.Column(call) is { } name ? data.ReadColumn(name, diagnostics)
        : data.SheetTable.Fields.Where(data.IsNumeric).Take(2).ToList() is [var only]
            ? data.ReadColumn(only, diagnostics)
        : throw DiagnosticBag.Failure(
            DiagnosticCode.BadOption,
            null,
            "the file has more than one series, or none",
            $"name one with  --column NAME;  wabah data {data.Path}  lists them"
        );

    private static IEnumerable<DataPoint> Rows(
        DataSet data,
        TimeSeries timeSeries,
        string? kind,
        DiagnosticBag diagnostics
    )
    {
        if (
            kind is null
            && TimeSeries.LevelNamePattern().IsMatch(timeSeries.Name)
            && !TimeSeries.CountNamePattern().IsMatch(timeSeries.Name)
        )
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.NoRt,
                null,
                $"\"{timeSeries.Name}\" looks like the number ill at each time, and Rt needs new cases",
                "name a column of new or total cases, or add  --kind counts"
            );
        }

        if (kind == "counts" || (kind is null && timeSeries.Kind != SeriesKind.RunningTotal))
        {
            return data.Times.Select((time, i) => new DataPoint(time, data.Spacing.PeriodOf(i), timeSeries.Values[i]));
        }

        diagnostics.AddRange(
            kind is null
                ?
                [
                    new(
                        DiagnosticCode.Assumption,
                        null,
                        $"\"{timeSeries.Name}\" is read as a running total, and its steps as the new cases",
                        "if it holds new cases, add  --kind counts"
                    ),
                ]
                : []
        );
        return timeSeries
            .Differences()
            .Select(
                (step, i) =>
                    new DataPoint(
                        data.Times[i],
                        step.Since < 0 ? 1 : data.Times[i] - data.Times[step.Since],
                        step.Count
                    )
            );
    }
}
