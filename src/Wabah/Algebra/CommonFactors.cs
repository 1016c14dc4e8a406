namespace Wabah.Algebra;

/// <summary>
/// Divides out the factors that two products share as they are written. No bracket is multiplied out.
/// </summary>
internal static class CommonFactors
{
    /// <summary>A higher power counts as one factor.</summary>
    private const int MaxPower = 4;

    /// <summary>Both products without what they share: μ²k and βμ become μk and β.</summary>
    public static (Expr First, Expr Second) DivideOut(Expr first, Expr second)
    {
        var ofFirst = FactorsOf(first).ToList();
        var ofSecond = FactorsOf(second).ToList();
        var countBefore = ofFirst.Count;
        foreach (var factor in ofFirst.ToList())
        {
            if (ofSecond.Remove(factor))
            {
                ofFirst.Remove(factor);
            }
        }

        return ofFirst.Count == countBefore ? (first, second) : (Multiply(ofFirst), Multiply(ofSecond));
    }

    /// <summary>A fraction without the factors that stand both above and below its bar.</summary>
    public static Expr Cancel(Expr formula)
    {
        if (formula is not Product)
        {
            return formula;
        }

        var above = Build.Product(formula.Operands.Where(factor => factor is not Reciprocal));
        var below = Build.Product(formula.Operands.OfType<Reciprocal>().Select(divisor => divisor.Operand));
        var (numerator, denominator) = DivideOut(above, below);
        return numerator.Equals(above) ? formula : numerator / denominator;
    }

    /// <summary>A square gives its base twice.</summary>
    private static IEnumerable<Expr> FactorsOf(Expr formula) =>
        formula switch
        {
            Product => formula.Operands.SelectMany(FactorsOf),
            Call { Function.Name: "^", Operands: [var powerBase, Number { Value: > 1 and <= MaxPower } power] }
                when double.IsInteger(power.Value) => Enumerable.Repeat(powerBase, (int)power.Value),
            _ => [formula],
        };

    private static Expr Multiply(List<Expr> factors) =>
        Build.Product(factors.GroupBy(factor => factor).Select(like => Build.Power(like.Key, like.Count())));
}
