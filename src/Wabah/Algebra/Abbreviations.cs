namespace Wabah.Algebra;

/// <summary>A name for a formula, such as k₁ = γ + μ.</summary>
/// <param name="Symbol">The name.</param>
/// <param name="Formula">What it stands for. It uses only abbreviations that came before.</param>
/// <param name="IsOwn">Whether the study defines it, so that it is no new name.</param>
internal sealed record Abbreviation(Symbol Symbol, Expr Formula, bool IsOwn)
{
    public string Name => Symbol.Name;

    /// <summary>
    /// Whether it has no closed form. Its formula is then only its value, for the study's parameters.
    /// </summary>
    public bool IsRoot { get; init; }
}

/// <summary>
/// The symbols of one study's analysis. Every new name is taken from here, so none means two things. A name may stand
/// for a formula, and <see cref="Shorten"/> then writes it wherever that formula occurs.
/// </summary>
/// <param name="studyNames">Every name that the study uses.</param>
internal sealed class Abbreviations(IEnumerable<string> studyNames)
{
    /// <summary>The letter for the sums of rates that recur throughout an analysis.</summary>
    public const string RateStem = "k";

    /// <summary>The letter for brackets that are named only to keep a formula short.</summary>
    public const string BracketStem = "c";

    /// <summary>The letters for a family whose own candidates are all taken.</summary>
    private const string SpareLetters = "cdpqsuwyzghjlmn";

    // The page works out its parts on several threads.
    private readonly Lock gate = new();

    private readonly HashSet<string> takenLooks = [.. studyNames.Append(Symbol.Time.Name).Select(LookOf)];
    private readonly Dictionary<string, Symbol> symbolsByMeaning = [];
    private readonly OrderedDictionary<string, Abbreviation> definitions = [];
    private readonly FormulaShortener shortener = new();

    /// <summary>A name's definition; null if it has none here.</summary>
    public Abbreviation? Find(string name)
    {
        lock (gate)
        {
            return definitions.GetValueOrDefault(name);
        }
    }

    /// <summary>Takes over one of the study's own definitions, so that formulas keep its name.</summary>
    public void AddOwn(string name, Expr formula)
    {
        lock (gate)
        {
            definitions[name] = new Abbreviation(new Symbol(name), formula, IsOwn: true);
            shortener.Add(new Symbol(name), formula);
        }
    }

    /// <summary>
    /// A symbol for something that has no formula here, such as a matrix or a function. The same meaning always gets
    /// the same symbol: the first free one of some candidates, or else the first of them in script or with a number.
    /// </summary>
    public Symbol Reserve(string meaning, params string[] candidates) =>
        SymbolFor(meaning, () => FirstFree(candidates) ?? InScript(candidates[0]) ?? Numbered(candidates[0]));

    /// <summary>The same, for one of a numbered family: the first free one of a₁, a₂ and so on.</summary>
    public Symbol ReserveNumbered(string meaning, string stem) => SymbolFor(meaning, () => Numbered(stem));

    /// <summary>
    /// A letter for a family such as a₀, a₁, a₂: the first candidate that has no subscripted use yet. The whole
    /// family is then taken, and its members are the letter followed by a number.
    /// </summary>
    public string ReserveFamily(string meaning, params string[] candidates)
    {
        Symbol Choose()
        {
            var letters = candidates.Concat(SpareLetters.Select(letter => letter.ToString()));
            var stem = letters
                .Concat(Enumerable.Range(2, takenLooks.Count).Select(n => new string('c', n)))
                .First(IsFamilyFree);
            takenLooks.Add(FamilyLook(stem));
            return new Symbol(stem);
        }

        return SymbolFor("family of " + meaning, Choose).Name;
    }

    /// <summary>A name's value at the endemic state: S* in print, and <c>S_star</c> in plain text.</summary>
    public Symbol Endemic(string name) => Decorate(name, "*", "_star");

    /// <summary>A name's value at the disease-free state: S⁰ in print, and <c>S_dfe</c> in plain text.</summary>
    public Symbol DiseaseFree(string name) => Decorate(name, "0", "_dfe");

    /// <summary>The basic reproduction number. It is in script if the study has an R0 of its own.</summary>
    public Symbol R0 => Reserve("the basic reproduction number", "R0");

    /// <summary>E₀. It is in script if the study has an E, since E* is then that compartment's value.</summary>
    public Symbol DiseaseFreePoint => SymbolFor("the disease-free state", () => Point("DFE", "E0", ""));

