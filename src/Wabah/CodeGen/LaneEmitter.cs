using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wabah.Algebra;

namespace Wabah.CodeGen;

/// <summary>
/// Translates assignments into IL that works on vectors, with a run in each lane. Arithmetic, comparisons and a few
/// functions have vector instructions. Every other function is applied lane by lane.
/// </summary>
internal sealed class LaneEmitter : KernelEmitter
{
    /// <summary>Fusing a sum takes a level of recursion for each term, so a longer sum is added plainly.</summary>
    private const int MostFusedTerms = 64;

    private const int MostArguments = 3;

    private const BindingFlags PrivateStatic = BindingFlags.NonPublic | BindingFlags.Static;

    /// <summary>The compiled code names a function by its position in this list.</summary>
    private static readonly Function[] Functions =
    [
        .. Function.ByName.Values.Distinct(),
        Function.LambertW,
        Function.GroupSize,
    ];

    private readonly Dictionary<string, MethodInfo> methods = [];
    private readonly bool isScalar;

    /// <summary>
    /// The class that has the operations on a <see cref="OperandType"/>, such as <see cref="Vector256"/>.
    /// </summary>
    private readonly Type operations;

    public LaneEmitter(ILGenerator il, Func<string, Address> addressOf, int laneCount, int vectorBits)
        : base(il, addressOf, laneCount * sizeof(double))
    {
        VectorBits = vectorBits;
        isScalar = vectorBits == LaneKernel.ScalarBits;
        OperandType = vectorBits switch
        {
            512 => typeof(Vector512<double>),
            256 => typeof(Vector256<double>),
            128 => typeof(Vector128<double>),
            _ => typeof(double),
        };
        operations = vectorBits switch
        {
            512 => typeof(Vector512),
            256 => typeof(Vector256),
            128 => typeof(Vector128),
            _ => typeof(double),
        };
    }

    public int VectorBits { get; }

    /// <summary>Whether a product and a sum may be rounded as one.</summary>
    public bool Fuses { get; init; } = true;

    protected override Type OperandType { get; }

    protected override void PushNumber(double value)
    {
        base.PushNumber(value);
        EmitCopyToAllLanes();
    }

    protected override void PushTime(int index)
    {
        IL.Emit(OpCodes.Ldarg_1);
        IL.Emit(OpCodes.Ldc_I4, index * sizeof(double));
        IL.Emit(OpCodes.Add);
        IL.Emit(OpCodes.Ldind_R8);
        EmitCopyToAllLanes();
    }

    /// <summary>A sum of the form rest + a × b ends in one instruction, a fused multiply-add.</summary>
    protected override void PushSum(Sum sum)
    {
        var lastTerm = sum.Operands[^1];
        var unsignedTerm = lastTerm is Negation negation ? negation.Operand : lastTerm;
        var endsInMultiplication = unsignedTerm is Product { Operands: [_, .., not Reciprocal] };
        if (!Fuses || !endsInMultiplication || sum.Operands.Length > MostFusedTerms)
        {
            base.PushSum(sum);
            return;
        }

        var multiplier = WithoutLastOperand(unsignedTerm);
        Push(lastTerm is Negation ? new Negation(multiplier) : multiplier);
        Push(unsignedTerm.Operands[^1]);
        Push(WithoutLastOperand(sum));
        EmitCall("FusedMultiplyAdd", name => operations.GetMethod(name, [OperandType, OperandType, OperandType]));
    }

    protected override void PushCall(Call call)
    {
        if (isScalar)
        {
            base.PushCall(call);
        }
        else if (call is { Function.Name: "^", Operands: [var powerBase, Number { Value: 2 }] })
        {
            Push(powerBase);
            IL.Emit(OpCodes.Dup);
            EmitArithmetic(OpCodes.Mul);
        }
        else if (call is { Function.Name: "if", Operands: [var condition, var then, var otherwise] })
        {
            PushChoice(condition, then, otherwise);
        }
        else if (call.Function == Function.GroupSize)
        {
            PushChoice(call.Operands[0], call.Operands[0], new Number(double.PositiveInfinity));
        }
        else if (VectorOperationOf(call.Function) is { } operation)
        {
            PushVectorOperation(call, operation);
        }
        else
        {
            PushLaneByLane(call);
        }
    }

    protected override void EmitArithmetic(OpCode operation)
    {
        if (isScalar)
        {
            base.EmitArithmetic(operation);
            return;
        }

        var operatorName = operation.Name switch
        {
            "add" => "op_Addition",
            "sub" => "op_Subtraction",
            "mul" => "op_Multiply",
            "div" => "op_Division",
            _ => "op_UnaryNegation",
        };
        Type[] parameters = operation == OpCodes.Neg ? [OperandType] : [OperandType, OperandType];
        EmitCall(operatorName, name => OperandType.GetMethod(name, parameters));
    }

