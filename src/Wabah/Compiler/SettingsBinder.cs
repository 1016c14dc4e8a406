using Wabah.Algebra;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>Reads the <c>time</c> and <c>solver</c> lines, and the options that replace them.</summary>
internal static class SettingsBinder
{
    private static readonly LocalizedText TimeHelp = LocalizedText.Of(
        "write  time 0 to 100  or  time 2021-10-01 to 2022-09-30"
    );

    private static readonly Timeline Usual = new(0, 100, 1, null);

    /// <summary>
    /// Stands in for a faulty time line. It has dates, so that those in the study raise no further errors.
    /// </summary>
    public static readonly Timeline FaultyTimeline = Usual with { ZeroDate = DateOnly.MinValue };

    public static Timeline BindTimeline(
        IReadOnlyList<Statement> statements,
        StudyOptions options,
        DataSet? data,
        DiagnosticBag diagnostics
    )
    {
        var written =
            statements.OfType<TimeStatement>().FirstOrDefault() is { } line ? Read(line, null, diagnostics)
            : statements.Any(statement => statement is FaultyStatement { Names: ["time", ..] }) ? FaultyTimeline
            : null;
        return options.Time is null
            ? written ?? Assume(data, diagnostics)
            : FromOption(options.Time, options.Names.Time, written, diagnostics);
    }

    public static SolverSettings BindSolver(SolverStatement? line, StudyOptions options, DiagnosticBag diagnostics)
    {
        var written = SolverMethod.Adaptive;
        if (line is not null && !SolverSettings.Methods.TryGetValue(line.Method.Name, out written))
        {
            var help = Spelling.Nearest(line.Method.Name, SolverSettings.Methods.Keys) is { } meant
                ? Spelling.DidYouMean(meant)
                : LocalizedText.Of("use euler or rk4, or remove the line for the adaptive solver");
            diagnostics.Error(
                DiagnosticCode.UnknownName,
                line.Method.Place,
                LocalizedText.Of($"there is no solver {line.Method.Name}"),
                help
            );
            return SolverSettings.Default;
        }

        var step = line?.Step is { } syntax ? Positive(syntax, LocalizedText.Of("step"), diagnostics) : 1;
        var settings = new SolverSettings(
            options.Solver ?? written,
            options.Step ?? step,
            options.RelativeTolerance,
            options.AbsoluteTolerance,
            options.Solver is null && options.Step is null ? line?.Place : null
        );
        if (
            (written is SolverMethod.Adaptive or SolverMethod.Exact && line?.Step is not null)
            || (!settings.IsFixedStep && options.Step is not null)
        )
        {
            diagnostics.Error(
                DiagnosticCode.BadOption,
                settings.Place,
                LocalizedText.Of("this solver chooses its own steps"),
                LocalizedText.Of("give a step to euler or rk4 only")
            );
        }

        return settings;
    }

    public static SerialInterval? BindSerialInterval(SerialIntervalStatement? line, DiagnosticBag diagnostics) =>
        line is not null
        && (Number(line.Mean, diagnostics), Number(line.StandardDeviation, diagnostics)) is var (mean, deviation)
        && !double.IsNaN(mean + deviation)
            ? diagnostics.TryRun(() => SerialInterval.Create(mean, deviation, line.Place))
            : null;

    private static Timeline FromOption(string option, string optionName, Timeline? written, DiagnosticBag diagnostics)
    {
        var help = LocalizedText.Of("write  0:100, 0:100:0.5  or  2021-10-01:2022-09-30");
        var source = new SourceText(optionName, option.Replace(":", ", ", StringComparison.Ordinal));
        var errors = diagnostics.ErrorCount;
        var parts = Parser.ParseExpressions(source, diagnostics);
        if (parts.Count is 2 or 3 && diagnostics.ErrorCount == errors)
        {
            return Read(new TimeStatement(parts[0], parts[1], parts.ElementAtOrDefault(2)), written, diagnostics);
        }

        diagnostics.Error(DiagnosticCode.BadOption, null, LocalizedText.Of($"{option} is not a time span"), help);
        return FaultyTimeline;
    }

