using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Compiler;

/// <summary>
/// Warns where a compartment that is left after a fixed time will not hold what its writer meant. Its equation only
/// adds and takes away, so a wrong initial value stays in it, and may make it negative.
/// </summary>
internal sealed class HistoryChecks(ScenarioModel model, Roles roles, DiagnosticBag diagnostics)
{
    /// <summary>An initial value that is this near what the history implies is that value, rounded.</summary>
    private const double Tolerance = 5e-3;

    /// <summary>
    /// The integral over the history is taken by Gauss's rule with two points in each of so many parts.
    /// </summary>
    private const int PartCount = 200;

    public void Run()
    {
        if (model.LacksValues)
        {
            return;
        }

        foreach (var stage in roles.WaitingStages)
        {
            CheckInitialValue(stage);
            foreach (var exit in stage.Exits)
            {
                CheckChangingRates(exit);
            }
        }

        CheckJumpsAtStart();
    }

    /// <summary>What a stage must hold at the start, if that is not what it does hold; otherwise null.</summary>
    public static double? FindMismatch(ScenarioModel model, WaitingStage stage)
    {
        if (model.DependsOnState(stage.LossRate))
        {
            return null;
        }

        var implied = stage.Exits.Sum(exit => CountWaiting(model, stage, exit));
        var given = model.StartValues[model.Structure.Compartments[stage.Compartment]];
        return Math.Abs(given - implied) > Tolerance * Math.Max(given, implied) ? implied : null;
    }

    /// <summary>Those who entered before the start and are still there, at the rates that the history gives.</summary>
    private static double CountWaiting(ScenarioModel model, WaitingStage stage, DelayedExit exit)
    {
        var width = model.EvaluateAtStart(exit.Stay) / PartCount;
        var lossRate = model.EvaluateAtStart(stage.LossRate);
        var rate = Rule.InlineConstants(model.Structure.Flows[exit.Flow].Rate);
        var gaussOffset = 0.5 / Math.Sqrt(3);
        var sum = 0.0;
        for (var part = 0; part < PartCount; part++)
        {
            foreach (var elapsed in new[] { width * (part + 0.5 - gaussOffset), width * (part + 0.5 + gaussOffset) })
            {
                // Whoever leaves then is there now, with those beside them who will be lost meanwhile.
                sum +=
                    rate.Evaluate(ValuesAfter(model, elapsed).GetValueOrDefault)
                    * Math.Exp(lossRate * elapsed)
                    * width
                    / 2;
            }
        }

        return sum;
    }

    /// <summary>
    /// Every name's value so soon after the start that each delayed value is still one of the history.
    /// </summary>
    private static Dictionary<string, double> ValuesAfter(ScenarioModel model, double elapsed)
    {
        var given = model
            .Rules.Where(rule => rule.Kind != RuleKind.Algebraic)
            .ToDictionary(rule => rule.Name, rule => model.StartValues[rule.Name]);
        given[Symbol.Time.Name] += elapsed;
        foreach (var value in model.PastValues.Select(rule => rule.Delayed!))
        {
            Expr time = given[Symbol.Time.Name] - model.EvaluateAtStart(value.Delay);
            var history = model
                .HistoryOf(value.Quantity.Name)
                .Substitute(name => name == Symbol.Time.Name ? time : null);
            given[value.Name] = model.EvaluateAtStart(history);
        }

        return model.StartValuesWith(given);
    }

    private void CheckInitialValue(WaitingStage stage)
    {
        if (FindMismatch(model, stage) is not { } implied)
        {
            return;
        }

        var name = model.Structure.Compartments[stage.Compartment];
        var line = model.Assumptions.InitialValues.LastOrDefault(line => line.Name == name);
        var given = model.StartValues[name];
        var help =
            implied > given
                ? LocalizedText.Of(
                    $"""
                    write  {name}(0) = {Spell(implied)}  or give a history in which nobody enters {name}, as
                    with  history {FindFeeder(stage)} = 0
                    """
                )
                : LocalizedText.Of(
                    $"""
                    the rest never leave {name} by the delayed flow; if they should, give a history in which they
                    entered it
                    """
                );
        diagnostics.Warn(
            DiagnosticCode.HistoryMismatch,
            line?.Place ?? model.Structure.Places[stage.Compartment],
            LocalizedText.Of(
                $"{name}(0) is {given}{model.MessageSuffix}, which does not match the history: that implies {implied:7}"
            ),
            help
        );
    }

