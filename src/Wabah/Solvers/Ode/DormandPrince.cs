using Wabah.Numerics;

namespace Wabah.Solvers.Ode;

/// <summary>
/// The explicit Runge–Kutta pair of orders 5 and 4 by Dormand and Prince, with its dense output and its test for
/// stiffness: Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I (II.5, II.6) and II (IV.2).
/// </summary>
internal sealed class DormandPrince(int width) : IStepMethod
{
    public static readonly double[] C = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    public static readonly double[][] A =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    public static readonly double[] E =
    [
        71.0 / 57600,
        0,
        -71.0 / 16695,
        71.0 / 1920,
        -17253.0 / 339200,
        22.0 / 525,
        -1.0 / 40,
    ];

    public static readonly double[] D =
    [
        -12715105075.0 / 11282082432,
        0,
        87487479700.0 / 32700410799,
        -10690763975.0 / 1880347072,
        701980252875.0 / 199316789632,
        -1453857185.0 / 822651844,
        69997945.0 / 29380423,
    ];

    private readonly double[][] k = Vectors.Allocate(7, width);
    private readonly double[] stage = new double[width];
    private readonly double[] scratch = new double[width];

    public int Order => 5;

    public double[] Next { get; } = new double[width];

    public double[] NextRates => k[6];

    public double Attempt(Regime regime, double t, double h, double[] y, double[] rates, ErrorTolerance errorTolerance)
    {
        rates.CopyTo(k[0], 0);
        for (var s = 1; s < k.Length; s++)
        {
            var point = s == 6 ? Next : stage;
            Vectors.Combine(point, y, h, A[s], k);
            regime.Rates(t + (C[s] * h), point, k[s]);
        }

        Vectors.Combine(scratch, [], h, E, k);
        return errorTolerance.Measure(scratch, y, Next);
    }

    public void Accept(Regime regime, double t, double h, double[] y, DenseStep denseStep)
    {
        denseStep.SetLine(t, h, y, Next);
        denseStep.SetEndSlopes(k[0], k[6]);
        Vectors.Combine(scratch, [], h, D, k);
        for (var i = 0; i < width; i++)
        {
            denseStep.CoefficientsOf(i)[4] = scratch[i];
        }
    }

    /// <summary>The last two stages are at the same time, so their rates differ only through the Jacobian.</summary>
    public double Stiffness(double h, ErrorTolerance errorTolerance)
    {
        var change = 0.0;
        var distance = 0.0;
        for (var i = 0; i < width; i++)
        {
            var allowed = errorTolerance.Allowed(i, Math.Abs(Next[i]));
            change = Math.Max(change, Math.Abs(k[6][i] - k[5][i]) / allowed);
            distance = Math.Max(distance, Math.Abs(Next[i] - stage[i]) / allowed);
        }

        return distance > 0 ? h * change / distance : 0;
    }
}
