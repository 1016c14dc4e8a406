using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>
/// The equations of some compartments. States stay whole: the other compartments keep what they are given.
/// </summary>
internal sealed class Subsystem
{
    private readonly Func<double[], double[], double[]> rates;
    private readonly Func<double[], double[], Matrix<double>> jacobian;

    public Subsystem(AutonomousSystem system, IReadOnlyList<int> members, IReadOnlyList<Expr> formulas)
    {
        System = system;
        Compartments = members;
        RateFormulas = formulas;
        ConservationLaws = ConservationLaw.FindAll(system, members, formulas);
        rates = system.Compile(formulas);
        jacobian = system.Compile(system.Jacobian(formulas, members));
    }

    public AutonomousSystem System { get; }

    public IReadOnlyList<int> Compartments { get; }

    /// <summary>Each member's rate.</summary>
    public IReadOnlyList<Expr> RateFormulas { get; }

    public IReadOnlyList<ConservationLaw> ConservationLaws { get; }

    public double[] Rates(double[] state, double[] parameters) => rates(state, parameters);

    public Matrix<double> Jacobian(double[] state, double[] parameters) => jacobian(state, parameters);

    /// <summary>
    /// What is zero at an equilibrium with the totals of a given state: each law stands in for its pivot's rate.
    /// </summary>
    public (double[] Residual, Matrix<double> Jacobian) EquilibriumConditions(
        double[] state,
        double[] parameters,
        IReadOnlyList<double> totalsOf
    )
    {
        var residual = Rates(state, parameters);
        var slopes = Jacobian(state, parameters);
        foreach (var law in ConservationLaws)
        {
            var row = Compartments.ToList().IndexOf(law.Pivot);
            residual[row] = law.Total(state) - law.Total(totalsOf);
            slopes.SetRow(row, [.. Compartments.Select(i => law.Weights[i])]);
        }

        return (residual, slopes);
    }

    /// <summary>
    /// The same conditions as formulas, with each population's sum added: it is often the simplest equation.
    /// </summary>
    public IEnumerable<Expr> EquilibriumConditions(Func<int, Expr> totalsOf)
    {
        var kept = Compartments
            .Zip(RateFormulas)
            .Where(pair => ConservationLaws.All(law => law.Pivot != pair.First))
            .ToDictionary();
        var sums = System
            .Roles.Populations.Select(population => population.Intersect(Compartments).ToList())
            .Where(population => population.Count > 2 && population.TrueForAll(kept.ContainsKey))
            .Select(population => Build.Sum(population.Select(i => kept[i])));
        return
        [
            .. ConservationLaws.Select(law => law.TotalFormula(System.SymbolOf) - law.TotalFormula(totalsOf)),
            .. kept.Values,
            .. sums,
        ];
    }

    /// <summary>Whether each residual is no more than rounding in the terms that make it up.</summary>
    public bool AreNegligible(double[] residual, Matrix<double> slopes, double[] state, double tolerance) =>
        residual
            .Index()
            .All(row =>
                row.Item == 0
                || Math.Abs(row.Item)
                    <= tolerance
                        * Compartments
                            .Select((i, j) => Math.Abs(slopes.At(row.Index, j) * state[i]))
                            .Where(double.IsFinite)
                            .Sum()
            );

    /// <summary>The Jacobian within the set of states that have the same totals.</summary>
    public Matrix<double> ReducedJacobian(double[] state, double[] parameters)
    {
        var whole = Jacobian(state, parameters);
        var members = Compartments.ToList();
        var kept = Enumerable
            .Range(0, members.Count)
            .Where(j => ConservationLaws.All(law => law.Pivot != members[j]))
            .ToList();
        var pivots = ConservationLaws.Select(law => (law.Weights, Column: members.IndexOf(law.Pivot))).ToList();
        return Matrix<double>.Build.Dense(kept.Count, kept.Count, (i, j) =>
            whole[kept[i], kept[j]]
            - pivots.Sum(pivot => whole[kept[i], pivot.Column] * pivot.Weights[members[kept[j]]])
        );
    }
}
