using Wabah.Algebra;
using Wabah.Numerics;

namespace Wabah.Proofs;

/// <summary>Linear algebra on small, sparse matrices of exact fractions.</summary>
internal static class FractionMatrix
{
    public static Fraction[,] Block(Fraction[,] matrix, IReadOnlyList<int> indices) =>
        Array2D.Create(indices.Count, indices.Count, (i, j) => matrix[indices[i], indices[j]]);

    /// <summary>The sets of rows that make the matrix block triangular.</summary>
    public static List<List<int>> DiagonalBlocks(Fraction[,] matrix) =>
        Graph.StronglyConnectedComponents(matrix.GetLength(0), (i, j) => !matrix[i, j].IsZero);

    /// <summary>Expands along the rows, and works out each minor once. There may be up to 31 rows.</summary>
    public static Fraction Determinant(Fraction[,] matrix)
    {
        var field = matrix[0, 0].Field;
        var size = matrix.GetLength(0);
        var minorsByUsedColumns = new Dictionary<int, Fraction>();
        Fraction Minor(int row, int usedColumns)
        {
            if (row == size)
            {
                return field.Constant(1);
            }

            if (!minorsByUsedColumns.TryGetValue(usedColumns, out var minor))
            {
                var terms = new List<Fraction>();
                var freeColumns = Enumerable.Range(0, size).Where(column => (usedColumns & (1 << column)) == 0);
                foreach (var (position, column) in freeColumns.Index().Where(free => !matrix[row, free.Item].IsZero))
                {
                    var term = matrix[row, column] * Minor(row + 1, usedColumns | (1 << column));
                    terms.Add(position % 2 == 0 ? term : -term);
                }

                minor = field.Sum(terms);
                minorsByUsedColumns[usedColumns] = minor;
            }

            return minor;
        }

        return Minor(0, 0);
    }

    /// <summary>The determinant of x·1 − A.</summary>
    public static Fraction CharacteristicPolynomial(Fraction[,] matrix, Fraction x)
    {
        var size = matrix.GetLength(0);
        return Determinant(Array2D.Create(size, size, (i, j) => i == j ? x - matrix[i, j] : -matrix[i, j]));
    }

    /// <summary>The coefficients a₁, …, aₙ of a polynomial xⁿ + a₁xⁿ⁻¹ + … + aₙ, or of a multiple of one.</summary>
    public static List<Fraction> MonicCoefficients(Fraction polynomial, int variable)
    {
        var product = Polynomial.FromTerm(1, polynomial.Monomial.Where(other => other == variable));
        foreach (var (factor, power) in polynomial.Factors.Where(factor => factor.Base.DegreeIn(variable) > 0))
        {
            product = Enumerable.Repeat(factor, power).Aggregate(product, (left, right) => left * right);
        }

        var coefficients = product.CoefficientsOf(variable).Reverse().Select(polynomial.Field.Factor).ToList();
        return [.. coefficients.Skip(1).Select(coefficient => coefficient / coefficients[0])];
    }

    /// <summary>Solves the row vector c from c·A = b by elimination. An M-matrix needs no rows swapped.</summary>
    /// <exception cref="AlgebraException">A pivot is zero, or the budget has run out.</exception>
    public static Fraction[] SolveFromLeft(Fraction[,] matrix, IReadOnlyList<Fraction> b)
    {
        var size = b.Count;
        var rows = Array2D.Create(size, size + 1, (i, j) => j < size ? matrix[j, i] : b[i]);
        for (var pivot = 0; pivot < size; pivot++)
        {
            foreach (var row in Enumerable.Range(0, size).Where(row => row != pivot && !rows[row, pivot].IsZero))
            {
                var factor = rows[row, pivot] / rows[pivot, pivot];
                for (var column = pivot; column <= size; column++)
                {
                    rows[row, column] -= factor * rows[pivot, column];
                }
            }
        }

        return [.. Enumerable.Range(0, size).Select(i => rows[i, size] / rows[i, i])];
    }

    /// <summary>The row vector u·A.</summary>
    public static Fraction[] TimesFromLeft(IReadOnlyList<Fraction> u, Fraction[,] matrix) =>
        [.. Enumerable.Range(0, u.Count).Select(j => u[0].Field.Sum(u.Select((weight, i) => weight * matrix[i, j])))];

    /// <summary>
    /// Premises under which a matrix is a nonsingular M-matrix: no entry off its diagonal is positive, and its leading
    /// minors are. Its eigenvalues then have positive real parts, and its inverse is non-negative. Null if not shown.
    /// </summary>
    public static Premises? RequireMMatrix(Fraction[,] matrix, Premises premises)
    {
        var size = matrix.GetLength(0);
        var offDiagonal = Enumerable
            .Range(0, size * size)
            .Where(k => k / size != k % size)
            .Select(k => matrix[k / size, k % size]);
        if (!offDiagonal.All(entry => premises.SignOf(entry).Implies(Sign.NonPositive)))
        {
            return null;
        }

        // It is enough to look at each diagonal block, whose minors are shorter.
        var minors = DiagonalBlocks(matrix)
            .SelectMany(block => block.Select((_, last) => Determinant(Block(matrix, block[..(last + 1)]))));
        return premises.RequireAllPositive(minors);
    }
}
