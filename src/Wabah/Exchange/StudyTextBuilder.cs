using System.Text;

namespace Wabah.Exchange;

/// <summary>The text of a study as it is written: statements under headings, with their comments in a column.</summary>
internal sealed class StudyTextBuilder(params string[] headings)
{
    private const int Width = 110;
    private const int LongestAligned = 56;

    private readonly List<(string Heading, string Text, string? Comment)> lines = [];

    public void Add(string heading, string statement, string? comment = null) =>
        lines.Add((heading, Wrapped(statement), comment is null ? null : IdentifierAllocator.ToSingleLine(comment)));

    public bool HasSection(string heading) => lines.Exists(line => line.Heading == heading);

    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (var heading in headings.Where(HasSection))
        {
            var own = lines.FindAll(line => line.Heading == heading);
            var column = own.Where(line => line.Comment is not null && line.Text.Length <= LongestAligned)
                .Select(line => line.Text.Length)
                .DefaultIfEmpty()
                .Max();
            text.Append("\n# ").Append(heading).Append('\n');
            own.ForEach(line =>
                text.Append(line.Comment is null ? line.Text : $"{line.Text.PadRight(column)}   # {line.Comment}")
                    .Append('\n')
            );
        }

        return text.ToString();
    }

    /// <summary>A statement goes on after an operator or a comma.</summary>
    private static string Wrapped(string statement)
    {
        var text = new StringBuilder();
        var used = 0;
        foreach (var piece in System.Text.RegularExpressions.Regex.Split(statement, "(?<= [+-]|,) "))
        {
            var breaks = used > 0 && used + piece.Length >= Width;
            text.Append(
                    breaks ? "\n    "
                    : used > 0 ? " "
                    : ""
                )
                .Append(piece);
            used = (breaks ? 4 : used + 1) + piece.Length;
        }

        return text.ToString();
    }
}
