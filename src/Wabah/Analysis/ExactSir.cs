using MathNet.Numerics.Integration;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Solvers;
using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>The exact solution of the SIR model S' = −bSI, I' = bSI − gI, after Kermack and McKendrick.</summary>
/// <remarks>
/// Let u = ∫I dt, the person-time spent infectious. Then S = S₀ exp(−bu) and I = I₀ + S₀ − S − gu, so only the time,
/// t = ∫du/I, needs a quadrature. As the outbreak ends, u tends to a limit u∞ and that integral diverges. So the
/// solution is stepped in y, where u = u∞(1 − exp(−y)), since dt/dy stays finite.
/// </remarks>
internal sealed class ExactSir
{
    /// <summary>
    /// The length of a step, as a share of the model's fastest time scale. Over it, the polynomial between two exact
    /// points is good to about 1e-13.
    /// </summary>
    private const double StepShare = 0.015;

    private const int QuadraturePointCount = 6;

    private const int NewtonIterationCount = 4;

    /// <summary>A larger u∞ would overflow in the formulas.</summary>
    private const double MaxTotalPersonTime = 1e200;

    /// <summary>Below this y, the outbreak counts as early, and I is computed from its start.</summary>
    private const double EarlyY = 0.5;

    /// <summary>For an x below this, (exp(x) − 1)/x is taken as 1, which avoids 0/0.</summary>
    private const double NegligibleExponent = 1e-30;

    private readonly ScenarioModel model;
    private readonly int infectionFlow;

    /// <summary>Each flow's rate divided by I; for the infection, by SI.</summary>
    private readonly double[] flowCoefficients;

    private readonly double b;
    private readonly double g;
    private readonly double s0;
    private readonly double i0;

    /// <summary>u∞, the person-time of the whole outbreak.</summary>
    private readonly double totalPersonTime;

    private ExactSir(ScenarioModel model, int infectionFlow, double[] flowCoefficients)
    {
        this.model = model;
        this.infectionFlow = infectionFlow;
        this.flowCoefficients = flowCoefficients;
        var infection = model.Structure.Flows[infectionFlow];
        SusceptibleIndex = infection.From!.Value;
        InfectiousIndex = infection.To!.Value;
        s0 = InitialValueOf(SusceptibleIndex);
        i0 = InitialValueOf(InfectiousIndex);
        b = flowCoefficients[infectionFlow];
        g = flowCoefficients.Where((_, flow) => flow != infectionFlow).Sum();
        totalPersonTime = SolveFinalSizeEquation();
    }

    /// <summary>The compartment that plays the part of S.</summary>
    public int SusceptibleIndex { get; }

    /// <summary>The compartment that plays the part of I.</summary>
    public int InfectiousIndex { get; }

    /// <summary>b, the rate of infection for each pair of a susceptible and an infectious person.</summary>
    public double InfectionRate => b;

    /// <summary>g, the rate at which the infectious are removed.</summary>
    public double RemovalRate => g;

    /// <summary>The number who are never infected.</summary>
    public double FinalSusceptible => s0 * Math.Exp(-b * totalPersonTime);

    /// <summary>The largest value of I, which it has when S = g/b, or at the start if S is below that.</summary>
    public double Peak => b * s0 > g ? i0 + s0 - (g / b * (1 + Math.Log(b * s0 / g))) : i0;

    /// <summary>
    /// The solution of a model that is known to be an SIR; null if nobody is infected or nobody removed.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="infectionFlow">The index of the flow from S to I.</param>
    /// <param name="flowCoefficients">Each flow's rate divided by I; for the infection, by SI.</param>
    public static ExactSir? TryCreate(ScenarioModel model, int infectionFlow, double[] flowCoefficients)
    {
        var sir = new ExactSir(model, infectionFlow, flowCoefficients);
        return sir is { b: > 0, g: > 0, totalPersonTime: > 0 and < MaxTotalPersonTime } ? sir : null;
    }

    /// <summary>Roughly how many steps the solution takes over a time span.</summary>
    public double EstimateStepCount(Timeline timeline) =>
        (timeline.End - timeline.Start) * (g + (b * (s0 + i0))) / StepShare;

    /// <summary>The solution in the form that the numerical solvers give: a polynomial for each step.</summary>
    /// <exception cref="StudyException">The time span is too long for the model's rates.</exception>
    public Solution Solve(OdeSystem system, SolverSettings settings, Timeline timeline, CancellationToken cancellation)
    {
        CheckStepCount(timeline);
        var solution = new Solution(system, settings, timeline, DenseStep.QuarticTermCount);
        var regime = CreateRegime(system);
        var step = new DenseStep(system.StateLength, DenseStep.QuarticTermCount);
        var startSlopes = new double[system.StateLength];
        var endSlopes = new double[system.StateLength];
        var y = 0.0;
        var time = timeline.Start;
        var state = StateAt(system, y);
        regime.Rates(time, state, startSlopes);
        while (time < timeline.End)
        {
            cancellation.ThrowIfCancellationRequested();
            var fastestRate = g + (b * (state[SusceptibleIndex] + state[InfectiousIndex]));
            var dy = StepShare / fastestRate / TimePerUnitY(y);
            var duration = TimeBetween(y, y + dy);
            var endState = StateAt(system, y + dy);
            regime.Rates(time, endState, endSlopes);

            // The polynomial has the exact values and slopes at both ends, and one more exact value between them.
            step.SetLine(time, duration, state, endState);
            step.SetEndSlopes(startSlopes, endSlopes);
            var middleY = y + (dy / 2);
            PassThrough(step, TimeBetween(y, middleY) / duration, StateAt(system, middleY));
            solution.Add(step, regime);

            y += dy;
            time += duration;
            state = endState;
            (startSlopes, endSlopes) = (endSlopes, startSlopes);
        }

        // The last step overshoots. A solution ends with a constant step that holds the state at the end.
        step.StateAt((timeline.End - step.Start) / step.Length, state);
        step.SetLine(timeline.End, 1, state, state);
        solution.Add(step, regime);
        solution.Statistics = new SolverStatistics(solution.StepCount - 1, 0, 0, false);
        return solution;
    }

