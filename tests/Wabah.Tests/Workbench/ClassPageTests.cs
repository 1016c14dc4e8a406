using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Wabah.Tests.Workbench;

/// <summary>The interactive page, opened from a file with no server, and held to Wabah's own results.</summary>
public sealed class ClassPageTests : BrowserTest
{
    private const double Tolerance = 1e-5;

    private const string Births = "mu = 0.001; -> S : mu*N; S -> : mu*S; I -> : mu*I; R -> : mu*R";

    /// <summary>Lines to add to an SIR model, and a value to type for one of its names.</summary>
    private static readonly (string Lines, string Name, double Value)[] Cases =
    [
        ("", "I(0)", 30),
        ("T = 20.5; at T: S = S/2, R = R + S/2; at 0: I = I + 1; at 30: I = I + 3", "T", 12),
        ("level = 50; when I > level: beta = 0.1; when I < 5: beta = 0.5", "level", 80),
        ("T = 60; beta = 0.01 from 10 until T", "T", 15.25),
        ("days = 5; I -> R : if(mod(t, 7) < days, 0.1, 0)*I*ceil(t/30)", "days", 2.5),
        ("k = 100000; S -> A : k*S; A -> S : 1000000*A", "k", 50000),
        ("cap = 3; I -> R : min(0.1*I, cap) + if(total(I) > 100, 0.02*I, 0)", "cap", 1),
        ("k = 0.1; H = 30; H = 10 from 30; I -> R : if(I > H, k, 0)*I", "k", 0.4),
        ("H = 0.02; I -> R : if(I/(S + I) < H, 0, 0.5)*I; gamma = 0.3 from 40", "H", 0.1),
        ("S -> R : S*(1 - exp(-0.1*I/N))", "beta", 0.1),
        ("T = 20.5; gamma = 0.3 from T; I -> R : if(t <= 10, 0.1, 0)*I; solver euler step 1", "T", 7.25),
        (
            "when R > 300: S = S - 50; I -> R : if(I > 60, 0.1, 0)*I; at 33.3: I = I + 4; solver rk4 step 0.7",
            "beta",
            0.7
        ),
        ("data \"doses.csv\"; k = 1; S -> R : k*series(\"Doses\")*S/N", "k", 2),
        ($"{Births}; v = 0; S -> R : v*S", "v", 0.01),
        ($"{Births}; v = 0.01; S -> R : v*S", "v", 0),
        ("K = 800; -> S : 0.05*S*(1 - (S + I)/K); R -> : 0.01*R", "K", 1500),
    ];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Each_kind_of_model_runs_as_in_Wabah_before_and_after_a_change()
    {
        Files.Write("doses.csv", "day,Doses\n20,0\n40,5\n60,0\n80,5\n100,9\n");
        foreach (var (lines, name, value) in Cases)
        {
            var study = Study.Load(Files.Write("own.wabah", Sir + lines.Replace("; ", "\n", StringComparison.Ordinal)));
            await OpenPageOf(study);
            await AssertSameAs(study, lines);
            await TypeValue(study, name, FormattableString.Invariant($"{value}"));
            await AssertSameAs(study.With(name, value), $"{lines} with {name} = {value}");
        }
    }

