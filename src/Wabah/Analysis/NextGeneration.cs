using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The infected compartments' equations, linearised as x' = (F − V)x: F holds the new infections, and V all other
/// movement (van den Driessche and Watmough 2002). The reproduction number is the spectral radius of FV⁻¹.
/// </summary>
internal sealed class NextGeneration
{
    /// <summary>The first few infected, as a share of the largest compartment.</summary>
    private const double InvadingShare = 1e-12;

    /// <summary>Beyond this condition number, V is singular as far as double precision can tell.</summary>
    private const double MaxConditionNumber = 1e15;

    // Inverse iteration for an eigenvector. Its shift lies just above the eigenvalue, by this share of the slowest rate
    // in V, so a few iterations are enough. What is then left of a component that should be zero is negligible.
    private const double ShiftShare = 1e-9;
    private const int InverseIterationCount = 3;
    private const double NegligibleProportion = 1e-14;

    private readonly AutonomousSystem system;
    private readonly CompiledMatrix compiledF;
    private readonly CompiledMatrix compiledV;

    /// <param name="system">The model.</param>
    /// <param name="prepare">
    /// Rewrites a rate before it is differentiated, to fix the parts that are held constant.
    /// </param>
    private NextGeneration(AutonomousSystem system, Func<Expr, Expr> prepare)
    {
        this.system = system;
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

    /// <summary>
    /// The linearisation for R0. A rate with a threshold, such as <c>if(I > 100, …)</c> or <c>min(…)</c>, takes the
    /// branch that holds when the first few are infected.
    /// </summary>
    public static NextGeneration AtInvasion(AutonomousSystem system, double[] diseaseFree)
    {
        var fewInfected = InvadingShare * Math.Max(1, diseaseFree.Max());
        var invaded = diseaseFree.Select((value, i) => system.IsInfected(i) ? fewInfected : value).ToList();
        var valueOf = system.Lookup(invaded, system.Model.StartValues);

        Expr ChooseBranch(Expr node)
        {
            if (IsStepFunction(node) && system.DependsOnState(node))
            {
                return node.Evaluate(valueOf);
            }

            if (node is Call { Function.Name: "min" or "max" } && system.DependsOnState(node))
            {
                var value = node.Evaluate(valueOf);
                return node.Operands.FirstOrDefault(operand => operand.Evaluate(valueOf).Equals(value)) ?? node;
            }

            return node;
        }

        return new NextGeneration(system, rate => rate.Rewrite(ChooseBranch));
    }

    /// <summary>
    /// The linearisation for Reff. Inside a threshold, or a total such as N = S + I + R, the infected compartments keep
    /// their present values: they are neither differentiated nor set to zero.
    /// </summary>
    public static NextGeneration DuringOutbreak(AutonomousSystem system)
    {
        var frozenSymbols = system.Roles.Infected.ToDictionary(i => system.Compartments[i], system.FrozenSymbolOf);

        bool IsUninfectedCompartment(Expr term) =>
            term is Symbol symbol && system.IsCompartment(symbol.Name) && !frozenSymbols.ContainsKey(symbol.Name);
        bool IsPopulationTotal(Expr node) =>
            node is Sum && Build.Terms(node).Select(WithoutSign).Any(IsUninfectedCompartment);
        Expr Freeze(Expr node) =>
            IsPopulationTotal(node) || IsStepFunction(node) ? node.Substitute(frozenSymbols.GetValueOrDefault) : node;

        return new NextGeneration(system, rate => rate.Rewrite(Freeze));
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

    /// <summary>The next-generation matrix FV⁻¹.</summary>
    /// <exception cref="NotApplicableException">It does not exist with these values.</exception>
    public Matrix<double> Matrix(double[] state, double[] parameters)
    {
        var (f, v) = Evaluate(state, parameters);
        if (!MatrixMath.IsFinite(f) || !MatrixMath.IsFinite(v))
        {
            throw new NotApplicableException(
                LocalizedText.Of("the rates have no finite slope where nobody is infected")
            );
        }

        // V's inverse holds the times spent in each compartment, which are finite and positive if all infections end.
        var times = v.Inverse();
        var isInvertible = times.Enumerate().Max(Math.Abs) * v.InfinityNorm() < MaxConditionNumber;
        if (!isInvertible || times.Diagonal().Any(time => time <= 0))
        {
            throw new NotApplicableException(
                LocalizedText.Of("an infection never ends, so one case could cause any number of others")
            );
        }

        return f * times;
    }

    /// <summary>Reff in a state, for a linearisation made by <see cref="DuringOutbreak"/>.</summary>
    /// <param name="state">The value of each compartment.</param>
    /// <param name="parameters">The parameters' values at that time.</param>
    /// <exception cref="NotApplicableException">It does not exist with these values.</exception>
    public double EffectiveReproductionNumber(ReadOnlySpan<double> state, double[] parameters)
    {
        // The frozen symbols are read from the second copy.
        return SpectralRadius(Matrix([.. state, .. state], parameters));
    }

    /// <summary>
    /// The proportions among the infected compartments while an outbreak is new. They are the leading eigenvector of
    /// F − V, which is found by inverse iteration.
    /// </summary>
    public double[] InfectedProportions(double[] state, double[] parameters)
    {
        var (f, v) = Evaluate(state, parameters);
        var shift = MatrixMath.Eigenvalues(f - v)[0].Real + (ShiftShare * v.Diagonal().Minimum());
        var shifted = ((shift * Matrix<double>.Build.DenseIdentity(f.RowCount)) - f + v).LU();
        var eigenvector = Vector<double>.Build.Dense(f.RowCount, 1);
        for (var iteration = 0; iteration < InverseIterationCount; iteration++)
        {
            eigenvector = shifted.Solve(eigenvector).Normalize(1);
        }

        return [.. eigenvector.Select(Math.Abs).Select(share => share < NegligibleProportion ? 0 : share)];
    }

    private static bool IsStepFunction(Expr node) => node is Call { Function.Continuity: Continuity.PiecewiseConstant };

    private static Expr WithoutSign(Expr term) => term is Negation negation ? negation.Operand : term;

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
        Build.Sum(system.FlowRates.Where((_, flow) => isIncluded(flow)));

    /// <summary>
    /// The derivatives of some rates with respect to the infected compartments, where those are empty.
    /// </summary>
    private Expr[,] Linearise(List<Expr> rates)
    {
        var infected = system.Roles.Infected;
        return Array2D.Map(system.Jacobian(rates, infected), entry => system.WithEmptyCompartments(entry, infected));
    }
}
