namespace Wabah.Reports.Text;

[Flags]
public enum TextStyle
{
    Plain = 0,
    Italic = 1,
    Bold = 2,
    Subscript = 4,
    Superscript = 8,
    Code = 16,
}

public readonly record struct TextRun(string Text, TextStyle Style = TextStyle.Plain);

/// <summary>Words with their faces. They are never markup, so a user's text stays text wherever it is shown.</summary>
public sealed record RichText(IReadOnlyList<TextRun> Runs)
{
    public bool IsEmpty => Runs.All(textRun => textRun.Text.Length == 0);

    public static implicit operator RichText(string text) => new([new TextRun(text)]);

    public static RichText operator +(RichText left, RichText right) => new([.. left.Runs, .. right.Runs]);

    public static RichText Join(RichText separator, IEnumerable<RichText> items) =>
        new([.. items.SelectMany((item, i) => i == 0 ? item.Runs : [.. separator.Runs, .. item.Runs])]);

    public static RichText Styled(TextStyle style, RichText text) =>
        new([.. text.Runs.Select(textRun => textRun with { Style = textRun.Style | style })]);

    public override string ToString() =>
        string.Concat(
            Runs.Select(
                (textRun, i) =>
                    i > 0
                    && textRun.Style.HasFlag(TextStyle.Superscript)
                    && !Runs[i - 1].Style.HasFlag(TextStyle.Superscript)
                        ? "^" + textRun.Text
                        : textRun.Text
            )
        );
}
