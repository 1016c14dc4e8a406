using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// Binds the <c>solver</c> and <c>serial interval</c> lines, and the numbers of the <c>time</c> line. These are read
/// before any name has a meaning, so they hold plain arithmetic only.
/// </summary>
internal static class SettingsBinder
{
    /// <summary>The step of Euler or RK4 when none is given: one unit of time, like a row of a spreadsheet.</summary>
    private const double DefaultStep = 1;

    /// <summary>The <c>solver</c> line, if there is one, with the options that replace its parts.</summary>
    public static SolverSettings BindSolver(SolverStatement? line, StudyOptions options, DiagnosticBag diagnostics)
    {
        var writtenMethod = SolverMethod.Adaptive;
        if (line is not null && !SolverSettings.Methods.TryGetValue(line.Method.Name, out writtenMethod))
        {
            ReportUnknownSolver(line.Method, diagnostics);
            return SolverSettings.Default;
        }

        var writtenStep = DefaultStep;
        if (line?.Step is not null)
        {
            writtenStep = BindPositiveNumber(line.Step, LocalizedText.Of("step"), diagnostics);
        }

        var isAsWritten = options.Solver is null && options.Step is null;
        var settings = new SolverSettings(
            options.Solver ?? writtenMethod,
            options.Step ?? writtenStep,
            options.RelativeTolerance,
            options.AbsoluteTolerance,
            isAsWritten ? line?.Place : null
        );

        var lineHasNeedlessStep =
            line?.Step is not null && writtenMethod is SolverMethod.Adaptive or SolverMethod.Exact;
        var optionHasNeedlessStep = options.Step is not null && !settings.IsFixedStep;
        if (lineHasNeedlessStep || optionHasNeedlessStep)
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

    /// <summary>The serial interval; null if there is no such line, or if it has errors.</summary>
    public static SerialInterval? BindSerialInterval(SerialIntervalStatement? line, DiagnosticBag diagnostics)
    {
        if (line is null)
        {
            return null;
        }

        var mean = BindNumber(line.Mean, diagnostics);
        var deviation = BindNumber(line.StandardDeviation, diagnostics);
        if (double.IsNaN(mean) || double.IsNaN(deviation))
        {
            return null;
        }

        return diagnostics.TryRun(() => SerialInterval.Create(mean, deviation, line.Place));
    }

    /// <summary>The value of plain arithmetic, such as <c>2*365</c>; or NaN after reporting that it has none.</summary>
    public static double BindNumber(SyntaxNode syntax, DiagnosticBag diagnostics)
    {
        static bool IsArithmetic(SyntaxNode part) => part is NumberSyntax or OperationSyntax or FaultySyntax;

        if (syntax.DescendantsAndSelf().FirstOrDefault(part => !IsArithmetic(part)) is { } other)
        {
            diagnostics.Error(
                DiagnosticCode.BadTime,
                other.Place,
                LocalizedText.Of("only numbers can stand here"),
                LocalizedText.Of("write the value out, as in 730 or 2*365")
            );
            return double.NaN;
        }

        var binder = new ExpressionBinder(new Scope(), TimelineBinder.DefaultTimeline, diagnostics);
        var expression = binder.BindTime(syntax, BindingContext.Plain);
        var value = expression.Evaluate(_ => double.NaN);
        if (ValueChecks.IsOfUsableSize(value) || ExpressionBinder.IsFaulty(expression))
        {
            return value;
        }

        diagnostics.Error(
            DiagnosticCode.NotANumber,
            syntax.Place,
            LocalizedText.Of("this is not a number that a time can have"),
            LocalizedText.Of("look for a division by 0")
        );
        return double.NaN;
    }

    /// <summary>
    /// Like <see cref="BindNumber"/>, and reports a value of 0 or less, calling it by the given noun.
    /// </summary>
    public static double BindPositiveNumber(SyntaxNode syntax, LocalizedText noun, DiagnosticBag diagnostics)
    {
        var value = BindNumber(syntax, diagnostics);
        if (value <= 0)
        {
            diagnostics.Error(
                DiagnosticCode.BadTime,
                syntax.Place,
                LocalizedText.Of($"the {noun} must be more than 0"),
                LocalizedText.Of("write one such as 1 or 0.1")
            );
        }

        return value;
    }

    private static void ReportUnknownSolver(NameSyntax method, DiagnosticBag diagnostics)
    {
        var help = Spelling.Nearest(method.Name, SolverSettings.Methods.Keys) is { } meant
            ? Spelling.DidYouMean(meant)
            : LocalizedText.Of("use euler or rk4, or remove the line for the adaptive solver");
        var message = LocalizedText.Of($"there is no solver {method.Name}");
        diagnostics.Error(DiagnosticCode.UnknownName, method.Place, message, help);
    }
}
