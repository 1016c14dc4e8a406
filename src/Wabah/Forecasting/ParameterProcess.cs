using MathNet.Numerics.Statistics;
using Wabah.Inference;
using Wabah.Numerics;
using Wabah.Solvers.Batch;

namespace Wabah.Forecasting;

/// <summary>
/// Each member's fitted values, on their scales. The first that changes and bears on Reff leads: it has a trend, and is
/// drawn towards where Reff is 1. Any others that change only wander.
/// </summary>
internal sealed class ParameterProcess
{
    private const int Members = FilterEnsemble.MemberCount;

    /// <summary>The deviation of a change at a time that the study names.</summary>
    private const double Break = 0.5;

    /// <summary>The share of a trend that is lost in a day.</summary>
    private const double Fading = 0.055;

    private readonly ForecastContext forecastContext;
    private readonly double[][] values;
    private readonly double[] trend;
    private int lead = -1;

    /// <summary>The lead's value where Reff is 1, and the slope of the logarithm of Reff in it.</summary>
    private (double Neutral, double Slope) aim = (double.NaN, 1);

    public ParameterProcess(ForecastContext forecastContext, IReadOnlyList<Draw>? draws)
    {
        var random = new RandomStream(forecastContext.Seed, 1);
        double Start(FittedParameter fittedParameter, int j, int member) =>
            draws is not null ? fittedParameter.ToCoordinate(draws[member % draws.Count].Values[j])
            : fittedParameter.Line.Prior is { } prior
                ? fittedParameter.ToCoordinate(
                    Math.Clamp(prior.Quantile(random.Uniform()), fittedParameter.Line.Low, fittedParameter.Line.High)
                )
            : fittedParameter.Line.HasWrittenValue
                ? fittedParameter.ToCoordinate(
                    Math.Clamp(
                        forecastContext.Study.Baseline.StartValues[fittedParameter.Line.Name],
                        fittedParameter.Line.Low,
                        fittedParameter.Line.High
                    )
                ) + (0.3 * random.Normal())
            : fittedParameter.ToCoordinate(
                fittedParameter.Line.Low + ((fittedParameter.Line.High - fittedParameter.Line.Low) * random.Uniform())
            );
        this.forecastContext = forecastContext;
        trend = new double[Members];
        values =
        [
            .. forecastContext.Parameters.Select(
                (fittedParameter, j) =>
                    Enumerable.Range(0, Members).Select(member => Start(fittedParameter, j, member)).ToArray()
            ),
        ];
    }

    private ParameterProcess(ParameterProcess other)
    {
        forecastContext = other.forecastContext;
        values = Array.ConvertAll(other.values, own => own.ToArray());
        trend = [.. other.trend];
        lead = other.lead;
        aim = other.aim;
    }

    /// <summary>All that a filter can learn.</summary>
    public IEnumerable<double[]> LearnedVariables => values.Append(trend);

    public ParameterProcess Copy() => new(this);

    public double[] InputsOf(int member) =>
        [.. forecastContext.Parameters.Select((fittedParameter, j) => fittedParameter.ToValue(values[j][member]))];

    /// <summary>
    /// Chooses the lead, and starts it near where Reff is 1, since its range may be far wider than is likely.
    /// </summary>
    public void ChooseLeadingRate(FilterEnsemble filterEnsemble)
    {
        lead = Enumerable
            .Range(0, values.Length)
            .FirstOrDefault(
                j =>
                    forecastContext.Parameters[j].Line.IsTimeVarying && Math.Abs(Gauge(filterEnsemble, j).Slope) > 0.02,
                -1
            );
        for (var round = 0; round < 3 && lead >= 0; round++)
        {
            UpdateThreshold(filterEnsemble);
            var shocks = forecastContext.Normals(0, 1);
            for (var m = 0; m < Members; m++)
            {
                values[lead][m] = Within(lead, aim.Neutral + (0.5 * shocks[m] / aim.Slope));
            }
        }
    }

    /// <summary>
    /// Works out anew where Reff is 1. A projection does not, so that the model's own changes act in full.
    /// </summary>
    public void UpdateThreshold(FilterEnsemble filterEnsemble)
    {
        if (lead >= 0 && Gauge(filterEnsemble, lead) is var (logReff, slope) && double.IsFinite(logReff + slope))
        {
            slope = Math.CopySign(Math.Max(0.3, Math.Abs(slope)), slope);
            aim = (Within(lead, ArrayStatistics.Mean(values[lead]) - (logReff / slope)), slope);
        }
    }

    /// <summary>One day's change, given how far each member's cases stand above their usual level.</summary>
    public void AdvanceOneDay(FilterEnsemble filterEnsemble, RateDrift rateDrift, int day, double[] level)
    {
        foreach (var (j, fittedParameter) in forecastContext.Parameters.Index())
        {
            var isBreak = fittedParameter.Line.ChangeTimes.Any(time =>
                Math.Floor(time - forecastContext.Timeline.Start) == day
            );
            var own = values[j];
            var noise =
                isBreak ? Break
                : fittedParameter.Line.IsTimeVarying ? rateDrift.StepDeviation
                : 0;
            var (neutral, slope) = j == lead ? aim : (0, 1);
            ReadOnlySpan<double> steps = forecastContext.Normals(day, 2 + (2 * j)),
                jolts = forecastContext.Normals(day, 3 + (2 * j));
            var held = filterEnsemble.Held(fittedParameter.InputName);
            for (var m = 0; m < Members; m++)
            {
                var move = noise * steps[m];
                if (j == lead)
                {
                    var distance = (slope * (own[m] - neutral)) + (rateDrift.IncidenceFeedback * level[m]);
                    trend[m] +=
                        (rateDrift.TrendDeviation * jolts[m])
                        - (Fading * trend[m])
                        - (rateDrift.TrendReversion * distance);
                    move += trend[m] - (rateDrift.Reversion * distance);
                }

                own[m] = Within(j, own[m] + (move / slope));
                held[m] = fittedParameter.ToValue(own[m]);
            }
        }
    }

    private double Within(int j, double u) =>
        Math.Clamp(u, forecastContext.Parameters[j].MinCoordinate, forecastContext.Parameters[j].MaxCoordinate);

    private (double LogReff, double Slope) Gauge(FilterEnsemble filterEnsemble, int j)
    {
        var state = Enumerable
            .Range(0, forecastContext.Study.Structure.CompartmentCount)
            .Select(i => ArrayStatistics.Mean(filterEnsemble.Compartment(i).ToArray()))
            .ToArray();
        var centre = Array.ConvertAll(values, ArrayStatistics.Mean);
        var fittedParameter = forecastContext.Parameters[j];
        double At(double u) =>
            forecastContext.LogReff(
                state,
                [.. forecastContext.Parameters.Select((other, k) => other.ToValue(k == j ? u : centre[k]))],
                filterEnsemble.Time
            );
        var here = centre[j];
        var there =
            centre[j]
            + (centre[j] > (fittedParameter.MinCoordinate + fittedParameter.MaxCoordinate) / 2 ? -0.01 : 0.01);
        return At(here) is var value ? (value, (At(there) - value) / (there - here)) : default;
    }
}
