using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Tells from its first rows whether a table is a line list, with a row for each case. Its rows are then counted, where
/// they would otherwise be refused or dropped as repeats.
/// </summary>
internal sealed class LineListCheck
{
    /// <summary>With no time repeated, it takes this many rows to tell.</summary>
    private const int MinRowsWithoutRepeats = 5;

    /// <summary>A table of counts has fewer age groups than this.</summary>
    private const int MinAgesOfPersons = 12;

    /// <summary>A longer name, such as "jumlah sakit bersamaan", counts something else.</summary>
    private const int MaxWordsOfCountName = 2;

    private readonly Sheet sheet;
    private readonly TableLayout layout;
    private readonly DataRequest request;

    /// <summary>The columns of numbers that do not merely identify their rows.</summary>
    private readonly List<int> figureColumns;

    public LineListCheck(Sheet sheet, TableLayout layout, DataRequest request)
    {
        this.sheet = sheet;
        this.layout = layout;
        this.request = request;
        figureColumns =
        [
            .. Enumerable.Range(0, layout.ColumnNames.Count).Except(layout.TimeColumns).Where(HoldsFigures),
        ];
        OnesColumn = figureColumns
            .Cast<int?>()
            .FirstOrDefault(column => NumbersIn(column!.Value).TrueForAll(number => number == 1));
    }

    /// <summary>A column with a 1 for each case, as a list that is meant for a pivot table has.</summary>
    public int? OnesColumn { get; }

    private IEnumerable<string> FigureNames =>
        figureColumns.Where(column => column != OnesColumn).Select(column => layout.ColumnNames[column]);

    /// <summary>
    /// A column that is named as the cases, so that a row may be several of them. Beside a person's age and address,
    /// only a plain name counts, since "Kasus tambahan" is then of other people.
    /// </summary>
    private string? CountsName
    {
        get
        {
            var names = layout.ColumnNames;
            var isOfOnePerson = names.Any(ColumnMeaning.IsNamedAsAge) && names.Any(ColumnMeaning.IsNamedAsPersonal);
            return FigureNames.FirstOrDefault(name =>
                IsNamedAsCounts(name) && (!isOfOnePerson || ColumnMeaning.IsPlainName(name))
            );
        }
    }

    public bool IsLineList()
    {
        if (
            layout.Across is not null
            || layout.EndColumn is not null
            || request.Sums
            || request.ReadsRepeatsOnce
            || !AsksOnlyForCases()
        )
        {
            return false;
        }

        var times = layout
            .SampleRows.Where(row => row.IsFilled(layout.TimeColumn!.Value))
            .Select(row => (row[layout.TimeColumn!.Value], layout.PartsOf(row)))
            .ToList();
        var repeatsTimes = times.Distinct().Count() < times.Count;
        var isPersonal = Enumerable.Range(0, layout.ColumnNames.Count).Any(DescribesPersons);
        if (FigureNames.Any())
        {
            // Beside names or addresses, other numbers are such things as platelet counts.
            return isPersonal && (repeatsTimes || times.Count >= MinRowsWithoutRepeats) && CountsName is null;
        }

        if (OnesColumn is { } ones)
        {
            return (repeatsTimes || (isPersonal && times.Count >= MinRowsWithoutRepeats)) && HoldsOnlyOnes(ones);
        }

        var hasBlankCounts = layout
            .ColumnNames.Except(layout.TimeColumnNames)
            .Any(name => IsNamedAsCounts(name) && !ColumnMeaning.IsNamedAsIdentifier(name) && IsBlank(name));
        return (repeatsTimes || isPersonal || TimeColumnNames.IsOnsetName(layout.TimeColumnName)) && !hasBlankCounts;
    }

