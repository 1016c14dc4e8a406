using System.Text.RegularExpressions;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Reports.Output;
using static System.FormattableString;

namespace Wabah.Workbench;

/// <summary>A data file as it was read, and the study that is written around it.</summary>
internal sealed partial record DataImport(
    DataSet Data,
    IReadOnlyList<TimeSeries> Columns,
    IReadOnlyList<Diagnostic> Warnings,
    IReadOnlyList<SuggestedObservation> Choices
)
{
    /// <summary>Longer than this, one rate of transmission seldom holds.</summary>
    private const int LongestSteady = 70;

    /// <exception cref="StudyException">It cannot be read for certain.</exception>
    public static DataImport Read(DataRequest request)
    {
        var diagnostics = new DiagnosticBag();
        var data = DataFile.Read(request, diagnostics);
        var columns = DataListing.ReadNumericColumns(data, diagnostics).ToList();
        data.WarnOfGaps(_ => true, diagnostics);
        columns.ForEach(timeSeries => timeSeries.WarnOfNegativeCounts(_ => true, diagnostics));
        var choices = columns
            .Select(SuggestedObservation.Create)
            .Prepend(SuggestedObservation.Create(data))
            .Concat(columns.SelectMany(Otherwise))
            .OfType<SuggestedObservation>()
            .Where(choice => choice.Values.SkipLast(1).Any(value => value > 0))
            .DistinctBy(choice => choice.ObserveLine);
        return new(data, columns, diagnostics.Sorted(), [.. choices]);
    }

    /// <summary>Reads "Provinsi=Bali; Jenis=Kasus". Quotes may stand around each, as a remedy writes them.</summary>
    public static List<(UserText, UserText)> ParseFilters(string text) =>
        [
            .. from part in text.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            let sides = Array.ConvertAll(part.Split('=', 2), side => side.Trim('"', ' '))
            select (new UserText(sides[0]), new UserText(sides.ElementAtOrDefault(1) ?? "")),
        ];

    /// <summary>A study that runs at once, and is ready to be fitted.</summary>
    /// <exception cref="StudyException">The choice has no cases.</exception>
    public string WriteStudy(BundledStudy starter, SuggestedObservation choice, string people, string title)
    {
        var known = choice.Values.Where(double.IsFinite).ToList();
        var text = StarterStudy.AdaptToData(
            starter.Text,
            Data,
            choice,
            Data.Path,
            ParsePopulation(people, choice.Quantity == "I" ? known.Max() : known.Sum())
        );
        text = Title()
            .Replace(text, _ => $"title {UserText.Quote(title)}", 1)
            .Replace(
                choice.ObserveLine,
                choice.ObserveLine + (known.TrueForAll(double.IsInteger) ? " ~ negbin" : ""),
                StringComparison.Ordinal
            );
        var span = Data.Times[^1] - Data.Times[0];
        var isLevel = choice.Quantity == "I";
        var every =
            span <= LongestSteady || known.Count < 20
                ? ""
                : Invariant(
                    $" changing every {14 * Math.Ceiling(Math.Max(span / 30, 2 * Data.Spacing.UsualPeriod) / 14)}"
                );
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

    /// <summary>People are whole, so 4.415 and 4,415 are both thousands.</summary>
    private static double? ParsePopulation(string text, double cases) =>
        text.Trim().Length == 0 ? null
        : WrittenNumber.Parse(text.Replace("_", "", StringComparison.Ordinal)) is var read
        && new[] { read.WithDecimalPoint, read.WithDecimalComma }.Where(value => double.IsInteger(value ?? 0.5)).Max()
            is { } size
        && size >= cases
            ? size
        : throw DiagnosticBag.Failure(
            DiagnosticCode.BadOption,
            null,
            LocalizedText.Of($"the population must be a whole number, and hold the data's {cases:10} cases"),
            LocalizedText.Of("correct it, or leave it empty")
        );

    /// <summary>What a column counts is only a guess, so the user may say that it is either.</summary>
    private static IEnumerable<SuggestedObservation> Otherwise(TimeSeries timeSeries) =>
        ((string[])["I", "new(I)"]).Select(quantity => new SuggestedObservation(
            quantity,
            UserText.Quote(timeSeries.Name),
            timeSeries.Values
        ));

    [GeneratedRegex("^title .*$", RegexOptions.Multiline)]
    private static partial Regex Title();
}
