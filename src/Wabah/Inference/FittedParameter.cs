using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>
/// One number to estimate: the value of a <c>fit</c> line's parameter during one period. A line whose rate never
/// changes has a single period.
/// </summary>
/// <remarks>
/// Searches do not move the <em>value</em> itself but its <em>coordinate</em>, on which a step of 1 is a large one for
/// every parameter. The coordinate is the logarithm of the value if the range is wide and not negative. Otherwise it
/// runs evenly from 0 to 4 over the range. A <em>point</em> is an array with a coordinate for each parameter.
/// </remarks>
/// <param name="Line">The fit line.</param>
/// <param name="PeriodIndex">Which of the line's periods this is, from 0.</param>
/// <param name="From">When the period begins.</param>
/// <param name="Until">When it ends; infinity for the last one.</param>
internal sealed record FittedParameter(FitLine Line, int PeriodIndex, double From, double Until)
{
    /// <summary>A coordinate that is this close to a bound counts as on it.</summary>
    public const double BoundTolerance = 1e-6;

    /// <summary>A range is wide if its top is more than this many times its bottom.</summary>
    private const double WideRangeRatio = 3;

    /// <summary>The length of a range in coordinates that are not logarithmic.</summary>
    private const double LinearLength = 4;

    /// <summary>If a range begins at 0, this share of its top is added to a value so that 0 has a logarithm.</summary>
    private const double LogOffsetShare = 1e-6;

    private readonly bool isLogarithmic = IsLogarithmic(Line);
    private readonly double logOffset = LogOffset(Line);

    /// <summary>The name of the model's input that holds the value. No name in a study can have an @.</summary>
    public string InputName => $"{Line.Name}@{PeriodIndex}";

    /// <summary>Whether its line has more than one period.</summary>
    public bool ChangesOverTime => PeriodIndex > 0 || double.IsFinite(Until);

    public double MinCoordinate { get; } = ToCoordinate(Line, Line.Low);

    public double MaxCoordinate { get; } = ToCoordinate(Line, Line.High);

    /// <summary>
    /// Its name in JSON and CSV: <c>beta</c> in the first period, and then <c>beta from 2020-04-17</c>.
    /// </summary>
    public string Name(Timeline timeline) => Label(timeline).English;

    /// <summary>The same name in the reader's language.</summary>
    public LocalizedText Label(Timeline timeline) =>
        PeriodIndex == 0 ? Line.Name : LocalizedText.Of($"{Line.Name} from {timeline.Format(From)}");

    public double ToCoordinate(double value) => ToCoordinate(Line, value);

    /// <summary>The value at a coordinate. On or past a bound, it is exactly that bound.</summary>
    public double ToValue(double coordinate)
    {
        if (coordinate <= MinCoordinate)
        {
            return Line.Low;
        }

        if (coordinate >= MaxCoordinate)
        {
            return Line.High;
        }

        return isLogarithmic ? Math.Exp(coordinate) - logOffset : Line.Low + (coordinate * LinearSlope);
    }

    /// <summary>The derivative of the value with respect to the coordinate, at a given value.</summary>
    public double ValuePerCoordinate(double value) => isLogarithmic ? value + logOffset : LinearSlope;

    /// <summary>The value that lies a share of the way through the range.</summary>
    public double ValueAtShare(double share) => Line.Low + (share * (Line.High - Line.Low));

    /// <summary>The coordinate that lies a share of the way from the lowest coordinate to the highest.</summary>
    public double CoordinateAtShare(double share) => MinCoordinate + (share * (MaxCoordinate - MinCoordinate));

    public double ClampValue(double value) => Math.Clamp(value, Line.Low, Line.High);

    public double ClampCoordinate(double coordinate) => Math.Clamp(coordinate, MinCoordinate, MaxCoordinate);

    public bool IsAtBound(double value)
    {
        var coordinate = ToCoordinate(value);
        return coordinate <= MinCoordinate + BoundTolerance || coordinate >= MaxCoordinate - BoundTolerance;
    }

    private double LinearSlope => (Line.High - Line.Low) / LinearLength;

    private static bool IsLogarithmic(FitLine line) => line.Low >= 0 && line.High > WideRangeRatio * line.Low;

    private static double LogOffset(FitLine line) => line.Low > 0 ? 0 : LogOffsetShare * line.High;

    private static double ToCoordinate(FitLine line, double value) =>
        IsLogarithmic(line)
            ? Math.Log(value + LogOffset(line))
            : LinearLength * (value - line.Low) / (line.High - line.Low);
}
