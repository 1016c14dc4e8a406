using Wabah.Algebra;
using Wabah.Language;

namespace Wabah.Models;

/// <summary>Looks for lines that do nothing, or not what their writer is likely to have meant.</summary>
internal sealed class TextChecks(
    IReadOnlyList<Model> models,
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
    private HashSet<string> Used(Model model)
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
            .. observations.SelectMany(observation => new[] { observation.Quantity, observation.Columns }),
            .. outcomes.SelectMany(formula =>
                formula.Nodes().OfType<Measure>().Select(measure => measure.Quantity).Append(formula)
            ),
        ];
        bool IsResult(Definition definition) =>
            !definition.InScenario
            && (!model.IsParameter(definition.Name) || definition.Name is "R0" or "R_0" || definition.IsConcentration);
        var names = Dependencies.Of(roots, formulas.GetValueOrDefault);
        names.UnionWith(
            claims
                .SelectMany(claim => claim.Statement.Outcome.All())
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
                Code.UnusedParameter,
                place,
                Phrase.Of(
                    $"{name} is never used, so its value changes nothing",
                    $"{name} tidak pernah dipakai, sehingga nilainya tidak berpengaruh"
                ),
                name is [_, .., '0'] && name.TrimEnd('0').TrimEnd('_') is var stem && structure.IndexOf(stem) >= 0
                        ? Phrase.Of(
                            $"for the initial value, write  {stem}(0) = …",
                            $"untuk nilai awal, tulis  {stem}(0) = …"
                        )
                    : meant is null ? new Phrase("use it in a rate, or remove it", "pakai dalam suatu laju, atau hapus")
                    : Phrase.Of(
                        $"did you mean  {meant}? Otherwise use it in a rate, or remove it",
                        $"mungkin maksudnya  {meant}? Jika bukan, pakai dalam suatu laju, atau hapus"
                    )
            );
        }
    }

    /// <summary>A misspelt name in a scenario would leave it equal to the baseline, and the comparison wrong.</summary>
    private void StrayDefinitions(Model model, HashSet<string> used)
    {
        var baseline = models[0].Scope;
        foreach (
            var stray in model.Scope.All.Where(name => baseline.Find(name.Name) is null && !used.Contains(name.Name))
        )
        {
            var help = baseline.Suggest(
                stray.Name,
                new(
                    "a scenario changes what the baseline defines; check the name",
                    "skenario mengubah apa yang didefinisikan skenario dasar; periksa namanya"
                )
            );
            diagnostics.Error(
                Code.UnknownName,
                stray.Place,
                Phrase.Of(
                    $"the baseline has no {stray.Name}, and nothing in this scenario uses it",
                    $"skenario dasar tidak memiliki {stray.Name}, dan skenario ini tidak memakainya"
                ),
                help
            );
        }
    }

    private void OutsideTheSpan(Model model)
    {
        var overrides = model
            .Assumptions.Overrides.Where(change =>
                ModelBuilder.Window(model, change) is var (from, until)
                && (from > timeline.End || until <= timeline.Start || from == until)
            )
            .Select(change => change.Place);
        var jumps = model
            .Assumptions.Jumps.Where(jump => jump.IsTimed && !timeline.Contains(model.AtStart(jump.Trigger)))
            .Select(jump => jump.Place);
        var (start, end) = (timeline.Describe(timeline.Start), timeline.Describe(timeline.End));
        foreach (var place in overrides.Concat(jumps))
        {
            diagnostics.Warn(
                Code.NoEffect,
                place,
                Phrase.Of(
                    $"this applies at no time between {start} and {end}",
                    $"baris ini tidak pernah berlaku antara {start} dan {end}"
                ),
                new Phrase("change its times, or widen the time span", "ubah waktunya, atau perlebar rentang waktu")
            );
        }
    }

    /// <summary>Papers often call a birth rate π. If its definition is forgotten, 3.14 must not pass unseen.</summary>
    private void PiAsAParameter(Model model)
    {
        static bool HasPi(Expr expression) => expression.Nodes().Any(node => node is Literal { Name: "pi" });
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
                Code.Assumed,
                formulas.Find(pair => HasPi(pair.Formula)).Place,
                new Phrase(
                    "pi is not defined, so it is taken as 3.14159…",
                    "pi tidak didefinisikan, sehingga dianggap 3,14159…"
                ),
                new Phrase(
                    "if it is a parameter, such as a birth rate, define it:  pi = …",
                    "jika pi adalah parameter, misalnya laju kelahiran, definisikan:  pi = …"
                )
            );
        }
    }

    private List<(Expr Formula, Place Place)> Formulas(Model model) =>
        [
            .. structure.Flows.Select(flow => (flow.Rate, flow.Place)),
            .. model.Assumptions.Definitions.Select(definition => (definition.Value, definition.Place)),
            .. model.Assumptions.Overrides.Select(change => (change.Value, change.Place)),
        ];

    /// <summary>A spreadsheet's row lasts a whole step, but for any other solver t == 100 lasts no time.</summary>
    private void Instants(Model model)
    {
        static bool IsInstant(Expr node) => node is Call { Function.Name: "==" } && node.Operands.Contains(Symbol.Time);
        foreach (var (_, place) in Formulas(model).Where(pair => pair.Formula.Nodes().Any(IsInstant)))
        {
            diagnostics.Warn(
                Code.LikelySlip,
                place,
                new Phrase(
                    "t == … holds for one instant only, in which nothing flows",
                    "t == … hanya berlaku sesaat, sehingga tidak ada yang mengalir"
                ),
                new Phrase(
                    "write a jump,  at 100: I = I + 2  or a stretch of time,  100 <= t < 101",
                    "tulis lompatan,  at 100: I = I + 2  atau selang waktu,  100 <= t < 101"
                )
            );
        }
    }

    /// <summary>A parameter named R0 may stand unused, but a scenario that changes it is meant to differ.</summary>
    private void IdleR0(Model model)
    {
        var formulas = model.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        foreach (
            var line in model.Assumptions.Definitions.Where(line => line is { InScenario: true, Name: "R0" or "R_0" })
        )
        {
            if (!Dependencies.Of(structure.Derivatives, formulas.GetValueOrDefault).Contains(line.Name))
            {
                diagnostics.Warn(
                    Code.NoEffect,
                    line.Place,
                    Phrase.Of(
                        $"no rate uses {line.Name}, so this line changes nothing",
                        $"tidak ada laju yang memakai {line.Name}, sehingga baris ini tidak berpengaruh"
                    ),
                    Phrase.Of(
                        $"work a rate out from it, as in  beta = {line.Name}*gamma",
                        $"hitung suatu laju darinya, misalnya  beta = {line.Name}*gamma"
                    )
                );
            }
        }
    }

    private void ExactTriggers(Model model)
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
                Code.LikelySlip,
                jump.Place,
                new Phrase(
                    "a compartment that is changing is almost never exactly equal to a value",
                    "kompartemen yang sedang berubah hampir tidak pernah tepat sama dengan suatu nilai"
                ),
                new Phrase("write  >=  or  <=", "tulis  >=  atau  <=")
            );
        }
    }

    private void EmptyScenarios(IEnumerable<ScenarioStatement> scenarios)
    {
        foreach (var scenario in scenarios.Where(scenario => scenario.Body.Count == 0))
        {
            diagnostics.Warn(
                Code.NoEffect,
                scenario.Place,
                new Phrase(
                    "this scenario has no lines, so it is the same as the baseline",
                    "skenario ini tidak berisi apa pun, sehingga sama dengan skenario dasar"
                ),
                new Phrase("indent the lines that belong to it", "tulis baris-barisnya menjorok ke dalam")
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
                Code.LikelySlip,
                same[1].Place,
                Phrase.Of(
                    $"this flow is on line {line} too, so it counts twice",
                    $"aliran ini juga ada di baris {line}, sehingga terhitung dua kali"
                ),
                new Phrase("remove one of them", "hapus salah satunya")
            );
        }
    }

    /// <summary>A flow declares its ends, so a misspelt end is no error: it makes a new compartment.</summary>
    private void LookalikeCompartments()
    {
        var known = models[0]
            .Assumptions.Initials.Select(initial => initial.Name)
            .Union(
                models[0]
                    .Rules.Where(rule => rule.Kind == RuleKind.Always)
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
                    Code.LikelySlip,
                    structure.Places[i],
                    Phrase.Of(
                        $"{name} is a compartment of its own, apart from {meant}",
                        $"{name} menjadi kompartemen tersendiri, terpisah dari {meant}"
                    ),
                    Phrase.Of(
                        $"did you mean  {meant}? If not, give it an initial value:  {name}(0) = 0",
                        $"mungkin maksudnya  {meant}? Jika bukan, beri nilai awal:  {name}(0) = 0"
                    )
                );
            }
        }
    }
}
