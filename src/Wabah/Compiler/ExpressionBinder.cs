using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>What an expression may hold besides names, numbers and functions. It depends on where it stands.</summary>
/// <param name="BindColumn">Gives a data column's meaning; null where columns have none.</param>
/// <param name="AllowsIncidence">Whether <c>new(…)</c> has a period to refer to.</param>
internal sealed record BindingContext(Func<QuotedSyntax, Expr>? BindColumn = null, bool AllowsIncidence = false)
{
    /// <summary>Gives the meaning of <c>diff("Column")</c>; null where it has none.</summary>
    public Func<QuotedSyntax, Expr>? BindDifference { get; init; }
}

/// <summary>Turns syntax into expressions, giving each name its meaning.</summary>
internal sealed class ExpressionBinder(Scope scope, Timeline timeline, DiagnosticBag diagnostics)
{
    /// <summary>Stands for an expression whose fault has been reported.</summary>
    public static readonly Expr Faulty = new Symbol("?");

    private readonly List<(FlowTotal Tally, Place Place)> tallies = [];

    public Scope Scope => scope;

    public static bool IsFaulty(Expr expression) => expression.Nodes().Contains(Faulty);

    public Expr Bind(SyntaxNode syntax, BindingContext bindingContext) =>
        Bind(syntax, part => Leaf(part, bindingContext));

    /// <summary>Binds operators and built-in functions, and leaves all else to <paramref name="leaf"/>.</summary>
    public Expr Bind(SyntaxNode syntax, Func<SyntaxNode, Expr> leaf) =>
        syntax switch
        {
            OperationSyntax { Operator: "<" or "<=" or ">" or ">=" or "==" } test
                when test.Children.Any(part => part is NameSyntax { Name: "t" }) => Operate(
                test.Operator,
                [.. test.Children.Select(part => Misdated(part) ?? Bind(part, leaf))]
            ),
            OperationSyntax operation => Operate(
                operation.Operator,
                [.. operation.Children.Select(part => Bind(part, leaf))]
            ),
            CallSyntax call when IsFunction(call) => Invoke(call, [.. call.Children.Select(part => Bind(part, leaf))]),
            NumberSyntax number => new Number(number.Value),
            DateSyntax date => Date(date),
            FaultySyntax => Faulty,
            _ => leaf(syntax),
        };

    public Expr BindTime(SyntaxNode syntax, BindingContext bindingContext) =>
        Misdated(syntax) ?? Bind(syntax, bindingContext);

    /// <summary>Reports 01/10/2021, which as arithmetic would pass for a moment after zero.</summary>
    private Expr? Misdated(SyntaxNode syntax) =>
        syntax is OperationSyntax { Operands: [NumberSyntax, var second, var third] }
        && second is OperationSyntax { Operands: [NumberSyntax] }
        && third is OperationSyntax { Operands: [NumberSyntax] }
        && !syntax.Place.Text.Any(c => c is '*' or '+' or ' ' or '.')
            ? ReportError(
                DiagnosticCode.BadDate,
                syntax,
                LocalizedText.Of($"{syntax.Place.Excerpt} is not a date that Wabah reads"),
                LocalizedText.Of("write it as 2021-10-31")
            )
            : null;

    /// <summary>An expression as a condition: a number is true unless it is 0.</summary>
    public static Expr AsCondition(Expr expression) =>
        expression is Call { Function.IsCondition: true } ? expression : Function.NotEqual.Of(expression, 0);

    /// <summary>The compartment that a name means, or null after reporting that it means none.</summary>
    public string? BindCompartment(NameSyntax name)
    {
        var found = scope.Find(name.Name);
        if (found is null)
        {
            var help = scope.Suggest(
                name.Name,
                LocalizedText.Of("a compartment is declared by a flow or by its equation")
            );
            ReportError(
                DiagnosticCode.UnknownName,
                name,
                LocalizedText.Of($"there is no compartment {name.Name}"),
                help
            );
        }
        else if (found.Kind == NameKind.Quantity)
        {
            ReportError(
                DiagnosticCode.WrongKind,
                name,
                LocalizedText.Of($"{name.Name} is not a compartment"),
                LocalizedText.Of("name one that has a flow or an equation")
            );
        }

        return found is { Kind: NameKind.Compartment } ? found.Name : null;
    }

    /// <summary>Reports each tally bound so far whose flow the model lacks.</summary>
    public void CheckFlowTotals(Structure structure)
    {
        foreach (
            var (flowTotal, place) in tallies.Where(use =>
                !use.Tally.FromAnywhere && !structure.FlowsOf(use.Tally).Any()
            )
        )
        {
            var flows = string.Join(",  ", structure.Flows.Select(structure.FormatArrow).Distinct().Take(10));
            var message = LocalizedText.Of(
                $"the model has no flow {FlowTotal.FormatArrow(flowTotal.From, flowTotal.To)}"
            );
            diagnostics.Error(DiagnosticCode.UnknownName, place, message, LocalizedText.Of($"its flows are  {flows}"));
        }
    }

