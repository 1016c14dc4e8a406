using System.Text.RegularExpressions;
using Wabah.Diagnostics;

namespace Wabah.Data;

/// <summary>
/// How a model's I might be compared with a file, going by the usual names of columns in Indonesian and English.
/// </summary>
/// <param name="Quantity">The left side of the observe line.</param>
/// <param name="ColumnFormula">Its right side.</param>
/// <param name="Values">What that comes to in each row.</param>
internal sealed partial record SuggestedObservation(string Quantity, string ColumnFormula, IReadOnlyList<double> Values)
{
    public string ObserveLine => $"observe {Quantity} = {ColumnFormula}";

    /// <summary>
    /// Active cases if they are given or can be worked out, and otherwise new cases; null if no column has any figures.
    /// </summary>
    public static SuggestedObservation? Create(DataSet data)
    {
        var all = data
            .SheetTable.Fields.Take(200)
            .Where(data.IsNumeric)
            .Select(dataField => TryRead(data, dataField))
            .OfType<TimeSeries>()
            .Where(timeSeries =>
                timeSeries.Values.Any(value => value > 0)
                && NameMatcher.FindCandidates(timeSeries.Name, data.ColumnNames).Count == 1
                && !Unrelated().IsMatch(timeSeries.Name)
            )
            .ToList();
        var cases = all.FindAll(timeSeries =>
            Cases().IsMatch(timeSeries.Name)
            && !RecoveredNamePattern().IsMatch(timeSeries.Name)
            && !DeathsNamePattern().IsMatch(timeSeries.Name)
        );
        TimeSeries? Total(IEnumerable<TimeSeries> among) =>
            among.FirstOrDefault(timeSeries => timeSeries.Kind == SeriesKind.RunningTotal);
        var total = Total(cases);
        var recovered = Total(all.Where(timeSeries => RecoveredNamePattern().IsMatch(timeSeries.Name)));
        if (
            all.Find(timeSeries =>
                Active().IsMatch(timeSeries.Name) && !TimeSeries.CountNamePattern().IsMatch(timeSeries.Name)
            ) is
            { } active
        )
        {
            return new("I", UserText.Quote(active.Name), active.Values);
        }

        if (total is not null && recovered is not null)
        {
            var removed = new[]
            {
                recovered,
                Total(all.Where(timeSeries => DeathsNamePattern().IsMatch(timeSeries.Name))),
            }
                .OfType<TimeSeries>()
                .ToList();
            var ill = new SuggestedObservation(
                "I",
                string.Join(" - ", removed.Prepend(total).Select(timeSeries => UserText.Quote(timeSeries.Name))),
                [.. total.Values.Select((value, i) => value - removed.Sum(timeSeries => timeSeries.Values[i]))]
            );

            // Totals that do not belong together leave fewer than none.
            if (ill.Values.Count(value => value > 0) > 4 * ill.Values.Count(value => value < 0))
            {
                return ill;
            }
        }

        return
            (
                cases.Find(timeSeries =>
                    timeSeries.Kind == SeriesKind.Counts && TimeSeries.CountNamePattern().IsMatch(timeSeries.Name)
                )
                ?? total
                ?? cases.Concat(all).FirstOrDefault()
            )
                is { } chosen
            ? Create(chosen)
            : null;
    }

    public static SuggestedObservation Create(TimeSeries timeSeries) =>
        timeSeries.Kind switch
        {
            SeriesKind.RunningTotal => new(
                "new(I)",
                $"diff({UserText.Quote(timeSeries.Name)})",
                [.. timeSeries.Differences().Select(step => step.Count)]
            ),
            SeriesKind.Counts => new("new(I)", UserText.Quote(timeSeries.Name), timeSeries.Values),
            _ => new("I", UserText.Quote(timeSeries.Name), timeSeries.Values),
        };

    [GeneratedRegex("recover|sembuh|guariti", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    public static partial Regex RecoveredNamePattern();

    [GeneratedRegex(
        "death|dead|died|meninggal|kematian|wafat|decedut|fallecid",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex DeathsNamePattern();

    private static TimeSeries? TryRead(DataSet data, DataField dataField)
    {
        try
        {
            return data.ReadColumn(dataField, new DiagnosticBag());
        }
        catch (StudyException)
        {
            return null;
        }
    }

    [GeneratedRegex(
        "case|casi|casos|kasus|positi|infect|infeksi|confirm|konfirmasi|pasien",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Cases();

    [GeneratedRegex("active|aktif", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Active();

    [GeneratedRegex(
        @"^(no\.?|id|hari.ke|day|lat|long)$|rate|per.million|smooth|popul|penduduk|(?<![a-z])test|tampon",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Unrelated();
}
