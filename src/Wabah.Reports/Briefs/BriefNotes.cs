using System.Text.RegularExpressions;
using Wabah.Briefs;
using Wabah.Diagnostics;
using Wabah.Reports.Text;

namespace Wabah.Reports.Briefs;

/// <summary>The small print of a brief: its cautions about the data, and what it has assumed.</summary>
internal sealed partial class BriefNotes(ReportText text, BriefAnalysis brief)
{
    /// <summary>More warnings than this, or longer ones, would not fit the pages.</summary>
    private const int MaxWarnings = 4;

    private const int MaxWarningLength = 260;

    private const double PeopleInRate = 100_000;

    /// <summary>The warnings that are about the rows. Those about a model are left to the report.</summary>
    private static readonly string[] DataCodes =
    [
        DiagnosticCode.UnevenReports,
        DiagnosticCode.DataLeftOut,
        DiagnosticCode.RunningTotal,
        DiagnosticCode.IrregularData,
        DiagnosticCode.DoubtfulData,
        DiagnosticCode.DatesRepaired,
        DiagnosticCode.TotalsLeftOut,
        DiagnosticCode.PeriodsFound,
        DiagnosticCode.Assumption,
    ];

    private readonly BriefText words = new(text, brief.Target);

    /// <summary>Whether the file has a row for each case.</summary>
    private bool IsLineList => brief.Study.DataCalendar is { IsCounted: true };

    public List<RichText> ListCautions(IReadOnlyList<Diagnostic> warnings)
    {
        var aboutData = warnings.Where(IsAboutData).OrderBy(warning => Array.IndexOf(DataCodes, warning.Code)).ToList();
        var cautions = aboutData.Take(MaxWarnings).Select(ToSentence).ToList();
        if (aboutData.Count > MaxWarnings)
        {
            cautions[^1] += text.Say($" The study's own check lists {aboutData.Count - MaxWarnings} more.");
        }

        if (brief.LaterRowCount > 0 && !brief.EndsBeforeUnfilledRows)
        {
            cautions.Add(
                text.Say(
                    $"The file goes on after the study's time span, and {brief.LaterRowCount} of its rows are not used."
                )
            );
        }

        var reports = brief.Target.Reports.StateAt(brief.Origin);
        if (reports is { IsDeclared: true, FirstDoubtful: { } first })
        {
            cautions.Add(
                text.Say(
                    $"""
                    The rows from {brief.Calendar.NameRow(first.EndTick)} on are declared incomplete, and are left out.
                    """
                )
            );
        }

        if (reports is { IsDeclared: false, FirstDoubtful: not null })
        {
            cautions.Add(
                text.Word(
                    """
                    The last rows that are used may be incomplete too, without looking so. Then the trend and the
                    forecast are too low.
                    """
                )
            );
        }

        if (brief.EndsWithDip)
        {
            cautions.Insert(
                0,
                text.Word(
                    """
                    The counts were rising, but the last days are far below those of a week before. If their reports are
                    not all in yet, the trend and the forecast are too low: then give the number of last rows still
                    being reported, among the ways to read the file.
                    """
                )
            );
        }

        if (words.IsGuessedToBeTotal)
        {
            cautions.Add(
                text.Say(
                    $"""
                    {words.Columns} is read as a running total, so its rise from row to row is taken for the new cases.
                    Check that it is one.
                    """
                )
            );
        }

        if (IsLineList)
        {
            cautions.Add(
                text.Word(
                    """
                    Each row of the file is counted as one case. Such a list often lacks its latest cases, which are yet
                    to be found, so a fall at its end may not be real.
                    """
                )
            );
        }

        if (brief.Target.IsLevel && words.IsCases)
        {
            cautions.Add(
                text.Word(
                    """
                    Active cases also depend on when people are counted as recovered. New cases would tell the trend
                    better.
                    """
                )
            );
        }

        cautions.Add(
            text.Word(
                """
                Only what was reported is counted. A change in testing or in reporting looks like a change in the
                outbreak, and the last rows may still be revised.
                """
            )
        );
        return cautions;
    }

    public List<RichText> ListAssumptions()
    {
        List<RichText> assumptions = [DescribeData(), DescribeDisease(), DescribePopulation()];
        foreach (var column in brief.Imported)
        {
            assumptions.Add(
                text.Say(
                    $"""
                    The cases in “{BriefText.Shorten(column.Column)}” were infected elsewhere. They pass it on here, are
                    not among the figures above, and are assumed to go on arriving as in the last row.
                    """
                )
            );
        }

        if (brief.Outlook is not null)
        {
            assumptions.Add(DescribeMethod());
        }

        return assumptions;
    }

    /// <summary>
    /// An assumption is about the data if it points into their file. A list of cases has a caution of its own, and
    /// counts that look like a running total have a sentence in the opening.
    /// </summary>
    private bool IsAboutData(Diagnostic warning) =>
        warning.Code switch
        {
            DiagnosticCode.Assumption => warning.File is { } file && file != brief.Study.Source.Name && !IsLineList,
            DiagnosticCode.RunningTotal when brief.HasOwnModel => !brief.CountsLookLikeTotal,
            _ => DataCodes.Contains(warning.Code),
        };

