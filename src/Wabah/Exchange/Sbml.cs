using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Wabah.Language;

namespace Wabah.Exchange;

/// <summary>An SBML file as XML, with the place of each element for a message.</summary>
internal sealed class Sbml
{
    public const string Symbols = "http://www.sbml.org/sbml/symbols/";

    public static readonly XNamespace MathML = "http://www.w3.org/1998/Math/MathML";

    /// <summary>For an annotation with the time span and solver, which SBML itself does not hold.</summary>
    public static readonly XNamespace Own = "urn:wabah:study";

    private const string Levels = "http://www.sbml.org/sbml/level";

    private readonly SourceText source;

    /// <exception cref="StudyException">It is not SBML of Level 2 or 3.</exception>
    public Sbml(string name, byte[] bytes)
    {
        source = new SourceText(name, TextFile.Decode(bytes)?.TrimStart() ?? "");
        var root = Parse();
        if (root.Name.LocalName != "sbml" || !root.Name.NamespaceName.StartsWith(Levels, StringComparison.Ordinal))
        {
            throw Fault(root, LocalizedText.Of("this is XML, but not SBML"));
        }

        Level = root.Text("level") switch
        {
            "2" => 2,
            "3" => 3,
            var other => throw Refusal(root, $"SBML Level {other}"),
        };
        Model = root.Child("model") ?? throw Fault(root, LocalizedText.Of("the file holds no model"));
    }

    public int Level { get; }

    public XElement Model { get; }

    public StudyException Fault(XElement at, LocalizedText message) => Fault(PlaceOf(at), message);

    public StudyException Refusal(XElement at, LocalizedText feature) =>
        DiagnosticBag.Failure(
            Code.Unsupported,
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

    public double Number(XElement at, string text) =>
        text.Trim() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            var plain when double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) =>
                value,
            var other => throw Fault(at, LocalizedText.Of($"\"{other}\" is not a number")),
        };

    public double? Attribute(XElement element, string name) =>
        element.Text(name) is { } text ? Number(element, text) : null;

    private static StudyException Fault(Place? place, LocalizedText message) =>
        DiagnosticBag.Failure(
            Code.BadSbml,
            place,
            message,
            LocalizedText.Of("save it again as SBML Level 2 or 3, and check it with a validator")
        );

    private Place PlaceOf(int line, int column, int length)
    {
        var whole = source.Line(Math.Clamp(line, 1, source.Position(source.Text.Length).Line));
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
                        throw Fault(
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
            throw Fault(
                PlaceOf(fault.LineNumber, fault.LinePosition, 1),
                LocalizedText.Of($"this is not well-formed XML without a DTD: {reason}")
            );
        }
    }
}

/// <summary>Short ways to read SBML's elements.</summary>
internal static class SbmlElements
{
    public static string? Text(this XElement element, string attribute) => element.Attribute(attribute)?.Value.Trim();

    public static string Id(this XElement element) => element.Text("id") ?? "";

    public static bool? Is(this XElement element, string attribute) =>
        element.Text(attribute) is { } text ? text is "true" or "1" : null;

    public static XElement? Child(this XElement element, string name) => element.Element(element.Name.Namespace + name);

    /// <summary>The members of a list such as listOfSpecies.</summary>
    public static IEnumerable<XElement> All(this XElement element, string list) =>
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
