using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>The linear stability of a state.</summary>
/// <param name="NontrivialEigenvalues">The eigenvalues that count, by falling real part.</param>
/// <param name="StructuralZeroCount">
/// How many more are zero, one for each conserved total and each compartment that only adds up.
/// </param>
internal sealed record Stability(IReadOnlyList<Complex> NontrivialEigenvalues, int StructuralZeroCount)
{
    /// <summary>Beyond this degree, rounding spoils Hurwitz's determinants.</summary>
    private const int MaxHurwitzDegree = 12;

    public IReadOnlyList<Complex> Eigenvalues =>
        [
            .. NontrivialEigenvalues
                .Concat(Enumerable.Repeat(Complex.Zero, StructuralZeroCount))
                .OrderByDescending(value => value.Real),
        ];

    public StabilityKind Kind =>
        NontrivialEigenvalues.Any(value => value.Real > 0) ? StabilityKind.Unstable
        : NontrivialEigenvalues.All(value => value.Real < 0) ? StabilityKind.Stable
        : StabilityKind.Neutral;

    /// <summary>The characteristic polynomial of the whole Jacobian, from its highest power down.</summary>
    public double[] CharacteristicPolynomial => [.. Expand(NontrivialEigenvalues), .. new double[StructuralZeroCount]];

    /// <summary>
    /// Hurwitz's determinants of the polynomial without its structural zeros: all are positive if it is stable.
    /// </summary>
    public IReadOnlyList<double> HurwitzDeterminants
    {
        get
        {
            var a = Expand(NontrivialEigenvalues);
            double Minor(int size) =>
                Matrix<double>.Build.Dense(size, size, (i, j) => a.ElementAtOrDefault((2 * j) - i + 1)).Determinant()
                + 0.0;
            return NontrivialEigenvalues.Count > MaxHurwitzDegree
                ? []
                : [.. Enumerable.Range(1, NontrivialEigenvalues.Count).Select(Minor)];
        }
    }

    public static Stability Analyse(Subsystem subsystem, double[] state, double[] parameters)
    {
        var jacobian = subsystem.ReducedJacobian(state, parameters);
        var values = MatrixMath.Eigenvalues(jacobian);
        var rounding =
            1e-13
            * Math.Max(
                values.Select(value => value.Magnitude).DefaultIfEmpty().Max(),
                Turnover(subsystem, state, parameters)
            );
        double Clean(double part) => Math.Abs(part) <= rounding ? 0 : part;
        return new Stability(
            [.. values.Select(value => new Complex(Clean(value.Real), Clean(value.Imaginary)))],
            subsystem.System.CompartmentCount - jacobian.RowCount
        );
    }

    /// <summary>The size of the rates that may have cancelled in an eigenvalue, as β and γ do where R0 is 1.</summary>
    private static double Turnover(Subsystem subsystem, double[] state, double[] parameters) =>
        subsystem
            .Jacobian([.. state.Select(value => value / 2)], parameters)
            .Diagonal()
            .Where(double.IsFinite)
            .Select(Math.Abs)
            .DefaultIfEmpty()
            .Max();

    private static double[] Expand(IEnumerable<Complex> roots) =>
        [
            .. roots
                .Aggregate((Complex[])[1], (polynomial, root) =>
                    [.. polynomial.Append(0).Select((value, i) => value - (i > 0 ? root * polynomial[i - 1] : 0))]
                )
                .Select(value => value.Real + 0.0),
        ];
}
