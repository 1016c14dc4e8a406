using Wabah.Algebra;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Looks for data of one kind compared with a model's quantity of another: totals, counts and active cases.
/// </summary>
internal static class DataChecks
{
    private const int FewestRows = 5;

    public static void Run(
        Observation observation,
        Structure structure,
        Roles roles,
        IReadOnlyList<string> columns,
        DiagnosticBag diagnostics
    )
    {
        var values = observation.Rows.Select(row => row.Value).Where(double.IsFinite).ToList();
        var steps = values.Skip(1).Zip(values, (later, earlier) => later - earlier).ToList();
        if (values.Count < FewestRows || observation.DataFormula.Nodes().Any(node => node is Negation))
        {
            return;
        }

        var rise = steps.Where(step => step > 0).Sum();
        var fall = -steps.Where(step => step < 0).Sum();
        var falls = steps.Count(step => step < 0);
        var isTotal =
            !observation.DataFormula.Names().Any(name => name.StartsWith("diff(", StringComparison.Ordinal))
            && TimeSeries.IsRunningTotal(observation.DataFormula.ToString(), values);
        var quantity = observation.Quantity;
        var data = observation.DataFormula;
        var place = observation.Statement.Data.Place;
        var isStillGrowing = !TimeSeries.TotalNamePattern().IsMatch(data.ToString()) && steps[^1] >= 0.8 * steps.Max();
        var unless = isStillGrowing ? LocalizedText.Of("if it is not merely still rising: ") : "";
        var never = falls == 0 ? LocalizedText.Of("never falls") : LocalizedText.Of("hardly ever falls");
        if (isTotal && observation.IsIncidence)
        {
            var remedy =
                $"observe {quantity} = "
                + $"{data.Substitute(name => name is ['"', ..] ? new Symbol($"diff({name})") : null)}";
            diagnostics.Warn(
                DiagnosticCode.RunningTotal,
                place,
                LocalizedText.Of(
                    $"{data} {never}, so it looks like a running total, but {quantity} counts one period's new cases"
                ),
                LocalizedText.Of($"{unless}use the column of new cases, or write  {remedy}")
            );
        }
        else if (isTotal && CountsThePresentlyIll(quantity, structure, roles))
        {
            var removed = columns
                .Where(name =>
                    (
                        SuggestedObservation.RecoveredNamePattern().IsMatch(name)
                        || SuggestedObservation.DeathsNamePattern().IsMatch(name)
                    ) && !TimeSeries.CountNamePattern().IsMatch(name)
                )
                .Take(2)
                .DefaultIfEmpty("Recovered");
            var remedy = $"observe {quantity} = {data} - {string.Join(" - ", removed.Select(name => $"\"{name}\""))}";
            diagnostics.Warn(
                DiagnosticCode.RunningTotal,
                place,
                LocalizedText.Of(
                    $"{data} {never}, so it looks like a running total, but {quantity} counts people ill right now"
                ),
                LocalizedText.Of($"{unless}for active cases, write  {remedy}")
            );
        }
        else if (quantity is FlowTotal { IsPerPeriod: false } flowTotal && falls > steps.Count / 5 && fall > 0.3 * rise)
        {
            var remedy =
                $"observe {new FlowTotal(isPerPeriod: true, flowTotal.From, flowTotal.To, flowTotal.FromAnywhere)} = {data}";
            diagnostics.Warn(
                DiagnosticCode.RunningTotal,
                place,
                LocalizedText.Of($"{data} often falls, so it is no running total, but {quantity} is one"),
                LocalizedText.Of($"for new cases, write  {remedy}")
            );
        }
    }

    private static bool CountsThePresentlyIll(Expr quantity, Structure structure, Roles roles)
    {
        var members = quantity.Names().Select(structure.IndexOf).Where(i => i >= 0).ToList();
        bool IsIll(int i) =>
            structure.Flows.Any(flow => flow.From == i)
            && (
                roles.Infected.Contains(i)
                || (
                    structure.Flows.Any(flow => flow.To == i && roles.Infected.Contains(flow.From ?? -1))
                    && structure.Flows.Any(flow =>
                        flow.From == i
                        && flow.To is { } next
                        && !structure.Flows.Any(onward => onward.From == next && onward.To is not null)
                    )
                )
            );
        return members.Count > 0 && members.TrueForAll(IsIll) && !quantity.Nodes().Any(node => node is FlowTotal);
    }
}
