using System.Runtime.CompilerServices;

namespace Wabah.Diagnostics;

/// <summary>
/// Checks the values that a program puts in an options record. A wrong one is the program's fault and not the study's,
/// so it throws at once, with the option's name.
/// </summary>
internal static class OptionCheck
{
    public static int Positive(int value, [CallerMemberName] string option = "")
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, option);
        return value;
    }

    public static int? Positive(int? value, [CallerMemberName] string option = "") =>
        value is null ? null : Positive(value.Value, option);

    public static double? Positive(double? value, [CallerMemberName] string option = "") =>
        Between(value, double.Epsilon, double.MaxValue, option);

    public static double? Between(double? value, double least, double most, [CallerMemberName] string option = "")
    {
        if (value is null || (value >= least && value <= most))
        {
            return value;
        }

        throw new ArgumentOutOfRangeException(option, value, $"It must lie between {least} and {most}.");
    }

    public static string? OneOf(string? value, IReadOnlyList<string> choices, [CallerMemberName] string option = "")
    {
        if (value is null || choices.Contains(value))
        {
            return value;
        }

        throw new ArgumentException($"\"{value}\" is not one of {string.Join(", ", choices)}.", option);
    }
}
