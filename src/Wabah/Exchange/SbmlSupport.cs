using System.Xml.Linq;
using Wabah.Localization;

namespace Wabah.Exchange;

/// <summary>
/// Looks over an SBML file, before anything is imported, for whole features that a study cannot express: required
/// packages, unknown parts of the model, algebraic rules and constraints. Leaving one out would change the results.
/// </summary>
internal static class SbmlSupport
{
    /// <summary>The children of a <c>model</c> that are either imported or safe to ignore.</summary>
    private static readonly HashSet<string> KnownParts =
    [
        "notes",
        "annotation",
        "listOfFunctionDefinitions",
        "listOfUnitDefinitions",
        "listOfCompartmentTypes",
        "listOfSpeciesTypes",
        "listOfCompartments",
        "listOfSpecies",
        "listOfParameters",
        "listOfInitialAssignments",
        "listOfRules",
        "listOfConstraints",
        "listOfReactions",
        "listOfEvents",
    ];

    /// <summary>An error for each use of such a feature.</summary>
    public static IEnumerable<Diagnostic> FindUnsupportedFeatures(SbmlFile file)
    {
        StudyException[] errors =
        [
            .. RequiredPackages(file),
            .. UnknownParts(file),
            .. UnsupportedRules(file),
            .. Constraints(file),
        ];
        return errors.SelectMany(error => error.Diagnostics);
    }

    /// <summary>
    /// A package that changes the model's meaning says so on the root element, as in <c>comp:required="true"</c>.
    /// </summary>
    private static IEnumerable<StudyException> RequiredPackages(SbmlFile file)
    {
        foreach (var attribute in file.Root.Attributes())
        {
            if (attribute.Name.LocalName == "required" && attribute.Value is "true" or "1")
            {
                var package = file.Root.GetPrefixOfNamespace(attribute.Name.Namespace);
                yield return file.Unsupported(file.Root, LocalizedText.Of($"the SBML package {package}"));
            }
        }
    }

    private static IEnumerable<StudyException> UnknownParts(SbmlFile file)
    {
        foreach (var part in file.Model.Elements())
        {
            var isCoreSbml = part.Name.Namespace == file.Model.Name.Namespace;
            if (isCoreSbml && !KnownParts.Contains(part.Tag()))
            {
                yield return file.Unsupported(part, $"<{part.Tag()}>");
            }
        }
    }

    private static IEnumerable<StudyException> UnsupportedRules(SbmlFile file)
    {
        foreach (var rule in file.Model.ListOf("Rules").Where(HasEffect))
        {
            if (rule.Tag() == "algebraicRule")
            {
                yield return file.Unsupported(rule, LocalizedText.Of("algebraic rules (algebraicRule)"));
            }
            else if (rule.Tag() is not ("assignmentRule" or "rateRule"))
            {
                yield return file.Unsupported(rule, $"<{rule.Tag()}>");
            }
        }
    }

    private static IEnumerable<StudyException> Constraints(SbmlFile file)
    {
        foreach (var constraint in file.Model.ListOf("Constraints").Where(HasEffect))
        {
            yield return file.Unsupported(constraint, LocalizedText.Of("constraints"));
        }
    }

    private static bool HasEffect(XElement element) => element.Formula() is not null;
}
