using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The basic reproduction number of a model, with the parameters' values at the start: the spectral radius of the
/// next-generation matrix at the disease-free state. The number is computed first, and never depends on the formula,
/// which is derived only if it is asked for.
/// </summary>
internal sealed class R0Analysis
{
    private readonly Lazy<SymbolicR0?> symbolic;

    /// <exception cref="NotApplicableException">The model has no R0.</exception>
    public R0Analysis(AutonomousSystem system)
    {
        RequireInfection(system);
        RequireNoForcing(system);
        System = system;
        DiseaseFree = new DiseaseFreeState(system);
        DiseaseFreeValues = DiseaseFree.Solve(system.Model.StartValues);
        NextGeneration = NextGeneration.AtInvasion(system, DiseaseFreeValues);
        K = NextGeneration.Matrix(DiseaseFreeValues, system.ParameterValues);
        Value = NextGeneration.SpectralRadius(K);
        symbolic = new(() => R0Derivation.Derive(this));
    }

    public AutonomousSystem System { get; }

    /// <summary>Finds the disease-free state for any values of the parameters.</summary>
    public DiseaseFreeState DiseaseFree { get; }

    /// <summary>Each compartment's value in the disease-free state.</summary>
    public double[] DiseaseFreeValues { get; }

    public NextGeneration NextGeneration { get; }

    /// <summary>The next-generation matrix FV⁻¹.</summary>
    public Matrix<double> K { get; }

    /// <summary>R0 itself.</summary>
    public double Value { get; }

    /// <summary>The derivation in symbols; null if the algebra did not succeed.</summary>
    public SymbolicR0? Symbolic => symbolic.Value;

    /// <summary>R0 in closed form; null if none was found.</summary>
    public Expr? Formula => Symbolic?.Formula;

    /// <summary>The exponential rate at which a new outbreak grows: the leading eigenvalue of F − V.</summary>
    public double GrowthRate
    {
        get
        {
            var (f, v) = NextGeneration.Evaluate(DiseaseFreeValues, System.ParameterValues);
            return MatrixMath.Eigenvalues(f - v)[0].Real;
        }
    }

    /// <summary>
    /// The share of the hosts who must be immune to prevent an outbreak; null if there is no such share.
    /// </summary>
    public double? HerdImmunityThreshold => HerdImmunity.Threshold(System.Roles, K);

    /// <exception cref="NotApplicableException">No flow of the model is an infection.</exception>
    public static void RequireInfection(AutonomousSystem system)
    {
        if (system.Roles.InfectionFlows.Count == 0)
        {
            throw new NotApplicableException(
                LocalizedText.Of(
                    "no flow looks like an infection; if one is, name the infected compartments on a line such "
                        + "as \"infected E, I\""
                )
            );
        }
    }

    /// <summary>R0 for other values of the parameters, by the formula if there is one, which is much faster.</summary>
    /// <param name="values">The value of every name.</param>
    public double Evaluate(IReadOnlyDictionary<string, double> values) =>
        Formula?.EvaluateAt(values) ?? ComputeOrNaN(values);

    /// <summary>
    /// R0 for other values of the parameters, from the matrices; NaN if there is none with these values.
    /// </summary>
    /// <param name="values">The value of every name.</param>
    public double ComputeOrNaN(IReadOnlyDictionary<string, double> values)
    {
        try
        {
            var diseaseFree = DiseaseFree.Solve(values);
            return NextGeneration.SpectralRadius(NextGeneration.Matrix(diseaseFree, System.ParameterVector(values)));
        }
        catch (NotApplicableException)
        {
            return double.NaN;
        }
    }

    private static void RequireNoForcing(AutonomousSystem system)
    {
        if (PeriodicForcing.IsPresent(system))
        {
            throw new NotApplicableException(
                LocalizedText.Of(
                    "the rates are periodic, and no single moment's rates then decide whether an outbreak grows"
                )
            );
        }
    }
}
