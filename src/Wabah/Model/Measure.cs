using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>The ways to read one number off a run.</summary>
internal enum MeasureKind
{
    /// <summary>The value at a time: <c>I(30)</c>.</summary>
    At,

    /// <summary>The value at the end: <c>final(R)</c>.</summary>
    Final,

    /// <summary>The largest value: <c>peak(I)</c>.</summary>
    Peak,

    /// <summary>The time of the largest value: <c>peak_time(I)</c>.</summary>
    PeakTime,

    /// <summary>The time at which the quantity falls below a level: <c>end_time(I, 10)</c>.</summary>
    EndTime,

    /// <summary>The mean absolute percentage error against the data: <c>mape(I)</c>.</summary>
    Mape,

    /// <summary>The basic reproduction number.</summary>
    R0,

    /// <summary>The effective reproduction number at a time: <c>Reff(30)</c>.</summary>
    Reff,
}

/// <summary>
/// The symbol for one number that is read off a run, such as <c>peak(I)</c>. Outcomes are formulas of these.
/// </summary>
internal sealed class Measure(MeasureKind kind, Expr quantity, double argument = Measure.DefaultEndLevel)
    : Symbol(Format(kind, quantity, argument))
{
    /// <summary>The level of an <c>end_time</c> that names none: one case.</summary>
    public const double DefaultEndLevel = 1;

    /// <summary>The measures that are written as a function of a quantity, by the function's name.</summary>
    public static readonly IReadOnlyDictionary<string, MeasureKind> Functions = new Dictionary<string, MeasureKind>
    {
        ["final"] = MeasureKind.Final,
        ["peak"] = MeasureKind.Peak,
        ["peak_time"] = MeasureKind.PeakTime,
        ["end_time"] = MeasureKind.EndTime,
        ["mape"] = MeasureKind.Mape,
    };

    public MeasureKind Kind { get; } = kind;

    /// <summary>What is measured. The reproduction numbers do not use it.</summary>
    public Expr Quantity { get; } = quantity;

    /// <summary>The time for <c>At</c> and <c>Reff</c>, and the level for <c>EndTime</c>.</summary>
    public double Argument { get; } = argument;

    /// <summary>Whether the number is a time, and so may be shown as a date.</summary>
    public bool IsTime => Kind is MeasureKind.PeakTime or MeasureKind.EndTime;

    private static string Format(MeasureKind kind, Expr quantity, double argument)
    {
        Expr number = argument;
        return kind switch
        {
            MeasureKind.R0 => "R0",
            MeasureKind.Reff => $"Reff({number})",
            MeasureKind.At => $"{quantity}({number})",
            MeasureKind.Final when quantity is FlowTotal { IsPerPeriod: false } => quantity.ToString(),
            MeasureKind.EndTime when argument != DefaultEndLevel => $"end_time({quantity}, {number})",
            _ => $"{FunctionName(kind)}({quantity})",
        };
    }

    private static string FunctionName(MeasureKind kind) => Functions.First(function => function.Value == kind).Key;
}
