using System.Reflection.Emit;
using System.Runtime.InteropServices;
using Wabah.Algebra;

namespace Wabah.CodeGen;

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
    private readonly CompiledKernel compiledKernel;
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
        var kernelEmitter = new KernelEmitter(method.GetILGenerator(), addressOf, lengths, sizeof(double));
        foreach (var assignment in assignments)
        {
            kernelEmitter.Assign(assignment);
        }

        method.GetILGenerator().Emit(OpCodes.Ret);
        compiledKernel = method.CreateDelegate<CompiledKernel>(this);
    }

    public delegate void CompiledKernel(double t, ref double state, ref double held, ref double result);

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

        compiledKernel(
            t,
            ref MemoryMarshal.GetReference(state),
            ref MemoryMarshal.GetReference(held),
            ref MemoryMarshal.GetReference(result)
        );
    }
}
