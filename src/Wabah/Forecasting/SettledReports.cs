namespace Wabah.Forecasting;

/// <summary>
/// A series of counts as it would be had every case been reported on time. It goes through the rows in order. A row
/// that is empty, or far too low, is <em>held</em>: its cases may not be in yet. The next ordinary row <em>settles</em>
/// it. If that row catches up, the cases of both are spread over both, and otherwise the held row stands as it is.
/// </summary>
/// <remarks>No row is judged by a later one, so what is said of a tick is what could have been said then.</remarks>
internal sealed class SettledReports
{
    /// <summary>With fewer cases a day than this, a day without any may be chance.</summary>
    private const double MinRateToDoubtZero = 5;

    /// <summary>Days without cases are held this long at most. After that the series has fallen silent.</summary>
    private const int MaxEmptyDays = 13;

    /// <summary>The most low days that are held together. Of longer rows, only one is.</summary>
    private const int MaxLowDays = 4;

    private readonly bool areDailyCounts;
    private readonly LastRows lastRows;
    private readonly LowRowTest lowRowTest;
    private readonly List<TargetRow> rows = [];

    /// <summary>For each tick, its settled count, or the level at its end; NaN if it has none.</summary>
    private readonly double[] rates;

    /// <summary>For each tick, the settled row that covers it.</summary>
    private readonly TargetRow[] coveringRows;

    private readonly ReportingState[] states;
    private readonly Dictionary<int, TargetRow> rowsSettledAtOnce = [];
    private readonly List<TargetRow> held = [];

    /// <summary>The last settled days, as far back as they have all been rather low.</summary>
    private readonly List<TargetRow> ratherLowDays = [];

    private ReportingState state = new(SettledUntil: -1, FirstDoubtful: null, SilentSince: null);

    /// <param name="reported">The rows in order.</param>
    /// <param name="ticksAreDays">Whether a tick is a day.</param>
    /// <param name="lastRows">
    /// What else is known of the last rows. If the user has said which are incomplete, those are not used, and no row
    /// before them is left held.
    /// </param>
    public SettledReports(IReadOnlyList<TargetRow> reported, bool ticksAreDays, LastRows lastRows)
    {
        this.lastRows = lastRows;
        var tickCount = reported.Count == 0 ? 1 : reported[^1].EndTick + 1;
        areDailyCounts = ticksAreDays && reported.All(row => row.TickCount > 0);
        rates = new double[tickCount];
        Array.Fill(rates, double.NaN);
        coveringRows = new TargetRow[tickCount];
        states = new ReportingState[tickCount];
        lowRowTest = new LowRowTest(tickCount, MeanRate);

        var nextTick = 0;
        foreach (var row in reported)
        {
            states.AsSpan(nextTick..Math.Max(nextTick, row.EndTick)).Fill(WithRatherLowDays());
            if (row.EndTick >= lastRows.IncompleteFrom)
            {
                state = state with { FirstDoubtful = state.FirstDoubtful ?? row, IsDeclared = true };
            }
            else
            {
                Take(row);
            }

            nextTick = row.EndTick;
        }

        states.AsSpan(nextTick).Fill(WithRatherLowDays());
    }

    /// <summary>Whether the study says how many of the last rows are incomplete, which may be none.</summary>
    public bool KnowsIncompleteRows => lastRows.IncompleteFrom is not null;

    /// <summary>What was known of the reports at a tick.</summary>
    public ReportingState StateAt(int tick) => states[Math.Clamp(tick, 0, states.Length - 1)];

    /// <summary>The settled row that ends at a tick, if it was settled then and not later.</summary>
    public TargetRow? RowSettledAt(int tick) => rowsSettledAtOnce.TryGetValue(tick, out var row) ? row : null;

    /// <summary>Whether the last row that was settled by a tick is shorter than a week, as a day is.</summary>
    public bool HasDailyRowsAt(int tick) =>
        RowSettledAt(StateAt(tick).SettledUntil) is { TickCount: > 0 and < Week.Days };

    /// <summary>The rows that were settled by a tick, without their batches of old cases.</summary>
    public List<TargetRow> RowsUntil(int tick)
    {
        var last = StateAt(tick).SettledUntil;
        TargetRow WithoutBatch(TargetRow row) =>
            IsBatch(row.EndTick, last) ? row with { Value = row.TickCount * RateWithoutBatch(row.EndTick, last) } : row;

        return [.. rows.TakeWhile(row => row.EndTick <= last).Select(WithoutBatch)];
    }

