using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Sweeps;

namespace Wabah.Plots;

/// <summary>How many of the runs behind a figure tell less of an outcome than they seem to.</summary>
/// <param name="Total">The number of runs.</param>
/// <param name="Failed">Those that failed.</param>
/// <param name="Blank">The others in which the outcome has no value.</param>
/// <param name="BeforePeak">Those that end while a quantity whose peak is asked for is still at its highest.</param>
/// <param name="BeforeOutbreakPeak">Those that end while the outbreak grows, if a final value is asked for.</param>
internal sealed record RunCounts(int Total, int Failed, int Blank, int BeforePeak, int BeforeOutbreakPeak)
{
    /// <summary>
    /// Those in which a quantity whose peak is asked for has been higher before, and is rising again. It is 0 if longer
    /// runs show that the rise stays below the earlier peak.
    /// </summary>
    public int RisingAgain { get; init; }
}

/// <summary>
/// The many runs behind a figure of outcomes. Beside those, it reads off each run whether the time span ends before a
/// peak, since the outcome alone would not show that.
/// </summary>
internal sealed class PlotRuns
{
    /// <summary>So many runs, spread over the design, are looked at for a negative start.</summary>
    private const int StartsChecked = 60;

    private readonly PlotSetting setting;
    private readonly LaterPeaks laterPeaks;
    private readonly int factorCount;
    private readonly int countedRuns;
    private readonly Expr? infectious;
    private readonly List<Expr> watched;
    private readonly List<double[]> rows = [];
    private readonly List<FailedRun> failures = [];
    private readonly HashSet<long> failedRuns;

    /// <param name="setting">The model and the figure.</param>
    /// <param name="design">The points that the figure shows.</param>
    /// <param name="extraPoints">Further points, which are run after those and are not counted.</param>
    /// <param name="execution">The threads and the cancellation token.</param>
    /// <exception cref="StudyException">The model cannot be run in this way, or every run fails.</exception>
    public PlotRuns(PlotSetting setting, SweepDesign design, List<double[]> extraPoints, EnsembleSettings execution)
    {
        this.setting = setting;
        laterPeaks = new LaterPeaks(setting, design.Factors, execution);
        factorCount = design.Factors.Count;
        countedRuns = (int)design.RunCount;
        var study = setting.Study;
        infectious = study.Roles.Infected.Count > 0 ? study.Structure.SumOf(study.Roles.Infectious) : null;
        watched = [.. Subjects.SelectMany(subject => PeaksIn(subject).Concat(OutbreakIn(subject))).Distinct()];

        var asked = Subjects.Select(subject => new Outcome(subject.Text, subject.Formula));
        var ofEnds = watched.SelectMany(MeasuresOfEnd).Select(measure => new Outcome(measure.Name, measure));
        Ensemble = new Ensemble(study, setting.Model, Extend(design, extraPoints), [.. asked, .. ofEnds], execution);
        foreach (var slice in Ensemble.Run())
        {
            rows.AddRange(slice.Rows.Chunk(slice.ColumnCount));
            failures.AddRange(slice.Failures.Where(failure => failure.Run < countedRuns));
        }

        if (failures.Count == countedRuns)
        {
            throw new StudyException(failures[0].Fault);
        }

        failedRuns = [.. failures.Select(failure => failure.Run)];
        var stride = Math.Max(1, countedRuns / StartsChecked);
        var looked = Enumerable.Range(0, countedRuns).Where(run => run % stride == 0).Append(countedRuns - 1);
        HasNegativeStart = looked.Any(run => setting.StartsNegative(PointOf(run)));
    }

    public Ensemble Ensemble { get; }

    public bool HasNegativeStart { get; }

    private IReadOnlyList<PlotSubject> Subjects => setting.Line.Subjects;

    public double[] PointOf(int run) => rows[run][..factorCount];

    /// <summary>An outcome in one run; NaN if it has no finite value.</summary>
    public double ValueOf(int subject, int run)
    {
        var value = rows[run][factorCount + subject];
        return double.IsFinite(value) ? value : double.NaN;
    }

    /// <summary>Whether an outcome needs the time of a peak, for which the run can give only its own end.</summary>
    public bool LacksPeakTime(int subject, int run) =>
        Subjects[subject]
            .Measures.Any(measure => measure.Kind == MeasureKind.PeakTime && PeaksAtEnd(measure.Quantity, run));

    public RunCounts Count(int subject)
    {
        var solved = Enumerable.Range(0, countedRuns).Where(run => !failedRuns.Contains(run)).ToList();
        var known = solved.FindAll(run => !double.IsNaN(ValueOf(subject, run)));
        var peaks = PeaksIn(Subjects[subject]).ToList();
        var outbreak = OutbreakIn(Subjects[subject]).ToList();
        List<double[]> PointsRisingAgain(Expr peak) => known.FindAll(run => RisesAgain(peak, run)).ConvertAll(PointOf);
        var unsettled = peaks.FindAll(peak => laterPeaks.ArePossible(peak, PointsRisingAgain(peak)));
        return new RunCounts(
            Total: countedRuns,
            Failed: failures.Count,
            Blank: solved.Count - known.Count,
            BeforePeak: known.Count(run => LacksPeakTime(subject, run) || peaks.Exists(peak => IsCutShort(peak, run))),
            BeforeOutbreakPeak: known.Count(run => outbreak.Exists(quantity => IsCutShort(quantity, run)))
        )
        {
            RisingAgain = known.Count(run => unsettled.Exists(peak => RisesAgain(peak, run))),
        };
    }

