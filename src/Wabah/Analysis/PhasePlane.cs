using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Numerics;
using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>
/// The model in the plane of the susceptible and the infected. With more dimensions, the infected keep fixed
/// proportions, one compartment takes up the rest of each conserved total, and the others are held at an equilibrium.
/// </summary>
internal sealed class PhasePlane
{
    private const int Cells = 80;

    private readonly AutonomousSystem system;
    private readonly Func<double[], double[], double[]> rates;
    private readonly double[] anchor;
    private readonly double[] mix;
    private readonly List<(ConservationLaw Law, int Taker)> takers = [];

    private PhasePlane(
        R0Analysis r0Analysis,
        Equilibria equilibria,
        int across,
        Solution? run,
        CancellationToken cancellation
    )
    {
        system = r0Analysis.System;
        XCompartment = across;
        var infected = system.Roles.Infected;
        YCompartments = [.. infected.Intersect(system.Roles.MainPopulation)];
        var endemic = equilibria.Found.FirstOrDefault(found =>
            found.IsEndemic && YCompartments.Any(i => found.State[i] > 0)
        );
        anchor = [.. (endemic?.State ?? r0Analysis.DiseaseFreeValues).Select(value => double.IsNaN(value) ? 0 : value)];
        var shares = endemic is null
            ? InfectedProportions(r0Analysis, anchor, system.ParameterValues)
            : [.. infected.Select(i => anchor[i])];
        var scale = shares.Where((_, j) => YCompartments.Contains(infected[j])).Sum();
        mix = Array.ConvertAll(shares, share => share / scale);
        foreach (var law in equilibria.DynamicSubsystem.ConservationLaws)
        {
            takers.AddRange(
                law.Compartments.Where(i => i != across && !infected.Contains(i)).TakeLast(1).Select(i => (law, i))
            );
        }

        var used = YCompartments
            .Append(across)
            .SelectMany(i => system.Rates[i].Names())
            .Select(system.Model.Structure.IndexOf)
            .ToList();
        takers.RemoveAll(pair => !used.Contains(pair.Taker));
        FixedCompartments =
        [
            .. equilibria
                .DynamicSubsystem.Compartments.Intersect(used)
                .Except([across, .. infected, .. BalancingCompartments]),
        ];
        IsFixedAtEndemicState = endemic is not null;
        rates = system.Compile([system.Rates[across], Build.Sum(YCompartments.Select(i => system.Rates[i]))]);
        ProjectedRun = run is null ? [] : Project(run, cancellation);
        Equilibria =
        [
            .. equilibria.Found.Select(found =>
                (new PlanePoint(found.State[across], YCompartments.Sum(i => found.State[i])), found.Stability.Kind)
            ),
        ];
        var points = ProjectedRun.Concat(Equilibria.Select(found => found.Point)).ToList();
        Width = 1.05 * points.Max(point => point.X);
        Height = points.Max(point => point.Y) is > 0 and var highest ? 1.3 * highest : Width / 2;
    }

    /// <summary>The compartment on the horizontal axis.</summary>
    public int XCompartment { get; }

    /// <summary>The compartments whose sum is on the vertical axis.</summary>
    public IReadOnlyList<int> YCompartments { get; }

    public IEnumerable<int> BalancingCompartments => takers.Select(pair => pair.Taker);

    public IReadOnlyList<int> FixedCompartments { get; }

    /// <summary>Whether those are held at the highest endemic equilibrium, and not at the disease-free one.</summary>
    public bool IsFixedAtEndemicState { get; }

    /// <summary>Whether the plane loses nothing, so that its trajectories are the model's own.</summary>
    public bool IsExact => FixedCompartments.Count == 0 && system.Roles.Infected.Count == 1;

    public double Width { get; }

    public double Height { get; }

    /// <summary>The study's run, projected on the plane.</summary>
    public IReadOnlyList<PlanePoint> ProjectedRun { get; }

    public IReadOnlyList<(PlanePoint Point, StabilityKind Stability)> Equilibria { get; }

