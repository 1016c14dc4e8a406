using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// Holds a study to the sizes in <see cref="Limits"/>. Unlike other errors, one of these stops the compiler at once,
/// since the later passes would take too long.
/// </summary>
internal static class SizeChecks
{
    /// <exception cref="StudyException">The text is too long.</exception>
    public static void CheckText(string text, string path)
    {
        if (text.Length > Limits.StudyBytes)
        {
            throw DiagnosticBag.LimitFailure(
                null,
                LocalizedText.Of($"{path} has more than"),
                Limits.StudyBytes,
                LocalizedText.Of("bytes"),
                LocalizedText.Of("shorten it")
            );
        }
    }

    /// <exception cref="StudyException">There are too many scenarios, or too many statements in all.</exception>
    public static void CheckStatements(IReadOnlyList<Statement> statements)
    {
        var scenarios = statements.OfType<ScenarioStatement>().ToList();
        CheckCount(scenarios.Select(scenario => scenario.Place), Limits.Scenarios, LocalizedText.Of("scenarios"));

        // Flows have a limit of their own.
        var all = statements.Concat(scenarios.SelectMany(scenario => scenario.Body));
        var places = all.Where(statement => statement is not FlowStatement).Select(statement => statement.Place);
        CheckCount(places, Limits.Definitions, LocalizedText.Of("statements besides its flows"));
    }

    /// <exception cref="StudyException">There are too many compartments or flows.</exception>
    public static void CheckStructure(Structure structure)
    {
        CheckCount(structure.Places, Limits.Compartments, LocalizedText.Of("compartments"));
        CheckCount(structure.Flows.Select(flow => flow.Place), Limits.Flows, LocalizedText.Of("flows"));
    }

    /// <summary>If there are too many items, throws an error that points at the first one past the limit.</summary>
    private static void CheckCount(IEnumerable<Place> items, int limit, LocalizedText unit)
    {
        var places = items.ToList();
        if (places.Count > limit)
        {
            throw DiagnosticBag.LimitFailure(
                places[limit],
                LocalizedText.Of("the study has more than"),
                limit,
                unit,
                LocalizedText.Of("split it into smaller studies")
            );
        }
    }
}
