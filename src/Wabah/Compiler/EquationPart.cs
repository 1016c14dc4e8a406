using Wabah.Algebra;

namespace Wabah.Compiler;

/// <summary>
/// One signed term of a compartment's equation, once that is multiplied out. It is a class and not a record, so that
/// two equal terms stay distinct.
/// </summary>
internal sealed class EquationPart(int compartment, Term term)
{
    public int Compartment => compartment;

    public Term Term => term;

    /// <summary>Kept here by <see cref="EquationAlgebra"/>, once it has been worked out.</summary>
    public Monomial? StatePart { get; set; }

    public bool IsPositive => term.IsPositive;

    /// <summary>The term with the other sign.</summary>
    public Term Opposite => -term;
}

/// <summary>
/// Some terms of one compartment's equation that have the same state part. It is a class and not a record, so that two
/// equal contributions stay distinct.
/// </summary>
internal sealed class Contribution(int compartment, Polynomial value)
{
    public int Compartment => compartment;

    public Polynomial Value => value;

    /// <summary>
    /// Whether it adds to the compartment. Its simplest term decides, so (1 − p)σE is a gain even if p is 1.
    /// </summary>
    public bool IsGain
    {
        get
        {
            var simplestFirst = value.Terms.OrderBy(term => term.Monomial.Factors.Length);
            return simplestFirst.ThenByDescending(term => term.Coefficient.Sign).First().IsPositive;
        }
    }

    /// <summary>The sum of some terms for each compartment, where that is not zero.</summary>
    public static IEnumerable<Contribution> Collect(IEnumerable<EquationPart> parts) =>
        parts
            .GroupBy(part => part.Compartment, part => part.Term)
            .Select(terms => new Contribution(terms.Key, Polynomial.Collect(terms)))
            .Where(net => !net.Value.IsZero);
}

/// <summary>A flow whose rate is still a polynomial. A null end is outside the model.</summary>
internal sealed record Transfer(int? From, int? To, Polynomial Rate);
