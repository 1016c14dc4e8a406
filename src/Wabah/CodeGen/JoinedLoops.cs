using System.Reflection.Emit;

namespace Wabah.CodeGen;

/// <summary>Runs all the loops of a <see cref="LoopKernel"/>, given the start of each <see cref="Area"/>.</summary>
internal delegate void AllLoops(
    ref double time,
    ref double state,
    ref double held,
    ref double result,
    ref double scratch,
    ref double numbers
);

/// <summary>
/// Compiles all the loops of a batch's <see cref="LoopKernel"/> into one method. A batch has few groups, so its loops
/// are short, and to find and call each would take nearly as long as to run it.
/// </summary>
internal static class JoinedLoops
{
    /// <summary>The runtime does not optimise a much larger method well.</summary>
    private const int LargestSize = 1500;

    /// <summary>The method, or null if it would be too large.</summary>
    public static AllLoops? TryCompile(IReadOnlyList<Loop> loops, int laneCount, bool fuses)
    {
        if (loops.Sum(loop => loop.WrittenSize) > LargestSize)
        {
            return null;
        }

        Type[] parameters = [.. LoopWriter.FirstParameters];
        var method = new DynamicMethod("joined", null, parameters, typeof(JoinedLoops), skipVisibility: true)
        {
            InitLocals = false,
        };
        var il = method.GetILGenerator();
        var emitter = new LaneEmitter(
            il,
            name => throw new KeyNotFoundException(name),
            laneCount,
            LaneKernel.WidestBits
        )
        {
            Fuses = fuses,
        };
        foreach (var loop in loops)
        {
            loop.Write(il, emitter);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<AllLoops>(emitter.Tables);
    }
}