    [Fact]
    public async Task Age_groups_have_their_R0_and_scenarios_can_be_chosen()
    {
        var study = Study.Parse(
            """
            index a, b in young, adult, old
            S[a] -> I[a] : q*S[a]*sum(b, C[a,b]*I[b]/N[b])
            I[a] -> R[a] : 0.2*I[a]
            N[a] = 30000, 60000, 10000
            C[a,b] = 9, 5, 0.6;  2.5, 8, 1;  1.2, 4, 2.5
            S[a](0) = N[a] - I[a](0)
            I[adult](0) = 5
            q = 0.04
            time 0 to 200
            scenario "Masks"
              q = 0.03
            """
        );
        await OpenPageOf(study);
        await TypeValue(study, "q", "0,05");
        await AssertSameAs(study.With("q", 0.05), "ages");

        // Every contact 1.25 times as often is the same as the higher q.
        await Button("Reset").ClickAsync();
        await TypeValue(study, "C", "125%");
        await AssertSameAs(study.With("q", 0.05), "a factor");

        await Button("Reset").ClickAsync();
        await Page.GetByLabel("Scenario").SelectOptionAsync("Masks");
        await AssertSameAs(study.With("q", 0.03), "the scenario");
        await Expect(Page.GetByRole(AriaRole.Textbox, new() { Disabled = true })).ToHaveValueAsync("0.03");
        await Expect(Page.GetByText("the slider has no effect").Filter(new() { Visible = true })).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task A_class_sees_the_deaths_and_each_age_while_it_vaccinates_the_old()
    {
        await Page.SetViewportSizeAsync(360, 640);
        var study = Study.Parse(Groups.SchoolsOrVaccineTests.Question + "plot new(I)\nplot Reff");
        await OpenPageOf(study);
        await Expect(Page.Locator("#view option"))
            .ToHaveTextAsync(["All compartments", "Infectious, I", "deaths", "The infectious by group (a)"]);
        await Expect(Page.Locator("#tally b")).ToHaveTextAsync("403.6");

        // With none of the old left to infect, the starting population still has an R0.
        await TypeValue(study, "cover", "1");
        var r0 = study.With("cover", 1).Analyze(cancellation: Cancellation).R0;
        AssertNear(r0.AtStart!.Value, await Page.EvaluateAsync<double>("shown.r0.atStart"), Tolerance);
        await Expect(Page.Locator("#tally b")).ToHaveTextAsync("75.97");
        await Expect(Page.Locator("#r0-at-start")).ToBeVisibleAsync();
        await Expect(Page.Locator("#tally b")).ToBeInViewportAsync(new() { Ratio = 1 });

        await Page.Locator("#view").SelectOptionAsync(new SelectOptionValue { Index = 3 });
        var peaks = await Page.EvaluateAsync<double[]>(
            "listLines(shown).map(line => Math.max(...line.points.map(point => point[1])))"
        );
        var run = study.With("cover", 1).Simulate().Scenarios[0];
        Assert.Equal(3, peaks.Length);
        Assert.All(run.Groups.Zip(peaks), pair => Assert.Equal(pair.First.Peak, pair.Second, 0.01 * pair.First.Peak));
        Assert.Equal(360, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    [Fact]
    public async Task On_a_phone_a_curve_is_pinned_and_compared_on_axes_that_hold_still()
    {
        await Page.SetViewportSizeAsync(360, 640);
        var study = Study.Parse(Sir);
        await OpenPageOf(study, Language.Indonesian);
        await Page.Locator("#view").SelectOptionAsync(new SelectOptionValue { Index = 1 });
        var axes = await Page.Locator("#axes").InnerHTMLAsync();
        var curve = await Page.Locator("#curves path").GetAttributeAsync("d");

        await Page.Locator("#pin").ClickAsync();
        await Page.Locator("#slider-0 [type=range]").FillAsync("0.9");
        await Expect(Page.Locator("#r0 b")).ToHaveTextAsync("3,6");
        await Expect(Page.Locator("#r0 small")).ToHaveTextAsync("2");
        await Expect(Page.Locator("#pinned-curves path")).ToHaveAttributeAsync("d", curve!);
        await Expect(Page.Locator("#outgrown")).ToBeVisibleAsync();
        await Expect(Page.Locator("#chart")).ToBeInViewportAsync(new() { Ratio = 1 });
        Assert.Equal(axes, await Page.Locator("#axes").InnerHTMLAsync());
        Assert.Equal(360, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await AssertAccessible();

        // With no recovery there is no R0, and the page must not make one up.
        await TypeValue(study, "gamma", "0");
        await Expect(Page.Locator("#r0 b")).ToHaveTextAsync("–");
        await TypeValue(study, "I(0)", "2.000");
        await Expect(Page.Locator("#negative")).ToBeVisibleAsync();

        await Page.Locator("#reset").ClickAsync();
        await Page.Locator("#view").SelectOptionAsync(new SelectOptionValue { Index = 1 });
        await Expect(Page.Locator("#curves path")).ToHaveAttributeAsync("d", curve!);
        await Expect(Page.Locator("#pinned-curves path")).ToHaveCountAsync(0);
        await Expect(Page.Locator("#r0 b")).ToHaveTextAsync("2");
    }

    [Fact]
    public async Task Counts_are_drawn_with_their_data_and_a_user_s_text_stays_text()
    {
        const string Markup = "</script><img src=x onerror=alert(1)>";
        var study = Files.Load(
            $"""
            {Sir}title "{Markup}"
            hold = 1  # {Markup}
            observe hold*new(I) = "Cases"
            scenario "{Markup}"
              beta = 0.4
            """,
            "day,Cases\n7,9\n14,40\n21,150\n28,\n35,180\n"
        );
        await OpenPageOf(study);
        await Expect(Page.Locator("h1")).ToHaveTextAsync(Markup);
        await Expect(Page.Locator("img")).ToHaveCountAsync(0);
        Assert.Equal(4, (await Page.Locator("#data path").GetAttributeAsync("d"))!.Count(letter => letter == 'M'));

        var drawn = await Page.EvaluateAsync<double[][]>("listLines(shown)[0].points");
        var susceptible = study.Simulate().Scenarios[0].Series("S");
        Assert.Equal(5, drawn.Length);
        Assert.All(drawn, point =>
        {
            var day = (int)point[0];
            AssertNear(susceptible[day - 7] - susceptible[day], point[1], Tolerance);
        });
    }

    [Theory]
    [InlineData("I -> R : if(I > 30, I, 0) + if(S > 500, 0, I/9)", "slides along")]
    [InlineData("I -> R : I/factorial(3 + t/100)", "factorial")]
    [InlineData("R -> S : 0.01*R(t - 5)", "delay")]
    [InlineData("order 0.9", "order")]
    [InlineData("solver euler step 0.001", "fixed steps")]
    [InlineData("index k in 1 to 100\nX[k] -> : X[k]\nX[k](0) = 1", "compartments")]
    public void What_a_page_cannot_run_is_refused_by_name(string lines, string name)
    {
        var failure = Assert.Throws<StudyException>(() =>
            Study.Parse(Sir + lines).ExportInteractive(cancellation: Cancellation)
        );
        Assert.Contains(name, failure.Diagnostics[0].Message, StringComparison.Ordinal);
    }

    private async Task OpenPageOf(Study study, Language language = Language.English)
    {
        var page = study.ExportInteractive(new ExportOptions { Language = language }, Cancellation);
        Assert.DoesNotContain(
            "http://",
            Encoding.UTF8.GetString(page.Contents.Span).Replace("http://www.w3.org/", "", StringComparison.Ordinal),
            StringComparison.Ordinal
        );
        await Page.GotoAsync(new Uri(Files.Write("page.html", page.Contents.ToArray())).AbsoluteUri);
    }

    private async Task TypeValue(Study study, string name, string value)
    {
        var index = Interactive.PageSlider.ChooseFor(study).FindIndex(slider => slider.Name == name);
        await Page.Locator($"#number-{index}").FillAsync(value);
        await Page.EvaluateAsync("new Promise(requestAnimationFrame)");
    }

    private async Task AssertSameAs(Study study, string what)
    {
        var run = study.Simulate().Scenarios[0];
        var states = await Page.EvaluateAsync<double[][]>(
            "times => times.map(t => shown.run.at(t))",
            run.Time.ToArray()
        );
        foreach (var (i, name) in study.Compartments.Index())
        {
            var series = run.Series(name);
            var floor = 1e-9 * series.Max();
            var worst = series
                .Zip(states, (value, state) => Math.Abs(state[i] - value) / (Math.Abs(value) + floor))
                .Max();
            Assert.True(worst < Tolerance, $"{what}: {name} is off by {worst}");
        }

        AssertNear(run.Outcome("peak(I)")!.Value, await Page.EvaluateAsync<double>("shown.peak.value"), Tolerance);
        var r0 = study.Analyze(cancellation: Cancellation).R0;
        var onPage = await Page.EvaluateAsync<double[]>("shown.r0 ? [shown.r0.settled, shown.r0.atStart] : []");
        Assert.True(r0.Value is null == (onPage.Length == 0), $"{what}: only one has an R0");
        if (r0.Value is { } value)
        {
            Assert.True(
                Math.Abs(value - onPage[0]) <= Tolerance * value,
                $"{what}: R0 is {onPage[0]}, and not {value}"
            );
            AssertNear(r0.AtStart!.Value, onPage[1], Tolerance);
        }
    }
}
