using Wabah.Language;

namespace Wabah.Data;

/// <summary>
/// Reads a field's numbers with one decimal mark, which the field decides; or failing that, the other fields.
/// </summary>
internal sealed class NumberColumn(Table table, IReadOnlyList<int> positions, DataRequest request)
{
    private const int RowsOfEvidence = 2000;

    /// <summary>Whether most of what a field holds is numbers.</summary>
    public bool IsNumeric(Field field)
    {
        var cells = Sample(field).Where(number => !number.IsMissing).ToList();
        return 2 * cells.Count(number => number.IsNumber) >= cells.Count;
    }

    /// <summary>The values, NaN where missing. A sum is missing if any of its parts is.</summary>
    /// <exception cref="StudyException">The field is not numbers, or its decimal mark cannot be told.</exception>
    public double[] Read(Field field, DiagnosticBag diagnostics)
    {
        var cells = field.Sources.SelectMany(source => positions.Select(source)).ToList();
        var numbers = cells.ConvertAll(cell => WrittenNumber.Parse(cell.Value));
        var hasPoint = HasDecimalPoint(cells, numbers, diagnostics);
        var values = numbers.ConvertAll(number => hasPoint ? number.WithPoint : number.WithComma);
        if (cells.Where((_, i) => values[i] is null).ToList() is [var first, ..] bad)
        {
            var count = bad.Count;
            var names = Cell.List(bad);
            if (2 * count > numbers.Count(number => !number.IsMissing))
            {
                throw DiagnosticBag.Failure(
                    Code.BadCell,
                    first.Place,
                    LocalizedText.Of(
                        $"\"{field.Name}\" is not a column of numbers, as {first} in cell {first.Name} shows"
                    ),
                    LocalizedText.Of("choose another column")
                );
            }

            diagnostics.Warn(
                Code.LeftOut,
                first.Place,
                LocalizedText.Of($"{first} in \"{field.Name}\" is not a number, and is read as missing ({names})"),
                LocalizedText.Of("write the number alone, in the same way as the others")
            );
        }

        return
        [
            .. positions.Select(
                (_, row) => field.Sources.Select((_, k) => values[(k * positions.Count) + row] ?? double.NaN).Sum()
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
            number is { IsNumber: true, WithPoint: not (0 or null), WithComma: not null }
        );
        foreach (
            var (a, b) in known.Zip(known.Skip(1)).Where(pair => pair.First.IsAmbiguous != pair.Second.IsAmbiguous)
        )
        {
            var point = Math.Abs(Math.Log10(Math.Abs(a.WithPoint!.Value / b.WithPoint!.Value)));
            var comma = Math.Abs(Math.Log10(Math.Abs(a.WithComma!.Value / b.WithComma!.Value)));
            var doubtful = a.IsAmbiguous ? a : b;
            var pointGroups = Math.Abs(doubtful.WithComma!.Value) > Math.Abs(doubtful.WithPoint!.Value);
            yield return pointGroups
                ? comma < 1
                    ? -1
                    : 0
                : point < 1
                    ? 1
                    : 0;
        }
    }

    private IEnumerable<WrittenNumber> Sample(Field field) =>
        positions
            .Where((_, i) => i % (1 + (positions.Count / RowsOfEvidence)) == 0)
            .Select(i => WrittenNumber.Parse(field.Sources[0](i).Value));

    private bool HasDecimalPoint(List<Cell> cells, List<WrittenNumber> numbers, DiagnosticBag diagnostics)
    {
        var own = numbers.Select(number => number.Evidence).ToList();
        var doubtful = numbers.FindIndex(number => number.IsAmbiguous);
        if (request.Decimal is not null || doubtful < 0)
        {
            return request.Decimal is null ? own.Sum() >= 0 : request.Decimal == "point";
        }

        Func<int>[] witnesses =
        [
            () => Majority(own),
            () => Majority(Neighbours(numbers)),
            () =>
                Majority(
                    table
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

        var cell = cells[doubtful];
        var point = numbers[doubtful].WithPoint;
        var comma = numbers[doubtful].WithComma;
        var taken = FormattableString.Invariant($"{point}");
        var other = FormattableString.Invariant($"{comma}");
        if (table.Sheet.Separator != ',')
        {
            throw DiagnosticBag.Failure(
                Code.Ambiguous,
                cell.Place,
                LocalizedText.Of(
                    $"{cell} in cell {cell.Name} could be {LocalizedText.Numeral(taken)} or {LocalizedText.Numeral(other)}, and the other cells do not tell"
                ),
                request.Settle(DataRequest.DecimalMarks.Select(option => request.Option("decimal", option)))
            );
        }

        // Where commas part the cells, the decimal mark is nearly always a point.
        diagnostics.Warn(
            Code.DoubtfulData,
            cell.Place,
            LocalizedText.Of($"{cell} in cell {cell.Name} is read as {taken}, but could be {other}"),
            LocalizedText.Of(
                $"settle it with  {request.Option("decimal", "point")}  or  {request.Option("decimal", "comma")}"
            )
        );
        return true;
    }
}
