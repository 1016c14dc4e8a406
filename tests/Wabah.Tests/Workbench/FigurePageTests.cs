using Microsoft.Playwright;
using Wabah.Localization;
using static Microsoft.Playwright.Assertions;

namespace Wabah.Tests.Workbench;

/// <summary>The forms for figures, the kept scenario, and the jobs of stochastic runs and backtests.</summary>
public sealed class FigurePageTests : BrowserTest
{
    [Fact]
    public async Task The_form_writes_each_kind_of_plot_line_and_the_figures_follow_a_slider()
    {
        await Open(Sir);
        await Button("Figures").ClickAsync();
        var figures = Page.Locator("#plots figure");
        await Page.GetByLabel("Values, with").FillAsync("0,3; x");
        await Button("Add the figure").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Alert).Filter(new() { HasText = "Type a number" })).ToBeVisibleAsync();
        await Page.GetByLabel("Values, with").FillAsync("0,3; 1/2");

        foreach (var (i, kind) in ((string[])["Values", "Range", "Scenarios", "Prcc"]).Index())
        {
            await Page.GetByLabel("Kind of figure").SelectOptionAsync(kind);
            await Button("Add the figure").ClickAsync();
            await Expect(figures).ToHaveCountAsync(i + 1);
        }

        await AssertAccessible();
        Assert.EndsWith(
            """
            time 0 to 100

            plot I for beta = 0.3, 1/2
            plot R0 over beta in 0.1 to 0.75
            plot I
            plot prcc(peak(I)) over beta in 0.375 to 0.625, gamma in 0.188 to 0.312

            """,
            await EditorText(),
            StringComparison.Ordinal
        );

        await Slider("gamma").FillAsync("0.4");
        await Expect(Page.Locator("#plots")).ToContainTextAsync("passes 1 at β = 0.4.");
    }

    [Fact]
    public async Task A_kept_scenario_holds_what_the_sliders_changed_and_not_what_was_typed()
    {
        await Open(Sir.Replace("gamma = 0.25", "gamma = 1/4   # recovery", StringComparison.Ordinal));
        await Button("Keep as scenario").ClickAsync();
        await Expect(Page.GetByText("no slider has been moved")).ToBeVisibleAsync();

        await Slider("beta").FillAsync("0.75");
        await Expect(R0).ToHaveTextAsync("3");
        var typed = (await EditorText()).Replace("beta = 0.75", "beta = 1", StringComparison.Ordinal);
        await Page.EvaluateAsync("text => monaco.editor.getModels()[0].setValue(text)", typed);
        await Expect(R0).ToHaveTextAsync("4");

        await Slider("gamma").FillAsync("0.4");
        await Slider("gamma").FillAsync("0.5");
        await Slider("I(0)").FillAsync("2");
        await Expect(R0).ToHaveTextAsync("2");
        await Button("Keep as scenario").ClickAsync();
        await Expect(R0).ToHaveTextAsync("4");
        Assert.Equal(typed + "\nscenario \"γ = 0.5, I(0) = 2\"\n  gamma = 0.5\n  I(0) = 2\n", await EditorText());
    }

    [Fact]
    public async Task A_finished_fit_and_a_moved_slider_outlive_a_change_of_language()
    {
        var infected = Run(Sir).Series("I").Take(43).Select((value, day) => $"{day},{Math.Round(value)}\n").ToList();
        Files.Write("ill.csv", "day,Ill\n" + string.Concat(infected));
        await Open(Sir + "data \"ill.csv\"\nobserve I = \"Ill\"\nfit beta in 0.1 to 1\n");
        await Slider("I(0)").FillAsync("2");
        await Expect(Page.GetByLabel("Type the value of I(0)")).ToHaveValueAsync("2");
        await Button("Data and fit").ClickAsync();
        await Button("Fit beta").ClickAsync();
        await Expect(Page.Locator("#fit h2")).ToHaveTextAsync("Fit to the data");

        await Page.GetByRole(AriaRole.Link, new() { Name = "Indonesia" }).ClickAsync();
        await Expect(Page.Locator("#fit h2")).ToHaveTextAsync(Locale.Indonesian.Word("Fit to the data"));
        Assert.True(await Page.Locator(".tabs").EvaluateAsync<bool>("row => row.scrollWidth <= row.clientWidth"));

        await Page.GetByRole(AriaRole.Link, new() { Name = "English" }).ClickAsync();
        await Expect(Button("Put the estimates in the text")).ToBeVisibleAsync();
        Files.Write("ill.csv", "day,Ill\n" + string.Concat(infected.SkipLast(1)));
        await Page.ReloadAsync();
        await Expect(Page.GetByText("The text or the data has changed")).ToBeVisibleAsync();

        await Button("Keep as scenario").ClickAsync();
        await Button("Scenarios").ClickAsync();
        await Expect(Page.Locator(".sheet")).ToContainTextAsync("I(0) = 2");
    }

    [Fact]
    public async Task A_fitted_rate_s_slider_keeps_its_scenario_when_the_language_is_changed()
    {
        var infected = Run(Sir).Series("I").Take(43).Select((value, day) => $"{day},{Math.Round(value)}\n");
        Files.Write("ill.csv", "day,Ill\n" + string.Concat(infected));
        await Open(Sir + "data \"ill.csv\"\nobserve I = \"Ill\"\nfit beta in 0.1 to 1\n");
        await Button("Scenarios").ClickAsync();
        var slider = Page.Locator("input[data-rate=beta]");
        await slider.FillAsync("70");
        await Expect(Page.Locator("#scenarios")).ToContainTextAsync("Sliders");

        await Page.GetByRole(AriaRole.Link, new() { Name = "Indonesia" }).ClickAsync();
        await Expect(Page.Locator("#scenarios h2")).ToHaveTextAsync(Locale.Indonesian.Word("Scenarios"));
        await WaitUntilReady();
        await Expect(slider).ToHaveValueAsync("70");
        await Expect(Page.Locator(".headlines .moved").First).ToBeVisibleAsync();

        await slider.FillAsync("50");
        await Expect(Page.Locator("#scenarios")).ToContainTextAsync("0,5");
        Assert.EndsWith(
            "to 1\n\nscenario \"Sliders\"\n  beta = 0.5*beta\n",
            await EditorText(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Stochastic_runs_a_backtest_and_a_kept_rate_come_from_the_page()
    {
        var infected = Run(Sir).Series("I").Take(43).Select((value, day) => $"{day},{Math.Round(value)}\n");
        Files.Write("ill.csv", "day,Ill\n" + string.Concat(infected));
        await Open(
            Sir.Replace("to 100", "to 100 days", StringComparison.Ordinal)
                + "data \"ill.csv\"\nobserve I = \"Ill\"\nfit beta in 0.1 to 1\n"
        );

        await Button("Stochastic").ClickAsync();
        await Page.GetByLabel("Number of runs").FillAsync("200");
        await Button("Run by chance").ClickAsync();
        await Expect(Page.Locator("#chance")).ToContainTextAsync("of 200 runs");

        await Button("Forecast").ClickAsync();
        await Page.GetByLabel("Weeks ahead").FillAsync("1");
        await Button("Test on the past").ClickAsync();
        await Expect(Page.Locator("#backtest")).ToContainTextAsync("times the error of a flat baseline");
        await Expect(Page.Locator("#backtest")).Not.ToContainTextAsync("1 past origins");

        await Page.Locator("input[data-rate=beta]").FillAsync("70");
        await Expect(Page.Locator("#scenarios")).ToContainTextAsync("Sliders");
        await Button("Keep as scenario").ClickAsync();
        await Expect(Page.Locator("#scenarios")).Not.ToContainTextAsync("Sliders");
        Assert.EndsWith(
            "to 1\n\nscenario \"β at 70 %\"\n  beta = 0.7*beta\n",
            await EditorText(),
            StringComparison.Ordinal
        );
    }
}
