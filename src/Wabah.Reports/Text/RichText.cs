namespace Wabah.Reports.Text;

[Flags]
public enum Face
{
    Plain = 0,
    Italic = 1,
    Bold = 2,
    Subscript = 4,
    Superscript = 8,
    Code = 16,
}

public readonly record struct Run(string Text, Face Face = Face.Plain);

/// <summary>Words with their faces. They are never markup, so a user's text stays text wherever it is shown.</summary>
public sealed record RichText(IReadOnlyList<Run> Runs)
{
    public bool IsEmpty => Runs.All(run => run.Text.Length == 0);

    public static implicit operator RichText(string text) => new([new Run(text)]);

    public static RichText operator +(RichText left, RichText right) => new([.. left.Runs, .. right.Runs]);

    public static RichText Join(RichText separator, IEnumerable<RichText> items) =>
        new([.. items.SelectMany((item, i) => i == 0 ? item.Runs : [.. separator.Runs, .. item.Runs])]);

    public static RichText In(Face face, RichText text) =>
        new([.. text.Runs.Select(run => run with { Face = run.Face | face })]);

    public override string ToString() =>
        string.Concat(
            Runs.Select(
                (run, i) =>
                    i > 0 && run.Face.HasFlag(Face.Superscript) && !Runs[i - 1].Face.HasFlag(Face.Superscript)
                        ? "^" + run.Text
                        : run.Text
            )
        );
}
