using System.Text.Json;
using Wabah.Data;
using Wabah.Reports.Output;

namespace Wabah.Cli.Output;

/// <summary>How a data file was understood: for a person, as JSON, or as the one series asked for.</summary>
internal static class DataSummary
{
    public static void Show(
        Terminal terminal,
        DataSet data,
        IReadOnlyList<Series> columns,
        IReadOnlyList<Diagnostic> problems
    )
    {
        var layout = data.Table.Layout;
        var sheet = data.Table.Sheet;
        var last = data.Times.Count - 1;
        var others = data.Sheets.Where(name => name != sheet.Name).ToList();
        var header = layout.Header.Select(row => $"{row.Number}").ToList();
        var rows = $"{(header.Count > 1 ? "rows" : "row")} {CommandLocale.English.List(header)}";
        var time = data.Table.IsWide ? "across the columns" : $"column {Wanted.Quote(data.Table.TimeName)}";
        List<string> lines =
        [
            $"{data.Path}: {sheet.Format}",
            .. sheet.Name is null
                ? []
                : new[]
                {
                    $"  Sheet   {sheet.Name}{(others.Count > 0 ? $" (also: {string.Join(", ", others)})" : "")}",
                },
            "  Header  " + (header.Count == 0 ? "none; columns go by their letters" : rows),
            $"  Time    {time}: {data.Index.Dates?.Description ?? "numbers"}",
            $"  Rows    {data.Times.Count}, {data.Cadence.Name}, from {data.TimeText(0)} to {data.TimeText(last)}"
                + (
                    data.Index.Footer.Count > 0
                        ? $"; totals or notes below are left out ({Cell.List(data.Index.Footer)})"
                        : ""
                ),
            "",
            .. PlainText.Lines(DataListing.Of(data, columns, CommandLocale.English)).Select(line => "  " + line),
        ];
        if (columns.Count < data.Table.Fields.Count)
        {
            lines.Add(
                $"  Not shown: {data.Table.Fields.Count - columns.Count} more, such as "
                    + $"{Wanted.Quote(data.Names.Except(columns.Select(series => series.Name)).FirstOrDefault(""))}"
            );
        }

        lines.AddRange([
            "",
            problems.Count == 0 ? "No problems found." : "Problems:",
            .. problems.Select(problem => $"  {problem.Code}: {problem.Message}; {problem.Help}"),
        ]);
        lines.AddRange(["", "To use it in a study:", .. StudyLines(data).Select(line => "  " + line)]);
        lines.ForEach(line => terminal.Out.WriteLine(Diagnostic.Printable(line)));
    }

    public static void Write(Utf8JsonWriter json, DataSet data, IReadOnlyList<Series> columns, bool withValues)
    {
        json.WriteString("format", data.Table.Sheet.Format);
        json.WriteString("sheet", data.Table.Sheet.Name);
        json.WriteValues("header_rows", data.Table.Layout.Header.Select(row => (double)row.Number));
        json.WriteString("time_column", data.Table.IsWide ? null : data.Table.TimeName);
        json.WriteString("date_format", data.Index.Dates?.Description);
        json.WriteString("spacing", data.Cadence.Name);
        json.WriteValue("rows", data.Times.Count);
        json.WriteValue(
            "missing_rows",
            Enumerable.Range(1, data.Times.Count - 1).Sum(i => (double)data.Cadence.MissingBefore(i))
        );
        json.WriteString("first", data.TimeText(0));
        json.WriteString("last", data.TimeText(data.Times.Count - 1));
        json.WriteObjects("columns", columns, series =>
        {
            json.WriteString("name", series.Name);
            json.WriteString(
                "kind",
                series.Kind switch
                {
                    SeriesKind.RunningTotal => "cumulative",
                    SeriesKind.Level => "level",
                    _ => "counts",
                }
            );
            json.WriteValue("missing", series.Values.Count(double.IsNaN));
            if (withValues)
            {
                json.WriteArray(
                    "dates",
                    Enumerable.Range(0, data.Times.Count).Select(data.TimeText),
                    json.WriteStringValue
                );
                json.WriteValues("values", series.Values);
            }
        });
        json.WriteArray("study_lines", StudyLines(data, withValues ? columns[0] : null), json.WriteStringValue);
    }

    public static void WriteSeries(Stream stream, DataSet data, Series series)
    {
        using var csv = new CsvWriter(stream);
        csv.Write(data.IsDated ? "date" : "time");
        csv.Write("value");
        csv.EndRow();
        foreach (var (row, value) in series.Values.Index())
        {
            if (data.IsDated)
            {
                csv.Write(data.TimeText(row));
            }
            else
            {
                csv.Write(data.Times[row]);
            }

            csv.Write(value);
            csv.EndRow();
        }
    }

    private static IEnumerable<string> StudyLines(DataSet data, Series? chosen = null) =>
        [
            $"time {data.TimeText(0)} to {data.TimeText(data.Times.Count - 1)}",
            data.Request.Line(data.Path),
            .. (chosen is null ? Suggestion.For(data) : Suggestion.For(chosen)) is { } suggestion
                ? new[] { suggestion.Line }
                : [],
        ];
}
