using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wabah.Algebra;

namespace Wabah.CodeGen;

/// <summary>
/// Compiles assignments for a batch, in whose storages each value is a row with an entry for every run. The storage of
/// time holds plain numbers that all runs share. Every width of vector rounds alike, so no result depends on it.
/// </summary>
internal static class LaneKernel
{
    /// <summary>A loop over rows takes them so many at a time.</summary>
    public const int Unrolling = 4;

    private static readonly Function[] Functions = [.. Function.ByName.Values.Distinct(), Function.LambertW];

    /// <summary>It checks no bounds: each storage must hold a row for every address in use.</summary>
    public delegate void CompiledLaneKernel(ref double shared, ref double state, ref double held, ref double result);

    /// <summary>The widest vectors that the processor has.</summary>
    public static int WidestBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    /// <summary>
    /// With more than one row, the assignments are made again for each row after those that they name.
    /// </summary>
    public static CompiledLaneKernel Compile(
        IReadOnlyList<Assignment> assignments,
        Func<string, Address> addressOf,
        int runs,
        int bits,
        int rows = 1
    )
    {
        var row = typeof(double).MakeByRefType();
        var method = new DynamicMethod("batch", null, [typeof(object), row, row, row, row], typeof(LaneKernel), true)
        {
            InitLocals = false,
        };
        var il = method.GetILGenerator();
        var left = il.DeclareLocal(typeof(int));
        var top = il.DefineLabel();
        var emitter = new LaneEmitter(il, addressOf, runs, bits);
        var invariant = assignments
            .SelectMany(step => step.Formula.Names())
            .Distinct()
            .Where(name => rows > 1 && addressOf(name).Storage == Storage.Time);
        invariant.ToList().ForEach(name => emitter.Assign(new Assignment(name, new Symbol(name))));
        var copies = rows > 1 ? Unrolling : 1;
        il.Emit(OpCodes.Ldc_I4, rows * runs * 64 / bits / copies);
        il.Emit(OpCodes.Stloc, left);
        il.MarkLabel(top);
        for (emitter.Shift = 0; emitter.Shift < copies * bits / 8; emitter.Shift += bits / 8)
        {
            assignments.ToList().ForEach(emitter.Assign);
        }

        if (rows * runs * 64 > bits)
        {
            for (byte storage = 2; storage <= 4; storage++)
            {
                il.Emit(OpCodes.Ldarg_S, storage);
                il.Emit(OpCodes.Ldc_I4, copies * bits / 8);
                il.Emit(OpCodes.Add);
                il.Emit(OpCodes.Starg_S, storage);
            }

            il.Emit(OpCodes.Ldloc, left);
            il.Emit(OpCodes.Ldc_I4_1);
            il.Emit(OpCodes.Sub);
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Stloc, left);
            il.Emit(OpCodes.Brtrue, top);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<CompiledLaneKernel>(method);
    }

    /// <summary>
    /// Applies a function lane by lane. A function of time alone is the same in all, and is worked out once.
    /// </summary>
    private static TVector Apply<TVector>(TVector a, TVector b, TVector c, int function)
        where TVector : unmanaged
    {
        static Span<double> Lanes(ref TVector vector) =>
            MemoryMarshal.Cast<TVector, double>(new Span<TVector>(ref vector));
        TVector result = default;
        Span<double> x = Lanes(ref a),
            y = Lanes(ref b),
            z = Lanes(ref c),
            results = Lanes(ref result);
        for (var i = 0; i < results.Length; i++)
        {
            results[i] =
                i > 0 && x[i] == x[0] && y[i] == y[0] && z[i] == z[0]
                    ? results[0]
                    : Functions[function].Evaluate(x[i], y[i], z[i]);
        }

        return result;
    }

