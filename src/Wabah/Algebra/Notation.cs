namespace Wabah.Algebra;

/// <summary>
/// Decides where an expression needs brackets and signs, and leaves the spelling of each piece to a subclass: the study
/// language, or typeset mathematics.
/// </summary>
internal abstract class Notation<T>
{
    protected enum Precedence
    {
        Or,
        And,
        Comparison,
        Sum,
        Product,
        Power,
        Atom,
    }

    public T Print(Expr expression) =>
        expression switch
        {
            Number number => PrintNumber(number.Value),
            Symbol symbol => PrintName(symbol.Name),
            Negation negation => Concatenate([PrintPrefix("-"), Print(negation.Operand, Precedence.Product)]),
            Reciprocal => PrintProduct([Expr.One, expression]),
            Sum => Concatenate(expression.Operands.SelectMany(PrintSignedTerm)),
            Product => PrintProduct(expression.Operands),
            _ => PrintCall((Call)expression),
        };

    /// <summary>Prints an operand, in brackets if it binds more loosely than its place demands.</summary>
    protected T Print(Expr expression, Precedence place) =>
        PrecedenceOf(expression) < place ? Parenthesize(Print(expression)) : Print(expression);

    protected virtual Precedence PrecedenceOf(Expr expression) =>
        expression switch
        {
            Sum or Negation or Number { Value: < 0 } => Precedence.Sum,
            Product or Reciprocal => Precedence.Product,
            Call { Function.IsComparison: true } => Precedence.Comparison,
            Call { Function.Name: "^" } => Precedence.Power,
            Call { Function.Name: "and" } => Precedence.And,
            Call { Function.Name: "or" } => Precedence.Or,
            _ => Precedence.Atom,
        };

    protected abstract T PrintNumber(double value);

    protected abstract T PrintName(string name);

    protected abstract T PrintInfix(string spelling);

    protected abstract T PrintPrefix(string spelling);

    protected abstract T Concatenate(IEnumerable<T> pieces);

    protected abstract T Parenthesize(T inside);

    protected abstract T PrintProduct(IReadOnlyList<Expr> factors);

    protected abstract T PrintPower(Expr radix, Expr exponent);

    protected abstract T PrintFunction(Call call);

    private IEnumerable<T> PrintSignedTerm(Expr term, int position) =>
        (position, term) switch
        {
            (0, _) => [Print(term, Precedence.Sum)],
            (_, Negation negation) => [PrintInfix("-"), Print(negation.Operand, Precedence.Product)],
            _ => [PrintInfix("+"), Print(term, Precedence.Product)],
        };

    private T PrintCall(Call call)
    {
        var precedence = PrecedenceOf(call);
        if (call.Function == Function.Power)
        {
            return PrintPower(call.Operands[0], call.Operands[1]);
        }

        if (precedence > Precedence.Comparison)
        {
            return PrintFunction(call);
        }

        var place = precedence == Precedence.Comparison ? Precedence.Sum : precedence;
        return Concatenate([
            Print(call.Operands[0], place),
            PrintInfix(call.Function.Name),
            Print(call.Operands[1], place),
        ]);
    }
}
