using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>Finds the names that a study declares, and the statements that it may not repeat or misplace.</summary>
internal static class DeclarationCollector
{
    public static Scope CollectBaseline(IReadOnlyList<Statement> statements, DiagnosticBag diagnostics)
    {
        var scope = new Scope();
        var compartments = statements.SelectMany(statement =>
            statement switch
            {
                FlowStatement flow => new[] { flow.Ends.From, flow.Ends.To }.OfType<NameSyntax>(),
                EquationStatement equation => [equation.Compartment],
                _ => [],
            }
        );
        foreach (var name in compartments)
        {
            Declare(scope, name, NameKind.Compartment, diagnostics);
        }

        DeclareQuantities(scope, statements, diagnostics);
        CheckRepeats(statements, diagnostics);
        return scope;
    }

    public static Scope CollectScenario(ScenarioStatement scenario, Scope baseline, DiagnosticBag diagnostics)
    {
        foreach (
            var statement in scenario.Body.Where(statement =>
                statement
                    is not (
                        DefinitionStatement
                        or OverrideStatement
                        or InitialValueStatement
                        or JumpStatement
                        or ClaimStatement
                        or FaultyStatement
                    )
            )
        )
        {
            var help = statement is FlowStatement or EquationStatement
                ? LocalizedText.Of(
                    "put it in the baseline with a rate that is 0 there, and set that rate in the scenario"
                )
                : LocalizedText.Of("remove the indentation, so that it applies to the whole study");
            diagnostics.Error(
                DiagnosticCode.NotAllowedInScenario,
                statement.Place,
                LocalizedText.Of("a scenario holds only definitions, initial values, jumps and claims"),
                help
            );
        }

        var scope = new Scope(baseline);
        DeclareQuantities(scope, scenario.Body, diagnostics);
        CheckRepeats(scenario.Body, diagnostics);
        return scope;
    }

    /// <summary>What a statement settles, if a study may settle it only once.</summary>
    public static string? SubjectOf(Statement statement) => Describe(statement)?.English;

    private static LocalizedText? Describe(Statement statement) =>
        statement switch
        {
            DefinitionStatement definition => definition.Name.Name,
            InitialValueStatement initial => InitialValue.NameFor(initial.Compartment.Name),
            EquationStatement equation => LocalizedText.Of($"the equation of {equation.Compartment.Name}"),
            ScenarioStatement scenario => LocalizedText.Of($"scenario {scenario.Name.Place.Excerpt}"),
            FitStatement fit => LocalizedText.Of($"the fit of {fit.Subject}"),
            SerialIntervalStatement => LocalizedText.Of("the serial interval"),
            TitleStatement => LocalizedText.Of("the title"),
            TimeStatement => LocalizedText.Of("the time span"),
            SolverStatement => LocalizedText.Of("the solver"),
            DataStatement => LocalizedText.Of("the data file"),
            InfectedStatement => LocalizedText.Of("the list of infected compartments"),
            _ => (LocalizedText?)null,
        };

    private static void DeclareQuantities(Scope scope, IReadOnlyList<Statement> statements, DiagnosticBag diagnostics)
    {
        foreach (var statement in statements)
        {
            var name = (statement as DefinitionStatement)?.Name ?? (statement as OverrideStatement)?.Name;
            if (
                name is not null
                && Declare(scope, name, NameKind.Quantity, diagnostics) is { Kind: NameKind.Compartment }
            )
            {
                var help =
                    statement is OverrideStatement
                        ? LocalizedText.Of($"to change it at a time, write  at T: {name.Name} = …")
                        : LocalizedText.Of($"for its initial value, write  {name.Name}(0) = …");
                diagnostics.Error(
                    DiagnosticCode.DefinedTwice,
                    name.Place,
                    LocalizedText.Of($"{name.Name} is a compartment, so it cannot be defined too"),
                    help
                );
            }
        }

        foreach (var faulty in statements.OfType<FaultyStatement>())
        {
            foreach (var name in faulty.Names.Where(name => name != "t"))
            {
                scope.Declare(name, NameKind.Unknown, faulty.Place);
            }
        }
    }

    private static Declaration? Declare(Scope scope, NameSyntax name, NameKind kind, DiagnosticBag diagnostics)
    {
        if (name.Name != "t")
        {
            return scope.Declare(name.Name, kind, name.Place);
        }

        diagnostics.Error(
            DiagnosticCode.WrongKind,
            name.Place,
            LocalizedText.Of("t is the time, and cannot be defined"),
            LocalizedText.Of("choose another name")
        );
        return null;
    }

    private static void CheckRepeats(IReadOnlyList<Statement> statements, DiagnosticBag diagnostics)
    {
        var first = new Dictionary<string, Statement>();
        foreach (var statement in statements)
        {
            if (SubjectOf(statement) is { } subject && !first.TryAdd(Greek.SpellOut(subject), statement))
            {
                var help =
                    statement is DefinitionStatement
                        ? LocalizedText.Of(
                            "keep one; to change a value in time add  from T, and to compare values indent it "
                                + "under a scenario"
                        )
                        : LocalizedText.Of("keep one of them");
                var line = first[Greek.SpellOut(subject)].Place.Line;
                var message = LocalizedText.Of(
                    $"{Describe(statement)} is defined twice: here and on line {line:plain}"
                );
                diagnostics.Error(
                    DiagnosticCode.DefinedTwice,
                    (statement as DefinitionStatement)?.Name.Place ?? statement.Place,
                    message,
                    help
                );
            }
        }
    }
}
