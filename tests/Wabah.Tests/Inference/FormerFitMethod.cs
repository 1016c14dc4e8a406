namespace Wabah.Inference;

/// <summary>The former place of <see cref="Wabah.FitMethod"/>, for a test that still spells it out.</summary>
internal static class FitMethod
{
    public const Wabah.FitMethod Likelihood = Wabah.FitMethod.Likelihood;
}
