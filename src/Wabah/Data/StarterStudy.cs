using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;
using static System.FormattableString;

namespace Wabah.Data;

/// <summary>
/// Adapts one of the built-in starter studies to a data file. It rewrites the lines that give the population, the first
/// cases and the dates, adds a <c>data</c> line and an <c>observe</c> line, and drops the example scenarios. It finds
/// those lines by how they begin, so the files in <c>starters/</c> must keep their wording.
/// </summary>
internal static partial class StarterStudy
{
    /// <summary>The comment that begins a starter's scenarios, which are its last part.</summary>
    private const string ScenariosComment = "# A scenario lists";

    // A file does not give its population, so the stand-in is merely a round number large enough to hold the cases.
    private const double MinPopulation = 100_000;
    private const double MinPeoplePerCase = 20;

    /// <param name="template">The starter's text.</param>
    /// <param name="data">The file.</param>
    /// <param name="observation">What to observe; null if the file offers nothing.</param>
    /// <param name="dataPath">The file's path from the study.</param>
    /// <param name="knownPopulation">The population, if it is known.</param>
    /// <exception cref="StudyException">The file has no cases to start from.</exception>
    public static string AdaptToData(
        string template,
        DataSet data,
        SuggestedObservation? observation,
        string dataPath,
        double? knownPopulation = null
    )
    {
        // The study runs from the first row with any cases to the last row.
        var firstRow = observation?.Values.ToList().FindIndex(value => value > 0) ?? -1;
        var lastRow = data.Times.Count - 1;
        if (observation is null || firstRow < 0 || firstRow == lastRow)
        {
            throw NoCasesError(data);
        }

        var replacements = new Replacements(
            Population: knownPopulation ?? GuessPopulation(observation),
            PopulationComment: knownPopulation is null ? "put your own population here" : "population",
            InitialValueLine: WriteInitialValue(observation, firstRow),
            TimeLine: $"time {data.FormatTime(firstRow)} to {data.FormatTime(lastRow)}",
            DataLines: data.Request.ToDataLine(dataPath) + "\n" + observation.ObserveLine
        );
        var withoutScenarios = template[..template.IndexOf(ScenariosComment, StringComparison.Ordinal)].TrimEnd();
        var keptLines = withoutScenarios.Split('\n').Where(line => !DataHintPattern().IsMatch(line));
        return string.Join('\n', keptLines.Select(line => Rewrite(line, replacements))) + "\n";
    }

    private static double GuessPopulation(SuggestedObservation observation)
    {
        var cases = observation.Values.Where(value => value > 0).ToList();
        var caseCount = observation.ObservesActiveCases ? cases.Max() : cases.Sum();
        var nextPowerOfTen = Math.Pow(10, Math.Ceiling(Math.Log10(MinPeoplePerCase * caseCount)));
        return Math.Max(MinPopulation, nextPowerOfTen);
    }

    private static string WriteInitialValue(SuggestedObservation observation, int firstRow) =>
        observation.ObservesActiveCases
            ? $"I(0) = {observation.ColumnFormula}"
            : Invariant($"I(0) = {observation.Values[firstRow]}   # a guess: the first count");

    private static string Rewrite(string line, Replacements replacements)
    {
        if (line.StartsWith("I(0) =", StringComparison.Ordinal))
        {
            return replacements.InitialValueLine;
        }

        if (line.StartsWith("time ", StringComparison.Ordinal))
        {
            return replacements.TimeLine;
        }

        if (line.StartsWith("# data ", StringComparison.Ordinal))
        {
            return replacements.DataLines;
        }

        var match = PopulationLinePattern().Match(line);
        if (match.Success)
        {
            var number = Invariant($"{replacements.Population:#,0}").Replace(',', '_');
            var statement = match.Groups["before"].Value + number + match.Groups["after"].Value;
            return $"{statement}   # {replacements.PopulationComment}";
        }

        return line;
    }

    private static StudyException NoCasesError(DataSet data) =>
        DiagnosticBag.Failure(
            DiagnosticCode.NoRows,
            place: null,
            LocalizedText.Of($"{data.Path} has no series of cases to start from"),
            LocalizedText.Of("choose the column that holds the cases")
        );

    /// <summary>Matches <c>N = 100_000</c> or <c>S(0) = 100_000 - I(0)</c>.</summary>
    [GeneratedRegex(@"^(?<before>N +=\s|S\(0\) = )[0-9_]+(?<after> - I\(0\))?")]
    private static partial Regex PopulationLinePattern();

    /// <summary>Matches the comments that explain how to add data, which are no longer needed.</summary>
    [GeneratedRegex("^# (Dates work too|To compare the model|observe )")]
    private static partial Regex DataHintPattern();

    /// <summary>What takes the place of the starter's own values.</summary>
    private sealed record Replacements(
        double Population,
        string PopulationComment,
        string InitialValueLine,
        string TimeLine,
        string DataLines
    );
}
