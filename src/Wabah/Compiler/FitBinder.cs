using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>Binds and checks the <c>fit</c> lines.</summary>
internal sealed class FitBinder(
    ExpressionBinder expressionBinder,
    DataBinder data,
    ScenarioModel? baseline,
    Timeline timeline,
    DiagnosticBag diagnostics
)
{
    /// <summary>A prior with no range is cut where so little of it lies beyond.</summary>
    private const double Tail = 1e-6;

    /// <summary>
    /// Joins a range and a prior that stand on two lines, and defines whatever has only a fit line. Its value there is
    /// a stand-in, from which no result is given.
    /// </summary>
    public static void Complete(List<Statement> statements)
    {
        foreach (var same in statements.OfType<FitStatement>().GroupBy(line => Greek.SpellOut(line.Subject)).ToList())
        {
            var line = same.FirstOrDefault(other => other.Range is not null) ?? same.First();
            if (
                line is { Range: not null, Prior: null }
                && same.FirstOrDefault(other => other is { Range: null, ChangeInterval: null, ChangeTimes: [] })
                    is { } prior
            )
            {
                statements.Remove(prior);
                line = (FitStatement)(statements[statements.IndexOf(line)] = line with { Prior = prior.Prior });
            }

            if (
                !statements.Exists(other =>
                    DeclarationCollector.SubjectOf(other) is { } subject && Greek.SpellOut(subject) == same.Key
                )
            )
            {
                SyntaxNode value = line.Range is var (low, high)
                    ? new OperationSyntax(
                        line.Place,
                        "*",
                        [new NumberSyntax(line.Place, 0.5), new OperationSyntax(line.Place, "+", [low, high])]
                    )
                    : new NumberSyntax(line.Place, 0.5);
                Statement definition = line.IsInitial
                    ? new InitialValueStatement(line.Name, value)
                    : new DefinitionStatement(line.Name, value);
                statements.Add(definition with { Place = line.Place, Description = line.Description });
            }
        }
    }

    /// <summary>The line, or null if it has faults. Without a baseline it is only checked.</summary>
    public FitLine? Bind(FitStatement line, IReadOnlyList<Observation>? observations)
    {
        var errors = diagnostics.ErrorCount;
        var prior = line.Prior is null ? null : Bind(line.Prior);
        var (low, high) = line.Range is var (from, to)
            ? (Number(from), Number(to))
            : (prior?.Quantile(Tail) ?? 0, prior?.Quantile(1 - Tail) ?? 1);
        var every = line.ChangeInterval is null ? (double?)null : Number(line.ChangeInterval);
        var times = line.ChangeTimes.Select(time => Number(time, isTime: true)).Order().Distinct().ToList();
        if (
            baseline is null
            || diagnostics.ErrorCount > errors
            || expressionBinder.Scope.Find(line.Name.Name) is not { } found
        )
        {
            return null;
        }

        var name = line.IsInitial ? InitialValue.NameFor(found.Name) : found.Name;
        var written = (
            line.IsInitial ? baseline.Assumptions.InitialValues : baseline.Assumptions.Definitions
        ).FirstOrDefault(definition => definition.Name == found.Name);
        var fault =
            written is null || (!line.IsInitial && baseline.DependenceOf(written.Value) != Dependence.None)
                ? (
                    LocalizedText.Of($"{name} is worked out from what changes, so it has no one value to fit"),
                    LocalizedText.Of("fit a parameter that its formula uses")
                )
            : !(low < high) || (prior is not null && (prior.Quantile(1 - Tail) < low || prior.Quantile(Tail) > high))
                ? (
                    LocalizedText.Of("this range is empty, or its prior lies outside it"),
                    LocalizedText.Of("give the lower end first, and a prior that reaches into the range")
                )
            : line.IsInitial && (every is not null || times.Count > 0)
                ? (LocalizedText.Of("an initial value cannot change"), LocalizedText.Of("remove  changing"))
            : every <= 0
                ? (
                    LocalizedText.Of("the time between changes must be more than 0"),
                    LocalizedText.Of("write  changing every 14")
                )
            : times.Exists(time => time <= timeline.Start || time >= timeline.End)
                ? (
                    LocalizedText.Of("a change lies outside the time span, or at one of its ends"),
                    LocalizedText.Of("give times within it")
                )
            : observations is []
                ? (
                    LocalizedText.Of("there are no data to fit to"),
                    LocalizedText.Of("add a data line, and one such as  observe I = \"Active\"")
                )
            : observations is not null && !Reached(observations).Contains(name)
                ? (
                    LocalizedText.Of($"nothing that is observed depends on {name}"),
                    Spelling.Nearest(name, Reached(observations)) is { } meant
                        ? Spelling.DidYouMean(meant)
                        : LocalizedText.Of("use it in a rate or an observe line")
                )
            : ((LocalizedText, LocalizedText)?)null;
        if (fault is var (message, help))
        {
            diagnostics.Error(DiagnosticCode.BadFit, line.Place, message, help);
            return null;
        }

        return new FitLine(name, low, high, prior, line)
        {
            ChangeInterval = every,
            ChangeTimes = times,
            HasWrittenValue = written!.Place != line.Place,
        };
    }

    private HashSet<string> Reached(IReadOnlyList<Observation> observations)
    {
        var structure = baseline!.Structure;
        var formulas = baseline.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        var jumps = baseline.Assumptions.Jumps.SelectMany(jump =>
            jump.Changes.Select(change => change.Value).Append(jump.Trigger)
        );
        return DependencyGraph.NamesUsedBy(
            [.. structure.Derivatives, .. jumps, .. observations.Select(observation => observation.Quantity)],
            formulas.GetValueOrDefault
        );
    }

    private double Number(SyntaxNode syntax, bool isTime = false)
    {
        var bound = isTime
            ? expressionBinder.BindTime(syntax, new BindingContext(data.BindColumnAtStart))
            : expressionBinder.Bind(syntax, new BindingContext(data.BindColumnAtStart));
        var value = baseline?.EvaluateAtStart(bound) ?? 1;
        if (
            baseline is not null
            && !ExpressionBinder.IsFaulty(bound)
            && (baseline.DependenceOf(bound) != Dependence.None || !(Math.Abs(value) < 1e100))
        )
        {
            expressionBinder.ReportError(
                DiagnosticCode.BadFit,
                syntax,
                LocalizedText.Of("this must be a fixed number"),
                LocalizedText.Of("write a number, a date or a parameter that never changes")
            );
        }

        return value;
    }

    private Prior? Bind(SyntaxNode syntax)
    {
        var forms = Prior.Families.ToDictionary(
            pair => pair.Key,
            pair => $"{pair.Key}({string.Join(", ", pair.Value)})"
        );
        var call = syntax as CallSyntax;
        var prior = call is null
            ? null
            : Prior.Create(
                call.Place.Excerpt,
                call.Head.Name,
                [.. call.Arguments.Select(argument => Number(argument))]
            );
        if (prior is null && baseline is not null)
        {
            var form = forms.GetValueOrDefault(call?.Head.Name ?? "") ?? string.Join(",  ", forms.Values);
            expressionBinder.ReportError(
                DiagnosticCode.BadFit,
                syntax,
                LocalizedText.Of("this is not a prior that Wabah can use"),
                LocalizedText.Of($"write  {form}")
            );
        }

        return prior;
    }
}
