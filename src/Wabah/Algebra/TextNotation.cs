using System.Globalization;

namespace Wabah.Algebra;

/// <summary>Prints in the study language, so that the text reads back as an expression of the same value.</summary>
internal sealed class TextNotation : Notation<string>
{
    public static readonly TextNotation Instance = new();

    /// <summary>Joins factors with * and /. Each is printed by a function that is told whether it leads.</summary>
    public static string JoinFactors(IReadOnlyList<Expr> factors, Func<Expr, bool, string> print) =>
        string.Concat(
            factors.Select(
                (factor, i) =>
                    factor is Reciprocal divisor
                        ? (i == 0 ? "1/" : "/") + print(divisor.Operand, false)
                        : (i == 0 ? "" : "*") + print(factor, i == 0)
            )
        );

    protected override string PrintNumber(double value) =>
        value
            .ToString("R", CultureInfo.InvariantCulture)
            .Replace("E+", "e", StringComparison.Ordinal)
            .Replace("E-0", "e-", StringComparison.Ordinal)
            .Replace('E', 'e');

    protected override string PrintName(string name) => name;

    protected override string PrintInfix(string spelling) => $" {spelling} ";

    protected override string PrintPrefix(string spelling) => spelling;

    protected override string Concatenate(IEnumerable<string> pieces) => string.Concat(pieces);

    protected override string Parenthesize(string inside) => $"({inside})";

    protected override string PrintProduct(IReadOnlyList<Expr> factors) =>
        JoinFactors(factors, (factor, isFirst) => Print(factor, isFirst ? Precedence.Product : Precedence.Power));

    protected override string PrintPower(Expr radix, Expr exponent) =>
        $"{Print(radix, Precedence.Atom)}^{Print(exponent, Precedence.Atom)}";

    protected override string PrintFunction(Call call) =>
        $"{call.Function.Name}({string.Join(", ", call.Operands.Select(Print))})";
}
