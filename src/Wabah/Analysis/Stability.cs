using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The linear stability of an equilibrium: the eigenvalues of its Jacobian, and what follows from them.
/// </summary>
/// <param name="NontrivialEigenvalues">The eigenvalues that decide stability, with the largest real part first.</param>
/// <param name="StructuralZeroCount">
/// The number of further eigenvalues that are zero whatever the parameters: one for each conserved total, and one for
/// each compartment that no rate depends on.
/// </param>
internal sealed record Stability(IReadOnlyList<Complex> NontrivialEigenvalues, int StructuralZeroCount)
{
    /// <summary>Beyond this degree, rounding spoils the Hurwitz determinants.</summary>
    private const int MaxHurwitzDegree = 12;

    /// <summary>A part of an eigenvalue below this share of the model's fastest rate is rounding error.</summary>
    private const double RoundingTolerance = 1e-13;

    /// <summary>A value that is positive, and yet changes no sum.</summary>
    private const double AlmostEmpty = 1e-100;

    /// <summary>The order of the derivatives. Below 1, Matignon's condition takes the place of the usual one.</summary>
    public double Order { get; init; } = 1;

    /// <summary>
    /// Whether the model has delays. The eigenvalues are then the rightmost roots of its characteristic equation, of
    /// which there are infinitely many, and there is no polynomial.
    /// </summary>
    public bool HasDelays { get; init; }

    /// <summary>With delays, the number of roots that grow, if that was counted and the roots were not found.</summary>
    public int? CountedUnstable { get; init; }

    /// <summary>False if the roots of a model with delays were not found.</summary>
    public bool HasEigenvalues =>
        !HasDelays || (CountedUnstable is null && NontrivialEigenvalues.All(Complex.IsFinite));

    /// <summary>Whether the Jacobian has an entry with no value, as that of βSI/N has where N is 0.</summary>
    public bool LacksJacobian => !HasDelays && !NontrivialEigenvalues.All(Complex.IsFinite);

    public int UnstableCount => CountedUnstable ?? NontrivialEigenvalues.Count(value => Growth(value) > 0);

    /// <summary>
    /// The order below which these eigenvalues would all be stable. It is above 1 if they are stable at any.
    /// </summary>
    public double CriticalOrder =>
        NontrivialEigenvalues.Select(value => Math.Abs(value.Phase)).DefaultIfEmpty(Math.PI).Min() * 2 / Math.PI;

    /// <summary>All the eigenvalues, with the largest real part first.</summary>
    public IReadOnlyList<Complex> Eigenvalues
    {
        get
        {
            var zeros = Enumerable.Repeat(Complex.Zero, StructuralZeroCount);
            return [.. NontrivialEigenvalues.Concat(zeros).OrderByDescending(value => value.Real)];
        }
    }

    public StabilityKind Kind
    {
        get
        {
            if (UnstableCount > 0)
            {
                return StabilityKind.Unstable;
            }

            return NontrivialEigenvalues.All(value => Growth(value) < 0) ? StabilityKind.Stable : StabilityKind.Neutral;
        }
    }

    /// <summary>Whether it is unstable, and every disturbance that grows does so in swings.</summary>
    public bool HasGrowingOscillation =>
        Kind == StabilityKind.Unstable
        && CountedUnstable is null
        && NontrivialEigenvalues.All(value => value.Real <= 0 || value.Imaginary != 0);

    /// <summary>The coefficients of the whole Jacobian's characteristic polynomial, highest power first.</summary>
    public double[] CharacteristicPolynomial =>
        HasDelays ? [] : [.. PolynomialWithRoots(NontrivialEigenvalues), .. new double[StructuralZeroCount]];

    /// <summary>
    /// The determinants of the Routh–Hurwitz criterion, for the polynomial without its structural zeros. All are
    /// positive if the equilibrium is stable. The list is empty for a large model, and for one with memory.
    /// </summary>
    public IReadOnlyList<double> HurwitzDeterminants
    {
        get
        {
            var degree = NontrivialEigenvalues.Count;
            if (degree > MaxHurwitzDegree || HasDelays || Order < 1)
            {
                return [];
            }

            var coefficients = PolynomialWithRoots(NontrivialEigenvalues);

            // By Orlando's formula, the last two are 0 if two eigenvalues add up to 0. Rounding would give them a sign.
            var firstZero = HasOppositeEigenvalues() ? degree - 1 : degree + 1;
            return
            [
                .. Enumerable
                    .Range(1, degree)
                    .Select(order => order >= firstZero ? 0 : HurwitzDeterminant(coefficients, order)),
            ];
        }
    }

