using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>A step that a search could take.</summary>
/// <param name="Moves">The change in each coordinate.</param>
/// <param name="PredictedGain">The rise in the log-likelihood that the quadratic model expects.</param>
/// <param name="IsDamped">Whether the step had to stop short of the model's top.</param>
internal readonly record struct TrustRegionStep(double[] Moves, double PredictedGain, bool IsDamped)
{
    /// <summary>The largest change in any coordinate.</summary>
    public double Length { get; } = Vectors.MaxNorm(Moves);

    /// <summary>The point that the step reaches from another.</summary>
    public double[] From(double[] point) => [.. point.Zip(Moves, (coordinate, move) => coordinate + move)];
}

/// <summary>
/// Finds the steps of a <see cref="LevenbergMarquardt"/> search. It solves (curvature + damping) × step = gradient, and
/// raises the damping until the step fits in the trust region. A coordinate that is on a bound, and would move past it,
/// is held where it is while the others move.
/// </summary>
internal sealed class TrustRegionStepper(IReadOnlyList<FittedParameter> parameters)
{
    private const int MaxDampingTries = 200;
    private const double DampingGrowth = 4;
    private const double MinDamping = 1e-9;

    /// <summary>If a step needs damping, the first that is tried is that of the last step divided by this.</summary>
    private const double DampingDecay = 64;

    // Even an undamped step gets this much, so that the equations can be solved where the likelihood is flat.
    private const double AbsoluteJitter = 1e-12;
    private const double RelativeJitter = 1e-13;

    /// <summary>So much damping keeps a coordinate from moving at all.</summary>
    private const double HoldingDamping = 1e250;

    /// <summary>A move past a bound stops this far beyond it, so that rounding cannot leave it just inside.</summary>
    private const double BoundOvershoot = 1e-13;

    private double lastDamping;

    /// <summary>The least damped step in which no coordinate moves by more than the radius.</summary>
    public TrustRegionStep FindStep(double[] point, QuadraticModel model, double radius)
    {
        var size = point.Length;
        var isHeld = new bool[size];
        for (var j = 0; j < size; j++)
        {
            isHeld[j] = PushesOnBound(j, point[j], model.Gradient[j]);
        }

        // Each try either raises the damping, or holds one more coordinate.
        var damping = 0.0;
        for (var tries = 0; tries < MaxDampingTries + size; tries++)
        {
            var moves = Solve(model, damping, isHeld);
            var fitsInRegion = moves is not null && Vectors.MaxNorm(moves) <= radius;
            if (!fitsInRegion)
            {
                damping = Math.Max(DampingGrowth * damping, Math.Max(MinDamping, lastDamping / DampingDecay));
            }
            else if (FindBlockedCoordinate(point, moves!, isHeld) is { } blocked)
            {
                isHeld[blocked] = true;
            }
            else
            {
                lastDamping = damping;
                return CreateStep(KeepWithinBounds(point, moves!, isHeld), model, isDamped: damping > 0);
            }
        }

        return CreateStep(new double[size], model, isDamped: true);
    }

    /// <summary>The top of the damped model; null if it has none.</summary>
    private static double[]? Solve(QuadraticModel model, double damping, bool[] isHeld)
    {
        var size = isHeld.Length;
        double DampingOf(int j) =>
            isHeld[j] ? HoldingDamping : damping + AbsoluteJitter + (RelativeJitter * model.Curvature[(j * size) + j]);

        return Cholesky.TryFactor(model.Curvature, size, DampingOf)?.Solve(model.Gradient);
    }

    /// <summary>The model predicts a gain of gradient · moves − moves · curvature · moves / 2.</summary>
    private static TrustRegionStep CreateStep(double[] moves, QuadraticModel model, bool isDamped)
    {
        var gain = 0.0;
        for (var j = 0; j < moves.Length; j++)
        {
            var curvatureRow = model.Curvature.AsSpan(j * moves.Length, moves.Length);
            gain += moves[j] * (model.Gradient[j] - (Vectors.Dot(moves, curvatureRow) / 2));
        }

        return new TrustRegionStep(moves, gain, isDamped);
    }

    private bool PushesOnBound(int j, double coordinate, double direction) =>
        direction < 0 ? coordinate <= parameters[j].MinCoordinate : coordinate >= parameters[j].MaxCoordinate;

    /// <summary>The first coordinate that is not yet held, although its move pushes on a bound.</summary>
    private int? FindBlockedCoordinate(double[] point, double[] moves, bool[] isHeld)
    {
        for (var j = 0; j < point.Length; j++)
        {
            if (!isHeld[j] && PushesOnBound(j, point[j], moves[j]))
            {
                return j;
            }
        }

        return null;
    }

    private double[] KeepWithinBounds(double[] point, double[] moves, bool[] isHeld)
    {
        var kept = new double[moves.Length];
        for (var j = 0; j < moves.Length; j++)
        {
            var lowest = parameters[j].MinCoordinate - BoundOvershoot;
            var highest = parameters[j].MaxCoordinate + BoundOvershoot;
            kept[j] = isHeld[j] ? 0 : Math.Clamp(point[j] + moves[j], lowest, highest) - point[j];
        }

        return kept;
    }
}
