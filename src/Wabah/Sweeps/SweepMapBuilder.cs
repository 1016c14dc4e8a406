using Wabah.Analysis;

namespace Wabah.Sweeps;

/// <summary>
/// Averages the runs of a sweep over one or two factors into a <see cref="SweepMap"/>, as they arrive. It keeps only a
/// sum and a count for each cell, so a sweep of any size can be drawn.
/// </summary>
internal sealed class SweepMapBuilder
{
    // The most cells along an axis that a figure can show: for a curve of one factor, and for a heat map of two.
    private const int MaxCurveCells = 600;
    private const int MaxHeatMapCells = 100;

    /// <summary>How many sampled points a heat map's cell should get on average, so that few cells are empty.</summary>
    private const double PointsPerHeatMapCell = 12;

    /// <summary>The number of cells along each side of the grid on which R0 = 1 is searched for.</summary>
    private const int ContourCellCount = 40;

    private readonly Ensemble ensemble;
    private readonly SweepAxis xAxis;
    private readonly SweepAxis? yAxis;

    // Both are indexed by outcome, cell of the x axis and cell of the y axis.
    private readonly double[,,] sums;
    private readonly long[,,] counts;

    /// <param name="ensemble">The sweep.</param>
    /// <param name="pointCount">The number of different points in its design, not counting repeats.</param>
    public SweepMapBuilder(Ensemble ensemble, long pointCount)
    {
        this.ensemble = ensemble;
        var factors = ensemble.Design.Factors;
        if (factors.Count == 1)
        {
            xAxis = CreateAxis(factors[0], pointCount, MaxCurveCells);
        }
        else
        {
            var cellsIfSampled = (long)Math.Sqrt(pointCount / PointsPerHeatMapCell);
            xAxis = CreateAxis(factors[0], cellsIfSampled, MaxHeatMapCells);
            yAxis = CreateAxis(factors[1], cellsIfSampled, MaxHeatMapCells);
        }

        sums = new double[OutcomeCount, xAxis.CellCount, YCellCount];
        counts = new long[OutcomeCount, xAxis.CellCount, YCellCount];
    }

    private int OutcomeCount => ensemble.Outcomes.Count;

    private int YCellCount => yAxis?.CellCount ?? 1;

    public void Add(EnsembleSlice slice)
    {
        var factorCount = ensemble.Design.Factors.Count;
        var runCount = slice.RunCount;
        for (var run = 0; run < runCount; run++)
        {
            var row = slice.Row(run);
            var x = xAxis.CellOf(row[0]);
            var y = yAxis?.CellOf(row[1]) ?? 0;
            var outcomes = row[factorCount..];
            for (var outcome = 0; outcome < outcomes.Length; outcome++)
            {
                if (double.IsFinite(outcomes[outcome]))
                {
                    sums[outcome, x, y] += outcomes[outcome];
                    counts[outcome, x, y]++;
                }
            }
        }
    }

    /// <summary>Takes the means of the runs added so far, and traces the line where R0 = 1.</summary>
    public SweepMap Build()
    {
        var means = new double[OutcomeCount, xAxis.CellCount, YCellCount];
        for (var outcome = 0; outcome < OutcomeCount; outcome++)
        {
            for (var x = 0; x < xAxis.CellCount; x++)
            {
                for (var y = 0; y < YCellCount; y++)
                {
                    means[outcome, x, y] = sums[outcome, x, y] / counts[outcome, x, y];
                }
            }
        }

        SweepAxis[] axes = yAxis is null ? [xAxis] : [xAxis, yAxis];
        return new SweepMap(axes, ensemble.Outcomes, means, TraceThreshold());
    }

    private static SweepAxis CreateAxis(SweepFactor factor, long cellsIfSampled, int maxCells) =>
        new(factor, (int)Math.Clamp(factor.PointCount ?? cellsIfSampled, 1, maxCells));

    private List<PlaneSegment> TraceThreshold()
    {
        double R0AboveOne(double x, double y) => R0At(FromUnitSquare(x, y)) - 1;
        var segments = PlaneSegment.TraceZeros(R0AboveOne, ContourCellCount, FromUnitSquare);

        // With one factor, every row of the grid finds the same crossings, and they differ only by rounding.
        var distinct = yAxis is null ? segments.DistinctBy(segment => (float)segment.From.X) : segments.Distinct();
        return [.. distinct];
    }

    private PlanePoint FromUnitSquare(double x, double y) =>
        new(xAxis.Factor.ValueAt(x), yAxis?.Factor.ValueAt(y) ?? 0);

    private double R0At(PlanePoint point) => yAxis is null ? ensemble.R0At(point.X) : ensemble.R0At(point.X, point.Y);
}
