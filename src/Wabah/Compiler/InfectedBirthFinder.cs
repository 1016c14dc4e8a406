using System.Globalization;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Finds the infected births that are lost when the terms of an equation are added up. In −(1 − q)μI they look like a
/// smaller loss, and in 0.01·I − 0.2·I they vanish. They change no curve, but they count in the total of infections.
/// </summary>
/// <remarks>Each number is treated as a name here, so that terms in bare numbers stay apart.</remarks>
internal sealed class InfectedBirthFinder
{
    private readonly ScenarioModel model;
    private readonly Expansion expansion;

    /// <summary>For each compartment with an equation, its terms as they are written.</summary>
    private readonly Dictionary<int, List<Expr>> equations = [];
    private readonly Dictionary<int, List<Term>> expanded = [];
    private HashSet<string>? namesInRates;

    /// <param name="model">The baseline.</param>
    /// <param name="compartments">Those that have equations.</param>
    /// <param name="changingNames">Names whose formulas cannot be relied on, as something replaces them.</param>
    public InfectedBirthFinder(ScenarioModel model, IEnumerable<int> compartments, HashSet<string> changingNames)
    {
        this.model = model;
        var formulas = model
            .Assumptions.Definitions.Where(line => !changingNames.Contains(line.Name) && line.Value.Names().Any())
            .Where(line => !model.DependsOnState(line.Value))
            .ToDictionary(line => line.Name, line => NameNumbers(line.Value));
        expansion = new Expansion(formulas.GetValueOrDefault);
        foreach (var compartment in compartments)
        {
            equations[compartment] = [.. Build.Terms(model.Structure.Derivatives[compartment])];
        }
    }

    /// <summary>
    /// Whether any compartment gains in proportion to itself, or gains a share of what may be another's deaths. If none
    /// does, there is nothing to find.
    /// </summary>
    public bool HasCandidates =>
        equations.Keys.Any(compartment => OwnGainsOf(compartment).Any() || SharesGainedBy(compartment).Any());

    /// <summary>The births that a first deduction missed. Where a term may or may not be births, it warns.</summary>
    public List<InfectedBirths> Find(Structure structure, Roles roles, DiagnosticBag diagnostics)
    {
        var found = new List<InfectedBirths>();
        var implied = roles.ImpliedSourceFlows.Select(flow => structure.Flows[flow].To).ToHashSet();
        var fromOutside = roles.IncidenceFlows.Except(roles.ImpliedSourceFlows).Select(flow => structure.Flows[flow]);
        var known = fromOutside
            .Where(flow => flow.From is null && structure.CompartmentsIn(flow.Rate).Contains(flow.To!.Value))
            .Select(flow => flow.To)
            .ToHashSet();
        var members = roles.InfectedPopulations.Select(population => population.Members);
        var followed = roles.InfectedPopulations.SelectMany(population => population.Followed).ToHashSet();
        foreach (var population in members.Where(population => population.All(equations.ContainsKey)))
        {
            var hosts = new Hosts(
                Members: population,
                Susceptible: [.. population.Intersect(roles.Susceptible).Where(IsUsedByRates)],
                NotIll: [.. population.Except(followed).Where(structure.HasOutflow)],
                HasImpliedSusceptible: population.Any(i => implied.Contains(i))
            );
            foreach (var parents in population.Intersect(roles.Infected).Where(i => !known.Contains(i)))
            {
                found.AddRange(FindIn(parents, hosts, diagnostics));
            }

            foreach (var young in population.Intersect(roles.Infected))
            {
                var sources = structure.Flows.Where(flow => flow.To == young).Select(flow => flow.From).OfType<int>();
                found.AddRange(FindBornInto(young, [.. sources.Intersect(roles.Infected)], hosts));
            }
        }

        return found;
    }

    private static Expr NameNumbers(Expr formula) =>
        formula.Rewrite(node =>
            node is Number { Value: not (0 or 1) } number
                ? new NumberName(number.Value.ToString("R", CultureInfo.InvariantCulture), number)
                : node
        );

    private IEnumerable<InfectedBirths> FindIn(int parents, Hosts hosts, DiagnosticBag diagnostics)
    {
        foreach (var gain in OwnGainsOf(parents))
        {
            // In I' = −(1 − p)γI and R' = (1 − p)γI, the term only lessens a flow.
            var losers = hosts.Members.Where(i => TermsOf(i).Contains(-gain)).ToList();
            if (losers.Except(hosts.Susceptible).Any())
            {
                continue;
            }

            int? susceptible = losers.Count > 0 ? losers[0] : null;
            var losses = LinearTermsOf(parents).Where(term => !term.IsPositive).Select(term => -term).ToList();
            var wholes = losses.FindAll(loss => gain.Monomial.Extends(loss.Monomial) && !loss.Equals(TermOf(parents)));
            if (wholes.Count == 0)
            {
                // With a named rate, such a term is a flow already.
                if (HasOnlyNumbers(gain) && !HasUnexplainedCrowding(parents))
                {
                    yield return Describe(parents, gain, susceptible, allYoung: null);
                }

                continue;
            }

            var whole = wholes[0];
            var isGainedWhole = susceptible is { } gainer && TermsOf(gainer).Contains(whole);
            var isTakenOffBirths = susceptible is not null && !isGainedWhole;
            if (isTakenOffBirths || IsDeathRate(whole / TermOf(parents), parents, hosts))
            {
                yield return Describe(parents, gain, susceptible, isGainedWhole ? whole : null);
            }
            else if (losses.Count > 1 && CouldHideDeaths(whole / TermOf(parents), hosts, isGainedWhole))
            {
                WarnOfDoubt(parents, ToExpr(gain), diagnostics);
            }
        }
    }

