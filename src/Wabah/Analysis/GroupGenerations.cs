using MathNet.Numerics.LinearAlgebra;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The next-generation matrix K = FV⁻¹ of a model with groups. It is never formed: all that is needed is what it does
/// to a generation of cases, which is one sparse solution with V and one product with F. It holds the matrices of one
/// state at a time, so only one thread may use it.
/// </summary>
internal sealed class GroupGenerations
{
    // K is written out if it has no more rows than the first of these; or than the second, where iteration fails.
    private const int MostRowsWrittenOut = 24;
    private const int MostRowsIfIterationFails = 1200;

    /// <summary>V is written out for its eigenvalues if it has no more rows than this.</summary>
    private const int MostRowsForEigenvalues = 200;

    /// <summary>
    /// A solution with V is sought to this share of its largest entry, and may miss that by the next factor.
    /// </summary>
    private const double SolutionTolerance = 1e-13;
    private const double MostExcess = 1e5;

    /// <summary>A stay this many times the shortest is taken to have no end.</summary>
    private const double EndlessStay = 1e14;

    private readonly GroupSystem system;
    private readonly InfectionJacobian f;
    private readonly InfectionJacobian v;
    private readonly SparseSolver solver;

    /// <summary>Whether the iteration can be trusted with this model; null until that has been tested.</summary>
    private bool? isIterationReliable;

    public GroupGenerations(GroupSystem system)
    {
        this.system = system;
        Entries = [.. Enumerable.Range(0, system.Infected.Count).Where(row => !system.NewInfections[row].IsZero)];
        var infections = Entries.ConvertAll(row => system.NewInfections[row]);
        f = new InfectionJacobian(system.CreateGraph(infections, system.Infected), system.Structure.IsCompartment);
        v = new InfectionJacobian(
            system.CreateGraph(system.NetOutflows, system.Infected),
            system.Structure.IsCompartment
        );
        solver = new SparseSolver(v.Matrix);
    }

    /// <summary>The rows of F that new infections enter. These are the rows and the columns of K.</summary>
    public List<int> Entries { get; }

    /// <summary>F, with only the rows of the <see cref="Entries"/>.</summary>
    public LayeredMatrix F => f.Matrix;

    public LayeredMatrix V => v.Matrix;

    /// <summary>The parameters and the uninfected compartments that F uses.</summary>
    public IEnumerable<string> NamesInF => f.Graph.Parameters.Select(parameter => parameter.Name);

    public IEnumerable<string> NamesInV => v.Graph.Parameters.Select(parameter => parameter.Name);

    private int InfectedCount => system.Infected.Count;

    /// <summary>
    /// Takes F and V in a state: the slopes if nobody is infected in it, and otherwise the rates per head.
    /// </summary>
    /// <exception cref="NotApplicableException">They are not finite, or some infection never ends.</exception>
    public void Linearise(double[] state, Func<string, double> valueOf)
    {
        var hasInfection = system.Infected.Exists(i => state[i] > 0);
        foreach (var jacobian in new[] { f, v })
        {
            system.SetParameters(jacobian, state, valueOf);
            foreach (var (row, compartment) in system.Infected.Index())
            {
                jacobian.Values[row] = Math.Max(0, state[compartment]);
            }

            if (hasInfection)
            {
                jacobian.LinearisePerHead();
            }
            else
            {
                jacobian.LineariseWithoutInfection();
            }

            if (!Vectors.AreFinite(jacobian.Matrix.Values))
            {
                throw new NotApplicableException(
                    LocalizedText.Of("the rates have no finite slope where nobody is infected")
                );
            }
        }

        if (FactorV(shift: 0) is null)
        {
            throw new NotApplicableException(LocalizedText.Of("some of the infected never recover, die or move on"));
        }
    }

    /// <summary>The spectral radius of K.</summary>
    /// <param name="start">A generation that is near the leading one, if any is known.</param>
    /// <param name="counts">Which of the entries count; by default, all.</param>
    /// <exception cref="NotApplicableException">It cannot be found.</exception>
    public (double Value, double[]? Leading) FindRadius(double[]? start = null, bool[]? counts = null)
    {
        double[] Multiply(double[] cases) =>
            counts is null
                ? NextGeneration(cases)
                : NextGeneration([.. cases.Select((value, i) => counts[i] ? value : 0)]);

        if (Entries.Count > MostRowsWrittenOut && isIterationReliable != false)
        {
            var iteration = new PowerIteration(Entries.Count, Multiply);
            var found = iteration.Find(start);
            isIterationReliable ??= found is not null && (found.Value == 0 || iteration.IsReliable(found));
            if (found is not null && isIterationReliable == true)
            {
                return (found.Value, found.Vector);
            }
        }

        var radius =
            Entries.Count > MostRowsIfIterationFails ? double.NaN : MatrixMath.SpectralRadius(WriteOut(Multiply));
        return double.IsFinite(radius)
            ? (radius, null)
            : throw new NotApplicableException(
                LocalizedText.Of("the iteration for the spectral radius does not settle")
            );
    }

    /// <summary>
    /// How the cases of a new outbreak come to be shared among the entries; null if they settle on no one way.
    /// </summary>
    public double[]? FindLeadingGeneration(double radius)
    {
        const double Agreement = 1e-6;
        const double MostDifference = 1e-3;

        // Groups that do not meet, and are alike, keep whatever shares they begin with.
        var iteration = new PowerIteration(Entries.Count, NextGeneration);
        var found = iteration.Find();
        var fromElsewhere = iteration.Find([.. Entries.Select((_, i) => 1.0 + i)]);
        if (found is null || fromElsewhere is null || !(Math.Abs(found.Value - radius) < Agreement * radius))
        {
            return null;
        }

        return found.Vector.Zip(fromElsewhere.Vector, (one, other) => Math.Abs(one - other)).Sum() < MostDifference
            ? found.Vector
            : null;
    }

