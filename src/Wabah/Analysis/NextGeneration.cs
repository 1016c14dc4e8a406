using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The infected compartments' equations, linearised as x' = (F − V)x: F holds the new infections, and V all other
/// movement (van den Driessche and Watmough 2002).
/// </summary>
internal sealed class NextGeneration
{
    private readonly AutonomousSystem system;
    private readonly Func<double[], double[], Matrix<double>> f;
    private readonly Func<double[], double[], Matrix<double>> v;

    /// <param name="system">The model.</param>
    /// <param name="prepare">Settles, before differentiating, what in a rate is to be taken as given.</param>
    private NextGeneration(AutonomousSystem system, Func<Expr, Expr> prepare)
    {
        this.system = system;
        var infected = system.Roles.Infected;
        var flows = system.Model.Structure.Flows;
        var infections = system.Roles.InfectionFlows.ToHashSet();
        Expr Inflow(int i, bool isNew) =>
            Build.Sum(
                flows
                    .Index()
                    .Where(flow => flow.Item.To == i && infections.Contains(flow.Index) == isNew)
                    .Select(flow => system.FlowRates[flow.Index])
            );
        Expr Outflow(int i) =>
            Build.Sum(flows.Index().Where(flow => flow.Item.From == i).Select(flow => system.FlowRates[flow.Index]));
        Expr[,] Linearise(Func<int, Expr> rate) =>
            Array2D.Map(system.Jacobian([.. infected.Select(i => prepare(rate(i)))], infected), entry =>
                system.WithEmptyCompartments(entry, infected)
            );
        (F, V) = (Linearise(i => Inflow(i, isNew: true)), Linearise(i => Outflow(i) - Inflow(i, isNew: false)));
        f = system.Compile(F);
        v = system.Compile(V);
    }

    public Expr[,] F { get; }

    public Expr[,] V { get; }

    /// <summary>For R0: a rate with thresholds takes the branch that holds when the first few are infected.</summary>
    public static NextGeneration AtInvasion(AutonomousSystem system, double[] diseaseFree)
    {
        var seeded = diseaseFree
            .Select((value, i) => system.Roles.Infected.Contains(i) ? 1e-12 * Math.Max(1, diseaseFree.Max()) : value)
            .ToList();
        var valueOf = system.Lookup(seeded, system.Model.StartValues);
        return new NextGeneration(system, rate => rate.Rewrite(node =>
                node switch
                {
                    Call { Function.Continuity: Continuity.PiecewiseConstant } when system.DependsOnState(node) =>
                        node.Evaluate(valueOf),
                    Call { Function.Name: "min" or "max" } when system.DependsOnState(node) =>
                        node.Operands.FirstOrDefault(side => side.Evaluate(valueOf).Equals(node.Evaluate(valueOf)))
                            ?? node,
                    _ => node,
                }
            ));
    }

    /// <summary>
    /// For Reff: totals such as N, and thresholds, keep their present values, which follow the state.
    /// </summary>
    public static NextGeneration DuringOutbreak(AutonomousSystem system)
    {
        bool IsInfected(string name) => system.Roles.Infected.Contains(system.Model.Structure.IndexOf(name));
        bool IsTotal(Expr node) =>
            node is Sum
            && Build
                .Terms(node)
                .Select(term => (term as Negation)?.Operand ?? term)
                .OfType<Symbol>()
                .Any(term => system.IsCompartment(term.Name) && !IsInfected(term.Name));
        return new NextGeneration(system, rate =>
            rate.Rewrite(node =>
                IsTotal(node) || node is Call { Function.Continuity: Continuity.PiecewiseConstant }
                    ? node.Substitute(name => IsInfected(name) ? new Symbol(name + "#now") : null)
                    : node
            )
        );
    }

    public (Matrix<double> F, Matrix<double> V) Evaluate(double[] state, double[] parameters) =>
        (f(state, parameters), v(state, parameters));

    /// <summary>The next-generation matrix FV⁻¹.</summary>
    /// <exception cref="NotApplicableException">It does not exist with these values.</exception>
    public Matrix<double> Matrix(double[] state, double[] parameters)
    {
        var (births, moves) = Evaluate(state, parameters);
        if (!MatrixMath.IsFinite(births) || !MatrixMath.IsFinite(moves))
        {
            throw new NotApplicableException(
                LocalizedText.Of("the rates have no finite slope where nobody is infected")
            );
        }

        // V's inverse holds the times spent in each compartment, which are finite and positive if all infections end.
        var times = moves.Inverse();
        var longest = times.Enumerate().Max(Math.Abs);
        if (!(longest * moves.InfinityNorm() < 1e15) || times.Diagonal().Any(time => time <= 0))
        {
            throw new NotApplicableException(
                LocalizedText.Of("an infection never ends, so one case could cause any number of others")
            );
        }

        return births * times;
    }

    /// <summary>The spectral radius, for which only the rows that receive new infections matter.</summary>
    public static double SpectralRadius(Matrix<double> matrix)
    {
        var entries = Enumerable.Range(0, matrix.RowCount).Where(i => matrix.Row(i).Any(value => value != 0)).ToList();
        return MatrixMath.SpectralRadius(MatrixMath.Submatrix(matrix, entries, entries));
    }

    /// <summary>
    /// The share of the people whose immunity would bring the radius down to 1, or null if none would do.
    /// </summary>
    public double? HerdImmunityThreshold(Matrix<double> matrix)
    {
        var people = system.Roles.HostCompartments.ToHashSet();
        double With(double immune) =>
            SpectralRadius(
                matrix.MapIndexed(
                    (i, _, value) => people.Contains(system.Roles.Infected[i]) ? (1 - immune) * value : value
                )
            );
        return With(0) > 1 && With(1) < 1 ? Wabah.Numerics.RootFinding.Bisect(0, 1, immune => With(immune) <= 1) : null;
    }
}
