using System.Reflection.Emit;
using Wabah.Algebra;

namespace Wabah.CodeGen;

/// <summary>
/// Writes the code of a <see cref="FormulaLoop"/>: a loop over the stretches, in that one over the passes, and in that
/// one over the lanes. The method takes its tables, and then the start of each <see cref="Area"/>.
/// </summary>
internal sealed class LoopWriter
{
    private const byte StretchesArgument = (byte)Area.Numbers + 2;
    private const byte StretchCountArgument = StretchesArgument + 1;

    private readonly ILGenerator il;
    private readonly LaneEmitter emitter;
    private readonly LoopForm form;
    private readonly string moves;
    private readonly int vectorBytes;
    private readonly LocalBuilder[] starts;

    // In bytes: how far the pass is into the stretch, the same for operands without lanes, and how far into the
    // lanes.
    private readonly LocalBuilder offset;
    private readonly LocalBuilder sharedOffset;
    private readonly LocalBuilder laneOffset;

    /// <param name="il">The body of the method.</param>
    /// <param name="emitter">Writes the formulas.</param>
    /// <param name="form">What the lines have in common.</param>
    /// <param name="moves">
    /// A 1 for each operand that moves on, and a 0 for each that stays; empty for odd lines.
    /// </param>
    public LoopWriter(ILGenerator il, LaneEmitter emitter, LoopForm form, string moves)
    {
        this.il = il;
        this.emitter = emitter;
        this.form = form;
        this.moves = moves;
        vectorBytes = emitter.VectorBits / 8;
        starts = [.. form.Areas.Select(_ => il.DeclareLocal(typeof(double).MakeByRefType()))];
        offset = il.DeclareLocal(typeof(nint));
        sharedOffset = il.DeclareLocal(typeof(nint));
        laneOffset = il.DeclareLocal(typeof(nint));
    }

    private int RowBytes => form.LaneCount * sizeof(double);

    /// <summary>The types of the arguments that every such method begins with.</summary>
    public static IEnumerable<Type> FirstParameters =>
        Enum.GetValues<Area>().Select(_ => typeof(double).MakeByRefType()).Prepend(typeof(StepTable[]));

    /// <summary>Pushes the start of an area.</summary>
    public static void PushStartOf(ILGenerator il, Area area) => il.Emit(OpCodes.Ldarg_S, (byte)(area + 1));

    /// <summary>Writes the loop of one stretch whose entries are known.</summary>
    public void WriteStretch(int[] entries) => WriteStretch(entry => PushBytes(entries[entry]));

    /// <summary>Writes a whole method, whose last two arguments are the stretches and their number.</summary>
    public void WriteAllStretches()
    {
        var nextStretch = il.DefineLabel();
        il.MarkLabel(nextStretch);
        WriteStretch(PushEntryOfStretch);

        il.Emit(OpCodes.Ldarg_S, StretchesArgument);
        il.Emit(OpCodes.Ldc_I4, (form.Areas.Length + 1) * sizeof(int));
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Starg_S, StretchesArgument);
        il.Emit(OpCodes.Ldarg_S, StretchCountArgument);
        il.Emit(OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Sub);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Starg_S, StretchCountArgument);
        il.Emit(OpCodes.Brtrue, nextStretch);
        il.Emit(OpCodes.Ret);
    }

    private void WriteStretch(Action<int> pushEntry)
    {
        foreach (var (slot, area) in form.Areas.Index())
        {
            PushStartOf(il, area);
            pushEntry(slot + 1);
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Stloc, starts[slot]);
        }

        if (moves == "")
        {
            WriteLanes();
        }
        else
        {
            WritePasses(pushEntry);
        }
    }

    /// <summary>
    /// The last pass ends where the stretch does, and so may do some members of the one before again.
    /// </summary>
    private void WritePasses(Action<int> pushEntry)
    {
        var last = il.DeclareLocal(typeof(nint));
        var nextPass = il.DefineLabel();
        var done = il.DefineLabel();
        var passBytes = Math.Max(vectorBytes, RowBytes);
        pushEntry(0);
        il.Emit(OpCodes.Stloc, last);
        SetToZero(offset);
        SetToZero(sharedOffset);
        il.MarkLabel(nextPass);
        WriteLanes();
        Advance(offset, passBytes);
        Advance(sharedOffset, sizeof(double));
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldloc, last);
        il.Emit(OpCodes.Ble, nextPass);
        if (form.LaneCount == 1)
        {
            il.Emit(OpCodes.Ldloc, offset);
            il.Emit(OpCodes.Ldloc, last);
            il.Emit(OpCodes.Sub);
            PushBytes(passBytes);
            il.Emit(OpCodes.Beq, done);
            il.Emit(OpCodes.Ldloc, last);
            il.Emit(OpCodes.Stloc, offset);
            WriteFormula(hasLaneOffset: false);
        }

        il.MarkLabel(done);
    }

    private void WriteLanes()
    {
        if (RowBytes <= vectorBytes)
        {
            WriteFormula(hasLaneOffset: false);
            return;
        }

        var nextVector = il.DefineLabel();
        SetToZero(laneOffset);
        il.MarkLabel(nextVector);
        WriteFormula(hasLaneOffset: true);
        Advance(laneOffset, vectorBytes);
        il.Emit(OpCodes.Ldloc, laneOffset);
        PushBytes(RowBytes);
        il.Emit(OpCodes.Blt, nextVector);
    }

    private void WriteFormula(bool hasLaneOffset)
    {
        var operandCount = starts.Length - form.Shapes.Length;
        for (var slot = 0; slot < operandCount; slot++)
        {
            var isOneNumber = form.LaneCount == 1 ? !Moves(slot) : LoopOperand.IsShared(form.Areas[slot]);
            PushAddress(slot, hasLaneOffset);
            emitter.LoadAs(LoopLines.SlotName(slot), isOneNumber);
        }

        foreach (var (i, shape) in form.Shapes.Index())
        {
            PushAddress(operandCount + i, hasLaneOffset);
            emitter.StoreValueOf(shape);
        }
    }

    private bool Moves(int slot) => moves != "" && moves[slot] == '1';

    private void PushAddress(int slot, bool hasLaneOffset)
    {
        var lacksLanes = form.LaneCount > 1 && LoopOperand.IsShared(form.Areas[slot]);
        il.Emit(OpCodes.Ldloc, starts[slot]);
        if (Moves(slot))
        {
            il.Emit(OpCodes.Ldloc, lacksLanes ? sharedOffset : offset);
            il.Emit(OpCodes.Add);
        }

        if (hasLaneOffset && !lacksLanes)
        {
            il.Emit(OpCodes.Ldloc, laneOffset);
            il.Emit(OpCodes.Add);
        }
    }

    private void PushEntryOfStretch(int entry)
    {
        il.Emit(OpCodes.Ldarg_S, StretchesArgument);
        il.Emit(OpCodes.Ldc_I4, entry * sizeof(int));
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Ldind_I4);
        il.Emit(OpCodes.Conv_I);
    }

    private void PushBytes(int bytes)
    {
        il.Emit(OpCodes.Ldc_I4, bytes);
        il.Emit(OpCodes.Conv_I);
    }

    private void SetToZero(LocalBuilder local)
    {
        PushBytes(0);
        il.Emit(OpCodes.Stloc, local);
    }

    private void Advance(LocalBuilder local, int bytes)
    {
        il.Emit(OpCodes.Ldloc, local);
        PushBytes(bytes);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stloc, local);
    }
}
