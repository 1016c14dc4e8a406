using MathNet.Numerics.Distributions;
using Wabah.Forecasting;
using static Wabah.Tests.Support.Sandbox;

namespace Wabah.Tests.Forecasting;

public sealed class ForecastTests : IDisposable
{
    private const string Seir =
        "S -> E : beta*S*I/N\nE -> I : E/3\nI -> R : I/4\nN = 5e6\nS(0) = N - I(0)\nI(0) = 50\n";
    private const string Changing = "fit beta in 0.01 to 3 changing every 14\n";
    private const string Observed =
        "time 2021-01-01 to 2021-12-31\ndata \"a.csv\"\nobserve new(I) = \"New\" ~ negbin\n";

    private readonly Sandbox box = new();

    [Fact]
    public void The_score_is_the_weighted_interval_score()
    {
        // Bracher et al.'s definition, by intervals.
        var quantiles = Array.ConvertAll(ForecastQuantiles.Levels, level => 100 * level * level);
        foreach (var y in (double[])[-3, 20, 60, 140])
        {
            var intervals = Enumerable
                .Range(0, 11)
                .Sum(k =>
                    (2 * ForecastQuantiles.Levels[k], quantiles[k], quantiles[22 - k]) is var (alpha, l, u)
                        ? alpha / 2 * (u - l + (2 / alpha * Math.Max(0, l - y)) + (2 / alpha * Math.Max(0, y - u)))
                        : 0
                );
            AssertNear(
                (intervals + (Math.Abs(y - quantiles[11]) / 2)) / 11.5,
                ForecastQuantiles.WeightedIntervalScore(quantiles, y)
            );
        }
    }

    [Fact]
    public void The_baselines_are_as_defined()
    {
        var flat = BaselineForecasts.Flat([10, 20, 30, 40], 2)!;
        Assert.Equal((20, 40, 60), (flat[0], flat[ForecastQuantiles.MedianIndex], flat[^1]));
        AssertNear(
            (80 * Math.Pow(2, 0.7 + 0.49)) - 1,
            BaselineForecasts.DampedTrend([4, 9, 19, 39, 79], 2)![ForecastQuantiles.MedianIndex]
        );
    }

    [Theory]
    [InlineData(Changing)]
    [InlineData("fit beta in 0.01 to 3\n")]
    public void Data_after_the_origin_change_no_forecast(string fit)
    {
        var counts = Waves(150);
        var first = Forecast(fit, counts, "--from", "2021-04-11", "--threads", "1");
        Assert.Equal(1 + (4 * 23), first.Out.Count(c => c == '\n'));
        Assert.StartsWith(
            "reference_date,target,horizon,target_end_date,output_type,output_type_id,value\n2021-04-11,weekly "
                + "new(I),1,2021-04-18,quantile,0.01,",
            first.Out,
            StringComparison.Ordinal
        );
        Assert.Equal(
            first.Out,
            Forecast(fit, counts.Select((count, day) => day > 100 ? 7 * day : count), "--from", "2021-04-11").Out
        );
        Assert.Equal(first.Out, Forecast(fit, counts.Take(101)).Out);
        Assert.NotEqual(first.Out, Forecast(fit, counts.Take(100).Append(0)).Out);
    }

