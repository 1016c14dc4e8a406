using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>
/// One number to estimate: a fitted parameter's value from a time on. It is searched on a scale where a step of 1 is a
/// large one: the logarithm if it cannot be negative, and otherwise a quarter of its range.
/// </summary>
internal sealed record FittedParameter(FitLine Line, int PeriodIndex, double From, double Until)
{
    /// <summary>A range that begins at 0 is logarithmic down to this share of its top, and linear below.</summary>
    private const double Bend = 1e-6;

    /// <summary>The input of the model that holds it.</summary>
    public string InputName => $"{Line.Name}@{PeriodIndex}";

    public bool ChangesOverTime => PeriodIndex > 0 || double.IsFinite(Until);

    public double MinCoordinate { get; } = Scale(Line, Line.Low);

    public double MaxCoordinate { get; } = Scale(Line, Line.High);

    private bool IsLogarithmic { get; } = HasLogarithm(Line);

    private double Offset { get; } = OffsetOf(Line);

    /// <summary>Its name in tables and JSON: <c>beta</c> at first, and then <c>beta from 2020-04-17</c>.</summary>
    public string Name(Timeline timeline) => PeriodIndex == 0 ? Line.Name : $"{Line.Name} from {timeline.Format(From)}";

    public LocalizedText Label(Timeline timeline) =>
        PeriodIndex == 0 ? Line.Name : LocalizedText.Of($"{Line.Name} from {timeline.Format(From)}");

    public double ToCoordinate(double value) => Scale(Line, value);

    public double ToValue(double u) =>
        u <= MinCoordinate ? Line.Low
        : u >= MaxCoordinate ? Line.High
        : IsLogarithmic ? Math.Exp(u) - Offset
        : Line.Low + (u * ValuePerCoordinate(0));

    /// <summary>How fast the value moves with the scale.</summary>
    public double ValuePerCoordinate(double value) => IsLogarithmic ? value + Offset : (Line.High - Line.Low) / 4;

    public bool IsAtBound(double value) =>
        ToCoordinate(value) is var u && (u <= MinCoordinate + 1e-6 || u >= MaxCoordinate - 1e-6);

    private static bool HasLogarithm(FitLine line) => line.Low >= 0 && line.High > 3 * line.Low;

    private static double OffsetOf(FitLine line) => line.Low > 0 ? 0 : Bend * line.High;

    private static double Scale(FitLine line, double value) =>
        HasLogarithm(line) ? Math.Log(value + OffsetOf(line)) : 4 * (value - line.Low) / (line.High - line.Low);
}
