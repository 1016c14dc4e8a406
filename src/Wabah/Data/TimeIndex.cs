using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// The times of a table in rising order, each with the rows that have it. Rows with no sound time are left out.
/// </summary>
internal sealed class TimeIndex
{
    private readonly SheetTable sheetTable;
    private readonly DiagnosticBag diagnostics;

    /// <exception cref="StudyException">The times cannot be read for certain.</exception>
    public TimeIndex(SheetTable sheetTable, DataRequest request, DiagnosticBag diagnostics)
    {
        this.sheetTable = sheetTable;
        this.diagnostics = diagnostics;
        var times = Written() is { } written
            ? (DateColumn = new DateColumn(sheetTable, written, request, diagnostics)).Days.ConvertAll(day =>
                day?.DayNumber ?? double.NaN
            )
            : Numbers(request);
        var kept = Enumerable.Range(0, times.Count).Where(i => !double.IsNaN(times[i])).ToList();
        if (kept.Count == 0)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.NoRows,
                request.DataLinePlace,
                LocalizedText.Of($"no row of {sheetTable.Sheet.Path} has a date"),
                LocalizedText.Of("write dates as 2021-10-31")
            );
        }

        ReportUndated(times, kept);
        var strays = DateColumn is null ? [] : Strays(times, kept);
        Leave(
            strays.ConvertAll(i => sheetTable.TimeCells[i]),
            LocalizedText.Of("is out of step with the dates around it")
        );
        var groups = kept.Except(strays).GroupBy(i => times[i]).OrderBy(group => group.Key).ToList();
        Times = groups.ConvertAll(group => group.Key);
        PositionsByTime = groups.ConvertAll(group => group.ToArray());
    }

    /// <summary>How the dates were read; null if the times are plain numbers.</summary>
    public DateColumn? DateColumn { get; }

    /// <summary>Day numbers, or the file's own numbers.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>For each time, its positions in the table.</summary>
    public IReadOnlyList<int[]> PositionsByTime { get; }

    /// <summary>The rows below the last time, such as totals and footnotes.</summary>
    public IReadOnlyList<SheetCell> FooterCells { get; private set; } = [];

    /// <summary>
    /// A date that breaks the order and repeats another or lies beyond them all; or an end that is years adrift.
    /// </summary>
    private static List<int> Strays(List<double> times, List<int> kept)
    {
        var days = kept.ConvertAll(i => times[i]);
        var steps = days.Zip(days.Skip(1), (a, b) => b - a).ToList();
        var direction = steps.Count(step => step > 0) >= steps.Count(step => step < 0) ? 1 : -1;
        if (days.Count < 5 || steps.Count(step => step * direction <= 0) > Math.Max(2, steps.Count / 10))
        {
            return [];
        }

        var usual = steps.Select(Math.Abs).Order().ElementAt(steps.Count / 2);
        var counts = days.CountBy(day => day).ToDictionary();
        bool Breaks(int k) =>
            k > 0
            && k < days.Count - 1
            && (days[k + 1] - days[k - 1]) * direction is > 0 and var gap
            && gap <= 4 * usual
            && steps[k - 1] * steps[k] < 0;
        var sound = days.Where((_, k) => !Breaks(k)).ToList();
        var low = sound.Min() - usual;
        var high = sound.Max() + usual;
        bool IsAdrift(int k, int step) =>
            Math.Abs(steps[step]) > 300
            && steps
                .Where((_, j) => j != step && !Breaks(j) && !Breaks(j + 1))
                .All(other => 20 * Math.Abs(other) < Math.Abs(steps[step]))
            && !Breaks(k == 0 ? 1 : k - 1);
        return
        [
            .. kept.Where(
                (_, k) =>
                    k == 0 ? IsAdrift(0, 0)
                    : k == days.Count - 1 ? IsAdrift(k, k - 1)
                    : Breaks(k) && (counts[days[k]] > 1 || days[k] < low || days[k] > high)
            ),
        ];
    }

    /// <summary>The cells as dates, or null if they are plain numbers.</summary>
    private List<WrittenDate?>? Written()
    {
        var known = new Dictionary<object, (WrittenDate? AsText, double? AsNumber)>();
        var cells = sheetTable
            .TimeCells.Select(sheetCell =>
                known.TryGetValue(sheetCell.Value, out var reading)
                    ? reading
                    : known[sheetCell.Value] = (
                        WrittenDate.Parse(sheetCell.Value),
                        WrittenNumber.Parse(sheetCell.Value) is { IsNumber: true } number
                            ? number.WithDecimalPoint ?? number.WithDecimalComma
                            : null
                    )
            )
            .ToList();
        var dates = cells.ConvertAll(cell =>
            cell.AsText ?? (cell.AsNumber is { } number ? WrittenDate.FromNumber(number) : null)
        );
        var texts = cells.Count(cell => cell.AsText is not null);
        var numbers = cells.Count(cell => cell.AsNumber is not null);
        return texts > numbers || dates.Count(date => date is not null) > Math.Max(0, 0.9 * (texts + numbers) - 1)
            ? dates
            : null;
    }

    private List<double> Numbers(DataRequest request)
    {
        if (!TableLayout.TimeNamePattern().IsMatch(sheetTable.TimeColumnName) && request.TimeColumn is null)
        {
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                sheetTable.TimeCells[0].Place,
                LocalizedText.Of($"the column \"{sheetTable.TimeColumnName}\" is taken as the time"),
                LocalizedText.Of(
                    $"name the column of times with  {LocalizedText.PerLocale(locale => request.FormatOption("time", LocalizedText.Of("NAME").In(locale)))}"
                )
            );
        }

        var numeric = Enumerable
            .Range(0, sheetTable.TimeCells.Count)
            .Where(i => WrittenNumber.Parse(sheetTable.TimeCells[i].Value).IsNumber)
            .ToList();
        var values = numeric
            .Zip(
                new NumberColumnReader(sheetTable, numeric, request).Read(
                    new DataField(sheetTable.TimeColumnName, [i => sheetTable.TimeCells[i]]),
                    diagnostics
                )
            )
            .ToDictionary();
        return [.. sheetTable.TimeCells.Select((_, i) => values.GetValueOrDefault(i, double.NaN))];
    }

    /// <summary>Below the table, only what looks like an attempt at a date is worth a warning.</summary>
    private void ReportUndated(List<double> times, List<int> kept)
    {
        bool HoldsFigures(int i) =>
            sheetTable.Fields.Take(100).Any(dataField => WrittenNumber.Parse(dataField.Sources[0](i).Value).IsNumber);
        bool IsAttempt(int i) =>
            sheetTable.TimeCells[i].Text is { Length: < 25 } text
            && text.Count(char.IsAsciiDigit) > (char.IsAsciiDigit(text.FirstOrDefault()) ? 0 : 2);
        var undated = Enumerable
            .Range(0, times.Count)
            .Where(i => double.IsNaN(times[i]))
            .ToLookup(i => HoldsFigures(i) && (i < kept[^1] || IsAttempt(i)));
        FooterCells = [.. undated[false].Where(i => i > kept[^1]).Select(i => sheetTable.TimeCells[i])];
        Leave(
            [.. undated[true].Select(i => sheetTable.TimeCells[i])],
            DateColumn is null ? LocalizedText.Of("is not a time") : LocalizedText.Of("is not a date")
        );
    }

    private void Leave(List<SheetCell> cells, LocalizedText fault)
    {
        if (cells is [var first, ..])
        {
            var others =
                cells.Count == 1
                    ? ""
                    : LocalizedText.Of($", as are {cells.Count - 1} more ({SheetCell.ListNames(cells[1..])})");
            diagnostics.Warn(
                DiagnosticCode.DataLeftOut,
                first.Place,
                LocalizedText.Of($"{first} in cell {first.Name} {fault}, so its data are left out{others}"),
                LocalizedText.Of("if it is mistyped, correct it in the file")
            );
        }
    }
}
