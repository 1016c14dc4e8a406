namespace Wabah.Forecasting;

/// <summary>How far a row is below what was expected.</summary>
internal enum Shortfall
{
    None,

    /// <summary>It may be chance, unless the next row is far too low.</summary>
    RatherLow,

    FarTooLow,
}

/// <summary>
/// Tells whether a row is so far below what the rows before it lead one to expect that it is probably incomplete. A day
/// is compared with the same day of earlier weeks, and a longer row with the rows just before it.
/// </summary>
/// <param name="tickCount">The number of ticks that the series spans.</param>
/// <param name="meanSettledRate">Given a last tick and a number of ticks, the mean of their settled counts.</param>
internal sealed class LowRowTest(int tickCount, Func<int, int, double> meanSettledRate)
{
    /// <summary>A row is too low if it falls short by this many of the usual errors, and also by a fifth.</summary>
    private const double MinDeviations = 3.5;

    private const double MaxShareOfExpected = 0.8;

    // A row with less than a third of what was expected is too low by fewer of them.
    private const double ShareOfSteepDrop = 1.0 / 3;
    private const double MinDeviationsOfSteepDrop = 2.5;

    /// <summary>A row is rather low if it falls short by this many.</summary>
    private const double MinDeviationsOfRatherLow = 2;

    /// <summary>The number of earlier rows whose share of the cases before them tells what to expect.</summary>
    private const int ComparedRows = 3;

    // The usual error is taken from this many rows at least, and at most.
    private const int MinErrorCount = 3;
    private const int MaxErrorCount = 28;

    /// <summary>Few errors may be small by chance, so their variance is raised by this number over theirs.</summary>
    private const double FewErrorsAllowance = 4;

    /// <summary>One wild row counts as no larger an error than this, in the logarithm.</summary>
    private const double MaxError = 1;

    /// <summary>What is added to a row's count, so that 0 has a logarithm.</summary>
    private const double HalfCase = 0.5;

    /// <summary>For each tick, the row that ends there, as it was reported.</summary>
    private readonly TargetRow?[] reported = new TargetRow?[tickCount];

    private readonly List<double> squaredErrors = [];
    private double lastError = double.NaN;

    public void Remember(TargetRow row) => reported[row.EndTick] = row;

    /// <summary>Whether the same day of the week had no cases in one of the last two weeks.</summary>
    public bool WasEmptyInEarlierWeeks(TargetRow day) =>
        RowAt(day.EndTick - Week.Days) is not { Value: > 0 } || RowAt(day.EndTick - (2 * Week.Days)) is { Value: 0 };

    /// <param name="row">The newest row.</param>
    /// <param name="settledUntil">The end of the last settled row.</param>
    public Shortfall Test(TargetRow row, int settledUntil)
    {
        var expected = Expect(row, settledUntil);
        lastError = Math.Log((row.Value + HalfCase) / expected);
        if (squaredErrors.Count < MinErrorCount || !(lastError < 0))
        {
            return Shortfall.None;
        }

        var recent = squaredErrors.TakeLast(MaxErrorCount).ToList();
        var variance = (recent.Average() * (1 + (FewErrorsAllowance / recent.Count))) + (1 / expected);
        var deviations = -lastError / Math.Sqrt(variance);
        var isSteepDrop = deviations > MinDeviationsOfSteepDrop && lastError < Math.Log(ShareOfSteepDrop);
        if (isSteepDrop || (deviations > MinDeviations && lastError < Math.Log(MaxShareOfExpected)))
        {
            return Shortfall.FarTooLow;
        }

        return deviations > MinDeviationsOfRatherLow ? Shortfall.RatherLow : Shortfall.None;
    }

    /// <summary>Counts the error of the row that was last tested among the usual ones.</summary>
    public void LearnFromLastTest()
    {
        if (double.IsFinite(lastError))
        {
            squaredErrors.Add(Math.Min(MaxError, lastError * lastError));
        }
    }

    /// <summary>
    /// The lower of two guesses, so that a turn from growth to decline is not taken for a fault: the last row of its
    /// kind, and the recent count times what such rows have been to the count before them. NaN if there is neither.
    /// </summary>
    private double Expect(TargetRow row, int settledUntil)
    {
        var lag = Math.Max(Week.Days, row.TickCount);
        double CountBefore(int lastTick) => (row.TickCount * meanSettledRate(lastTick, lag)) + HalfCase;

        var shares = new List<double>();
        for (var back = lag; back <= ComparedRows * lag; back += lag)
        {
            if (RowAt(row.EndTick - back) is { } earlier && earlier.TickCount == row.TickCount)
            {
                shares.Add((earlier.Value + HalfCase) / CountBefore(settledUntil - back));
            }
        }

        shares.RemoveAll(double.IsNaN);
        shares.Sort();
        var byShare = shares.Count == 0 ? double.NaN : shares[(shares.Count - 1) / 2] * CountBefore(settledUntil);
        var lastRate = RowAt(row.EndTick - lag)?.Rate ?? double.NaN;
        var asBefore = (lastRate * row.TickCount) + HalfCase;
        return double.MinNumber(byShare, asBefore);
    }

    private TargetRow? RowAt(int tick) => tick >= 0 ? reported[tick] : null;
}
