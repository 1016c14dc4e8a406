using MathNet.Numerics.Distributions;
using Wabah.Inference;
using static System.FormattableString;

namespace Wabah.Tests.Inference;

/// <summary>
/// Fits thousands of simulated series of few rows, whose spread must be estimated too, and counts the 95 % intervals
/// that hold the truth. The true means are closed forms. To be quick, each study is compiled once, and its searches
/// start from the truth.
/// </summary>
public sealed class SmallSampleCoverageTests : IDisposable
{
    /// <summary>With so many, 93 % and 97 % are three standard errors from 95 %.</summary>
    private const int FitCount = 1100;

    private const double LastTime = 20;

    private const string Linear = """
        X -> : b
        fit b in -100 to 100
        fit X(0) in -1000 to 2000
        """;

    /// <summary>An SIS epidemic, which follows a logistic curve.</summary>
    private const string Epidemic = """
        S -> X : beta*S*X/1000
        X -> S : gamma*X
        S(0) = 980
        X(0) = 20
        fit beta in 0.05 to 5
        fit gamma in 0.001 to 5
        """;

    private readonly Sandbox box = new();
    private readonly Random random = new(5);

    public static TheoryData<string, string, int> Cases =>
        new MatrixTheoryData<string, string, int>(["linear", "epidemic"], ["normal", "negbin"], [5, 10, 50]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Intervals_cover_93_to_97_per_cent(string model, string errors, int rowCount)
    {
        var isLinear = model == "linear";
        Func<double, double> meanAt = isLinear ? time => 500 - (10 * time) : Logistic;
        double[] truth = isLinear ? [10, 500] : [0.6, 0.2];

        // The slope; or the logarithm of R0, which is derived from both rates.
        Func<double[], double> quantity = isLinear ? values => values[0] : values => Math.Log(values[0] / values[1]);
        var problem = Compile(isLinear ? Linear : Epidemic, errors, rowCount);
        var predictor = new Predictor(problem);
        var atTruth = new Likelihood(problem, predictor).Evaluate(problem.ToPoint(truth));

        var hitCount = 0;
        for (var k = 0; k < FitCount; k++)
        {
            var written = problem.Series[0];
            var rows = written.Rows.Select(row => row with { Value = AddNoise(meanAt(row.Time), errors) });
            var likelihood = new Likelihood(
                problem,
                predictor,
                [new ObservedSeries(written.Observation, [.. rows], 0)]
            );
            var maximum = new LevenbergMarquardt(likelihood).Maximize(likelihood.Rescore(atTruth));
            var profile = new LikelihoodUncertainty(likelihood, new LocalMaxima([maximum])).CreateProfile(predictor);
            var interval = profile.Interval(point => quantity(problem.ToValues(point)));
            hitCount += interval.Lower <= quantity(truth) && quantity(truth) <= interval.Upper ? 1 : 0;
        }

        var coverage = 100.0 * hitCount / FitCount;
        TestContext.Current.TestOutputHelper?.WriteLine($"{model}, {errors}, {rowCount} rows: {coverage:F1} %");
        Assert.InRange(coverage, 93, 97);
    }

    public void Dispose() => box.Dispose();

    private static double Logistic(double time)
    {
        const double level = 1000 * (1 - (0.2 / 0.6));
        return level / (1 + (((level / 20) - 1) * Math.Exp(-0.4 * time)));
    }

    private FitProblem Compile(string model, string errors, int rowCount)
    {
        var rows = Enumerable.Range(1, rowCount).Select(row => Invariant($"{LastTime * row / rowCount},1"));
        var text = $"{model}\ntime 0 to {LastTime}\nobserve X = \"y\" ~ {errors}";
        var study = box.Load(text, "t,y\n" + string.Join('\n', rows));
        return new FitProblem(study, double.PositiveInfinity, CancellationToken.None);
    }

    private double AddNoise(double mean, string errors) =>
        errors == "normal"
            ? Normal.Sample(random, mean, 15)
            : Poisson.Sample(random, mean * Gamma.Sample(random, 20, 20));
}
