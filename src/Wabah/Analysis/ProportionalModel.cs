using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Dynamics;
using Wabah.Model;

namespace Wabah.Analysis;

/// <summary>The analysis of a model's proportions, and how they were made.</summary>
internal sealed record ProportionalAnalysis(ModelAnalysis Analysis, Proportions Proportions);

/// <summary>
/// Rewrites a population that grows for ever in its proportions s = S/N, i = I/N and so on. That works if
/// doubling its compartments doubles its rates, for then N drops out of the proportions' equations. Any other
/// population, such as the vectors, stays in numbers, and must depend on the proportions alone.
/// </summary>
/// <remarks>
/// By the quotient rule, x′ = X′/N − x N′/N. Whatever enters one compartment from outside dilutes all the others, and
/// whatever leaves one concentrates them. So both become flows between the proportions, whose sum then stays at 1. The
/// result is written as a study and compiled, so the analysis treats it as any other.
/// </remarks>
internal sealed class ProportionalModel
{
    private const double Tolerance = 1e-10;

    private readonly Study study;
    private readonly AutonomousSystem system;
    private readonly ScenarioModel model;

    /// <summary>
    /// The population's compartments that some rate depends on. The others only count, as the dead do.
    /// </summary>
    private readonly List<int> living;

    /// <summary>Those of the other populations.</summary>
    private readonly List<int> unscaled;

    private readonly Dictionary<string, Expr> shares = [];
    private readonly FormulaShortener totalIsOne = new();
    private readonly Expansion expansion = new(_ => null);

    private ProportionalModel(Study study, AutonomousSystem system, IReadOnlyList<int> population)
    {
        this.study = study;
        this.system = system;
        model = system.Model;

        // Variables are written in the order in which they are first met, and a parameter belongs before a share.
        foreach (var name in system.Parameters)
        {
            expansion.AsAtom(new Symbol(name));
        }

        var used = system.FlowRates.SelectMany(rate => rate.Names()).ToHashSet();
        var active = system.AllCompartments.Where(i => used.Contains(system.Compartments[i])).ToList();
        living = [.. active.Intersect(population)];
        unscaled = [.. active.Except(population)];
    }

    /// <summary>
    /// Null unless the model is of that kind, grows without the infection, and its proportions have an R0.
    /// </summary>
    public static ProportionalAnalysis? TryCreate(
        Study study,
        AutonomousSystem system,
        string? bifurcationParameter,
        CancellationToken cancellation
    ) =>
        system
            .Roles.Populations.Select(population => new ProportionalModel(study, system, population))
            .Where(rewriter => rewriter.CanBeRewritten())
            .Select(rewriter => rewriter.TryAnalyse(bifurcationParameter, cancellation))
            .FirstOrDefault(found => found is { Proportions.DiseaseFreeGrowthRate: > 0 });

    private ProportionalAnalysis? TryAnalyse(string? bifurcationParameter, CancellationToken cancellation)
    {
        try
        {
            return Analyse(bifurcationParameter, cancellation);
        }
        catch (StudyException)
        {
            return null;
        }
    }

    private bool CanBeRewritten()
    {
        var roles = system.Roles;
        var holdsInfected = roles.Infected.Any(living.Contains) && roles.Infected.All(living.Concat(unscaled).Contains);
        if (living.Count < 2 || !holdsInfected || roles.InfectionFlows.Count == 0)
        {
            return false;
        }

        var random = new Random(1);
        double[] state = [.. system.AllCompartments.Select(_ => 1 + random.NextDouble())];
        bool ScalesBy(double factor, Flow flow, Expr rate)
        {
            double[] grown = [.. state.Select((value, i) => unscaled.Contains(i) ? value : factor * value)];
            var scaled = rate.Evaluate(system.Lookup(grown, model.StartValues));
            var expected = (IsOfUnscaled(flow) ? 1 : factor) * rate.Evaluate(system.Lookup(state, model.StartValues));
            return Math.Abs(scaled - expected) <= Tolerance * Math.Abs(expected);
        }

        // A threshold on a compartment could lie beyond any one trial.
        double[] factors = [1e-9, 3, 1e12];
        return model
            .Structure.Flows.Zip(system.FlowRates)
            .All(flow => factors.All(factor => ScalesBy(factor, flow.First, flow.Second)));
    }

    private ProportionalAnalysis? Analyse(string? bifurcationParameter, CancellationToken cancellation)
    {
        NameShares();
        var netInflows = living.ToDictionary(i => i, NetInflow);
        var flows = InnerFlows().Concat(DilutionFlows(netInflows)).ToList();
        var growthRate = totalIsOne.Shorten(Multiplied(Build.Sum(netInflows.Values)));

        var rewritten = Compile(flows, growthRate);
        var analysis = new ModelAnalysis(rewritten, rewritten.Scenarios[^1], run: null, cancellation)
        {
            BifurcationParameter = bifurcationParameter,
        };
        return analysis.R0.Value is { } r0
            ? new ProportionalAnalysis(analysis, Describe(rewritten, growthRate, r0))
            : null;
    }

