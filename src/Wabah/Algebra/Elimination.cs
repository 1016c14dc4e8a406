namespace Wabah.Algebra;

/// <summary>One case in the solution of a system.</summary>
/// <param name="Substitutions">Each unknown that was eliminated, in terms of those that were left at the time.</param>
/// <param name="RemainingEquation">A polynomial in the one unknown that no step gives, if one is needed.</param>
/// <param name="FreeUnknowns">The unknowns that no step gives.</param>
internal sealed record SolutionBranch(
    IReadOnlyList<(int Unknown, Fraction Value)> Substitutions,
    Polynomial? RemainingEquation,
    IReadOnlyList<int> FreeUnknowns
)
{
    /// <summary>Every eliminated unknown in terms of the free ones alone.</summary>
    public Dictionary<int, Fraction> BackSubstitute()
    {
        var known = new Dictionary<int, Fraction>();
        foreach (var (unknown, value) in Substitutions.Reverse())
        {
            known[unknown] = value
                .Variables()
                .Where(known.ContainsKey)
                .ToList()
                .Aggregate(value, (sofar, used) => sofar.Substitute(used, known[used]));
        }

        return known;
    }
}

/// <summary>
/// Solves polynomial equations for non-negative unknowns as a person does: take a product's factors one case at a time,
/// and solve for an unknown that occurs linearly. If it finishes, every solution lies on one of its branches.
/// </summary>
internal sealed class Elimination(FractionField field, IReadOnlyList<int> unknowns)
{
    private const int MaxCaseCount = 2000;

    private readonly HashSet<int> isUnknown = [.. unknowns];
    private int caseCount;

    /// <exception cref="AlgebraException">The equations do not yield, or the budget has run out.</exception>
    public IEnumerable<SolutionBranch> Solve(IEnumerable<Fraction> equations) => Solve([.. equations], [], []);

    private IEnumerable<SolutionBranch> Solve(
        List<Fraction> equations,
        List<(int Unknown, Fraction Value)> steps,
        List<Fraction> nonzero
    )
    {
        if (++caseCount > MaxCaseCount)
        {
            throw new AlgebraException();
        }

        var products = equations
            .Where(equation => !equation.IsZero)
            .Select(equation =>
                equation
                    .NumeratorFactors.Where(CanVanish)
                    .Except(nonzero.SelectMany(known => known.NumeratorFactors))
                    .ToList()
            )
            .ToList();
        var free = unknowns.Except(steps.Select(step => step.Unknown)).ToList();
        if (products.Exists(factors => factors.Count == 0) || nonzero.Exists(known => known.IsZero))
        {
            return [];
        }

        if (products.Count == 0)
        {
            return [new SolutionBranch(steps, null, free)];
        }

        var all = products.ConvertAll(factors => factors.Select(field.Factor).Aggregate((a, b) => a * b));
        var pivot = products
            .Where(factors => factors.Count == 1)
            .SelectMany(factors => Pivots(factors[0]))
            .OrderBy(choice => choice.Cost)
            .FirstOrDefault();
        if (
            pivot?.IsSafe != true
            && products.Where(factors => factors.Count > 1).MinBy(factors => factors.Sum(factor => factor.Terms.Length))
                is { } product
        )
        {
            // Each case takes the factors before it not to be zero, so no solution is found twice.
            var factors = product.ConvertAll(field.Factor);
            return factors.SelectMany(
                (factor, i) =>
                    Solve(
                        [factor, .. all.Where((_, k) => !products[k].Contains(product[i]))],
                        steps,
                        [.. nonzero, .. factors.Take(i)]
                    )
            );
        }

        return pivot is not null ? Eliminate(pivot, all, steps, nonzero)
            : free.Count == 1
                ?
                [
                    new SolutionBranch(
                        steps,
                        products.Select(factors => factors[0]).MinBy(last => last.DegreeIn(free[0])),
                        free
                    ),
                ]
            : throw new AlgebraException();
    }

    private IEnumerable<SolutionBranch> Eliminate(
        Pivot pivot,
        List<Fraction> equations,
        List<(int, Fraction)> steps,
        List<Fraction> nonzero
    )
    {
        var slope = field.Factor(pivot.Slope);
        var rest = field.Factor(pivot.Equation.CoefficientOf(pivot.Unknown, 0));
        var value = -rest / slope;
        var guards = pivot.IsSafe ? nonzero : [.. nonzero, slope];
        Fraction Put(Fraction fraction) => fraction.Substitute(pivot.Unknown, value);
        var solved = Solve(equations.ConvertAll(Put), [.. steps, (pivot.Unknown, value)], guards.ConvertAll(Put));

        // Dividing by the slope is allowed only where it is not zero; where it is, the rest must be too.
        var others = equations.Where(equation => !equation.NumeratorFactors.Contains(pivot.Equation));
        return pivot.IsSafe ? solved : solved.Concat(Solve([slope, rest, .. others], steps, nonzero));
    }

    private IEnumerable<Pivot> Pivots(Polynomial equation)
    {
        var present = equation.Variables().Where(isUnknown.Contains).ToList();
        foreach (var unknown in present.Where(unknown => equation.DegreeIn(unknown) == 1))
        {
            var slope = equation.CoefficientOf(unknown, 1);
            var inSlope = slope.Variables().Count(isUnknown.Contains);
            yield return new Pivot(
                equation,
                unknown,
                slope,
                inSlope == 0,
                (inSlope, present.Count, equation.Terms.Length, -unknown)
            );
        }
    }

    /// <summary>A sum of positive terms, one of them free of unknowns, is never zero.</summary>
    private bool CanVanish(Polynomial factor) =>
        factor.Variables().Any(isUnknown.Contains)
        && !(
            factor.Terms.All(term => term.Coefficient.Sign > 0)
            && factor.Terms.Any(term => !term.Monomial.Factors.Any(part => isUnknown.Contains(part.Variable)))
        );

    private sealed record Pivot(
        Polynomial Equation,
        int Unknown,
        Polynomial Slope,
        bool IsSafe,
        (int, int, int, int) Cost
    );
}
