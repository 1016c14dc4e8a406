namespace Wabah.Exchange;

/// <summary>
/// How a scripting language spells a model. Its template, beside this file, holds the rest of the script.
/// </summary>
/// <param name="Name">The format, and its template.</param>
/// <param name="CommentMarker">What begins a comment.</param>
/// <param name="AssignmentFormat">A statement that gives {0} the value {1}.</param>
/// <param name="ReservedWords">Its keywords, and names that a reader of it would expect to keep their meaning.</param>
/// <param name="Spellings">See <see cref="CodeNotation"/>.</param>
internal sealed record ScriptLanguage(
    string Name,
    string CommentMarker,
    string AssignmentFormat,
    string ReservedWords,
    IReadOnlyDictionary<string, string> Spellings
)
{
    public static readonly ScriptLanguage Python = new(
        "python",
        "#",
        "{0} = {1}",
        """
        False None True and as assert async await break class continue def del elif else except finally for from
        global if import in is lambda nonlocal not or pass raise return try while with yield abs min max gamma
        """,
        new Dictionary<string, string>(
            "exp log log10 log2 sqrt sin cos tan sinh cosh tanh floor ceil sign mod"
                .Split(' ')
                .Select(name => KeyValuePair.Create(name, "np." + name))
        )
        {
            ["asin"] = "np.arcsin",
            ["acos"] = "np.arccos",
            ["atan"] = "np.arctan",
            ["factorial"] = "math.gamma({0} + 1)",
            ["^"] = "**",
            ["if"] = "({1} if {0} else {2})",
            ["not"] = "(not ({0}))",
            ["NaN"] = "np.nan",
        }
    );

    public static readonly ScriptLanguage R = new(
        "r",
        "#",
        "{0} <- {1}",
        """
        if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ NA_character_
        NA_complex_ T F I C D c q pi beta gamma ceiling
        """,
        new Dictionary<string, string>
        {
            ["ceil"] = "ceiling",
            ["sign"] = "sign",
            ["if"] = "(if ({0}) {1} else {2})",
            ["not"] = "(!({0}))",
            ["and"] = "&&",
            ["or"] = "||",
        }
    );

    public static readonly ScriptLanguage Matlab = new(
        "matlab",
        "%",
        "{0} = {1};",
        """
        break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endclassdef
        endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd endswitch
        endwhile for function global if otherwise parfor persistent return spmd switch try until unwind_protect
        unwind_protect_cleanup while ans e eps i j I J Inf inf NaN nan NA pi alpha beta gamma psi true false varargin
        varargout
        """,
        new Dictionary<string, string>
        {
            ["round"] = "round",
            ["sign"] = "sign",
            ["factorial"] = "gamma({0} + 1)",
            ["if"] = "pick",
            ["not"] = "(~({0}))",
            ["and"] = "&&",
            ["or"] = "||",
            ["!="] = "~=",
        }
    );
}
