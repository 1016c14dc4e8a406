using MathNet.Numerics.Statistics;
using Wabah.Inference;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Solvers.Batch;

namespace Wabah.Forecasting;

/// <summary>How a changing rate is taken to move from day to day, in units of the logarithm of Reff.</summary>
/// <param name="StepDeviation">The deviation of its daily step.</param>
/// <param name="TrendDeviation">The deviation of the daily change in its trend.</param>
/// <param name="Reversion">The share of its distance from where Reff is 1 that it makes up in a day.</param>
/// <param name="TrendReversion">The same for its trend, which makes it overshoot, as waves do.</param>
/// <param name="IncidenceFeedback">
/// How far below 1 it is drawn, for each logarithm by which cases stand above their usual level.
/// </param>
internal sealed record RateDrift(
    double StepDeviation,
    double TrendDeviation,
    double Reversion,
    double TrendReversion,
    double IncidenceFeedback
);

/// <summary>
/// An ensemble square-root filter (Whitaker and Hamill 2002). Day by day, it moves the logarithms of the infected and
/// the fitted values towards the data. All that it draws depends on the seed and the day alone.
/// </summary>
internal sealed class EnsembleKalmanFilter
{
    private const int Members = FilterEnsemble.MemberCount;

    /// <summary>
    /// The deviation of the logarithm of the number infected: at the start, and of a day's shock to it.
    /// </summary>
    private const double FirstShock = 1.5;
    private const double DailyShock = 0.1;

    /// <summary>The shock's further variance, times the number infected.</summary>
    private const double Demography = 0.2;

    /// <summary>The cases a day that keep an outbreak able to come back.</summary>
    private const double Imports = 0.005;

    private readonly ForecastContext forecastContext;
    private readonly RateDrift rateDrift;
    private readonly FilterEnsemble filterEnsemble;
    private readonly ObservationModel[] reporting;
    private readonly List<double[]>[] recent;
    private readonly Dictionary<ScenarioModel, FilterEnsemble> copies = [];
    private readonly double[] expected = new double[Members];
    private readonly double[] scratch = new double[Members];
    private readonly ParameterProcess parameterProcess;
    private readonly bool learnsValues;

    /// <param name="forecastContext">The model and its data.</param>
    /// <param name="rateDrift">How its rates change.</param>
    /// <param name="draws">
    /// Fitted values to keep as they are; without them, the values are learnt from their ranges.
    /// </param>
    public EnsembleKalmanFilter(ForecastContext forecastContext, RateDrift rateDrift, IReadOnlyList<Draw>? draws = null)
    {
        this.forecastContext = forecastContext;
        this.rateDrift = rateDrift;
        learnsValues = draws is null;
        filterEnsemble = forecastContext.CreateEnsemble(forecastContext.StudyWithInputs.Baseline);
        reporting = [.. forecastContext.Targets.Select(_ => new ObservationModel())];
        recent = [.. forecastContext.Targets.Select(_ => new List<double[]>())];
        parameterProcess = new ParameterProcess(forecastContext, draws);
        filterEnsemble.Initialize(parameterProcess.InputsOf);
        if (learnsValues)
        {
            parameterProcess.ChooseLeadingRate(filterEnsemble);
            Shake(filterEnsemble, 0, FirstShock);
        }
    }

    /// <summary>The days since the start.</summary>
    public int Day { get; private set; }

    public void AssimilateUntil(int day)
    {
        while (Day < day)
        {
            parameterProcess.UpdateThreshold(filterEnsemble);
            var values = Step(filterEnsemble, parameterProcess, Day++, Level(recent[0].LastOrDefault()));
            for (var s = 0; s < recent.Length; s++)
            {
                recent[s].Add(values[s]);
                recent[s].RemoveRange(0, Math.Max(0, recent[s].Count - 400));
                if (forecastContext.Targets[s].RowEndingOn(Day) is var (days, value) && days <= recent[s].Count)
                {
                    Update(s, days, Math.Max(0, value));
                }
            }
        }
    }

    /// <summary>
    /// For each scenario, series and week ahead, what each member would see reported. Every scenario has the baseline's
    /// rates under it, and the same random numbers.
    /// </summary>
    public List<double[][][]> Project(IReadOnlyList<ScenarioModel> scenarios, int weeks)
    {
        var levels = new List<double[]> { Level(recent[0].LastOrDefault()) };
        var all = new List<double[][][]>();
        foreach (var scenario in scenarios)
        {
            var copy = copies.TryGetValue(scenario, out var made)
                ? made
                : copies[scenario] = forecastContext.CreateEnsemble(scenario);
            var own = parameterProcess.Copy();
            var sums = forecastContext.Targets.Select(_ => Vectors.Allocate(weeks, Members)).ToArray();
            copy.CopyFrom(filterEnsemble);
            for (var ahead = 0; ahead < 7 * weeks; ahead++)
            {
                var values = Step(copy, own, Day + ahead, levels[ahead]);
                levels.AddRange(all.Count == 0 ? [Level(values[0])] : []);
                for (var s = 0; s < sums.Length; s++)
                {
                    Vectors.SubtractScaled(
                        sums[s][ahead / 7],
                        forecastContext.Targets[s].IsLevel && ahead % 7 < 6 ? 0 : -1,
                        values[s]
                    );
                }
            }

            all.Add([.. sums.Select((series, s) => series.Select((means, week) => Report(s, week, means)).ToArray())]);
        }

        return all;
    }

