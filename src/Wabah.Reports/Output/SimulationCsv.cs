using Wabah.Localization;

namespace Wabah.Reports.Output;

/// <summary>
/// A simulation as CSV. Each row has the scenario if there are several, the time, the date if there is one, and then
/// the quantities. Scripts rely on these columns.
/// </summary>
internal static class SimulationCsv
{
    public static void Write(Stream stream, SimulationResult result, IReadOnlyList<NamedQuantity> quantities) =>
        Write(stream, result, quantities.Select(quantity => quantity.Name), scenario =>
            quantities.Select(quantity => result.Scenarios[scenario].Series(quantity.Formula))
        );

    /// <param name="stream">Where to write.</param>
    /// <param name="result">Gives the scenarios and their times.</param>
    /// <param name="names">The names of the columns after the time.</param>
    /// <param name="columnsOf">Gives those columns for the scenario at a position.</param>
    public static void Write(
        Stream stream,
        SimulationResult result,
        IEnumerable<string> names,
        Func<int, IEnumerable<IReadOnlyList<double>>> columnsOf
    )
    {
        var timeline = result.Study.Timeline;
        var hasScenarioColumn = result.Scenarios.Count > 1;
        var hasDateColumn = result.Origin is not null;
        string?[] firstNames = [hasScenarioColumn ? "scenario" : null, "time", hasDateColumn ? "date" : null];

        using var csv = new CsvWriter(stream);
        csv.WriteRow(firstNames.OfType<string>().Concat(names));
        foreach (var (position, scenario) in result.Scenarios.Index())
        {
            var columns = columnsOf(position).ToList();
            foreach (var (row, time) in scenario.Time.Index())
            {
                if (hasScenarioColumn)
                {
                    csv.Write(scenario.Name);
                }

                csv.Write(time);
                if (hasDateColumn)
                {
                    csv.Write(timeline.DateOf(time) is { } date ? Locale.FormatIsoDate(date) : "");
                }

                foreach (var column in columns)
                {
                    csv.Write(column[row]);
                }

                csv.EndRow();
            }
        }
    }
}
