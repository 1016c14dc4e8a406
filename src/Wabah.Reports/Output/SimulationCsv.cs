using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Reports.Output;

/// <summary>
/// A row for each time: the scenario if there are several, the time, the date if there is one, and the quantities.
/// </summary>
internal static class SimulationCsv
{
    public static void Write(
        Stream stream,
        SimulationResult result,
        IReadOnlyList<(string Text, Expr Quantity)> columns
    ) =>
        Write(stream, result, columns.Select(column => column.Text), scenario =>
            columns.Select(column => result.Scenarios[scenario].Series(column.Quantity))
        );

    public static void Write(
        Stream stream,
        SimulationResult result,
        IEnumerable<string> names,
        Func<int, IEnumerable<double[]>> columnsOf
    )
    {
        using var csv = new CsvWriter(stream);
        var timeline = result.Study.Timeline;
        var hasScenarioColumn = result.Scenarios.Count > 1;
        var hasDateColumn = timeline.ZeroDate is not null;
        csv.WriteRow(
            new[] { hasScenarioColumn ? "scenario" : null, "time", hasDateColumn ? "date" : null }
                .OfType<string>()
                .Concat(names)
        );
        foreach (var (scenario, run) in result.Scenarios.Index())
        {
            var series = columnsOf(scenario).ToList();
            foreach (var (row, time) in run.Time.Index())
            {
                if (hasScenarioColumn)
                {
                    csv.Write(run.Name);
                }

                csv.Write(time);
                if (hasDateColumn)
                {
                    csv.Write(timeline.DateOf(time) is { } date ? Locale.FormatIsoDate(date) : "");
                }

                series.ForEach(values => csv.Write(values[row]));
                csv.EndRow();
            }
        }
    }

    /// <exception cref="StudyException">So many series would be too much to write.</exception>
    public static void CheckSize(Study study, int series)
    {
        if ((long)study.Timeline.OutputTimes().Length * series > Limits.OutputValues)
        {
            throw DiagnosticBag.LimitFailure(
                study.Timeline.Place,
                LocalizedText.Of("the output would have more than"),
                Limits.OutputValues,
                LocalizedText.Of("values"),
                LocalizedText.Of("ask for fewer output times, quantities or scenarios")
            );
        }
    }
}
