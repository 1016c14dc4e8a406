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
                new Phrase("the end of the statement", "akhir pernyataan"),
                tokens.Current.Text switch
                {
                    "%" => new Phrase(
                        "write a share as a fraction, such as 0.05, and a remainder as  mod(a, b)",
                        "tulis persentase sebagai pecahan, misalnya 0.05, dan sisa pembagian sebagai  mod(a, b)"
                    ),
                    ")" => new Phrase(
                        "remove this bracket, or open it earlier",
                        "hapus tanda kurung ini, atau tambahkan kurung buka sebelumnya"
                    ),
                    "to" => new Phrase(
                        "an override is written  name = value from T1 until T2",
                        "perubahan nilai ditulis  name = value from T1 until T2"
                    ),
                    _ => new Phrase(
                        "put each statement on a line of its own",
                        "tulis setiap pernyataan pada barisnya sendiri"
                    ),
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
                ? new Phrase(
                    "write one flow a line, each with its rate",
                    "tulis satu aliran per baris, masing-masing dengan lajunya"
                )
                : new Phrase("a flow is written  S -> I : rate", "aliran ditulis  S -> I : rate")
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
            var help = Phrase.Of(
                $"write  {name.Name}(0) = …  for the start, or  at {time.Excerpt}: {name.Name} = …  for a jump",
                $"tulis  {name.Name}(0) = …  untuk nilai awal, atau  at {time.Excerpt}: {name.Name} = …  untuk lompatan"
            );
            tokens.Fail(
                Code.Unexpected,
                time,
                new Phrase(
                    "only the value at the start can be given in brackets",
                    "hanya nilai awal yang dapat diberikan dengan tanda kurung"
                ),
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
                : word.Is("%") ? new Phrase("a comment begins with #", "komentar diawali dengan #")
                : new Phrase(
                    "write a flow (S -> I : rate), an equation (dS/dt = …) or a definition (beta = 0.3); # "
                        + "begins a comment",
                    "tulis aliran (S -> I : rate), persamaan (dS/dt = …), atau definisi (beta = 0.3); komentar "
                        + "diawali dengan #"
                );
            tokens.Fail(
                Code.Unexpected,
                word.Place,
                new Phrase("this line is not a statement", "baris ini bukan pernyataan"),
                help
            );
            return null;
        }

        tokens.Next();
        return word.Text switch
        {
            "title" => new TitleStatement(
                tokens
                    .Quoted(
                        new Phrase("a title in quotes", "judul dalam tanda petik"),
                        new Phrase("write  title \"My study\"", "tulis  title \"My study\"")
                    )
                    .Text
            ),
            "time" => Time(),
            "solver" => Solver(),
            "infected" => new InfectedStatement(
                List(() =>
                    tokens.Name(
                        new Phrase("a compartment", "kompartemen"),
                        new Phrase("write  infected E, I", "tulis  infected E, I")
                    )
                )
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
        var help = new Phrase(
            "give its mean and standard deviation in days:  serial interval 4.7, 2.9",
            "berikan rata-rata dan simpangan bakunya dalam hari:  serial interval 4.7, 2.9"
        );
        tokens.Expect("interval", help);
        var mean = expressions.Parse();
        tokens.Expect(",", help);
        return new SerialStatement(mean, expressions.Parse());
    }

    private FitStatement Fit()
    {
        var help = new Phrase(
            "write  fit beta in 0.01 to 2  and perhaps  changing every 14  or  changing at 2020-04-17",
            "tulis  fit beta in 0.01 to 2  dan bila perlu  changing every 14  atau  changing at 2020-04-17"
        );
        var line = new FitStatement(
            tokens.Name(new Phrase("a parameter", "parameter"), help),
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
                            : tokens.Expected(new Phrase("at or every", "at atau every"), help),
                    };
            }
            else
            {
                break;
            }
        }

        if (line is { Range: null, Prior: null })
        {
            tokens.Expected(new Phrase("a range", "rentang"), help);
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
        tokens.Expect(
            "to",
            new Phrase(
                "write  time 0 to 100  or  time 2021-10-01 to 2022-09-30",
                "tulis  time 0 to 100  atau  time 2021-10-01 to 2022-09-30"
            )
        );
        return new TimeStatement(start, expressions.Parse(), tokens.Take("every") ? expressions.Parse() : null);
    }

    private SolverStatement Solver() =>
        new(
            tokens.Name(
                new Phrase("a method", "nama metode"),
                new Phrase(
                    "write  solver euler step 1  or  solver rk4 step 0.1",
                    "tulis  solver euler step 1  atau  solver rk4 step 0.1"
                )
            ),
            tokens.Take("step") ? expressions.Parse() : null
        );

    private DataStatement Data()
    {
        var file = tokens.Quoted(
            new Phrase("a file name in quotes", "nama berkas dalam tanda petik"),
            new Phrase("write  data \"cases.csv\"", "tulis  data \"cases.csv\"")
        );
        var (filters, options) = (new List<(QuotedSyntax, QuotedSyntax)>(), new Dictionary<string, QuotedSyntax>());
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
                            new Phrase("a value in quotes", "nilai dalam tanda petik"),
                            Phrase.Of($"write  {word.Text} \"…\"", $"tulis  {word.Text} \"…\"")
                        );
            }
        }

        return new DataStatement(file, filters, options);
    }

    private (QuotedSyntax, QuotedSyntax) Filter()
    {
        var help = new Phrase("write  where \"Province\" = \"Bali\"", "tulis  where \"Province\" = \"Bali\"");
        var column = tokens.Quoted(new Phrase("a column's name in quotes", "nama kolom dalam tanda petik"), help);
        tokens.Expect("=", help);
        return (column, tokens.Quoted(new Phrase("a value in quotes", "nilai dalam tanda petik"), help));
    }

    private ObserveStatement Observe()
    {
        var help = new Phrase(
            "write  observe I = \"Active\"  or  observe new(I) = \"Cases\" ~ poisson",
            "tulis  observe I = \"Active\"  atau  observe new(I) = \"Cases\" ~ poisson"
        );
        var model = expressions.Parse();
        tokens.Expect("=", help);
        return new ObserveStatement(
            model,
            expressions.Parse(),
            tokens.Take("~") ? tokens.Name(new Phrase("a name", "nama"), help) : null
        );
    }

    private ScenarioStatement Scenario()
    {
        var name = tokens.Quoted(
            new Phrase("a name in quotes", "nama dalam tanda petik"),
            new Phrase(
                "write  scenario \"Lockdown\"  and indent its lines below",
                "tulis  scenario \"Lockdown\"  lalu tulis baris-barisnya menjorok di bawahnya"
            )
        );
        tokens.Take(":");
        return new ScenarioStatement(name, []);
    }

    private ClaimStatement Claim()
    {
        var help = new Phrase(
            "give the figure as it was printed:  claim peak(I) = 0.1935",
            "berikan angkanya seperti yang tercetak:  claim peak(I) = 0.1935"
        );
        var outcome = expressions.Parse();
        tokens.Expect("=", help);
        var negative = tokens.Take("-");
        if (tokens.Current.Kind != TokenKind.Number && (negative || tokens.Current.Kind != TokenKind.Date))
        {
            tokens.Expected(new Phrase("a number or a date", "bilangan atau tanggal"), help);
        }

        var figure = tokens.Next();
        expressions.Number(figure);
        var signed = negative ? figure with { Value = -figure.Value, Text = "-" + figure.Text } : figure;
        return new ClaimStatement(outcome, signed, figure.Kind == TokenKind.Number && tokens.Take("%"));
    }

    private JumpStatement Jump(bool timed)
    {
        var help = timed
            ? new Phrase("write  at 30: S = S - 5, I = I + 5", "tulis  at 30: S = S - 5, I = I + 5")
            : new Phrase("write  when I > 1000: c = 0.3", "tulis  when I > 1000: c = 0.3");
        var trigger = expressions.Parse();
        tokens.Expect(":", help);
        return new JumpStatement(
            timed,
            trigger,
            List(() =>
            {
                var name = tokens.Name(new Phrase("a name", "nama"), help);
                tokens.Expect("=", help);
                return (name, expressions.Parse());
            })
        );
    }
}
