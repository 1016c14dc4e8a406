using System.Text;
using Wabah.Algebra;

namespace Wabah.Mending;

/// <summary>
/// Writes the pieces of a formula, with a * wherever two operands stand side by side. It refuses where that might not
/// be what the paper meant: under the bar of a/bc, in the exponent of e^-μt, or across the end of a line.
/// </summary>
internal sealed class ProductWriter(NameTable names, LostBars lostBars, List<Piece> pieces)
{
    /// <summary>A word of letters that is this long, and is not defined, is more likely prose than a symbol.</summary>
    private const int MinProseLength = 3;

    /// <exception cref="UnclearTextException">The pieces have several readings, or none.</exception>
    public string Write()
    {
        if (pieces.Count == 0 || !pieces[^1].IsOperand && !pieces[^1].Is("->"))
        {
            throw new UnclearTextException();
        }

        ReplacePowersOfE();
        CheckRepeatedCompartments();
        var text = new StringBuilder();
        for (var i = 0; i < pieces.Count; i++)
        {
            text.Append(i == 0 ? "" : SeparatorBefore(i)).Append(TextOf(i));
        }

        return text.ToString();
    }

    private Piece? At(int place) => pieces.ElementAtOrDefault(place);

    private static bool IsTimesSign(Piece? piece) => piece is { Kind: PieceKind.Operator, Text: "x" or "." };

    /// <summary>The place of an operand's own sign, as in a/-b; or that of the operand, if it has none.</summary>
    private int StartWithSign(int place)
    {
        var hasOwnSign = At(place - 1)?.Text is "-" or "+" && At(place - 2)?.IsOperand == false;
        return hasOwnSign ? place - 1 : place;
    }

    private string TextOf(int place)
    {
        var piece = pieces[place];
        if (piece.Kind != PieceKind.Fraction)
        {
            return IsTimesSign(piece) ? "*" : piece.Text;
        }

        var before = At(StartWithSign(place) - 1);
        var isInPower = At(place + 1) is { Kind: PieceKind.Raised } or { Text: "^" };
        return before?.Text is "/" or "^" || isInPower ? $"({piece.Text})" : piece.Text;
    }

    private string SeparatorBefore(int place)
    {
        var before = pieces[place - 1];
        var piece = pieces[place];
        if (IsTimesSign(piece))
        {
            var isBetweenNumbers = before.Kind == PieceKind.Number && At(place + 1)?.Kind == PieceKind.Number;
            if (!before.IsOperand || At(place + 1)?.IsOperand != true || (isBetweenNumbers && piece.Is(".")))
            {
                throw new UnclearTextException();
            }

            CheckDivisor(place - 1, place + 1);
        }

        if (before.IsOperand && piece.IsOperand && piece.Kind != PieceKind.Raised)
        {
            CheckProduct(place);
            return "*";
        }

        CheckSigns(place);
        var space = piece.Space.Replace(Patterns.RowBreak, "", StringComparison.Ordinal);
        if (space.Contains('\n', StringComparison.Ordinal))
        {
            return string.Join('\n', space.Split('\n').Select((line, i) => i == 0 ? "" : line));
        }

        if (IsTimesSign(before) || IsTimesSign(piece))
        {
            return "";
        }

        return space == piece.Space ? space : " ";
    }

    private void CheckSigns(int place)
    {
        var before = pieces[place - 1];
        var piece = pieces[place];
        if (before.Is("-") && piece.Is("-") && piece.Space.Trim(' ').Length > 0)
        {
            throw new UnclearTextException(Choice.OfRepeatedMinus());
        }

        if (At(place - 2)?.Is("/") == true && before.Text == "1" && piece.Text is "+" or "-")
        {
            throw new UnclearTextException(Choice.OfLostBrackets($"/1 {piece.Text} …"));
        }
    }

