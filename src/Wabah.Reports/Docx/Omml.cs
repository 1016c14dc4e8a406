using DocumentFormat.OpenXml;
using M = DocumentFormat.OpenXml.Math;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace Wabah.Reports.Docx;

/// <summary>
/// The parts of an equation in Office Math (OMML), the format of Word's equation editor. A formula is a row of such
/// parts. LibreOffice joins their texts and reads the result anew, so whatever is no mathematics to it is marked as
/// literal.
/// </summary>
internal static class Omml
{
    /// <summary>Stands before a sign that begins a line, since the sign needs something on its left.</summary>
    public const string ZeroWidthSpace = "\u200B";

    private const string MathFont = "Cambria Math";

    /// <summary>
    /// A whole formula. LibreOffice would lift a leading minus or a factor onto the fraction that follows it, with no
    /// brackets, so that −(a − b)/c looks like (−a − b)/c. A blank of no width keeps the two apart.
    /// </summary>
    public static M.OfficeMath Formula(List<OpenXmlElement> parts)
    {
        var formula = new M.OfficeMath(parts);
        foreach (var fraction in formula.Descendants<M.Fraction>().Where(WouldTakeInItsSign).ToList())
        {
            fraction.InsertBeforeSelf(Literal(ZeroWidthSpace));
        }

        return formula;
    }

    /// <summary>A letter in italics, digits or a sign.</summary>
    public static M.Run Run(string text) => new(InMathFont(), TextOf(text));

    /// <summary>
    /// A word such as <c>exp</c> or <c>death_rate</c>. It is upright, and its characters are no signs.
    /// </summary>
    public static M.Run Literal(string text)
    {
        var upright = new M.Style { Val = M.StyleValues.Plain };
        return new M.Run(new M.RunProperties(new M.Literal(), upright), InMathFont(), TextOf(text));
    }

    /// <summary>Words in the font of the text around the equation.</summary>
    public static M.Run Words(string text) =>
        new(new M.RunProperties(new M.NormalText()), new W.RunProperties(), TextOf(text));

    /// <summary>A comma and a space. Between digits, Word would take a bare comma for a decimal mark.</summary>
    public static M.Run Separator(string mark) => Run(mark + " ");

    public static M.Fraction Fraction(List<OpenXmlElement> above, List<OpenXmlElement> below, bool isOnOneLine)
    {
        var type = new M.FractionType { Val = isOnOneLine ? M.FractionTypeValues.Linear : M.FractionTypeValues.Bar };
        var properties = new M.FractionProperties(type, Control());
        return new M.Fraction(properties, new M.Numerator(above), new M.Denominator(below));
    }

    /// <summary>Something with a subscript, a superscript, both or neither.</summary>
    public static List<OpenXmlElement> Scripts(
        List<OpenXmlElement> stem,
        List<OpenXmlElement> below,
        List<OpenXmlElement> above
    )
    {
        if (above.Count == 0 && below.Count == 0)
        {
            return stem;
        }

        var stemPart = new M.Base(stem);
        var subscript = new M.SubArgument(below);
        var superscript = new M.SuperArgument(above);
        if (above.Count == 0)
        {
            return [new M.Subscript(new M.SubscriptProperties(Control()), stemPart, subscript)];
        }

        return below.Count == 0
            ? [new M.Superscript(new M.SuperscriptProperties(Control()), stemPart, superscript)]
            : [new M.SubSuperscript(new M.SubSuperscriptProperties(Control()), stemPart, subscript, superscript)];
    }

    /// <summary>Something with a superscript, which stands right above any subscript that it has.</summary>
    public static List<OpenXmlElement> Raise(List<OpenXmlElement> stem, List<OpenXmlElement> exponent) =>
        stem is [M.Subscript lowered]
            ? Scripts(CopyParts(lowered.Base!), CopyParts(lowered.SubArgument!), exponent)
            : Scripts(stem, below: [], exponent);

