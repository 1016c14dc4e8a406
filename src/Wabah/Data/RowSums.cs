using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Adds up the rows that share a time, as those of several districts, sexes or ages do. The series which are totals of
/// others are left out.
/// </summary>
internal sealed class RowSums
{
    /// <summary>Totals are looked for in this many columns of counts.</summary>
    private const int MaxFieldsCompared = 3;

    /// <summary>
    /// With more figures than this, the rows are too uneven to be series, and totals go by their labels.
    /// </summary>
    private const long MaxFiguresCompared = 5_000_000;

    /// <summary>Labels that come less often than this, on average, name single cases or clusters.</summary>
    private const double MinRowsPerSeries = 1.5;

    private readonly SheetTable table;
    private readonly TimeIndex timeIndex;
    private readonly DataRequest request;

    public RowSums(SheetTable table, TimeIndex timeIndex, DataRequest request)
    {
        this.table = table;
        this.timeIndex = timeIndex;
        this.request = request;
        Series = new LabelledSeries(table, timeIndex);
        var parts = Series.Count < 2 ? [] : CreateParts();
        Totals = parts.Count == 0 ? TotalRows.None : new TotalRowFinder(parts, request).Find();
        AddedParts = [.. parts.Where((_, index) => !Totals.Contains(index))];
        Warnings = new SumWarnings(this, table, timeIndex, request);
    }

    public LabelledSeries Series { get; }

    public TotalRows Totals { get; }

    /// <summary>The series that go into the sum; none if there is only one.</summary>
    public List<SummedPart> AddedParts { get; }

    public SumWarnings Warnings { get; }

    private IReadOnlyList<int[]> PositionsByTime => timeIndex.PositionsByTime;

    /// <summary>Whether a row goes into the sum, as a total does not.</summary>
    public bool IsAdded(int position)
    {
        if (table.IsLineList)
        {
            return true;
        }

        var isDroppedCopy = request.ReadsRepeatsOnce && Series.Copies.Contains(position);
        return !isDroppedCopy && !Totals.Contains(Series.IndexAt(position));
    }

    /// <summary>
    /// The sum at each time of the values that are known; NaN where none is. Its kind comes too, if that is clearer
    /// here.
    /// </summary>
    /// <param name="field">The field that the values are from.</param>
    /// <param name="values">Its value at each position, in order of time.</param>
    /// <param name="diagnostics">Receives the warnings.</param>
    public (List<double> Sums, SeriesKind? Kind) Add(DataField field, double[] values, DiagnosticBag diagnostics)
    {
        var sumsByPeriod = new List<List<double>>();
        var blankCells = new List<SheetCell>();
        var next = 0;
        foreach (var positions in PositionsByTime)
        {
            var parts = positions
                .Zip(values[next..(next + positions.Length)], (position, value) => (Position: position, Value: value))
                .Where(part => IsAdded(part.Position))
                .ToList();
            next += positions.Length;
            var known = parts.FindAll(part => double.IsFinite(part.Value));

            // Where days are gathered into weeks, each day is first added up by itself.
            var byTime = known.GroupBy(part => timeIndex.Reading.Rows[part.Position]!.Value.End);
            sumsByPeriod.Add([.. byTime.Select(time => time.Sum(part => part.Value))]);
            if (known.Count > 0)
            {
                blankCells.AddRange(parts.Except(known).Select(part => field.CellAt(part.Position)));
            }
        }

        if (table.IsLineList)
        {
            return (sumsByPeriod.ConvertAll(sums => sums.Sum()), SeriesKind.Counts);
        }

        Warnings.WarnOfField(field, blankCells, values, diagnostics);
        return Gather(field, sumsByPeriod, diagnostics);
    }

