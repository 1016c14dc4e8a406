using Wabah.Algebra;
using Wabah.Checks;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// What the parameters of a model with groups do to its R0, by central differences. The entries of matrices and of long
/// lists are left out, and so are the sizes of the groups.
/// </summary>
internal sealed class GroupSensitivity(GroupR0 r0, double value, DisagreementLog log, CancellationToken cancellation)
{
    // A large model gets fewer parameters, so that their number times the compartments stays near this.
    private const int ParameterBudget = 25_000;
    private const int LeastParameterCount = 3;
    private const int MostParameterCount = 30;

    private const int IndexDecimals = 7;

    /// <summary>How far the logarithm of a parameter is changed to either side.</summary>
    private const double Step = 1e-4;

    /// <summary>An index below this is rounding.</summary>
    private const double NegligibleIndex = 1e-7;

    /// <summary>A threshold is looked for within this many doublings of the value where the index points.</summary>
    private const int MostDoublings = 4;

    /// <summary>This many halvings find the end of a parameter's range to within 0.1 %.</summary>
    private const int MostHalvings = 14;

    private const double OnThreshold = 1e-7;

    private const int AdviceCount = 2;

    private readonly ScenarioModel model = r0.System.Model;

    /// <summary>Whether it is about R0 in the starting population, and not in the disease-free state.</summary>
    public bool IsAtStart { get; init; }

    public List<ParameterEffect> FindEffects() => FindEffectsOf(ListParameters());

    /// <summary>The cuts in a parameter of transmission that bring R0 to 1.</summary>
    public List<ControlTarget> FindCuts() => ChooseCuts(FindEffectsOf(ListParameters().Intersect(FindTransmission())));

    /// <summary>
    /// The cuts among some effects, and those of them that are too small for the starting population.
    /// </summary>
    public ControlAdvice Advise(IEnumerable<ParameterEffect> effects, bool differsAtStart)
    {
        var cuts = ChooseCuts(effects);
        var tolerance = ThresholdAnalysis.AllowedShortfall(differsAtStart);
        return ControlAdvice.None with
        {
            ToThreshold = cuts,
            ShortAtStart = cuts.FindAll(cut => r0.AtStart(ValuesWith(cut.Name, cut.Target)) > 1 + tolerance),
        };
    }

    private IEnumerable<string> ListParameters()
    {
        var groups = r0.System.Groups;
        var used = model.NamesUsedBy(r0.Parameters.Select(name => new Symbol(name)));
        bool IsListed(Definition line) =>
            used.Contains(line.Name)
            && !line.Value.Names().Any()
            && groups.IsWorthVarying(line.Name)
            && !IsWholePopulation(line.Name);

        var count = Math.Clamp(
            ParameterBudget / model.Structure.CompartmentCount,
            LeastParameterCount,
            MostParameterCount
        );
        var inForce = model.Assumptions.Definitions.GroupBy(line => line.Name).Select(same => same.Last());
        var names = inForce.Where(IsListed).Select(line => line.Name).OrderBy(MemberName.IsMember).Take(count);
        return names.Where(name => !PeriodicForcing.IsHeldBackBy(model, name));
    }

    private List<ParameterEffect> FindEffectsOf(IEnumerable<string> names) =>
        value > 0 ? [.. names.Select(FindEffect).OfType<ParameterEffect>()] : [];

    private HashSet<string> FindTransmission()
    {
        var parameters = r0.NamesInInfections.Where(name => !model.Structure.IsCompartment(name));
        return [.. model.NamesUsedBy(parameters.Select(name => new Symbol(name)))];
    }

    /// <summary>Only a cut in a parameter of transmission is advised, since that cannot pass any bound.</summary>
    private List<ControlTarget> ChooseCuts(IEnumerable<ParameterEffect> effects)
    {
        var ofTransmission = FindTransmission();
        return effects
            .Where(effect =>
                value > 1 && ofTransmission.Contains(effect.Name) && effect.NearestThreshold < effect.Value
            )
            .OrderByDescending(effect => effect.SensitivityIndex)
            .Select(effect => new ControlTarget(effect.Name, effect.Value, effect.NearestThreshold!.Value))
            .Take(AdviceCount)
            .ToList();
    }

