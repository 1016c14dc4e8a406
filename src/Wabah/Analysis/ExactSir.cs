using MathNet.Numerics.Integration;
using Wabah.Algebra;
using Wabah.Language;
using Wabah.Models;
using Wabah.Simulation;

namespace Wabah.Analysis;

/// <summary>
/// The solution of S' = −bSI, I' = bSI − gI, after Kermack and McKendrick. With u = ∫I dt, S = S₀exp(−bu) and
/// I = I₀ + S₀ − S − gu, so that only the time, t = ∫du/I, needs a quadrature.
/// </summary>
internal sealed class ExactSir
{
    /// <summary>The interpolant between two exact points is good to about 1e-13 over this many e-folds.</summary>
    private const double Spacing = 0.015;

    private readonly Model model;
    private readonly double[] perHead;
    private readonly int infection;
    private readonly double s0;
    private readonly double i0;
    private readonly double whole;

    private ExactSir(Model model, int infection, double[] perHead)
    {
        this.model = model;
        this.infection = infection;
        this.perHead = perHead;
        var flow = model.Structure.Flows[infection];
        S = flow.From!.Value;
        I = flow.To!.Value;
        s0 = model.Start[model.Structure.Compartments[S]];
        i0 = model.Start[model.Structure.Compartments[I]];
        B = perHead[infection];
        G = perHead.Where((_, k) => k != infection).Sum();

        // Lambert's W loses digits when few are infected, and Newton's method on I(u) = 0 restores them.
        whole = Math.Max(i0, s0 + i0 + (G / B * Scalar.LambertW(-B * s0 / G * Math.Exp(-B * (s0 + i0) / G)))) / G;
        for (var k = 0; k < 4; k++)
        {
            whole -= Infectious(whole) / ((B * s0 * Math.Exp(-B * whole)) - G);
        }
    }

    public int S { get; }

    public int I { get; }

    /// <summary>The infection rate for each pair of a susceptible and an infectious person.</summary>
    public double B { get; }

    /// <summary>The rate at which the infectious are removed.</summary>
    public double G { get; }

    public double FinalSusceptible => s0 * Math.Exp(-B * whole);

    public double Peak => B * s0 > G ? i0 + s0 - (G / B * (1 + Math.Log(B * s0 / G))) : i0;

    /// <summary>The model as an SIR, whatever its names; null if it is anything else.</summary>
    public static ExactSir? Recognise(Autonomous system)
    {
        var model = system.Model;
        var flows = system.Model.Structure.Flows;
        if (
            system.Roles is not { Infected: [var i], Infections: [var infection] }
            || flows[infection].From is not { } s
            || model.Assumptions.Jumps.Count > 0
            || system.Parameters.Any(name => model.Variations[name] != Variation.None)
            || flows.Where((_, k) => k != infection).Any(flow => flow.From != i || flow.To == s)
            || system.Flows.Any(rate => rate.Nodes().Any(node => node is Call && system.Moves(node)))
        )
        {
            return null;
        }

        // Each rate must keep its form as people move along the flows; N = S + I + R does so unless some leave it.
        var start = system.Names.Select(name => model.Start[name]).ToArray();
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
                    .Flows.Select(
                        (rate, k) =>
                            rate.Evaluate(system.At(state, model.Start)) / state[i] / (k == infection ? state[s] : 1)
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
        return sir is { B: > 0, G: > 0, whole: > 0 and < 1e200 } ? sir : null;
    }

    /// <summary>Roughly how many steps the solution takes over a time span.</summary>
    public double Steps(Timeline timeline) => (timeline.End - timeline.Start) * (G + (B * (s0 + i0))) / Spacing;

    /// <exception cref="StudyException">The time span is too long for the model's rates.</exception>
    public Solution Solve(OdeSystem system, SolverSettings settings, Timeline timeline, CancellationToken cancellation)
    {
        if (Steps(timeline) > Limits.SolverSteps)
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
        var step = new Step(system.Width, 5);
        var held = system.Layout.InitialHeld();
        if (model.Inputs.Count > 0)
        {
            system.Begin([.. model.Inputs.Select(name => model.Start[name])], new double[system.Width], held);
        }

        var regime = new Regime(system, held);
        var slopes = Vectors.Make(2, system.Width);
        var y = 0.0;
        var t = timeline.Start;
        var here = StateAt(system, 0);
        var curved = new double[system.Width];
        for (regime.Rates(t, here, slopes[0]); t < timeline.End; (slopes[0], slopes[1]) = (slopes[1], slopes[0]))
        {
            cancellation.ThrowIfCancellationRequested();
            var dy = Spacing / (G + (B * (here[S] + here[I]))) / Slowness(y);
            var half = GaussLegendreRule.Integrate(Slowness, y, y + (dy / 2), 6);
            var length = GaussLegendreRule.Integrate(Slowness, y, y + dy, 6);
            var middle = StateAt(system, y + (dy / 2));
            var next = StateAt(system, y + dy);
            var theta = half / length;
            regime.Rates(t, next, slopes[1]);
            step.Join(t, length, here, next);
            step.Bend(slopes[0], slopes[1]);
            step.StateAt(theta, curved);
            for (var k = 0; k < system.Width; k++)
            {
                step.Of(k)[4] = (middle[k] - curved[k]) / Math.Pow(theta * (1 - theta), 2);
            }

            solution.Add(step, regime);
            y = y + dy;
            t = t + length;
            here = next;
        }

        step.StateAt((timeline.End - step.Start) / step.Length, here);
        step.Join(timeline.End, 1, here, here);
        solution.Add(step, regime);
        solution.Effort = new Effort(solution.Count - 1, 0, 0, false);
        return solution;
    }

    /// <summary>exp(x) − 1 by Kahan's correction. Math.NET's keeps only half the digits for a small x.</summary>
    private static double Expm1(double x) =>
        Math.Exp(x) is var u && u == 1 ? x
        : Math.Abs(x) > 0.5 ? u - 1
        : (u - 1) * x / Math.Log(u);

    private double Infectious(double u) => i0 - (s0 * Expm1(-B * u)) - (G * u);

    /// <summary>
    /// dt/dy, where u = u∞(1 − exp(−y)). Late in the outbreak it is worked from the end, so that no digits cancel.
    /// </summary>
    private double Slowness(double y)
    {
        var left = whole * Math.Exp(-y);
        return y < 0.5 || B * left > 1
            ? left / Infectious(-whole * Expm1(-y))
            : 1 / (G - (B * FinalSusceptible * (B * left < 1e-30 ? 1 : Expm1(B * left) / (B * left))));
    }

    private double[] StateAt(OdeSystem system, double y)
    {
        var u = -whole * Expm1(-y);
        var state = new double[system.Width];
        for (var i = 0; i < model.Structure.Count; i++)
        {
            state[i] = model.Start[model.Structure.Compartments[i]];
        }

        foreach (var (k, flow) in model.Structure.Flows.Index())
        {
            var total = state[system.Layout.TotalOf(k)] = k == infection ? -s0 * Expm1(-B * u) : perHead[k] * u;
            state[flow.To ?? I] += total;
        }

        state[S] = s0 * Math.Exp(-B * u);
        state[I] = y == 0 ? i0 : whole * Math.Exp(-y) / Slowness(y);
        return state;
    }
}
