using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// Evenly spaced times that land on the decimals meant: three steps of 0.1 reach 0.3, and not 0.30000000000000004.
/// </summary>
/// <remarks>
/// The start and the spacing are scaled up until both are whole numbers, which add and multiply exactly. The only
/// rounding is then the last division by the scale.
/// </remarks>
internal readonly struct TimeGrid
{
    private readonly double scaledStart;
    private readonly double scaledSpacing;
    private readonly double scale;

    public TimeGrid(double start, double spacing)
    {
        scaledStart = start;
        scaledSpacing = spacing;
        scale = 1;

        // The last candidate serves a spacing such as 1/3 or 1/24, which is no decimal.
        double[] candidates = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, Math.Round(1 / spacing)];
        foreach (var candidate in candidates)
        {
            var wholeStart = Math.Round(start * candidate);
            var wholeSpacing = Math.Round(spacing * candidate);
            if (wholeStart / candidate == start && wholeSpacing / candidate == spacing)
            {
                scaledStart = wholeStart;
                scaledSpacing = wholeSpacing;
                scale = candidate;
                break;
            }
        }
    }

    /// <summary>The time after a number of steps.</summary>
    public double this[long step] => (scaledStart + (step * scaledSpacing)) / scale;

    /// <summary>The same arithmetic as a formula, so that another program can land on the very same times.</summary>
    public Expr FormulaFor(Expr step) => (scaledStart + (step * scaledSpacing)) / scale;
}
