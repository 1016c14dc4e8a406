using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Compiler;

/// <summary>Works out what a model's compartments and flows stand for in the epidemic.</summary>
/// <remarks>
/// There are three steps, and a line of the study can overrule each:
/// <list type="number">
/// <item>Find the infected compartments (<see cref="InfectedFinder"/>, or the <c>infected</c> line).</item>
/// <item>Find the flows that are new infections (<see cref="InfectionFlowFinder"/>, or <c>infections</c>).</item>
/// <item>Find the populations and whom a report follows (<see cref="HostFinder"/>, or <c>infectious</c>).</item>
/// </list>
/// </remarks>
internal sealed class RoleInference(ScenarioModel model, DeclaredRoles declared, DiagnosticBag diagnostics)
{
    private readonly Structure structure = model.Structure;
    private readonly FlowKinds kinds = new(model);

    public Roles Infer()
    {
        var choice = FindInfected();
        var infected = choice.Infected;
        var populations = Populations.Find(structure, choice.OtherSpecies, FindSharedSusceptible(infected));
        var flows = new InfectionFlowFinder(kinds, infected, populations);
        var hostFinder = new HostFinder(kinds, infected, flows);
        var reached = hostFinder.Find(populations, declared.Infectious);
        if (declared.Infectious.Count == 0 && hostFinder.FindRivalHost(reached) is { } rival)
        {
            AskWhoIsHost(reached[0], rival);
        }

        var infections = declared.Infections.Count > 0 ? FindDeclaredInfections(infected) : flows.Infections;
        var susceptible = flows.Infections.Select(flow => structure.Flows[flow].From).OfType<int>().Distinct().ToList();
        var followed = ChooseFollowed(reached);
        var hosts = reached.Where(population => population.IsHost).SelectMany(host => host.Members).ToHashSet();
        var incidence = ChooseIncidence(flows.Incidence, infections, populations);
        var transmitting = flows.Probe.Upstream(flows.Infections.SelectMany(flows.Probe.StartersOf));

        // A dead end that nobody ever leaves has no bearing on R0, and would make V singular.
        bool IsSink(int i) => choice.Infections.Count > 0 && !transmitting.Contains(i) && !kinds.OutOf[i].Any();
        bool IsArrivalOfHosts(int flow) => hosts.Contains(TargetOf(flow)) && flows.IsArrival(flow);
        var roles = new Roles
        {
            Populations = populations,
            Infected = [.. infected.Where(i => !IsSink(i)).Order()],
            InfectionFlows = infections.FindAll(flow => !IsSink(TargetOf(flow))),
            IncidenceFlows = incidence,
            ReleaseFlows = declared.Infections.Count > 0 ? [] : QuarantineRelease.FindFlows(kinds, infected, flows),
            Susceptible = susceptible,
            ImpliedSourceFlows = flows.Infections.FindAll(flows.HasImpliedSource),
            Infectious = followed,
            InfectedPopulations = reached,
            SeparateInfections = [.. choice.Infections.Select(set => (IReadOnlyList<int>)[.. set.Members.Order()])],
            HasDeadEnds = choice.Infections.Count > 0 && !transmitting.IsSupersetOf(infected),
            HasReinfection = Graph.Reachable(followed, kinds.TargetsOf).Overlaps(susceptible),
            HasInfectedArrivals = incidence.Exists(IsArrivalOfHosts),
            HasSuperinfection = hosts.SelectMany(i => kinds.Into[i]).Any(flows.IsSuperinfection),
            AreInfectionsDeclared = declared.Infections.Count > 0,
        };

        var concentration = roles.AreInfectionsDeclared ? [] : ConcentrationFlows.Find(model, roles);
        return roles with
        {
            ConcentrationFlows = concentration,
            InfectionFlows = [.. roles.InfectionFlows.Except(concentration)],
            IncidenceFlows = [.. incidence.Except(concentration)],
            HasInfectedArrivals = incidence.Except(concentration).Any(IsArrivalOfHosts),
        };
    }

    private int TargetOf(int flow) => structure.Flows[flow].To!.Value;

