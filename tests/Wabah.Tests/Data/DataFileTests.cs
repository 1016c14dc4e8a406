using System.Globalization;
using System.Text;
using static Wabah.Tests.Support.Sandbox;

namespace Wabah.Tests.Data;

/// <summary>One series, saved in the ways that people save it. In the texts, a bar ends a line.</summary>
public sealed class DataFileTests : IDisposable
{
    private const string Series = "2020-03-30,5|2020-03-31,8|2020-04-01,1200";

    private readonly Sandbox box = new();

    [Theory]
    [InlineData("Tanggal\t Positif |  2020-03-30\t5|2020-03-31 \t 8|2020-04-01\t1200")]
    [InlineData("sep=;|Tanggal;Positif|30/03/2020;5|31/03/2020;8|01/04/2020;1200")]
    [InlineData("Tanggal,\"POSI|TIF\"|3/30/20,5|3/31/20,8|4/1/20,\"1,200\"|,|Total,\"1,213,000\"")]
    [InlineData(
        "Kasus di "
            + "Bali,,|Sumber:,Dinkes,|Diperbarui,2020-04-02,||,Tanggal,Positif|"
            + ",30.3.2020,5||,31.3.2020,8|,1.4.2020,1200|,Jumlah,1213|* sementara,,"
    )]
    [InlineData(
        "Sumber;Dinkes|Tanggal;Data Konfirmasi;;Suspek|;Positif;Sembuh;Total|30 Maret 2020;5;0;1|31 Mar "
            + "2020;8;0;1|1 April 2020;1200;0;1"
    )]
    [InlineData("No,Tanggal,Positif|(1),(2),(3)|1,\"Senin, 30 Maret 2020\",5|2,31-Mar-20,8|3,\"April 1st, 2020\",1200")]
    [InlineData("Tanggal,Positif|(hari),(orang)|2020/03/30,5|2020/03/31,8|2020/04/01,1200")]
    [InlineData(",Positif|2020-04-01T18:00:00+07:00,1200|2020-03-31 23:59,8|2020-03-30T00:00:00Z,5")]
    [InlineData("Tanggal,Positif|43920,5|43921.75,8|43922,1200")]
    [InlineData("Positif,date|5,20200330|8,20200331|1200,20200401")]
    [InlineData("Diperbarui,Hari,Positif|2020-05-01,20-03-30,5|2020-05-01,20-03-31,8|2020-05-01,20-04-01,1 200")]
    [InlineData("Tanggal;Positif;Persen|2020-03-30;5;0,5|2020-03-31;8;0,8|2020-04-01;1.200;1,5")]
    [InlineData("Wilayah,Lat,3/30/20,3/31/20,4/1/20|Positif,-8.4,5,8,1200|Sembuh,-8.4,0,1,2")]
    public void An_ordinary_file_gives_the_same_series_as_a_clean_one(string text)
    {
        var commandOutput = Read(text, "--column", "positif");
        Assert.Equal(
            (Series, ""),
            (Rows(commandOutput), text.Contains("1,200", StringComparison.Ordinal) ? "" : commandOutput.Error)
        );
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n", "Jumlah é")]
    [InlineData("utf-16", true, "\r\n", "Jumlah é")]
    [InlineData("utf-16BE", false, "\n", "Jumlah é")]
    [InlineData("windows-1252", false, "\r", "Jumlah é")]
    [InlineData("windows-1251", false, "\r\n", "Случаи")]
    public void Any_encoding_and_line_end_serves_whatever_the_files_name(
        string encoding,
        bool marked,
        string end,
        string name
    )
    {
        var coder = CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding);
        var path = box.Write(
            "cases.xls",
            [.. marked ? coder.GetPreamble() : [], .. coder.GetBytes($"date,{name}|{Series}".Replace("|", end))]
        );
        Assert.Equal(Series, Rows(RunCommand("data", path, "--column", name)));
    }

