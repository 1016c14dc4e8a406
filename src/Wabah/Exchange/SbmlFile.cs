using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Wabah.Diagnostics;
using Wabah.IO;
using Wabah.Localization;

namespace Wabah.Exchange;

/// <summary>
/// An SBML file that has been parsed as XML. It also makes the errors of an import, which point to a place in it.
/// </summary>
internal sealed class SbmlFile
{
    /// <summary>How the URL of a built-in symbol begins. Its name follows: "time", "delay" and so on.</summary>
    public const string SymbolUrlPrefix = "http://www.sbml.org/sbml/symbols/";

    /// <summary>
    /// The deepest that elements and formulas may be nested. They are read by recursion, which must not overflow.
    /// </summary>
    public const int MaxDepth = 4 * Limits.Nesting;

    public static readonly XNamespace MathMLNamespace = "http://www.w3.org/1998/Math/MathML";

    /// <summary>How the XML namespace of every SBML level begins.</summary>
    private const string NamespacePrefix = "http://www.sbml.org/sbml/level";

    private readonly SourceText source;

    /// <exception cref="StudyException">It is not SBML of Level 2 or 3.</exception>
    public SbmlFile(string name, byte[] bytes)
    {
        source = new SourceText(name, TextFile.Decode(bytes)?.TrimStart() ?? "");
        Root = ParseXml();
        var hasSbmlNamespace = Root.Name.NamespaceName.StartsWith(NamespacePrefix, StringComparison.Ordinal);
        if (Root.Tag() != "sbml" || !hasSbmlNamespace)
        {
            throw Invalid(Root, LocalizedText.Of("this is XML, but not SBML"));
        }

        Level = Root.TextAttribute("level") switch
        {
            "2" => 2,
            "3" => 3,
            var level => throw Unsupported(Root, $"SBML Level {level}"),
        };
        Model = Root.Child("model") ?? throw Invalid(Root, LocalizedText.Of("the file holds no model"));
    }

    /// <summary>SBML's major version: 2 or 3.</summary>
    public int Level { get; }

    /// <summary>The <c>sbml</c> element.</summary>
    public XElement Root { get; }

    /// <summary>The <c>model</c> element.</summary>
    public XElement Model { get; }

    /// <summary>The error for a file that breaks SBML's rules.</summary>
    public StudyException Invalid(XElement element, LocalizedText message) => Invalid(PlaceOf(element), message);

    /// <summary>The error for a feature of SBML that a study cannot express.</summary>
    public StudyException Unsupported(XElement element, LocalizedText feature) =>
        DiagnosticBag.Failure(
            DiagnosticCode.UnsupportedSbml,
            PlaceOf(element),
            LocalizedText.Of($"Wabah does not support {feature}"),
            LocalizedText.Of("rewrite the model without it; leaving it out unseen would change the results")
        );

    /// <summary>The error for a species, parameter or stoichiometry that is given no value.</summary>
    public StudyException MissingValue(XElement element)
    {
        var kind = element.Tag();
        var id = element.TextAttribute("id") ?? element.TextAttribute("species");
        return Unsupported(element, LocalizedText.Of($"a {kind} without a value, such as {id}"));
    }

    /// <summary>The place of an element's name, in its opening tag.</summary>
    public Place PlaceOf(XElement element)
    {
        IXmlLineInfo position = element;
        return PlaceOf(position.LineNumber, position.LinePosition, element.Tag().Length);
    }

    /// <exception cref="StudyException">The text is not a number. The error points to the element.</exception>
    public double ParseNumber(XElement element, string text)
    {
        var numeral = text.Trim();
        if (numeral is "INF" or "+INF")
        {
            return double.PositiveInfinity;
        }

        if (numeral == "-INF")
        {
            return double.NegativeInfinity;
        }

        if (!double.TryParse(numeral, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            throw Invalid(element, LocalizedText.Of($"\"{numeral}\" is not a number"));
        }

        return value;
    }

    /// <summary>An attribute's number; null if it is missing.</summary>
    public double? NumberAttribute(XElement element, string name) =>
        element.TextAttribute(name) is { } text ? ParseNumber(element, text) : null;

    private static StudyException Invalid(Place? place, LocalizedText message) =>
        DiagnosticBag.Failure(
            DiagnosticCode.BadSbml,
            place,
            message,
            LocalizedText.Of("save it again as SBML Level 2 or 3, and check it with a validator")
        );

    /// <summary>
    /// The place at a line and a column, both counted from 1. It is kept within the text, and within its line.
    /// </summary>
    private Place PlaceOf(int lineNumber, int column, int length)
    {
        var lineCount = source.PositionAt(source.Text.Length).Line;
        var line = source.GetLine(Math.Clamp(lineNumber, 1, lineCount));
        var start = Math.Clamp(line.Start + column - 1, line.Start, line.End);
        return line with { Start = start, End = Math.Min(line.End, start + length) };
    }

    private XElement ParseXml()
    {
        try
        {
            ThrowIfNestedTooDeeply();
            using var reader = OpenXml();
            return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException exception)
        {
            // The parser's message ends with the line and position, which the diagnostic shows in its own way.
            var reason = exception.Message.Split(" Line ")[0].TrimEnd('.');
            var place = PlaceOf(exception.LineNumber, exception.LinePosition, length: 1);
            throw Invalid(place, LocalizedText.Of($"this is not well-formed XML without a DTD: {reason}"));
        }
    }

    private void ThrowIfNestedTooDeeply()
    {
        using var reader = OpenXml();
        while (reader.Read())
        {
            if (reader.Depth > MaxDepth)
            {
                var place = PlaceOf(((IXmlLineInfo)reader).LineNumber, column: 1, length: 1);
                throw Invalid(place, LocalizedText.Of("the XML is nested too deeply"));
            }
        }
    }

    /// <summary>
    /// A DTD is skipped unread, so no entity can bring in another file. Using one of its entities is an error.
    /// </summary>
    private XmlReader OpenXml()
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        return XmlReader.Create(new StringReader(source.Text), settings);
    }
}
