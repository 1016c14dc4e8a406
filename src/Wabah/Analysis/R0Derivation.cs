using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>The infections that one case causes while in one compartment.</summary>
internal sealed record TransmissionRoute(int Compartment, Expr Formula);

/// <summary>R0 in closed form, with its working. Where no closed form is known, only the matrices are given.</summary>
/// <param name="DiseaseFree">Each compartment's value in the disease-free state.</param>
/// <param name="F">New infections.</param>
/// <param name="V">All other movement.</param>
/// <param name="K">FV⁻¹.</param>
/// <param name="Formula">Its spectral radius.</param>
/// <param name="Routes">The terms of the formula, if it is a sum of them.</param>
internal sealed record SymbolicR0(
    IReadOnlyList<Expr> DiseaseFree,
    Expr[,] F,
    Expr[,] V,
    Expr[,] K,
    Expr? Formula,
    IReadOnlyList<TransmissionRoute> Routes
);

/// <summary>Works out R0 as a formula, and checks it against the numeric spectral radius at random points.</summary>
internal sealed class R0Derivation
{
    private const long Budget = 400_000;

    /// <summary>A longer formula than this tells a reader less than its number does.</summary>
    private const int LargestFormula = 1500;

    private readonly AutonomousSystem system;
    private readonly FractionField field = new(Budget);
    private readonly FractionWriter writer;
    private readonly int count;
    private readonly List<(
        Dictionary<string, double> Values,
        Matrix<double> F,
        Matrix<double> V,
        Matrix<double> K
    )> probes = [];

    private R0Derivation(AutonomousSystem system)
    {
        this.system = system;
        count = system.Roles.Infected.Count;
        writer = new FractionWriter(field, name => system.Model.StartValues[name]);
        system.Parameters.ToList().ForEach(name => field.VariableOf(new Symbol(name)));
    }

    /// <summary>The derivation, or null if the algebra does not get there within its budget.</summary>
    public static SymbolicR0? Derive(
        AutonomousSystem system,
        DiseaseFreeState diseaseFree,
        double[] state,
        NextGeneration linear
    )
    {
        try
        {
            return new R0Derivation(system).Derive(diseaseFree, state, linear);
        }
        catch (AlgebraException)
        {
            return null;
        }
    }

    private SymbolicR0? Derive(DiseaseFreeState diseaseFree, double[] state, NextGeneration linear)
    {
        if (diseaseFree.DeriveFormulas(field, state) is not { } solved)
        {
            return null;
        }

        var values = Enumerable
            .Range(0, system.CompartmentCount)
            .Select(i =>
                solved.TryGetValue(field.VariableOf(system.SymbolOf(i)), out var value)
                    ? writer.Write(value)
                    : Expr.Zero
            )
            .ToList();
        Fraction Entry(Expr entry) =>
            field.FromExpr(
                Build.Simplify(
                    entry.Substitute(name =>
                        system.Model.Structure.IndexOf(name) is >= 0 and var i ? values[i]
                        : name.Contains('#', StringComparison.Ordinal) ? (Expr)system.Model.StartValues[name]
                        : null
                    )
                )
            );
        var f = Array2D.Map(linear.F, Entry);
        var v = Array2D.Map(linear.V, Entry);
        Probe(values, linear);

        // With each bracket taken as one letter, a determinant stays (d + ν + r)(d + s) − νps; multiplied out, more
        // cancels.
        var compact = Solve(values, f, v, Seal);
        try
        {
            var exact = count <= 12 ? Solve(values, f, v, entry => entry) : null;
            return exact?.Formula?.Size < (compact?.Formula?.Size ?? int.MaxValue) ? exact : compact ?? exact;
        }
        catch (AlgebraException)
        {
            return compact;
        }
    }

    private void Probe(List<Expr> diseaseFree, NextGeneration linear)
    {
        foreach (var values in FormulaCheck.CreateTestPoints(system))
        {
            var (f, v) = linear.Evaluate(
                [.. diseaseFree.Select(formula => formula.Evaluate(name => values[name]))],
                system.ParameterVector(values)
            );
            var k = f * v.Inverse();
            if (MatrixMath.IsFinite(k) && (probes.Count == 0 || k.Enumerate().Min() >= -1e-12 * k.Enumerate().Max()))
            {
                probes.Add((values, f, v, k));
            }
        }
    }

    private Fraction Seal(Fraction entry) =>
        entry.Factors.Aggregate(new Fraction(field, entry.Coefficient, entry.Monomial, []), (product, factor) =>
        {
            var whole = field.Factor(factor.Base);
            var (sign, written) = writer.Write(whole) is Negation negation
                ? (-1, negation.Operand)
                : (1, writer.Write(whole));
            return product * (field.Constant(sign) * field.FromAtom(written)).Power(factor.Power);
        });

