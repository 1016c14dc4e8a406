using Spectre.Console;
using Wabah.Algebra;
using Wabah.Localization;

namespace Wabah.Cli.Output;

/// <summary>A simulation for a person at a terminal: as many rows and columns as fit on a screen.</summary>
internal static class SimulationTable
{
    private const int MostRows = 20;
    private const int ColumnWidth = 13;

    public static void Show(
        Terminal terminal,
        SimulationResult result,
        IReadOnlyList<(string Text, Expr Quantity)> columns
    )
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(terminal.Out),
                ColorSystem = ColorSystemSupport.NoColors,
                Ansi = AnsiSupport.No,
            }
        );
        var timeline = result.Study.Timeline;
        var shown = columns.Take(Math.Max(1, (console.Profile.Width / ColumnWidth) - 1)).ToList();
        var times = result.Scenarios[0].Time;
        var stride = ((int[])[1, 2, 5])
            .SelectMany(digit => Enumerable.Range(0, 7).Select(power => digit * (int)Math.Pow(10, power)))
            .Where(step => times.Count - 1 <= step * MostRows)
            .Min();
        foreach (var run in result.Scenarios)
        {
            var table = new Table().Border(TableBorder.Simple);
            foreach (
                var heading in shown.Select(column => column.Text).Prepend(timeline.ZeroDate is null ? "time" : "date")
            )
            {
                table.AddColumn(new TableColumn(new Text(Diagnostic.BlankControlCharacters(heading))).RightAligned());
            }

            var series = shown.ConvertAll(column => run.Series(column.Quantity));
            foreach (
                var row in Enumerable.Range(0, times.Count).Where(row => row % stride == 0 || row == times.Count - 1)
            )
            {
                var time = timeline.DateOf(times[row]) is { } date
                    ? Locale.FormatIsoDate(date)
                    : CommandLocale.English.FormatNumber(times[row], 8);
                table.AddRow(
                    series
                        .Select(values => CommandLocale.English.FormatNumber(values[row], 6))
                        .Prepend(time)
                        .Select(cell => new Text(cell))
                );
            }

            terminal.Out.Write(
                result.Scenarios.Count > 1 ? Diagnostic.BlankControlCharacters(run.Name) + Environment.NewLine : ""
            );
            console.Write(table);
        }

        if (stride > 1 || shown.Count < columns.Count)
        {
            terminal.Out.WriteLine("This is an excerpt. For the whole table, add  -o FILE.csv");
        }
    }
}
