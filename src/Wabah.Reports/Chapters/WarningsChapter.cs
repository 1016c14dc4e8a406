using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The chapter that gives every warning in full, with the line that caused it and its remedy.</summary>
internal sealed class WarningsChapter(ReportBuilder report, StudyResults results)
{
    /// <summary>In a remedy, two spaces stand on each side of any text that the user is to type.</summary>
    private const string CodeDelimiter = "  ";

    private readonly ReportText text = report.Text;

    public IEnumerable<Block> Compose() => results.Warnings.Select(CreateNotice);

    /// <summary>A question mark after the text to type ends the sentence, and is no part of that text.</summary>
    private static RichText StyleAsCode(string piece) =>
        piece.Split('?', 2) is [var code, var rest] ? ReportText.Code(code) + "?" + rest : ReportText.Code(piece);

    private WarningNotice CreateNotice(Diagnostic warning)
    {
        var message = warning.LocalizedMessage.In(text.Locale) + ".";
        var sourceLine = warning.Place?.Source.GetLine(warning.Line).Excerpt;
        return new WarningNotice(warning.Code, message, DescribePlace(warning), sourceLine, DescribeRemedy(warning));
    }

    private string? DescribePlace(Diagnostic warning)
    {
        var file = Path.GetFileName(warning.File);
        var line = text.Word("line");
        return warning.Place is null ? null : $"{file}, {line} {warning.Line}";
    }

    private RichText DescribeRemedy(Diagnostic warning)
    {
        var pieces = warning.LocalizedHelp.In(text.Locale).Split(CodeDelimiter);
        var styled = pieces.Select((piece, i) => i % 2 == 0 ? piece : StyleAsCode(piece));
        return text.Word("Remedy: ") + RichText.Join(" ", styled) + ".";
    }
}