    /// <summary>Whether a parameter is an N that the initial values add up to, and so cannot change alone.</summary>
    private bool IsWholePopulation(string name)
    {
        const double Rounding = 1e-9;
        var everyone = r0.System.Roles.HostCompartments.Sum(i => model.StartValues[model.Structure.Compartments[i]]);
        return name.StartsWith('N') && Math.Abs(model.StartValues[name] - everyone) <= Rounding * everyone;
    }

    private Func<string, double> ValuesWith(string name, double changed)
    {
        cancellation.ThrowIfCancellationRequested();
        var values = model.StartValuesWith(new Dictionary<string, double> { [model.DefiningRuleName(name)] = changed });
        return other => values[other];
    }

    private ParameterEffect? FindEffect(string name)
    {
        var own = model.StartValues[model.DefiningRuleName(name)];
        double R0With(double changed) =>
            IsAtStart ? r0.AtStart(ValuesWith(name, changed)) : r0.Settled(ValuesWith(name, changed));
        if (own == 0)
        {
            return null;
        }

        var index = Math.Round(
            Math.Log(R0With(own * Math.Exp(Step)) / R0With(own * Math.Exp(-Step))) / (2 * Step),
            IndexDecimals
        );
        if (!(Math.Abs(index) > NegligibleIndex))
        {
            return new ParameterEffect(name, own, double.IsNaN(index) ? index : 0, Checked: null);
        }

        // The search is in logarithms, in which a power of the parameter is a straight line.
        double Excess(double logFactor) => Math.Log(R0With(own * Math.Exp(logFactor)));
        if (FindCrossing(Excess, index) is not { } crossing)
        {
            return new ParameterEffect(name, own, index, Checked: null);
        }

        var evidence = new ThresholdEvidence(name, [own * Math.Exp(crossing)], R0With, R0With);
        var found = FindingChecks.PutBack(evidence, log);
        return new ParameterEffect(name, own, index, found is { Values: [], AreWithheld: false } ? null : found);
    }

    /// <summary>The logarithm of the factor on a parameter that brings R0 to 1; null if none is found.</summary>
    /// <param name="excessAt">The logarithm of R0, for the logarithm of a factor.</param>
    /// <param name="index">Its slope at the parameter's own value.</param>
    private double? FindCrossing(Func<double, double> excessAt, double index)
    {
        var largestLogFactor = Math.Log(R0Sensitivity.SearchRangeFactor);
        var far = -Math.Log(value) / index;

        // A small share, such as a low coverage, has a small index, although it may well stop the outbreak.
        if (Math.Abs(far) >= largestLogFactor)
        {
            far = Math.CopySign(largestLogFactor / 2, far);
        }

        var near = 0.0;
        for (var i = 0; i < MostDoublings && Math.Abs(far) < largestLogFactor; i++)
        {
            var excess = excessAt(far);
            if (Math.Abs(excess) < OnThreshold)
            {
                return far - (excess / index);
            }

            if (!double.IsFinite(excess))
            {
                return FindCrossingBeforeBound(excessAt, near, far);
            }

            if (excess * Math.Log(value) < 0)
            {
                return RootFinding.FalsePosition(0, far, excessAt);
            }

            near = far;
            far *= 2;
        }

        return null;
    }

    /// <summary>The same after a step to where there is no R0, as from a coverage below 1 to one above it.</summary>
    private double? FindCrossingBeforeBound(Func<double, double> excessAt, double inside, double outside)
    {
        for (var i = 0; i < MostHalvings; i++)
        {
            var middle = (inside + outside) / 2;
            var excess = excessAt(middle);
            if (!double.IsFinite(excess))
            {
                outside = middle;
            }
            else if (excess * Math.Log(value) <= 0)
            {
                return RootFinding.FalsePosition(inside, middle, excessAt);
            }
            else
            {
                inside = middle;
            }
        }

        return null;
    }
}
