using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Recognises a column of months whose cells look like days. Jan-22 and 01/22 could be 22 January, but not when Feb-22
/// and 02/22 follow. And where Excel has made dates of the months that it knows, "Mei-22" stands among those dates.
/// </summary>
internal sealed class MonthCells(SheetTable table, DataRequest request)
{
    private const int December = 12;
    private const int MonthsMissedAtMost = 3;

    /// <summary>The label of each cell, or null if this is no such column.</summary>
    /// <param name="dates">What each cell is as a date.</param>
    /// <param name="labels">What each cell is as the name of a period.</param>
    /// <param name="diagnostics">Receives a note if the user's options suggest that days were expected.</param>
    public List<PeriodLabel?>? Find(List<WrittenDate?> dates, List<PeriodLabel?> labels, DiagnosticBag diagnostics)
    {
        if (request.DateInterpretation is "day-first" or "month-first" or "as-written" or "swapped")
        {
            return null;
        }

        // "01 Januari", "02 Februari" and so on are a numbered list of the months.
        var yearless = Enumerable.Range(0, dates.Count).Where(position => dates[position] is { Year: null }).ToList();
        var allNameMonths = yearless.TrueForAll(position => labels[position] is not null);
        if (allNameMonths && yearless.DistinctBy(position => dates[position]).Count() > 2)
        {
            return labels;
        }

        var hasNamedMonths = labels.Exists(label => label is { Kind: PeriodKind.Month, Year: not null });
        if (yearless.Count == 0 && !hasNamedMonths)
        {
            return null;
        }

        if (!Enumerable.Range(0, dates.Count).All(position => MayBeMonth(position, dates[position])))
        {
            return null;
        }

        var months = dates.Select((date, position) => date is { } known ? ToMonth(known) : labels[position]).ToList();
        if (yearless.Count > 0 && !AreMonthsWithShortYears(yearless, months))
        {
            return null;
        }

        if (yearless.Count > 0 && request.Year is not null)
        {
            NoteReading(table.TimeCells[yearless[0]], months[yearless[0]]!.Value, diagnostics);
        }

        return months;
    }

    private static PeriodLabel ToMonth(WrittenDate date)
    {
        if (date.Year is { } year)
        {
            return new PeriodLabel { Year = year, Month = date.Month };
        }

        var ordered = date.InOrder(DateOrder.MonthFirst);
        return new PeriodLabel { Year = YearInference.ExpandTwoDigits(ordered.Day), Month = ordered.Month };
    }

    private bool MayBeMonth(int position, WrittenDate? date) =>
        date switch
        {
            null => true,
            { Year: null, Form: DateForm.UnorderedNumbers } numbers => numbers.Day <= December,
            { Year: null } => true,
            { Form: DateForm.Complete } complete => complete.Day == 1 || table.TimeCells[position].Value is ShownMonth,
            _ => false,
        };

    /// <summary>Whether the cells go from month to month, and their numbers change only with the year.</summary>
    private bool AreMonthsWithShortYears(List<int> yearless, List<PeriodLabel?> labels)
    {
        if (request.DateInterpretation == "months")
        {
            return true;
        }

        var months = labels.OfType<PeriodLabel>().Where(label => label is { Year: not null, Month: not null });
        var monthNumbers = months
            .Select(label => (label.Year!.Value * December) + label.Month!.Value)
            .Distinct()
            .Order()
            .ToList();
        var steps = monthNumbers.Zip(monthNumbers.Skip(1), (month, next) => next - month).ToList();
        if (steps.Count == 0 || 2 * steps.Count(step => step == 1) <= steps.Count)
        {
            return false;
        }

        // Days of two months in a row, such as Jan 22, Jan 23, Feb 22, Feb 23, have no step from December to January.
        var years = months.Select(label => label.Year!.Value).Distinct().ToList();
        if (years.Count > 1)
        {
            return steps.Count(step => step > 1) < years.Count - 1
                || steps.TrueForAll(step => step <= MonthsMissedAtMost);
        }

        // Within one year, the same day of each month is possible too. A dash before the number marks it as a year.
        var text = table.TimeCells[yearless[0]].Text;
        var shortYear = years[0] % 100;
        var isMarkedAsYear = char.IsLetter(text[0])
            ? text.AsSpan().ContainsAny("-/'’")
            : text.All(mark => !char.IsLetter(mark)) && shortYear > December;
        var isNamedAsMonths =
            TimeColumnNames.PeriodMentionedBy(table.TimeColumnName) == PeriodKind.Month && shortYear > 1;
        var agreesWithYearOption = request.Year is null || request.Year == years[0];
        return agreesWithYearOption && (isMarkedAsYear || isNamedAsMonths || shortYear > Period.LongestMonth);
    }

    private void NoteReading(SheetCell cell, PeriodLabel label, DiagnosticBag diagnostics)
    {
        var firstOfMonth = new WrittenDate(DateForm.Complete, label.Year, 1, label.Month!.Value);
        if (request.DateInterpretation is not null || firstOfMonth.InYear(label.Year!.Value) is not { } first)
        {
            return;
        }

        var month = PeriodNames.Of(PeriodKind.Month, Period.Around(first, PeriodKind.Month).Last);
        var addOption = request.SuggestAdding(request.FormatOption("dates", "month-first"));
        diagnostics.Warn(
            DiagnosticCode.Assumption,
            cell.Place,
            LocalizedText.Of($"{cell} in cell {cell.Name} is read as the month of {month}, and not as a day"),
            LocalizedText.Of($"to read days, {addOption}")
        );
    }
}
