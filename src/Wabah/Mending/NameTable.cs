using System.Text;
using System.Text.RegularExpressions;
using Wabah.Algebra;
using static Wabah.Mending.Patterns;

namespace Wabah.Mending;

/// <summary>The names that a text defines. They decide how its words are read.</summary>
internal sealed partial class NameTable
{
    /// <summary>Each of these stands for the letter at the same position in <see cref="PlainLetters"/>.</summary>
    public const string SubscriptLetters = "ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
    private const string PlainLetters = "aehijklmnoprstuvx";

    private readonly Dictionary<string, List<string>> spellingsByKey = [];
    private readonly HashSet<string> compartments = [];
    private readonly HashSet<string> numbers = [];
    private readonly HashSet<string> functions = [];
    private readonly HashSet<string> loneSymbols = [];
    private readonly Dictionary<string, string> initialValues = [];

    public static NameTable Empty { get; } = new();

    /// <param name="statements">All the statements that could be made out.</param>
    /// <param name="otherCode">The code of the other passages.</param>
    /// <param name="renamed">The names such as S0 that stand for an initial value, each with its compartment.</param>
    public static NameTable Collect(
        List<PastedStatement> statements,
        IEnumerable<string> otherCode,
        Dictionary<string, string> renamed
    )
    {
        var table = new NameTable();
        foreach (var name in statements.SelectMany(CompartmentsOf))
        {
            table.compartments.Add(table.Add(name));
        }

        foreach (var definition in statements.Where(statement => statement.Kind == LeftKind.Definition))
        {
            var key = table.Add(definition.Name);
            if (definition.IsValue)
            {
                table.numbers.Add(key);
            }
        }

        foreach (var code in otherCode)
        {
            table.AddNamesOfOtherCode(code);
        }

        // A compartment whose equation could not be made out is still known by its initial value.
        foreach (var initial in statements.Where(statement => statement.Kind == LeftKind.InitialValue))
        {
            table.compartments.Add(table.Find(initial.Name) is null ? table.Add(initial.Name) : KeyOf(initial.Name));
        }

        foreach (var (name, compartment) in renamed)
        {
            table.initialValues[KeyOf(name)] = $"{table.Find(compartment)}(0)";
        }

        // The a of an equation's number, as in (3a), does not stand alone.
        var words = statements
            .SelectMany(statement =>
                WordOfFormula().Matches(statement.Right).Where(word => !FollowsDigit(statement.Right, word))
            )
            .Select(word => word.Value);
        table.loneSymbols.UnionWith(words.Where(WordSplitter.IsOneSymbol).Select(KeyOf));
        return table;
    }

    public static IEnumerable<string> CompartmentsOf(PastedStatement statement) =>
        statement.Kind switch
        {
            LeftKind.Equation => [statement.Name],
            LeftKind.Flow => WordOfFormula().Matches(statement.Left).Select(word => word.Value),
            _ => [],
        };

    /// <summary>What all the ways to print a name have in common: β_h, \beta_{h}, βₕ and betah share one key.</summary>
    public static string KeyOf(string name)
    {
        var key = new StringBuilder();
        foreach (var letter in name.Where(letter => letter is not ('_' or '{' or '}')))
        {
            var subscript = SubscriptLetters.IndexOf(letter, StringComparison.Ordinal);
            key.Append(subscript >= 0 ? PlainLetters[subscript] : letter);
        }

        return Greek.SpellOut(key.ToString());
    }

    /// <summary>A name as a study can hold it: with no braces, and with a word for a prime.</summary>
    public static string Spell(string name) =>
        string.Concat(name.Where(letter => letter is not ('{' or '}')))
            .Replace("'", "_prime", StringComparison.Ordinal);

    /// <summary>How a word is to be written, if it is a defined name; null if it is not.</summary>
    public string? Find(string word)
    {
        var key = KeyOf(word);
        if (!spellingsByKey.TryGetValue(key, out var spellings))
        {
            return initialValues.GetValueOrDefault(key);
        }

        var spelt = Spell(word);
        if (spellings.Exists(known => Greek.SpellOut(known) == Greek.SpellOut(spelt)))
        {
            return spelt;
        }

        // A study may have both I_1 and I1. Then only the very spelling counts.
        return spellings is [var only] ? only : null;
    }

    public bool IsCompartment(string word) => compartments.Contains(KeyOf(word));

    /// <summary>Whether a name is given a plain number, so that it cannot be a function.</summary>
    public bool IsNumber(string word) => numbers.Contains(KeyOf(word));

    /// <summary>Whether the text defines a function of this name, as in f(I) = ….</summary>
    public bool IsOwnFunction(string word) => functions.Contains(KeyOf(word));

    /// <summary>Whether a symbol that has no value stands by itself in some formula, as N does in βSI/N.</summary>
    public bool StandsAlone(string word) => loneSymbols.Contains(KeyOf(word));

    private static bool FollowsDigit(string text, Match word) =>
        word.Index > 0 && char.IsAsciiDigit(text[word.Index - 1]);

    /// <summary>Adds a name, and gives its key.</summary>
    private string Add(string name)
    {
        var key = KeyOf(name);
        var spelt = Spell(name);
        var spellings = spellingsByKey.GetValueOrDefault(key) ?? [];
        if (!spellings.Exists(known => Greek.SpellOut(known) == Greek.SpellOut(spelt)))
        {
            spellings.Add(spelt);
        }

        spellingsByKey[key] = spellings;
        return key;
    }

    private void AddNamesOfOtherCode(string code)
    {
        if (FittedName().Match(code) is { Success: true } fitted)
        {
            numbers.Add(Add(fitted.Groups["name"].Value));
        }

        foreach (var control in ControlNames().Matches(code).SelectMany(line => line.Groups["name"].Captures))
        {
            numbers.Add(Add(control.Value));
        }

        if (DefinedFunction().Match(code) is { Success: true } function)
        {
            functions.Add(KeyOf(function.Groups["name"].Value));
        }
    }

    [GeneratedRegex($@"^\s*fit\s+(?<name>{Word})(?!\s*\()")]
    private static partial Regex FittedName();

    [GeneratedRegex($@"(?m)^\s*[CcKk]ontrol\s+(?<name>{Word})(?:\s*,\s*(?<name>{Word}))*\s+in\b")]
    private static partial Regex ControlNames();

    [GeneratedRegex($@"^[\s{RowBreak}]*(?<name>{Word})\s*\(\s*\p{{L}}[^()]*\)\s*:?=")]
    private static partial Regex DefinedFunction();
}
