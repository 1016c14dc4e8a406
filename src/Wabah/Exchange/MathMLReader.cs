using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Exchange;

/// <summary>Gives the expression that an SBML id stands for; null if the id is not declared.</summary>
internal delegate Expr? IdResolver(string id);

/// <summary>
/// Reads an SBML formula, which is written in content MathML, as an expression. A study cannot define functions, so the
/// body of a function that the model defines is written out wherever it is called.
/// </summary>
/// <param name="file">The file that the formulas are in.</param>
/// <param name="time">What SBML's time stands for.</param>
/// <param name="pi">What the constant π stands for.</param>
/// <param name="rateOf">Gives the rate of change of an expression.</param>
internal sealed class MathMLReader(SbmlFile file, Expr time, Expr pi, Func<Expr, Expr> rateOf)
{
    /// <summary>Avogadro's number, with the value that SBML Level 3 gives it.</summary>
    private const double Avogadro = 6.02214179e23;

    /// <summary>
    /// The most nodes that are read for a whole model. Functions that call each other can multiply the work.
    /// </summary>
    private const int MaxNodeCount = 2_000_000;

    private readonly ILookup<string, XElement> functionDefinitions = file
        .Model.ListOf("FunctionDefinitions")
        .ToLookup(definition => definition.Id());

    private int depth;
    private int nodeCount;

    /// <summary>
    /// A number as an expression. A study has no numerals for infinity and NaN, so they become 1/0, -1/0 and 0/0.
    /// </summary>
    public static Expr Constant(double value)
    {
        if (double.IsFinite(value))
        {
            return value;
        }

        var numerator = double.IsNaN(value) ? 0 : Math.Sign(value);
        return new Product([numerator, new Reciprocal(0)]);
    }

    /// <summary>Reads a MathML element and everything inside it.</summary>
    /// <exception cref="StudyException">The formula is invalid, too large, or not supported.</exception>
    public Expr Read(XElement node, IdResolver resolve)
    {
        depth++;
        nodeCount++;
        try
        {
            if (depth >= SbmlFile.MaxDepth || nodeCount >= MaxNodeCount)
            {
                throw TooLarge(node);
            }

            var expression = ReadByKind(node, resolve);
            if (expression.Size >= Limits.StatementTokens || expression.Depth >= SbmlFile.MaxDepth)
            {
                throw TooLarge(node);
            }

            return expression;
        }
        finally
        {
            depth--;
        }
    }

    /// <summary>
    /// The element's name. For one of SBML's built-in symbols, it is the symbol's name, such as "time".
    /// </summary>
    private static string KindOf(XElement node)
    {
        if (node.Tag() != "csymbol")
        {
            return node.Tag();
        }

        var url = node.TextAttribute("definitionURL") ?? "";
        return url.Replace(SbmlFile.SymbolUrlPrefix, "", StringComparison.Ordinal);
    }

    /// <summary>In MathML, <c>ci</c> holds an id and <c>cn</c> holds a number.</summary>
    private Expr ReadByKind(XElement node, IdResolver resolve) =>
        KindOf(node) switch
        {
            "ci" => resolve(node.Value.Trim()) ?? throw Undeclared(node),
            "cn" => Constant(ReadNumber(node)),
            "time" => time,
            "avogadro" => Avogadro,
            "true" => 1,
            "false" => 0,
            "pi" => pi,
            "exponentiale" => Function.Exp.Of(1),
            "infinity" => Constant(double.PositiveInfinity),
            "notanumber" => Constant(double.NaN),
            "semantics" or "otherwise" or "degree" or "logbase" => Read(FirstChild(node), resolve),
            "apply" => ReadApply(node, resolve),
            "piecewise" => ReadPiecewise(node, resolve),
            var kind => throw file.Unsupported(node, $"MathML <{kind}>"),
        };

    private XElement FirstChild(XElement node) => node.Elements().FirstOrDefault() ?? throw WrongArgumentCount(node);

    private double ReadNumber(XElement node)
    {
        if (node.TextAttribute("base") is not (null or "10"))
        {
            throw file.Unsupported(node, "MathML <cn base>");
        }

        // A number in two parts has a <sep/> between them.
        var texts = node.Nodes().OfType<XText>().Select(text => text.Value.Trim());
        var parts = texts.Where(text => text.Length > 0).ToList();
        return (node.TextAttribute("type"), parts) switch
        {
            ("e-notation", [var mantissa, var exponent]) => Parse($"{mantissa}e{exponent}"),
            ("rational", [var numerator, var denominator]) => Parse(numerator) / Parse(denominator),
            _ => Parse(string.Join(' ', parts)),
        };

        double Parse(string numeral) => file.ParseNumber(node, numeral);
    }

