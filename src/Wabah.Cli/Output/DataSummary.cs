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
        IReadOnlyList<TimeSeries> columns,
        IReadOnlyList<Diagnostic> problems
    )
    {
        var layout = data.SheetTable.Layout;
        var sheet = data.SheetTable.Sheet;
        var last = data.Times.Count - 1;
        var others = data.SheetNames.Where(name => name != sheet.Name).ToList();
        var header = layout.HeaderRows.Select(sheetRow => $"{sheetRow.Number}").ToList();
        var rows = $"{(header.Count > 1 ? "rows" : "row")} {CommandLocale.English.FormatList(header)}";
        var time = data.SheetTable.IsWide
            ? "across the columns"
            : $"column {UserText.Quote(data.SheetTable.TimeColumnName)}";
        List<string> lines =
        [
            $"{data.Path}: {sheet.FormatDescription}",
            .. sheet.Name is null
                ? []
                : new[]
                {
                    $"  Sheet   {sheet.Name}{(others.Count > 0 ? $" (also: {string.Join(", ", others)})" : "")}",
                },
            "  Header  " + (header.Count == 0 ? "none; columns go by their letters" : rows),
            $"  Time    {time}: {data.TimeIndex.DateColumn?.Description ?? "numbers"}",
            $"  Rows    {data.Times.Count}, {data.Spacing.Description}, from {data.FormatTime(0)} to {data.FormatTime(last)}"
                + (
                    data.TimeIndex.FooterCells.Count > 0
                        ? $"; totals or notes below are left out ({SheetCell.ListNames(data.TimeIndex.FooterCells)})"
                        : ""
                ),
            "",
            .. PlainText
                .Lines(DataListing.CreateTable(data, columns, CommandLocale.English))
                .Select(line => "  " + line),
        ];
        if (columns.Count < data.SheetTable.Fields.Count)
        {
            lines.Add(
                $"  Not shown: {data.SheetTable.Fields.Count - columns.Count} more, such as "
                    + $"{UserText.Quote(data.ColumnNames.Except(columns.Select(timeSeries => timeSeries.Name)).FirstOrDefault(""))}"
            );
        }

        lines.AddRange([
            "",
            problems.Count == 0 ? "No problems found." : "Problems:",
            .. problems.Select(problem => $"  {problem.Code}: {problem.Message}; {problem.Help}"),
        ]);
        lines.AddRange(["", "To use it in a study:", .. StudyLines(data).Select(line => "  " + line)]);
        lines.ForEach(line => terminal.Out.WriteLine(Diagnostic.BlankControlCharacters(line)));
    }

    public static void Write(Utf8JsonWriter json, DataSet data, IReadOnlyList<TimeSeries> columns, bool withValues)
    {
        json.WriteString("format", data.SheetTable.Sheet.FormatDescription);
        json.WriteString("sheet", data.SheetTable.Sheet.Name);
        json.WriteValues("header_rows", data.SheetTable.Layout.HeaderRows.Select(sheetRow => (double)sheetRow.Number));
        json.WriteString("time_column", data.SheetTable.IsWide ? null : data.SheetTable.TimeColumnName);
        json.WriteString("date_format", data.TimeIndex.DateColumn?.Description);
        json.WriteString("spacing", data.Spacing.Description);
        json.WriteValue("rows", data.Times.Count);
        json.WriteValue(
            "missing_rows",
            Enumerable.Range(1, data.Times.Count - 1).Sum(i => (double)data.Spacing.MissingCountBefore(i))
        );
        json.WriteString("first", data.FormatTime(0));
        json.WriteString("last", data.FormatTime(data.Times.Count - 1));
        json.WriteObjects("columns", columns, timeSeries =>
        {
            json.WriteString("name", timeSeries.Name);
            json.WriteString(
                "kind",
                timeSeries.Kind switch
                {
                    SeriesKind.RunningTotal => "cumulative",
                    SeriesKind.Level => "level",
                    _ => "counts",
                }
            );
            json.WriteValue("missing", timeSeries.Values.Count(double.IsNaN));
            if (withValues)
            {
                json.WriteArray(
                    "dates",
                    Enumerable.Range(0, data.Times.Count).Select(data.FormatTime),
                    json.WriteStringValue
                );
                json.WriteValues("values", timeSeries.Values);
            }
        });
        json.WriteArray("study_lines", StudyLines(data, withValues ? columns[0] : null), json.WriteStringValue);
    }

    public static void WriteSeries(Stream stream, DataSet data, TimeSeries timeSeries)
    {
        using var csv = new CsvWriter(stream);
        csv.Write(data.IsDated ? "date" : "time");
        csv.Write("value");
        csv.EndRow();
        foreach (var (row, value) in timeSeries.Values.Index())
        {
            if (data.IsDated)
            {
                csv.Write(data.FormatTime(row));
            }
            else
            {
                csv.Write(data.Times[row]);
            }

            csv.Write(value);
            csv.EndRow();
        }
    }

    private static IEnumerable<string> StudyLines(DataSet data, TimeSeries? chosen = null) =>
        [
            $"time {data.FormatTime(0)} to {data.FormatTime(data.Times.Count - 1)}",
            data.Request.ToDataLine(data.Path),
            .. (chosen is null ? SuggestedObservation.Create(data) : SuggestedObservation.Create(chosen))
                is { } suggestedObservation
                ? new[] { suggestedObservation.ObserveLine }
                : [],
        ];
}
