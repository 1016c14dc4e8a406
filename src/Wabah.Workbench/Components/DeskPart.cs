using Microsoft.AspNetCore.Components;
using Wabah.Language;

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

    private protected string Word(MessageTemplate english, string? context = null) => Desk.Word(english, context);
}
