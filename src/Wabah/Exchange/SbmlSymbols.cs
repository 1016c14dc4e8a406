using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Language;
using Wabah.Models;

namespace Wabah.Exchange;

/// <summary>
/// What each id of an SBML model is called in a study, what it stands for in a formula, and what changes it.
/// </summary>
internal sealed class SbmlSymbols
{
    private readonly Sbml file;
    private readonly Dictionary<string, XElement> declared = [];
    private readonly Dictionary<string, string> names = [];
    private readonly Dictionary<(string Kind, string Id), XElement> setters = [];
    private readonly HashSet<string> changing = [];
    private readonly HashSet<string> mentioned;
    private readonly Identifiers identifiers = new(["t"], allowsLeadingUnderscore: true);
    private readonly MathMLReader reader;

    /// <param name="file">The model.</param>
    /// <param name="start">The study's time at the model's time 0.</param>
    /// <exception cref="StudyException">An id is repeated, or a rule sets what it cannot.</exception>
    public SbmlSymbols(Sbml file, double start)
    {
        this.file = file;
        Start = start;
        var model = file.Model;
        var references = model.All("Reactions").SelectMany(Participants).Where(reference => reference.Id().Length > 0);
        foreach (
            var element in ((string[])["Species", "Parameters", "Compartments", "Reactions"])
                .SelectMany(model.All)
                .Concat(references)
        )
        {
            if (element.Id().Length == 0 || !declared.TryAdd(element.Id(), element))
            {
                throw file.Fault(element, LocalizedText.Of("this element's id is missing, or is not its own"));
            }

            names[element.Id()] = identifiers.Take(element.Id());
        }

        foreach (
            var setter in model
                .All("Rules")
                .Concat(model.All("InitialAssignments"))
                .Where(element => element.Formula() is not null)
        )
        {
            var id = Target(setter, setter.Name.LocalName == "initialAssignment" ? "symbol" : "variable").Id();
            if (
                !setters.TryAdd((setter.Name.LocalName, id), setter)
                || (Rule(id) is not null && (RateRule(id) ?? Initial(id)) is not null)
            )
            {
                throw file.Fault(setter, LocalizedText.Of($"{id} is set by two rules"));
            }
        }

        Jumped =
        [
            .. model
                .All("Events")
                .SelectMany(item => item.All("EventAssignments"))
                .Select(change => NameOf(Target(change, "variable").Id())),
        ];
        changing.UnionWith(
            declared
                .Values.Where(element =>
                    IsMoved(element)
                    || element.Name.LocalName == "reaction"
                    || (Rule(element.Id()) ?? RateRule(element.Id())) is not null
                )
                .Select(element => element.Id())
                .Select(NameOf)
                .Concat(Jumped)
        );
        mentioned =
        [
            .. model.Descendants().Where(node => node.Name.LocalName == "ci").Select(node => node.Value.Trim()),
        ];
        reader = new MathMLReader(
            file,
            Symbol.Time - start,
            model.Descendants().Any(element => element.Id() == "pi") ? Math.PI : new Literal("pi", Math.PI)
        );
    }

    public double Start { get; }

    /// <summary>The names that events set.</summary>
    public HashSet<string> Jumped { get; }

    public IEnumerable<XElement> Declared => declared.Values;

    public static IEnumerable<XElement> Participants(XElement reaction) =>
        reaction.All("Reactants").Concat(reaction.All("Products"));

    /// <summary>Whether it is a species that reactions may change.</summary>
    public static bool IsMoved(XElement element) =>
        element.Name.LocalName == "species"
        && element.Is("boundaryCondition") != true
        && element.Is("constant") != true;

    public string NameOf(string id) => names[id];

    public string NewName(string wish) => identifiers.Take(wish);

    public bool IsDeclared(string id) => declared.ContainsKey(id);

    public bool IsMentioned(string id) => mentioned.Contains(id);

    public XElement? Rule(string id) => setters.GetValueOrDefault(("assignmentRule", id));

    public XElement? RateRule(string id) => setters.GetValueOrDefault(("rateRule", id));

    public XElement? Initial(string id) => setters.GetValueOrDefault(("initialAssignment", id));

    /// <summary>The element whose id an attribute gives.</summary>
    public XElement Target(XElement element, string attribute) =>
        declared.TryGetValue(element.Text(attribute) ?? "", out var found)
        && (
            attribute is "compartment" or "species"
                ? found.Name.LocalName == attribute
                : found.Name.LocalName != "reaction"
        )
            ? found
            : throw file.Fault(
                element,
                LocalizedText.Of($"the {attribute} \"{element.Text(attribute)}\" is not declared")
            );

    /// <summary>
    /// Whether a compartment's size is 1 for good, or it has none. Formulas then read better without it.
    /// </summary>
    public bool IsUnit(XElement compartment) =>
        compartment.Name.LocalName == "compartment"
        && (file.Attribute(compartment, "size") ?? 1) == 1
        && Initial(compartment.Id()) is null
        && !changing.Contains(NameOf(compartment.Id()));

    /// <summary>The size of the compartment that a species is in.</summary>
    public Expr Size(XElement species) => Meaning(Target(species, "compartment").Id())!;

    /// <summary>
    /// What turns the value that SBML's formulas mean into the study's, in which a species is its amount.
    /// </summary>
    public Expr Scale(XElement element) =>
        element.Name.LocalName == "species"
        && element.Is("hasOnlySubstanceUnits") != true
        && (file.Level == 3 || Target(element, "compartment").Text("spatialDimensions") != "0")
            ? Size(element)
            : 1;

    public Expr? Meaning(string id) =>
        !declared.TryGetValue(id, out var element) ? null
        : IsUnit(element) ? 1
        : new Symbol(names[id]) / Scale(element);

    /// <summary>An element's formula, times a factor; null if it has none.</summary>
    public Expr? Read(XElement? holder, Expr? factor = null, IReadOnlyDictionary<string, Expr>? locals = null) =>
        holder?.Formula() is { } node
            ? ((factor ?? 1) * reader.Read(node, id => locals?.GetValueOrDefault(id) ?? Meaning(id))).Rewrite(Cancelled)
            : null;

    /// <summary>A formula as it is at the start.</summary>
    public Expr AtStart(Expr formula) =>
        formula.Substitute(name =>
            name == Symbol.Time.Name ? Start
            : changing.Contains(name) ? new StartValue(name)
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
