using System.Text.Json;
using MathNet.Numerics.Statistics;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Output;
using Wabah.Sweeps;

namespace Wabah.Cli.Output;

/// <summary>The output of <c>wabah simulate --stochastic</c>. Its keys and columns are promised.</summary>
/// <param name="study">The study.</param>
/// <param name="columns">The quantities to write.</param>
/// <param name="asked">The further outcomes to write as JSON; null for CSV.</param>
internal sealed class StochasticTable(
    Study study,
    IReadOnlyList<(string Text, Expr Quantity)> columns,
    IReadOnlyList<Outcome>? asked
)
{
    private static readonly string[] Names = ["q025", "q25", "median", "q75", "q975", "mean"];

    private readonly double[] times = study.Timeline.OutputTimes();

    private IEnumerable<Outcome> Wanted =>
        asked is null
            ? []
            : OutcomeReader
                .StandardMeasures(study)
                .Where(measure => measure.Kind != MeasureKind.Mape)
                .Select(measure => new Outcome(measure.Name, measure))
                .Concat(asked)
                .DistinctBy(outcome => outcome.Text);

    public IEnumerable<Measure> Measures() =>
        columns
            .SelectMany(column => StochasticSummary.MeasuresAt(column.Quantity, times))
            .Concat(
                Wanted
                    .SelectMany(outcome => outcome.Formula.Nodes())
                    .OfType<Measure>()
                    .Where(measure => measure.Kind != MeasureKind.R0)
            );

    public void Deliver(Terminal terminal, string? path, SimulationReportBuilder report)
    {
        var result = report.Simulation;
        var all = report.StochasticRuns;
        if (asked is not null)
        {
            terminal.Deliver(path, stream => JsonOutput.Write(stream, result.Diagnostics, json => Write(json, all)));
        }
        else if (path is null && terminal.IsInteractive)
        {
            Show(terminal, report);
        }
        else
        {
            var names = columns.SelectMany(column => Names.Select(name => $"{column.Text}_{name}"));
            terminal.Deliver(path, stream =>
                SimulationCsv.Write(stream, result, names, scenario =>
                    columns.SelectMany(column => Lines(all[scenario], column.Quantity))
                )
            );
        }
    }

    private static double[] Figures(double[] values) => [.. StochasticSummary.Quantiles(values), values.Average()];

    private static void Spread(Utf8JsonWriter json, double[] values)
    {
        Names.Zip(Figures(values)).ToList().ForEach(figure => json.WriteValue(figure.First, figure.Second));
        json.WriteValue("sd", values.StandardDeviation());
    }

    /// <summary>A quantity through time, once for each of the names.</summary>
    private List<double[]> Lines(StochasticSummary runs, Expr quantity)
    {
        var rows = StochasticSummary.MeasuresAt(quantity, times).Select(measure => Figures(runs[measure])).ToList();
        return [.. Names.Select((_, k) => rows.Select(row => row[k]).ToArray())];
    }

    private void Show(Terminal terminal, SimulationReportBuilder report)
    {
        var reportText = report.Text;
        var shown = columns.Take(3).ToList();
        var stride = Math.Max(1, times.Length / 10);
        foreach (var runs in report.StochasticRuns)
        {
            var lines = shown.ConvertAll(column => Lines(runs, column.Quantity));
            var rows = times
                .Index()
                .Where(row => row.Index % stride == 0)
                .Select(row =>
                    (Reports.Text.RichText[])
                        [
                            reportText.TimeCell(row.Item),
                            .. lines.Select(line =>
                                $"{reportText.Number(line[2][row.Index])} ({reportText.Number(line[0][row.Index])} to "
                                + $"{reportText.Number(line[4][row.Index])})"
                            ),
                        ]
                );
            var table = report.CreateTable(
                "The median, and the range of 95 % of the runs:",
                [new("time", true), .. shown.Select(column => new Column(column.Text, true))],
                rows
            );
            PlainText.Write(terminal, Diagnostic.BlankControlCharacters(runs.Deterministic.Scenario.Name), [table]);
        }

        terminal.Out.WriteLine("\nThis is an excerpt. For the whole table, add  -o FILE.csv");
        terminal.List(new StochasticChapter(report).ComposeFindings().Select(sentence => sentence.ToString()));
    }

    private void Write(Utf8JsonWriter json, IReadOnlyList<StochasticSummary> all)
    {
        json.WriteString("title", study.Title);
        json.WriteString("origin", study.Timeline.ZeroDate is { } origin ? Locale.FormatIsoDate(origin) : null);
        json.WriteString("method", all[0].Method.Name);
        json.WriteValue("step", all[0].Method.IsExact ? null : all[0].StepSize);
        json.WriteNumber("runs", all[0].RunCount);
        json.WriteNumber("seed", all[0].Seed);
        json.WriteObjects("scenarios", all, runs =>
        {
            var lines = columns.Select(column => (column.Text, Values: Lines(runs, column.Quantity))).ToList();
            var outcomes = Wanted.Select(outcome => (outcome.Text, Values: runs.ValuesOf(outcome).ToArray())).ToList();
            json.WriteString("name", runs.Deterministic.Scenario.Name);
            json.WriteValues("time", times);
            json.WriteMap("series", lines, line => json.WriteValues(line.Text, line.Values[2]));
            json.WriteMap("bands", lines, line =>
                json.WriteMap(line.Text, Names.Zip(line.Values), band => json.WriteValues(band.First, band.Second))
            );
            json.WriteMap("outcomes", outcomes, outcome =>
                json.WriteValue(outcome.Text, StochasticSummary.Quantiles(outcome.Values)[2])
            );
            json.WriteMap("spreads", outcomes, outcome =>
                json.WriteMap(outcome.Text, [outcome.Values], values => Spread(json, values))
            );
            if (runs.HasInfection)
            {
                Outbreak(json, runs, all[0]);
            }
        });
    }

    private static void Outbreak(Utf8JsonWriter json, StochasticSummary runs, StochasticSummary baseline)
    {
        json.WriteEstimate("dies_out_early", runs.EarlyExtinctionProbability);
        json.WriteValue("early_below", runs.MinorOutbreakLimit);
        json.WriteEstimate("extinct", runs.ExtinctionProbability);
        json.WriteMap("final_size", [runs.FinalSizes], sizes =>
        {
            Spread(json, sizes);
            var counts = sizes.Order().CountBy(size => size).ToList();
            json.WriteValues("sizes", counts.Select(pair => pair.Key));
            json.WriteValues("runs", counts.Select(pair => (double)pair.Value));
        });
        if (runs != baseline)
        {
            json.WriteEstimate("cases_averted", runs.CasesAverted(baseline));
        }
    }
}
