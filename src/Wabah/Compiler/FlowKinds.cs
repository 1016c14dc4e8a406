using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// What can be told of each flow before anyone's role is known. Flows and compartments are given by their positions.
/// </summary>
internal sealed class FlowKinds
{
    private readonly List<Drivers> drivers;

    /// <summary>What the flows do when every compartment is empty.</summary>
    private readonly FlowProbe whenEmpty;

    public FlowKinds(ScenarioModel model)
    {
        Model = model;
        drivers = FlowDrivers.Find(model, Populations.Find(model.Structure, apart: []));
        whenEmpty = new FlowProbe(model, new HashSet<int>());
        Into = All.Where(flow => Flows[flow].To is not null).ToLookup(flow => Flows[flow].To!.Value);
        OutOf = All.Where(flow => Flows[flow].From is not null).ToLookup(flow => Flows[flow].From!.Value);
    }

    public ScenarioModel Model { get; }

    public IReadOnlyList<Flow> Flows => Model.Structure.Flows;

    public IEnumerable<int> All => Enumerable.Range(0, Flows.Count);

    /// <summary>The flows into each compartment.</summary>
    public ILookup<int, int> Into { get; }

    /// <summary>The flows out of each compartment.</summary>
    public ILookup<int, int> OutOf { get; }

    /// <summary>The compartments that raise a flow's rate, besides the one that it leaves.</summary>
    public IEnumerable<int> OtherDriversOf(int flow) => drivers[flow].Raising.Where(i => i != Flows[flow].From);

    /// <summary>Whether a flow leaves a compartment at a rate that grows with that compartment.</summary>
    public bool IsDrivenBySource(int flow) => Flows[flow].From is { } from && drivers[flow].Raising.Contains(from);

    /// <summary>The compartments that lower a flow's rate, as I and R do in β(N − I − R)I.</summary>
    public IReadOnlyList<int> LimitersOf(int flow) => drivers[flow].Lowering;

    /// <summary>The compartments that a compartment's members move on to.</summary>
    public IEnumerable<int> TargetsOf(int compartment) => OutOf[compartment].Select(i => Flows[i].To).OfType<int>();

    /// <summary>The compartments that a compartment's members come from.</summary>
    public IEnumerable<int> SourcesOf(int compartment) => Into[compartment].Select(i => Flows[i].From).OfType<int>();

    /// <summary>
    /// Whether a flow needs a meeting: another compartment drives it out of its source, as in <c>S -> I : βSI</c>, or
    /// it comes from outside and needs two compartments at once, as in <c>-> I : kTV</c>.
    /// </summary>
    public bool IsContact(int flow) => Flows[flow].From is null ? NeedsTwo(flow) : OtherDriversOf(flow).Any();

    /// <summary>Whether no single compartment is enough to start a flow.</summary>
    public bool NeedsTwo(int flow) =>
        !whenEmpty.IsRunning(flow) && whenEmpty.StartersOf(flow).Count == 0 && drivers[flow].Raising.Count > 1;

    /// <summary>
    /// Whether a flow comes from outside at a rate that some compartment drives, and that falls as the model fills.
    /// That is infection where the susceptible have no equation, as in β(N − I)I, but it is logistic growth too.
    /// </summary>
    public bool IsLimitedGain(int flow) =>
        Flows[flow].From is null && !whenEmpty.IsRunning(flow) && LimitersOf(flow).Count > 0;

    /// <summary>Whether a compartment is filled from outside even when the whole model is empty.</summary>
    public bool IsRecruited(int compartment) =>
        Into[compartment].Any(flow => Flows[flow].From is null && whenEmpty.IsRunning(flow));
}
