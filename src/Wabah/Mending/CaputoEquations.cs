using System.Text.RegularExpressions;
using static Wabah.Mending.Patterns;

namespace Wabah.Mending;

/// <summary>
/// Restates D^α S = … as dS/dt = …, with one <c>order</c> line. A study has one order for all its equations, so a text
/// with several, or with ordinary equations among them, is left. So is a derivative that is marked as another kind than
/// Caputo's.
/// </summary>
/// <param name="First">The passage before which the order line goes; null if none is needed.</param>
/// <param name="Order">The order.</param>
internal sealed partial record CaputoEquations(Passage? First, string Order)
{
    /// <summary>A word must be followed by a space. A Greek letter need not be, as in D^αS.</summary>
    private const string Exponent =
        @"\^\s*(?:\{\s*(?<order>\p{L}+|0[.,][0-9]+)\s*\}|(?<order>[α-ω]|[a-z]+(?![\p{L}0-9])|0[.,][0-9]+))";

    /// <summary>The C for Caputo and the 0 for the start, which stand before the D.</summary>
    private const string Marks = @"(?:(?:\{\s*\}|\^\s*(?:[Cc]|\{\s*[Cc]\s*\})|_(?:0|\{0\})|[Ccᶜ₀])\s*)*";

    private const string OfT = @"(?:_(?:t|\{t\}|\*|\{\*\})|ₜ)?";
    private const string Name = $@"\s*(?<name>{Word}){OfTime}\s*";

    private static readonly CaputoEquations None = new(First: null, Order: "");

    public static CaputoEquations Restate(List<Passage> passages)
    {
        var fractional = passages.FindAll(passage => !passage.IsTooLong && Derivative().IsMatch(passage.Code));
        var orders = fractional
            .SelectMany(passage => Derivative().Matches(passage.Code))
            .SelectMany(derivative => derivative.Groups["order"].Captures)
            .Select(order => order.Value.Replace(',', '.'));
        var orderLine = passages.Find(passage => KeywordLines.InEnglish(passage.Keyword ?? "") == "order");
        if (orders.Distinct().ToList() is not [var order])
        {
            return None;
        }

        var fitsTheRest = orderLine is null
            ? !passages.Exists(passage => OtherEquation().IsMatch(Derivative().Replace(passage.Code, "")))
            : NameTable.KeyOf(orderLine.Code.Trim()[orderLine.Keyword!.Length..].Trim()) == NameTable.KeyOf(order);
        if (!fitsTheRest)
        {
            return None;
        }

        foreach (var passage in fractional)
        {
            passage.Restate(Derivative().Replace(passage.Code, "d${name}/dt "));
        }

        return new CaputoEquations(orderLine is null ? fractional[0] : null, order);
    }

    public string? OrderLineBefore(Passage passage) => passage == First ? $"order {Order}" : null;

    [GeneratedRegex(
        $@"(?<=(?:^|[,;{RowBreak}])[\s{{]*)(?:{Marks}D{OfT}{Exponent}{OfT}{Name}"
            + $@"|d{Exponent}{Name}/\s*dt{Exponent}\s*"
            + $@"|\\frac\s*\{{\s*d{Exponent}{Name}\}}\s*\{{\s*d\s*t{Exponent}\s*\}}\s*)(?=[{RowBreak}\s]*=)"
    )]
    private static partial Regex Derivative();

    /// <summary>A flow, or a left side with a dt, a prime, a dot or a derivative of another kind.</summary>
    [GeneratedRegex(@"(?:(?<!\p{L})d\s*t\b[\s})]*|['\u0307\u1E00-\u1E8F](?:\(t\))?\s*|D\S*\^[^=]*)=|->")]
    private static partial Regex OtherEquation();
}
