using static Wabah.Tests.Support.Sandbox;

namespace Wabah.Tests.Data;

/// <summary>Files as their owners saved them, against the readings that come with the reference data.</summary>
public sealed class RealFileTests
{
    [Fact]
    public void Every_file_saved_by_others_gives_its_expected_reading() =>
        Assert.All(
            File.ReadLines(ReferencePath("data/expected/as-saved.csv")).Skip(1).Select(line => line.Split(',')),
            row =>
            {
                string[] options =
                [
                    .. row[1].Length > 0 ? new[] { "--sheet", row[1] } : [],
                    .. row[2].Length > 0 ? new[] { "--where", row[2] } : [],
                    "--year",
                    "2020",
                ];
                var json = RunCommand([
                    "data",
                    ReferencePath("data/as-saved/" + row[0]),
                    "--column",
                    row[3],
                    "--json",
                    .. options,
                ]).Json;
                var column = json.GetProperty("columns")[0];
                var values = column
                    .GetProperty("dates")
                    .EnumerateArray()
                    .Zip(column.GetProperty("values").EnumerateArray())
                    .ToDictionary(pair => $"{pair.First}", pair => $"{pair.Second}");
                var kind = $"{column.GetProperty("kind")}" is "counts"
                    ? json.GetProperty("spacing")
                    : column.GetProperty("kind");
                string[] keys = ["first", "last", "rows", "missing_rows"];
                Assert.Equal(
                    row[4..],
                    (string[])
                        [
                            $"{kind}",
                            .. keys.Select(key => $"{json.GetProperty(key)}"),
                            row[9],
                            values[row[9]],
                            row[11],
                            values[row[11]],
                        ]
                );
            }
        );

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
    public void A_public_format_gives_its_known_values(
        string file,
        string column,
        string rows,
        params string[] filters
    ) =>
        Assert.Contains(
            $"\n{rows}\n",
            RunCommand([
                "data",
                ReferencePath("data/" + file),
                "--column",
                column,
                .. filters.SelectMany(filter => new[] { "--where", filter }),
            ]).Out,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("formats/italy.csv", "observe I = \"totale_casi\" - \"dimessi_guariti\" - \"deceduti\"")]
    [InlineData("formats/ecdc-weekly.csv", "(?s)by \"location_name\".*by \"indicator\"")]
    [InlineData("outbreaks/ebola-2014.csv", "Guinea_Cases +running total")]
    [InlineData("as-saved/kaggle_resaved_tabs_ddmmyyyy.csv", "told apart by \"Location\"")]
    public void A_real_file_is_understood(string path, string pattern)
    {
        var commandOutput = Sandbox.RunCommand("data", ReferencePath("data/" + path));
        Assert.Matches(pattern, commandOutput.Out + commandOutput.Error);
    }
}
