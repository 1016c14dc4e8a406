using Wabah.Algebra;

namespace Wabah.Models;

/// <summary>A date or a data column's first value: a number that is shown as it was written.</summary>
internal sealed class Literal(string text, double value) : Symbol(text)
{
    public double Value { get; } = value;
}

/// <summary>A quantity's value at the start, such as <c>S(0)</c>.</summary>
internal sealed class StartValue(string of) : Symbol(NameFor(of))
{
    public string Of { get; } = of;

    public static string NameFor(string name) => $"{name}(0)";
}

/// <summary>What has flowed: since the start for <c>total(…)</c>, and over the last period for <c>new(…)</c>.</summary>
internal sealed class Tally(bool isNew, string? from, string? to, bool fromAnywhere)
    : Symbol($"{(isNew ? "new" : "total")}({(fromAnywhere ? to : Arrow(from, to))})")
{
    public bool IsNew { get; } = isNew;

    public string? From { get; } = from;

    public string? To { get; } = to;

    public bool FromAnywhere { get; } = fromAnywhere;

    public static Tally Into(string compartment) => new(isNew: false, null, compartment, fromAnywhere: true);

    public static string Arrow(string? from, string? to) => $"{from} -> {to}".Trim();
}
