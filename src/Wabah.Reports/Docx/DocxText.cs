using DocumentFormat.OpenXml;
using Wabah.Localization;
using Wabah.Reports.Text;
using M = DocumentFormat.OpenXml.Math;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace Wabah.Reports.Docx;

/// <summary>Writes sentences for Word: their words as text, formulas as equations, and references as fields.</summary>
internal sealed class DocxText(Locale locale, DocxFields fields)
{
    /// <summary>The room for a formula on a line of an indented paragraph, in multiples of the font size.</summary>
    private const double LineRoom = 0.9 * DocxLayout.TextWidth / DocxLayout.FontSize;

    private readonly OmmlNotation notation = new(locale, isInline: true);
    private readonly OmmlEquation longFormulas = new(locale);

    /// <param name="style">The paragraph's style.</param>
    /// <param name="text">What it says.</param>
    /// <param name="room">How wide a formula may be, in multiples of the font size.</param>
    public W.Paragraph CreateParagraph(string style, RichText text, double room = LineRoom)
    {
        var paragraph = DocxLayout.CreateParagraph(style);
        var content = Write(text, room);
        paragraph.Append(content);

        // Word would centre and display an equation that has its paragraph to itself.
        if (content is [M.OfficeMath])
        {
            paragraph.AppendChild(DocxRuns.CreateRun(" "));
        }

        return paragraph;
    }

    /// <summary>A caption such as "Figure 3. …", whose number is a field.</summary>
    public W.Paragraph CreateCaption(string label, RichText caption) =>
        CreateNumberedParagraph(DocxLayout.CaptionStyle, label, ReportText.Bold(".") + " " + caption);

    /// <summary>A paragraph that begins with a label in bold.</summary>
    public W.Paragraph CreateNumberedParagraph(string style, string label, RichText rest)
    {
        var paragraph = DocxLayout.CreateParagraph(style);
        paragraph.Append(fields.WriteLabel(label, TextStyle.Bold));
        paragraph.Append(Write(rest, LineRoom));
        return paragraph;
    }

    /// <summary>The runs of text and the equations of a sentence, in order.</summary>
    public List<OpenXmlElement> Write(RichText text, double room)
    {
        var tokens = TextToken.Split(text);
        var finder = new InlineFormulaFinder(tokens);
        var content = new List<OpenXmlElement>();
        var wordsStart = 0;
        var position = 0;
        while (position < tokens.Count)
        {
            var end = finder.EndOfStretch(position) ?? position + 1;
            var stretch = tokens[position..end];
            if (stretch.Exists(token => token.Kind == TokenKind.Formula))
            {
                content.AddRange(WriteWords(text, tokens[wordsStart..position]));
                content.AddRange(WriteMathematics(text, stretch, room));
                wordsStart = end;
            }

            position = end;
        }

        content.AddRange(WriteWords(text, tokens[wordsStart..]));
        return content;
    }

    private IEnumerable<OpenXmlElement> WriteWords(RichText text, List<TextToken> tokens)
    {
        foreach (var ofOneRun in tokens.GroupBy(token => token.Run))
        {
            var run = text.Runs[ofOneRun.Key];
            var last = ofOneRun.Last();
            var words = run with { Text = run.Text[ofOneRun.First().Start..(last.Start + last.Text.Length)] };
            var isReference = words.Text.Length == run.Text.Length && fields.IsReference(run);
            foreach (var written in isReference ? fields.WriteReference(run) : DocxRuns.Write(words))
            {
                yield return written;
            }
        }
    }

    /// <summary>
    /// One equation if it fits a line. Otherwise each formula stands alone, so that the line can break.
    /// </summary>
    private List<OpenXmlElement> WriteMathematics(RichText text, List<TextToken> stretch, double room)
    {
        var whole = TextToken.PrintAsMathematics(stretch, notation);
        if (OmmlWidth.Of(whole) <= room)
        {
            return [Omml.Formula(whole)];
        }

        if (stretch is [{ Formula: { } formula }])
        {
            var lines = longFormulas.PrintInLines(formula, room).Select(Omml.Formula);
            return [.. lines.SelectMany(line => new OpenXmlElement[] { DocxRuns.CreateRun(" "), line }).Skip(1)];
        }

        return
        [
            .. stretch.SelectMany(token =>
                token.Formula is null ? WriteWords(text, [token]) : WriteMathematics(text, [token], room)
            ),
        ];
    }
}
