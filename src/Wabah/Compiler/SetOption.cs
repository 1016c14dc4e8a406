using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>Applies <see cref="StudyOptions.Set"/> to a study's statements, as if its baseline had been written that way.</summary>
internal static class SetOption
{
    public static void Apply(List<Statement> statements, StudyOptions options, DiagnosticBag diagnostics)
    {
        var settings = options.Set;
        var scope = settings.Count > 0 ? DeclarationCollector.CollectBaseline(statements, new DiagnosticBag()) : null;
        foreach (var setting in settings)
        {
            var source = new SourceText(options.Names.Set, setting);
            var parsed = Parser.Parse(source, diagnostics);
            if (parsed is [DefinitionStatement or InitialValueStatement or OverrideStatement])
            {
                Apply(statements, parsed[0], scope!, diagnostics);
            }
            else if (parsed is not [FaultyStatement])
            {
                diagnostics.Error(
                    DiagnosticCode.BadOption,
                    source.GetLine(1),
                    "this is not a definition",
                    LocalizedText.Of("write  beta=0.3  or  I(0)=5")
                );
            }
        }
    }

    private static void Apply(List<Statement> statements, Statement setting, Scope scope, DiagnosticBag diagnostics)
    {
        var name = (setting as DefinitionStatement)?.Name ?? (setting as OverrideStatement)?.Name;
        if (name is not null && scope.Find(name.Name) is null)
        {
            var help = scope.Suggest(
                name.Name,
                LocalizedText.Of("a setting changes only what the study's baseline defines")
            );
            diagnostics.Error(DiagnosticCode.UnknownName, name.Place, $"the study defines no {name.Name}", help);
            return;
        }

        var subject = DeclarationCollector.SubjectOf(setting);
        bool Settles(Statement other) =>
            subject is not null
            && DeclarationCollector.SubjectOf(other) is { } theirs
            && Greek.SpellOut(theirs) == Greek.SpellOut(subject);
        // To set what the study would fit is to hold it there.
        statements.RemoveAll(other =>
            other is FitStatement fit && subject is not null && Greek.SpellOut(fit.Subject) == Greek.SpellOut(subject)
        );
        var old = statements.FindIndex(Settles);
        if (old < 0)
        {
            statements.Add(setting);
        }
        else
        {
            // The study's own spelling of the name stays, since results are keyed by it.
            var respelt = setting is DefinitionStatement definition
                ? definition with
                {
                    Name = definition.Name with { Name = scope.Find(definition.Name.Name)!.Name },
                }
                : setting;
            statements[old] = respelt with { Description = statements[old].Description };
        }

        foreach (var own in statements.OfType<ScenarioStatement>().SelectMany(scenario => scenario.Body).Where(Settles))
        {
            diagnostics.Warn(
                DiagnosticCode.NoEffect,
                own.Place,
                LocalizedText.Of($"this scenario keeps its own {subject} in spite of the setting"),
                LocalizedText.Of("a setting changes the baseline; edit the scenario to change it too")
            );
        }
    }
}
