using System.Text.RegularExpressions;
using Wabah.Language;

namespace Wabah.Data;

/// <summary>
/// How a model's I might be compared with a file, going by the usual names of columns in Indonesian and English.
/// </summary>
/// <param name="Quantity">The left side of the observe line.</param>
/// <param name="Columns">Its right side.</param>
/// <param name="Values">What that comes to in each row.</param>
internal sealed partial record Suggestion(string Quantity, string Columns, IReadOnlyList<double> Values)
{
    public string Line => $"observe {Quantity} = {Columns}";

    /// <summary>
    /// Active cases if they are given or can be worked out, and otherwise new cases; null if no column has any figures.
    /// </summary>
    public static Suggestion? For(DataSet data)
    {
        var all = data
            .Table.Fields.Take(200)
            .Where(data.IsNumeric)
            .Select(field => TryRead(data, field))
            .OfType<Series>()
            .Where(series =>
                series.Values.Any(value => value > 0)
                && Names.Candidates(series.Name, data.Names).Count == 1
                && !Unrelated().IsMatch(series.Name)
            )
            .ToList();
        var cases = all.FindAll(series =>
            Cases().IsMatch(series.Name) && !Recovered().IsMatch(series.Name) && !Dead().IsMatch(series.Name)
        );
        Series? Total(IEnumerable<Series> among) =>
            among.FirstOrDefault(series => series.Kind == SeriesKind.RunningTotal);
        var total = Total(cases);
        var recovered = Total(all.Where(series => Recovered().IsMatch(series.Name)));
        if (all.Find(series => Active().IsMatch(series.Name) && !Series.CountName().IsMatch(series.Name)) is { } active)
        {
            return new("I", Wanted.Quote(active.Name), active.Values);
        }

        if (total is not null && recovered is not null)
        {
            var removed = new[] { recovered, Total(all.Where(series => Dead().IsMatch(series.Name))) }
                .OfType<Series>()
                .ToList();
            var ill = new Suggestion(
                "I",
                string.Join(" - ", removed.Prepend(total).Select(series => Wanted.Quote(series.Name))),
                [.. total.Values.Select((value, i) => value - removed.Sum(series => series.Values[i]))]
            );

            // Totals that do not belong together leave fewer than none.
            if (ill.Values.Count(value => value > 0) > 4 * ill.Values.Count(value => value < 0))
            {
                return ill;
            }
        }

        return
            (
                cases.Find(series => series.Kind == SeriesKind.Counts && Series.CountName().IsMatch(series.Name))
                ?? total
                ?? cases.Concat(all).FirstOrDefault()
            )
                is { } chosen
            ? For(chosen)
            : null;
    }

    public static Suggestion For(Series series) =>
        series.Kind switch
        {
            SeriesKind.RunningTotal => new(
                "new(I)",
                $"diff({Wanted.Quote(series.Name)})",
                [.. series.Differences().Select(step => step.Count)]
            ),
            SeriesKind.Counts => new("new(I)", Wanted.Quote(series.Name), series.Values),
            _ => new("I", Wanted.Quote(series.Name), series.Values),
        };

    [GeneratedRegex("recover|sembuh|guariti", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    public static partial Regex Recovered();

    [GeneratedRegex(
        "death|dead|died|meninggal|kematian|wafat|decedut|fallecid",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex Dead();

    private static Series? TryRead(DataSet data, Field field)
    {
        try
        {
            return data.Column(field, new DiagnosticBag());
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
