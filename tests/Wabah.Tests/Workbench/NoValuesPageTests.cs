using Wabah.Tests.Analysis;
using static Microsoft.Playwright.Assertions;

namespace Wabah.Tests.Workbench;

/// <summary>A study that has only its equations, on the live page.</summary>
[Collection("Browser")]
public sealed class NoValuesPageTests : BrowserTest
{
    [Fact]
    public async Task It_shows_the_algebra_and_no_slider_or_number()
    {
        await Open(FormulaStudies.NoValues);
        await Expect(Page.Locator(".sheet")).ToContainTextAsync("the results are formulas");
        await Expect(Page.Locator("input[type=range]")).ToHaveCountAsync(0);
        await Expect(Page.Locator(".headlines dd")).ToHaveTextAsync("–");

        await Button("R₀ and stability").ClickAsync();

        await Expect(Page.Locator(".slow:not(.pending)")).ToContainTextAsync("globally asymptotically stable");
        await AssertAccessible();
    }
}
