using Wabah.Algebra;
using Wabah.Diagnostics;

namespace Wabah.Model;

/// <summary>A movement between compartments, known by their positions. A null end is outside the model.</summary>
internal sealed record Flow(int? From, int? To, Expr Rate, Place Place, string? Description = null);

/// <summary>
/// What all the scenarios of a study share: its compartments, the flows between them and their equations.
/// </summary>
/// <param name="Compartments">The names, in order of first appearance.</param>
/// <param name="Flows">As written, or as recovered from the equations.</param>
/// <param name="Derivatives">Each compartment's equation: as written, or else the sum of its flows.</param>
/// <param name="Places">Where each compartment first appears.</param>
/// <param name="HasRecoveredFlows">Whether the study has equations, from which flows were recovered.</param>
internal sealed record Structure(
    IReadOnlyList<string> Compartments,
    IReadOnlyList<Flow> Flows,
    IReadOnlyList<Expr> Derivatives,
    IReadOnlyList<Place> Places,
    bool HasRecoveredFlows
)
{
    private readonly Dictionary<string, int> positions = Compartments.Index().ToDictionary(x => x.Item, x => x.Index);

    public int CompartmentCount => Compartments.Count;

    /// <summary>A compartment's position, or -1 for any other name.</summary>
    public int IndexOf(string name) => positions.GetValueOrDefault(name, -1);

    public string? NameOf(int? compartment) => compartment is { } i ? Compartments[i] : null;

    /// <summary>The ends of a flow as a study writes them.</summary>
    public string FormatArrow(Flow flow) => FlowTotal.FormatArrow(NameOf(flow.From), NameOf(flow.To));

    /// <summary>The positions of the flows that a tally adds up.</summary>
    public IEnumerable<int> FlowsOf(FlowTotal flowTotal) =>
        Enumerable
            .Range(0, Flows.Count)
            .Where(i =>
                NameOf(Flows[i].To) == flowTotal.To
                && (flowTotal.FromAnywhere || NameOf(Flows[i].From) == flowTotal.From)
            );

    /// <summary>The sum of some compartments.</summary>
    public Expr SumOf(IEnumerable<int> compartments) =>
        Build.Sum(compartments.Select(i => new Symbol(Compartments[i])));
}
