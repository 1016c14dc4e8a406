using System.IO.Compression;
using static Wabah.Tests.Data.DataCommandRunner;
using static Wabah.Tests.Support.Sandbox;

namespace Wabah.Tests.Data;

/// <summary>
/// Checks rows that are added up, and line lists that are counted. In the texts, a bar stands for a line break.
/// </summary>
public sealed class SumAndCountTests : IDisposable
{
    private const string Sums = "2019,89|2020,139|2021,193";
    private const string LineList =
        "case_id,onset,age|1,2024-01-03,20|2,2024-01-04,27|3,2024-01-04,34|4,2024-01-08,41|5,2024-02-01,48";

    private readonly Sandbox sandbox = new();

    [Theory]
    [InlineData("")]
    [InlineData("Total")]
    [InlineData("JUMLAH (KAB/KOTA)")]
    [InlineData("Provinsi Contoh")]
    [InlineData("Gabungan")]
    public void A_total_is_left_out_of_a_sum_however_it_is_labelled(string label)
    {
        var wide = $"Wilayah,2019,2020,2021|Alfa,41,66,93|Beta,48,73,100|{label},89,139,193";
        var totalFirst = $"Wilayah,2019,2020,2021|{label},89,139,193|Alfa,41,66,93|Beta,48,73,100";
        var byYear =
            $"tahun,wilayah,cases|2019,A,41|2019,B,48|2019,{label},89|2020,A,66|2020,B,73|2020,{label},139|2021,A,93|2021,B,100|2021,{label},193";
        Assert.All([wide, totalFirst, byYear], text =>
            Assert.Equal(Sums, Rows(ReadText(sandbox, text, "--sum", "--column", "cases")))
        );
    }

    [Theory]
    [InlineData(
        "Desa,2019,2020,2021|A,20,30,40|B,21,36,53|Kec. Utara,41,66,93|C,40,70,60|D,8,3,40|Kec. Selatan,48,73,100|Kota,89,139,193"
    )]
    [InlineData(
        "Desa,2019,2020,2021|Kota,89,139,193|Utara,41,66,93|A,20,30,40|B,21,36,53|Selatan,48,73,100|C,40,70,60|D,8,3,40"
    )]
    [InlineData(
        "Sex,Age,2019,2020,2021|M,young,20,30,40|M,old,21,36,53|F,young,40,70,60|F,old,8,3,40|T,young,60,100,100|T,old,29,39,93"
    )]
    [InlineData(
        "Kec,Desa,2019,2020,2021|Utara,A,20,30,40|,B,21,36,53|,Jumlah,41,66,93|Selatan,C,40,70,60|,D,8,3,40|,Jumlah,48,73,100"
    )]
    public void Subtotals_are_left_out_too(string text) =>
        Assert.Equal(Sums, Rows(ReadText(sandbox, text, "--sum", "--column", "cases")));

    [Theory]
    [InlineData("No,Kec,2019,2020,2021|1,A,41,66,93|2,B,48,73,100|Total,,1,1,1")]
    [InlineData("Kec,2019,2020,2021|Rata Agung,20,30,40|Ir. Juanda,21,36,53|Min Buri,48,73,100")]
    [InlineData("Kec,2019,2020,2021|A,41 [30-50],66 [50-70],93 [80-99]|B,48,73,100")]
    public void A_place_is_added_whatever_it_is_called_or_its_cells_add(string text) =>
        Assert.Equal(Sums, Rows(ReadText(sandbox, text, "--sum", "--column", "cases")));

    [Fact]
    public void A_subtotal_with_one_slip_is_still_left_out()
    {
        const string text = "W,2019,2020,2021,2022|A,41,66,93,50|B,48,73,100,60|Utara,89,139,193,111|C,7,3,9,1";
        Assert.Equal("2019,96|2020,142|2021,202|2022,111", Rows(ReadText(sandbox, text, "--sum", "--column", "cases")));
    }

    [Fact]
    public void Rows_that_are_there_twice_can_be_added_once()
    {
        const string text = "tahun,w,n|2019,A,41|2019,A,41|2019,B,48|2019,B,48|2020,A,66|2020,A,66";
        Assert.Equal("2019,89|2020,66", Rows(ReadText(sandbox, text, "--sum", "--repeats", "once", "--column", "n")));
    }

