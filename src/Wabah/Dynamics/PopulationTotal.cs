using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Dynamics;

/// <summary>The sum of one population's compartments, and what to call it.</summary>
/// <param name="system">The model.</param>
/// <param name="compartments">The population.</param>
internal sealed class PopulationTotal(AutonomousSystem system, IReadOnlyList<int> compartments)
{
    /// <summary>The study's own name for the sum; null if it has none.</summary>
    public Symbol? OwnName =>
        system.Model.AlgebraicRules.FirstOrDefault(IsTheSum) is { } rule ? new Symbol(rule.Name) : null;

    /// <summary>The sum of those initial values that are not 0.</summary>
    public Expr InitialSum =>
        Build.Sum(Names.Where(name => system.Model.StartValues[name] != 0).Select(name => new InitialValue(name)));

    /// <summary>
    /// Whether the rates of its compartments add up to 0, so that the sum never changes. They must cancel term by term,
    /// since a rate such as max(0, I − K) is 0 in many states and yet not in all.
    /// </summary>
    public bool IsConstant
    {
        get
        {
            var change = Build.Sum(compartments.Select(i => system.Rates[i]));
            return ConservationLaw.Cancels(system, change);
        }
    }

    /// <summary>
    /// Whether a jump sets one of its compartments, or a flow into or out of it has a parameter that changes in the
    /// run.
    /// </summary>
    public bool MayChangeLater
    {
        get
        {
            var model = system.Model;
            bool IsInside(int? end) => end is { } compartment && compartments.Contains(compartment);
            var crossing = model.Structure.Flows.Where(flow => IsInside(flow.From) != IsInside(flow.To));
            var definitions = model.AlgebraicRules.ToDictionary(rule => rule.Name, rule => rule.Formula);
            var used = DependencyGraph.NamesUsedBy(crossing.Select(flow => flow.Rate), definitions.GetValueOrDefault);
            var jumped = model.Assumptions.Jumps.SelectMany(jump => jump.Changes).Select(change => change.Name);
            return used.Contains(Symbol.Time.Name)
                || system.ChangingParameters.Any(used.Contains)
                || jumped.Intersect(Names).Any();
        }
    }

    /// <summary>N, or N_h for a population whose compartments all end in _h.</summary>
    public string UsualName
    {
        get
        {
            var endings = Names.Select(name => name[1..].TrimStart('_')).Distinct().ToList();
            var hasOthers = system.Roles.Populations.Count > 1;
            return hasOthers && endings is [{ Length: 1 or 2 } ending] ? $"N_{ending}" : "N";
        }
    }

    private IEnumerable<string> Names => compartments.Select(i => system.Compartments[i]);

    /// <summary>The symbol for its size at any time: the study's own name for that, or a new one such as N.</summary>
    public Symbol NameSize()
    {
        if (OwnName is { } own)
        {
            return own;
        }

        var sum = Build.Sum(compartments.Order().Select(system.SymbolOf));
        var symbol = system.Abbreviations.Reserve(
            $"the total {sum}",
            UsualName,
            "T" + UsualName[1..],
            "M" + UsualName[1..]
        );
        return system.Abbreviations.Define(symbol, sum, shortens: false);
    }

    /// <summary>The symbol for the size that it starts with: N if that never changes, and otherwise N₀.</summary>
    public Symbol NameInitialSize()
    {
        var isConstant = IsConstant;
        if (isConstant && OwnName is { } own)
        {
            return own;
        }

        var name = OwnName?.Name ?? UsualName;
        var atStart = name + (char.IsAsciiDigit(name[^1]) ? "_0" : "0");
        string[] candidates = isConstant ? [name, atStart, "M"] : [atStart, "M0"];
        var table = system.Abbreviations;
        return table.Define(
            table.Reserve($"the initial size of {Names.First()}", candidates),
            InitialSum,
            shortens: false
        );
    }

    private bool IsTheSum(Rule rule) =>
        rule is { Hidden: null, Formula: Sum sum }
        && sum.Operands.Length == compartments.Count
        && compartments.All(i => sum.Operands.Contains(system.SymbolOf(i)));
}