    /// <summary>Says that the rows are counted, which the user did not ask for.</summary>
    public void NoteCounting(DiagnosticBag diagnostics)
    {
        var addCount = request.SuggestAdding(request.FormatSwitch("count"));
        var once = request.FormatOption("repeats", "once");
        diagnostics.Warn(
            DiagnosticCode.Assumption,
            request.DataLinePlace,
            LocalizedText.Of($"{sheet.Path} looks like a list with one row for each case, so its rows are counted"),
            OnesColumn is null
                ? LocalizedText.Of($"{addCount}  to confirm that")
                : LocalizedText.Of($"{addCount}  to confirm that, or  {once}  if equal rows are only copies")
        );
    }

    /// <summary>Warns a user who asks for rows to be counted, where each seems to hold a count of its own.</summary>
    public void WarnIfRowsHoldCounts(DiagnosticBag diagnostics)
    {
        if (CountsName is not { } name)
        {
            return;
        }

        diagnostics.Warn(
            DiagnosticCode.DoubtfulData,
            request.DataLinePlace,
            LocalizedText.Of($"each row is counted as one case, though \"{name}\" seems to hold counts"),
            LocalizedText.Of(
                $"to add those up, use  {request.FormatSwitch("sum")}  in place of  {request.FormatSwitch("count")}"
            )
        );
    }

    private static bool IsNamedAsCounts(string name) =>
        ColumnMeaning.IsNamedAsCases(name)
        || (ColumnMeaning.IsNamedAsCount(name) && NameWords.Of(name).Count <= MaxWordsOfCountName);

    /// <summary>
    /// Whether a column has the names, addresses or the like of different people, or their many ages.
    /// </summary>
    private bool DescribesPersons(int column)
    {
        var name = layout.ColumnNames[column];
        var values = layout.SampleRows.Where(row => row.IsFilled(column)).Select(row => row[column]).ToList();
        var mostlyDiffer = 2 * values.Distinct().Count() > values.Count;
        var hasAges =
            ColumnMeaning.IsNamedAsAge(name)
            && !FigureNames.Any(ColumnMeaning.IsNamedAsCount)
            && NumbersIn(column).Distinct().Count() >= MinAgesOfPersons;
        return (ColumnMeaning.IsNamedAsPersonal(name) && mostlyDiffer) || hasAges;
    }

    private bool IsBlank(string name)
    {
        var column = layout.ColumnNames.ToList().IndexOf(name);
        return layout.SampleRows.All(row => WrittenNumber.Parse(row[column]).IsMissing);
    }

    /// <summary>A user who names some other column wants that column.</summary>
    private bool AsksOnlyForCases() =>
        request.ExpectedColumns.All(name =>
            NameMatcher.FindCandidates(name, layout.ColumnNames) switch
            {
                [] => ColumnMeaning.IsAliasOfCases(name),
                [var column] => column == OnesColumn,
                _ => false,
            }
        );

    /// <summary>A real series may begin with ones, so the whole column is checked.</summary>
    private bool HoldsOnlyOnes(int column) =>
        new TableRows(sheet, layout, request)
            .Stream([column, layout.TimeColumn!.Value])
            .All(row =>
                row[column] is "1" or 1.0 or ""
                || !row.HasNumberIn(column)
                || WrittenNumber.FigureIn(row[column]) == 1
                || !row.Text(layout.TimeColumn.Value).Any(char.IsAsciiDigit)
            );

    private bool HoldsFigures(int column)
    {
        var numbers = NumbersIn(column);
        var filledCount = layout.SampleRows.Count(row => !WrittenNumber.Parse(row[column]).IsMissing);
        var name = layout.ColumnNames[column];
        var isIdentifier =
            ColumnMeaning.IsNamedAsIdentifier(name)
            || (ColumnMeaning.AreRowNumbers(numbers) && column == 0 && !IsNamedAsCounts(name));
        return numbers.Count > 0 && 2 * numbers.Count >= filledCount && !isIdentifier;
    }

    private List<double> NumbersIn(int column) =>
        [
            .. layout
                .SampleRows.Where(row =>
                    row.HasNumberIn(column) && !row.Cells.OfType<string>().Any(TotalLabels.IsPlainTotal)
                )
                .Select(row => WrittenNumber.FigureIn(row[column])),
        ];
}
