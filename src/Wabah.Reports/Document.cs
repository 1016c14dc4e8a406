using Wabah.Localization;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;

namespace Wabah.Reports;

/// <summary>
/// A finished report in one language, as chapters of blocks. It holds no markup: the writers turn it into HTML, Word,
/// LaTeX or plain text, and have nothing left to work out.
/// </summary>
internal sealed record Document(Locale Locale, string Title, RichText Subtitle, IReadOnlyList<Chapter> Chapters)
{
    /// <summary>The version of Wabah that writes the report.</summary>
    public static string GeneratorVersion => typeof(Study).Assembly.GetName().Version!.ToString(3);

    public IEnumerable<Figure> Figures => Chapters.SelectMany(chapter => chapter.Blocks).OfType<Figure>();
}

/// <summary>One chapter of a report.</summary>
/// <param name="Id">One of <see cref="ChapterId"/>.</param>
/// <param name="Number">Its number; null for the findings and the appendix, and on the workbench's page.</param>
/// <param name="Heading">Its title.</param>
/// <param name="Blocks">What it holds, from top to bottom.</param>
internal sealed record Chapter(string Id, string? Number, string Heading, IReadOnlyList<Block> Blocks);

/// <summary>One piece of a chapter, such as a paragraph, a table or a figure.</summary>
internal abstract record Block;

internal sealed record Paragraph(RichText Text) : Block
{
    /// <inheritdoc cref="RichText.Sentences"/>
    public static Paragraph Of(params IEnumerable<RichText> sentences) => new(RichText.Sentences(sentences));
}

internal sealed record Subheading(RichText Text) : Block;

/// <summary>The list of findings with which a report opens.</summary>
internal sealed record FindingList(IReadOnlyList<RichText> Items) : Block;

/// <summary>Displayed equations that are aligned at their equals signs. If there are none, nothing is shown.</summary>
internal sealed record Equations(IReadOnlyList<Equation> Lines) : Block
{
    /// <summary>Its number in brackets, such as "(3)", by which sentences refer to it; null if it has none.</summary>
    public string? Label { get; init; }
}

/// <summary>The statement of a theorem.</summary>
/// <param name="Label">Such as "Theorem 2".</param>
/// <param name="Title">A few words on what it is about.</param>
/// <param name="Statement">What it says.</param>
internal sealed record Theorem(string Label, RichText Title, RichText Statement) : Block
{
    /// <summary>The label, the title and the statement, as one paragraph.</summary>
    public RichText Text => ReportText.Bold(Label) + TextAfterLabel;

    public RichText TextAfterLabel => " (" + Title + "). " + Statement;
}

/// <summary>The mark that closes a proof.</summary>
internal sealed record EndOfProof : Block;

/// <summary>The works that a report cites.</summary>
internal sealed record ReferenceList(IReadOnlyList<RichText> Items) : Block;

/// <summary>A table with a label such as "Table 2". Each row has one cell for each column.</summary>
internal sealed record Table(
    string Label,
    RichText Caption,
    IReadOnlyList<Column> Columns,
    IReadOnlyList<RichText[]> Rows
) : Block
{
    /// <summary>An explanation in small type, under the table.</summary>
    public RichText? Note { get; init; }

    /// <summary>Whether it has so many rows that it is set small, and in two columns.</summary>
    public bool IsLong { get; init; }
}

/// <summary>A column of a table. One of numbers is aligned to the right.</summary>
internal sealed record Column(RichText Heading, bool IsNumeric = false)
{
    public static Column Numeric(RichText heading) => new(heading, IsNumeric: true);
}

/// <summary>A picture with its caption.</summary>
/// <param name="Name">The name of its files, without an ending.</param>
/// <param name="Label">Such as "Figure 3".</param>
/// <param name="Caption">The words under it.</param>
/// <param name="Scene">Its shapes, which can be written as SVG, PNG or TikZ.</param>
internal sealed record Figure(string Name, string Label, RichText Caption, Scene Scene) : Block
{
    /// <summary>Whether its caption states a result, which is worth reading without the picture.</summary>
    public bool CaptionStandsAlone { get; init; }
}

/// <summary>A warning in full.</summary>
/// <param name="Code">Its code, such as W205.</param>
/// <param name="Message">What is wrong.</param>
/// <param name="Place">The file and the line number, if it is about one line.</param>
/// <param name="Source">The text of that line.</param>
/// <param name="Help">The remedy.</param>
internal sealed record WarningNotice(string Code, string Message, string? Place, string? Source, RichText Help) : Block;

/// <summary>The text of a study, shown with line numbers.</summary>
internal sealed record SourceListing(IReadOnlyList<string> Lines) : Block;
