using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// Holds a function of the coordinates near a target while a likelihood is maximized. The penalty, which is taken from
/// the log-likelihood, is ((function − target) / width)² / 2.
/// </summary>
/// <param name="Function">The function to hold.</param>
/// <param name="Target">Where to hold it.</param>
/// <param name="Width">About how far the function may miss the target.</param>
internal sealed record QuadraticPenalty(Func<double[], double> Function, double Target, double Width)
{
    public double ValueAt(double[] point) => Math.Pow(MissInWidths(point), 2) / 2;

    /// <summary>Changes a model of the log-likelihood near a point into a model of it less the penalty.</summary>
    public void ApplyTo(QuadraticModel model, double[] point, FitProblem problem)
    {
        var missGradient = Array.ConvertAll(problem.GradientOf(Function, point), slope => slope / Width);
        Vectors.SubtractScaled(model.Gradient, MissInWidths(point), missGradient);

        var size = missGradient.Length;
        for (var j = 0; j < size; j++)
        {
            Vectors.AddScaled(model.Curvature.AsSpan(j * size, size), missGradient[j], missGradient);
        }
    }

    private double MissInWidths(double[] point) => (Function(point) - Target) / Width;
}