    private sealed class LaneEmitter(ILGenerator il, Func<string, Address> addressOf, int runs, int bits)
        : KernelEmitter(il, addressOf, new int[4], runs * sizeof(double))
    {
        private readonly Dictionary<string, MethodInfo> methods = [];
        private readonly (Type Vector, Type Statics) types = bits switch
        {
            512 => (typeof(Vector512<double>), typeof(Vector512)),
            256 => (typeof(Vector256<double>), typeof(Vector256)),
            128 => (typeof(Vector128<double>), typeof(Vector128)),
            _ => (typeof(double), typeof(double)),
        };

        protected override Type Element => types.Vector;

        protected override void Widen()
        {
            if (bits > 64)
            {
                Call("Create", () => types.Statics.GetMethod("Create", [typeof(double)]));
            }
        }

        protected override void LoadTime(int index)
        {
            IL.Emit(OpCodes.Ldarg_1);
            IL.Emit(OpCodes.Ldc_I4, index * sizeof(double));
            IL.Emit(OpCodes.Add);
            IL.Emit(OpCodes.Ldind_R8);
            Widen();
        }

        protected override void Operate(OpCode operation)
        {
            if (bits == 64)
            {
                IL.Emit(operation);
                return;
            }

            var name = operation.Name switch
            {
                "add" => "Addition",
                "sub" => "Subtraction",
                "mul" => "Multiply",
                "div" => "Division",
                _ => "UnaryNegation",
            };
            Call(name, () =>
                Element.GetMethod($"op_{name}", operation == OpCodes.Neg ? [Element] : [Element, Element])
            );
        }

        /// <summary>A sum whose last term is a product ends in one fused instruction.</summary>
        protected override void Chain(Expr chain)
        {
            var last = chain.Operands[^1];
            if (
                chain is not Sum { Operands.Length: <= 64 }
                || ((last as Negation)?.Operand ?? last)
                    is not Product { Operands: [var first, .., not Reciprocal] } product
            )
            {
                base.Chain(chain);
                return;
            }

            var factor = product.Operands.Length == 2 ? first : new Product(product.Operands[..^1]);
            Push(last is Negation ? new Negation(factor) : factor);
            Push(product.Operands[^1]);
            Push(chain.Operands.Length == 2 ? chain.Operands[0] : new Sum(chain.Operands[..^1]));
            Call("Fused", () => types.Statics.GetMethod("FusedMultiplyAdd", [Element, Element, Element]));
        }

        protected override void Apply(Call call)
        {
            var native = call.Function.Name switch
            {
                "abs" => "Abs",
                "sqrt" => "Sqrt",
                "min" => "Min",
                "and" => "Min",
                "max" or "or" => "Max",
                "larger" => "MaxNative",
                "<" => "LessThan",
                "<=" => "LessThanOrEqual",
                ">" => "GreaterThan",
                ">=" => "GreaterThanOrEqual",
                _ => null,
            };
            if (bits == 64)
            {
                base.Apply(call);
            }
            else if (call is { Function.Name: "^", Operands: [var radix, Number { Value: 2 }] })
            {
                Push(radix);
                IL.Emit(OpCodes.Dup);
                Operate(OpCodes.Mul);
            }
            else if (native is not null)
            {
                call.Operands.ToList().ForEach(Push);
                Generic(native);
                if (call.Function.IsComparison)
                {
                    Push(Expr.One);
                    Generic("BitwiseAnd");
                }
            }
            else if (call is { Function.Name: "if", Operands: [var condition, var then, var otherwise] })
            {
                Push(condition);
                Push(Expr.Zero);
                Generic("Equals");
                Push(otherwise);
                Push(then);
                Generic("ConditionalSelect");
            }
            else
            {
                call.Operands.Concat([Expr.Zero, Expr.Zero]).Take(3).ToList().ForEach(Push);
                IL.Emit(OpCodes.Ldc_I4, Array.IndexOf(Functions, call.Function));
                Call("Apply", () =>
                    typeof(LaneKernel)
                        .GetMethod(nameof(LaneKernel.Apply), BindingFlags.NonPublic | BindingFlags.Static)!
                        .MakeGenericMethod(Element)
                );
            }
        }

        private void Generic(string name) =>
            Call(name, () =>
                types
                    .Statics.GetMethods()
                    .First(method => method.Name == name && method.IsGenericMethod)
                    .MakeGenericMethod(typeof(double))
            );

        private void Call(string key, Func<MethodInfo?> find) =>
            IL.Emit(OpCodes.Call, methods.TryGetValue(key, out var known) ? known : methods[key] = find()!);
    }
}
