using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Syntax;

namespace Wabah.Mending;

/// <summary>
/// Mends one formula. It turns the words, brackets and fractions into operands, and leaves it to a
/// <see cref="ProductWriter"/> to put the missing multiplication signs between them.
/// </summary>
/// <param name="names">The names that the text defines.</param>
/// <param name="lostBars">What has become of its fraction bars.</param>
/// <param name="isJump">Whether it is all of an <c>at</c> or <c>when</c> line, with its colon and its commas.</param>
internal sealed partial class FormulaMender(NameTable names, LostBars lostBars, bool isJump = false)
{
    /// <summary>The calls that the compiler knows besides the mathematical functions.</summary>
    private static readonly HashSet<string> OtherFunctions =
    [
        "total",
        "new",
        "diff",
        "series",
        "series_rate",
        "integral",
        "final",
    ];

    /// <summary>The letters that papers keep for functions.</summary>
    private static readonly HashSet<string> FunctionLetters = ["f", "g", "h", "F", "G", "H"];

    /// <exception cref="UnclearTextException">It has several readings, or none.</exception>
    public string Mend(string formula)
    {
        if (formula.Contains('-', StringComparison.Ordinal) && PastedValue.ReadRange(formula) is not null)
        {
            throw new UnclearTextException(Choice.OfRange(formula));
        }

        return MendPart(formula);
    }

    /// <summary>Mends a formula without asking whether all of it is a range.</summary>
    /// <exception cref="UnclearTextException">It has several readings, or none.</exception>
    public string MendPart(string formula)
    {
        var pieces = ReadPieces(FormulaPart.ReadAll(PastedNumbers.Mend(WithoutLetteredNumber(formula), names)));

        // A comparison after a value is a paper's remark, as in S(0) = 990 > 0, or a case of a formula that has
        // several.
        var hasCondition = pieces.Exists(piece => !piece.IsOperand && piece.Text[0] is '<' or '>' or ',' or '=' or ':');
        var mended = Write(pieces);
        return hasCondition && !isJump ? throw new UnclearTextException() : mended;
    }

    /// <summary>
    /// A (3a) at the end is the number of an equation, unless the text has an a that it could multiply.
    /// </summary>
    private string WithoutLetteredNumber(string formula)
    {
        var number = LetteredNumberAtEnd().Match(formula);
        var letter = number.Groups["letter"].Value.TrimStart('.');
        if (letter.Length == 0)
        {
            return formula;
        }

        var rest = formula[..number.Index];
        if (names.Find(letter) is not null || names.StandsAlone(letter))
        {
            throw new UnclearTextException(Choice.OfLetteredNumber(number.Value.Trim()));
        }

        return rest;
    }

    private string Write(List<Piece> pieces) => new ProductWriter(names, lostBars, pieces).Write();

    private List<Piece> ReadPieces(List<FormulaPart> parts)
    {
        var pieces = new List<Piece>();
        var queue = new Queue<FormulaPart>(parts);
        while (queue.TryDequeue(out var part))
        {
            switch (part.Kind)
            {
                case PartKind.Word:
                    AddWord(part, queue, pieces);
                    break;
                case PartKind.Group:
                    AddGroup(part, pieces);
                    break;
                case PartKind.Fraction:
                    pieces.Add(ReadFraction(part, queue));
                    break;
                default:
                    pieces.Add(ReadSimplePart(part));
                    break;
            }
        }

        return pieces;
    }

    private static Piece ReadSimplePart(FormulaPart part) =>
        part.Kind switch
        {
            PartKind.Number => new Piece(PieceKind.Number, part.Text, part.Space),
            PartKind.Raised => new Piece(PieceKind.Raised, part.Text, part.Space),
            PartKind.Operator => new Piece(PieceKind.Operator, part.Text == "**" ? "^" : part.Text, part.Space),
            _ => new Piece(PieceKind.Whole, part.Text, part.Space),
        };

    private void AddWord(FormulaPart word, Queue<FormulaPart> queue, List<Piece> pieces)
    {
        var next = queue.FirstOrDefault();
        if (IsOperatorWord(word, pieces.LastOrDefault(), next))
        {
            pieces.Add(new Piece(PieceKind.Operator, word.Text == "X" ? "x" : word.Text, word.Space));
            return;
        }

        var text = JoinSubscript(word.Text, queue);
        next = queue.FirstOrDefault();

        // One who writes * beside a word does not run new names together in it.
        var isBesideStar = pieces is [.., { Text: "*" }] || next?.Is("*") == true;
        var following = next?.Kind == PartKind.Group ? "(" : next?.Text ?? "";
        var factors = IsFunction(text, next)
            ? [text]
            : new WordSplitter(names, text, following).Split(mayHoldNewNames: !isBesideStar);
        foreach (var (i, factor) in factors.Index())
        {
            var name = new Piece(PieceKind.Name, SpellName(factor), i == 0 ? word.Space : "");
            pieces.Add(name with { CutFrom = factors.Count > 1 ? text : null });
        }

        if (next?.Kind == PartKind.Group && IsCall(factors[^1], next))
        {
            var arguments = Write(ReadPieces(queue.Dequeue().Inner));
            var kind = arguments == "t" && !IsFunction(factors[^1], next) ? PieceKind.Name : PieceKind.Whole;
            var isUndefinedOfTime = kind == PieceKind.Name && names.Find(factors[^1]) is null;
            var call = isUndefinedOfTime ? pieces[^1].Text : $"{pieces[^1].Text}({arguments})";
            pieces[^1] = pieces[^1] with { Kind = kind, Text = call };
        }
    }

