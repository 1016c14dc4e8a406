using System.Globalization;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>One row of a <see cref="Sheet"/>.</summary>
/// <param name="Number">Its line in a text file or its row in a workbook, counted from 1.</param>
/// <param name="Cells">
/// Each is a trimmed string; or in a workbook, it may be a double, a DateOnly or a ShownMonth.
/// </param>
internal sealed record SheetRow(int Number, object[] Cells)
{
    /// <summary>A cell's value. The cells beyond the end of the row are empty strings.</summary>
    public object this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The columns whose cells are not empty.</summary>
    public IEnumerable<int> FilledColumns => Enumerable.Range(0, Cells.Length).Where(IsFilled);

    public bool IsFilled(int column) => this[column] is not "";

    public bool HasNumberIn(int column) => WrittenNumber.Parse(this[column]).IsNumber;

    /// <summary>Whether a cell holds something that is neither a number nor a mark for a missing one.</summary>
    public bool HasTextIn(int column) => WrittenNumber.Parse(this[column]) is { IsNumber: false, IsMissing: false };

    /// <summary>Whether a cell holds a date, a range of dates, or a week, month or quarter with its year.</summary>
    public bool HasDateIn(int column) =>
        DateParser.IsDate(this[column])
        || PeriodLabelParser.Parse(this[column]) is { Year: not null, Kind: not PeriodKind.Year }
        || DateRangeParser.Parse(this[column]) is not null;

    /// <summary>The row with some of its cells in their places, and the others empty.</summary>
    public SheetRow WithOnly(IReadOnlyList<int> columns) =>
        new(Number, [.. Cells.Select((cell, column) => columns.Contains(column) ? cell : "")]);

    /// <summary>A cell as text, which is the same whatever the machine's language.</summary>
    public string Text(int column) =>
        this[column] switch
        {
            double number => number.ToString("R", CultureInfo.InvariantCulture),
            DateOnly date => Locale.FormatIsoDate(date),
            ShownMonth month => Locale.FormatIsoDate(month.Date),
            var text => (string)text,
        };
}