    private bool IsLiving(int? compartment) => compartment is { } i && living.Contains(i);

    private int? IfUnscaled(int? compartment) => compartment is { } i && unscaled.Contains(i) ? i : null;

    private bool IsOfUnscaled(Flow flow) => (IfUnscaled(flow.From) ?? IfUnscaled(flow.To)) is not null;

    private IEnumerable<ShareFlow> InnerFlows()
    {
        foreach (var (flow, rate) in model.Structure.Flows.Zip(system.FlowRates))
        {
            if (IsLiving(flow.From) && IsLiving(flow.To))
            {
                yield return new ShareFlow(flow.From!.Value, flow.To!.Value, InShares(rate));
            }
            else if (IsOfUnscaled(flow))
            {
                yield return new ShareFlow(IfUnscaled(flow.From), IfUnscaled(flow.To), InShares(rate));
            }
        }
    }

    /// <summary>
    /// What a compartment gains from outside, less what it loses to there, per head of the population.
    /// </summary>
    private Expr NetInflow(int compartment)
    {
        var terms = new List<Expr>();
        foreach (var (flow, rate) in model.Structure.Flows.Zip(system.FlowRates))
        {
            if (flow.To == compartment && !IsLiving(flow.From))
            {
                terms.Add(InShares(rate));
            }
            else if (flow.From == compartment && !IsLiving(flow.To))
            {
                terms.Add(-InShares(rate));
            }
        }

        return totalIsOne.Shorten(Multiplied(Build.Sum(terms)));
    }

    /// <summary>
    /// Each proportion gains from each other its own net inflow times the other's share, and loses the reverse.
    /// </summary>
    private IEnumerable<ShareFlow> DilutionFlows(Dictionary<int, Expr> netInflows)
    {
        bool IsShare(int variable) => expansion.AtomOf(variable).Names().Any(name => model.Scope.Find(name) is null);
        foreach (var first in living)
        {
            foreach (var second in living.Where(second => second > first))
            {
                var gain = expansion.Expand(
                    (netInflows[first] * ShareOf(second)) - (netInflows[second] * ShareOf(first))
                );

                // Terms with the same shares are one flow, as b(1 − p)e is. Its sign tells its direction.
                foreach (var alike in gain.Terms.GroupBy(term => term.Monomial.Where(IsShare)))
                {
                    var terms = Polynomial.Collect(alike);
                    var isGain =
                        expansion.ToExpr(terms).Evaluate(name => model.StartValues.GetValueOrDefault(name, 1)) >= 0;
                    var rate = WithBrackets(expansion.ToExpr(isGain ? terms : -terms));
                    yield return isGain ? new ShareFlow(second, first, rate) : new ShareFlow(first, second, rate);
                }
            }
        }
    }

    /// <summary>
    /// The proportions take small letters, unless the study uses one of those; then x₁, x₂ and so on.
    /// </summary>
    private void NameShares()
    {
        var names = living.ConvertAll(i => system.Compartments[i]);
        var small = names.ConvertAll(name => char.ToLowerInvariant(name[0]) + name[1..]);
        var areFree =
            small.Distinct().Count() == small.Count
            && small.TrueForAll(name => name != Symbol.Time.Name && model.Scope.Find(name) is null);
        foreach (var (name, smallName) in names.Zip(small))
        {
            shares[name] = areFree
                ? new Symbol(smallName)
                : system.Abbreviations.ReserveNumbered($"the share of {name}", "x");
        }

        totalIsOne.Add(Expr.One, Build.Sum(shares.Values));
    }

    /// <summary>A compartment's name in the new study.</summary>
    private Expr ShareOf(int compartment) =>
        shares.GetValueOrDefault(system.Compartments[compartment]) ?? system.SymbolOf(compartment);

    private Expr InitialShare(int compartment)
    {
        var total = living.Sum(i => model.StartValues[system.Compartments[i]]);
        return total > 0 ? model.StartValues[system.Compartments[compartment]] / total : 0;
    }

    private Expr Multiplied(Expr formula) => expansion.ToExpr(expansion.Expand(formula));

    /// <summary>A rate per head of the population. A name that a study cannot define is put in as its value.</summary>
    private Expr InShares(Expr rate)
    {
        Expr? Replacement(string name) =>
            shares.GetValueOrDefault(name)
            ?? (model.Scope.Find(name) is null ? Build.Constant(model.StartValues[name]) : null);

        return Build.Simplify(totalIsOne.Shorten(rate.Substitute(Replacement)));
    }

