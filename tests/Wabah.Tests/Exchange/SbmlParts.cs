using System.Text;
using Wabah.Exchange;

namespace Wabah.Tests.Exchange;

/// <summary>Pieces from which the tests put small SBML models together.</summary>
internal static class SbmlParts
{
    public const string Time = "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'/>";

    public static string TimeReaches(int time) => $"<geq/>{Time}<cn>{time}</cn>";

    public static string InitialValueOfY(string formula) =>
        $"""
            <listOfInitialAssignments>
              <initialAssignment symbol='y'><math>{formula}</math></initialAssignment>
            </listOfInitialAssignments>
            """;

    public static string ListOfEvents(params string[] events) =>
        $"<listOfEvents>{string.Concat(events)}</listOfEvents>";

    public static string Event(
        string trigger,
        string variable,
        string value,
        string eventAttribute = "",
        string triggerAttribute = ""
    ) =>
        $"""
            <event {eventAttribute}><trigger {triggerAttribute}><math><apply>{trigger}</apply></math></trigger>
            <delay><math><cn>0</cn></math></delay>
            <listOfEventAssignments>
              <eventAssignment variable='{variable}'><math>{value}</math></eventAssignment>
            </listOfEventAssignments></event>
            """;

    public static string SbmlDocument(string parts, int level = 3)
    {
        const string MathWithNamespace = "<math xmlns='http://www.w3.org/1998/Math/MathML'>";
        var content = parts.Replace("<math>", MathWithNamespace, StringComparison.Ordinal);
        return $"""
            <sbml xmlns='http://www.sbml.org/sbml/level{level}' level='{level}'><model>
            <listOfParameters><parameter id='x' value='0'/><parameter id='y' value='0'/></listOfParameters>
            {content}
            </model></sbml>
            """;
    }

    public static string ImportParts(string parts, int level = 3) => Import(SbmlDocument(parts, level));

    /// <summary>The text of the study that a whole SBML document gives.</summary>
    public static string Import(string xml) => SbmlImport.Read("a.xml", Encoding.UTF8.GetBytes(xml)).Text;
}