    /// <summary>
    /// The young of one infected class who are born into another. Where the birth rate is also the death rate, qμI in
    /// E' looks like a share of the −μI in I', and so like a flow from I to E. But everyone dies at that rate.
    /// </summary>
    private IEnumerable<InfectedBirths> FindBornInto(int young, List<int> seemingSources, Hosts hosts)
    {
        foreach (var share in SharesGainedBy(young).Where(share => seemingSources.Contains(share.Parents)))
        {
            var perHead = share.Whole / TermOf(share.Parents);
            var isDeathRate = hosts.Members.Where(IsUsedByRates).All(i => IsLostAt(perHead, i));
            var losers = hosts.Members.Where(i => TermsOf(i).Contains(-share.Gain)).ToList();
            if (!isDeathRate || hosts.Susceptible.Count == 0 || losers.Except(hosts.Susceptible).Any())
            {
                continue;
            }

            int? susceptible = losers.Count > 0 ? losers[0] : null;
            var isGainedWhole = susceptible is { } gainer && TermsOf(gainer).Contains(share.Whole);
            yield return Describe(young, share.Gain, susceptible, isGainedWhole ? share.Whole : null);
        }
    }

    /// <summary>A compartment's gains that are a share of another's loss, at a rate per head that both have.</summary>
    private IEnumerable<Share> SharesGainedBy(int compartment)
    {
        foreach (var gain in TermsOf(compartment).Where(term => term.IsPositive && RatesIn(term).Skip(1).Any()))
        {
            var used = model.Structure.CompartmentsIn(expansion.ToExpr(gain.Monomial)).ToList();
            if (used is not [var parents] || parents == compartment || !equations.ContainsKey(parents))
            {
                continue;
            }

            var losses = LinearTermsOf(parents).Where(term => !term.IsPositive).Select(term => -term);
            var wholes = losses.Where(loss => gain.Monomial.Extends(loss.Monomial) && !loss.Equals(TermOf(parents)));
            foreach (var whole in wholes.Where(loss => IsLostAt(loss / TermOf(parents), compartment)).Take(1))
            {
                yield return new Share(parents, gain, whole);
            }
        }
    }

    private InfectedBirths Describe(int young, Term infectedYoung, int? susceptible, Term? allYoung)
    {
        List<TermPiece> pieces = [FindPiece(young, infectedYoung)];
        Expr? healthyRate = null;
        if (susceptible is { } compartment)
        {
            pieces.Add(FindPiece(compartment, -infectedYoung));
            if (allYoung is { } all)
            {
                pieces.Add(FindPiece(compartment, all));
                healthyRate = (1 - ToExpr(infectedYoung / all)) * ToExpr(all);
            }
        }

        return new InfectedBirths(young, ToExpr(infectedYoung), susceptible, healthyRate, pieces);
    }

    private TermPiece FindPiece(int compartment, Term piece)
    {
        var written = equations[compartment].First(term => expansion.Expand(NameNumbers(term)).Terms.Contains(piece));
        return new TermPiece(compartment, written, ToExpr(piece));
    }

    private bool IsLostAt(Term perHead, int compartment) =>
        TermsOf(compartment).Contains(-(perHead * TermOf(compartment)));

    /// <summary>
    /// Whether those who are not ill are lost at a rate per head too; or, if there are none, all the ill.
    /// </summary>
    private bool IsDeathRate(Term perHead, int parents, Hosts hosts)
    {
        if (hosts.NotIll.Count > 0)
        {
            return hosts.NotIll.Exists(i => i != parents && IsLostAt(perHead, i));
        }

        return hosts.Members.Any(i => i != parents) && hosts.Members.All(i => IsLostAt(perHead, i));
    }

    /// <summary>
    /// Where births make up for deaths, and all who leave the infected are susceptible, no death need show.
    /// </summary>
    private bool CouldHideDeaths(Term perHead, Hosts hosts, bool isGainedBySusceptible)
    {
        // A member that no rate uses may be only a counter.
        var others = hosts.Members.Except(hosts.Susceptible).Where(IsUsedByRates);
        return (hosts.HasImpliedSusceptible || isGainedBySusceptible) && others.All(i => IsLostAt(perHead, i));
    }

