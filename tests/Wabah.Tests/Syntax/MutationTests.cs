using System.Text.RegularExpressions;
using Wabah.Localization;
using Wabah.Reports;

namespace Wabah.Tests.Syntax;

public sealed partial class MutationTests
{
    internal const string FeatureRichStudy = """
        S -> E : force*S
        E -> I : sigma*E
        I -> R : gamma*I
        -> I : if(10 <= t < 10.5, 4, 0)
        force = beta*(1 - c)*(1 + 0.1*cos(2*pi*t/30))*I/(S + E + I + R)
        beta = 0.6
        beta = beta/2 from 2021-01-20 until 25
        sigma = 0.3
        gamma = 0.2
        c = 0
        S(0) = 1000
        at 5: S = S - 1, E = E + 1
        when total(I) > 100 and I > 20: c = 0.3
        infected E, I
        time 2021-01-01 to 2021-03-01 every 2
        claim peak(new(I))/S(0) = 1.5 %
        scenario "x"
          k = 2
          gamma = gamma*k
          claim end_time(I, 0.5) = 2021-02-01
        """;

    private static readonly string[] Pieces =
    [
        .. "( ) , = : -> - + * / ^ ' \" # < == ~ % . _ 0 1e308 1e-320 -1 0,5 t I S N".Split(' '),
        .. "R0 pi β ² \\ 2021-10-05 9999-12-31 0001-01-01".Split(' '),
        .. "from until at when time to every solver euler step scenario claim observe".Split(' '),
        .. "data where if( total( new( peak( mape( (0) and not".Split(' '),
        "\n",
        "\n  ",
        " ",
        "\t",
        "\0",
        "\uD835",
        "\u202E",
        "\"Total Cases\"",
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_mutated_study_gives_a_report_or_diagnostics_and_never_a_crash(int seed)
    {
        var random = new Random(seed);
        string[] originals =
        [
            FeatureRichStudy,
            FeatureRichStudy,
            .. Directory
                .GetFiles(Path.Combine(RepositoryRoot, "examples"), "*.wabah")
                .Concat(
                    Directory
                        .GetFiles(Path.Combine(RepositoryRoot, "bench", "models"))
                        .Where(path => !path.Contains("chain", StringComparison.Ordinal))
                )
                .Order()
                .Select(File.ReadAllText),
        ];
        var reports = 0;
        var refusals = 0;
        for (var i = 0; i < 300; i++)
        {
            var text = Mutate(originals[i % originals.Length], random);
            var crash = Record.Exception(() =>
                ReportComposer.ToHtml(
                    ReportComposer.Compose(Study.Parse(text, ExamplePath("mutant")).Simulate(), Locale.Indonesian)
                )
            );
            Assert.True(crash is null or StudyException, $"{crash}\n{text}");
            Assert.All((crash as StudyException)?.Diagnostics ?? [], found => Assert.NotEmpty(found.Help));
            (reports, refusals) = crash is null ? (reports + 1, refusals) : (reports, refusals + 1);
        }

        // The mutations must reach both the checks and what lies behind them.
        Assert.True(reports > 40 && refusals > 40, $"{reports} reports, {refusals} refusals");
    }

    [GeneratedRegex(@"\d{4}-\d\d-\d\d|[\w.]+|""[^""\n]*""|->|\s+|.")]
    private static partial Regex Word();

    internal static string Mutate(string text, Random random)
    {
        var words = Word()
            .Matches(string.Join('\n', text.Split('\n').Select(line => line.Split('#')[0])))
            .Select(match => match.Value)
            .ToList();
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(words.Count);
            var alike = words
                .Concat(Pieces)
                .Where(word =>
                    word.Length > 0
                    && words[at].Length > 0
                    && char.GetUnicodeCategory(word[0]) == char.GetUnicodeCategory(words[at][0])
                )
                .DefaultIfEmpty("")
                .ToList();
            words[at] = random.Next(7) switch
            {
                0 => "",
                1 => Pieces[random.Next(Pieces.Length)],
                2 => words[at] + Pieces[random.Next(Pieces.Length)],
                _ => alike[random.Next(alike.Count)],
            };
        }

        return string.Concat(words);
    }
}
