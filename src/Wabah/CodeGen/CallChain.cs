using System.Reflection.Emit;

namespace Wabah.CodeGen;

/// <summary>
/// A call of a delegate, each of whose arguments is the start of a row of a batch, or a shared number.
/// </summary>
internal sealed record KernelCall(Delegate Code, params Address[] Arguments)
{
    /// <summary>One more argument, which is a number outside the batch.</summary>
    public (double[] Array, int Index)? LastArgument { get; init; }

    /// <summary>The call of a kernel with the start of each storage.</summary>
    public static KernelCall Of(CompiledLaneKernel kernel) =>
        new(kernel, [.. Enum.GetValues<Storage>().Select(storage => new Address(storage, 0))]);
}

/// <summary>
/// Compiles calls that are made in turn into one kernel. A short call would lose as much time as it works in a loop
/// over delegates, where the processor must look each one up, and often guesses wrongly where it goes.
/// </summary>
internal static class CallChain
{
    public static CompiledLaneKernel Compile(IReadOnlyList<KernelCall> calls, int laneCount)
    {
        if (calls is [{ Code: CompiledLaneKernel onlyKernel }])
        {
            return onlyKernel;
        }

        var storage = typeof(double).MakeByRefType();
        Type[] parameters = [typeof(object[]), storage, storage, storage, storage];
        var method = new DynamicMethod("chain", null, parameters, typeof(CallChain), skipVisibility: true);
        var il = method.GetILGenerator();
        var objects = new List<object>();
        foreach (var call in calls)
        {
            PushObject(call.Code.Target!);
            foreach (var argument in call.Arguments)
            {
                var numbersPerRow = argument.Storage == Storage.Time ? 1 : laneCount;
                il.Emit(OpCodes.Ldarg_S, KernelEmitter.ArgumentOf(argument.Storage));
                il.Emit(OpCodes.Ldc_I4, argument.Index * numbersPerRow * sizeof(double));
                il.Emit(OpCodes.Add);
            }

            if (call.LastArgument is var (array, index))
            {
                PushObject(array);
                il.Emit(OpCodes.Ldc_I4, index);
                il.Emit(OpCodes.Ldelema, typeof(double));
            }

            il.Emit(OpCodes.Call, call.Code.Method);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<CompiledLaneKernel>(objects.ToArray());

        void PushObject(object item)
        {
            if (!objects.Contains(item))
            {
                objects.Add(item);
            }

            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Ldc_I4, objects.IndexOf(item));
            il.Emit(OpCodes.Ldelem_Ref);
        }
    }
}
