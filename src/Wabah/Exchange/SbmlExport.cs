using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Exchange;

/// <summary>Writes a scenario as SBML Level 3 Version 2: compartments as species, and flows as reactions.</summary>
internal sealed class SbmlExport
{
    private static readonly XNamespace Core = "http://www.sbml.org/sbml/level3/version2/core";

    private readonly FlatModel model;
    private readonly IdentifierAllocator identifierAllocator = new([], allowsLeadingUnderscore: true);
    private readonly Dictionary<string, string> ids;
    private readonly Structure structure;
    private readonly string population;

    private SbmlExport(FlatModel model)
    {
        this.model = model;
        structure = model.Scenario.Structure;
        ids = model.AllocateNames(identifierAllocator);
        population = identifierAllocator.Allocate("everyone");
    }

    public static string Write(FlatModel model) =>
        $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{new SbmlExport(model).Root()}\n".ReplaceLineEndings("\n");

    private static XElement Element(string name, params object?[] content) =>
        new(
            Core + name,
            content.Select(part =>
                part is System.Runtime.CompilerServices.ITuple { Length: 2 } pair
                    ? pair[1] is null
                        ? null
                        : new XAttribute((string)pair[0]!, pair[1]!)
                    : part
            )
        );

    private static XElement? List(string name, IEnumerable<XElement?> items) =>
        items.OfType<XElement>().ToList() is [_, ..] some ? Element("listOf" + name, some) : null;

    private static XElement Node(string name, params object?[] content) =>
        new(SbmlFile.MathMLNamespace + name, content);

    private static XElement Apply(string name, params IEnumerable<XElement> operands) =>
        Node("apply", Node(name), operands);

    private static string? Words(string? text) => text is null ? null : IdentifierAllocator.ToSingleLine(text);

    private static double? Value(Expr formula) =>
        formula is Number or Negation { Operand: Number } ? formula.Evaluate(_ => 0) : null;

    private XElement Root()
    {
        // Within an initial assignment, a state's own id means its first value.
        var firsts = model.States.ToDictionary(
            stateVariable => stateVariable.InitialValueName,
            stateVariable => (Expr)new Symbol(stateVariable.Name)
        );
        var starts = model.Constants.ToDictionary(
            item => item.Name,
            item => item.Formula.Substitute(firsts.GetValueOrDefault)
        );
        var running = model
            .Derived.Select(item => item.Formula)
            .Concat(model.RunFormulas)
            .Concat(structure.Flows.Select(flow => flow.Rate))
            .SelectMany(formula => formula.Names())
            .ToHashSet();
        List<NamedFormula> states =
        [
            .. model.States.Select(stateVariable => new NamedFormula(
                stateVariable.Name,
                starts[stateVariable.InitialValueName],
                stateVariable.Description
            )),
        ];
        List<NamedFormula> constants =
        [
            .. model
                .Constants.Where(item => !firsts.ContainsKey(item.Name) || running.Contains(item.Name))
                .Select(item => item with { Formula = firsts.GetValueOrDefault(item.Name) ?? starts[item.Name] }),
        ];
        XElement Parameter(NamedFormula item, bool isConstant) =>
            Element(
                "parameter",
                ("id", ids[item.Name]),
                ("name", Words(item.Description)),
                ("value", Value(item.Formula)),
                ("constant", isConstant)
            );
        return Element(
            "sbml",
            ("level", 3),
            ("version", 2),
            Element(
                "model",
                ("name", model.Title),
                Element("annotation", Run()),
                List("Compartments", [Element("compartment", ("id", population), ("size", 1), ("constant", true))]),
                List("Species", states.Take(structure.CompartmentCount).Select(Species)),
                List(
                    "Parameters",
                    constants
                        .Select(item => Parameter(item, true))
                        .Concat(
                            states
                                .Skip(structure.CompartmentCount)
                                .Concat(model.Derived)
                                .Select(item => Parameter(item, false))
                        )
                ),
                List(
                    "InitialAssignments",
                    constants
                        .Concat(states)
                        .Where(item => Value(item.Formula) is null)
                        .Select(item => Element("initialAssignment", ("symbol", ids[item.Name]), Math(item.Formula)))
                ),
                List(
                    "Rules",
                    model
                        .Derived.Select(item => Setter("assignmentRule", item))
                        .Concat(
                            model
                                .States.Skip(structure.CompartmentCount)
                                .Where(stateVariable => !stateVariable.Rate.IsZero)
                                .Select(stateVariable =>
                                    Setter("rateRule", new(stateVariable.Name, stateVariable.Rate))
                                )
                        )
                ),
                List("Reactions", structure.Flows.Select(Reaction)),
                List("Events", model.Jumps.Select(Event))
            )
        );
    }

    private XElement Run()
    {
        var span = model.Study.Timeline;
        var solver = model.Study.Solver;
        var settings = Element(
            "run",
            ("start", span.Start),
            ("end", span.End),
            ("every", span.OutputStep),
            ("origin", span.ZeroDate is { } day ? Locale.FormatIsoDate(day) : null),
            ("solver", solver.IsFixedStep ? solver.MethodName : null),
            ("step", solver.IsFixedStep ? solver.Step : (double?)null)
        );
        return new(
            SbmlFile.WabahNamespace + "run",
            new XAttribute(XNamespace.Xmlns + "wabah", SbmlFile.WabahNamespace),
            settings.Attributes()
        );
    }

