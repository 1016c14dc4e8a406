namespace Wabah.Language;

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
        var statement = tokens.Sees(0, "->") || tokens.Sees(1, "->") ? Flow() : Assignment() ?? Keyword();
        if (tokens.Current.Kind != TokenKind.End)
        {
            tokens.Expected(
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

    private FlowStatement Flow()
    {
        var ends = expressions.Arrow();
        tokens.Expect(
            ":",
            tokens.Current.Is("->")
                ? LocalizedText.Of("write one flow a line, each with its rate")
                : LocalizedText.Of("a flow is written  S -> I : rate")
        );
        return new FlowStatement(ends, expressions.Parse());
    }

    /// <summary>An equation, an initial value or a definition; null if the statement is none of them.</summary>
    private Statement? Assignment()
    {
        var head = tokens.Current;
        var name = new NameSyntax(head.Place, head.Text);
        if (head.Kind != TokenKind.Name)
        {
            return null;
        }

        if (TakeHead("'", "=") || TakeHead("'", "(", "t", ")", "="))
        {
            return new EquationStatement(name, expressions.Parse());
        }

        if (head.Text is ['d', _, ..] && (TakeHead("/", "dt", "=") || TakeHead("(", "t", ")", "/", "dt", "=")))
        {
            var place = head.Place with { Start = head.Place.Start + 1 };
            return new EquationStatement(new NameSyntax(place, head.Text[1..]), expressions.Parse());
        }

        if (
            tokens.Sees(1, "(")
            && tokens.Peek(2).Kind is TokenKind.Number or TokenKind.Date
            && tokens.Sees(3, ")", "=")
        )
        {
            return Initial(name);
        }

        return TakeHead("=") || TakeHead("(", "t", ")", "=") ? Definition(name) : null;
    }

    private bool TakeHead(params ReadOnlySpan<string> afterName)
    {
        var found = tokens.Sees(1, afterName);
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

    private InitialStatement Initial(NameSyntax name)
    {
        if (tokens.Peek(2) is { Kind: TokenKind.Date } or { Value: not 0 } && tokens.Peek(2).Place is var time)
        {
            var help = LocalizedText.Of(
                $"write  {name.Name}(0) = …  for the start, or  at {time.Excerpt}: {name.Name} = …  for a jump"
            );
            tokens.Fail(
                Code.Unexpected,
                time,
                LocalizedText.Of("only the value at the start can be given in brackets"),
                help
            );
        }

        Skip(5);
        return new InitialStatement(name, expressions.Parse());
    }

    private Statement Definition(NameSyntax name)
    {
        var value = expressions.Parse();
        var from = tokens.Take("from") ? expressions.Parse() : null;
        var until = tokens.Take("until") ? expressions.Parse() : null;
        return from is null && until is null
            ? new DefinitionStatement(name, value)
            : new OverrideStatement(name, value, from, until);
    }

    private Statement? Keyword()
    {
        var word = tokens.Current;
        if (word.Kind != TokenKind.Name || !Keywords.Contains(word.Text))
        {
            var help =
                Spelling.Nearest(word.Text, Keywords) is { } meant ? Spelling.Ask(meant)
                : word.Is("%") ? LocalizedText.Of("a comment begins with #")
                : LocalizedText.Of(
                    "write a flow (S -> I : rate), an equation (dS/dt = …) or a definition (beta = 0.3); # "
                        + "begins a comment"
                );
            tokens.Fail(Code.Unexpected, word.Place, LocalizedText.Of("this line is not a statement"), help);
            return null;
        }

        tokens.Next();
        return word.Text switch
        {
            "title" => new TitleStatement(
                tokens.Quoted(LocalizedText.Of("a title in quotes"), LocalizedText.Of("write  title \"My study\"")).Text
            ),
            "time" => Time(),
            "solver" => Solver(),
            "infected" => new InfectedStatement(
                List(() => tokens.Name(LocalizedText.Of("a compartment"), LocalizedText.Of("write  infected E, I")))
            ),
            "data" => Data(),
            "observe" => Observe(),
            "scenario" => Scenario(),
            "claim" => Claim(),
            "fit" => Fit(),
            "serial" => Serial(),
            _ => Jump(word.Is("at")),
        };
    }

    private SerialStatement Serial()
    {
        var help = LocalizedText.Of("give its mean and standard deviation in days:  serial interval 4.7, 2.9");
        tokens.Expect("interval", help);
        var mean = expressions.Parse();
        tokens.Expect(",", help);
        return new SerialStatement(mean, expressions.Parse());
    }

    private FitStatement Fit()
    {
        var help = LocalizedText.Of(
            "write  fit beta in 0.01 to 2  and perhaps  changing every 14  or  changing at 2020-04-17"
        );
        var line = new FitStatement(
            tokens.Name(LocalizedText.Of("a parameter"), help),
            tokens.Sees(0, "(") && tokens.Peek(1) is { Kind: TokenKind.Number, Value: 0 } && tokens.Sees(2, ")")
        );
        Skip(line.IsInitial ? 3 : 0);
        while (!tokens.Failed)
        {
            if (line.Range is null && tokens.Take("in"))
            {
                var low = expressions.Parse();
                tokens.Expect("to", help);
                line = line with { Range = (low, expressions.Parse()) };
            }
            else if (line.Prior is null && tokens.Take("~"))
            {
                line = line with { Prior = expressions.Parse() };
            }
            else if (line is { Every: null, Times: [] } && tokens.Take("changing"))
            {
                line = tokens.Take("at")
                    ? line with
                    {
                        Times = List(expressions.Parse),
                    }
                    : line with
                    {
                        Every = tokens.Take("every")
                            ? expressions.Parse()
                            : tokens.Expected(LocalizedText.Of("at or every"), help),
                    };
            }
            else
            {
                break;
            }
        }

        if (line is { Range: null, Prior: null })
        {
            tokens.Expected(LocalizedText.Of("a range"), help);
        }

        return line;
    }

    private List<T> List<T>(Func<T> item, string separator = ",")
    {
        List<T> items = [item()];
        while (tokens.Take(separator))
        {
            items.Add(item());
        }

        return items;
    }

    private TimeStatement Time()
    {
        var start = expressions.Parse();
        tokens.Expect("to", LocalizedText.Of("write  time 0 to 100  or  time 2021-10-01 to 2022-09-30"));
        return new TimeStatement(start, expressions.Parse(), tokens.Take("every") ? expressions.Parse() : null);
    }

    private SolverStatement Solver() =>
        new(
            tokens.Name(
                LocalizedText.Of("a method"),
                LocalizedText.Of("write  solver euler step 1  or  solver rk4 step 0.1")
            ),
            tokens.Take("step") ? expressions.Parse() : null
        );

    private DataStatement Data()
    {
        var file = tokens.Quoted(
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
                filters.AddRange(List(Filter, "and"));
            }
            else
            {
                options[word.Text] =
                    word.Is("year") && tokens.Current.Kind == TokenKind.Number
                        ? new QuotedSyntax(tokens.Current.Place, tokens.Next().Text)
                        : tokens.Quoted(
                            LocalizedText.Of("a value in quotes"),
                            LocalizedText.Of($"write  {word.Text} \"…\"")
                        );
            }
        }

        return new DataStatement(file, filters, options);
    }

    private (QuotedSyntax, QuotedSyntax) Filter()
    {
        var help = LocalizedText.Of("write  where \"Province\" = \"Bali\"");
        var column = tokens.Quoted(LocalizedText.Of("a column's name in quotes"), help);
        tokens.Expect("=", help);
        return (column, tokens.Quoted(LocalizedText.Of("a value in quotes"), help));
    }

    private ObserveStatement Observe()
    {
        var help = LocalizedText.Of("write  observe I = \"Active\"  or  observe new(I) = \"Cases\" ~ poisson");
        var model = expressions.Parse();
        tokens.Expect("=", help);
        return new ObserveStatement(
            model,
            expressions.Parse(),
            tokens.Take("~") ? tokens.Name(LocalizedText.Of("a name"), help) : null
        );
    }

    private ScenarioStatement Scenario()
    {
        var name = tokens.Quoted(
            LocalizedText.Of("a name in quotes"),
            LocalizedText.Of("write  scenario \"Lockdown\"  and indent its lines below")
        );
        tokens.Take(":");
        return new ScenarioStatement(name, []);
    }

    private ClaimStatement Claim()
    {
        var help = LocalizedText.Of("give the figure as it was printed:  claim peak(I) = 0.1935");
        var outcome = expressions.Parse();
        tokens.Expect("=", help);
        var negative = tokens.Take("-");
        if (tokens.Current.Kind != TokenKind.Number && (negative || tokens.Current.Kind != TokenKind.Date))
        {
            tokens.Expected(LocalizedText.Of("a number or a date"), help);
        }

        var figure = tokens.Next();
        expressions.Number(figure);
        var signed = negative ? figure with { Value = -figure.Value, Text = "-" + figure.Text } : figure;
        return new ClaimStatement(outcome, signed, figure.Kind == TokenKind.Number && tokens.Take("%"));
    }

    private JumpStatement Jump(bool timed)
    {
        var help = timed
            ? LocalizedText.Of("write  at 30: S = S - 5, I = I + 5")
            : LocalizedText.Of("write  when I > 1000: c = 0.3");
        var trigger = expressions.Parse();
        tokens.Expect(":", help);
        return new JumpStatement(
            timed,
            trigger,
            List(() =>
            {
                var name = tokens.Name(LocalizedText.Of("a name"), help);
                tokens.Expect("=", help);
                return (name, expressions.Parse());
            })
        );
    }
}
