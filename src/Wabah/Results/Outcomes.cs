using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Language;
using Wabah.Models;
using Wabah.Simulation;

namespace Wabah.Results;

/// <summary>An outcome's value, or the reason why it has none.</summary>
internal readonly record struct Reading(double? Value, LocalizedText? Reason = null);

/// <summary>Reads outcomes off a run.</summary>
internal static class Outcomes
{
    private static readonly Reading Undefined = new(null, LocalizedText.Of("it is not a number"));

    /// <summary>The outcomes that are given for every compartment, and the MAPE of whatever is observed.</summary>
    public static IEnumerable<Measure> Standard(Study study)
    {
        MeasureKind[] kinds = [MeasureKind.Final, MeasureKind.Peak, MeasureKind.PeakTime, MeasureKind.EndTime];
        var compartments = study.Compartments.Select(name => new Symbol(name)).ToList();
        var observed = study
            .Observations.Select(observation => observation.Quantity)
            .Union(compartments.Where(compartment => Observation.Of(compartment, study.Observations) is not null));
        return compartments
            .SelectMany(compartment =>
                kinds
                    .Select(kind => new Measure(kind, compartment))
                    .Append(new Measure(MeasureKind.Final, Tally.Into(compartment.Name)))
            )
            .Concat(observed.Select(quantity => new Measure(MeasureKind.Mape, quantity)));
    }

    public static Reading Read(ScenarioResult run, Expr formula)
    {
        var readings = formula
            .Nodes()
            .OfType<Measure>()
            .Distinct()
            .Select(measure => (Measure: measure, Reading: Measured(run, measure)))
            .ToList();
        if (readings.Find(pair => pair.Reading.Value is null) is { Measure: not null } unknown)
        {
            return unknown.Reading;
        }

        var value = run.Model.AtStart(
            formula.Rewrite(node =>
                node is Measure
                    ? new Number(readings.Find(pair => pair.Measure.Equals(node)).Reading.Value!.Value)
                    : node
            )
        );
        return double.IsFinite(value) ? new Reading(value) : Undefined;
    }

    public static Reading Measured(ScenarioResult run, Measure measure)
    {
        var timeline = run.Solution.Timeline;
        var curve = run.CurveOf(measure.Quantity);
        return measure.Kind switch
        {
            MeasureKind.R0 => new Reading(run.Analysis.Reproduction.Value?.Value, run.Analysis.Reproduction.Reason),
            MeasureKind.At or MeasureKind.Reff when !timeline.Contains(measure.Argument) => new Reading(
                null,
                LocalizedText.Of("that time is outside the time span")
            ),
            MeasureKind.At => new Reading(curve.At(measure.Argument)),
            MeasureKind.Reff => Effective(run, measure.Argument),
            MeasureKind.Final => new Reading(curve.At(timeline.End)),
            MeasureKind.Mape => Mape(run, measure.Quantity),
            _ when !double.IsFinite(curve.Peak.Value) => Undefined,
            MeasureKind.Peak => new Reading(curve.Peak.Value),
            MeasureKind.PeakTime => new Reading(curve.Peak.Time),
            _ => End(curve, measure),
        };
    }

    private static Reading Effective(ScenarioResult run, double time)
    {
        try
        {
            return new Reading(run.Analysis.OverTime.Required.Effective(time));
        }
        catch (Inapplicable inapplicable)
        {
            return new Reading(null, inapplicable.Reason);
        }
    }

    private static Reading Mape(ScenarioResult run, Expr quantity)
    {
        var observation = Observation.Of(quantity, [.. run.Comparisons.Select(comparison => comparison.Observation)]);
        var mape = run.Comparisons.First(comparison => ReferenceEquals(comparison.Observation, observation)).Mape;
        return double.IsFinite(mape)
            ? new Reading(mape)
            : new Reading(null, LocalizedText.Of("no row of data can be used"));
    }

    private static Reading End(Curve curve, Measure measure)
    {
        var quantity = measure.Quantity;
        var level = measure.Argument;
        return curve.Peak.Value < level ? new Reading(null, LocalizedText.Of($"{quantity} never reaches {level}"))
            : curve.FirstBelow(level, curve.Peak.Time) is { } time ? new Reading(time)
            : new Reading(null, LocalizedText.Of($"{quantity} does not fall below {level} within the time span"));
    }
}