    private string SpellName(string word)
    {
        // The derivative of a compartment cannot stand in a formula.
        var unmarked = Characters.WithoutDot(word) ?? word.TrimEnd('\'');
        var isDerivative = unmarked != word && names.Find(word) is null && names.IsCompartment(unmarked);
        return isDerivative ? throw new UnclearTextException() : names.Find(word) ?? NameTable.Spell(word);
    }

    private bool IsOperatorWord(FormulaPart word, Piece? before, FormulaPart? next)
    {
        if (next is null)
        {
            return false;
        }

        var followsOperand = before is { IsOperand: true };
        if (PaperMarks.Connectives.Contains(word.Text))
        {
            return followsOperand || (word.Text == "not" && names.Find(word.Text) is null);
        }

        var isCross = word.Text is "x" or "X" && names.Find(word.Text) is null;
        return isCross && followsOperand && next.Kind is not (PartKind.Operator or PartKind.Raised);
    }

    /// <summary>A PDF may set a space before a subscript. "S h" is Sh if that is defined, and h is not.</summary>
    private string JoinSubscript(string word, Queue<FormulaPart> queue)
    {
        var isSubscript =
            queue.FirstOrDefault() is { Kind: PartKind.Word or PartKind.Number, Space: " " } next
            && names.Find(word + next.Text) is not null
            && (names.Find(word) is null || (next.Kind == PartKind.Word && names.Find(next.Text) is null));
        return isSubscript ? word + queue.Dequeue().Text : word;
    }

    private static bool IsFunction(string name, FormulaPart? next) =>
        next?.Kind == PartKind.Group && (Function.ByName.ContainsKey(name) || OtherFunctions.Contains(name));

    /// <summary>Whether brackets belong to the name before them, as in exp(x) and S(t), or are a factor.</summary>
    private bool IsCall(string name, FormulaPart group)
    {
        if (IsFunction(name, group) || group.Inner is [{ Text: "t" or "0" }])
        {
            return true;
        }

        // LaTeX's braces are not printed, so they make no call.
        if (group.Text == "{")
        {
            return false;
        }

        var isDefined = names.Find(name) is not null || name == "t";
        var isLagged = group.Inner is [{ Text: "t" }, { Text: "-" or "+" }, ..];
        if (names.IsCompartment(name) && group.Inner is [{ Text: "t" }, { Text: "-" }, ..])
        {
            return true;
        }

        var isNumber = group.Inner is [{ Kind: PartKind.Number }];
        var isMisspeltFunction =
            !isDefined && name.Length > 2 && name.All(char.IsAsciiLetterOrDigit) && !WordSplitter.IsOneSymbol(name);
        if (isMisspeltFunction || (names.IsCompartment(name) && (isLagged || isNumber)))
        {
            // The compiler has the better words for these.
            throw new UnclearTextException();
        }

        var isNoFunction = (names.IsNumber(name) || names.IsCompartment(name)) && !names.IsOwnFunction(name);
        var hasArguments = group.Inner.Exists(part => part.Is(","));
        var looksLikeCall = group.Inner.Count == 1 || isLagged || (!isDefined && FunctionLetters.Contains(name));
        if (hasArguments || names.IsOwnFunction(name) || (looksLikeCall && !isNoFunction))
        {
            var brackets = $"({Write(ReadPieces(group.Inner))})";
            throw new UnclearTextException(hasArguments ? null : Choice.OfCall(NameTable.Spell(name), brackets));
        }

        return false;
    }

    private void AddGroup(FormulaPart group, List<Piece> pieces)
    {
        if (group.Inner is [{ Text: "t" or "0" }] && pieces is [.., { IsOperand: true }])
        {
            // The (t) of I²(t) says nothing. After anything else, it is no factor either.
            var isPower =
                pieces
                is [.., { Kind: PieceKind.Name }, { Kind: PieceKind.Raised }]
                    or [.., { Kind: PieceKind.Name, Text: not "e" }, { Text: "^" }, _];
            if (!isPower || group.Inner[0].Text == "0")
            {
                throw new UnclearTextException();
            }

            return;
        }

        var inner = ReadPieces(group.Inner);
        if (inner.Exists(piece => piece.Is(",")))
        {
            throw new UnclearTextException();
        }

        var needsNoBrackets = group.Text == "{" && inner.Count == 1 && inner[0].Kind != PieceKind.Fraction;
        var text = Write(inner);
        pieces.Add(new Piece(PieceKind.Whole, needsNoBrackets ? text : $"({text})", group.Space));
    }

    private Piece ReadFraction(FormulaPart fraction, Queue<FormulaPart> queue)
    {
        var top = ReadFractionPart(queue);
        var bottom = ReadFractionPart(queue);
        var topIsSum = top.Where((piece, i) => piece.Text is "+" or "-" && (i == 0 || !top[i - 1].Is("^"))).Any();
        var bottomIsOneFactor = bottom is [{ Kind: not PieceKind.Fraction }];
        var topText = topIsSum ? $"({Write(top)})" : Write(top);
        var bottomText = bottomIsOneFactor ? Write(bottom) : $"({Write(bottom)})";
        return new Piece(PieceKind.Fraction, $"{topText}/{bottomText}", fraction.Space);
    }

    private List<Piece> ReadFractionPart(Queue<FormulaPart> queue)
    {
        // A derivative on the right is no quotient.
        if (!queue.TryDequeue(out var part) || part.Text != "{" || part.Inner is [{ Text: "dt" }])
        {
            throw new UnclearTextException();
        }

        return ReadPieces(part.Inner);
    }

    [GeneratedRegex($@"(?<=[\w)\]}}]) {Patterns.EquationNumber}$")]
    private static partial Regex LetteredNumberAtEnd();
}