    /// <summary>
    /// The value of each of the last ticks that were settled by a tick, without batches; NaN where there is none.
    /// </summary>
    public double[] LastRates(int tick, int count)
    {
        var last = StateAt(tick).SettledUntil;
        return [.. Enumerable.Range(last - count + 1, count).Select(earlier => RateWithoutBatch(earlier, last))];
    }

    /// <summary>
    /// The same, but NaN for a batch too, since nobody knows how many of its cases are that day's own.
    /// </summary>
    public double[] LastOrdinaryRates(int tick, int count)
    {
        var last = StateAt(tick).SettledUntil;
        double RateOn(int day) => day < 0 || IsBatch(day, last) ? double.NaN : rates[day];
        return [.. Enumerable.Range(last - count + 1, count).Select(RateOn)];
    }

    /// <summary>The latest day of the last weeks that looks like a batch of old cases; null if none does.</summary>
    public TargetRow? FindBatch(int tick, int dayCount)
    {
        var last = StateAt(tick).SettledUntil;
        for (var day = last; day > last - dayCount && day >= 0; day--)
        {
            if (IsBatch(day, last))
            {
                return new TargetRow(day, 1, rates[day]);
            }
        }

        return null;
    }

    private bool IsBatch(int tick, int lastKnown) => RateWithoutBatch(tick, lastKnown) < rates[tick];

    /// <summary>
    /// A day far above every other within a week of it is cut down to the highest of those. A batch often follows a few
    /// missed days, and has been spread over them, so those count as one with it.
    /// </summary>
    private double RateWithoutBatch(int tick, int lastKnown)
    {
        const double factorOfOneDay = 3;
        const double factorOfSeveralDays = 2;
        const double chanceCases = 10;
        if (tick < 0)
        {
            return double.NaN;
        }

        if (!areDailyCounts || rows.Count == 0 || tick < rows[0].FirstTick + Week.Days)
        {
            return rates[tick];
        }

        var own = coveringRows[tick].TickCount is > 1 and <= MaxLowDays + 1
            ? coveringRows[tick]
            : new TargetRow(tick, 1, 0);

        // A comparison with NaN is false, so the days that have no count are passed over.
        var highest = double.NegativeInfinity;
        for (var day = tick - Week.Days; day <= Math.Min(lastKnown, tick + Week.Days); day++)
        {
            if ((day < own.FirstTick || day > own.EndTick) && rates[day] > highest)
            {
                highest = rates[day];
            }
        }

        var batchFactor = own.TickCount == 1 ? factorOfOneDay : factorOfSeveralDays;
        return highest >= 0 && rates[tick] > (batchFactor * highest) + chanceCases ? highest : rates[tick];
    }

    private void Take(TargetRow row)
    {
        if (row.TickCount == 0)
        {
            Settle(row with { Value = Math.Max(0, row.Value) }, isAtOnce: true);
            return;
        }

        // A negative count corrects the past, and says nothing of its own period.
        if (row.Value < 0)
        {
            return;
        }

        var usualRate = MeanRate(state.SettledUntil, Math.Max(Week.Days, row.TickCount));
        var isEmptyDay = row is { TickCount: 1, Value: 0 };
        var shortfall = isEmptyDay ? Shortfall.None : lowRowTest.Test(row, state.SettledUntil);
        var isLow = shortfall == Shortfall.FarTooLow || (row.EndTick == lastRows.OpenTick && row.Rate < usualRate);
        var isDoubtful = isEmptyDay ? !lowRowTest.WasEmptyInEarlierWeeks(row) : isLow;
        var maxLowRows = row.TickCount == 1 ? MaxLowDays : 1;
        var canWait = isEmptyDay
            ? usualRate >= MinRateToDoubtZero && !HasDwindled() && held.Count < MaxEmptyDays
            : isLow && held.Count < maxLowRows;
        lowRowTest.Remember(row);
        var mayHold = row.EndTick + 1 != lastRows.IncompleteFrom;
        if (mayHold && canWait)
        {
            held.Add(row);
            if (isDoubtful && state.FirstDoubtful is null)
            {
                state = state with { FirstDoubtful = row };
            }

            return;
        }

        if (!isEmptyDay && (held.Count == 0 || isLow))
        {
            lowRowTest.LearnFromLastTest();
        }

        if (shortfall == Shortfall.RatherLow && row.TickCount == 1 && held.Count == 0)
        {
            ratherLowDays.Add(row);
        }
        else
        {
            ratherLowDays.Clear();
        }

        SettleWithHeld(row, usualRate, mayBeSilent: mayHold);
    }

