using Wabah.Inference;

namespace Wabah;

/// <summary>Offers <see cref="Fitter.FitIfNeeded"/> to callers that use nothing else of inference.</summary>
internal static class FitIfNeededExtension
{
    /// <inheritdoc cref="Fitter.FitIfNeeded"/>
    public static Study FitIfNeeded(this Study study, CancellationToken cancellation) =>
        Fitter.FitIfNeeded(study, cancellation);
}
