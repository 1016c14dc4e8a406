using Microsoft.AspNetCore.Components;
using Wabah.Localization;

namespace Wabah.Workbench.Components;

/// <summary>A part of the page that is drawn again whenever the session changes.</summary>
public abstract class SessionComponent : ComponentBase, IDisposable
{
    [Inject]
    private protected WorkbenchSession Session { get; set; } = null!;

    public virtual void Dispose()
    {
        Session.Changed -= StateHasChanged;
        GC.SuppressFinalize(this);
    }

    protected override void OnInitialized() => Session.Changed += StateHasChanged;

    private protected string Word(MessageTemplate english, string? context = null) => Session.Word(english, context);
}
