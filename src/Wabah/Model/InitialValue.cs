using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// The symbol for a compartment's or a quantity's value at the start, such as <c>S(0)</c> or <c>N(0)</c>.
/// </summary>
internal sealed class InitialValue(string quantityName) : Symbol(NameFor(quantityName))
{
    /// <summary>The name before the brackets.</summary>
    public string QuantityName { get; } = quantityName;

    public static string NameFor(string name) => $"{name}(0)";
}
