namespace Wabah;

/// <summary>What the eigenvalues of the Jacobian say about an equilibrium.</summary>
public enum StabilityKind
{
    /// <summary>Every eigenvalue has a negative real part, so a small disturbance dies away.</summary>
    Stable,

    /// <summary>Some eigenvalue has a positive real part, so a small disturbance can grow.</summary>
    Unstable,

    /// <summary>The largest real part is zero, so the eigenvalues alone cannot decide.</summary>
    Neutral,
}
