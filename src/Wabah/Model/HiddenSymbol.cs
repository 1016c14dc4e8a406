using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>What a <see cref="HiddenSymbol"/> holds.</summary>
internal enum HiddenKind
{
    /// <summary>The quantity's value as one of its lower layers gives it.</summary>
    Layer,

    /// <summary>1 while an override or a fitted period is in force, and otherwise 0.</summary>
    Window,

    /// <summary>1 once a jump has set the quantity, and 0 before.</summary>
    JumpFlag,

    /// <summary>The value that a jump last gave the quantity.</summary>
    JumpValue,
}

/// <summary>
/// A symbol that the compiler adds to a model, for one part of a quantity that a scenario, an override or a jump
/// changes.
/// </summary>
/// <remarks>
/// Its name, such as <c>beta#0</c>, is a key that no study can write, since <c>#</c> starts a comment. What it stands
/// for is told by its properties.
/// </remarks>
internal sealed class HiddenSymbol : Symbol
{
    private HiddenSymbol(string quantityName, HiddenKind kind, string suffix)
        : base($"{quantityName}#{suffix}")
    {
        QuantityName = quantityName;
        Kind = kind;
    }

    /// <summary>The quantity that this is a part of, as the study writes it.</summary>
    public string QuantityName { get; }

    public HiddenKind Kind { get; }

    /// <summary>One of a quantity's layers, counted from 0 at the bottom.</summary>
    public static HiddenSymbol Layer(string quantityName, int layer) => new(quantityName, HiddenKind.Layer, $"{layer}");

    /// <summary>The window of the override that makes up one of a quantity's layers.</summary>
    public static HiddenSymbol OverrideWindow(string quantityName, int layer) =>
        new(quantityName, HiddenKind.Window, $"window{layer}");

    /// <summary>The window of a fitted rate's later period. The first of them is period 1.</summary>
    public static HiddenSymbol PeriodWindow(string quantityName, int period) =>
        new(quantityName, HiddenKind.Window, $"window-{period}");

    public static HiddenSymbol JumpFlag(string quantityName) => new(quantityName, HiddenKind.JumpFlag, "jumped");

    public static HiddenSymbol JumpValue(string quantityName) => new(quantityName, HiddenKind.JumpValue, "value");
}
