namespace Wabah.Data;

/// <summary>What a <see cref="SwappedDateCheck"/> concludes about a column.</summary>
internal enum SwapVerdict
{
    AsWritten,
    Swapped,

    /// <summary>The column bears the signs of swapping, but its dates are as orderly either way.</summary>
    Ambiguous,
}

/// <summary>
/// Finds dates whose day and month Excel has swapped. Someone types day-first dates into an Excel that expects the
/// month first. It takes 3/4/2020 for 4 March, but cannot read 13/4/2020 and leaves that as text. So the first twelve
/// days of each month are wrong and the rest are right. The check swaps those days back, and compares the order.
/// </summary>
internal sealed class SwappedDateCheck
{
    /// <summary>A later day cannot be mistaken for a month.</summary>
    private const int LastSwappableDay = 12;

    private readonly IReadOnlyList<WrittenDate?> written;
    private readonly DateReading asWritten;

    /// <summary>Whether the column has both dates that Excel converted and dates that it left as text.</summary>
    private readonly bool isMixed;

    public SwappedDateCheck(IReadOnlyList<WrittenDate?> written, DateReading asWritten)
    {
        this.written = written;
        this.asWritten = asWritten;
        isMixed = DatesOfForm(DateForm.Complete).Any() && DatesOfForm(DateForm.UnorderedNumbers).Any();
        SwappedBack = new DateReading([.. asWritten.Dates.Zip(written, SwapBack)]);
    }

    /// <summary>The column with day and month exchanged in every date that Excel may have swapped.</summary>
    public DateReading SwappedBack { get; }

    public SwapVerdict Decide()
    {
        var outOfOrderBefore = asWritten.CountStepsOutOfOrder();
        var outOfOrderAfter = SwappedBack.CountStepsOutOfOrder();
        if (outOfOrderAfter == 0 && outOfOrderBefore > 0)
        {
            return SwapVerdict.Swapped;
        }

        if (!OnlyEarlyDaysWereConverted())
        {
            return SwapVerdict.AsWritten;
        }

        if (outOfOrderAfter < outOfOrderBefore)
        {
            return SwapVerdict.Swapped;
        }

        var isAsGood = outOfOrderAfter == outOfOrderBefore && SwappedBack.SpanInDays() <= asWritten.SpanInDays();
        return isAsGood ? SwapVerdict.Ambiguous : SwapVerdict.AsWritten;
    }

    /// <summary>The sign of swapping: every converted date has a day up to 12, and no date left as text has.</summary>
    private bool OnlyEarlyDaysWereConverted() =>
        isMixed
        && DatesOfForm(DateForm.Complete).All(IsSwappable)
        && !DatesOfForm(DateForm.UnorderedNumbers).Any(IsSwappable);

    private DateOnly? SwapBack(DateOnly? date, WrittenDate? writtenDate)
    {
        // Once the workbook is saved as CSV, the converted dates are text like the rest.
        var form = writtenDate?.Form;
        var mayBeConverted = form == DateForm.Complete || (form == DateForm.UnorderedNumbers && !isMixed);
        if (mayBeConverted && date is { Day: <= LastSwappableDay } suspect)
        {
            return new DateOnly(suspect.Year, month: suspect.Day, day: suspect.Month);
        }

        return date;
    }

    private IEnumerable<DateOnly?> DatesOfForm(DateForm form) =>
        asWritten.Dates.Where((_, i) => written[i]?.Form == form);

    private static bool IsSwappable(DateOnly? date) => date is { Day: <= LastSwappableDay };
}
