using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Reads a field's numbers with one decimal mark, which the field decides; or failing that, the other fields.
/// </summary>
internal sealed class NumberColumnReader(SheetTable sheetTable, IReadOnlyList<int> positions, DataRequest request)
{
    private const int RowsOfEvidence = 2000;

    /// <summary>Whether most of what a field holds is numbers.</summary>
    public bool IsNumeric(DataField dataField)
    {
        var cells = Sample(dataField).Where(number => !number.IsMissing).ToList();
        return 2 * cells.Count(number => number.IsNumber) >= cells.Count;
    }

    /// <summary>The values, NaN where missing. A sum is missing if any of its parts is.</summary>
    /// <exception cref="StudyException">The field is not numbers, or its decimal mark cannot be told.</exception>
    public double[] Read(DataField dataField, DiagnosticBag diagnostics)
    {
        var cells = dataField.Sources.SelectMany(source => positions.Select(source)).ToList();
        var numbers = cells.ConvertAll(sheetCell => WrittenNumber.Parse(sheetCell.Value));
        var hasPoint = HasDecimalPoint(cells, numbers, diagnostics);
        var values = numbers.ConvertAll(number => hasPoint ? number.WithDecimalPoint : number.WithDecimalComma);
        if (cells.Where((_, i) => values[i] is null).ToList() is [var first, ..] bad)
        {
            var count = bad.Count;
            var names = SheetCell.ListNames(bad);
            if (2 * count > numbers.Count(number => !number.IsMissing))
            {
                throw DiagnosticBag.Failure(
                    DiagnosticCode.BadCell,
                    first.Place,
                    LocalizedText.Of(
                        $"\"{dataField.Name}\" is not a column of numbers, as {first} in cell {first.Name} shows"
                    ),
                    LocalizedText.Of("choose another column")
                );
            }

            diagnostics.Warn(
                DiagnosticCode.DataLeftOut,
                first.Place,
                LocalizedText.Of($"{first} in \"{dataField.Name}\" is not a number, and is read as missing ({names})"),
                LocalizedText.Of("write the number alone, in the same way as the others")
            );
        }

        return
        [
            .. positions.Select(
                (_, row) => dataField.Sources.Select((_, k) => values[(k * positions.Count) + row] ?? double.NaN).Sum()
            ),
        ];
    }

    /// <summary>1 for a point and −1 for a comma if the votes are three to one or better, and otherwise 0.</summary>
    private static int Majority(IEnumerable<int> votes)
    {
        var cast = votes.Where(vote => vote != 0).ToList();
        return 2 * Math.Abs(cast.Sum()) >= cast.Count ? Math.Sign(cast.Sum()) : 0;
    }

    /// <summary>
    /// After 990, 1.020 is a thousand and twenty. After 2, 2.125 tells nothing, since counts can leap.
    /// </summary>
    private static IEnumerable<int> Neighbours(List<WrittenNumber> numbers)
    {
        var known = numbers.FindAll(number =>
            number is { IsNumber: true, WithDecimalPoint: not (0 or null), WithDecimalComma: not null }
        );
        foreach (
            var (a, b) in known.Zip(known.Skip(1)).Where(pair => pair.First.IsAmbiguous != pair.Second.IsAmbiguous)
        )
        {
            var point = Math.Abs(Math.Log10(Math.Abs(a.WithDecimalPoint!.Value / b.WithDecimalPoint!.Value)));
            var comma = Math.Abs(Math.Log10(Math.Abs(a.WithDecimalComma!.Value / b.WithDecimalComma!.Value)));
            var doubtful = a.IsAmbiguous ? a : b;
            var pointGroups = Math.Abs(doubtful.WithDecimalComma!.Value) > Math.Abs(doubtful.WithDecimalPoint!.Value);
            yield return pointGroups
                ? comma < 1
                    ? -1
                    : 0
                : point < 1
                    ? 1
                    : 0;
        }
    }

    private IEnumerable<WrittenNumber> Sample(DataField dataField) =>
        positions
            .Where((_, i) => i % (1 + (positions.Count / RowsOfEvidence)) == 0)
            .Select(i => WrittenNumber.Parse(dataField.Sources[0](i).Value));

    private bool HasDecimalPoint(List<SheetCell> cells, List<WrittenNumber> numbers, DiagnosticBag diagnostics)
    {
        var own = numbers.Select(number => number.Evidence).ToList();
        var doubtful = numbers.FindIndex(number => number.IsAmbiguous);
        if (request.DecimalMark is not null || doubtful < 0)
        {
            return request.DecimalMark is null ? own.Sum() >= 0 : request.DecimalMark == "point";
        }

        Func<int>[] witnesses =
        [
            () => Majority(own),
            () => Majority(Neighbours(numbers)),
            () =>
                Majority(
                    sheetTable
                        .Fields.Take(200)
                        .Select(other => Sample(other).ToList())
                        .Select(other =>
                            Majority(other.Select(number => number.Evidence)) is not 0 and var firm
                                ? firm
                                : Majority(Neighbours(other))
                        )
                ),
        ];
        if (witnesses.Select(witness => witness()).FirstOrDefault(verdict => verdict != 0) is not 0 and var mark)
        {
            return mark > 0;
        }

        var sheetCell = cells[doubtful];
        var point = numbers[doubtful].WithDecimalPoint;
        var comma = numbers[doubtful].WithDecimalComma;
        var taken = FormattableString.Invariant($"{point}");
        var other = FormattableString.Invariant($"{comma}");
        if (sheetTable.Sheet.Separator != ',')
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.AmbiguousData,
                sheetCell.Place,
                LocalizedText.Of(
                    $"{sheetCell} in cell {sheetCell.Name} could be {LocalizedText.Numeral(taken)} or {LocalizedText.Numeral(other)}, and the other cells do not tell"
                ),
                request.SuggestAdding(
                    DataRequest.DecimalMarks.Select(option => request.FormatOption("decimal", option))
                )
            );
        }

        // Where commas part the cells, the decimal mark is nearly always a point.
        diagnostics.Warn(
            DiagnosticCode.DoubtfulData,
            sheetCell.Place,
            LocalizedText.Of($"{sheetCell} in cell {sheetCell.Name} is read as {taken}, but could be {other}"),
            LocalizedText.Of(
                $"settle it with  {request.FormatOption("decimal", "point")}  or  {request.FormatOption("decimal", "comma")}"
            )
        );
        return true;
    }
}
