using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Dynamics;
using Wabah.Model;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>Words for a family of equilibria, and for the compartments and the conserved totals in it.</summary>
internal sealed class EquilibriumText(ReportText text, ScenarioModel model)
{
    public const int ValueDigits = 6;

    // How much is printed for a large model.
    public const int MaxValuesListed = 30;
    private const int MaxCompartmentsNamed = 8;
    private const int MaxTotalsListed = 4;

    private const int TotalDigits = 8;
    private const double TotalTolerance = 1e-9;

    private readonly StabilityText stabilityText = new(text);
    private readonly IReadOnlyList<string> compartments = model.Structure.Compartments;

    public static RichText Describe(ReportText text, KeptShares shares) =>
        text.Say(
            $"""
            The shares {shares.Sum} add up to 1 at the start, and the equations keep that total. So the analysis leaves
            out every state with another total, and takes the rate of {shares.Replaced} as minus the sum of the other
            rates.
            """
        );

    public RichText DescribeFamily(
        DiseaseFreeFamily family,
        Equilibrium member,
        IReadOnlyList<ConservedTotal> totals
    ) => DescribeForm(family, member, totals) + DescribeStability(family);

    public RichText ListTotals(IEnumerable<ConservedTotal> totals) =>
        ListFirst([.. totals.Select(FormatTotal)], MaxTotalsListed);

    public RichText ListCompartments(IEnumerable<int> indices) =>
        ListFirst([.. indices.Select(i => text.Name(compartments[i]))], MaxCompartmentsNamed);

    /// <summary>Lists the first few items, and counts the rest.</summary>
    private RichText ListFirst(List<RichText> items, int mostListed)
    {
        var unlistedCount = items.Count - mostListed;
        return text.List(unlistedCount > 0 ? [.. items.Take(mostListed), text.Say($"{unlistedCount} more")] : items);
    }

    private RichText FormatTotal(ConservedTotal total) =>
        ReportText.Equality(text.Formula(total.Formula), text.Number(total.Value, TotalDigits));

    /// <summary>Gives the form of the family's members, such as (S, 0, R).</summary>
    private RichText DescribeForm(DiseaseFreeFamily family, Equilibrium member, IReadOnlyList<ConservedTotal> totals)
    {
        var entries = new List<RichText>();
        foreach (var (i, name) in compartments.Take(MaxValuesListed).Index())
        {
            var isAlwaysEmpty = member.State[i] == 0 && !family.FreeCompartments.Contains(i);
            entries.Add(isAlwaysEmpty ? "0" : text.Name(name));
        }

        if (compartments.Count > MaxValuesListed)
        {
            entries.Add("…");
        }

        var form = "(" + RichText.Join(", ", entries) + ")";
        var free = ListCompartments(family.FreeCompartments);
        var freeNames = family.FreeCompartments.Select(i => compartments[i]).ToHashSet();

        // A total with a counter in it has another value once the first cases are made susceptible again.
        bool IsKept(ConservedTotal total) =>
            Math.Abs(total.Formula.Evaluate(name => member.State[compartments.ToList().IndexOf(name)]) - total.Value)
            <= TotalTolerance * Math.Abs(total.Value);
        var binding = totals.Where(total => freeNames.Overlaps(total.Formula.Names()) && IsKept(total)).ToList();
        if (binding.Count == 0)
        {
            return text.Say($"It is one of a family of equilibria {form}, in which {free} may take other values.");
        }

        var kept = ListTotals(binding);
        return text.Say(
            $"It is one of a family of equilibria {form}, in which {free} may take any values that keep {kept}."
        );
    }

    /// <summary>If one compartment decides the family's stability, says at what value it changes.</summary>
    private RichText DescribeStability(DiseaseFreeFamily family)
    {
        if (family.Boundary is not { } boundary)
        {
            return "";
        }

        var name = text.Name(compartments[boundary.Compartment]);
        RichText critical = text.Number(boundary.Value, ValueDigits);
        if (boundary.Formula is not null)
        {
            critical = text.Formula(boundary.Formula) + " = " + critical;
        }

        var condition = name + (boundary.IsUnstableAbove ? " > " : " < ") + critical;
        var side = boundary.RestIn is { } rest
            ? text.Say(
                $"""
                Those with the rest of the population in {text.Name(compartments[rest])} are unstable for {condition}.
                """
            )
            : text.Say($"They are unstable for {condition}.");
        if (model.Is(ModelKind.Delays))
        {
            return " " + side;
        }

        var atValue = stabilityText.ListEigenvalues(boundary.AtValue);
        var atZero = stabilityText.ListEigenvalues(boundary.AtZero);
        return " " + side + " " + text.Say($"The eigenvalues are {atValue} at that value, and {atZero} at {name} = 0.");
    }
}
