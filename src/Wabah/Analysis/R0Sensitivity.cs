using Wabah.Algebra;
using Wabah.Checks;
using Wabah.Dynamics;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// Finds how R0 depends on each parameter: its sensitivity index, and the values at which R0 = 1. When a parameter is
/// changed, those that are defined by it change too.
/// </summary>
/// <param name="r0">The model's R0.</param>
/// <param name="hasRivalStates">
/// Whether other values may lead to a disease-free state that its formula is not for.
/// </param>
/// <param name="log">Where to note a threshold that is withheld.</param>
/// <param name="isAtStart">Whether R0 is that of the starting population, which has no formula.</param>
internal sealed class R0Sensitivity(R0Analysis r0, bool hasRivalStates, DisagreementLog log, bool isAtStart = false)
{
    /// <summary>Thresholds are searched for from 0 to this many times the parameter's value.</summary>
    public const double SearchRangeFactor = 1e8;

    /// <summary>Where the formula is in doubt, the slower matrices search this far to either side.</summary>
    private const double RecheckRangeFactor = 100;

    private const int MaxParameterCount = 300;

    // The search for thresholds scans a logarithmic grid. Without a formula each point costs a matrix inverse, so the
    // grid is coarser. It is skipped if parameters × (compartments + SearchOverhead)³ reaches MaxSearchCost.
    private const int PointsPerDecadeWithFormula = 12;
    private const int PointsPerDecadeWithoutFormula = 3;
    private const int SearchOverhead = 10;
    private const double MaxSearchCost = 3e6;

    /// <summary>A threshold below this share of the parameter's value is 0, but for rounding.</summary>
    private const double RoundingShare = 1e-12;

    /// <summary>The end of the values that have an R0 is located by this many halvings of a step of the grid.</summary>
    private const int EdgeHalvings = 10;

    /// <summary>At a threshold for which the formula holds, it and the matrices are this close to 1.</summary>
    private const double FormulaTolerance = 1e-6;

    // The index is a difference quotient with this step in the parameter's logarithm. It is good to about ten digits.
    private const double LogStep = 1e-4;
    private const int IndexDecimals = 9;

    /// <summary>To see whether a balance holds a parameter, it is moved by this share to either side.</summary>
    private const double BalanceStep = 0.01;

    // To see whether a parameter matters at all, it is multiplied by this factor and then raised by this amount.
    private const double TrialFactor = 1.1;
    private const double TrialIncrease = 0.01;

    // Flows are tested for their sign in a state with no empty compartment: half the disease-free state, with this
    // share of its size spread over all compartments. The size is taken to be at least SmallestSize.
    private const double SpreadShare = 1e-3;
    private const double SmallestSize = 1e-6;

    private readonly AutonomousSystem system = r0.System;

    private bool HasFormula => !isAtStart && r0.Formula is not null;

    /// <summary>The parameters that R0 depends on, in the order written.</summary>
    public List<ParameterEffect> FindEffects()
    {
        var names = FindCandidates();
        var searchCost = names.Count * Math.Pow(system.CompartmentCount + SearchOverhead, 3);
        var searchesThresholds = HasFormula || searchCost < MaxSearchCost;
        var effects = new List<ParameterEffect>();
        foreach (var name in names)
        {
            var effect = new ParameterEffect(
                name,
                system.Model.StartValues[name],
                SensitivityIndex(name),
                Checked: null
            );
            if (searchesThresholds)
            {
                effect = WithThresholds(effect);
            }

            if (HasFormula || ChangesR0(effect))
            {
                effects.Add(effect);
            }
        }

        return effects;
    }

    /// <summary>
    /// The parameters in R0's formula. Without one, all that the rates and the population's size use.
    /// </summary>
    private List<string> FindCandidates()
    {
        var model = system.Model;
        var definitions = model.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        Expr? DefinitionOf(string name) => system.IsCompartment(name) ? null : definitions.GetValueOrDefault(name);

        var state = isAtStart
            ? [.. system.Compartments.Select(name => new InitialValue(name))]
            : r0.DiseaseFree.SusceptibleState;
        List<Expr> formulas = HasFormula ? [r0.Formula!] : [.. system.Rates, .. state];
        var usedNames = DependencyGraph.NamesUsedBy(formulas, DefinitionOf);
        bool IsCandidate(string name) =>
            usedNames.Contains(name)
            && !model.Dependences[name].HasFlag(Dependence.State)
            && !PeriodicForcing.IsHeldBackBy(model, name)
            && FlowConsistency.HoldsIfChanged(model, name)
            && !(isAtStart && IsFixedTotal(name));

        return
        [
            .. model.Scope.Declarations.Select(declared => declared.Name).Where(IsCandidate).Take(MaxParameterCount),
        ];
    }

