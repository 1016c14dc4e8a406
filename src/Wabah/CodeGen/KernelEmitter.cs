using System.Reflection.Emit;
using Wabah.Algebra;

namespace Wabah.CodeGen;

/// <summary>
/// Writes assignments as IL, in a method whose arguments after the first are the time and the three storages.
/// </summary>
/// <param name="il">The method.</param>
/// <param name="addressOf">Where to find a name that no earlier assignment defines.</param>
/// <param name="lengths">Takes how much of each storage is used.</param>
/// <param name="stride">The bytes from one value of a storage to the next.</param>
internal class KernelEmitter(ILGenerator il, Func<string, Address> addressOf, int[] lengths, int stride)
{
    private readonly Dictionary<string, LocalBuilder> locals = [];
    private LocalBuilder? scratch;

    /// <summary>Bytes to add to every address, for a loop that is unrolled.</summary>
    public int Shift { get; set; }

    protected ILGenerator IL { get; } = il;

    protected virtual Type Element => typeof(double);

    public void Assign(Assignment assignment)
    {
        Push(assignment.Formula);

        // A stored name is read back from its place, which keeps the locals within the runtime's limit.
        var local = assignment is { Name: { } name, Target: null }
            ? locals[name] = IL.DeclareLocal(Element)
            : scratch ??= IL.DeclareLocal(Element);
        IL.Emit(OpCodes.Stloc, local);
        if (assignment.Target is { } target)
        {
            PushAddress(target);
            IL.Emit(OpCodes.Ldloc, local);
            IL.Emit(OpCodes.Stobj, Element);
        }
    }

    /// <summary>Turns the double on the stack into an element.</summary>
    protected virtual void Widen() { }

    protected virtual void LoadTime(int index) => IL.Emit(OpCodes.Ldarg_1);

    protected virtual void Operate(OpCode operation) => IL.Emit(operation);

    protected virtual void Apply(Call call)
    {
        foreach (var argument in call.Operands)
        {
            Push(argument);
        }

        IL.Emit(OpCodes.Call, call.Function.Method);
    }

    protected void Push(Expr expression)
    {
        switch (expression)
        {
            case Number number:
                IL.Emit(OpCodes.Ldc_R8, number.Value);
                Widen();
                break;
            case Symbol symbol:
                Load(symbol.Name);
                break;
            case Negation negation:
                Push(negation.Operand);
                Operate(OpCodes.Neg);
                break;
            case Reciprocal:
                Push(new Product([Expr.One, expression]));
                break;
            case Call call:
                Apply(call);
                break;
            default:
                Chain(expression);
                break;
        }
    }

    protected virtual void Chain(Expr chain)
    {
        Push(chain.Operands[0]);
        foreach (var next in chain.Operands.AsSpan()[1..])
        {
            var inverse = chain is Sum ? next is Negation : next is Reciprocal;
            var (forwards, backwards) = chain is Sum ? (OpCodes.Add, OpCodes.Sub) : (OpCodes.Mul, OpCodes.Div);
            Push(inverse ? next.Operands[0] : next);
            Operate(inverse ? backwards : forwards);
        }
    }

    private void Load(string name)
    {
        if (locals.TryGetValue(name, out var local))
        {
            IL.Emit(OpCodes.Ldloc, local);
        }
        else if (addressOf(name) is var address && address.Storage == Storage.Time)
        {
            LoadTime(address.Index);
        }
        else
        {
            PushAddress(address);
            IL.Emit(OpCodes.Ldobj, Element);
        }
    }

    private void PushAddress(Address address)
    {
        lengths[(int)address.Storage] = Math.Max(lengths[(int)address.Storage], address.Index + 1);
        IL.Emit(OpCodes.Ldarg_S, (byte)(address.Storage + 1));
        IL.Emit(OpCodes.Ldc_I4, (address.Index * stride) + Shift);
        IL.Emit(OpCodes.Add);
    }
}
