using Wabah.Dynamics;

namespace Wabah.Analysis;

/// <summary>
/// Computes the bifurcation diagram of one parameter, by following the endemic equilibrium from where it leaves the
/// disease-free one at R0 = 1.
/// </summary>
/// <remarks>
/// The method is pseudo-arclength continuation. Each step predicts the next point by extending the branch in a straight
/// line, and corrects it by Newton's method at right angles to that line. Unlike stepping in the parameter, this can
/// follow a branch round a fold.
/// </remarks>
internal sealed class Continuation
{
    // The parameter's range runs from 0 to twice its critical value. It is widened to 1.3 times the present value if
    // that is larger, but to no more than 20 times the critical one.
    private const double CriticalValueFactor = 2;
    private const double PresentValueFactor = 1.3;
    private const double MaxCriticalValueFactor = 20;

    /// <summary>Hopf points are sought up to this many times the critical value, and past the present one.</summary>
    private const double HopfRangeFactor = 100;

    // A backward branch that leaves the range before it folds is followed again, in a range this many times as wide, up
    // to this many times.
    private const double WideningFactor = 4;
    private const int MaxWideningCount = 3;

    /// <summary>The branch begins with this many infected, as a share of the largest compartment.</summary>
    private const double FirstInfectedShare = 1e-9;

    // Step control. A step grows after a success, and is divided after a failure.
    private const int MaxPointCount = 900;
    private const double LongestStep = 0.02;
    private const double ShortestStep = 1e-7;
    private const double StepGrowth = 1.5;
    private const double StepDivisor = 3;

    // In its first unit of level, the branch has far too few infected to show in a figure. While it also rises almost
    // vertically there, the steps are several times longer.
    private const double InvisibleLevels = 1;
    private const double VerticalCosine = 0.9999;
    private const double InvisibleStepFactor = 8;

    // The diagram. Points within a tiny share of the range from the critical value cannot show on which side they lie.
    private const double CriticalMarginShare = 1e-7;
    private const int MinEndemicPointCount = 5;
    private const int DiseaseFreePointCount = 100;

    private readonly R0Analysis r0;
    private readonly AutonomousSystem system;
    private readonly Subsystem subsystem;
    private readonly string parameterName;
    private readonly double criticalValue;
    private readonly bool hasRivalStates;
    private readonly List<double[]> endemicStates;
    private readonly double hopfRange;
    private readonly double highestValue;
    private double range;
    private BranchPlane plane;

    /// <param name="r0">The model's R0.</param>
    /// <param name="equilibria">The model's equilibria.</param>
    /// <param name="parameter">The parameter to vary, which must have a threshold.</param>
    public Continuation(R0Analysis r0, Equilibria equilibria, ParameterEffect parameter)
    {
        this.r0 = r0;
        system = r0.System;
        subsystem = equilibria.DynamicSubsystem;
        hasRivalStates = equilibria.HasRivalDiseaseFreeStates;
        endemicStates = [.. equilibria.Found.Where(found => found.IsEndemic).Select(found => found.State)];
        parameterName = parameter.Name;
        criticalValue = parameter.NearestThreshold!.Value;
        var criticalSize = Math.Abs(criticalValue);
        var widened = Math.Min(PresentValueFactor * Math.Abs(parameter.Value), MaxCriticalValueFactor * criticalSize);
        range = Math.Max(CriticalValueFactor * criticalSize, widened);
        hopfRange = Math.Max(HopfRangeFactor * criticalSize, PresentValueFactor * Math.Abs(parameter.Value));
        highestValue = new ParameterKinds(system).HasComplement(parameterName) ? 1 : double.PositiveInfinity;
        plane = new BranchPlane(r0, subsystem, parameterName, range);
    }

    /// <summary>Whether an endemic branch begins where R0 is below 1. This takes only its first few points.</summary>
    public bool StartsBackward() => FollowBranch().FirstOrDefault(IsClearOfThreshold) is { } first && IsBelowOne(first);

