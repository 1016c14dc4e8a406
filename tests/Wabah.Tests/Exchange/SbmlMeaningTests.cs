using System.Text;
using Wabah.Diagnostics;
using Wabah.Exchange;
using static Wabah.Tests.Exchange.SbmlParts;

namespace Wabah.Tests.Exchange;

/// <summary>What SBML means without saying it outright: its defaults, and the conventions of other programs.</summary>
public sealed class SbmlMeaningTests
{
    private const string RateOfSymbol = "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/rateOf'/>";

    private const string CopasiRateOf = """
        <listOfFunctionDefinitions><functionDefinition id='rateOf'>
          <annotation>
            <symbols xmlns='http://sbml.org/annotations/symbols' definition='http://en.wikipedia.org/wiki/Derivative'/>
          </annotation>
          <math><lambda><bvar><ci>a</ci></bvar><notanumber/></lambda></math>
        </functionDefinition></listOfFunctionDefinitions>
        """;

    /// <summary>Amounts in a cell of size 2. Only A and B are in the <see cref="Reaction"/>.</summary>
    private const string Species = """
        <listOfCompartments><compartment id='cell' size='2'/></listOfCompartments>
        <listOfSpecies>
          <species id='A' compartment='cell' initialAmount='8'/>
          <species id='B' compartment='cell' initialAmount='0'/>
          <species id='K' compartment='cell' initialConcentration='1'/>
        </listOfSpecies>
        """;

    /// <summary>The amount of A is 8 exp(-t), and its concentration 4 exp(-t).</summary>
    private static readonly string Decay = Reaction(Apply("times", Id("cell"), Id("K"), Id("A")));

    [Fact]
    public void A_species_that_nothing_changes_is_a_parameter()
    {
        var study = Study.Parse(ImportParts(Species + Decay, level: 2));

        Assert.Equal(["A", "B"], study.Compartments);
        AssertNear(8 / Math.E, study.Simulate().Scenarios[0].Outcome("A(1)"));
        AssertNear(8 * Math.Exp(-2), study.With("K", 4).Simulate().Scenarios[0].Outcome("A(1)"));
    }

    [Theory]
    [InlineData(2, "", true)]
    [InlineData(2, "reversible='false'", false)]
    [InlineData(3, "reversible='true'", true)]
    public void A_reaction_is_reversible_by_default_in_Level_2(int level, string attribute, bool goesBack)
    {
        // The amounts follow A' = -A + 3 B, and settle at 6 and 2.
        var difference = Apply("minus", Id("A"), Apply("times", "<cn>3</cn>", Id("B")));
        var text = ImportParts(Species + Reaction(Apply("times", Id("cell"), difference), attribute), level);

        Assert.Equal(goesBack, text.Contains("\nB -> A : ", StringComparison.Ordinal));
        AssertNear(6 + (2 * Math.Exp(-4)), Run(text).Outcome("A(1)"));
    }

