using static Microsoft.Playwright.Assertions;

namespace Wabah.Tests.Workbench;

/// <summary>The proofs on the live page, which arrive after the other results.</summary>
[Collection("Browser")]
public sealed class ProofPageTests : BrowserTest
{
    [Fact]
    public async Task The_proofs_follow_a_slider()
    {
        await Open(Sir + "\nR -> S : 0.01*R");
        await Button("R₀ and stability").ClickAsync();
        var proofs = Page.Locator(".slow:not(.pending)");
        await Expect(proofs).ToContainTextAsync("The theorem does not apply at the study's values");

        await Slider("beta").FillAsync("0.1");

        await Expect(proofs).ToContainTextAsync("The theorem applies at the study's values");
        await AssertAccessible();
    }
}