    protected override void EmitLookUp() =>
        EmitCall(nameof(LookUpForAllLanes), name =>
            typeof(LaneEmitter).GetMethod(name, PrivateStatic)!.MakeGenericMethod(OperandType)
        );

    /// <summary>The compiled code calls this for a table. The lanes share their time, so it is read once.</summary>
    private static TVector LookUpForAllLanes<TVector>(StepTable table, TVector time)
        where TVector : unmanaged
    {
        TVector result = default;
        LanesOf(ref result).Fill(table.ValueAt(LanesOf(ref time)[0]));
        return result;
    }

    private static Expr WithoutLastOperand(Expr chain) =>
        chain.Operands.Length == 2 ? chain.Operands[0] : chain.WithOperands(chain.Operands[..^1]);

    /// <summary>A condition is 0 or 1, so <c>and</c> is a minimum and <c>or</c> a maximum.</summary>
    private static string? VectorOperationOf(Function function) =>
        function.Name switch
        {
            "abs" => "Abs",
            "sqrt" => "Sqrt",
            "min" or "and" => "Min",
            "max" or "or" => "Max",
            "larger" => "MaxNative",
            "<" => "LessThan",
            "<=" => "LessThanOrEqual",
            ">" => "GreaterThan",
            ">=" => "GreaterThanOrEqual",
            _ => null,
        };

    /// <summary>
    /// The compiled code calls this for a function that has no vector instruction. A lane with the same arguments as
    /// the first takes its result, so a function of time alone is worked out once.
    /// </summary>
    private static TVector ApplyLaneByLane<TVector>(TVector first, TVector second, TVector third, int functionIndex)
        where TVector : unmanaged
    {
        TVector result = default;
        var x = LanesOf(ref first);
        var y = LanesOf(ref second);
        var z = LanesOf(ref third);
        var results = LanesOf(ref result);
        for (var lane = 0; lane < results.Length; lane++)
        {
            var repeatsFirstLane = lane > 0 && x[lane] == x[0] && y[lane] == y[0] && z[lane] == z[0];
            results[lane] = repeatsFirstLane
                ? results[0]
                : Functions[functionIndex].Evaluate(x[lane], y[lane], z[lane]);
        }

        return result;
    }

    private static Span<double> LanesOf<TVector>(ref TVector vector)
        where TVector : unmanaged => MemoryMarshal.Cast<TVector, double>(new Span<TVector>(ref vector));

    /// <summary>Lanes may differ in their condition, so both branches are worked out and each lane picks one.</summary>
    private void PushChoice(Expr condition, Expr then, Expr otherwise)
    {
        Push(condition);
        Push(Expr.Zero);
        EmitVectorOperation("Equals");
        Push(otherwise);
        Push(then);
        EmitVectorOperation("ConditionalSelect");
    }

    private void PushVectorOperation(Call call, string operation)
    {
        PushOperands(call);
        EmitVectorOperation(operation);
        if (call.Function.IsComparison)
        {
            // The instruction sets all the bits of a lane for true, and a model expects the number 1.
            Push(Expr.One);
            EmitVectorOperation("BitwiseAnd");
        }
    }

    private void PushLaneByLane(Call call)
    {
        PushOperands(call);
        for (var i = call.Operands.Length; i < MostArguments; i++)
        {
            Push(Expr.Zero);
        }

        IL.Emit(OpCodes.Ldc_I4, Array.IndexOf(Functions, call.Function));
        EmitCall(nameof(ApplyLaneByLane), name =>
            typeof(LaneEmitter).GetMethod(name, PrivateStatic)!.MakeGenericMethod(OperandType)
        );
    }

    protected override void EmitCopyToAllLanes()
    {
        if (!isScalar)
        {
            EmitCall("Create", name => operations.GetMethod(name, [typeof(double)]));
        }
    }

    private void EmitVectorOperation(string operation) => EmitCall(operation, FindVectorOperation);

    private MethodInfo FindVectorOperation(string name)
    {
        var generic = operations.GetMethods().First(method => method.Name == name && method.IsGenericMethod);
        return generic.MakeGenericMethod(typeof(double));
    }

    /// <summary>Emits a call. Reflection is slow, so each method is looked up only once.</summary>
    private void EmitCall(string name, Func<string, MethodInfo?> find)
    {
        if (!methods.TryGetValue(name, out var method))
        {
            method = find(name)!;
            methods[name] = method;
        }

        IL.Emit(OpCodes.Call, method);
    }
}
