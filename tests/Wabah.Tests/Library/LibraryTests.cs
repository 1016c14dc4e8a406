using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;

namespace Wabah.Tests.Library;

/// <summary>What the public calls promise beyond the command's own behaviour.</summary>
public sealed class LibraryTests
{
    private const string Decay = """
        I -> R : gamma*I
        size = 100
        I(0) = size
        time 0 to 10
        observe I = "Ill"
        fit gamma in 0.01 to 1

        """;

    private static readonly double[] Days = [1, 2, 3, 4, 5, 6, 7, 8];

    /// <summary>Exponential decay at the rate 0.1, with errors of half a case that alternate in sign.</summary>
    private static readonly StudyOptions WithDecayData = new()
    {
        Data = Column("Ill", Array.ConvertAll(Days, day => (100 * Math.Exp(-0.1 * day)) + (day % 2) - 0.5)),
    };

    public static TheoryData<string> LongCalls =>
        ["simulate", "analyze", "estimate", "forecast", "sweep", "sensitivity", "stochastic", "export", "report"];

    [Fact]
    public void With_changes_what_is_defined_from_the_value_and_leaves_the_study_alone()
    {
        var study = Study.Parse("I -> R : gamma*I\ndays = 5\ngamma = 1/days\nI(0) = 100\ntime 0 to 10");
        var changed = study.With("days", 4).With("I(0)", 1e-5).With("days", 2);
        Assert.Equal(1e-5 * Math.Exp(-5), changed.Simulate().Scenarios[0].Outcome("final(I)")!.Value, 1e-15);
        Assert.Equal(100 * Math.Exp(-2), study.Simulate().Scenarios[0].Outcome("final(I)")!.Value, 1e-7);
    }

    [Fact]
    public void With_keeps_the_other_estimates_of_a_fitted_study()
    {
        var fit = Study.Parse(Decay, options: WithDecayData).Estimate();
        var gamma = fit.Parameters["gamma"].Estimate;
        var doubled = fit.Study.With("size", 200).Simulate().Scenarios[0];
        Assert.Equal(0.1, gamma, 0.002);
        Assert.Equal(200 * Math.Exp(-10 * gamma), doubled.Outcome("final(I)")!.Value, 1e-6);
    }

    [Fact]
    public void Of_two_settings_of_one_name_the_fitted_text_holds_the_last()
    {
        var study = Study.Parse(Decay, options: WithDecayData).With("size", 99.25).With("size", 100.5);
        var lines = study.Estimate().ToStudyText().Split('\n');
        Assert.Contains("size = 100.5", lines);
        Assert.DoesNotContain(lines, line => line.StartsWith("data", StringComparison.Ordinal));
    }

