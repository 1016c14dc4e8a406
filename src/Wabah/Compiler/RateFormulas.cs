using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>Looks into a rate through the quantities that it uses, such as a force of infection.</summary>
internal sealed class RateFormulas(ScenarioModel model)
{
    private readonly IReadOnlyDictionary<string, Expr> formulas = model.AlgebraicFormulas;

    /// <summary>
    /// The factors that a rate is divided by, in its own formula or in those of the quantities that it uses.
    /// </summary>
    public IEnumerable<Expr> DivisorsOf(Expr rate)
    {
        var reciprocals = FormulasOf(rate).SelectMany(formula => formula.Nodes()).OfType<Reciprocal>();
        var divisors = reciprocals.Select(reciprocal => reciprocal.Operand);
        var factors = divisors.SelectMany(divisor => divisor is Product ? divisor.Operands : [divisor]);
        return factors.Select(factor => factor is Call { MarkedSize: { } size } ? size : factor);
    }

    /// <summary>A rate, and the formulas of the quantities that it uses.</summary>
    public IEnumerable<Expr> FormulasOf(Expr rate) =>
        NamesUsedBy(rate).Where(formulas.ContainsKey).Select(name => formulas[name]).Append(rate);

    public HashSet<string> NamesUsedBy(Expr rate) => DependencyGraph.NamesUsedBy([rate], formulas.GetValueOrDefault);
}
