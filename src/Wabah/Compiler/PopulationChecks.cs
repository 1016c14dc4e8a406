using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Warns when a scenario's initial values and its rates disagree about the size of the population: the compartments do
/// not add up to N, or to 1, or an infection rate is not divided by N.
/// </summary>
internal sealed partial class PopulationChecks(
    ScenarioModel model,
    Roles roles,
    Timeline timeline,
    DiagnosticBag diagnostics
)
{
    /// <summary>A population above this is taken to be a number of people, and not a share.</summary>
    private const double MinHeadCount = 10;

    // How far the initial values may be from the population: less than half a person, or the rounding of a share.
    private const double HeadCountTolerance = 0.49;
    private const double ProportionTolerance = 1e-5;

    /// <summary>Proportions that add up to no more than this are not expected to cover the whole population.</summary>
    private const double MaxPartialProportion = 0.5;

    // In a large enough population, a divisor of any name is taken for its size if it is within these ratios of the
    // total.
    private const double MinTotalToMatchByValue = 50;
    private const double MinSizeRatio = 0.8;
    private const double MaxSizeRatio = 1.25;

    /// <summary>This limits the length of a message.</summary>
    private const int MaxSubtractedInRemedy = 8;

    private readonly Structure structure = model.Structure;
    private readonly RateFormulas formulas = new(model);

    /// <summary>The sum of the main population's initial values.</summary>
    private double MainTotal => SumAtStart(roles.MainPopulation);

    private IEnumerable<Flow> InfectionFlows => roles.InfectionFlows.Select(i => structure.Flows[i]);

    public void Run()
    {
        if (roles.Infected.Count == 0)
        {
            return;
        }

        // The sizes of groups have a check of their own.
        var hasGroupSizes =
            model.Groups is { } groups
            && groups.Families.Any(family => !family.IsCompartment && groups.IsSize(family.Name));
        if (!hasGroupSizes && !HasImpliedCompartment() && !InfectsImpliedCompartment())
        {
            CheckInitialValues();
        }

        if (MainTotal > MinHeadCount)
        {
            new DivisionCheck(model, roles, timeline, diagnostics).Run(MainTotal);
        }
    }

    /// <summary>How far the initial values may be from a population of some size.</summary>
    public static double ToleranceFor(double size) => size > MinHeadCount ? HeadCountTolerance : ProportionTolerance;

    /// <summary>Matches the usual names of a population's size, in English and Indonesian.</summary>
    [GeneratedRegex("^(N|n|N_?(0|h|H|pop|tot|total)|[Pp]op|[Pp]opulation|[Pp]opulasi|[Pp]enduduk)$")]
    private static partial Regex PopulationName();

    private double StartValueOf(int compartment) => model.StartValues[structure.Compartments[compartment]];

    private double SumAtStart(IEnumerable<int> compartments) => compartments.Sum(StartValueOf);

    /// <summary>
    /// The totals that a population's size might mean: each population, all that have several compartments, and all.
    /// </summary>
    private List<double> PossibleTotals()
    {
        var connected = roles
            .Populations.Where(population => population.Count > 1)
            .SelectMany(population => population);
        var all = Enumerable.Range(0, structure.CompartmentCount);
        return [.. roles.Populations.Select(SumAtStart), SumAtStart(connected), SumAtStart(all)];
    }

    /// <summary>With V = 1 − S − I − R anywhere in the model, the compartments are not meant to add up.</summary>
    private bool HasImpliedCompartment()
    {
        bool SubtractsCompartments(Expr term) =>
            term is Negation { Operand: Symbol or Sum }
            && term.Names().All(structure.IsCompartment)
            && model.DependenceOf(term) == Dependence.State;

        var definitions = model.Assumptions.Definitions.Select(definition => definition.Value);
        var sums = definitions.Concat(structure.Derivatives).SelectMany(formula => formula.Nodes()).OfType<Sum>();
        return sums.Any(sum => model.IsConstant(sum.Operands[0]) && sum.Operands.Skip(1).All(SubtractsCompartments));
    }

    /// <summary>In I' = βI(1 − I/N) − γI the susceptible have no compartment, so the others do not add up.</summary>
    private bool InfectsImpliedCompartment()
    {
        bool IsRemainder(Expr node) =>
            node is Sum
            && Build.Terms(node).Any(term => term is not Negation && !model.DependsOnState(term))
            && Build.Terms(node).Any(term => term is Negation && model.DependsOnState(term));

        var fromOutside = InfectionFlows.Where(flow =>
            flow.From is null && roles.MainPopulation.Contains(flow.To!.Value)
        );
        return fromOutside
            .SelectMany(flow => formulas.FormulasOf(flow.Rate))
            .Any(formula => formula.Nodes().Any(IsRemainder));
    }

    /// <summary>
    /// Whether the initial values may fall short of a size because the model leaves out the recovered, as many papers
    /// do. The infected then leave the model, and join no other compartment.
    /// </summary>
    private bool MayOmitRecovered(double size)
    {
        var exits = structure.Flows.Where(flow => flow.Leaves(roles.Infected)).ToList();
        return MainTotal < size && exits.Count > 0 && exits.TrueForAll(flow => flow.To is null);
    }

    /// <summary>
    /// Checks that the initial values add up to the population's size; or to 1, if they are proportions.
    /// </summary>
    private void CheckInitialValues()
    {
        var divisorNames = FindInfectionDivisors();
        var parameters = model.Assumptions.Definitions.Select(line => line.Name).Distinct().Where(model.IsParameter);
        var sizeNames = parameters.Where(name => IsPopulationSize(name, divisorNames.Contains(name))).ToList();
        if (sizeNames.Exists(name => MatchesSomeTotal(name) || MayOmitRecovered(model.StartValues[name])))
        {
            return;
        }

        // A model in proportions may have an N only to turn them into people.
        var isInProportions = roles.IsInProportions(model);
        if (sizeNames.Count > 0 && (!isInProportions || sizeNames.Exists(divisorNames.Contains)))
        {
            WarnOfMismatch(sizeNames[0]);
        }
        else if (isInProportions && !MayOmitRecovered(size: 1))
        {
            CheckProportionsAddToOne();
        }
    }

    /// <summary>The names by which the main population's infection rates are divided.</summary>
    private HashSet<string> FindInfectionDivisors()
    {
        var flows = InfectionFlows.Where(flow => roles.MainPopulation.Contains(flow.To!.Value));
        return
        [
            .. flows.SelectMany(flow => formulas.DivisorsOf(flow.Rate)).OfType<Symbol>().Select(symbol => symbol.Name),
        ];
    }

    private bool IsPopulationSize(string parameter, bool dividesInfections)
    {
        if (parameter == "N")
        {
            return dividesInfections || !HasOtherMeaning(parameter);
        }

        if (!dividesInfections)
        {
            return false;
        }

        var total = MainTotal;
        var ratio = model.StartValues[parameter] / total;
        var isNearTotal = total > MinTotalToMatchByValue && ratio is > MinSizeRatio and < MaxSizeRatio;
        return PopulationName().IsMatch(parameter) || isNearTotal;
    }

    /// <summary>
    /// Whether a parameter multiplies a compartment in some rate, as a virus's burst size does in NδI, or is the limit
    /// of logistic growth. A population's size may be used in the initial values and in births.
    /// </summary>
    private bool HasOtherMeaning(string parameter)
    {
        var initialValues = model.Assumptions.InitialValues.Select(initial => initial.Value);
        return !model.NamesUsedBy(initialValues).Contains(parameter)
            && structure.Flows.Any(flow =>
                model.DependsOnState(flow.Rate) && formulas.NamesUsedBy(flow.Rate).Contains(parameter)
            );
    }

    private bool MatchesSomeTotal(string sizeName)
    {
        var size = model.StartValues[sizeName];
        return PossibleTotals().Exists(total => Math.Abs(total - size) <= ToleranceFor(total));
    }

    private void WarnOfMismatch(string name)
    {
        var total = MainTotal;
        var size = model.StartValues[name];
        var message = LocalizedText.Of(
            $"the initial values add up to {total:8}{model.MessageSuffix}, but the population {name} is {size:8}"
        );
        diagnostics.Warn(DiagnosticCode.PopulationMismatch, PlaceOfInitialValues(), message, SuggestRemainder(name));
    }

    private void CheckProportionsAddToOne()
    {
        var total = MainTotal;
        var addsToOne = PossibleTotals().Exists(sum => Math.Abs(sum - 1) <= ProportionTolerance);
        if (total > MaxPartialProportion && !addsToOne)
        {
            var message = LocalizedText.Of(
                $"the initial values look like proportions, but add up to {total:8}{model.MessageSuffix}, not to 1"
            );
            diagnostics.Warn(DiagnosticCode.PopulationMismatch, PlaceOfInitialValues(), message, SuggestRemainder("1"));
        }
    }

    /// <summary>
    /// The line that a warning about the initial values points at: the scenario's first, or else the baseline's.
    /// </summary>
    private Place PlaceOfInitialValues()
    {
        var scenarioFirst = model.Assumptions.InitialValues.OrderByDescending(initial => initial.InScenario);
        var line = scenarioFirst.FirstOrDefault(initial =>
            roles.MainPopulation.Contains(structure.IndexOf(initial.Name))
        );
        return line?.Place ?? structure.Places[0];
    }

    /// <summary>
    /// Suggests a line such as S(0) = N - I(0) - R(0), for the susceptible compartment if there is one.
    /// </summary>
    private LocalizedText SuggestRemainder(string size)
    {
        var infectionSources = InfectionFlows.Select(flow => flow.From).OfType<int>();
        var susceptible = infectionSources.Intersect(roles.MainPopulation).Take(1);
        var occupied = roles.MainPopulation.Where(compartment => StartValueOf(compartment) != 0);
        var compartments = susceptible.Union(occupied).DefaultIfEmpty(0);
        var names = compartments.Select(i => InitialValue.NameFor(structure.Compartments[i])).ToList();

        var subtracted = string.Concat(names.Skip(1).Take(MaxSubtractedInRemedy).Select(name => $" - {name}"));
        var remedy = $"{names[0]} = {size}{subtracted}";
        return LocalizedText.Of($"let one take up the rest:  {remedy}");
    }
}
