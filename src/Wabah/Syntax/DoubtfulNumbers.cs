using System.Globalization;
using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>
/// Warns of numbers that a study accepts, but that mean something else in a paper: 10.000, which is ten thousand in
/// Indonesian; 5.10^-4, whose point multiplies; and 5 × 10−4, which is how a PDF gives 5 × 10⁻⁴.
/// </summary>
internal sealed partial class DoubtfulNumbers(DiagnosticBag diagnostics)
{
    /// <summary>An exponent is looked for this far after its base, which leaves room for brackets and a sign.</summary>
    private const int MaxTokensToExponent = 5;

    /// <summary>A smaller value with three decimals is usual for a rate.</summary>
    private const double MinValueOfCount = 10;

    /// <summary>
    /// The numbers such as 90.169, which are doubtful only where the rest of the study makes them so.
    /// </summary>
    private readonly List<(Token Number, Statement Statement)> withThreeDecimals = [];
    private readonly HashSet<string> fitted = [];
    private bool groupsThousands;

    public void Check(List<Token> tokens, Statement statement)
    {
        if (statement is FitStatement fit)
        {
            fitted.Add(fit.Subject);
        }

        CheckSignCondition(statement);
        foreach (var (i, token) in tokens.Index().Where(entry => entry.Item.Kind == TokenKind.Number))
        {
            CheckPointAsTimes(token, tokens.Skip(i + 1).Take(MaxTokensToExponent).ToList());
            CheckLostPower(tokens, i);
            groupsThousands |= token.Place.Text.Count(sign => sign == '_') > 1;

            // A claim's zeros say how closely it is checked, and a mantissa has no thousands.
            var isMantissa = tokens.ElementAtOrDefault(i + 2).Text == "10";
            if (statement is not ClaimStatement && !isMantissa && LooksLikeThousands().IsMatch(token.Place.Text))
            {
                withThreeDecimals.Add((token, statement));
            }
        }
    }

    /// <summary>Warns of the numbers that may be thousands, once all the statements are known.</summary>
    public void Finish()
    {
        foreach (var (number, statement) in withThreeDecimals)
        {
            if (number.Text.EndsWith('0') || MayCountPeople(statement, number))
            {
                WarnOfThousands(number);
            }
        }
    }

    /// <summary>
    /// A rate such as 1.428 is usual. But a population or an initial value seldom has just three decimals, unless it is
    /// an estimate, or the model is not one of people.
    /// </summary>
    private bool MayCountPeople(Statement statement, Token number) =>
        statement switch
        {
            InitialValueStatement initial => !fitted.Contains($"{initial.Compartment.Name}(0)"),
            DefinitionStatement definition when SizeName().IsMatch(MemberName.FamilyOf(definition.Name.Name)) =>
                !fitted.Contains(definition.Name.Name),
            DefinitionStatement definition => groupsThousands
                && number.Value >= MinValueOfCount
                && !fitted.Contains(definition.Name.Name),
            _ => false,
        };

    private void WarnOfThousands(Token number)
    {
        var written = number.Text;
        var shortest = number.Value.ToString(CultureInfo.InvariantCulture);
        var asDecimal = shortest == written ? written + "0" : shortest;
        var asThousands = written.Replace(".", "", StringComparison.Ordinal);
        Warn(
            number.Place,
            LocalizedText.Of($"the point in {written} is a decimal point, so this is not {asThousands}"),
            LocalizedText.Of($"for thousands, write  {asThousands}; if the decimal is meant, write  {asDecimal}")
        );
    }

    /// <summary>A paper's "S(0) = 990 > 0" remarks on a value. Here it is a comparison, which is 1.</summary>
    private void CheckSignCondition(Statement statement)
    {
        var formula = statement switch
        {
            InitialValueStatement initial => initial.Value,
            DefinitionStatement { Value.Children: [NumberSyntax, _] } definition => definition.Value,
            _ => null,
        };
        if (formula is OperationSyntax { Operator: ">" or ">=", Operands: [var value, NumberSyntax { Value: 0 }] })
        {
            Warn(
                formula.Place,
                LocalizedText.Of($"{formula.Place.Excerpt} is a comparison, so its value is 1 or 0"),
                LocalizedText.Of($"for the value itself, write only  {value.Place.Excerpt}")
            );
        }
    }

