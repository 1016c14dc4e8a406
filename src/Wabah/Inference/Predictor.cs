using Wabah.Solvers.Batch;

namespace Wabah.Inference;

/// <summary>The model's value for every row, and its slopes in the unknowns. Each thread has its own.</summary>
internal sealed class Predictor(FitProblem fitProblem)
{
    /// <summary>The step of a central difference on an unknown's scale.</summary>
    private const double Nudge = 1e-4;

    private readonly int size = fitProblem.Parameters.Count;
    private readonly int rows = fitProblem.PredictedRowCount;
    private TrajectorySampler.Workspace? values;
    private TrajectorySampler.Workspace? slopes;

    public StudyException? Failure => values?.Failure ?? slopes?.Failure;

    /// <summary>The means at each of some points; NaN where the run fails, or if hasty where it is slow.</summary>
    public List<double[]> PredictMeans(IReadOnlyList<double[]> points, bool isHasty = false)
    {
        values ??= new(fitProblem.MeanSampler);
        var all = new List<double[]>(points.Count);
        var inputs = new double[values.LaneCount * size];
        for (var first = 0; first < points.Count; first += values.LaneCount)
        {
            var count = Math.Min(values.LaneCount, points.Count - first);
            for (var run = 0; run < count; run++)
            {
                points[first + run].CopyTo(inputs, run * size);
            }

            values.Sample(inputs.AsSpan(0, count * size), count, isHasty);
            for (var run = 0; run < count; run++)
            {
                all.Add(Column(values.Values, run, values.LaneCount));
            }
        }

        return all;
    }

    /// <summary>The means, and for each row its slope in each unknown's value.</summary>
    public (double[] Means, double[] Slopes) PredictWithJacobian(double[] theta) =>
        fitProblem.DerivativeSampler is { } trajectorySampler
        && Exact(slopes ??= new(trajectorySampler), theta) is var exact
        && Wabah.Numerics.Vectors.AreFinite(exact.Slopes)
            ? exact
            : Differences(theta);

    private double[] Column(double[] table, int run, int stride)
    {
        var column = new double[rows];
        for (var i = 0; i < rows; i++)
        {
            column[i] = table[(i * stride) + run];
        }

        return column;
    }

    /// <summary>Each lane carries the same run, and its derivative in another unknown.</summary>
    private (double[] Means, double[] Slopes) Exact(TrajectorySampler.Workspace space, double[] theta)
    {
        var jacobian = new double[rows * size];
        for (var first = 0; first < size; first += space.LaneCount)
        {
            var count = Math.Min(space.LaneCount, size - first);
            var inputs = new double[count * 2 * size];
            for (var run = 0; run < count; run++)
            {
                theta.CopyTo(inputs, run * 2 * size);
                inputs[(run * 2 * size) + size + first + run] = 1;
            }

            space.Sample(inputs, count);
            for (var i = 0; i < rows; i++)
            {
                space.Values.AsSpan(((2 * i) + 1) * space.LaneCount, count).CopyTo(jacobian.AsSpan((i * size) + first));
            }
        }

        return (Column(space.Values, 0, 2 * space.LaneCount), jacobian);
    }

    private (double[] Means, double[] Slopes) Differences(double[] theta)
    {
        double[] Moved(int j, int sign) =>
            [
                .. theta.Select(
                    (value, k) =>
                        k == j
                            ? fitProblem
                                .Parameters[j]
                                .ToValue(fitProblem.Parameters[j].ToCoordinate(value) + (sign * Nudge))
                            : value
                ),
            ];
        List<double[]> points =
        [
            theta,
            .. Enumerable.Range(0, size).SelectMany(j => new[] { Moved(j, 1), Moved(j, -1) }),
        ];
        var means = PredictMeans(points);
        var jacobian = new double[rows * size];
        for (var cell = 0; cell < jacobian.Length; cell++)
        {
            var (i, j) = Math.DivRem(cell, size);
            jacobian[cell] =
                (means[(2 * j) + 1][i] - means[(2 * j) + 2][i]) / (points[(2 * j) + 1][j] - points[(2 * j) + 2][j]);
        }

        return (means[0], jacobian);
    }
}