    /// <summary>
    /// In β(N − I − V)I the susceptible have no compartment, and V is of I's population since both are taken from them.
    /// </summary>
    private IEnumerable<(int From, int To)> FindSharedSusceptible(HashSet<int> infected)
    {
        var gains = infected.SelectMany(i => kinds.Into[i]).Where(kinds.IsLimitedGain);
        return gains.SelectMany(flow => kinds.LimitersOf(flow).Select(limiter => (limiter, TargetOf(flow))));
    }

    private InfectedChoice FindInfected()
    {
        var known = declared.Infectious.Concat(declared.Infections.Select(arrow => arrow.To)).ToList();
        var choice = new InfectedFinder(kinds).Find([.. known, .. declared.Infected ?? []]);
        if (declared.Infected is { } infected)
        {
            var agreed = choice.Infections.Where(set => set.Members.IsSubsetOf(infected));
            return choice with
            {
                Infected = [.. infected],
                Infections = [.. agreed],
                OtherSpecies = [.. choice.OtherSpecies.Except(infected)],
            };
        }

        if (choice.Rivals.Count > 0)
        {
            AskWhoIsInfected(choice.Rivals);
        }

        if (choice.Doubtful is { } doubtful && known.Count == 0)
        {
            AskIfInfection(doubtful);
        }

        AskIfOneIsNoInfection(choice.Infections);
        AskIfNamesDisagree(choice);

        // If the rates show no infection, the study's other lines are all that there is to go by.
        if (choice.Infections.Count == 0)
        {
            choice.Infected.UnionWith(known);
        }

        return choice;
    }

    private string NamesOf(SpreadingSet set) =>
        string.Join(", ", set.Members.Order().Select(i => structure.Compartments[i]));

    /// <summary>
    /// A habit that spreads by imitation looks just like a second strain. Only the names can raise a doubt.
    /// </summary>
    private void AskIfOneIsNoInfection(IReadOnlyList<SpreadingSet> sets)
    {
        bool IsNamedAsInfection(SpreadingSet set) =>
            set.Members.Any(i => InfectedFinder.HasInfectedName(structure.Compartments[i]));

        var named = sets.Where(IsNamedAsInfection).ToList();
        if (named.Count == 0 || sets.Except(named).FirstOrDefault() is not { } doubtful)
        {
            return;
        }

        var names = NamesOf(doubtful);
        var others = string.Join(", ", named.Select(NamesOf));
        diagnostics.Warn(
            DiagnosticCode.UnclearRoles,
            structure.Places[doubtful.Members.Min()],
            LocalizedText.Of($"{names} spreads by contact as an infection does, and is counted as infected"),
            LocalizedText.Of($"if it is no infection, write  infected {others} ; if it is, add it to that line")
        );
    }

    /// <summary>
    /// A predator that eats one for one looks just like an infection, and its own disease like a second stage. Again
    /// only the names can raise a doubt.
    /// </summary>
    private void AskIfNamesDisagree(InfectedChoice choice)
    {
        bool IsNamedAsInfected(int i) => InfectedFinder.HasInfectedName(structure.Compartments[i]);
        bool SpreadsByContact(int i) =>
            kinds.Into[i].Any(flow => kinds.IsContact(flow) && kinds.OtherDriversOf(flow).Contains(i));

        var compartments = Enumerable.Range(0, structure.CompartmentCount);
        var passedOver = compartments.Where(i => IsNamedAsInfected(i) && SpreadsByContact(i)).ToList();
        if (choice.Infections.Count == 0 || choice.Infected.Any(IsNamedAsInfected) || passedOver.Count == 0)
        {
            return;
        }

        var chosen = NamesOf(choice.Infections[0]);
        var name = structure.Compartments[passedOver[0]];
        diagnostics.Warn(
            DiagnosticCode.UnclearRoles,
            structure.Places[passedOver[0]],
            LocalizedText.Of($"by the rates, the infected are in {chosen}, and not in {name}"),
            LocalizedText.Of($"say which, on a line such as  infected {name}")
        );
    }

    private void AskWhoIsInfected(IReadOnlyList<SpreadingSet> rivals)
    {
        var first = NamesOf(rivals[0]);
        var second = NamesOf(rivals[1]);
        diagnostics.Warn(
            DiagnosticCode.UnclearRoles,
            structure.Places[rivals[0].Members.Min()],
            LocalizedText.Of($"the rates do not tell whether the infected are in {first} or in {second}"),
            LocalizedText.Of($"say which, on a line such as  infected {first}")
        );
    }