    [Theory]
    [InlineData("week,n|2020-52,1|2020-53,2|2021-01,3", "", "2020-12-27,1|2021-01-03,2|2021-01-10,3")]
    [InlineData("x,n|2021-W01,1|2021-W02,2", "", "2021-01-10,1|2021-01-17,2")]
    [InlineData("x,n|Jan 2021,1|Feb 2021,2", "", "2021-01-31,1|2021-02-28,2")]
    [InlineData("x,n|30 Des,1|31 Des,2|1 Jan,3", "--year 2020", "2020-12-30,1|2020-12-31,2|2021-01-01,3")]
    [InlineData("x,n|1/1,3|31/12,2|30/12,1", "--year 2020", "2020-12-30,1|2020-12-31,2|2021-01-01,3")]
    [InlineData("x,n|11/3/2020,1|12/3/2020,2|1/4/2020,3", "", "2020-03-11,1|2020-03-12,2|2020-04-01,3")]
    [InlineData("x,n|1/3/2020,1|2/3/2020,2", "--dates month-first", "2020-01-03,1|2020-02-03,2")]
    [InlineData("t;n|0;4.415.000|1;4.415|2;-|3;NA|4;#DIV/0!|5;", "", "0,4415000|1,4415|2,|3,|4,|5,")]
    [InlineData("t;n|0;4,415,000|1;4,415", "", "0,4415000|1,4415")]
    [InlineData("t;n|0,5;0,62|1;1,234", "", "0.5,0.62|1,1.234")]
    [InlineData("t;n|0;990|1;1.020", "", "0,990|1,1020")]
    [InlineData("t;n;m|0;2;0.5|1;2.125;1", "", "0,2|1,2.125")]
    [InlineData("t;n|0;90.169|1;90.237", "--decimal comma", "0,90169|1,90237")]
    [InlineData(
        "p,d,n|A,2020-03-01,1|B,2020-03-01,2|A,2020-03-02,3|B,2020-03-02,4",
        "--where P=b",
        "2020-03-01,2|2020-03-02,4"
    )]
    public void A_column_is_decided_as_a_whole(string text, string options, string rows) =>
        Assert.Equal(
            rows,
            Rows(Read(text, ["--column", "n", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]))
        );

