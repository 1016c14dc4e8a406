using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;
using static System.FormattableString;

namespace Wabah.Data;

/// <summary>Rewrites a starter study so that it runs over a file's dates, and is compared with its cases.</summary>
internal static partial class StarterStudy
{
    /// <param name="template">The starter's text.</param>
    /// <param name="data">The file.</param>
    /// <param name="suggestedObservation">What to observe.</param>
    /// <param name="dataPath">The file's path from the study.</param>
    /// <param name="knownPopulation">The population, if it is known.</param>
    /// <exception cref="StudyException">The file has no cases to start from.</exception>
    public static string AdaptToData(
        string template,
        DataSet data,
        SuggestedObservation? suggestedObservation,
        string dataPath,
        double? knownPopulation = null
    )
    {
        var first = suggestedObservation?.Values.ToList().FindIndex(value => value > 0) ?? -1;
        if (first < 0 || first == data.Times.Count - 1)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.NoRows,
                null,
                LocalizedText.Of($"{data.Path} has no series of cases to start from"),
                LocalizedText.Of("choose the column that holds the cases")
            );
        }

        // The file does not give the population, so this is merely large enough to hold its cases.
        var cases = suggestedObservation!.Values.Where(value => value > 0).ToList();
        var size = knownPopulation
            ?? Math.Max(
                1e5,
                Math.Pow(
                    10,
                    Math.Ceiling(Math.Log10(20 * (suggestedObservation.Quantity == "I" ? cases.Max() : cases.Sum())))
                )
            );
        var population = Invariant($"{size:#,0}").Replace(',', '_');
        var start =
            suggestedObservation.Quantity == "I"
                ? suggestedObservation.ColumnFormula
                : Invariant($"{cases[0]}   # a guess: the first count");
        var lines = template[..template.IndexOf("# A scenario lists", StringComparison.Ordinal)]
            .TrimEnd()
            .Split('\n')
            .Select(line =>
                line switch
                {
                    _ when line.StartsWith("I(0) =", StringComparison.Ordinal) => $"I(0) = {start}",
                    _ when line.StartsWith("time ", StringComparison.Ordinal) =>
                        $"time {data.FormatTime(first)} to {data.FormatTime(data.Times.Count - 1)}",
                    _ when line.StartsWith("# data ", StringComparison.Ordinal) =>
                        $"{data.Request.ToDataLine(dataPath)}\n{suggestedObservation.ObserveLine}",
                    _ when Population().Match(line) is { Success: true } match =>
                        $"{match.Groups[1]}{population}{match.Groups[2]}   # "
                            + $"{(knownPopulation is null ? "put your own population here" : "population")}",
                    _ => line,
                }
            );
        return string.Join('\n', lines.Where(line => !Placeholder().IsMatch(line))) + "\n";
    }

    [GeneratedRegex(@"^(N +=\s|S\(0\) = )[0-9_]+( - I\(0\))?")]
    private static partial Regex Population();

    [GeneratedRegex("^# (Dates work too|To compare the model|observe )")]
    private static partial Regex Placeholder();
}
