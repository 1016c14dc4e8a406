using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Reads times that are only numbers. The column's name or its labels tell their unit, if anything does.
/// </summary>
internal sealed class NumberedTimes(SheetTable table, DataRequest request, DiagnosticBag diagnostics)
{
    private const int MonthsPerHalfYear = 6;

    /// <summary>Reads the time cells as numbers.</summary>
    public TimeReading ReadCells()
    {
        var cells = table.TimeCells;
        var numericPositions = Enumerable.Range(0, cells.Count).Where(position => cells[position].IsNumber).ToList();
        var timeField = new DataField(table.TimeColumnName, [position => cells[position]]);
        var values = new NumberColumnReader(table, numericPositions, request).Read(timeField, diagnostics);

        var numbers = new double?[cells.Count];
        foreach (var (position, value) in numericPositions.Zip(values))
        {
            numbers[position] = double.IsNaN(value) ? null : value;
        }

        var kind = request.NumberedPeriod ?? table.TimePart ?? TimeColumnNames.PeriodMentionedBy(table.TimeColumnName);

        // Quarters are no unit of a study, so a study that counts in the file's own numbers keeps them as they are.
        if (kind is null || (kind == PeriodKind.Quarter && request.KeepsNumbers))
        {
            return new TimeReading(
                [.. numbers.Select(number => number is { } time ? RowTime.At(time) : (RowTime?)null)],
                Description: null
            );
        }

        return FromNumbers(numbers, kind.Value) with
        {
            IsAssembled = kind == PeriodKind.Quarter,
        };
    }

    /// <summary>
    /// The times of numbered periods. Quarters, and the half years that Other stands for, are counted in months.
    /// </summary>
    public TimeReading FromNumbers(IReadOnlyList<double?> numbers, PeriodKind kind)
    {
        var scale = kind switch
        {
            PeriodKind.Quarter => Period.MonthsPerQuarter,
            PeriodKind.Other => MonthsPerHalfYear,
            _ => 1,
        };
        var unit = kind switch
        {
            PeriodKind.Day => TimeUnit.Days,
            PeriodKind.Week => TimeUnit.Weeks,
            PeriodKind.Year => TimeUnit.Years,
            _ => TimeUnit.Months,
        };
        var rows = CountOnOverYears(numbers, kind)
            .Select(number => number is { } time ? RowTime.At(scale * time) : (RowTime?)null);
        return new TimeReading([.. rows], Description: null)
        {
            Unit = unit,
            RowLength = kind == PeriodKind.Year && numbers.Min() >= PeriodLabel.MinYear ? 1 : null,
        };
    }

    /// <summary>Where week 52 is followed by week 1, that becomes week 53.</summary>
    private IReadOnlyList<double?> CountOnOverYears(IReadOnlyList<double?> numbers, PeriodKind kind)
    {
        if (numbers.Any(number => number is { } time && (!double.IsInteger(time) || time < 1)))
        {
            return numbers;
        }

        var years = YearWraps.Find(table, [.. numbers.Select(number => (int?)number)], kind, request);
        var firstWrapped = Array.FindIndex(years, year => year > 0);
        if (firstWrapped < 0)
        {
            return numbers;
        }

        // A year is as long as its highest number, which for weeks may be 53.
        var offsets = new double[years.Max() + 1];
        for (var year = 1; year < offsets.Length; year++)
        {
            var highest = numbers.Where((_, position) => years[position] == year - 1).Max() ?? 0;
            offsets[year] = offsets[year - 1] + Math.Max(YearWraps.CycleLength(kind), highest);
        }

        var counted = numbers.Select((number, position) => number + offsets[years[position]]).ToList();
        var cell = table.TimeCells[firstWrapped];
        var addYear = request.SuggestAdding(request.FormatOption("year", "2020"));
        var asWritten = request.FormatOption("dates", "as-written");
        diagnostics.Warn(
            DiagnosticCode.PeriodsFound,
            cell.Place,
            LocalizedText.Of(
                $"""
                the rows pass into another year, so {cell} in cell {cell.Name} is counted on as {counted[firstWrapped]}
                """
            ),
            LocalizedText.Of(
                $"for dates, {addYear}  with the year of the earliest; to keep the numbers, use  {asWritten}"
            )
        );
        return counted;
    }
}
