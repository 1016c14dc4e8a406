using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Wabah.Reports.Text;

namespace Wabah.Reports.Components;

/// <summary>Shows rich text. It is written in C# because Razor would put white space between the runs.</summary>
public sealed class Words : ComponentBase
{
    private static readonly (Face Face, string Element)[] Elements =
    [
        (Face.Bold, "strong"),
        (Face.Code, "code"),
        (Face.Superscript, "sup"),
        (Face.Subscript, "sub"),
        (Face.Italic, "i"),
    ];

    [Parameter]
    [EditorRequired]
    public RichText Text { get; set; } = null!;

    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        foreach (var run in Text.Runs.Where(run => run.Text.Length > 0))
        {
            var elements = Array.FindAll(Elements, pair => run.Face.HasFlag(pair.Face));
            Array.ForEach(elements, pair => builder.OpenElement(0, pair.Element));
            builder.AddContent(1, run.Text);
            Array.ForEach(elements, _ => builder.CloseElement());
        }
    }
}