    private void AskIfInfection(int compartment)
    {
        var name = structure.Compartments[compartment];
        diagnostics.Warn(
            DiagnosticCode.UnclearRoles,
            structure.Places[compartment],
            LocalizedText.Of($"the rates do not tell whether {name} is an infection or a population that grows"),
            LocalizedText.Of($"if it is an infection, add the line  infected {name}")
        );
    }

    private void AskWhoIsHost(InfectedPopulation chosen, InfectedPopulation rival)
    {
        // With groups, all the members of a compartment are followed together.
        string Name(InfectedPopulation population) =>
            string.Join(
                ", ",
                population.Followed.Select(i => MemberName.FamilyOf(structure.Compartments[i])).Distinct()
            );

        var first = Name(chosen);
        var second = Name(rival);
        diagnostics.Warn(
            DiagnosticCode.UnclearRoles,
            structure.Places[chosen.Followed[0]],
            LocalizedText.Of(
                $"the rates do not tell whether the hosts are in {first} or in {second}; the findings follow {first}"
            ),
            LocalizedText.Of($"say which, with the line  infectious {first}  or  infectious {second}")
        );
    }

    private List<int> FindDeclaredInfections(HashSet<int> infected)
    {
        var infections = new SortedSet<int>();
        foreach (var arrow in declared.Infections)
        {
            var matches = kinds.Into[arrow.To].Where(flow => structure.Flows[flow].From == arrow.From).ToList();
            if (matches.Count == 0)
            {
                ReportMissingFlow(arrow, infected);
            }
            else if (!infected.Contains(arrow.To))
            {
                ReportUninfectedTarget(arrow, infected);
            }

            infections.UnionWith(matches);
        }

        return [.. infections];
    }

    private void ReportMissingFlow(DeclaredArrow arrow, HashSet<int> infected)
    {
        var missing = FlowTotal.FormatArrow(structure.NameOf(arrow.From), structure.NameOf(arrow.To));
        var intoInfected = structure.Flows.Where(flow => flow.To is { } to && infected.Contains(to));
        var list = string.Join(",  ", intoInfected.Select(structure.FormatArrow).Distinct());
        diagnostics.Error(
            DiagnosticCode.UnknownName,
            arrow.Place,
            LocalizedText.Of($"the model has no flow {missing}"),
            LocalizedText.Of($"its flows into the infected are  {list}")
        );
    }

    private void ReportUninfectedTarget(DeclaredArrow arrow, HashSet<int> infected)
    {
        var target = structure.NameOf(arrow.To);
        var list = string.Join(", ", infected.Append(arrow.To).Order().Select(i => structure.Compartments[i]));
        diagnostics.Error(
            DiagnosticCode.WrongKind,
            arrow.Place,
            LocalizedText.Of($"this flow cannot be an infection, since {target} is not an infected compartment"),
            LocalizedText.Of($"leave it out, or write  infected {list}")
        );
    }

    /// <summary>
    /// In a population that the <c>infections</c> line names a way into, only the named flows add to the total of
    /// infections.
    /// </summary>
    private List<int> ChooseIncidence(List<int> inferred, List<int> infections, List<IReadOnlyList<int>> populations)
    {
        if (declared.Infections.Count == 0)
        {
            return inferred;
        }

        var named = inferred.Intersect(infections).ToList();
        var entries = named.Select(TargetOf).ToHashSet();
        var covered = populations.Where(entries.Overlaps).SelectMany(members => members).ToHashSet();
        return inferred.FindAll(flow => named.Contains(flow) || !covered.Contains(TargetOf(flow)));
    }

    private List<int> ChooseFollowed(List<InfectedPopulation> reached)
    {
        if (reached.Count > 0)
        {
            return [.. reached.Where(population => population.IsHost).SelectMany(host => host.Followed).Order()];
        }

        // With no infection, take the first compartment that people pass through, or else the first of all.
        var compartments = Enumerable.Range(0, structure.CompartmentCount);
        return [compartments.FirstOrDefault(i => kinds.Into[i].Any() && kinds.OutOf[i].Any())];
    }
}
