using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Checks;
using Wabah.Dynamics;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The effective reproduction number, Reff, in any state: the cases that one case would cause if every rate per head
/// stayed as it is. F and V hold those rates, so (F − V)x is the true derivative of the infected, less any imports.
/// That makes Reff 1 at a steady endemic state.
/// </summary>
internal sealed class EffectiveReproduction
{
    private readonly AutonomousSystem system;
    private readonly NextGeneration linearFlows;
    private readonly NonlinearFlows nonlinearFlows;
    private readonly DisagreementLog? log;

    /// <param name="system">The model.</param>
    /// <param name="log">Where to note a value that is withheld.</param>
    /// <exception cref="NotApplicableException">The rates are too large to differentiate.</exception>
    public EffectiveReproduction(AutonomousSystem system, DisagreementLog? log = null)
    {
        this.system = system;
        this.log = log;
        nonlinearFlows = new NonlinearFlows(system, FreezeTotals);
        linearFlows = new NextGeneration(system, FreezeTotals, leftOut: nonlinearFlows.Flows);
        Check = FindingChecks.PrepareReffCheck(system);
    }

    public ReffCheck Check { get; }

    /// <summary>Reff of the infection that is present. A strain that is not there does not count.</summary>
    /// <param name="state">The value of each compartment.</param>
    /// <param name="parameters">The parameters' values at that time.</param>
    /// <param name="stateOnArrival">
    /// A state that shows which infection counts if nobody is infected in the first. Without one, all do.
    /// </param>
    /// <exception cref="NotApplicableException">It does not exist with these values.</exception>
    public double At(double[] state, double[] parameters, double[]? stateOnArrival = null)
    {
        // The frozen symbols are read from the second copy.
        var (f, v) = linearFlows.Evaluate([.. state, .. state], parameters);
        nonlinearFlows.AddRatesPerHead(f, v, state, parameters);

        var rows = ReachableRows(system.IsEndemic(state) ? state : stateOnArrival ?? state, f, v);
        var presentF = MatrixMath.Submatrix(f, rows, rows);
        var presentV = MatrixMath.Submatrix(v, rows, rows);
        NextGeneration.RequireFinite(presentF, presentV);
        var compartments = rows.ConvertAll(row => system.Roles.Infected[row]);
        var reff = NextGeneration.SpectralRadius(NextGeneration.Matrix(system, compartments, presentF, presentV));
        if (Check.FindDisagreement(reff, state, parameters) is { } disagreement)
        {
            log?.Add(disagreement);
            throw new NotApplicableException(disagreement);
        }

        return reff;
    }

    /// <summary>The rows of the infected compartments that hold anyone, and of all that those lead to.</summary>
    private List<int> ReachableRows(double[] state, Matrix<double> f, Matrix<double> v)
    {
        var rows = Enumerable.Range(0, f.RowCount).ToList();
        var occupied = rows.FindAll(row => state[system.Roles.Infected[row]] > 0);
        if (occupied.Count == 0 || occupied.Count == rows.Count)
        {
            return rows;
        }

        return [.. Graph.Reachable(occupied, from => rows.Where(to => f[to, from] != 0 || v[to, from] != 0)).Order()];
    }

    /// <summary>
    /// Inside a threshold, or a total such as N = S + I + R, the infected compartments keep their present values: they
    /// are neither differentiated nor set to zero.
    /// </summary>
    private Expr FreezeTotals(Expr rate)
    {
        var frozenSymbols = system.Roles.Infected.ToDictionary(i => system.Compartments[i], system.FrozenSymbolOf);

        bool IsUninfectedCompartment(Expr term) =>
            term is Symbol symbol && system.IsCompartment(symbol.Name) && !frozenSymbols.ContainsKey(symbol.Name);
        bool IsPopulationTotal(Expr node) =>
            node is Sum && Build.Terms(node).Select(Build.WithoutSign).Any(IsUninfectedCompartment);
        bool MustFreeze(Expr node) => IsPopulationTotal(node) || InvasionBranches.IsStepFunction(node);

        return rate.Rewrite(node => MustFreeze(node) ? node.Substitute(frozenSymbols.GetValueOrDefault) : node);
    }
}
