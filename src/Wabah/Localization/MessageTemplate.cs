using System.Runtime.CompilerServices;
using System.Text;

namespace Wabah.Localization;

/// <summary>
/// An English sentence, with the values for its holes kept apart. The compiler makes one from a string in the code:
/// <c>$"{name} peaks at {peak:3}"</c> has the format <c>{0} peaks at {1:3}</c>, which is its key in the catalogue.
/// </summary>
[InterpolatedStringHandler]
internal readonly struct MessageTemplate(int literalLength, int formattedCount)
{
    private readonly StringBuilder format = new(literalLength);
    private readonly List<object?> arguments = new(formattedCount);

    public string Format => format.ToString();

    public object?[] Arguments => [.. arguments];

    public static implicit operator MessageTemplate(string text)
    {
        var template = new MessageTemplate(text.Length, 0);
        template.AppendLiteral(text);
        return template;
    }

    /// <summary>Adds words. A long sentence is written over several lines in the code, and read as one.</summary>
    public void AppendLiteral(string text)
    {
        var escaped = text.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal);
        format.Append(escaped.ReplaceLineEndings(" "));
    }

    /// <summary>Adds a hole. <see cref="Locale.Format"/> says what it can hold, and what its format means.</summary>
    public void AppendFormatted(object? value, string? format = null)
    {
        this.format.Append('{').Append(arguments.Count);
        if (format is not null)
        {
            this.format.Append(':').Append(format);
        }

        this.format.Append('}');

        // A translation is written later, by when a list may have changed.
        arguments.Add(value is IEnumerable<string> items ? items.ToList() : value);
    }
}
