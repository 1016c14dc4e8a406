namespace Wabah;

/// <summary>What a column's numbers measure, which decides what in a model they can be compared with.</summary>
public enum SeriesKind
{
    /// <summary>New cases, or the like, in each row's period: incidence.</summary>
    Counts,

    /// <summary>All the cases so far: cumulative incidence.</summary>
    RunningTotal,

    /// <summary>How many there are at each time, such as active cases: prevalence. A rate is a level too.</summary>
    Level,
}
