using Wabah.Diagnostics;

namespace Wabah.Model;

internal enum SolverMethod
{
    Adaptive,
    Euler,
    Rk4,

    /// <summary>The closed form, for an SIR model only.</summary>
    Exact,
}

/// <summary>How to solve a study. A null tolerance is left to the solver.</summary>
internal sealed record SolverSettings(
    SolverMethod Method,
    double Step = 0,
    double? RelativeTolerance = null,
    double? AbsoluteTolerance = null,
    Place? Place = null
)
{
    public static readonly SolverSettings Default = new(SolverMethod.Adaptive);

    public static readonly IReadOnlyDictionary<string, SolverMethod> Methods = new Dictionary<string, SolverMethod>(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["adaptive"] = SolverMethod.Adaptive,
        ["euler"] = SolverMethod.Euler,
        ["rk4"] = SolverMethod.Rk4,
        ["exact"] = SolverMethod.Exact,
    };

    public bool IsFixedStep => Method is SolverMethod.Euler or SolverMethod.Rk4;

    public string MethodName => Methods.First(pair => pair.Value == Method).Key;
}
