namespace Wabah.Model;

/// <summary>
/// What can make a quantity change during a run. One that depends on none of these is a fixed number.
/// </summary>
[Flags]
internal enum Dependence
{
    None = 0,

    /// <summary>The time <c>t</c>, as in a seasonal rate.</summary>
    Time = 1,

    /// <summary>A compartment or a flow total.</summary>
    State = 2,

    /// <summary>An override or a jump.</summary>
    Events = 4,
}
