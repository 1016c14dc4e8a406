using System.Globalization;
using System.Numerics;
using Wabah.Algebra;
using Wabah.Analysis;

namespace Wabah.Reports.Text;

/// <summary>Sets displayed equations and matrices, in MathML and as plain text.</summary>
internal sealed class EquationBuilder(ReportText reportText)
{
    public static readonly Symbol R0 = new("R0");

    /// <summary>About how many characters fit across the page.</summary>
    private const int PageWidth = 62;

    private const int MostEntriesListed = 60;
    private const string Equal = "<mo form=\"infix\">=</mo>";

    private readonly MathMLNotation math = new(reportText.Locale);

    public static string Tex(Expr formula) => LatexNotation.Instance.Print(formula);

    private static string Tex(double value, int digits) =>
        Tex(
            double.Parse(
                (value + 0.0).ToString($"G{digits}", CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            )
        );

    /// <summary>An equation, with the value of its right side if that says more.</summary>
    public Equation Equation(Expr left, Expr? right, double? value = null, int digits = 6)
    {
        var number = value is { } known && right is not Number ? reportText.Number(known, digits) : null;
        IEnumerable<string> pieces =
            right is null ? []
            : right is Product { Operands: [var front, Sum sum] } && Width(right) > PageWidth
                ?
                [
                    math.Print(front),
                    "<mo stretchy=\"false\">(</mo>",
                    .. math.Terms(sum),
                    "<mo stretchy=\"false\">)</mo>",
                ]
            : math.Terms(right);
        return new Equation(
            math.Print(left),
            [
                .. pieces,
                .. number is null
                    ? []
                    : new[] { (right is null ? "" : Equal) + math.RoundedNumber(value!.Value, digits) },
            ]
        )
        {
            Latex = (
                Tex(left),
                string.Join(
                    " = ",
                    new[]
                    {
                        right is null ? null : Tex(right),
                        number is null ? null : Tex(value!.Value, digits),
                    }.OfType<string>()
                )
            ),
            Plain = string.Join(" = ", new[] { left.ToString(), right?.ToString(), number }.OfType<string>()),
        };
    }

    /// <summary>
    /// A matrix of formulas: whole if it fits the page, as a list of its entries if not, and nothing if those are too
    /// many.
    /// </summary>
    public IEnumerable<Equation> Matrix(string name, Expr[,] entries)
    {
        var rows = Rows(entries);
        if (Enumerable.Range(0, rows.Count).Sum(j => 2 + rows.Max(row => Width(row[j]))) <= PageWidth)
        {
            return
            [
                Whole(
                    name,
                    rows.ConvertAll(row => row.ConvertAll(entry => (math.Print(entry), entry.ToString(), Tex(entry))))
                ),
            ];
        }

        var listed = rows.SelectMany(
                (row, i) => row.Select((entry, j) => (Name: $"{name[0]}_{i + 1},{j + 1}", Entry: entry))
            )
            .Where(pair => !pair.Entry.IsZero)
            .ToList();
        return listed.Count > MostEntriesListed || listed.Sum(pair => pair.Entry.Size) > 2500
            ? []
            : listed.Select(pair => Equation(new Symbol(pair.Name), pair.Entry));
    }

    /// <summary>A matrix of numbers, if it fits the page.</summary>
    public IEnumerable<Equation> Matrix(string name, double[,] entries)
    {
        var digits = entries.GetLength(0) > 5 ? 3 : 4;
        return entries.GetLength(0) > 8
            ? []
            :
            [
                Whole(
                    name,
                    Rows(entries)
                        .ConvertAll(row =>
                            row.ConvertAll(entry =>
                                (
                                    math.RoundedNumber(entry, digits),
                                    reportText.Number(entry, digits),
                                    Tex(entry, digits)
                                )
                            )
                        )
                ),
            ];
    }

    /// <summary>Eigenvalues in a sentence, with each conjugate pair once.</summary>
    public RichText Eigenvalues(Stability stability)
    {
        const int most = 12;
        RichText Write(Complex value) =>
            reportText.Number(value.Real, 6)
            + (
                value.Imaginary == 0
                    ? ""
                    : $"\u00A0±\u00A0{reportText.Number(value.Imaginary, 6)}" + reportText.Name("i")
            );
        var values = stability.Eigenvalues.Where(value => value.Imaginary >= 0).ToList();
        return RichText.Join(
            InlineNotation.ArgumentSeparator(reportText.Locale) + " ",
            values.Take(most).Select(Write).Concat(values.Count > most ? ["…"] : [])
        );
    }

    /// <summary>The characteristic polynomial, with its coefficients rounded.</summary>
    public Equation Characteristic(Stability stability)
    {
        var coefficients = stability.CharacteristicPolynomial;
        var terms = coefficients.Select(
            (value, i) =>
                double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                * Build.Power(new Symbol("λ"), coefficients.Length - 1 - i)
        );
        return Equation(new Symbol("det(λI − J)"), Build.Sum(terms));
    }

    private static List<List<T>> Rows<T>(T[,] entries) =>
        [.. entries.Cast<T>().Chunk(Math.Max(1, entries.GetLength(1))).Select(row => row.ToList())];

    /// <summary>A fraction is as wide as the wider of its two lines.</summary>
    private int Width(Expr formula) =>
        formula switch
        {
            Sum => formula.Operands.Sum(term => Width(term) + 2) - 2,
            Product => Math.Max(
                formula.Operands.Where(factor => factor is not Reciprocal).Sum(Bracketed),
                formula.Operands.OfType<Reciprocal>().Sum(divisor => Bracketed(divisor.Operand))
            ),
            Negation negation => 1 + Width(negation.Operand),
            _ => reportText.Formula(formula).ToString().Length,
        };

    private int Bracketed(Expr factor) => Width(factor) + (factor is Sum ? 1 : 0);

    private Equation Whole(string name, List<List<(string Set, string Plain, string Latex)>> rows)
    {
        // LaTeX's pmatrix takes ten columns at most.
        var (opening, closing) =
            rows.Count <= 10
                ? (@"\begin{pmatrix} ", @" \end{pmatrix}")
                : ($@"\left(\begin{{array}}{{*{{{rows.Count}}}{{c}}}} ", @" \end{array}\right)");
        var widths = Enumerable.Range(0, rows.Count).Select(j => rows.Max(row => row[j].Plain.Length)).ToList();
        var lines = rows.Select(row =>
            "[ " + string.Join("  ", row.Select((entry, j) => entry.Plain.PadLeft(widths[j]))) + " ]"
        );
        return new Equation(
            math.Print(new Symbol(name)),
            [math.Matrix(rows.Select(row => row.Select(entry => entry.Set)))]
        )
        {
            Latex = (
                Tex(new Symbol(name)),
                opening
                    + string.Join(@" \\ ", rows.Select(row => string.Join(" & ", row.Select(entry => entry.Latex))))
                    + closing
            ),
            Plain = $"{name} = " + string.Join("\n" + new string(' ', name.Length + 3), lines),
        };
    }
}
