using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Reads the numbers of a field, all with the same decimal mark. The user's <c>decimal</c> option gives the mark; or
/// else the field's own cells decide it; or else the table's other fields do.
/// </summary>
/// <param name="table">The table that holds the fields.</param>
/// <param name="positions">The positions in the table to read, in the order wanted.</param>
/// <param name="request">The user's options.</param>
internal sealed class NumberColumnReader(SheetTable table, IReadOnlyList<int> positions, DataRequest request)
{
    // These keep a look at the whole table quick, however large it is.
    private const int MaxSampledCells = 2000;
    private const int MaxVotingFields = 200;

    private const double Percent = 100;

    /// <summary>A column that comes as low as this may well have periods without a case.</summary>
    private const double FewCases = 5;

    /// <summary>Whether at least half of a field's cells are numbers, not counting the missing values.</summary>
    public bool IsNumeric(DataField field)
    {
        var present = Sample(field).FindAll(number => !number.IsMissing);
        return 2 * present.Count(number => number.IsNumber) >= present.Count;
    }

    /// <summary>The value at each position, NaN where missing. A sum is missing if any of its parts is.</summary>
    /// <exception cref="StudyException">The field is not numbers, or its decimal mark cannot be told.</exception>
    public double[] Read(DataField field, DiagnosticBag diagnostics)
    {
        // The cells of the first source, then those of the second, and so on.
        var cells = field.Sources.SelectMany(source => positions.Select(source.Invoke)).ToList();
        var numbers = cells.ConvertAll(ParseFigure);
        var hasDecimalPoint = HasDecimalPoint(cells, numbers, diagnostics);
        var values = numbers.ConvertAll(number => hasDecimalPoint ? number.WithDecimalPoint : number.WithDecimalComma);

        var unreadableCells = cells.Where((_, i) => values[i] is null).ToList();
        if (unreadableCells.Count > 0)
        {
            var presentCount = numbers.Count(number => !number.IsMissing);
            ReportUnreadableCells(field, unreadableCells, presentCount, diagnostics);
        }

        ReportPercentages(field, cells, values, diagnostics);
        ReportDashes(field, cells, values, diagnostics);
        ReportWordsForNone(field, cells, diagnostics);

        var sums = new double[positions.Count];
        for (var i = 0; i < values.Count; i++)
        {
            sums[i % positions.Count] += values[i] ?? double.NaN;
        }

        return sums;
    }

    /// <summary>A field's cells at even steps from its first to its last.</summary>
    private List<WrittenNumber> Sample(DataField field)
    {
        var stride = 1 + (positions.Count / MaxSampledCells);
        var sampled = positions.Where((_, i) => i % stride == 0);
        return [.. sampled.Select(position => ParseFigure(field.CellAt(position)))];
    }

    private static WrittenNumber ParseFigure(SheetCell cell) =>
        SaysNone(cell) ? new WrittenNumber(0, 0) : WrittenNumber.Parse(cell.Value);

    /// <summary>A report of no cases is written "nihil" in Indonesian, and "nil" in English.</summary>
    private static bool SaysNone(SheetCell cell) =>
        cell.Value is string word
        && (
            word.Equals("nihil", StringComparison.OrdinalIgnoreCase)
            || word.Equals("nil", StringComparison.OrdinalIgnoreCase)
        );

