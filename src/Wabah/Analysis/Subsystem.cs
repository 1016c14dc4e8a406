using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Dynamics;

namespace Wabah.Analysis;

/// <summary>
/// The equations of some of a model's compartments, with their conservation laws. A state still has a value for every
/// compartment of the model, but rates, rows and columns are only for those of the subsystem, in its order.
/// </summary>
internal sealed class Subsystem
{
    private readonly List<int> compartments;
    private readonly CompiledVector rates;
    private readonly CompiledMatrix jacobian;

    /// <exception cref="NotApplicableException">The rates are too large to differentiate.</exception>
    public Subsystem(AutonomousSystem system, IReadOnlyList<int> compartments, IReadOnlyList<Expr> rateFormulas)
    {
        this.compartments = [.. compartments];
        System = system;
        RateFormulas = rateFormulas;
        ConservationLaws = ConservationLaw.FindAll(system, compartments, rateFormulas);
        rates = system.Compile(rateFormulas);
        jacobian = system.Compile(system.Jacobian(rateFormulas, compartments));
    }

    /// <summary>The whole model.</summary>
    public AutonomousSystem System { get; }

    public IReadOnlyList<int> Compartments => compartments;

    public IReadOnlyList<Expr> RateFormulas { get; }

    public IReadOnlyList<ConservationLaw> ConservationLaws { get; }

    /// <summary>
    /// Whether the weights of the laws are whole numbers. Any other weight may be the value of some parameters, which
    /// a formula would then lack.
    /// </summary>
    public bool HasWholeWeights => ConservationLaws.All(law => law.Weights.All(double.IsInteger));

    /// <summary>A compartment's row and column in the subsystem, or −1 if it is not part of it.</summary>
    public int PositionOf(int compartment) => compartments.IndexOf(compartment);

    /// <summary>Whether a conservation law takes the place of this compartment's equation.</summary>
    public bool IsPivot(int compartment) => ConservationLaws.Any(law => law.Pivot == compartment);

    public double[] Rates(double[] state, double[] parameters) => rates(state, parameters);

    public Matrix<double> Jacobian(double[] state, double[] parameters) => jacobian(state, parameters);

    /// <summary>
    /// The values that are all zero at an equilibrium, with their derivatives. They are the rates, except that each
    /// conservation law makes one rate redundant: in its place stands the difference from the wanted total.
    /// </summary>
    /// <param name="state">The state to test.</param>
    /// <param name="parameters">The parameters' values.</param>
    /// <param name="referenceState">Any state that has the wanted totals.</param>
    public (double[] Residual, Matrix<double> Jacobian) EquilibriumConditions(
        double[] state,
        double[] parameters,
        IReadOnlyList<double> referenceState
    )
    {
        var residual = Rates(state, parameters);
        var derivatives = Jacobian(state, parameters);
        foreach (var law in ConservationLaws)
        {
            var row = PositionOf(law.Pivot);
            residual[row] = law.Total(state) - law.Total(referenceState);
            derivatives.SetRow(row, [.. compartments.Select(i => law.Weights[i])]);
        }

        return (residual, derivatives);
    }

    /// <summary>
    /// The same conditions as formulas. The sum of each population's rates is added as one more, since it is often the
    /// easiest to solve.
    /// </summary>
    /// <param name="referenceValueOf">Each compartment's value in a state that has the wanted totals.</param>
    public List<Expr> EquilibriumConditions(Func<int, Expr> referenceValueOf)
    {
        var conditions = new List<Expr>();
        foreach (var law in ConservationLaws)
        {
            conditions.Add(law.TotalFormula(System.SymbolOf) - law.TotalFormula(referenceValueOf));
        }

        conditions.AddRange(compartments.Where(i => !IsPivot(i)).Select(RateOf));
        foreach (var population in System.Roles.Populations)
        {
            var members = population.Intersect(compartments).ToList();
            if (members.Count > 2 && !members.Exists(IsPivot))
            {
                conditions.Add(Build.Sum(members.Select(RateOf)));
            }
        }

        return conditions;
    }

    /// <summary>
    /// The equilibria for which elimination gives closed forms, one at a time. Each has a fraction for the variable of
    /// every compartment of the subsystem.
    /// </summary>
    /// <param name="field">The field in which to do the algebra.</param>
    /// <param name="referenceState">Any state that has the wanted totals.</param>
    /// <exception cref="AlgebraException">The field's budget has run out.</exception>
    public IEnumerable<Dictionary<int, Fraction>> SolveSymbolically(
        FractionField field,
        IReadOnlyList<Expr> referenceState
    )
    {
        var unknowns = VariablesIn(field);
        var equations = EquilibriumConditions(i => referenceState[i]).Select(field.FromExpr);
        return new Elimination(field, unknowns)
            .Solve(equations)
            .Where(branch => branch.FreeUnknowns.Count == 0)
            .Select(branch => branch.BackSubstitute());
    }

    /// <summary>The variable that stands for each compartment of the subsystem in a field.</summary>
    public List<int> VariablesIn(FractionField field) =>
        compartments.ConvertAll(i => field.VariableOf(System.SymbolOf(i)));

    /// <summary>
    /// Whether every residual is tiny beside the terms that make it up. The size of a term is estimated as a
    /// compartment's value times the residual's derivative with respect to it.
    /// </summary>
    public bool AreNegligible(double[] residual, Matrix<double> derivatives, double[] state, double tolerance)
    {
        double SizeOfTerms(int row) =>
            compartments
                .Select((compartment, column) => Math.Abs(derivatives.At(row, column) * state[compartment]))
                .Where(double.IsFinite)
                .Sum();

        bool IsNegligible(int row) => residual[row] == 0 || Math.Abs(residual[row]) <= tolerance * SizeOfTerms(row);
        return Enumerable.Range(0, residual.Length).All(IsNegligible);
    }

    /// <summary>
    /// The Jacobian after each conservation law has been used to eliminate its pivot. It lacks the zero eigenvalue that
    /// each law gives the whole Jacobian.
    /// </summary>
    public Matrix<double> ReducedJacobian(double[] state, double[] parameters)
    {
        var whole = Jacobian(state, parameters);
        var kept = compartments.Where(i => !IsPivot(i)).Select(PositionOf).ToList();
        var pivotColumns = ConservationLaws.Select(law => PositionOf(law.Pivot)).ToList();

        // To keep the totals, a rise in one compartment lowers each law's pivot by that compartment's weight.
        double Entry(int row, int column)
        {
            var throughPivots = 0.0;
            for (var law = 0; law < pivotColumns.Count; law++)
            {
                throughPivots += whole[row, pivotColumns[law]] * ConservationLaws[law].Weights[compartments[column]];
            }

            return whole[row, column] - throughPivots;
        }

        return Matrix<double>.Build.Dense(kept.Count, kept.Count, (i, j) => Entry(kept[i], kept[j]));
    }

    private Expr RateOf(int compartment) => RateFormulas[PositionOf(compartment)];
}
