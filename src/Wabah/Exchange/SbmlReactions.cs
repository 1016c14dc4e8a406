using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Exchange;

/// <summary>
/// Imports the reactions of an SBML model. A reaction that moves as much into one species as out of another becomes a
/// flow, as does one that changes a single species. Any other, such as A + B → C, becomes a term in the differential
/// equation of each species that it changes. A compartment of a study cannot have both flows and an equation, so every
/// reaction that is linked to such a reaction by shared species becomes a term too.
/// </summary>
internal sealed class SbmlReactions(
    SbmlFile file,
    SbmlSymbols symbols,
    StudyTextBuilder text,
    DiagnosticBag diagnostics
)
{
    /// <summary>The local parameters of all reactions. Several may have the same id.</summary>
    private readonly ILookup<string, XElement> localParametersById = file
        .Model.ListOf("Reactions")
        .SelectMany(LocalParametersOf)
        .ToLookup(parameter => parameter.Id());

    /// <summary>
    /// The stoichiometry that a species reference gives as a number. Level 2 has a default of 1; Level 3 has none.
    /// </summary>
    public static Expr? StoichiometryAttribute(SbmlFile file, XElement reference)
    {
        if (file.NumberAttribute(reference, "stoichiometry") is { } value)
        {
            return MathMLReader.Constant(value);
        }

        return file.Level == 2 ? Expr.One : null;
    }

    /// <summary>Adds the flows and the equations. Returns the ids of the species that they change.</summary>
    public HashSet<string> AddStatements()
    {
        var reactions = ReadReactions();
        var reactionsBySpecies = GroupBySpecies(reactions);
        var speciesNeedingEquations = Graph.Reachable(
            reactions.Where(reaction => !reaction.CanBeFlow).SelectMany(reaction => reaction.SpeciesIds),
            id => reactionsBySpecies[id].SelectMany(reaction => reaction.SpeciesIds)
        );

        foreach (var reaction in reactions)
        {
            var isFlow = reaction.CanBeFlow && !speciesNeedingEquations.Overlaps(reaction.SpeciesIds);
            AddReaction(reaction, isFlow);
        }

        var idsInFileOrder = symbols.Declared.Select(element => element.Id());
        foreach (var id in idsInFileOrder.Where(speciesNeedingEquations.Contains))
        {
            var terms = reactionsBySpecies[id].Select(reaction => reaction.NetChanges[id] * RateSymbol(reaction));
            text.Add(StudySection.Equations, $"{symbols.NameOf(id)}' = {Build.Sum(terms)}");
        }

        return [.. reactions.SelectMany(reaction => reaction.SpeciesIds)];
    }

    /// <summary>Level 3 calls them local parameters, and Level 2 just parameters.</summary>
    private static IEnumerable<XElement> LocalParametersOf(XElement reaction) =>
        reaction.Child("kineticLaw") is { } law ? law.ListOf("LocalParameters").Concat(law.ListOf("Parameters")) : [];

    private static ILookup<string, Reaction> GroupBySpecies(List<Reaction> reactions)
    {
        var changes =
            from reaction in reactions
            from id in reaction.SpeciesIds
            select (SpeciesId: id, Reaction: reaction);
        return changes.ToLookup(change => change.SpeciesId, change => change.Reaction);
    }

    private Symbol RateSymbol(Reaction reaction) => new(symbols.NameOf(reaction.Id));

    /// <summary>A reaction's rate gets a definition of its own, unless it is used only by its flow.</summary>
    private void AddReaction(Reaction reaction, bool isFlow)
    {
        if (isFlow && !symbols.IsUsedInFormula(reaction.Id))
        {
            AddFlow(reaction, reaction.Rate);
            return;
        }

        var name = symbols.NameOf(reaction.Id);
        text.Add(StudySection.ReactionRates, $"{name} = {reaction.Rate}", reaction.Element.Description(name));
        if (isFlow)
        {
            AddFlow(reaction, RateSymbol(reaction));
        }
    }

    private void AddFlow(Reaction reaction, Expr rate)
    {
        var from = reaction.ConsumedId is { } consumed ? symbols.NameOf(consumed) : null;
        var to = reaction.ProducedId is { } produced ? symbols.NameOf(produced) : null;
        var amount = reaction.AmountMoved;
        var name = reaction.Element.TextAttribute("name");
        var comment = string.IsNullOrEmpty(name) || name == reaction.Id ? reaction.Id : $"{reaction.Id}: {name}";

        // A reversible reaction whose rate is "forward - backward" becomes two flows, so that neither is negative.
        var isReversible = reaction.Element.BooleanAttribute("reversible") == true;
        if (isReversible && rate is Sum { Operands: [not Negation and var forward, Negation backward] })
        {
            AddFlowLine(from, to, amount * forward, comment);
            AddFlowLine(to, from, amount * backward.Operand, comment + ", backwards");
        }
        else
        {
            AddFlowLine(from, to, amount * rate, comment);
        }
    }

    private void AddFlowLine(string? from, string? to, Expr rate, string comment) =>
        text.Add(StudySection.Flows, $"{FlowTotal.FormatArrow(from, to)} : {rate}", comment);

    private List<Reaction> ReadReactions()
    {
        List<Reaction> reactions = [];
        foreach (var element in file.Model.ListOf("Reactions"))
        {
            if (diagnostics.TryRun(() => ReadReaction(element)) is { } reaction)
            {
                reactions.Add(reaction);
            }
        }

        return reactions;
    }

    /// <summary>Null for a reaction that has no rate and no effect.</summary>
    private Reaction? ReadReaction(XElement element)
    {
        var id = element.Id();
        if (element.BooleanAttribute("fast") == true)
        {
            throw file.Unsupported(element, LocalizedText.Of($"fast reactions, such as {id}"));
        }

        var netChanges = ReadNetChanges(element);
        if (netChanges.Keys.FirstOrDefault(symbols.IsChangedByRule) is { } speciesId)
        {
            throw file.Invalid(element, LocalizedText.Of($"{speciesId} is changed by both a reaction and a rule"));
        }

        var locals = new Dictionary<string, Expr>();
        foreach (var parameter in LocalParametersOf(element).DistinctBy(parameter => parameter.Id()))
        {
            locals[parameter.Id()] = AddLocalParameter(parameter, id);
        }

        if (symbols.ReadFormula(element.Child("kineticLaw"), locals: locals) is { } rate)
        {
            return new Reaction(element, rate, netChanges);
        }

        if (netChanges.Count > 0 || symbols.IsUsedInFormula(id))
        {
            throw file.Unsupported(element, LocalizedText.Of($"reactions without a kinetic law, such as {id}"));
        }

        return null;
    }

    /// <summary>
    /// A study has no local names, so this becomes a parameter. If its id is not unique, the reaction's goes before it.
    /// </summary>
    private Symbol AddLocalParameter(XElement parameter, string reactionId)
    {
        var id = parameter.Id();
        var isUnique = localParametersById[id].Count() == 1 && !symbols.IsDeclared(id);
        var name = symbols.AllocateName(isUnique ? id : $"{reactionId}_{id}");
        var value = file.NumberAttribute(parameter, "value") ?? throw file.MissingValue(parameter);
        var description = parameter.Description(id) ?? id;
        text.Add(StudySection.Parameters, $"{name} = {MathMLReader.Constant(value)}", $"{description} in {reactionId}");
        return new Symbol(name);
    }

    private Dictionary<string, Expr> ReadNetChanges(XElement reaction)
    {
        var netChanges = new Dictionary<string, Expr>();
        var referencesBySpecies = reaction
            .SpeciesReferences()
            .GroupBy(reference => symbols.Resolve(reference, "species"));
        foreach (var references in referencesBySpecies)
        {
            var species = references.Key;
            if (!species.IsReactingSpecies())
            {
                continue;
            }

            var change = NetStoichiometry(references) * ConversionFactor(species);
            if (!change.IsZero)
            {
                netChanges[species.Id()] = change;
            }
        }

        return netChanges;
    }

    /// <summary>
    /// What a reaction produces of a species, less what it consumes. If these are numbers, it is one number.
    /// </summary>
    private Expr NetStoichiometry(IEnumerable<XElement> references)
    {
        var net = Build.Sum(references.Select(SignedStoichiometry));
        return net.Names().Any() ? net : MathMLReader.Constant(net.Evaluate(_ => 0));
    }

    private Expr SignedStoichiometry(XElement reference)
    {
        var stoichiometry = symbols.ReadFormula(reference.Child("stoichiometryMath"))
            ?? symbols.ExpressionFor(reference.Id())
            ?? StoichiometryAttribute(file, reference)
            ?? throw file.MissingValue(reference);
        var isReactant = reference.Parent!.Tag() == "listOfReactants";
        return isReactant ? -stoichiometry : stoichiometry;
    }

    /// <summary>
    /// The factor from a reaction's units to a species' units: the species' own, or else the model's, or else 1.
    /// </summary>
    private Expr ConversionFactor(XElement species)
    {
        const string Attribute = "conversionFactor";
        var owner = species.TextAttribute(Attribute) is null ? file.Model : species;
        if (owner.TextAttribute(Attribute) is null)
        {
            return 1;
        }

        var parameter = symbols.Resolve(owner, Attribute);
        return symbols.ExpressionFor(parameter.Id())!;
    }

    /// <param name="Element">The <c>reaction</c> element.</param>
    /// <param name="Rate">How often it happens in a unit of time.</param>
    /// <param name="NetChanges">
    /// For the id of each species that it changes, the change each time that it happens.
    /// </param>
    private sealed record Reaction(XElement Element, Expr Rate, Dictionary<string, Expr> NetChanges)
    {
        public string Id => Element.Id();

        public IEnumerable<string> SpeciesIds => NetChanges.Keys;

        public bool CanBeFlow =>
            NetChanges.Values.ToList() switch
            {
                [_] => true,
                [var first, var second] => first.Equals(-second),
                _ => false,
            };

        /// <summary>For a flow, the species that it leaves, if any.</summary>
        public string? ConsumedId => SpeciesIds.SingleOrDefault(id => NetChanges[id] is Negation);

        /// <summary>For a flow, the species that it enters, if any.</summary>
        public string? ProducedId => SpeciesIds.SingleOrDefault(id => NetChanges[id] is not Negation);

        /// <summary>For a flow, how much it moves each time that the reaction happens.</summary>
        public Expr AmountMoved
        {
            get
            {
                var change = NetChanges.Values.First();
                return change is Negation loss ? loss.Operand : change;
            }
        }
    }
}