    /// <summary>
    /// Whether a parameter is the sum of initial values that do not follow it. Changing it alone would mean nothing.
    /// </summary>
    private bool IsFixedTotal(string name)
    {
        var values = system.Model.StartValues;
        var doubled = system.StartValuesWith(name, 2 * values[name]);
        double TotalIn(IReadOnlyDictionary<string, double> given, IReadOnlyList<int> population) =>
            population.Sum(i => given[system.Compartments[i]]);

        return values[name] > 1
            && system.Roles.Populations.Any(population =>
                FormulaCheck.Agree(TotalIn(values, population), values[name])
                && TotalIn(doubled, population) == TotalIn(values, population)
            );
    }

    private double R0With(string name, double value)
    {
        var values = system.StartValuesWith(name, value);
        return HasFormula ? r0.Evaluate(values) : MatrixR0(values);
    }

    private double MatrixR0(Dictionary<string, double> values) =>
        isAtStart ? r0.Calculator.AtStart(values) : r0.ComputeOrNaN(values);

    private bool ChangesR0(ParameterEffect effect)
    {
        if (effect.SensitivityIndex != 0 || effect.Thresholds is { Count: > 0 })
        {
            return true;
        }

        // A parameter that is 0 has the index 0 even if it matters, so a different value is tried.
        var otherValue = (TrialFactor * effect.Value) + TrialIncrease;
        return !FormulaCheck.Agree(R0With(effect.Name, otherValue), R0With(effect.Name, effect.Value));
    }

    /// <summary>The slope of log R0 against the parameter's logarithm, by Richardson extrapolation.</summary>
    private double SensitivityIndex(string name)
    {
        var value = system.Model.StartValues[name];
        double CentralDifference(double step)
        {
            var above = R0With(name, value * Math.Exp(step));
            var below = R0With(name, value * Math.Exp(-step));
            return Math.Log(above / below) / (2 * step);
        }

        var extrapolated = ((4 * CentralDifference(LogStep / 2)) - CentralDifference(LogStep)) / 3;

        // Adding zero turns −0 into 0.
        return Math.Round(extrapolated, IndexDecimals) + 0.0;
    }

    /// <summary>Adds the values at which R0 = 1, each confirmed by the matrices.</summary>
    private ParameterEffect WithThresholds(ParameterEffect effect)
    {
        var name = effect.Name;
        double ByFormula(double value) => R0With(name, value);
        double ByMatrices(double value) => MatrixR0(system.StartValuesWith(name, value));

        var present = system.Model.StartValues[name];
        var pointsPerDecade = HasFormula ? PointsPerDecadeWithFormula : PointsPerDecadeWithoutFormula;
        var crossings = FindCrossings(SearchGrid(present, pointsPerDecade, SearchRangeFactor), ByFormula);

        // A death rate that must equal the birth rate has no threshold, whatever the formula gives.
        bool HasNoR0(double value) => double.IsNaN(ByMatrices(value));
        double[] sides = [present * (1 - BalanceStep), present * (1 + BalanceStep)];
        if (HasFormula && sides.Concat(crossings).All(HasNoR0))
        {
            var none = new ThresholdEvidence(name, Crossings: [], ByFormula, ByMatrices);
            return effect with { Checked = FindingChecks.PutBack(none, log), IsHeldByBalance = true };
        }

        // A formula is for one disease-free state, which other values may replace, as when a predator dies out. The
        // matrices then have a threshold of their own.
        bool IsFormulaOutOfRange(double value) =>
            Math.Abs(ByFormula(value) - 1) < FormulaTolerance && Math.Abs(ByMatrices(value) - 1) >= FormulaTolerance;
        if (HasFormula && (hasRivalStates || crossings.Exists(IsFormulaOutOfRange)))
        {
            var grid = SearchGrid(present, PointsPerDecadeWithoutFormula, RecheckRangeFactor);
            bool IsNew(double value) => !crossings.Exists(known => FormulaCheck.Agree(known, value));
            crossings = [.. crossings.Concat(FindCrossings(grid, ByMatrices).Where(IsNew)).Order()];
        }

        crossings = crossings.ConvertAll(value => Math.Abs(value) < RoundingShare * Math.Abs(present) ? 0 : value);
        var senseless = crossings.FindAll(value => MakesNoSense(system.StartValuesWith(name, value)));
        var evidence = new ThresholdEvidence(name, [.. crossings.Except(senseless)], ByFormula, ByMatrices);
        var roots = senseless.Where(value => Math.Abs(ByFormula(value) - 1) < FormulaTolerance);
        return effect with
        {
            Checked = FindingChecks.PutBack(evidence, log),
            SenselessValue = roots.Cast<double?>().MinBy(value => Math.Abs(value!.Value - present)),
        };
    }

