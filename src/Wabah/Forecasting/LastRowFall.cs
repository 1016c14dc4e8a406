namespace Wabah.Forecasting;

/// <summary>
/// Finds weekly or longer counts whose fall lies almost wholly in the last row that is used. A turn of the outbreak
/// looks so, but so does a row whose reports are not all in, and only the next row can tell them apart.
/// </summary>
internal static class LastRowFall
{
    private const int ComparedRows = 6;

    /// <summary>The last row must have less than this share of the one before it.</summary>
    private const double MaxShareLeft = 0.8;

    /// <summary>
    /// If this share of the fall from the recent peak came earlier, the last row only goes on with it.
    /// </summary>
    private const double MinEarlierShare = 1.0 / 3;

    /// <summary>What is added to a count, so that 0 has a logarithm.</summary>
    private const double HalfCase = 0.5;

    public static bool IsFound(SettledReports reports, int tick)
    {
        var rows = reports.RowsUntil(tick).TakeLast(ComparedRows).ToList();
        if (reports.KnowsIncompleteRows || rows.Count < 2 || rows.Exists(row => row.TickCount < Week.Days))
        {
            return false;
        }

        var rates = rows.ConvertAll(row => (row.Value + HalfCase) / row.TickCount);
        var peak = rates.Max();
        var earlierFall = Math.Log(peak / rates[^2]);
        var wholeFall = Math.Log(peak / rates[^1]);
        return rates[^1] < MaxShareLeft * rates[^2] && earlierFall < MinEarlierShare * wholeFall;
    }
}
