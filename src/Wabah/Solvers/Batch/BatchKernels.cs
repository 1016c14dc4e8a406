using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>
/// A whole Dormand–Prince step for one model, written out as formulas and compiled for a width of vector. A small
/// model's stages then follow one another in registers, with no call between them; a large one loops over its rows.
/// </summary>
/// <remarks>
/// The state holds the values and their slopes, and the result the same after the step, so that to accept a step is to
/// swap the two. Everything else is held.
/// </remarks>
internal sealed class BatchKernels
{
    /// <summary>The runtime stops optimising a method that is much longer.</summary>
    private const int MostNodes = 3000;
    private const int MostInRegisters = 16;

    private readonly Dictionary<string, Address> addresses = [];
    private readonly List<(double OfStep, double OfTime)> shared = [];
    private readonly Dictionary<string, int> carried;
    private readonly OptimizedRates rates;
    private readonly StateLayout stateLayout;
    private readonly int bits;

    /// <param name="stateLayout">The model.</param>
    /// <param name="names">The values to carry.</param>
    /// <param name="rates">Their rates.</param>
    /// <param name="tolerance">The relative error allowed.</param>
    /// <param name="bits">The width of a vector; 64 for one run at a time.</param>
    /// <param name="runs">The size of a batch, a multiple of 8, if it is not to follow from the model.</param>
    public BatchKernels(
        StateLayout stateLayout,
        IReadOnlyList<string> names,
        OptimizedRates rates,
        double tolerance,
        int bits,
        int? runs
    )
    {
        this.stateLayout = stateLayout;
        this.rates = rates;
        this.bits = bits;
        RowCount = names.Count;
        HeldRows = stateLayout.InitialHeld().Length;
        carried = names.Index().ToDictionary(pair => pair.Item, pair => pair.Index);

        // A batch's size depends on the model alone, so that the processor cannot change a result; it must fit the
        // cache.
        LaneCount =
            runs is { } given ? given
            : bits == 64 ? 1
            : IsSmall ? 32
            : RowCount <= 32 ? 16
            : 8;
        (Floors, Slopes) = (Reserve(Stride), Reserve(5 * Stride));
        var constants = rates
            .Constants.Select(step =>
                step with
                {
                    Target = addresses[step.Name!] = new Address(Storage.Held, Reserve(1)),
                }
            )
            .ToList();
        var held = stateLayout
            .AssignmentsFor(stateLayout.HeldAssignments.Select(step => new Symbol(step.Name!)), _ => true)
            .Select(step =>
                step with
                {
                    Formula = step.Formula.Substitute(name => name == Symbol.Time.Name ? Shared(0, 1) : null),
                }
            );
        Prime = Compile([.. held, .. constants, .. Evaluate(0, [.. Enumerable.Range(0, RowCount).Select(Start)])]);
        Step = IsSmall ? Compile(Unrolled(tolerance)) : [.. Looped(tolerance)];
        shared.AddRange(new (double, double)[-shared.Count & 7]);
        OfStep = [.. shared.Select(value => value.OfStep)];
        OfTime = [.. shared.Select(value => value.OfTime)];
    }

    public int RowCount { get; }

    /// <summary>
    /// The rows from one stage to the next. An odd number keeps them from competing for the same cache sets.
    /// </summary>
    public int Stride => IsSmall ? RowCount : Whole(RowCount) + 1;

    public int LaneCount { get; }

    public int HeldRows { get; private set; }

    /// <summary>The first held row of the absolute errors allowed.</summary>
    public int Floors { get; }

    /// <summary>
    /// The first held row of the errors, as multiples of their tolerances. They replace the second slope, which neither
    /// they nor the interpolant use.
    /// </summary>
    public int Errors => Slopes;

    public int ErrorRows => IsSmall ? 1 : RowCount;

    /// <summary>The first held row of the five inner stages' slopes.</summary>
    public int Slopes { get; }

    /// <summary>Each shared number is so much of the step, and so much of the time. They fill whole vectors.</summary>
    public double[] OfStep { get; }

    public double[] OfTime { get; }

    /// <summary>Works out the held values, the constants and the first slope.</summary>
    public LaneKernel.CompiledLaneKernel[] Prime { get; }

    public LaneKernel.CompiledLaneKernel[] Step { get; }

    private bool IsSmall => RowCount <= MostInRegisters;

    private int Reserve(int rows) => (HeldRows += rows) - rows;

    private Symbol At(Storage storage, int index)
    {
        var name = new Symbol($"#{storage}{index}");
        addresses[name.Name] = new Address(storage, index);
        return name;
    }

    private Symbol Shared(double ofStep, double ofTime = 0)
    {
        shared.AddRange(shared.Contains((ofStep, ofTime)) ? [] : [(ofStep, ofTime)]);
        return At(Storage.Time, shared.IndexOf((ofStep, ofTime)));
    }

    private Symbol Start(int i) => At(Storage.State, i);

    private Symbol Slope(int stage, int i) =>
        stage == 0 ? At(Storage.State, Stride + i)
        : stage == 6 ? At(Storage.Result, Stride + i)
        : At(Storage.Held, Slopes + ((stage - 1) * Stride) + i);

    /// <summary>Stores a value. In a small model, the next stage takes it from its register instead.</summary>
    private IEnumerable<Assignment> Store(Symbol place, Expr value) =>
        IsSmall
            ? [new(Fresh(place).Name, value), new(null, Fresh(place), addresses[place.Name])]
            : [new(null, value, addresses[place.Name])];

