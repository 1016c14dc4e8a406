namespace Wabah.Algebra;

/// <summary>
/// Derives the elasticity (p/f) ∂f/∂p of a formula as one does by hand: that of a product is the sum of its factors',
/// and that of a sum is the mean of its terms', weighted by their sizes. Names such as k₁ stay in the result.
/// </summary>
/// <param name="field">Holds the variables, and the budget.</param>
/// <param name="writer">Writes that field's fractions.</param>
/// <param name="parameter">The name p.</param>
/// <param name="definitionOf">The formula of a name that follows p; null for any other name.</param>
internal sealed class Elasticity(
    FractionField field,
    FractionWriter writer,
    string parameter,
    Func<string, Expr?> definitionOf
)
{
    private readonly Dictionary<string, Polynomial> byName = [];

    /// <param name="name">What the result is to call the formula.</param>
    /// <param name="formula">The formula.</param>
    /// <exception cref="AlgebraException">
    /// It holds a function that has no rule here, or the budget has run out.
    /// </exception>
    public Expr Of(Symbol name, Expr formula) => Write(OfNamed(name, formula));

    private static Polynomial Constant(Rational value) => Polynomial.FromTerm(value, Monomial.One);

    /// <summary>The terms may have negative powers, and each bracket in them is an atom.</summary>
    private Polynomial Of(Expr formula) =>
        formula switch
        {
            Number => Polynomial.Zero,
            Symbol symbol => OfName(symbol),
            Negation negation => Of(negation.Operand),
            Reciprocal reciprocal => -Of(reciprocal.Operand),
            Product => Polynomial.Collect(formula.Operands.SelectMany(factor => Of(factor).Terms)),
            Sum => OfNamed(formula, formula),
            _ => OfCall((Call)formula),
        };

    private Polynomial OfName(Symbol symbol)
    {
        if (symbol.Name == parameter)
        {
            return Polynomial.One;
        }

        if (!byName.TryGetValue(symbol.Name, out var elasticity))
        {
            elasticity = definitionOf(symbol.Name) is { } formula ? OfNamed(symbol, formula) : Polynomial.Zero;
            byName[symbol.Name] = elasticity;
        }

        return elasticity;
    }

    private Polynomial OfNamed(Expr name, Expr formula)
    {
        if (formula is not Sum)
        {
            return Of(formula);
        }

        // What all the terms have in common needs no weights.
        var elasticities = formula.Operands.Select(Of).ToList();
        var common = elasticities[0].Where(term => elasticities.TrueForAll(other => other.Terms.Contains(term)));
        var weighted = new List<Expr>();
        foreach (
            var alike in formula.Operands.Zip(elasticities).GroupBy(pair => pair.Second - common, pair => pair.First)
        )
        {
            weighted.Add(Write(AsTerm(Build.Sum(alike)) * AsTerm(Write(alike.Key))));
        }

        return common + AsTerm(Build.Sum(weighted) / name);
    }

    private Polynomial OfCall(Call call)
    {
        if (call.Operands.All(operand => Of(operand).IsZero))
        {
            return Polynomial.Zero;
        }

        var argument = call.Operands[0];
        return call.Function.Name switch
        {
            "sqrt" => Constant(new Rational(1, 2)) * Of(argument),
            "^" when Of(call.Operands[1]).IsZero => AsTerm(call.Operands[1]) * Of(argument),
            "exp" => AsTerm(argument) * Of(argument),
            "log" or "ln" => Of(argument) * AsTerm(Expr.One / call),
            _ => throw new AlgebraException(),
        };
    }

    private Polynomial AsTerm(Expr formula)
    {
        var fraction = field.WithBracketsKept(formula);
        return Polynomial.FromTerm(fraction.Coefficient, fraction.Monomial);
    }

    /// <summary>A number stands first, as in 1 − σ/k₁.</summary>
    private Expr Write(Polynomial polynomial)
    {
        var terms = polynomial.Terms.OrderBy(term => !term.Monomial.IsOne).ThenBy(term => term.Coefficient.Sign < 0);
        return Build.Sum(terms.Select(WriteTerm));
    }

    /// <summary>A half is written as a fraction, and not as 0.5.</summary>
    private Expr WriteTerm(Term term)
    {
        term = CancelRoots(term);
        if (term.Coefficient.Denominator != 2)
        {
            return writer.Write(field.FromTerm(term.Coefficient, term.Monomial));
        }

        var doubled = writer.Write(field.FromTerm(term.Coefficient * 2, term.Monomial));
        return Halve(doubled);
    }

    /// <summary>Writes √x/x as 1/√x.</summary>
    private Term CancelRoots(Term term)
    {
        foreach (var (variable, power) in term.Monomial.Factors)
        {
            if (power == 1 && field.AtomOf(variable) is Call { Function.Name: "sqrt", Operands: [var inside] })
            {
                var square = field.VariableOf(inside);
                if (term.Monomial.PowerOf(square) < 0)
                {
                    return term * new Term(1, Monomial.FromVariable(square) * Monomial.FromVariable(variable, -2));
                }
            }
        }

        return term;
    }

    /// <summary>Half of a formula, with the 2 in its denominator.</summary>
    public static Expr Halve(Expr formula) =>
        formula switch
        {
            Negation negation => -Halve(negation.Operand),
            Product { Operands: [.. var numerator, Reciprocal divisor] } => Build.Product(numerator)
                / (2 * divisor.Operand),
            _ => formula / 2,
        };
}
