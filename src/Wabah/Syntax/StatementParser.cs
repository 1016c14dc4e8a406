using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>
/// Reads one statement: a flow, an assignment, or a statement that starts with a keyword. They are tried in that order,
/// so no word is reserved: <c>time = 3</c> defines a name.
/// </summary>
internal sealed class StatementParser(TokenReader tokens)
{
    public static readonly IReadOnlySet<string> Keywords = new HashSet<string>
    {
        "title",
        "time",
        "solver",
        "infected",
        "data",
        "observe",
        "fit",
        "serial",
        "scenario",
        "claim",
        "at",
        "when",
    };

    /// <summary>
    /// Further keywords, which are likely names of parameters too. A line that starts with one may still go on with the
    /// formula of the line before.
    /// </summary>
    public static readonly IReadOnlySet<string> SoftKeywords = new HashSet<string>
    {
        "index",
        "infectious",
        "infections",
        "plot",
        "control",
        "minimize",
        "minimise",
        "cost",
        "history",
        "order",
    };

    private readonly ExpressionParser expressions = new(tokens);

    public static LocalizedText HelpForOrder =>
        LocalizedText.Of(
            """
            for Caputo derivatives, write each equation as  dS/dt = …  and name the order's parameter on a line
            such as  order alpha
            """
        );

    public static bool IsKeyword(string word) => Keywords.Contains(word) || SoftKeywords.Contains(word);

    /// <summary>Whether a name could be the <c>dS</c> of <c>dS/dt</c>.</summary>
    public static bool MayBeDifferential(string name) => name is ['d', not '[', ..];

    /// <summary>The statement, or null after reporting a syntax error.</summary>
    public Statement? Parse()
    {
        var statement = IsAtFlow() ? ParseFlow() : ParseAssignment();
        statement ??= ParseKeywordStatement();
        if (!tokens.IsAtEnd)
        {
            tokens.FailExpected(LocalizedText.Of("the end of the statement"), HelpForLeftover(tokens.Current));
        }

        return tokens.Failed ? null : statement;
    }

    private static LocalizedText HelpForLeftover(Token leftover) =>
        leftover.Text switch
        {
            "%" => LocalizedText.Of("write a share as a fraction, such as 0.05, and a remainder as  mod(a, b)"),
            ")" => LocalizedText.Of("remove this bracket, or open it earlier"),
            "to" => LocalizedText.Of("an override is written  name = value from T1 until T2"),
            _ => LocalizedText.Of("put each statement on a line of its own"),
        };

    private LocalizedText HelpForUnknownStatement(Token first)
    {
        if (tokens.Matches(1, "in") || (tokens.Matches(1, "<=") && tokens.Matches(3, "<=") && !tokens.Matches(2, "t")))
        {
            return LocalizedText.Of("if these are the bounds of a control, write  control u in 0 to 0.6");
        }

        if (first.Text is "maximize" or "maximise")
        {
            return LocalizedText.Of(
                "write  minimize  and turn each sign round, so that what is to be large has a minus"
            );
        }

        if (Spelling.Nearest(first.Text, [.. Keywords, .. SoftKeywords]) is { } keyword)
        {
            return Spelling.DidYouMean(keyword);
        }

        if (first.Is("%"))
        {
            return LocalizedText.Of("a comment begins with #");
        }

        return LocalizedText.Of(
            "write a flow (S -> I : rate), an equation (dS/dt = …) or a definition (beta = 0.3); # begins a comment"
        );
    }

    /// <summary><c>infections -> C</c> is no flow out of a compartment of that name, unless a rate follows.</summary>
    private bool IsAtFlow()
    {
        var hasRate = tokens.Matches(2, ":") || tokens.Matches(3, ":");
        return tokens.IsAtArrow && (hasRate || !tokens.Current.Is("infections"));
    }

    private FlowStatement ParseFlow()
    {
        var ends = expressions.ParseArrow();
        var help = tokens.Current.Is("->")
            ? LocalizedText.Of("write one flow a line, each with its rate")
            : LocalizedText.Of("a flow is written  S -> I : rate");
        tokens.Expect(":", help);
        return new FlowStatement(ends, expressions.Parse());
    }

    /// <summary>An equation, an initial value or a definition; null if the statement is none of them.</summary>
    private Statement? ParseAssignment()
    {
        var head = tokens.Current;
        if (head.Kind != TokenKind.Name)
        {
            return null;
        }

        var name = head.ToName();
        if (AcceptLeftSide("'") || AcceptLeftSide("'", "(", "t", ")"))
        {
            return new EquationStatement(name, expressions.Parse());
        }

        if (MayBeDifferential(head.Text) && (AcceptLeftSide("/", "dt") || AcceptLeftSide("(", "t", ")", "/", "dt")))
        {
            var afterTheD = head.Place with { Start = head.Place.Start + 1 };
            return new EquationStatement(name with { Place = afterTheD, Name = head.Text[1..] }, expressions.Parse());
        }

        var hasTime = tokens.Matches(1, "(") && tokens.Peek(2).Kind is TokenKind.Number or TokenKind.Date;
        if (hasTime && tokens.Matches(3, ")", "="))
        {
            return ParseInitialValue(name);
        }

        if (AcceptLeftSide() || AcceptLeftSide("(", "t", ")"))
        {
            return ParseDefinition(name);
        }

        return null;
    }

