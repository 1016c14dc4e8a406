using System.Xml.Linq;
using Wabah.Diagnostics;
using Wabah.Syntax;
using static Wabah.Tests.Exchange.SbmlParts;

namespace Wabah.Tests.Exchange;

/// <summary>
/// Small SBML models with known answers, for what the SBML Test Suite leaves out. A test gives only some parts of a
/// model. <see cref="SbmlDocument"/> puts the rest around them, with two parameters x and y that start at 0.
/// </summary>
public sealed class SbmlImportTests
{
    /// <summary>A rule that makes x grow at the rate 1.</summary>
    private const string GrowingX =
        "<listOfRules><rateRule variable='x'><math><cn>1</cn></math></rateRule></listOfRules>";

    /// <summary>
    /// A has an amount of 6 in a cell of size 2, and decays into two of B at the rate 1. Its name holds a line break
    /// and a flow, which must not get out of the comment.
    /// </summary>
    private const string Decay = """
        <listOfCompartments><compartment id='cell' size='2'/></listOfCompartments>
        <listOfSpecies>
          <species id='A' name='The first&#10;S -> I : 1' compartment='cell' initialConcentration='3'/>
          <species id='B' compartment='cell' initialAmount='0'/>
        </listOfSpecies>
        <listOfReactions><reaction id='r'>
          <listOfReactants><speciesReference species='A'/></listOfReactants>
          <listOfProducts><speciesReference species='B'>
            <stoichiometryMath><math><cn>2</cn></math></stoichiometryMath>
          </speciesReference></listOfProducts>
          <kineticLaw>
            <math><apply><times/><ci>cell</ci><ci>x</ci><ci>A</ci></apply></math>
            <listOfParameters><parameter id='x' value='1'/></listOfParameters>
          </kineticLaw>
        </reaction></listOfReactions>
        """;

    private const string RuleWithDelay = """
        <listOfRules><rateRule variable='x'><math>
          <apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/delay'/><ci>x</ci><cn>1</cn></apply>
        </math></rateRule></listOfRules>
        """;

    private const string EventWithChangingPriority = $"""
        <listOfEvents><event><priority><math>{Time}</math></priority></event></listOfEvents>
        """;

    private const string GrowingCompartment = """
        <listOfCompartments><compartment id='c' size='1'/></listOfCompartments>
        <listOfRules><rateRule variable='c'><math><cn>1</cn></math></rateRule></listOfRules>
        """;

    private const string RecursiveFunction = """
        <listOfFunctionDefinitions>
          <functionDefinition id='f'><math><lambda><apply><ci>f</ci></apply></lambda></math></functionDefinition>
        </listOfFunctionDefinitions>
        <listOfRules><rateRule variable='x'><math><apply><ci>f</ci></apply></math></rateRule></listOfRules>
        """;

