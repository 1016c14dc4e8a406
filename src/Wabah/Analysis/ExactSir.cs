using MathNet.Numerics.Integration;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Solvers;
using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>
/// The solution of S' = −bSI, I' = bSI − gI, after Kermack and McKendrick. With u = ∫I dt, S = S₀exp(−bu) and
/// I = I₀ + S₀ − S − gu, so that only the time, t = ∫du/I, needs a quadrature.
/// </summary>
internal sealed class ExactSir
{
    /// <summary>The interpolant between two exact points is good to about 1e-13 over this many e-folds.</summary>
    private const double Spacing = 0.015;

    private readonly ScenarioModel model;
    private readonly double[] perHead;
    private readonly int infection;
    private readonly double s0;
    private readonly double i0;
    private readonly double whole;

    private ExactSir(ScenarioModel model, int infection, double[] perHead)
    {
        this.model = model;
        this.infection = infection;
        this.perHead = perHead;
        var flow = model.Structure.Flows[infection];
        SusceptibleIndex = flow.From!.Value;
        InfectiousIndex = flow.To!.Value;
        s0 = model.StartValues[model.Structure.Compartments[SusceptibleIndex]];
        i0 = model.StartValues[model.Structure.Compartments[InfectiousIndex]];
        InfectionRate = perHead[infection];
        RemovalRate = perHead.Where((_, k) => k != infection).Sum();

        // Lambert's W loses digits when few are infected, and Newton's method on I(u) = 0 restores them.
        whole =
            Math.Max(
                i0,
                s0
                    + i0
                    + (
                        RemovalRate
                        / InfectionRate
                        * ScalarFunctions.LambertW(
                            -InfectionRate * s0 / RemovalRate * Math.Exp(-InfectionRate * (s0 + i0) / RemovalRate)
                        )
                    )
            ) / RemovalRate;
        for (var k = 0; k < 4; k++)
        {
            whole -= Infectious(whole) / ((InfectionRate * s0 * Math.Exp(-InfectionRate * whole)) - RemovalRate);
        }
    }

    public int SusceptibleIndex { get; }

    public int InfectiousIndex { get; }

    /// <summary>The infection rate for each pair of a susceptible and an infectious person.</summary>
    public double InfectionRate { get; }

    /// <summary>The rate at which the infectious are removed.</summary>
    public double RemovalRate { get; }

    public double FinalSusceptible => s0 * Math.Exp(-InfectionRate * whole);

    public double Peak =>
        InfectionRate * s0 > RemovalRate
            ? i0 + s0 - (RemovalRate / InfectionRate * (1 + Math.Log(InfectionRate * s0 / RemovalRate)))
            : i0;

    /// <summary>The model as an SIR, whatever its names; null if it is anything else.</summary>
    public static ExactSir? Recognise(AutonomousSystem system)
    {
        var model = system.Model;
        var flows = system.Model.Structure.Flows;
        if (
            system.Roles is not { Infected: [var i], InfectionFlows: [var infection] }
            || flows[infection].From is not { } s
            || model.Assumptions.Jumps.Count > 0
            || system.Parameters.Any(name => model.Dependences[name] != Dependence.None)
            || flows.Where((_, k) => k != infection).Any(flow => flow.From != i || flow.To == s)
            || system.FlowRates.Any(rate => rate.Nodes().Any(node => node is Call && system.DependsOnState(node)))
        )
        {
            return null;
        }

        // Each rate must keep its form as people move along the flows; N = S + I + R does so unless some leave it.
        var start = system.Compartments.Select(name => model.StartValues[name]).ToArray();
        var samples = new[] { 0, 0.31, 0.57 }
            .Select(moved =>
            {
                double[] state = [.. start];
                foreach (var (k, flow) in flows.Index().OrderBy(pair => pair.Index != infection))
                {
                    var amount = moved * state[flow.From!.Value];
                    state[flow.From.Value] -= amount;
                    if (flow.To is { } to)
                    {
                        state[to] += amount;
                    }
                }

                return system
                    .FlowRates.Select(
                        (rate, k) =>
                            rate.Evaluate(system.Lookup(state, model.StartValues))
                            / state[i]
                            / (k == infection ? state[s] : 1)
                    )
                    .ToArray();
            })
            .ToList();
        var fits = samples.TrueForAll(sample =>
            sample
                .Zip(samples[0])
                .All(pair => pair.First >= 0 && Math.Abs(pair.First - pair.Second) <= 1e-13 * pair.Second)
        );
        var sir = fits && start[s] > 0 && start[i] > 0 ? new ExactSir(model, infection, samples[0]) : null;
        return sir is { InfectionRate: > 0, RemovalRate: > 0, whole: > 0 and < 1e200 } ? sir : null;
    }

