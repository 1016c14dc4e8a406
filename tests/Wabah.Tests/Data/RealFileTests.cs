using System.Text.Json;
using static Wabah.Tests.Support.Sandbox;

namespace Wabah.Tests.Data;

/// <summary>Reads real files, as their owners saved them, and checks values known from the reference data.</summary>
public sealed class RealFileTests
{
    [Fact]
    public void Every_file_saved_by_others_gives_its_expected_reading()
    {
        var lines = File.ReadLines(ReferencePath("data/expected/as-saved.csv")).Skip(1);
        Assert.All(lines.Select(ExpectedReading.Parse), AssertReadsAsExpected);
    }

    [Theory]
    [InlineData("formats/jhu-confirmed.csv", "value", "2021-07-15,2726803", "Country/Region=Indonesia")]
    [InlineData("formats/jhu-confirmed.csv", "Australia", "2021-07-15,31626")]
    [InlineData(
        "formats/ecdc-weekly.csv",
        "value",
        "2021-01-03,122953\n2021-01-10,145505",
        "location_name=Germany",
        "indicator=cases"
    )]
    [InlineData("formats/italy.csv", "totale_casi", "2020-02-25,322")]
    [InlineData("formats/owid-indonesia.csv", "new_cases_smoothed", "2021-07-30,41423.429")]
    [InlineData("outbreaks/ebola-2014.csv", "Guinea Cases", "2014-03-24,86")]
    public void A_public_format_gives_its_known_values(string file, string column, string rows, params string[] filters)
    {
        List<string> arguments = ["data", ReferencePath("data/" + file), "--column", column];
        foreach (var filter in filters)
        {
            arguments.AddRange(["--where", filter]);
        }

        var output = RunCommand([.. arguments]);
        Assert.Contains($"\n{rows}\n", output.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("formats/italy.csv", "observe I = \"totale_casi\" - \"dimessi_guariti\" - \"deceduti\"")]
    [InlineData("formats/ecdc-weekly.csv", "(?s)by \"location_name\".*by \"indicator\"")]
    [InlineData("outbreaks/ebola-2014.csv", "Guinea_Cases +running total")]
    [InlineData("as-saved/kaggle_resaved_tabs_ddmmyyyy.csv", "told apart by \"Location\"")]
    public void A_real_file_is_understood(string path, string pattern)
    {
        var output = RunCommand("data", ReferencePath("data/" + path));
        Assert.Matches(pattern, output.Out + output.Error);
    }

    private static void AssertReadsAsExpected(ExpectedReading expected)
    {
        var json = RunCommand(expected.CommandLine()).Json;
        var column = json.GetProperty("columns")[0];

        // The reference data describe counts by their spacing, such as "daily".
        var kind = TextOf(column, "kind");
        Assert.Equal(expected.Kind, kind == "counts" ? TextOf(json, "spacing") : kind);
        Assert.Equal(expected.FirstDate, TextOf(json, "first"));
        Assert.Equal(expected.LastDate, TextOf(json, "last"));
        Assert.Equal(expected.RowCount, TextOf(json, "rows"));
        Assert.Equal(expected.MissingRowCount, TextOf(json, "missing_rows"));

        var dates = column.GetProperty("dates").EnumerateArray().Select(date => date.ToString());
        var values = column.GetProperty("values").EnumerateArray().Select(value => value.ToString());
        var valueByDate = dates.Zip(values).ToDictionary();
        foreach (var spotCheck in expected.SpotChecks)
        {
            Assert.Equal(spotCheck.Value, valueByDate[spotCheck.Date]);
        }
    }

    private static string TextOf(JsonElement json, string key) => json.GetProperty(key).ToString();

    private sealed record SpotCheck(string Date, string Value);

    /// <summary>One line of as-saved.csv: how to read a file, and what must come of it.</summary>
    private sealed record ExpectedReading(
        string File,
        string Sheet,
        string Filter,
        string Column,
        string Kind,
        string FirstDate,
        string LastDate,
        string RowCount,
        string MissingRowCount,
        SpotCheck[] SpotChecks
    )
    {
        public static ExpectedReading Parse(string line)
        {
            var cells = line.Split(',');
            return new ExpectedReading(
                File: cells[0],
                Sheet: cells[1],
                Filter: cells[2],
                Column: cells[3],
                Kind: cells[4],
                FirstDate: cells[5],
                LastDate: cells[6],
                RowCount: cells[7],
                MissingRowCount: cells[8],
                SpotChecks: [new SpotCheck(cells[9], cells[10]), new SpotCheck(cells[11], cells[12])]
            );
        }

        public string[] CommandLine()
        {
            var path = ReferencePath("data/as-saved/" + File);
            List<string> arguments = ["data", path, "--column", Column, "--json", "--year", "2020"];
            if (Sheet.Length > 0)
            {
                arguments.AddRange(["--sheet", Sheet]);
            }

            if (Filter.Length > 0)
            {
                arguments.AddRange(["--where", Filter]);
            }

            return [.. arguments];
        }
    }
}
