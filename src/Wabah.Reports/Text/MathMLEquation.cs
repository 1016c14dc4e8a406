using System.Diagnostics;
using Wabah.Algebra;
using Wabah.Exchange;
using Wabah.Localization;

namespace Wabah.Reports.Text;

/// <summary>Prints a displayed equation in MathML, for a browser.</summary>
internal sealed class MathMLEquation(Locale locale)
{
    private const string EqualsSign = "<mo form=\"infix\">=</mo>";
    private const string OpeningBracket = "<mo stretchy=\"false\">(</mo>";
    private const string ClosingBracket = "<mo stretchy=\"false\">)</mo>";

    private readonly MathMLNotation notation = new(locale);

    /// <summary>The left side, with the equals sign that follows it.</summary>
    public string PrintLeft(Equation equation) => Print(equation.Left) + EqualsSign;

    /// <summary>The rest of the equation, in pieces between which the line may break.</summary>
    public List<string> PrintRightInPieces(Equation equation)
    {
        var pieces = new List<string>();
        foreach (var side in equation.Right)
        {
            var sidePieces = PrintInPieces(side);
            if (pieces.Count > 0)
            {
                sidePieces[0] = EqualsSign + sidePieces[0];
            }

            pieces.AddRange(sidePieces);
        }

        return pieces;
    }

    private List<string> PrintInPieces(EquationSide side) =>
        side switch
        {
            FormulaSide { BreaksInsideBrackets: true, Formula.Operands: [var factor, Sum sum] } =>
            [
                notation.Print(factor),
                OpeningBracket,
                .. notation.Terms(sum),
                ClosingBracket,
            ],
            FormulaSide formula => [.. notation.Terms(formula.Formula)],
            _ => [Print(side)],
        };

    private string Print(EquationSide side) =>
        side switch
        {
            FormulaSide formula => notation.Print(formula.Formula),
            NumberSide number => notation.RoundedNumber(number.Value, number.Digits),
            DerivativeSide derivative => notation.Derivative(derivative.Compartment),
            MatrixSide matrix => notation.Matrix(matrix.Rows.Select(row => row.Select(Print))),
            _ => throw new UnreachableException(),
        };
}