    private bool IsUsedByRates(int compartment)
    {
        namesInRates ??= model.NamesUsedBy(model.Structure.Derivatives);
        return namesInRates.Contains(model.Structure.Compartments[compartment]);
    }

    private void WarnOfDoubt(int parents, Expr rate, DiagnosticBag diagnostics)
    {
        var name = model.Structure.Compartments[parents];
        diagnostics.Warn(
            DiagnosticCode.UnclearRoles,
            model.Structure.Places[parents],
            LocalizedText.Of(
                $"""
                the equations do not tell whether {rate} is infected births or a smaller loss, and the total infected
                leaves it out
                """
            ),
            LocalizedText.Of($"write the model as flows; if those are births, give them the line  -> {name} : {rate}")
        );
    }

    /// <summary>
    /// The positive terms in proportion to a compartment itself. That of β(N − I)I is left out: it has a factor in
    /// common with a term in I².
    /// </summary>
    private IEnumerable<Term> OwnGainsOf(int compartment)
    {
        var linear = LinearTermsOf(compartment).ToList();
        var gains = linear.FindAll(term => term.IsPositive && RatesIn(term).Any());
        if (gains.Count == 0)
        {
            return [];
        }

        var contacts = NonlinearTermsOf(compartment).ToList();
        return gains.Where(gain => !contacts.Exists(contact => HaveRateInCommon(contact, gain)));
    }

    /// <summary>In 0.5·I − 0.0005·I², the numbers no longer show that both terms come from β(N − I)I.</summary>
    private bool HasUnexplainedCrowding(int compartment)
    {
        var gains = TermsOf(compartment).FindAll(term => term.IsPositive);
        var losses = NonlinearTermsOf(compartment).Where(term => !term.IsPositive);
        return losses.Any(loss => !gains.Exists(gain => HaveRateInCommon(gain, loss)));
    }

    private bool HaveRateInCommon(Term first, Term second) => RatesIn(first).Intersect(RatesIn(second)).Any();

    private bool HasOnlyNumbers(Term term) => RatesIn(term).All(rate => rate is NumberName);

    /// <summary>The factors of a term that are no divisors, and do not change with the compartments.</summary>
    private IEnumerable<Expr> RatesIn(Term term)
    {
        var factors = term.Monomial.Factors.Where(factor => factor.Power > 0);
        return factors.Select(factor => expansion.AtomOf(factor.Variable)).Where(atom => !model.DependsOnState(atom));
    }

    private IEnumerable<Term> NonlinearTermsOf(int compartment)
    {
        var name = model.Structure.Compartments[compartment];
        bool UsesCompartment(Term term) => expansion.ToExpr(term.Monomial).Names().Contains(name);
        return TermsOf(compartment).Except(LinearTermsOf(compartment)).Where(UsesCompartment);
    }

    private IEnumerable<Term> LinearTermsOf(int compartment)
    {
        var own = TermOf(compartment);
        bool IsLinear(Term term) =>
            term.Monomial.Contains(own.Monomial)
            && (term / own).Monomial.Factors.All(factor => !model.DependsOnState(expansion.AtomOf(factor.Variable)));
        return TermsOf(compartment).Where(IsLinear);
    }

    /// <summary>The terms of an equation, multiplied out but not added up.</summary>
    private List<Term> TermsOf(int compartment)
    {
        if (!expanded.TryGetValue(compartment, out var terms))
        {
            terms = [.. equations[compartment].SelectMany(term => expansion.Expand(NameNumbers(term)).Terms)];
            expanded[compartment] = terms;
        }

        return terms;
    }

    private Term TermOf(int compartment) =>
        expansion.AsAtom(new Symbol(model.Structure.Compartments[compartment])).Terms[0];

    /// <summary>A term with its numbers back in place, and the compartment last.</summary>
    private Expr ToExpr(Term term)
    {
        var state = term.Monomial.Where(variable => model.DependsOnState(expansion.AtomOf(variable)));
        var formula = term.Coefficient.ToExpr() * expansion.ToExpr(term.Monomial / state) * expansion.ToExpr(state);
        return formula.Rewrite(node => node is NumberName name ? name.Number : node);
    }

    /// <summary>A population that the infection reaches.</summary>
    /// <param name="Members">All its compartments.</param>
    /// <param name="Susceptible">Those that infections come from.</param>
    /// <param name="NotIll">Those that are not infectious, and that anybody leaves.</param>
    /// <param name="HasImpliedSusceptible">Whether its susceptible have no equation.</param>
    private sealed record Hosts(
        IReadOnlyList<int> Members,
        List<int> Susceptible,
        List<int> NotIll,
        bool HasImpliedSusceptible
    );

    /// <summary>A gain such as qμI, and the whole loss μI of the compartment I of which it is a share.</summary>
    private sealed record Share(int Parents, Term Gain, Term Whole);

    /// <summary>A number that is treated as a name.</summary>
    private sealed class NumberName(string text, Number number) : Symbol(text)
    {
        public Number Number => number;
    }
}