    private bool MakesNoSense(Dictionary<string, double> values) =>
        MakesAFlowNegative(values)
        || (
            system.Model.Structure.Order is { } order
            && !CaputoOrder.IsValid(system.Evaluate(order.Formula, system.ParameterVector(values)))
        )
        || (isAtStart && system.Compartments.Any(name => values[name] < 0));

    /// <summary>Scans a grid, and bisects wherever R0 passes 1 between two neighbouring points.</summary>
    private static List<double> FindCrossings(List<double> grid, Func<double, double> r0At)
    {
        var points = Scan(grid, r0At);
        var crossings = new List<double>();
        foreach (var (before, after) in points.Zip(points.Skip(1)))
        {
            if (before.IsAboveOne != after.IsAboveOne)
            {
                bool HasCrossed(double value) => (r0At(value) > 1) == after.IsAboveOne;
                crossings.Add(RootFinding.Bisect(before.Value, after.Value, HasCrossed));
            }
        }

        return crossings;
    }

    /// <summary>
    /// The points of a grid at which there is an R0. Where it ceases to exist, as the root of 1 − u does, the last
    /// value that has one is added, since a threshold may lie just before it.
    /// </summary>
    private static List<GridPoint> Scan(List<double> grid, Func<double, double> r0At)
    {
        var points = new List<GridPoint>();
        GridPoint? previous = null;
        foreach (var value in grid)
        {
            var point = new GridPoint(value, r0At(value));
            if (previous is { Value: not 0 } before && before.Exists != point.Exists)
            {
                var inside = point.Exists ? point : before;
                var outside = point.Exists ? before : point;
                var edge = RootFinding.Bisect(outside.Value, inside.Value, at => !double.IsNaN(r0At(at)), EdgeHalvings);
                points.Add(new GridPoint(edge, r0At(edge)));
            }

            points.Add(point);
            previous = point;
        }

        return points.FindAll(point => point.Exists);
    }

    /// <summary>
    /// Zero, and then values that are evenly spaced in their logarithm around the present one. The value 1 is among
    /// them, since R0 may dip below 1 only briefly where a share is complete.
    /// </summary>
    private static List<double> SearchGrid(double value, int pointsPerDecade, double rangeFactor)
    {
        var centre = value == 0 ? 1 : value;
        var pointsEachSide = (int)Math.Log10(rangeFactor) * pointsPerDecade;
        List<double> grid = [0];
        for (var k = -pointsEachSide; k <= pointsEachSide; k++)
        {
            grid.Add(centre * Math.Pow(10, (double)k / pointsPerDecade));
        }

        var firstAboveOne = grid.FindIndex(point => point > 1);
        if (value is > 0 and < 1 && firstAboveOne > 0)
        {
            grid.Insert(firstAboveOne, 1);
        }

        return grid;
    }

    /// <summary>
    /// Whether some values turn a flow round. Logistic growth is negative only above its capacity, and makes sense all
    /// the same. So the flow must be negative below their own disease-free state too, and not only below the study's.
    /// </summary>
    private bool MakesAFlowNegative(Dictionary<string, double> values)
    {
        bool IsNegative(Expr rate, double[] state, IReadOnlyDictionary<string, double> given) =>
            rate.Evaluate(system.Lookup(state, given)) < 0;

        var usual = TrialState(r0.DiseaseFreeValues);
        var turned = system
            .FlowRates.Where(rate => IsNegative(rate, usual, values))
            .Where(rate => !IsNegative(rate, usual, system.Model.StartValues))
            .ToList();
        if (turned.Count == 0)
        {
            return false;
        }

        // With no R0 there may be no disease-free state either, and a flow that has turned is the likely cause.
        if (double.IsNaN(r0.ComputeOrNaN(values)))
        {
            return true;
        }

        var own = TrialState(r0.DiseaseFree.Solve(values));
        return turned.Exists(rate => IsNegative(rate, own, values));
    }

    private double[] TrialState(double[] diseaseFree)
    {
        var size = Math.Max(diseaseFree.Max(), SmallestSize);
        var addition = SpreadShare * size / system.CompartmentCount;
        return Array.ConvertAll(diseaseFree, value => (0.5 * value) + addition);
    }

    /// <summary>A value of the parameter, and the R0 that it gives.</summary>
    private readonly record struct GridPoint(double Value, double R0)
    {
        public bool Exists => !double.IsNaN(R0);

        public bool IsAboveOne => R0 > 1;
    }
}
