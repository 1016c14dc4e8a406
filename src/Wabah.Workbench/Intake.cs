using System.Text.RegularExpressions;
using Wabah.Data;
using Wabah.Language;
using Wabah.Reports.Output;
using static System.FormattableString;

namespace Wabah.Workbench;

/// <summary>A data file as it was read, and the study that is written around it.</summary>
internal sealed partial record Intake(
    DataSet Data,
    IReadOnlyList<Series> Columns,
    IReadOnlyList<Diagnostic> Warnings,
    IReadOnlyList<Suggestion> Choices
)
{
    /// <summary>Longer than this, one rate of transmission seldom holds.</summary>
    private const int LongestSteady = 70;

    /// <exception cref="StudyException">It cannot be read for certain.</exception>
    public static Intake Read(DataRequest request)
    {
        var diagnostics = new DiagnosticBag();
        var data = DataFile.Read(request, diagnostics);
        var columns = DataListing.Survey(data, diagnostics).ToList();
        data.ReportGaps(_ => true, diagnostics);
        columns.ForEach(series => series.ReportOddities(_ => true, diagnostics));
        var choices = columns
            .Select(Suggestion.For)
            .Prepend(Suggestion.For(data))
            .Concat(columns.SelectMany(Otherwise))
            .OfType<Suggestion>()
            .DistinctBy(choice => choice.Line);
        return new(data, columns, diagnostics.Sorted(), [.. choices]);
    }

    /// <summary>A study that runs at once, and is ready to be fitted.</summary>
    /// <exception cref="StudyException">The choice has no cases.</exception>
    public string Write(Exhibit starter, Suggestion choice, double? population, string title)
    {
        var known = choice.Values.Where(double.IsFinite).ToList();
        var text = Starter.Tie(starter.Text, Data, choice, Data.Path, population);
        text = Title()
            .Replace(text, _ => $"title {Wanted.Quote(title)}", 1)
            .Replace(
                choice.Line,
                choice.Line + (known.TrueForAll(double.IsInteger) ? " ~ negbin" : ""),
                StringComparison.Ordinal
            );
        var (span, isLevel) = (Data.Times[^1] - Data.Times[0], choice.Quantity == "I");
        var every =
            span <= LongestSteady || known.Count < 20
                ? ""
                : Invariant($" changing every {14 * Math.Ceiling(Math.Max(span / 30, 2 * Data.Cadence.Usual) / 14)}");
        string[] lines =
        [
            $"fit beta in 0.01 to 5{every}",
            .. isLevel && every.Length == 0 && known.Count >= 10 ? ["fit gamma in 0.01 to 2"] : Array.Empty<string>(),
            .. isLevel
                ? []
                : new[] { Invariant($"fit I(0) in 0.1 to {Math.Ceiling(100 * known.First(value => value > 0))}") },
        ];
        return $"{text}\n{string.Join('\n', lines)}\n";
    }

    /// <summary>What a column counts is only a guess, so the user may say that it is either.</summary>
    private static IEnumerable<Suggestion> Otherwise(Series series) =>
        ((string[])["I", "new(I)"]).Select(quantity => new Suggestion(
            quantity,
            Wanted.Quote(series.Name),
            series.Values
        ));

    [GeneratedRegex("^title .*$", RegexOptions.Multiline)]
    private static partial Regex Title();
}
