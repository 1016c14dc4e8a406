using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Numerics;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// Solutions from many starts at values with R0 below 1, where a global theorem says that all reach the disease-free
/// state. Most studies have R0 above 1, and transmission is then lowered for the test.
/// </summary>
/// <param name="Changes">The parameters that were lowered, with their new values; empty if none was.</param>
/// <param name="R0">R0 with those values.</param>
/// <param name="Starts">What became of the solutions.</param>
internal sealed record SubthresholdTest(IReadOnlyDictionary<string, double> Changes, double R0, StartsTest Starts)
{
    /// <summary>A backward bifurcation shows only near the threshold, so R0 is lowered to just below this.</summary>
    private const double WantedR0 = 0.95;

    // A parameter is lowered by at most this many powers of e, and rounded down so that a reader can type it.
    private const double MaxLogFactor = 25;
    private const int BisectionCount = 16;
    private const int Digits = 3;

    /// <summary>Null if no values with R0 below 1 are found that keep the region and the conditions.</summary>
    public static SubthresholdTest? Run(
        ModelAnalysis analysis,
        DiseaseFreeProofs proofs,
        IReadOnlyList<double[]> starts,
        IReadOnlyList<Condition> conditions
    )
    {
        var r0 = analysis.R0.Required;
        var system = r0.System;
        IReadOnlyList<Condition> kept = [.. conditions, .. proofs.Region.Conditions, .. proofs.Assumptions!.Brackets];
        var changes =
            proofs.SideOfThreshold <= 0
                ? []
                : ListLevers(r0, proofs)
                    .Select(names => Lower(r0, names))
                    .FirstOrDefault(lowered => lowered is not null && Satisfy(lowered, kept, system));
        if (changes is null || starts.Count == 0 || analysis.ManyStarts.Value is not { } manyStarts)
        {
            return null;
        }

        // In a family of disease-free states, the uninfected may end anywhere.
        var values = system.Model.StartValuesWith(changes);
        double[] target =
        [
            .. r0.DiseaseFreeValues.Select(
                (value, i) => proofs.IsInFamily && !system.IsInfected(i) ? double.NaN : value
            ),
        ];
        return new SubthresholdTest(
            changes,
            r0.ComputeOrNaN(values),
            manyStarts.WithValues(values).Test(starts, target)
        );
    }

    /// <summary>Whether the values of this test meet a theorem's conditions.</summary>
    public bool Satisfies(IEnumerable<Condition> conditions, AutonomousSystem system) =>
        Satisfy(Changes, conditions, system);

    private static bool Satisfy(
        IReadOnlyDictionary<string, double> changes,
        IEnumerable<Condition> conditions,
        AutonomousSystem system
    )
    {
        if (changes.Count == 0)
        {
            return true;
        }

        var values = system.Model.StartValuesWith(changes);
        var valueOf = system.Abbreviations.Lookup(values.GetValueOrDefault);
        bool IsUnchanged(Condition condition) =>
            (condition.Larger - condition.Smaller)
                .Names()
                .All(name => values.TryGetValue(name, out var value) && value == system.Model.StartValues[name]);
        return conditions.All(condition =>
            IsUnchanged(condition) || condition.Larger.Evaluate(valueOf) > condition.Smaller.Evaluate(valueOf)
        );
    }

    /// <summary>
    /// The parameters that occur in F and nowhere in V, the disease-free state or the region: each alone, and then as
    /// many together as are needed where there are several routes of infection.
    /// </summary>
    private static IEnumerable<List<string>> ListLevers(R0Analysis r0, DiseaseFreeProofs proofs)
    {
        var system = r0.System;
        var f = r0.NextGeneration.F.Cast<Expr>().ToList();
        var state = r0.Short?.DiseaseFree.Concat(r0.Short.RootConditions) ?? [];
        var others = r0
            .NextGeneration.V.Cast<Expr>()
            .Concat(state)
            .Concat(proofs.Region.Bounds.Select(bound => bound.Limit));
        var divisors = f.SelectMany(entry => entry.Nodes()).Where(node => node is Reciprocal or Negation);
        var excluded = system.Model.NamesUsedBy(others.Concat(divisors).Select(system.Abbreviations.Expand));
        var levers = f.SelectMany(entry => entry.Names())
            .Distinct()
            .Where(name =>
                !system.IsCompartment(name) && !excluded.Contains(name) && system.Model.Scope.Find(name) is not null
            )
            .ToList();
        foreach (var lever in levers)
        {
            yield return [lever];
        }

        foreach (var lever in levers.AsEnumerable().Reverse().ToList())
        {
            var fewer = levers.FindAll(other => other != lever);
            levers = IsLowEnough(r0, fewer, MaxLogFactor) ? fewer : levers;
        }

        yield return levers;
    }

    private static Dictionary<string, double> Scale(R0Analysis r0, List<string> names, double logFactor) =>
        names.ToDictionary(name => name, name => RoundDown(r0.System.Model.StartValues[name] * Math.Exp(-logFactor)));

    private static bool IsLowEnough(R0Analysis r0, List<string> names, double logFactor) =>
        r0.Evaluate(r0.System.Model.StartValuesWith(Scale(r0, names, logFactor))) <= WantedR0;

    /// <summary>Lowers some parameters by one factor until R0 is as wanted; null if it cannot be made so.</summary>
    private static Dictionary<string, double>? Lower(R0Analysis r0, List<string> names)
    {
        if (!IsLowEnough(r0, names, MaxLogFactor))
        {
            return null;
        }

        var enough = RootFinding.Bisect(
            0,
            MaxLogFactor,
            logFactor => IsLowEnough(r0, names, logFactor),
            BisectionCount
        );

        var lowered = Scale(r0, names, enough);
        return r0.ComputeOrNaN(r0.System.Model.StartValuesWith(lowered)) < 1 ? lowered : null;
    }

    private static double RoundDown(double value)
    {
        if (value <= 0)
        {
            return value;
        }

        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) + 1 - Digits);
        return unit * Math.Floor(value / unit);
    }
}