    /// <summary>The diagram; null if no endemic branch begins at the critical value.</summary>
    public BifurcationDiagram? Trace()
    {
        var branch = FollowWholeBranch();
        if (branch.Count < MinEndemicPointCount)
        {
            return null;
        }

        if (LeavesBeforeFolding(branch))
        {
            branch = FollowToFold() ?? branch;
        }

        var folds = new FoldFinder(plane).Find(branch);
        var search = new HopfSearch(plane, subsystem);
        var points = branch.ConvertAll(search.Analyse);
        var leavesRange = Math.Abs(branch[^1].Parameter) >= range;
        var beyond = leavesRange ? search.Extend(branch[^1], Math.Min(hopfRange, highestValue)) : [];
        var hopfPoints = search.Find([.. points, .. beyond], Describe);
        hopfPoints.RemoveAll(hopf => hopf.Point.ParameterValue > highestValue);

        // With a delay, one pair of roots after another crosses. Only the points that change the stability are worth
        // listing.
        if (system.Delayed is not null && hopfPoints.Exists(hopf => hopf.ChangesStability))
        {
            hopfPoints.RemoveAll(hopf => !hopf.ChangesStability);
        }

        SideBranch? FollowSide(double[] state) =>
            search.FollowSideBranch(
                plane.CreatePoint(state, system.Model.StartValues[parameterName]),
                branch,
                Math.Min(hopfRange, highestValue),
                Describe
            );

        // The diagram is lengthened to show every Hopf point.
        var farthestHopf = hopfPoints.Select(hopf => Math.Abs(hopf.Point.ParameterValue)).DefaultIfEmpty().Max();
        var added = beyond.FindAll(point => Math.Abs(point.Point.Parameter) < PresentValueFactor * farthestHopf);
        var end = added.Count > 0 ? added[^1].Point.Parameter : Math.CopySign(range, criticalValue);
        return new BifurcationDiagram(
            parameterName,
            criticalValue,
            IsBackward: IsBelowOne(branch[0]),
            DiseaseFreeBranch(end),
            [.. points.Concat(added).Select(Describe)],
            [.. folds.Select(search.Analyse).Select(Describe)],
            FindLastFold(branch, folds)
        )
        {
            HopfPoints = hopfPoints,
            SideBranches = [.. endemicStates.Select(FollowSide).OfType<SideBranch>()],
            SearchEnd = Math.Max(0, points.Concat(beyond).Last().Point.Parameter / criticalValue) * criticalValue,
            PresentR0 = r0.Value,
        };
    }

    private List<BranchPoint> FollowWholeBranch() =>
        new FoldFinder(plane).CutAtFalseTurn([.. FollowBranch().Where(IsClearOfThreshold)]);

    private bool IsClearOfThreshold(BranchPoint point) => DistanceFromThreshold(point) > CriticalMarginShare * range;

    private double DistanceFromThreshold(BranchPoint point) => Math.Abs(point.Parameter - criticalValue);

    private bool IsBelowOne(BranchPoint point) => R0At(point.Parameter) < 1;

    private bool LeavesBeforeFolding(List<BranchPoint> branch) =>
        Math.Abs(branch[^1].Parameter) >= range && IsBelowOne(branch[0]) && IsBelowOne(branch[^1]);

    /// <summary>
    /// Widens the range until it holds a fold. If none does, the range stays, and the result is null.
    /// </summary>
    private List<BranchPoint>? FollowToFold()
    {
        var firstRange = range;
        for (var widening = 0; widening < MaxWideningCount; widening++)
        {
            SetRange(WideningFactor * range);
            var branch = FollowWholeBranch();
            if (branch.Count < MinEndemicPointCount)
            {
                break;
            }

            if (!LeavesBeforeFolding(branch))
            {
                if (new FoldFinder(plane).Find(branch).Count > 0)
                {
                    return branch;
                }

                break;
            }
        }

        SetRange(firstRange);
        return null;
    }

    private void SetRange(double length)
    {
        range = length;
        plane = new BranchPlane(r0, subsystem, parameterName, range);
    }

    private double? FindLastFold(List<BranchPoint> branch, List<BranchPoint> folds)
    {
        if (folds.Where(IsBelowOne).MaxBy(DistanceFromThreshold) is not { } farthest)
        {
            return null;
        }

        var outward = Math.Sign(farthest.Parameter - criticalValue);
        var endsBeyond = outward * (branch[^1].Parameter - farthest.Parameter) > 0;
        return endsBeyond ? null : farthest.Parameter;
    }

    /// <summary>
    /// The disease-free state at the critical value, with a few infected in the proportions that neither grow nor
    /// shrink.
    /// </summary>
    private BranchPoint? GuessFirstPoint()
    {
        var values = plane.ValuesAt(criticalValue);
        var state = r0.DiseaseFree.Solve(values);
        var proportions = r0.NextGeneration.InfectedProportions(state, system.ParameterVector(values));
        var infectedCount = FirstInfectedShare * state.Max();
        foreach (var (position, compartment) in system.Roles.Infected.Index())
        {
            state[compartment] = infectedCount * proportions[position];
        }

        return infectedCount > 0 && proportions.All(double.IsFinite) ? plane.CreatePoint(state, criticalValue) : null;
    }

