using Wabah.Numerics;
using Wabah.Solvers.Ode;

namespace Wabah.Sweeps;

/// <summary>A sweep over one or two factors, averaged into no more cells than a figure can show.</summary>
internal sealed class SweepMap
{
    private readonly Ensemble ensemble;
    private readonly double[] sums;
    private readonly long[] counts;

    /// <param name="ensemble">The sweep.</param>
    /// <param name="points">How many different points it has.</param>
    public SweepMap(Ensemble ensemble, long points)
    {
        this.ensemble = ensemble;
        Factors = ensemble.SweepDesign.Factors;
        var (most, sampled) = Factors.Count == 1 ? (600, points) : (100, (long)Math.Sqrt(points / 12.0));
        CellCounts = [.. Factors.Select(sweepFactor => (int)Math.Clamp(sweepFactor.PointCount ?? sampled, 1, most)), 1];
        (sums, counts) = (
            new double[CellCounts[0] * CellCounts[1] * Outcomes.Count],
            new long[CellCounts[0] * CellCounts[1] * Outcomes.Count]
        );
    }

    public IReadOnlyList<SweepFactor> Factors { get; }

    public IReadOnlyList<Wabah.Model.Outcome> Outcomes => ensemble.Outcomes;

    /// <summary>The number of cells along each factor.</summary>
    public IReadOnlyList<int> CellCounts { get; }

    /// <summary>The mean of an outcome in a cell; NaN if no run there gave it a value.</summary>
    public double this[int outcome, int i, int j] => sums[Index(outcome, i, j)] / counts[Index(outcome, i, j)];

    public void Add(EnsembleSlice ensembleSlice)
    {
        for (var start = 0; start < ensembleSlice.Rows.Length; start += ensemble.ColumnCount)
        {
            var row = ensembleSlice.Rows.AsSpan(start, ensemble.ColumnCount);
            var i = CellOf(0, row[0]);
            var j = Factors.Count > 1 ? CellOf(1, row[1]) : 0;
            for (var outcome = 0; outcome < Outcomes.Count; outcome++)
            {
                if (double.IsFinite(row[Factors.Count + outcome]))
                {
                    sums[Index(outcome, i, j)] += row[Factors.Count + outcome];
                    counts[Index(outcome, i, j)]++;
                }
            }
        }
    }

    /// <summary>A factor's value so many cells along. A grid's points lie in the middles of their cells.</summary>
    public double FactorValueAt(int factor, double cells) =>
        Factors[factor]
            .ValueAt(
                Factors[factor].PointCount is { } count and > 1
                    ? ((cells * count / CellCounts[factor]) - 0.5) / (count - 1)
                    : cells / CellCounts[factor]
            );

    /// <summary>Where R0 = 1: pieces of a curve, or for one factor pieces of no length.</summary>
    public List<(CurvePoint From, CurvePoint To)> FindThresholdContour()
    {
        CurvePoint Place((double X, double Y) at) =>
            new(Factors[0].ValueAt(at.X), Factors.Count > 1 ? Factors[1].ValueAt(at.Y) : 0);
        double Excess(double x, double y) =>
            Place((x, y)) is var at && Factors.Count > 1
                ? ensemble.R0At(at.Time, at.Value) - 1
                : ensemble.R0At(at.Time) - 1;
        return
        [
            .. Contour
                .FindSegments(Excess, 40)
                .Select(piece => (Place(piece.From), Place(piece.To)))
                .DistinctBy(piece => Factors.Count > 1 ? piece : (object)(float)piece.Item1.Time),
        ];
    }

    private int Index(int outcome, int i, int j) => (((outcome * CellCounts[0]) + i) * CellCounts[1]) + j;

    private int CellOf(int factor, double value) =>
        Math.Clamp(
            (int)((value - FactorValueAt(factor, 0)) / (FactorValueAt(factor, 1) - FactorValueAt(factor, 0))),
            0,
            CellCounts[factor] - 1
        );
}
