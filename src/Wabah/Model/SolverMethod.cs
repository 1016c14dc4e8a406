namespace Wabah;

/// <summary>The methods that a <c>solver</c> line can name.</summary>
public enum SolverMethod
{
    /// <summary>The default, which chooses its own steps to meet a tolerance.</summary>
    Adaptive,

    /// <summary>Euler's method with a fixed step, as a spreadsheet has it.</summary>
    Euler,

    /// <summary>The classical Runge-Kutta method of order 4, with a fixed step.</summary>
    Rk4,

    /// <summary>The closed form, for an SIR model only.</summary>
    Exact,
}
