using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Language;
using Wabah.Models;

namespace Wabah.Analysis;

/// <summary>R0 with the parameters' values at the start, and what follows from it.</summary>
internal sealed class Reproduction
{
    private readonly Lazy<R0Formula?> derivation;

    /// <exception cref="Inapplicable">The model has no R0.</exception>
    public Reproduction(Autonomous system)
    {
        System = system;
        RequireInfection(system);
        RequireNoForcing(system);
        DiseaseFree = new DiseaseFreeState(system);
        State = DiseaseFree.At(system.Model.Start);
        Linear = NextGeneration.AtInvasion(system, State);
        K = Linear.Matrix(State, system.Values);
        Value = NextGeneration.Radius(K);
        derivation = new(() => R0Derivation.Derive(system, DiseaseFree, State, Linear));
    }

    public Autonomous System { get; }

    public DiseaseFreeState DiseaseFree { get; }

    /// <summary>The disease-free state.</summary>
    public double[] State { get; }

    public NextGeneration Linear { get; }

    public Matrix<double> K { get; }

    public double Value { get; }

    /// <summary>The working in symbols, or null if there are only numbers.</summary>
    public R0Formula? Derivation => derivation.Value;

    public Expr? Formula => Derivation?.Formula;

    /// <summary>The rate at which a new outbreak grows: the leading eigenvalue of F − V.</summary>
    public double GrowthRate => Linear.At(State, System.Values) is var (f, v) ? Spectrum.Eigenvalues(f - v)[0].Real : 0;

    public double? HerdImmunity => Linear.HerdImmunity(K);

    /// <exception cref="Inapplicable">The model shows no infection.</exception>
    public static void RequireInfection(Autonomous system)
    {
        if (system.Roles.Infections.Count == 0)
        {
            throw new Inapplicable(
                LocalizedText.Of(
                    "no flow looks like an infection; if one is, name the infected compartments on a line such "
                        + "as \"infected E, I\""
                )
            );
        }
    }

    /// <summary>R0 with other values of the parameters, by numbers alone.</summary>
    /// <exception cref="Inapplicable">There is none with these values.</exception>
    public double At(IReadOnlyDictionary<string, double> values) =>
        NextGeneration.Radius(Linear.Matrix(DiseaseFree.At(values), System.Vector(values)));

    /// <summary>The same, by the formula if there is one; NaN if there is no R0 with these values.</summary>
    public double Quickly(IReadOnlyDictionary<string, double> values) =>
        Formula?.Evaluate(name => values[name]) ?? OrNaN(values);

    public double OrNaN(IReadOnlyDictionary<string, double> values)
    {
        try
        {
            return At(values);
        }
        catch (Inapplicable)
        {
            return double.NaN;
        }
    }

    /// <summary>Under periodic forcing the threshold is not that of any one moment, nor of the average.</summary>
    public static bool IsForced(Autonomous system)
    {
        var model = system.Model;
        var formulas = model
            .Rules.Where(rule => rule.Kind == RuleKind.Always)
            .ToDictionary(rule => rule.Name, rule => rule.Formula);
        return Dependencies
                .Of(system.Rates, formulas.GetValueOrDefault)
                .Select(name => formulas.GetValueOrDefault(name))
                .OfType<Expr>()
                .Concat(system.Rates)
                .SelectMany(formula => formula.Nodes())
                .Any(node =>
                    node is Call { Function.Name: "sin" or "cos" or "tan" or "mod" }
                    && model.VariationOf(node).HasFlag(Variation.Time)
                ) && Moves(system);
    }

    private static void RequireNoForcing(Autonomous system)
    {
        if (IsForced(system))
        {
            throw new Inapplicable(
                LocalizedText.Of(
                    "the rates are periodic, and no single moment's rates then decide whether an outbreak grows"
                )
            );
        }
    }

    /// <summary>Whether the rates do change with time: a forcing of amplitude 0 is none.</summary>
    private static bool Moves(Autonomous system)
    {
        var start = system.Model.Start[Symbol.Time.Name];
        var state = Enumerable.Range(1, system.Count).Select(i => 1.0 / (i + 1)).ToList();
        double[] Rates(double time)
        {
            var valueOf = system.At(
                state,
                system.Model.StartWith(new Dictionary<string, double> { [Symbol.Time.Name] = time })
            );
            return [.. system.Rates.Select(rate => rate.Evaluate(valueOf))];
        }

        var first = Rates(start);
        return Enumerable.Range(0, 60).Any(k => !Rates(start + (0.01 * Math.Pow(1.21, k))).SequenceEqual(first));
    }
}
