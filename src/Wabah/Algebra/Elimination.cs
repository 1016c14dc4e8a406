namespace Wabah.Algebra;

/// <summary>
/// Solves polynomial equations for non-negative unknowns, such as a model's equilibria, as one does by hand. If it
/// finishes, every solution lies on one of the branches that it returns.
/// </summary>
/// <remarks>
/// Each equation says that a fraction is zero. Until none is left, one of these steps is taken, the first that applies:
/// <list type="number">
/// <item>Solve for an unknown that occurs linearly, with a coefficient free of unknowns, and substitute it.</item>
/// <item>Split a product into cases: <c>I*(beta*S - gamma) = 0</c> gives <c>I = 0</c> or <c>beta*S = gamma</c>.</item>
/// <item>Solve for any unknown that occurs linearly. That its coefficient is zero becomes a case of its own.</item>
/// <item>If only one unknown is left, stop, and leave its polynomial to the caller.</item>
/// </list>
/// </remarks>
/// <param name="field">The field of the equations, which holds the budget.</param>
/// <param name="unknowns">The variables to solve for. All the others are taken to be positive constants.</param>
internal sealed class Elimination(FractionField field, IReadOnlyList<int> unknowns)
{
    private const int MaxCaseCount = 2000;

    private readonly HashSet<int> unknownSet = [.. unknowns];
    private int caseCount;

    /// <summary>Some branches are worked out only as they are enumerated, and may throw then.</summary>
    /// <exception cref="AlgebraException">No step applies, or the budget has run out.</exception>
    public IEnumerable<SolutionBranch> Solve(IEnumerable<Fraction> equations) =>
        Solve(new Case([.. equations], Substitutions: [], Nonzero: []));

    private IEnumerable<SolutionBranch> Solve(Case current)
    {
        caseCount++;
        if (caseCount > MaxCaseCount)
        {
            throw new AlgebraException();
        }

        // Each equation is reduced to the list of its factors that can be zero.
        var products = FindVanishingFactors(current);
        var isContradictory =
            products.Exists(factors => factors.Count == 0) || current.Nonzero.Exists(value => value.IsZero);
        if (isContradictory)
        {
            return [];
        }

        var freeUnknowns = unknowns.Except(current.Substitutions.Select(step => step.Unknown)).ToList();
        if (products.Count == 0)
        {
            return [new SolutionBranch(current.Substitutions, RemainingEquation: null, freeUnknowns)];
        }

        var reduced = current with { Equations = products.ConvertAll(Multiply) };
        var pivot = FindSimplestPivot(products);
        if (pivot is { HasConstantCoefficient: true })
        {
            return Eliminate(pivot, reduced);
        }

        if (FindSimplestProduct(products) is { } product)
        {
            return SplitIntoCases(product, products, reduced);
        }

        if (pivot is not null)
        {
            return Eliminate(pivot, reduced);
        }

        if (freeUnknowns is [var lastUnknown])
        {
            var polynomials = products.Select(factors => factors[0]);
            var lowestInDegree = polynomials.MinBy(polynomial => polynomial.DegreeIn(lastUnknown));
            return [new SolutionBranch(current.Substitutions, lowestInDegree, freeUnknowns)];
        }

        throw new AlgebraException();
    }

    /// <summary>For each equation that does not hold already, the factors that could make it hold.</summary>
    private List<List<Polynomial>> FindVanishingFactors(Case current)
    {
        var nonzeroFactors = current.Nonzero.SelectMany(value => value.NumeratorFactors).ToList();
        var products = new List<List<Polynomial>>();
        foreach (var equation in current.Equations.Where(equation => !equation.IsZero))
        {
            products.Add([.. equation.NumeratorFactors.Where(CanVanish).Except(nonzeroFactors)]);
        }

        return products;
    }

    /// <summary>A constant is never zero. Nor is a sum of positive terms, if one of them is a constant.</summary>
    private bool CanVanish(Polynomial factor)
    {
        if (factor.Terms.All(IsConstant))
        {
            return false;
        }

        var isPositive = factor.Terms.All(term => term.Coefficient.Sign > 0) && factor.Terms.Any(IsConstant);
        return !isPositive;
    }

    private bool IsConstant(Term term) => !term.Monomial.Factors.Any(factor => unknownSet.Contains(factor.Variable));

    private Fraction Multiply(List<Polynomial> factors) => factors.Select(field.Factor).Aggregate((a, b) => a * b);

    /// <summary>Of the equations with several factors, the one with fewest terms; null if there is none.</summary>
    private static List<Polynomial>? FindSimplestProduct(List<List<Polynomial>> products) =>
        products.Where(factors => factors.Count > 1).MinBy(factors => factors.Sum(factor => factor.Terms.Length));

