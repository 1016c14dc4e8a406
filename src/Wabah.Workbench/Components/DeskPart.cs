using Microsoft.AspNetCore.Components;

namespace Wabah.Workbench.Components;

/// <summary>A part of the page that is drawn again whenever the desk changes.</summary>
public abstract class DeskPart : ComponentBase, IDisposable
{
    [Inject]
    private protected Desk Desk { get; set; } = null!;

    public virtual void Dispose()
    {
        Desk.Changed -= StateHasChanged;
        GC.SuppressFinalize(this);
    }

    protected override void OnInitialized() => Desk.Changed += StateHasChanged;

    protected string W(string english, string indonesian) => Desk.Word(english, indonesian);
}