    /// <summary>A compartment without whose past nobody has entered a stage. The infected are tried first.</summary>
    private string FindFeeder(WaitingStage stage)
    {
        var structure = model.Structure;
        var rates = stage.Exits.Select(exit => Rule.InlineConstants(structure.Flows[exit.Flow].Rate));
        bool IsNeeded(string compartment)
        {
            var past = model.PastValues.ToDictionary(
                rule => rule.Name,
                rule => rule.Delayed!.Quantity.Name == compartment ? 0.0 : 1.0
            );
            var values = model.StartValuesWith(past);
            return rates.All(rate => rate.Evaluate(values.GetValueOrDefault) == 0);
        }

        var infected = roles.Infectious.Concat(roles.Infected).Select(i => structure.Compartments[i]);
        var candidates = infected.Union(structure.Compartments).ToList();
        return candidates.Find(IsNeeded) ?? candidates[0];
    }

    /// <summary>
    /// A history with no infection is the usual way to bring in the first cases, and is meant to end in a jump.
    /// </summary>
    private void CheckJumpsAtStart()
    {
        var compartments = model.Structure.Compartments;
        var delayed = model.PastValues.Select(rule => rule.Delayed!.Quantity.Name).ToHashSet();
        var infected = roles.Infected.Select(i => compartments[i]).Where(delayed.Contains).ToList();
        double EndOfHistory(string name) => model.EvaluateAtStart(model.HistoryOf(name));

        if (infected.Count > 0 && infected.TrueForAll(name => EndOfHistory(name) == 0))
        {
            return;
        }

        var inForce = model.Assumptions.Histories.Where(line =>
            delayed.Contains(line.Name) && line.Value.Equals(model.HistoryOf(line.Name))
        );
        foreach (var line in inForce)
        {
            var given = model.StartValues[line.Name];
            var end = EndOfHistory(line.Name);
            if (end != 0 && Math.Abs(given - end) > Tolerance * Math.Max(Math.Abs(given), Math.Abs(end)))
            {
                diagnostics.Warn(
                    DiagnosticCode.HistoryMismatch,
                    line.Place,
                    LocalizedText.Of(
                        $"""
                        {line.Name}(0) is {given}{model.MessageSuffix}, which does not match the history: that ends at
                        {end}
                        """
                    ),
                    LocalizedText.Of("make the two agree, unless a jump at the start is meant")
                );
            }
        }
    }

    private static string Spell(double value) => new Number(SignificantDigits.Round(value, 7)).ToString();

    /// <summary>Those who leave now entered at the rate of that time, and not at the present one.</summary>
    private void CheckChangingRates(DelayedExit exit)
    {
        var flows = model.Structure.Flows;
        var formulas = model
            .AlgebraicRules.Where(rule => rule.Delayed is null)
            .ToDictionary(rule => rule.Name, rule => rule.Formula);
        var inEntries = DependencyGraph.NamesUsedBy(
            exit.Entries.Select(flow => flows[flow].Rate),
            formulas.GetValueOrDefault
        );

        bool Changes(string name) =>
            model.Scope.Find(name) is { Kind: NameKind.Quantity } && !model.IsConstant(new Symbol(name));

        var inExit = DependencyGraph.NamesUsedBy([flows[exit.Flow].Rate], formulas.GetValueOrDefault);
        if (inExit.Intersect(inEntries).FirstOrDefault(Changes) is { } changing)
        {
            var delayed = new DelayedValue(new Symbol(changing), exit.Stay);
            diagnostics.Warn(
                DiagnosticCode.LikelyMistake,
                flows[exit.Flow].Place,
                LocalizedText.Of(
                    $"""
                    {changing} changes{model.MessageSuffix}, but the delayed flow uses its present value, so more or
                    fewer leave than entered
                    """
                ),
                LocalizedText.Of($"in that flow, write  {delayed.Name}")
            );
        }
    }
}
