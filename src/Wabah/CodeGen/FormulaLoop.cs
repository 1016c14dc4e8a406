using System.Collections.Concurrent;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wabah.Algebra;

namespace Wabah.CodeGen;

/// <summary>What the lines of one loop have in common.</summary>
/// <param name="Shapes">Their formulas, with a slot for each operand.</param>
/// <param name="Areas">Where each operand is kept, and then the target of each formula.</param>
/// <param name="LaneCount">The number of runs in the batch.</param>
/// <param name="Fuses">Whether a product and a sum may be rounded as one.</param>
internal sealed record LoopForm(Expr[] Shapes, Area[] Areas, int LaneCount, bool Fuses);

/// <summary>
/// Formulas, compiled to a loop over many members. The members come in stretches, along which each operand either
/// stays where it is or moves on by one. A single run takes a stretch a vector at a time. A batch takes it a member at
/// a time, with its vectors along the lanes.
/// </summary>
internal sealed class FormulaLoop : Loop
{
    /// <summary>Scenarios and edits meet the same shapes again. The store is emptied when it has this many.</summary>
    private const int MostCompiledLoops = 2000;

    private static readonly ConcurrentDictionary<(Expr Shape, string Key), CompiledLoop> Compiled = [];

    private readonly LoopForm form;
    private readonly string moves;

    /// <summary>
    /// For each stretch in bytes: how far its last pass is from its first, and where each operand begins.
    /// </summary>
    private readonly int[] stretches;

    private readonly int stretchCount;
    private CompiledLoop? code;

    private FormulaLoop(LoopForm form, string moves, List<int> stretches)
    {
        this.form = form;
        this.moves = moves;
        this.stretches = [.. stretches];
        stretchCount = stretches.Count / (form.Areas.Length + 1);
    }

    private delegate void CompiledLoop(
        ref double time,
        ref double state,
        ref double held,
        ref double result,
        ref double scratch,
        ref double numbers,
        ref int stretches,
        int stretchCount
    );

    public override int WrittenSize => stretchCount * form.Shapes.Sum(shape => shape.Size);

    /// <summary>
    /// The loops that do some lines: one for each way in which their operands move, and one for the odd lines.
    /// </summary>
    /// <param name="form">What the lines have in common.</param>
    /// <param name="columns">For each operand and then for each target, its position in each line.</param>
    /// <param name="readsOwnTarget">
    /// Whether a line must not be done twice, as the end of a stretch otherwise may be.
    /// </param>
    public static IEnumerable<Loop> CreateAll(LoopForm form, List<int[]> columns, bool readsOwnTarget)
    {
        var lineCount = columns[0].Length;
        var perPass = form.LaneCount == 1 ? LaneKernel.WidestBits / LaneKernel.ScalarBits : 1;
        var hasTable = form.Shapes.Any(HasTable);
        var stretchesByMoves = new Dictionary<string, List<int>>();
        for (var first = 0; first < lineCount; )
        {
            var count = readsOwnTarget || hasTable ? 1 : LengthOfStretch(columns, first);
            count = count < Math.Max(2, perPass) ? 1 : count;
            var moves = count == 1 ? "" : string.Concat(columns.Select(column => column[first + 1] - column[first]));
            ref var stretches = ref CollectionsMarshal.GetValueRefOrAddDefault(stretchesByMoves, moves, out _);
            stretches ??= [];
            stretches.Add(Math.Max(0, count - perPass) * form.LaneCount * sizeof(double));
            for (var slot = 0; slot < columns.Count; slot++)
            {
                var lanes = LoopOperand.IsShared(form.Areas[slot]) ? 1 : form.LaneCount;
                stretches.Add(checked(columns[slot][first] * lanes * sizeof(double)));
            }

            first += count;
        }

        return stretchesByMoves.Select(pair => new FormulaLoop(form, pair.Key, pair.Value));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in LoopMemory memory)
    {
        code ??= FindOrCompile();
        code(
            ref memory.Time,
            ref memory.State,
            ref memory.Held,
            ref memory.Result,
            ref memory.Scratch,
            ref memory.Numbers,
            ref stretches[0],
            stretchCount
        );
    }

    public override void Write(ILGenerator il, LaneEmitter emitter)
    {
        foreach (var entries in stretches.Chunk(form.Areas.Length + 1))
        {
            new LoopWriter(il, emitter, form, moves).WriteStretch(entries);
        }
    }

    public static bool HasTable(Expr shape) => shape.Nodes().Any(node => node is Call { Function.Table: not null });

    /// <summary>The number of lines in the stretch that begins at a given one.</summary>
    public static int LengthOfStretch(List<int[]> columns, int first)
    {
        var end = first + 1;
        bool MovesEvenly(int[] column) =>
            column[end] - column[end - 1] is 0 or 1
            && column[end] - column[end - 1] == column[first + 1] - column[first];

        while (
            end < columns[0].Length && columns[^1][end] == columns[^1][end - 1] + 1 && columns.TrueForAll(MovesEvenly)
        )
        {
            end++;
        }

        return end - first;
    }

    private CompiledLoop FindOrCompile()
    {
        if (Compiled.Count > MostCompiledLoops)
        {
            Compiled.Clear();
        }

        var key = $"{string.Join(' ', form.Areas)} {moves} {form.LaneCount} {form.Fuses} {form.Shapes.Length}";
        var allShapes = new Sum([Expr.Zero, .. form.Shapes]);
        return Compiled.GetOrAdd((allShapes, key), _ => Compile());
    }

    private CompiledLoop Compile()
    {
        Type[] parameters = [.. LoopWriter.FirstParameters, typeof(int).MakeByRefType(), typeof(int)];
        var method = new DynamicMethod("loop", null, parameters, typeof(FormulaLoop), skipVisibility: true)
        {
            InitLocals = false,
        };
        var il = method.GetILGenerator();
        var vectorBits = form.LaneCount == 1 && moves == "" ? LaneKernel.ScalarBits : LaneKernel.WidestBits;
        var emitter = new LaneEmitter(il, name => throw new KeyNotFoundException(name), form.LaneCount, vectorBits)
        {
            Fuses = form.Fuses,
        };
        new LoopWriter(il, emitter, form, moves).WriteAllStretches();
        return method.CreateDelegate<CompiledLoop>(emitter.Tables);
    }
}
