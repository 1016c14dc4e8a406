using Wabah.Sweeps;

namespace Wabah.Tests.Sweeps;

public sealed class SensitivityTests
{
    private const string Ishigami = "sin(a) + 7*sin(b)^2 + 0.1*c^4*sin(a)";

    /// <summary>
    /// The first-order and then the total indices of Ishigami's function, from its partial variances.
    /// </summary>
    private static double[] Known
    {
        get
        {
            var pi4 = Math.Pow(Math.PI, 4);
            var pi8 = Math.Pow(Math.PI, 8);
            var a = Math.Pow(1 + (0.1 * pi4 / 5), 2) / 2;
            var b = 49.0 / 8;
            var ac = 0.01 * pi8 * 8 / 225;
            return [.. new[] { a, b, 0, a + ac, b, ac }.Select(part => part / (a + b + ac))];
        }
    }

    [Fact]
    public void Sobol_indices_of_Ishigamis_function_are_right() =>
        Assert.All(Known.Zip(Analyse(Ishigami, isSobol: true).Indices.SelectMany(kind => kind.Estimates)), pair =>
            Assert.Equal(pair.First, pair.Second.Value, 0.02)
        );

    [Fact]
    public void Their_intervals_cover_the_truth()
    {
        var covered = Enumerable
            .Range(1, 40)
            .SelectMany(seed =>
                Known.Zip(Analyse(Ishigami, isSobol: true, 500, seed).Indices.SelectMany(kind => kind.Estimates))
            )
            .Average(pair => pair.Second.Lower <= pair.First && pair.First <= pair.Second.Upper ? 1 : 0);
        Assert.InRange(covered, 0.9, 0.995);
    }

    [Fact]
    public void PRCC_is_the_partial_correlation_of_ranks()
    {
        // From the inverse of the ranks' correlation matrix, which is another way to the same figure.
        var random = new Random(5);
        var rows = Enumerable
            .Range(0, 300)
            .Select(_ => (A: random.NextDouble(), B: random.NextDouble()))
            .Select(x => new[] { x.A, x.B, Math.Exp((2 * x.A) - x.B + random.NextDouble()) })
            .ToList();
        var inverse = MathNet
            .Numerics.Statistics.Correlation.SpearmanMatrix(
                Enumerable.Range(0, 3).Select(i => rows.Select(row => row[i]).ToArray())
            )
            .Inverse();
        Assert.All(GlobalSensitivity.Prcc(rows, 2)[0].Estimates.Index(), pair =>
            AssertNear(
                -inverse[pair.Index, 2] / Math.Sqrt(inverse[pair.Index, pair.Index] * inverse[2, 2]),
                pair.Item.Value
            )
        );
    }

    [Theory]
    [InlineData("a^3 - b", null)]
    [InlineData("a^2 - b", "both rises and falls with a")]
    [InlineData("1 + 1e-12*a", "does not change")]
    [InlineData("sqrt(a) + b", "leave out the runs")]
    public void What_the_indices_cannot_tell_is_said(string formula, string? words)
    {
        var said = Analyse(formula, isSobol: false).Warnings.Where(warning => warning.Code == "W218").ToList();
        Assert.Equal(words is null ? 0 : 1, said.Count);
        Assert.All(said, warning => Assert.Contains(words!, warning.Message, StringComparison.Ordinal));
    }

    private static SensitivityAnalysis Analyse(string formula, bool isSobol, int? samples = null, int seed = 1)
    {
        var study = Study.Parse($"x' = {formula}\na = 1\nb = 1\nc = 1\ntime 0 to 1");
        List<SweepFactor> factors = [.. "abc".Select(name => new SweepFactor($"{name}", -Math.PI, Math.PI))];
        var outcome = SweepSetup.ParseOutcomes(
            study,
            formula.StartsWith("sqrt", StringComparison.Ordinal) ? formula : "final(x)"
        )[0];
        var analysis = new SensitivityAnalysis(
            study,
            study.Baseline,
            factors,
            outcome,
            isSobol,
            samples,
            new() { Seed = (ulong)seed }
        );
        analysis.Run();
        return analysis;
    }
}
