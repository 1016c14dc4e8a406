using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Numerics;

namespace Wabah.Proofs;

/// <summary>A solution that comes to rest at another stable state than the one that was claimed.</summary>
internal sealed record Counterexample(double[] Start, double[] End);

/// <summary>What became of the solutions from many starts.</summary>
/// <param name="StartCount">The number of starts.</param>
/// <param name="ArrivedCount">How many reached the claimed state. The rest had not settled, or went elsewhere.</param>
/// <param name="Counterexample">The first that went elsewhere; null if none did.</param>
internal sealed record StartsTest(int StartCount, int ArrivedCount, Counterexample? Counterexample);

/// <summary>
/// Tests a claim of stability by solving the equations from many starts, with the rates as they are at the start. It
/// uses none of the algebra. The starts are seeded and the steps are counted, so a study always gets the same result.
/// </summary>
internal sealed class ManyStarts
{
    public const int StartCount = 12;

    /// <summary>A solution is followed for at most this many steps.</summary>
    private const int MaxStepCount = 1200;

    /// <summary>It has arrived when no compartment is off by more than this share of its scale.</summary>
    private const double ArrivalTolerance = 1e-5;

    /// <summary>
    /// A state at rest is another state if some compartment is off by more than this share of its scale.
    /// </summary>
    private const double DifferenceTolerance = 1e-3;

    /// <summary>
    /// A rate below this share of its terms is zero, and so is an eigenvalue below it of the largest.
    /// </summary>
    private const double RestTolerance = 1e-10;

    /// <summary>A population whose size can change starts with at least this share of the given size.</summary>
    private const double SmallestSizeShare = 0.3;

    /// <summary>The scale of an empty compartment, as a share of the largest.</summary>
    private const double EmptyScaleShare = 1e-3;

    private readonly AutonomousSystem system;
    private readonly FrozenRun run;
    private readonly CancellationToken cancellation;

    /// <exception cref="NotApplicableException">The rates are too large to differentiate.</exception>
    public ManyStarts(AutonomousSystem system, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        this.system = system;
        run = new FrozenRun(system);
    }

    private ManyStarts(ManyStarts other, double[] parameters)
    {
        cancellation = other.cancellation;
        system = other.system;
        run = new FrozenRun(other.run, parameters);
    }

    /// <summary>The same test, given another value for every name.</summary>
    public ManyStarts WithValues(IReadOnlyDictionary<string, double> values) =>
        new(this, system.ParameterVector(values));

    /// <summary>
    /// Starts at which every compartment holds someone. Each population of a state is shared out anew. It keeps its
    /// size if the equations keep that, and is made smaller otherwise, so the starts lie in the invariant region.
    /// </summary>
    public List<double[]> StartsWithin(double[] state)
    {
        var random = new Random(1);
        var sizes = Array.ConvertAll(state, value => double.IsFinite(value) ? value : 0);
        var starts = new List<double[]>();
        for (var count = 0; count < StartCount; count++)
        {
            var start = new double[system.CompartmentCount];
            foreach (var population in system.Roles.Populations)
            {
                var size = population.Sum(i => sizes[i]);
                size = size > 0 ? size : EmptyScaleShare * sizes.Max();

                // Cubes of exponential numbers are very uneven, so some starts lie near the region's edges.
                var weights = population.Select(_ => Math.Pow(-Math.Log(1 - random.NextDouble()), 3)).ToList();
                foreach (var (position, i) in population.Index())
                {
                    start[i] = size * weights[position] / weights.Sum();
                }
            }

            ShrinkOpenPopulations(start, random);
            starts.Add(start);
        }

        return starts;
    }