    private RichText ToSentence(Diagnostic warning)
    {
        // A running total is named by its column, without the study's notation for its steps.
        var message = warning.LocalizedMessage.In(text.Locale);
        var formula = brief.Target.Observation.DataFormula;
        if (words.IsRiseInColumns)
        {
            message = message.Replace(
                $"{formula}",
                text.Word($"the rise in {words.Columns}"),
                StringComparison.Ordinal
            );
        }

        // The reader of a brief has not got the spreadsheet, so its cells are not listed.
        message = CellListPattern().Replace(message, "");
        var sentence = char.ToUpperInvariant(message[0]) + message[1..];
        return BriefText.Shorten(sentence + ".", MaxWarningLength);
    }

    /// <summary>A closing bracket that lists several cells, such as " (B7, B12, …)".</summary>
    [GeneratedRegex(@" \([^()]*\b[A-Z]+[0-9]+, [A-Z]+[0-9]+[^()]*\)$")]
    private static partial Regex CellListPattern();

    private RichText DescribeData()
    {
        var rows = brief.Rows;
        var file = Path.GetFileName(brief.Study.DataPath ?? brief.Study.Options.DataName);
        var isFromTotal = brief.Target.IsRunningTotal || words.IsRiseInColumns;
        RichText series = isFromTotal ? text.Word($"the rise in {words.Columns}") : words.Columns;
        if (IsLineList)
        {
            series = text.Word("the cases that are listed");
        }

        var now = words.Moment(brief.Calendar.TimeOf(brief.Origin));
        var used = IsLineList ? text.Say($"periods counted: {rows.Count}") : text.Say($"rows used: {rows.Count}");
        var sentence = text.Say(
            $"""
            The figures are {series} in {file} ({used}). They run to {now}, and all that is said here
            is as of then.
            """
        );
        if (words.IsCases && !brief.Target.IsLevel && !isFromTotal)
        {
            sentence += text.Say($" They add up to {Math.Round(rows.Sum(row => row.Value)):12} cases.");
        }

        return brief.AssumesDays
            ? sentence + text.Word(" The unit of time is not given, and is taken to be the day.")
            : sentence;
    }

    private RichText DescribeDisease()
    {
        if (brief.HasRowsTooLongForTransmission)
        {
            return text.Word(
                """
                Rows of more than a month cannot show how one case leads to the next. So the disease makes no difference
                here, and neither Rt nor the effect of a cut in transmission can be given.
                """
            );
        }

        if (brief.SerialDays is not { } days)
        {
            return text.Word(
                "The study gives no serial interval, the time from one case to the next, so Rt cannot be given."
            );
        }

        var sentence = DescribeSerialInterval(days);
        if (brief.Trend?.Rt is not null || brief.HaveReportsStopped)
        {
            return sentence;
        }

        return sentence
            + text.Word(" There is no Rt here, since that takes enough rows of new cases by day or by week.");
    }

    private RichText DescribeSerialInterval(double days)
    {
        if (
            brief.Disease is { } disease
            && (brief.Study.SerialInterval ?? disease.SerialInterval) == disease.SerialInterval
        )
        {
            return text.Say(
                $"""
                One case follows another after {days} days on average, give or take
                {disease.SerialInterval.StandardDeviation}, as is usual for
                {ReportText.Bold(disease.Name.In(text.Locale))} ({disease.Source}).
                """
            );
        }

        if (!brief.AssumesDisease)
        {
            return text.Say($"One case follows another after {days} days on average, as the study says.");
        }

        return text.Say(
            $"""
            {ReportText.Bold(text.Word("The disease is not given"))}, so one case is assumed to follow another after
            {days} days. Any Rt, and the effect of any cut in transmission, depend much on that guess. The trend and the
            forecast depend on it less.
            """
        );
    }

    private RichText DescribePopulation()
    {
        if (brief.Population is not { } people)
        {
            return brief.HasOwnModel
                ? text.Say(
                    $"""
                    {ReportText.Bold(text.Word("The population is not given"))}, and no figure here rests on a guess
                    at it: the outbreak is assumed not to run short of people to infect. In a small place, it may turn
                    down sooner.
                    """
                )
                : text.Word("The model is the study's own, with the values that it gives or fits.");
        }

        var sentence = brief.HasOwnModel
            ? text.Say($"The population is {people}.")
            : text.Say($"The model is the study's own, with a population of {people}.");
        var tick = brief.History.LastCompleteTick;
        var rate = PeopleInRate * brief.History.ValueAt(tick) / people;
        if (brief.HasOwnModel && words.CountsPeople && rate > 0)
        {
            sentence += text.Say($" The cases {words.When(tick)} come to {rate:2} per {PeopleInRate} people.");
        }

        return brief.HasWaning
            ? sentence + text.Word(" People are assumed to be immune for a year after they recover.")
            : sentence;
    }

    private RichText DescribeMethod()
    {
        if (brief.Outlook!.ModelShare == 1 && !brief.Forecast!.RatesChange)
        {
            return text.Word(
                """
                The forecast carries on the study's model with its rates as they are. It allows for no change in
                behaviour or policy.
                """
            );
        }

        RichText method = text.Word(
            """
            The forecast mixes a model of how the infection passes on with the series' own recent growth and any earlier
            seasons. It cannot foresee a new variant, a holiday or a new policy.
            """
        );
        if (!brief.HasOwnModel || brief.HasRowsTooLongForTransmission)
        {
            return method;
        }

        return method
            + text.Word(" In that model, half of the time between cases passes before someone is infectious.");
    }
}
