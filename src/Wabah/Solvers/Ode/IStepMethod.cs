namespace Wabah.Solvers.Ode;

/// <summary>A one-step method with an estimate of its error.</summary>
internal interface IStepMethod
{
    /// <summary>The power of the step size to which the error estimate is proportional.</summary>
    int Order { get; }

    /// <summary>The state after the last attempt.</summary>
    double[] Next { get; }

    /// <summary>The rates at <see cref="Next"/>, once the attempt has been accepted.</summary>
    double[] NextRates { get; }

    /// <summary>
    /// Attempts a step, and gives its error as a multiple of the tolerance. That is NaN if it met no number.
    /// </summary>
    double Attempt(Regime regime, double t, double h, double[] y, double[] rates, ErrorTolerance errorTolerance);

    /// <summary>Writes the interpolant of the last attempt.</summary>
    void Accept(Regime regime, double t, double h, double[] y, DenseStep denseStep);

    /// <summary>
    /// The last step's size times the model's fastest rate. An explicit method is unstable beyond about 3.
    /// </summary>
    double Stiffness(double h, ErrorTolerance errorTolerance);
}