    /// <summary>
    /// Counts are added up over each period. A running total or a level is not: a week has that of its last day.
    /// </summary>
    private (List<double> Sums, SeriesKind? Kind) Gather(
        DataField field,
        List<List<double>> sumsByPeriod,
        DiagnosticBag diagnostics
    )
    {
        var ungathered = new TimeSeries(field.Name, [.. sumsByPeriod.SelectMany(sums => sums)], field.CellAt);
        var keepsLast = ungathered.Kind == SeriesKind.RunningTotal || TimeSeries.IsNamedAsLevel(field.Name);
        var gathersRows = sumsByPeriod.Exists(sums => sums.Count > 1);
        if (keepsLast && gathersRows)
        {
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                request.DataLinePlace,
                LocalizedText.Of(
                    $"""
                    "{field.Name}" looks like a running total or a level, so each period has the value of its last row
                    """
                ),
                LocalizedText.Of("if it holds new cases, put the word \"new\" or \"baru\" in its name")
            );
        }

        var gathered = sumsByPeriod.ConvertAll(sums =>
            sums switch
            {
                [] => double.NaN,
                [.., var last] when keepsLast => last,
                _ => sums.Sum(),
            }
        );
        return (gathered, gathersRows ? ungathered.Kind : null);
    }

    /// <summary>Each series with its labels and figures, among which totals are looked for.</summary>
    private List<SummedPart> CreateParts()
    {
        var countFields = MayCompareFigures() ? ChooseCountFields() : [];
        var parts = Series.FirstPositions.ConvertAll(position => CreateEmptyPart(position, countFields));
        foreach (var (time, positions) in PositionsByTime.Index())
        {
            foreach (var position in positions)
            {
                foreach (var (index, field) in countFields.Index())
                {
                    // Where days are gathered into weeks, a series has several rows at a time.
                    var figures = parts[Series.IndexAt(position)].Figures[index];
                    var value = WrittenNumber.FigureIn(field.CellAt(position).Value);
                    if (!double.IsNaN(value))
                    {
                        figures[time] = double.IsNaN(figures[time]) ? value : figures[time] + value;
                    }
                }
            }
        }

        return parts;
    }

    /// <summary>Rows with no labels may be single cases or clusters, among which a sum is chance.</summary>
    private bool MayCompareFigures()
    {
        var labelsRecur = PositionsByTime.Count == 1 || Series.Positions.Count >= MinRowsPerSeries * Series.Count;
        var areLabelledSeries = Series.LabelFields.Count > 0 && labelsRecur;
        var hasEverySeriesAtEveryTime = PositionsByTime.All(rows => rows.Length == Series.Count);
        var figureCount = (long)Series.Count * PositionsByTime.Count;
        return (areLabelledSeries || hasEverySeriesAtEveryTime) && figureCount <= MaxFiguresCompared;
    }

    private List<DataField> ChooseCountFields() =>
        [
            .. table
                .Fields.Where(field => !ColumnMeaning.HoldsLabels(table, field))
                .Where(field => !ColumnMeaning.IsNamedAsIdentifier(field.Name))
                .Where(field => !ColumnMeaning.IsNamedAsOtherMeasure(field.Name))
                .OrderByDescending(field => ColumnMeaning.IsNamedAsCases(field.Name))
                .Take(MaxFieldsCompared),
        ];

    private SummedPart CreateEmptyPart(int position, List<DataField> countFields)
    {
        SheetCell CellAt(int field, int time)
        {
            var ownPosition = PositionsByTime[time].First(other => Series.IndexAt(other) == Series.IndexAt(position));
            return countFields[field].CellAt(ownPosition);
        }

        var labelFields = Series.LabelFields;
        var labels = labelFields.Select(field => field.CellAt(position).Text).Append(FindOtherTotalLabel(position));
        var figures = countFields.Select(_ => Enumerable.Repeat(double.NaN, PositionsByTime.Count).ToArray());
        var firstCell = labelFields.Count > 0 ? labelFields[^1].CellAt(position) : table.TimeCells[position];
        return new SummedPart([.. labels], [.. figures], firstCell, CellAt);
    }

    /// <summary>"Jumlah" often stands in the column of row numbers, at the left end of a merged cell.</summary>
    private string FindOtherTotalLabel(int position) =>
        table
            .Fields.Except(Series.LabelFields)
            .Where(field => field.IsLabel || ColumnMeaning.IsNamedAsIdentifier(field.Name))
            .Select(field => field.CellAt(position).Text)
            .FirstOrDefault(TotalLabels.IsSummary, "");
}
