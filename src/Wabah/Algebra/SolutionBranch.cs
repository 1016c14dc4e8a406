namespace Wabah.Algebra;

/// <summary>An unknown that was solved for, and its value in terms of the unknowns then left.</summary>
internal readonly record struct Substitution(int Unknown, Fraction Value);

/// <summary>One case in the solution of a system of equations, as <see cref="Elimination"/> leaves it.</summary>
/// <param name="Substitutions">The unknowns that were eliminated, in the order of elimination.</param>
/// <param name="RemainingEquation">A polynomial whose roots give the one free unknown; null if none is left.</param>
/// <param name="FreeUnknowns">The unknowns that were not eliminated.</param>
internal sealed record SolutionBranch(
    IReadOnlyList<Substitution> Substitutions,
    Polynomial? RemainingEquation,
    IReadOnlyList<int> FreeUnknowns
)
{
    /// <summary>Every eliminated unknown in terms of the free ones alone, working back from the last.</summary>
    public Dictionary<int, Fraction> BackSubstitute()
    {
        var formulas = new Dictionary<int, Fraction>();
        foreach (var (unknown, value) in Substitutions.Reverse())
        {
            var formula = value;
            foreach (var solved in value.Variables().Where(formulas.ContainsKey))
            {
                formula = formula.Substitute(solved, formulas[solved]);
            }

            formulas[unknown] = formula;
        }

        return formulas;
    }
}
