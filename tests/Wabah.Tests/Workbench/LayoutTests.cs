using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Wabah.Tests.Workbench;

/// <summary>The page at a projector and on a phone, and its divider.</summary>
[Collection("Browser")]
public sealed class LayoutTests : BrowserTest
{
    /// <summary>The visible controls that are too small for a finger, and the frames that scroll sideways.</summary>
    private const string ListPhoneFaults = """
        () => {
          const isSmall = ({ offsetWidth: width, offsetHeight: height }) => height > 0 && Math.min(width, height) < 44;
          const controls = document.querySelectorAll(
            ":is(button, select, summary, input, .bar a, .tools label):not([type=checkbox], #editor *, .problems *)");
          const frames = document.querySelectorAll("html, .sheet, .start, .source");
          const tooSmall = [...controls].filter(control => control.checkVisibility() && isSmall(control));
          const tooWide = [...frames].filter(frame => frame.scrollWidth > frame.clientWidth);
          return [...tooSmall, ...tooWide].map(element => element.outerHTML.slice(0, 100));
        }
        """;

    private static readonly LocatorAssertionsToBeInViewportOptions Wholly = new() { Ratio = 1 };

    private ILocator Drawing => Page.Locator(".drawing svg").First;

    [Fact]
    public async Task The_divider_is_remembered_and_a_presentation_holds_its_axis()
    {
        await Open(Sir);
        var divider = Page.GetByRole(AriaRole.Separator);
        await divider.HoverAsync();
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(384, 300);
        await Page.Mouse.UpAsync();
        await divider.PressAsync("ArrowRight");
        await Page.ReloadAsync();
        await Expect(divider).ToHaveAttributeAsync("aria-valuenow", "32");
        await WaitUntilReady();

        await Button("Present").ClickAsync();
        await Expect(Drawing).ToHaveAttributeAsync("aria-label", "All compartments, on one scale.");
        await Expect(Page.Locator("#editor")).ToBeHiddenAsync();
        foreach (var part in (ILocator[])[Drawing, Slider("I(0)"), Page.Locator(".headlines")])
        {
            await Expect(part).ToBeInViewportAsync(Wholly);
        }

        await Slider("N").FillAsync("500");
        await Expect(Page.Locator(".headlines dd").Nth(1)).ToHaveTextAsync(PeakOfSir(500));
        await Expect(Drawing).ToContainTextAsync("1,000");
        await Button("Fit the axis").First.ClickAsync();
        await Expect(Drawing).Not.ToContainTextAsync("1,000");
        await Slider("N").FillAsync("1500");
        await Expect(Page.Locator(".outgrown").First).ToBeInViewportAsync(Wholly);
        await AssertAccessible();

        await Button("Reset").ClickAsync();
        await Expect(Page.Locator(".headlines dd").Nth(1)).ToHaveTextAsync(PeakOfSir(1000));
        await Expect(Drawing).Not.ToContainTextAsync("1,500");

        await Page.Keyboard.PressAsync("Escape");
        await Expect(Page.Locator("#editor")).ToBeVisibleAsync();
        Assert.Equal(Sir, await EditorText());
    }

    [Fact]
    public async Task A_phone_shows_a_slider_with_its_curve_and_an_error_leads_to_the_text()
    {
        async Task AssertFitsPhone() => Assert.Empty(await Page.EvaluateAsync<string[]>(ListPhoneFaults));

        await Page.SetViewportSizeAsync(360, 740);
        Files.Write("own.wabah", Sir);
        await OpenStartPage();
        await Button("own.wabah").WaitForAsync();
        await AssertFitsPhone();

        // The chart is laid out for the phone, so that its type keeps its size.
        await Button("own.wabah").ClickAsync();
        await Expect(Drawing).ToHaveAttributeAsync("width", new Regex(@"^3[0-5]\d"));
        await Expect(Drawing).ToBeInViewportAsync(Wholly);
        await Expect(Slider("beta")).ToBeInViewportAsync(Wholly);
        await Button("Menu").ClickAsync();
        await Page.Locator(".menu summary").ClickAsync();
        await Expect(Button("The study (.wabah)")).ToBeVisibleAsync();
        await AssertFitsPhone();
        await Page.Locator(".menu summary").ClickAsync();
        await Button("Model").ClickAsync();
        await Page.Locator("#parameters").WaitForAsync();
        await AssertFitsPhone();

        await Page.Locator(".monaco-editor").WaitForAsync(new() { State = WaitForSelectorState.Attached });
        await Slider("N").FillAsync("0");
        await Page.Locator(".faults button").First.ClickAsync();
        await Expect(Page.Locator(".monaco-editor.focused")).ToBeVisibleAsync();
        await AssertFitsPhone();
    }

    /// <summary>The closed form, for R0 = 2 and one first case, to the four digits that the page shows.</summary>
    private static string PeakOfSir(double population)
    {
        var threshold = population / 2;
        var peak = population - threshold - (threshold * Math.Log((population - 1) / threshold));
        return peak.ToString("G4", CultureInfo.InvariantCulture);
    }
}
