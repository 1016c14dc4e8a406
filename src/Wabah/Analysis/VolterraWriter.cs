using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>Writes a Volterra function and the terms of its derivative, in which both S and S* occur.</summary>
internal sealed class VolterraWriter(EndemicModel model, EndemicAlgebra algebra)
{
    /// <summary>A value with more nodes than this is written by way of a weight, if that is shorter.</summary>
    private const int LongSize = 24;

    /// <summary>The amount of work for that.</summary>
    private const long Budget = 4_000;

    private readonly FormulaPresenter presenter = new(model);
    private readonly FractionField field = algebra.Field;
    private readonly List<SolvedFor> namedWeights = [];
    private readonly List<Expr> unstarredWeights = [];

    /// <summary>The constant terms of the equations that have the weight 1, such as μS*.</summary>
    private readonly List<Expr> plainValues = [Expr.Zero];

    /// <summary>The weights that have been given a name.</summary>
    public IReadOnlyList<SolvedFor> Weights => namedWeights;

    /// <summary>X − X* − X* ln(X/X*).</summary>
    public static Expr WriteBracket(Expr x, Expr star) => x - star - (star * Function.Ln.Of(x / star));

    public Expr WriteFunction(List<VolterraEquation> equations, Fraction[] weights)
    {
        var terms = new List<Expr>();
        foreach (var (equation, weight) in equations.Zip(weights))
        {
            var x = field.AtomOf(equation.Variable);
            var name = NameWeight(weight);
            var bracket = WriteBracket(x, Star(x));
            if (name.IsOne && equation.Terms.TryGetValue(equation.Own, out var loss))
            {
                plainValues.Add(algebra.Write(-loss));
            }

            terms.Add(name.IsOne && equations.Count > 1 ? new Product([bracket]) : name * bracket);
        }

        // The brackets are kept, as papers print them.
        return terms.Count == 1 ? terms[0] : new Sum([.. terms]);
    }

    /// <summary>The name of a weight, such as m₁; or 1.</summary>
    public Expr NameWeight(Fraction weight)
    {
        var value = WriteValue(weight);
        if (value.IsOne)
        {
            return value;
        }

        if (namedWeights.Find(entry => entry.Formula.Equals(value)) is not { } known)
        {
            var letter = model.Table.ReserveFamily("the weights of the Volterra function", "m", "n", "h");
            known = new SolvedFor(new Symbol($"{letter}{namedWeights.Count + 1}"), value);
            namedWeights.Add(known);
            unstarredWeights.Add(algebra.Write(weight));
        }

        return known.Symbol;
    }

    /// <summary>An equation at the endemic state, as what is gained and what is lost.</summary>
    public (Expr Gains, Expr Losses) WriteBalance(Expr rate) =>
        (presenter.AtEndemicState(Build.Gains(rate)), presenter.AtEndemicState(Build.Losses(rate)));

    public VolterraTerm WriteMeans(MeanBracket bracket)
    {
        var ratios = bracket.Shapes.OrderBy(shape => shape.Factors.Length).Select(shape => -WriteShape(shape));
        return new(Scale(bracket.Value, Build.Sum(ratios.Prepend(bracket.Shapes.Count))), VolterraTermKind.Means);
    }

    public VolterraTerm WriteLogarithm(Fraction value, Monomial shape)
    {
        var ratio = WriteShape(shape);
        return new(Scale(value, 1 - ratio + Function.Ln.Of(ratio)), VolterraTermKind.Logarithm);
    }

    /// <summary>−T·m·(x − 1)²/x, where x is X/X*.</summary>
    public VolterraTerm WriteCrowding(Fraction value, Monomial shape, int variable)
    {
        var x = field.AtomOf(variable);
        var rest = shape / Monomial.FromVariable(variable);
        var constant = value / (algebra.FromExpr(Multiply(rest)) * field.FromAtom(x).Power(2));
        var term = WriteValue(constant) * Multiply(rest) * Build.Power(x - Star(x), 2);
        return new(-term, VolterraTermKind.Square);
    }

    /// <summary>−T·ab(X − X*)²/(X*(a + bX*)(a + bX)).</summary>
    public VolterraTerm WriteSaturation(Fraction value, int divisor, Saturation saturation)
    {
        var x = field.AtomOf(saturation.Compartment);
        var bracket = field.AtomOf(divisor);
        var constant = value * saturation.Constant * saturation.Slope / algebra.FromExpr(x * bracket);
        return new(-(WriteValue(constant) * Build.Power(x - Star(x), 2) / bracket), VolterraTermKind.Square);
    }

    /// <summary>A value times a bracket, which stays outside the value's fraction.</summary>
    private Product Scale(Fraction value, Expr bracket) => new([WriteWithWeights(value), bracket]);

    /// <summary>A long value is mostly a weight times one term, or that and a plain term such as μS*.</summary>
    private Expr WriteWithWeights(Fraction value)
    {
        var written = algebra.Write(value);
        if (presenter.SizeOf(written) <= LongSize)
        {
            return WriteValue(value);
        }

        List<Expr> forms = [presenter.Tidy(written)];
        try
        {
            var fractions = new EndemicAlgebra(model, Budget);
            foreach (var plain in plainValues)
            {
                var rest = fractions.FromExpr(written - plain);
                foreach (var (named, weight) in namedWeights.Zip(unstarredWeights))
                {
                    forms.Add(plain + (named.Symbol * fractions.Write(rest / fractions.FromExpr(weight))));
                }
            }
        }
        catch (AlgebraException)
        {
            // The forms found so far will do.
        }

        return presenter.AtEndemicState(forms.MinBy(presenter.SizeOf)!);
    }

    private Expr WriteValue(Fraction value) => presenter.AtEndemicState(presenter.Tidy(algebra.Write(value)));

    private Expr Star(Expr formula) =>
        formula.Substitute(name => model.System.IsCompartment(name) ? model.Table.Endemic(name) : null);

    private Expr Multiply(Monomial shape) => Multiply(shape, sign: 1) / Multiply(shape, sign: -1);

    /// <summary>The product of a shape's factors above the line, or of those below it.</summary>
    private Expr Multiply(Monomial shape, int sign) =>
        Build.Product(
            shape
                .Factors.Where(factor => Math.Sign(factor.Power) == sign)
                .Select(factor => Build.Power(field.AtomOf(factor.Variable), Math.Abs(factor.Power)))
        );

    /// <summary>Such as S I E* / (S* I* E).</summary>
    private Expr WriteShape(Monomial shape)
    {
        var above = Multiply(shape, sign: 1);
        var below = Multiply(shape, sign: -1);
        return above * Star(below) / (Star(above) * below);
    }
}
