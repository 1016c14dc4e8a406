using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>A flow that an <c>infections</c> line names. Its source is null if it comes from outside.</summary>
internal sealed record DeclaredArrow(int? From, int To, Place Place);

/// <summary>What a study itself says of its compartments and flows, in place of what would be inferred.</summary>
/// <param name="Infected">The compartments on the <c>infected</c> line, or null if there is no such line.</param>
/// <param name="Infectious">Those on the <c>infectious</c> line, if there is one.</param>
/// <param name="Infections">The flows on the <c>infections</c> line, if there is one.</param>
internal sealed record DeclaredRoles(
    IReadOnlyList<int>? Infected,
    IReadOnlyList<int> Infectious,
    IReadOnlyList<DeclaredArrow> Infections
)
{
    public static DeclaredRoles Bind(IReadOnlyList<Statement> statements, ExpressionBinder binder, Structure structure)
    {
        int? BindName(NameSyntax? name) =>
            name is not null && binder.BindCompartment(name) is { } bound ? structure.IndexOf(bound) : null;
        List<int>? BindList(IReadOnlyList<NameSyntax>? names) =>
            names?.Select(BindName).OfType<int>().Distinct().ToList();

        var arrows = new List<DeclaredArrow>();
        foreach (var arrow in statements.OfType<InfectionsStatement>().FirstOrDefault()?.Flows ?? [])
        {
            var from = BindName(arrow.From);
            if (BindName(arrow.To) is { } to)
            {
                arrows.Add(new DeclaredArrow(from, to, arrow.Place));
            }
        }

        return new DeclaredRoles(
            BindList(statements.OfType<InfectedStatement>().FirstOrDefault()?.Compartments),
            BindList(statements.OfType<InfectiousStatement>().FirstOrDefault()?.Compartments) ?? [],
            arrows
        );
    }
}
