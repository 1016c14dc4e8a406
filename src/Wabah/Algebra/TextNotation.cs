using System.Globalization;

namespace Wabah.Algebra;

/// <summary>Prints in the study language, so that the text reads back as an expression of the same value.</summary>
internal sealed class TextNotation : Notation<string>
{
    public static readonly TextNotation Instance = new();

    /// <summary>Joins factors with * and /. Each is printed by a function that is told whether it leads.</summary>
    public static string Factors(IReadOnlyList<Expr> factors, Func<Expr, bool, string> print) =>
        string.Concat(
            factors.Select(
                (factor, i) =>
                    factor is Reciprocal divisor
                        ? (i == 0 ? "1/" : "/") + print(divisor.Operand, false)
                        : (i == 0 ? "" : "*") + print(factor, i == 0)
            )
        );

    protected override string Numeral(double value) =>
        value
            .ToString("R", CultureInfo.InvariantCulture)
            .Replace("E+", "e", StringComparison.Ordinal)
            .Replace("E-0", "e-", StringComparison.Ordinal)
            .Replace('E', 'e');

    protected override string Name(string name) => name;

    protected override string Infix(string spelling) => $" {spelling} ";

    protected override string Prefix(string spelling) => spelling;

    protected override string Row(IEnumerable<string> pieces) => string.Concat(pieces);

    protected override string Bracket(string inside) => $"({inside})";

    protected override string Multiply(IReadOnlyList<Expr> factors) =>
        Factors(factors, (factor, isFirst) => Print(factor, isFirst ? Binding.Product : Binding.Power));

    protected override string Raise(Expr radix, Expr exponent) =>
        $"{Print(radix, Binding.Atom)}^{Print(exponent, Binding.Atom)}";

    protected override string Invoke(Call call) =>
        $"{call.Function.Name}({string.Join(", ", call.Operands.Select(Print))})";
}