    /// <summary>The points of the branch, each worked out when it is read.</summary>
    private IEnumerable<BranchPoint> FollowBranch()
    {
        if (GuessFirstPoint() is not { } start || plane.Correct(start, BranchDirection.Upward) is not { } first)
        {
            yield break;
        }

        yield return first;
        List<BranchPoint> branch = [first];
        var direction = BranchDirection.Upward;
        var stepLength = LongestStep;
        while (branch.Count < MaxPointCount && stepLength > ShortestStep && IsInDiagram(branch[^1], first.Level))
        {
            var last = branch[^1];
            var isInvisible = direction.Level > VerticalCosine && last.Level < first.Level + InvisibleLevels;
            var length = isInvisible ? InvisibleStepFactor * stepLength : stepLength;
            var guess = branch.Count == 1 ? PredictSecond(last, length) : Predict(branch[^2], last, length);

            // A corrected point that is far from its guess may lie on another branch.
            if (plane.Correct(guess, direction) is { } next && plane.Distance(last, next) < 2 * length)
            {
                direction = plane.DirectionBetween(last, next);
                stepLength = Math.Min(LongestStep, StepGrowth * stepLength);
                branch.Add(next);
                yield return next;
            }
            else
            {
                stepLength /= StepDivisor;
            }
        }
    }

    private bool IsInDiagram(BranchPoint point, double lowestLevel) =>
        point.Parameter / criticalValue > 0 && Math.Abs(point.Parameter) < range && point.Level >= lowestLevel;

    /// <summary>With no direction known yet, the first step only multiplies the infected.</summary>
    private BranchPoint PredictSecond(BranchPoint first, double length)
    {
        double[] state = [.. first.State];
        foreach (var compartment in system.Roles.Infected)
        {
            state[compartment] *= Math.Exp(BranchPlane.LogRange * length);
        }

        return plane.CreatePoint(state, first.Parameter);
    }

    /// <summary>
    /// Extends the line through two points. The infected compartments are extended in their logarithms.
    /// </summary>
    private BranchPoint Predict(BranchPoint previous, BranchPoint last, double length)
    {
        var share = length / plane.Distance(previous, last);
        double[] state = [.. last.State];
        for (var i = 0; i < state.Length; i++)
        {
            if (!system.IsInfected(i))
            {
                state[i] += share * (last.State[i] - previous.State[i]);
            }
            else if (previous.State[i] > 0)
            {
                state[i] *= Math.Pow(Math.Max(0, last.State[i]) / previous.State[i], share);
            }
        }

        return plane.CreatePoint(state, last.Parameter + (share * (last.Parameter - previous.Parameter)));
    }

    private List<BifurcationDiagramPoint> DiseaseFreeBranch(double end)
    {
        var evenlySpaced = Enumerable.Range(1, DiseaseFreePointCount).Select(i => end * i / DiseaseFreePointCount);
        var points = new List<BifurcationDiagramPoint>();
        foreach (var parameter in evenlySpaced.Append(criticalValue).Order())
        {
            var reproductionNumber = R0At(parameter);
            if (!double.IsNaN(reproductionNumber))
            {
                points.Add(
                    new BifurcationDiagramPoint(
                        parameter,
                        reproductionNumber,
                        Infectious: 0,
                        IsStable: reproductionNumber < 1 && !IsUpsetByDelays(parameter)
                    )
                );
            }
        }

        return points;
    }

    private bool IsUpsetByDelays(double parameter)
    {
        if (system.Delayed is null)
        {
            return false;
        }

        var values = plane.ValuesAt(parameter);
        if (double.IsNaN(r0.ComputeOrNaN(values)))
        {
            return false;
        }

        return MemoryStability.IsUpsetByDelays(
            system,
            subsystem.Compartments,
            r0.DiseaseFree.Solve(values),
            system.ParameterVector(values)
        );
    }

    private BifurcationDiagramPoint Describe(AnalysedPoint analysed)
    {
        var (point, stability) = analysed;
        var infectious = system.Roles.Infectious.Sum(i => point.State[i]);
        var isStable = stability.Kind == StabilityKind.Stable;
        return new BifurcationDiagramPoint(point.Parameter, R0At(point.Parameter), infectious, isStable);
    }

    private double R0At(double parameter)
    {
        var values = plane.ValuesAt(parameter);
        return hasRivalStates ? r0.ComputeOrNaN(values) : r0.Evaluate(values);
    }
}
