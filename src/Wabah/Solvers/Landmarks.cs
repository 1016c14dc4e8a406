using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>
/// A landmark is a time at which a continuous rate has a corner, as max(0, t − 30) has, or the middle of a pulse, as
/// exp(−(t − 50)²) has. While nothing else happens, an adaptive solver takes long steps and could pass over a brief
/// pulse without seeing it. So it stops at each landmark.
/// </summary>
internal static class Landmarks
{
    /// <summary>A function of time that is zero at a call's landmark; null if the call has none.</summary>
    public static Expr? FindMargin(Call call, StateLayout layout)
    {
        var margin = call.Function.Name switch
        {
            "min" or "max" => call.Operands[0] - call.Operands[1],
            "abs" or "exp" or "tanh" or "atan" or "cosh" or "^" => call.Operands[0],
            _ => null,
        };
        if (margin is null || layout.DependenceOf(margin) != Dependence.Time)
        {
            return null;
        }

        return WithoutConstantFactors(margin, layout);
    }

    /// <summary>
    /// −k(t − T) is zero when t − T is, whatever k may be. Without k, runs that differ in it can share the stop.
    /// </summary>
    private static Expr WithoutConstantFactors(Expr margin, StateLayout layout)
    {
        if (margin is not (Negation or Product))
        {
            return margin;
        }

        var changing = margin.Operands.Where(factor => layout.DependenceOf(factor) != Dependence.None).ToList();
        return changing is [not Reciprocal] ? WithoutConstantFactors(changing[0], layout) : margin;
    }
}
