using Wabah.Algebra;
using Wabah.Briefs;
using Wabah.Localization;
using Wabah.Model;
using static System.FormattableString;

namespace Wabah.Workbench;

/// <summary>
/// A slider for a rate that has no single number to edit, because it is fitted or changes over time. It multiplies the
/// rate in a scenario, so the baseline stays the account of the data.
/// </summary>
/// <param name="Name">The parameter's name.</param>
/// <param name="Changes">Whether it has several periods.</param>
/// <param name="Percent">Its size in that scenario, as a percentage of the baseline's.</param>
internal sealed record RateSlider(string Name, bool Changes, double Percent)
{
    public const int MaxPercent = 200;
    private const int MaxCount = 20;

    /// <summary>Enough for any per cent that is typed, and few enough to hide the rounding of its factor.</summary>
    private const int PercentDecimals = 9;

    /// <summary>With this many overrides, a parameter's first value is only one period among several.</summary>
    private const int MinOverrides = 2;

    public bool HasMoved => Percent != 100;

    /// <summary>
    /// The name of the sliders' scenario. One that was written while the page had the other language keeps its name.
    /// </summary>
    public static string ScenarioNameIn(Study study, Locale locale)
    {
        var name = LocalizedText.Of("Sliders");
        var other = name.In(locale.IsEnglish ? Locale.Indonesian : Locale.English);
        var own = name.In(locale);

        bool Exists(string wanted) => study.Scenarios.Any(scenario => scenario.Name == wanted);

        return Exists(other) && !Exists(own) ? other : own;
    }

    /// <summary>The sliders of a study, as a scenario has set them.</summary>
    public static List<RateSlider> CreateAll(Study study, string scenarioName)
    {
        var lines = study.Baseline.Assumptions;
        var scenario = study.Scenarios.FirstOrDefault(model => model.Name == scenarioName);
        var sliders = new List<RateSlider>();
        foreach (var name in lines.Definitions.Select(line => line.Name).Distinct())
        {
            var fit = study.FitLines.FirstOrDefault(line => line.Name == name);
            var overrideCount = lines.Overrides.Count(change => change.Name == name);
            if (fit is not null || overrideCount >= MinOverrides)
            {
                var changes = fit?.IsTimeVarying == true || overrideCount > 0;
                sliders.Add(new RateSlider(name, changes, ReadPercent(scenario, name)));
            }
        }

        return [.. sliders.Take(MaxCount)];
    }

    /// <summary>
    /// Whether the sliders' scenario acts from the last row on; null if it moves no rate that changes.
    /// </summary>
    public static bool? ActFromNow(Study study, string scenarioName)
    {
        var scenario = study.Scenarios.FirstOrDefault(model => model.Name == scenarioName);
        var change = scenario?.Assumptions.Overrides.FirstOrDefault(line => line.InScenario);
        return change is null ? null : scenario!.WindowOf(change).From > study.Timeline.Start;
    }

    /// <summary>The lines of a scenario that has some sliders' values.</summary>
    public static List<string> WriteLines(Study study, IEnumerable<RateSlider> sliders, bool fromNow)
    {
        var from = " from " + study.Timeline.Format(fromNow ? study.Now() : study.Timeline.Start);
        var moved = sliders.Where(slider => slider.HasMoved);
        return
        [
            .. moved.Select(slider =>
                Invariant($"{slider.Name} = {slider.Percent / 100:g12}*{slider.Name}{(slider.Changes ? from : "")}")
            ),
        ];
    }

    private static double ReadPercent(ScenarioModel? scenario, string name)
    {
        var value = scenario?.Assumptions.Overrides.LastOrDefault(line => line.InScenario && line.Name == name)?.Value
            ?? scenario?.Assumptions.Definitions.LastOrDefault(line => line.InScenario && line.Name == name)?.Value;
        return value is null ? 100 : Math.Round(100 * value.Evaluate(_ => 1), PercentDecimals);
    }
}
