using Wabah.Algebra;
using Wabah.Language;

namespace Wabah.Cli.Output;

/// <summary>
/// A row for each time: the scenario if there are several, the time, the date if there is one, and the quantities.
/// </summary>
internal static class SimulationCsv
{
    public static void Write(
        Stream stream,
        SimulationResult result,
        IReadOnlyList<(string Text, Expr Quantity)> columns
    )
    {
        using var csv = new CsvWriter(stream);
        var timeline = result.Study.Timeline;
        var (named, dated) = (result.Scenarios.Count > 1, timeline.Origin is not null);
        string?[] headings =
        [
            named ? "scenario" : null,
            "time",
            dated ? "date" : null,
            .. columns.Select(column => column.Text),
        ];
        headings.OfType<string>().ToList().ForEach(csv.Write);
        csv.EndRow();
        foreach (var run in result.Scenarios)
        {
            var series = columns.Select(column => run.Series(column.Quantity)).ToList();
            foreach (var (row, time) in run.Time.Index())
            {
                if (named)
                {
                    csv.Write(run.Name);
                }

                csv.Write(time);
                if (dated)
                {
                    csv.Write(timeline.DateOf(time) is { } date ? Locale.Iso(date) : "");
                }

                series.ForEach(values => csv.Write(values[row]));
                csv.EndRow();
            }
        }
    }
}
