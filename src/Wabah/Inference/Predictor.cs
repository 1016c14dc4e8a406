using Wabah.Numerics;
using Wabah.Solvers.Batch;

namespace Wabah.Inference;

/// <summary>The model's value for every row, and how those values depend on the parameters.</summary>
/// <param name="Means">The model's value for each row.</param>
/// <param name="Jacobian">For each row in turn, the derivative of its mean in each parameter's value.</param>
internal readonly record struct Prediction(double[] Means, double[] Jacobian);

/// <summary>
/// Runs the model of a fit with given values of the parameters, and reads off its value for every row. It keeps
/// buffers between calls, so each thread needs its own.
/// </summary>
internal sealed class Predictor(FitProblem problem)
{
    /// <summary>The step of a central difference, in coordinates.</summary>
    private const double DifferenceStep = 1e-4;

    private readonly int parameterCount = problem.Parameters.Count;
    private readonly int rowCount = problem.PredictedRowCount;
    private TrajectorySampler.Workspace? meanWorkspace;
    private TrajectorySampler.Workspace? derivativeWorkspace;

    /// <summary>Why a run failed, if one has.</summary>
    public StudyException? Failure => meanWorkspace?.Failure ?? derivativeWorkspace?.Failure;

    /// <summary>The means of the rows for each set of values. They are NaN where the run fails.</summary>
    /// <param name="valueSets">The parameters' values for each run.</param>
    /// <param name="skipSlowRuns">Whether to give up on a run that needs many steps, and give NaN for it too.</param>
    public List<double[]> PredictMeans(IReadOnlyList<double[]> valueSets, bool skipSlowRuns = false)
    {
        meanWorkspace ??= new TrajectorySampler.Workspace(problem.CompiledModel.ForMeans);
        var laneCount = meanWorkspace.LaneCount;
        var inputs = new double[laneCount * parameterCount];
        var meansOfRuns = new List<double[]>(valueSets.Count);
        for (var first = 0; first < valueSets.Count; first += laneCount)
        {
            var runCount = Math.Min(laneCount, valueSets.Count - first);
            for (var lane = 0; lane < runCount; lane++)
            {
                valueSets[first + lane].CopyTo(inputs, lane * parameterCount);
            }

            meanWorkspace.Sample(inputs.AsSpan(0, runCount * parameterCount), runCount, skipSlowRuns);
            for (var lane = 0; lane < runCount; lane++)
            {
                meansOfRuns.Add(ReadMeans(meanWorkspace.Values, lane, cellsPerRow: laneCount));
            }
        }

        return meansOfRuns;
    }

    /// <summary>The derivatives are exact where the model allows that, and otherwise are central differences.</summary>
    public Prediction PredictWithJacobian(double[] values)
    {
        if (problem.CompiledModel.ForDerivatives is { } sampler)
        {
            derivativeWorkspace ??= new TrajectorySampler.Workspace(sampler);
            var exact = SolveSensitivityEquations(derivativeWorkspace, values);
            if (Vectors.AreFinite(exact.Jacobian))
            {
                return exact;
            }
        }

        return TakeDifferences(values);
    }

    /// <summary>Every lane makes the same run, and carries its derivative in a different parameter.</summary>
    private Prediction SolveSensitivityEquations(TrajectorySampler.Workspace workspace, double[] values)
    {
        // A lane's inputs are the values, followed by a direction that is 1 for its own parameter and 0 for the rest.
        var inputsPerLane = 2 * parameterCount;

        // A row's output is its mean in every lane, followed by its derivative in every lane.
        var laneCount = workspace.LaneCount;
        var cellsPerRow = 2 * laneCount;

        var jacobian = new double[rowCount * parameterCount];
        for (var first = 0; first < parameterCount; first += laneCount)
        {
            var runCount = Math.Min(laneCount, parameterCount - first);
            var inputs = new double[runCount * inputsPerLane];
            for (var lane = 0; lane < runCount; lane++)
            {
                values.CopyTo(inputs, lane * inputsPerLane);
                inputs[(lane * inputsPerLane) + parameterCount + first + lane] = 1;
            }

            workspace.Sample(inputs, runCount);
            for (var row = 0; row < rowCount; row++)
            {
                var derivatives = workspace.Values.AsSpan((row * cellsPerRow) + laneCount, runCount);
                derivatives.CopyTo(jacobian.AsSpan((row * parameterCount) + first));
            }
        }

        return new Prediction(ReadMeans(workspace.Values, lane: 0, cellsPerRow), jacobian);
    }

    private Prediction TakeDifferences(double[] values)
    {
        // The first run has the values as they are. Then each parameter has a run above its value, and one below.
        List<double[]> valueSets = [values];
        for (var j = 0; j < parameterCount; j++)
        {
            valueSets.Add(MoveCoordinate(values, j, DifferenceStep));
            valueSets.Add(MoveCoordinate(values, j, -DifferenceStep));
        }

        var meansOfRuns = PredictMeans(valueSets);
        var jacobian = new double[rowCount * parameterCount];
        for (var j = 0; j < parameterCount; j++)
        {
            var above = (2 * j) + 1;
            var below = above + 1;
            var step = valueSets[above][j] - valueSets[below][j];
            for (var row = 0; row < rowCount; row++)
            {
                jacobian[(row * parameterCount) + j] = (meansOfRuns[above][row] - meansOfRuns[below][row]) / step;
            }
        }

        return new Prediction(meansOfRuns[0], jacobian);
    }

    private double[] MoveCoordinate(double[] values, int parameterIndex, double step)
    {
        var parameter = problem.Parameters[parameterIndex];
        var moved = values.ToArray();
        moved[parameterIndex] = parameter.ToValue(parameter.ToCoordinate(values[parameterIndex]) + step);
        return moved;
    }

    private double[] ReadMeans(double[] output, int lane, int cellsPerRow)
    {
        var means = new double[rowCount];
        for (var row = 0; row < rowCount; row++)
        {
            means[row] = output[(row * cellsPerRow) + lane];
        }

        return means;
    }
}
