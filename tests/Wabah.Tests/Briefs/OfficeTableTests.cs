using static System.FormattableString;
using static Wabah.Tests.Briefs.CaseTables;

namespace Wabah.Tests.Briefs;

/// <summary>Tables as a health office keeps them, whose cells could easily be taken for what they are not.</summary>
public sealed class OfficeTableTests : IDisposable
{
    private const string Rising = "40 46 52 61 69 80 91 106 120 139";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void The_headline_says_which_reading_of_a_rising_column_it_rests_on()
    {
        var table = Daily(30, day => 10 * Math.Pow(1.1, day));
        var unnamed = table.Replace("New cases", "cases", StringComparison.Ordinal);

        var guessed = BriefOf(unnamed);
        Assert.StartsWith("Here “cases” is read as a running total,", guessed.Findings[0], StringComparison.Ordinal);
        Assert.Contains(guessed.Diagnostics, warning =>
            warning.Help == "if it holds new cases, give its kind as counts"
        );

        var told = BriefOf(
            unnamed,
            new()
            {
                Kind = SeriesKind.Counts,
                Data = new() { Column = "cases" },
            }
        );
        Assert.StartsWith("Here “cases” is read as the new cases", told.Findings[0], StringComparison.Ordinal);
        Assert.DoesNotContain(told.Diagnostics, warning =>
            warning.Message.Contains("is read as a running total", StringComparison.Ordinal)
        );
        Assert.DoesNotContain(told.Cautions, caution => caution.Contains("new(I)", StringComparison.Ordinal));

        Assert.StartsWith("As of", BriefOf(table).Findings[0], StringComparison.Ordinal);
    }

