using Wabah.Algebra;
using Wabah.Checks;

namespace Wabah.Analysis;

/// <summary>R0 with every step of the next-generation method, as finished numbers and formulas.</summary>
internal sealed record R0Details
{
    /// <summary>Closer to 1 than this, R0 differs from it only by rounding.</summary>
    private const double ThresholdTolerance = 1e-9;

    /// <summary>
    /// R0 at the disease-free state. The matrices, the growth rate and herd immunity all belong to it.
    /// </summary>
    public required double Value { get; init; }

    /// <summary>Null if the study gives no starting population, or that has no R0.</summary>
    public required R0AtStart? AtStart { get; init; }

    /// <summary>Whether R0 at the start must be given beside <see cref="Value"/>.</summary>
    public required bool DiffersAtStart { get; init; }

    /// <summary>Whether an outbreak can start now, though it could not once the population had settled.</summary>
    public required bool SpreadsOnlyAtStart { get; init; }

    /// <summary>The R0 of each strain, or other infection that can spread alone; empty if there is only one.</summary>
    public required IReadOnlyList<InfectionR0> Infections { get; init; }

    /// <summary>
    /// Whether the wholly susceptible population is at the disease-free state without having to settle.
    /// </summary>
    public required bool IsWhollySusceptible { get; init; }

    /// <summary>Whether the run bears out what R0 says about an outbreak; null if there is no run.</summary>
    public required RunEvidence? Run { get; init; }

    /// <summary>When the infection comes into a run that starts without it; otherwise null.</summary>
    public required double? LateArrival { get; init; }

    /// <summary>Each compartment's value in the disease-free state.</summary>
    public required IReadOnlyList<double> DiseaseFreeState { get; init; }

    /// <summary>Whether the study gives no initial values, so that the population is taken to be 1.</summary>
    public required bool IsPopulationAssumed { get; init; }

    /// <summary>The compartments that start infections in that state, and yet are not among the infected.</summary>
    public IReadOnlyList<int> UncountedSources { get; init; } = [];

    /// <summary>The matrix of new infections.</summary>
    public required double[,] F { get; init; }

    /// <summary>The matrix of all other movement into and out of the infected compartments.</summary>
    public required double[,] V { get; init; }

    /// <summary>The next-generation matrix, FV⁻¹.</summary>
    public required double[,] K { get; init; }

    /// <summary>The symbols that the formulas use.</summary>
    public required Abbreviations Abbreviations { get; init; }

    /// <summary>The same steps as formulas, or null if there are only numbers.</summary>
    public required SymbolicR0? Symbolic { get; init; }

    /// <summary>The same in short names, if that was asked for and the algebra succeeded.</summary>
    public ShortR0? Short { get; init; }

    /// <summary>The terms of the formula, if it is a sum over the infected compartments.</summary>
    public required IReadOnlyList<R0Term> Terms { get; init; }

    /// <summary>The exponential rate at which a new outbreak grows. It is negative if R0 is below 1.</summary>
    public required double GrowthRate { get; init; }

    /// <summary>The share of the susceptible who must be immune to stop an outbreak from growing.</summary>
    public required double? HerdImmunityThreshold { get; init; }

    public bool IsAtThreshold => Math.Abs(Value - 1) < ThresholdTolerance;

    /// <summary>The time in which a new outbreak doubles, or halves if it shrinks.</summary>
    public double DoublingOrHalvingTime => TimeToDoubleOrHalve(GrowthRate);

    public static double TimeToDoubleOrHalve(double growthRate) => Math.Log(2) / Math.Abs(growthRate);

    /// <summary>Null if the model has no R0.</summary>
    public static R0Details? Compute(ModelAnalysis analysis)
    {
        if (analysis.R0.Value is not { } r0)
        {
            return null;
        }

        var model = analysis.Model;
        var (f, v) = r0.NextGeneration.Evaluate(r0.DiseaseFreeValues, r0.System.ParameterValues);
        var terms = new List<R0Term>();
        foreach (var route in r0.Symbolic?.Routes ?? [])
        {
            var compartment = model.Structure.Compartments[route.Compartment];
            terms.Add(new R0Term(compartment, route.Formula, model.EvaluateAtStart(route.Formula)));
        }

        return new R0Details
        {
            Value = r0.Value,
            AtStart = r0.AtStart,
            DiffersAtStart = r0.DiffersAtStart,
            SpreadsOnlyAtStart = r0.SpreadsOnlyAtStart,
            Infections = r0.FindInfectionR0s(),
            IsWhollySusceptible = r0.IsWhollySusceptible,
            Run = analysis.OverTime.Value?.CompareWith(r0),
            LateArrival = analysis.OverTime.Value?.FindLateArrival(),
            DiseaseFreeState = r0.DiseaseFreeValues,
            IsPopulationAssumed = r0.DiseaseFree.SizeIsAssumed,
            UncountedSources = FindUncountedSources(r0),
            F = f.ToArray(),
            V = v.ToArray(),
            K = r0.K.ToArray(),
            Abbreviations = r0.System.Abbreviations,
            Symbolic = r0.Symbolic,
            Terms = terms,
            GrowthRate = r0.GrowthRate,
            HerdImmunityThreshold = r0.HerdImmunityThreshold,
        };
    }

    private static List<int> FindUncountedSources(R0Analysis r0)
    {
        var system = r0.System;
        var valueOf = system.Lookup(r0.DiseaseFreeValues, system.Model.StartValues);
        var rates = system.Roles.InfectionFlows.Select(flow => system.FlowRates[flow]).ToList();
        bool StartsInfections(string name) =>
            rates.Exists(rate => rate.Names().Contains(name) && rate.Derivative(name).Evaluate(valueOf) > 0);

        var empty = system.AllCompartments.Except(system.Roles.Infected).Where(i => r0.DiseaseFreeValues[i] == 0);
        return [.. empty.Where(i => StartsInfections(system.Compartments[i]))];
    }
}

/// <summary>One term of R0: the infections that a case causes while it is in one compartment.</summary>
internal sealed record R0Term(string Compartment, Expr Formula, double Value);
