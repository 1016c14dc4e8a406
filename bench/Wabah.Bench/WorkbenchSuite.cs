using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Microsoft.Playwright;
using Wabah.Tests.Support;

namespace Wabah.Bench;

/// <summary>Times how soon a figure follows a slider, on the installed tool's page in Chromium.</summary>
internal static class WorkbenchSuite
{
    private const int MoveCount = 40;

    private static readonly TimeSpan PauseBetweenMoves = TimeSpan.FromMilliseconds(100);

    /// <summary>Moves the slider, and gives the milliseconds until the frame after the figure has changed.</summary>
    private const string MoveSliderScript = """
        value => new Promise(done => {
          const slider = document.querySelector("input[data-name=α]");
          const start = performance.now();
          new MutationObserver((_, observer) => {
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
          }).observe(document.querySelector(".drawing"), { childList: true });
          slider.value = value;
          slider.dispatchEvent(new Event("input", { bubbles: true }));
        })
        """;

    public static void Run(BenchmarkRunner bench)
    {
        File.Copy(bench.PathInRepository("examples/quarantine.wabah"), "live.wabah", overwrite: true);
        var start = new ProcessStartInfo(bench.Tool, "serve live.wabah --port 0 --no-open")
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var server = Process.Start(start)!;
        try
        {
            var address = server.StandardOutput.ReadLine()!;
            var times = MeasureMoves(address).GetAwaiter().GetResult();
            var what = $"slider to figure (nine in ten within {times.Percentile(90):0} ms)";
            bench.ReportAtMost(what, times.Median(), "ms", target: 100);
        }
        finally
        {
            server.Kill();
        }
    }

    private static async Task<List<double>> MeasureMoves(string address)
    {
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Chromium.Launch(playwright);
        var page = await browser.NewPageAsync();
        await page.GotoAsync(address);
        await page.Locator(".view-line").First.WaitForAsync();
        await page.Locator(".drawing").First.WaitForAsync();

        List<double> times = [];
        for (var move = 0; move < MoveCount; move++)
        {
            var alpha = 0.3 + (move / 100.0);
            await Task.Delay(PauseBetweenMoves);
            times.Add(await page.EvaluateAsync<double>(MoveSliderScript, alpha));
        }

        return times;
    }
}