    /// <summary>E*, which is in script whenever E₀ is.</summary>
    public Symbol EndemicPoint => SymbolFor("the endemic state", () => Point("EE", "E", "*"));

    /// <summary>
    /// The name of a formula: the one that it has already, or else the next of a numbered family, such as k₃. A lone
    /// name or number stays as it is.
    /// </summary>
    public Expr Abbreviate(Expr formula, string stem = RateStem)
    {
        lock (gate)
        {
            var shortened = Shorten(formula);
            return shortened is Symbol or Number or Negation { Operand: Symbol or Number }
                ? shortened
                : Define(Numbered(stem), shortened);
        }
    }

    /// <summary>Gives a formula to a symbol from this table. A symbol keeps its first definition.</summary>
    /// <param name="symbol">The symbol.</param>
    /// <param name="formula">What it stands for.</param>
    /// <param name="shortens">Whether <see cref="Shorten"/> is to write the symbol for the formula from now on.</param>
    public Symbol Define(Symbol symbol, Expr formula, bool shortens = true)
    {
        lock (gate)
        {
            var isNew = definitions.TryAdd(symbol.Name, new Abbreviation(symbol, formula, IsOwn: false));
            if (isNew && shortens)
            {
                shortener.Add(symbol, formula);
            }

            return symbol;
        }
    }

    /// <summary>Gives a symbol that has no closed form its value for the study's parameters.</summary>
    public Symbol DefineRoot(Symbol symbol, double value)
    {
        lock (gate)
        {
            definitions.TryAdd(symbol.Name, new Abbreviation(symbol, value, IsOwn: false) { IsRoot = true });
            return symbol;
        }
    }

    /// <summary>Keeps a bracket such as (1 − p) together, so that β − βp is written β(1 − p).</summary>
    public void KeepTogether(Sum bracket)
    {
        lock (gate)
        {
            shortener.Add(bracket, bracket);
        }
    }

    /// <summary>
    /// Shortens a formula, and names its brackets c₁, c₂, … until it has no more than so many characters. No new
    /// definition is longer than that either, unless it has no bracket.
    /// </summary>
    public Expr Condense(Expr formula, int maxLength)
    {
        var condensed = Shorten(formula);
        while (condensed.ToString().Length > maxLength && FindPartToName(condensed, maxLength) is { } part)
        {
            var name = Abbreviate(part, BracketStem);
            var replaced = Shorten(condensed.Rewrite(node => node.Equals(part) ? name : node));
            if (replaced.Size >= condensed.Size)
            {
                break;
            }

            condensed = replaced;
        }

        return condensed;
    }

    /// <summary>An equal formula, with names in place of the parts that have one.</summary>
    public Expr Shorten(Expr formula)
    {
        lock (gate)
        {
            return shortener.Shorten(formula);
        }
    }

    /// <summary>An equal formula without new names. The study's own names stay, and so do roots.</summary>
    public Expr Expand(Expr formula) =>
        formula.Substitute(name => Find(name) is { IsOwn: false, IsRoot: false } found ? Expand(found.Formula) : null);

    /// <summary>An equal formula in which the study's own definitions are written out too.</summary>
    public Expr ExpandAll(Expr formula) =>
        formula.Substitute(name => Find(name) is { IsRoot: false } found ? ExpandAll(found.Formula) : null);

    /// <summary>Extends a way to find the values of the study's names to the new names.</summary>
    public Func<string, double> Lookup(Func<string, double> valueOf)
    {
        double ValueOf(string name) =>
            Find(name) is { IsOwn: false } found ? found.Formula.Evaluate(ValueOf) : valueOf(name);
        return ValueOf;
    }

    /// <summary>
    /// The new names that some names need, directly or through others, each after those that it uses.
    /// </summary>
    public List<Abbreviation> NeededBy(IEnumerable<string> names)
    {
        var needed = new HashSet<string>();
        var ordered = new List<Abbreviation>();
        void Visit(string name)
        {
            if (Find(name) is { IsOwn: false } found && needed.Add(name))
            {
                foreach (var used in InOrderOfDefinition(found.Formula.Names()))
                {
                    Visit(used);
                }

                ordered.Add(found);
            }
        }

        foreach (var name in InOrderOfDefinition(names))
        {
            Visit(name);
        }

        return ordered;
    }

