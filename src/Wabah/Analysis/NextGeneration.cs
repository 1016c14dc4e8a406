using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Checks;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The infected compartments' equations, linearised as x' = (F − V)x: F holds the new infections, and V all other
/// movement (van den Driessche and Watmough 2002). The reproduction number is the spectral radius of FV⁻¹.
/// </summary>
internal sealed class NextGeneration
{
    /// <summary>Beyond this condition number, V is singular as far as double precision can tell.</summary>
    private const double MaxConditionNumber = 1e15;

    // Inverse iteration for an eigenvector. Its shift lies just above the eigenvalue, by this share of the slowest rate
    // in V, so a few iterations are enough. What is then left of a component that should be zero is negligible.
    private const double ShiftShare = 1e-9;
    private const double NegligibleProportion = 1e-14;

    private readonly AutonomousSystem system;
    private readonly IReadOnlyList<int> leftOut;
    private readonly CompiledMatrix compiledF;
    private readonly CompiledMatrix compiledV;

    /// <param name="system">The model.</param>
    /// <param name="prepare">
    /// Rewrites a rate before it is differentiated, to fix the parts that are held constant.
    /// </param>
    /// <param name="leftOut">Flows that the caller adds to F and V itself.</param>
    public NextGeneration(AutonomousSystem system, Func<Expr, Expr> prepare, IReadOnlyList<int>? leftOut = null)
    {
        this.system = system;
        this.leftOut = leftOut ?? [];
        var infected = system.Roles.Infected;
        F = Linearise([.. infected.Select(NewInfections).Select(prepare)]);
        V = Linearise([.. infected.Select(NetOutflow).Select(prepare)]);
        compiledF = system.Compile(F);
        compiledV = system.Compile(V);
    }

    /// <summary>F[i, j] is the rate at which one individual in infected compartment j causes new cases in i.</summary>
    public Expr[,] F { get; }

    /// <summary>
    /// V[i, j] is the net rate at which one individual in j lowers the number in i, by all other flows.
    /// </summary>
    public Expr[,] V { get; }

    /// <exception cref="NotApplicableException">An entry of F or V is not finite.</exception>
    public static void RequireFinite(Matrix<double> f, Matrix<double> v)
    {
        if (!MatrixMath.IsFinite(f) || !MatrixMath.IsFinite(v))
        {
            throw new NotApplicableException(
                LocalizedText.Of("the rates have no finite slope where nobody is infected")
            );
        }
    }

    /// <summary>The next-generation matrix FV⁻¹.</summary>
    /// <param name="system">The model.</param>
    /// <param name="compartments">The compartment of each row.</param>
    /// <param name="f">F as numbers.</param>
    /// <param name="v">V as numbers.</param>
    /// <exception cref="NotApplicableException">It does not exist with these values.</exception>
    public static Matrix<double> Matrix(
        AutonomousSystem system,
        IReadOnlyList<int> compartments,
        Matrix<double> f,
        Matrix<double> v
    )
    {
        // V's inverse holds the times spent in each compartment, which are finite and positive if all infections end.
        var times = v.Inverse();
        var isInvertible = times.Enumerate().Max(Math.Abs) * v.InfinityNorm() < MaxConditionNumber;
        if (!isInvertible || !times.Diagonal().ForAll(time => time > 0) || !times.RowSums().ForAll(time => time > 0))
        {
            throw FindingChecks.ExplainEndlessStay(system, compartments, v);
        }

        return f * times;
    }

    /// <summary>The spectral radius of FV⁻¹, for which only the rows that receive new infections matter.</summary>
    public static double SpectralRadius(Matrix<double> matrix)
    {
        var rows = Enumerable.Range(0, matrix.RowCount).Where(i => matrix.Row(i).Any(value => value != 0)).ToList();
        return MatrixMath.SpectralRadius(MatrixMath.Submatrix(matrix, rows, rows));
    }

    /// <summary>F and V as numbers.</summary>
    public (Matrix<double> F, Matrix<double> V) Evaluate(double[] state, double[] parameters) =>
        (compiledF(state, parameters), compiledV(state, parameters));

    /// <summary>
    /// The proportions among the infected compartments while an outbreak is new. They are the leading eigenvector of
    /// F − V, which is found by inverse iteration.
    /// </summary>
    public double[] InfectedProportions(double[] state, double[] parameters)
    {
        var (f, v) = Evaluate(state, parameters);
        var shift = MatrixMath.Eigenvalues(f - v)[0].Real + (ShiftShare * v.Diagonal().Minimum());
        var shifted = (shift * Matrix<double>.Build.DenseIdentity(f.RowCount)) - f + v;
        return MatrixMath.InverseIteration(shifted, NegligibleProportion);
    }

    private Expr NewInfections(int compartment) =>
        SumOfFlows(flow => system.Model.Structure.Flows[flow].To == compartment && IsInfection(flow));

    /// <summary>What leaves a compartment, less what enters it other than by infection.</summary>
    private Expr NetOutflow(int compartment)
    {
        var flows = system.Model.Structure.Flows;
        var outflow = SumOfFlows(flow => flows[flow].From == compartment);
        var otherInflow = SumOfFlows(flow => flows[flow].To == compartment && !IsInfection(flow));
        return outflow - otherInflow;
    }

    private bool IsInfection(int flow) => system.Roles.InfectionFlows.Contains(flow);

    private Expr SumOfFlows(Func<int, bool> isIncluded) =>
        Build.Sum(system.FlowRates.Where((_, flow) => isIncluded(flow) && !leftOut.Contains(flow)));

    /// <summary>
    /// The derivatives of some rates with respect to the infected compartments, where those are empty.
    /// </summary>
    private Expr[,] Linearise(List<Expr> rates)
    {
        var infected = system.Roles.Infected;
        return Array2D.Map(system.Jacobian(rates, infected), entry => system.WithEmptyCompartments(entry, infected));
    }
}
