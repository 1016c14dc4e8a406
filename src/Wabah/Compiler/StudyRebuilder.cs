using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Makes copies of a study in which its quantities have other values, as a fit needs. Only the models are built again:
/// the text is not parsed, and the data are not read.
/// </summary>
internal static class StudyRebuilder
{
    /// <summary>The same study with other assumptions in each scenario, and nothing left to fit.</summary>
    /// <param name="study">The study to copy.</param>
    /// <param name="change">Gives a scenario's new assumptions from its old ones. It must not make a cycle.</param>
    /// <param name="diagnose">Gives the copy's warnings from its models. Without it, the copy has none.</param>
    public static Study WithAssumptions(
        this Study study,
        Func<Assumptions, Assumptions> change,
        Func<List<ScenarioModel>, IReadOnlyList<Diagnostic>>? diagnose = null
    )
    {
        var builder = new ModelBuilder(study.Structure, study.Timeline, new DiagnosticBag());
        var models = study.Scenarios.Select(model => builder.Rebuild(model, change(model.Assumptions))).ToList();
        return new Study(study)
        {
            Scenarios = models,
            Diagnostics = diagnose?.Invoke(models) ?? [],
            FitLines = [],
        };
    }

    /// <summary>The study without its <c>fit</c> lines, and with a warning that they were passed over.</summary>
    public static Study WithWrittenValues(this Study study)
    {
        var warning = new Diagnostic(
            DiagnosticCode.Assumption,
            study.FitLines[0].Statement.Place,
            "this uses the values as they are written, not fitted ones",
            LocalizedText.Of("for those, fit the study first")
        );
        return new Study(study) { Diagnostics = [.. study.Diagnostics, warning], FitLines = [] };
    }
}