    private Study Compile(List<ShareFlow> flows, Expr growthRate)
    {
        // The first line also serves a scenario that changes nothing, so that the analysis bears the scenario's name.
        var lines = living.ConvertAll(i => $"{ShareOf(i)}(0) = {InitialShare(i)}");
        lines.AddRange(
            unscaled.Select(i => $"{ShareOf(i)}(0) = {Build.Constant(model.StartValues[system.Compartments[i]])}")
        );
        Expr? End(int? compartment) => compartment is { } i ? ShareOf(i) : null;
        lines.AddRange(flows.Select(flow => $"{End(flow.From)} -> {End(flow.To)} : {flow.Rate}".TrimStart()));
        lines.Add("infected " + string.Join(", ", system.Roles.Infected.Select(ShareOf)));
        lines.Add("infectious " + string.Join(", ", system.Roles.Infectious.Select(ShareOf)));

        var infections = system.Roles.InfectionFlows.Select(i => model.Structure.Flows[i]).ToList();
        bool IsKept(Flow flow) =>
            (IsLiving(flow.From) && IsLiving(flow.To))
            || (IfUnscaled(flow.From) is not null && IfUnscaled(flow.To) is not null);
        if (system.Roles.AreInfectionsDeclared && infections.TrueForAll(IsKept))
        {
            lines.Add(
                "infections "
                    + string.Join(", ", infections.Select(flow => $"{End(flow.From)} -> {End(flow.To)}").Distinct())
            );
        }

        var standIns = new List<string>();
        var formulas = flows.Select(flow => flow.Rate).Append(growthRate);
        var parameters = DependencyGraph
            .NamesUsedBy(formulas, OwnFormulaOf)
            .Where(name => model.Scope.Find(name) is not null && !system.IsCompartment(name));
        foreach (var name in parameters.Order(StringComparer.Ordinal))
        {
            var written = model.Assumptions.Definitions.LastOrDefault(definition => definition.Name == name);
            var line = $"{name} = {OwnFormulaOf(name) ?? model.StartValues[name]}";
            var target = written is { IsStandIn: true } ? standIns : lines;
            target.Add(written?.Description is { } description ? $"{line}  # {description}" : line);
        }

        if (!model.IsBaseline)
        {
            lines.AddRange([$"scenario \"{model.Name}\"", "    " + lines[0]]);
        }

        var compiled = StudyCompiler.Compile(
            string.Join('\n', lines),
            study.Source.Name,
            new StudyOptions { StandIns = standIns }
        );
        return new Study(compiled)
        {
            Title = study.Title,
            Timeline = study.Timeline,
            Roles = KeepSusceptible(compiled),
        };
    }

    /// <summary>
    /// Deaths in any compartment raise the share of the infected, by a flow that looks like an infection. But only
    /// those can be infected who can in the study itself.
    /// </summary>
    private Roles KeepSusceptible(Study compiled)
    {
        var structure = compiled.Structure;
        var susceptible = system.Roles.Susceptible.Select(i => structure.IndexOf(ShareOf(i).ToString())).ToHashSet();
        bool IsInfection(int flow) => structure.Flows[flow].From is not { } source || susceptible.Contains(source);
        return compiled.Roles with
        {
            Susceptible = [.. compiled.Roles.Susceptible.Where(susceptible.Contains)],
            InfectionFlows = [.. compiled.Roles.InfectionFlows.Where(IsInfection)],
        };
    }

    /// <summary>
    /// How the study defines a parameter by others; null if it gives a number, or changes it in time.
    /// </summary>
    private Expr? OwnFormulaOf(string name) =>
        system.Abbreviations.Find(name) is { IsOwn: true } own
        && own.Formula.Names().All(used => model.Scope.Find(used) is { Kind: NameKind.Quantity })
            ? own.Formula
            : null;

    private Expr PlainRate(int compartment, Expr growthRate)
    {
        var gains = InnerFlows().Where(flow => flow.To == compartment).Select(flow => flow.Rate);
        var losses = InnerFlows().Where(flow => flow.From == compartment).Select(flow => -flow.Rate);
        var dilution = IsLiving(compartment)
            ? WithBrackets(Multiplied(NetInflow(compartment) - (growthRate * ShareOf(compartment))))
            : Expr.Zero;
        return Build.Sum([.. gains, .. losses, dilution]);
    }

    /// <summary>Writes b − bp as b(1 − p), if the study has that bracket.</summary>
    private Expr WithBrackets(Expr formula) => system.Abbreviations.Expand(system.Abbreviations.Shorten(formula));

    private Proportions Describe(Study rewritten, Expr growthRate, R0Analysis r0)
    {
        var originals = living.Concat(unscaled).ToDictionary(i => ShareOf(i).ToString(), i => system.Compartments[i]);
        var total = new PopulationTotal(system, living);
        var diseaseFreeGrowth = growthRate.Evaluate(
            r0.System.Lookup(r0.DiseaseFreeValues, r0.System.Model.StartValues)
        );
        return new Proportions
        {
            Study = rewritten,
            Originals = [.. rewritten.Compartments.Select(name => originals[name])],
            PlainRates =
            [
                .. rewritten.Compartments.Select(name =>
                    PlainRate(model.Structure.IndexOf(originals[name]), growthRate)
                ),
            ],
            Total = total.OwnName ?? system.Abbreviations.Reserve("the growing total", "N", "P"),
            GrowthRate = growthRate,
            DiseaseFreeGrowthRate = diseaseFreeGrowth,
            CaseGrowthRate = r0.GrowthRate + diseaseFreeGrowth,
            RatesChange = system.ChangingParameters.Any(),
        };
    }

    private sealed record ShareFlow(int? From, int? To, Expr Rate);
}
