using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Statistics;

namespace Wabah.Bench;

/// <summary>Times commands and prints each figure beside its target.</summary>
internal sealed class BenchmarkRunner(string tool, string root)
{
    /// <summary>Debian's Python, which has its SciPy.</summary>
    public const string Python = "/usr/bin/python3";

    public string Tool => tool;

    public int MissedCount { get; private set; }

    public string this[string path] => Path.Combine(root, path);

    public static double MeasureSeconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>
    /// The medians of two timings, taken in turns so that a busy moment of the machine falls on both.
    /// </summary>
    public static (double First, double Second) MeasureInTurns(int rounds, Func<double> first, Func<double> second)
    {
        var pairs = Enumerable.Range(0, rounds).Select(_ => (First: first(), Second: second())).ToList();
        return (pairs.Select(pair => pair.First).Median(), pairs.Select(pair => pair.Second).Median());
    }

    public static void RequireAgreement(IEnumerable<double> ours, IEnumerable<double> theirs, double within)
    {
        var a = ours.ToList();
        var b = theirs.ToList();
        var gap = a.Count == b.Count ? a.Zip(b, (x, y) => Math.Abs(x - y)).Aggregate(Math.Max) : double.NaN;
        if (!(gap <= within))
        {
            throw new InvalidOperationException($"The results differ by {gap}, where {within} is allowed.");
        }
    }

    /// <summary>The numbers that a program prints.</summary>
    public static double[] ExecuteForNumbers(string program, params string[] arguments) =>
        [
            .. Execute(program, arguments)
                .Out.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
        ];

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

    /// <summary>A file of the reference data; null, after saying so, where there is none.</summary>
    public string? FindReferenceData(string path)
    {
        var folder = Environment.GetEnvironmentVariable("WABAH_REFERENCE_DATA");
        Console.Write(folder is null ? $"Skipped what needs {path}: WABAH_REFERENCE_DATA is not set.\n" : "");
        return folder is null ? null : Path.GetFullPath(Path.Combine(folder, path), root);
    }

    public double MeasureToolSeconds(params string[] arguments) =>
        Enumerable.Range(0, 7).Select(_ => MeasureSeconds(() => Execute(tool, arguments))).Median();

    /// <summary>The tool's peak resident memory.</summary>
    public double MeasureToolMegabytes(params string[] arguments) =>
        double.Parse(
            Execute("/usr/bin/time", ["-f", "%M", tool, .. arguments]).Error.Trim().Split('\n')[^1],
            CultureInfo.InvariantCulture
        ) / 1024;

    public void ReportSpeedUp(string what, (double Ours, double Theirs) times, string unit, double target)
    {
        var ratio = times.Theirs / times.Ours;
        Show(
            what,
            ratio,
            "times",
            ratio >= target,
            $"at least {target:G3} ({times.Ours:G3} against {times.Theirs:G4} {unit})"
        );
    }

    public void ReportAtMost(string what, double value, double target, string unit) =>
        Show(what, value, unit, value <= target, $"at most {target}");

    private void Show(string what, double value, string unit, bool met, string target)
    {
        MissedCount += met ? 0 : 1;
        Console.WriteLine($"{what, -58} {value, 9:G3} {unit, -6} {target}{(met ? "" : "  MISSED")}");
    }
}
