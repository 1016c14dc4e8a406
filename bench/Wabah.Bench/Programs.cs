using System.Diagnostics;
using System.Globalization;

namespace Wabah.Bench;

/// <summary>
/// Runs other programs: the installed tool, the compilers, and the peers that Wabah is compared with.
/// </summary>
internal static class Programs
{
    /// <summary>Debian's Python, which has its SciPy.</summary>
    public const string Python = "/usr/bin/python3";

    /// <summary>Runs a program to its end, and gives what it wrote.</summary>
    /// <exception cref="InvalidOperationException">The program failed.</exception>
    public static (string Out, string Error) Execute(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program}: {error.Result}");
        }

        return (output, error.Result);
    }

    /// <summary>Runs one of the programs in bench/peers, which time themselves.</summary>
    public static PeerOutput ExecutePeer(string program, params string[] arguments)
    {
        var words = Execute(program, arguments).Out.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var numbers = Array.ConvertAll(words, word => double.Parse(word, CultureInfo.InvariantCulture));
        return new PeerOutput(numbers[0], numbers.ElementAtOrDefault(1), numbers.ElementAtOrDefault(2));
    }
}

/// <summary>The numbers that a peer prints, in this order. Those that it leaves out are 0.</summary>
/// <param name="Seconds">The time that its work took, without its start-up.</param>
/// <param name="Result">A summary of its answer, to check against ours.</param>
/// <param name="StandardError">The standard error of that summary, if the work is random.</param>
internal readonly record struct PeerOutput(double Seconds, double Result, double StandardError);