    /// <summary>Late reports leave each day lower than the one before, so the doubt extends to those days.</summary>
    private ReportingState WithRatherLowDays()
    {
        if (state is not { FirstDoubtful: not null, IsDeclared: false } || ratherLowDays.Count is 0 or > MaxLowDays)
        {
            return state;
        }

        var lastOrdinary = rows[^(ratherLowDays.Count + 1)];
        return state with { SettledUntil = lastOrdinary.EndTick, FirstDoubtful = ratherLowDays[0] };
    }

    /// <summary>Whether the cases had already fallen to a few, as at the end of a short outbreak.</summary>
    private bool HasDwindled()
    {
        var last = state.SettledUntil;
        var weekBefore = last >= Week.Days ? rates[last - Week.Days] : double.NaN;
        return rates[last] < MinRateToDoubtZero && !(weekBefore < MinRateToDoubtZero && rates[last] > 0);
    }

    private void SettleWithHeld(TargetRow row, double usualRate, bool mayBeSilent)
    {
        var fallsSilent = mayBeSilent && held.Count > 0 && held.TrueForAll(earlier => earlier.Value == 0);
        var silentSince = state.SilentSince;
        if (row.Value > 0)
        {
            silentSince = null;
        }
        else if (fallsSilent)
        {
            silentSince ??= held[0];
        }

        if (CatchesUp(row, usualRate))
        {
            var firstTick = held.Count > 0 ? held[0].FirstTick : state.SettledUntil + 1;
            var cases = row.Value + held.Sum(earlier => earlier.Value);
            Settle(new TargetRow(row.EndTick, row.EndTick - firstTick + 1, cases), isAtOnce: true);
        }
        else
        {
            foreach (var earlier in held)
            {
                Settle(earlier, isAtOnce: false);
            }

            Settle(row, isAtOnce: true);
        }

        held.Clear();
        state = new ReportingState(row.EndTick, FirstDoubtful: null, silentSince);
    }

    /// <summary>Whether a row also carries the cases of the rows that are held, or of days that have no row.</summary>
    private bool CatchesUp(TargetRow row, double usualRate)
    {
        if (held.Count > 0)
        {
            var wereEmptyDays = held.TrueForAll(earlier => earlier is { TickCount: 1, Value: 0 });
            return row.Value > 0 && (wereEmptyDays || row.Rate > usualRate);
        }

        // After days without a row, it must be nearer to the count of them all than to that of one.
        var missingDays = row.FirstTick - state.SettledUntil - 1;
        var followsShortGap = row.TickCount == 1 && missingDays is > 0 and < Week.Days;
        return followsShortGap && usualRate >= MinRateToDoubtZero && row.Value > usualRate * (1 + (missingDays / 2.0));
    }

    private void Settle(TargetRow row, bool isAtOnce)
    {
        rows.Add(row);
        rates.AsSpan(row.FirstTick, row.TicksSummed).Fill(row.Rate);
        coveringRows.AsSpan(row.FirstTick, row.TicksSummed).Fill(row);
        state = state with { SettledUntil = row.EndTick };
        if (isAtOnce)
        {
            rowsSettledAtOnce[row.EndTick] = row;
        }
    }

    /// <summary>The mean of the settled ticks in a stretch that ends at a tick; NaN if it has none.</summary>
    private double MeanRate(int lastTick, int tickCount)
    {
        var sum = 0.0;
        var count = 0;
        for (var tick = Math.Max(0, lastTick - tickCount + 1); tick <= lastTick; tick++)
        {
            if (!double.IsNaN(rates[tick]))
            {
                sum += rates[tick];
                count++;
            }
        }

        return sum / count;
    }
}

/// <summary>How far a series' reports can be trusted, as it looked at one tick.</summary>
/// <param name="SettledUntil">The end of the last settled row; −1 if there is none.</param>
/// <param name="FirstDoubtful">
/// The first of the last rows that seem not to be in yet. A day that is empty week after week is not among them.
/// </param>
/// <param name="SilentSince">The row at which the cases stopped all at once, if none has been reported since.</param>
internal sealed record ReportingState(int SettledUntil, TargetRow? FirstDoubtful, TargetRow? SilentSince)
{
    /// <summary>Whether the user has said that those rows are incomplete.</summary>
    public bool IsDeclared { get; init; }
}
