namespace Wabah.Algebra;

/// <summary>Makes expressions without the clutter of zeros, ones and double negations.</summary>
internal static class Build
{
    public static Expr Constant(double value) => value < 0 ? new Negation(new Number(-value)) : new Number(value);

    public static Expr Negate(Expr operand) =>
        operand switch
        {
            { IsZero: true } => operand,
            Negation negation => negation.Operand,
            _ => new Negation(operand),
        };

    public static Expr Sum(IEnumerable<Expr> terms)
    {
        var kept = terms.SelectMany(term => term is Sum ? term.Operands : [term]).Where(term => !term.IsZero).ToList();
        return kept.Count switch
        {
            0 => Expr.Zero,
            1 => kept[0],
            _ => new Sum([.. kept]),
        };
    }

    public static Expr Product(IEnumerable<Expr> factors)
    {
        var kept = new List<Expr>();
        var negative = false;
        foreach (var written in factors)
        {
            negative ^= written is Negation;
            var factor = written is Negation negation ? negation.Operand : written;
            if (factor.IsZero)
            {
                return Expr.Zero;
            }

            kept.AddRange((factor is Product ? factor.Operands : [factor]).Where(part => !part.IsOne));
        }

        if (kept is [] or [Reciprocal, ..])
        {
            var first = kept.FindIndex(factor => factor is not Reciprocal);
            kept.Insert(0, first < 0 ? Expr.One : kept[first]);
            if (first >= 0)
            {
                kept.RemoveAt(first + 1);
            }
        }

        var product = kept.Count == 1 ? kept[0] : new Product([.. kept]);
        return negative ? Negate(product) : product;
    }

    public static Expr Quotient(Expr dividend, Expr divisor) =>
        divisor switch
        {
            { IsOne: true } => dividend,
            Negation negation => -Quotient(dividend, negation.Operand),
            _ => Product([dividend, new Reciprocal(divisor)]),
        };

    public static Expr Power(Expr radix, Expr exponent) =>
        exponent.IsZero ? Expr.One
        : exponent.IsOne ? radix
        : new Call(Function.Power, radix, exponent);

    /// <summary>The expression with its zeros, ones and settled choices worked out, as after a substitution.</summary>
    public static Expr Simplify(Expr expression) =>
        expression.Rewrite(node =>
            node switch
            {
                Algebra.Sum => Sum(node.Operands),
                Algebra.Product => Product(
                    node.Operands.Where(factor => factor is not Reciprocal { Operand.IsOne: true })
                ),
                Negation negation => Negate(negation.Operand),
                Call { Function.Name: "if", Operands: [Number condition, var then, var otherwise] } => condition.IsZero
                    ? otherwise
                    : then,
                Call when !node.Names().Any() && node.Evaluate(_ => 0) is var value && double.IsInteger(value) => value,
                _ => node,
            }
        );

    public static Expr If(Expr condition, Expr then, Expr otherwise) =>
        then.Equals(otherwise) ? then : new Call(Function.If, condition, then, otherwise);

    /// <summary>
    /// The terms of a sum with their signs, through any brackets; anything else is its own only term.
    /// </summary>
    public static IEnumerable<Expr> Terms(Expr expression) =>
        expression switch
        {
            Algebra.Sum => expression.Operands.SelectMany(Terms),
            Negation negation => Terms(negation.Operand).Select(Negate),
            _ => expression.IsZero ? [] : [expression],
        };
}
