using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// Finds the compartments that a report follows, though a scenario's values let them infect nobody. The roles take a
/// parameter of 0 as some other number, so that they are the same in every scenario.
/// </summary>
internal static class SilentCompartments
{
    /// <summary>Each compartment costs one evaluation of the model, so a larger one is not looked at.</summary>
    private const int MaxCompartments = 120;

    /// <summary>The infected are tried at this share of the largest compartment.</summary>
    private const double InfectedShare = 1e-4;

    /// <summary>None are given if all are silent, as they are with no transmission.</summary>
    public static List<int> Find(ScenarioModel model, Roles roles)
    {
        var structure = model.Structure;
        var intoInfected = structure.Flows.Where(flow => flow.To is { } to && roles.Infected.Contains(to)).ToList();
        if (
            roles.Infectious.Count < 2
            || structure.CompartmentCount > MaxCompartments
            || MaySwitchOn(model, intoInfected)
        )
        {
            return [];
        }

        var few = InfectedShare * structure.Compartments.Max(name => model.StartValues[name]);
        var state = structure.Compartments.ToDictionary(name => name, name => Math.Max(few, model.StartValues[name]));
        var before = model.StartValuesWith(state);
        bool InfectsAnyone(int compartment)
        {
            var name = structure.Compartments[compartment];
            var after = model.StartValuesWith(new Dictionary<string, double>(state) { [name] = state[name] + few });
            var rates = intoInfected
                .Where(flow => flow.From != compartment)
                .Select(flow => Rule.InlineConstants(flow.Rate));
            return rates.Any(rate =>
                !(rate.Evaluate(after.GetValueOrDefault) <= rate.Evaluate(before.GetValueOrDefault))
            );
        }

        var occupied = roles.Infectious.Except(FindEmptyGroups(model, roles)).ToList();
        var silent = occupied.FindAll(compartment => !InfectsAnyone(compartment));
        return silent.Count == occupied.Count ? [] : silent;
    }

    /// <summary>The compartments of the groups that have nobody in them, and so count for nothing.</summary>
    private static IEnumerable<int> FindEmptyGroups(ScenarioModel model, Roles roles)
    {
        var structure = model.Structure;
        bool StaysEmpty(int compartment) =>
            model.StartValues[structure.Compartments[compartment]] == 0
            && !structure.Flows.Any(flow => flow.From is null && flow.To == compartment);

        return model.Groups is null
            ? []
            : roles.Populations.Where(members => members.All(StaysEmpty)).SelectMany(members => members);
    }

    /// <summary>Whether one evaluation cannot tell, since a rate that is 0 may change, or has a threshold.</summary>
    private static bool MaySwitchOn(ScenarioModel model, List<Flow> flows)
    {
        var used = model.NamesUsedBy(flows.Select(flow => flow.Rate));
        var ownRules = model.Rules.Where(rule => used.Contains(rule.Name) && rule.Hidden is null).ToList();
        var startsAtZero = ownRules.Where(rule => rule.Kind == RuleKind.Algebraic && model.StartValues[rule.Name] == 0);
        var formulas = flows.Select(flow => flow.Rate).Concat(ownRules.Select(rule => rule.Formula));
        var calls = formulas.SelectMany(formula => formula.Nodes()).OfType<Call>();
        bool ChangesByItself(Rule rule) =>
            model.Dependences[rule.Name]
                is Dependence.Events
                    or Dependence.Time
                    or (Dependence.Events | Dependence.Time);
        return startsAtZero.Any(ChangesByItself)
            || calls.Any(call => call.Function != Function.Power && model.DependsOnState(call));
    }
}
