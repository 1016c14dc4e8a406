using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Exchange;

/// <summary>
/// Writes an SBML model's reactions. Those that share species are all flows if each moves as much into one species as
/// out of another, and otherwise are all terms of equations, since a compartment cannot have both.
/// </summary>
internal sealed class SbmlReactions(
    SbmlFile file,
    SbmlSymbols symbols,
    StudyTextBuilder draft,
    DiagnosticBag diagnostics
)
{
    private readonly ILookup<string, XElement> locals = file
        .Model.ListOf("Reactions")
        .SelectMany(LocalsOf)
        .ToLookup(local => local.Id());

    /// <summary>Gives the ids of the species that they change.</summary>
    public HashSet<string> Write()
    {
        var reactions = file
            .Model.ListOf("Reactions")
            .Select(element => diagnostics.TryRun(() => Read(element)))
            .OfType<Reaction>()
            .ToList();
        var of = reactions
            .SelectMany(reaction => reaction.Changes.Keys.Select(id => (id, reaction)))
            .ToLookup(pair => pair.id, pair => pair.reaction);
        var entangled = DependencyGraph.Reachable(
            reactions.Where(reaction => !reaction.IsFlow).SelectMany(reaction => reaction.Changes.Keys),
            id => of[id].SelectMany(reaction => reaction.Changes.Keys)
        );
        foreach (var reaction in reactions)
        {
            var id = reaction.Element.Id();
            var isFlow = reaction.IsFlow && !entangled.Overlaps(reaction.Changes.Keys);
            var isNamed = !isFlow || symbols.IsMentioned(id);
            if (isNamed)
            {
                draft.Add(
                    SbmlImport.Rates,
                    $"{symbols.NameOf(id)} = {reaction.Rate}",
                    SbmlImport.Describe(reaction.Element, symbols.NameOf(id))
                );
            }

            if (isFlow)
            {
                Flow(reaction, isNamed ? new Symbol(symbols.NameOf(id)) : reaction.Rate);
            }
        }

        foreach (var id in symbols.Declared.Select(element => element.Id()).Where(entangled.Contains))
        {
            var terms = of[id]
                .Select(reaction => reaction.Changes[id] * new Symbol(symbols.NameOf(reaction.Element.Id())));
            draft.Add(SbmlImport.Equations, $"{symbols.NameOf(id)}' = {Build.Sum(terms)}");
        }

        return [.. of.Select(group => group.Key)];
    }

    private static IEnumerable<XElement> LocalsOf(XElement reaction) =>
        reaction.Child("kineticLaw") is { } law ? law.ListOf("LocalParameters").Concat(law.ListOf("Parameters")) : [];

    private void Flow(Reaction reaction, Expr rate)
    {
        string? End(bool isSource) =>
            reaction
                .Changes.Where(change => change.Value is Negation == isSource)
                .Select(change => symbols.NameOf(change.Key))
                .SingleOrDefault();
        var from = End(true);
        var to = End(false);
        var size = reaction.Changes.Values.First();
        var id = reaction.Element.Id();
        var name = reaction.Element.TextAttribute("name");
        var comment = name is null or "" || name == id ? id : $"{id}: {name}";
        size = size is Negation ? -size : size;

        // The two directions of a reversible reaction are two flows, so that neither runs backwards.
        var isSplit =
            reaction.Element.BooleanAttribute("reversible") == true
            && rate is Sum { Operands: [not Negation, Negation] };
        draft.Add(
            SbmlImport.Flows,
            $"{FlowTotal.FormatArrow(from, to)} : {size * (isSplit ? rate.Operands[0] : rate)}",
            comment
        );
        if (isSplit)
        {
            draft.Add(
                SbmlImport.Flows,
                $"{FlowTotal.FormatArrow(to, from)} : {size * -rate.Operands[1]}",
                comment + ", backwards"
            );
        }
    }

    private Reaction? Read(XElement reaction)
    {
        var id = reaction.Id();
        if (reaction.BooleanAttribute("fast") == true)
        {
            throw file.Unsupported(reaction, LocalizedText.Of($"fast reactions, such as {id}"));
        }

        var changes = SbmlSymbols
            .SpeciesReferences(reaction)
            .GroupBy(reference => symbols.Resolve(reference, "species"))
            .Where(group => SbmlSymbols.IsReactingSpecies(group.Key))
            .Select(group => (group.Key.Id(), Change: Net(group) * Conversion(group.Key)))
            .Where(pair => !pair.Change.IsZero)
            .ToDictionary();
        if (
            changes.Keys.FirstOrDefault(species =>
                (symbols.AssignmentRule(species) ?? symbols.RateRule(species)) is not null
            ) is
            { } ruled
        )
        {
            throw file.Invalid(reaction, LocalizedText.Of($"{ruled} is changed by both a reaction and a rule"));
        }

        var own = LocalsOf(reaction)
            .DistinctBy(local => local.Id())
            .ToDictionary(local => local.Id(), local => (Expr)Local(id, local));
        return symbols.ReadFormula(reaction.Child("kineticLaw"), locals: own) is { } rate ? new(reaction, rate, changes)
            : changes.Count == 0 && !symbols.IsMentioned(id) ? null
            : throw file.Unsupported(reaction, LocalizedText.Of($"reactions without a kinetic law, such as {id}"));
    }

    private Symbol Local(string reaction, XElement local)
    {
        var id = local.Id();
        var name = symbols.AllocateName(locals[id].Count() == 1 && !symbols.IsDeclared(id) ? id : $"{reaction}_{id}");
        var value = file.NumberAttribute(local, "value") ?? throw SbmlImport.MissingValue(file, local);
        draft.Add(
            SbmlImport.Parameters,
            $"{name} = {MathMLReader.Constant(value)}",
            $"{SbmlImport.Describe(local, id) ?? id} in {reaction}"
        );
        return new Symbol(name);
    }

    private Expr Conversion(XElement species) =>
        new[] { species, file.Model }.FirstOrDefault(element => element.TextAttribute("conversionFactor") is not null)
            is { } holder
            ? symbols.ExpressionFor(symbols.Resolve(holder, "conversionFactor").Id())!
            : 1;

    /// <summary>What a reaction makes of a species, less what it takes.</summary>
    private Expr Net(IEnumerable<XElement> references)
    {
        var net = Build.Sum(
            references.Select(reference =>
                reference.Parent!.Name.LocalName == "listOfReactants"
                    ? -Stoichiometry(reference)
                    : Stoichiometry(reference)
            )
        );
        return net.Names().Any() ? net : MathMLReader.Constant(net.Evaluate(_ => 0));
    }

    private Expr Stoichiometry(XElement reference) =>
        symbols.ReadFormula(reference.Child("stoichiometryMath"))
        ?? symbols.ExpressionFor(reference.Id())
        ?? MathMLReader.Constant(
            file.NumberAttribute(reference, "stoichiometry")
                ?? (file.Level == 2 ? 1 : throw SbmlImport.MissingValue(file, reference))
        );

    private sealed record Reaction(XElement Element, Expr Rate, Dictionary<string, Expr> Changes)
    {
        public bool IsFlow =>
            Changes.Values.ToList() is [_] || (Changes.Values.ToList() is [var one, var other] && one.Equals(-other));
    }
}
