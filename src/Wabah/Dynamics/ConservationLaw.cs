using Wabah.Algebra;
using Wabah.Numerics;

namespace Wabah.Dynamics;

/// <summary>A weighted sum of compartments that never changes, such as S + I + R in a closed population.</summary>
/// <param name="Pivot">
/// A compartment that has weight 1 in this law and is in no other, so that the law can take the place of its equation.
/// </param>
/// <param name="Weights">The weight of every compartment of the model.</param>
internal sealed record ConservationLaw(int Pivot, double[] Weights)
{
    /// <summary>A sum below this share of the size of its terms is rounding error, and counts as zero.</summary>
    private const double CancellationTolerance = 1e-12;

    /// <summary>A weight this close to a whole number is taken to be that number.</summary>
    private const double WholeNumberTolerance = 1e-11;

    /// <summary>The compartments that are in the sum.</summary>
    public IEnumerable<int> Compartments => Enumerable.Range(0, Weights.Length).Where(i => Weights[i] != 0);

    /// <summary>
    /// Finds the weights under which some compartments' rates cancel term by term, with the parameters' values at the
    /// start. They are the null space of the terms' coefficients, which Gauss–Jordan elimination gives.
    /// </summary>
    /// <param name="system">The model.</param>
    /// <param name="compartments">The compartments that a law may include.</param>
    /// <param name="rates">The rate of each of them.</param>
    public static List<ConservationLaw> FindAll(
        AutonomousSystem system,
        IReadOnlyList<int> compartments,
        IReadOnlyList<Expr> rates
    )
    {
        var rowsByLeadingColumn = Reduce(CoefficientRows(system, rates), compartments.Count);
        var freeColumns = Enumerable.Range(0, compartments.Count).Except(rowsByLeadingColumn.Keys);
        var laws = new List<ConservationLaw>();
        foreach (var freeColumn in freeColumns)
        {
            var weights = new double[system.CompartmentCount];
            weights[compartments[freeColumn]] = 1;
            foreach (var (leadingColumn, row) in rowsByLeadingColumn)
            {
                // Subtracting from 0, unlike negating, never gives −0.
                weights[compartments[leadingColumn]] = 0 - RoundIfNearlyWhole(row[freeColumn]);
            }

            laws.Add(new ConservationLaw(compartments[freeColumn], weights));
        }

        return laws;
    }

    /// <summary>Whether a sum of rates is 0 in every state, with the parameters' values at the start.</summary>
    public static bool Cancels(AutonomousSystem system, Expr sum) => CoefficientRows(system, [sum]).Count == 0;

    /// <summary>The value of the sum in a state.</summary>
    public double Total(IReadOnlyList<double> state) => Compartments.Sum(i => Weights[i] * state[i]);

    /// <summary>The sum as a formula, given a formula for each compartment.</summary>
    public Expr TotalFormula(Func<int, Expr> formulaOf) =>
        Build.Sum(Compartments.Select(i => Weights[i] * formulaOf(i)));

    /// <summary>
    /// A row for each product of compartments in the rates, such as S·I, with its coefficient in each rate.
    /// </summary>
    private static List<double[]> CoefficientRows(AutonomousSystem system, IReadOnlyList<Expr> rates)
    {
        var expansion = new Expansion(_ => null);
        var terms = new List<RateTerm>();
        foreach (var (rate, formula) in rates.Index())
        {
            terms.AddRange(expansion.Expand(formula).Terms.Select(term => new RateTerm(rate, term)));
        }

        var isStateByVariable = new Dictionary<int, bool>();
        bool IsState(int variable)
        {
            if (!isStateByVariable.TryGetValue(variable, out var isState))
            {
                isState = system.DependsOnState(expansion.AtomOf(variable));
                isStateByVariable[variable] = isState;
            }

            return isState;
        }

        // A term's coefficient is its value when the parameters are filled in and every other factor is 1.
        double CoefficientOf(Term term) =>
            Polynomial
                .FromTerm(term.Coefficient, term.Monomial)
                .Evaluate(variable => IsState(variable) ? 1 : system.Model.EvaluateAtStart(expansion.AtomOf(variable)));

        var rows = new List<double[]>();
        foreach (var likeTerms in terms.GroupBy(entry => entry.Term.Monomial.Where(IsState)))
        {
            var coefficients = likeTerms.ToLookup(entry => entry.Rate, entry => CoefficientOf(entry.Term));
            var row = Enumerable
                .Range(0, rates.Count)
                .Select(rate => Rounding.SumOrZero([.. coefficients[rate]], CancellationTolerance))
                .ToArray();
            if (row.Any(value => value != 0) && row.All(double.IsFinite))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    /// <summary>The reduced row echelon form, as the row that leads in each column that has one.</summary>
    private static Dictionary<int, double[]> Reduce(List<double[]> rows, int columnCount)
    {
        var reduced = new Dictionary<int, double[]>();
        for (var column = 0; column < columnCount; column++)
        {
            var largest = rows.MaxBy(row => Math.Abs(row[column]));
            if (largest is null || largest[column] == 0)
            {
                continue;
            }

            rows.Remove(largest);
            var leadingRow = Array.ConvertAll(largest, value => value / largest[column]);
            foreach (var row in rows.Concat(reduced.Values))
            {
                Eliminate(row, leadingRow, column);
            }

            reduced[column] = leadingRow;
        }

        return reduced;
    }

    /// <summary>Makes a row zero in a column, by subtracting a multiple of a row that has a 1 there.</summary>
    private static void Eliminate(double[] row, double[] leadingRow, int column)
    {
        var factor = row[column];
        for (var j = 0; j < row.Length; j++)
        {
            row[j] = Rounding.SumOrZero([row[j], -factor * leadingRow[j]], CancellationTolerance);
        }
    }

    private static double RoundIfNearlyWhole(double value) =>
        Math.Abs(value - Math.Round(value)) < WholeNumberTolerance ? Math.Round(value) : value;

    /// <summary>A term, and the index of the rate that it is in.</summary>
    private readonly record struct RateTerm(int Rate, Term Term);
}
