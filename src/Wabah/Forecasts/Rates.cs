using MathNet.Numerics.Statistics;
using Wabah.Ensembles;
using Wabah.Inference;

namespace Wabah.Forecasts;

/// <summary>
/// Each member's fitted values, on their scales. The first that changes and bears on Reff leads: it has a trend, and is
/// drawn towards where Reff is 1. Any others that change only wander.
/// </summary>
internal sealed class Rates
{
    private const int Members = Swarm.Members;

    /// <summary>The deviation of a change at a time that the study names.</summary>
    private const double Break = 0.5;

    /// <summary>The share of a trend that is lost in a day.</summary>
    private const double Fading = 0.055;

    private readonly Stock stock;
    private readonly double[][] values;
    private readonly double[] trend;
    private int lead = -1;

    /// <summary>The lead's value where Reff is 1, and the slope of the logarithm of Reff in it.</summary>
    private (double Neutral, double Slope) aim = (double.NaN, 1);

    public Rates(Stock stock, IReadOnlyList<Draw>? draws)
    {
        var random = new RandomStream(stock.Seed, 1);
        double Start(Unknown unknown, int j, int member) =>
            draws is not null ? unknown.ToScale(draws[member % draws.Count].Theta[j])
            : unknown.Line.Prior is { } prior
                ? unknown.ToScale(Math.Clamp(prior.Quantile(random.Uniform()), unknown.Line.Low, unknown.Line.High))
            : unknown.Line.HasValue
                ? unknown.ToScale(
                    Math.Clamp(stock.Study.Baseline.Start[unknown.Line.Name], unknown.Line.Low, unknown.Line.High)
                ) + (0.3 * random.Normal())
            : unknown.ToScale(unknown.Line.Low + ((unknown.Line.High - unknown.Line.Low) * random.Uniform()));
        this.stock = stock;
        trend = new double[Members];
        values =
        [
            .. stock.Unknowns.Select(
                (unknown, j) => Enumerable.Range(0, Members).Select(member => Start(unknown, j, member)).ToArray()
            ),
        ];
    }

    private Rates(Rates other)
    {
        stock = other.stock;
        values = Array.ConvertAll(other.values, own => own.ToArray());
        trend = [.. other.trend];
        lead = other.lead;
        aim = other.aim;
    }

    /// <summary>All that a filter can learn.</summary>
    public IEnumerable<double[]> All => values.Append(trend);

    public Rates Copy() => new(this);

    public double[] Inputs(int member) =>
        [.. stock.Unknowns.Select((unknown, j) => unknown.ToValue(values[j][member]))];

    /// <summary>
    /// Chooses the lead, and starts it near where Reff is 1, since its range may be far wider than is likely.
    /// </summary>
    public void Centre(Swarm swarm)
    {
        lead = Enumerable
            .Range(0, values.Length)
            .FirstOrDefault(j => stock.Unknowns[j].Line.Changes && Math.Abs(Gauge(swarm, j).Slope) > 0.02, -1);
        for (var round = 0; round < 3 && lead >= 0; round++)
        {
            Aim(swarm);
            var shocks = stock.Normals(0, 1);
            for (var m = 0; m < Members; m++)
            {
                values[lead][m] = Within(lead, aim.Neutral + (0.5 * shocks[m] / aim.Slope));
            }
        }
    }

    /// <summary>
    /// Works out anew where Reff is 1. A projection does not, so that the model's own changes act in full.
    /// </summary>
    public void Aim(Swarm swarm)
    {
        if (lead >= 0 && Gauge(swarm, lead) is var (logReff, slope) && double.IsFinite(logReff + slope))
        {
            slope = Math.CopySign(Math.Max(0.3, Math.Abs(slope)), slope);
            aim = (Within(lead, ArrayStatistics.Mean(values[lead]) - (logReff / slope)), slope);
        }
    }

    /// <summary>One day's change, given how far each member's cases stand above their usual level.</summary>
    public void Move(Swarm swarm, Drift drift, int day, double[] level)
    {
        foreach (var (j, unknown) in stock.Unknowns.Index())
        {
            var isBreak = unknown.Line.Times.Any(time => Math.Floor(time - stock.Timeline.Start) == day);
            var own = values[j];
            var noise =
                isBreak ? Break
                : unknown.Line.Changes ? drift.Noise
                : 0;
            var (neutral, slope) = j == lead ? aim : (0, 1);
            ReadOnlySpan<double> steps = stock.Normals(day, 2 + (2 * j)),
                jolts = stock.Normals(day, 3 + (2 * j));
            var held = swarm.Held(unknown.Input);
            for (var m = 0; m < Members; m++)
            {
                var move = noise * steps[m];
                if (j == lead)
                {
                    var distance = (slope * (own[m] - neutral)) + (drift.Response * level[m]);
                    trend[m] += (drift.Jolt * jolts[m]) - (Fading * trend[m]) - (drift.Swing * distance);
                    move += trend[m] - (drift.Return * distance);
                }

                own[m] = Within(j, own[m] + (move / slope));
                held[m] = unknown.ToValue(own[m]);
            }
        }
    }

    private double Within(int j, double u) => Math.Clamp(u, stock.Unknowns[j].Least, stock.Unknowns[j].Most);

    private (double LogReff, double Slope) Gauge(Swarm swarm, int j)
    {
        var state = Enumerable
            .Range(0, stock.Study.Structure.Count)
            .Select(i => ArrayStatistics.Mean(swarm.Compartment(i).ToArray()))
            .ToArray();
        var centre = Array.ConvertAll(values, ArrayStatistics.Mean);
        var unknown = stock.Unknowns[j];
        double At(double u) =>
            stock.LogReff(
                state,
                [.. stock.Unknowns.Select((other, k) => other.ToValue(k == j ? u : centre[k]))],
                swarm.Time
            );
        var here = centre[j];
        var there = centre[j] + (centre[j] > (unknown.Least + unknown.Most) / 2 ? -0.01 : 0.01);
        return At(here) is var value ? (value, (At(there) - value) / (there - here)) : default;
    }
}
