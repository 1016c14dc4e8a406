using Wabah.Tests.Groups;
using static Microsoft.Playwright.Assertions;

namespace Wabah.Tests.Workbench;

/// <summary>The page of a study with groups.</summary>
public sealed class GroupPageTests : BrowserTest
{
    [Fact]
    public async Task The_tab_compares_the_groups_and_a_line_with_one_number_has_one_slider()
    {
        await Open(GroupStudies.TwoGroupsWith("gamma = 0.25", "gamma = g[young]\ng[a] = 0.25"));
        await Expect(R0).ToContainTextAsync("1.881");
        await Expect(Page.Locator("input[data-name]")).ToHaveCountAsync(3);

        await Button("Groups").ClickAsync();
        var chapter = Page.Locator("#groups");
        await Expect(chapter).ToContainTextAsync("83.3");
        await AssertAccessible();

        await Slider("g[a]").FillAsync("0.13");

        // R0 is in proportion to the time ill: 1.881 × 0.25/0.13.
        await Expect(R0).ToContainTextAsync("3.617");
        Assert.Contains("g[a] = 0.13", await EditorText(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_deaths_stand_above_the_tabs_and_follow_a_slider()
    {
        await Open(SchoolsOrVaccineTests.Question);
        await Expect(Page.Locator(".headlines dd").Last).ToContainTextAsync("403.6");
        await Slider("closed").FillAsync("1");
        await Expect(Page.Locator(".headlines dd").Last).ToContainTextAsync("333.2");
    }
}
