using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>
/// Reads off the data how many people have moved along the model's flows, without solving the model.
/// </summary>
/// <remarks>
/// The change in a compartment since the start is what has flowed in, less what has flowed out. So a compartment, or an
/// observed series, is a vector with a weight for each flow. A quantity can be read off the data if its vector is a
/// linear combination of the series' vectors. In an SIR model with I and R observed, for example, the number who have
/// moved from S to I is the change in I plus the change in R.
/// </remarks>
internal sealed class ObservedFlows
{
    /// <summary>Every subset of the series is tried, so no more than this many are used.</summary>
    private const int MaxSeriesCount = 12;

    /// <summary>A combination is exact if its vector is this close to the one that is wanted.</summary>
    private const double CombinationTolerance = 1e-9;

    /// <summary>
    /// The factors of a combination are rounded to this many decimals, so that a factor of 1 is exact.
    /// </summary>
    private const int FactorDecimals = 12;

    /// <summary>
    /// The start of a row's period is rounded likewise, so that it matches the time of the row before.
    /// </summary>
    private const int TimeDecimals = 9;

    private readonly FitProblem problem;
    private readonly ScenarioModel model;
    private readonly Structure structure;
    private readonly List<SeriesOfFlows> allSeries;

    /// <param name="problem">What is fitted.</param>
    /// <param name="series">Its series, or copies of them that hold the model's own values.</param>
    /// <exception cref="StudyException">An observed quantity is no sum of compartments or flows.</exception>
    public ObservedFlows(FitProblem problem, IEnumerable<ObservedSeries> series)
    {
        this.problem = problem;
        model = problem.Baseline;
        structure = model.Structure;
        allSeries = [.. series.Select(ToSeriesOfFlows)];
    }

    /// <summary>The times at which any series has a row, in order.</summary>
    public IEnumerable<double> Times => allSeries.SelectMany(series => series.ChangeByTime.Keys).Distinct().Order();

    /// <summary>
    /// Gives the number who have moved along some flows by a time, or NaN if a row that it needs is missing. Null if
    /// the series do not tell that number.
    /// </summary>
    public Func<double, double>? FindNumberMoved(IReadOnlyList<int> flowIndices) =>
        FindCombination(Vector<double>.Build.Dense(structure.Flows.Count, f => flowIndices.Contains(f) ? 1 : 0));

    /// <summary>The same for the value of a sum of compartments.</summary>
    /// <exception cref="StudyException">The quantity is no such sum.</exception>
    public Func<double, double>? FindLevel(Expr quantity, Place place)
    {
        if (FindCombination(FlowWeightsOf(quantity, place)) is not { } changeBy)
        {
            return null;
        }

        var atStart = model.EvaluateAtStart(quantity);
        return time => atStart + changeBy(time);
    }

    /// <summary>
    /// A formula with its derived quantities written out, down to compartments and fitted parameters.
    /// </summary>
    public Expr Expand(Expr formula) => Rule.InlineConstants(formula).Substitute(ExpandName);

    /// <summary>Whether a formula uses a fitted parameter, other than by way of the compartments.</summary>
    public bool UsesFittedParameter(Expr formula)
    {
        Expr? FormulaOf(string name) =>
            structure.IndexOf(name) >= 0 ? null : model.Rules.FirstOrDefault(rule => rule.Name == name)?.Formula;

        return DependencyGraph.NamesUsedBy([formula], FormulaOf).Overlaps(model.Inputs);
    }

    /// <summary>What to write in the place of a name; null to keep it.</summary>
    private Expr? ExpandName(string name)
    {
        var isFitted = problem.Study.FitLines.Any(line => line.Name == name);
        var rule = model.Rules.FirstOrDefault(rule => rule.Name == name && rule.Kind == RuleKind.Algebraic);
        if (isFitted || rule is null)
        {
            return null;
        }

        var usesState = model.Dependences[name].HasFlag(Dependence.State);
        return usesState || UsesFittedParameter(rule.Formula) ? Expand(rule.Formula) : null;
    }

    private SeriesOfFlows ToSeriesOfFlows(ObservedSeries series)
    {
        var observation = series.Observation;
        var weights = FlowWeightsOf(observation.Quantity, observation.Statement.Place);
        return new SeriesOfFlows(weights, observation.IsIncidence ? AddUpCounts(series) : SubtractStart(series));
    }

