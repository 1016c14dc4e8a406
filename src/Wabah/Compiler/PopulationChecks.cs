using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>Looks for initial values and rates that disagree about the size of the population.</summary>
internal sealed partial class PopulationChecks(ScenarioModel model, Roles roles, DiagnosticBag diagnostics)
{
    /// <summary>
    /// Measles, the most catching disease, has about 18. A missing /N multiplies this by the population.
    /// </summary>
    private const double ImplausibleCasesPerCase = 30;

    private readonly Structure structure = model.Structure;
    private readonly Dictionary<string, Expr> formulas = model
        .Rules.Where(rule => rule.Kind == RuleKind.Algebraic)
        .ToDictionary(rule => rule.Name, rule => rule.Formula);

    /// <summary>Whether the model counts shares of a population, not people.</summary>
    public static bool IsInProportions(ScenarioModel model, Roles roles) => roles.IsInProportions(model);

    public void Run()
    {
        if (roles.Infected.Count == 0)
        {
            return;
        }

        if (!HasImpliedCompartment() && !MismatchesPopulation())
        {
            CheckProportions();
        }

        CheckDivision();
    }

    [GeneratedRegex("^(N|n|N_?(0|h|H|pop|tot|total)|[Pp]op|[Pp]opulation|[Pp]opulasi|[Pp]enduduk)$")]
    private static partial Regex PopulationName();

    private double Sum(IEnumerable<int> compartments) =>
        compartments.Sum(i => model.StartValues[structure.Compartments[i]]);

    /// <summary>The totals that a population's size might mean: each connected set, and all of them together.</summary>
    private List<double> Totals() =>
        [
            .. roles.Populations.Select(Sum),
            Sum(roles.Populations.Where(set => set.Count > 1).SelectMany(set => set)),
            Sum(Enumerable.Range(0, structure.CompartmentCount)),
        ];

    /// <summary>With V = 1 − S − I − R, the compartments are not meant to add up.</summary>
    private bool HasImpliedCompartment() =>
        model
            .Assumptions.Definitions.Select(definition => definition.Value)
            .Concat(structure.Derivatives)
            .SelectMany(formula => formula.Nodes())
            .Any(node =>
                node is Sum
                && model.DependenceOf(node.Operands[0]) == Dependence.None
                && node.Operands.Skip(1)
                    .All(term =>
                        term is Negation { Operand: Symbol or Algebra.Sum }
                        && term.Names().All(name => structure.IndexOf(name) >= 0)
                        && model.DependenceOf(term) == Dependence.State
                    )
            );

    /// <summary>The line to blame for the initial values: the first, or a scenario's own.</summary>
    private Place InitialPlace() =>
        model
            .Assumptions.InitialValues.OrderByDescending(initial => initial.InScenario)
            .FirstOrDefault(initial => roles.MainPopulation.Contains(structure.IndexOf(initial.Name)))
            ?.Place
        ?? structure.Places[0];

    private bool MismatchesPopulation()
    {
        var total = Sum(roles.MainPopulation);
        var divisors = roles
            .InfectionFlows.Select(i => structure.Flows[i])
            .Where(flow => roles.MainPopulation.Contains(flow.To!.Value))
            .SelectMany(flow => Divisors(flow.Rate))
            .OfType<Symbol>()
            .Select(symbol => symbol.Name)
            .ToHashSet();
        var sizes = model
            .Assumptions.Definitions.Select(definition => definition.Name)
            .Distinct()
            .Where(name =>
                model.IsParameter(name)
                && (
                    name is "N"
                    || (PopulationName().IsMatch(name) && divisors.Contains(name))
                    || (divisors.Contains(name) && total > 50 && model.StartValues[name] / total is > 0.8 and < 1.25)
                )
            )
            .ToList();
        bool Matches(string name) =>
            Totals().Exists(sum => Math.Abs(sum - model.StartValues[name]) <= (sum > 10 ? 0.49 : 1e-5));
        if (
            sizes.Count == 0
            || sizes.Exists(Matches)
            || (IsInProportions(model, roles) && !sizes.Exists(divisors.Contains))
        )
        {
            return sizes.Exists(Matches);
        }

        var name = sizes[0];
        var size = model.StartValues[sizes[0]];
        var remedy = Remedy(name);
        diagnostics.Warn(
            DiagnosticCode.PopulationMismatch,
            InitialPlace(),
            LocalizedText.Of(
                $"the initial values add up to {total:8}{model.MessageSuffix}, but the population {name} is {size:8}"
            ),
            LocalizedText.Of($"let one take up the rest:  {remedy}")
        );
        return true;
    }