    /// <summary>Sets some parts in bold. A letter that was in italics stays so.</summary>
    public static void Embolden(List<OpenXmlElement> parts)
    {
        foreach (var run in parts.SelectMany(part => part.Descendants().Prepend(part)).OfType<M.Run>().ToList())
        {
            var properties = run.MathRunProperties ??= new M.RunProperties();
            if (properties.GetFirstChild<M.Style>() is { } upright)
            {
                upright.Val = M.StyleValues.Bold;
            }
            else if (!properties.HasChildren)
            {
                var isLetter = char.IsLetter(run.InnerText[0]);
                properties.AppendChild(new M.Style { Val = isLetter ? M.StyleValues.BoldItalic : M.StyleValues.Bold });
            }
        }
    }

    /// <summary>Brackets that grow with what they hold. Either may be empty.</summary>
    public static M.Delimiter Brackets(List<OpenXmlElement> inside, string opening = "(", string closing = ")")
    {
        var left = new M.BeginChar { Val = opening };
        var right = new M.EndChar { Val = closing };
        return new M.Delimiter(new M.DelimiterProperties(left, right, Control()), new M.Base(inside));
    }

    /// <summary>The sign ∑ with its indices, and its term.</summary>
    public static M.Nary Sum(List<OpenXmlElement> indices, List<OpenXmlElement> term)
    {
        var properties = new M.NaryProperties(
            new M.AccentChar { Val = Algebra.Summation.Sign },
            new M.HideSuperArgument { Val = M.BooleanValues.One },
            Control()
        );
        return new M.Nary(properties, new M.SubArgument(indices), new M.SuperArgument(), new M.Base(term));
    }

    public static M.Radical SquareRoot(List<OpenXmlElement> inside)
    {
        var properties = new M.RadicalProperties(new M.HideDegree { Val = M.BooleanValues.One }, Control());
        return new M.Radical(properties, new M.Degree(), new M.Base(inside));
    }

    public static M.MathFunction Function(string name, List<OpenXmlElement> arguments) =>
        new(new M.FunctionProperties(Control()), new M.FunctionName(Literal(name)), new M.Base(Brackets(arguments)));

    /// <summary>Entries in rows and columns, with no brackets around them.</summary>
    public static M.Matrix Matrix(List<List<List<OpenXmlElement>>> rows, M.HorizontalAlignmentValues alignment)
    {
        var columns = new M.MatrixColumnProperties(
            new M.MatrixColumnCount { Val = rows[0].Count },
            new M.MatrixColumnJustification { Val = alignment }
        );
        var matrix = new M.Matrix(new M.MatrixProperties(new M.MatrixColumns(new M.MatrixColumn(columns)), Control()));
        foreach (var row in rows)
        {
            matrix.AppendChild(new M.MatrixRow(row.Select(entry => new M.Base(entry))));
        }

        return matrix;
    }

    private static bool WouldTakeInItsSign(M.Fraction fraction)
    {
        var hasBar = fraction.FractionProperties!.FractionType!.Val! == M.FractionTypeValues.Bar;
        if (!hasBar || fraction.PreviousSibling() is not M.Run sign)
        {
            return false;
        }

        return sign.InnerText switch
        {
            OmmlNotation.Minus => !IsOperand(sign.PreviousSibling()),
            OmmlNotation.MultiplicationDot or "×" or "/" => true,
            _ => false,
        };
    }

    private static bool IsOperand(OpenXmlElement? part) =>
        part is M.Run run
            ? run.InnerText is ZeroWidthSpace || char.IsLetterOrDigit(run.InnerText.LastOrDefault())
            : part is not null;

    private static List<OpenXmlElement> CopyParts(OpenXmlElement box) =>
        [.. box.ChildElements.Select(part => part.CloneNode(deep: true))];

    /// <summary>The font of what Word draws itself, such as a bracket or a fraction's bar.</summary>
    private static M.ControlProperties Control() => new(InMathFont());

    private static W.RunProperties InMathFont() => new(new W.RunFonts { Ascii = MathFont, HighAnsi = MathFont });

    private static M.Text TextOf(string text) =>
        new(DocxRuns.BlankForbiddenCharacters(text)) { Space = SpaceProcessingModeValues.Preserve };
}