    /// <summary>The running total of a series of counts. It is NaN once a row has been missed.</summary>
    private Dictionary<double, double> AddUpCounts(ObservedSeries series)
    {
        var totals = new Dictionary<double, double> { [problem.Study.Timeline.Start] = 0 };
        foreach (var row in series.Rows)
        {
            var periodStart = Math.Round(row.Time - row.Period, TimeDecimals);
            totals[row.Time] = row.Value + totals.GetValueOrDefault(periodStart, double.NaN);
        }

        return totals;
    }

    private Dictionary<double, double> SubtractStart(ObservedSeries series)
    {
        var changes = new Dictionary<double, double>();
        foreach (var row in series.Rows)
        {
            changes[row.Time] = row.Value - model.EvaluateAtStart(series.Observation.Quantity);
        }

        return changes;
    }

    /// <summary>How much a quantity rises when one person moves along each flow.</summary>
    private Vector<double> FlowWeightsOf(Expr quantity, Place place)
    {
        var expanded = Expand(quantity);
        var symbols = expanded.Nodes().OfType<Symbol>().Distinct();
        var weights = Vector<double>.Build.Dense(structure.Flows.Count);
        foreach (var symbol in symbols.Where(symbol => model.DependenceOf(symbol) == Dependence.State))
        {
            var coefficient = expanded.Derivative(symbol.Name);
            if (model.DependenceOf(coefficient) != Dependence.None || UsesFittedParameter(expanded))
            {
                var reason = LocalizedText.Of($"{quantity} is not a plain sum of compartments or of flows");
                throw RateCounter.CannotCount(place, reason);
            }

            weights += model.EvaluateAtStart(coefficient) * FlowWeightsOf(symbol);
        }

        return weights;
    }

    /// <summary>The same for one compartment, or one total of flows.</summary>
    private Vector<double> FlowWeightsOf(Symbol symbol)
    {
        var compartment = structure.IndexOf(symbol.Name);
        var countedFlows = symbol is FlowTotal total ? structure.FlowsOf(total).ToList() : [];
        var weights = Vector<double>.Build.Dense(structure.Flows.Count);
        foreach (var (f, flow) in structure.Flows.Index())
        {
            if (countedFlows.Contains(f) || flow.To == compartment)
            {
                weights[f] = 1;
            }
            else if (flow.From == compartment)
            {
                weights[f] = -1;
            }
        }

        return weights;
    }

    /// <summary>
    /// Gives the change by any time of the quantity with these weights. It uses as few series as it can, so that it
    /// misses as few rows as it can.
    /// </summary>
    private Func<double, double>? FindCombination(Vector<double> wanted)
    {
        if (wanted.L2Norm() < CombinationTolerance)
        {
            return _ => 0;
        }

        foreach (var subset in SubsetsBySize())
        {
            var basis = Matrix<double>.Build.DenseOfColumnVectors(subset.Select(series => series.FlowWeights));
            var factors = basis.PseudoInverse().Multiply(wanted);
            if ((wanted - (basis * factors)).L2Norm() < CombinationTolerance)
            {
                var rounded = factors.Select(factor => Math.Round(factor, FactorDecimals)).ToList();
                return time => subset.Zip(rounded, (series, factor) => factor * series.ChangeBy(time)).Sum();
            }
        }

        return null;
    }

    /// <summary>Every subset of the series but the empty one, with the smallest first.</summary>
    private IEnumerable<List<SeriesOfFlows>> SubsetsBySize()
    {
        // Each bit of a number says whether one series is in the subset.
        var subsetCount = 1 << Math.Min(MaxSeriesCount, allSeries.Count);
        var usable = allSeries.Take(MaxSeriesCount);
        foreach (var bits in Enumerable.Range(1, subsetCount - 1).OrderBy(int.PopCount))
        {
            yield return [.. usable.Where((_, s) => ((bits >> s) & 1) == 1)];
        }
    }

    /// <summary>
    /// An observed series as a weight for each flow, with its change since the start at each row's time.
    /// </summary>
    private sealed record SeriesOfFlows(Vector<double> FlowWeights, Dictionary<double, double> ChangeByTime)
    {
        public double ChangeBy(double time) => ChangeByTime.GetValueOrDefault(time, double.NaN);
    }
}
