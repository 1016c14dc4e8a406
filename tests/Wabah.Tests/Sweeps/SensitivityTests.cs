using MathNet.Numerics.Statistics;
using Wabah.Numerics;
using Wabah.Sweeps;

namespace Wabah.Tests.Sweeps;

/// <summary>Global sensitivity indices, for formulas whose indices are known.</summary>
public sealed class SensitivityTests
{
    /// <summary>Ishigami's function, the usual test of Sobol's indices. Each factor runs from −π to π.</summary>
    private const string Ishigami = "sin(a) + 7*sin(b)^2 + 0.1*c^4*sin(a)";

    [Fact]
    public void Sobol_indices_of_Ishigamis_function_are_right()
    {
        var summary = Analyse(Ishigami, isSobol: true);
        foreach (var (exact, estimate) in ExactIshigamiIndices().Zip(AllEstimates(summary)))
        {
            Assert.Equal(exact, estimate.Value, 0.02);
        }
    }

    [Fact]
    public void The_intervals_of_Sobol_indices_cover_the_truth()
    {
        var isCovered = new List<bool>();
        for (var seed = 1; seed <= 40; seed++)
        {
            var summary = Analyse(Ishigami, isSobol: true, sampleCount: 500, seed);
            foreach (var (exact, estimate) in ExactIshigamiIndices().Zip(AllEstimates(summary)))
            {
                isCovered.Add(estimate.Lower <= exact && exact <= estimate.Upper);
            }
        }

        var coverage = isCovered.Average(covered => covered ? 1 : 0);
        Assert.InRange(coverage, 0.9, 0.995);
    }

    [Fact]
    public void PRCC_is_the_partial_correlation_of_ranks()
    {
        var random = new Random(5);
        var runs = new List<SampledRun>();
        while (runs.Count < 300)
        {
            var a = random.NextDouble();
            var b = random.NextDouble();
            runs.Add(new SampledRun([a, b], Math.Exp((2 * a) - b + random.NextDouble())));
        }

        // The inverse of the ranks' correlation matrix gives the same coefficients by another route.
        const int outcome = 2;
        var correlations = Correlation.SpearmanMatrix(
            runs.Select(run => run.FactorValues[0]).ToArray(),
            runs.Select(run => run.FactorValues[1]).ToArray(),
            runs.Select(run => run.Outcome).ToArray()
        );
        var inverse = correlations.Inverse();
        foreach (var (factor, estimate) in PartialRankCorrelation.Compute(runs, factorCount: 2).Estimates.Index())
        {
            var expected = -inverse[factor, outcome] / Math.Sqrt(inverse[factor, factor] * inverse[outcome, outcome]);
            AssertNear(expected, estimate.Value);
        }
    }

    [Theory]
    [InlineData("a^3 - b", null)]
    [InlineData("a^2 - b", "both rises and falls with a")]
    [InlineData("1 + 1e-12*a", "does not change")]
    [InlineData("sqrt(a) + b", "leave out the runs")]
    public void Indices_that_may_mislead_come_with_a_warning(string formula, string? words)
    {
        var warnings = Analyse(formula, isSobol: false).Warnings.Where(warning => warning.Code == "W218").ToList();
        Assert.Equal(words is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(words!, warning.Message, StringComparison.Ordinal));
    }

    /// <summary>The first-order and then the total indices of a, b and c, from the partial variances.</summary>
    private static double[] ExactIshigamiIndices()
    {
        var fromA = Math.Pow(1 + (0.1 * Math.Pow(Math.PI, 4) / 5), 2) / 2;
        var fromB = 49.0 / 8;
        var fromAWithC = 0.01 * Math.Pow(Math.PI, 8) * 8 / 225;
        var variance = fromA + fromB + fromAWithC;
        double[] firstOrder = [fromA, fromB, 0];
        double[] total = [fromA + fromAWithC, fromB, fromAWithC];
        return [.. firstOrder.Concat(total).Select(part => part / variance)];
    }

    private static IEnumerable<Estimate> AllEstimates(SensitivitySummary summary) =>
        summary.Indices.SelectMany(indices => indices.Estimates);

    /// <summary>
    /// Analyses a formula of a, b and c, by way of a model in which x grows at that rate for one day.
    /// </summary>
    private static SensitivitySummary Analyse(string formula, bool isSobol, int? sampleCount = null, int seed = 1)
    {
        var study = Study.Parse($"x' = {formula}\na = 1\nb = 1\nc = 1\ntime 0 to 1");
        List<SweepFactor> factors = [.. "abc".Select(name => new SweepFactor($"{name}", -Math.PI, Math.PI))];

        // The root of a negative number would make the run fail. As an outcome of its own, it is only blank.
        var outcomeText = formula.StartsWith("sqrt", StringComparison.Ordinal) ? formula : "final(x)";
        var outcome = SweepSetup.ParseOutcomes(study, outcomeText)[0];
        var settings = new EnsembleSettings { Seed = (ulong)seed };
        return GlobalSensitivity.Analyse(study, study.Baseline, factors, outcome, isSobol, sampleCount, settings);
    }
}
