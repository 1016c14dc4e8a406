using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Reports the errors in a scenario's numbers that show before it is run: a time that is not fixed, overrides that
/// clash or leave a gap, and a value that is not finite.
/// </summary>
internal sealed class ValueChecks(ScenarioModel model, Timeline timeline, DiagnosticBag diagnostics)
{
    /// <summary>The bound on a number in a <c>time</c>, <c>solver</c> or <c>fit</c> line.</summary>
    private const double MaxMagnitude = 1e100;

    /// <summary>Whether a number is neither NaN, nor so large that arithmetic on it might overflow.</summary>
    public static bool IsOfUsableSize(double value) => Math.Abs(value) < MaxMagnitude;

    /// <summary>
    /// Runs the checks in turn, and stops at one that finds errors, since the next would be misled by them.
    /// </summary>
    public void Run()
    {
        var errorsBefore = diagnostics.ErrorCount;
        CheckTimesAreFixed();
        if (diagnostics.ErrorCount > errorsBefore)
        {
            return;
        }

        foreach (var overrides in model.Assumptions.Overrides.GroupBy(change => change.Name))
        {
            CheckWindows(overrides);
            CheckCoverage(overrides.Key, overrides);
        }

        if (diagnostics.ErrorCount == errorsBefore)
        {
            CheckValuesAreFinite();
        }
    }

    private void CheckTimesAreFixed()
    {
        foreach (var change in model.Assumptions.Overrides)
        {
            CheckTimeIsFixed(change.From, change.Place);
            CheckTimeIsFixed(change.Until, change.Place);
        }

        foreach (var jump in model.Assumptions.Jumps.Where(jump => jump.IsTimed))
        {
            CheckTimeIsFixed(jump.Trigger, jump.Place);
        }
    }

    private void CheckTimeIsFixed(Expr? time, Place place)
    {
        if (time is null || model.IsFiniteConstant(time))
        {
            return;
        }

        diagnostics.Error(
            DiagnosticCode.BadTime,
            place,
            LocalizedText.Of($"{time} is not a fixed time"),
            LocalizedText.Of("give a number, a date or a parameter that never changes; for a condition, use  when")
        );
    }

    /// <summary>
    /// Checks that each of one quantity's overrides runs forwards, and that no two have the same times.
    /// </summary>
    private void CheckWindows(IEnumerable<Override> overrides)
    {
        // A scenario may repeat the baseline's times: its line then wins.
        var firstByWindow = new Dictionary<(bool InScenario, TimeWindow Window), Override>();
        foreach (var change in overrides)
        {
            var window = model.WindowOf(change);
            var key = (change.InScenario, window);
            if (window.Until < window.From)
            {
                diagnostics.Error(
                    DiagnosticCode.BadTime,
                    change.Place,
                    LocalizedText.Of("this override ends before it starts"),
                    LocalizedText.Of("give  from  the earlier time")
                );
            }
            else if (!firstByWindow.TryAdd(key, change))
            {
                var line = firstByWindow[key].Place.Line;
                diagnostics.Error(
                    DiagnosticCode.DefinedTwice,
                    change.Place,
                    LocalizedText.Of(
                        $"{change.Name} is defined twice for the same times: here and on line {line:plain}"
                    ),
                    LocalizedText.Of("keep one of them")
                );
            }
        }
    }

    /// <summary>Checks that a quantity which has only overrides has one in force throughout the time span.</summary>
    private void CheckCoverage(string name, IEnumerable<Override> overrides)
    {
        var coveredUntil = timeline.Start;
        foreach (var window in overrides.Select(model.WindowOf).OrderBy(window => window.From))
        {
            if (window.From <= coveredUntil)
            {
                coveredUntil = Math.Max(coveredUntil, window.Until);
            }
        }

        if (coveredUntil < timeline.End && !model.Assumptions.Definitions.Any(definition => definition.Name == name))
        {
            diagnostics.Error(
                DiagnosticCode.UnknownName,
                overrides.First().Place,
                LocalizedText.Of($"{name} has no value at {timeline.Describe(coveredUntil)}"),
                LocalizedText.Of($"add a plain line  {name} = …  for the times that no override covers")
            );
        }
    }

    /// <summary>
    /// Reports each parameter or initial value that is not finite, unless it has that from another one which it uses.
    /// </summary>
    private void CheckValuesAreFinite()
    {
        bool IsNonFiniteParameter(string name) =>
            !double.IsFinite(model.StartValues.GetValueOrDefault(name)) && model.IsParameter(name);

        foreach (var rule in model.Rules.Where(rule => rule.Place is not null && IsNonFiniteParameter(rule.Name)))
        {
            if (!rule.Formula.Names().Any(IsNonFiniteParameter))
            {
                var value = NonFiniteText.Describe(model.StartValues[rule.Name]);
                var message = LocalizedText.Of($"{rule.WrittenName} is {value}{model.MessageSuffix}");
                diagnostics.Error(DiagnosticCode.NotANumber, rule.Place, message, NonFiniteText.Help);
            }
        }
    }
}
