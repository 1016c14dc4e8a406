using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Forecasting;

/// <summary>The counts from which Rt is estimated, laid on whole days whatever the unit of time.</summary>
internal sealed class RtInput
{
    /// <summary>At least half of the rows must cover no more days than this.</summary>
    public const int MaxDaysPerRow = 14;

    /// <summary>Imported cases that are older than this no longer bear on the trend.</summary>
    private const int RecentDays = 3 * Week.Days;

    /// <param name="name">The series, as a warning names it.</param>
    /// <param name="rows">The new cases in order, each with the time that it covers.</param>
    /// <param name="periods">The rows' periods, on their clock.</param>
    /// <param name="allRows">All the rows of the file, of which the last may be declared incomplete.</param>
    /// <exception cref="StudyException">The rows are too few, or too far apart.</exception>
    public RtInput(string name, IEnumerable<DataPoint> rows, DataCalendar periods, IReadOnlyList<DataPoint> allRows)
    {
        var known = rows.Where(row => double.IsFinite(row.Value)).ToList();
        ThrowIfTooFew(known);
        ThrowIfTooLong(known, periods.Timeline);
        Name = name;
        Calendar = ForecastCalendar.OfDays(periods, known[0].Time - known[0].Period);
        Rows = known.ConvertAll(PutOnDays);

        var lastRows = LastRows.Of(allRows, periods, Calendar);
        Reports = new SettledReports(ClosedDays.AddTo(Rows, LastTick), ticksAreDays: true, lastRows);
    }

    public string Name { get; }

    public ForecastCalendar Calendar { get; }

    /// <summary>The cases that were infected locally, as they were reported.</summary>
    public List<TargetRow> Rows { get; }

    /// <summary>The same with their faults of reporting mended.</summary>
    public SettledReports Reports { get; }

    /// <summary>Cases that were infected elsewhere. They infect others, but no case here has caused them.</summary>
    public IReadOnlyList<DataPoint> Imported { get; init; } = [];

    /// <summary>Whether cases were imported in the last three weeks.</summary>
    public bool HasImports => ImportedByDay(LastTick - RecentDays + 1, RecentDays).Any(cases => cases > 0);

    public int LastTick => Rows[^1].EndTick;

    /// <summary>A study's first series of cases, up to a time.</summary>
    /// <exception cref="StudyException">It has none, or one that Rt cannot be had from.</exception>
    public static RtInput FromStudy(Study study, double until)
    {
        foreach (var observation in study.Observations)
        {
            var isRunningTotal = observation.IsRunningTotal(study.Structure);
            if (isRunningTotal || observation.IsIncidence)
            {
                RequireAllGroups(study, observation);
                var rows = ForecastTarget
                    .ListCounts(observation, study.Timeline with { End = until }, isRunningTotal)
                    .ToList();
                var periods = study.DataCalendar! with { Timeline = study.Timeline };
                var drivers = FindArrivals(study, observation);
                double ArrivalsIn(DataPoint row) =>
                    drivers.Sum(driver => row.Period * driver.Formula.Evaluate(_ => row.Time - (row.Period / 2)));

                return new RtInput($"{observation.DataFormula}", rows, periods, observation.Rows)
                {
                    Imported = drivers.Count == 0 ? [] : rows.ConvertAll(row => row with { Value = ArrivalsIn(row) }),
                };
            }
        }

        throw Refusal(
            LocalizedText.Of("no observe line has new or total cases"),
            LocalizedText.Of("add one such as  observe new(I) = \"Cases\"")
        );
    }

    /// <summary>The groups infect each other, so the cases of one do not tell whether the outbreak grows.</summary>
    /// <exception cref="StudyException">The series is that of one group.</exception>
    public static void RequireAllGroups(Study study, Observation observation)
    {
        if (observation.IsOfOneGroup(study.Observations))
        {
            throw Refusal(
                LocalizedText.Of(
                    "this needs the cases of all groups together, and the study's first series is that of one group"
                ),
                LocalizedText.Of(
                    "use a study whose first observe line has no index, such as  observe new(I) = \"Cases\""
                )
            );
        }
    }

    /// <summary>
    /// The columns of imported cases, as in <c>-> I : series_rate("Imported")</c>. They count only beside a series of
    /// one flow within the model, such as <c>new(E -> I)</c>, which cannot include them.
    /// </summary>
    public static List<Driver> FindArrivals(Study study, Observation observation)
    {
        if (observation.Quantity is not FlowTotal { From: not null, To: not null })
        {
            return [];
        }

        var arrivals = study.Structure.Flows.Where(flow =>
            flow is { From: null, To: { } to } && study.Roles.Infected.Contains(to)
        );
        var rates = arrivals.Select(flow => flow.Rate).OfType<Symbol>().Select(rate => rate.Name).ToList();
        return [.. study.Baseline.Scope.Drivers.Where(driver => rates.Contains(driver.Name))];
    }

    /// <summary>The imported cases of each day from a first one. A blank or a negative row counts as none.</summary>
    public double[] ImportedByDay(int firstTick, int dayCount)
    {
        var counts = new double[dayCount];
        foreach (var row in Imported.Where(row => row.Value > 0).Select(PutOnDays))
        {
            var lastDay = Math.Min(dayCount - 1, row.EndTick - firstTick);
            for (var day = Math.Max(0, row.FirstTick - firstTick); day <= lastDay; day++)
            {
                counts[day] += row.Rate;
            }
        }

        return counts;
    }

    private static StudyException Refusal(LocalizedText message, LocalizedText help) =>
        DiagnosticBag.Failure(DiagnosticCode.NoRt, null, message, help);

    private static void ThrowIfTooFew(List<DataPoint> rows)
    {
        if (rows.Count < 2)
        {
            throw Refusal(
                LocalizedText.Of("there are fewer than two rows of counts"),
                LocalizedText.Of("check the column and the dates")
            );
        }
    }

    private static void ThrowIfTooLong(List<DataPoint> rows, Timeline timeline)
    {
        var lengths = rows.Select(row => Math.Round(row.Period * (timeline.Unit?.InDays() ?? 1))).Order().ToList();
        var usualDays = lengths[(lengths.Count - 1) / 2];
        if (usualDays > MaxDaysPerRow)
        {
            throw Refusal(
                LocalizedText.Of(
                    $"""
                    a row covers about {usualDays} days, which is too long to estimate Rt from; the rows must cover
                    mostly {MaxDaysPerRow} or fewer
                    """
                ),
                LocalizedText.Of("use daily or weekly counts")
            );
        }
    }

    private TargetRow PutOnDays(DataPoint row) =>
        TargetRow.On(Calendar, row) is { TickCount: > 0, FirstTick: >= 0, EndTick: <= Limits.ForecastDays + 1 } onDays
            ? onDays
            : throw Refusal(
                LocalizedText.Of($"Rt needs rows that are whole days apart, over at most {Limits.ForecastDays} days"),
                LocalizedText.Of("use daily or weekly counts")
            );
}
