using Wabah.Localization;

namespace Wabah.Syntax;

/// <summary>Reads what follows the word <c>data</c>: a file's name, and the options for reading it.</summary>
internal sealed class DataLineParser(TokenReader tokens)
{
    /// <summary>The words that may follow the file's name on a data line.</summary>
    private static readonly HashSet<string> DataOptionWords = ["where", "sheet", "time", "year", "dates", "decimal"];

    public DataStatement Parse()
    {
        var help = LocalizedText.Of("write  data \"cases.csv\"");
        var file = tokens.ExpectQuoted(LocalizedText.Of("a file name in quotes"), help);
        var filters = new List<(QuotedSyntax Column, QuotedSyntax Value)>();
        var options = new Dictionary<string, QuotedSyntax>();
        while (IsDataOption(tokens.Current) && !options.ContainsKey(tokens.Current.Text))
        {
            var option = tokens.Next().Text;
            if (option == "where")
            {
                filters.AddRange(tokens.ReadList(ParseFilter, separator: "and"));
            }
            else
            {
                options[option] = ParseDataOptionValue(option);
            }
        }

        return new DataStatement(file, filters, options);
    }

    private static bool IsDataOption(Token token) =>
        token.Kind == TokenKind.Name && DataOptionWords.Contains(token.Text);

    private QuotedSyntax ParseDataOptionValue(string option)
    {
        if (option == "year" && tokens.Current.Kind == TokenKind.Number)
        {
            var year = tokens.Next();
            return new QuotedSyntax(year.Place, year.Text);
        }

        return tokens.ExpectQuoted(LocalizedText.Of("a value in quotes"), LocalizedText.Of($"write  {option} \"…\""));
    }

    private (QuotedSyntax Column, QuotedSyntax Value) ParseFilter()
    {
        var help = LocalizedText.Of("write  where \"Province\" = \"Bali\"");
        var column = tokens.ExpectQuoted(LocalizedText.Of("a column's name in quotes"), help);
        tokens.Expect("=", help);
        var value = tokens.ExpectQuoted(LocalizedText.Of("a value in quotes"), help);
        return (column, value);
    }
}