    /// <summary>
    /// Adds a multiple of θ²(1 − θ)² to a step's cubic, so that it passes through a state at the share θ of the step.
    /// That changes neither the values nor the slopes at the ends.
    /// </summary>
    private static void PassThrough(DenseStep step, double theta, double[] state)
    {
        var cubic = new double[state.Length];
        step.StateAt(theta, cubic);
        for (var i = 0; i < state.Length; i++)
        {
            step.CoefficientsOf(i)[DenseStep.QuarticTermCount - 1] =
                (state[i] - cubic[i]) / Math.Pow(theta * (1 - theta), 2);
        }
    }

    /// <summary>
    /// exp(x) − 1, with Kahan's correction near 0. Math.NET's keeps only half the digits for a small x.
    /// </summary>
    private static double Expm1(double x)
    {
        var exponential = Math.Exp(x);
        if (exponential == 1)
        {
            return x;
        }

        return Math.Abs(x) > 0.5 ? exponential - 1 : (exponential - 1) * x / Math.Log(exponential);
    }

    private double InitialValueOf(int compartment) => model.StartValues[model.Structure.Compartments[compartment]];

    /// <summary>Finds u∞, at which I is zero, by Lambert's W function.</summary>
    private double SolveFinalSizeEquation()
    {
        var w = ScalarFunctions.LambertW(-b * s0 / g * Math.Exp(-b * (s0 + i0) / g));
        var everInfected = Math.Max(i0, s0 + i0 + (g / b * w));
        var u = everInfected / g;

        // That loses digits when few are infected, and Newton's method on I(u) = 0 restores them.
        for (var iteration = 0; iteration < NewtonIterationCount; iteration++)
        {
            var slope = (b * s0 * Math.Exp(-b * u)) - g;
            u -= InfectiousAt(u) / slope;
        }

        return u;
    }

    private void CheckStepCount(Timeline timeline)
    {
        if (EstimateStepCount(timeline) > Limits.SolverSteps)
        {
            throw DiagnosticBag.LimitFailure(
                timeline.Place,
                LocalizedText.Of("the exact solution would take more than"),
                Limits.SolverSteps,
                LocalizedText.Of("steps"),
                LocalizedText.Of("shorten the time span")
            );
        }
    }

    /// <summary>
    /// The model's compiled rates. In a sweep or a fit, they are given this solution's values as inputs.
    /// </summary>
    private Regime CreateRegime(OdeSystem system)
    {
        var held = system.StateLayout.InitialHeld();
        if (model.Inputs.Count > 0)
        {
            var inputs = model.Inputs.Select(name => model.StartValues[name]).ToArray();
            system.Initialize(inputs, new double[system.StateLength], held);
        }

        return new Regime(system, held);
    }

    private double PersonTimeAt(double y) => -totalPersonTime * Expm1(-y);

    /// <summary>u∞ − u, which is also du/dy.</summary>
    private double RemainingPersonTimeAt(double y) => totalPersonTime * Math.Exp(-y);

    private double NewInfectionsAt(double u) => -s0 * Expm1(-b * u);

    private double InfectiousAt(double u) => i0 + NewInfectionsAt(u) - (g * u);

    private double TimeBetween(double fromY, double toY) =>
        GaussLegendreRule.Integrate(TimePerUnitY, fromY, toY, QuadraturePointCount);

    /// <summary>dt/dy, which is (u∞ − u)/I.</summary>
    private double TimePerUnitY(double y)
    {
        var remaining = RemainingPersonTimeAt(y);
        var exponent = b * remaining;
        if (y < EarlyY || exponent > 1)
        {
            return remaining / InfectiousAt(PersonTimeAt(y));
        }

        // Late in the outbreak, I is a small difference of large numbers. Written from the end, as the removals less
        // the infections that are still to come, it loses no digits.
        var growth = exponent < NegligibleExponent ? 1 : Expm1(exponent) / exponent;
        return 1 / (g - (b * FinalSusceptible * growth));
    }

    /// <summary>The compartments and the flows' running totals at a value of y.</summary>
    private double[] StateAt(OdeSystem system, double y)
    {
        var u = PersonTimeAt(y);
        var state = new double[system.StateLength];
        for (var compartment = 0; compartment < model.Structure.CompartmentCount; compartment++)
        {
            state[compartment] = InitialValueOf(compartment);
        }

        foreach (var (index, flow) in model.Structure.Flows.Index())
        {
            var total = index == infectionFlow ? NewInfectionsAt(u) : flowCoefficients[index] * u;
            state[system.StateLayout.IndexOfFlowTotal(index)] = total;
            if (flow.To is { } to)
            {
                state[to] += total;
            }
        }

        state[SusceptibleIndex] = s0 * Math.Exp(-b * u);
        state[InfectiousIndex] = y == 0 ? i0 : RemainingPersonTimeAt(y) / TimePerUnitY(y);
        return state;
    }
}
