using Wabah.Algebra;

namespace Wabah.CodeGen;

/// <summary>The four arguments of a kernel, in their order.</summary>
internal enum Storage
{
    /// <summary>The time. For a batch, a short list of numbers that all its runs share.</summary>
    Time,

    /// <summary>The values that a solver steps.</summary>
    State,

    /// <summary>The values that stay constant between two stops, such as parameters.</summary>
    Held,

    /// <summary>What the kernel computes.</summary>
    Result,
}

/// <summary>Where a kernel finds or leaves a value.</summary>
internal readonly record struct Address(Storage Storage, int Index);

/// <summary>One line of a kernel.</summary>
/// <param name="Name">The name by which later lines know the value, if they need it.</param>
/// <param name="Formula">The value.</param>
/// <param name="Target">Where the value is stored, if it is to outlast the call.</param>
internal sealed record Assignment(string? Name, Expr Formula, Address? Target = null)
{
    /// <summary>A line that stores a value without naming it.</summary>
    public static Assignment Store(Expr formula, Address target) => new(null, formula, target);

    /// <summary>The lines that make some formulas the kernel's results, in order.</summary>
    public static IEnumerable<Assignment> StoreResults(IEnumerable<Expr> formulas) =>
        formulas.Select((formula, i) => Store(formula, new Address(Storage.Result, i)));
}