    /// <summary>How far each member's first series stands above its usual level, in the logarithm.</summary>
    private double[] Level(double[]? values)
    {
        var level = new double[Members];
        var first = reporting[0];
        for (
            var m = 0;
            values is not null && rateDrift.IncidenceFeedback > 0 && first.UsualLogLevel != 0 && m < Members;
            m++
        )
        {
            level[m] = Math.Log(values[m] + first.LogOffset) - first.UsualLogLevel;
        }

        return level;
    }

    /// <summary>One day on; gives each series' count for that day, or its level.</summary>
    private double[][] Step(FilterEnsemble members, ParameterProcess own, int day, double[] level)
    {
        own.AdvanceOneDay(members, rateDrift, day, level);
        Shake(members, day + 1, DailyShock);
        var before = forecastContext
            .Targets.Select((forecastTarget, s) => forecastTarget.IsRunningTotal ? Fresh(members, s) : null)
            .ToList();
        members.AdvanceTo(forecastContext.Timeline.Start + day + 1);
        var values = new double[before.Count][];
        for (var s = 0; s < values.Length; s++)
        {
            values[s] = members.Reading(s).ToArray();
            for (var m = 0; m < Members; m++)
            {
                values[s][m] = Math.Max(0, values[s][m] - (before[s]?[m] ?? 0));
            }
        }

        return values;
    }

    private static double[] Fresh(FilterEnsemble members, int series)
    {
        members.UpdateReadings();
        return members.Reading(series).ToArray();
    }

    /// <summary>
    /// What the model leaves out: shocks to the number infected, larger when they are few, and a trickle of imports.
    /// </summary>
    private void Shake(FilterEnsemble members, int day, double deviation)
    {
        var shocks = forecastContext.Normals(day, 0);
        var unit = forecastContext.OnePerson;
        var people = members.Compartment(forecastContext.Study.Roles.Infectious[0]);
        for (var m = 0; m < Members; m++)
        {
            var variance = (deviation * deviation) + (Demography * unit / (people[m] + (3 * unit)));
            scratch[m] = Math.Exp(Math.Sqrt(variance) * shocks[m]) - 1;
        }

        Infect(members, (values, change) =>
        {
            for (var m = 0; m < Members; m++)
            {
                change[m] = (values[m] * scratch[m]) + (Imports * unit);
            }
        });
    }

    private delegate void Changer(ReadOnlySpan<double> values, Span<double> change);

    /// <summary>
    /// Changes each infected compartment. People come from their population's susceptibles, or go back there.
    /// </summary>
    private void Infect(FilterEnsemble members, Changer changer)
    {
        foreach (var (compartment, source) in forecastContext.Infected)
        {
            Span<double> values = members.Compartment(compartment),
                pool = source < 0 ? [] : members.Compartment(source);
            Span<double> change = new double[Members];
            changer(values, change);
            for (var m = 0; m < Members; m++)
            {
                var moved = pool.IsEmpty ? change[m] : Math.Min(change[m], pool[m] / 4);
                values[m] = Math.Max(0, values[m] + moved);
                if (!pool.IsEmpty)
                {
                    pool[m] -= moved;
                }
            }
        }
    }

    private void Update(int s, int days, double value)
    {
        reporting[s].RecordRow(value, days);
        Array.Fill(expected, reporting[s].LogOffset);
        recent[s].TakeLast(Math.Max(1, days)).ToList().ForEach(day => Vectors.SubtractScaled(expected, -1, day));
        for (var m = 0; m < Members; m++)
        {
            expected[m] = Math.Log(expected[m]);
        }

        var mean = ArrayStatistics.Mean(expected);
        var offsets = Array.ConvertAll(expected, log => log - mean);
        var spread = Vectors.Dot(offsets, offsets) / Members;
        var (gap, variance) = reporting[s].Compare(Day, days, value, Math.Exp(mean), spread);
        var shrink = 1 / (1 + Math.Sqrt(variance / (variance + spread)));
        var pull = Array.ConvertAll(offsets, offset => gap - (shrink * offset));
        double Gain(ReadOnlySpan<double> values) => Vectors.Dot(values, offsets) / Members / (spread + variance);
        foreach (var values in learnsValues ? parameterProcess.LearnedVariables : [])
        {
            Vectors.SubtractScaled(values, -Gain(values), pull);
        }

        Infect(filterEnsemble, (values, change) =>
        {
            for (var m = 0; m < Members; m++)
            {
                change[m] = Math.Log(values[m] + (1e-6 * forecastContext.OnePerson));
            }

            var gain = Gain(change);
            for (var m = 0; m < Members; m++)
            {
                change[m] = values[m] * (Math.Exp(Math.Min(5, gain * pull[m])) - 1);
            }
        });
    }

    /// <summary>Adds the noise of reporting to a week's values.</summary>
    private double[] Report(int s, int week, double[] means)
    {
        var own = reporting[s];
        var random = new RandomStream(forecastContext.Seed + (ulong)Day, (ulong)((100 * s) + week));

        // Errors of reporting run on from day to day, so those of a week are no smaller than a row's.
        var deviation = Math.Sqrt(Math.Log(1 + (1.8 * own.NoiseVariance)));
        var shocks = forecastContext.Normals(Day + week, 1000 + s).ToArray();
        return
        [
            .. means
                .Select((mean, m) => mean * Math.Exp(own.LogExcess + (deviation * shocks[m])))
                .Select(mean => own.AreCounts ? random.Poisson(Math.Min(mean, 1e12)) : mean),
        ];
    }
}
