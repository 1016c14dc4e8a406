using System.Diagnostics;

namespace Wabah.Bench;

/// <summary>Times commands and prints each figure beside its target.</summary>
internal sealed class Workshop(string tool, string root)
{
    public string Tool => tool;

    public int Missed { get; private set; }

    public string this[string path] => Path.Combine(root, path);

    /// <summary>The median time of some work, in seconds.</summary>
    public static double Median(int runs, Action work) =>
        Enumerable
            .Range(0, runs)
            .Select(_ =>
            {
                var clock = Stopwatch.StartNew();
                work();
                return clock.Elapsed.TotalSeconds;
            })
            .Order()
            .ElementAt(runs / 2);

    /// <summary>Runs a program to its end, and gives what it wrote.</summary>
    public static (string Out, string Error) Execute(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? (output, error.Result)
            : throw new InvalidOperationException($"{program}: {error.Result}");
    }

    public double Seconds(params string[] arguments) => Median(7, () => Execute(tool, arguments));

    public void AtMost(string what, double value, double target, string unit) =>
        Show(what, value, unit, value <= target, $"at most {target}");

    private void Show(string what, double value, string unit, bool met, string target)
    {
        Missed += met ? 0 : 1;
        Console.WriteLine($"{what,-58} {value,9:G3} {unit,-6} {target}{(met ? "" : "  MISSED")}");
    }
}
