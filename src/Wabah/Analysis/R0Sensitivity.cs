using Wabah.Algebra;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>What one parameter does to R0, the others staying as they are.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Value">Its value at the start.</param>
/// <param name="SensitivityIndex">The normalised sensitivity index, (p/R0) ∂R0/∂p; NaN where R0 is 0.</param>
/// <param name="Thresholds">
/// The values at which R0 = 1 and no rate is negative; null if they were not searched for.
/// </param>
internal sealed record ParameterEffect(
    string Name,
    double Value,
    double SensitivityIndex,
    IReadOnlyList<double>? Thresholds
)
{
    public double? NearestThreshold =>
        Thresholds is { Count: > 0 } ? Thresholds.MinBy(value => Math.Abs(value - Value)) : null;
}

/// <summary>
/// Sensitivity indices and thresholds. Changing a parameter changes those defined by it, as --set would.
/// </summary>
internal sealed class R0Sensitivity(R0Analysis r0Analysis)
{
    /// <summary>Thresholds are searched for from 0 to this many times the parameter's value.</summary>
    public const double SearchRangeFactor = 1e8;

    private const int MostParameters = 300;

    private readonly AutonomousSystem system = r0Analysis.System;

    public static Dictionary<string, double> StartValuesWith(AutonomousSystem system, string name, double value) =>
        system.Model.StartValuesWith(new Dictionary<string, double> { [name] = value });

    /// <summary>The parameters that R0 depends on, in the order written.</summary>
    public List<ParameterEffect> FindEffects()
    {
        var model = system.Model;
        var formulas = model.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        var used = DependencyGraph.NamesUsedBy(
            r0Analysis.Formula is { } formula
                ? [formula]
                : [.. system.Rates, .. r0Analysis.DiseaseFree.SusceptibleState],
            name => system.IsCompartment(name) ? null : formulas.GetValueOrDefault(name)
        );
        var names = model
            .Scope.Declarations.Select(declared => declared.Name)
            .Where(name => used.Contains(name) && !model.Dependences[name].HasFlag(Dependence.State))
            .Take(MostParameters)
            .ToList();

        // Without a formula each value costs a matrix inverse, so a large model gets the indices only.
        var searches =
            r0Analysis.Formula is not null || (double)names.Count * Math.Pow(system.CompartmentCount + 10, 3) < 3e6;
        var levers = names.Select(name => new ParameterEffect(
            name,
            model.StartValues[name],
            Index(name),
            searches ? Thresholds(name) : null
        ));
        return
        [
            .. levers.Where(parameterEffect =>
                r0Analysis.Formula is not null
                || parameterEffect.SensitivityIndex != 0
                || parameterEffect.Thresholds is { Count: > 0 }
                || Matters(parameterEffect.Name)
            ),
        ];
    }

    private double R0(string name, double value) => r0Analysis.Evaluate(StartValuesWith(system, name, value));

    private bool Matters(string name) =>
        !FormulaCheck.Agree(R0(name, (1.1 * system.Model.StartValues[name]) + 0.01), r0Analysis.Value);

    /// <summary>By central differences in the logarithms, extrapolated: good to about ten digits.</summary>
    private double Index(string name)
    {
        var value = system.Model.StartValues[name];
        double Slope(double h) => Math.Log(R0(name, value * Math.Exp(h)) / R0(name, value * Math.Exp(-h))) / (2 * h);
        return Math.Round(((4 * Slope(5e-5)) - Slope(1e-4)) / 3, 9) + 0.0;
    }

    private List<double> Thresholds(string name)
    {
        var value = system.Model.StartValues[name];
        var perDecade = r0Analysis.Formula is null ? 3 : 12;
        var scale = value == 0 ? 1 : value;
        var decades = (int)Math.Log10(SearchRangeFactor);
        var grid = Enumerable
            .Range(-decades * perDecade, (2 * decades * perDecade) + 1)
            .Select(k => scale * Math.Pow(10, (double)k / perDecade))
            .Prepend(0);
        var points = grid.Select(p => (P: p, Excess: R0(name, p) - 1))
            .Where(point => !double.IsNaN(point.Excess))
            .ToList();
        var roots = points
            .Zip(points.Skip(1))
            .Where(pair => pair.First.Excess > 0 != pair.Second.Excess > 0)
            .Select(pair =>
                RootFinding.Bisect(pair.First.P, pair.Second.P, p => R0(name, p) > 1 == pair.Second.Excess > 0)
            );

        // A pole changes the sign too, and a formula may hold where the model no longer makes sense.
        return
        [
            .. roots.Where(root =>
                StartValuesWith(system, name, root) is var values
                && Math.Abs(r0Analysis.ComputeOrNaN(values) - 1) < 1e-6
                && HasNoNegativeRate(values)
            ),
        ];
    }

    private bool HasNoNegativeRate(Dictionary<string, double> values)
    {
        var size = Math.Max(r0Analysis.DiseaseFreeValues.Max(), 1e-6);
        var state = r0Analysis
            .DiseaseFreeValues.Select(value => (0.5 * value) + (1e-3 * size / system.CompartmentCount))
            .ToList();
        return system.FlowRates.All(rate =>
            !(rate.Evaluate(system.Lookup(state, values)) < 0)
            || rate.Evaluate(system.Lookup(state, system.Model.StartValues)) < 0
        );
    }
}