    /// <summary>
    /// Builds nested choices from the last piece outwards, so that the first piece that applies wins.
    /// </summary>
    private Expr ReadPiecewise(XElement node, IdResolver resolve)
    {
        var result = node.Child("otherwise") is { } otherwise ? Read(otherwise, resolve) : Constant(double.NaN);
        foreach (var piece in node.Elements(node.Name.Namespace + "piece").Reverse())
        {
            if (piece.Elements().ToList() is not [var value, var condition] || result.Depth >= SbmlFile.MaxDepth)
            {
                throw WrongArgumentCount(piece);
            }

            result = Function.If.Of(Read(condition, resolve), Read(value, resolve), result);
        }

        return result;
    }

    /// <summary>
    /// The first child of <c>apply</c> is an operator or a function's id. The others are its arguments.
    /// </summary>
    private Expr ReadApply(XElement node, IdResolver resolve)
    {
        var operatorNode = FirstChild(node);
        var argumentNodes = node.Elements().Skip(1).ToList();
        Expr? qualifier = null;
        if (argumentNodes.Find(child => KindOf(child) is "degree" or "logbase") is { } qualifierNode)
        {
            qualifier = Read(qualifierNode, resolve);
            argumentNodes.Remove(qualifierNode);
        }

        var arguments = argumentNodes.ConvertAll(child => Read(child, resolve));
        var name = KindOf(operatorNode);
        if (name == "ci")
        {
            return ExpandFunction(operatorNode, arguments);
        }

        if (name == "rateOf")
        {
            return ReadRateOf(operatorNode, arguments);
        }

        if (name == "delay")
        {
            throw file.Unsupported(operatorNode, LocalizedText.Of($"the function {name}"));
        }

        if (MathMLOperators.Apply(name, arguments, qualifier) is not { } result)
        {
            throw file.Unsupported(operatorNode, LocalizedText.Of($"MathML <{name}> with {arguments.Count} arguments"));
        }

        return result;
    }

    private Expr ReadRateOf(XElement operatorNode, List<Expr> arguments)
    {
        if (arguments is not [var quantity])
        {
            throw WrongArgumentCount(operatorNode);
        }

        return rateOf(quantity);
    }

    /// <summary>
    /// Reads the body of a function that the model defines, with the arguments in place of its variables.
    /// </summary>
    private Expr ExpandFunction(XElement idNode, List<Expr> arguments)
    {
        var definition = functionDefinitions[idNode.Value.Trim()].FirstOrDefault();
        if (definition is not null && SbmlRatesOfChange.IsStandInForRateOf(definition))
        {
            return ReadRateOf(idNode, arguments);
        }

        var lambda = definition?.Formula()?.DescendantsAndSelf().FirstOrDefault(node => KindOf(node) == "lambda");
        if (lambda is null)
        {
            throw Undeclared(idNode);
        }

        var variables = lambda
            .Elements()
            .Where(child => KindOf(child) == "bvar")
            .Select(child => child.Value.Trim())
            .ToList();
        var bodies = lambda.Elements().Where(child => KindOf(child) != "bvar").ToList();
        if (variables.Count != arguments.Count || bodies is not [var body])
        {
            throw WrongArgumentCount(idNode);
        }

        // Such a function stands in for something that only the program which wrote the file can work out.
        if (KindOf(body) == "notanumber")
        {
            throw file.Unsupported(
                idNode,
                LocalizedText.Of($"a function without a formula, such as {idNode.Value.Trim()}")
            );
        }

        return Read(body, id => arguments.ElementAtOrDefault(variables.IndexOf(id)));
    }

    private StudyException TooLarge(XElement node) =>
        file.Unsupported(node, LocalizedText.Of("a formula this large, or a function that calls itself"));

    private StudyException Undeclared(XElement idNode) =>
        file.Invalid(idNode, LocalizedText.Of($"{idNode.Value.Trim()} is not declared"));

    private StudyException WrongArgumentCount(XElement node) =>
        file.Invalid(node, LocalizedText.Of($"<{node.Tag()}> has the wrong number of arguments"));
}
