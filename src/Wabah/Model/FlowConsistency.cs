namespace Wabah.Model;

/// <summary>
/// Tells whether the flows still add up to the equations when one name alone is given another value. They do not if it
/// is defined by other names, as k = γ + μ is, and was replaced by its formula to find the flows.
/// </summary>
internal static class FlowConsistency
{
    private const double Tolerance = 1e-9;

    public static bool HoldsIfChanged(ScenarioModel model, string name)
    {
        var structure = model.Structure;
        var definition = model.Assumptions.Definitions.FirstOrDefault(line => line.Name == name);
        if (!structure.HasDeducedFlows || definition?.Value.Names().Any() != true)
        {
            return true;
        }

        // Any state will do in which no compartment is empty and no two are alike.
        var changes = structure.Compartments.Index().ToDictionary(each => each.Item, each => 1 / (2.0 + each.Index));
        changes[name] = 1 + (2 * Math.Abs(model.StartValues[name]));
        var values = model.StartValuesWith(changes);
        var gaps = structure.Derivatives.Select(rate => Rule.Evaluate(rate, values)).ToArray();
        var turnover = 0.0;
        foreach (var flow in structure.Flows)
        {
            var rate = Rule.Evaluate(flow.Rate, values);
            turnover += Math.Abs(rate);
            if (flow.From is { } from)
            {
                gaps[from] += rate;
            }

            if (flow.To is { } to)
            {
                gaps[to] -= rate;
            }
        }

        return !gaps.Any(gap => Math.Abs(gap) > Tolerance * turnover);
    }
}
