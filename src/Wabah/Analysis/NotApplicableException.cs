using Wabah.Localization;

namespace Wabah.Analysis;

/// <summary>
/// Says that a model has no answer to some part of the analysis, as a model with periodic rates has no R0. This is no
/// fault in the study: the report prints the reason in place of that part.
/// </summary>
internal sealed class NotApplicableException(LocalizedText reason) : Exception(reason.English)
{
    public LocalizedText Reason { get; } = reason;
}
