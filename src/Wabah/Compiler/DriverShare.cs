using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Tells whether a flow moves the very people that a driver counts, as in <c>0.9*series("Doses")*S/N</c>. The driver is
/// then multiplied only by constants and by shares of the population. Rainfall that scales βSI/N is not such a use, and
/// nor is a count that is divided by something more.
/// </summary>
internal sealed class DriverShare(ScenarioModel model, Driver driver)
{
    /// <summary>The search gives up after this many steps, since definitions can nest without limit.</summary>
    private const int MaxSteps = 500;

    private readonly IReadOnlyDictionary<string, Expr> formulas = model.AlgebraicFormulas;

    private int stepsLeft;

    /// <summary>The product of the constants that multiply the driver in a rate; null if it is no such flow.</summary>
    public double? FindIn(Expr rate)
    {
        stepsLeft = MaxSteps;
        return Search(rate, new Factors(Constant: 1, Headcounts: 0));
    }

    private double? Search(Expr node, Factors outside)
    {
        stepsLeft--;
        if (stepsLeft < 0)
        {
            return null;
        }

        return node switch
        {
            Symbol symbol when symbol.Name == driver.Name => outside.Headcounts == 0 ? outside.Constant : null,
            Symbol symbol when formulas.TryGetValue(symbol.Name, out var formula) => Search(formula, outside),
            Product => SearchProduct(node, outside),
            Sum or Negation or Call { Function.Name: "min" or "max" } => SearchEach(node.Operands, outside),
            Call { Function.Name: "if" } => SearchEach(node.Operands[1..], outside),
            _ => null,
        };
    }

    private double? SearchEach(IEnumerable<Expr> parts, Factors outside) =>
        parts.Select(part => Search(part, outside)).FirstOrDefault(share => share is not null);

    private double? SearchProduct(Expr product, Factors outside)
    {
        foreach (var (i, factor) in product.Operands.Index())
        {
            if (Search(factor, product.Operands.RemoveAt(i).Aggregate(outside, Multiply)) is { } share)
            {
                return share;
            }
        }

        return null;
    }

    private Factors Multiply(Factors factors, Expr factor)
    {
        stepsLeft--;
        if (stepsLeft < 0)
        {
            return factors;
        }

        if (factor is Product)
        {
            return factor.Operands.Aggregate(factors, Multiply);
        }

        if (factor is Reciprocal divisor)
        {
            var divisorCount = divisor.Operand is Product ? divisor.Operand.Operands.Length : 1;
            return factors with { Headcounts = factors.Headcounts - divisorCount };
        }

        if (!model.DependsOnState(factor))
        {
            return factors with { Constant = factors.Constant * Math.Abs(model.EvaluateAtStart(factor)) };
        }

        // A name such as  share = S/N  counts as its formula does, and a condition such as  S > 0  is no headcount.
        return factor switch
        {
            Symbol symbol when formulas.TryGetValue(symbol.Name, out var formula) => Multiply(factors, formula),
            Call { Function.IsCondition: true } => factors,
            _ => factors with { Headcounts = factors.Headcounts + 1 },
        };
    }

    /// <param name="Constant">The product of the factors that do not depend on the compartments.</param>
    /// <param name="Headcounts">How many factors do, less the number of divisors. It is 0 for S/N.</param>
    private readonly record struct Factors(double Constant, int Headcounts);
}
