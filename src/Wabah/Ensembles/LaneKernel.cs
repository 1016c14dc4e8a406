using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wabah.Algebra;
using Wabah.Simulation;

namespace Wabah.Ensembles;

/// <summary>Compiles assignments for a batch, in whose storages each value is a row with an entry for every run.</summary>
internal static class LaneKernel
{
    private static readonly Function[] Functions = [.. Function.ByName.Values.Distinct()];

    /// <summary>The code checks no bounds: each storage must hold a row for every address in use.</summary>
    public static Kernel.Code Compile<TVector>(IEnumerable<Assignment> assignments, Func<string, Address> addressOf, int runs)
        where TVector : unmanaged
    {
        var row = typeof(double).MakeByRefType();
        var method = new DynamicMethod("batch", null, [typeof(object), typeof(double), row, row, row], typeof(LaneKernel), true);
        var il = method.GetILGenerator();
        var emitter = typeof(TVector) == typeof(double) ? new Emitter(il, addressOf, new int[4], runs * sizeof(double)) : new LaneEmitter<TVector>(il, addressOf, runs);
        var (left, top) = (il.DeclareLocal(typeof(int)), il.DefineLabel());
        il.Emit(OpCodes.Ldc_I4, runs * sizeof(double) / Unsafe.SizeOf<TVector>());
        il.Emit(OpCodes.Stloc, left);
        il.MarkLabel(top);
        assignments.ToList().ForEach(emitter.Assign);
        for (byte storage = 2; storage <= 4; storage++)
        {
            il.Emit(OpCodes.Ldarg_S, storage);
            il.Emit(OpCodes.Ldc_I4, Unsafe.SizeOf<TVector>());
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Starg_S, storage);
        }

        il.Emit(OpCodes.Ldloc, left);
        il.Emit(OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Sub);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Stloc, left);
        il.Emit(OpCodes.Brtrue, top);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Kernel.Code>(method);
    }

    /// <summary>Applies a function lane by lane. A function of time alone is the same in all, and is worked out once.</summary>
    private static TVector Apply<TVector>(TVector a, TVector b, TVector c, int function)
        where TVector : unmanaged
    {
        static Span<double> Lanes(ref TVector vector) => MemoryMarshal.Cast<TVector, double>(new Span<TVector>(ref vector));
        TVector result = default;
        Span<double> x = Lanes(ref a), y = Lanes(ref b), z = Lanes(ref c), results = Lanes(ref result);
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = i > 0 && x[i] == x[0] && y[i] == y[0] && z[i] == z[0] ? results[0] : Functions[function].Apply(x[i], y[i], z[i]);
        }

        return result;
    }

    private sealed class LaneEmitter<TVector>(ILGenerator il, Func<string, Address> addressOf, int runs)
        : Emitter(il, addressOf, new int[4], runs * sizeof(double))
        where TVector : unmanaged
    {
        /// <summary>Vector512 for Vector512&lt;double&gt;, and so on.</summary>
        private static readonly Type Statics = typeof(TVector).Assembly.GetType(typeof(TVector).GetGenericTypeDefinition().FullName!.Split('`')[0])!;

        protected override Type Element => typeof(TVector);

        protected override void Widen() => IL.Emit(OpCodes.Call, Statics.GetMethod("Create", [typeof(double)])!);

        protected override void Operate(OpCode operation)
        {
            var name = operation.Name switch { "add" => "Addition", "sub" => "Subtraction", "mul" => "Multiply", "div" => "Division", _ => "UnaryNegation" };
            IL.Emit(OpCodes.Call, Element.GetMethod($"op_{name}", operation == OpCodes.Neg ? [Element] : [Element, Element])!);
        }

        protected override void Apply(Call call)
        {
            Push(call.Operands[0]);
            if (call is { Function.Name: "^", Operands: [_, Number { Value: 2 }] })
            {
                IL.Emit(OpCodes.Dup);
                Operate(OpCodes.Mul);
                return;
            }

            Push(call.Operands.ElementAtOrDefault(1) ?? Expr.Zero);
            Push(call.Operands.ElementAtOrDefault(2) ?? Expr.Zero);
            IL.Emit(OpCodes.Ldc_I4, Array.IndexOf(Functions, call.Function));
            IL.Emit(OpCodes.Call, typeof(LaneKernel).GetMethod(nameof(LaneKernel.Apply), BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(Element));
        }
    }
}
