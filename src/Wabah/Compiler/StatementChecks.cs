using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>Looks for lines that do nothing, or not what their writer is likely to have meant.</summary>
internal sealed class StatementChecks(
    IReadOnlyList<ScenarioModel> models,
    IReadOnlyList<Observation> observations,
    IReadOnlyList<Claim> claims,
    Timeline timeline,
    DiagnosticBag diagnostics
)
{
    private readonly Structure structure = models[0].Structure;

    public void Run(IReadOnlyList<Statement> statements, SolverSettings solver)
    {
        var used = models.Select(Used).ToList();
        UnusedParameters([.. used.SelectMany(names => names)]);
        foreach (var (model, names) in models.Zip(used))
        {
            StrayDefinitions(model, names);
            OutsideTheSpan(model);
            PiAsAParameter(model);
            ExactTriggers(model);
            IdleR0(model);
            if (solver.Method != SolverMethod.Euler)
            {
                Instants(model);
            }
        }

        EmptyScenarios(statements.OfType<ScenarioStatement>());
        RepeatedFlows();
        LookalikeCompartments();
    }

    /// <summary>
    /// The names that bear on a result. The baseline's derived quantities are results in their own right.
    /// </summary>
    private HashSet<string> Used(ScenarioModel model)
    {
        var formulas = model.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        var outcomes = claims.Where(claim => claim.Scenario == model.Name).Select(claim => claim.Outcome.Formula);
        IEnumerable<Expr> roots =
        [
            .. structure.Derivatives,
            .. structure
                .Compartments.Concat(
                    model.Assumptions.Definitions.Where(IsResult).Select(definition => definition.Name)
                )
                .Select(name => new Symbol(name)),
            .. model.Assumptions.Jumps.SelectMany(jump =>
                jump.Changes.Select(change => change.Value).Append(jump.Trigger)
            ),
            .. observations.SelectMany(observation => new[] { observation.Quantity, observation.DataFormula }),
            .. outcomes.SelectMany(formula =>
                formula.Nodes().OfType<Measure>().Select(measure => measure.Quantity).Append(formula)
            ),
        ];
        bool IsResult(Definition definition) =>
            !definition.InScenario
            && (!model.IsParameter(definition.Name) || definition.Name is "R0" or "R_0" || definition.IsConcentration);
        var names = DependencyGraph.NamesUsedBy(roots, formulas.GetValueOrDefault);
        names.UnionWith(
            claims
                .SelectMany(claim => claim.Statement.Outcome.DescendantsAndSelf())
                .OfType<NameSyntax>()
                .Select(name => model.Scope.Find(name.Name)?.Name)
                .OfType<string>()
        );
        return names;
    }

    private void UnusedParameters(HashSet<string> used)
    {
        var given = models[0].Assumptions;
        var defined = given
            .Definitions.Select(definition => (definition.Name, definition.Place))
            .Concat(given.Overrides.Select(change => (change.Name, change.Place)))
            .DistinctBy(pair => pair.Name);
        foreach (var (name, place) in defined.Where(pair => !used.Contains(pair.Name)).Take(Limits.Diagnostics))
        {
            var meant = Spelling.Nearest(
                name,
                used.Where(other => other.Length > 2 && models[0].Scope.Find(other) is not null)
            );
            diagnostics.Warn(
                DiagnosticCode.UnusedParameter,
                place,
                LocalizedText.Of($"{name} is never used, so its value changes nothing"),
                name is [_, .., '0'] && name.TrimEnd('0').TrimEnd('_') is var stem && structure.IndexOf(stem) >= 0
                        ? LocalizedText.Of($"for the initial value, write  {stem}(0) = …")
                    : meant is null ? LocalizedText.Of("use it in a rate, or remove it")
                    : LocalizedText.Of($"did you mean  {meant}? Otherwise use it in a rate, or remove it")
            );
        }
    }

    /// <summary>A misspelt name in a scenario would leave it equal to the baseline, and the comparison wrong.</summary>
    private void StrayDefinitions(ScenarioModel model, HashSet<string> used)
    {
        var baseline = models[0].Scope;
        foreach (
            var stray in model.Scope.Declarations.Where(name =>
                baseline.Find(name.Name) is null && !used.Contains(name.Name)
            )
        )
        {
            var help = baseline.Suggest(
                stray.Name,
                LocalizedText.Of("a scenario changes what the baseline defines; check the name")
            );
            diagnostics.Error(
                DiagnosticCode.UnknownName,
                stray.Place,
                LocalizedText.Of($"the baseline has no {stray.Name}, and nothing in this scenario uses it"),
                help
            );
        }
    }

    private void OutsideTheSpan(ScenarioModel model)
    {
        var overrides = model
            .Assumptions.Overrides.Where(change =>
                ModelBuilder.WindowOf(model, change) is var (from, until)
                && (from > timeline.End || until <= timeline.Start || from == until)
            )
            .Select(change => change.Place);
        var jumps = model
            .Assumptions.Jumps.Where(jump => jump.IsTimed && !timeline.Contains(model.EvaluateAtStart(jump.Trigger)))
            .Select(jump => jump.Place);
        var start = timeline.Describe(timeline.Start);
        var end = timeline.Describe(timeline.End);
        foreach (var place in overrides.Concat(jumps))
        {
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                place,
                LocalizedText.Of($"this applies at no time between {start} and {end}"),
                LocalizedText.Of("change its times, or widen the time span")
            );
        }
    }

    /// <summary>Papers often call a birth rate π. If its definition is forgotten, 3.14 must not pass unseen.</summary>
    private void PiAsAParameter(ScenarioModel model)
    {
        static bool HasPi(Expr expression) => expression.Nodes().Any(node => node is NamedConstant { Name: "pi" });
        var formulas = Formulas(model);
        if (
            formulas.Exists(pair => HasPi(pair.Formula))
            && !formulas.Exists(pair =>
                pair.Formula.Nodes()
                    .Any(node => node is Call { Function.Name: "sin" or "cos" or "tan" or "atan" or "sqrt" })
            )
        )
        {
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                formulas.Find(pair => HasPi(pair.Formula)).Place,
                LocalizedText.Of("pi is not defined, so it is taken as 3.14159…"),
                LocalizedText.Of("if it is a parameter, such as a birth rate, define it:  pi = …")
            );
        }
    }

    private List<(Expr Formula, Place Place)> Formulas(ScenarioModel model) =>
        [
            .. structure.Flows.Select(flow => (flow.Rate, flow.Place)),
            .. model.Assumptions.Definitions.Select(definition => (definition.Value, definition.Place)),
            .. model.Assumptions.Overrides.Select(change => (change.Value, change.Place)),
        ];

    /// <summary>A spreadsheet's row lasts a whole step, but for any other solver t == 100 lasts no time.</summary>
    private void Instants(ScenarioModel model)
    {
        static bool IsInstant(Expr node) => node is Call { Function.Name: "==" } && node.Operands.Contains(Symbol.Time);
        foreach (var (_, place) in Formulas(model).Where(pair => pair.Formula.Nodes().Any(IsInstant)))
        {
            diagnostics.Warn(
                DiagnosticCode.LikelyMistake,
                place,
                LocalizedText.Of("t == … holds for one instant only, in which nothing flows"),
                LocalizedText.Of("write a jump,  at 100: I = I + 2  or a stretch of time,  100 <= t < 101")
            );
        }
    }

    /// <summary>A parameter named R0 may stand unused, but a scenario that changes it is meant to differ.</summary>
    private void IdleR0(ScenarioModel model)
    {
        var formulas = model.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        foreach (
            var line in model.Assumptions.Definitions.Where(line => line is { InScenario: true, Name: "R0" or "R_0" })
        )
        {
            if (!DependencyGraph.NamesUsedBy(structure.Derivatives, formulas.GetValueOrDefault).Contains(line.Name))
            {
                diagnostics.Warn(
                    DiagnosticCode.NoEffect,
                    line.Place,
                    LocalizedText.Of($"no rate uses {line.Name}, so this line changes nothing"),
                    LocalizedText.Of($"work a rate out from it, as in  beta = {line.Name}*gamma")
                );
            }
        }
    }

    private void ExactTriggers(ScenarioModel model)
    {
        foreach (
            var jump in model.Assumptions.Jumps.Where(jump =>
                !jump.IsTimed
                && jump.Trigger.Nodes()
                    .Any(node =>
                        node is Call { Function.Name: "==" }
                        && node.Operands.Any(side => side is Symbol symbol && structure.IndexOf(symbol.Name) >= 0)
                    )
            )
        )
        {
            diagnostics.Warn(
                DiagnosticCode.LikelyMistake,
                jump.Place,
                LocalizedText.Of("a compartment that is changing is almost never exactly equal to a value"),
                LocalizedText.Of("write  >=  or  <=")
            );
        }
    }

    private void EmptyScenarios(IEnumerable<ScenarioStatement> scenarios)
    {
        foreach (var scenario in scenarios.Where(scenario => scenario.Body.Count == 0))
        {
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                scenario.Place,
                LocalizedText.Of("this scenario has no lines, so it is the same as the baseline"),
                LocalizedText.Of("indent the lines that belong to it")
            );
        }
    }

    private void RepeatedFlows()
    {
        var repeats = structure
            .Flows.GroupBy(flow => (flow.From, flow.To, flow.Rate))
            .Select(same => same.DistinctBy(flow => flow.Place).ToList());
        foreach (var same in repeats.Where(same => same.Count > 1))
        {
            var line = same[0].Place.Line;
            diagnostics.Warn(
                DiagnosticCode.LikelyMistake,
                same[1].Place,
                LocalizedText.Of($"this flow is on line {line} too, so it counts twice"),
                LocalizedText.Of("remove one of them")
            );
        }
    }

    /// <summary>A flow declares its ends, so a misspelt end is no error: it makes a new compartment.</summary>
    private void LookalikeCompartments()
    {
        var known = models[0]
            .Assumptions.InitialValues.Select(initial => initial.Name)
            .Union(
                models[0]
                    .Rules.Where(rule => rule.Kind == RuleKind.Algebraic)
                    .Select(rule => rule.Formula)
                    .Concat(structure.Derivatives)
                    .SelectMany(formula => formula.Names())
            )
            .Where(name => structure.IndexOf(name) >= 0)
            .ToHashSet();
        foreach (
            var (i, name) in structure
                .Compartments.Index()
                .Where(pair => !known.Contains(pair.Item))
                .Take(Limits.Diagnostics)
        )
        {
            var drained = structure.Flows.Any(flow => flow.From == i);
            var meant = Spelling.Nearest(name, structure.Compartments);
            if (
                meant is not null
                && (
                    drained
                    || meant.Equals(name, StringComparison.OrdinalIgnoreCase)
                    || (name.Length > 4 && meant[^1] == name[^1] && !name.Any(char.IsDigit))
                )
            )
            {
                diagnostics.Warn(
                    DiagnosticCode.LikelyMistake,
                    structure.Places[i],
                    LocalizedText.Of($"{name} is a compartment of its own, apart from {meant}"),
                    LocalizedText.Of($"did you mean  {meant}? If not, give it an initial value:  {name}(0) = 0")
                );
            }
        }
    }
}
