namespace Wabah.Workbench;

/// <summary>How long the workbench lets work go on before it stops it. The command has no such limits.</summary>
internal static class TimeLimits
{
    /// <summary>For the results of an edit.</summary>
    public static readonly TimeSpan Preview = TimeSpan.FromSeconds(10);

    /// <summary>The same where they need a fit or a forecast.</summary>
    public static readonly TimeSpan FittedPreview = TimeSpan.FromMinutes(2);

    /// <summary>What is left to the results of an edit, once a newer edit is waiting.</summary>
    public static readonly TimeSpan OutdatedPreview = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Slow chapters wait for a pause of this length, so that they take no time from a slider that is moving.
    /// </summary>
    public static readonly TimeSpan PauseBeforeSlowChapters = TimeSpan.FromMilliseconds(300);

    /// <summary>For reading a data file on the start page, and for its brief.</summary>
    public static readonly TimeSpan ReadingData = TimeSpan.FromMinutes(1);

    /// <summary>For a fit, a sweep, a forecast or a report.</summary>
    public static readonly TimeSpan Job = TimeSpan.FromMinutes(10);

    /// <summary>
    /// A page that has lost its connection can rejoin for this long, as after a laptop's night asleep.
    /// </summary>
    public static readonly TimeSpan Rejoin = TimeSpan.FromHours(24);
}