    /// <summary>
    /// Both series grow by 20 % a week. With Poisson counts, the logarithm of the ratio of the last two weeks is known
    /// to within 1.96 × √(2/n). That is 0.13 for the small series, and 0.013 for the large.
    /// </summary>
    [Theory]
    [InlineData(23, true)]
    [InlineData(2300, false)]
    public void A_doubling_time_from_few_cases_says_that_the_pace_may_be_slower(double firstDay, bool isRough)
    {
        var opening = BriefOf(Daily(49, day => firstDay * Math.Pow(1.2, day / 7.0))).Findings[0];

        Assert.Contains("doubles in about 2", opening, StringComparison.Ordinal);
        Assert.Equal(isRough, opening.Contains("the true pace may be much slower", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Laki-laki", "Perempuan")]
    [InlineData("Kasus L", "Kasus P")]
    public void The_totals_of_both_sexes_are_added_up_and_named_in_words(string men, string women)
    {
        var rows = Enumerable.Range(1, 8).Select(week => $"{9 * week};{8 * week}");
        var brief = BriefOf(Weekly($"{men};{women}", rows), new() { Kind = SeriesKind.RunningTotal });

        Assert.Equal(Enumerable.Repeat(17.0, 7), brief.Analysis.Rows.Select(row => row.Value));
        Assert.Contains($"the rise in “{men}” + “{women}” in", brief.Assumptions[0], StringComparison.Ordinal);
        Assert.DoesNotContain("diff(", brief.ToHtml(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<1 th;1-4 th;5-14 th")]
    [InlineData("Umur <1;Umur 1-4;Umur 5+")]
    public void Columns_side_by_side_are_added_up_on_request_and_a_blank_among_them_is_named(string header)
    {
        var table = Weekly(header, ["3;9;3", "5;7;5", "2;;2", "4;11;4", "1;8;1"]);
        var question = Assert.Throws<StudyException>(() => BriefOf(table)).Diagnostics[0];
        Assert.Contains("add them up", question.Help, StringComparison.Ordinal);

        var brief = BriefOf(table, new() { Data = new() { Sum = true } });
        Assert.Equal([15, 17, 19, 10], brief.Analysis.Rows.Select(row => row.Value));
        Assert.Contains(brief.Cautions, caution =>
            caution.StartsWith("1 of the rows cannot be used", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_total_is_not_added_to_its_own_parts()
    {
        var table = Weekly("Campak klinis;Campak lab;Campak total", ["3;4;9", "5;1;7", "2;2;6", "4;3;8"]);
        var question = Assert
            .Throws<StudyException>(() => BriefOf(table, new() { Data = new() { Sum = true } }))
            .Diagnostics[0];
        Assert.StartsWith("several series", question.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("add them up", question.Help, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Rising + " 85", null, TrendDirection.Unclear)]
    [InlineData(Rising + " 75 18", null, TrendDirection.Unclear)]
    [InlineData(Rising + " 60", 0, TrendDirection.Falling)]
    [InlineData("400 410 300 225 170 126 95", null, TrendDirection.Falling)]
    public void One_low_last_week_is_no_fall_unless_it_is_known_to_be_complete(
        string counts,
        int? incomplete,
        TrendDirection trend
    )
    {
        var brief = BriefOf(
            Weekly("Kasus baru", counts.Split(' ')),
            new() { Data = new() { Incomplete = incomplete } }
        );
        Assert.Equal(trend, brief.Trend);
        Assert.Equal(
            trend == TrendDirection.Unclear,
            brief.Findings[0].Contains("not all in yet", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("Kelengkapan (%)", 10)]
    [InlineData("Puskesmas melapor", 10)]
    [InlineData("Sites reporting", 10)]
    [InlineData("Puskesmas belum melapor", 12)]
    public void Last_rows_from_too_few_units_are_left_out(string column, int lastWeek)
    {
        string[] rows = [.. Rising.Split(' ').Select(count => count + ";100"), "128;80", "119;64"];
        var brief = BriefOf(Weekly("Kasus baru;" + column, rows));

        Assert.StartsWith(Invariant($"As of the end of week {lastWeek},"), brief.Findings[0], StringComparison.Ordinal);
        Assert.Equal(lastWeek == 10, brief.Cautions.Any(caution => caution.Contains(column, StringComparison.Ordinal)));
    }

    /// <summary>By SciPy, Kendall's correlation of these is 0.43 over the last 8 weeks, and 0.70 over 12.</summary>
    [Fact]
    public void A_slow_rise_is_not_called_the_usual_ups_and_downs()
    {
        var brief = BriefOf(Weekly("Kasus baru", "98 112 118 101 165 140 164 158 150 185 193 190".Split(' ')));
        Assert.Contains("it has risen over the last 12 weeks", brief.Findings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1 - 2 - - 1", true)]
    [InlineData("1 - 2 0 - 1", false)]
    [InlineData("41 - 52 47 - 44", false)]
    [InlineData("1 3 2 1 - -", false)]
    public void Dashes_that_may_mean_no_cases_are_pointed_out(string counts, bool isWarned)
    {
        var read = DataSource.FromFile(box.Write("cases.csv", Weekly("Kasus", counts.Split(' ')))).Read();
        Assert.Equal(
            isWarned,
            read.Diagnostics.Any(warning => warning.Message.StartsWith("a dash", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("ISPA", "")]
    [InlineData("Kasus;Meninggal", ";2")]
    public void Cases_that_cannot_be_read_are_asked_about_and_not_passed_over(string header, string deaths)
    {
        var table = Weekly(header, "1.508 1.467 1.520 1.493".Split(' ').Select(count => count + deaths));
        var question = Assert.Throws<StudyException>(() => BriefOf(table)).Diagnostics[0];
        Assert.Contains("could be 1.508 or 1508", question.Message, StringComparison.Ordinal);
    }

    /// <summary>A Poisson count with a mean of 185 lies from 158 to 212 nineteen times in twenty.</summary>
    [Theory]
    [InlineData(204, true)]
    [InlineData(240, false)]
    public void A_count_just_above_a_narrow_range_may_be_chance(int latest, bool mayBeChance)
    {
        var table = Monthly(3, (year, month) => (year, month) == (2023, 12) ? latest : 182 + (3 * (year % 2)));
        var brief = BriefOf(table, new() { Kind = SeriesKind.Counts });
        Assert.True(brief.Analysis.Season!.Latest is { Value: > 185, High: 185 });
        Assert.Equal(mayBeChance, brief.ToHtml().Contains("difference may be chance", StringComparison.Ordinal));
    }

    [Fact]
    public void The_command_s_errors_are_in_the_language_that_was_asked_for()
    {
        var path = box.Write("cases.csv", Daily(3, _ => 5));
        var output = Sandbox.RunCommand("brief", path, "-o", path, "--lang", "id");
        Assert.Contains("adalah salah satu berkas masukan", output.Error, StringComparison.Ordinal);
    }

    private static string Weekly(string header, IEnumerable<string> rows) =>
        $"Minggu;{header}\n" + string.Concat(rows.Select((row, index) => Invariant($"{index + 1};{row}\n")));

    private BriefResult BriefOf(string table, BriefOptions? options = null) =>
        DataSource
            .FromFile(box.Write("cases.csv", table))
            .Brief((options ?? new()) with { StudyPath = box["study.wabah"] });
}