    /// <summary>Moves past the current name, these tokens and an equals sign, if that is what comes next.</summary>
    private bool AcceptLeftSide(params ReadOnlySpan<string> afterName) =>
        tokens.Accept([tokens.Current.Text, .. afterName, "="]);

    private InitialValueStatement ParseInitialValue(NameSyntax name)
    {
        var time = tokens.Peek(2);
        if (time.Kind == TokenKind.Date || time.Value != 0)
        {
            var written = time.Place.Excerpt;
            tokens.Fail(
                DiagnosticCode.UnexpectedToken,
                time.Place,
                LocalizedText.Of("only the value at the start can be given in brackets"),
                LocalizedText.Of(
                    $"write  {name.Name}(0) = …  for the start, or  at {written}: {name.Name} = …  for a jump"
                )
            );
        }

        // The five tokens of  I ( 0 ) =
        tokens.Skip(5);
        return new InitialValueStatement(name, ParseValueOf(name));
    }

    private SyntaxNode ParseValueOf(NameSyntax name) =>
        name.Subscripts.Count > 0 ? new ValueListParser(tokens, expressions).Parse() : expressions.Parse();

    /// <summary>The expression after a word that may be left out; null if it is.</summary>
    private SyntaxNode? ParseOptional(string word) => tokens.Accept(word) ? expressions.Parse() : null;

    private Statement ParseDefinition(NameSyntax name)
    {
        var value = ParseValueOf(name);
        var from = ParseOptional("from");
        var until = ParseOptional("until");
        return from is null && until is null
            ? new DefinitionStatement(name, value)
            : new OverrideStatement(name, value, from, until);
    }

    private Statement? ParseKeywordStatement()
    {
        var word = tokens.Current;
        if (word.Kind != TokenKind.Name || !IsKeyword(word.Text))
        {
            var isFractional = word.Text is "D" or "d" && tokens.Matches(1, "^");
            var message = LocalizedText.Of("this line is not a statement");
            tokens.Fail(
                DiagnosticCode.UnexpectedToken,
                word.Place,
                message,
                isFractional ? HelpForOrder : HelpForUnknownStatement(word)
            );
            return null;
        }

        tokens.Next();
        return word.Text switch
        {
            "title" => ParseTitle(),
            "index" => new IndexLineParser(tokens, expressions).Parse(),
            "time" => new TimeLineParser(tokens, expressions).Parse(),
            "solver" => ParseSolver(),
            "infected" => new InfectedStatement(ParseCompartments(LocalizedText.Of("write  infected E, I"))),
            "infectious" => new InfectiousStatement(ParseCompartments(LocalizedText.Of("write  infectious I, A"))),
            "infections" => new InfectionsStatement(tokens.ReadList(ParseInfection)),
            "data" => new DataLineParser(tokens).Parse(),
            "observe" => ParseObserve(),
            "scenario" => ParseScenario(),
            "claim" => ParseClaim(),
            "fit" => new FitLineParser(tokens, expressions).Parse(),
            "plot" => new PlotLineParser(tokens, expressions).Parse(),
            "serial" => ParseSerialInterval(),
            "control" => new ControlLineParser(tokens, expressions).ParseControl(),
            "minimize" or "minimise" => new ControlLineParser(tokens, expressions).ParseObjective(),
            "cost" => new ControlLineParser(tokens, expressions).ParseCost(),
            "history" => ParseHistory(),
            "order" => ParseOrder(),
            _ => ParseJump(isTimed: word.Is("at")),
        };
    }

    private HistoryStatement ParseHistory()
    {
        var help = LocalizedText.Of("give a compartment's value before the start:  history I = 0");
        var name = tokens.ExpectName(LocalizedText.Of("a compartment"), help);
        tokens.Accept(["(", "t", ")"]);
        tokens.Expect("=", help);
        return new HistoryStatement(name, expressions.Parse());
    }

    private OrderStatement ParseOrder()
    {
        var help = LocalizedText.Of("write  order 0.9  or name a parameter:  order alpha");
        return new OrderStatement(
            tokens.IsAtEnd ? tokens.FailExpected(LocalizedText.Of("a formula"), help) : expressions.Parse()
        );
    }

