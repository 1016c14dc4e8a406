using Wabah.Language;
using Wabah.Models;

namespace Wabah.Inference;

/// <summary>
/// One number to estimate: a fitted parameter's value from a time on. It is searched on a scale where a step of 1 is a
/// large one: the logarithm if it cannot be negative, and otherwise a quarter of its range.
/// </summary>
internal sealed record Unknown(FitLine Line, int Period, double From, double Until)
{
    /// <summary>A range that begins at 0 is logarithmic down to this share of its top, and linear below.</summary>
    private const double Bend = 1e-6;

    /// <summary>The input of the model that holds it.</summary>
    public string Input => $"{Line.Name}@{Period}";

    public bool Changes => Period > 0 || double.IsFinite(Until);

    public double Least { get; } = Scale(Line, Line.Low);

    public double Most { get; } = Scale(Line, Line.High);

    private bool IsLogarithmic { get; } = HasLogarithm(Line);

    private double Offset { get; } = OffsetOf(Line);

    /// <summary>Its name in tables and JSON: <c>beta</c> at first, and then <c>beta from 2020-04-17</c>.</summary>
    public string Name(Timeline timeline) => Period == 0 ? Line.Name : $"{Line.Name} from {timeline.Spell(From)}";

    public LocalizedText Label(Timeline timeline) =>
        Period == 0 ? Line.Name : LocalizedText.Of($"{Line.Name} from {timeline.Spell(From)}");

    public double ToScale(double value) => Scale(Line, value);

    public double ToValue(double u) =>
        u <= Least ? Line.Low
        : u >= Most ? Line.High
        : IsLogarithmic ? Math.Exp(u) - Offset
        : Line.Low + (u * Stretch(0));

    /// <summary>How fast the value moves with the scale.</summary>
    public double Stretch(double value) => IsLogarithmic ? value + Offset : (Line.High - Line.Low) / 4;

    public bool IsAtBound(double value) => ToScale(value) is var u && (u <= Least + 1e-6 || u >= Most - 1e-6);

    private static bool HasLogarithm(FitLine line) => line.Low >= 0 && line.High > 3 * line.Low;

    private static double OffsetOf(FitLine line) => line.Low > 0 ? 0 : Bend * line.High;

    private static double Scale(FitLine line, double value) =>
        HasLogarithm(line) ? Math.Log(value + OffsetOf(line)) : 4 * (value - line.Low) / (line.High - line.Low);
}