    [Fact]
    public void A_simulation_can_still_be_read_after_its_token_is_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var study = Study.Parse("I -> R : 0.1*I\nI(0) = 100\ntime 0 to 10");
        var run = study.Simulate(new SimulationOptions(), cancellation.Token).Scenarios[0];
        cancellation.Cancel();
        Assert.Equal(100 * (1 - Math.Exp(-1)), run.Outcome("peak(2*R)")!.Value / 2, 1e-6);
    }

    [Fact]
    public void A_report_chooses_its_stochastic_method_by_the_fitted_population()
    {
        // Written as a million, the population would be run in binomial steps. It is fitted to about 100.
        var study = Study.Parse(
            Decay.Replace("size = 100", "size = 1e6") + "fit size in 1 to 2e6",
            options: WithDecayData
        );
        var automatic = new StochasticRuns { Count = 20 };
        string Html(StochasticRuns runs) => study.Report(new ReportOptions { Stochastic = runs }).ToHtml();
        Assert.Equal(Html(automatic with { Method = StochasticAlgorithm.Exact }), Html(automatic));
        Assert.NotEqual(Html(automatic with { Method = StochasticAlgorithm.Binomial }), Html(automatic));
    }

    [Fact]
    public void With_holds_a_value_that_the_study_would_fit()
    {
        var study = Study.Parse(Decay + "fit size in 1 to 1000", options: WithDecayData);
        Assert.Equal(["gamma"], study.With("size", 100).Estimate().Parameters.Keys);
    }

    [Theory]
    [InlineData(1.234)]
    [InlineData(1234)]
    [InlineData(123456.789)]
    [InlineData(1e-9)]
    [InlineData(1e22)]
    public void A_value_in_memory_is_read_as_it_was_given(double value)
    {
        double[] values = [value, value, double.NaN, value, value, value, value, value];
        var data = Column("a \"quoted\", name", values).Read();
        Assert.Equal("a \"quoted\", name", data.Columns[0].Name);
        Assert.Equal(values, data.Columns[0].Values);
        Assert.Equal(Days, data.Times.Select(time => time.Number!.Value));
    }

    [Fact]
    public void Dates_in_memory_are_not_taken_for_swapped_days_and_months()
    {
        DateOnly[] dates = [new(2021, 1, 2), new(2021, 2, 2), new(2021, 3, 2), new(2021, 4, 2)];
        var source = DataSource.FromSeries(dates, new Dictionary<string, double[]> { ["Cases"] = [1, 5, 2, 7] });
        Assert.Equal(dates, source.Read().Times.Select(time => time.Date!.Value));
    }

    [Fact]
    public void A_stream_can_be_read_again_and_is_cited_by_its_name()
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes("date,Cases\n2021-01-01,1\n2021-01-02,4\n"));
        var source = DataSource.FromStream(stream, "upload.csv");
        Assert.Equal([1.0, 4.0], source.Read().Columns[0].Values);
        var failure = Assert.Throws<StudyException>(() => source.Read(new DataOptions { Column = "Deaths" }));
        Assert.Contains("upload.csv", failure.Diagnostics[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_parts_of_a_sweep_make_the_whole()
    {
        var study = Study.Parse(Sir);
        var whole = new SweepOptions { Vary = [new("beta", 0.3, 0.9, 700)], Outcomes = ["peak(I)"] };
        var parts = Enumerable.Range(1, 3).SelectMany(part => study.Sweep(whole with { Shard = (part, 3) }).Rows);
        Assert.Equal(study.Sweep(whole).Rows, parts);
    }

    [Fact]
    public void Progress_rises_to_the_number_of_runs()
    {
        var reports = new ProgressLog();
        Study
            .Parse(Sir)
            .Sweep(new SweepOptions { Vary = [new("beta", 0.3, 0.9, 700)], Outcomes = ["peak(I)"] }, reports);
        Assert.Equal(reports.Select(report => report.Done).Order(), reports.Select(report => report.Done));
        Assert.Equal(new WorkProgress(700, 700), reports[^1]);
    }

    [Theory]
    [MemberData(nameof(LongCalls))]
    public void A_call_stops_when_it_is_cancelled(string name)
    {
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() => Call(name, cancelled));
    }

    [Theory]
    [MemberData(nameof(LongCalls))]
    public void Nothing_in_a_result_can_be_changed(string name) =>
        AssertImmutable(Call(name, CancellationToken.None), name);

    [Fact]
    public void A_remedy_names_the_flag_only_in_the_command()
    {
        using var sandbox = new Sandbox();
        var path = sandbox.Write("study.wabah", Sir);
        var failure = Assert.Throws<StudyException>(() => Study.Load(path).With("nothing", 1));
        Assert.DoesNotContain("--set", failure.Message, StringComparison.Ordinal);
        Assert.Contains(
            "--set changes only",
            Sandbox.RunCommand("check", path, "--set", "nothing=1").Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_option_that_is_wrong_in_itself_is_refused_by_name()
    {
        Assert.Throws<ArgumentOutOfRangeException>("Count", () => new StochasticRuns { Count = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("Step", () => new StudyOptions { Step = double.NaN });
        Assert.Throws<ArgumentException>("Dates", () => new DataOptions { Dates = "dmy" });
    }

    [Fact]
    public void A_date_is_refused_where_the_study_has_none()
    {
        var options = new ForecastOptions { From = new DateOnly(1918, 10, 1) };
        var failure = Assert.Throws<StudyException>(() => Study.Load(ExamplePath("baltimore")).Forecast(options));
        Assert.Equal("1918-10-01 is not a whole number", failure.Diagnostics[0].Message);
    }

    private static DataSource Column(string name, double[] values) =>
        DataSource.FromSeries(Days, new Dictionary<string, double[]> { [name] = values });

    private static object Call(string name, CancellationToken cancellation)
    {
        var study = Study.Load(ExamplePath("boarding-school"));
        var range = new ParameterRange("beta", 1, 2);
        return name switch
        {
            "simulate" => study.Simulate(new SimulationOptions(), cancellation),
            "analyze" => study.Analyze(cancellation: cancellation),
            "estimate" => Study.Parse(Decay, options: WithDecayData).Estimate(cancellation: cancellation),
            "forecast" => Study.Load(ExamplePath("baltimore")).Forecast(cancellation: cancellation),
            "sweep" => study.Sweep(
                new()
                {
                    Vary = [range],
                    Outcomes = ["peak(I)"],
                    Samples = 5,
                },
                null,
                cancellation
            ),
            "sensitivity" => study.Sensitivity(
                new()
                {
                    Vary = [range],
                    Outcome = "peak(I)",
                    Samples = 50,
                },
                null,
                cancellation
            ),
            "stochastic" => study.SimulateStochastic(new() { Runs = new() { Count = 20 } }, null, cancellation),
            "export" => study.Export(ExportFormat.Python, cancellation: cancellation),
            _ => study.Report(cancellation: cancellation),
        };
    }

    /// <summary>
    /// Walks all that a result holds. No property may have a public setter, and no list may take a change.
    /// </summary>
    private static void AssertImmutable(object? value, string path)
    {
        if (value is null or string)
        {
            return;
        }

        if (value is IEnumerable items)
        {
            var isWritable =
                value is Array { Length: > 0 } or IList { IsReadOnly: false } or IDictionary { IsReadOnly: false };
            Assert.False(isWritable, $"{path} can be changed");
            var contents = value is IDictionary map ? map.Values : items;
            AssertImmutable(contents.Cast<object?>().FirstOrDefault(), path + "[0]");
            return;
        }

        foreach (
            var property in value.GetType().Namespace == "Wabah"
                ? value.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
                : []
        )
        {
            var setter = property.GetSetMethod();
            var isInitOnly = setter?.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit));
            Assert.False(isInitOnly == false, $"{path}.{property.Name} can be set");
            AssertImmutable(property.GetValue(value), $"{path}.{property.Name}");
        }
    }

    private sealed class ProgressLog : List<WorkProgress>, IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => Add(value);
    }
}
