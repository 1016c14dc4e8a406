using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Exchange;

/// <summary>
/// What each id of an SBML model is called in a study, what it stands for in a formula, and what changes it.
/// </summary>
internal sealed class SbmlSymbols
{
    private readonly SbmlFile file;
    private readonly Dictionary<string, XElement> declared = [];
    private readonly Dictionary<string, string> names = [];
    private readonly Dictionary<(string Kind, string Id), XElement> setters = [];
    private readonly HashSet<string> changing = [];
    private readonly HashSet<string> mentioned;
    private readonly IdentifierAllocator identifierAllocator = new(["t"], allowsLeadingUnderscore: true);
    private readonly MathMLReader reader;

    /// <param name="file">The model.</param>
    /// <param name="start">The study's time at the model's time 0.</param>
    /// <exception cref="StudyException">An id is repeated, or a rule sets what it cannot.</exception>
    public SbmlSymbols(SbmlFile file, double start)
    {
        this.file = file;
        Start = start;
        var model = file.Model;
        var references = model
            .ListOf("Reactions")
            .SelectMany(SpeciesReferences)
            .Where(reference => reference.Id().Length > 0);
        foreach (
            var element in ((string[])["Species", "Parameters", "Compartments", "Reactions"])
                .SelectMany(model.ListOf)
                .Concat(references)
        )
        {
            if (element.Id().Length == 0 || !declared.TryAdd(element.Id(), element))
            {
                throw file.Invalid(element, LocalizedText.Of("this element's id is missing, or is not its own"));
            }

            names[element.Id()] = identifierAllocator.Allocate(element.Id());
        }

        foreach (
            var setter in model
                .ListOf("Rules")
                .Concat(model.ListOf("InitialAssignments"))
                .Where(element => element.Formula() is not null)
        )
        {
            var id = Resolve(setter, setter.Name.LocalName == "initialAssignment" ? "symbol" : "variable").Id();
            if (
                !setters.TryAdd((setter.Name.LocalName, id), setter)
                || (AssignmentRule(id) is not null && (RateRule(id) ?? InitialAssignment(id)) is not null)
            )
            {
                throw file.Invalid(setter, LocalizedText.Of($"{id} is set by two rules"));
            }
        }

        EventTargets =
        [
            .. model
                .ListOf("Events")
                .SelectMany(item => item.ListOf("EventAssignments"))
                .Select(change => NameOf(Resolve(change, "variable").Id())),
        ];
        changing.UnionWith(
            declared
                .Values.Where(element =>
                    IsReactingSpecies(element)
                    || element.Name.LocalName == "reaction"
                    || (AssignmentRule(element.Id()) ?? RateRule(element.Id())) is not null
                )
                .Select(element => element.Id())
                .Select(NameOf)
                .Concat(EventTargets)
        );
        mentioned =
        [
            .. model.Descendants().Where(node => node.Name.LocalName == "ci").Select(node => node.Value.Trim()),
        ];
        reader = new MathMLReader(
            file,
            Symbol.Time - start,
            model.Descendants().Any(element => element.Id() == "pi") ? Math.PI : new NamedConstant("pi", Math.PI)
        );
    }

    public double Start { get; }

    /// <summary>The names that events set.</summary>
    public HashSet<string> EventTargets { get; }

    public IEnumerable<XElement> Declared => declared.Values;

    public static IEnumerable<XElement> SpeciesReferences(XElement reaction) =>
        reaction.ListOf("Reactants").Concat(reaction.ListOf("Products"));

    /// <summary>Whether it is a species that reactions may change.</summary>
    public static bool IsReactingSpecies(XElement element) =>
        element.Name.LocalName == "species"
        && element.BooleanAttribute("boundaryCondition") != true
        && element.BooleanAttribute("constant") != true;

    public string NameOf(string id) => names[id];

    public string AllocateName(string wish) => identifierAllocator.Allocate(wish);

    public bool IsDeclared(string id) => declared.ContainsKey(id);

    public bool IsMentioned(string id) => mentioned.Contains(id);

    public XElement? AssignmentRule(string id) => setters.GetValueOrDefault(("assignmentRule", id));

    public XElement? RateRule(string id) => setters.GetValueOrDefault(("rateRule", id));

    public XElement? InitialAssignment(string id) => setters.GetValueOrDefault(("initialAssignment", id));

    /// <summary>The element whose id an attribute gives.</summary>
    public XElement Resolve(XElement element, string attribute) =>
        declared.TryGetValue(element.TextAttribute(attribute) ?? "", out var found)
        && (
            attribute is "compartment" or "species"
                ? found.Name.LocalName == attribute
                : found.Name.LocalName != "reaction"
        )
            ? found
            : throw file.Invalid(
                element,
                LocalizedText.Of($"the {attribute} \"{element.TextAttribute(attribute)}\" is not declared")
            );

    /// <summary>
    /// Whether a compartment's size is 1 for good, or it has none. Formulas then read better without it.
    /// </summary>
    public bool IsUnitCompartment(XElement compartment) =>
        compartment.Name.LocalName == "compartment"
        && (file.NumberAttribute(compartment, "size") ?? 1) == 1
        && InitialAssignment(compartment.Id()) is null
        && !changing.Contains(NameOf(compartment.Id()));

    /// <summary>The size of the compartment that a species is in.</summary>
    public Expr CompartmentSize(XElement species) => ExpressionFor(Resolve(species, "compartment").Id())!;

    /// <summary>
    /// What turns the value that SBML's formulas mean into the study's, in which a species is its amount.
    /// </summary>
    public Expr AmountFactor(XElement element) =>
        element.Name.LocalName == "species"
        && element.BooleanAttribute("hasOnlySubstanceUnits") != true
        && (file.Level == 3 || Resolve(element, "compartment").TextAttribute("spatialDimensions") != "0")
            ? CompartmentSize(element)
            : 1;

    public Expr? ExpressionFor(string id) =>
        !declared.TryGetValue(id, out var element) ? null
        : IsUnitCompartment(element) ? 1
        : new Symbol(names[id]) / AmountFactor(element);

    /// <summary>An element's formula, times a factor; null if it has none.</summary>
    public Expr? ReadFormula(XElement? holder, Expr? factor = null, IReadOnlyDictionary<string, Expr>? locals = null) =>
        holder?.Formula() is { } node
            ? ((factor ?? 1) * reader.Read(node, id => locals?.GetValueOrDefault(id) ?? ExpressionFor(id))).Rewrite(
                Cancelled
            )
            : null;

    /// <summary>A formula as it is at the start.</summary>
    public Expr AtStart(Expr formula) =>
        formula.Substitute(name =>
            name == Symbol.Time.Name ? Start
            : changing.Contains(name) ? new InitialValue(name)
            : null
        );

    /// <summary>Takes out a size that both multiplies and divides, and a shift of time that is undone.</summary>
    private Expr Cancelled(Expr node)
    {
        var kept = node.Operands.ToList();
        foreach (var operand in node.Operands)
        {
            var partner = (node, operand) switch
            {
                (Product, Reciprocal { Operand: Symbol size })
                    when declared.GetValueOrDefault(size.Name)?.Name.LocalName == "compartment" => size,
                (Sum, Number or Negation { Operand: Number }) when operand.Equals(Build.Constant(Start)) => -operand,
                _ => null,
            };
            if (partner is not null && kept.Remove(partner))
            {
                kept.Remove(operand);
            }
        }

        return kept.Count == node.Operands.Length ? node
            : node is Sum ? Build.Sum(kept)
            : Build.Product(kept);
    }
}
