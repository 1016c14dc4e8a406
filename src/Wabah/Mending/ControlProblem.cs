using System.Text.RegularExpressions;
using static Wabah.Mending.Patterns;

namespace Wabah.Mending;

/// <summary>
/// Restates a paper's J = ∫ … dt as a <c>minimize</c> line, and its 0 ≤ u ≤ 1 as a <c>control</c> line. Papers give the
/// range of a parameter in the same way, so only a name that is in the objective and has no value is a control.
/// </summary>
internal sealed partial class ControlProblem
{
    private const string Gap = $@"[\s{RowBreak}]*";
    private const string Opening = $@"^{Gap}(?:{JoiningWord}{Gap})?";
    private const string Names = $@"(?<name>{Word}){OfTime}(?:\s*,\s*(?<name>{Word}){OfTime})*";

    /// <summary>
    /// In [0,1] the comma parts the bounds. So the lower has a decimal comma only before a clear mark.
    /// </summary>
    private const string Low = @"(?<low>[0-9]+(?:\.[0-9]+|,[0-9]+(?=\s*(?:<|;|,\s)))?)";

    private const string High = $@"(?<high>[0-9]+(?:[.,][0-9]+)?|{Word})";
    private const string Range =
        $@"(?:{Low}\s*<=?\s*{Names}\s*<=?\s*{High}|{Names}\s*∈\s*\[\s*{Low}\s*[,;]\s*{High}\s*\])";
    private const string Ending = $@"[\s{RowBreak},;.]*(?:{EquationNumber}{Gap})?$";

    /// <summary>Such as "min", "Maksimumkan" or "min_{u_1,u_2}".</summary>
    private const string Aim = @"(?:(?i:(?<aim>min|max|maks)[a-z]*)(?:_\{[^=]*?\}|_\w+)?\s*)?";

    private const string Head = $@"{Opening}{Aim}(?:{Word}\s*(?:[(\[][^=]*?[)\]])?\s*=\s*{Aim})?(?:∫|\\int)";

    private const string Limits =
        @"(?:\\limits)?(?:_[{(]?\s*(?:(?<start>[0-9]+)|t_?\{?0\}?)\s*[})]?\s*\^\s*"
        + @"(?:[{(]\s*(?<end>[0-9]+)\s*[})]|(?<end>(?>[0-9]+))|[{(]?[tT](?:_?(?:[f1]|\{[f1]\}))?[})]?)|₀ᵀ)";

    private readonly Dictionary<Passage, string> spans = [];
    private readonly HashSet<Passage> withoutAim = [];

    /// <summary>Whether a line begins an objective or gives bounds, and so is no part of the formula above.</summary>
    public static bool StartsIn(string line) => Bounds().IsMatch(line) || NamedIntegral().IsMatch(line);

    public static ControlProblem Restate(List<Passage> passages)
    {
        var problem = new ControlProblem();
        var readable = passages.FindAll(passage => !passage.IsTooLong);
        var objectives = readable.FindAll(passage => Integral().IsMatch(passage.Code) || IsMinimizeLine(passage));
        if (objectives is not [var objective])
        {
            return problem;
        }

        var objectiveKey = NameTable.KeyOf(objective.Code);
        var defined = readable
            .SelectMany(passage => DefinedName().Matches(passage.Code))
            .Select(definition => NameTable.KeyOf(definition.Groups["name"].Value))
            .ToHashSet();
        bool IsControl(string name) =>
            NameTable.KeyOf(name) is var key
            && key != "t"
            && objectiveKey.Contains(key, StringComparison.Ordinal)
            && !defined.Contains(key);

        foreach (var passage in readable)
        {
            RestateBounds(passage, IsControl);
        }

        var hasSpan = readable.Exists(passage =>
            (KeywordLines.ReadSpan(passage.Code) ?? KeywordLines.ReadClosingSpan(passage.Code)) is not null
        );
        problem.RestateObjective(objective, hasSpan);
        return problem;
    }

    /// <summary>The time line that the limits of a passage's integral give; null if they are no numbers.</summary>
    public string? SpanOf(Passage passage) => spans.GetValueOrDefault(passage);

