using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Sweeps;

namespace Wabah.Plots;

/// <summary>
/// The model in which a figure varies its parameters. A varied value acts as it would on a line of a scenario: it takes
/// the place of the definition and of any fitted periods, and overrides and jumps still act on top of it.
/// </summary>
internal sealed class PlotSetting
{
    private readonly ScenarioModel written;
    private readonly ModelBuilder builder;

    /// <param name="study">The study, with any fitted values in place.</param>
    /// <param name="scenario">The scenario whose values are varied.</param>
    /// <param name="line">The figure.</param>
    public PlotSetting(Study study, ScenarioModel scenario, PlotLine line)
    {
        Study = study;
        Line = line;
        written = scenario;
        builder = new ModelBuilder(study.Structure, study.Timeline, new DiagnosticBag());

        var lines = scenario.Assumptions;
        var varied = line.Factors.Select(factor => factor.Name).ToList();
        bool HasPeriods(Definition definition) => definition.LaterPeriods.Count > 0 && varied.Contains(definition.Name);
        HeldConstant = [.. lines.Definitions.Where(HasPeriods).Select(definition => definition.Name)];
        ChangedLater = [.. varied.Intersect(lines.Overrides.Select(change => change.Name).Concat(lines.JumpTargets))];

        var fitted = lines.Definitions.Where(definition => definition.IsFitted).Select(definition => definition.Name);
        var fittedStarts = lines.InitialValues.Where(start => start.IsFitted).Select(start => start.Name);
        HoldsEstimates = fitted.Concat(fittedStarts.Select(InitialValue.NameFor)).Except(varied).Any();

        var definitions = lines.Definitions.Select(old => HasPeriods(old) ? old with { LaterPeriods = [] } : old);
        Model = HeldConstant.Count == 0 ? scenario : Rebuild(lines with { Definitions = [.. definitions] });
    }

    public Study Study { get; }

    public PlotLine Line { get; }

    public ScenarioModel Model { get; }

    /// <summary>The varied parameters that have several periods in the study, and only one here.</summary>
    public IReadOnlyList<string> HeldConstant { get; }

    /// <summary>The varied parameters that an override or a jump changes during a run.</summary>
    public IReadOnlyList<string> ChangedLater { get; }

    /// <summary>Whether something that is not varied has a fitted value.</summary>
    public bool HoldsEstimates { get; }

    /// <summary>The study's own value of each factor; null if one of them has several.</summary>
    public double[]? OwnValues =>
        HeldConstant.Count > 0
            ? null
            : [.. Line.Factors.Select(factor => Model.StartValues[Model.DefiningRuleName(factor.Name)])];

    public List<double> ValuesOf(PlotFactor factor) => [.. factor.Values.Select(written.EvaluateAtStart)];

    /// <summary>The factors with their ranges, each from its lower end.</summary>
    /// <exception cref="StudyException">A range has no width, or a factor is no parameter in this scenario.</exception>
    public List<SweepFactor> CreateRanges(int? pointCount)
    {
        var ranges = new List<SweepFactor>();
        foreach (var factor in Line.Factors)
        {
            var ends = ValuesOf(factor);
            if (ends.Min() == ends.Max() || !ends.TrueForAll(double.IsFinite))
            {
                throw DiagnosticBag.Failure(
                    DiagnosticCode.NotANumber,
                    Line.Statement.Place,
                    LocalizedText.Of("a range has the same value at both ends"),
                    LocalizedText.Of("give two different ones")
                );
            }

            ranges.Add(SweepFactor.Create(factor.Name, ends.Min(), ends.Max(), pointCount, Model));
        }

        return ranges;
    }

    /// <summary>The model with a value for the first factor. Whatever is defined from that follows.</summary>
    public ScenarioModel ModelWith(double value)
    {
        var name = Line.Factors[0].Name;
        var lines = Model.Assumptions;
        if (Study.Compartments.FirstOrDefault(known => InitialValue.NameFor(known) == name) is { } compartment)
        {
            var start = new Definition(compartment, value, Line.Statement.Place, Description: null, InScenario: true);
            return Rebuild(lines with { InitialValues = [.. lines.InitialValues, start] });
        }

        var definition = new Definition(name, value, Line.Statement.Place, Description: null, InScenario: true);
        return Rebuild(lines with { Definitions = [.. lines.Definitions, definition] });
    }

    /// <summary>
    /// Whether some values of the factors make a compartment or a flow negative at the start, as a share above 1 does.
    /// </summary>
    public bool StartsNegative(IEnumerable<double> values)
    {
        var rules = Line.Factors.Select(factor => Model.DefiningRuleName(factor.Name));
        var start = Model.StartValuesWith(rules.Zip(values).ToDictionary());
        bool TurnsNegative(Flow flow) => Rule.Evaluate(flow.Rate, start) < 0 && Model.EvaluateAtStart(flow.Rate) >= 0;
        return Study.Compartments.Any(name => start[name] < 0 && Model.StartValues[name] >= 0)
            || Study.Structure.Flows.Any(TurnsNegative);
    }

    /// <summary>A warning about the figure's line.</summary>
    public Diagnostic Warn(string code, LocalizedText message, LocalizedText help) =>
        new(code, Line.Statement.Place, message, help);

    public Diagnostic WarnOfNegativeStart() =>
        Warn(
            DiagnosticCode.NegativeCompartment,
            LocalizedText.Of("some of these values make a compartment or a flow negative"),
            LocalizedText.Of("keep shares between 0 and 1, and initial values within the population")
        );

    private ScenarioModel Rebuild(Assumptions lines) => builder.Rebuild(written, lines);
}
