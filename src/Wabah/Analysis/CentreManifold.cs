using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The coefficients a and b of Castillo-Chavez and Song (2004), at the disease-free state with R0 = 1. On the centre
/// manifold the infection follows u′ = a·u²/2 + b·(p − p*)·u. So the bifurcation is backward if a is positive.
/// </summary>
/// <param name="Parameter">The parameter p.</param>
/// <param name="CriticalValue">p*.</param>
/// <param name="UnitCompartment">The compartment in which w is 1.</param>
/// <param name="Right">The Jacobian's right null vector w, with an entry for every compartment.</param>
/// <param name="Left">Its left null vector v, with v·w = 1.</param>
/// <param name="A">The sum of v_k w_i w_j ∂²f_k/∂x_i∂x_j. It is exactly 0 if its terms cancel.</param>
/// <param name="B">The sum of v_k w_i ∂²f_k/∂x_i∂p, where the disease-free state moves with p.</param>
internal sealed record CentreManifold(
    string Parameter,
    double CriticalValue,
    int UnitCompartment,
    double[] Right,
    double[] Left,
    double A,
    double B
)
{
    /// <summary>A number below this share of those beside it is what rounding leaves of 0.</summary>
    private const double RoundingShare = 1e-9;

    /// <summary>b is a central difference over this share of the critical value.</summary>
    private const double StepShare = 1e-5;

    // Inverse iteration for a null vector. The shift is this share of the fastest rate.
    private const double ShiftShare = 1e-11;
    private const double NegligibleEntry = 1e-18;

    public static LocalizedText NotSmooth => LocalizedText.Of("a rate cannot be differentiated twice everywhere");

    private static LocalizedText Undecided => LocalizedText.Of("the method's coefficients are 0 or have no value");

    /// <summary>The same as formulas; null if the algebra gives none.</summary>
    public CentreManifoldFormulas? Formulas { get; init; }

    /// <summary>The letter by which the entries of w are printed.</summary>
    public required string RightLetter { get; init; }

    public required string LeftLetter { get; init; }

    /// <summary>Whether the disease-free state changes with the parameter.</summary>
    public bool MovesState { get; init; }

    /// <summary>It needs 0 to be a simple eigenvalue there, all others to be stable, and smooth rates.</summary>
    /// <exception cref="NotApplicableException">
    /// That is not so, or there is no disease-free state at the critical value.
    /// </exception>
    public static CentreManifold Compute(R0Analysis r0, Subsystem subsystem, string parameter, double criticalValue)
    {
        var system = r0.System;
        var values = system.StartValuesWith(parameter, criticalValue);
        var parameters = system.ParameterVector(values);
        var state = r0.DiseaseFree.Solve(values);
        var eigenvalues = Stability.Analyse(subsystem, state, parameters).NontrivialEigenvalues;
        var jacobian = subsystem.Jacobian(state, parameters);
        var rounding = RoundingShare * jacobian.Diagonal().AbsoluteMaximum();
        if (!MatrixMath.IsFinite(jacobian))
        {
            throw new NotApplicableException(NotSmooth);
        }

        if (!eigenvalues.Skip(1).All(value => value.Real < -rounding))
        {
            throw new NotApplicableException(
                LocalizedText.Of("where R0 = 1, a second eigenvalue of the Jacobian has no negative real part")
            );
        }

        // The null vectors are found from the block of the infected, so nothing else may feed that.
        var uninfected = subsystem.Compartments.Where(i => !system.IsInfected(i)).ToList();
        var infected = system.Roles.Infected.Select(subsystem.PositionOf).ToList();
        bool FeedsInfected(int compartment) =>
            infected.Exists(row => Math.Abs(jacobian[row, subsystem.PositionOf(compartment)]) > rounding);
        if (uninfected.FindAll(FeedsInfected) is [var feeder, ..])
        {
            var name = system.Compartments[feeder];
            throw new NotApplicableException(
                LocalizedText.Of($"{name} adds to the infected, but is not counted among them")
            );
        }

        var (right, left) = FindNullVectors(subsystem, jacobian);
        var unit = system.Roles.Infectious.Concat(system.Roles.Infected).FirstOrDefault(i => right[i] > 0, -1);
        if (unit < 0)
        {
            throw new NotApplicableException(Undecided);
        }

        var w = Array.ConvertAll(right, entry => entry / right[unit]);
        var product = left.Zip(w, (first, second) => first * second).Sum();
        var v = Array.ConvertAll(left, entry => entry / product);

        double[] StateAt(double value) => r0.DiseaseFree.Solve(system.StartValuesWith(parameter, value));
        double GrowthAt(double value)
        {
            var slopes = subsystem.Jacobian(
                StateAt(value),
                system.ParameterVector(system.StartValuesWith(parameter, value))
            );
            return Select(v, subsystem) * (slopes * Select(w, subsystem));
        }

        var step = StepShare * criticalValue;
        var b = (GrowthAt(criticalValue + step) - GrowthAt(criticalValue - step)) / (2 * step);
        var a = SumSecondDerivatives(system, w, v, system.Lookup(state, values));
        var moved = StateAt(criticalValue + step);
        var manifold = new CentreManifold(parameter, criticalValue, unit, w, v, a, b)
        {
            RightLetter = system.Abbreviations.ReserveFamily("the right null vector", "w", "u", "y"),
            LeftLetter = system.Abbreviations.ReserveFamily("the left null vector", "v", "z", "l"),
            MovesState = state.Zip(moved).Any(pair => Math.Abs(pair.First - pair.Second) > RoundingShare * pair.First),
        };
        return double.IsFinite(a) && double.IsFinite(b) && b != 0
            ? manifold
            : throw new NotApplicableException(Undecided);
    }

    private static Vector<double> Select(double[] entries, Subsystem subsystem) =>
        Vector<double>.Build.DenseOfEnumerable(subsystem.Compartments.Select(i => entries[i]));

    /// <summary>
    /// The infected have a block of their own. The other entries of w follow from it, and those of v are 0.
    /// </summary>
    private static (double[] Right, double[] Left) FindNullVectors(Subsystem subsystem, Matrix<double> jacobian)
    {
        var system = subsystem.System;
        var infected = system.Roles.Infected.Select(subsystem.PositionOf).ToList();
        var block = MatrixMath.Submatrix(jacobian, infected, infected);
        var right = new double[system.CompartmentCount];
        var left = new double[system.CompartmentCount];
        foreach (
            var (compartment, w, v) in system.Roles.Infected.Zip(
                FindNullVector(block),
                FindNullVector(block.Transpose())
            )
        )
        {
            right[compartment] = w;
            left[compartment] = v;
        }

        var uninfected = subsystem.Compartments.Where(i => !system.IsInfected(i)).ToList();
        if (uninfected.Count == 0)
        {
            return (right, left);
        }

        // w must also keep each conserved total. With those rows the equations are too many, but they agree.
        var rows = uninfected
            .Select(i => jacobian.Row(subsystem.PositionOf(i)))
            .Concat(subsystem.ConservationLaws.Select(law => Select(law.Weights, subsystem)));
        var all = Matrix<double>.Build.DenseOfRowVectors(rows.Select(row => row.Normalize(1)));
        var columns = Matrix<double>.Build.DenseOfColumnVectors(
            uninfected.Select(i => all.Column(subsystem.PositionOf(i)))
        );
        var rest = columns.QR().Solve(-(all * Select(right, subsystem)));
        foreach (var (position, compartment) in uninfected.Index())
        {
            right[compartment] = rest[position];
        }

        return (right, left);
    }

    private static double[] FindNullVector(Matrix<double> block)
    {
        var fastest = block.Diagonal().AbsoluteMaximum();
        var shift = block.RowCount > 1 && fastest > 0 ? ShiftShare * fastest : 1;
        var shifted = (shift * Matrix<double>.Build.DenseIdentity(block.RowCount)) - block;
        return MatrixMath.InverseIteration(shifted, NegligibleEntry);
    }

    private static double SumSecondDerivatives(
        AutonomousSystem system,
        double[] w,
        double[] v,
        Func<string, double> valueOf
    )
    {
        Expr AlongW(string name) => system.IsCompartment(name) ? w[system.Model.Structure.IndexOf(name)] : Expr.Zero;
        var terms = new List<double>();
        foreach (var k in system.Roles.Infected.Where(k => v[k] != 0))
        {
            var second = system.Rates[k].Differential(AlongW).Differential(AlongW);
            terms.AddRange(Build.Terms(second).Select(term => v[k] * term.Evaluate(valueOf)));
        }

        return Rounding.SumOrZero(terms, RoundingShare);
    }
}