    private XElement Species(NamedFormula item) =>
        Element(
            "species",
            ("id", ids[item.Name]),
            ("name", Words(item.Description)),
            ("compartment", population),
            ("initialAmount", Value(item.Formula)),
            ("hasOnlySubstanceUnits", true),
            ("boundaryCondition", false),
            ("constant", false)
        );

    private XElement Setter(string kind, NamedFormula item) =>
        Element(kind, ("variable", ids[item.Name]), Math(item.Formula));

    private XElement Reaction(Flow flow)
    {
        var from = structure.NameOf(flow.From);
        var to = structure.NameOf(flow.To);
        XElement? End(string? name) =>
            name is null
                ? null
                : Element("speciesReference", ("species", ids[name]), ("stoichiometry", 1), ("constant", true));
        var others = flow.Rate.Names().Where(name => structure.IndexOf(name) >= 0 && name != from && name != to);
        return Element(
            "reaction",
            (
                "id",
                identifierAllocator.Allocate(
                    from is null ? $"into_{to}"
                    : to is null ? $"out_of_{from}"
                    : $"{from}_to_{to}"
                )
            ),
            ("name", Words(flow.Description)),
            ("reversible", false),
            List("Reactants", [End(from)]),
            List("Products", [End(to)]),
            List("Modifiers", others.Select(name => Element("modifierSpeciesReference", ("species", ids[name])))),
            Element("kineticLaw", Math(FlatModel.ToNumeric(flow.Rate)))
        );
    }

    /// <summary>Priorities, and values taken late, make events at one moment follow each other as jumps do.</summary>
    private XElement Event(FlatJump flatJump, int position) =>
        Element(
            "event",
            ("id", identifierAllocator.Allocate($"jump{position + 1}")),
            ("useValuesFromTriggerTime", false),
            Element("trigger", ("initialValue", flatJump.Time is null), ("persistent", true), Math(flatJump.Condition)),
            model.Jumps.Count > 1 ? Element("priority", Math(model.Jumps.Count - position)) : null,
            List("EventAssignments", flatJump.Changes.Select(change => Setter("eventAssignment", change)))
        );

    private XElement Math(Expr formula) =>
        Node("math", Write(CodeNotation.ReplaceMissingFunctions(formula, _ => false)));

    private XElement Write(Expr formula) =>
        formula switch
        {
            Number { Value: double.NaN } => Node("notanumber"),
            Number when formula.ToString().Split('e') is [var digits, var exponent] => Node(
                "cn",
                new XAttribute("type", "e-notation"),
                digits,
                Node("sep"),
                exponent
            ),
            Number => Node("cn", formula.ToString()),
            Symbol { Name: "t" } => Clock(),
            Symbol symbol => Node("ci", ids[symbol.Name]),
            Negation negation => Apply("minus", Write(negation.Operand)),
            Reciprocal divisor => Apply("divide", Write(1), Write(divisor.Operand)),
            Sum or Product => Chain(formula),
            _ => Invoke(((Call)formula).Function, [.. formula.Operands.Select(Write)]),
        };

    /// <summary>SBML's time begins at 0.</summary>
    private XElement Clock()
    {
        var time = Node(
            "csymbol",
            new XAttribute("encoding", "text"),
            new XAttribute("definitionURL", SbmlFile.SymbolUrlPrefix + "time"),
            "t"
        );
        return model.Study.Timeline.Start == 0 ? time : Apply("plus", time, Write(model.Study.Timeline.Start));
    }

    /// <summary>A sum or a product, worked from left to right as it is here.</summary>
    private XElement Chain(Expr formula)
    {
        var (joining, inverse) = formula is Sum ? ("plus", "minus") : ("times", "divide");
        List<XElement> run = [];
        XElement Joined() => run is [var only] ? only : Apply(joining, run);
        foreach (var operand in formula.Operands)
        {
            var isInverse = run.Count > 0 && (formula is Sum ? operand is Negation : operand is Reciprocal);
            run = isInverse ? [Apply(inverse, Joined(), Write(operand.Operands[0]))] : [.. run, Write(operand)];
        }

        return Joined();
    }

    private static XElement Invoke(Function function, XElement[] operands) =>
        function.Name switch
        {
            "if" => Node("piecewise", Node("piece", operands[1], operands[0]), Node("otherwise", operands[2])),
            "log2" or "log10" => Apply("log", Node("logbase", Node("cn", function.Name[3..])), operands[0]),
            "asin" or "acos" or "atan" => Apply("arc" + function.Name[1..], operands),
            "log" => Apply("ln", operands),
            "sqrt" => Apply("root", operands),
            "ceil" => Apply("ceiling", operands),
            "^" => Apply("power", operands),
            _ => Apply(
                MathMLReader.Relations.FirstOrDefault(pair => pair.Value == function).Key ?? function.Name,
                operands
            ),
        };
}
