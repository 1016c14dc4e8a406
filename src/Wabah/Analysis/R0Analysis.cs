using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>R0 with the parameters' values at the start, and what follows from it.</summary>
internal sealed class R0Analysis
{
    private readonly Lazy<SymbolicR0?> derivation;

    /// <exception cref="NotApplicableException">The model has no R0.</exception>
    public R0Analysis(AutonomousSystem system)
    {
        System = system;
        RequireInfection(system);
        RequireNoForcing(system);
        DiseaseFree = new DiseaseFreeState(system);
        DiseaseFreeValues = DiseaseFree.Solve(system.Model.StartValues);
        NextGeneration = NextGeneration.AtInvasion(system, DiseaseFreeValues);
        K = NextGeneration.Matrix(DiseaseFreeValues, system.ParameterValues);
        Value = NextGeneration.SpectralRadius(K);
        derivation = new(() => R0Derivation.Derive(system, DiseaseFree, DiseaseFreeValues, NextGeneration));
    }

    public AutonomousSystem System { get; }

    public DiseaseFreeState DiseaseFree { get; }

    /// <summary>The disease-free state.</summary>
    public double[] DiseaseFreeValues { get; }

    public NextGeneration NextGeneration { get; }

    public Matrix<double> K { get; }

    public double Value { get; }

    /// <summary>The working in symbols, or null if there are only numbers.</summary>
    public SymbolicR0? Symbolic => derivation.Value;

    public Expr? Formula => Symbolic?.Formula;

    /// <summary>The rate at which a new outbreak grows: the leading eigenvalue of F − V.</summary>
    public double GrowthRate =>
        NextGeneration.Evaluate(DiseaseFreeValues, System.ParameterValues) is var (f, v)
            ? MatrixMath.Eigenvalues(f - v)[0].Real
            : 0;

    public double? HerdImmunityThreshold => NextGeneration.HerdImmunityThreshold(K);

    /// <exception cref="NotApplicableException">The model shows no infection.</exception>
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

    /// <summary>R0 with other values of the parameters, by numbers alone.</summary>
    /// <exception cref="NotApplicableException">There is none with these values.</exception>
    public double Compute(IReadOnlyDictionary<string, double> values) =>
        NextGeneration.SpectralRadius(NextGeneration.Matrix(DiseaseFree.Solve(values), System.ParameterVector(values)));

    /// <summary>The same, by the formula if there is one; NaN if there is no R0 with these values.</summary>
    public double Evaluate(IReadOnlyDictionary<string, double> values) =>
        Formula?.Evaluate(name => values[name]) ?? ComputeOrNaN(values);

    public double ComputeOrNaN(IReadOnlyDictionary<string, double> values)
    {
        try
        {
            return Compute(values);
        }
        catch (NotApplicableException)
        {
            return double.NaN;
        }
    }

    /// <summary>Under periodic forcing the threshold is not that of any one moment, nor of the average.</summary>
    public static bool HasPeriodicForcing(AutonomousSystem system)
    {
        var model = system.Model;
        var formulas = model
            .Rules.Where(rule => rule.Kind == RuleKind.Algebraic)
            .ToDictionary(rule => rule.Name, rule => rule.Formula);
        return DependencyGraph
                .NamesUsedBy(system.Rates, formulas.GetValueOrDefault)
                .Select(name => formulas.GetValueOrDefault(name))
                .OfType<Expr>()
                .Concat(system.Rates)
                .SelectMany(formula => formula.Nodes())
                .Any(node =>
                    node is Call { Function.Name: "sin" or "cos" or "tan" or "mod" }
                    && model.DependenceOf(node).HasFlag(Dependence.Time)
                ) && Moves(system);
    }

    private static void RequireNoForcing(AutonomousSystem system)
    {
        if (HasPeriodicForcing(system))
        {
            throw new NotApplicableException(
                LocalizedText.Of(
                    "the rates are periodic, and no single moment's rates then decide whether an outbreak grows"
                )
            );
        }
    }

    /// <summary>Whether the rates do change with time: a forcing of amplitude 0 is none.</summary>
    private static bool Moves(AutonomousSystem system)
    {
        var start = system.Model.StartValues[Symbol.Time.Name];
        var state = Enumerable.Range(1, system.CompartmentCount).Select(i => 1.0 / (i + 1)).ToList();
        double[] Rates(double time)
        {
            var valueOf = system.Lookup(
                state,
                system.Model.StartValuesWith(new Dictionary<string, double> { [Symbol.Time.Name] = time })
            );
            return [.. system.Rates.Select(rate => rate.Evaluate(valueOf))];
        }

        var first = Rates(start);
        return Enumerable.Range(0, 60).Any(k => !Rates(start + (0.01 * Math.Pow(1.21, k))).SequenceEqual(first));
    }
}
