using System.Text.RegularExpressions;
using Wabah.Syntax;
using static Wabah.Mending.Patterns;

namespace Wabah.Mending;

/// <summary>
/// Decides what a left side means where only the rest of the text can tell. Ṡ, S' and dS may be derivatives or names,
/// and S or S0 may be an initial value.
/// </summary>
internal sealed partial class LeftSideReader
{
    private readonly List<List<PastedStatement>> passages;

    /// <summary>The words of all the right sides.</summary>
    private readonly HashSet<string> usedWords;

    private LeftSideReader(List<List<PastedStatement>> passages)
    {
        this.passages = passages;
        usedWords =
        [
            .. All.SelectMany(statement => WordOfFormula().Matches(statement.Right)).Select(word => word.Value),
        ];
    }

    private IEnumerable<PastedStatement> All => passages.SelectMany(statements => statements);

    /// <summary>
    /// Changes the statements in place. Gives each name such as S0 that became an initial value, with its S.
    /// </summary>
    /// <param name="passages">The statements of each passage.</param>
    /// <param name="isPasted">Whether the text is plainly not written as a study.</param>
    public static Dictionary<string, string> Read(List<List<PastedStatement>> passages, bool isPasted)
    {
        var reader = new LeftSideReader(passages);
        reader.ReadMarkedDerivatives();
        reader.ReadDifferentials();
        reader.ReadValuesOfCompartments();
        return isPasted ? reader.ReadZeroSubscripts() : [];
    }

    private void ChangeDefinitions(Func<PastedStatement, PastedStatement> change)
    {
        foreach (var statements in passages)
        {
            for (var i = 0; i < statements.Count; i++)
            {
                if (statements[i].Kind == LeftKind.Definition)
                {
                    statements[i] = change(statements[i]);
                }
            }
        }
    }

    private HashSet<string> KeysOf(LeftKind kind) =>
        [.. All.Where(statement => statement.Kind == kind).Select(statement => NameTable.KeyOf(statement.Name))];

    private Dictionary<string, string> Compartments()
    {
        var names = All.SelectMany(NameTable.CompartmentsOf).DistinctBy(NameTable.KeyOf);
        return names.ToDictionary(NameTable.KeyOf);
    }

    private void ReadMarkedDerivatives()
    {
        var initialValues = KeysOf(LeftKind.InitialValue);
        var compartments = Compartments();
        var usedKeys = usedWords.Select(NameTable.KeyOf).ToHashSet();
        ChangeDefinitions(statement =>
        {
            var name = statement.Name;
            var key = NameTable.KeyOf(name);
            if (name.EndsWith('\''))
            {
                // β' = 0.5 is a parameter if a formula uses it, and β does not start anywhere.
                var isUsed = usedKeys.Any(used => used.Contains(key, StringComparison.Ordinal));
                var isParameter = isUsed && !initialValues.Contains(key[..^1]) && IsParameterLike(statement);
                return isParameter ? statement : statement with { Kind = LeftKind.Equation, Name = name[..^1] };
            }

            if (usedKeys.Contains(key))
            {
                return statement;
            }

            var compartment = Characters.WithoutDot(name) ?? RunTogether().Match(name).Groups["name"].Value;
            var isNew = compartment.Length > 0 && !compartments.ContainsKey(NameTable.KeyOf(compartment));
            return isNew ? statement.AsEquationOf(compartment) : statement;
        });
    }

    /// <summary>Whether a primed name is given a number, or its bare name is a parameter too.</summary>
    private bool IsParameterLike(PastedStatement primed) =>
        primed.IsValue || KeysOf(LeftKind.Definition).Contains(NameTable.KeyOf(primed.Name[..^1]));

    /// <summary>A MATLAB function writes dS = …, and has no other kind of equation.</summary>
    private void ReadDifferentials()
    {
        bool IsDifferential(PastedStatement statement) =>
            statement.Kind == LeftKind.Definition
            && Differential().IsMatch(statement.Name)
            && !statement.IsValue
            && !usedWords.Contains(statement.Name);

        var changesUsedName = All.Any(statement =>
            IsDifferential(statement) && usedWords.Contains(statement.Name[1..])
        );
        if (changesUsedName && Compartments().Count == 0)
        {
            ChangeDefinitions(statement =>
                IsDifferential(statement) ? statement.AsEquationOf(statement.Name[1..]) : statement
            );
        }
    }

    /// <summary>S = 990 can only be the initial value, if S is a compartment that has no other.</summary>
    private void ReadValuesOfCompartments()
    {
        var compartments = Compartments();
        var initialValues = KeysOf(LeftKind.InitialValue);
        ChangeDefinitions(statement =>
        {
            var key = NameTable.KeyOf(statement.Name);
            var isInitial = compartments.ContainsKey(key) && !initialValues.Contains(key) && statement.IsValue;
            return isInitial && statement.Left == statement.Name
                ? statement.AsInitialValueOf(statement.Name)
                : statement;
        });
    }

    /// <summary>S0 = 990 is the initial value, in a text that has no S(0) of any kind.</summary>
    private Dictionary<string, string> ReadZeroSubscripts()
    {
        var renamed = new Dictionary<string, string>();
        var compartments = Compartments();
        if (KeysOf(LeftKind.InitialValue).Count > 0)
        {
            return renamed;
        }

        ChangeDefinitions(statement =>
        {
            var key = NameTable.KeyOf(statement.Name);
            if (key is not [_, .., '0'] || !compartments.TryGetValue(key[..^1], out var compartment))
            {
                return statement;
            }

            if (key == "R0" && statement.Right != "0")
            {
                var isReproductionNumber = !statement.IsValue;
                return isReproductionNumber ? statement : statement with { Choice = Choice.OfR0(statement.Name) };
            }

            renamed[statement.Name] = compartment;
            return statement.AsInitialValueOf(compartment);
        });
        return renamed;
    }

    [GeneratedRegex("^d(?<name>[^_].*?)_?dt$")]
    private static partial Regex RunTogether();

    [GeneratedRegex(@"^d(?:\p{Lu}\w*|\p{L}[0-9]*)$")]
    private static partial Regex Differential();
}