    /// <summary>Roughly how many steps the solution takes over a time span.</summary>
    public double EstimateStepCount(Timeline timeline) =>
        (timeline.End - timeline.Start) * (RemovalRate + (InfectionRate * (s0 + i0))) / Spacing;

    /// <exception cref="StudyException">The time span is too long for the model's rates.</exception>
    public Solution Solve(OdeSystem system, SolverSettings settings, Timeline timeline, CancellationToken cancellation)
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

        var solution = new Solution(system, settings, timeline, 5);
        var denseStep = new DenseStep(system.StateLength, 5);
        var held = system.StateLayout.InitialHeld();
        if (model.Inputs.Count > 0)
        {
            system.Initialize(
                [.. model.Inputs.Select(name => model.StartValues[name])],
                new double[system.StateLength],
                held
            );
        }

        var regime = new Regime(system, held);
        var slopes = Vectors.Allocate(2, system.StateLength);
        var y = 0.0;
        var t = timeline.Start;
        var here = StateAt(system, 0);
        var curved = new double[system.StateLength];
        for (regime.Rates(t, here, slopes[0]); t < timeline.End; (slopes[0], slopes[1]) = (slopes[1], slopes[0]))
        {
            cancellation.ThrowIfCancellationRequested();
            var dy =
                Spacing
                / (RemovalRate + (InfectionRate * (here[SusceptibleIndex] + here[InfectiousIndex])))
                / Slowness(y);
            var half = GaussLegendreRule.Integrate(Slowness, y, y + (dy / 2), 6);
            var length = GaussLegendreRule.Integrate(Slowness, y, y + dy, 6);
            var middle = StateAt(system, y + (dy / 2));
            var next = StateAt(system, y + dy);
            var theta = half / length;
            regime.Rates(t, next, slopes[1]);
            denseStep.SetLine(t, length, here, next);
            denseStep.SetEndSlopes(slopes[0], slopes[1]);
            denseStep.StateAt(theta, curved);
            for (var k = 0; k < system.StateLength; k++)
            {
                denseStep.CoefficientsOf(k)[4] = (middle[k] - curved[k]) / Math.Pow(theta * (1 - theta), 2);
            }

            solution.Add(denseStep, regime);
            y = y + dy;
            t = t + length;
            here = next;
        }

        denseStep.StateAt((timeline.End - denseStep.Start) / denseStep.Length, here);
        denseStep.SetLine(timeline.End, 1, here, here);
        solution.Add(denseStep, regime);
        solution.Statistics = new SolverStatistics(solution.StepCount - 1, 0, 0, false);
        return solution;
    }

    /// <summary>exp(x) − 1 by Kahan's correction. Math.NET's keeps only half the digits for a small x.</summary>
    private static double Expm1(double x) =>
        Math.Exp(x) is var u && u == 1 ? x
        : Math.Abs(x) > 0.5 ? u - 1
        : (u - 1) * x / Math.Log(u);

    private double Infectious(double u) => i0 - (s0 * Expm1(-InfectionRate * u)) - (RemovalRate * u);

    /// <summary>
    /// dt/dy, where u = u∞(1 − exp(−y)). Late in the outbreak it is worked from the end, so that no digits cancel.
    /// </summary>
    private double Slowness(double y)
    {
        var left = whole * Math.Exp(-y);
        return y < 0.5 || InfectionRate * left > 1
            ? left / Infectious(-whole * Expm1(-y))
            : 1
                / (
                    RemovalRate
                    - (
                        InfectionRate
                        * FinalSusceptible
                        * (InfectionRate * left < 1e-30 ? 1 : Expm1(InfectionRate * left) / (InfectionRate * left))
                    )
                );
    }

    private double[] StateAt(OdeSystem system, double y)
    {
        var u = -whole * Expm1(-y);
        var state = new double[system.StateLength];
        for (var i = 0; i < model.Structure.CompartmentCount; i++)
        {
            state[i] = model.StartValues[model.Structure.Compartments[i]];
        }

        foreach (var (k, flow) in model.Structure.Flows.Index())
        {
            var total = state[system.StateLayout.IndexOfFlowTotal(k)] =
                k == infection ? -s0 * Expm1(-InfectionRate * u) : perHead[k] * u;
            state[flow.To ?? InfectiousIndex] += total;
        }

        state[SusceptibleIndex] = s0 * Math.Exp(-InfectionRate * u);
        state[InfectiousIndex] = y == 0 ? i0 : whole * Math.Exp(-y) / Slowness(y);
        return state;
    }
}
