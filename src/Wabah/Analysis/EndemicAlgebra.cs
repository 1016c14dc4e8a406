using Wabah.Algebra;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// The fractions of one attempt at a derivation, with their budget. To keep formulas short it can close a bracket of
/// known sign, such as γ + μ: the bracket then counts as one variable, just as k₁ does on paper.
/// </summary>
internal sealed class EndemicAlgebra
{
    private readonly EndemicSigns signs;
    private readonly FractionWriter writer;
    private readonly HashSet<int> closedBrackets = [];

    public EndemicAlgebra(EndemicModel model, long budget)
    {
        signs = model.Signs;
        Field = model.System.CreateField(budget);
        Field.FindsPowers = true;

        // With these values, a bracket is written as R0 − 1, and one with an empty compartment has a sign.
        const double AboveOne = 2;
        double TypicalValue(string name) =>
            model.System.Model.StartValues.ContainsKey(name) ? model.ValueOf(name) : AboveOne;
        writer = new FractionWriter(Field, TypicalValue);
    }

    public FractionField Field { get; }

    public Fraction Zero => Field.Constant(0);

    public Fraction One => Field.Constant(1);

    public Fraction FromExpr(Expr formula) => Field.FromExpr(formula);

    public Expr Write(Fraction fraction) => writer.Write(fraction);

    public Expr Write(Polynomial polynomial) => Write(Field.Factor(polynomial));

    public bool IsPositive(Fraction fraction) => SignOf(fraction) == Sign.Positive;

    /// <summary>Whether a fraction is proved to be always positive, or always negative.</summary>
    public bool HasOneSign(Fraction fraction) => SignOf(fraction) is Sign.Positive or Sign.Negative;

    public Sign SignOf(Fraction fraction)
    {
        var sign = SignRules.Of(fraction.Coefficient.Sign);
        foreach (var (variable, power) in fraction.Monomial.Factors)
        {
            sign = sign.Times(SignOfVariable(variable).Power(power));
        }

        foreach (var (polynomial, power) in fraction.Factors)
        {
            sign = sign.Times(SignOf(polynomial).Power(power));
        }

        return sign.HasFlag(Sign.Positive | Sign.Negative) ? Sign.Unknown : sign;
    }

    public Sign SignOf(Polynomial polynomial) =>
        HasOnlyPositiveTerms(polynomial) ? Sign.Positive : signs.SignOf(Write(polynomial));

    public bool HasOnlyPositiveTerms(Polynomial polynomial) =>
        polynomial.Terms.All(term => term.Coefficient.Sign > 0)
        && polynomial.Variables().All(variable => SignOfVariable(variable) == Sign.Positive);

    /// <summary>An equal fraction in which every constant bracket of known sign is closed.</summary>
    /// <param name="fraction">The fraction.</param>
    /// <param name="isOpen">The variables that must stay in sight, such as the unknowns.</param>
    public Fraction CloseBrackets(Fraction fraction, Func<int, bool> isOpen)
    {
        var product = Field.FromTerm(fraction.Coefficient, fraction.Monomial);
        foreach (var (polynomial, power) in fraction.Factors)
        {
            var closed = polynomial.Variables().Any(isOpen) ? CloseCoefficients(polynomial, isOpen) : Close(polynomial);
            product *= closed.Power(power);
        }

        return product;
    }

    private Fraction CloseCoefficients(Polynomial polynomial, Func<int, bool> isOpen)
    {
        var terms = new List<Fraction>();
        foreach (var (powers, coefficient) in polynomial.CoefficientsOf(isOpen))
        {
            terms.Add(CloseBrackets(Field.Factor(coefficient), isOpen) * Field.FromTerm(1, powers));
        }

        return Field.Sum(terms);
    }

    private Fraction Close(Polynomial polynomial)
    {
        var open = Field.Factor(polynomial);
        var sign = SignOf(polynomial);
        if (sign is not (Sign.Positive or Sign.Negative))
        {
            return CloseBothSides(polynomial);
        }

        var unit = Field.Constant(sign == Sign.Positive ? 1 : -1);
        var bracket = Write(unit * open);

        // The writer may have put a number in front, to make the bracket's own numbers whole.
        if (bracket is Product && bracket.Operands.OfType<Sum>().ToList() is [var sum])
        {
            unit *= FromExpr(Build.Product(bracket.Operands.Remove(sum)));
            bracket = sum;
        }

        closedBrackets.Add(Field.VariableOf(bracket));
        return unit * Field.FromAtom(bracket);
    }

    /// <summary>A difference of open sign stays one, of two closed brackets.</summary>
    private Fraction CloseBothSides(Polynomial polynomial)
    {
        Fraction CloseSide(Polynomial side) => CloseBrackets(Field.Factor(side), _ => false);
        return polynomial.IsDifference
            ? CloseSide(polynomial.Gains) - CloseSide(polynomial.Losses)
            : Field.Factor(polynomial);
    }

    private Sign SignOfVariable(int variable) =>
        Field.AtomOf(variable) is Symbol || closedBrackets.Contains(variable)
            ? Sign.Positive
            : signs.SignOf(Field.AtomOf(variable));
}
