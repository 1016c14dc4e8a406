using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Finds the roles in a model with groups. A small one is read member by member, as if it were typed out. In a large
/// one that would compare every group with every other, so the members of each compartment are merged into one, and all
/// take the roles that it has in the merged model.
/// </summary>
internal sealed class MergedRoles
{
    private const int MaxCompartmentsReadSingly = 300;

    /// <summary>Of the different formulas that the members of a quantity have, this many are kept.</summary>
    private const int MaxFormulasMerged = 4;

    private readonly ScenarioModel model;
    private readonly Structure structure;
    private readonly List<string> families;

    /// <summary>For each compartment, the position of its family in the merged model.</summary>
    private readonly int[] mergedCompartments;

    /// <summary>For each flow, its position in the merged model; -1 if it stays within a family.</summary>
    private readonly int[] mergedFlows;

    private readonly List<Flow> flows = [];
    private readonly Dictionary<string, Symbol> mergedSymbols = [];

    private MergedRoles(ScenarioModel model)
    {
        this.model = model;
        structure = model.Structure;
        families = structure.ListFamilies();
        var positions = families.Index().ToDictionary(family => family.Item, family => family.Index);
        mergedCompartments = [.. structure.Compartments.Select(name => positions[MemberName.FamilyOf(name)])];
        var flowPositions = new Dictionary<(int?, int?, Expr), int>();
        mergedFlows = new int[structure.Flows.Count];
        foreach (var (i, flow) in structure.Flows.Index())
        {
            var merged = new Flow(Merge(flow.From), Merge(flow.To), Merge(flow.Rate), flow.Place);
            var key = (merged.From, merged.To, merged.Rate);
            if (merged.From != merged.To && flowPositions.TryAdd(key, flows.Count))
            {
                flows.Add(merged);
            }

            mergedFlows[i] = flowPositions.GetValueOrDefault(key, -1);
        }
    }

    /// <summary>The roles in any model, with groups or without.</summary>
    public static Roles Infer(ScenarioModel model, DeclaredRoles declared, DiagnosticBag diagnostics)
    {
        if (model.Groups is null)
        {
            return new RoleInference(model, declared, diagnostics).Infer();
        }

        var isLarge = model.Structure.CompartmentCount > MaxCompartmentsReadSingly;
        var roles = isLarge ? new MergedRoles(model).TryInfer(declared, diagnostics) : null;
        roles ??= new RoleInference(model, declared, diagnostics).Infer();
        return declared.Infectious.Count > 0 ? roles : WithAllGroupsAsHosts(roles, model.Structure);
    }

    /// <summary>The members of one compartment are one species, even where they do not infect each other.</summary>
    private static Roles WithAllGroupsAsHosts(Roles roles, Structure structure)
    {
        string FamilyOf(int compartment) => MemberName.FamilyOf(structure.Compartments[compartment]);

        var followed = roles.Infectious.Select(FamilyOf).ToHashSet();
        InfectedPopulation Promote(InfectedPopulation population) =>
            population.Followed.Select(FamilyOf).Any(followed.Contains)
                ? population with
                {
                    IsHost = true,
                    IsHostSpecies = true,
                }
                : population;

        var populations = roles.InfectedPopulations.Select(Promote).ToList();
        var infectious = populations.Where(population => population.IsHost).SelectMany(host => host.Followed);
        return roles with
        {
            InfectedPopulations = populations,
            Infectious = [.. infectious.Union(roles.Infectious).Order()],
        };
    }

    private int? Merge(int? compartment) => compartment is { } i ? mergedCompartments[i] : null;

    /// <summary>
    /// A formula with the labels left out. The terms of a sum are then alike, and one of them is kept.
    /// </summary>
    private Expr Merge(Expr formula)
    {
        switch (formula)
        {
            case InitialValue or FlowTotal or NamedConstant:
                return model.EvaluateAtStart(formula) == 0 ? Expr.One : model.EvaluateAtStart(formula);
            case Symbol symbol:
                if (!mergedSymbols.TryGetValue(symbol.Name, out var merged))
                {
                    merged = new Symbol(MemberName.FamilyOf(symbol.Name));
                    mergedSymbols[symbol.Name] = merged;
                }

                return merged;
            case Sum:
                return Build.Sum(formula.Operands.Select(Merge).Distinct());
            default:
                return formula.WithOperands([.. formula.Operands.Select(Merge)]);
        }
    }

