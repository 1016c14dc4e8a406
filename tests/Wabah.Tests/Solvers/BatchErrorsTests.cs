using Wabah.Solvers.Batch;

namespace Wabah.Tests.Solvers;

/// <summary>The errors of a step of order 8, against Hairer's formula worked out for one run at a time.</summary>
public sealed class BatchErrorsTests
{
    [Theory]
    [InlineData(1, 3)]
    [InlineData(1, 21)]
    [InlineData(8, 1)]
    [InlineData(32, 1)]
    public void No_run_has_its_error_lessened_by_the_rough_error_of_another(int laneCount, int rowCount)
    {
        var random = new Random(laneCount + rowCount);
        double[] Draw() =>
            [.. Enumerable.Range(0, laneCount * rowCount).Select(_ => Math.Exp(20 * random.NextDouble()))];
        var errors = Draw();
        var roughErrors = Draw();
        var corrected = new double[laneCount];

        BatchErrors.Correct(errors, roughErrors, corrected);

        for (var run = 0; run < laneCount; run++)
        {
            var error = errors.Chunk(laneCount).Max(row => row[run]);
            var rough = roughErrors.Chunk(laneCount).Max(row => row[run]);
            AssertNear(error * error / Math.Sqrt((error * error) + (rough * rough / 100)), corrected[run], 1e-12);
        }
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0, 5, 0)]
    [InlineData(1e200, 1, 1e200)]
    [InlineData(double.PositiveInfinity, 1, double.PositiveInfinity)]
    [InlineData(double.NaN, 1, double.NaN)]
    public void An_error_of_zero_passes_and_a_huge_one_does_not(double error, double roughError, double expected)
    {
        var corrected = new double[1];
        BatchErrors.Correct([error], [roughError], corrected);
        Assert.Equal(expected, corrected[0]);
    }
}
