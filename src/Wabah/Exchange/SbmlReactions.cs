using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Syntax;

namespace Wabah.Exchange;

/// <summary>
/// Imports the reactions of an SBML model. A reaction that moves whole numbers of its species becomes one line, such as
/// <c>A + 2*B -> C : rate</c>, and so stays one event. Of the others, one that moves as much into one species as out of
/// another becomes a flow, as does one that changes a single species. The rest become terms in the differential
/// equations of their species. A compartment of a study cannot have both flows and an equation, so every reaction that
/// is linked to such a reaction by shared species becomes a term too.
/// </summary>
internal sealed class SbmlReactions(
    SbmlFile file,
    SbmlSymbols symbols,
    StudyTextBuilder text,
    DiagnosticBag diagnostics
)
{
    private const int LongestSpacedSide = 80;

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
        HashSet<string> SpeciesLinkedTo(Func<Reaction, bool> test) =>
            Graph.Reachable(reactions.Where(test).SelectMany(reaction => reaction.SpeciesIds), id =>
                reactionsBySpecies[id].SelectMany(reaction => reaction.SpeciesIds)
            );

        var speciesNeedingEquations = SpeciesLinkedTo(reaction => !reaction.CanBeFlow && !reaction.MovesWholeNumbers);
        var speciesInNetworks = SpeciesLinkedTo(reaction => !reaction.CanBeFlow);
        foreach (var reaction in reactions)
        {
            // In a network of reactions, each rate is worth a name by which it can be shown.
            var isInNetwork = !reaction.CanBeFlow || speciesInNetworks.Overlaps(reaction.SpeciesIds);
            var rate = isInNetwork || symbols.IsUsedInFormula(reaction.Id) ? DefineRate(reaction) : reaction.Rate;
            if (reaction.NetChanges.Count > 0 && !speciesNeedingEquations.Overlaps(reaction.SpeciesIds))
            {
                AddFlows(reaction, rate);
            }
        }

        if (reactions.Find(reaction => !reaction.MovesWholeNumbers) is { } fractional)
        {
            WarnOfAmounts(fractional);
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

    private Symbol DefineRate(Reaction reaction)
    {
        var name = symbols.NameOf(reaction.Id);
        text.Add(StudySection.ReactionRates, $"{name} = {reaction.Rate}", reaction.Element.Description(name));
        return RateSymbol(reaction);
    }

    /// <summary>A reversible reaction becomes two lines if it can, so that neither rate is negative.</summary>
    private void AddFlows(Reaction reaction, Expr rate)
    {
        var name = reaction.Element.TextAttribute("name");
        var comment = string.IsNullOrEmpty(name) || name == reaction.Id ? reaction.Id : $"{reaction.Id}: {name}";
        var left = WriteSide(reaction, isConsumed: true);
        var right = WriteSide(reaction, isConsumed: false);
        var amount = reaction.MovesWholeNumbers ? 1 : reaction.AmountMoved;

        if (FindDirections(reaction) is { } directions)
        {
            AddFlowLine(left, right, amount * directions.Forward, comment);
            AddFlowLine(right, left, amount * directions.Backward, comment + ", backwards");
        }
        else
        {
            AddFlowLine(left, right, amount * rate, comment);
        }
    }

    /// <summary>Null if the reaction is irreversible, or its rate does not show two directions.</summary>
    private ReversibleRate? FindDirections(Reaction reaction)
    {
        var stated = reaction.Element.BooleanAttribute("reversible");
        var isReversible = stated ?? file.Level == 2;
        var reactant = reaction.SpeciesIds.Where(reaction.Consumes).Select(symbols.NameOf).FirstOrDefault();
        var product = reaction.SpeciesIds.Where(id => !reaction.Consumes(id)).Select(symbols.NameOf).FirstOrDefault();
        return isReversible
            ? ReversibleRate.Find(reaction.Rate, reactant, product, isStated: stated is not null)
            : null;
    }

    /// <summary>The reactants or the products, as a study writes them.</summary>
    private string WriteSide(Reaction reaction, bool isConsumed)
    {
        var terms = new List<Expr>();
        foreach (var id in reaction.SpeciesIds.Where(id => reaction.Consumes(id) == isConsumed))
        {
            var count = reaction.MovesWholeNumbers ? reaction.AmountOf(id) : 1;
            terms.Add(count * new Symbol(symbols.NameOf(id)));
        }

        // A line cannot be broken before its arrow, and without spaces it will not be.
        var side = string.Join(" + ", terms);
        return side.Length > LongestSpacedSide ? string.Join("+", terms) : side;
    }

    private void AddFlowLine(string left, string right, Expr rate, string comment) =>
        text.Add(StudySection.Flows, $"{FlowTotal.FormatArrow(left, right)} : {rate}", comment);

    private void WarnOfAmounts(Reaction reaction) =>
        diagnostics.Warn(
            DiagnosticCode.Assumption,
            file.PlaceOf(reaction.Element),
            LocalizedText.Of(
                $"""
                {reaction.Id} does not move a fixed whole number of each species, so stochastic runs of the study may
                not make each reaction as one event
                """
            ),
            LocalizedText.Of("the equations are exact; for stochastic runs, give each stoichiometry as a whole number")
        );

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

        public bool MovesWholeNumbers =>
            SpeciesIds.All(id => AmountOf(id) is Number amount && ReactionTerm.IsCount(amount.Value));

        /// <summary>For a flow, how much it moves each time that the reaction happens.</summary>
        public Expr AmountMoved => AmountOf(SpeciesIds.First());

        public bool Consumes(string speciesId) => NetChanges[speciesId] is Negation;

        /// <summary>How much it consumes or produces of a species each time that it happens.</summary>
        public Expr AmountOf(string speciesId) => Consumes(speciesId) ? -NetChanges[speciesId] : NetChanges[speciesId];
    }
}
