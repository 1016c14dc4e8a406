using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// The distinct times of a table in increasing order, each with the positions in the table that have it. The times are
/// read as dates if they can be, and otherwise as plain numbers. A row whose time is unreadable, or plainly mistyped,
/// is left out with a warning.
/// </summary>
internal sealed class TimeIndex
{
    /// <summary>Numbers such as 44500 make a column of dates if about this share of its cells can be dates.</summary>
    private const double MinShareOfDates = 0.9;

    /// <summary>A row is searched for figures in this many fields.</summary>
    private const int MaxFieldsSearched = 100;

    // Below the table, a text is a note unless it is as short as a date, and has digits as a date does.
    private const int MaxMistypedTimeLength = 24;
    private const int MinDigitsInMistypedTime = 3;

    private readonly SheetTable table;
    private readonly DiagnosticBag diagnostics;

    /// <exception cref="StudyException">The times cannot be read for certain.</exception>
    public TimeIndex(SheetTable table, DataRequest request, DiagnosticBag diagnostics)
    {
        this.table = table;
        this.diagnostics = diagnostics;
        if (ParseAsDates() is { } writtenDates)
        {
            DateColumn = new DateColumn(table, writtenDates, request, diagnostics);
        }

        // The time at each position, or NaN where there is none.
        var times = DateColumn is null ? ReadPlainNumbers(request) : ToDayNumbers(DateColumn.Dates);
        var positions = Enumerable.Range(0, times.Length).ToList();
        var timed = positions.FindAll(position => !double.IsNaN(times[position]));
        if (timed.Count == 0)
        {
            throw NoTimesError(request);
        }

        var untimed = positions.FindAll(position => double.IsNaN(times[position]));
        FooterCells = SeparateFooterFromMistakes(untimed, lastTimed: timed[^1]);

        var kept = DateColumn is null ? timed : LeaveOutStrayDates(timed, times);
        var groups = kept.GroupBy(position => times[position]).OrderBy(group => group.Key).ToList();
        Times = groups.ConvertAll(group => group.Key);
        PositionsByTime = groups.ConvertAll(group => group.ToArray());
    }

    /// <summary>How the dates were read; null if the times are plain numbers.</summary>
    public DateColumn? DateColumn { get; }

    /// <summary>Each date's <see cref="DateOnly.DayNumber"/>, or the file's own numbers.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>For each time, its positions in the table. There are several where a time is repeated.</summary>
    public IReadOnlyList<int[]> PositionsByTime { get; }

    /// <summary>The time column's cell in each row below the last time, such as totals and footnotes.</summary>
    public IReadOnlyList<SheetCell> FooterCells { get; }

    /// <summary>The date in each time cell, or null if the column holds plain numbers.</summary>
    private List<WrittenDate?>? ParseAsDates()
    {
        // A file of several series repeats every date many times, so each value is parsed only once.
        var values = table.TimeCells.Select(cell => cell.Value).ToList();
        var parsedByValue = values.Distinct().ToDictionary(value => value, ParsedTime.Parse);
        var parsed = values.ConvertAll(value => parsedByValue[value]);

        var plainDateCount = parsed.Count(time => time.AsDate is not null);
        var numberCount = parsed.Count(time => time.AsNumber is not null);
        var dates = parsed.ConvertAll(time => time.ToDate());
        if (plainDateCount > numberCount)
        {
            return dates;
        }

        // The 1 allows for one slip in a short column.
        var threshold = Math.Max(0, (MinShareOfDates * (plainDateCount + numberCount)) - 1);
        return dates.Count(date => date is not null) > threshold ? dates : null;
    }

    private static double[] ToDayNumbers(IEnumerable<DateOnly?> dates) =>
        [.. dates.Select(date => date?.DayNumber ?? double.NaN)];

    private double[] ReadPlainNumbers(DataRequest request)
    {
        if (request.TimeColumn is null && !TimeColumnNames.IsTimeName(table.TimeColumnName))
        {
            WarnOfGuessedTimeColumn(request);
        }

        var cells = table.TimeCells;
        var numericPositions = Enumerable.Range(0, cells.Count).Where(position => cells[position].IsNumber).ToList();
        var timeField = new DataField(table.TimeColumnName, [position => cells[position]]);
        var values = new NumberColumnReader(table, numericPositions, request).Read(timeField, diagnostics);

        var times = new double[cells.Count];
        Array.Fill(times, double.NaN);
        foreach (var (position, value) in numericPositions.Zip(values))
        {
            times[position] = value;
        }

        return times;
    }

