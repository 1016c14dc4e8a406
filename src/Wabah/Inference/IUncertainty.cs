using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// What a fit knows of its own uncertainty, in the two forms that later work needs. A formula of the parameters, such
/// as R0, gets its interval directly. Anything that needs a run of the model, such as a peak, gets it from draws.
/// </summary>
internal interface IUncertainty
{
    IntervalKind Kind { get; }

    /// <summary>The estimate and 95 % interval of a function of the parameters' values. Safe on any thread.</summary>
    Estimate IntervalOf(Func<double[], double> quantity);

    /// <summary>Plausible sets of the parameters' values. Making them may take hundreds of refits.</summary>
    /// <param name="fit">The finished fit that this belongs to.</param>
    PlausibleValues MakeDraws(Fit fit);
}