    [Fact]
    public void A_backtest_makes_the_forecasts_that_would_have_been_made()
    {
        Assert.Equal(
            0,
            Forecast(Changing, Waves(350), "--backtest", "--from", "2021-03-07", "--quantiles", box["all.csv"]).ExitCode
        );
        Assert.Contains(
            Forecast(Changing, Waves(350), "--from", "2021-11-07").Out.Split('\n', 2)[1],
            File.ReadAllText(box["all.csv"]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_true_model_is_forecast_within_its_ranges()
    {
        var truth = Run(Seir + "beta = 0.4\ntime 0 to 100").Series("new(I)");
        var random = new Random(4);
        var weeks = Weeks(
            Forecast(
                "fit beta in 0.01 to 3\n",
                truth.Take(61).Select(mean => double.IsNaN(mean) ? 0 : Poisson.Sample(random, mean)),
                "--json"
            )
        );
        Assert.All(weeks.Index(), week =>
            AssertNear(truth.Skip(61 + (7 * week.Index)).Take(7).Sum(), week.Item[ForecastQuantiles.MedianIndex], 0.12)
        );
    }

    [Theory]
    [InlineData("weekends")]
    [InlineData("dump")]
    [InlineData("silence")]
    public void Faults_of_reporting_do_not_throw_it(string fault)
    {
        var random = new Random(1);
        var counts = Enumerable
            .Range(0, 140)
            .Select(day =>
                Poisson.Sample(
                    random,
                    fault switch
                    {
                        "weekends" => ((double[])[300, 100, 100, 100, 100, 1e-9, 1e-9])[day % 7],
                        "dump" => day == 136 ? 5000 : 100,
                        _ => day is > 60 and < 100 ? 1e-9 : 100,
                    }
                )
            );
        var next = Weeks(Forecast(Changing, counts, "--json"))[0];
        Assert.InRange(700, next[2], next[20]);
        Assert.InRange(next[ForecastQuantiles.MedianIndex], 450, 1200);
    }

    [Fact]
    public void Weekly_rows_and_running_totals_give_weekly_counts()
    {
        var rows = Enumerable
            .Range(0, 20)
            .Select(week =>
                $"{new DateOnly(2021, 1, 1).AddDays(7 * week):yyyy-MM-dd},{(week == 0 ? 0 : 700)},{700 * week}"
            );
        box.Write("a.csv", "date,New,Total\n" + string.Join('\n', rows));
        foreach (var observed in (string[])[Observed, Observed.Replace("new(I) = \"New\"", "total(I) = \"Total\"")])
        {
            AssertNear(
                700,
                Weeks(RunCommand("forecast", box.Write("a.wabah", Seir + Changing + observed), "--json"))[0][
                    ForecastQuantiles.MedianIndex
                ],
                0.1
            );
        }
    }

    [Fact]
    public void A_scenario_sets_out_from_the_present()
    {
        var weeks = Weeks(
            Forecast(
                Changing + "scenario \"same\"\n  beta = 1*beta\nscenario \"stop\"\n  at 2021-05-12: beta = 0\n",
                Waves(120),
                "--json"
            )
        );
        Assert.Equal(weeks[..4], weeks[4..8]);
        Assert.Equal(weeks[0], weeks[8]);
        Assert.True(weeks[11][ForecastQuantiles.MedianIndex] < 0.3 * weeks[3][ForecastQuantiles.MedianIndex]);
    }

    [Fact]
    public void A_loss_to_a_baseline_is_said_first()
    {
        // A fixed rate that is too high expects growth every week, and the cases never grow.
        Forecast("beta = 0.5\n", Enumerable.Range(0, 200).Select(day => 100 + (day % 5)));
        var lines = RunCommand("report", box["a.wabah"], "--forecast", "-o", box["a.html"]).Out.Split('\n');
        Assert.Matches("^  - Caution: over .* worse than the flat baseline", lines[1]);
    }

    [Theory]
    [InlineData("--from 2020-01-01", "E505")]
    [InlineData("--from 5", "is not a date")]
    [InlineData("--backtest --from 2021-02-09", "whole weeks")]
    [InlineData("--weeks 99", "at most 52")]
    public void A_wrong_call_is_explained(string options, string words) =>
        Assert.Contains(words, Forecast(Changing, Waves(40), options.Split(' ')).Error, StringComparison.Ordinal);

    [Fact]
    public void The_provinces_are_forecast_better_than_by_the_baselines()
    {
        var all = Directory
            .GetFiles(ReferencePath("data/indonesia"))
            .Select(path =>
            {
                var study = Study.Parse(
                    Seir
                        + Changing
                        + $"data \"{path}\"\nobserve new(I) = \"New Cases\" ~ negbin\ntime 2020-04-01 to 2022-09-15"
                );
                return ForecastAnalysis.RunBacktest(new Forecaster(study, null, 4, new()), 158).Backtests[0];
            })
            .ToList();
        double Mean(string forecaster, Func<ForecastScore, double> figure) =>
            all.Average(own => figure(own.OverallScore(forecaster)));
        Assert.InRange(
            Mean("model", forecastScore => forecastScore.LogWis) / Mean("flat", forecastScore => forecastScore.LogWis),
            0,
            0.70
        );
        Assert.All(all, own =>
            Assert.True(
                own.OverallScore("model").LogWis < own.OverallScore("trend").LogWis
                    && own.OverallScore("model").Wis < own.OverallScore("flat").Wis
            )
        );
        Assert.All(all, own => Assert.InRange(own.OverallScore("model").Coverage90, 0.85, 0.95));
    }

    public void Dispose() => box.Dispose();

    private static List<int> Waves(int days)
    {
        var random = new Random(3);
        return
        [
            .. Enumerable
                .Range(0, days)
                .Select(day => Poisson.Sample(random, 80 * Math.Exp(1.5 * Math.Sin(day / 22.0)))),
        ];
    }

    private static List<double[]> Weeks(CommandOutput commandOutput) =>
        [
            .. commandOutput
                .Json.GetProperty("forecasts")
                .EnumerateArray()
                .Select(week =>
                    week.GetProperty("quantiles").EnumerateArray().Select(value => value.GetDouble()).ToArray()
                ),
        ];

    private CommandOutput Forecast(string more, IEnumerable<int> counts, params string[] options)
    {
        box.Write(
            "a.csv",
            "date,New\n"
                + string.Join(
                    '\n',
                    counts.Select((count, day) => $"{new DateOnly(2021, 1, 1).AddDays(day):yyyy-MM-dd},{count}")
                )
        );
        return RunCommand(["forecast", box.Write("a.wabah", Seir + Observed + more), .. options]);
    }
}
