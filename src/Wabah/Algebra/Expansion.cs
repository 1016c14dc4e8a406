namespace Wabah.Algebra;

/// <summary>
/// Multiplies expressions out into polynomials, and writes polynomials as expressions again. Whatever is not a sum, a
/// product or a small whole power becomes an atom, which is a variable of the polynomial. So does any part that is too
/// large to multiply out, and therefore an expansion never fails.
/// </summary>
/// <param name="definitionOf">The formula to put in a name's place, or null to keep the name.</param>
/// <param name="sumsKeptWhole">Sums to treat as atoms, such as an <c>N - I - R</c> that stands for S.</param>
internal sealed class Expansion(Func<string, Expr?> definitionOf, IReadOnlySet<Expr>? sumsKeptWhole = null)
{
    // Beyond any of these limits, a part is left as an atom.
    private const int MaxTermCount = 2000;
    private const int MaxPower = 8;
    private const int MaxDegree = 100;
    private const int MaxCoefficientBits = 4000;
    private const int MaxSubstitutionDepth = 8;

    private readonly AtomTable atoms = new();
    private readonly Dictionary<string, Polynomial> expandedNames = [];

    public Expr AtomOf(int variable) => atoms.AtomOf(variable);

    public Polynomial Expand(Expr expression) => Expand(expression, depth: 0);

    /// <summary>An expression, or a power of it, as a single variable.</summary>
    public Polynomial AsAtom(Expr expression, int power = 1) =>
        Polynomial.FromTerm(1, Monomial.FromVariable(atoms.VariableOf(expression), power));

    public Expr ToExpr(Polynomial polynomial) =>
        Build.Sum(polynomial.TermsInWritingOrder().Select(term => term.Coefficient.ToExpr() * ToExpr(term.Monomial)));

    public Expr ToExpr(Monomial monomial)
    {
        var divisorsLast = monomial.Factors.OrderBy(factor => factor.Power < 0);
        return Build.Product(divisorsLast.Select(ToExpr));
    }

    private Expr ToExpr(VariablePower factor)
    {
        var power = Build.Power(AtomOf(factor.Variable), Math.Abs(factor.Power));
        return factor.Power > 0 ? power : new Reciprocal(power);
    }

    /// <summary>Expands an expression that lies within <paramref name="depth"/> substituted definitions.</summary>
    private Polynomial Expand(Expr expression, int depth) =>
        expression switch
        {
            Number number when double.IsFinite(number.Value) => FromNumber(number.Value),
            Symbol symbol => ExpandName(symbol, depth),
            Negation negation => -Expand(negation.Operand, depth),
            Reciprocal reciprocal => ExpandReciprocal(reciprocal.Operand, depth),
            Sum when sumsKeptWhole?.Contains(expression) == true => AsAtom(expression),
            Sum => Polynomial.Collect(expression.Operands.SelectMany(term => Expand(term, depth).Terms)),
            Product product => ExpandProduct(product, depth),
            Call call when call.Function == Function.Power => ExpandPower(call, depth),
            _ => AsAtom(expression),
        };

    private static Polynomial FromNumber(double value) =>
        Polynomial.FromTerm(Rational.FromDecimal(value), Monomial.One);

    private Polynomial ExpandName(Symbol symbol, int depth)
    {
        if (expandedNames.TryGetValue(symbol.Name, out var expanded))
        {
            return expanded;
        }

        var definition = depth < MaxSubstitutionDepth ? definitionOf(symbol.Name) : null;
        expanded = definition is null ? AsAtom(symbol) : Expand(definition, depth + 1);
        expandedNames[symbol.Name] = expanded;
        return expanded;
    }

    /// <summary>A divisor of one term gives negative powers. Any other stays whole.</summary>
    private Polynomial ExpandReciprocal(Expr divisor, int depth) =>
        Expand(divisor, depth).Terms is [var term]
            ? Polynomial.FromTerm(1 / term.Coefficient, Monomial.One / term.Monomial)
            : AsAtom(divisor, power: -1);

    private Polynomial ExpandProduct(Product product, int depth)
    {
        var factors = product.Operands.Select(factor => Expand(factor, depth));
        return TryMultiply(factors) ?? AsAtom(product);
    }

    private Polynomial ExpandPower(Call power, int depth)
    {
        if (
            power.Operands[1] is not Number { Value: >= 0 and <= MaxPower } exponent
            || !double.IsInteger(exponent.Value)
        )
        {
            return AsAtom(power);
        }

        var factors = Enumerable.Repeat(Expand(power.Operands[0], depth), (int)exponent.Value);
        return TryMultiply(factors) ?? AsAtom(power);
    }

    /// <summary>The product, or null as soon as it grows too large.</summary>
    private static Polynomial? TryMultiply(IEnumerable<Polynomial> factors)
    {
        var product = Polynomial.One;
        foreach (var factor in factors)
        {
            if ((long)product.Terms.Length * factor.Terms.Length > MaxTermCount)
            {
                return null;
            }

            product *= factor;
            if (product.Terms.Any(IsTooLarge))
            {
                return null;
            }
        }

        return product;
    }

    private static bool IsTooLarge(Term term) =>
        term.Coefficient.BitLength > MaxCoefficientBits
        || term.Monomial.Factors.Sum(factor => Math.Abs(factor.Power)) > MaxDegree;
}
