using System.Text;
using System.Xml.Linq;
using Wabah.Diagnostics;
using Wabah.Exchange;
using Wabah.Syntax;

namespace Wabah.Tests.Exchange;

/// <summary>Small SBML models with known answers, for what the suite's cases leave out.</summary>
public sealed class SbmlImportTests
{
    private const string Time = "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'/>";
    private const string Clock = "<listOfRules><rateRule variable='x'><math><cn>1</cn></math></rateRule></listOfRules>";

    /// <summary>A has an amount of 6 in a cell of size 2, and decays into two of B at the rate 1.</summary>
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

    [Fact]
    public void A_species_is_its_amount_and_an_event_sets_its_concentration()
    {
        var text = Import(Decay + Events(Event($"<geq/>{Time}<cn>2</cn>", "A", "<cn>5</cn>")), level: 2);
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
    public void MathML_has_its_meaning(string applied, double expected) =>
        AssertNear(
            expected,
            Run(
                    Import(
                        "<listOfInitialAssignments><initialAssignment "
                            + $"symbol='y'><math><apply>{applied}</apply></math></initialAssignment>"
                            + "</listOfInitialAssignments>"
                    )
                )
                .Outcome("final(y)"),
            1e-14
        );

    [Theory]
    [InlineData("true", 1, 1)]
    [InlineData("false", 1, 2)]
    public void Simultaneous_events_see_the_values_that_they_ask_for(string usesOld, double x, double y)
    {
        var trigger = $"<geq/>{Time}<cn>1</cn>";
        var flag = $"useValuesFromTriggerTime='{usesOld}'";
        var run = Run(
            Import(
                Events(
                    Event(trigger, "x", "<cn>1</cn>", flag),
                    Event(trigger, "y", "<apply><plus/><ci>x</ci><cn>1</cn></apply>", flag)
                )
            )
        );
        Assert.Equal((x, y), (run.Outcome("final(x)"), run.Outcome("final(y)")));
    }

    [Theory]
    [InlineData("true", 0)]
    [InlineData("false", 7)]
    public void A_trigger_that_is_true_at_the_start_fires_only_if_it_was_false_before(string before, double expected) =>
        Assert.Equal(
            expected,
            Run(
                    Import(
                        Clock
                            + Events(
                                Event("<lt/><ci>x</ci><cn>1</cn>", "y", "<cn>7</cn>")
                                    .Replace("<trigger", $"<trigger initialValue='{before}'", StringComparison.Ordinal)
                            )
                    )
                )
                .Outcome("final(y)")
        );

    [Fact]
    public void Ids_that_are_words_of_the_language_are_kept()
    {
        foreach (
            var id in StatementParser.Keywords.Concat([
                "and",
                "or",
                "not",
                "if",
                "from",
                "until",
                "pi",
                "total",
                "new",
                "exp",
                "dt",
                "_1",
            ])
        )
        {
            var growth =
                "<listOfRules><rateRule "
                + "variable='x'><math><ci>x</ci></math></rateRule></listOfRules><listOfInitialAssignments>"
                + "<initialAssignment "
                + "symbol='y'><math><ci>x</ci></math></initialAssignment></listOfInitialAssignments>";
            var xml = Document(growth)
                .Replace("'x'", $"'{id}'", StringComparison.Ordinal)
                .Replace(">x<", $">{id}<", StringComparison.Ordinal)
                .Replace("value='0'", "value='1'", StringComparison.Ordinal);
            var run = Run(SbmlImport.Read("a.xml", Encoding.UTF8.GetBytes(xml)).Text);
            AssertNear(Math.E, run.Series(id)[1]);
            Assert.Equal(1, run.Outcome("final(y)"));
        }
    }

    [Theory]
    [InlineData("<listOfRules><algebraicRule><math><ci>x</ci></math></algebraicRule></listOfRules>", "algebraic")]
    [InlineData("<listOfConstraints><constraint><math><true/></math></constraint></listOfConstraints>", "constraints")]
    [InlineData("<listOfReactions><reaction id='r' fast='true'/></listOfReactions>", "fast")]
    [InlineData("<listOfEvents><event><delay><math><cn>1</cn></math></delay></event></listOfEvents>", "delay")]
    [InlineData(
        "<listOfEvents><event><priority><math>" + Time + "</math></priority></event></listOfEvents>",
        "priority"
    )]
    [InlineData(
        "<listOfRules><rateRule variable='x'><math><apply><csymbol "
            + "definitionURL='http://www.sbml.org/sbml/symbols/delay'/><ci>x</ci><cn>1</cn></apply></math>"
            + "</rateRule></listOfRules>",
        "function delay"
    )]
    [InlineData(
        "<listOfCompartments><compartment id='c' size='1'/></listOfCompartments><listOfRules><rateRule "
            + "variable='c'><math><cn>1</cn></math></rateRule></listOfRules>",
        "change size"
    )]
    [InlineData(
        "<listOfFunctionDefinitions><functionDefinition "
            + "id='f'><math><lambda><apply><ci>f</ci></apply></lambda></math></functionDefinition>"
            + "</listOfFunctionDefinitions><listOfRules><rateRule "
            + "variable='x'><math><apply><ci>f</ci></apply></math></rateRule></listOfRules>",
        "calls itself"
    )]
    [InlineData("<listOfWonders/>", "listOfWonders")]
    public void What_a_study_cannot_say_is_refused_by_name(string part, string name)
    {
        var refusal = Assert.Throws<StudyException>(() => Import(part)).Diagnostics[0];
        Assert.Equal((DiagnosticCode.UnsupportedSbml, "a.xml"), (refusal.Code, refusal.File));
        Assert.Contains(name, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void No_entity_is_read()
    {
        using var files = new Sandbox();
        var model = files.Write(
            "a.xml",
            $"<!DOCTYPE sbml [<!ENTITY e SYSTEM 'file://{files.Write("other.txt", "41")}'>]>"
                + Document(Clock.Replace(">1<", ">&e;<", StringComparison.Ordinal))
        );
        var commandOutput = Sandbox.RunCommand("import", model);
        Assert.Equal((1, ""), (commandOutput.ExitCode, commandOutput.Out));
        Assert.Contains(DiagnosticCode.BadSbml, commandOutput.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_model_gives_a_study_or_a_message()
    {
        var random = new Random(1);
        var outcomes = new HashSet<string>();
        for (var k = 0; k < 1500; k++)
        {
            var root = XElement.Parse(
                Document(
                    Decay + Clock + Events(Event($"<geq/>{Time}<cn>2</cn>", "A", "<ci>B</ci>")),
                    level: 2 + (k % 2)
                )
            );
            var elements = root.Descendants().ToArray();
            var attributes = root.Descendants()
                .Attributes()
                .Where(attribute => !attribute.IsNamespaceDeclaration)
                .ToArray();
            var victim = random.GetItems(elements, 1)[0];
            random.GetItems(attributes, 1)[0].Value = random.GetItems(
                ["A", "cell", "x", "r", "", "INF", "0", "true", "a b"],
                1
            )[0];
            (k % 3 == 0 ? victim : null)?.Remove();
            (k % 3 == 1 ? victim : null)?.Add(new XElement(random.GetItems(elements, 1)[0]));
            var fault = Record.Exception(() =>
                Study.Parse(SbmlImport.Read("a.xml", Encoding.UTF8.GetBytes(root.ToString())).Text)
            );
            outcomes.Add(fault is null ? "study" : Assert.IsType<StudyException>(fault).Diagnostics[0].Code);
        }

        Assert.Equal(
            [DiagnosticCode.BadSbml, DiagnosticCode.UnsupportedSbml, "study"],
            outcomes.Order(StringComparer.Ordinal)
        );
    }

    private static string Events(params string[] events) => $"<listOfEvents>{string.Concat(events)}</listOfEvents>";

    private static string Event(string trigger, string variable, string value, string flags = "") =>
        $"""
            <event {flags}><trigger><math><apply>{trigger}</apply></math></trigger>
            <delay><math><cn>0</cn></math></delay>
            <listOfEventAssignments>
              <eventAssignment variable='{variable}'><math>{value}</math></eventAssignment>
            </listOfEventAssignments></event>
            """;

    private static string Document(string parts, int level = 3) =>
        $"""
            <sbml xmlns='http://www.sbml.org/sbml/level{level}' level='{level}'><model>
            <listOfParameters><parameter id='x' value='0'/><parameter id='y' value='0'/></listOfParameters>
            {parts.Replace("<math>", "<math xmlns='http://www.w3.org/1998/Math/MathML'>", StringComparison.Ordinal)}
            </model></sbml>
            """;

    private static string Import(string parts, int level = 3) =>
        SbmlImport.Read("a.xml", Encoding.UTF8.GetBytes(Document(parts, level))).Text;
}
