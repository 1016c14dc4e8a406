using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>A spring that holds a function of the unknowns near a target, giving way by about its slack.</summary>
internal sealed record QuadraticPenalty(Func<double[], double> Function, double Target, double Width)
{
    public static double[] Gradient(
        Func<double[], double> function,
        double[] u,
        IReadOnlyList<FittedParameter> unknowns
    )
    {
        var gradient = new double[u.Length];
        var moved = u.ToArray();
        for (var j = 0; j < u.Length; j++)
        {
            var low = Math.Max(unknowns[j].MinCoordinate, u[j] - 1e-5);
            var high = Math.Min(unknowns[j].MaxCoordinate, u[j] + 1e-5);
            moved[j] = high;
            var above = function(moved);
            moved[j] = low;
            gradient[j] = (above - function(moved)) / (high - low);
            moved[j] = u[j];
        }

        return gradient;
    }

    public double ScaledDistance(double[] u) => (Function(u) - Target) / Width;
}

/// <summary>
/// Climbs a likelihood within the unknowns' ranges, by Levenberg and Marquardt's method with a trust region.
/// </summary>
internal sealed class LevenbergMarquardt(Likelihood likelihood, QuadraticPenalty? quadraticPenalty = null)
{
    /// <summary>A gain this small is lost in the solver's error, so the gradient is trusted instead.</summary>
    private const double Noise = 1e-5;

    private readonly IReadOnlyList<FittedParameter> unknowns = likelihood.Problem.Parameters;

    private double lastDamping;

    /// <summary>Whether the last climb ran out of steps.</summary>
    public bool RanOutOfSteps { get; private set; }

    /// <summary>Goes on until a step promises to gain less than the tolerance.</summary>
    public LikelihoodEvaluation Maximize(LikelihoodEvaluation at, double tolerance = 1e-11, int mostSteps = 300)
    {
        var radius = 1.0;
        var promised = double.PositiveInfinity;
        var height = Height(at);
        (double[] Gradient, double[] Curvature)? shape = null;
        for (var count = 0; !(RanOutOfSteps = count == mostSteps) && double.IsFinite(height); count++)
        {
            var (gradient, curvature) = shape ??= Shape(at);
            var (step, isDamped) = Step(at.Point, gradient, curvature, radius);
            var gain = Gain(step, gradient, curvature);
            var length = Vectors.MaxNorm(step);
            if (
                length < 1e-10
                || (gain >= 0 && !isDamped && (gain < tolerance || (gain < Noise && gain > 0.9 * promised)))
            )
            {
                break;
            }

            var trial = gain > 0 ? likelihood.Evaluate([.. at.Point.Select((u, j) => u + step[j])]) : at;
            var rise = Height(trial) - height;
            var isFine = gain is > 0 and < Noise && !isDamped && rise > -Noise;
            radius =
                isFine ? radius
                : !(rise > 0) ? length / 4
                : rise < 0.25 * gain ? length / 2
                : rise > 0.6 * gain ? Math.Min(3, Math.Max(radius, 2 * length))
                : radius;
            if (rise > 0 || isFine)
            {
                at = trial;
                height = height + rise;
                promised = gain;
                shape = null;
            }

            if (isDamped && gain >= 0 && gain < Math.Max(tolerance, 1e-8) && !(rise > 0.6 * gain && length < 1))
            {
                break;
            }
        }

        return at;
    }

    private static double Gain(double[] step, double[] gradient, double[] curvature)
    {
        var gain = 0.0;
        for (var i = 0; i < step.Length; i++)
        {
            gain += step[i] * (gradient[i] - (Vectors.Dot(step, curvature.AsSpan(i * step.Length)) / 2));
        }

        return gain;
    }

    private double Height(LikelihoodEvaluation at) =>
        at.LogLikelihood - (quadraticPenalty is null ? 0 : Math.Pow(quadraticPenalty.ScaledDistance(at.Point), 2) / 2);

    private (double[] Gradient, double[] Curvature) Shape(LikelihoodEvaluation at)
    {
        var (gradient, curvature) = likelihood.Derivatives(at);
        if (quadraticPenalty is not null)
        {
            var pull = Array.ConvertAll(
                QuadraticPenalty.Gradient(quadraticPenalty.Function, at.Point, unknowns),
                slope => slope / quadraticPenalty.Width
            );
            Vectors.SubtractScaled(gradient, quadraticPenalty.ScaledDistance(at.Point), pull);
            for (var j = 0; j < pull.Length; j++)
            {
                Vectors.SubtractScaled(curvature.AsSpan(j * pull.Length, pull.Length), -pull[j], pull);
            }
        }

        return (gradient, curvature);
    }

    /// <summary>
    /// The least damped step that keeps within the radius. Unknowns that press on a bound are held there.
    /// </summary>
    private (double[] Step, bool IsDamped) Step(double[] u, double[] gradient, double[] curvature, double radius)
    {
        bool Presses(int j, double push) =>
            push < 0 ? u[j] <= unknowns[j].MinCoordinate : u[j] >= unknowns[j].MaxCoordinate;
        var n = u.Length;
        var held = gradient.Select((slope, j) => Presses(j, slope)).ToArray();
        for (var (damping, tries) = (0.0, 0); tries < 200 + n; tries++)
        {
            var step = Cholesky
                .TryFactor(curvature, n, j => held[j] ? 1e250 : damping + 1e-12 + (1e-13 * curvature[(j * n) + j]))
                ?.Solve(gradient);
            var length = step is null ? double.NaN : Vectors.MaxNorm(step);
            if (!(length <= radius))
            {
                damping = Math.Max(4 * damping, Math.Max(1e-9, lastDamping / 64));
            }
            else if (
                Enumerable.Range(0, n).FirstOrDefault(j => !held[j] && Presses(j, step![j]), -1)
                is >= 0
                    and var pressing
            )
            {
                held[pressing] = true;
            }
            else
            {
                lastDamping = damping;
                return ([.. step!.Select((move, j) => held[j] ? 0 : Within(j, u[j], move))], damping > 0);
            }
        }

        return (new double[n], true);
    }

    /// <summary>A move that passes a bound stops a hair beyond it, where the value is the bound's own.</summary>
    private double Within(int j, double u, double move) =>
        Math.Clamp(u + move, unknowns[j].MinCoordinate - 1e-13, unknowns[j].MaxCoordinate + 1e-13) - u;
}
