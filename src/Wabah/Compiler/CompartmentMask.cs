using System.Numerics;

namespace Wabah.Compiler;

/// <summary>
/// A set of compartments as a number with a bit for each. A large model has thousands of compartments and of formulas,
/// and joining such sets is much quicker than joining lists.
/// </summary>
internal static class CompartmentMask
{
    public static BigInteger Of(IEnumerable<int> compartments)
    {
        var mask = BigInteger.Zero;
        foreach (var compartment in compartments)
        {
            mask |= BigInteger.One << compartment;
        }

        return mask;
    }

    public static List<int> ToList(BigInteger mask)
    {
        var compartments = new List<int>();
        while (!mask.IsZero)
        {
            compartments.Add((int)BigInteger.TrailingZeroCount(mask));

            // This clears the lowest bit that is set.
            mask &= mask - 1;
        }

        return compartments;
    }
}
