using Wabah.Inference;

namespace Wabah;

/// <summary>Estimates parameters from data.</summary>
public static class Estimator
{
    /// <summary>The study with maximum-likelihood estimates for its <c>fit</c> lines, and the fit's warnings.</summary>
    /// <exception cref="StudyException">It has nothing to fit, or its model cannot have produced its data.</exception>
    public static Study Fit(this Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        return study.Fit(new FitSettings(FitMethod.Likelihood, new())).Study;
    }
}
