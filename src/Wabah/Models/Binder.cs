using Wabah.Algebra;
using Wabah.Language;

namespace Wabah.Models;

/// <summary>What an expression may hold besides names, numbers and functions. It depends on where it stands.</summary>
/// <param name="Column">Gives a data column's meaning; null where columns have none.</param>
/// <param name="Incidence">Whether <c>new(…)</c> has a period to refer to.</param>
internal sealed record Setting(Func<QuotedSyntax, Expr>? Column = null, bool Incidence = false)
{
    /// <summary>Gives the meaning of <c>diff("Column")</c>; null where it has none.</summary>
    public Func<QuotedSyntax, Expr>? Difference { get; init; }
}

/// <summary>Turns syntax into expressions, giving each name its meaning.</summary>
internal sealed class Binder(Scope scope, Timeline timeline, DiagnosticBag diagnostics)
{
    /// <summary>Stands for an expression whose fault has been reported.</summary>
    public static readonly Expr Faulty = new Symbol("?");

    private readonly List<(Tally Tally, Place Place)> tallies = [];

    public Scope Scope => scope;

    public static bool IsFaulty(Expr expression) => expression.Nodes().Contains(Faulty);

    public Expr Bind(Syntax syntax, Setting setting) => Bind(syntax, part => Leaf(part, setting));

    /// <summary>Binds operators and built-in functions, and leaves all else to <paramref name="leaf"/>.</summary>
    public Expr Bind(Syntax syntax, Func<Syntax, Expr> leaf) =>
        syntax switch
        {
            OperationSyntax { Operator: "<" or "<=" or ">" or ">=" or "==" } test
                when test.Parts.Any(part => part is NameSyntax { Name: "t" }) => Operate(
                test.Operator,
                [.. test.Parts.Select(part => Misdated(part) ?? Bind(part, leaf))]
            ),
            OperationSyntax operation => Operate(
                operation.Operator,
                [.. operation.Parts.Select(part => Bind(part, leaf))]
            ),
            CallSyntax call when IsFunction(call) => Invoke(call, [.. call.Parts.Select(part => Bind(part, leaf))]),
            NumberSyntax number => new Number(number.Value),
            DateSyntax date => Date(date),
            FaultySyntax => Faulty,
            _ => leaf(syntax),
        };

    public Expr Time(Syntax syntax, Setting setting) => Misdated(syntax) ?? Bind(syntax, setting);

    /// <summary>Reports 01/10/2021, which as arithmetic would pass for a moment after zero.</summary>
    private Expr? Misdated(Syntax syntax) =>
        syntax is OperationSyntax { Operands: [NumberSyntax, var second, var third] }
        && second is OperationSyntax { Operands: [NumberSyntax] }
        && third is OperationSyntax { Operands: [NumberSyntax] }
        && !syntax.Place.Text.Any(c => c is '*' or '+' or ' ' or '.')
            ? Error(
                Code.BadDate,
                syntax,
                LocalizedText.Of($"{syntax.Place.Excerpt} is not a date that Wabah reads"),
                LocalizedText.Of("write it as 2021-10-31")
            )
            : null;

    /// <summary>An expression as a condition: a number is true unless it is 0.</summary>
    public static Expr Condition(Expr expression) =>
        expression is Call { Function.IsCondition: true } ? expression : Function.NotEqual.Of(expression, 0);

    /// <summary>The compartment that a name means, or null after reporting that it means none.</summary>
    public string? Compartment(NameSyntax name)
    {
        var found = scope.Find(name.Name);
        if (found is null)
        {
            var help = scope.Suggest(
                name.Name,
                LocalizedText.Of("a compartment is declared by a flow or by its equation")
            );
            Error(Code.UnknownName, name, LocalizedText.Of($"there is no compartment {name.Name}"), help);
        }
        else if (found.Kind == NameKind.Quantity)
        {
            Error(
                Code.WrongKind,
                name,
                LocalizedText.Of($"{name.Name} is not a compartment"),
                LocalizedText.Of("name one that has a flow or an equation")
            );
        }

        return found is { Kind: NameKind.Compartment } ? found.Name : null;
    }

    /// <summary>Reports each tally bound so far whose flow the model lacks.</summary>
    public void CheckTallies(Structure structure)
    {
        foreach (
            var (tally, place) in tallies.Where(use => !use.Tally.FromAnywhere && !structure.FlowsOf(use.Tally).Any())
        )
        {
            var flows = string.Join(",  ", structure.Flows.Select(structure.Arrow).Distinct().Take(10));
            var message = LocalizedText.Of($"the model has no flow {Tally.Arrow(tally.From, tally.To)}");
            diagnostics.Error(Code.UnknownName, place, message, LocalizedText.Of($"its flows are  {flows}"));
        }
    }

    public Expr Error(string code, Syntax at, LocalizedText message, LocalizedText help)
    {
        diagnostics.Error(code, at.Place, message, help);
        return Faulty;
    }

