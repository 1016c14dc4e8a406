using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Reports.Text;

namespace Wabah.Reports.Output;

/// <summary>What each column of a data file looks like.</summary>
internal static class DataListing
{
    private const int MaxColumns = 60;
    private const string SparklineBars = "▁▂▃▄▅▆▇█";
    private const int SparklineWidth = 20;

    /// <summary>
    /// Every column of numbers. One that cannot be read for certain is a problem to list, not a reason to stop.
    /// </summary>
    public static IEnumerable<TimeSeries> ReadNumericColumns(DataSet data, DiagnosticBag diagnostics)
    {
        var fields = data
            .SheetTable.Fields.Where(data.IsNumeric)
            .Take(
                data.SheetTable is { IsWide: true, Fields: [{ Name: SheetTable.SumFieldName }, ..] } ? 1 : MaxColumns
            );
        return fields
            .Select(dataField =>
                diagnostics.TryRun(() =>
                    data.ReadColumn(
                        dataField,
                        data.SheetTable.Fields.Count > MaxColumns
                        && data.SheetTable.IsWide
                        && dataField.Name != SheetTable.SumFieldName
                            ? new DiagnosticBag()
                            : diagnostics
                    )
                )
            )
            .OfType<TimeSeries>()
            .Where(timeSeries => timeSeries.Values.Any(double.IsFinite));
    }

    public static Table CreateTable(DataSet data, IReadOnlyList<TimeSeries> columns, Locale locale)
    {
        RichText[] Row(TimeSeries timeSeries)
        {
            var known = timeSeries.Values.Index().Where(pair => double.IsFinite(pair.Item)).ToList();
            var kind = timeSeries.Kind switch
            {
                SeriesKind.RunningTotal => locale.Word("running total"),
                SeriesKind.Level => locale.Word("level"),
                _ => data.Spacing.Description switch
                {
                    "daily" => locale.Word("daily counts"),
                    "weekly" => locale.Word("weekly counts"),
                    "monthly" => locale.Word("monthly counts"),
                    _ => locale.Word("counts"),
                },
            };
            return
            [
                timeSeries.Name,
                kind,
                $"{data.FormatTime(known[0].Index)} {locale.Word("to", context: "in a table")} {data.FormatTime(known[^1].Index)}",
                $"{timeSeries.Values.Count - known.Count}",
                locale.FormatNumber(known.Min(pair => pair.Item)),
                locale.FormatNumber(known.Max(pair => pair.Item)),
                Sparkline(timeSeries.Values),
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
                    : SparklineBars[
                        high > low
                            ? Math.Clamp(
                                (int)((mean - low) / (high - low) * SparklineBars.Length),
                                0,
                                SparklineBars.Length - 1
                            )
                            : 0
                    ]
            )
        );
    }
}
