using static System.FormattableString;
using static Wabah.Tests.Briefs.CaseTables;

namespace Wabah.Tests.Briefs;

/// <summary>Forms that an office fills in as the year goes on, with their totals, blanks and comparisons.</summary>
public sealed class YearlyFormTests : IDisposable
{
    private static readonly int[] Rising = [40, 46, 52, 61, 69, 80, 91, 106, 120, 139];
    private static readonly int[] Season = [70, 82, 75, 55, 41, 30, 22, 25, 21, 33, 48, 60];

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData(42, null)]
    [InlineData(42, 42)]
    [InlineData(3, 3)]
    public void Zeros_that_are_not_reported_yet_change_no_finding(int zeroCount, int? incomplete)
    {
        var form = Weekly("Kasus baru", Rising.Concat(new int[zeroCount]).Select(cases => Invariant($"{cases}")));
        var brief = BriefOf(form, new() { Data = new() { Incomplete = incomplete } });
        var ofReported = BriefOf(Weekly("Kasus baru", Rising.Select(cases => Invariant($"{cases}"))));

        const string Reading = "The file's last rows have no cases, and are taken as not reported yet. ";
        Assert.Equal(Reading + ofReported.Findings[0], brief.Findings[0]);
        Assert.Equal(ofReported.Findings[1], brief.Findings[1]);
    }

    [Theory]
    [InlineData("8 19 35 41 30 18 9 4 1", 52, null)]
    [InlineData("8 0 0 12 9 0 14 11", 52, null)]
    [InlineData("20 22 30 27 39 33", 30, null)]
    [InlineData("20 22 30 27 39 33", 52, 0)]
    public void Zeros_that_may_be_real_are_kept(string counts, int lastWeek, int? incomplete)
    {
        var rows = counts.Split(' ').Concat(Enumerable.Repeat("0", lastWeek)).Take(lastWeek);
        var brief = BriefOf(Weekly("Kasus baru", rows), new() { Data = new() { Incomplete = incomplete } });
        Assert.Equal(lastWeek, brief.Analysis.Rows.Count);
    }

    [Theory]
    [InlineData("Kasus kumulatif")]
    [InlineData("Kasus s/d bulan ini")]
    [InlineData("Penemuan TBC")]
    public void Totals_of_the_year_so_far_give_back_every_month(string name)
    {
        var table = Monthly(2, (year, month) => year == 2023 && month > 8 ? 0 : Season[..month].Sum());
        var brief = BriefOf(table.Replace("Kasus", name, StringComparison.Ordinal));
        Assert.Equal([.. Season, .. Season[..8]], brief.Analysis.Rows.Select(row => (int)row.Value));
    }

    [Fact]
    public void New_cases_to_date_are_a_running_total()
    {
        var brief = BriefOf(Weekly("Kasus baru s/d minggu ini", "12 21 35 46 59".Split(' ')));
        Assert.Equal([9, 14, 11, 13], brief.Analysis.Rows.Select(row => row.Value));
    }

    [Fact]
    public void A_place_that_changes_its_name_has_not_fallen_silent()
    {
        var rows = Rising.Select(
            (cases, row) =>
                Invariant($"{row + 1};Alfa;{cases}\n{row + 1};{(row < 8 ? "Beta" : "Beta Baru")};{cases + 9}\n")
        );
        var brief = BriefOf(
            "Minggu;Puskesmas;Kasus baru\n" + string.Concat(rows),
            new() { Data = new() { Sum = true } }
        );
        Assert.StartsWith("As of the end of week 10,", brief.Findings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Seasonal_counts_are_no_totals_of_the_year()
    {
        int[] peakingInDecember = [20, 14, 15, 18, 22, 27, 33, 40, 52, 61, 70, 85];
        var brief = BriefOf(Monthly(2, (_, month) => peakingInDecember[month - 1]));
        Assert.Equal([.. peakingInDecember, .. peakingInDecember], brief.Analysis.Rows.Select(row => (int)row.Value));
    }

    [Theory]
    [InlineData("Tahun ini;Kasus tahun lalu")]
    [InlineData("Kasus minggu ini;Kasus s/d minggu lalu")]
    [InlineData("Pneumonia;Jumlah kunjungan")]
    [InlineData("ILI;Total kunjungan pasien")]
    [InlineData("Jumlah DBD;Rumah positif jentik")]
    public void What_the_cases_are_set_against_is_not_taken_for_them(string header)
    {
        var brief = BriefOf(Weekly(header, Rising.Select(cases => Invariant($"{cases};{900 - cases}"))));
        Assert.Equal(Rising, brief.Analysis.Rows.Select(row => (int)row.Value));
    }

    [Fact]
    public void All_visits_do_not_win_over_a_disease_of_unknown_name()
    {
        var table = Weekly("Skabies;Jumlah kunjungan", Rising.Select(cases => Invariant($"{cases};{900 - cases}")));
        var question = Assert.Throws<StudyException>(() => BriefOf(table)).Diagnostics[0];
        Assert.StartsWith("several series", question.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0", 8)]
    [InlineData("", 8)]
    [InlineData("125", 10)]
    public void Last_rows_without_a_large_place_are_left_out(string lastCounts, int lastWeek)
    {
        var rows = Rising.Select(
            (cases, row) =>
                Invariant(
                    $"{row + 1};Alfa;{cases}\n{row + 1};Beta;{(row < 8 ? Invariant($"{cases + 9}") : lastCounts)}\n"
                )
        );
        var brief = BriefOf(
            "Minggu;Puskesmas;Kasus baru\n" + string.Concat(rows),
            new() { Data = new() { Sum = true } }
        );
        Assert.StartsWith(Invariant($"As of the end of week {lastWeek},"), brief.Findings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Jun 2025", "31 May")]
    [InlineData("Mar 2025", "30 June")]
    public void Only_a_footnote_on_the_last_period_makes_it_incomplete(string marked, string asOf)
    {
        const string Table =
            "Bulan;Kasus\nJan 2025;50\nFeb 2025;48\nMar 2025;57\nApr 2025;52\nMei 2025;55\nJun 2025;47\n";
        var brief = BriefOf(Table.Replace(marked, marked + "*", StringComparison.Ordinal));
        Assert.StartsWith("As of " + asOf, brief.Findings[0].Replace('\u00A0', ' '), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(23, "31 May")]
    [InlineData(24, "30 June")]
    public void A_month_with_only_some_of_its_weeks_is_left_out(int weekCount, string asOf)
    {
        var rows = Enumerable
            .Range(0, weekCount)
            .Select(week => Invariant($"2025;{(week / 4) + 1};{(week % 4) + 1};{20 + (week * 3 % 7)}\n"));
        var brief = BriefOf(
            "Tahun;Bulan;Minggu ke;Kasus\n" + string.Concat(rows),
            new() { Data = new() { Sum = true } }
        );
        Assert.StartsWith("As of " + asOf, brief.Findings[0].Replace('\u00A0', ' '), StringComparison.Ordinal);
    }

    [Fact]
    public void Nihil_is_a_report_of_no_cases()
    {
        var brief = BriefOf(Weekly("Kasus", "2 NIHIL Nihil 1 nil nihil".Split(' ')));
        Assert.Equal([2, 0, 0, 1, 0, 0], brief.Analysis.Rows.Select(row => row.Value));
        Assert.Contains(brief.Diagnostics, note => note.Message.Contains("is read as 0", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(
        "Bulan;Kasus\nJan 2024;12 (1)\nFeb 2024;15 (0)\nMar 2024;22 (2)",
        "\"12 (1)\" in cell B2 is not a number"
    )]
    [InlineData(
        "2023,2024,Bulan\n5,7,Januari\n6,9,Februari\n4,8,Maret",
        "the months in the column \"Bulan\" are not read"
    )]
    public void A_column_that_is_passed_over_is_a_problem(string table, string problem)
    {
        var output = Sandbox.RunCommand("data", box.Write("cases.csv", table));
        Assert.Contains(problem, output.Out, StringComparison.Ordinal);
        Assert.DoesNotContain("No problems found", output.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Language.Indonesian, "“kasus”")]
    [InlineData(Language.English, "“cases”")]
    public void A_series_without_a_name_gets_one_in_the_language_of_the_brief(Language language, string name)
    {
        var rows = Season.Select((cases, row) => Invariant($"{row + 1};{cases};{cases + 3}\n"));
        var brief = BriefOf("Bulan;2023;2024\n" + string.Concat(rows), new() { Language = language });
        Assert.Contains(name, brief.Assumptions[0], StringComparison.Ordinal);
    }

    [Fact]
    public void The_study_of_numbered_months_gets_no_warning_about_its_own_numbers()
    {
        var brief = BriefOf(
            "Bulan;Kasus\n" + string.Concat(Season.Select((cases, row) => Invariant($"{row + 1};{cases}\n")))
        );
        Assert.DoesNotContain(brief.Diagnostics, warning => warning.Code == "W101");
    }

    private static string Weekly(string header, IEnumerable<string> rows) =>
        $"Minggu;{header}\n" + string.Concat(rows.Select((cells, row) => Invariant($"{row + 1};{cells}\n")));

    private BriefResult BriefOf(string table, BriefOptions? options = null) =>
        DataSource.FromFile(box.Write("cases.csv", table)).Brief(options);
}
