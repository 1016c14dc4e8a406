using MathNet.Numerics.LinearAlgebra;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>An equilibrium on a branch: the parameter's value, and the sum of the infectious.</summary>
internal sealed record BifurcationDiagramPoint(double ParameterValue, double Infectious, bool IsStable);

/// <summary>The equilibria as one parameter varies through a value at which R0 = 1.</summary>
/// <param name="Parameter">Its name.</param>
/// <param name="CriticalValue">Where R0 = 1.</param>
/// <param name="IsBackward">Whether the endemic branch sets out towards R0 below 1.</param>
/// <param name="DiseaseFreeBranch">Points on the disease-free branch.</param>
/// <param name="EndemicBranch">Points along the endemic branch.</param>
/// <param name="Folds">Where the endemic branch turns back.</param>
internal sealed record BifurcationDiagram(
    string Parameter,
    double CriticalValue,
    bool IsBackward,
    IReadOnlyList<BifurcationDiagramPoint> DiseaseFreeBranch,
    IReadOnlyList<BifurcationDiagramPoint> EndemicBranch,
    IReadOnlyList<BifurcationDiagramPoint> Folds
);

/// <summary>
/// Follows the endemic branch from where it leaves the disease-free one, by pseudo-arclength continuation in the plane
/// of the parameter and the logarithm of the infected.
/// </summary>
internal sealed class Continuation(R0Analysis r0Analysis, Equilibria equilibria, ParameterEffect parameterEffect)
{
    private const int MostPoints = 900;
    private const double LongestStep = 0.02;

    /// <summary>This many e-folds of the infected are as far as the parameter's whole range.</summary>
    private const double Folds = 5;

    private readonly AutonomousSystem system = r0Analysis.System;
    private readonly Subsystem core = equilibria.DynamicSubsystem;
    private readonly double critical = parameterEffect.NearestThreshold!.Value;
    private readonly double range =
        2
        * Math.Max(
            Math.Abs(parameterEffect.NearestThreshold!.Value),
            Math.Min(0.65 * Math.Abs(parameterEffect.Value), 10 * Math.Abs(parameterEffect.NearestThreshold!.Value))
        );

    /// <summary>The diagram, or null if no endemic branch starts there.</summary>
    public BifurcationDiagram? Trace()
    {
        if (Seed() is not { } first || Correct(first, 1, 0) is not { } start)
        {
            return null;
        }

        List<Node> nodes = [start];
        var towards = (Level: 1.0, Parameter: 0.0);
        var length = LongestStep;
        while (
            nodes.Count < MostPoints
            && length > 1e-7
            && nodes[^1].Parameter / critical > 0
            && Math.Abs(nodes[^1].Parameter) < range
            && nodes[^1].Level >= start.Level
        )
        {
            // Far below anything that a figure can show, the branch is all but straight.
            var stride = length * (towards.Level > 0.9999 && nodes[^1].Level < start.Level + (5 / Folds) ? 8 : 1);
            if (
                Correct(Predict(nodes, stride), towards.Level, towards.Parameter) is { } next
                && Distance(nodes[^1], next) is var gap
                && gap < 2 * stride
            )
            {
                towards = ((next.Level - nodes[^1].Level) / gap, (next.Parameter - nodes[^1].Parameter) / range / gap);
                length = Math.Min(LongestStep, 1.5 * length);
                nodes.Add(next);
            }
            else
            {
                length /= 3;
            }
        }

        var clear = nodes.FindAll(node => Math.Abs(node.Parameter - critical) > 1e-7 * range);
        return clear.Count < 5
            ? null
            : new BifurcationDiagram(
                parameterEffect.Name,
                critical,
                R0(clear[0].Parameter) < 1,
                [
                    .. Enumerable
                        .Range(1, 100)
                        .Select(i => Math.CopySign(range, critical) * i / 100)
                        .Append(critical)
                        .Order()
                        .Select(value => (value, R0: R0(value)))
                        .Where(pair => !double.IsNaN(pair.R0))
                        .Select(pair => new BifurcationDiagramPoint(pair.value, 0, pair.R0 < 1)),
                ],
                [.. clear.Select(Describe)],
                [
                    .. Enumerable
                        .Range(1, clear.Count - 2)
                        .Where(i =>
                            (clear[i].Parameter - clear[i - 1].Parameter)
                                * (clear[i + 1].Parameter - clear[i].Parameter)
                            < 0
                        )
                        .Select(i => Describe(Fold(clear[i - 1], clear[i], clear[i + 1]))),
                ]
            );
    }

    private double R0(double parameter) =>
        r0Analysis.Evaluate(R0Sensitivity.StartValuesWith(system, parameterEffect.Name, parameter));

    private double Level(double[] state) => Math.Log(system.Roles.Infected.Sum(i => state[i])) / Folds;

    private double Distance(Node a, Node b) => double.Hypot(b.Level - a.Level, (b.Parameter - a.Parameter) / range);

