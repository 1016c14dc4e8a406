using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Exchange;

/// <summary>Writes an expression as a formula for Excel or LibreOffice.</summary>
internal static class SpreadsheetFormula
{
    /// <summary>Excel's limit on the characters in a formula.</summary>
    private const int MaxLength = 8192;

    private static readonly Dictionary<string, string> Spellings = new()
    {
        ["exp"] = "EXP",
        ["log"] = "LN",
        ["log10"] = "LOG10",
        ["log2"] = "LOG({0},2)",
        ["sqrt"] = "SQRT",
        ["abs"] = "ABS",
        ["sign"] = "SIGN",
        ["sin"] = "SIN",
        ["cos"] = "COS",
        ["tan"] = "TAN",
        ["asin"] = "ASIN",
        ["acos"] = "ACOS",
        ["atan"] = "ATAN",
        ["sinh"] = "SINH",
        ["cosh"] = "COSH",
        ["tanh"] = "TANH",
        ["min"] = "MIN",
        ["max"] = "MAX",
        ["mod"] = "MOD",
        ["floor"] = "INT",
        ["ceil"] = "(-INT(-({0})))",
        ["round"] = "ROUND({0},0)",
        ["factorial"] = "EXP(GAMMALN({0}+1))",
        ["if"] = "IF",
        ["not"] = "NOT",
        ["and"] = "AND({0},{1})",
        ["or"] = "OR({0},{1})",
        ["=="] = "=",
        ["!="] = "<>",
        ["NaN"] = "NA()",

        // A spreadsheet reads -x^2 as the square of -x, so the operator is avoided.
        ["^"] = "POWER({0},{1})",
    };

    /// <summary>The formula, without the "=" in front.</summary>
    /// <param name="expression">What to write.</param>
    /// <param name="addressOf">Gives the address of the cell that holds a quantity, such as <c>C2</c>.</param>
    /// <exception cref="StudyException">The formula is too long for a spreadsheet.</exception>
    public static string Write(Expr expression, Func<string, string> addressOf)
    {
        // Counting the nodes first avoids printing a formula that is far too long.
        if (expression.Size >= MaxLength)
        {
            throw TooLong();
        }

        var spaced = new CodeNotation(Spellings, addressOf).Write(expression);
        var formula = spaced.Replace(" ", "", StringComparison.Ordinal);
        if (formula.Length >= MaxLength)
        {
            throw TooLong();
        }

        return formula;
    }

    private static StudyException TooLong() =>
        DiagnosticBag.Failure(
            DiagnosticCode.CannotExport,
            null,
            LocalizedText.Of("a formula is longer than a spreadsheet takes"),
            LocalizedText.Of("give parts of it names of their own")
        );
}