    /// <summary>Follows the solution from each start.</summary>
    /// <param name="starts">The starts.</param>
    /// <param name="target">The state that all should reach, with NaN for a compartment that may end anywhere.</param>
    public StartsTest Test(IReadOnlyList<double[]> starts, double[] target)
    {
        var compared = run.Compartments.Where(i => double.IsFinite(target[i])).ToList();
        var arrivedCount = 0;
        Counterexample? counterexample = null;
        foreach (var start in starts)
        {
            cancellation.ThrowIfCancellationRequested();
            var scales = ScalesOf(target, start);
            bool IsWithin(double[] state, double tolerance) =>
                compared.TrueForAll(i => Math.Abs(state[i] - target[i]) <= tolerance * scales[i]);

            double[] EndOf(IEnumerable<double[]> states)
            {
                var last = start;
                foreach (var state in states.Take(MaxStepCount))
                {
                    last = state;
                    if (IsWithin(state, ArrivalTolerance))
                    {
                        break;
                    }
                }

                return last;
            }

            // Only the plain run keeps every conserved sum exactly, so no other may show that a solution ends
            // elsewhere.
            var staysPositive = run.Compartments.All(i => target[i] > 0 && start[i] > 0);
            var end = EndOf(
                staysPositive ? run.FollowPositive(start, FindClosedPopulations(start)) : run.Follow(start)
            );
            if (staysPositive && !IsWithin(end, ArrivalTolerance) && IsStableRest(end, scales))
            {
                end = EndOf(run.Follow(start));
            }

            arrivedCount += IsWithin(end, ArrivalTolerance) ? 1 : 0;
            if (counterexample is null && !IsWithin(end, DifferenceTolerance) && IsStableRest(end, scales))
            {
                counterexample = new Counterexample(start, end);
            }
        }

        return new StartsTest(starts.Count, arrivedCount, counterexample);
    }

    /// <summary>
    /// Each compartment's value in the target, or a share of its population's first size if that is 0.
    /// </summary>
    private double[] ScalesOf(double[] target, double[] start)
    {
        var scales = new double[target.Length];
        foreach (var population in system.Roles.Populations)
        {
            foreach (var i in population)
            {
                scales[i] = target[i] > 0 ? target[i] : EmptyScaleShare * population.Sum(member => start[member]);
            }
        }

        return scales;
    }

    /// <summary>The populations whose rates add up to 0 at a start.</summary>
    private List<IReadOnlyList<int>> FindClosedPopulations(double[] start)
    {
        var rates = system.Rates.Select(rate => rate.Evaluate(system.Lookup(start, system.Model.StartValues))).ToList();
        bool IsClosed(IReadOnlyList<int> population) =>
            Rounding.SumOrZero([.. population.Select(i => rates[i])], RestTolerance) == 0;
        return [.. system.Roles.Populations.Where(IsClosed)];
    }

    private void ShrinkOpenPopulations(double[] start, Random random)
    {
        var closed = FindClosedPopulations(start);
        foreach (var population in system.Roles.Populations)
        {
            var isClosed = closed.Contains(population);
            var share = SmallestSizeShare + ((1 - SmallestSizeShare) * random.NextDouble());
            foreach (var i in population)
            {
                start[i] *= isClosed ? 1 : share;
            }
        }
    }

    /// <summary>
    /// A solution can linger near an unstable state for very long, so only a stable one counts as its end.
    /// </summary>
    private bool IsStableRest(double[] state, double[] scales)
    {
        var (rates, jacobian) = run.Linearise(state);
        if (!Vectors.AreFinite(rates) || !MatrixMath.IsFinite(jacobian))
        {
            return false;
        }

        var sizes = Vector<double>.Build.DenseOfEnumerable(run.Compartments.Select(i => Math.Max(state[i], scales[i])));
        var terms = jacobian.PointwiseAbs() * sizes;
        if (rates.Where((rate, row) => Math.Abs(rate) > RestTolerance * terms[row]).Any())
        {
            return false;
        }

        var eigenvalues = MatrixMath.Eigenvalues(jacobian);
        return eigenvalues[0].Real <= RestTolerance * eigenvalues.Max(value => value.Magnitude);
    }
}
