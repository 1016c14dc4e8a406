using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>Warns when the compartments count people, but an infection rate is not divided by N.</summary>
internal sealed class DivisionCheck(ScenarioModel model, Roles roles, Timeline timeline, DiagnosticBag diagnostics)
{
    /// <summary>
    /// More cases from one case than any disease gives: measles has about 18. A missing /N multiplies this by the
    /// population.
    /// </summary>
    private const double ImplausibleCasesPerCase = 30;

    /// <summary>The recovery per day that is assumed if the model has none: an illness of five days.</summary>
    private const double AssumedRecoveryRate = 0.2;

    /// <summary>
    /// A rate counts as divided by the population if it has a divisor that is at most this many times smaller.
    /// </summary>
    private const double MaxPopulationPerDivisor = 3;

    private const int MaxDivisionWarnings = 10;

    private readonly Structure structure = model.Structure;
    private readonly RateFormulas formulas = new(model);

    /// <summary>
    /// Puts one case in the starting population, and sees how many it would infect before it recovers. If that is more
    /// than any disease gives, a /N is likely missing.
    /// </summary>
    /// <param name="total">The size of the main population at the start.</param>
    public void Run(double total)
    {
        var values = model.StartValuesWith(StateWithOneCase());
        double RateOf(Flow flow) => Rule.Evaluate(flow.Rate, values);

        var recoveryRate = structure.Flows.Where(flow => flow.Leaves(roles.Infectious)).Sum(RateOf);
        var assumedRate = AssumedRecoveryRate / timeline.OneDay;
        var maxPlausibleRate = ImplausibleCasesPerCase * (recoveryRate > 0 ? recoveryRate : assumedRate);
        var settledShare = SettledShare(RateOf);
        var infections = roles.InfectionFlows.Select(i => structure.Flows[i]);
        var tooFast = infections.Where(flow => settledShare * RateOf(flow) > maxPlausibleRate);
        var suspects = tooFast.Where(flow => IsUndividedContact(flow, total));
        foreach (var flow in suspects.Take(MaxDivisionWarnings))
        {
            WarnOfMissingDivision(flow, RateOf(flow));
        }
    }

    /// <summary>
    /// The share of the starting population that its births can keep up. A study may start far above that, with rates
    /// that are meant for the size at which it settles.
    /// </summary>
    private double SettledShare(Func<Flow, double> rateOf)
    {
        var uninfected = roles.MainPopulation.Except(roles.Infected).ToList();
        var births = structure
            .Flows.Where(flow => flow.From is null && uninfected.Contains(flow.To!.Value))
            .Sum(rateOf);
        var deaths = structure
            .Flows.Where(flow => flow.To is null && uninfected.Contains(flow.From!.Value))
            .Sum(rateOf);
        return births > 0 && births < deaths ? births / deaths : 1;
    }

    /// <summary>
    /// The starting state, but with a single infected person, who is spread over the infectious compartments.
    /// </summary>
    private Dictionary<string, double> StateWithOneCase()
    {
        var state = structure.Compartments.ToDictionary(name => name, name => model.StartValues[name]);
        foreach (var compartment in roles.Infected)
        {
            state[structure.Compartments[compartment]] = 0;
        }

        foreach (var compartment in roles.Infectious)
        {
            state[structure.Compartments[compartment]] = 1.0 / roles.Infectious.Count;
        }

        return state;
    }

    /// <summary>
    /// Whether a flow's rate uses several compartments, and has no divisor of about the population's size.
    /// </summary>
    private bool IsUndividedContact(Flow flow, double total)
    {
        var compartmentCount = formulas.NamesUsedBy(flow.Rate).Count(structure.IsCompartment);
        var minDivisor = total / MaxPopulationPerDivisor;
        return compartmentCount > 1
            && !formulas.DivisorsOf(flow.Rate).Any(divisor => model.EvaluateAtStart(divisor) > minDivisor);
    }

    private void WarnOfMissingDivision(Flow flow, double rate)
    {
        var unit = timeline.Unit?.Singular() ?? LocalizedText.Of("unit of time");
        var message = LocalizedText.Of(
            $"""
            at the rate {flow.Rate}, one case would infect {rate} people per {unit}{model.MessageSuffix}, so
            /N is likely missing
            """
        );
        var divided = flow.Rate / new Symbol("N");
        var help = LocalizedText.Of($"when compartments count people, divide by the population:  {divided}");
        diagnostics.Warn(DiagnosticCode.MissingDivision, flow.Place, message, help);
    }
}