    /// <summary>
    /// Sorts the rows that have no time. Those that hold data are mistakes, and get a warning. The others below the
    /// table are its footer, which is returned.
    /// </summary>
    private List<SheetCell> SeparateFooterFromMistakes(List<int> untimed, int lastTimed)
    {
        var mistakes = new List<SheetCell>();
        var footer = new List<SheetCell>();
        foreach (var position in untimed)
        {
            var cell = table.TimeCells[position];
            var isBelowTable = position > lastTimed;
            if (HasFigures(position) && (!isBelowTable || LooksLikeMistypedTime(cell.Text)))
            {
                mistakes.Add(cell);
            }
            else if (isBelowTable)
            {
                footer.Add(cell);
            }
        }

        var fault = DateColumn is null ? LocalizedText.Of("is not a time") : LocalizedText.Of("is not a date");
        WarnOfLeftOutRows(mistakes, fault);
        return footer;
    }

    private bool HasFigures(int position) =>
        table.Fields.Take(MaxFieldsSearched).Any(field => field.CellAt(position).IsNumber);

    private static bool LooksLikeMistypedTime(string text) =>
        text.Length is > 0 and <= MaxMistypedTimeLength
        && (char.IsAsciiDigit(text[0]) || text.Count(char.IsAsciiDigit) >= MinDigitsInMistypedTime);

    /// <summary>Returns the positions that remain.</summary>
    private List<int> LeaveOutStrayDates(List<int> positions, double[] times)
    {
        var days = positions.ConvertAll(position => times[position]);
        var strays = StrayDateFinder.Find(days).ConvertAll(i => positions[i]);
        var strayCells = strays.ConvertAll(position => table.TimeCells[position]);
        WarnOfLeftOutRows(strayCells, LocalizedText.Of("is out of step with the dates around it"));
        return [.. positions.Except(strays)];
    }

    private void WarnOfLeftOutRows(List<SheetCell> cells, LocalizedText fault)
    {
        if (cells is not [var first, .. var rest])
        {
            return;
        }

        var restNames = SheetCell.ListNames(rest);
        var others = rest.Count == 0 ? "" : LocalizedText.Of($", as are {rest.Count} more ({restNames})");
        diagnostics.Warn(
            DiagnosticCode.DataLeftOut,
            first.Place,
            LocalizedText.Of($"{first} in cell {first.Name} {fault}, so its data are left out{others}"),
            LocalizedText.Of("if it is mistyped, correct it in the file")
        );
    }

    private void WarnOfGuessedTimeColumn(DataRequest request)
    {
        var placeholder = LocalizedText.Of("NAME");
        var option = LocalizedText.PerLocale(locale => request.FormatOption("time", placeholder.In(locale)));
        diagnostics.Warn(
            DiagnosticCode.Assumption,
            table.TimeCells[0].Place,
            LocalizedText.Of($"the column \"{table.TimeColumnName}\" is taken as the time"),
            LocalizedText.Of($"name the column of times with  {option}")
        );
    }

    private StudyException NoTimesError(DataRequest request) =>
        DiagnosticBag.Failure(
            DiagnosticCode.NoRows,
            request.DataLinePlace,
            LocalizedText.Of($"no row of {table.Sheet.Path} has a date"),
            LocalizedText.Of("write dates as 2021-10-31")
        );

    /// <summary>A time cell read both ways, before it is known which kind of column it is in.</summary>
    private readonly record struct ParsedTime(WrittenDate? AsDate, double? AsNumber)
    {
        public static ParsedTime Parse(object value)
        {
            var number = WrittenNumber.Parse(value);
            var asNumber = number.WithDecimalPoint ?? number.WithDecimalComma;
            return new ParsedTime(DateParser.Parse(value), number.IsNumber ? asNumber : null);
        }

        /// <summary>The cell as a date, even if it is a number such as 44500.</summary>
        public WrittenDate? ToDate() => AsDate ?? (AsNumber is { } number ? DateParser.FromNumber(number) : null);
    }
}