    /// <summary>
    /// The longest bracket that fits a line. If there is none, the first terms of a sum that does not.
    /// </summary>
    private static Expr? FindPartToName(Expr formula, int maxLength)
    {
        const int MinLength = 12;
        var sums = formula.Nodes().OfType<Sum>().Select(sum => (Sum: sum, sum.ToString().Length)).ToList();
        var fitting = sums.FindAll(entry => entry.Length >= MinLength && entry.Length <= maxLength);
        if (fitting.Count > 0)
        {
            return fitting.MaxBy(entry => entry.Length).Sum;
        }

        if (sums.FindLast(entry => entry.Length > maxLength).Sum is not { Operands: var terms })
        {
            return null;
        }

        var start = terms.TakeWhile(term => term is Symbol).Count() % terms.Length;
        var count = 1;
        while (start + count < terms.Length && Build.Sum(terms.Slice(start, count + 1)).ToString().Length <= maxLength)
        {
            count++;
        }

        return Build.Sum(terms.Slice(start, count));
    }

    private List<string> InOrderOfDefinition(IEnumerable<string> names)
    {
        lock (gate)
        {
            return [.. names.OrderBy(definitions.IndexOf)];
        }
    }

    /// <summary>How a name is typeset. Names that look alike, as k1 and k_1 do, count as one.</summary>
    private static string LookOf(string name)
    {
        var (stem, subscript) = Greek.SplitSubscript(name);
        return $"{stem} {subscript}";
    }

    private static string FamilyLook(string stem) => LookOf(stem) + "#";

    private bool IsFamilyFree(string stem)
    {
        var prefix = LookOf(stem);
        bool IsMember(string look) =>
            look.Length > prefix.Length
            && look.StartsWith(prefix, StringComparison.Ordinal)
            && (char.IsAsciiDigit(look[prefix.Length]) || look == FamilyLook(stem));
        return !takenLooks.Any(IsMember);
    }

    private Symbol SymbolFor(string meaning, Func<Symbol> create)
    {
        lock (gate)
        {
            if (!symbolsByMeaning.TryGetValue(meaning, out var symbol))
            {
                symbol = create();
                symbolsByMeaning[meaning] = symbol;
            }

            return symbol;
        }
    }

    /// <summary>Takes a name, and tells whether it was free.</summary>
    private bool Take(string name)
    {
        var (stem, subscript) = Greek.SplitSubscript(name);
        var isInFamily = subscript is [>= '0' and <= '9', ..] && takenLooks.Contains(FamilyLook(stem));

        // Plain text drops the subscript's mark, so N_h would read as the study's own Nh.
        var readsAsAnother = subscript.Length > 0 && takenLooks.Contains(LookOf(stem + subscript));
        return !isInFamily && !readsAsAnother && takenLooks.Add(LookOf(name));
    }

    private Symbol? FirstFree(IEnumerable<string> candidates) =>
        candidates.FirstOrDefault(Take) is { } name ? new Symbol(name) : null;

    private Symbol Numbered(string stem)
    {
        // A letter whose family is reserved is doubled.
        var freeStem = takenLooks.Contains(FamilyLook(stem)) ? stem + stem : stem;
        var separator = char.IsAsciiDigit(freeStem[^1]) ? "_" : "";
        return FirstFree(Enumerable.Range(1, takenLooks.Count + 1).Select(n => $"{freeStem}{separator}{n}"))!;
    }

    /// <summary>In plain text a script letter is doubled, as in VV.</summary>
    private DecoratedSymbol? InScript(string name)
    {
        var plainName = name[0] + name;
        var isCapital = Greek.SplitSubscript(name).Stem is [>= 'A' and <= 'Z'];
        return isCapital && Take(plainName) ? new DecoratedSymbol(plainName, name) { IsScript = true } : null;
    }

    private Symbol Decorate(string name, string superscript, string suffix) => SymbolFor($"{name} {suffix}", () =>
        {
            var plainName = (FirstFree([name + suffix]) ?? Numbered(name + suffix)).Name;
            return new DecoratedSymbol(plainName, name) { Superscript = superscript };
        });

    private DecoratedSymbol Point(string scriptName, string baseName, string superscript)
    {
        var isScript = takenLooks.Contains(LookOf("E")) || takenLooks.Contains(LookOf("E0"));
        var plainName = isScript ? (FirstFree([scriptName]) ?? Numbered(scriptName)).Name : baseName + superscript;
        return new DecoratedSymbol(plainName, baseName) { Superscript = superscript, IsScript = isScript };
    }
}
