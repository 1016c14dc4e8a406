using Wabah.Model;

namespace Wabah;

/// <summary>A flow of the model, as it was written or as it was deduced from the equations.</summary>
public sealed record FlowResult
{
    internal FlowResult(Flow flow, Structure structure)
    {
        From = structure.NameOf(flow.From);
        To = structure.NameOf(flow.To);
        Rate = flow.Rate.ToString();
    }

    /// <summary>The compartment that it leaves; null for births and imports.</summary>
    public string? From { get; }

    /// <summary>The compartment that it enters; null for deaths and other losses.</summary>
    public string? To { get; }

    /// <summary>Its rate, in the study language.</summary>
    public string Rate { get; }
}