    private void CheckProportions()
    {
        var total = Sum(roles.MainPopulation);
        if (IsInProportions(model, roles) && total > 0.5 && !Totals().Exists(sum => Math.Abs(sum - 1) <= 1e-5))
        {
            var remedy = Remedy("1");
            diagnostics.Warn(
                DiagnosticCode.PopulationMismatch,
                InitialPlace(),
                LocalizedText.Of(
                    $"the initial values look like proportions, but add up to {total:8}{model.MessageSuffix}, not to 1"
                ),
                LocalizedText.Of($"let one take up the rest:  {remedy}")
            );
        }
    }

    private string Remedy(string size)
    {
        var susceptible = roles
            .InfectionFlows.Select(i => structure.Flows[i].From)
            .OfType<int>()
            .Intersect(roles.MainPopulation)
            .Take(1);
        var names = susceptible
            .Union(roles.MainPopulation.Where(i => model.StartValues[structure.Compartments[i]] != 0))
            .Select(i => structure.Compartments[i])
            .DefaultIfEmpty(structure.Compartments[0])
            .Select(InitialValue.NameFor)
            .ToList();
        return string.Join(" - ", [$"{names[0]} = {size}", .. names.Skip(1).Take(8)]);
    }

    private IEnumerable<Expr> Divisors(Expr rate) =>
        DependencyGraph
            .NamesUsedBy([rate], formulas.GetValueOrDefault)
            .Select(name => formulas.GetValueOrDefault(name))
            .OfType<Expr>()
            .Append(rate)
            .SelectMany(formula => formula.Nodes())
            .OfType<Reciprocal>()
            .SelectMany(divisor => divisor.Operand is Product ? divisor.Operand.Operands : [divisor.Operand]);

    /// <summary>
    /// Tries one case in the starting population, and sees how many it would infect before it leaves.
    /// </summary>
    private void CheckDivision()
    {
        var state = structure
            .Compartments.Index()
            .ToDictionary(
                pair => pair.Item,
                pair =>
                    roles.Infectious.Contains(pair.Index) ? 1.0 / roles.Infectious.Count
                    : roles.Infected.Contains(pair.Index) ? 0
                    : model.StartValues[pair.Item]
            );
        var total = Sum(roles.MainPopulation);
        var values = model.StartValuesWith(state);
        double Rate(Flow flow) => Rule.InlineConstants(flow.Rate).Evaluate(name => values.GetValueOrDefault(name));
        var leaving = structure
            .Flows.Where(flow =>
                flow.From is { } from && roles.Infectious.Contains(from) && !roles.Infectious.Contains(flow.To ?? -1)
            )
            .Sum(Rate);
        var suspects = roles
            .InfectionFlows.Select(i => structure.Flows[i])
            .Where(flow =>
                total > 10
                && DependencyGraph
                    .NamesUsedBy([flow.Rate], formulas.GetValueOrDefault)
                    .Count(name => structure.IndexOf(name) >= 0) > 1
                && Rate(flow) > ImplausibleCasesPerCase * (leaving > 0 ? leaving : 0.2)
                && !Divisors(flow.Rate).Any(divisor => model.EvaluateAtStart(divisor) > total / 3)
            );
        foreach (var flow in suspects.Take(10))
        {
            var rate = Rate(flow);
            var divided = flow.Rate / new Symbol("N");
            diagnostics.Warn(
                DiagnosticCode.MissingDivision,
                flow.Place,
                LocalizedText.Of(
                    $"""
                    at the rate {flow.Rate}, one case would infect {rate} people per unit of time{model.MessageSuffix}, so
                    /N is likely missing
                    """
                ),
                LocalizedText.Of($"when compartments count people, divide by the population:  {divided}")
            );
        }
    }
}
