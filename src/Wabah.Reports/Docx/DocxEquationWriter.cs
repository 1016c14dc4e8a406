using System.Globalization;
using DocumentFormat.OpenXml;
using Wabah.Localization;
using Wabah.Reports.Text;
using static Wabah.Reports.Docx.DocxLayout;
using M = DocumentFormat.OpenXml.Math;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace Wabah.Reports.Docx;

/// <summary>
/// Lays out a group of displayed equations in Word, each line in a paragraph of its own. A long equation goes on over
/// further lines, and what is a little too wide even so is set smaller.
/// </summary>
internal sealed class DocxEquationWriter(Locale locale, DocxFields fields)
{
    // The indents of the two styles of equations, and the width of the column for a group's number.
    private const double Indent = 18;
    private const double ContinuedIndent = 42;
    private const double NumberWidth = 32;

    private const double SmallestFontSize = 5;

    /// <summary>A group with no more lines than this, counting the rows of its matrices, is kept on one page.</summary>
    private const int MaxLinesKeptTogether = 8;

    /// <summary>Parts a remark from its equation.</summary>
    private const string EmSpace = "\u2003";

    private readonly OmmlEquation printer = new(locale);

    public List<OpenXmlElement> Write(Equations equations)
    {
        var width = equations.Label is null ? TextWidth : TextWidth - NumberWidth;
        var matrices = new WideMatrices(equation => printer.Fits(equation, (width - Indent) / FontSize));
        var paragraphs = matrices.Narrow(equations.Lines).SelectMany(equation => Write(equation, width)).ToList();
        var lineCount = paragraphs.Sum(paragraph => Math.Max(1, paragraph.Descendants<M.MatrixRow>().Count()));
        var isShort = lineCount <= MaxLinesKeptTogether;
        if (equations.Label is not null && paragraphs.Count > 0)
        {
            return [WriteWithNumber(paragraphs, equations.Label, isShort)];
        }

        foreach (var paragraph in isShort ? paragraphs.SkipLast(1) : [])
        {
            KeepWithNext(paragraph);
        }

        return [.. paragraphs];
    }

    private static W.Paragraph WriteLine(List<OpenXmlElement> line, string style, double room)
    {
        var formula = Omml.Formula(line);
        var width = OmmlWidth.Of(line);
        if (width > room)
        {
            Shrink(formula, Math.Max(SmallestFontSize, FontSize * room / width));
        }

        var atLeft = new M.ParagraphProperties(new M.Justification { Val = M.JustificationValues.Left });
        var paragraph = CreateParagraph(style);
        paragraph.AppendChild(new M.Paragraph(atLeft, formula));
        return paragraph;
    }

    private static void Shrink(M.OfficeMath formula, double fontSize)
    {
        var halfPoints = Math.Floor(2 * fontSize).ToString(CultureInfo.InvariantCulture);
        foreach (var properties in formula.Descendants<W.RunProperties>().ToList())
        {
            properties.FontSize = new W.FontSize { Val = halfPoints };
        }
    }

    private static W.TableCell CreateCell(double width, IEnumerable<W.Paragraph> paragraphs)
    {
        var properties = new W.TableCellProperties(
            new W.TableCellWidth { Type = W.TableWidthUnitValues.Pct, Width = ShareText(width / TextWidth) },
            new W.TableCellVerticalAlignment { Val = W.TableVerticalAlignmentValues.Center }
        );
        return new W.TableCell(paragraphs.Prepend<OpenXmlElement>(properties));
    }

    /// <summary>LibreOffice takes these characters for commands, even in the plain words of an equation.</summary>
    private static bool CanStandInEquation(string remark) => remark.AsSpan().IndexOfAny(@"""\{}") < 0;

    private List<W.Paragraph> Write(Equation equation, double width)
    {
        var room = (width - Indent) / FontSize;
        var laterRoom = (width - ContinuedIndent) / FontSize;
        var lines = printer.PrintInLines(equation, room, laterRoom);

        // Text beside a displayed equation would make Word set it small. So a remark stands in it, or under it.
        var remarkBelow = equation.Remark;
        if (equation.Remark is { } remark && CanStandInEquation(remark))
        {
            var words = Omml.Words(EmSpace + EmSpace + remark);
            if (OmmlWidth.Of([.. lines[^1], words]) <= laterRoom)
            {
                lines[^1].Add(words);
                remarkBelow = null;
            }
        }

        List<W.Paragraph> paragraphs = [WriteLine(lines[0], EquationStyle, room)];
        paragraphs.AddRange(lines.Skip(1).Select(line => WriteLine(line, ContinuedEquationStyle, laterRoom)));
        if (remarkBelow is not null)
        {
            var paragraph = CreateParagraph(EquationRemarkStyle);
            paragraph.AppendChild(DocxRuns.CreateRun(remarkBelow));
            paragraphs.Add(paragraph);
        }

        return paragraphs;
    }

    /// <summary>A table without lines holds the equations, and their number at the right margin.</summary>
    private W.Table WriteWithNumber(List<W.Paragraph> lines, string label, bool isShort)
    {
        var number = CreateParagraph(EquationNumberStyle);
        number.Append(fields.WriteLabel(label, TextStyle.Plain));
        var row = new W.TableRow(CreateCell(TextWidth - NumberWidth, lines), CreateCell(NumberWidth, [number]));
        if (isShort)
        {
            row.TableRowProperties = new W.TableRowProperties(new W.CantSplit());
        }

        var noMargins = new W.TableCellMarginDefault(
            new W.TableCellLeftMargin { Type = W.TableWidthValues.Dxa, Width = 0 },
            new W.TableCellRightMargin { Type = W.TableWidthValues.Dxa, Width = 0 }
        );
        var properties = new W.TableProperties(
            new W.TableWidth { Type = W.TableWidthUnitValues.Pct, Width = ShareText(1) },
            noMargins
        );
        var grid = new W.TableGrid(
            new W.GridColumn { Width = TwipsText(TextWidth - NumberWidth) },
            new W.GridColumn { Width = TwipsText(NumberWidth) }
        );
        return new W.Table(properties, grid, row);
    }
}
