using Wabah.Ensembles;

namespace Wabah.Inference;

/// <summary>The model's value for every row, and its slopes in the unknowns. Each thread has its own.</summary>
internal sealed class Predictor(Problem problem)
{
    /// <summary>The step of a central difference on an unknown's scale.</summary>
    private const double Nudge = 1e-4;

    private readonly int size = problem.Unknowns.Count;
    private readonly int rows = problem.Predicted;
    private Tracer.Workspace? values;
    private Tracer.Workspace? slopes;

    public StudyException? Failure => values?.Failure ?? slopes?.Failure;

    /// <summary>The means at each of some points; NaN where the run fails, or if hasty where it is slow.</summary>
    public List<double[]> Means(IReadOnlyList<double[]> points, bool isHasty = false)
    {
        values ??= new(problem.Values);
        var all = new List<double[]>(points.Count);
        var inputs = new double[values.Runs * size];
        for (var first = 0; first < points.Count; first += values.Runs)
        {
            var count = Math.Min(values.Runs, points.Count - first);
            for (var run = 0; run < count; run++)
            {
                points[first + run].CopyTo(inputs, run * size);
            }

            values.Trace(inputs.AsSpan(0, count * size), count, isHasty);
            for (var run = 0; run < count; run++)
            {
                all.Add(Column(values.Values, run, values.Runs));
            }
        }

        return all;
    }

    /// <summary>The means, and for each row its slope in each unknown's value.</summary>
    public (double[] Means, double[] Slopes) Slopes(double[] theta) =>
        problem.Slopes is { } tracer
        && Exact(slopes ??= new(tracer), theta) is var exact
        && Simulation.Vectors.AreFinite(exact.Slopes)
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
    private (double[] Means, double[] Slopes) Exact(Tracer.Workspace space, double[] theta)
    {
        var jacobian = new double[rows * size];
        for (var first = 0; first < size; first += space.Runs)
        {
            var count = Math.Min(space.Runs, size - first);
            var inputs = new double[count * 2 * size];
            for (var run = 0; run < count; run++)
            {
                theta.CopyTo(inputs, run * 2 * size);
                inputs[(run * 2 * size) + size + first + run] = 1;
            }

            space.Trace(inputs, count);
            for (var i = 0; i < rows; i++)
            {
                space.Values.AsSpan(((2 * i) + 1) * space.Runs, count).CopyTo(jacobian.AsSpan((i * size) + first));
            }
        }

        return (Column(space.Values, 0, 2 * space.Runs), jacobian);
    }

    private (double[] Means, double[] Slopes) Differences(double[] theta)
    {
        double[] Moved(int j, int sign) =>
            [
                .. theta.Select(
                    (value, k) =>
                        k == j
                            ? problem.Unknowns[j].ToValue(problem.Unknowns[j].ToScale(value) + (sign * Nudge))
                            : value
                ),
            ];
        List<double[]> points =
        [
            theta,
            .. Enumerable.Range(0, size).SelectMany(j => new[] { Moved(j, 1), Moved(j, -1) }),
        ];
        var means = Means(points);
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
