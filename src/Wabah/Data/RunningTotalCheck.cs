namespace Wabah.Data;

/// <summary>
/// Judges whether a series has the shape of a running total. A true total never falls, but published ones are corrected
/// downwards now and then. So a series passes if it rises, falls seldom and by little, and ends near its highest
/// value. A column that is named as a total is judged more leniently.
/// </summary>
internal sealed class RunningTotalCheck
{
    // All these numbers are rules of thumb.

    /// <summary>A shorter series may rise by chance, so it must also be named as a total.</summary>
    private const int MinUnnamedLength = 5;

    // How often it may fall. It may do so more often if no fall takes more than a slight share of the total.
    private const int MinStepsForOneFall = 8;
    private const int StepsPerFall = 15;
    private const int StepsPerSlightFall = 6;
    private const double SlightFallShare = 0.03;

    /// <summary>A single fall, or one in this many steps, is a rare revision, and may be larger.</summary>
    private const int StepsPerRareFall = 200;

    // How much it may fall in all, as a share of how much it rises.
    private const double MaxFallShare = 0.05;
    private const double LenientMaxFallShare = 0.2;

    // How near to its highest value it must end. A long series may still be making up for a rare revision.
    private const double MinFinalShare = 0.98;
    private const double MinFinalShareAfterRevision = 0.9;
    private const int MinStepsForRevision = 15;

    private readonly List<double> values;
    private readonly bool isNamedAsTotal;

    /// <summary>The change from each value to the next.</summary>
    private readonly List<double> steps;

    private readonly int fallCount;

    /// <param name="series">In order of time. Missing values are passed over.</param>
    /// <param name="isNamedAsTotal">Whether the column's name says that it is a total.</param>
    public RunningTotalCheck(IEnumerable<double> series, bool isNamedAsTotal)
    {
        this.isNamedAsTotal = isNamedAsTotal;
        values = [.. series.Where(double.IsFinite)];
        steps = [.. values.Zip(values.Skip(1), (value, next) => next - value)];
        fallCount = steps.Count(step => step < 0);
    }

    /// <summary>Whether it ever falls by more than a correction usually takes from a total.</summary>
    public bool HasSteepFall => steps.Where((step, i) => step < -SlightFallShare * values[i]).Any();

    private bool HasRareRevision => fallCount > 0 && fallCount <= Math.Max(1, steps.Count / StepsPerRareFall);

    public bool Passes()
    {
        var rises = steps.Exists(step => step > 0);
        var isLongEnough = isNamedAsTotal || values.Count >= MinUnnamedLength;
        return rises && isLongEnough && FallsSeldom() && FallsLittle() && EndsNearItsHighest();
    }

    private bool FallsSeldom()
    {
        var mayFallOnce = isNamedAsTotal || steps.Count >= MinStepsForOneFall;
        if ((fallCount == 1 && mayFallOnce) || fallCount <= steps.Count / StepsPerFall)
        {
            return true;
        }

        return !HasSteepFall && fallCount <= steps.Count / StepsPerSlightFall;
    }

    private bool FallsLittle()
    {
        var totalRise = steps.Where(step => step > 0).Sum();
        var totalFall = -steps.Where(step => step < 0).Sum();
        var maxShare = isNamedAsTotal || HasRareRevision ? LenientMaxFallShare : MaxFallShare;
        return totalFall <= maxShare * totalRise;
    }

    private bool EndsNearItsHighest()
    {
        var isRecovering = HasRareRevision && steps.Count >= MinStepsForRevision && steps[^1] >= 0;
        var minShare = isRecovering ? MinFinalShareAfterRevision : MinFinalShare;
        return values[^1] >= minShare * values.Max();
    }
}
