using Wabah.Data;
using Wabah.Language;
using Wabah.Reports.Text;

namespace Wabah.Reports.Output;

/// <summary>What each column of a data file looks like.</summary>
internal static class DataListing
{
    private const int MostColumns = 60;
    private const string Bars = "▁▂▃▄▅▆▇█";
    private const int SparklineWidth = 20;

    /// <summary>
    /// Every column of numbers. One that cannot be read for certain is a problem to list, not a reason to stop.
    /// </summary>
    public static IEnumerable<Series> Survey(DataSet data, DiagnosticBag diagnostics)
    {
        var fields = data
            .Table.Fields.Where(data.IsNumeric)
            .Take(data.Table is { IsWide: true, Fields: [{ Name: Data.Table.Whole }, ..] } ? 1 : MostColumns);
        return fields
            .Select(field =>
                diagnostics.Attempt(() =>
                    data.Column(
                        field,
                        data.Table.Fields.Count > MostColumns && data.Table.IsWide && field.Name != Data.Table.Whole
                            ? new DiagnosticBag()
                            : diagnostics
                    )
                )
            )
            .OfType<Series>()
            .Where(series => series.Values.Any(double.IsFinite));
    }

    public static Table Of(DataSet data, IReadOnlyList<Series> columns, Locale locale)
    {
        RichText[] Row(Series series)
        {
            var known = series.Values.Index().Where(pair => double.IsFinite(pair.Item)).ToList();
            var kind = series.Kind switch
            {
                SeriesKind.RunningTotal => locale.Word("running total"),
                SeriesKind.Level => locale.Word("level"),
                _ => data.Cadence.Name switch
                {
                    "daily" => locale.Word("daily counts"),
                    "weekly" => locale.Word("weekly counts"),
                    "monthly" => locale.Word("monthly counts"),
                    _ => locale.Word("counts"),
                },
            };
            return
            [
                series.Name,
                kind,
                $"{data.TimeText(known[0].Index)} {locale.Word("to", context: "in a table")} {data.TimeText(known[^1].Index)}",
                $"{series.Values.Count - known.Count}",
                locale.Number(known.Min(pair => pair.Item)),
                locale.Number(known.Max(pair => pair.Item)),
                Sparkline(series.Values),
            ];
        }

        Column[] headings =
        [
            new(locale.Word("Column")),
            new(locale.Word("Looks like")),
            new(locale.Word("Span")),
            new(locale.Word("Missing"), true),
            new(locale.Word("Lowest"), true),
            new(locale.Word("Highest"), true),
            new(locale.Word("Shape")),
        ];
        return new(data.Path, locale.Word("How its columns are read."), headings, [.. columns.Select(Row)]);
    }

    private static string Sparkline(IReadOnlyList<double> values)
    {
        var means = values
            .Chunk((values.Count + SparklineWidth - 1) / SparklineWidth)
            .Select(slice => slice.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average())
            .ToList();
        var low = Math.Min(0, means.Where(double.IsFinite).DefaultIfEmpty().Min());
        var high = means.Where(double.IsFinite).DefaultIfEmpty().Max();
        return string.Concat(
            means.Select(mean =>
                !double.IsFinite(mean)
                    ? ' '
                    : Bars[
                        high > low
                            ? Math.Clamp((int)((mean - low) / (high - low) * Bars.Length), 0, Bars.Length - 1)
                            : 0
                    ]
            )
        );
    }
}