    [Theory]
    [InlineData("x,n|1/3/2020,1|2/3/2020,2", "E306", "A2", "1 March 2020 or 3 January 2020", "--dates day-first")]
    [InlineData("x,n|2020-01,1|2020-02,2", "E306", "A2", "5 January 2020 or 31 January 2020", "--dates weeks")]
    [InlineData("t;n|0;90.169|1;90.237", "E306", "B2", "90.169 or 90169", "--decimal comma")]
    [InlineData("x,n|2 Maret,1|3 Maret,2", "E306", "A2", "no year", "--year")]
    [InlineData(
        "p,d,n|A,2020-03-01,1|B,2020-03-01,2|A,2020-03-02,3|B,2020-03-02,4",
        "E305",
        "several series",
        "\"p\"",
        "--where \"p=A\""
    )]
    [InlineData(
        "d,Kasus,,Suspek,|,n,x,n,y|2020-03-01,1,2,3,4",
        "E302",
        "more than one",
        "\"Kasus / n\"",
        "\"Suspek / n\""
    )]
    [InlineData("d,Sembuh,nn|2020-03-01,1,2", "E302", "no column \"n\"", "nearest", "\"nn\", \"Sembuh\"")]
    [InlineData("d,n|2020-03-01,banyak|2020-03-02,sedikit", "E303", "B2", "banyak", "another column")]
    [InlineData("d,n|2020-03-01,0,62", "E301", ":2:", "3 cells", "comma")]
    [InlineData("d,n|2020-03-01,\"1|2020-03-02,2|2020-03-03,3", "E301", ":2:", "quotation", "close it")]
    [InlineData("<html><table></table></html>", "E002", "neither", "workbook", "save it")]
    [InlineData("d,n", "E301", "no column of dates", "figures", "2021-10-31")]
    public void What_cannot_be_read_for_certain_is_refused_with_the_cell_and_the_remedy(
        string text,
        params string[] words
    )
    {
        var commandOutput = Read(text, "--column", "n");
        Assert.Equal((1, ""), (commandOutput.ExitCode, commandOutput.Out));
        Assert.All(words, word => Assert.Contains(word, commandOutput.Error, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(5, "31/02/2020,14", 9, "\"31/02/2020\" in cell A6 is not a date")]
    [InlineData(1, "1O/03/2020,10", 9, "in cell A2 is not a date")]
    [InlineData(5, "14/03/2002,14", 9, "in cell A6 is out of step")]
    [InlineData(5, "14/04/2020,14", 9, "in cell A6 is out of step")]
    [InlineData(10, "19/03/2021,19", 9, "in cell A11 is out of step")]
    [InlineData(5, "13/03/2020,14", 9, "repeated with different values of \"n\", so it is read as missing (B5, B6)")]
    [InlineData(5, "13/03/2020,13", 9, "is read once (B5, B6)")]
    [InlineData(5, "", 9, "skips 1 day, first between 2020-03-13 and 2020-03-15")]
    [InlineData(5, "14/03/2020,14*", 10, "is read as missing (B6)")]
    [InlineData(5, "14/03/2020,-3", 10, "negative in 1 of its rows (B6)")]
    [InlineData(5, "14/03/2020,12", 10, "falls in 1 of its rows (B6)")]
    public void One_slip_costs_at_most_its_row_and_is_reported(int line, string slip, int rows, string warning)
    {
        var lines = Enumerable
            .Range(10, 10)
            .Select(day => $"{day}/03/2020,{day}")
            .Prepend("d,n")
            .Select((text, i) => i == line ? slip : text);
        var commandOutput = Read(string.Join('|', lines), "--column", "n");
        Assert.Equal(rows, Rows(commandOutput).Split('|').Length);
        Assert.Contains("2020-03-18,18", commandOutput.Out, StringComparison.Ordinal);
        Assert.Contains(warning, commandOutput.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Matching_rows_of_a_wide_table_are_summed_with_a_note()
    {
        const string text =
            "State,Country,3/30/20,3/31/20,4/1/20|A,Oz,2,3,200|B,Oz,3,5,1000|Total,Oz,5,8,1200|,Other,9,9,9";
        Assert.All(
            [Read(text, "--where", "Country=Oz", "--column", "cases"), Read(text, "--column", "Oz")],
            (CommandOutput commandOutput) =>
            {
                Assert.Equal(Series, Rows(commandOutput));
                Assert.Contains(
                    "2 rows match, and are summed (rows 2, 3)",
                    commandOutput.Error,
                    StringComparison.Ordinal
                );
            }
        );
    }

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_has_the_series()
    {
        var path = box.Write(
            "cases.csv",
            Xlsx.FromCells(
                (
                    "Catatan",
                    [
                        ["Data contoh"],
                    ]
                ),
                (
                    "Tes",
                    [
                        ["Tanggal", "Tes"],
                        [new DateOnly(2020, 1, 1), 1],
                    ]
                ),
                (
                    "Kasus",
                    [
                        ["Kasus harian"],
                        [],
                        [null, "Tanggal", "Positif"],
                        [null, new DateOnly(2020, 3, 30), 5],
                        [null, "31/03/2020", "8"],
                        [null, 43922, 1200],
                        [null, "2 April 2020", "#DIV/0!"],
                    ]
                )
            )
        );
        Assert.Equal(Series + "|2020-04-02,", Rows(RunCommand("data", path, "--column", "Positif")));
        Assert.Contains(
            "the nearest are \"Kasus\"",
            RunCommand("data", path, "--sheet", "Kasu").Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_old_workbook_with_merged_cells_is_read() =>
        Assert.Equal(
            Series,
            Rows(
                RunCommand(
                    "data",
                    Path.Combine(RepositoryRoot, "tests/Wabah.Tests/Data/merged-header.xls"),
                    "--column",
                    "Konfirmasi / Positif"
                )
            )
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Days_and_months_that_Excel_swapped_are_swapped_back(bool asWorkbook)
    {
        var days = Enumerable.Range(0, 45).Select(new DateOnly(2020, 3, 2).AddDays).ToList();
        var cells = days.ConvertAll<object>(day =>
            day.Day <= 12 ? new DateOnly(2020, day.Day, day.Month) : $"{day.Day}/{day.Month}/2020"
        );
        var text = cells.Select(
            (cell, i) => $"|{(cell is DateOnly day ? $"{day.Day}/{day.Month}/2020" : cell)},{i % 7}"
        );
        var commandOutput = asWorkbook
            ? RunCommand(
                "data",
                box.Write(
                    "a.xlsx",
                    Xlsx.FromCells(
                        (
                            "A",
                            [
                                ["d", "n"],
                                .. cells.Select((cell, i) => new object?[] { cell, i % 7 }),
                            ]
                        )
                    )
                ),
                "--column",
                "n"
            )
            : Read("d,n" + string.Concat(text), "--column", "n");
        Assert.Equal(
            string.Join('|', days.Select((day, i) => $"{day.ToString("O", CultureInfo.InvariantCulture)},{i % 7}")),
            Rows(commandOutput)
        );
        Assert.Contains("W214", commandOutput.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_encrypted_or_vast_workbook_is_refused()
    {
        string Refusal(byte[] bytes) => RunCommand("data", box.Write("a.xlsx", bytes)).Error;
        var sound = Xlsx.FromCells(
            (
                "A",
                [
                    ["d", "n"],
                    [new DateOnly(2020, 1, 1), 1],
                ]
            )
        );
        byte[] locked =
        [
            9,
            8,
            16,
            0,
            0,
            6,
            5,
            0,
            .. new byte[12],
            0x2F,
            0,
            54,
            0,
            1,
            0,
            1,
            0,
            1,
            0,
            .. new byte[48],
            10,
            0,
            0,
            0,
        ];
        byte[] swollen = [.. sound];
        BitConverter.GetBytes(2_000_000_000).CopyTo(swollen, sound.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        Assert.Contains("is damaged", Refusal(sound[..^40]), StringComparison.Ordinal);
        Assert.Contains("is encrypted", Refusal(locked), StringComparison.Ordinal);
        Assert.Contains("unpacks to more than", Refusal(swollen), StringComparison.Ordinal);
        Assert.Contains(
            "cells, which is the limit",
            Refusal(Xlsx.FromRowXml(("A", "<row r='1000000'><c r='XFD1000000'><v>1</v></c></row>"))),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("id-ID")]
    [InlineData("th-TH")]
    [InlineData("tr-TR")]
    public void The_systems_culture_changes_nothing(string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        Assert.Equal(
            "2020-04-30,1.5|2020-05-01,1200.5",
            Rows(Read("tanggal;positif|30 APRIL 2020;1,5|1 MEI 2020;1.200,5", "--column", "POSITIF"))
        );
    }

    [Theory]
    [InlineData("Tanggal,Terinfeksi,Sembuh,Meninggal", "observe I = \"Terinfeksi\" - \"Sembuh\" - \"Meninggal\"")]
    [InlineData("Tanggal,Positif,Tes,Spesimen", "observe new(I) = diff(\"Positif\")")]
    [InlineData("Date,Tests,Kasus Baru,Other", "observe new(I) = \"Kasus Baru\"")]
    public void A_starter_is_written_around_a_file_and_runs_at_once(string header, string observe)
    {
        var path = box.Write(
            "kasus.csv",
            string.Join(
                '\n',
                Enumerable.Range(13, 12).Select(day => $"{day}/03/2020,{day * day},{day},{day / 3}").Prepend(header)
            )
        );
        Assert.Contains(observe, RunCommand("data", path).Out, StringComparison.Ordinal);
        Assert.All(Cli.CommandTests.Templates.Select(row => row.Data), template =>
        {
            var study = box[$"studies/{template}.wabah"];
            Assert.Equal(0, RunCommand("new", template, "--data", path, "-o", study).ExitCode);
            Assert.Contains($"data \"../kasus.csv\"\n{observe}\n", File.ReadAllText(study), StringComparison.Ordinal);
            var result = Study.Load(study).Simulate();
            Assert.Empty(result.Diagnostics);
            Assert.InRange(result.Scenarios[0].Comparisons[0].MapeRowCount, 10, 12);
        });
    }

    [Fact]
    public void A_mangled_file_gives_a_series_or_a_message_and_never_a_crash()
    {
        var random = new Random(5);
        string[] samples =
        [
            "Judul;;|Tanggal;A;|;n;m|30/12;1.200;-|31/12;1.300;2|1/1;1,5;3|Total;9;9",
            "x,y,1/22/20,1/23/20,1/24/20|n,a,1,2,3|n,b,4,5,6",
            "week,n|2020-52,1|2020-53,NA|2021-01,3",
            $"d,n|{Series}|2020-04-02,1|2020-04-03,1",
        ];
        string[] pieces =
        [
            .. ";,|\"/-. 0\t%".Select(c => $"{c}"),
            "9999",
            "0000",
            "1e400",
            "Mei",
            "W",
            "43920",
            "||",
            "2020-01-01",
        ];
        var codes = Enumerable
            .Range(0, 3000)
            .Select(i =>
            {
                var text = samples[i % samples.Length];
                for (var edits = random.Next(1, 4); edits > 0; edits--)
                {
                    var at = random.Next(text.Length - 3);
                    text = text[..at] + pieces[random.Next(pieces.Length)] + text[(at + random.Next(4))..];
                }

                return Read(text, i % 3 == 0 ? ["--year", "2020"] : ["--year", "2020", "--column", "n"]).ExitCode;
            });
        Assert.Equal([0, 1], codes.Distinct().Order());
    }

    public void Dispose() => box.Dispose();

    private static string Rows(CommandOutput commandOutput) =>
        commandOutput.ExitCode == 0
            ? string.Join('|', commandOutput.Out.TrimEnd('\n').Split('\n').Skip(1))
            : commandOutput.Error;

    private CommandOutput Read(string text, params string[] options) =>
        RunCommand(["data", box.Write("cases.csv", text.Replace('|', '\n')), .. options]);
}