    /// <summary>Why an outcome may have no value in a run that did not fail.</summary>
    public LocalizedText ExplainBlanks(PlotSubject subject)
    {
        if (subject.Measures.Any(measure => measure.Kind == MeasureKind.R0))
        {
            return Ensemble.NoR0Reason ?? LocalizedText.Of("look for a rate of 0 at an end of a range");
        }

        return subject.Measures.Any(measure => measure.Kind == MeasureKind.EndTime)
            ? LocalizedText.Of(
                "an end needs a curve that reaches its level and falls below it; lengthen the time span, "
                    + "or give a level"
            )
            : LocalizedText.Of("look for a time outside the time span, or a division by 0");
    }

    /// <summary>One warning for all the runs that failed, or none.</summary>
    public List<Diagnostic> WarnOfFailures()
    {
        if (failures is not [var first, ..])
        {
            return [];
        }

        double failed = failures.Count;
        double total = countedRuns;
        var names = Ensemble.Design.Factors.Select(factor => factor.Name);
        var which = LocalizedText.Verbatim($" ({LocalizedText.Values(names.Zip(PointOf((int)first.Run)))})");
        var message = LocalizedText.Of(
            $"{failed} of {total} runs failed, and are blank. In the first{which}, {first.Fault.LocalizedMessage}"
        );
        return [setting.Warn(DiagnosticCode.FailedRuns, message, first.Fault.LocalizedHelp)];
    }

    /// <summary>All the warnings, given the counts of each outcome.</summary>
    public List<Diagnostic> CreateWarnings(IEnumerable<RunCounts> counts)
    {
        var warnings = Ensemble.FindOutcomeWarnings();
        double total = countedRuns;
        warnings.AddRange(WarnOfFailures());
        foreach (var (subject, count) in Subjects.Zip(counts))
        {
            if (count.Blank > 0)
            {
                var message = LocalizedText.Of($"{subject.Text} has no value in {count.Blank} of {total} runs");
                warnings.Add(setting.Warn(DiagnosticCode.FailedRuns, message, ExplainBlanks(subject)));
            }

            if (count.BeforePeak > 0)
            {
                var message = LocalizedText.Of(
                    $"{count.BeforePeak} of {total} runs end before {subject.Text} is known"
                );
                warnings.Add(
                    setting.Warn(DiagnosticCode.FailedRuns, message, LocalizedText.Of("lengthen the time span"))
                );
            }
        }

        if (HasNegativeStart)
        {
            warnings.Add(setting.WarnOfNegativeStart());
        }

        return warnings;
    }

    private static SweepDesign Extend(SweepDesign design, List<double[]> extraPoints)
    {
        return new SweepDesign(design.Factors, design.RunCount + extraPoints.Count, Sample);

        void Sample(long run, Span<double> values)
        {
            if (run < design.RunCount)
            {
                design.Sample(run, values);
            }
            else
            {
                extraPoints[(int)(run - design.RunCount)].CopyTo(values);
            }
        }
    }

    private static IEnumerable<Expr> PeaksIn(PlotSubject subject) =>
        subject
            .Measures.Where(measure => measure.Kind is MeasureKind.Peak or MeasureKind.PeakTime)
            .Select(measure => measure.Quantity);

    /// <summary>The infectious, if the outcome could be mistaken for what is left when the outbreak is over.</summary>
    private IEnumerable<Expr> OutbreakIn(PlotSubject subject) =>
        infectious is not null && subject.Measures.Any(measure => measure.Kind == MeasureKind.Final)
            ? [infectious]
            : [];

    /// <summary>What is read of each watched quantity, in the order of <see cref="EndOf"/>.</summary>
    private Measure[] MeasuresOfEnd(Expr quantity) =>
        [
            new(MeasureKind.PeakTime, quantity),
            new(MeasureKind.At, quantity, setting.Study.Timeline.Start),
            new(MeasureKind.At, quantity, TimeCourse.ShortlyBeforeEnd(setting.Study.Timeline)),
            new(MeasureKind.Final, quantity),
        ];

    private (double PeakTime, double First, double ShortlyBefore, double Final) EndOf(Expr quantity, int run)
    {
        const int MeasuresPerQuantity = 4;
        var first = factorCount + Subjects.Count + (MeasuresPerQuantity * watched.IndexOf(quantity));
        return (rows[run][first], rows[run][first + 1], rows[run][first + 2], rows[run][first + 3]);
    }

    private bool PeaksAtEnd(Expr quantity, int run) =>
        EndOf(quantity, run).PeakTime >= setting.Study.Timeline.End - setting.Study.Timeline.Resolution;

    private bool IsCutShort(Expr quantity, int run) => PeaksAtEnd(quantity, run) && IsRising(quantity, run);

    private bool RisesAgain(Expr quantity, int run) => IsRising(quantity, run) && !PeaksAtEnd(quantity, run);

    private bool IsRising(Expr quantity, int run)
    {
        var end = EndOf(quantity, run);
        return TimeCourse.IsRise(end.First, end.ShortlyBefore, end.Final);
    }
}
