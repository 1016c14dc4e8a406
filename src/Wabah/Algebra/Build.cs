namespace Wabah.Algebra;

/// <summary>
/// Builds expressions without the clutter of zeros, ones and double negations, so that <c>1*x + 0</c> is just
/// <c>x</c>. The arithmetic operators of <see cref="Expr"/> call these methods.
/// </summary>
internal static class Build
{
    /// <summary>A number. A negative one becomes the negation of a positive one, as the parser would read it.</summary>
    public static Expr Constant(double value) => value < 0 ? new Negation(new Number(-value)) : new Number(value);

    public static Expr Negate(Expr operand) =>
        operand switch
        {
            { IsZero: true } => operand,
            Negation negation => negation.Operand,
            _ => new Negation(operand),
        };

    /// <summary>One flat sum, without zeros.</summary>
    public static Expr Sum(IEnumerable<Expr> terms)
    {
        var kept = new List<Expr>();
        foreach (var term in terms)
        {
            if (term is Sum)
            {
                kept.AddRange(term.Operands);
            }
            else
            {
                kept.Add(term);
            }
        }

        kept.RemoveAll(term => term.IsZero);
        return kept.Count switch
        {
            0 => Expr.Zero,
            1 => kept[0],
            _ => new Sum([.. kept]),
        };
    }

    /// <summary>One flat product, without ones, and with its sign in front.</summary>
    public static Expr Product(IEnumerable<Expr> factors)
    {
        var kept = new List<Expr>();
        var isNegative = false;
        foreach (var signedFactor in factors)
        {
            var factor = signedFactor;
            if (factor is Negation negation)
            {
                isNegative = !isNegative;
                factor = negation.Operand;
            }

            if (factor.IsZero)
            {
                return Expr.Zero;
            }

            if (factor is Product)
            {
                kept.AddRange(factor.Operands);
            }
            else
            {
                kept.Add(factor);
            }
        }

        kept.RemoveAll(factor => factor.IsOne);
        PutNumeratorFirst(kept);
        var product = kept.Count == 1 ? kept[0] : new Product([.. kept]);
        return isNegative ? Negate(product) : product;
    }

    public static Expr Quotient(Expr dividend, Expr divisor) =>
        divisor switch
        {
            { IsOne: true } => dividend,
            Negation negation => -Quotient(dividend, negation.Operand),
            _ => Product([dividend, new Reciprocal(divisor)]),
        };

    public static Expr Power(Expr powerBase, Expr exponent) =>
        exponent switch
        {
            { IsZero: true } => Expr.One,
            { IsOne: true } => powerBase,
            _ => new Call(Function.Power, powerBase, exponent),
        };

    public static Expr If(Expr condition, Expr then, Expr otherwise) =>
        then.Equals(otherwise) ? then : new Call(Function.If, condition, then, otherwise);

    /// <summary>
    /// Clears up what a substitution leaves behind: zeros, ones, choices whose condition is a number, and functions of
    /// numbers whose value is whole.
    /// </summary>
    public static Expr Simplify(Expr expression) => expression.Rewrite(SimplifyNode);

    /// <summary>The terms of a sum with their signs, through any brackets. Anything else is a single term.</summary>
    public static IEnumerable<Expr> Terms(Expr expression) =>
        expression switch
        {
            Algebra.Sum => expression.Operands.SelectMany(Terms),
            Negation negation => Terms(negation.Operand).Select(Negate),
            { IsZero: true } => [],
            _ => [expression],
        };

    public static Expr WithoutSign(Expr term) => term is Negation negation ? negation.Operand : term;

    /// <summary>The terms of a sum that are added.</summary>
    public static Expr Gains(Expr sum) => Sum(Terms(sum).Where(term => term is not Negation));

    /// <summary>The terms that are taken away, without their minus signs.</summary>
    public static Expr Losses(Expr sum) => Sum(Terms(sum).OfType<Negation>().Select(term => term.Operand));

    /// <summary>A product may not begin with a divisor, so another factor goes first, or else a 1.</summary>
    private static void PutNumeratorFirst(List<Expr> factors)
    {
        var index = factors.FindIndex(factor => factor is not Reciprocal);
        if (index < 0)
        {
            factors.Insert(0, Expr.One);
        }
        else if (index > 0)
        {
            var numerator = factors[index];
            factors.RemoveAt(index);
            factors.Insert(0, numerator);
        }
    }

    private static Expr SimplifyNode(Expr node) =>
        node switch
        {
            Algebra.Sum => Sum(node.Operands),
            Algebra.Product => Product(node.Operands.Where(factor => factor is not Reciprocal { Operand.IsOne: true })),
            Negation negation => Negate(negation.Operand),
            Call call => SimplifyCall(call),
            _ => node,
        };

    private static Expr SimplifyCall(Call call)
    {
        if (call.Function == Function.If && call.Operands is [Number condition, var then, var otherwise])
        {
            return condition.IsZero ? otherwise : then;
        }

        if (call.Names().Any())
        {
            return call;
        }

        // Any other value, such as sqrt(2), is clearer as it was written.
        var value = call.Evaluate(_ => 0);
        return double.IsInteger(value) ? Constant(value) : call;
    }
}
