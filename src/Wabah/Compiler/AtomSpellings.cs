using Wabah.Algebra;

namespace Wabah.Compiler;

/// <summary>
/// Gives one spelling to the divisors and the arguments of functions, into which an <see cref="Expansion"/> does not
/// look. So βSI/(1 + αI) is seen to be βSI/(Iα + 1), and βSI/(S + I + R) to be βSI/N.
/// </summary>
internal sealed class AtomSpellings
{
    /// <summary>A larger expression is left as it is written.</summary>
    private const int MaxSize = 200;

    /// <summary>
    /// The first spelling that was met, under a key that does not depend on the order of terms and factors.
    /// </summary>
    private readonly Dictionary<string, Expr> spellings = [];

    /// <param name="totals">The names of sums of compartments, with their formulas.</param>
    public AtomSpellings(IEnumerable<KeyValuePair<string, Expr>> totals)
    {
        foreach (var (name, formula) in totals)
        {
            spellings.TryAdd(KeyOf(formula), new Symbol(name));
        }
    }

    /// <summary>An equal expression, with each divisor and argument in the spelling that was met first.</summary>
    public Expr Unify(Expr expression) =>
        expression.Rewrite(node =>
            node is Reciprocal or Call ? node.WithOperands([.. node.Operands.Select(Respell)]) : node
        );

    private static string KeyOf(Expr expression) =>
        expression switch
        {
            Sum => $"({string.Join('+', SortedKeysOf(expression))})",
            Product => $"({string.Join('*', SortedKeysOf(expression))})",
            Negation negation => $"-{KeyOf(negation.Operand)}",
            Reciprocal reciprocal => $"/{KeyOf(reciprocal.Operand)}",
            Call call => $"{call.Function.Name}({string.Join(',', call.Operands.Select(KeyOf))})",
            Number number => FormattableString.Invariant($"{number.Value:R}"),
            _ => expression.ToString(),
        };

    private static IEnumerable<string> SortedKeysOf(Expr expression) =>
        expression.Operands.Select(KeyOf).Order(StringComparer.Ordinal);

    private Expr Respell(Expr operand)
    {
        if (operand is not (Sum or Product or Negation) || operand.Size > MaxSize)
        {
            return operand;
        }

        var key = KeyOf(operand);
        spellings.TryAdd(key, operand);
        return spellings[key];
    }
}
