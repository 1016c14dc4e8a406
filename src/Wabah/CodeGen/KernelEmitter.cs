using System.Reflection.Emit;
using Wabah.Algebra;

namespace Wabah.CodeGen;

/// <summary>
/// Translates assignments into IL that works on single numbers. IL works with a stack: a formula's operands are pushed,
/// and its operation replaces them by the result. <see cref="LaneEmitter"/> overrides what differs for vectors.
/// </summary>
/// <param name="il">
/// The body of a method that takes its <see cref="Tables"/> and then each <see cref="Storage"/>.
/// </param>
/// <param name="addressOf">Where to find a name that no earlier assignment defines.</param>
/// <param name="bytesPerValue">The distance from one value of a storage to the next.</param>
internal class KernelEmitter(ILGenerator il, Func<string, Address> addressOf, int bytesPerValue)
{
    private readonly Dictionary<string, LocalBuilder> locals = [];
    private readonly int[] usedLengths = new int[(int)Storage.Result + 1];
    private readonly List<StepTable> tables = [];
    private LocalBuilder? scratch;

    /// <summary>Bytes to add to every address, for a loop that is unrolled.</summary>
    public int ByteOffset { get; set; }

    /// <summary>The tables that the code emitted so far reads. They must be the method's first argument.</summary>
    public StepTable[] Tables => [.. tables];

    protected ILGenerator IL { get; } = il;

    /// <summary>The type of the values on the stack.</summary>
    protected virtual Type OperandType => typeof(double);

    /// <summary>The position of a storage among the method's arguments.</summary>
    public static byte ArgumentOf(Storage storage) => (byte)(storage + 1);

    /// <summary>How long a storage must be for the code that has been emitted.</summary>
    public int UsedLengthOf(Storage storage) => usedLengths[(int)storage];

    public void Emit(IEnumerable<Assignment> assignments)
    {
        foreach (var assignment in assignments)
        {
            Push(assignment.Formula);
            var local = LocalFor(assignment);
            IL.Emit(OpCodes.Stloc, local);
            if (assignment.Target is { } target)
            {
                PushAddress(target);
                IL.Emit(OpCodes.Ldloc, local);
                IL.Emit(OpCodes.Stobj, OperandType);
            }
        }
    }

    /// <summary>
    /// Gives a new value to a name that an earlier line has defined, as a loop needs that carries it along.
    /// </summary>
    public void Update(string name, Expr formula)
    {
        Push(formula);
        IL.Emit(OpCodes.Stloc, locals[name]);
    }

    /// <summary>Gives a name to the value at the address that is on the stack.</summary>
    /// <param name="name">The name.</param>
    /// <param name="isOneNumber">Whether a single number is there, for all the lanes of a vector.</param>
    public void LoadAs(string name, bool isOneNumber)
    {
        IL.Emit(OpCodes.Ldobj, isOneNumber ? typeof(double) : OperandType);
        if (isOneNumber)
        {
            EmitCopyToAllLanes();
        }

        locals[name] = IL.DeclareLocal(OperandType);
        IL.Emit(OpCodes.Stloc, locals[name]);
    }

    /// <summary>Stores a formula's value at the address that is on the stack.</summary>
    public void StoreValueOf(Expr formula)
    {
        Push(formula);
        IL.Emit(OpCodes.Stobj, OperandType);
    }

    /// <summary>Turns the number on the stack into a vector. A single run has none.</summary>
    protected virtual void EmitCopyToAllLanes() { }

    protected void Push(Expr expression)
    {
        switch (expression)
        {
            case Number number:
                PushNumber(number.Value);
                break;
            case Symbol symbol:
                PushName(symbol.Name);
                break;
            case Negation negation:
                Push(negation.Operand);
                EmitArithmetic(OpCodes.Neg);
                break;
            case Reciprocal:
                Push(new Product([Expr.One, expression]));
                break;
            case Call { Function.Table: { } table }:
                PushTable(table);
                PushOperands(expression);
                EmitLookUp();
                break;
            case Call call:
                PushCall(call);
                break;
            case Sum sum:
                PushSum(sum);
                break;
            default:
                PushLeftToRight<Reciprocal>(expression, OpCodes.Mul, OpCodes.Div);
                break;
        }
    }

    protected void PushOperands(Expr expression)
    {
        foreach (var operand in expression.Operands)
        {
            Push(operand);
        }
    }

    protected virtual void PushNumber(double value) => IL.Emit(OpCodes.Ldc_R8, value);

    protected virtual void PushTime(int index) => IL.Emit(OpCodes.Ldarg_1);

    protected virtual void PushSum(Sum sum) => PushLeftToRight<Negation>(sum, OpCodes.Add, OpCodes.Sub);

    protected virtual void PushCall(Call call)
    {
        PushOperands(call);
        IL.Emit(OpCodes.Call, call.Function.Method);
    }

    protected virtual void EmitArithmetic(OpCode operation) => IL.Emit(operation);

    /// <summary>Replaces a table and a time on the stack by the table's value at that time.</summary>
    protected virtual void EmitLookUp() =>
        IL.Emit(OpCodes.Call, typeof(StepTable).GetMethod(nameof(StepTable.ValueAt))!);

    private void PushTable(StepTable table)
    {
        IL.Emit(OpCodes.Ldarg_0);
        IL.Emit(OpCodes.Ldc_I4, tables.Count);
        IL.Emit(OpCodes.Ldelem_Ref);
        tables.Add(table);
    }

    /// <summary>
    /// A stored value is read back from its target, so it needs no local of its own. That keeps a large model within
    /// the runtime's limit on locals.
    /// </summary>
    private LocalBuilder LocalFor(Assignment assignment)
    {
        if (assignment is { Name: { } name, Target: null })
        {
            locals[name] = IL.DeclareLocal(OperandType);
            return locals[name];
        }

        scratch ??= IL.DeclareLocal(OperandType);
        return scratch;
    }

    /// <summary>Works out a sum or a product in the order in which it is written, as a spreadsheet does.</summary>
    /// <typeparam name="TInverse">The kind of operand that is subtracted, or divided by.</typeparam>
    private void PushLeftToRight<TInverse>(Expr chain, OpCode operation, OpCode inverseOperation)
        where TInverse : Expr
    {
        Push(chain.Operands[0]);
        foreach (var operand in chain.Operands.AsSpan()[1..])
        {
            if (operand is TInverse)
            {
                Push(operand.Operands[0]);
                EmitArithmetic(inverseOperation);
            }
            else
            {
                Push(operand);
                EmitArithmetic(operation);
            }
        }
    }

    private void PushName(string name)
    {
        if (locals.TryGetValue(name, out var local))
        {
            IL.Emit(OpCodes.Ldloc, local);
            return;
        }

        var address = addressOf(name);
        if (address.Storage == Storage.Time)
        {
            PushTime(address.Index);
            return;
        }

        PushAddress(address);
        IL.Emit(OpCodes.Ldobj, OperandType);
    }

    private void PushAddress(Address address)
    {
        usedLengths[(int)address.Storage] = Math.Max(UsedLengthOf(address.Storage), address.Index + 1);
        IL.Emit(OpCodes.Ldarg_S, ArgumentOf(address.Storage));
        IL.Emit(OpCodes.Ldc_I4, (address.Index * bytesPerValue) + ByteOffset);
        IL.Emit(OpCodes.Add);
    }
}