    /// <summary>Of the unknowns that occur linearly in an equation of one factor, the easiest to solve for.</summary>
    private Pivot? FindSimplestPivot(List<List<Polynomial>> products) =>
        products
            .Where(factors => factors.Count == 1)
            .SelectMany(factors => FindPivots(factors[0]))
            .OrderBy(pivot => pivot.CoefficientUnknownCount)
            .ThenBy(pivot => pivot.EquationUnknownCount)
            .ThenBy(pivot => pivot.Equation.Terms.Length)
            .ThenByDescending(pivot => pivot.Unknown)
            .FirstOrDefault();

    private IEnumerable<Pivot> FindPivots(Polynomial equation)
    {
        var equationUnknowns = equation.Variables().Where(unknownSet.Contains).ToList();
        foreach (var unknown in equationUnknowns.Where(unknown => equation.DegreeIn(unknown) == 1))
        {
            var coefficient = equation.CoefficientOf(unknown, power: 1);
            var coefficientUnknownCount = coefficient.Variables().Count(unknownSet.Contains);
            yield return new Pivot(equation, unknown, coefficient, equationUnknowns.Count, coefficientUnknownCount);
        }
    }

    /// <summary>
    /// Sets each factor of a product to zero in turn. Each case takes the factors before its own to be nonzero, so that
    /// no solution is found twice.
    /// </summary>
    /// <param name="product">The factors of one equation.</param>
    /// <param name="products">The factors of every equation, in the order of the case's equations.</param>
    /// <param name="current">The case to split.</param>
    private IEnumerable<SolutionBranch> SplitIntoCases(
        List<Polynomial> product,
        List<List<Polynomial>> products,
        Case current
    )
    {
        var factors = product.ConvertAll(field.Factor);
        return Enumerable.Range(0, factors.Count).SelectMany(SolveWithZeroFactor);

        IEnumerable<SolutionBranch> SolveWithZeroFactor(int index)
        {
            // Any equation that has the same factor now holds too.
            var remaining = current.Equations.Where((_, equation) => !products[equation].Contains(product[index]));
            List<Fraction> nonzero = [.. current.Nonzero, .. factors.Take(index)];
            return Solve(new Case([factors[index], .. remaining], current.Substitutions, nonzero));
        }
    }

    /// <summary>Solves <c>coefficient*unknown + rest = 0</c>, and substitutes the unknown everywhere.</summary>
    private IEnumerable<SolutionBranch> Eliminate(Pivot pivot, Case current)
    {
        var coefficient = field.Factor(pivot.Coefficient);
        var rest = field.Factor(pivot.Equation.CoefficientOf(pivot.Unknown, power: 0));
        var substitution = new Substitution(pivot.Unknown, -rest / coefficient);
        if (pivot.HasConstantCoefficient)
        {
            return Solve(current.Substitute(substitution));
        }

        var withNonzeroCoefficient = current with { Nonzero = [.. current.Nonzero, coefficient] };
        var generalBranches = Solve(withNonzeroCoefficient.Substitute(substitution));

        // Where the coefficient is zero it cannot be divided by, and the rest must be zero too.
        var others = current.Equations.Where(equation => !equation.NumeratorFactors.Contains(pivot.Equation));
        var specialBranches = Solve(current with { Equations = [coefficient, rest, .. others] });
        return generalBranches.Concat(specialBranches);
    }

    /// <summary>A system part of the way to its solution.</summary>
    /// <param name="Equations">What must still be made zero.</param>
    /// <param name="Substitutions">The unknowns that have been solved for.</param>
    /// <param name="Nonzero">What this case assumes not to be zero.</param>
    private sealed record Case(List<Fraction> Equations, List<Substitution> Substitutions, List<Fraction> Nonzero)
    {
        public Case Substitute(Substitution substitution)
        {
            var (unknown, value) = substitution;
            var equations = Equations.ConvertAll(equation => equation.Substitute(unknown, value));
            var nonzero = Nonzero.ConvertAll(assumed => assumed.Substitute(unknown, value));
            return new Case(equations, [.. Substitutions, substitution], nonzero);
        }
    }

    /// <summary>An equation that is linear in an unknown, and so can be solved for it.</summary>
    private sealed record Pivot(
        Polynomial Equation,
        int Unknown,
        Polynomial Coefficient,
        int EquationUnknownCount,
        int CoefficientUnknownCount
    )
    {
        public bool HasConstantCoefficient => CoefficientUnknownCount == 0;
    }
}