    private TitleStatement ParseTitle()
    {
        var help = LocalizedText.Of("write  title \"My study\"");
        var title = tokens.ExpectQuoted(LocalizedText.Of("a title in quotes"), help);
        return new TitleStatement(title.Text);
    }

    private List<NameSyntax> ParseCompartments(LocalizedText help) =>
        tokens.ReadList(() => tokens.ExpectName(LocalizedText.Of("a compartment"), help));

    /// <summary>The ends of a flow that enters a compartment.</summary>
    private ArrowSyntax ParseInfection()
    {
        var help = LocalizedText.Of("name each flow by its ends:  infections S -> E, -> C");
        var compartment = LocalizedText.Of("a compartment");
        var first = tokens.Current;
        var from = first.Is("->") ? null : tokens.ExpectName(compartment, help);
        tokens.Expect("->", help);
        var to = tokens.ExpectName(compartment, help);
        return new ArrowSyntax(tokens.PlaceSince(first), from, to);
    }

    private SerialIntervalStatement ParseSerialInterval()
    {
        var help = LocalizedText.Of("give its mean and standard deviation in days:  serial interval 4.7, 2.9");
        tokens.Expect("interval", help);
        var mean = expressions.Parse();
        tokens.Expect(",", help);
        return new SerialIntervalStatement(mean, expressions.Parse());
    }

    private SolverStatement ParseSolver()
    {
        var help = LocalizedText.Of("write  solver euler step 1  or  solver rk4 step 0.1");
        var method = tokens.ExpectName(LocalizedText.Of("a method"), help);
        return new SolverStatement(method, ParseOptional("step"));
    }

    private ObserveStatement ParseObserve()
    {
        var help = LocalizedText.Of("write  observe I = \"Active\"  or  observe new(I) = \"Cases\" ~ poisson");
        var model = expressions.Parse();
        tokens.Expect("=", help);
        var data = expressions.Parse();
        var filters = tokens.Accept("where") ? tokens.ReadList(ParseGroupFilter, separator: "and") : [];
        var distribution = tokens.Accept("~") ? tokens.ExpectName(LocalizedText.Of("a name"), help) : null;
        if (filters.Count == 0 && tokens.Accept("where"))
        {
            filters = tokens.ReadList(ParseGroupFilter, separator: "and");
        }

        return new ObserveStatement(model, data, distribution) { Filters = filters };
    }

    private (QuotedSyntax Column, SyntaxNode Value) ParseGroupFilter()
    {
        var help = LocalizedText.Of("write  observe new(I[a]) = \"Cases\" where \"Age\" = a");
        var column = tokens.ExpectQuoted(LocalizedText.Of("a column's name in quotes"), help);
        tokens.Expect("=", help);
        if (tokens.Current.Kind == TokenKind.Name)
        {
            return (column, tokens.Next().ToName());
        }

        return (column, tokens.ExpectQuoted(LocalizedText.Of("a value in quotes"), help));
    }

    private ScenarioStatement ParseScenario()
    {
        var name = tokens.ExpectQuoted(
            LocalizedText.Of("a name in quotes"),
            LocalizedText.Of("write  scenario \"Lockdown\"  and indent its lines below")
        );
        tokens.Accept(":");
        return new ScenarioStatement(name, []);
    }

    private ClaimStatement ParseClaim()
    {
        var help = LocalizedText.Of("give the figure as it was printed:  claim peak(I) = 0.1935");
        var outcome = expressions.Parse();
        tokens.Expect("=", help);

        var isNegative = tokens.Accept("-");
        var kind = tokens.Current.Kind;
        var isValue = kind == TokenKind.Number || (kind == TokenKind.Date && !isNegative);
        if (!isValue)
        {
            tokens.FailExpected(LocalizedText.Of("a number or a date"), help);
        }

        // The token itself is kept. Parsing it only serves to report a decimal comma.
        var value = tokens.Next();
        expressions.ParseNumber(value);
        if (isNegative)
        {
            value = value with { Value = -value.Value, Text = "-" + value.Text };
        }

        var isPercent = value.Kind == TokenKind.Number && tokens.Accept("%");
        return new ClaimStatement(outcome, value, isPercent);
    }

    private JumpStatement ParseJump(bool isTimed)
    {
        var help = isTimed
            ? LocalizedText.Of("write  at 30: S = S - 5, I = I + 5")
            : LocalizedText.Of("write  when I > 1000: c = 0.3");
        var trigger = expressions.Parse();
        tokens.Expect(":", help);
        var changes = tokens.ReadList(() => ParseChange(help));
        return new JumpStatement(isTimed, trigger, changes);
    }

    private (NameSyntax Name, SyntaxNode Value) ParseChange(LocalizedText help)
    {
        var name = tokens.ExpectName(LocalizedText.Of("a name"), help);
        tokens.Expect("=", help);
        return (name, expressions.Parse());
    }
}
