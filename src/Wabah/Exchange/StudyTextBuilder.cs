using System.Text;
using System.Text.RegularExpressions;

namespace Wabah.Exchange;

/// <summary>The sections of an imported study, in the order in which they are written.</summary>
internal enum StudySection
{
    Flows,
    Equations,
    ReactionRates,
    DerivedQuantities,
    Parameters,
    InitialValues,
    Events,
    Run,
    Concentrations,
}

/// <summary>
/// Collects the statements of an imported study, and lays them out: under a heading for each section, with long
/// statements wrapped, and with the comments of a section lined up.
/// </summary>
internal sealed partial class StudyTextBuilder
{
    private const int LineWidth = 110;
    private const string ContinuationIndent = "    ";

    /// <summary>
    /// A longer statement is ignored when comments are lined up, or it would push them all far to the right.
    /// </summary>
    private const int MaxAlignedLength = 56;

    private readonly List<Line> lines = [];

    public void Add(StudySection section, string statement, string? comment = null)
    {
        var safeComment = comment is null ? null : SingleLine.From(comment);
        var isOnlyComment = statement.StartsWith('#');
        lines.Add(new Line(section, isOnlyComment ? statement : Wrap(statement), safeComment));
    }

    public bool HasSection(StudySection section) => lines.Exists(line => line.Section == section);

    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (var section in Enum.GetValues<StudySection>().Where(HasSection))
        {
            text.Append("\n# ").Append(HeadingOf(section)).Append('\n');
            AppendLines(text, lines.FindAll(line => line.Section == section));
        }

        return text.ToString();
    }

    private static string HeadingOf(StudySection section) =>
        section switch
        {
            StudySection.Flows => "Flows",
            StudySection.Equations => "Equations",
            StudySection.ReactionRates => "Rates of reactions",
            StudySection.DerivedQuantities => "Derived quantities",
            StudySection.Parameters => "Parameters",
            StudySection.InitialValues => "Initial values",
            StudySection.Events => "Events",
            StudySection.Run => "The run",
            StudySection.Concentrations => "A species is its amount. These can be shown too.",
            _ => throw new ArgumentOutOfRangeException(nameof(section)),
        };

    private static void AppendLines(StringBuilder text, List<Line> lines)
    {
        var alignedLines = lines.Where(line => line.Comment is not null && line.Statement.Length <= MaxAlignedLength);
        var statementWidth = alignedLines.Select(line => line.Statement.Length).DefaultIfEmpty().Max();
        foreach (var line in lines)
        {
            if (line.Comment is null)
            {
                text.Append(line.Statement);
            }
            else
            {
                text.Append(line.Statement.PadRight(statementWidth)).Append("   # ").Append(line.Comment);
            }

            text.Append('\n');
        }
    }

    /// <summary>
    /// Breaks a long statement after a plus, a minus or a comma, where the language lets it go on in the next line.
    /// </summary>
    private static string Wrap(string statement)
    {
        var text = new StringBuilder();
        var column = 0;
        foreach (var piece in BreakableSpace().Split(statement))
        {
            if (column == 0)
            {
                // The first piece is counted like the others, as if it had a space before it.
                column = 1;
            }
            else if (column + piece.Length >= LineWidth)
            {
                text.Append('\n').Append(ContinuationIndent);
                column = ContinuationIndent.Length;
            }
            else
            {
                text.Append(' ');
                column++;
            }

            text.Append(piece);
            column += piece.Length;
        }

        return text.ToString();
    }

    [GeneratedRegex("(?<= [+-]|,) ")]
    private static partial Regex BreakableSpace();

    private sealed record Line(StudySection Section, string Statement, string? Comment);
}