    /// <summary>The entries that some infected reach in any number of generations.</summary>
    public bool[] FindEntriesReached(double[] state)
    {
        double[] present = [.. system.Infected.Select(i => state[i] > 0 ? 1.0 : 0)];
        var cases = InfectionsBy(Stays(present));
        var reached = Entries.Select((row, i) => present[row] > 0 || cases[i] > 0).ToArray();
        var countBefore = 0;
        var count = reached.Count(isReached => isReached);
        while (count > countBefore && count < reached.Length)
        {
            cases = NextGeneration([.. reached.Select(isReached => isReached ? 1.0 : 0)]);
            reached = [.. reached.Select((isReached, i) => isReached || cases[i] > 0)];
            countBefore = count;
            count = reached.Count(isReached => isReached);
        }

        return reached;
    }

    /// <summary>The time that a generation of cases spends in each infected compartment.</summary>
    public double[] TimesSpentBy(double[] cases)
    {
        var entering = new double[InfectedCount];
        foreach (var (i, row) in Entries.Index())
        {
            entering[row] = cases[i];
        }

        return Stays(entering);
    }

    /// <summary>The cases that some cases cause: K times a vector.</summary>
    public double[] NextGeneration(double[] cases) => InfectionsBy(TimesSpentBy(cases));

    /// <summary>
    /// The rate r at which a new outbreak grows. Discounted at that rate, each generation is as large as the one
    /// before, so that F(V + r)⁻¹ has the spectral radius 1.
    /// </summary>
    /// <exception cref="NotApplicableException">It cannot be found.</exception>
    public double FindGrowthRate(double radius, double[]? leading)
    {
        const int MostDoublings = 60;
        const double FarBelowThreshold = 1e3;
        const double NearEndless = 1e-4;

        double Shortfall(double rate)
        {
            try
            {
                return FactorV(rate) is null ? -1 : Math.Min(FarBelowThreshold, (1 / FindRadius(leading).Value) - 1);
            }
            catch (NotApplicableException) when (rate < 0 && FactorV(rate * (1 + NearEndless)) is null)
            {
                // V + r is too near to singular to solve with, where a stage that infects nobody is left most slowly.
                return -1;
            }
        }

        if (radius == 0)
        {
            return -FindSlowestExit();
        }

        var direction = Math.Sign(radius - 1);
        var far = direction / FactorV(shift: 0)!.Max();
        for (var i = 0; i < MostDoublings && direction * Shortfall(far) < 0; i++)
        {
            far *= 2;
        }

        var growthRate = direction == 0 ? 0 : RootFinding.FalsePosition(0, far, Shortfall);
        FactorV(shift: 0);
        return growthRate;
    }

    /// <summary>The smallest eigenvalue of V. With no new infections, a few cases die out at this rate.</summary>
    private double FindSlowestExit()
    {
        const int Halvings = 40;

        if (InfectedCount <= MostRowsForEigenvalues)
        {
            var columns = Enumerable.Range(0, InfectedCount).Select(ColumnOfV);
            return MatrixMath.Eigenvalues(Matrix<double>.Build.DenseOfColumnArrays(columns)).Min(value => value.Real);
        }

        // Less that rate, some stay has no end. It lies between the inverses of the longest and the shortest stay.
        var stays = FactorV(shift: 0)!;
        var rate = RootFinding.Bisect(1 / stays.Max(), 1 / stays.Min(), trial => FactorV(-trial) is null, Halvings);
        FactorV(shift: 0);
        return rate;
    }

    private double[] ColumnOfV(int column)
    {
        var entries = new double[InfectedCount];
        V.Multiply(Vectors.Unit(InfectedCount, column), entries);
        return entries;
    }

    private static void SetAllowedErrors(ReadOnlySpan<double> x, Span<double> allowed) =>
        allowed.Fill(Math.Max(double.Epsilon, SolutionTolerance * Vectors.MaxNorm(x)));

    /// <summary>
    /// Prepares to solve with V + shift. Gives the mean stays, or null if they are not finite and positive.
    /// </summary>
    private double[]? FactorV(double shift)
    {
        solver.Factor(shift, scale: 1);
        var stays = Stays([.. Enumerable.Repeat(1.0, InfectedCount)]);
        var fastestRate = Vectors.MaxNorm(V.Values);
        return Array.TrueForAll(stays, stay => stay > 0 && stay * fastestRate < EndlessStay) ? stays : null;
    }

    /// <summary>V⁻¹ times a vector; NaN if that cannot be found.</summary>
    private double[] Stays(double[] entering)
    {
        double[] stays = [.. entering];
        if (!(solver.Solve(stays, SetAllowedErrors) <= MostExcess))
        {
            Array.Fill(stays, double.NaN);
        }

        return stays;
    }

    private double[] InfectionsBy(double[] infected)
    {
        var cases = new double[Entries.Count];
        F.Multiply(infected, cases);
        return cases;
    }

    private Matrix<double> WriteOut(Func<double[], double[]> multiply) =>
        Matrix<double>.Build.DenseOfColumnArrays(
            Entries.Select((_, column) => multiply(Vectors.Unit(Entries.Count, column)))
        );
}
