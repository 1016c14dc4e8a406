namespace Wabah.Mending;

/// <summary>Lays out the statements of a passage, one a line, with its indentation and its comments.</summary>
internal sealed class PassageWriter(Passage passage)
{
    private readonly List<string> lines = [];
    private readonly List<(int First, int Last, Choice Choice)> choices = [];
    private readonly Dictionary<int, string> remarks = [];
    private int mendedCount;
    private int unmendedCount;

    public bool HasMended => mendedCount > 0;

    private string Indentation => passage.Lines[0].Indentation;

    public void AddMended(string statement, string remark = "")
    {
        mendedCount++;
        Add(statement);

        // A row's meaning comes first, since a finding quotes a description only up to its first semicolon.
        var cells = passage.Lines[0].Row?.Remarks ?? [];
        string[] parts = [.. cells.Take(1), remark, .. cells.Skip(1)];
        var comment = string.Join("; ", parts.Where(part => part.Length > 0));
        if (comment.Length > 0)
        {
            remarks[lines.Count - 1] = Quotations.Restore(comment);
        }
    }

    /// <summary>Adds a statement that could not be mended.</summary>
    public void AddUnmended(string statement, Choice? choice)
    {
        unmendedCount++;
        var first = lines.Count;
        Add(Quotations.Restore(statement).Replace(Patterns.RowBreak, @"\\", StringComparison.Ordinal));
        choice ??= passage.Lines[0].IsInTable ? Choice.OfTableRow() : null;
        if (choice is not null)
        {
            choices.Add((first, lines.Count - 1, choice));
        }
    }

    /// <summary>Adds a choice about the last line.</summary>
    public void AddChoice(Choice choice) => choices.Add((lines.Count - 1, lines.Count - 1, choice));

    /// <summary>The passage as it was written.</summary>
    public MendedPassage Unchanged() =>
        new(
            passage,
            [.. passage.Lines.Select(line => line.Written)],
            [.. choices.Select(entry => (0, passage.Lines.Count - 1, entry.Choice))]
        );

    public MendedPassage AsComment() =>
        new(passage, [.. passage.Lines.Select(line => $"{line.Indentation}# {line.Written.TrimStart()}")], []);

    public MendedPassage Finish()
    {
        if (unmendedCount > 0 && mendedCount == 0)
        {
            return Unchanged();
        }

        foreach (var (place, remark) in remarks)
        {
            lines[place] += $"  # {remark}";
        }

        var comments = passage.Lines.Select(line => line.Comment).ToList();
        if (comments.Count == lines.Count)
        {
            return new MendedPassage(passage, [.. lines.Zip(comments, WithComment)], choices);
        }

        // The lines no longer match, so the last comment follows the last statement, and any others get lines below.
        if (lines.Count > 0)
        {
            lines[^1] = WithComment(lines[^1], comments[^1]);
            comments.RemoveAt(comments.Count - 1);
        }

        lines.AddRange(comments.Where(comment => comment.Length > 0).Select(comment => Indentation + comment.Trim()));
        return new MendedPassage(passage, lines, choices);
    }

    private static string WithComment(string line, string comment) =>
        comment.StartsWith('#') && line.Length > 0 ? $"{line} {comment}" : line + comment;

    private void Add(string statement) => lines.AddRange((Indentation + statement).Split('\n'));
}