    /// <summary>Checks that the operand at a place may be multiplied by the one before it.</summary>
    private void CheckProduct(int place)
    {
        var before = pieces[place - 1];
        var piece = pieces[place];
        if (
            before.Kind == PieceKind.Name
            && Function.ByName.ContainsKey(before.Text)
            && names.Find(before.Text) is null
        )
        {
            throw new UnclearTextException(Choice.OfBareFunction(before.Text));
        }

        if (IsProse(before) || IsProse(piece))
        {
            throw new UnclearTextException(
                before.Kind == PieceKind.Number ? Choice.OfWordAfterValue(piece.Text) : null
            );
        }

        if (piece.Space.Contains('\n', StringComparison.Ordinal))
        {
            throw new UnclearTextException(Choice.OfLineBreak(before.Text, piece.Text));
        }

        if (StatementSplitter.IsArithmetic(piece.Text))
        {
            CheckDivisor(place - 1, place);
            NumericFactors.Check(pieces, place);
        }

        // With a compartment E, 2E-3R is more likely two terms than a thousandth of R.
        if (
            before.Kind == PieceKind.Number
            && before.Text.Split('E') is [var factor, [('-' or '+'), ..] rest]
            && names.Find("E") is not null
        )
        {
            var written = before.Text + piece.Text;
            throw new UnclearTextException(
                Choice.Between(written, $"{factor}*E{rest}*{piece.Text}", $"{factor}e{rest}*{piece.Text}")
            );
        }

        CheckExponent(place);
        CheckDivisor(place - 1, place);
        CheckLostBar(place);
    }

    /// <summary>Where bars were lost, only a compartment is surely a factor: no rate divides by one alone.</summary>
    private void CheckLostBar(int place)
    {
        var before = pieces[place - 1];
        var piece = pieces[place];
        var mayHaveHadBar =
            lostBars == LostBars.WithoutTrace || (lostBars == LostBars.AsSpace && piece.Space.Length > 0);
        if (!mayHaveHadBar)
        {
            return;
        }

        // But a rate may divide by a sum of them, as in βSI over S + I + R, or by a total that has its own equation.
        var startsSum =
            At(place + 1)?.Is("+") == true && IsCompartment(At(place + 2)) && At(place + 3)?.IsOperand != true;
        if (!IsCompartment(piece) || startsSum || piece.Text[0] == 'N')
        {
            throw new UnclearTextException(Choice.OfLostBar(before.Text, piece.Text));
        }
    }

    private bool IsCompartment(Piece? piece) => piece is { Kind: PieceKind.Name } && names.IsCompartment(NameOf(piece));

    private static string NameOf(Piece piece) => piece.Text.Replace("(t)", "", StringComparison.Ordinal);

    /// <summary>Whether a piece is a word that is not defined.</summary>
    private bool IsProse(Piece piece) =>
        piece.Kind == PieceKind.Name
        && piece.Text.Length >= MinProseLength
        && !Function.ByName.ContainsKey(piece.Text)
        && piece.Text.Skip(1).All(char.IsAsciiLetterLower)
        && char.IsAsciiLetter(piece.Text[0])
        && !WordSplitter.IsOneSymbol(piece.Text)
        && names.Find(piece.Text) is null;

    /// <summary>
    /// The place where the operand that ends at a place begins, with the base and signs of its power.
    /// </summary>
    private int StartOfPower(int end)
    {
        if (pieces[end].Kind == PieceKind.Raised && end > 0)
        {
            return StartOfPower(end - 1);
        }

        var start = StartWithSign(end);
        return At(start - 1)?.Is("^") == true && start > 1 ? StartOfPower(start - 2) : start;
    }

    private string Join(int start, int end) => string.Concat(pieces[start..(end + 1)].Select(piece => piece.Text));

    /// <summary>In a/bc and a/b c, the c may stand under the bar or beside it.</summary>
    private void CheckDivisor(int endOfFactor, int startOfNext)
    {
        var start = StartOfPower(endOfFactor);
        if (start < 2 || !pieces[start - 1].Is("/") || At(startOfNext) is not { } next)
        {
            return;
        }

        var top = pieces[start - 2].Text;
        var bottom = Join(start, endOfFactor);
        var between = startOfNext - endOfFactor > 1 ? $" {pieces[endOfFactor + 1].Text} " : next.Space;
        throw new UnclearTextException(
            Choice.Between(
                $"{top}/{bottom}{between}{next.Text}",
                $"{top}/({bottom}*{next.Text})",
                $"{top}/{bottom}*{next.Text}"
            )
        );
    }