    public Expr Name(NameSyntax name)
    {
        if (scope.Find(name.Name) is { } found)
        {
            return found.Kind == NameKind.Doubtful ? Faulty : new Symbol(found.Name);
        }

        return Greek.SpellOut(name.Name) switch
        {
            "t" => Symbol.Time,
            "pi" => new Literal("pi", Math.PI),
            _ => Error(
                Code.UnknownName,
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

    private Expr Leaf(Syntax syntax, Setting setting) =>
        syntax switch
        {
            NameSyntax name => Name(name),
            QuotedSyntax column => setting.Column?.Invoke(column)
                ?? Error(
                    Code.NotAllowedHere,
                    column,
                    LocalizedText.Of("a data column cannot stand here"),
                    LocalizedText.Of("write  observe I = \"Column\", the model first")
                ),
            CallSyntax
            {
                Head.Name: "total" or "new",
                Arguments: not [NumberSyntax or NameSyntax { Name: "t" }]
            } call => Count(call, setting),
            CallSyntax { Head.Name: "diff", Arguments: [QuotedSyntax column] } call => setting.Difference?.Invoke(
                column
            )
                ?? Error(
                    Code.NotAllowedHere,
                    call,
                    LocalizedText.Of("diff(…) turns a running total into counts, and belongs in an observe line"),
                    LocalizedText.Of("write  observe new(I) = diff(\"Total\")")
                ),
            CallSyntax call => Applied(call),
            _ => Error(
                Code.NotAllowedHere,
                syntax,
                LocalizedText.Of("a flow cannot stand here"),
                LocalizedText.Of("write  total(S -> I)  or  new(S -> I)")
            ),
        };

    private Expr Date(DateSyntax date) =>
        timeline.Origin is { } origin
            ? new Literal(Locale.Iso(date.Date), date.Date.DayNumber - origin.DayNumber)
            : Error(
                Code.BadTime,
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
            "not" => Function.Not.Of(Condition(operands[0])),
            "and" or "or" => Fold(Function.ByName[name], [.. operands.Select(Condition)]),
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
            return Error(Code.BadCall, call, message, LocalizedText.Of($"write  {call.Head.Name}({example})"));
        }

        return function == Function.If ? function.Of(Condition(arguments[0]), arguments[1], arguments[2])
            : function.Continuity == Continuity.Logical ? Operate(function.Name, arguments)
            : takesMore ? Fold(function, arguments)
            : function.Of(arguments);
    }

    private Expr Count(CallSyntax call, Setting setting)
    {
        var word = call.Head.Name;
        var isNew = call.Head.Name == "new";
        if (isNew && !setting.Incidence)
        {
            var help = LocalizedText.Of(
                "use it in an observe line or an outcome; here, write the flow's rate or  total(…)"
            );
            return Error(
                Code.NotAllowedHere,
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
            return Error(
                Code.BadCall,
                call,
                LocalizedText.Of($"{word} takes one compartment or one flow"),
                LocalizedText.Of($"write  {word}(I)  or  {word}(S -> I)")
            );
        }

        var source = from is null ? null : Compartment(from);
        var target = to is null ? null : Compartment(to);
        if ((source is null) != (from is null) || (target is null) != (to is null))
        {
            return Faulty;
        }

        var tally = new Tally(isNew, source, target, fromAnywhere: call.Arguments[0] is NameSyntax);
        tallies.Add((tally, call.Place));
        return tally;
    }

    /// <summary>Brackets after a name that is no function: <c>S(0)</c>, <c>S(t)</c>, or a slip.</summary>
    private Expr Applied(CallSyntax call)
    {
        var name = call.Head.Name;
        if (scope.Find(name) is not { } found)
        {
            return name == "t" ? MissingOperator(call)
                : Measure.Functions.ContainsKey(name)
                    ? Error(
                        Code.NotAllowedHere,
                        call,
                        LocalizedText.Of($"{name}(…) is an outcome, known only after a run"),
                        LocalizedText.Of("use it in a claim")
                    )
                : Error(
                    Code.UnknownName,
                    call.Head,
                    LocalizedText.Of($"there is no function {name}"),
                    SuggestFunction(name)
                );
        }

        return (found.Kind, call.Arguments) switch
        {
            (NameKind.Doubtful, _) => Faulty,
            (_, [NumberSyntax { Value: 0 }]) => new StartValue(found.Name),
            (_, [NameSyntax { Name: "t" }]) => new Symbol(found.Name),
            (
                NameKind.Compartment,
                [NumberSyntax or DateSyntax or OperationSyntax { Operands: [NameSyntax { Name: "t" }, ..] }]
            ) => Error(
                Code.NotAllowedHere,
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
        return Error(
            Code.MissingOperator,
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
            ? Spelling.Ask(meant)
            : scope.Suggest(
                name,
                LocalizedText.Of(
                    "use exp, log, sqrt, abs, min, max, sin, cos, tanh, floor, mod or if; to multiply, write *"
                )
            );
    }
}