    private SymbolicR0? Solve(List<Expr> diseaseFree, Fraction[,] f, Fraction[,] v, Func<Fraction, Fraction> prepare)
    {
        var births = Array2D.Map(f, prepare);
        var times = Inverse(Array2D.Map(v, prepare));
        var all = Enumerable.Range(0, count).ToList();
        var terms = Array2D.Create(count, count, (i, j) =>
            all.Select(via => births[i, via] * times[via, j]).Where(term => !term.IsZero).ToList()
        );
        var k = Array2D.Map(terms, writer.Write);
        var newInfections = Array2D.Map(f, writer.Write);
        var movements = Array2D.Map(v, writer.Write);
        if (
            probes.Count < 3
            || !probes.TrueForAll(probe =>
                Agree(newInfections, probe.F, probe.Values)
                && Agree(movements, probe.V, probe.Values)
                && Agree(k, probe.K, probe.Values)
            )
        )
        {
            return null;
        }

        var blocks = Graph
            .StronglyConnectedComponents(count, (i, j) => terms[i, j].Count > 0)
            .FindAll(block => block.Count > 1 || terms[block[0], block[0]].Count > 0);
        List<(int Via, Fraction Term)> Routes(List<int> block) =>
            [
                .. all.Select(via => (via, Term: field.Sum(block.Select(i => births[i, via] * times[via, i]))))
                    .Where(route => !route.Term.IsZero),
            ];
        var radii = blocks.ConvertAll(block =>
            Candidates(block, terms, writer.Write([.. Routes(block).Select(route => route.Term)]))
                .FirstOrDefault(candidate =>
                    probes.TrueForAll(probe =>
                        FormulaCheck.Agree(
                            candidate.Evaluate(name => probe.Values[name]),
                            MatrixMath.SpectralRadius(MatrixMath.Submatrix(probe.K, block, block))
                        )
                    )
                )
        );
        var formula = radii.Contains(null)
            ? null
            : radii.Distinct().DefaultIfEmpty(Expr.Zero).Aggregate((a, b) => Function.Max.Of(a!, b!));
        var routes =
            blocks is [var only]
            && Routes(only) is var own
            && writer.Write([.. own.Select(route => route.Term)]).Equals(formula)
                ? own.ConvertAll(route => new TransmissionRoute(
                    system.Roles.Infected[route.Via],
                    writer.Write(route.Term)
                ))
                : [];
        return formula?.Size > LargestFormula
            ? new SymbolicR0(diseaseFree, newInfections, movements, k, null, [])
            : new SymbolicR0(diseaseFree, newInfections, movements, k, formula, routes);
    }

    private static bool Agree(Expr[,] formulas, Matrix<double> numbers, Dictionary<string, double> values) =>
        numbers
            .EnumerateIndexed()
            .All(entry =>
                FormulaCheck.Agree(
                    formulas[entry.Item1, entry.Item2].Evaluate(name => values[name]),
                    entry.Item3,
                    1e-4 * numbers.InfinityNorm()
                )
            );

    /// <summary>
    /// The radius of a block if its rank is one; if it is a cycle, or hosts around a vector; or if its rank is two.
    /// </summary>
    private IEnumerable<Expr> Candidates(List<int> block, List<Fraction>[,] terms, Expr trace)
    {
        yield return trace;
        if (block.Count > 6)
        {
            yield break;
        }

        var pairs = block.SelectMany(i => block.Where(j => j > i).Select(j => (i, j))).ToList();
        Fraction K(int i, int j) => field.Sum(terms[i, j]);
        var loops = writer.Write([
            .. pairs.SelectMany(pair =>
                terms[pair.i, pair.j].SelectMany(a => terms[pair.j, pair.i].Select(b => a * b))
            ),
        ]);
        yield return Function.Sqrt.Of(loops);
        if (block is [var a, var b])
        {
            var first = writer.Write(terms[a, a]);
            var second = writer.Write(terms[b, b]);
            var gap = first.IsZero ? second : first - second;
            yield return (first + second + Function.Sqrt.Of(Build.Power(gap, 2) + (4 * loops))) / 2;
        }

        var cycle = block
            .SelectMany(i => block.Select(j => K(i, j)))
            .Where(entry => !entry.IsZero)
            .Aggregate((x, y) => x * y);
        yield return Build.Power(writer.Write(cycle), Expr.One / block.Count);
        var minors = field.Sum(
            pairs.Select(pair => (K(pair.i, pair.j) * K(pair.j, pair.i)) - (K(pair.i, pair.i) * K(pair.j, pair.j)))
        );
        yield return (trace + Function.Sqrt.Of(Build.Power(trace, 2) + (4 * writer.Write(minors)))) / 2;
    }

    /// <summary>Gauss–Jordan elimination on the diagonal, which in V is never zero.</summary>
    private Fraction[,] Inverse(Fraction[,] matrix)
    {
        var work = Array2D.Create(count, 2 * count, (i, j) =>
            j < count ? matrix[i, j] : field.Constant(j - count == i ? 1 : 0)
        );
        for (var pivot = 0; pivot < count; pivot++)
        {
            var scale = work[pivot, pivot].Power(-1);
            var filled = Enumerable.Range(0, 2 * count).Where(j => !work[pivot, j].IsZero).ToList();
            filled.ForEach(j => work[pivot, j] *= scale);
            foreach (var row in Enumerable.Range(0, count).Where(row => row != pivot && !work[row, pivot].IsZero))
            {
                var factor = work[row, pivot];
                filled.ForEach(j => work[row, j] -= factor * work[pivot, j]);
            }
        }

        return Array2D.Create(count, count, (i, j) => work[i, count + j]);
    }
}