    private void CheckPointAsTimes(Token number, List<Token> following)
    {
        if (PointAndTen().Match(number.Text) is not { Success: true } match || following is not [{ Text: "^" }, ..])
        {
            return;
        }

        var last = following.FindIndex(token => token.Kind is TokenKind.Number or TokenKind.Name);
        if (last < 0 || following[last].Kind != TokenKind.Number)
        {
            return;
        }

        var isNegative = following.Take(last).Any(token => token.Is("-"));
        var exponent = (isNegative ? -following[last].Value : following[last].Value).ToString(
            CultureInfo.InvariantCulture
        );
        var factor = match.Groups["factor"].Value;
        Warn(
            number.Place.Through(following[last].Place),
            LocalizedText.Of($"this is {factor}.1 to the power {exponent}, and not {factor} times a power of ten"),
            LocalizedText.Of($"for a power of ten, write  {factor}e{exponent}")
        );
    }

    /// <summary>Looks at a 10 that follows a number and a multiplication sign, or that starts a value.</summary>
    private void CheckLostPower(List<Token> tokens, int place)
    {
        var ten = tokens[place];
        var isMultiplied = place >= 2 && tokens[place - 1].Is("*") && tokens[place - 2].Kind == TokenKind.Number;
        var startsValue = place >= 1 && tokens[place - 1].Is("=");

        // The digits after a decimal comma are no number of their own.
        isMultiplied &= !(place >= 3 && tokens[place - 3].Is(",") && tokens[place - 3].Touches(tokens[place - 2]));
        var first = isMultiplied ? tokens[place - 2] : ten;
        var factor = isMultiplied ? first.Text : "1";
        if (ten.Text == "10" && (isMultiplied || (startsValue && place + 3 == tokens.Count)))
        {
            if (
                tokens.Skip(place + 1).Take(2).ToList() is [{ Text: "-" } minus, { Kind: TokenKind.Number } digits]
                && ten.Touches(minus)
                && minus.Touches(digits)
                && digits.Text.All(char.IsAsciiDigit)
            )
            {
                var written = first.Place.Through(digits.Place);
                Warn(
                    written,
                    LocalizedText.Of($"{written.Excerpt} is a subtraction, and not a power of ten"),
                    LocalizedText.Of($"for a power of ten, write  {factor}e{"-" + digits.Text}")
                );
            }
        }
        else if (isMultiplied && place + 1 == tokens.Count && TenAndDigit().IsMatch(ten.Text))
        {
            Warn(
                first.Place.Through(ten.Place),
                LocalizedText.Of($"this multiplies by {ten.Text}, and not by a power of ten"),
                LocalizedText.Of($"for a power of ten, write  {factor}e{ten.Text[2..]}")
            );
        }
    }

    private void Warn(Place place, LocalizedText message, LocalizedText help) =>
        diagnostics.Warn(DiagnosticCode.DoubtfulReading, place, message, help);

    [GeneratedRegex(@"^[1-9][0-9]{0,2}\.[0-9]{3}$")]
    private static partial Regex LooksLikeThousands();

    [GeneratedRegex(@"^(?<factor>[0-9]+)\.10$")]
    private static partial Regex PointAndTen();

    [GeneratedRegex("^10[2-9]$")]
    private static partial Regex TenAndDigit();

    /// <summary>The usual names of a population, of its births, and of an initial value: N, Nh, Λ, S0.</summary>
    [GeneratedRegex("^(?:N_?[A-Za-z0-9]?|(?:Λ|Lambda|Π|Pi)_?[a-z]?|[A-QS-Z]_?[a-z]?_?0)$")]
    private static partial Regex SizeName();
}
