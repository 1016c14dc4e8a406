using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>
/// Reads one statement. No word is reserved: a keyword is one only where a definition could not begin.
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

    private readonly ExpressionParser expressions = new(tokens);

    /// <summary>The statement, or null if a fault came before its meaning was clear.</summary>
    public Statement? Parse()
    {
        var statement =
            tokens.Matches(0, "->") || tokens.Matches(1, "->")
                ? ParseFlow()
                : ParseAssignment() ?? ParseKeywordStatement();
        if (tokens.Current.Kind != TokenKind.End)
        {
            tokens.FailExpected(
                LocalizedText.Of("the end of the statement"),
                tokens.Current.Text switch
                {
                    "%" => LocalizedText.Of("write a share as a fraction, such as 0.05, and a remainder as  mod(a, b)"),
                    ")" => LocalizedText.Of("remove this bracket, or open it earlier"),
                    "to" => LocalizedText.Of("an override is written  name = value from T1 until T2"),
                    _ => LocalizedText.Of("put each statement on a line of its own"),
                }
            );
        }

        return tokens.Failed ? null : statement;
    }

    private FlowStatement ParseFlow()
    {
        var ends = expressions.ParseArrow();
        tokens.Expect(
            ":",
            tokens.Current.Is("->")
                ? LocalizedText.Of("write one flow a line, each with its rate")
                : LocalizedText.Of("a flow is written  S -> I : rate")
        );
        return new FlowStatement(ends, expressions.Parse());
    }

    /// <summary>An equation, an initial value or a definition; null if the statement is none of them.</summary>
    private Statement? ParseAssignment()
    {
        var head = tokens.Current;
        var name = new NameSyntax(head.Place, head.Text);
        if (head.Kind != TokenKind.Name)
        {
            return null;
        }

        if (AcceptAfterName("'", "=") || AcceptAfterName("'", "(", "t", ")", "="))
        {
            return new EquationStatement(name, expressions.Parse());
        }

        if (
            head.Text is ['d', _, ..]
            && (AcceptAfterName("/", "dt", "=") || AcceptAfterName("(", "t", ")", "/", "dt", "="))
        )
        {
            var place = head.Place with { Start = head.Place.Start + 1 };
            return new EquationStatement(new NameSyntax(place, head.Text[1..]), expressions.Parse());
        }

        if (
            tokens.Matches(1, "(")
            && tokens.Peek(2).Kind is TokenKind.Number or TokenKind.Date
            && tokens.Matches(3, ")", "=")
        )
        {
            return ParseInitialValue(name);
        }

        return AcceptAfterName("=") || AcceptAfterName("(", "t", ")", "=") ? ParseDefinition(name) : null;
    }

    private bool AcceptAfterName(params ReadOnlySpan<string> afterName)
    {
        var found = tokens.Matches(1, afterName);
        Skip(found ? afterName.Length + 1 : 0);
        return found;
    }

    private void Skip(int count)
    {
        for (var i = 0; i < count; i++)
        {
            tokens.Next();
        }
    }

    private InitialValueStatement ParseInitialValue(NameSyntax name)
    {
        if (tokens.Peek(2) is { Kind: TokenKind.Date } or { Value: not 0 } && tokens.Peek(2).Place is var time)
        {
            var help = LocalizedText.Of(
                $"write  {name.Name}(0) = …  for the start, or  at {time.Excerpt}: {name.Name} = …  for a jump"
            );
            tokens.Fail(
                DiagnosticCode.UnexpectedToken,
                time,
                LocalizedText.Of("only the value at the start can be given in brackets"),
                help
            );
        }

        Skip(5);
        return new InitialValueStatement(name, expressions.Parse());
    }

    private Statement ParseDefinition(NameSyntax name)
    {
        var value = expressions.Parse();
        var from = tokens.Accept("from") ? expressions.Parse() : null;
        var until = tokens.Accept("until") ? expressions.Parse() : null;
        return from is null && until is null
            ? new DefinitionStatement(name, value)
            : new OverrideStatement(name, value, from, until);
    }

    private Statement? ParseKeywordStatement()
    {
        var word = tokens.Current;
        if (word.Kind != TokenKind.Name || !Keywords.Contains(word.Text))
        {
            var help =
                Spelling.Nearest(word.Text, Keywords) is { } meant ? Spelling.DidYouMean(meant)
                : word.Is("%") ? LocalizedText.Of("a comment begins with #")
                : LocalizedText.Of(
                    "write a flow (S -> I : rate), an equation (dS/dt = …) or a definition (beta = 0.3); # "
                        + "begins a comment"
                );
            tokens.Fail(
                DiagnosticCode.UnexpectedToken,
                word.Place,
                LocalizedText.Of("this line is not a statement"),
                help
            );
            return null;
        }

        tokens.Next();
        return word.Text switch
        {
            "title" => new TitleStatement(
                tokens
                    .ExpectQuoted(LocalizedText.Of("a title in quotes"), LocalizedText.Of("write  title \"My study\""))
                    .Text
            ),
            "time" => ParseTime(),
            "solver" => ParseSolver(),
            "infected" => new InfectedStatement(
                ParseList(() =>
                    tokens.ExpectName(LocalizedText.Of("a compartment"), LocalizedText.Of("write  infected E, I"))
                )
            ),
            "data" => ParseData(),
            "observe" => ParseObserve(),
            "scenario" => ParseScenario(),
            "claim" => ParseClaim(),
            "fit" => ParseFit(),
            "serial" => ParseSerialInterval(),
            _ => ParseJump(word.Is("at")),
        };
    }

    private SerialIntervalStatement ParseSerialInterval()
    {
        var help = LocalizedText.Of("give its mean and standard deviation in days:  serial interval 4.7, 2.9");
        tokens.Expect("interval", help);
        var mean = expressions.Parse();
        tokens.Expect(",", help);
        return new SerialIntervalStatement(mean, expressions.Parse());
    }

    private FitStatement ParseFit()
    {
        var help = LocalizedText.Of(
            "write  fit beta in 0.01 to 2  and perhaps  changing every 14  or  changing at 2020-04-17"
        );
        var line = new FitStatement(
            tokens.ExpectName(LocalizedText.Of("a parameter"), help),
            tokens.Matches(0, "(") && tokens.Peek(1) is { Kind: TokenKind.Number, Value: 0 } && tokens.Matches(2, ")")
        );
        Skip(line.IsInitial ? 3 : 0);
        while (!tokens.Failed)
        {
            if (line.Range is null && tokens.Accept("in"))
            {
                var low = expressions.Parse();
                tokens.Expect("to", help);
                line = line with { Range = (low, expressions.Parse()) };
            }
            else if (line.Prior is null && tokens.Accept("~"))
            {
                line = line with { Prior = expressions.Parse() };
            }
            else if (line is { ChangeInterval: null, ChangeTimes: [] } && tokens.Accept("changing"))
            {
                line = tokens.Accept("at")
                    ? line with
                    {
                        ChangeTimes = ParseList(expressions.Parse),
                    }
                    : line with
                    {
                        ChangeInterval = tokens.Accept("every")
                            ? expressions.Parse()
                            : tokens.FailExpected(LocalizedText.Of("at or every"), help),
                    };
            }
            else
            {
                break;
            }
        }

        if (line is { Range: null, Prior: null })
        {
            tokens.FailExpected(LocalizedText.Of("a range"), help);
        }

        return line;
    }

    private List<T> ParseList<T>(Func<T> item, string separator = ",")
    {
        List<T> items = [item()];
        while (tokens.Accept(separator))
        {
            items.Add(item());
        }

        return items;
    }

    private TimeStatement ParseTime()
    {
        var start = expressions.Parse();
        tokens.Expect("to", LocalizedText.Of("write  time 0 to 100  or  time 2021-10-01 to 2022-09-30"));
        return new TimeStatement(start, expressions.Parse(), tokens.Accept("every") ? expressions.Parse() : null);
    }

    private SolverStatement ParseSolver() =>
        new(
            tokens.ExpectName(
                LocalizedText.Of("a method"),
                LocalizedText.Of("write  solver euler step 1  or  solver rk4 step 0.1")
            ),
            tokens.Accept("step") ? expressions.Parse() : null
        );

    private DataStatement ParseData()
    {
        var file = tokens.ExpectQuoted(
            LocalizedText.Of("a file name in quotes"),
            LocalizedText.Of("write  data \"cases.csv\"")
        );
        var filters = new List<(QuotedSyntax, QuotedSyntax)>();
        var options = new Dictionary<string, QuotedSyntax>();
        while (
            tokens.Current
                is { Kind: TokenKind.Name, Text: "where" or "sheet" or "time" or "year" or "dates" or "decimal" } word
            && !options.ContainsKey(word.Text)
        )
        {
            tokens.Next();
            if (word.Is("where"))
            {
                filters.AddRange(ParseList(ParseFilter, "and"));
            }
            else
            {
                options[word.Text] =
                    word.Is("year") && tokens.Current.Kind == TokenKind.Number
                        ? new QuotedSyntax(tokens.Current.Place, tokens.Next().Text)
                        : tokens.ExpectQuoted(
                            LocalizedText.Of("a value in quotes"),
                            LocalizedText.Of($"write  {word.Text} \"…\"")
                        );
            }
        }

        return new DataStatement(file, filters, options);
    }

    private (QuotedSyntax, QuotedSyntax) ParseFilter()
    {
        var help = LocalizedText.Of("write  where \"Province\" = \"Bali\"");
        var column = tokens.ExpectQuoted(LocalizedText.Of("a column's name in quotes"), help);
        tokens.Expect("=", help);
        return (column, tokens.ExpectQuoted(LocalizedText.Of("a value in quotes"), help));
    }

    private ObserveStatement ParseObserve()
    {
        var help = LocalizedText.Of("write  observe I = \"Active\"  or  observe new(I) = \"Cases\" ~ poisson");
        var model = expressions.Parse();
        tokens.Expect("=", help);
        return new ObserveStatement(
            model,
            expressions.Parse(),
            tokens.Accept("~") ? tokens.ExpectName(LocalizedText.Of("a name"), help) : null
        );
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
        var negative = tokens.Accept("-");
        if (tokens.Current.Kind != TokenKind.Number && (negative || tokens.Current.Kind != TokenKind.Date))
        {
            tokens.FailExpected(LocalizedText.Of("a number or a date"), help);
        }

        var figure = tokens.Next();
        expressions.ParseNumber(figure);
        var signed = negative ? figure with { Value = -figure.Value, Text = "-" + figure.Text } : figure;
        return new ClaimStatement(outcome, signed, figure.Kind == TokenKind.Number && tokens.Accept("%"));
    }

    private JumpStatement ParseJump(bool timed)
    {
        var help = timed
            ? LocalizedText.Of("write  at 30: S = S - 5, I = I + 5")
            : LocalizedText.Of("write  when I > 1000: c = 0.3");
        var trigger = expressions.Parse();
        tokens.Expect(":", help);
        return new JumpStatement(
            timed,
            trigger,
            ParseList(() =>
            {
                var name = tokens.ExpectName(LocalizedText.Of("a name"), help);
                tokens.Expect("=", help);
                return (name, expressions.Parse());
            })
        );
    }
}
