using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Wabah.Reports.Text;

namespace Wabah.Reports.Components;

/// <summary>Shows rich text. It is written in C# because Razor would put white space between the runs.</summary>
public sealed class RichTextView : ComponentBase
{
    private static readonly (TextStyle Face, string Element)[] Elements =
    [
        (TextStyle.Bold, "strong"),
        (TextStyle.Code, "code"),
        (TextStyle.Superscript, "sup"),
        (TextStyle.Subscript, "sub"),
        (TextStyle.Italic, "i"),
    ];

    [Parameter]
    [EditorRequired]
    public RichText Text { get; set; } = null!;

    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        foreach (var textRun in Text.Runs.Where(textRun => textRun.Text.Length > 0))
        {
            var elements = Array.FindAll(Elements, pair => textRun.Style.HasFlag(pair.Face));
            Array.ForEach(elements, pair => builder.OpenElement(0, pair.Element));
            builder.AddContent(1, textRun.Text);
            Array.ForEach(elements, _ => builder.CloseElement());
        }
    }
}