    public Choice? ChoiceIn(Passage passage) => withoutAim.Contains(passage) ? Choice.OfObjective() : null;

    private static bool IsMinimizeLine(Passage passage) =>
        KeywordLines.InEnglish(passage.Keyword ?? "") is "minimize" or "minimise";

    private static void RestateBounds(Passage passage, Func<string, bool> isControl)
    {
        var bounds = Bounds().Match(passage.Code);
        if (!bounds.Success || !bounds.Groups["name"].Captures.All(name => isControl(name.Value)))
        {
            return;
        }

        var lines = new List<string>();
        foreach (var range in bounds.Groups["range"].Captures.Select(range => OneRange().Match(range.Value).Groups))
        {
            var names = string.Join(", ", range["name"].Captures.Select(name => NameTable.Spell(name.Value)));
            lines.Add($"control {names} in {range["low"]} to {NameTable.Spell(range["high"].Value)}");
        }

        passage.Restate(string.Join('\n', lines));
    }

    private void RestateObjective(Passage passage, bool hasSpan)
    {
        var parts = Objective().Match(passage.Code).Groups;
        var integrand = parts["integrand"].Value.Trim();
        var inBrackets = InBrackets().Match(integrand);

        // A PDF drops the limits in front of the integrand, where they would be taken for factors.
        if (integrand.Length == 0 || (!parts["limits"].Success && !inBrackets.Success))
        {
            return;
        }

        // A sum of costs is to be small. With a minus sign in it, it may as well be a benefit less its costs.
        if (!parts["aim"].Success && Discount().Replace(integrand, "").Contains('-', StringComparison.Ordinal))
        {
            withoutAim.Add(passage);
            return;
        }

        var isMaximum = parts["aim"].Value.StartsWith("ma", StringComparison.OrdinalIgnoreCase);
        var formula = inBrackets.Success ? inBrackets.Groups["inside"].Value.Trim() : integrand;
        passage.Restate($"minimize {(isMaximum ? "-" : "")}integral({HalfOfSquare().Replace(formula, "/2*")})");
        if (!hasSpan && parts["start"].Success && parts["end"].Success)
        {
            spans[passage] = $"time {parts["start"]} to {parts["end"]}";
        }
    }

    [GeneratedRegex(Head)]
    private static partial Regex Integral();

    /// <summary>An integral with a name or an aim before it. A bare one may go on from the line above.</summary>
    [GeneratedRegex($@"(?=\p{{L}}){Head}")]
    private static partial Regex NamedIntegral();

    [GeneratedRegex($@"{Head}(?<limits>{Limits})?[\s▒]*(?<integrand>[^=∫]+?)\s*\*?\s*d ?t{Ending}")]
    private static partial Regex Objective();

    [GeneratedRegex(
        $@"{Opening}(?<range>{Range})(?:[\s{RowBreak},;]+(?:{JoiningWord}{Gap})?(?<range>{Range}))*{Ending}"
    )]
    private static partial Regex Bounds();

    [GeneratedRegex($"^{Range}$")]
    private static partial Regex OneRange();

    /// <summary>A name with a value, a formula or an equation.</summary>
    [GeneratedRegex($@"{WordStart}{LeftSide}\s*{EqualsSign}")]
    private static partial Regex DefinedName();

    /// <summary>A formula with one pair of brackets round all of it.</summary>
    [GeneratedRegex(@"^[(\[{](?<inside>(?>[^()\[\]{}]|(?<open>[(\[{])|(?<-open>[)\]}]))*)(?(open)(?!))[)\]}]$")]
    private static partial Regex InBrackets();

    [GeneratedRegex(@"(?:\^\s*[({]?|exp\s*\()\s*-")]
    private static partial Regex Discount();

    /// <summary>In B/2 u², no paper means the square to be under the bar.</summary>
    [GeneratedRegex(@"/\s*2\s*(?=[\p{L}(\[][^-+/]*(?:²|\^\{?2))")]
    private static partial Regex HalfOfSquare();
}
