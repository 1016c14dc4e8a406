using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Reports.Text;

/// <summary>
/// Writes in a report's language. The code gives each sentence in English, and the catalogue translates it.
/// </summary>
internal sealed partial class ReportText(Locale locale, Timeline timeline)
{
    /// <summary>Stands in a table for a figure that does not exist.</summary>
    public const string NoValue = "–";

    private readonly InlineNotation inline = new(locale);

    public Locale Locale => locale;

    public Timeline Timeline => timeline;

    public bool HasDates => timeline.ZeroDate is not null;

    public string Word(MessageTemplate english, string? context = null) => locale.Word(english, context);

    /// <summary>A sentence whose holes hold numbers, dates, expressions or other text.</summary>
    public RichText Say(MessageTemplate english, string? context = null)
    {
        var arguments = english.Arguments;
        return RichText.Join(
            "",
            Hole()
                .Split(locale.Translate(english.Format, context))
                .Select((piece, i) => i % 2 == 0 ? piece : Fill(arguments, piece.Split(':')))
        );
    }

    /// <summary>An expression on one line. A long sum of plain names is shown by its ends.</summary>
    public RichText Formula(Expr expression) =>
        inline.Print(
            expression is Sum { Operands: [var first, var second, _, _, _, _, .., var last] }
            && expression.Operands.All(term => term is Symbol)
                ? new Sum([first, second, new Symbol("…"), last])
                : expression
        );

    public RichText Name(string name) => Formula(new Symbol(name));

    public RichText List(IEnumerable<RichText> items)
    {
        var all = items.ToList();
        return all.Count < 2 ? RichText.Join("", all) : RichText.Join(", ", all.SkipLast(1)) + Word(" and ") + all[^1];
    }

    public string Number(double? value, int digits = 4) =>
        value is { } known && !double.IsNaN(known) ? locale.FormatNumber(known, digits) : NoValue;

    /// <summary>A time within a sentence, with its preposition.</summary>
    public RichText AtTime(double time) =>
        timeline.DateOf(time) is { } date
            ? Say($"on {date} (day\u00A0{System.Math.Floor(time + 1e-9)})")
            : Say($"at {Time(time)}");

    /// <summary>A time without a preposition.</summary>
    public RichText Time(double time) =>
        timeline.DateOf(time) is { } date
            ? locale.FormatDate(date)
            : Formula(Symbol.Time) + $"\u00A0=\u00A0{Number(time)}";

    /// <summary>A time in a table's cell.</summary>
    public string TimeCell(double? time) =>
        time is { } known && timeline.DateOf(known) is { } date ? locale.FormatShortDate(date) : Number(time);

    public RichText Duration(double length) =>
        (HasDates, length) switch
        {
            (true, 1) => Say($"1 day"),
            (true, _) => Say($"{length:3} days"),
            (false, 1) => Say($"1 time unit"),
            (false, _) => Say($"{length:3} time units"),
        };

    public string ScenarioName(ScenarioModel model) => model.IsBaseline ? Word("Baseline") : model.Name;

    public static RichText Bold(RichText text) => RichText.Styled(TextStyle.Bold, text);

    public static RichText Code(string text) => RichText.Styled(TextStyle.Code, text);

    [GeneratedRegex(@"\{([0-9]+(?::[^}]*)?)\}")]
    private static partial Regex Hole();

    private RichText Fill(object?[] arguments, string[] hole) =>
        arguments[int.Parse(hole[0], System.Globalization.CultureInfo.InvariantCulture)] switch
        {
            RichText text => text,
            Expr expression => Formula(expression),
            var other => locale.Format(hole.ElementAtOrDefault(1), other, null),
        };
}
