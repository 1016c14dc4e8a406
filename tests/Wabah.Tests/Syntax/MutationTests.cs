using System.Text.RegularExpressions;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Reports.Output;

namespace Wabah.Tests.Syntax;

/// <summary>Fuzzing: whatever random edits are made to a study, the outcome is a report or a list of errors.</summary>
public sealed partial class MutationTests
{
    /// <summary>A study that uses most of the language.</summary>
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

    /// <summary>
    /// What an edit may put in: pieces of the language, extreme numbers and dates, and odd characters.
    /// </summary>
    private static readonly string[] Fragments =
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
        string[] originals = [FeatureRichStudy, FeatureRichStudy, .. ReadSampleStudies()];
        var reportCount = 0;
        var refusalCount = 0;
        for (var i = 0; i < 300; i++)
        {
            var text = Mutate(originals[i % originals.Length], random);
            var exception = Record.Exception(() => WriteReport(text));
            Assert.True(exception is null or StudyException, $"{exception}\n{text}");
            if (exception is StudyException refusal)
            {
                Assert.All(refusal.Diagnostics, diagnostic => Assert.NotEmpty(diagnostic.Help));
                refusalCount++;
            }
            else
            {
                reportCount++;
            }
        }

        // The mutations must reach both the checks and what lies behind them.
        Assert.True(reportCount > 40 && refusalCount > 40, $"{reportCount} reports, {refusalCount} refusals");
    }

    /// <summary>Drops the comments, and then makes one to three random edits to the words that are left.</summary>
    internal static string Mutate(string text, Random random)
    {
        var withoutComments = string.Join('\n', text.Split('\n').Select(line => line.Split('#')[0]));
        var words = WordPattern().Matches(withoutComments).Select(match => match.Value).ToList();
        var editCount = random.Next(1, 4);
        for (var edit = 0; edit < editCount; edit++)
        {
            // Most edits swap in a word of the same kind, which is likelier to get past the parser.
            var index = random.Next(words.Count);
            var word = words[index];
            var similar = words.Concat(Fragments).Where(other => StartAlike(word, other)).DefaultIfEmpty("").ToList();
            words[index] = random.Next(7) switch
            {
                0 => "",
                1 => Fragments[random.Next(Fragments.Length)],
                2 => word + Fragments[random.Next(Fragments.Length)],
                _ => similar[random.Next(similar.Count)],
            };
        }

        return string.Concat(words);
    }

    private static bool StartAlike(string a, string b) =>
        a.Length > 0 && b.Length > 0 && char.GetUnicodeCategory(a[0]) == char.GetUnicodeCategory(b[0]);

    /// <summary>The examples and the benchmark's models, but for the long chain, which is slow to analyse.</summary>
    private static IEnumerable<string> ReadSampleStudies()
    {
        var examples = Directory.GetFiles(Path.Combine(RepositoryRoot, "examples"), "*.wabah");
        var models = Directory.GetFiles(Path.Combine(RepositoryRoot, "bench", "models"));
        var quickModels = models.Where(path => !path.Contains("chain", StringComparison.Ordinal));
        return examples.Concat(quickModels).Order().Select(File.ReadAllText);
    }

    private static string WriteReport(string text)
    {
        var simulation = Study.Parse(text, ExamplePath("mutant")).Simulate();
        var results = StudyResults.FromSimulation(simulation, ResultRequest.Deterministic, CancellationToken.None);
        return HtmlWriter.Write(ReportComposer.Compose(results, Locale.Indonesian));
    }

    /// <summary>
    /// Matches a date, a name or number, a quotation, an arrow, a run of spaces or any other character.
    /// </summary>
    [GeneratedRegex(@"\d{4}-\d\d-\d\d|[\w.]+|""[^""\n]*""|->|\s+|.")]
    private static partial Regex WordPattern();
}
