using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>Binds the statements that make a model: flows, equations, definitions, initial values and jumps.</summary>
internal sealed class StatementBinder(ExpressionBinder expressionBinder, DataBinder data, DiagnosticBag diagnostics)
{
    private readonly BindingContext bindingContext = new(data.BindColumnAtStart);

    public Assumptions BindAssumptions(IReadOnlyList<Statement> statements, bool inScenario) =>
        new(
            [
                .. statements
                    .OfType<DefinitionStatement>()
                    .Select(line => new Definition(
                        Quantity(line.Name),
                        Bind(line.Value),
                        line.Place,
                        line.Description,
                        inScenario
                    ))
                    .Where(definition => definition.Name.Length > 0)
                    .DistinctBy(definition => definition.Name),
            ],
            [
                .. statements
                    .OfType<InitialValueStatement>()
                    .Select(line => new Definition(
                        Initialised(line.Compartment),
                        Bind(line.Value),
                        line.Place,
                        line.Description,
                        inScenario
                    ))
                    .Where(definition => definition.Name.Length > 0)
                    .DistinctBy(definition => definition.Name),
            ],
            [
                .. statements
                    .OfType<OverrideStatement>()
                    .Select(line => new Override(
                        Quantity(line.Name),
                        Bind(line.Value),
                        Time(line.From),
                        Time(line.Until),
                        line.Place,
                        line.Description,
                        inScenario
                    ))
                    .Where(change => change.Name.Length > 0),
            ],
            [.. statements.OfType<JumpStatement>().Select(line => Jump(line, inScenario))]
        );

    /// <summary>
    /// The compartments with their written flows and equations; an equation's flows are yet to be recovered.
    /// </summary>
    public Structure BindStructure(IReadOnlyList<Statement> statements, out Dictionary<int, Place> equations)
    {
        var declared = expressionBinder.Scope.Declarations.Where(name => name.Kind == NameKind.Compartment).ToList();
        var positions = declared.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        int? Position(NameSyntax? name) =>
            name is not null
            && expressionBinder.Scope.Find(name.Name) is { } found
            && positions.TryGetValue(found, out var i)
                ? i
                : null;

        var flows = statements
            .OfType<FlowStatement>()
            .Select(line => new Flow(
                Position(line.Ends.From),
                Position(line.Ends.To),
                Bind(line.Rate),
                line.Place,
                line.Description
            ))
            .ToList();
        foreach (var loop in flows.Where(flow => flow.From == flow.To && flow.From is not null))
        {
            diagnostics.Error(
                DiagnosticCode.WrongKind,
                loop.Place,
                LocalizedText.Of("this flow ends where it starts"),
                LocalizedText.Of("for births, leave the left end empty:  -> S : rate")
            );
        }

        var terms = flows
            .SelectMany(flow => new[] { (flow.From, Rate: -flow.Rate), (flow.To, flow.Rate) })
            .ToLookup(term => term.Item1, term => term.Rate);
        var derivatives = declared.Select((_, i) => Build.Sum(terms[i].OrderBy(term => term is Negation))).ToArray();
        equations = [];
        foreach (var line in statements.OfType<EquationStatement>())
        {
            var rate = Bind(line.Rate);
            if (Position(line.Compartment) is { } i && equations.TryAdd(i, line.Place))
            {
                derivatives[i] = rate;
                CheckHasNoFlow(line, flows.Find(flow => flow.From == i || flow.To == i));
            }
        }

        return new Structure(
            [.. declared.Select(name => name.Name)],
            flows,
            derivatives,
            [.. declared.Select(name => name.Place)],
            false
        );
    }

    private void CheckHasNoFlow(EquationStatement line, Flow? flow)
    {
        if (flow is not null)
        {
            var message = LocalizedText.Of(
                $"{line.Compartment.Name} has both an equation and a flow, on line {flow.Place.Line:plain}"
            );
            diagnostics.Error(
                DiagnosticCode.DefinedTwice,
                line.Compartment.Place,
                message,
                LocalizedText.Of("describe each compartment in one way only")
            );
        }
    }

    private Expr Bind(SyntaxNode syntax) => expressionBinder.Bind(syntax, bindingContext);

    private Expr? Time(SyntaxNode? syntax) => syntax is null ? null : expressionBinder.BindTime(syntax, bindingContext);

    /// <summary>The quantity that a line defines, or no name if that has been found to be something else.</summary>
    private string Quantity(NameSyntax name) =>
        expressionBinder.Scope.Find(name.Name) is { Kind: NameKind.Quantity } found ? found.Name : "";

    private string Initialised(NameSyntax name) => expressionBinder.BindCompartment(name) ?? "";

    private Jump Jump(JumpStatement line, bool inScenario)
    {
        var trigger = line.IsTimed ? Time(line.Trigger)! : ExpressionBinder.AsCondition(Bind(line.Trigger));
        var changes = new List<(string Name, Expr Value)>();
        foreach (var (name, syntax) in line.Changes)
        {
            var target = expressionBinder.BindName(name);
            var value = Bind(syntax);
            if (target is NamedConstant || target.Equals(Symbol.Time))
            {
                expressionBinder.ReportError(
                    DiagnosticCode.WrongKind,
                    name,
                    LocalizedText.Of($"a jump cannot change {name.Name}"),
                    LocalizedText.Of("change a compartment or a parameter of the study")
                );
            }
            else if (changes.Exists(change => change.Name == target.ToString()))
            {
                expressionBinder.ReportError(
                    DiagnosticCode.DefinedTwice,
                    name,
                    LocalizedText.Of($"this jump changes {name.Name} twice"),
                    LocalizedText.Of("keep one of the changes")
                );
            }
            else if (!ExpressionBinder.IsFaulty(target))
            {
                changes.Add((target.ToString(), value));
            }
        }

        return new Jump(line.IsTimed, trigger, changes, line.Place, line.Description, inScenario);
    }
}
