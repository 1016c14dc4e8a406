using Wabah.Numerics;

namespace Wabah.Solvers.Ode;

/// <summary>
/// The L-stable Rosenbrock method RODAS of orders 4 and 3, for stiff models, with its dense output: Hairer and Wanner,
/// Solving Ordinary Differential Equations II (IV.7, VI.4).
/// </summary>
internal sealed class Rosenbrock(int width, int coupled) : IStepMethod
{
    private const double Gamma = 0.25;

    /// <summary>
    /// The estimate is that of the third-order solution, and overstates the error of the one that is kept.
    /// </summary>
    private const double Overstatement = 30;

    private static readonly double[] Times = [0, 0.386, 0.21, 0.63, 1, 1];
    private static readonly double[] TimeWeights = [0.25, -0.1043, 0.1035, -0.03620000000000023, 0, 0];

    private static readonly double[][] A =
    [
        [],
        [1.544],
        [0.9466785280815826, 0.2557011698983284],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1, 1],
    ];

    private static readonly double[][] C =
    [
        [],
        [-5.6688],
        [-2.430093356833875, -0.2063599157091915],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616],
        [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ];

    private static readonly double[][] D =
    [
        [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662],
        [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872],
    ];

    private readonly ShiftedJacobian matrix = new(width, coupled);
    private readonly double[][] k = Vectors.Allocate(6, width);
    private readonly double[][] dense = Vectors.Allocate(2, width);
    private readonly double[] stage = new double[width];
    private readonly double[] drift = new double[width];
    private readonly double[] defect = new double[width];
    private readonly double[] errors = new double[width];

    public int Order => 4;

    public double[] Next { get; } = new double[width];

    public double[] NextRates { get; } = new double[width];

    public double Attempt(Regime regime, double t, double h, double[] y, double[] rates, ErrorTolerance errorTolerance)
    {
        matrix.Factor(regime, t, y, 1 / (Gamma * h));
        if (regime.System.DependsOnTime || regime is SlidingRegime)
        {
            regime.JacobianColumn(width, t, y, drift);
        }
        else
        {
            Array.Clear(drift);
        }

        rates.CopyTo(k[0], 0);
        for (var s = 0; s < k.Length; s++)
        {
            if (s > 0)
            {
                Vectors.Combine(stage, y, 1, A[s], k);
                regime.Rates(t + (Times[s] * h), stage, k[s]);
                Vectors.Combine(k[s], k[s], 1 / h, C[s], k);
            }

            for (var i = 0; i < width; i++)
            {
                k[s][i] += h * TimeWeights[s] * drift[i];
            }

            matrix.Solve(k[s]);
        }

        Vectors.Combine(Next, y, 1, A[6], k);
        Vectors.Combine(dense[0], [], 1, D[0], k);
        Vectors.Combine(dense[1], [], 1, D[1], k);
        k[5].CopyTo(errors, 0);
        AddDefect(regime, t, h, y, 0.25);
        AddDefect(regime, t, h, y, 0.75);
        return errorTolerance.Measure(errors, y, Next) / Overstatement;
    }

    public void Accept(Regime regime, double t, double h, double[] y, DenseStep denseStep)
    {
        regime.Rates(t + h, Next, NextRates);
        denseStep.SetLine(t, h, y, Next);
        for (var i = 0; i < width; i++)
        {
            denseStep.CoefficientsOf(i)[2] = dense[0][i];
            denseStep.CoefficientsOf(i)[3] = dense[1][i];
        }
    }

    public double Stiffness(double h, ErrorTolerance errorTolerance) => h * matrix.Norm;

    /// <summary>
    /// A fast compartment that follows a slow forcing can be right at both ends of a long step and wrong between them.
    /// So the interpolant is put into the equations within the step, and its defect turned into an error.
    /// </summary>
    private void AddDefect(Regime regime, double t, double h, double[] y, double theta)
    {
        for (var i = 0; i < width; i++)
        {
            stage[i] = DenseStep.Interpolate([y[i], Next[i] - y[i], dense[0][i], dense[1][i]], theta);
        }

        regime.Rates(t + (theta * h), stage, defect);
        for (var i = 0; i < width; i++)
        {
            defect[i] -=
                (Next[i] - y[i] + ((1 - (2 * theta)) * dense[0][i]) + (theta * (2 - (3 * theta)) * dense[1][i])) / h;
        }

        matrix.Solve(defect);
        for (var i = 0; i < width; i++)
        {
            errors[i] = Math.Max(Math.Abs(errors[i]), Math.Abs(defect[i]));
        }
    }
}
