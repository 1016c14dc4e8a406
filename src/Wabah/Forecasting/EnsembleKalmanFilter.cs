using Wabah.Inference;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Solvers.Batch;

namespace Wabah.Forecasting;

/// <summary>
/// An ensemble Kalman filter, which keeps a thousand runs of the model in step with the data. Each day has two steps:
/// the <see cref="FilterMembers"/> advance and spread apart, and then any row that ends on that day draws them towards
/// it by a <see cref="KalmanUpdate"/>. To forecast, a copy of the members goes on with no more data.
/// </summary>
/// <remarks>
/// Days are counted from the start of the study. A filter's results depend only on the data and the seed.
/// </remarks>
internal sealed class EnsembleKalmanFilter
{
    private const int MemberCount = FilterEnsemble.MemberCount;

    /// <summary>Each series has this many streams of random numbers, of which each week ahead takes one.</summary>
    private const int StreamsPerSeries = 100;

    private readonly ForecastContext context;
    private readonly RateDrift drift;
    private readonly bool learnsParameters;
    private readonly FilterMembers members;
    private readonly List<FilteredSeries> allSeries;

    /// <summary>The runs in which each scenario is projected. They are kept, since compiling them takes time.</summary>
    private readonly Dictionary<ScenarioModel, FilterEnsemble> projectionRuns = [];

    /// <summary>The day up to which the data have been taken in.</summary>
    private int today;

    /// <param name="context">The model and its data.</param>
    /// <param name="drift">How its changing rates move.</param>
    /// <param name="draws">
    /// Values from a fit, to be kept as they are. Without them, the filter learns the values.
    /// </param>
    public EnsembleKalmanFilter(ForecastContext context, RateDrift drift, IReadOnlyList<Draw>? draws = null)
    {
        this.context = context;
        this.drift = drift;
        learnsParameters = draws is null;
        allSeries = [.. context.Targets.Select(target => new FilteredSeries(target))];
        members = FilterMembers.Start(context, new ParameterProcess(context, drift, draws));
        if (learnsParameters)
        {
            members.SpreadOut();
        }
    }

    /// <summary>Takes in the data up to the end of a day.</summary>
    public void AssimilateUntil(int day)
    {
        while (today < day)
        {
            members.UpdateThreshold();
            var valuesOfSeries = members.AdvanceOneDay(today, RelativeIncidence(allSeries[0].LatestValues));
            today++;
            foreach (var (series, values) in allSeries.Zip(valuesOfSeries))
            {
                series.AddDay(values);
                if (series.CompareWithRow(today) is { } update)
                {
                    Correct(update);
                }
            }
        }
    }

    /// <summary>Forecasts what will be reported in the coming weeks. The filter itself stays where it is.</summary>
    /// <param name="scenarios">The baseline, and then any other scenarios.</param>
    /// <param name="weekCount">The number of weeks.</param>
    public FilterForecast Project(IReadOnlyList<ScenarioModel> scenarios, int weekCount)
    {
        var forecast = new FilterForecast(scenarios.Count, allSeries.Count, weekCount);

        // The rates respond to the baseline's cases in every scenario. So all scenarios have the same rates beneath
        // their own changes, and the same random numbers, and any difference between them is their own doing.
        List<double[]> incidenceByDay = [RelativeIncidence(allSeries[0].LatestValues)];
        foreach (var (scenarioIndex, scenario) in scenarios.Index())
        {
            var copy = members.CopyInto(RunsFor(scenario));
            for (var week = 0; week < weekCount; week++)
            {
                var valuesOfSeries = ProjectWeek(copy, week, incidenceByDay, isBaseline: scenarioIndex == 0);
                foreach (var (s, values) in valuesOfSeries.Index())
                {
                    forecast[scenarioIndex, s, week] = LogQuantilesOfReports(s, week, values);
                }
            }
        }

        return forecast;
    }

    private void Correct(KalmanUpdate update)
    {
        if (learnsParameters)
        {
            members.CorrectParameters(update);
        }

        members.CorrectInfected(update);
    }

    /// <summary>
    /// Advances a copy by a week. Gives, for each series, every member's count in it or its level at the end.
    /// </summary>
    /// <param name="copy">The copy of the members.</param>
    /// <param name="week">The number of weeks that it has advanced already.</param>
    /// <param name="incidenceByDay">
    /// The baseline's relative incidence on each day ahead. The baseline adds to it.
    /// </param>
    /// <param name="isBaseline">Whether the copy runs the baseline.</param>
    private List<double[]> ProjectWeek(FilterMembers copy, int week, List<double[]> incidenceByDay, bool isBaseline)
    {
        var weeklyValues = allSeries.ConvertAll(_ => new double[MemberCount]);
        for (var daysAhead = week * Week.Days; daysAhead < (week + 1) * Week.Days; daysAhead++)
        {
            var dailyValues = copy.AdvanceOneDay(today + daysAhead, incidenceByDay[daysAhead]);
            if (isBaseline)
            {
                incidenceByDay.Add(RelativeIncidence(dailyValues[0]));
            }

            for (var s = 0; s < allSeries.Count; s++)
            {
                if (context.Targets[s].IsLevel)
                {
                    weeklyValues[s] = dailyValues[s];
                }
                else
                {
                    Vectors.AddScaled(weeklyValues[s], 1, dailyValues[s]);
                }
            }
        }

        return weeklyValues;
    }

    /// <summary>
    /// Adds the noise of reporting to the members' values for a week, and gives the logarithms of the quantiles.
    /// </summary>
    private ForecastQuantiles LogQuantilesOfReports(int seriesIndex, int week, double[] values)
    {
        var normals = context.Normals.ForReportingError(today + week, seriesIndex);
        var random = new RandomStream(context.Seed + (ulong)today, (ulong)((StreamsPerSeries * seriesIndex) + week));
        var reports = allSeries[seriesIndex].ObservationModel.SimulateWeeklyReports(values, normals, ref random);
        return ForecastQuantiles.FromSample(reports).Map(context.Targets[seriesIndex].ToLog);
    }

    /// <summary>
    /// The logarithm of each member's cases over their usual level, which feeds back on the leading rate. The first
    /// series stands for the cases. It is 0 until there are both a day and a row to go by.
    /// </summary>
    private double[] RelativeIncidence(double[]? cases)
    {
        var relative = new double[MemberCount];
        var reporting = allSeries[0].ObservationModel;
        if (cases is null || reporting.UsualLogLevel == 0 || drift.IncidenceFeedback == 0)
        {
            return relative;
        }

        for (var member = 0; member < MemberCount; member++)
        {
            relative[member] = Math.Log(cases[member] + reporting.LogOffset) - reporting.UsualLogLevel;
        }

        return relative;
    }

    private FilterEnsemble RunsFor(ScenarioModel scenario)
    {
        if (!projectionRuns.TryGetValue(scenario, out var runs))
        {
            runs = context.CreateEnsemble(scenario);
            projectionRuns[scenario] = runs;
        }

        return runs;
    }
}
