using MathNet.Numerics.LinearAlgebra;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>How many must be immune for an outbreak not to grow.</summary>
internal static class HerdImmunity
{
    /// <summary>
    /// The share of the hosts whose immunity would bring the spectral radius of a next-generation matrix down to 1.
    /// It is null if the radius is not above 1, or if no share would do.
    /// </summary>
    public static double? Threshold(Roles roles, Matrix<double> matrix)
    {
        // Both sexes would be immunised, but not the mosquitoes.
        var immunised = roles.InfectedPopulations.Where(population => population.IsHostSpecies);
        var hosts = immunised.SelectMany(population => population.Members).ToHashSet();
        bool IsHostRow(int row) => hosts.Contains(roles.Infected[row]);
        double RadiusWith(double immuneShare) =>
            NextGeneration.SpectralRadius(
                matrix.MapIndexed((row, _, value) => IsHostRow(row) ? (1 - immuneShare) * value : value)
            );

        var crossesOne = RadiusWith(0) > 1 && RadiusWith(1) < 1;
        return crossesOne ? RootFinding.Bisect(0, 1, immuneShare => RadiusWith(immuneShare) <= 1) : null;
    }
}
