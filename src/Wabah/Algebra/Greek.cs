using System.Text;

namespace Wabah.Algebra;

/// <summary>Greek letters and their spelt-out names, which are the same to Wabah.</summary>
internal static class Greek
{
    private const string Lower = "αβγδεζηθικλμνξοπρστυφχψω";

    private static readonly string[] Spelt =
    [
        "alpha",
        "beta",
        "gamma",
        "delta",
        "epsilon",
        "zeta",
        "eta",
        "theta",
        "iota",
        "kappa",
        "lambda",
        "mu",
        "nu",
        "xi",
        "omicron",
        "pi",
        "rho",
        "sigma",
        "tau",
        "upsilon",
        "phi",
        "chi",
        "psi",
        "omega",
    ];

    private static readonly Dictionary<char, string> Names = Lower
        .Zip(Spelt)
        .SelectMany(pair => new[] { pair, ((char)(pair.First - 32), Capitalised(pair.Second)) })
        .ToDictionary();

    private static readonly Dictionary<string, char> Letters = Names.ToDictionary(pair => pair.Value, pair => pair.Key);

    /// <summary>The name with every Greek letter spelt out: the key under which a name is looked up.</summary>
    public static string SpellOut(string name) =>
        Ascii.IsValid(name) ? name : string.Concat(name.Select(c => Names.GetValueOrDefault(c) ?? c.ToString()));

    /// <summary>The letter for a spelt-out name, and any other word unchanged.</summary>
    public static string ToLetter(string word) => Letters.TryGetValue(word, out var letter) ? letter.ToString() : word;

    /// <summary>
    /// Splits a name as a printer would set it: <c>beta_h</c> is β with subscript h, and <c>I1</c> is I with 1.
    /// </summary>
    public static (string Stem, string Subscript) SplitSubscript(string name)
    {
        var underscore = name.IndexOf('_', StringComparison.Ordinal);
        var stem = underscore > 0 ? name[..underscore] : name.TrimEnd("0123456789".ToCharArray());
        var subscript = name[(underscore > 0 ? underscore + 1 : stem.Length)..];
        return ToLetter(stem) is { Length: 1 } letter && (subscript.Length > 0 || underscore < 0)
            ? (letter, ToLetter(subscript))
            : (name, "");
    }

    private static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];
}
