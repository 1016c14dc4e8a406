using Wabah.Algebra;

namespace Wabah;

/// <summary>A quantity to follow through time, under the name that its column or key gets.</summary>
internal sealed record NamedQuantity(string Name, Expr Formula)
{
    public static List<NamedQuantity> Compartments(Study study) =>
        [.. study.Compartments.Select(name => new NamedQuantity(name, new Symbol(name)))];
}