    /// <summary>The swings of the pair of eigenvalues that is on the edge of stability; null if none is.</summary>
    public double? FindCriticalFrequency()
    {
        // On the edge, the pair's distance from it is below this share of its imaginary part.
        const double EdgeTolerance = 1e-5;
        var pair = NontrivialEigenvalues.FirstOrDefault(value =>
            Math.Abs(Growth(value)) < EdgeTolerance * value.Imaginary
        );
        if (pair == Complex.Zero)
        {
            return null;
        }

        return Order == 1 ? pair.Imaginary : Math.Pow(pair.Magnitude, 1 / Order);
    }

    /// <summary>
    /// Finds the eigenvalues at an equilibrium of a subsystem, as if the equations were ordinary ones. A verdict on the
    /// model itself comes from <see cref="MemoryStability"/>.
    /// </summary>
    public static Stability Analyse(Subsystem subsystem, double[] state, double[] parameters)
    {
        var jacobian = subsystem.ReducedJacobian(StateForSlopes(subsystem, state, parameters), parameters);
        var eigenvalues = MatrixMath.Eigenvalues(jacobian);
        var largestEigenvalue = eigenvalues.Select(value => value.Magnitude).DefaultIfEmpty().Max();
        var roundingError = RoundingTolerance * Math.Max(largestEigenvalue, FastestRate(subsystem, state, parameters));

        double ZeroIfTiny(double part) => Math.Abs(part) <= roundingError ? 0 : part;
        var cleaned = eigenvalues.ConvertAll(value => new Complex(ZeroIfTiny(value.Real), ZeroIfTiny(value.Imaginary)));
        return new Stability(cleaned, subsystem.System.CompartmentCount - jacobian.RowCount);
    }

    /// <summary>
    /// The state at which to take the Jacobian. A rate such as <c>if(I > 0, r*I, 0)</c> has a corner where a
    /// compartment is empty, and only its slope on the positive side matters.
    /// </summary>
    public static double[] StateForSlopes(Subsystem subsystem, double[] state, double[] parameters)
    {
        if (subsystem.Compartments.All(i => state[i] != 0))
        {
            return state;
        }

        var inside = Array.ConvertAll(state, value => value == 0 ? AlmostEmpty : value);
        var onEdge = subsystem.Jacobian(state, parameters);
        var jump = (subsystem.Jacobian(inside, parameters) - onEdge).InfinityNorm();
        var hasCorner = double.IsFinite(jump) && jump > (RoundingTolerance * onEdge.InfinityNorm()) + RoundingTolerance;
        return hasCorner ? inside : state;
    }

    /// <summary>
    /// The size of the rates that may have cancelled in an eigenvalue, as β and γ do when R0 is 1. They are measured at
    /// half the state, where they no longer cancel.
    /// </summary>
    private static double FastestRate(Subsystem subsystem, double[] state, double[] parameters)
    {
        var halfState = Array.ConvertAll(state, value => value / 2);
        var diagonal = subsystem.Jacobian(halfState, parameters).Diagonal();
        return diagonal.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
    }

    private static double HurwitzDeterminant(double[] coefficients, int order)
    {
        var matrix = Matrix<double>.Build.Dense(order, order, (i, j) =>
            coefficients.ElementAtOrDefault((2 * j) - i + 1)
        );
        return WithoutNegativeZero(matrix.Determinant());
    }

    /// <summary>Multiplies out (λ − r₁)(λ − r₂)…, and gives the coefficients with the highest power first.</summary>
    private static double[] PolynomialWithRoots(IReadOnlyList<Complex> roots)
    {
        var coefficients = new Complex[roots.Count + 1];
        coefficients[0] = 1;

        // What each coefficient would be if nothing in it cancelled.
        var sizes = new double[roots.Count + 1];
        sizes[0] = 1;
        foreach (var (degree, root) in roots.Index())
        {
            for (var i = degree + 1; i > 0; i--)
            {
                coefficients[i] -= root * coefficients[i - 1];
                sizes[i] += root.Magnitude * sizes[i - 1];
            }
        }

        bool IsRounding(int i) =>
            double.IsFinite(sizes[i]) && Math.Abs(coefficients[i].Real) <= RoundingTolerance * sizes[i];
        return [.. coefficients.Select((value, i) => IsRounding(i) ? 0 : value.Real)];
    }

    /// <summary>Turns −0, which would be printed with its sign, into 0.</summary>
    private static double WithoutNegativeZero(double value) => value + 0.0;

    /// <summary>
    /// Positive if an eigenvalue makes a disturbance grow. At order α, those within απ/2 of the real axis do.
    /// </summary>
    private double Growth(Complex value) =>
        Order == 1 ? value.Real : value.Magnitude * ((Order * Math.PI / 2) - Math.Abs(value.Phase));

    private bool HasOppositeEigenvalues()
    {
        bool AreOpposite(Complex first, Complex second) =>
            (first + second).Magnitude <= RoundingTolerance * first.Magnitude;
        return NontrivialEigenvalues
            .Where((first, i) => NontrivialEigenvalues.Take(i).Any(second => AreOpposite(first, second)))
            .Any();
    }
}
