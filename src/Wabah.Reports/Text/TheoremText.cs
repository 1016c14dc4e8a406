using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Proofs;

namespace Wabah.Reports.Text;

/// <summary>The phrases that the theorems about the region and the disease-free state share.</summary>
internal sealed class TheoremText(ReportText text, DiseaseFreeProofs proofs)
{
    /// <summary>The invariant region's name.</summary>
    public Symbol Region => proofs.Abbreviations.Reserve("the invariant region", "Ω", "Γ", "Σ", "D");

    public Symbol Point => proofs.Abbreviations.DiseaseFreePoint;

    public Symbol R0 => proofs.Abbreviations.R0;

    /// <summary>The matrix of new infections, with the symbol that it has in the derivation of R0.</summary>
    public Symbol F => proofs.Abbreviations.Reserve("F", "F");

    /// <summary>The matrix of all other movement among the infected.</summary>
    public Symbol V => proofs.Abbreviations.Reserve("V", "V");

    public Symbol SymbolOf(int compartment) => new(proofs.Compartments[compartment]);

    public RichText ListCompartments(IEnumerable<int> compartments) =>
        text.List(compartments.Select(i => text.Name(proofs.Compartments[i])));

    /// <summary>Such as "R0 &lt; 1", with spaces at which the line cannot break.</summary>
    public RichText Compare(Expr left, Relation relation, Expr right) =>
        text.Formula(left) + $"\u00A0{relation.Typeset}\u00A0" + text.Formula(right);

    public RichText Write(Condition condition) =>
        Compare(condition.Smaller, condition.IsStrict ? Relation.Less : Relation.AtMost, condition.Larger);

    public RichText Write(Bound bound) =>
        Compare(bound.Sum, bound.Kind == BoundKind.Conserved ? Relation.Equal : Relation.AtMost, bound.Limit);

    /// <summary>The sentence with which a theorem opens if it has conditions. It ends with a space.</summary>
    public RichText Suppose(IReadOnlyList<Condition> conditions) =>
        conditions.Count == 0 ? "" : text.Say($"Suppose that {text.List(conditions.Select(Write))}.") + " ";

    /// <summary>A sentence, after a space, that the study's values meet a theorem's conditions.</summary>
    public RichText NoteConditionsMet(IReadOnlyList<Condition> conditions) =>
        conditions.Count == 0 || !proofs.HasValues ? "" : " " + text.Say($"They meet what the theorem supposes.");

    /// <summary>Such as "S = 0.4 and I = 0.3". A compartment that only counts is left out.</summary>
    public RichText WriteState(double[] state)
    {
        var known = Enumerable
            .Range(0, state.Length)
            .Except(proofs.Region.Counters)
            .Where(i => !double.IsNaN(state[i]))
            .ToList();
        var values = text.List(
            known
                .Where(i => state[i] != 0)
                .Select(i => ReportText.Equality(text.Formula(SymbolOf(i)), text.Number(state[i])))
        );
        return known.Exists(i => state[i] == 0) ? text.Say($"{values}, with the other compartments empty") : values;
    }

    /// <summary>
    /// A sentence, after a space, for a study whose run is not that of the equations that were analysed.
    /// </summary>
    public RichText NoteChangingRates() =>
        proofs.Assumptions is { AreRatesConstant: false }
            ? " "
                + text.Say(
                    $"That is with the rates as they are at the start, and says nothing of the study's later changes."
                )
            : "";
}
