using System.Runtime.CompilerServices;
using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Numerics;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// The ordinary events of an exact run, compiled whole and without a branch. It hands back at the first event that is
/// not ordinary: one past a stop, with a faulty rate, out of an empty compartment, or after the infection has gone.
/// </summary>
internal sealed class GillespieKernel
{
    private const int MostFlows = 60;

    private readonly LaneKernel.CompiledLaneKernel prepare;
    private readonly LaneKernel.CompiledLaneKernel advance;
    private readonly int width;
    private readonly int heldCount;

    private GillespieKernel(StochasticPlan plan)
    {
        var stateLayout = plan.System.StateLayout;
        var moves = plan.Moves;
        var flows = moves.Select(move => stateLayout.Rates[move.Total]).ToList();
        var rates = new OptimizedRates(stateLayout, stateLayout.AssignmentsFor(flows), flows);
        var constants = rates
            .Constants.Select(
                (step, i) => step with { Target = new Address(Storage.Held, stateLayout.InitialHeld().Length + i) }
            )
            .ToList();
        width = stateLayout.StateLength;
        heldCount = stateLayout.InitialHeld().Length + constants.Count + 1;
        Address AddressOf(string name) =>
            name == "#pick"
                ? new(Storage.Time, 0)
                : constants.Find(step => step.Name == name)?.Target ?? stateLayout.AddressOf(name);

        List<Assignment> steps = [.. rates.Steps];
        Symbol Name(Expr formula)
        {
            steps.Add(new Assignment($"#event{steps.Count}", formula));
            return new Symbol(steps[^1].Name!);
        }

        var each = rates.Rates.ConvertAll(Name);
        List<Symbol> sums = [each[0]];
        each.Skip(1).ToList().ForEach(rate => sums.Add(Name(sums[^1] + rate)));
        var pick = Name(new Symbol("#pick") * sums[^1]);
        List<Expr> passed =
        [
            Expr.One,
            .. sums.SkipLast(1).Select(sum => Name(Function.Less.Of(sum, pick))).ToList(),
            Expr.Zero,
        ];
        var chosen = moves.Select((_, i) => Name(passed[i] - passed[i + 1])).ToList();
        var after = Enumerable
            .Range(0, width)
            .Select(k =>
                Name(
                    Build.Sum([
                        new Symbol(stateLayout.NameOf(k)),
                        .. moves.Select(
                            (move, i) =>
                                move.From == k ? -chosen[i]
                                : move.To == k || move.Total == k ? chosen[i]
                                : Expr.Zero
                        ),
                    ])
                )
            )
            .ToList();

        // The event is ordinary if none of these is positive.
        var faults = each.Concat(moves.Where(move => move.From >= 0).Select(move => after[move.From]).Distinct())
            .Select(value => -value)
            .Concat(plan.EndsAtExtinction ? [0.5 - plan.Study.Structure.SumOf(plan.Study.Roles.Infected)] : []);
        List<Expr> results = [.. after, sums[^1], faults.Aggregate((a, b) => Function.FastMax.Of(a, b))];
        prepare = LaneKernel.Compile(constants, AddressOf, 1, 64);
        advance = LaneKernel.Compile(
            [.. steps, .. results.Select((value, i) => new Assignment(null, value, new Address(Storage.Result, i)))],
            AddressOf,
            1,
            64
        );
    }

    /// <summary>The sprint, or null if something has to be looked at after every event.</summary>
    public static GillespieKernel? TryCreate(StochasticPlan plan) =>
        plan
            is {
                Method.IsExact: true,
                Moves.Length: > 0 and <= MostFlows,
                System: { DependsOnTime: false, StateSwitches.Count: 0 }
            }
        && plan.Measures.All(measure => measure.Kind is Wabah.Model.MeasureKind.At or Wabah.Model.MeasureKind.Final)
            ? new GillespieKernel(plan)
            : null;

    public double[] NewWorkspace() => new double[heldCount + (2 * (width + 2))];

    /// <summary>Makes up to so many events before a time, and gives their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(RunState runState, double limit, int most, ref EventDraws eventDraws, double[] workspace)
    {
        var random = eventDraws.Random;
        var clock = eventDraws.Clock;
        var pick = eventDraws.Pick;
        var t = runState.Time;
        var count = 0;
        runState.Held.AsSpan().CopyTo(workspace);
        runState.Values.AsSpan().CopyTo(workspace.AsSpan(heldCount));
        ref double held = ref workspace[0],
            y = ref workspace[heldCount],
            next = ref workspace[heldCount + width + 2];
        for (prepare(ref pick, ref y, ref held, ref next); count < most; count++)
        {
            advance(ref pick, ref y, ref held, ref next);
            var total = Unsafe.Add(ref next, width);
            if (!(total * (limit - t) > clock && total < 1e300 && Unsafe.Add(ref next, width + 1) <= 0))
            {
                break;
            }

            t += clock / total;
            ref var spare = ref y;
            y = ref next;
            next = ref spare;
            pick = random.Uniform();
            clock = random.Exponential();
        }

        workspace.AsSpan(heldCount + (count % 2 * (width + 2)), width).CopyTo(runState.Values);
        runState.Time = t;
        eventDraws = new EventDraws(random, clock, pick);
        return count;
    }
}

/// <summary>A run's random numbers, with those of its next event drawn ahead.</summary>
internal struct EventDraws(RandomStream random, double clock, double pick)
{
    public RandomStream Random = random;

    /// <summary>What is left of the unit exponential that times the event. It carries over stops, as it must.</summary>
    public double Clock = clock;

    /// <summary>The uniform number that chooses it.</summary>
    public double Pick = pick;

    public void Renew()
    {
        Pick = Random.Uniform();
        Clock = Random.Exponential();
    }
}
