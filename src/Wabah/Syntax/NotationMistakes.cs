using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>
/// Explains two habits of writing on paper that a study does not allow: factors with no <c>*</c> between them, and
/// commas in numbers. Each error shows the text as it should have been written.
/// </summary>
internal static class NotationMistakes
{
    /// <summary>The length of a group of digits, as in 4 415 000.</summary>
    private const int DigitGroupLength = 3;

    /// <summary>A corrected product is shown with no more factors than this.</summary>
    private const int MaxFactorsShown = 12;

    /// <summary>Reports <c>beta S I</c>, or thousands that are parted by spaces.</summary>
    public static void ReportMissingOperator(Place product, List<OperatorGap> gaps, DiagnosticBag diagnostics)
    {
        var (before, after) = gaps[0];
        var isThousands =
            before.Kind == TokenKind.Number && after is { Kind: TokenKind.Number, Text.Length: DigitGroupLength };
        var pieces = SplitAtGaps(product, gaps).Take(MaxFactorsShown);
        var corrected = string.Join(isThousands ? "_" : "*", pieces);
        var help = isThousands
            ? LocalizedText.Of($"to group thousands, write  {corrected}")
            : LocalizedText.Of($"to multiply, write  {corrected}; a remark needs # before it");
        diagnostics.Error(
            DiagnosticCode.MissingOperator,
            after.Place,
            LocalizedText.Of($"an operator is missing between {before.Place.Excerpt} and {after.Place.Excerpt}"),
            help
        );
    }

    /// <summary>Reports <c>0,62</c> or <c>4,415,000</c>, and gives a node to stand for it.</summary>
    public static FaultySyntax ReportCommaInNumber(Place number, DiagnosticBag diagnostics)
    {
        var written = number.Excerpt;
        diagnostics.Error(
            DiagnosticCode.BadNumber,
            number,
            LocalizedText.Of($"a number cannot hold a comma, as {written} does"),
            HelpForComma(written)
        );
        return new FaultySyntax(number);
    }

    /// <summary>
    /// Finds a number that a decimal comma has cut into two arguments, as in <c>if(t &lt; 5, 0,62, 1)</c>. The signs
    /// are a call with too many arguments, and a comma with a digit close on each side. Null if there is none.
    /// </summary>
    public static Place? FindDecimalComma(CallSyntax call)
    {
        if (!HasTooManyArguments(call))
        {
            return null;
        }

        foreach (var (left, right) in Neighbours(call))
        {
            if (IsCutNumber(left, right))
            {
                var wholePart = left.DescendantsAndSelf().Last();
                var decimals = right.DescendantsAndSelf().First(node => node.Children.Count == 0);
                return wholePart.Place.Through(decimals.Place);
            }
        }

        return null;
    }

    private static IEnumerable<string> SplitAtGaps(Place product, List<OperatorGap> gaps)
    {
        var starts = gaps.Select(gap => gap.After.Place.Start).Prepend(product.Start);
        var ends = gaps.Select(gap => gap.Before.Place.End).Append(product.End);
        return starts.Zip(ends, (start, end) => new Place(product.Source, start, Math.Max(start, end)).Excerpt);
    }

    private static LocalizedText HelpForComma(string written)
    {
        var withPoint = written.Replace('.', '_').Replace(',', '.');
        var withUnderscores = written.Replace(',', '_');
        var asDecimal = LocalizedText.Of($"for a decimal, write  {withPoint}");
        var asThousands = LocalizedText.Of($"to group thousands, write  {withUnderscores}");

        var groups = written.Split(',');
        if (groups.Length > 2 || groups[^1].Contains('.', StringComparison.Ordinal))
        {
            return asThousands;
        }

        // 1,500 could be either, but 0,500 and 1,5 are decimals.
        var mayBeThousands = groups[^1].Length == DigitGroupLength && groups[0] != "0";
        return mayBeThousands ? LocalizedText.Verbatim($"{asDecimal}; {asThousands}") : asDecimal;
    }

    private static bool HasTooManyArguments(CallSyntax call)
    {
        if (!Function.ByName.TryGetValue(call.Head.Name, out var function))
        {
            // An outcome or a value at a time. Of these, only end_time(I, 0.5) takes two.
            return call.Arguments.Count > (call.Head.Name == "end_time" ? 2 : 1);
        }

        if (call.Arguments.Count <= function.Arity)
        {
            return false;
        }

        // These take any number. So max(1,5,3) stands, and only uneven spacing, as in max(I, 0,62), is suspect.
        var takesAnyNumber = function == Function.Min || function == Function.Max;
        return !takesAnyNumber || !Neighbours(call).All(pair => HaveOnlyCommaBetween(pair.Left, pair.Right));
    }

    private static IEnumerable<(SyntaxNode Left, SyntaxNode Right)> Neighbours(CallSyntax call) =>
        call.Arguments.Zip(call.Arguments.Skip(1));

    private static bool HaveOnlyCommaBetween(SyntaxNode left, SyntaxNode right) =>
        right.Place.Start == left.Place.End + 1;

    private static bool IsCutNumber(SyntaxNode left, SyntaxNode right)
    {
        var text = left.Place.Source.Text;
        var comma = left.Place.End;
        if (
            !HaveOnlyCommaBetween(left, right)
            || !char.IsAsciiDigit(text[comma - 1])
            || !char.IsAsciiDigit(text[comma + 1])
        )
        {
            return false;
        }

        // The digit before the comma must end a number, and not a name such as I2.
        return left.DescendantsAndSelf().Any(node => node is NumberSyntax && node.Place.End == comma);
    }
}

/// <summary>Two tokens that stand side by side where an operator should part them.</summary>
internal readonly record struct OperatorGap(Token Before, Token After);
