using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Localization;
using static Wabah.Algebra.Function;

namespace Wabah.Exchange;

/// <summary>Reads SBML's subset of content MathML. A defined function is written out where it is called.</summary>
internal sealed class MathMLReader(SbmlFile file, Expr time, Expr pi)
{
    /// <summary>The value that SBML Level 3 fixes.</summary>
    private const double Avogadro = 6.02214179e23;

    private const int MaxNodeCount = 2_000_000;

    private static readonly Dictionary<string, Func<Expr, Expr>> UnaryFunctions = new()
    {
        ["abs"] = x => Abs.Of(x),
        ["exp"] = x => Exp.Of(x),
        ["ln"] = x => Log.Of(x),
        ["floor"] = x => Floor.Of(x),
        ["ceiling"] = x => Ceil.Of(x),
        ["factorial"] = x => Factorial.Of(x),
        ["not"] = x => Not.Of(Truth(x)),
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

    private readonly ILookup<string, XElement> functions = file
        .Model.ListOf("FunctionDefinitions")
        .ToLookup(definition => definition.Id());
    private int depth;
    private int nodeCount;

    public static IReadOnlyDictionary<string, Function> Relations { get; } =
        new Dictionary<string, Function>
        {
            ["eq"] = Equal,
            ["neq"] = NotEqual,
            ["lt"] = Less,
            ["leq"] = LessOrEqual,
            ["gt"] = Greater,
            ["geq"] = GreaterOrEqual,
        };

    /// <summary>A number, written as a division where it has no numeral.</summary>
    public static Expr Constant(double value) =>
        double.IsFinite(value) ? value : new Product([double.IsNaN(value) ? 0 : Math.Sign(value), new Reciprocal(0)]);

    /// <param name="node">A child of a math element.</param>
    /// <param name="meaning">What an id stands for; null if it is not declared.</param>
    /// <exception cref="StudyException">It is faulty or not supported.</exception>
    public Expr Read(XElement node, Func<string, Expr?> meaning)
    {
        try
        {
            var read = ++depth < 4 * Limits.Nesting && ++nodeCount < MaxNodeCount ? Node(node, meaning) : null;
            return read is { Size: < Limits.StatementTokens, Depth: < 4 * Limits.Nesting }
                ? read
                : throw file.Unsupported(
                    node,
                    LocalizedText.Of("a formula this large, or a function that calls itself")
                );
        }
        finally
        {
            depth--;
        }
    }

    private static Expr Truth(Expr value) => ExpressionBinder.AsCondition(value);

    private static Expr Arcsinh(Expr x) => Sign.Of(x) * Log.Of(Abs.Of(x) + Sqrt.Of(Build.Power(x, 2) + 1));

    private static Call Arccosh(Expr x) => Log.Of(x + Sqrt.Of(Build.Power(x, 2) - 1));

    private static Expr Arctanh(Expr x) => Log.Of((1 + x) / (1 - x)) / 2;

    /// <summary>A quotient, rounded towards zero.</summary>
    private static Expr Truncated(Expr x) => Sign.Of(x) * Floor.Of(Abs.Of(x));

    private static Expr Fold(Function function, IEnumerable<Expr> items, double empty) =>
        items.DefaultIfEmpty(empty).Aggregate((a, b) => function.Of(a, b));

    private static string Kind(XElement node) =>
        node.Name.LocalName == "csymbol"
            ? (node.TextAttribute("definitionURL") ?? "").Replace(
                SbmlFile.SymbolUrlPrefix,
                "",
                StringComparison.Ordinal
            )
            : node.Name.LocalName;

    private Expr Node(XElement node, Func<string, Expr?> meaning) =>
        Kind(node) switch
        {
            "ci" => meaning(node.Value.Trim()) ?? throw Undeclared(node),
            "cn" => Constant(Number(node)),
            "time" => time,
            "avogadro" => Avogadro,
            "true" => 1,
            "false" => 0,
            "pi" => pi,
            "exponentiale" => Exp.Of(1),
            "infinity" => Constant(double.PositiveInfinity),
            "notanumber" => Constant(double.NaN),
            "semantics" or "otherwise" or "degree" or "logbase" => Read(First(node), meaning),
            "apply" => Apply(First(node), [.. node.Elements().Skip(1)], meaning),
            "piecewise" => Piecewise(node, meaning),
            var other => throw file.Unsupported(node, $"MathML <{other}>"),
        };

    private StudyException Undeclared(XElement name) =>
        file.Invalid(name, LocalizedText.Of($"{name.Value.Trim()} is not declared"));

    private StudyException Miscounted(XElement node) =>
        file.Invalid(node, LocalizedText.Of($"<{node.Name.LocalName}> has the wrong number of arguments"));

    private XElement First(XElement node) => node.Elements().FirstOrDefault() ?? throw Miscounted(node);

    private double Number(XElement node)
    {
        var parts = node.Nodes()
            .OfType<XText>()
            .Select(text => text.Value.Trim())
            .Where(text => text.Length > 0)
            .ToList();
        return (node.TextAttribute("type"), parts) switch
        {
            _ when node.TextAttribute("base") is not (null or "10") => throw file.Unsupported(node, "MathML <cn base>"),
            ("e-notation", [var digits, var exponent]) => file.ParseNumber(node, $"{digits}e{exponent}"),
            ("rational", [var above, var below]) => file.ParseNumber(node, above) / file.ParseNumber(node, below),
            _ => file.ParseNumber(node, string.Join(' ', parts)),
        };
    }

    private Expr Piecewise(XElement node, Func<string, Expr?> meaning)
    {
        var rest = node.Child("otherwise") is { } otherwise ? Read(otherwise, meaning) : Constant(double.NaN);
        foreach (var piece in node.Elements(node.Name.Namespace + "piece").Reverse())
        {
            rest =
                piece.Elements().ToList() is [var value, var condition] && rest.Depth < 4 * Limits.Nesting
                    ? If.Of(Read(condition, meaning), Read(value, meaning), rest)
                    : throw Miscounted(piece);
        }

        return rest;
    }

    private Expr Apply(XElement head, List<XElement> operands, Func<string, Expr?> meaning)
    {
        var qualifier = operands.Find(operand => Kind(operand) is "degree" or "logbase");
        var given = qualifier is null ? null : Read(qualifier, meaning);
        var all = operands.Where(operand => operand != qualifier).Select(operand => Read(operand, meaning)).ToList();
        return (Kind(head), all) switch
        {
            ("ci", _) => Call(head, all),
            ("plus", _) => Build.Sum(all),
            ("times", _) => Build.Product(all),
            ("minus", [var x]) => -x,
            ("minus", [var x, var y]) => x - y,
            ("divide", [var x, var y]) => y.IsZero ? new Product([x, new Reciprocal(y)]) : x / y,
            ("power", [var x, var y]) => Build.Power(x, y),
            ("root", [var x]) => given is null or Number { Value: 2 } ? Sqrt.Of(x)
            : given is Number { Value: var odd } && double.IsOddInteger(odd)
                ? Sign.Of(x) * Build.Power(Abs.Of(x), 1 / given)
            : Build.Power(x, 1 / given),
            ("log", [var x]) => given is null or Number { Value: 10 } ? Log10.Of(x)
            : given is Number { Value: 2 } ? Log2.Of(x)
            : Log.Of(x) / Log.Of(given),
            ("quotient", [var x, var y]) => Truncated(x / y),
            ("rem", [var x, var y]) => x - (y * Truncated(x / y)),
            ("min", [_, ..]) => Fold(Min, all, 0),
            ("max", [_, ..]) => Fold(Max, all, 0),
            ("and", _) => Fold(And, all.Select(Truth), 1),
            ("or", _) => Fold(Or, all.Select(Truth), 0),
            ("xor", _) => Fold(NotEqual, all.Select(Truth), 0),
            ("implies", [var x, var y]) => Or.Of(Not.Of(Truth(x)), Truth(y)),
            (var name, _) when Relations.TryGetValue(name, out var relation) => Fold(
                And,
                all.Zip(all.Skip(1), (x, y) => relation.Of(x, y)),
                1
            ),
            (var name, [var x]) when UnaryFunctions.TryGetValue(name, out var function) => function(x),
            ("delay" or "rateOf", _) => throw file.Unsupported(head, LocalizedText.Of($"the function {Kind(head)}")),
            (var name, _) => throw file.Unsupported(
                head,
                LocalizedText.Of($"MathML <{name}> with {all.Count} arguments")
            ),
        };
    }

    private Expr Call(XElement name, List<Expr> arguments)
    {
        var lambda = functions[name.Value.Trim()]
            .FirstOrDefault()
            ?.Formula()
            ?.DescendantsAndSelf()
            .FirstOrDefault(node => Kind(node) == "lambda")
            ?? throw Undeclared(name);
        var parts = lambda.Elements().ToLookup(part => Kind(part) == "bvar");
        var bound = parts[true].Select(variable => variable.Value.Trim()).ToList();
        return bound.Count == arguments.Count && parts[false].ToList() is [var body]
            ? Read(body, id => arguments.ElementAtOrDefault(bound.IndexOf(id)))
            : throw Miscounted(name);
    }
}
