using Wabah.Algebra;

namespace Wabah.CodeGen;

/// <summary>Asks a loop over rows for the largest that a value gets in each lane.</summary>
/// <param name="Value">A formula that is never negative.</param>
/// <param name="Larger">The function that takes the larger of two.</param>
/// <param name="Target">
/// The row for the result. A single run gets a whole vector there, whose largest it must still find.
/// </param>
internal sealed record LargestOverRows(Expr Value, Function Larger, Address Target);

/// <summary>Writes the code that carries such maxima along a loop, in a local for each vector of a row.</summary>
internal sealed class RunningMaxima(LaneEmitter emitter, LargestOverRows[] maxima, int vectorsPerRow)
{
    public void EmitStart()
    {
        for (var vector = 0; vector < vectorsPerRow; vector++)
        {
            emitter.Emit(maxima.Select(maximum => new Assignment(SoFar(maximum, vector).Name, Expr.Zero)));
        }
    }

    /// <summary>Takes the values of one of the vectors of a pass, which covers whole rows.</summary>
    public void EmitUpdate(int vectorOfPass)
    {
        foreach (var maximum in maxima)
        {
            var soFar = SoFar(maximum, vectorOfPass % vectorsPerRow);
            emitter.Update(soFar.Name, maximum.Larger.Of(soFar, maximum.Value));
        }
    }

    /// <param name="firstOffset">The bytes to add to the address of a target.</param>
    /// <param name="vectorBytes">The size of a vector.</param>
    public void EmitStores(int firstOffset, int vectorBytes)
    {
        for (var vector = 0; vector < vectorsPerRow; vector++)
        {
            emitter.ByteOffset = firstOffset + (vector * vectorBytes);
            emitter.Emit(maxima.Select(maximum => Assignment.Store(SoFar(maximum, vector), maximum.Target)));
        }
    }

    private static Symbol SoFar(LargestOverRows maximum, int vector) => new($"#largest{maximum.Target.Index}#{vector}");
}
