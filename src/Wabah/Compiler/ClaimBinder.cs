using System.Globalization;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// Binds one scenario's <c>claim</c> lines, each of which pairs an outcome with a published number or date.
/// </summary>
internal sealed class ClaimBinder(BoundScenario scenario, OutcomeBinder outcomes, DiagnosticBag diagnostics)
{
    /// <summary>
    /// The place of a figure's last digit is held within this, so that ten to that power is a double.
    /// </summary>
    private const int MaxDecimals = 300;

    /// <summary>The claims, without those that have errors.</summary>
    public List<Claim> BindAll() => [.. scenario.Statements.OfType<ClaimStatement>().Select(Bind).OfType<Claim>()];

    /// <summary>The place of a number's last written digit: 2 for 0.25, and -4 for 1.2e5.</summary>
    private static int CountDecimals(string number)
    {
        var mantissa = number;
        var exponent = 0.0;
        var exponentMark = number.IndexOfAny(['e', 'E']);
        if (exponentMark >= 0)
        {
            mantissa = number[..exponentMark];
            exponent = double.Parse(number[(exponentMark + 1)..], CultureInfo.InvariantCulture);
        }

        var point = mantissa.IndexOf('.');
        var digitsAfterPoint = point < 0 ? 0 : mantissa.Length - point - 1;
        return (int)Math.Clamp(digitsAfterPoint - exponent, -MaxDecimals, MaxDecimals);
    }

    private Claim? Bind(ClaimStatement line)
    {
        var outcome = outcomes.Bind(line.Outcome);
        var figure = line.ClaimedValue;
        if (figure.Kind == TokenKind.Date)
        {
            return BindDateClaim(line, outcome);
        }

        return new Claim(scenario.Name, outcome, figure.Value, CountDecimals(figure.Text), line);
    }

    private Claim? BindDateClaim(ClaimStatement line, Outcome outcome)
    {
        var figure = line.ClaimedValue;
        if (!outcome.IsTime && !ExpressionBinder.IsFaulty(outcome.Formula))
        {
            diagnostics.Error(
                DiagnosticCode.BadOutcome,
                figure.Place,
                LocalizedText.Of($"{line.Outcome.Place.Excerpt} is not a time, so it cannot be a date"),
                LocalizedText.Of("give a number")
            );
            return null;
        }

        var date = new DateSyntax(figure.Place, DateOnly.FromDayNumber((int)figure.Value));
        if (scenario.Binder.Bind(date, BindingContext.Plain) is not NamedConstant time)
        {
            return null;
        }

        return new Claim(scenario.Name, outcome, time.Value, Decimals: 0, line);
    }
}
