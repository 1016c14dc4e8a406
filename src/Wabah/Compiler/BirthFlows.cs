using Wabah.Algebra;

namespace Wabah.Compiler;

/// <summary>
/// Makes flows of the births that <see cref="InfectedBirthFinder"/> found. They are taken out of the equations before
/// the other terms are paired, and added afterwards.
/// </summary>
internal sealed class BirthFlows(List<InfectedBirths> births, EquationAlgebra algebra)
{
    /// <summary>The terms of the equations without the births.</summary>
    public List<WrittenTerm> TakeFrom(List<WrittenTerm> terms)
    {
        var rest = terms.ToList();
        var pieces = births.SelectMany(birth => birth.Pieces);
        foreach (var taken in pieces.GroupBy(piece => (piece.Compartment, piece.Written), piece => piece.Value))
        {
            var (compartment, written) = taken.Key;
            var term = rest.Find(term => term.Compartment == compartment && term.Written.Equals(written));
            var left = (term?.Value ?? Polynomial.Zero) - algebra.Expand(Build.Sum(taken));
            rest.RemoveAll(other => other == term);
            if (!left.IsZero)
            {
                rest.Add(new WrittenTerm(compartment, algebra.ToExpr(left), left));
            }
        }

        return rest;
    }

    public void AddTo(List<Transfer> transfers)
    {
        foreach (var birth in births)
        {
            var infected = algebra.Expand(birth.Rate);
            if (birth.Susceptible is not { } susceptible)
            {
                transfers.Add(new Transfer(From: null, birth.Young, infected));
            }
            else if (birth.HealthyRate is { } healthy)
            {
                transfers.Add(new Transfer(From: null, birth.Young, infected));
                transfers.Add(new Transfer(From: null, susceptible, algebra.Expand(healthy)));
            }
            else
            {
                TakeOffBirths(transfers, susceptible, birth.Young, infected);
            }
        }
    }

    /// <summary>
    /// In S' = μN − qμI, the infected young are a part of all the births, and were never susceptible.
    /// </summary>
    private static void TakeOffBirths(List<Transfer> transfers, int susceptible, int young, Polynomial infected)
    {
        var position = transfers.FindIndex(inflow => inflow.From is null && inflow.To == susceptible);
        if (position < 0)
        {
            transfers.Add(new Transfer(susceptible, young, infected));
            return;
        }

        transfers[position] = transfers[position] with { Rate = transfers[position].Rate - infected };
        transfers.Add(new Transfer(From: null, young, infected));
    }
}
