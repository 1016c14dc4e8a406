namespace Wabah.Algebra;

/// <summary>
/// Multiplies expressions out into polynomials and back. Whatever is not a sum, a product or a small whole power
/// becomes an atom, a variable of the polynomial; so does a part too large to multiply out.
/// </summary>
/// <param name="definitionOf">The formula to put in a name's place, or null to keep the name.</param>
/// <param name="sumsKeptWhole">Sums to keep whole.</param>
internal sealed class Expansion(Func<string, Expr?> definitionOf, IReadOnlySet<Expr>? sumsKeptWhole = null)
{
    private const int MaxTermCount = 2000;
    private const int MaxPower = 8;
    private const int MaxCoefficientBits = 4000;
    private const int MaxSubstitutionDepth = 8;

    private readonly List<Expr> atoms = [];
    private readonly Dictionary<Expr, int> numbers = [];
    private readonly Dictionary<string, Polynomial> substituted = [];

    public Expr AtomOf(int variable) => atoms[variable];

    public Polynomial Expand(Expr expression) => Expand(expression, 0);

    /// <summary>The polynomial as an expression, positive terms first.</summary>
    public Expr ToExpr(Polynomial polynomial) =>
        Build.Sum(
            polynomial
                .Terms.OrderBy(term => -term.Coefficient.Sign)
                .ThenBy(term => term.Monomial.IsOne)
                .Select(term => term.Coefficient.ToExpr() * ToExpr(term.Monomial))
        );

    public Expr ToExpr(Monomial monomial) =>
        Build.Product(
            monomial
                .Factors.OrderBy(factor => factor.Power < 0)
                .Select(factor =>
                    factor.Power > 0
                        ? Build.Power(atoms[factor.Variable], factor.Power)
                        : new Reciprocal(Build.Power(atoms[factor.Variable], -factor.Power))
                )
        );

    public Polynomial AsAtom(Expr expression, int power = 1)
    {
        if (numbers.TryAdd(expression, atoms.Count))
        {
            atoms.Add(expression);
        }

        return Polynomial.FromTerm(1, Monomial.FromVariable(numbers[expression], power));
    }

    private Polynomial Expand(Expr expression, int depth) =>
        expression switch
        {
            Number number when double.IsFinite(number.Value) => Polynomial.FromTerm(
                Rational.FromDecimal(number.Value),
                Monomial.One
            ),
            Symbol symbol => Substitute(symbol, depth),
            Negation negation => -Expand(negation.Operand, depth),
            Reciprocal reciprocal => Invert(reciprocal.Operand, depth),
            Sum when sumsKeptWhole?.Contains(expression) == true => AsAtom(expression),
            Sum => Polynomial.Collect(expression.Operands.SelectMany(term => Expand(term, depth).Terms)),
            Product => Multiply(expression.Operands.Select(factor => Expand(factor, depth))) ?? AsAtom(expression),
            Call { Operands: [var radix, Number { Value: >= 0 and <= MaxPower } power] } call
                when call.Function == Function.Power && double.IsInteger(power.Value) => Multiply(
                Enumerable.Repeat(Expand(radix, depth), (int)power.Value)
            ) ?? AsAtom(expression),
            _ => AsAtom(expression),
        };

    private Polynomial Substitute(Symbol symbol, int depth)
    {
        if (!substituted.TryGetValue(symbol.Name, out var value))
        {
            value =
                depth < MaxSubstitutionDepth && definitionOf(symbol.Name) is { } definition
                    ? Expand(definition, depth + 1)
                    : AsAtom(symbol);
            substituted[symbol.Name] = value;
        }

        return value;
    }

    private Polynomial Invert(Expr divisor, int depth) =>
        Expand(divisor, depth).Terms is [var only]
            ? Polynomial.FromTerm(1 / only.Coefficient, Monomial.One / only.Monomial)
            : AsAtom(divisor, -1);

    private static Polynomial? Multiply(IEnumerable<Polynomial> factors)
    {
        var product = Polynomial.One;
        foreach (var factor in factors)
        {
            if ((long)product.Terms.Length * factor.Terms.Length > MaxTermCount)
            {
                return null;
            }

            product *= factor;
            if (product.Terms.Any(IsUnwieldy))
            {
                return null;
            }
        }

        return product;
    }

    private static bool IsUnwieldy(Term term) =>
        term.Coefficient.BitLength > MaxCoefficientBits
        || term.Monomial.Factors.Sum(factor => Math.Abs(factor.Power)) > 100;
}