    [Fact]
    public void A_term_that_only_lessens_a_rate_is_no_way_back()
    {
        var contacts = Apply("times", Id("A"), Id("B"));
        var lessened = Apply("minus", contacts, Apply("times", "<cn>0.3</cn>", contacts));
        var saturating = Apply("times", Id("A"), Apply("minus", Id("K"), Id("B")));

        Assert.All([lessened, saturating], rate =>
            Assert.DoesNotContain("B -> A", ImportParts(Species + Reaction(rate), level: 2), StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_compartment_without_flows_comes_back_as_one()
    {
        var export = Study.Parse("x' = 1\ny' = 0\nat 1: y = 2\ntime 0 to 2").Export(ExportFormat.Sbml);
        var imported = Study.Parse(Import(Encoding.UTF8.GetString(export.Contents.Span)));
        Assert.Equal(["x", "y"], imported.Compartments);
    }

    [Theory]
    [InlineData("<ci>rateOf</ci>")]
    [InlineData(RateOfSymbol)]
    public void An_event_can_wait_for_a_rate_of_change(string rateOf)
    {
        var slowsDown = $"<gt/><apply>{rateOf}{Id("A")}</apply><cn>-1</cn>";
        var noteTime = ListOfEvents(Event(slowsDown, "x", Time));
        var firstRate = InitialValueOfY($"<apply>{rateOf}{Id("B")}</apply>");

        var run = Run(ImportParts(CopasiRateOf + Species + Decay + noteTime + firstRate, level: 2));
        AssertNear(Math.Log(4), run.Outcome("final(x)"));
        AssertNear(4, run.Outcome("final(y)"));
    }

    [Fact]
    public void The_rate_of_change_of_a_derived_quantity_follows_the_chain_rule()
    {
        var rules = $"""
            <listOfRules>
              <assignmentRule variable='x'><math>{Apply("times", Time, Id("A"))}</math></assignmentRule>
              <rateRule variable='y'><math><apply><ci>rateOf</ci>{Id("x")}</apply></math></rateRule>
            </listOfRules>
            """;

        var run = Run(ImportParts(CopasiRateOf + Species + Decay + rules, level: 2));
        AssertNear(8 * Math.Exp(-2), run.Outcome("y(2)"));
    }

    [Theory]
    [InlineData("Derivative", "rateRule", "itself")]
    [InlineData("Derivative", "assignmentRule", "rate of change of a rate of change")]
    [InlineData("Gamma_function", "rateRule", "without a formula")]
    public void A_stand_in_that_cannot_be_worked_out_is_refused(string meaning, string rule, string reason)
    {
        var function = CopasiRateOf.Replace("Derivative", meaning, StringComparison.Ordinal);
        var rules = $"""
            <listOfRules><{rule} variable='x'><math><apply><ci>rateOf</ci>{Id(
                "x"
            )}</apply></math></{rule}></listOfRules>
            """;

        var error = Assert.Throws<StudyException>(() => ImportParts(function + Species + Decay + rules, level: 2));
        Assert.Equal(DiagnosticCode.UnsupportedSbml, error.Diagnostics[0].Code);
        Assert.Contains(reason, error.Diagnostics[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_random_number_is_imported_with_a_warning()
    {
        const string Normal = """
            <listOfFunctionDefinitions><functionDefinition id='RNORMAL'>
              <annotation><distribution xmlns='http://sbml.org/annotations/distribution'/></annotation>
              <math><lambda><bvar><ci>m</ci></bvar><bvar><ci>s</ci></bvar><ci>m</ci></lambda></math>
            </functionDefinition></listOfFunctionDefinitions>
            """;
        var xml = SbmlDocument(Normal + InitialValueOfY("<apply><ci>RNORMAL</ci><cn>3</cn><cn>1</cn></apply>"));

        var warning = Assert.Single(SbmlImport.Read("a.xml", Encoding.UTF8.GetBytes(xml)).Warnings);
        Assert.StartsWith("RNORMAL stands for a random number", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_event_too_long_for_one_line_runs()
    {
        var thirtyTenths = Apply("plus", [.. Enumerable.Repeat("<cn>0.1</cn>", 30)]);
        var trigger = $"<gt/>{Id("B")}{thirtyTenths}";

        var text = ImportParts(Species + Decay + ListOfEvents(Event(trigger, "x", Time)), level: 2);
        Assert.Contains("+\n    0.1", text, StringComparison.Ordinal);
        AssertNear(Math.Log(4), Run(text).Outcome("final(x)"));
    }

    private static string Id(string id) => $"<ci>{id}</ci>";

    private static string Apply(string name, params string[] operands) =>
        $"<apply><{name}/>{string.Concat(operands)}</apply>";

    /// <summary>One reaction, from A to B.</summary>
    private static string Reaction(string rate, string attribute = "") =>
        $"""
            <listOfReactions><reaction id='r' {attribute}>
              <listOfReactants><speciesReference species='A' stoichiometry='1'/></listOfReactants>
              <listOfProducts><speciesReference species='B' stoichiometry='1'/></listOfProducts>
              <kineticLaw><math>{rate}</math></kineticLaw>
            </reaction></listOfReactions>
            """;
}
