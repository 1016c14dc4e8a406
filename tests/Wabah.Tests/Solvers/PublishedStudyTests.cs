namespace Wabah.Tests.Solvers;

/// <summary>
/// The examples against values worked out from the papers' equations with SciPy (DOP853, rtol 1e-13).
/// </summary>
public sealed class PublishedStudyTests
{
    /// <param name="example">The example's name.</param>
    /// <param name="change">A change to its solver or its time span, as <see cref="OptionsFor"/> reads it.</param>
    /// <param name="scenario">The position of the scenario.</param>
    /// <param name="values">Outcomes, each followed by its value, between semicolons.</param>
    [Theory]
    [InlineData("bali", "", 0, "S(1) 4232951.744218; I(1) 90930.866893; R(1) 91117.388889; I(2022-09-30) 9701.065000")]
    [InlineData(
        "bali",
        "",
        0,
        "peak(I) 129302.871956; peak_time(I) 82.000000; end_time(I) 1043.000000; I(1043) 0.994520382"
    )]
    [InlineData(
        "bali",
        "",
        0,
        "mape(I) 38.8736; S(3) 4221287; I(3) 92449.93799; R(3) 101263.0619; S(2024-08-09) 2785912.262; "
            + "R(2024-07-31) 1629086.211"
    )]
    [InlineData("bali", "adaptive", 0, "end_time(I) 1051.4123")]
    [InlineData("papua-barat", "", 0, "S(0) 958874; I(40) 992.854302; final(I) 10151.445444")]
    [InlineData("papua-barat", "", 1, "S(0) 959166; I(40) 256.279030; I(180) 1311.411621")]
    [InlineData("papua-barat", "longer", 0, "peak(I) 14464.5187; peak_time(I) 243.2732")]
    [InlineData("papua-barat", "longer", 1, "peak(I) 10644.9108; peak_time(I) 469.1739")]
    [InlineData(
        "pekanbaru",
        "",
        0,
        "I(100) 0.475445774; peak(I) 1.000000; peak_time(I) 0.000000; beta*S(0)/(alpha+m) 0.81818"
    )]
    [InlineData("pekanbaru", "", 1, "I(100) 1.30765897; peak(I) 8.000000; peak_time(I) 0.000000")]
    [InlineData(
        "sir-dynamics",
        "adaptive",
        0,
        "peak(I) 0.19350463; peak_time(I) 6.454435; final(S) 0.23753446; final(R) 0.86246554"
    )]
    [InlineData(
        "sir-dynamics",
        "adaptive",
        1,
        "peak(I) 0.10000000; peak_time(I) 0.000000; final(S) 0.87230344; final(R) 0.22769656"
    )]
    [InlineData(
        "sir-dynamics",
        "adaptive",
        2,
        "peak(I) 0.15672094; peak_time(I) 5.952854; final(S) 0.26389585; final(R) 0.73610415"
    )]
    [InlineData("sir-dynamics", "adaptive", 0, "S(10) 0.43350997; I(10) 0.16498574; R(10) 0.50150429")]
    [InlineData("sir-dynamics", "step 1", 0, "S(10) 0.43351103; I(10) 0.16498619; R(10) 0.50150279")]
    [InlineData("quarantine", "", 0, "peak(I1) 0.14752238; peak_time(I1) 25.81; I1(100) 0.030830347586")]
    [InlineData("quarantine", "", 1, "peak(I1) 0.05226185; peak_time(I1) 26.22; I1(100) 0.007705036541")]
    [InlineData(
        "quarantine",
        "longer",
        0,
        "final(S) 0.2846390625; final(E) 0.0088316165; final(I1) 0.0405358264; final(I2) 0.0101339566; "
            + "final(R) 0.7059263506"
    )]
    [InlineData(
        "quarantine",
        "longer",
        1,
        "final(S) 0.4971578740; final(E) 0.0062079275; final(I1) 0.0132684348; final(I2) 0.0071233695; "
            + "final(R) 0.4963915361"
    )]
    public void A_run_gives_the_reference_values(string example, string change, int scenario, string values)
    {
        var run = Study.Load(ExamplePath(example), OptionsFor(change)).Simulate().Scenarios[scenario];
        foreach (var pair in values.Split("; "))
        {
            var words = pair.Split(' ');
            var outcome = words[0];
            var figure = words[1];
            AssertRoundsTo(figure, run.Outcome(outcome));
        }
    }

    [Theory]
    [InlineData("bali", "mape(I)", "W205 W210")]
    [InlineData("papua-barat", "", "")]
    [InlineData("pekanbaru", "R0 peak(I) peak_time(I) R0", "")]
    [InlineData("sir-dynamics", "final(S) peak(I) final(R)", "W202")]
    [InlineData("quarantine", "R0", "")]
    [InlineData("boarding-school", "", "")]
    public void An_example_has_these_unreproduced_claims_and_warnings(string example, string claims, string warnings)
    {
        var result = Study.Load(ExamplePath(example)).Simulate();
        var unreproduced = result.ClaimChecks.Where(check => check.IsReproduced != true);
        Assert.Equal(claims, string.Join(' ', unreproduced.Select(check => check.Claim.Outcome.Text)));
        Assert.Equal(warnings, string.Join(' ', result.Diagnostics.Select(warning => warning.Code)));
    }

    [Fact]
    public void The_boarding_school_has_the_reference_sum_of_squares()
    {
        var baseline = Study.Load(ExamplePath("boarding-school")).Simulate().Scenarios[0];
        var sumOfSquares = baseline.Comparisons[0].Rows.Sum(row => row.Error * row.Error);
        AssertRoundsTo("4121.9415", sumOfSquares);
    }

    [Fact]
    public void The_real_Bali_series_gives_its_MAPE_and_the_running_total_warning()
    {
        var options = new StudyOptions { DataFile = ReferencePath("data/indonesia/bali.csv") };
        var result = Study.Load(ExamplePath("bali"), options).Simulate();
        AssertRoundsTo("50.66", result.Scenarios[0].Outcome("mape(I)"));
        Assert.Equal(350, result.Scenarios[0].Comparisons[0].MapeRowCount);
        Assert.Contains(result.Diagnostics, warning => warning.Code == "W210");
    }

    private static StudyOptions OptionsFor(string change) =>
        change switch
        {
            "adaptive" => new StudyOptions { Solver = SolverMethod.Adaptive },
            "step 1" => new StudyOptions { Step = 1 },
            "longer" => new StudyOptions { Time = "0:4000" },
            _ => new StudyOptions(),
        };
}
