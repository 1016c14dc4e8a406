using Wabah.Algebra;

namespace Wabah.Exchange;

/// <summary>Prints an expression for another program, with its operations in the same order.</summary>
/// <param name="spellings">
/// What differs from the study language: an operator, or a function with {0} for its argument.
/// </param>
/// <param name="nameOf">What a name is called there.</param>
internal sealed class CodeNotation(IReadOnlyDictionary<string, string> spellings, Func<string, string> nameOf)
    : Notation<string>
{
    private const string Undefined = "NaN";

    /// <summary>An expression in which some functions are put in terms of others that every program has.</summary>
    public static Expr Elementary(Expr expression, Func<string, bool> has) =>
        expression.Rewrite(node =>
            node switch
            {
                Call call when has(call.Function.Name) => node,
                Call { Function.Name: "round", Operands: [var x] } => Elementary(Function.Sign.Of(x), has)
                    * Function.Floor.Of(Function.Abs.Of(x) + 0.5),
                Call { Function.Name: "sign", Operands: [var x] } => Function.If.Of(
                    Function.Greater.Of(x, 0),
                    1,
                    Function.If.Of(Function.Less.Of(x, 0), -1, 0)
                ),
                Call { Function.Name: "mod", Operands: [var x, var y] } => x - (y * Function.Floor.Of(x / y)),
                _ => node,
            }
        );

    public string Write(Expr expression) => Print(Elementary(expression, spellings.ContainsKey));

    protected override Binding BindingOf(Expr expression) =>
        expression is Call call && IsCall(call) ? Binding.Atom : base.BindingOf(expression);

    protected override string Numeral(double value) =>
        double.IsNaN(value) ? Spell(Undefined) : TextNotation.Instance.Print(new Number(value));

    protected override string Name(string name) => nameOf(name);

    protected override string Infix(string spelling) => $" {Spell(spelling)} ";

    protected override string Prefix(string spelling) => spelling;

    protected override string Row(IEnumerable<string> pieces) => string.Concat(pieces);

    protected override string Bracket(string inside) => $"({inside})";

    protected override string Multiply(IReadOnlyList<Expr> factors) =>
        TextNotation.Factors(factors, (factor, isFirst) => Print(factor, isFirst ? Binding.Product : Binding.Power));

    protected override string Raise(Expr radix, Expr exponent) =>
        IsCall(Function.Power.Of(radix, exponent))
            ? Invoke(Function.Power.Of(radix, exponent))
            : Print(radix, Binding.Atom) + Spell("^") + Print(exponent, Binding.Atom);

    protected override string Invoke(Call call) =>
        IsCall(call)
            ? string.Format(null, Spell(call.Function.Name), [.. call.Operands.Select(Print)])
            : $"{Spell(call.Function.Name)}({string.Join(", ", call.Operands.Select(Print))})";

    private bool IsCall(Call call) => Spell(call.Function.Name).Contains('{', StringComparison.Ordinal);

    private string Spell(string word) => spellings.GetValueOrDefault(word, word);
}
