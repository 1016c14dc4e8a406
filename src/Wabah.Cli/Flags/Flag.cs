using System.CommandLine;
using System.Globalization;
using Wabah.Syntax;

namespace Wabah.Cli.Flags;

/// <summary>Makes the kinds of flag that several commands have.</summary>
internal static class Flag
{
    public static void AddFlags(this Command command, params IEnumerable<Option> flags)
    {
        foreach (var flag in flags)
        {
            command.Add(flag);
        }
    }

    /// <summary>A flag that is either given or not.</summary>
    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    /// <param name="name">The flag.</param>
    /// <param name="valueName">What the help calls its value.</param>
    /// <param name="description">What it does.</param>
    public static Option<string> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    /// <summary>The same, for a flag that may be given several times.</summary>
    public static Option<string[]> Repeated(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    public static Option<string> Choice(string name, string description, params string[] choices) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(choices);

    public static Option<string> Output(string description) =>
        new("--output", "-o") { Description = description, HelpName = "FILE" };

    public static Option<string> Language() => Choice("--lang", "English or Indonesian", "en", "id").WithDefault("en");

    public static Option<string> WithDefault(this Option<string> flag, string value)
    {
        flag.DefaultValueFactory = _ => value;
        return flag;
    }

    public static Option<T> AsRequired<T>(this Option<T> flag)
    {
        flag.Required = true;
        return flag;
    }

    /// <summary>A flag that takes a whole number of 1 or more, which may be written as 1e6 or 10_000.</summary>
    public static Option<int?> Count(string name, string description, string valueName = "N") =>
        new(name)
        {
            Description = description,
            HelpName = valueName,
            CustomParser = argument =>
            {
                var text = argument.Tokens[0].Value;
                var count = TypedNumber.Parse(text);
                if (count is >= 1 and <= int.MaxValue && double.IsInteger(count))
                {
                    return (int)count;
                }

                argument.AddError($"{name} takes a whole number of 1 or more, not {text}");
                return null;
            },
        };

    /// <summary>A flag that takes a number above 0, and within any bounds that are given.</summary>
    public static Option<double?> Positive(
        string name,
        string description,
        double least = 0,
        double most = double.MaxValue
    ) =>
        new(name)
        {
            Description = description,
            HelpName = "NUMBER",
            CustomParser = argument =>
            {
                var text = argument.Tokens[0].Value;
                var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
                if (isNumber && value > 0 && value >= least && value <= most)
                {
                    return value;
                }

                var range =
                    least > 0 ? FormattableString.Invariant($"from {least:0e0} to {most}") : "above 0, such as 0.5";
                argument.AddError($"{name} takes a number {range}, not {text}");
                return null;
            },
        };
}