    [Fact]
    public void A_species_is_its_amount_and_an_event_sets_its_concentration()
    {
        var refill = Event(TimeReaches(2), "A", "<cn>5</cn>");
        var text = ImportParts(Decay + ListOfEvents(refill), level: 2);

        var run = Run(text);
        AssertNear(6 / Math.E, run.Outcome("A(1)"));
        AssertNear(6 * (1 - (1 / Math.E)), run.Series("B_concentration")[1]);
        AssertNear(10 / Math.E, run.Outcome("A(3)"));
        Assert.Contains("\nr = r_x*A\n", text, StringComparison.Ordinal);
        Assert.Contains("A(0) = 3*cell   # The first S -> I : 1\n", text, StringComparison.Ordinal);
        Assert.DoesNotContain(Warnings(text), warning =>
            warning.Message.Contains("_concentration", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("<arccoth/><cn>2</cn>", 0.5493061443340549)]
    [InlineData("<arcsinh/><cn>-1</cn>", -0.881373587019543)]
    [InlineData("<arcsech/><cn>0.5</cn>", 1.3169578969248166)]
    [InlineData("<root/><degree><cn>3</cn></degree><cn>-8</cn>", -2)]
    [InlineData("<log/><logbase><cn>3</cn></logbase><cn>81</cn>", 4)]
    [InlineData("<rem/><cn>-7</cn><cn>2</cn>", -1)]
    [InlineData("<quotient/><cn>-7</cn><cn>2</cn>", -3)]
    [InlineData("<xor/><true/><cn>2</cn><true/>", 1)]
    [InlineData("<lt/><cn>1</cn><cn>2</cn><cn type='rational'>5<sep/>2</cn>", 1)]
    [InlineData("<power/><cn>-2</cn><cn type='e-notation'>2<sep/>0</cn>", 4)]
    [InlineData("<factorial/><cn>5</cn>", 120)]
    public void MathML_has_its_meaning(string operation, double expected)
    {
        var run = Run(ImportParts(InitialValueOfY($"<apply>{operation}</apply>")));
        AssertNear(expected, run.Outcome("final(y)"), 1e-14);
    }

    [Theory]
    [InlineData("true", 1, 1)]
    [InlineData("false", 1, 2)]
    public void Simultaneous_events_see_the_values_that_they_ask_for(string usesOldValues, double x, double y)
    {
        var attribute = $"useValuesFromTriggerTime='{usesOldValues}'";
        var setX = Event(TimeReaches(1), "x", "<cn>1</cn>", attribute);
        var setYFromX = Event(TimeReaches(1), "y", "<apply><plus/><ci>x</ci><cn>1</cn></apply>", attribute);

        var run = Run(ImportParts(ListOfEvents(setX, setYFromX)));
        Assert.Equal(x, run.Outcome("final(x)"));
        Assert.Equal(y, run.Outcome("final(y)"));
    }

    [Theory]
    [InlineData("true", 0)]
    [InlineData("false", 7)]
    public void A_trigger_that_is_true_at_the_start_fires_only_if_it_was_false_before(string before, double expected)
    {
        var setY = Event("<lt/><ci>x</ci><cn>1</cn>", "y", "<cn>7</cn>", triggerAttribute: $"initialValue='{before}'");

        var run = Run(ImportParts(GrowingX + ListOfEvents(setY)));
        Assert.Equal(expected, run.Outcome("final(y)"));
    }

    [Fact]
    public void Ids_that_are_words_of_the_language_are_kept()
    {
        const string ExponentialX =
            "<listOfRules><rateRule variable='x'><math><ci>x</ci></math></rateRule></listOfRules>";
        var document = SbmlDocument(ExponentialX + InitialValueOfY("<ci>x</ci>"));
        string[] otherWords = ["and", "or", "not", "if", "from", "until", "pi", "total", "new", "exp", "dt", "_1"];
        foreach (var id in StatementParser.Keywords.Concat(otherWords))
        {
            // This renames x, and starts it at 1.
            var xml = document
                .Replace("'x'", $"'{id}'", StringComparison.Ordinal)
                .Replace(">x<", $">{id}<", StringComparison.Ordinal)
                .Replace("value='0'", "value='1'", StringComparison.Ordinal);

            var run = Run(Import(xml));
            AssertNear(Math.E, run.Series(id)[1]);
            Assert.Equal(1, run.Outcome("final(y)"));
        }
    }

    [Theory]
    [InlineData("<listOfRules><algebraicRule><math><ci>x</ci></math></algebraicRule></listOfRules>", "algebraic")]
    [InlineData("<listOfConstraints><constraint><math><true/></math></constraint></listOfConstraints>", "constraints")]
    [InlineData("<listOfReactions><reaction id='r' fast='true'/></listOfReactions>", "fast")]
    [InlineData("<listOfEvents><event><delay><math><cn>1</cn></math></delay></event></listOfEvents>", "delay")]
    [InlineData(EventWithChangingPriority, "priority")]
    [InlineData(RuleWithDelay, "function delay")]
    [InlineData(GrowingCompartment, "change size")]
    [InlineData(RecursiveFunction, "calls itself")]
    [InlineData("<listOfWonders/>", "listOfWonders")]
    public void What_a_study_cannot_express_is_refused_by_name(string parts, string feature)
    {
        var error = Assert.Throws<StudyException>(() => ImportParts(parts)).Diagnostics[0];
        Assert.Equal(DiagnosticCode.UnsupportedSbml, error.Code);
        Assert.Equal("a.xml", error.File);
        Assert.Contains(feature, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_XML_entity_cannot_bring_in_another_file()
    {
        using var files = new Sandbox();
        var otherFile = files.Write("other.txt", "41");
        var doctype = $"<!DOCTYPE sbml [<!ENTITY e SYSTEM 'file://{otherFile}'>]>";
        var ruleWithEntity = GrowingX.Replace(">1<", ">&e;<", StringComparison.Ordinal);
        var model = files.Write("a.xml", doctype + SbmlDocument(ruleWithEntity));

        var output = Sandbox.RunCommand("import", model);
        Assert.Equal(1, output.ExitCode);
        Assert.Equal("", output.Out);
        Assert.Contains(DiagnosticCode.BadSbml, output.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_model_gives_a_study_or_a_message()
    {
        var parts = Decay + GrowingX + ListOfEvents(Event(TimeReaches(2), "A", "<ci>B</ci>"));
        var random = new Random(1);
        var outcomes = new HashSet<string>();
        for (var trial = 0; trial < 1500; trial++)
        {
            var root = XElement.Parse(SbmlDocument(parts, level: 2 + (trial % 2)));
            Damage(root, trial, random);
            var exception = Record.Exception(() => Study.Parse(Import(root.ToString())));
            outcomes.Add(exception is null ? "study" : Assert.IsType<StudyException>(exception).Diagnostics[0].Code);
        }

        string[] expected = [DiagnosticCode.BadSbml, DiagnosticCode.UnsupportedSbml, "study"];
        Assert.Equal(expected, outcomes.Order(StringComparer.Ordinal));
    }

    /// <summary>
    /// Gives an attribute a wrong value. In two trials of three, it also removes an element or copies one into another.
    /// </summary>
    private static void Damage(XElement root, int trial, Random random)
    {
        T PickOne<T>(T[] choices) => random.GetItems(choices, 1)[0];

        string[] wrongValues = ["A", "cell", "x", "r", "", "INF", "0", "true", "a b"];
        var elements = root.Descendants().ToArray();
        var attributes = elements.Attributes().Where(attribute => !attribute.IsNamespaceDeclaration).ToArray();
        var element = PickOne(elements);
        PickOne(attributes).Value = PickOne(wrongValues);
        if (trial % 3 == 0)
        {
            element.Remove();
        }
        else if (trial % 3 == 1)
        {
            element.Add(new XElement(PickOne(elements)));
        }
    }
}
