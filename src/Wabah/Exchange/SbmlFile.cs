using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Wabah.Diagnostics;
using Wabah.IO;
using Wabah.Localization;

namespace Wabah.Exchange;

/// <summary>An SBML file as XML, with the place of each element for a message.</summary>
internal sealed class SbmlFile
{
    public const string SymbolUrlPrefix = "http://www.sbml.org/sbml/symbols/";

    public static readonly XNamespace MathMLNamespace = "http://www.w3.org/1998/Math/MathML";

    /// <summary>For an annotation with the time span and solver, which SBML itself does not hold.</summary>
    public static readonly XNamespace WabahNamespace = "urn:wabah:study";

    private const string LevelUrlPrefix = "http://www.sbml.org/sbml/level";

    private readonly SourceText source;

    /// <exception cref="StudyException">It is not SBML of Level 2 or 3.</exception>
    public SbmlFile(string name, byte[] bytes)
    {
        source = new SourceText(name, TextFile.Decode(bytes)?.TrimStart() ?? "");
        var root = Parse();
        if (
            root.Name.LocalName != "sbml"
            || !root.Name.NamespaceName.StartsWith(LevelUrlPrefix, StringComparison.Ordinal)
        )
        {
            throw Invalid(root, LocalizedText.Of("this is XML, but not SBML"));
        }

        Level = root.TextAttribute("level") switch
        {
            "2" => 2,
            "3" => 3,
            var other => throw Unsupported(root, $"SBML Level {other}"),
        };
        Model = root.Child("model") ?? throw Invalid(root, LocalizedText.Of("the file holds no model"));
    }

    public int Level { get; }

    public XElement Model { get; }

    public StudyException Invalid(XElement at, LocalizedText message) => Invalid(PlaceOf(at), message);

    public StudyException Unsupported(XElement at, LocalizedText feature) =>
        DiagnosticBag.Failure(
            DiagnosticCode.UnsupportedSbml,
            PlaceOf(at),
            LocalizedText.Of($"Wabah does not support {feature}"),
            LocalizedText.Of("rewrite the model without it; leaving it out unseen would change the results")
        );

    public Place PlaceOf(XElement element) =>
        PlaceOf(
            ((IXmlLineInfo)element).LineNumber,
            ((IXmlLineInfo)element).LinePosition,
            element.Name.LocalName.Length
        );

    public double ParseNumber(XElement at, string text) =>
        text.Trim() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            var plain when double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) =>
                value,
            var other => throw Invalid(at, LocalizedText.Of($"\"{other}\" is not a number")),
        };

    public double? NumberAttribute(XElement element, string name) =>
        element.TextAttribute(name) is { } text ? ParseNumber(element, text) : null;

    private static StudyException Invalid(Place? place, LocalizedText message) =>
        DiagnosticBag.Failure(
            DiagnosticCode.BadSbml,
            place,
            message,
            LocalizedText.Of("save it again as SBML Level 2 or 3, and check it with a validator")
        );

    private Place PlaceOf(int line, int column, int length)
    {
        var whole = source.GetLine(Math.Clamp(line, 1, source.PositionAt(source.Text.Length).Line));
        var start = Math.Clamp(whole.Start + column - 1, whole.Start, whole.End);
        return whole with { Start = start, End = Math.Min(whole.End, start + length) };
    }

    private XElement Parse()
    {
        try
        {
            // A DTD is skipped unread, so that a use of one of its entities is an error.
            XmlReader Open() =>
                XmlReader.Create(
                    new StringReader(source.Text),
                    new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null }
                );
            using (var scout = Open())
            {
                while (scout.Read())
                {
                    if (scout.Depth > 4 * Limits.Nesting)
                    {
                        throw Invalid(
                            PlaceOf(((IXmlLineInfo)scout).LineNumber, 1, 1),
                            LocalizedText.Of("the XML is nested too deeply")
                        );
                    }
                }
            }

            using var reader = Open();
            return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException fault)
        {
            var reason = fault.Message.Split(" Line ")[0].TrimEnd('.');
            throw Invalid(
                PlaceOf(fault.LineNumber, fault.LinePosition, 1),
                LocalizedText.Of($"this is not well-formed XML without a DTD: {reason}")
            );
        }
    }
}

/// <summary>Short ways to read SBML's elements.</summary>
internal static class SbmlElements
{
    public static string? TextAttribute(this XElement element, string attribute) =>
        element.Attribute(attribute)?.Value.Trim();

    public static string Id(this XElement element) => element.TextAttribute("id") ?? "";

    public static bool? BooleanAttribute(this XElement element, string attribute) =>
        element.TextAttribute(attribute) is { } text ? text is "true" or "1" : null;

    public static XElement? Child(this XElement element, string name) => element.Element(element.Name.Namespace + name);

    /// <summary>The members of a list such as listOfSpecies.</summary>
    public static IEnumerable<XElement> ListOf(this XElement element, string list) =>
        element
            .Elements(element.Name.Namespace + ("listOf" + list))
            .Elements()
            .Where(item =>
                item.Name.Namespace == element.Name.Namespace && item.Name.LocalName is not ("notes" or "annotation")
            );

    /// <summary>Null where it has none, which means that the element has no effect.</summary>
    public static XElement? Formula(this XElement element) =>
        element.Elements().FirstOrDefault(child => child.Name.LocalName == "math")?.Elements().FirstOrDefault();
}
