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
    public static Expr ReplaceMissingFunctions(Expr expression, Func<string, bool> has) =>
        expression.Rewrite(node =>
            node switch
            {
                Call call when has(call.Function.Name) => node,
                Call { Function.Name: "round", Operands: [var x] } => ReplaceMissingFunctions(Function.Sign.Of(x), has)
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

    public string Write(Expr expression) => Print(ReplaceMissingFunctions(expression, spellings.ContainsKey));

    protected override Precedence PrecedenceOf(Expr expression) =>
        expression is Call call && HasTemplate(call) ? Precedence.Atom : base.PrecedenceOf(expression);

    protected override string PrintNumber(double value) =>
        double.IsNaN(value) ? Spell(Undefined) : TextNotation.Instance.Print(new Number(value));

    protected override string PrintName(string name) => nameOf(name);

    protected override string PrintInfix(string spelling) => $" {Spell(spelling)} ";

    protected override string PrintPrefix(string spelling) => spelling;

    protected override string Concatenate(IEnumerable<string> pieces) => string.Concat(pieces);

    protected override string Parenthesize(string inside) => $"({inside})";

    protected override string PrintProduct(IReadOnlyList<Expr> factors) =>
        TextNotation.JoinFactors(factors, (factor, isFirst) =>
            Print(factor, isFirst ? Precedence.Product : Precedence.Power)
        );

    protected override string PrintPower(Expr radix, Expr exponent) =>
        HasTemplate(Function.Power.Of(radix, exponent))
            ? PrintFunction(Function.Power.Of(radix, exponent))
            : Print(radix, Precedence.Atom) + Spell("^") + Print(exponent, Precedence.Atom);

    protected override string PrintFunction(Call call) =>
        HasTemplate(call)
            ? string.Format(null, Spell(call.Function.Name), [.. call.Operands.Select(Print)])
            : $"{Spell(call.Function.Name)}({string.Join(", ", call.Operands.Select(Print))})";

    private bool HasTemplate(Call call) => Spell(call.Function.Name).Contains('{', StringComparison.Ordinal);

    private string Spell(string word) => spellings.GetValueOrDefault(word, word);
}