    public Expr ReportError(string code, SyntaxNode at, LocalizedText message, LocalizedText help)
    {
        diagnostics.Error(code, at.Place, message, help);
        return Faulty;
    }

    public Expr BindName(NameSyntax name)
    {
        if (scope.Find(name.Name) is { } found)
        {
            return found.Kind == NameKind.Unknown ? Faulty : new Symbol(found.Name);
        }

        return Greek.SpellOut(name.Name) switch
        {
            "t" => Symbol.Time,
            "pi" => new NamedConstant("pi", Math.PI),
            _ => ReportError(
                DiagnosticCode.UnknownName,
                name,
                LocalizedText.Of($"{name.Name} is not defined"),
                scope.Suggest(name.Name, LocalizedText.Of($"define it on a line of its own:  {name.Name} = …"))
            ),
        };
    }

    /// <summary>
    /// A study's own name wins over a function's only where it is plainly meant: <c>exp(0)</c>, <c>exp(t)</c>.
    /// </summary>
    private bool IsFunction(CallSyntax call) =>
        Function.ByName.ContainsKey(call.Head.Name)
        && !(
            scope.Find(call.Head.Name) is { Kind: NameKind.Compartment }
            && call.Arguments is [NumberSyntax or DateSyntax or NameSyntax { Name: "t" }]
        );

    private Expr Leaf(SyntaxNode syntax, BindingContext bindingContext) =>
        syntax switch
        {
            NameSyntax name => BindName(name),
            QuotedSyntax column => bindingContext.BindColumn?.Invoke(column)
                ?? ReportError(
                    DiagnosticCode.NotAllowedHere,
                    column,
                    LocalizedText.Of("a data column cannot stand here"),
                    LocalizedText.Of("write  observe I = \"Column\", the model first")
                ),
            CallSyntax
            {
                Head.Name: "total" or "new",
                Arguments: not [NumberSyntax or NameSyntax { Name: "t" }]
            } call => Count(call, bindingContext),
            CallSyntax { Head.Name: "diff", Arguments: [QuotedSyntax column] } call =>
                bindingContext.BindDifference?.Invoke(column)
                    ?? ReportError(
                        DiagnosticCode.NotAllowedHere,
                        call,
                        LocalizedText.Of("diff(…) turns a running total into counts, and belongs in an observe line"),
                        LocalizedText.Of("write  observe new(I) = diff(\"Total\")")
                    ),
            CallSyntax call => Applied(call),
            _ => ReportError(
                DiagnosticCode.NotAllowedHere,
                syntax,
                LocalizedText.Of("a flow cannot stand here"),
                LocalizedText.Of("write  total(S -> I)  or  new(S -> I)")
            ),
        };

    private Expr Date(DateSyntax date) =>
        timeline.ZeroDate is { } origin
            ? new NamedConstant(Locale.FormatIsoDate(date.Date), date.Date.DayNumber - origin.DayNumber)
            : ReportError(
                DiagnosticCode.BadTime,
                date,
                LocalizedText.Of($"{date.Place.Excerpt} is a date, but the study's time is in plain numbers"),
                LocalizedText.Of("give the time line dates too:  time 2021-10-01 to 2022-09-30")
            );

    private static Expr Operate(string name, Expr[] operands) =>
        name switch
        {
            "+" => new Sum([.. operands]),
            "*" => new Product([.. operands]),
            "-" => new Negation(operands[0]),
            "/" => new Reciprocal(operands[0]),
            "not" => Function.Not.Of(AsCondition(operands[0])),
            "and" or "or" => Fold(Function.ByName[name], [.. operands.Select(AsCondition)]),
            _ => Function.ByName[name].Of(operands),
        };

    /// <summary>Applies a function of two arguments to many, by halves so that the tree stays shallow.</summary>
    private static Expr Fold(Function function, ReadOnlySpan<Expr> operands) =>
        operands.Length == 1
            ? operands[0]
            : function.Of(
                Fold(function, operands[..((operands.Length + 1) / 2)]),
                Fold(function, operands[((operands.Length + 1) / 2)..])
            );

