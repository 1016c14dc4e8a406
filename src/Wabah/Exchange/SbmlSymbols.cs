using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Exchange;

/// <summary>
/// The symbol table of an SBML import. For each id, it knows the element that declares it, its name in the study, the
/// rules that set it, and what it stands for in a formula.
/// </summary>
/// <remarks>
/// In SBML a "compartment" is a vessel that holds species, and a species in a formula usually means its concentration
/// there. In the study a species is always its amount, so formulas are read with amount/size in its place.
/// </remarks>
internal sealed class SbmlSymbols
{
    private static readonly string[] DeclaringLists = ["Species", "Parameters", "Compartments", "Reactions"];

    private readonly SbmlFile file;
    private readonly MathMLReader reader;
    private readonly IdentifierAllocator nameAllocator = new([Symbol.Time.Name], allowsLeadingUnderscore: true);
    private readonly Dictionary<string, XElement> elementsById = [];
    private readonly Dictionary<string, string> namesById = [];
    private readonly Dictionary<(string Tag, string Id), XElement> rules = [];
    private readonly HashSet<string> eventTargets = [];

    /// <summary>The names of everything that a reaction, a rule or an event may change.</summary>
    private readonly HashSet<string> varyingNames = [];

    /// <summary>Those of them that may change between events too.</summary>
    private readonly HashSet<string> movingNames = [];

    private readonly HashSet<string> idsUsedInFormulas;

    /// <exception cref="StudyException">An id is missing or repeated, or a rule sets what it may not.</exception>
    public SbmlSymbols(SbmlFile file, double startTime)
    {
        this.file = file;
        StartTime = startTime;
        CollectDeclarations();
        CollectRules();
        CollectEventTargets();
        CollectVaryingNames();

        var idNodes = file.Model.Descendants().Where(node => node.Tag() == "ci");
        idsUsedInFormulas = [.. idNodes.Select(node => node.Value.Trim())];

        // If the model has a pi of its own, the constant must be written as a number.
        var declaresPi = file.Model.Descendants().Any(element => element.Id() == "pi");
        Expr pi = declaresPi ? Math.PI : new NamedConstant("pi", Math.PI);
        RatesOfChange = new SbmlRatesOfChange(file, AllocateMovingName);
        reader = new MathMLReader(file, Symbol.Time - startTime, pi, RateOf);
    }

    /// <summary>The rates of change that the formulas read so far have used.</summary>
    public SbmlRatesOfChange RatesOfChange { get; }

    /// <summary>The study's time at the SBML model's time 0.</summary>
    public double StartTime { get; }

    /// <summary>The names that events set.</summary>
    public IReadOnlySet<string> EventTargets => eventTargets;

    /// <summary>
    /// The species, parameters, compartments and reactions, and the species references that have ids.
    /// </summary>
    public IEnumerable<XElement> Declared => elementsById.Values;

    public string NameOf(string id) => namesById[id];

    /// <summary>A name for something that the import adds to the study.</summary>
    public string AllocateName(string preferred) => nameAllocator.Allocate(preferred);

    public bool IsDeclared(string id) => elementsById.ContainsKey(id);

    public bool IsUsedInFormula(string id) => idsUsedInFormulas.Contains(id);

    public XElement? AssignmentRule(string id) => rules.GetValueOrDefault(("assignmentRule", id));

    public XElement? RateRule(string id) => rules.GetValueOrDefault(("rateRule", id));

    public XElement? InitialAssignment(string id) => rules.GetValueOrDefault(("initialAssignment", id));

    public bool IsChangedByRule(string id) => AssignmentRule(id) is not null || RateRule(id) is not null;

    /// <summary>The element that an attribute refers to by its id.</summary>
    /// <exception cref="StudyException">No element of the right kind has that id.</exception>
    public XElement Resolve(XElement element, string attribute)
    {
        var id = element.TextAttribute(attribute);
        if (!elementsById.TryGetValue(id ?? "", out var target) || !MayReferTo(attribute, target))
        {
            throw file.Invalid(element, LocalizedText.Of($"the {attribute} \"{id}\" is not declared"));
        }

        return target;
    }

    /// <summary>
    /// Whether it is a compartment whose size is always 1, or is not given. Such a size is left out of formulas.
    /// </summary>
    public bool IsUnitCompartment(XElement element) =>
        element.Tag() == "compartment"
        && file.NumberAttribute(element, "size") is null or 1
        && InitialAssignment(element.Id()) is null
        && !varyingNames.Contains(NameOf(element.Id()));

    /// <summary>The size of the compartment that a species is in.</summary>
    public Expr CompartmentSize(XElement species) => ExpressionFor(Resolve(species, "compartment").Id())!;

    /// <summary>
    /// The factor from an element's value in SBML's formulas to its value in the study. It is the compartment's size
    /// for a species that stands for its concentration, and 1 for everything else.
    /// </summary>
    public Expr AmountFactor(XElement element) => StandsForConcentration(element) ? CompartmentSize(element) : 1;

    /// <summary>What an id stands for in a formula; null if it is not declared.</summary>
    public Expr? ExpressionFor(string id)
    {
        if (!elementsById.TryGetValue(id, out var element))
        {
            return null;
        }

        return IsUnitCompartment(element) ? 1 : new Symbol(NameOf(id)) / AmountFactor(element);
    }

