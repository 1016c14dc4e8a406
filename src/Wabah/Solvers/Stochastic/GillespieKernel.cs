using System.Runtime.CompilerServices;
using Wabah.Algebra;
using Wabah.CodeGen;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// The fast path of an exact run. One whole event is compiled for the model, from <see cref="EventFormulas"/>, and this
/// repeats it for as long as the events are ordinary. At the first one that is not, it hands the run back unchanged to
/// the <see cref="StochasticSolver"/>. That is an event past a stop, with a faulty rate, out of an empty compartment,
/// or after the infection has gone.
/// </summary>
internal sealed class GillespieKernel
{
    /// <summary>The kernel does some work for every flow in each event, so it is not made for a larger model.</summary>
    private const int MostFlows = 60;

    // The results of an event are the new state, and then these.
    private const int TotalRateOffset = 0;
    private const int FaultOffset = 1;
    private const int ExtraResultCount = 2;

    private readonly CompiledLaneKernel computeConstants;
    private readonly CompiledLaneKernel computeEvent;
    private readonly int stateLength;
    private readonly int resultLength;

    /// <summary>The number of the model's held values, with the rates' constants after them.</summary>
    private readonly int heldLength;

    private GillespieKernel(StochasticPlan plan)
    {
        var layout = plan.System.StateLayout;
        var rates = new OptimizedRates(layout, plan.Events.Rates);
        var addresses = new Dictionary<string, Address> { [EventFormulas.Choice.Name] = new(Storage.Time, 0) };
        var constants = new List<Assignment>();
        foreach (var constant in rates.Constants)
        {
            var target = new Address(Storage.Held, layout.HeldCount + constants.Count);
            addresses[constant.Name!] = target;
            constants.Add(constant with { Target = target });
        }

        stateLength = layout.StateLength;
        resultLength = stateLength + ExtraResultCount;
        heldLength = layout.HeldCount + constants.Count;

        Address AddressOf(string name) =>
            addresses.TryGetValue(name, out var address) ? address : layout.AddressOf(name);
        var formulas = new EventFormulas(plan, rates);
        List<Expr> results = [.. formulas.NewState, formulas.TotalRate, formulas.Fault];
        List<Assignment> eventLines = [.. formulas.Lines, .. Assignment.StoreResults(results)];
        computeConstants = LaneKernel.Compile(constants, AddressOf, laneCount: 1, LaneKernel.ScalarBits);
        computeEvent = LaneKernel.Compile(eventLines, AddressOf, laneCount: 1, LaneKernel.ScalarBits);
    }

    /// <summary>
    /// The kernel, or null if the runs are not exact or something must be looked at after every event.
    /// </summary>
    public static GillespieKernel? TryCreate(StochasticPlan plan)
    {
        var hasSuitableSize = plan.Transitions.Length is > 0 and <= MostFlows;
        var onlyEventsChangeRates = !plan.System.DependsOnTime && plan.System.StateSwitches.Count == 0;
        var tracksEveryEvent = plan.Measures.Any(StochasticMeasureReader.NeedsEveryEvent);
        var isSuitable = plan.Method.IsExact && hasSuitableSize && onlyEventsChangeRates && !tracksEveryEvent;
        return isSuitable ? new GillespieKernel(plan) : null;
    }

    /// <summary>
    /// The memory that one thread needs: the held values, and then two sets of results. An event reads its state from
    /// one set and writes the other, and is accepted by swapping them.
    /// </summary>
    public double[] AllocateMemory() => new double[heldLength + (2 * resultLength)];

    /// <summary>Makes ordinary events, and gives their number.</summary>
    /// <param name="run">The run, which is moved on to the last of them.</param>
    /// <param name="limit">No event is made at or after this time.</param>
    /// <param name="mostEvents">No more than this many are made.</param>
    /// <param name="draws">The run's random numbers.</param>
    /// <param name="memory">From <see cref="AllocateMemory"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int MakeEvents(RunState run, double limit, int mostEvents, ref EventDraws draws, double[] memory)
    {
        run.Held.AsSpan().CopyTo(memory);
        run.Values.AsSpan().CopyTo(memory.AsSpan(heldLength));
        ref var held = ref memory[0];
        ref var state = ref memory[heldLength];
        ref var results = ref memory[heldLength + resultLength];

        // The draws are copied to separate locals, so that they can stay in the processor's registers.
        var random = draws.Random;
        var hazardLeft = draws.HazardLeft;
        var choice = draws.Choice;
        var t = run.Time;
        var eventCount = 0;
        computeConstants(ref choice, ref state, ref held, ref results);
        while (eventCount < mostEvents)
        {
            computeEvent(ref choice, ref state, ref held, ref results);
            var totalRate = Unsafe.Add(ref results, stateLength + TotalRateOffset);
            var fault = Unsafe.Add(ref results, stateLength + FaultOffset);
            var isOrdinary = totalRate * (limit - t) > hazardLeft && totalRate < EventRates.InfiniteRate && fault <= 0;
            if (!isOrdinary)
            {
                break;
            }

            ref var previousState = ref state;
            state = ref results;
            results = ref previousState;
            t += hazardLeft / totalRate;
            choice = random.Uniform();
            hazardLeft = random.Exponential();
            eventCount++;
        }

        var stateStart = heldLength + (eventCount % 2 * resultLength);
        memory.AsSpan(stateStart, stateLength).CopyTo(run.Values);
        run.Time = t;
        draws.Random = random;
        draws.HazardLeft = hazardLeft;
        draws.Choice = choice;
        return eventCount;
    }
}
