using System.Diagnostics;
using Wabah.Algebra;

namespace Wabah.Reports.Text;

/// <summary>Prints a displayed equation for LaTeX's mathematics mode.</summary>
internal static class LatexEquation
{
    /// <summary>LaTeX's pmatrix takes no more columns than this.</summary>
    private const int MaxPmatrixColumns = 10;

    public static string Print(Equation equation) => $"{PrintLeft(equation)} = {PrintRight(equation)}";

    public static string PrintLeft(Equation equation) => Print(equation.Left);

    public static string PrintRight(Equation equation) => string.Join(" = ", equation.Right.Select(Print));

    private static string Print(EquationSide side) =>
        side switch
        {
            FormulaSide formula => Print(formula.Formula),
            NumberSide number => Print(SignificantDigits.Round(number.Value, number.Digits)),
            DerivativeSide derivative => $@"\frac{{d{Print(new Symbol(derivative.Compartment))}}}{{dt}}",
            MatrixSide matrix => PrintMatrix(matrix),
            _ => throw new UnreachableException(),
        };

    private static string Print(Expr formula) => LatexNotation.Instance.Print(formula);

    private static string PrintMatrix(MatrixSide matrix)
    {
        var rows = matrix.Rows.Select(row => string.Join(" & ", row.Select(Print)));
        var body = string.Join(@" \\ ", rows);
        var size = matrix.Rows.Count;
        return size <= MaxPmatrixColumns
            ? $@"\begin{{pmatrix}} {body} \end{{pmatrix}}"
            : $@"\left(\begin{{array}}{{*{{{size}}}{{c}}}} {body} \end{{array}}\right)";
    }
}
