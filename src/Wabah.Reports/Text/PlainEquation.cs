using System.Diagnostics;
using Wabah.Algebra;
using Wabah.Localization;

namespace Wabah.Reports.Text;

/// <summary>Prints a displayed equation as plain text, for a terminal. A matrix takes a line for each row.</summary>
internal static class PlainEquation
{
    public static string Print(Equation equation, Locale locale)
    {
        var left = Print(equation.Left, locale);
        var right = string.Concat(
            equation.Right.Select((side, i) => $" {equation.SignBefore(i).Plain} {Print(side, locale)}")
        );

        // The later rows of a matrix stand under its first.
        return left + right.Replace("\n", "\n" + new string(' ', left.Length + " = ".Length), StringComparison.Ordinal);
    }

    private static string Print(EquationSide side, Locale locale) =>
        side switch
        {
            FormulaSide { ListsCases: true } cases => PrintCases(cases.Formula, locale),
            FormulaSide formula => formula.Formula.ToString(),
            NumberSide { Value: double.NaN } => ReportText.NoValue,
            NumberSide number => locale.FormatNumber(number.Value, number.Digits),
            DerivativeSide derivative => $"d{derivative.Quantity}/dt",
            PartialSide partial => $"{(partial.IsNegated ? "-" : "")}∂{partial.Quantity}/∂{partial.Variable}",
            IntegralSide integral => (new Symbol($"integral({integral.Integrand})") + integral.Added).ToString(),
            TupleSide tuple =>
                $"({string.Join(locale.ListSeparator + " ", tuple.Items.Select(item => Print(item, locale)))})",
            TextSide words => words.Text.ToString(),
            MatrixSide matrix => PrintMatrix(matrix, locale),
            _ => throw new UnreachableException(),
        };

    private static string PrintCases(Expr chain, Locale locale)
    {
        var rows = new List<(string Value, string Condition)>();
        var remaining = chain;
        while (remaining is Call { Function.Name: "if", Operands: [var condition, var value, var otherwise] })
        {
            rows.Add((value.ToString(), locale.Word("if") + " " + condition));
            remaining = otherwise;
        }

        rows.Add((remaining.ToString(), locale.Word("otherwise")));
        var width = rows.Max(row => row.Value.Length);
        return string.Join('\n', rows.Select(row => row.Value.PadRight(width) + "   " + row.Condition));
    }

    private static string PrintMatrix(MatrixSide matrix, Locale locale)
    {
        var rows = matrix.Rows.Select(row => row.Select(entry => Print(entry, locale)).ToList()).ToList();
        var columnWidths = Enumerable.Range(0, rows[0].Count).Select(j => rows.Max(row => row[j].Length)).ToList();
        var lines = new List<string>();
        foreach (var row in rows)
        {
            var aligned = row.Select((entry, j) => entry.PadLeft(columnWidths[j]));
            lines.Add($"[ {string.Join("  ", aligned)} ]");
        }

        return string.Join('\n', lines);
    }
}