    [Theory]
    [InlineData("Total Kasus", "a running total of 49")]
    [InlineData("Kasus Aktif", "a level of 49")]
    public void A_week_of_a_running_total_or_a_level_is_its_last_day(string name, string words)
    {
        var days = Enumerable.Range(1, 14).Select(day => $"2024-01-{day:00},{day * day}");
        Assert.Contains(
            words,
            ReadText(sandbox, $"d,{name}|" + string.Join('|', days), "--per", "week").Out,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(
        "Tahun,Bulan,Kec,Demam Berdarah|2023,1,A,30|2023,1,B,4|2023,2,A,7|2023,2,B,9",
        "30 cases from 1 to 31 January"
    )]
    [InlineData(
        "date,name,admissions|2024-01-01,A,30|2024-01-01,B,4|2024-01-02,A,7|2024-01-02,B,9",
        "30 cases on 1 January"
    )]
    [InlineData(
        "Nama,Tanggal Lahir,Bulan,Tahun,BB|A,1990-01-01,1,2023,50|B,1991-05-01,1,2023,61|C,1985-01-07,2,2023,45",
        "2 cases from 1 to 31 January 2023"
    )]
    public void A_table_of_counts_and_a_list_of_people_are_told_apart(string text, string words) =>
        Assert.Contains(words, ReadText(sandbox, text).Out, StringComparison.Ordinal);

    [Fact]
    public void Small_counts_that_add_up_by_chance_are_no_total() =>
        Assert.Equal(
            "2019,3|2020,2|2021,1",
            Rows(ReadText(sandbox, "Desa,2019,2020,2021|A,1,0,0|B,0,1,0|C,1,1,0|D,1,0,1", "--sum", "--column", "cases"))
        );

    [Fact]
    public void The_rows_that_match_a_filter_are_summed_without_their_total_unless_that_is_asked_for()
    {
        const string text =
            "Provinsi,Kabupaten,Jan 2023,Feb 2023,Mar 2023|Contoh,Alfa,41,66,93|Contoh,Beta,48,73,100|Contoh,JUMLAH (KAB/KOTA),89,139,193";
        var output = ReadText(sandbox, text, "--column", "Contoh");
        Assert.StartsWith("2023-01-31,89|", Rows(output), StringComparison.Ordinal);
        Assert.Contains("--totals add", output.Error, StringComparison.Ordinal);
        Assert.StartsWith(
            "2023-01-31,178|",
            Rows(ReadText(sandbox, text, "--column", "Contoh", "--totals", "add")),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("W,2019,2020,2021|A,41,66,93|B,48,73,100|Jumlah,80,150,190", "do not add up to it")]
    [InlineData("W,2019,2020,2021|A,41,66,93|B,48,,100", "no value in 1 of the cells that are added up")]
    [InlineData(
        "tahun,w,cases|2019,A,1|2019,B,2|2020,A,3|2021,A,4|2021,B,5",
        "fewer than the usual 2 rows, first that of 2020 with 1"
    )]
    [InlineData(
        "tahun,w,cases|2019,A,1|2019,B,2|2020,A,3|2020,B,7|2020,B,7|2021,A,4|2021,B,5",
        "the same as an earlier one, and are added too (B6)"
    )]
    [InlineData(
        "W,2019,2020,2021|A,400,660,930|B,480,730,1000|C,100,100,100|Kota,990,1480,2050",
        "nearly the sum of other rows"
    )]
    [InlineData("Uraian,2019,2020,2021|Kasus,41,66,93|Meninggal,1,0,2", "seem to count different things")]
    [InlineData("W,2019,2020,2021|A,41,66,93|B,48,73,100|Target,50,50,50", "no count of a place")]
    public void A_sum_that_may_be_wrong_has_a_warning(string text, string words) =>
        Assert.Contains(words, ReadText(sandbox, text, "--sum", "--column", "cases").Error, StringComparison.Ordinal);

    [Fact]
    public void A_label_that_is_written_once_holds_for_the_rows_below_it()
    {
        const string text =
            "Kecamatan,Bulan,Kasus|Alfa,Januari,1|,Februari,2|,Maret,3|Beta,Januari,41|,Februari,66|,Maret,93";
        var output = ReadText(sandbox, text, "--where", "Kecamatan=Beta", "--column", "Kasus");
        Assert.Equal("1,41|2,66|3,93", Rows(output));
        Assert.Contains("--labels as-written", output.Error, StringComparison.Ordinal);
        Assert.Equal(
            "1,41",
            Rows(ReadText(sandbox, text, "--where", "Kecamatan=Beta", "--column", "Kasus", "--labels", "as-written"))
        );
    }

    [Theory]
    [InlineData("tahun,sex,n|2018,L,41|2018,P,44|2019,L,66|2019,P,69", "--sum", "2018,85|2019,135")]
    [InlineData("tahun,n|2018,41|2018,44|2019,66|2019,69|2020,1|2020,2", "--sum", "2018,85|2019,135|2020,3")]
    [InlineData("Kec,Jan,Feb,Mar|A,1,2,3|B,10,20,5", "--sum", "1,11|2,22|3,8")]
    public void Several_series_are_refused_with_an_option_that_works(string text, string option, string rows)
    {
        var column = text.Contains("Kec", StringComparison.Ordinal) ? "cases" : "n";
        var refusal = ReadText(sandbox, text, "--column", column);
        Assert.Equal(1, refusal.ExitCode);
        Assert.Contains(option, refusal.Error, StringComparison.Ordinal);
        Assert.Equal(rows, Rows(ReadText(sandbox, text, "--column", column, option)));
    }

    [Theory]
    [InlineData("--per day", "2024-01-03,1|2024-01-04,2|2024-01-05,0|2024-01-06,0|2024-01-07,0|2024-01-08,1|")]
    [InlineData("--per week", "2024-01-07,3|2024-01-14,1|2024-01-21,0|2024-01-28,0|2024-02-04,1")]
    [InlineData("--per week --dates epi-weeks", "2024-01-06,3|2024-01-13,1|2024-01-20,0|2024-01-27,0|2024-02-03,1")]
    [InlineData("--per month", "2024-01-31,4|2024-02-29,1")]
    public void A_line_list_is_counted_with_zeros_between(string options, string rows) =>
        Assert.StartsWith(
            rows,
            Rows(ReadText(sandbox, LineList, ["--count", "--column", "cases", .. options.Split(' ')])),
            StringComparison.Ordinal
        );

    [Fact]
    public void Equal_rows_that_may_be_cases_are_counted_unless_they_are_said_to_be_copies()
    {
        const string text =
            "tanggal,kasus|2024-01-03,1|2024-01-04,1|2024-01-04,1|2024-01-05,1|2024-01-05,1|2024-01-05,1";
        var counted = ReadText(sandbox, text, "--column", "kasus");
        Assert.Equal("2024-01-03,1|2024-01-04,2|2024-01-05,3", Rows(counted));
        Assert.Contains("--repeats once", counted.Error, StringComparison.Ordinal);
        Assert.Equal(
            "2024-01-03,1|2024-01-04,1|2024-01-05,1",
            Rows(ReadText(sandbox, text, "--column", "kasus", "--repeats", "once"))
        );
    }

    [Fact]
    public void Blank_and_stray_dates_of_a_line_list_cost_only_their_own_rows()
    {
        const string text =
            "id,infection date,birth date,onset,age|a,2024-01-01,1990-01-01,2024-01-05,30|b,,1991-01-01,2024-01-06,41|"
            + "c,,1992-01-01,2024-01-06 10:30,12|d,2024-01-02,1993-01-01,2024-01-06,20|e,2024-01-02,1994-01-01,2024-01-07,37|f,2024-01-03,1995-01-01,1995-01-01,54";
        var byOnset = ReadText(sandbox, text, "--count", "--column", "cases");
        Assert.Equal("2024-01-05,1|2024-01-06,3|2024-01-07,1", Rows(byOnset));
        Assert.Contains("in cell D7 is out of step", byOnset.Error, StringComparison.Ordinal);

        var byInfection = ReadText(sandbox, text, "--count", "--column", "cases", "--time-column", "infection date");
        Assert.Equal("2024-01-01,1|2024-01-02,2|2024-01-03,1", Rows(byInfection));
        Assert.Contains("blank in 2 of the rows", byInfection.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Days_are_added_up_into_weeks_with_a_warning_of_those_that_are_not_whole()
    {
        var days = Enumerable.Range(1, 10).Select(day => $"2024-01-{day:00},{day}");
        var output = ReadText(sandbox, "d,new|" + string.Join('|', days), "--sum", "--per", "week", "--column", "new");
        Assert.Equal("2024-01-07,28|2024-01-14,27", Rows(output));
        Assert.Contains("first the one from 8 to 14 January 2024", output.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--count")]
    [InlineData("--decimal=point")]
    public void Nothing_of_a_line_list_but_its_counts_reaches_a_report_or_an_export(string option)
    {
        var cases = Enumerable
            .Range(0, 60)
            .Select(i =>
                $"Rahasia{i},Jl. Rahasia {i},{(i == 30 ? "31/02/2024" : $"{13 + (i / 4)}/01/2024")},{90_000 + i}"
            );
        var dataPath = sandbox.Write(
            "list.csv",
            string.Join('\n', cases.Prepend("Nama,Alamat,Tanggal sakit,Trombosit"))
        );
        var study = sandbox["list.wabah"];
        List<CommandOutput> outputs = [RunCommand("new", "--data", dataPath, option, "-o", study)];
        outputs.Add(RunCommand("report", study, "-o", sandbox["out/report.html"]));
        outputs.Add(RunCommand("simulate", study, "--json"));
        outputs.AddRange(
            ((string[])["python", "latex", "sbml", "xlsx"]).Select(to =>
                RunCommand("export", study, "--to", to, "-o", sandbox[$"out/export.{to}"])
            )
        );
        Assert.All(outputs, output => Assert.True(output.ExitCode == 0, output.Error));

        ZipFile.ExtractToDirectory(sandbox["out/export.xlsx"], sandbox["out/unpacked"]);
        var written = Directory.GetFiles(sandbox["out"], "*", SearchOption.AllDirectories).Select(File.ReadAllText);
        var everything = string.Concat(written.Concat(outputs.Select(output => output.Out + output.Error)));
        Assert.Contains("31/02/2024", everything, StringComparison.Ordinal);
        Assert.DoesNotMatch("Rahasia|Alamat|Trombosit", everything);
    }

    [Fact]
    public void Cases_are_told_apart_by_every_column_of_their_time()
    {
        const string list =
            "Nama,Tahun,Triwulan,Bulan,Tanggal|Ani,2021,1,1,5|Budi,2021,1,2,5|Citra,2021,1,2,5|Dewi,2021,1,3,5";
        string[] columns = ["Tahun", "Triwulan", "Bulan", "Tanggal"];
        string[] options =
        [
            "--count",
            "--per",
            "month",
            "--column",
            "cases",
            .. columns.Select(name => $"--time-column={name}"),
        ];
        Assert.Equal("2021-01-31,1|2021-02-28,2|2021-03-31,1", Rows(ReadText(sandbox, list, options)));
    }

    [Theory]
    [InlineData("Tanggal,Prov,Kab,Kasus|2021-01-01,Bali,Badung,3|2021-01-02,Jabar,Bandung,4")]
    [InlineData(
        "<table><tr><td>Tanggal<td>Prov<td>Kab<td>Kasus<tr><td>2021-01-01<td>Bali<td>Badung<td>3"
            + "<tr><td>2021-01-02<td>Jabar<td>Bandung<td>4</table>"
    )]
    public void A_value_is_not_said_to_be_absent_because_another_filter_rejects_its_rows(string table)
    {
        var output = ReadText(sandbox, table, "--where", "Prov=Bali", "--where", "Kab=Bandung");
        Assert.Contains("no row passes all the filters at once", output.Error, StringComparison.Ordinal);
    }

    public void Dispose() => sandbox.Dispose();
}
