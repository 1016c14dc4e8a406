using System.Xml.Linq;

namespace Wabah.Exchange;

/// <summary>Short ways to read the attributes and children of SBML's elements.</summary>
internal static class SbmlElements
{
    /// <summary>The element's name without its namespace, such as "species" or "rateRule".</summary>
    public static string Tag(this XElement element) => element.Name.LocalName;

    /// <summary>The element's id; empty if it has none.</summary>
    public static string Id(this XElement element) => element.TextAttribute("id") ?? "";

    /// <summary>An attribute's text; null if it is missing.</summary>
    public static string? TextAttribute(this XElement element, string attribute) =>
        element.Attribute(attribute)?.Value.Trim();

    /// <summary>An attribute's truth value; null if it is missing.</summary>
    public static bool? BooleanAttribute(this XElement element, string attribute) =>
        element.TextAttribute(attribute) switch
        {
            null => null,
            "true" or "1" => true,
            _ => false,
        };

    /// <summary>The first child of some name, in the element's own namespace.</summary>
    public static XElement? Child(this XElement element, string name) => element.Element(element.Name.Namespace + name);

    /// <summary>
    /// The members of a list: for "Species", those of <c>listOfSpecies</c>. Notes and annotations are skipped.
    /// </summary>
    public static IEnumerable<XElement> ListOf(this XElement element, string listName)
    {
        var sbmlNamespace = element.Name.Namespace;
        var children = element.Elements(sbmlNamespace + ("listOf" + listName)).Elements();
        return children.Where(child =>
            child.Name.Namespace == sbmlNamespace && child.Tag() is not ("notes" or "annotation")
        );
    }

    /// <summary>
    /// The MathML inside the element's <c>math</c>. It is null if there is none, and the element then has no effect.
    /// </summary>
    public static XElement? Formula(this XElement element)
    {
        var math = element.Elements().FirstOrDefault(child => child.Tag() == "math");
        return math?.Elements().FirstOrDefault();
    }

    /// <summary>The element of some name in an element's annotation, whatever its namespace.</summary>
    public static XElement? Annotation(this XElement element, string name) =>
        element.Child("annotation")?.Elements().FirstOrDefault(child => child.Tag() == name);

    /// <summary>The references to a reaction's reactants, and then to its products.</summary>
    public static IEnumerable<XElement> SpeciesReferences(this XElement reaction) =>
        reaction.ListOf("Reactants").Concat(reaction.ListOf("Products"));

    /// <summary>
    /// Whether it is a species that reactions may change: neither a boundary condition nor a constant.
    /// </summary>
    public static bool IsReactingSpecies(this XElement element) =>
        element.Tag() == "species"
        && element.BooleanAttribute("boundaryCondition") != true
        && element.BooleanAttribute("constant") != true;

    /// <summary>
    /// A comment that gives the element's name and id, where they differ from its name in the study; or else null.
    /// </summary>
    public static string? Description(this XElement element, string nameInStudy)
    {
        string?[] labels = [element.TextAttribute("name"), element.TextAttribute("id")];
        var informative = labels
            .Where(label => !string.IsNullOrEmpty(label) && label != nameInStudy)
            .Distinct()
            .ToList();
        return informative.Count > 0 ? string.Join("; ", informative) : null;
    }
}
