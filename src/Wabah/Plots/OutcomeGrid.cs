using Wabah.Sweeps;

namespace Wabah.Plots;

/// <summary>One outcome at every point of a grid over one parameter or two.</summary>
/// <param name="Factors">The parameters, with their ranges and their numbers of points.</param>
/// <param name="Values">
/// The outcome by the first parameter's point and the second's, or 0 if there is no second. It is NaN where unknown.
/// </param>
internal sealed record OutcomeGrid(IReadOnlyList<SweepFactor> Factors, double[,] Values)
{
    /// <summary>The values that are known, from the lowest to the highest.</summary>
    public IReadOnlyList<double> Known { get; } = [.. Values.Cast<double>().Where(double.IsFinite).Order()];

    public bool IsComplete => Known.Count == Values.Length;

    public bool IsConstant => Trends.Of(Known) == Trend.Level;

    /// <param name="factors">The parameters.</param>
    /// <param name="valueOfRun">The outcome in each run of their <see cref="SweepDesign.Grid"/>.</param>
    public static OutcomeGrid Create(IReadOnlyList<SweepFactor> factors, Func<int, double> valueOfRun)
    {
        var rowCount = factors.Count > 1 ? factors[1].PointCount!.Value : 1;
        var values = new double[factors[0].PointCount!.Value, rowCount];
        for (var run = 0; run < values.Length; run++)
        {
            var value = valueOfRun(run);
            values[run / rowCount, run % rowCount] = double.IsFinite(value) ? value : double.NaN;
        }

        return new OutcomeGrid(factors, values);
    }

    /// <summary>The values as one factor rises, with the other at one of its points.</summary>
    public List<double> Along(int factor, int otherPoint = 0) =>
        [
            .. Enumerable
                .Range(0, Values.GetLength(factor))
                .Select(point => factor == 0 ? Values[point, otherPoint] : Values[otherPoint, point]),
        ];

    /// <summary>All the ways in which the outcome moves as one factor rises, anywhere on the grid.</summary>
    public Trend TrendAlong(int factor) =>
        LinesAlong(factor).Aggregate(Trend.Level, (trend, line) => trend | Trends.Of(line));

    /// <summary>The share of the grid's lines along one factor on which the outcome passes a level.</summary>
    public double SharePassing(double level, int factor) =>
        LinesAlong(factor)
            .Average(line => line.Any(value => value < level) && line.Any(value => value > level) ? 1 : 0);

    /// <summary>Whether the outcome changes at every step of one factor, everywhere on the grid.</summary>
    public bool NeverRestsAlong(int factor) => LinesAlong(factor).All(Trends.NeverRests);

    /// <summary>The outcome between the points of a grid over two factors, by bilinear interpolation.</summary>
    public double Interpolate(double x, double y)
    {
        var (column, right) = Locate(Factors[0], x);
        var (row, up) = Locate(Factors[1], y);
        var below = double.Lerp(Values[column, row], Values[column + 1, row], right);
        var above = double.Lerp(Values[column, row + 1], Values[column + 1, row + 1], right);
        return double.Lerp(below, above, up);
    }

    /// <summary>The point just below a value, and the share of the way from there to the next.</summary>
    private static (int Point, double Share) Locate(SweepFactor factor, double value)
    {
        var last = factor.PointCount!.Value - 1;
        var position = Math.Clamp((value - factor.Low) / (factor.High - factor.Low), 0, 1) * last;
        var point = Math.Min((int)position, last - 1);
        return (point, position - point);
    }

    private IEnumerable<List<double>> LinesAlong(int factor) =>
        Enumerable.Range(0, Values.GetLength(1 - factor)).Select(otherPoint => Along(factor, otherPoint));
}
