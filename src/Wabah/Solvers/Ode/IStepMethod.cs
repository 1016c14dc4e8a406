namespace Wabah.Solvers.Ode;

/// <summary>A method that takes one step of a differential equation, and estimates the error of that step.</summary>
internal interface IStepMethod
{
    /// <summary>The power of the step size to which the error estimate is proportional.</summary>
    int Order { get; }

    /// <summary>The state at the end of the last attempt.</summary>
    double[] NextState { get; }

    /// <summary>The rates at <see cref="NextState"/>, once the attempt has been accepted.</summary>
    double[] NextRates { get; }

    /// <summary>Attempts a step of length h from the time t, where the state is y and the rates are as given.</summary>
    /// <returns>The error as a multiple of the tolerance; NaN if the step met a value that is not a number.</returns>
    double Attempt(Regime regime, double t, double h, double[] y, double[] rates, ErrorTolerance tolerance);

    /// <summary>Accepts the last attempt, and writes its interpolating polynomials into a step.</summary>
    void Accept(Regime regime, double t, double h, double[] y, DenseStep step);

    /// <summary>
    /// The last step's size times the model's fastest rate. An explicit method is unstable beyond about 3.
    /// </summary>
    double Stiffness(double h, ErrorTolerance tolerance);
}