    private static void ReportWordsForNone(DataField field, List<SheetCell> cells, DiagnosticBag diagnostics)
    {
        if (cells.FindAll(SaysNone) is [var first, ..] all)
        {
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                first.Place,
                LocalizedText.Of($"{first} in \"{field.Name}\" is read as 0 ({SheetCell.ListNames(all)})"),
                LocalizedText.Of("if no report came, leave the cell empty")
            );
        }
    }

    private bool HasDecimalPoint(List<SheetCell> cells, List<WrittenNumber> numbers, DiagnosticBag diagnostics)
    {
        if (request.DecimalMark is not null)
        {
            return request.DecimalMark == "point";
        }

        var firstAmbiguous = numbers.FindIndex(number => number.IsAmbiguous);
        if (firstAmbiguous < 0)
        {
            return DecimalMarkVoting.SimpleMajority(numbers) == DecimalVote.Point;
        }

        var verdict = DecimalMarkVoting.Decide(numbers);
        if (verdict == DecimalVote.Undecided)
        {
            var fieldVotes = table.Fields.Take(MaxVotingFields).Select(Sample).Select(DecimalMarkVoting.Decide);
            verdict = DecimalMarkVoting.ClearMajority(fieldVotes);
        }

        if (verdict != DecimalVote.Undecided)
        {
            return verdict == DecimalVote.Point;
        }

        ReportAmbiguousNumber(cells[firstAmbiguous], numbers[firstAmbiguous], diagnostics);
        return true;
    }

    /// <summary>
    /// Where commas separate the cells, the decimal mark is nearly always a point, so a warning is enough. Any other
    /// file is refused.
    /// </summary>
    private void ReportAmbiguousNumber(SheetCell cell, WrittenNumber number, DiagnosticBag diagnostics)
    {
        var withPoint = FormattableString.Invariant($"{number.WithDecimalPoint}");
        var withComma = FormattableString.Invariant($"{number.WithDecimalComma}");
        var pointOption = request.FormatOption("decimal", "point");
        var commaOption = request.FormatOption("decimal", "comma");
        if (table.Sheet.Separator != ',')
        {
            var oneValue = LocalizedText.Numeral(withPoint);
            var otherValue = LocalizedText.Numeral(withComma);
            throw DiagnosticBag.Failure(
                DiagnosticCode.AmbiguousData,
                cell.Place,
                LocalizedText.Of(
                    $"{cell} in cell {cell.Name} could be {oneValue} or {otherValue}, and the other cells do not tell"
                ),
                request.SuggestAdding(pointOption, commaOption)
            );
        }

        diagnostics.Warn(
            DiagnosticCode.DoubtfulData,
            cell.Place,
            LocalizedText.Of($"{cell} in cell {cell.Name} is read as {withPoint}, but could be {withComma}"),
            LocalizedText.Of($"settle it with  {pointOption}  or  {commaOption}")
        );
    }

    /// <summary>
    /// The text 3% is read as 3, but a workbook stores 0.03 for it. They look the same in a spreadsheet, so the user is
    /// told which it is. A zero is the same either way.
    /// </summary>
    private static void ReportPercentages(
        DataField field,
        List<SheetCell> cells,
        List<double?> values,
        DiagnosticBag diagnostics
    )
    {
        var nonZero = Enumerable.Range(0, cells.Count).Where(i => values[i] is > 0 or < 0);
        var written = nonZero.FirstOrDefault(i => cells[i].Value is string and [.., '%'], -1);
        if (written >= 0)
        {
            var cell = cells[written];
            var value = values[written]!.Value;
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                cell.Place,
                LocalizedText.Of(
                    $"""
                    "{field.Name}" holds percentages: {cell} in cell {cell.Name} is read as {value:6}, not as
                    {value / Percent:6}
                    """
                ),
                LocalizedText.Of("compare it with 100 times the model's fraction")
            );
        }

        var shown = nonZero.FirstOrDefault(
            i => cells[i].Sheet.ShowsPercentage(cells[i].Row.Number, cells[i].Column),
            -1
        );
        if (shown >= 0)
        {
            var cell = cells[shown];
            var value = values[shown]!.Value;
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                cell.Place,
                LocalizedText.Of(
                    $"""
                    "{field.Name}" holds percentages: {value * Percent:6}% in cell {cell.Name} is read as {value:6},
                    not as {value * Percent:6}
                    """
                ),
                LocalizedText.Of("compare it with the model's fraction, without multiplying that by 100")
            );
        }
    }

    /// <summary>
    /// Many offices write a dash for no cases, as Excel's accounting format does. That is likely among small counts of
    /// which none is 0. Dashes after the last count are periods still to come.
    /// </summary>
    private static void ReportDashes(
        DataField field,
        List<SheetCell> cells,
        List<double?> values,
        DiagnosticBag diagnostics
    )
    {
        var untilLastCount = cells.Take(values.FindLastIndex(value => value > 0));
        var dashes = untilLastCount.Where(cell => cell.Value is "-" or "--" or "–" or "—").ToList();
        if (dashes.Count == 0)
        {
            return;
        }

        var counts = values.OfType<double>().Where(double.IsFinite).ToList();
        if (counts.TrueForAll(double.IsInteger) && counts.Min() is > 0 and <= FewCases)
        {
            diagnostics.Warn(
                DiagnosticCode.DoubtfulData,
                dashes[0].Place,
                LocalizedText.Of(
                    $"""
                    a dash in "{field.Name}" is read as missing, and not as 0; if it means that there were no cases, the
                    results are too high ({SheetCell.ListNames(dashes)})
                    """
                ),
                LocalizedText.Of("write 0 where there were no cases")
            );
        }
    }

    /// <summary>A few cells that are no numbers count as missing. If most are, it is the wrong column.</summary>
    private static void ReportUnreadableCells(
        DataField field,
        List<SheetCell> unreadableCells,
        int presentCount,
        DiagnosticBag diagnostics
    )
    {
        var first = unreadableCells[0];
        if (2 * unreadableCells.Count > presentCount)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadCell,
                first.Place,
                LocalizedText.Of($"\"{field.Name}\" is not a column of numbers, as {first} in cell {first.Name} shows"),
                LocalizedText.Of("choose another column")
            );
        }

        var cellNames = SheetCell.ListNames(unreadableCells);
        diagnostics.Warn(
            DiagnosticCode.DataLeftOut,
            first.Place,
            LocalizedText.Of($"{first} in \"{field.Name}\" is not a number, and is read as missing ({cellNames})"),
            LocalizedText.Of("write the number alone, in the same way as the others")
        );
    }
}