    /// <summary>The plane, or null if the infections come from no compartment.</summary>
    public static PhasePlane? Create(
        R0Analysis r0Analysis,
        Equilibria equilibria,
        Solution? run,
        CancellationToken cancellation
    )
    {
        var roles = r0Analysis.System.Roles;
        var flows = r0Analysis.System.Model.Structure.Flows;
        var sources = roles
            .InfectionFlows.Select(i => flows[i].From)
            .OfType<int>()
            .Intersect(roles.MainPopulation)
            .ToList();
        var plane =
            sources.Count == 0
                ? null
                : new PhasePlane(
                    r0Analysis,
                    equilibria,
                    sources.MaxBy(i =>
                        r0Analysis.DiseaseFree.SusceptibleStateAt(r0Analysis.System.Model.StartValues)[i]
                    ),
                    run,
                    cancellation
                );
        return plane is { Width: > 1e-100 and < 1e100, Height: > 1e-100 and < 1e100 } && plane.mix.All(double.IsFinite)
            ? plane
            : null;
    }

    /// <summary>
    /// The proportions among the infected while an outbreak is new: F − V's leading eigenvector, by inverse iteration.
    /// </summary>
    public static double[] InfectedProportions(R0Analysis r0Analysis, double[] state, double[] parameters)
    {
        var (f, v) = r0Analysis.NextGeneration.Evaluate(state, parameters);
        var shift = MatrixMath.Eigenvalues(f - v)[0].Real + (1e-9 * v.Diagonal().Minimum());
        var solver = ((shift * Matrix<double>.Build.DenseIdentity(f.RowCount)) - f + v).LU();
        var mix = Enumerable
            .Range(0, 3)
            .Aggregate(Vector<double>.Build.Dense(f.RowCount, 1), (sofar, _) => solver.Solve(sofar).Normalize(1));
        return [.. mix.Select(share => Math.Abs(share) < 1e-14 ? 0 : Math.Abs(share))];
    }

    /// <summary>The direction of motion, in widths and heights of the plane.</summary>
    public PlanePoint Velocity(PlanePoint point)
    {
        double[] state = [.. anchor];
        state[XCompartment] = point.X;
        system.Roles.Infected.Index().ToList().ForEach(pair => state[pair.Item] = point.Y * mix[pair.Index]);
        takers.ForEach(pair =>
            state[pair.Taker] += (pair.Law.Total(anchor) - pair.Law.Total(state)) / pair.Law.Weights[pair.Taker]
        );
        var change = rates(state, system.ParameterValues);
        return new PlanePoint(change[0] / Width, change[1] / Height);
    }

    /// <summary>Where one coordinate stands still, as short segments found by marching squares.</summary>
    public List<(PlanePoint From, PlanePoint To)> Nullcline(bool ofInfected)
    {
        // The grid starts just inside the axes, along which a rate may be zero throughout.
        PlanePoint Place((double X, double Y) at) => new(Width * (at.X + 1e-5), Height * (at.Y + 1e-5));
        return Contour
            .FindSegments(
                (x, y) => Velocity(Place((x, y))) is var velocity && ofInfected ? velocity.Y : velocity.X,
                Cells
            )
            .ConvertAll(piece => (Place(piece.From), Place(piece.To)));
    }

    /// <summary>
    /// The path from a point, by the midpoint rule in steps of equal length, until it rests or leaves the plane.
    /// </summary>
    public List<PlanePoint> Trajectory(PlanePoint from)
    {
        List<PlanePoint> path = [from];
        PlanePoint Move(PlanePoint start, PlanePoint velocity, double length)
        {
            var speed = double.Hypot(velocity.X, velocity.Y);
            return new(
                start.X + (length * Width * velocity.X / speed),
                start.Y + (length * Height * velocity.Y / speed)
            );
        }

        while (path.Count < 1200 && path[^1] is { X: >= 0, Y: >= 0 } last && last.X <= Width && last.Y <= Height)
        {
            var here = Velocity(last);
            var ahead = Velocity(Move(last, Velocity(last), 0.002));
            if (!((here.X * ahead.X) + (here.Y * ahead.Y) > 0))
            {
                break;
            }

            path.Add(Move(last, ahead, 0.004));
        }

        return path;
    }

    private List<PlanePoint> Project(Solution run, CancellationToken cancellation)
    {
        var x = new Curve(run, system.SymbolOf(XCompartment));
        var y = new Curve(run, system.Model.Structure.SumOf(YCompartments), cancellation);
        var steps = Enumerable
            .Range(0, run.StepCount)
            .Where(step => step % Math.Max(1, run.StepCount / 500) == 0)
            .Select(run.StartOf);
        return
        [
            .. y.Outline(200)
                .Select(curvePoint => curvePoint.Time)
                .Union(steps)
                .Order()
                .Select(time => new PlanePoint(x.At(time), y.At(time))),
        ];
    }
}
