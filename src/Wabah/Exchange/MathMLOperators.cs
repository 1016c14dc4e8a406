using Wabah.Algebra;
using Wabah.Compiler;
using static Wabah.Algebra.Function;

namespace Wabah.Exchange;

/// <summary>
/// What MathML's operators mean in the study language. One that a study lacks, such as <c>sec</c> or <c>arcsinh</c>, is
/// written in terms of those that it has.
/// </summary>
internal static class MathMLOperators
{
    private static readonly Dictionary<string, Func<Expr, Expr>> UnaryFunctions = new()
    {
        ["abs"] = x => Abs.Of(x),
        ["exp"] = x => Exp.Of(x),
        ["ln"] = x => Log.Of(x),
        ["floor"] = x => Floor.Of(x),
        ["ceiling"] = x => Ceil.Of(x),
        ["factorial"] = x => Factorial.Of(x),
        ["not"] = x => Not.Of(AsCondition(x)),
        ["sin"] = x => Sin.Of(x),
        ["cos"] = x => Cos.Of(x),
        ["tan"] = x => Tan.Of(x),
        ["sec"] = x => 1 / Cos.Of(x),
        ["csc"] = x => 1 / Sin.Of(x),
        ["cot"] = x => 1 / Tan.Of(x),
        ["sinh"] = x => Sinh.Of(x),
        ["cosh"] = x => Cosh.Of(x),
        ["tanh"] = x => Tanh.Of(x),
        ["sech"] = x => 1 / Cosh.Of(x),
        ["csch"] = x => 1 / Sinh.Of(x),
        ["coth"] = x => 1 / Tanh.Of(x),
        ["arcsin"] = x => Asin.Of(x),
        ["arccos"] = x => Acos.Of(x),
        ["arctan"] = x => Atan.Of(x),
        ["arcsec"] = x => Acos.Of(1 / x),
        ["arccsc"] = x => Asin.Of(1 / x),
        ["arccot"] = x => Atan.Of(1 / x),
        ["arcsinh"] = Arcsinh,
        ["arccosh"] = Arccosh,
        ["arctanh"] = Arctanh,
        ["arcsech"] = x => Arccosh(1 / x),
        ["arccsch"] = x => Arcsinh(1 / x),
        ["arccoth"] = x => Arctanh(1 / x),
    };

    private static readonly Dictionary<string, Function> Relations = new()
    {
        ["eq"] = Equal,
        ["neq"] = NotEqual,
        ["lt"] = Less,
        ["leq"] = LessOrEqual,
        ["gt"] = Greater,
        ["geq"] = GreaterOrEqual,
    };

    /// <summary>MathML's name for a comparison; null for any other function.</summary>
    public static string? NameOfRelation(Function function) =>
        Relations.Keys.FirstOrDefault(name => Relations[name] == function);

    /// <summary>The operator applied to its arguments; null if it is unknown, or does not take that many.</summary>
    /// <param name="name">The operator's name in MathML.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="qualifier">The degree of a root or the base of a logarithm, if one is given.</param>
    public static Expr? Apply(string name, List<Expr> arguments, Expr? qualifier) =>
        (name, arguments) switch
        {
            ("plus", _) => Build.Sum(arguments),
            ("times", _) => Build.Product(arguments),
            ("minus", [var x]) => -x,
            ("minus", [var x, var y]) => x - y,
            ("divide", [var x, var y]) => Divide(x, y),
            ("power", [var x, var y]) => Build.Power(x, y),
            ("root", [var x]) => Root(x, qualifier),
            ("log", [var x]) => Logarithm(x, qualifier),
            ("quotient", [var x, var y]) => Truncate(x / y),
            ("rem", [var x, var y]) => x - (y * Truncate(x / y)),
            ("min", [_, ..]) => Fold(Min, arguments),
            ("max", [_, ..]) => Fold(Max, arguments),
            ("and", _) => FoldConditions(And, arguments, valueIfEmpty: 1),
            ("or", _) => FoldConditions(Or, arguments, valueIfEmpty: 0),
            ("xor", _) => FoldConditions(NotEqual, arguments, valueIfEmpty: 0),
            ("implies", [var x, var y]) => Or.Of(Not.Of(AsCondition(x)), AsCondition(y)),
            _ when Relations.TryGetValue(name, out var relation) => CompareNeighbours(relation, arguments),
            (_, [var x]) when UnaryFunctions.TryGetValue(name, out var function) => function(x),
            _ => null,
        };

    private static Expr AsCondition(Expr value) => ExpressionBinder.AsCondition(value);

    /// <summary>A division by zero is kept as it is written, so that 0/0 is not simplified to 0.</summary>
    private static Expr Divide(Expr x, Expr y)
    {
        if (y.IsZero)
        {
            return new Product([x, new Reciprocal(y)]);
        }

        return Build.Quotient(x, y);
    }

    /// <summary>A negative number has a real root of any odd degree, which a plain power would not give.</summary>
    private static Expr Root(Expr x, Expr? degree) =>
        degree switch
        {
            null or Number { Value: 2 } => Sqrt.Of(x),
            Number number when double.IsOddInteger(number.Value) => Sign.Of(x) * Build.Power(Abs.Of(x), 1 / degree),
            _ => Build.Power(x, 1 / degree),
        };

    private static Expr Logarithm(Expr x, Expr? logBase) =>
        logBase switch
        {
            null or Number { Value: 10 } => Log10.Of(x),
            Number { Value: 2 } => Log2.Of(x),
            _ => Log.Of(x) / Log.Of(logBase),
        };

    private static Expr Arcsinh(Expr x) => Sign.Of(x) * Log.Of(Abs.Of(x) + Sqrt.Of(Build.Power(x, 2) + 1));

    private static Call Arccosh(Expr x) => Log.Of(x + Sqrt.Of(Build.Power(x, 2) - 1));

    private static Expr Arctanh(Expr x) => Log.Of((1 + x) / (1 - x)) / 2;

    /// <summary>Rounds towards zero.</summary>
    private static Expr Truncate(Expr x) => Sign.Of(x) * Floor.Of(Abs.Of(x));

    /// <summary>Applies a function of two arguments to one or more: f(f(a, b), c).</summary>
    private static Expr Fold(Function function, IEnumerable<Expr> arguments) =>
        arguments.Aggregate((left, right) => function.Of(left, right));

    private static Expr FoldConditions(Function function, List<Expr> arguments, double valueIfEmpty) =>
        arguments.Count == 0 ? valueIfEmpty : Fold(function, arguments.Select(AsCondition));

    /// <summary>A relation of several arguments holds between each and the next, as in a &lt; b &lt; c.</summary>
    private static Expr CompareNeighbours(Function relation, List<Expr> arguments)
    {
        var comparisons = arguments.Zip(arguments.Skip(1), (left, right) => relation.Of(left, right));
        return arguments.Count < 2 ? Expr.One : Fold(And, comparisons);
    }
}
