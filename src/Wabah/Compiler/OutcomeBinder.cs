using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>Binds the vocabulary of outcomes, for claims and for questions put to a finished run.</summary>
internal sealed class OutcomeBinder(
    ExpressionBinder expressionBinder,
    ScenarioModel? model,
    Timeline timeline,
    IReadOnlyList<Observation>? observations
)
{
    private static readonly BindingContext Curve = new(AllowsIncidence: true);

    /// <summary>Reads outcomes between commas.</summary>
    /// <exception cref="StudyException">The text has errors.</exception>
    public static List<Outcome> ParseOutcomes(Study study, ScenarioModel model, SourceText source) =>
        Parse(study, model, source, (expressionBinder, syntax) =>
            new OutcomeBinder(expressionBinder, model, study.Timeline, study.Observations).Bind(syntax)
        );

    /// <summary>Reads quantities between commas, each with its text.</summary>
    /// <exception cref="StudyException">The text has errors.</exception>
    public static List<(string Text, Expr Quantity)> ParseQuantities(
        Study study,
        ScenarioModel model,
        SourceText source
    ) =>
        Parse(study, model, source, (expressionBinder, syntax) =>
            (syntax.Place.Text, expressionBinder.Bind(syntax, Curve))
        );

    public Outcome Bind(SyntaxNode syntax) => new(syntax.Place.Text, expressionBinder.Bind(syntax, Leaf));

    private static List<T> Parse<T>(
        Study study,
        ScenarioModel model,
        SourceText source,
        Func<ExpressionBinder, SyntaxNode, T> bind
    )
    {
        var diagnostics = new DiagnosticBag();
        var expressionBinder = new ExpressionBinder(model.Scope, study.Timeline, diagnostics);
        var expressions = Parser.ParseExpressions(source, diagnostics);
        diagnostics.ThrowIfErrors();
        var bound = expressions.ConvertAll(syntax => bind(expressionBinder, syntax));
        expressionBinder.CheckFlowTotals(study.Structure);
        diagnostics.ThrowIfErrors();
        return bound;
    }

    private Expr Leaf(SyntaxNode syntax) =>
        syntax switch
        {
            NameSyntax { Name: "R0" } => new Measure(MeasureKind.R0, Expr.Zero),
            CallSyntax { Head.Name: "Reff", Arguments: [var time] } => new Measure(
                MeasureKind.Reff,
                Expr.Zero,
                Constant(time, expressionBinder.BindTime(time, new BindingContext()))
            ),
            NameSyntax name => Parameter(name),
            CallSyntax { Arguments: not [NumberSyntax or DateSyntax] } call
                when Measure.Functions.TryGetValue(call.Head.Name, out var kind) => Summary(call, kind),
            CallSyntax { Arguments: [var time] } call
                when expressionBinder.Scope.Find(call.Head.Name) is not null
                    && (call.Head.Name is not ("total" or "new") || time is NumberSyntax) => At(call.Head, time),
            _ => expressionBinder.Bind(syntax, Curve) is FlowTotal flowTotal
                ? new Measure(MeasureKind.Final, flowTotal)
                : Reject(syntax),
        };

    /// <summary>Reports what is no outcome, unless binding it as a quantity has reported it already.</summary>
    private Expr Reject(SyntaxNode syntax) =>
        ExpressionBinder.IsFaulty(expressionBinder.Bind(syntax, Curve))
            ? ExpressionBinder.Faulty
            : expressionBinder.ReportError(
                DiagnosticCode.BadOutcome,
                syntax,
                LocalizedText.Of("this is not an outcome"),
                LocalizedText.Of("write one such as  I(30), final(I) or peak(I)")
            );

    private Expr Parameter(NameSyntax name)
    {
        var bound = expressionBinder.BindName(name);
        return (model?.DependenceOf(bound) ?? Dependence.None) == Dependence.None
            ? bound
            : expressionBinder.ReportError(
                DiagnosticCode.BadOutcome,
                name,
                LocalizedText.Of($"{name.Name} changes with time, so it is not one number"),
                LocalizedText.Of($"say which is meant:  {name.Name}(30), final({name.Name}) or peak({name.Name})")
            );
    }

    private Measure At(NameSyntax name, SyntaxNode time)
    {
        // I(0) is the initial value even where the study does not run through time 0.
        var value = Constant(time, expressionBinder.BindTime(time, new BindingContext()));
        return new Measure(
            MeasureKind.At,
            expressionBinder.BindName(name),
            value == 0 && !timeline.Contains(0) ? timeline.Start : value
        );
    }

    private double Constant(SyntaxNode syntax, Expr bound)
    {
        if (model is null || ExpressionBinder.IsFaulty(bound))
        {
            return 0;
        }

        if (model.DependenceOf(bound) != Dependence.None || !double.IsFinite(model.EvaluateAtStart(bound)))
        {
            expressionBinder.ReportError(
                DiagnosticCode.BadOutcome,
                syntax,
                LocalizedText.Of("this must be a fixed number"),
                LocalizedText.Of("write a number, a date or a parameter")
            );
            return 0;
        }

        return model.EvaluateAtStart(bound);
    }

    private Expr Summary(CallSyntax call, MeasureKind kind)
    {
        var name = call.Head.Name;
        if (call.Arguments.Count > (kind == MeasureKind.EndTime ? 2 : 1))
        {
            return expressionBinder.ReportError(
                DiagnosticCode.BadCall,
                call,
                LocalizedText.Of($"{name} has too many arguments"),
                LocalizedText.Of($"write  {name}(I), or  {name}(I1 + I2)")
            );
        }

        var quantity = expressionBinder.Bind(call.Arguments[0], Curve);
        if (
            kind == MeasureKind.Mape
            && observations is not null
            && !ExpressionBinder.IsFaulty(quantity)
            && Observation.FindFor(quantity, observations) is null
        )
        {
            var choices = LocalizedText.Join(
                LocalizedText.Of("  or  "),
                observations.Select(other => $"mape({other.Quantity})")
            );
            var help =
                observations.Count == 0
                    ? LocalizedText.Of($"add a line  observe {quantity} = \"Column\"")
                    : LocalizedText.Of($"write  {choices}");
            return expressionBinder.ReportError(
                DiagnosticCode.BadOutcome,
                call,
                LocalizedText.Of($"no single observe line compares {quantity} with data"),
                help
            );
        }

        var level = call.Arguments is [_, var second]
            ? Constant(second, expressionBinder.Bind(second, new BindingContext()))
            : 1;
        return new Measure(kind, quantity, level);
    }
}
