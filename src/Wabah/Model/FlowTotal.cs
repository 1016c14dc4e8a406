using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>A date or a data column's first value: a number that is shown as it was written.</summary>
internal sealed class NamedConstant(string text, double value) : Symbol(text)
{
    public double Value { get; } = value;
}

/// <summary>A quantity's value at the start, such as <c>S(0)</c>.</summary>
internal sealed class InitialValue(string quantityName) : Symbol(NameFor(quantityName))
{
    public string QuantityName { get; } = quantityName;

    public static string NameFor(string name) => $"{name}(0)";
}

/// <summary>What has flowed: since the start for <c>total(…)</c>, and over the last period for <c>new(…)</c>.</summary>
internal sealed class FlowTotal(bool isPerPeriod, string? from, string? to, bool fromAnywhere)
    : Symbol($"{(isPerPeriod ? "new" : "total")}({(fromAnywhere ? to : FormatArrow(from, to))})")
{
    public bool IsPerPeriod { get; } = isPerPeriod;

    public string? From { get; } = from;

    public string? To { get; } = to;

    public bool FromAnywhere { get; } = fromAnywhere;

    public static FlowTotal Into(string compartment) => new(isPerPeriod: false, null, compartment, fromAnywhere: true);

    public static string FormatArrow(string? from, string? to) => $"{from} -> {to}".Trim();
}