    private static Timeline Read(TimeStatement line, Timeline? replaced, DiagnosticBag diagnostics)
    {
        var errors = diagnostics.ErrorCount;
        var place = line.Start.Place.Through((line.OutputInterval ?? line.End).Place);
        var every = line.OutputInterval is null
            ? replaced?.OutputStep ?? 1
            : Positive(line.OutputInterval, LocalizedText.Of("spacing"), diagnostics);
        if (
            (line.Start is DateSyntax) != (line.End is DateSyntax)
            && line is { Start: not FaultySyntax, End: not FaultySyntax }
        )
        {
            diagnostics.Error(
                DiagnosticCode.BadTime,
                place,
                LocalizedText.Of("one end of the time span is a date and the other is not"),
                TimeHelp
            );
            return FaultyTimeline;
        }

        var timeline = line is { Start: DateSyntax first, End: DateSyntax last }
            ? new Timeline(0, last.Date.DayNumber - first.Date.DayNumber, every, first.Date, place)
            : new Timeline(
                Number(line.Start, diagnostics),
                Number(line.End, diagnostics),
                every,
                replaced?.ZeroDate,
                place
            );
        if (timeline.End - timeline.Start <= Math.Max(1e-30, 1e3 * timeline.Resolution))
        {
            diagnostics.Error(
                DiagnosticCode.BadTime,
                place,
                LocalizedText.Of("the time span does not end after it starts"),
                LocalizedText.Of("give the earlier time first")
            );
        }

        var sound = diagnostics.ErrorCount == errors && double.IsFinite(timeline.End - timeline.Start) && every > 0;
        return sound ? timeline : FaultyTimeline;
    }

    private static Timeline Assume(DataSet? data, DiagnosticBag diagnostics)
    {
        var timeline = data switch
        {
            { Times: [var first, .., var last], IsDated: true } => new(
                0,
                last - first,
                1,
                DateOnly.FromDayNumber((int)first)
            ),
            { Times: [var first, .., var last] } => new Timeline(first, last, 1, null),
            _ => Usual,
        };
        var from = timeline.Describe(timeline.Start);
        var to = timeline.Describe(timeline.End);
        diagnostics.Warn(
            DiagnosticCode.Assumption,
            null,
            LocalizedText.Of($"the study has no time line, so it runs from {from} to {to}"),
            TimeHelp
        );
        return timeline;
    }

    private static double Positive(SyntaxNode syntax, LocalizedText what, DiagnosticBag diagnostics)
    {
        var value = Number(syntax, diagnostics);
        if (value <= 0)
        {
            diagnostics.Error(
                DiagnosticCode.BadTime,
                syntax.Place,
                LocalizedText.Of($"the {what} must be more than 0"),
                LocalizedText.Of("write one such as 1 or 0.1")
            );
        }

        return value;
    }

    /// <summary>The value of plain arithmetic, or NaN after reporting that it has none.</summary>
    private static double Number(SyntaxNode syntax, DiagnosticBag diagnostics)
    {
        if (
            syntax
                .DescendantsAndSelf()
                .FirstOrDefault(part => part is not (NumberSyntax or OperationSyntax or FaultySyntax)) is
            { } other
        )
        {
            diagnostics.Error(
                DiagnosticCode.BadTime,
                other.Place,
                LocalizedText.Of("only numbers can stand here"),
                LocalizedText.Of("write the value out, as in 730 or 2*365")
            );
            return double.NaN;
        }

        var bound = new ExpressionBinder(new Scope(), Usual, diagnostics).BindTime(syntax, new BindingContext());
        var value = bound.Evaluate(_ => double.NaN);
        if (!(Math.Abs(value) < 1e100) && !ExpressionBinder.IsFaulty(bound))
        {
            diagnostics.Error(
                DiagnosticCode.NotANumber,
                syntax.Place,
                LocalizedText.Of("this is not a number that a time can have"),
                LocalizedText.Of("look for a division by 0")
            );
            return double.NaN;
        }

        return value;
    }
}
