using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>
/// A weighted sum of compartments that never changes. Its pivot has weight 1, and is in no other law.
/// </summary>
internal sealed record ConservationLaw(int Pivot, double[] Weights)
{
    public IEnumerable<int> Compartments => Enumerable.Range(0, Weights.Length).Where(i => Weights[i] != 0);

    public double Total(IReadOnlyList<double> state) => Compartments.Sum(i => Weights[i] * state[i]);

    public Expr TotalFormula(Func<int, Expr> valueOf) => Build.Sum(Compartments.Select(i => Weights[i] * valueOf(i)));

    /// <summary>
    /// The weights under which the rates cancel term by term, at the parameters' values at the start.
    /// </summary>
    public static List<ConservationLaw> FindAll(
        AutonomousSystem system,
        IReadOnlyList<int> members,
        IReadOnlyList<Expr> rates
    )
    {
        var rows = Coefficients(system, rates);
        var leading = new Dictionary<int, double[]>();
        foreach (var column in Enumerable.Range(0, members.Count))
        {
            if (rows.MaxBy(row => Math.Abs(row[column])) is { } best && best[column] != 0)
            {
                rows.Remove(best);
                var unit = Array.ConvertAll(best, value => value / best[column]);
                foreach (var row in rows.Concat(leading.Values))
                {
                    Clear(row, unit, column);
                }

                leading[column] = unit;
            }
        }

        return
        [
            .. Enumerable
                .Range(0, members.Count)
                .Except(leading.Keys)
                .Select(free =>
                {
                    var weights = new double[system.CompartmentCount];
                    weights[members[free]] = 1;
                    foreach (var (column, row) in leading)
                    {
                        weights[members[column]] =
                            Math.Abs(row[free] - Math.Round(row[free])) < 1e-11
                                ? 0 - Math.Round(row[free])
                                : -row[free];
                    }

                    return new ConservationLaw(members[free], weights);
                }),
        ];
    }

    private static void Clear(double[] row, double[] unit, int column)
    {
        var factor = row[column];
        for (var j = 0; j < row.Length; j++)
        {
            row[j] = Net([row[j], -factor * unit[j]]);
        }
    }

    /// <summary>A sum in which what cancels but for rounding does cancel.</summary>
    private static double Net(IReadOnlyCollection<double> terms) =>
        Math.Abs(terms.Sum()) <= 1e-12 * terms.Sum(Math.Abs) ? 0 : terms.Sum();

    /// <summary>For each product of compartments, its coefficient in each rate.</summary>
    private static List<double[]> Coefficients(AutonomousSystem system, IReadOnlyList<Expr> rates)
    {
        var expansion = new Expansion(_ => null);
        var moving = new Dictionary<int, bool>();
        bool Moves(int variable) =>
            moving.TryGetValue(variable, out var known)
                ? known
                : moving[variable] = system.DependsOnState(expansion.AtomOf(variable));
        double Value(Term term) =>
            Polynomial
                .FromTerm(term.Coefficient, term.Monomial)
                .Evaluate(variable => Moves(variable) ? 1 : system.Model.EvaluateAtStart(expansion.AtomOf(variable)));
        return
        [
            .. rates
                .SelectMany((rate, i) => expansion.Expand(rate).Terms.Select(term => (i, term)))
                .ToList()
                .GroupBy(pair => pair.term.Monomial.Where(Moves))
                .Select(group => group.ToLookup(pair => pair.i, pair => Value(pair.term)))
                .Select(values => Enumerable.Range(0, rates.Count).Select(i => Net([.. values[i]])).ToArray())
                .Where(row => row.Any(value => value != 0) && row.All(double.IsFinite)),
        ];
    }
}
