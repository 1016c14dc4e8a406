using System.Text.RegularExpressions;

namespace Wabah.Mending;

/// <summary>The parts that the mender's regular expressions share.</summary>
internal static partial class Patterns
{
    /// <summary>Stands where LaTeX or Word ends a row or a column of equations.</summary>
    public const string RowBreak = "¶";

    /// <summary>A name, or several run together. It may hold primes, accents and subscripts in braces.</summary>
    public const string Word = @"(?>[\p{L}_](?:_\{[\p{L}0-9_]+\}|[\p{L}\p{Mn}0-9_'])*)";

    /// <summary>A place that is not in the middle of a word or of a LaTeX command.</summary>
    public const string WordStart = @"(?<![\p{L}\p{Mn}0-9_'\\]|_\{)";

    /// <summary>The (t) of S(t), if it is there.</summary>
    public const string OfTime = @"(?:\s*\(\s*t\s*\))?";

    /// <summary>An equals sign that is no part of a comparison.</summary>
    public const string EqualsSign = "(?<![<>!=])=(?!=)";

    /// <summary>The left side of an equation, an initial value or a definition.</summary>
    public const string LeftSide =
        $@"(?:(?<derivative>d)(?<name>{Word}){OfTime}\s*/\s*dt|(?<name>{Word})(?:(?<initial>\s*\(\s*0\s*\))|{OfTime}))";

    /// <summary>The number of an equation, such as (1), (2.4) or (3a).</summary>
    public const string EquationNumber = @"\(\s*[1-9][0-9]?(?:[.][0-9]{1,2}){0,2}(?<letter>\.?[a-h])?\s*\)";

    /// <summary>The words that multiply the number before them.</summary>
    public const string MultipleWord = "(?:ribu|rb|juta|jt|miliar|milyar|thousand|million|billion)";

    /// <summary>The words with which a paper joins one formula to the next.</summary>
    public const string JoiningWord = @"(?i:dengan|dan|serta|dimana|di mana|yaitu|with|where|and|subject to)\b";

    /// <summary>Those, and the words with which it brings in values.</summary>
    public const string LeadingWord =
        $@"(?:{JoiningWord}|(?i:syarat|nilai|kondisi|awal|keterangan|diketahui|diberikan|sebagai|berikut|adalah"
        + @"|parameters?|initial|conditions?|values?|given|the|are)\b)";

    /// <summary>Finds each word that begins at a <see cref="WordStart"/>.</summary>
    [GeneratedRegex($"{WordStart}{Word}")]
    public static partial Regex WholeWord();

    /// <summary>Finds each word of a formula, even one that follows a number at once, as in 2βS.</summary>
    [GeneratedRegex($@"(?<![\p{{L}}\\]){Word}")]
    public static partial Regex WordOfFormula();
}
