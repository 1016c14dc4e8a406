using System.Text.Json;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Output;
using Wabah.Reports.Text;

namespace Wabah.Cli.Output;

/// <summary>
/// The output of <c>wabah simulate --stochastic</c>. Scripts rely on its keys and columns: add to them, and rename
/// none.
/// </summary>
internal static class StochasticOutput
{
    private const int PrintedQuantityCount = 3;
    private const int PrintedRowCount = 10;

    public static void Print(Terminal terminal, StochasticResult result)
    {
        var report = new ReportBuilder(result.Deterministic.Study, CommandLocale.English);
        foreach (var scenario in result.Scenarios)
        {
            PlainText.Write(
                terminal,
                Diagnostic.BlankControlCharacters(scenario.Name),
                [CreateExcerpt(report, scenario)]
            );
        }

        terminal.Out.WriteLine("\nThis is an excerpt. For the whole table, add  -o FILE.csv");
        terminal.PrintList(result.Findings(Language.English));
    }

    public static void WriteCsv(Stream stream, StochasticResult result)
    {
        var names = new List<string>();
        foreach (var (quantity, bands) in result.Scenarios[0].Bands)
        {
            names.AddRange(LinesOf(bands).Keys.Select(line => $"{quantity}_{line}"));
        }

        IEnumerable<IReadOnlyList<double>> ColumnsOf(int scenario) =>
            result.Scenarios[scenario].Bands.Values.SelectMany(bands => LinesOf(bands).Values);

        SimulationCsv.Write(stream, result.Deterministic, names, ColumnsOf);
    }

    public static void WriteJson(Utf8JsonWriter json, StochasticResult result)
    {
        SimulationJson.WriteTitleAndOrigin(json, result.Deterministic);
        json.WriteName("method", result.Method);
        json.WriteValue("step", result.Step);
        json.WriteValue("step_bias", result.StepBias);
        json.WriteNumber("runs", result.Runs);
        json.WriteNumber("seed", result.Seed);
        json.WriteObjects("scenarios", result.Scenarios, WriteScenario);
    }

    private static OrderedDictionary<string, IReadOnlyList<double>> LinesOf(QuantileBands bands) =>
        new()
        {
            ["q025"] = bands.Q025,
            ["q25"] = bands.Q25,
            ["median"] = bands.Median,
            ["q75"] = bands.Q75,
            ["q975"] = bands.Q975,
            ["mean"] = bands.Mean,
        };

    private static Table CreateExcerpt(ReportBuilder report, StochasticScenarioResult scenario)
    {
        var text = report.Text;
        var quantities = scenario.Bands.Keys.Take(PrintedQuantityCount).ToList();
        string Cell(QuantileBands bands, int row) =>
            $"{text.Number(bands.Median[row])} ({text.Number(bands.Q025[row])} to {text.Number(bands.Q975[row])})";

        var rows = new List<RichText[]>();
        var stride = Math.Max(1, scenario.Time.Count / PrintedRowCount);
        for (var row = 0; row < scenario.Time.Count; row += stride)
        {
            rows.Add([
                text.TimeCell(scenario.Time[row]),
                .. quantities.Select(name => Cell(scenario.Bands[name], row)),
            ]);
        }

        var columns = quantities.Prepend(text.TimeHeading("time")).Select(heading => Column.Numeric(heading));
        return report.CreateTable("The median, and the range of 95 % of the runs:", [.. columns], rows);
    }

    private static void WriteScenario(Utf8JsonWriter json, StochasticScenarioResult scenario)
    {
        json.WriteString("name", scenario.Name);
        json.WriteValues("time", scenario.Time);
        json.WriteMap("series", scenario.Bands, (quantity, bands) => json.WriteValues(quantity, bands.Median));
        json.WriteMap("bands", scenario.Bands, (quantity, bands) =>
            json.WriteMap(quantity, LinesOf(bands), json.WriteValues)
        );
        json.WriteMap("outcomes", scenario.Spreads, (outcome, spread) => json.WriteValue(outcome, spread.Median));
        json.WriteMap("spreads", scenario.Spreads, (outcome, spread) =>
        {
            json.WriteStartObject(outcome);
            WriteSpreadMembers(json, spread);
            json.WriteEndObject();
        });
        if (scenario.FinalSize is null)
        {
            return;
        }

        json.WriteEstimate("dies_out_early", scenario.DiesOutEarly);
        json.WriteValue("early_below", scenario.EarlyBelow);
        json.WriteEstimate("extinct", scenario.Extinct);
        json.WriteStartObject("final_size");
        WriteSpreadMembers(json, scenario.FinalSize);
        json.WriteValues("sizes", scenario.RunsByFinalSize.Keys);
        json.WriteValues("runs", scenario.RunsByFinalSize.Values.Select(count => (double)count));
        json.WriteEndObject();
        if (scenario.CasesAverted is not null)
        {
            json.WriteEstimate("cases_averted", scenario.CasesAverted);
            json.WriteObjectOrNull("longer_run", scenario.LongerRun, WriteLongerRun);
        }
    }

    private static void WriteLongerRun(Utf8JsonWriter json, StochasticLongerRunResult run)
    {
        json.WriteValue("until", run.Until);
        json.WriteNumber("runs", run.Runs);
        json.WriteEstimate("cases_averted", run.CasesAverted);
        json.WriteBooleanOrNull("postpones", run.Postpones);
    }

    private static void WriteSpreadMembers(Utf8JsonWriter json, Spread spread)
    {
        json.WriteValue("q025", spread.Q025);
        json.WriteValue("q25", spread.Q25);
        json.WriteValue("median", spread.Median);
        json.WriteValue("q75", spread.Q75);
        json.WriteValue("q975", spread.Q975);
        json.WriteValue("mean", spread.Mean);
        json.WriteValue("sd", spread.Sd);
    }
}
