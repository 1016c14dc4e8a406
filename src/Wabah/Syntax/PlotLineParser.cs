using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>Reads what follows the word <c>plot</c>: what is drawn, and then what is varied.</summary>
internal sealed class PlotLineParser(TokenReader tokens, ExpressionParser expressions)
{
    private static LocalizedText HelpForValues => LocalizedText.Of("write  plot I for beta = 0.2, 0.3, 0.4");

    private static LocalizedText HelpForRange => LocalizedText.Of("write  plot R0 over beta in 0.1 to 1");

    public PlotStatement Parse()
    {
        if (tokens.IsAtEnd)
        {
            tokens.FailExpected(LocalizedText.Of("what to draw"), LocalizedText.Of("write  plot S, I"));
        }

        var subjects = tokens.ReadList(expressions.ParseInPlot);
        if (tokens.Accept("for"))
        {
            return new PlotStatement(subjects, [ParseValues()], HasRanges: false);
        }

        if (tokens.Accept("over"))
        {
            var ranges = tokens.ReadList(ParseRange);
            ExpectEnd(LocalizedText.Of("write  plot R0 over beta in 0.1 to 1, gamma in 0.05 to 0.5"));
            return new PlotStatement(subjects, ranges, HasRanges: true);
        }

        ExpectEnd(LocalizedText.Of("write  plot S, I  for several curves, and  *  to multiply"));
        return new PlotStatement(subjects, [], HasRanges: false);
    }

    private void ExpectEnd(LocalizedText help)
    {
        if (!tokens.IsAtEnd)
        {
            tokens.FailExpected(LocalizedText.Of("a comma or the end"), help);
        }
    }

    private PlotFactorSyntax ParseValues()
    {
        var factor = ParseName(HelpForValues);
        tokens.Expect("=", HelpForValues);
        var values = tokens.ReadList(ParseValue);
        ExpectEnd(
            LocalizedText.Of("list the values of one parameter, with commas; to change several, write scenarios")
        );
        return factor with { Values = values };
    }

    /// <summary>In <c>0.2,0.3</c> the comma parts two values. But <c>1,5</c> may be one value or two.</summary>
    private SyntaxNode ParseValue()
    {
        var first = tokens.Current;
        var second = tokens.Peek(2);
        var areNumbers = first.Kind == TokenKind.Number && tokens.Matches(1, ",") && second.Kind == TokenKind.Number;
        if (!areNumbers || !tokens.Peek(1).Touches(second))
        {
            return expressions.ParseInPlot();
        }

        if ((first.Text + second.Text).Contains('.', StringComparison.Ordinal))
        {
            return new NumberSyntax(tokens.Next().Place, first.Value);
        }

        var place = first.Place.Through(second.Place);
        return tokens.Fail(
            DiagnosticCode.UnexpectedToken,
            place,
            LocalizedText.Of($"{place.Excerpt} could be one value or two"),
            LocalizedText.Of("write decimals with a point, and put a space after each comma:  0.5, 1, 2")
        );
    }

    private PlotFactorSyntax ParseRange()
    {
        var factor = ParseName(HelpForRange);
        tokens.Expect("in", HelpForRange);
        var low = expressions.ParseInPlot();
        tokens.Expect("to", HelpForRange);
        return factor with { Values = [low, expressions.ParseInPlot()] };
    }

    private PlotFactorSyntax ParseName(LocalizedText help)
    {
        var name = tokens.ExpectName(LocalizedText.Of("a parameter"), help);
        return new PlotFactorSyntax(name, IsInitial: tokens.AcceptZeroInBrackets(), []);
    }
}
