using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Outcomes;

/// <summary>An outcome's value, or the reason why it has none.</summary>
internal readonly record struct OutcomeValue(double? Value, LocalizedText? Reason = null);

/// <summary>Reads outcomes off a run.</summary>
internal static class OutcomeReader
{
    private static readonly OutcomeValue Undefined = new(null, LocalizedText.Of("it is not a number"));

    /// <summary>The outcomes that are given for every compartment, and the MAPE of whatever is observed.</summary>
    public static IEnumerable<Measure> StandardMeasures(Study study)
    {
        MeasureKind[] kinds = [MeasureKind.Final, MeasureKind.Peak, MeasureKind.PeakTime, MeasureKind.EndTime];
        var compartments = study.Compartments.Select(name => new Symbol(name)).ToList();
        var observed = study
            .Observations.Select(observation => observation.Quantity)
            .Union(compartments.Where(compartment => Observation.FindFor(compartment, study.Observations) is not null));
        return compartments
            .SelectMany(compartment =>
                kinds
                    .Select(kind => new Measure(kind, compartment))
                    .Append(new Measure(MeasureKind.Final, FlowTotal.Into(compartment.Name)))
            )
            .Concat(observed.Select(quantity => new Measure(MeasureKind.Mape, quantity)));
    }

    public static OutcomeValue Read(ScenarioResult run, Expr formula)
    {
        var readings = formula
            .Nodes()
            .OfType<Measure>()
            .Distinct()
            .Select(measure => (Measure: measure, Reading: ReadMeasure(run, measure)))
            .ToList();
        if (readings.Find(pair => pair.Reading.Value is null) is { Measure: not null } unknown)
        {
            return unknown.Reading;
        }

        var value = run.Model.EvaluateAtStart(
            formula.Rewrite(node =>
                node is Measure
                    ? new Number(readings.Find(pair => pair.Measure.Equals(node)).Reading.Value!.Value)
                    : node
            )
        );
        return double.IsFinite(value) ? new OutcomeValue(value) : Undefined;
    }

    public static OutcomeValue ReadMeasure(ScenarioResult run, Measure measure)
    {
        var timeline = run.Solution.Timeline;
        var curve = run.CurveOf(measure.Quantity);
        return measure.Kind switch
        {
            MeasureKind.R0 => new OutcomeValue(run.Analysis.R0.Value?.Value, run.Analysis.R0.Reason),
            MeasureKind.At or MeasureKind.Reff when !timeline.Contains(measure.Argument) => new OutcomeValue(
                null,
                LocalizedText.Of("that time is outside the time span")
            ),
            MeasureKind.At => new OutcomeValue(curve.At(measure.Argument)),
            MeasureKind.Reff => Effective(run, measure.Argument),
            MeasureKind.Final => new OutcomeValue(curve.At(timeline.End)),
            MeasureKind.Mape => Mape(run, measure.Quantity),
            _ when !double.IsFinite(curve.Peak.Value) => Undefined,
            MeasureKind.Peak => new OutcomeValue(curve.Peak.Value),
            MeasureKind.PeakTime => new OutcomeValue(curve.Peak.Time),
            _ => End(curve, measure),
        };
    }

    private static OutcomeValue Effective(ScenarioResult run, double time)
    {
        try
        {
            return new OutcomeValue(run.Analysis.OverTime.Required.EffectiveAt(time));
        }
        catch (NotApplicableException notApplicableException)
        {
            return new OutcomeValue(null, notApplicableException.Reason);
        }
    }

    private static OutcomeValue Mape(ScenarioResult run, Expr quantity)
    {
        var observation = Observation.FindFor(
            quantity,
            [.. run.Comparisons.Select(comparison => comparison.Observation)]
        );
        var mape = run.Comparisons.First(comparison => ReferenceEquals(comparison.Observation, observation)).Mape;
        return double.IsFinite(mape)
            ? new OutcomeValue(mape)
            : new OutcomeValue(null, LocalizedText.Of("no row of data can be used"));
    }

    private static OutcomeValue End(Curve curve, Measure measure)
    {
        var quantity = measure.Quantity;
        var level = measure.Argument;
        return curve.Peak.Value < level ? new OutcomeValue(null, LocalizedText.Of($"{quantity} never reaches {level}"))
            : curve.FirstTimeBelow(level, curve.Peak.Time) is { } time ? new OutcomeValue(time)
            : new OutcomeValue(null, LocalizedText.Of($"{quantity} does not fall below {level} within the time span"));
    }
}
