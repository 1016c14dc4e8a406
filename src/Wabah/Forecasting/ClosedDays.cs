namespace Wabah.Forecasting;

/// <summary>
/// Finds the days of the week on which an office does not report, such as weekends that have no rows. Nothing is
/// missing there: their count is 0, and any cases come in a later row.
/// </summary>
internal static class ClosedDays
{
    /// <summary>Daily rows, with a row of 0 for each closed day up to a last one. No later row decides a day.</summary>
    public static List<TargetRow> AddTo(List<TargetRow> rows, int lastDay)
    {
        var covered = rows.SelectMany(row => Enumerable.Range(row.FirstTick, row.TicksSummed)).ToHashSet();
        bool IsInShortGap(int day) =>
            !covered.Contains(day) && Enumerable.Range(1, Week.Days - 1).Any(back => covered.Contains(day - back));

        bool IsClosed(int day)
        {
            var twoWeeksBefore = day - (2 * Week.Days);
            var wasClosedThen = twoWeeksBefore < rows[0].FirstTick || IsInShortGap(twoWeeksBefore);
            return IsInShortGap(day) && IsInShortGap(day - Week.Days) && wasClosedThen;
        }

        var all = new List<TargetRow>();
        foreach (var (i, row) in rows.Index())
        {
            all.Add(row);
            if (row.TickCount != 1)
            {
                continue;
            }

            var gapEnd = i + 1 < rows.Count ? rows[i + 1].FirstTick - 1 : lastDay;
            for (var day = row.EndTick + 1; day <= gapEnd; day++)
            {
                if (IsClosed(day))
                {
                    all.Add(new TargetRow(day, 1, 0));
                }
            }
        }

        return all;
    }
}
