using Wabah.Analysis;
using Wabah.Model;

namespace Wabah.Sweeps;

/// <summary>
/// A sweep over one or two factors, ready to draw: each outcome's mean in a grid of cells, and the line where R0 = 1.
/// </summary>
/// <param name="axes">One axis for each factor.</param>
/// <param name="outcomes">The outcomes of the sweep.</param>
/// <param name="means">The means, by outcome, cell of the first axis and cell of the second.</param>
/// <param name="thresholdContour">Where R0 = 1.</param>
internal sealed class SweepMap(
    IReadOnlyList<SweepAxis> axes,
    IReadOnlyList<Outcome> outcomes,
    double[,,] means,
    IReadOnlyList<PlaneSegment> thresholdContour
)
{
    public IReadOnlyList<SweepAxis> Axes => axes;

    public IReadOnlyList<Outcome> Outcomes => outcomes;

    /// <summary>
    /// Where R0 = 1, with the first factor as X and the second as Y. For one factor, only each segment's X counts.
    /// </summary>
    public IReadOnlyList<PlaneSegment> ThresholdContour => thresholdContour;

    /// <summary>An outcome's mean in a cell; NaN if no run there gave it a value.</summary>
    public double Mean(int outcome, int xCell, int yCell = 0) => means[outcome, xCell, yCell];
}
