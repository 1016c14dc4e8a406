using Wabah.Localization;

namespace Wabah;

/// <summary>
/// What a report is to hold. Its seed and threads serve the forecast, the stochastic runs and a default fit.
/// </summary>
public sealed record ReportOptions : ExecutionOptions
{
    /// <summary>The language; by default, English.</summary>
    public Language Language { get; init; }

    /// <summary>The scenario to report alone; by default, the baseline and all the others.</summary>
    public string? Scenario { get; init; }

    /// <summary>How to fit the study. Without this, a study with fit lines is fitted by maximum likelihood.</summary>
    public FitOptions? Fit { get; init; }

    /// <summary>
    /// Whether to forecast. By default there is a forecast if a fitted rate changes every so many days.
    /// </summary>
    public bool? Forecast { get; init; }

    /// <summary>Adds a chapter on so many runs by chance.</summary>
    public StochasticRuns? Stochastic { get; init; }

    /// <summary>Replaces the language, for the command, whose remedies name its flags.</summary>
    internal Locale? Locale { get; init; }
}
