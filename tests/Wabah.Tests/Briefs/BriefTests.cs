using System.Text;
using System.Text.RegularExpressions;
using Wabah.Localization;
using static Wabah.Tests.Briefs.CaseTables;
using static Wabah.Tests.Support.Sandbox;

namespace Wabah.Tests.Briefs;

/// <summary>The brief of a file of cases, against series whose answers are known.</summary>
public sealed class BriefTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData(0.1, true)]
    [InlineData(0.25, false)]
    public void Late_last_days_of_a_growing_series_are_left_out_or_warned_of(double lastShare, bool isLeftOut)
    {
        double[] weekdays = [1.2, 1.1, 1.1, 1.1, 1.2, 0.6, 0.6];
        double[] reportedShares = [0.8, 0.55, lastShare];
        double Cases(int day) => 10 * Math.Exp((0.06 * day) + (0.15 * Math.Sin(day * day))) * weekdays[day % 7];
        double Reported(int day) => Math.Round(Cases(day) * (day < 37 ? 1 : reportedShares[day - 37]));

        var brief = BriefOf(Daily(40, Reported), new BriefOptions { Disease = Disease.Covid19 });
        var next = brief.Analysis.Outlook!.Periods[0].Quantiles;
        Assert.Equal(isLeftOut, brief.Analysis.History.LastCompleteTick < brief.Analysis.Origin);
        Assert.Equal(
            !isLeftOut,
            brief.Cautions[0].Contains("far below those of a week before", StringComparison.Ordinal)
        );
        Assert.True(next.Median > Enumerable.Range(33, 7).Sum(Reported));
    }

    [Theory]
    [InlineData(98, "😷…")]
    [InlineData(99, "…")]
    public void A_long_title_is_not_cut_within_an_emoji(int letterCount, string ending)
    {
        var letters = new string('a', letterCount);
        var brief = BriefOf(Daily(14, day => 20 + (day % 3)), new BriefOptions { Title = letters + "😷 in Bali" });
        Assert.Equal(letters + ending, brief.Document.Title);
    }

    [Theory]
    [InlineData("sir", 1 / 2.6)]
    [InlineData("seir", 2 / 2.6)]
    public void A_starter_takes_the_chosen_disease_s_time_between_cases(string name, double recoveryRate)
    {
        var starter = Wabah.Data.Starter.All.Single(starter => starter.Name == name);
        var text = Wabah
            .Briefs.DiseaseProfile.Of(Disease.Influenza)
            .PutInto(Starters.Text(name), starter, unit: null, Locale.English);
        AssertNear(recoveryRate, Study.Parse(text).Baseline.StartValues["gamma"]);
    }

    /// <summary>The counts follow a bell curve, which goes on to give about 3 cases in the fourth week.</summary>
    [Fact]
    public void A_short_outbreak_that_is_ending_is_not_forecast_to_linger_and_its_course_keeps_its_peak()
    {
        static double Cases(int day) => 68 * Math.Exp(-Math.Pow(day - 10, 2) / 32);

        var brief = BriefOf(Daily(21, day => Math.Round(Cases(day))), new BriefOptions());
        var (low, _) = brief.Analysis.Outlook!.Periods[0].Quantiles.CentralInterval(90);
        Assert.InRange(low, 0, Enumerable.Range(21, 7).Sum(Cases));

        var history = brief.Analysis.History;
        var peakWeek = brief.Analysis.Origin - 7;
        AssertNear(history.ValueAt(peakWeek), history.CourseAt(peakWeek), relative: 0.1);
    }

    [Theory]
    [InlineData(Disease.Covid19, 0.05, 4.7, 2.9)]
    [InlineData(Disease.Influenza, -0.04, 2.6, 1.5)]
    [InlineData(Disease.Dengue, 0.03, 16, 4)]
    [InlineData(Disease.Measles, -0.02, 14.9, 3.9)]
    public void Steady_growth_gives_its_doubling_time_and_the_Rt_of_the_Euler_Lotka_equation(
        Disease disease,
        double rate,
        double mean,
        double deviation
    )
    {
        var brief = BriefOf(Daily(63, day => 2000 * Math.Exp(rate * day)), new BriefOptions { Disease = disease });

        // The interval is one day plus a gamma variable, whose moment generating function is known.
        var scale = deviation * deviation / (mean - 1);
        var expectedRt = Math.Exp(rate) * Math.Pow(1 + (rate * scale), (mean - 1) / scale);
        var trend = brief.Forecast!.Trend;
        Assert.Equal(rate > 0 ? TrendDirection.Growing : TrendDirection.Falling, brief.Trend);
        AssertNear(expectedRt, brief.Rt!.Estimate, 0.01);
        AssertNear(Math.Log(2) / Math.Abs(rate), trend.DoublingDays ?? trend.HalvingDays, 0.02);
        Assert.Contains(" et al. 20", brief.Assumptions[1], StringComparison.Ordinal);
    }

    [Fact]
    public void Without_a_population_the_forecast_is_that_of_any_large_one_and_the_brief_says_what_it_assumed()
    {
        var table = Daily(42, day => 200 * Math.Exp(0.06 * day));
        var unknown = BriefOf(table);
        var known = BriefOf(table, new BriefOptions { Population = 280_000_000 });
        AssertNear(known.Forecast!.Forecasts[^1].Median, unknown.Forecast!.Forecasts[^1].Median, 0.02);
        Assert.StartsWith("The disease is not given", unknown.Assumptions[1], StringComparison.Ordinal);
        Assert.StartsWith("The population is not given", unknown.Assumptions[2], StringComparison.Ordinal);
        Assert.EndsWith("if one case follows another after 5 days.", unknown.Findings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void The_command_writes_a_study_that_forecasts_the_same_and_replaces_no_file()
    {
        var data = box.Write("kasus.csv", Daily(90, day => 300 + (200 * Math.Sin(day / 15.0))));
        box.Write("kasus.wabah", "mine");
        string[] call = ["brief", data, "--disease", "covid-19", "--cut", "25", "--json", "-o", box["brief.html"]];
        var brief = RunCommand(call).Json;
        var study = brief.GetProperty("study").GetString()!;
        Assert.Equal(box["kasus-2.wabah"], study);
        Assert.Equal("mine", File.ReadAllText(box["kasus.wabah"]));
        Assert.Equal(study, RunCommand(call).Json.GetProperty("study").GetString());

        var forecast = RunCommand("forecast", study, "--json").Json;
        Assert.Equal(forecast.GetProperty("forecasts").GetRawText(), brief.GetProperty("forecasts").GetRawText());
        Assert.Equal(
            forecast.GetProperty("trend").GetProperty("rt").GetProperty("estimate").GetDouble(),
            brief.GetProperty("rt").GetProperty("estimate").GetDouble()
        );
        Assert.Equal(
            forecast.GetProperty("trend").GetProperty("direction").GetString(),
            brief.GetProperty("trend").GetString()
        );

        var whatIf = brief.GetProperty("findings")[3].GetString()!;
        Assert.StartsWith("By itself, “Transmission cut by 25", whatIf, StringComparison.Ordinal);
        Assert.Contains(whatIf, Study.Load(study).Report().Findings);
        Assert.Equal(whatIf, Study.Load(study).Brief().Findings[3]);
    }

    [Fact]
    public void A_column_that_only_rises_is_read_as_a_total_with_a_caution_unless_its_kind_is_given()
    {
        var table = Daily(21, day => 100 + (10 * day)).Replace("New cases", "Kasus", StringComparison.Ordinal);
        var asTotal = BriefOf(table);
        Assert.StartsWith("After 70 in", asTotal.Findings[1], StringComparison.Ordinal);
        Assert.Contains("is read as a running total", asTotal.Cautions[0], StringComparison.Ordinal);
        Assert.StartsWith(
            "After 1,890 in",
            BriefOf(table, new BriefOptions { Kind = SeriesKind.Counts }).Findings[1],
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(SeriesKind.Counts, 420)]
    [InlineData(SeriesKind.RunningTotal, 0)]
    [InlineData(SeriesKind.Level, 60)]
    public void Both_sexes_are_added_up_whatever_their_columns_are_said_to_hold(SeriesKind kind, double lastWeek)
    {
        // The counts alternate, since a column that never changes is taken for a code.
        var rows = Enumerable
            .Range(0, 22)
            .Select(day => $"{FirstDay.AddDays(day):O},{20 + (day % 2)},{40 - (day % 2)}\n");
        var table = "Tanggal,Laki-laki,Perempuan\n" + string.Concat(rows);
        var brief = BriefOf(table, new BriefOptions { Kind = kind }).Analysis;
        Assert.Equal(lastWeek, brief.Target.PeriodValue(brief.Origin));
    }

    [Fact]
    public void The_brief_of_an_early_outbreak_never_rules_out_that_its_growth_goes_on()
    {
        var brief = BriefOf(Daily(16, day => 30 * Math.Exp(0.25 * day)));
        var nextWeek = Enumerable.Range(16, 7).Sum(day => 30 * Math.Exp(0.25 * day));
        var (_, high) = brief.Analysis.Outlook!.Periods[0].Quantiles.CentralInterval(90);
        Assert.True(high > 0.99 * nextWeek);
    }

    [Theory]
    [InlineData("tahun,kasus\n2021,50\n2022,80\n2023,70")]
    [InlineData("t,cases\n1,9\n2,14\n3,11\n4,19\n5,17\n6,25\n7,21\n8,30\n9,28")]
    public void The_study_of_a_short_series_without_dates_reports_the_same_forecast(string table)
    {
        var brief = BriefOf(table);
        var numbers = Regex.Match(brief.Findings[1], @"expect about \d+ \(\d+ to \d+\)").Value;
        Assert.NotEmpty(numbers);
        Assert.Contains(brief.Study.Report().Findings, finding => finding.Contains(numbers, StringComparison.Ordinal));
    }

    [Fact]
    public void New_cases_are_preferred_to_active_ones()
    {
        var rows = Enumerable
            .Range(0, 30)
            .Select(day => $"{FirstDay.AddDays(day):O},{900 - (10 * day)},{40 + (day % 3)}");
        var brief = BriefOf("Date,Active cases,New cases\n" + string.Join('\n', rows));
        Assert.Contains("observe new(I) = \"New cases\"", brief.StudyText, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 5, "too few complete rows", "No forecast can be made")]
    [InlineData(2, 5, "too few complete rows", "No forecast can be made")]
    [InlineData(5, 50, "too few complete rows", "No forecast can be made")]
    [InlineData(40, 0, "no case has been reported", "After 0 in the week")]
    public void A_series_that_cannot_tell_says_so(int dayCount, int cases, string reason, string outlook)
    {
        var brief = BriefOf(Daily(dayCount, day => cases * (1 + (day % 2))));
        Assert.Equal(TrendDirection.Unclear, brief.Trend);
        Assert.Contains(reason, brief.Findings[0], StringComparison.Ordinal);
        Assert.StartsWith(outlook, brief.Findings[1], StringComparison.Ordinal);
        Assert.DoesNotContain("NaN", brief.ToHtml(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("falling.csv", TrendDirection.Falling, "halves in about 23 days")]
    [InlineData("weekdays.csv", TrendDirection.Unclear, "expect about 700 ")]
    [InlineData("last-day-zero.csv", TrendDirection.Unclear, "row of 2021-05-22")]
    [InlineData("last-day-half.csv", TrendDirection.Unclear, "row of 2021-05-22")]
    [InlineData("stopped.csv", TrendDirection.Unclear, "What comes next cannot be said")]
    [InlineData("yearly.csv", TrendDirection.Unclear, ") in 2023")]
    public void The_faults_of_reporting_mislead_no_brief(string file, TrendDirection trend, string words)
    {
        var brief = DataSource.FromFile(ReferencePath("faults/analyst/" + file)).Brief();
        Assert.Equal(trend, brief.Trend);
        Assert.Contains(words, string.Join(' ', brief.Findings.Concat(brief.Cautions)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(6, 125, "above", 1, "112 to 116")]
    [InlineData(6, 113, "within", 0, "112 to 116")]
    [InlineData(3, 112, "below", 0, "116 to 118")]
    public void The_last_year_is_set_against_the_earlier_ones(
        int yearCount,
        int december,
        string place,
        int countAbove,
        string range
    )
    {
        // The Decembers of 2018 to 2022 have 110, 112, 114, 116 and 118 cases. The rest of 2023 is like 2020.
        double Cases(int year, int month) =>
            (year, month) switch
            {
                (2023, 12) => december,
                (2023, _) => Cases(2020, month),
                _ => 50 + (5 * month) + (2 * (year - 2018)),
            };

        var finding = BriefOf(Monthly(yearCount, Cases)).Findings[^1];
        Assert.Contains(
            $"December 2023 is {place} the usual range for that time of year, {range}.",
            finding,
            StringComparison.Ordinal
        );
        Assert.EndsWith($"12 months, {countAbove} lay above their range.", finding, StringComparison.Ordinal);
    }

    [Fact]
    public void Two_years_make_no_usual_range() =>
        Assert.Equal(3, BriefOf(Monthly(2, (_, month) => 50 + (month % 5))).Findings.Count);

    [Fact]
    public void The_fitted_course_of_an_exponential_is_that_exponential()
    {
        var analysis = BriefOf(Daily(70, day => 5000 * Math.Exp(0.04 * day))).Analysis;
        var lastWeek = Enumerable.Range(63, 7).Sum(day => 5000 * Math.Exp(0.04 * day));
        AssertNear(lastWeek, analysis.History.CourseAt(analysis.Origin), 1e-4);
    }

    [Theory]
    [InlineData(Language.English)]
    [InlineData(Language.Indonesian)]
    public async Task The_fullest_brief_prints_on_two_pages_without_a_Greek_letter(Language language)
    {
        // It has a season, several faults in its rows, and more scenarios than are shown.
        var rows = Daily(1130, day => day == 1129 ? 0 : 60 + (40 * Math.Sin(day / 58.1))).Split('\n').ToList();
        rows[700] = rows[700].Split(',')[0] + ",-3";
        rows[800] = "mistyped,4";
        rows.RemoveAt(900);
        var first = BriefOf(
            string.Join('\n', rows),
            new BriefOptions { Disease = Disease.Dengue, Population = 2_000_000 }
        );
        var study = first.Study;
        foreach (var percent in (int[])[10, 20, 30, 40])
        {
            var cut = new TransmissionCut(percent) { Until = FirstDay.AddDays(1150) };
            study = Study.Parse(cut.WriteInto(study, Locale.FromLanguage(language)), box["study.wabah"]);
        }

        var brief = study.Brief(new BriefOptions { Language = language });
        var html = brief.ToHtml();
        Assert.NotNull(brief.Analysis.Season);
        Assert.True(brief.Cautions.Count >= 4);
        Assert.DoesNotMatch(@"\p{IsGreek}", html);

        await using var browser = await SharedBrowser.NewContext();
        var page = await browser.NewPageAsync();
        await page.SetContentAsync(html);
        var pdf = Encoding.Latin1.GetString(await page.PdfAsync(new() { PreferCSSPageSize = true }));
        Assert.Equal(2, Regex.Count(pdf, @"/Type\s*/Page\b"));
    }

    private BriefResult BriefOf(string table, BriefOptions? options = null) =>
        DataSource
            .FromFile(box.Write("cases.csv", table))
            .Brief((options ?? new()) with { StudyPath = box["study.wabah"] });
}
