using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// What a study adds up besides its infections, such as deaths or costs. A measure that averts the most infections
/// need not do best by it, so its last value is shown beside them.
/// </summary>
internal static class Tally
{
    /// <summary>Nothing in a model's form tells the dead from the recovered, so this goes by their names.</summary>
    private static readonly string[] NamesOfDeaths = ["D", "dead", "deaths", "kematian", "mati", "meninggal"];

    /// <summary>
    /// The first running total that has a plot line to itself, or else the deaths; null if there is neither.
    /// </summary>
    public static Expr? Of(Study study)
    {
        var model = study.Baseline;
        var plotted = study
            .PlotLines.Where(line => line is { Kind: PlotKind.Scenarios or PlotKind.Values, Subjects.Count: 1 })
            .Select(line => line.Subjects[0].Formula);
        var deaths = model
            .Rules.Select(rule => rule.Name)
            .Where(name => NamesOfDeaths.Contains(name, StringComparer.OrdinalIgnoreCase))
            .Select(name => new Symbol(name));
        return plotted.Concat(deaths).FirstOrDefault(quantity => IsRunningTotal(quantity, model));
    }

    /// <summary>
    /// Whether all that changes in a quantity is totals of flows, and compartments that nobody leaves.
    /// </summary>
    private static bool IsRunningTotal(Expr quantity, ScenarioModel model)
    {
        var structure = model.Structure;
        var formulas = model.AlgebraicRules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        var names = DependencyGraph.NamesUsedBy([quantity], formulas.GetValueOrDefault);
        var parts = names.Where(formulas.ContainsKey).Select(name => formulas[name]).Append(quantity);
        var totals = parts.SelectMany(part => part.Nodes()).OfType<FlowTotal>().ToList();
        var compartments = names.Select(structure.IndexOf).Where(index => index >= 0).ToHashSet();
        if (totals.Exists(total => total.IsPerPeriod) || names.Contains(Symbol.Time.Name))
        {
            return false;
        }

        var isLeft = structure.Flows.Any(flow => flow.From is { } source && compartments.Contains(source));
        var isEntered = structure.Flows.Any(flow => flow.To is { } target && compartments.Contains(target));
        return !isLeft && (isEntered || totals.Count > 0);
    }
}