    /// <summary>I^2 S and I^2S are plain, but in I^pS or 2^-k t the next factor may be raised too.</summary>
    private void CheckExponent(int place)
    {
        var exponent = pieces[place - 1];
        var isSigned = At(place - 2)?.Text is "-" or "+" && At(place - 3)?.Is("^") == true;
        if ((!isSigned && At(place - 2)?.Is("^") != true) || exponent.Kind == PieceKind.Whole)
        {
            return;
        }

        var power = isSigned ? place - 3 : place - 2;
        var baseKind = At(power - 1)?.Kind;
        var isPlainSquare = exponent.Kind == PieceKind.Number && baseKind != PieceKind.Number && !isSigned;
        var isSetApart = pieces[place].Space.Length > 0 && (!isSigned || exponent.Kind == PieceKind.Number);
        if (!isPlainSquare && !isSetApart)
        {
            var raised = Join(power + 1, place - 1);
            var start = $"{At(power - 1)?.Text}^";
            var next = pieces[place];
            throw new UnclearTextException(
                Choice.Between(
                    $"{start}{raised}{next.Space}{next.Text}",
                    $"{start}({raised}*{next.Text})",
                    $"{start}({raised})*{next.Text}"
                )
            );
        }
    }

    /// <summary>Writes e^x as exp(x), unless the text has an e of its own.</summary>
    private void ReplacePowersOfE()
    {
        if (names.Find("e") is not null)
        {
            return;
        }

        for (var i = 0; i + 2 < pieces.Count; i++)
        {
            if (pieces[i] is not { Kind: PieceKind.Name, Text: "e" } || !pieces[i + 1].Is("^"))
            {
                continue;
            }

            var end = pieces[i + 2].IsOperand ? i + 2 : i + 3;
            var exponent = Join(i + 2, end);
            var next = At(end + 1);
            if (next is { Kind: PieceKind.Raised } or { Text: "^" })
            {
                throw new UnclearTextException();
            }

            var goesOn = next is { IsOperand: true } or { Text: "*" or "/" or "x" or "." };
            if (goesOn && pieces[end].Kind != PieceKind.Whole)
            {
                var factor = next!.IsOperand ? $"*{next.Text}" : $"{TextOf(end + 1)}{At(end + 2)?.Text}";
                var written = $"e^{exponent}{(next.IsOperand ? next.Space + next.Text : factor)}";
                throw new UnclearTextException(
                    Choice.Between(written, $"exp({exponent}{factor})", $"exp({exponent}){factor}")
                );
            }

            var isBracketed = end == i + 2 && pieces[end].Kind == PieceKind.Whole && exponent[0] == '(';
            pieces[i] = pieces[i] with
            {
                Kind = PieceKind.Whole,
                Text = isBracketed ? $"exp{exponent}" : $"exp({exponent})",
            };
            pieces.RemoveRange(i + 1, end - i);
        }
    }

    /// <summary>In "μS S", the first S is more likely a subscript of μ than a factor.</summary>
    private void CheckRepeatedCompartments()
    {
        var factors = new List<Piece>();
        foreach (var piece in pieces)
        {
            if (!piece.IsOperand && piece.Text is not ("*" or "x" or "." or "^"))
            {
                factors.Clear();
            }

            if (!IsCompartment(piece))
            {
                continue;
            }

            var name = NameOf(piece);
            var earlier = factors.Find(factor => factor.Text == name);
            if (earlier is not null && (earlier.CutFrom ?? piece.CutFrom) is { } word)
            {
                throw new UnclearTextException(Choice.OfRepeatedFactor(NameTable.Spell(word), name));
            }

            factors.Add(piece with { Text = name });
        }
    }
}
