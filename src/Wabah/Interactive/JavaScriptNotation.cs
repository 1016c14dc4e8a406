using Wabah.Algebra;
using Wabah.Exchange;

namespace Wabah.Interactive;

/// <summary>
/// Writes formulas as JavaScript. Only numbers and numbered names reach the code, so no text of a user's can.
/// </summary>
internal sealed class JavaScriptNotation
{
    private static readonly Dictionary<string, string> Spellings = ListSpellings();

    private readonly Dictionary<string, string> codeByName = new() { [Symbol.Time.Name] = "t" };
    private readonly CodeNotation notation;

    public JavaScriptNotation() => notation = new CodeNotation(Spellings, NameOf);

    /// <summary>A formula in terms of the functions that JavaScript has.</summary>
    public static Expr Simplify(Expr formula) => CodeNotation.ReplaceMissingFunctions(formula, Spellings.ContainsKey);

    public static string WriteNumbers(IEnumerable<double> numbers) =>
        $"[{string.Join(", ", numbers.Select(number => Build.Constant(number)))}]";

    public string Write(Expr formula) => notation.Write(formula);

    public string WriteList(IEnumerable<Expr> formulas) => $"[{string.Join(", ", formulas.Select(Write))}]";

    /// <summary>A statement that gives a quantity its value.</summary>
    public string Define(string name, Expr formula) => $"const {NameOf(name)} = {Write(formula)};";

    /// <summary>
    /// Each of the model's names becomes $ and a number. That hides no word of the language or of the page, and keeps
    /// the file small where a contact matrix has hundreds of entries.
    /// </summary>
    public string NameOf(string name)
    {
        if (!codeByName.TryGetValue(name, out var code))
        {
            code = FormattableString.Invariant($"${codeByName.Count}");
            codeByName[name] = code;
        }

        return code;
    }

    /// <summary>A symbol that is written as the given code, which must need no brackets.</summary>
    public Symbol StandIn(string code)
    {
        var symbol = new Symbol("#" + code);
        codeByName[symbol.Name] = code;
        return symbol;
    }

    private static Dictionary<string, string> ListSpellings()
    {
        const string FunctionsOfMath =
            "exp log log10 log2 sqrt sin cos tan asin acos atan sinh cosh tanh abs floor ceil min max";

        var spellings = FunctionsOfMath.Split().ToDictionary(name => name, name => "Math." + name);
        spellings["^"] = "Math.pow({0}, {1})";
        spellings["if"] = "({0} ? {1} : {2})";
        spellings["not"] = "(!({0}))";
        spellings["and"] = "&&";
        spellings["or"] = "||";
        return spellings;
    }
}
