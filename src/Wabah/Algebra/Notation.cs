namespace Wabah.Algebra;

/// <summary>
/// Decides where an expression needs brackets and signs, and leaves the spelling of each piece to a subclass: the study
/// language, or typeset mathematics.
/// </summary>
internal abstract class Notation<T>
{
    protected enum Binding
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
            Number number => Numeral(number.Value),
            Symbol symbol => Name(symbol.Name),
            Negation negation => Row([Prefix("-"), Print(negation.Operand, Binding.Product)]),
            Reciprocal => Multiply([Expr.One, expression]),
            Sum => Row(expression.Operands.SelectMany(SignedTerm)),
            Product => Multiply(expression.Operands),
            _ => Apply((Call)expression),
        };

    /// <summary>Prints an operand, in brackets if it binds more loosely than its place demands.</summary>
    protected T Print(Expr expression, Binding place) =>
        BindingOf(expression) < place ? Bracket(Print(expression)) : Print(expression);

    protected virtual Binding BindingOf(Expr expression) =>
        expression switch
        {
            Sum or Negation or Number { Value: < 0 } => Binding.Sum,
            Product or Reciprocal => Binding.Product,
            Call { Function.IsComparison: true } => Binding.Comparison,
            Call { Function.Name: "^" } => Binding.Power,
            Call { Function.Name: "and" } => Binding.And,
            Call { Function.Name: "or" } => Binding.Or,
            _ => Binding.Atom,
        };

    protected abstract T Numeral(double value);

    protected abstract T Name(string name);

    protected abstract T Infix(string spelling);

    protected abstract T Prefix(string spelling);

    protected abstract T Row(IEnumerable<T> pieces);

    protected abstract T Bracket(T inside);

    protected abstract T Multiply(IReadOnlyList<Expr> factors);

    protected abstract T Raise(Expr radix, Expr exponent);

    protected abstract T Invoke(Call call);

    private IEnumerable<T> SignedTerm(Expr term, int position) =>
        (position, term) switch
        {
            (0, _) => [Print(term, Binding.Sum)],
            (_, Negation negation) => [Infix("-"), Print(negation.Operand, Binding.Product)],
            _ => [Infix("+"), Print(term, Binding.Product)],
        };

    private T Apply(Call call)
    {
        var binding = BindingOf(call);
        if (call.Function == Function.Power)
        {
            return Raise(call.Operands[0], call.Operands[1]);
        }

        if (binding > Binding.Comparison)
        {
            return Invoke(call);
        }

        var place = binding == Binding.Comparison ? Binding.Sum : binding;
        return Row([Print(call.Operands[0], place), Infix(call.Function.Name), Print(call.Operands[1], place)]);
    }
}