    /// <summary>
    /// Reads an element's formula. It gives null if there is no element, or the element has no formula.
    /// </summary>
    /// <param name="element">A rule, a kinetic law, a trigger or the like.</param>
    /// <param name="factor">What to multiply the formula by, such as an <see cref="AmountFactor"/>.</param>
    /// <param name="locals">A reaction's local parameters, which hide the model's own ids.</param>
    public Expr? ReadFormula(XElement? element, Expr? factor = null, IReadOnlyDictionary<string, Expr>? locals = null)
    {
        if (element?.Formula() is not { } node)
        {
            return null;
        }

        var formula = reader.Read(node, id => locals?.GetValueOrDefault(id) ?? ExpressionFor(id));
        var scaled = (factor ?? 1) * formula;
        return scaled.Rewrite(CancelConversions);
    }

    /// <summary>A formula with each varying quantity replaced by its value at the start.</summary>
    public Expr AtStart(Expr formula) => formula.Substitute(InitialValueOf);

    /// <summary>
    /// The attributes "compartment" and "species" need an element of that kind. Others take any but a reaction.
    /// </summary>
    private static bool MayReferTo(string attribute, XElement target) =>
        attribute is "compartment" or "species" ? target.Tag() == attribute : target.Tag() != "reaction";

    private void CollectDeclarations()
    {
        var references = file.Model.ListOf("Reactions").SelectMany(reaction => reaction.SpeciesReferences());
        var namedReferences = references.Where(reference => reference.Id().Length > 0);
        foreach (var element in DeclaringLists.SelectMany(file.Model.ListOf).Concat(namedReferences))
        {
            var id = element.Id();
            if (id.Length == 0 || IsDeclared(id))
            {
                throw file.Invalid(element, LocalizedText.Of("this element's id is missing, or is not its own"));
            }

            elementsById[id] = element;
            namesById[id] = nameAllocator.Allocate(id);
        }
    }

    private void CollectRules()
    {
        var elements = file.Model.ListOf("Rules").Concat(file.Model.ListOf("InitialAssignments"));
        foreach (var rule in elements.Where(element => element.Formula() is not null))
        {
            var targetAttribute = rule.Tag() == "initialAssignment" ? "symbol" : "variable";
            var id = Resolve(rule, targetAttribute).Id();
            var isFirstOfItsKind = rules.TryAdd((rule.Tag(), id), rule);
            if (!isFirstOfItsKind || HasConflictingRules(id))
            {
                throw file.Invalid(rule, LocalizedText.Of($"{id} is set by two rules"));
            }
        }
    }

    /// <summary>
    /// An assignment rule gives the value at all times, so it leaves no room for a rate or an initial value.
    /// </summary>
    private bool HasConflictingRules(string id) =>
        AssignmentRule(id) is not null && (RateRule(id) is not null || InitialAssignment(id) is not null);

    private void CollectEventTargets()
    {
        var assignments = file.Model.ListOf("Events").SelectMany(element => element.ListOf("EventAssignments"));
        foreach (var assignment in assignments)
        {
            var target = Resolve(assignment, "variable");
            eventTargets.Add(NameOf(target.Id()));
        }
    }

    private void CollectVaryingNames()
    {
        var references = file.Model.ListOf("Reactions").SelectMany(reaction => reaction.SpeciesReferences());
        var idsInReactions = references.Select(reference => reference.TextAttribute("species")).ToHashSet();
        foreach (var (id, element) in elementsById)
        {
            var reacts = element.IsReactingSpecies() && idsInReactions.Contains(id);

            // In a formula, a reaction's id stands for its rate.
            if (reacts || element.Tag() == "reaction" || IsChangedByRule(id))
            {
                movingNames.Add(NameOf(id));
            }
        }

        varyingNames.UnionWith(movingNames);
        varyingNames.UnionWith(eventTargets);
    }

    private Expr RateOf(Expr expression) => RatesOfChange.RateOf(expression, movingNames.Contains);

    private string AllocateMovingName(string preferred)
    {
        var name = AllocateName(preferred);
        movingNames.Add(name);
        varyingNames.Add(name);
        return name;
    }

    private bool StandsForConcentration(XElement element)
    {
        if (element.Tag() != "species" || element.BooleanAttribute("hasOnlySubstanceUnits") == true)
        {
            return false;
        }

        // In Level 2, a species in a compartment of no dimensions stands for its amount.
        return file.Level == 3 || Resolve(element, "compartment").TextAttribute("spatialDimensions") != "0";
    }

    private Expr? InitialValueOf(string name)
    {
        if (name == Symbol.Time.Name)
        {
            return StartTime;
        }

        return varyingNames.Contains(name) ? new InitialValue(name) : null;
    }

    /// <summary>
    /// Removes the conversions that undo each other. With a compartment V, <c>V*k*A/V</c> becomes <c>k*A</c>. With a
    /// start time of 10, <c>t - 10 + 10</c> becomes <c>t</c>.
    /// </summary>
    private Expr CancelConversions(Expr node)
    {
        var kept = node.Operands.ToList();
        foreach (var operand in node.Operands)
        {
            if (InverseOfConversion(node, operand) is { } inverse && kept.Contains(inverse))
            {
                kept.Remove(inverse);
                kept.Remove(operand);
            }
        }

        if (kept.Count == node.Operands.Length)
        {
            return node;
        }

        return node is Sum ? Build.Sum(kept) : Build.Product(kept);
    }

    /// <summary>
    /// What would cancel an operand that divides by a size or adds the start time; null for any other operand.
    /// </summary>
    private Expr? InverseOfConversion(Expr node, Expr operand) =>
        (node, operand) switch
        {
            (Product, Reciprocal { Operand: Symbol divisor }) when IsCompartment(divisor) => divisor,
            (Sum, _) when operand.Equals(Build.Constant(StartTime)) => -operand,
            _ => null,
        };

    private bool IsCompartment(Symbol symbol) => elementsById.GetValueOrDefault(symbol.Name)?.Tag() == "compartment";
}
