using System.Reflection.Emit;
using System.Runtime.InteropServices;
using Wabah.Algebra;

namespace Wabah.Simulation;

internal enum Storage
{
    Time,
    State,
    Held,
    Result,
}

/// <summary>Where a kernel finds or leaves a value.</summary>
internal readonly record struct Address(Storage Storage, int Index);

/// <summary>A formula whose value later formulas know by name, and which is also stored if it has a target.</summary>
internal sealed record Assignment(string? Name, Expr Formula, Address? Target = null);

/// <summary>A list of assignments compiled to IL, which the runtime turns into machine code.</summary>
internal sealed class Kernel
{
    private readonly Code code;
    private readonly int[] lengths = new int[4];

    /// <param name="assignments">In order of evaluation.</param>
    /// <param name="addressOf">Where to find a name that no earlier assignment defines.</param>
    public Kernel(IEnumerable<Assignment> assignments, Func<string, Address> addressOf)
    {
        var vector = typeof(double).MakeByRefType();

        // A delegate closed over its first argument is called without shuffling the others.
        var method = new DynamicMethod(
            "rates",
            null,
            [typeof(Kernel), typeof(double), vector, vector, vector],
            typeof(Kernel),
            true
        );
        var emitter = new Emitter(method.GetILGenerator(), addressOf, lengths);
        foreach (var assignment in assignments)
        {
            emitter.Assign(assignment);
        }

        method.GetILGenerator().Emit(OpCodes.Ret);
        code = method.CreateDelegate<Code>(this);
    }

    private delegate void Code(double t, ref double state, ref double held, ref double result);

    public void Run(double t, ReadOnlySpan<double> state, Span<double> held, Span<double> result)
    {
        // The emitted code checks no bounds, so they are checked once here.
        if (
            state.Length < lengths[(int)Storage.State]
            || held.Length < lengths[(int)Storage.Held]
            || result.Length < lengths[(int)Storage.Result]
        )
        {
            throw new ArgumentException("A buffer is shorter than the kernel needs.");
        }

        code(
            t,
            ref MemoryMarshal.GetReference(state),
            ref MemoryMarshal.GetReference(held),
            ref MemoryMarshal.GetReference(result)
        );
    }

    private sealed class Emitter(ILGenerator il, Func<string, Address> addressOf, int[] lengths)
    {
        private readonly Dictionary<string, LocalBuilder> locals = [];
        private readonly LocalBuilder scratch = il.DeclareLocal(typeof(double));

        public void Assign(Assignment assignment)
        {
            // A stored name is read back from its place, which keeps the locals within the runtime's limit.
            var local = assignment is { Name: { } name, Target: null }
                ? locals[name] = il.DeclareLocal(typeof(double))
                : scratch;
            Push(assignment.Formula);
            il.Emit(OpCodes.Stloc, local);
            if (assignment.Target is { } target)
            {
                PushAddress(target);
                il.Emit(OpCodes.Ldloc, local);
                il.Emit(OpCodes.Stind_R8);
            }
        }

        private void Push(Expr expression)
        {
            switch (expression)
            {
                case Number number:
                    il.Emit(OpCodes.Ldc_R8, number.Value);
                    break;
                case Symbol symbol:
                    Load(symbol.Name);
                    break;
                case Negation negation:
                    Push(negation.Operand);
                    il.Emit(OpCodes.Neg);
                    break;
                case Reciprocal:
                    Push(new Product([Expr.One, expression]));
                    break;
                case Call call:
                    foreach (var argument in call.Operands)
                    {
                        Push(argument);
                    }

                    il.Emit(OpCodes.Call, call.Function.Method);
                    break;
                default:
                    Chain(expression);
                    break;
            }
        }

        private void Chain(Expr chain)
        {
            Push(chain.Operands[0]);
            foreach (var next in chain.Operands.AsSpan()[1..])
            {
                var inverse = chain is Sum ? next is Negation : next is Reciprocal;
                Push(inverse ? next.Operands[0] : next);
                il.Emit(
                    chain is Sum
                        ? inverse
                            ? OpCodes.Sub
                            : OpCodes.Add
                        : inverse
                            ? OpCodes.Div
                            : OpCodes.Mul
                );
            }
        }

        private void Load(string name)
        {
            if (locals.TryGetValue(name, out var local))
            {
                il.Emit(OpCodes.Ldloc, local);
            }
            else if (addressOf(name) is { Storage: not Storage.Time } address)
            {
                PushAddress(address);
                il.Emit(OpCodes.Ldind_R8);
            }
            else
            {
                il.Emit(OpCodes.Ldarg_1);
            }
        }

        private void PushAddress(Address address)
        {
            lengths[(int)address.Storage] = Math.Max(lengths[(int)address.Storage], address.Index + 1);
            il.Emit(OpCodes.Ldarg_S, (byte)(address.Storage + 1));
            il.Emit(OpCodes.Ldc_I4, address.Index * sizeof(double));
            il.Emit(OpCodes.Add);
        }
    }
}
