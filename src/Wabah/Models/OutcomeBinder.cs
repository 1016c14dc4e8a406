using Wabah.Algebra;
using Wabah.Language;

namespace Wabah.Models;

/// <summary>Binds the vocabulary of outcomes, for claims and for questions put to a finished run.</summary>
internal sealed class OutcomeBinder(
    Binder binder,
    Model? model,
    Timeline timeline,
    IReadOnlyList<Observation>? observations
)
{
    private static readonly Setting Curve = new(Incidence: true);

    /// <summary>Reads outcomes between commas.</summary>
    /// <exception cref="StudyException">The text has errors.</exception>
    public static List<Outcome> ParseOutcomes(Study study, Model model, SourceText source) =>
        Parse(study, model, source, (binder, syntax) =>
            new OutcomeBinder(binder, model, study.Timeline, study.Observations).Bind(syntax)
        );

    /// <summary>Reads quantities between commas, each with its text.</summary>
    /// <exception cref="StudyException">The text has errors.</exception>
    public static List<(string Text, Expr Quantity)> ParseQuantities(Study study, Model model, SourceText source) =>
        Parse(study, model, source, (binder, syntax) => (syntax.Place.Text, binder.Bind(syntax, Curve)));

    public Outcome Bind(Syntax syntax) => new(syntax.Place.Text, binder.Bind(syntax, Leaf));

    private static List<T> Parse<T>(Study study, Model model, SourceText source, Func<Binder, Syntax, T> bind)
    {
        var diagnostics = new DiagnosticBag();
        var binder = new Binder(model.Scope, study.Timeline, diagnostics);
        var expressions = Parser.ParseExpressions(source, diagnostics);
        diagnostics.ThrowIfErrors();
        var bound = expressions.ConvertAll(syntax => bind(binder, syntax));
        binder.CheckTallies(study.Structure);
        diagnostics.ThrowIfErrors();
        return bound;
    }

    private Expr Leaf(Syntax syntax) =>
        syntax switch
        {
            NameSyntax { Name: "R0" } => new Measure(MeasureKind.R0, Expr.Zero),
            CallSyntax { Head.Name: "Reff", Arguments: [var time] } => new Measure(
                MeasureKind.Reff,
                Expr.Zero,
                Constant(time, binder.Time(time, new Setting()))
            ),
            NameSyntax name => Parameter(name),
            CallSyntax { Arguments: not [NumberSyntax or DateSyntax] } call
                when Measure.Functions.TryGetValue(call.Head.Name, out var kind) => Summary(call, kind),
            CallSyntax { Arguments: [var time] } call
                when binder.Scope.Find(call.Head.Name) is not null
                    && (call.Head.Name is not ("total" or "new") || time is NumberSyntax) => At(call.Head, time),
            _ => binder.Bind(syntax, Curve) is Tally tally ? new Measure(MeasureKind.Final, tally) : Reject(syntax),
        };

    /// <summary>Reports what is no outcome, unless binding it as a quantity has reported it already.</summary>
    private Expr Reject(Syntax syntax) =>
        Binder.IsFaulty(binder.Bind(syntax, Curve))
            ? Binder.Faulty
            : binder.Error(
                Code.BadOutcome,
                syntax,
                LocalizedText.Of("this is not an outcome"),
                LocalizedText.Of("write one such as  I(30), final(I) or peak(I)")
            );

    private Expr Parameter(NameSyntax name)
    {
        var bound = binder.Name(name);
        return (model?.VariationOf(bound) ?? Variation.None) == Variation.None
            ? bound
            : binder.Error(
                Code.BadOutcome,
                name,
                LocalizedText.Of($"{name.Name} changes with time, so it is not one number"),
                LocalizedText.Of($"say which is meant:  {name.Name}(30), final({name.Name}) or peak({name.Name})")
            );
    }

    private Measure At(NameSyntax name, Syntax time)
    {
        // I(0) is the initial value even where the study does not run through time 0.
        var value = Constant(time, binder.Time(time, new Setting()));
        return new Measure(
            MeasureKind.At,
            binder.Name(name),
            value == 0 && !timeline.Contains(0) ? timeline.Start : value
        );
    }

    private double Constant(Syntax syntax, Expr bound)
    {
        if (model is null || Binder.IsFaulty(bound))
        {
            return 0;
        }

        if (model.VariationOf(bound) != Variation.None || !double.IsFinite(model.AtStart(bound)))
        {
            binder.Error(
                Code.BadOutcome,
                syntax,
                LocalizedText.Of("this must be a fixed number"),
                LocalizedText.Of("write a number, a date or a parameter")
            );
            return 0;
        }

        return model.AtStart(bound);
    }

    private Expr Summary(CallSyntax call, MeasureKind kind)
    {
        var name = call.Head.Name;
        if (call.Arguments.Count > (kind == MeasureKind.EndTime ? 2 : 1))
        {
            return binder.Error(
                Code.BadCall,
                call,
                LocalizedText.Of($"{name} has too many arguments"),
                LocalizedText.Of($"write  {name}(I), or  {name}(I1 + I2)")
            );
        }

        var quantity = binder.Bind(call.Arguments[0], Curve);
        if (
            kind == MeasureKind.Mape
            && observations is not null
            && !Binder.IsFaulty(quantity)
            && Observation.Of(quantity, observations) is null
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
            return binder.Error(
                Code.BadOutcome,
                call,
                LocalizedText.Of($"no single observe line compares {quantity} with data"),
                help
            );
        }

        var level = call.Arguments is [_, var second] ? Constant(second, binder.Bind(second, new Setting())) : 1;
        return new Measure(kind, quantity, level);
    }
}
