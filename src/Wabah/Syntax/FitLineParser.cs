using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>Reads what follows the word <c>fit</c>: a name, and its range, its prior and its changes.</summary>
internal sealed class FitLineParser(TokenReader tokens, ExpressionParser expressions)
{
    public FitStatement Parse()
    {
        var help = LocalizedText.Of(
            "write  fit beta in 0.01 to 2  and perhaps  changing every 14  or  changing at 2020-04-17"
        );
        var name = tokens.ExpectName(LocalizedText.Of("a parameter"), help);
        var fit = new FitStatement(name, IsInitial: tokens.AcceptZeroInBrackets());

        // The range, the prior and the changes may come in any order, each once.
        while (!tokens.Failed)
        {
            if (fit.Range is null && tokens.Accept("in"))
            {
                var low = expressions.Parse();
                tokens.Expect("to", help);
                var high = expressions.Parse();
                fit = fit with { Range = (low, high) };
            }
            else if (fit.Prior is null && tokens.Accept("~"))
            {
                fit = fit with { Prior = expressions.Parse() };
            }
            else if (fit is { ChangeInterval: null, ChangeTimes: [] } && tokens.Accept("changing"))
            {
                fit = ParseChanging(fit, help);
            }
            else
            {
                break;
            }
        }

        if (fit is { Range: null, Prior: null })
        {
            tokens.FailExpected(LocalizedText.Of("a range"), help);
        }

        return fit;
    }

    private FitStatement ParseChanging(FitStatement fit, LocalizedText help)
    {
        if (tokens.Accept("at"))
        {
            return fit with { ChangeTimes = tokens.ReadList(expressions.Parse) };
        }

        var interval = tokens.Accept("every")
            ? expressions.Parse()
            : tokens.FailExpected(LocalizedText.Of("at or every"), help);
        return fit with { ChangeInterval = interval };
    }
}
