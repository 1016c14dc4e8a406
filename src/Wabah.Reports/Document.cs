using Wabah.Localization;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;

namespace Wabah.Reports;

/// <summary>A finished report in one language: what the components show, with nothing left to work out.</summary>
internal sealed record Document(Locale Locale, string Title, RichText Subtitle, IReadOnlyList<Chapter> Chapters)
{
    /// <summary>The version of Wabah that writes reports.</summary>
    public static string GeneratorVersion => typeof(Study).Assembly.GetName().Version!.ToString(3);

    public IEnumerable<Figure> Figures => Chapters.SelectMany(chapter => chapter.Blocks).OfType<Figure>();
}

public sealed record Chapter(string Id, string? Number, string Heading, IReadOnlyList<Block> Blocks);

public abstract record Block;

public sealed record Paragraph(RichText Text) : Block;

public sealed record Subheading(RichText Text) : Block;

public sealed record FindingList(IReadOnlyList<RichText> Items) : Block;

public sealed record Equations(IReadOnlyList<Equation> Lines) : Block;

public sealed record Column(RichText Heading, bool IsNumeric = false)
{
    public static Column Numeric(RichText heading) => new(heading, IsNumeric: true);
}

public sealed record Table(
    string Label,
    RichText Caption,
    IReadOnlyList<Column> Columns,
    IReadOnlyList<RichText[]> Rows
) : Block
{
    public RichText? Note { get; init; }

    /// <summary>Whether it has so many rows that it is set small, and in two columns.</summary>
    public bool IsLong { get; init; }
}

public sealed record Figure : Block
{
    internal Figure(string name, string label, RichText caption, Scene scene)
    {
        Name = name;
        Label = label;
        Caption = caption;
        Scene = scene;
    }

    /// <summary>The name of its files, without an ending.</summary>
    public string Name { get; }

    public string Label { get; }

    public RichText Caption { get; }

    public string Svg => SvgWriter.Write(Scene, Caption.ToString());

    /// <summary>Whether its caption states a result, which is worth reading without the picture.</summary>
    public bool CaptionStandsAlone { get; init; }

    internal Scene Scene { get; }
}

public sealed record WarningNotice(string Code, string Message, string? Place, string? Source, RichText Help) : Block;

public sealed record SourceListing(IReadOnlyList<string> Lines) : Block;
