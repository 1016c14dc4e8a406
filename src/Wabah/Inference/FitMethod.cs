namespace Wabah;

/// <summary>How the parameters on a study's <c>fit</c> lines are estimated.</summary>
public enum FitMethod
{
    /// <summary>
    /// Maximum likelihood. The intervals come from the profile likelihood, or with more than 8 values from the
    /// curvature of the likelihood.
    /// </summary>
    Likelihood,

    /// <summary>
    /// Each rate is counted as events over person-time. The observed series must tell how many people moved along its
    /// flow, and how many were at risk.
    /// </summary>
    Rates,

    /// <summary>Bayesian inference by Markov chain Monte Carlo. Only this method uses the shape of a prior.</summary>
    Mcmc,
}