    private Expr Invoke(CallSyntax call, Expr[] arguments)
    {
        var function = Function.ByName[call.Head.Name];
        var takesMore = function.Name is "min" or "max" or "and" or "or";
        if (arguments.Length < function.Arity || (arguments.Length > function.Arity && !takesMore))
        {
            var example =
                function == Function.If ? "condition, then, otherwise"
                : function.Arity == 1 ? "x"
                : "x, y";
            var given = arguments.Length;
            var message =
                function.Arity == 1
                    ? LocalizedText.Of($"{call.Head.Name} takes 1 argument, not {given:plain}")
                    : LocalizedText.Of($"{call.Head.Name} takes {function.Arity} arguments, not {given:plain}");
            return ReportError(
                DiagnosticCode.BadCall,
                call,
                message,
                LocalizedText.Of($"write  {call.Head.Name}({example})")
            );
        }

        return function == Function.If ? function.Of(AsCondition(arguments[0]), arguments[1], arguments[2])
            : function.Continuity == Continuity.Logical ? Operate(function.Name, arguments)
            : takesMore ? Fold(function, arguments)
            : function.Of(arguments);
    }

    private Expr Count(CallSyntax call, BindingContext bindingContext)
    {
        var word = call.Head.Name;
        var isNew = call.Head.Name == "new";
        if (isNew && !bindingContext.AllowsIncidence)
        {
            var help = LocalizedText.Of(
                "use it in an observe line or an outcome; here, write the flow's rate or  total(…)"
            );
            return ReportError(
                DiagnosticCode.NotAllowedHere,
                call,
                LocalizedText.Of("new(…) counts over a period, and there is none here"),
                help
            );
        }

        var (from, to) = call.Arguments switch
        {
            [NameSyntax name] => (null, name),
            [ArrowSyntax arrow] => (arrow.From, arrow.To),
            _ => (null, null),
        };
        if (from is null && to is null)
        {
            return ReportError(
                DiagnosticCode.BadCall,
                call,
                LocalizedText.Of($"{word} takes one compartment or one flow"),
                LocalizedText.Of($"write  {word}(I)  or  {word}(S -> I)")
            );
        }

        var source = from is null ? null : BindCompartment(from);
        var target = to is null ? null : BindCompartment(to);
        if ((source is null) != (from is null) || (target is null) != (to is null))
        {
            return Faulty;
        }

        var flowTotal = new FlowTotal(isNew, source, target, fromAnywhere: call.Arguments[0] is NameSyntax);
        tallies.Add((flowTotal, call.Place));
        return flowTotal;
    }

    /// <summary>Brackets after a name that is no function: <c>S(0)</c>, <c>S(t)</c>, or a slip.</summary>
    private Expr Applied(CallSyntax call)
    {
        var name = call.Head.Name;
        if (scope.Find(name) is not { } found)
        {
            return name == "t" ? MissingOperator(call)
                : Measure.Functions.ContainsKey(name)
                    ? ReportError(
                        DiagnosticCode.NotAllowedHere,
                        call,
                        LocalizedText.Of($"{name}(…) is an outcome, known only after a run"),
                        LocalizedText.Of("use it in a claim")
                    )
                : ReportError(
                    DiagnosticCode.UnknownName,
                    call.Head,
                    LocalizedText.Of($"there is no function {name}"),
                    SuggestFunction(name)
                );
        }

        return (found.Kind, call.Arguments) switch
        {
            (NameKind.Unknown, _) => Faulty,
            (_, [NumberSyntax { Value: 0 }]) => new InitialValue(found.Name),
            (_, [NameSyntax { Name: "t" }]) => new Symbol(found.Name),
            (
                NameKind.Compartment,
                [NumberSyntax or DateSyntax or OperationSyntax { Operands: [NameSyntax { Name: "t" }, ..] }]
            ) => ReportError(
                DiagnosticCode.NotAllowedHere,
                call,
                LocalizedText.Of("a model cannot use a value at another time"),
                LocalizedText.Of($"write  {name}  or  {name}(0)")
            ),
            _ => MissingOperator(call),
        };
    }

    private Expr MissingOperator(CallSyntax call)
    {
        var rest = call.Place with { Start = call.Head.Place.End };
        var help = LocalizedText.Of($"to multiply, write  {call.Head.Name}*{rest.Excerpt}");
        return ReportError(
            DiagnosticCode.MissingOperator,
            call,
            LocalizedText.Of($"an operator is missing after {call.Head.Name}"),
            help
        );
    }

    private LocalizedText SuggestFunction(string name)
    {
        var functions = Function
            .ByName.Keys.Where(key => char.IsLetter(key[0]))
            .Concat(["total", "new", "diff", .. Measure.Functions.Keys]);
        return Spelling.Nearest(name, functions) is { } meant
            ? Spelling.DidYouMean(meant)
            : scope.Suggest(
                name,
                LocalizedText.Of(
                    "use exp, log, sqrt, abs, min, max, sin, cos, tanh, floor, mod or if; to multiply, write *"
                )
            );
    }
}