    /// <summary>
    /// Null if the merged model has a cycle, or shows no infection, as where an index counts the states.
    /// </summary>
    private Roles? TryInfer(DeclaredRoles declared, DiagnosticBag diagnostics)
    {
        var places = families
            .Select((_, family) => structure.Places[Array.IndexOf(mergedCompartments, family)])
            .ToList();
        var derivatives = families.Select(
            (_, family) =>
                Build.Sum(flows.Where(flow => flow.To == family).Select(flow => flow.Rate))
                - Build.Sum(flows.Where(flow => flow.From == family).Select(flow => flow.Rate))
        );
        var mergedStructure = new Structure(families, flows, [.. derivatives], places, structure.HasDeducedFlows);
        var timeline = TimelineBinder.DefaultTimeline with { Start = model.StartValues[Symbol.Time.Name] };
        var builder = new ModelBuilder(mergedStructure, timeline, new DiagnosticBag());
        if (builder.Build(model.Name, description: null, new Scope(), MergeAssumptions(places)) is not { } merged)
        {
            return null;
        }

        var arrows = declared.Infections.Select(arrow =>
            arrow with
            {
                From = Merge(arrow.From),
                To = mergedCompartments[arrow.To],
            }
        );
        if (arrows.Any(arrow => arrow.From == arrow.To))
        {
            return null;
        }

        var mergedDeclared = new DeclaredRoles(
            declared.Infected?.Select(i => mergedCompartments[i]).Distinct().ToList(),
            [.. declared.Infectious.Select(i => mergedCompartments[i]).Distinct()],
            [.. arrows.Distinct()]
        );
        var roles = new RoleInference(merged, mergedDeclared, diagnostics).Infer();
        var splitsFamily =
            declared.Infected is { } infected && infected.Count != MembersOf(mergedDeclared.Infected!).Count;
        return splitsFamily || (roles.InfectionFlows.Count == 0 && HasContactWithinFamily())
            ? null
            : ForMembers(roles, declared);
    }

    private bool HasContactWithinFamily()
    {
        bool IsContact(Expr rate) =>
            rate is Product
            && rate.Operands.Count(factor => factor is not Reciprocal && model.DependsOnState(factor)) > 1;

        return structure.Flows.Where((_, i) => mergedFlows[i] < 0).Any(flow => IsContact(flow.Rate));
    }

    /// <summary>
    /// What changes with the compartments keeps its formulas. All else, and each compartment, takes its mean.
    /// </summary>
    private Assumptions MergeAssumptions(List<Place> places)
    {
        var definitions = new List<Definition>();
        var quantities = model
            .Assumptions.Definitions.GroupBy(line => MemberName.FamilyOf(line.Name))
            .Where(same => !families.Contains(same.Key));
        foreach (var members in quantities)
        {
            var changing = members.Where(line => model.DependsOnState(line.Value));
            var formulas = changing.Select(line => Merge(line.Value)).Distinct().Take(MaxFormulasMerged).ToList();
            var value =
                formulas.Count > 0
                    ? Build.Sum(formulas).Substitute(name => name == members.Key ? Expr.Zero : null)
                    : members.Average(line => model.StartValues[line.Name]);
            definitions.Add(members.First() with { Name = members.Key, Value = value, LaterPeriods = [] });
        }

        var starts = structure
            .Compartments.GroupBy(MemberName.FamilyOf)
            .Select(
                (members, family) =>
                    new Definition(
                        members.Key,
                        members.Average(name => model.StartValues[name]),
                        places[family],
                        Description: null,
                        InScenario: false
                    )
            );
        return new Assumptions(definitions, [.. starts], Overrides: [], Jumps: []);
    }

    private List<int> MembersOf(IEnumerable<int> merged)
    {
        var wanted = merged.ToHashSet();
        return [.. Enumerable.Range(0, structure.CompartmentCount).Where(i => wanted.Contains(mergedCompartments[i]))];
    }

    private List<int> FlowsOf(IEnumerable<int> merged)
    {
        var wanted = merged.ToHashSet();
        return [.. Enumerable.Range(0, mergedFlows.Length).Where(i => wanted.Contains(mergedFlows[i]))];
    }

    private Roles ForMembers(Roles roles, DeclaredRoles declared)
    {
        var populations = Populations.Find(structure, apart: []);
        var infectious = declared.Infectious.Count > 0 ? declared.Infectious : MembersOf(roles.Infectious);
        var isInfectious = infectious.ToHashSet();
        var reached = new List<InfectedPopulation>();
        foreach (var species in roles.InfectedPopulations)
        {
            foreach (var members in populations)
            {
                var followed = members.Where(i => species.Followed.Contains(mergedCompartments[i])).ToList();
                if (followed.Count > 0)
                {
                    var own = followed.FindAll(isInfectious.Contains);
                    reached.Add(
                        species with
                        {
                            Members = members,
                            Followed = own.Count > 0 ? own : followed,
                            IsHost = own.Count > 0,
                        }
                    );
                }
            }
        }

        return roles with
        {
            Populations = populations,
            Infected = MembersOf(roles.Infected),
            InfectionFlows = FlowsOf(roles.InfectionFlows),
            IncidenceFlows = FlowsOf(roles.IncidenceFlows),
            ReleaseFlows = FlowsOf(roles.ReleaseFlows),
            ConcentrationFlows = FlowsOf(roles.ConcentrationFlows),
            Susceptible =
            [
                .. FlowsOf(roles.IncidenceFlows)
                    .Select(flow => structure.Flows[flow].From)
                    .OfType<int>()
                    .Intersect(MembersOf(roles.Susceptible)),
            ],
            ImpliedSourceFlows = FlowsOf(roles.ImpliedSourceFlows),
            Infectious = infectious,
            InfectedPopulations = reached,
            SeparateInfections = [.. roles.SeparateInfections.Select(MembersOf)],
        };
    }
}