    private BifurcationDiagramPoint Describe(Node node) =>
        new(
            node.Parameter,
            system.Roles.Infectious.Sum(i => node.State[i]),
            Stability
                .Analyse(
                    core,
                    node.State,
                    system.ParameterVector(R0Sensitivity.StartValuesWith(system, parameterEffect.Name, node.Parameter))
                )
                .Kind == StabilityKind.Stable
        );

    /// <summary>
    /// The disease-free state at the threshold, with a trace of infection in the mix that neither grows nor shrinks.
    /// </summary>
    private Node? Seed()
    {
        var values = R0Sensitivity.StartValuesWith(system, parameterEffect.Name, critical);
        var state = r0Analysis.DiseaseFree.Solve(values);
        var mix = PhasePlane.InfectedProportions(r0Analysis, state, system.ParameterVector(values));
        var size = 1e-9 * state.Max();
        foreach (var (j, i) in system.Roles.Infected.Index())
        {
            state[i] = size * mix[j];
        }

        return size > 0 && mix.All(double.IsFinite) ? new Node(state, critical, Level(state)) : null;
    }

    private Node Predict(List<Node> nodes, double length)
    {
        var last = nodes[^1];
        var before = nodes.Count > 1 ? nodes[^2] : null;
        var share = before is null ? 0 : length / Distance(before, last);
        double[] state =
        [
            .. last.State.Select(
                (value, i) =>
                    !system.Roles.Infected.Contains(i)
                        ? value + (share * (value - (before?.State[i] ?? 0)))
                        : value
                            * (
                                before is null ? Math.Exp(Folds * length)
                                : before.State[i] > 0 ? Math.Pow(Math.Max(0, value) / before.State[i], share)
                                : 1
                            )
            ),
        ];
        return new Node(state, last.Parameter + (share * (last.Parameter - (before?.Parameter ?? 0))), Level(state));
    }

    /// <summary>Newton's method from a guess, moving only at right angles to a direction.</summary>
    private Node? Correct(Node guess, double level, double parameter)
    {
        var state = (double[])[.. guess.State];
        var p = guess.Parameter;
        var n = core.Compartments.Count;
        for (var iteration = 0; iteration < 12; iteration++)
        {
            var (residual, slopes) = Conditions(state, p);
            var moved = Conditions(state, p + (1e-7 * range)).Residual;
            var infected = system.Roles.Infected.Sum(i => state[i]);
            var bordered = Matrix<double>.Build.Dense(n + 1, n + 1, (i, j) => i < n
                    ? j < n
                        ? slopes.At(i, j)
                        : (moved[i] - residual[i]) / (1e-7 * range)
                    : j == n
                        ? parameter / range
                        : system.Roles.Infected.Contains(core.Compartments[j])
                            ? level / infected / Folds
                            : 0);
            var off = (level * (Level(state) - guess.Level)) + (parameter * (p - guess.Parameter) / range);
            double[] sizes = [.. core.Compartments.Select(i => Math.Max(Math.Abs(state[i]), infected)), range];
            if (MatrixMath.SolveScaled(bordered, [.. residual, off], sizes) is not { } change)
            {
                return null;
            }

            core.Compartments.Index().ToList().ForEach(pair => state[pair.Item] -= change[pair.Index]);
            p -= change[n];
            if (
                change
                    .Zip(sizes)
                    .All(pair =>
                        Math.Abs(pair.First) < (1e-9 * pair.Second) + (pair.Second == range ? 0 : 1e-15 * state.Max())
                    )
            )
            {
                return state.All(value => value >= -1e-12 * state.Max()) ? new Node(state, p, Level(state)) : null;
            }
        }

        return null;
    }

    private (double[] Residual, Matrix<double> Jacobian) Conditions(double[] state, double parameter)
    {
        var values = R0Sensitivity.StartValuesWith(system, parameterEffect.Name, parameter);
        return core.EquilibriumConditions(
            state,
            system.ParameterVector(values),
            r0Analysis.DiseaseFree.SusceptibleStateAt(values)
        );
    }

    /// <summary>Homes in on a turning point by parabolas through ever closer points.</summary>
    private Node Fold(Node before, Node near, Node after)
    {
        Node At(Node guess, double level) => Correct(guess with { Level = level }, 1, 0) ?? guess;
        for (var spacing = Math.Abs(after.Level - before.Level) / 2; spacing > 1e-6; spacing /= 8)
        {
            var offset = Wabah.Numerics.RootFinding.ParabolaVertex(
                At(near, near.Level - spacing).Parameter,
                near.Parameter,
                At(near, near.Level + spacing).Parameter
            );
            near = Math.Abs(offset) < 4 ? At(near, near.Level + (offset * spacing)) : near;
        }

        return near;
    }

    private sealed record Node(double[] State, double Parameter, double Level);
}
