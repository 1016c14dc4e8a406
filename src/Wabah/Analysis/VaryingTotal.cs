using Wabah.Algebra;
using Wabah.Dynamics;

namespace Wabah.Analysis;

/// <summary>A population whose changing size N serves as a variable, in place of one of its compartments.</summary>
/// <param name="Symbol">The name of the size.</param>
/// <param name="Members">The compartments that add up to it.</param>
/// <param name="Replaced">The one that is then N less the others.</param>
internal sealed record VaryingTotal(Symbol Symbol, IReadOnlyList<int> Members, int Replaced)
{
    public static VaryingTotal Create(EndemicModel model, IReadOnlyList<int> members, int replaced)
    {
        var table = model.Table;
        var symbol = new PopulationTotal(model.System, members).NameSize();
        table.Define(table.Endemic(symbol.Name), model.SumOf(members).Substitute(table.Endemic), shortens: false);
        return new VaryingTotal(symbol, members, replaced);
    }

    /// <summary>The sizes by which the rates are divided, as N is in βSI/N.</summary>
    public static List<VaryingTotal> FindDivisors(EndemicModel model)
    {
        var system = model.System;
        var divisors = model.Rates.SelectMany(rate => rate.Nodes().OfType<Reciprocal>());
        var sums = divisors.SelectMany(divisor => divisor.Nodes().OfType<Sum>()).Distinct().ToList();
        var totals = new List<VaryingTotal>();
        foreach (var population in system.Roles.Populations)
        {
            List<int> MembersOf(Sum sum) =>
                [.. population.Where(i => sum.Operands.Contains(system.SymbolOf(i))).Order()];
            var members = sums.Select(MembersOf).MaxBy(found => found.Count) ?? [];
            if (members.Count < 2 || model.Totals.Any(total => total.Members.Any(members.Contains)))
            {
                continue;
            }

            // It is best to replace a compartment that the others need only for the size.
            var total = Create(model, members, members[0]);
            bool IsUsedByOthers(int member) =>
                model
                    .Compartments.Except([member])
                    .Any(other =>
                        total.NameIn(model.Rates[other], model).Names().Contains(system.Compartments[member])
                    );
            var replaced = members.OrderBy(IsUsedByOthers).ThenBy(system.IsInfected).First();
            totals.Add(total with { Replaced = replaced });
        }

        return totals;
    }

    /// <summary>A formula with the size's name wherever it adds up all the members.</summary>
    public Expr NameIn(Expr formula, EndemicModel model) =>
        formula.Rewrite(node => model.ReplaceSum(node, Members, Symbol));

    /// <summary>The reverse: a formula in the compartments alone.</summary>
    public Expr WriteOutIn(Expr formula, EndemicModel model) => formula.Substitute(Symbol.Name, model.SumOf(Members));
}