    private Symbol Fresh(Symbol place) => IsSmall ? new Symbol(place.Name + "#fresh") : place;

    private IEnumerable<Expr> Weighted(double[] weights, int i) =>
        Enumerable
            .Range(0, weights.Length)
            .Where(j => weights[j] != 0)
            .Select(j => Shared(weights[j]) * (j > 0 && j == weights.Length - 1 ? Fresh(Slope(j, i)) : Slope(j, i)));

    private IEnumerable<Assignment> Evaluate(int stage, Symbol[] point)
    {
        var named = rates.Steps.Select(step => step.Name).ToHashSet();
        Expr Place(Expr formula) =>
            formula.Substitute(name =>
                carried.TryGetValue(name, out var i) ? point[i]
                : name == Symbol.Time.Name ? Shared(DormandPrince.C[stage], 1)
                : named.Contains(name) ? new Symbol($"{name}#{stage}")
                : null
            );
        return
        [
            .. rates.Steps.Select(step => new Assignment($"{step.Name}#{stage}", Place(step.Formula))),
            .. rates.Rates.SelectMany((rate, i) => Store(Slope(stage, i), Place(rate))),
        ];
    }

    private Expr Point(int stage, int i) => Build.Sum(Weighted(DormandPrince.A[stage], i).Prepend(Start(i)));

    private Expr Error(int i, double tolerance)
    {
        var size = Function.FastMax.Of(Function.Abs.Of(Start(i)), Function.Abs.Of(Fresh(At(Storage.Result, i))));
        return Function.Abs.Of(Build.Sum(Weighted(DormandPrince.E, i)))
            / (At(Storage.Held, Floors + i) + (tolerance * size));
    }

    /// <summary>The runtime drops the points that no rate reads.</summary>
    private List<Assignment> Unrolled(double tolerance)
    {
        var steps = new List<Assignment>();
        var all = Enumerable.Range(0, RowCount).ToArray();
        for (var stage = 1; stage <= 6; stage++)
        {
            var point = Array.ConvertAll(all, i =>
                stage < 6 ? new Symbol($"#point{stage}#{i}") : At(Storage.Result, i)
            );
            steps.AddRange(
                all.SelectMany(i =>
                    stage < 6 ? [new(point[i].Name, Point(stage, i))] : Store(point[i], Point(stage, i))
                )
            );
            steps.AddRange(Evaluate(stage, stage < 6 ? point : Array.ConvertAll(point, Fresh)));
        }

        // The maximum may drop a NaN, so a sum carries it.
        var errors = Array.ConvertAll(all, i => (Expr)new Symbol($"#error{i}"));
        var worst = new Sum([
            errors.Aggregate((a, b) => Function.FastMax.Of(a, b)),
            new Product([Expr.Zero, Build.Sum(errors)]),
        ]);
        return
        [
            .. steps,
            .. all.Select(i => new Assignment($"#error{i}", Error(i, tolerance))),
            new(null, worst, new Address(Storage.Held, Errors)),
        ];
    }

    /// <summary>Until the last stage fills it, the result has room for the others' points.</summary>
    private IEnumerable<LaneKernel.CompiledLaneKernel> Looped(double tolerance)
    {
        var point = Enumerable.Range(0, RowCount).Select(i => At(Storage.Result, i)).ToArray();
        var read =
            rates
                .Steps.Select(step => step.Formula)
                .Concat(rates.Rates)
                .SelectMany(formula => formula.Names())
                .Select(name => carried.GetValueOrDefault(name))
                .DefaultIfEmpty()
                .Max() + 1;
        LaneKernel.CompiledLaneKernel ForEachRow(int rows, Expr first, Address target) =>
            LaneKernel.Compile([new(null, first, target)], AddressOf, LaneCount, bits, Whole(rows));
        return Enumerable
            .Range(1, 6)
            .SelectMany(stage =>
                Compile([.. Evaluate(stage, point)])
                    .Prepend(ForEachRow(stage < 6 ? read : RowCount, Point(stage, 0), addresses[point[0].Name]))
            )
            .Append(ForEachRow(RowCount, Error(0, tolerance), new Address(Storage.Held, Errors)));
    }

    private static int Whole(int rows) =>
        (rows + LaneKernel.Unrolling - 1) / LaneKernel.Unrolling * LaneKernel.Unrolling;

    private Address AddressOf(string name) =>
        addresses.TryGetValue(name, out var address) ? address : stateLayout.AddressOf(name);

    /// <summary>Cuts a long list into methods. A value that a later one needs is given a row.</summary>
    private LaneKernel.CompiledLaneKernel[] Compile(List<Assignment> steps)
    {
        var pieces = new List<List<Assignment>> { new() };
        var homes = new Dictionary<string, int>();
        var size = 0;
        foreach (var step in steps)
        {
            if ((size += step.Formula.Size + 2) > MostNodes)
            {
                pieces.Add([]);
                size = step.Formula.Size;
            }

            foreach (
                var name in step
                    .Formula.Names()
                    .Where(name =>
                        homes.GetValueOrDefault(name, pieces.Count) < pieces.Count && !addresses.ContainsKey(name)
                    )
            )
            {
                pieces[homes[name] - 1]
                    .Add(
                        new Assignment(null, new Symbol(name), addresses[name] = new Address(Storage.Held, Reserve(1)))
                    );
            }

            pieces[^1].Add(step);
            homes[step is { Name: { } local, Target: null } ? local : ""] = pieces.Count;
        }

        return [.. pieces.Select(piece => LaneKernel.Compile(piece, AddressOf, LaneCount, bits))];
    }
}
