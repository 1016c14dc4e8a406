using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Microsoft.Playwright;
using Wabah.Tests.Support;

namespace Wabah.Bench;

/// <summary>The installed tool's page in Chromium, timed by the page's own clock.</summary>
internal static class WorkbenchSuite
{
    /// <summary>From a slider's event until the frame after the figure has changed.</summary>
    private const string Move = """
        value => new Promise(done => {
          const [slider, start] = [document.querySelector("input[data-name=α]"), performance.now()];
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
        File.Copy(bench["examples/quarantine.wabah"], "live.wabah", overwrite: true);
        using var server = Process.Start(
            new ProcessStartInfo(bench.Tool, "serve live.wabah --port 0 --no-open")
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        try
        {
            var times = Measure(server.StandardOutput.ReadLine()!).GetAwaiter().GetResult();
            bench.ReportAtMost(
                $"slider to figure (nine in ten within {times.Percentile(90):0} ms)",
                times.Median(),
                100,
                "ms"
            );
        }
        finally
        {
            server.Kill();
        }
    }

    private static async Task<List<double>> Measure(string address)
    {
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Chromium.Launch(playwright);
        var page = await browser.NewPageAsync();
        await page.GotoAsync(address);
        await page.Locator(".view-line").First.WaitForAsync();
        await page.Locator(".drawing").First.WaitForAsync();
        List<double> times = [];
        for (var k = 0; k < 40; k++)
        {
            await Task.Delay(100);
            times.Add(await page.EvaluateAsync<double>(Move, 0.3 + (k / 100.0)));
        }

        return times;
    }
}
