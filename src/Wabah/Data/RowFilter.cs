namespace Wabah.Data;

/// <summary>
/// One condition of a <c>where</c> option: it passes the rows that have a given value in one column. It remembers its
/// answers, since the same few values fill such a column, and so that a message can say which values there were.
/// </summary>
/// <param name="column">The column to look in, counted from 0.</param>
/// <param name="value">The value wanted, in any case and spacing.</param>
internal sealed class RowFilter(int column, string value)
{
    private const int MaxRememberedValues = 5000;

    private readonly Func<string, bool> matches = NameMatcher.CreateMatcher(value);
    private readonly Dictionary<string, bool> answers = [];

    public int Column { get; } = column;

    public IEnumerable<string> ValuesSeen => answers.Keys;

    /// <summary>Whether any value has passed.</summary>
    public bool HasMatched { get; private set; }

    /// <summary>Every filter sees the row, even after one has failed, since each records the values it meets.</summary>
    public static bool AllPass(IReadOnlyList<RowFilter> filters, SheetRow row)
    {
        var passes = true;
        foreach (var filter in filters)
        {
            passes &= filter.Passes(row.Text(filter.Column));
        }

        return passes;
    }

    public bool Passes(string cellText)
    {
        if (answers.TryGetValue(cellText, out var passes))
        {
            return passes;
        }

        passes = matches(cellText);
        HasMatched |= passes;
        if (answers.Count < MaxRememberedValues)
        {
            answers[cellText] = passes;
        }

        return passes;
    }
}
