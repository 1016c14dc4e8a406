using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using Wabah.Algebra;

namespace Wabah.CodeGen;

/// <summary>The code of a batch. It checks no bounds: each storage must have a row for every address in use.</summary>
/// <param name="shared">Single numbers that all runs share, such as the time.</param>
/// <param name="state">The rows of <see cref="Storage.State"/>.</param>
/// <param name="held">The rows of <see cref="Storage.Held"/>.</param>
/// <param name="result">The rows of <see cref="Storage.Result"/>.</param>
internal delegate void CompiledLaneKernel(ref double shared, ref double state, ref double held, ref double result);

/// <summary>
/// Compiles formulas for a batch of runs. Where a <see cref="Kernel"/> has one number, a batch has a row of them, with
/// a lane for each run. The code loops along the rows, and works on as many lanes at once as one of the processor's
/// vectors holds. Every width of vector rounds alike, so no result depends on the processor.
/// </summary>
internal static class LaneKernel
{
    /// <summary>The width that stands for no vectors at all: one run at a time.</summary>
    public const int ScalarBits = 64;

    /// <summary>A loop over several rows takes this many vectors in each pass.</summary>
    public const int VectorsPerPass = 4;

    /// <summary>Such a loop keeps at most so many shared numbers in registers. Its rows need the others.</summary>
    private const int MostSharedInRegisters = 12;

    /// <summary>The width of the widest vectors that the processor has.</summary>
    public static int WidestBits
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
            {
                return 512;
            }

            return Vector256.IsHardwareAccelerated ? 256 : 128;
        }
    }

    /// <summary>Compiles some assignments into a loop over the lanes.</summary>
    /// <param name="assignments">The lines, in order of evaluation.</param>
    /// <param name="addressOf">Where to find a name that no earlier line defines.</param>
    /// <param name="laneCount">The number of runs in the batch.</param>
    /// <param name="vectorBits">The width of a vector.</param>
    /// <param name="rowCount">
    /// With more than 1, the lines are repeated with every address one row further on, until so many rows are done. It
    /// must then be a multiple of <see cref="VectorsPerPass"/>.
    /// </param>
    /// <param name="maxima">What such a loop is to find besides.</param>
    public static CompiledLaneKernel Compile(
        IReadOnlyList<Assignment> assignments,
        Func<string, Address> addressOf,
        int laneCount,
        int vectorBits,
        int rowCount = 1,
        params LargestOverRows[] maxima
    )
    {
        var method = CreateMethod();
        var il = method.GetILGenerator();
        var emitter = new LaneEmitter(il, addressOf, laneCount, vectorBits);
        if (rowCount > 1)
        {
            emitter.Emit(LoadSharedNumbers(assignments, addressOf));
        }

        var vectorBytes = vectorBits / 8;
        var vectorCount = rowCount * laneCount * sizeof(double) / vectorBytes;
        var vectorsPerRow = Math.Max(1, laneCount * sizeof(double) / vectorBytes);
        var vectorsPerPass = rowCount > 1 ? VectorsPerPass : 1;
        if (maxima.Length > 0)
        {
            // A pass must then cover whole rows.
            vectorsPerPass = Math.Max(vectorsPerPass, vectorsPerRow);
        }

        var largest = new RunningMaxima(emitter, maxima, vectorsPerRow);
        largest.EmitStart();

        var passesLeft = il.DeclareLocal(typeof(int));
        var loopStart = il.DefineLabel();
        il.Emit(OpCodes.Ldc_I4, vectorCount / vectorsPerPass);
        il.Emit(OpCodes.Stloc, passesLeft);
        il.MarkLabel(loopStart);
        for (var vector = 0; vector < vectorsPerPass; vector++)
        {
            emitter.ByteOffset = vector * vectorBytes;
            emitter.Emit(assignments);
            largest.EmitUpdate(vector);
        }

        if (vectorCount > 1)
        {
            EmitAdvanceOfStorages(il, vectorsPerPass * vectorBytes);
            EmitCountDown(il, passesLeft, loopStart);
        }

        // The storages have moved on past all the rows.
        largest.EmitStores(firstOffset: -vectorCount * vectorBytes, vectorBytes);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<CompiledLaneKernel>(emitter.Tables);
    }

    private static DynamicMethod CreateMethod()
    {
        // The delegate is bound to the first parameter, and so is called without moving the others.
        var storage = typeof(double).MakeByRefType();
        Type[] parameters = [typeof(StepTable[]), storage, storage, storage, storage];
        return new DynamicMethod("batch", null, parameters, typeof(LaneKernel), skipVisibility: true)
        {
            InitLocals = false,
        };
    }

    /// <summary>Lines that load each shared number into a local, so that a long loop need not do it again.</summary>
    private static IEnumerable<Assignment> LoadSharedNumbers(
        IReadOnlyList<Assignment> assignments,
        Func<string, Address> addressOf
    )
    {
        var ownNames = assignments.Select(assignment => assignment.Name).OfType<string>();
        var names = assignments.SelectMany(assignment => assignment.Formula.Names()).Except(ownNames);
        var sharedNames = names.Where(name => addressOf(name).Storage == Storage.Time);
        return sharedNames.Take(MostSharedInRegisters).Select(name => new Assignment(name, new Symbol(name)));
    }

    /// <summary>Emits <c>state += bytes; held += bytes; result += bytes</c>.</summary>
    private static void EmitAdvanceOfStorages(ILGenerator il, int bytes)
    {
        for (var storage = Storage.State; storage <= Storage.Result; storage++)
        {
            il.Emit(OpCodes.Ldarg_S, KernelEmitter.ArgumentOf(storage));
            il.Emit(OpCodes.Ldc_I4, bytes);
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Starg_S, KernelEmitter.ArgumentOf(storage));
        }
    }

    /// <summary>Emits <c>if (--counter != 0) goto loopStart</c>.</summary>
    private static void EmitCountDown(ILGenerator il, LocalBuilder counter, Label loopStart)
    {
        il.Emit(OpCodes.Ldloc, counter);
        il.Emit(OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Sub);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Stloc, counter);
        il.Emit(OpCodes.Brtrue, loopStart);
    }
}
