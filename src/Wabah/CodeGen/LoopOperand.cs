using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Wabah.CodeGen;

/// <summary>
/// Where a <see cref="LoopKernel"/> keeps its values: each <see cref="Storage"/>, and two places of its own.
/// </summary>
internal enum Area
{
    Time,
    State,
    Held,
    Result,

    /// <summary>The values that are needed only during one call.</summary>
    Scratch,

    /// <summary>The numbers in the formulas.</summary>
    Numbers,
}

/// <summary>A value that a line of a <see cref="LoopKernel"/> reads or writes.</summary>
/// <param name="Area">Where it is kept.</param>
/// <param name="Index">
/// Its position there. In the scratch area, this is at first the number of the line that gives it.
/// </param>
/// <param name="Number">The value of a number, which has no position until its loop is laid out.</param>
internal readonly record struct LoopOperand(Area Area, int Index, double Number = 0)
{
    public static LoopOperand Of(Address address) => new((Area)address.Storage, address.Index);

    public static LoopOperand Of(double number) => new(Area.Numbers, Index: 0, number);

    /// <summary>Whether the runs of a batch share the values of an area, which then have no lanes.</summary>
    public static bool IsShared(Area area) => area is Area.Time or Area.Numbers;
}

/// <summary>The start of each <see cref="Area"/>, during one call of a kernel.</summary>
internal ref struct LoopMemory
{
    public ref double Time;
    public ref double State;
    public ref double Held;
    public ref double Result;
    public ref double Scratch;
    public ref double Numbers;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref double StartOf(Area area)
    {
        switch (area)
        {
            case Area.Scratch:
                return ref Scratch;
            case Area.Numbers:
                return ref Numbers;
            case Area.State:
                return ref State;
            case Area.Held:
                return ref Held;
            case Area.Result:
                return ref Result;
            default:
                return ref Time;
        }
    }
}

/// <summary>One loop of a <see cref="LoopKernel"/>.</summary>
internal abstract class Loop
{
    /// <summary>How much code <see cref="Write"/> gives, in nodes of formulas.</summary>
    public abstract int WrittenSize { get; }

    public abstract void Run(in LoopMemory memory);

    /// <summary>
    /// Writes the loop into a method of <see cref="JoinedLoops"/>, with all its positions as constants.
    /// </summary>
    public abstract void Write(ILGenerator il, LaneEmitter emitter);
}
