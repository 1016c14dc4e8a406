using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Checks;

/// <summary>
/// What R0 must pass before it is given. The spectral radius of FV⁻¹ is a threshold only if F has no negative entry and
/// V is a non-singular M-matrix (van den Driessche and Watmough 2002). And F and V rest on which compartments and flows
/// were taken to be infected and infections, so their verdict is compared with the whole model's Jacobian.
/// </summary>
internal static class R0Checks
{
    /// <summary>An entry or an eigenvalue below this share of the fastest rate is rounding error.</summary>
    private const double RoundingShare = 1e-12;

    /// <summary>Two growth rates are the same if they differ by less than this share of the fastest rate.</summary>
    private const double GrowthTolerance = 1e-10;

    /// <summary>Checks that new infections only add, and that other flows take from nobody but their source.</summary>
    /// <exception cref="NotApplicableException">An entry of F or V has the wrong sign.</exception>
    public static void RequireProperSigns(AutonomousSystem system, Matrix<double> f, Matrix<double> v)
    {
        var rounding = RoundingShare * Math.Max(f.InfinityNorm(), v.InfinityNorm());
        for (var row = 0; row < f.RowCount; row++)
        {
            for (var column = 0; column < f.ColumnCount; column++)
            {
                if (f[row, column] < -rounding)
                {
                    throw NegativeInfections(system, row);
                }

                if (row != column && v[row, column] > rounding)
                {
                    throw LossFromEmptyCompartment(system, row, column);
                }
            }
        }
    }

    /// <summary>
    /// Says why a V is no non-singular M-matrix: some compartments grow by themselves, or never empty.
    /// </summary>
    /// <param name="system">The model.</param>
    /// <param name="compartments">The compartment of each row of V.</param>
    /// <param name="v">The matrix.</param>
    public static NotApplicableException ExplainEndlessStay(
        AutonomousSystem system,
        IReadOnlyList<int> compartments,
        Matrix<double> v
    )
    {
        double GrowthOf(List<int> block) => MatrixMath.Eigenvalues(-MatrixMath.Submatrix(v, block, block))[0].Real;

        var blocks = Graph.StronglyConnectedComponents(v.RowCount, (i, j) => v[i, j] != 0);
        var slowestToEmpty = blocks.MaxBy(GrowthOf)!;
        var culprits = slowestToEmpty.ConvertAll(row => compartments[row]);
        var sum = system.Model.Structure.SumOf(culprits);
        if (GrowthOf(slowestToEmpty) > RoundingShare * v.InfinityNorm())
        {
            var line = InfectionsLine(system, alsoInto: culprits[0]);
            return Withhold(
                LocalizedText.Of($"{sum} grows by itself, even with no new infections, so R0 is no threshold"),
                LocalizedText.Of($"if that growth counts as new infections, say so on a line such as \"{line}\"")
            );
        }

        var flows = system.Model.Structure.Flows;
        var infectedDirectly = system.Roles.InfectionFlows.Select(flow => flows[flow].To).OfType<int>();
        var population = system.Roles.Populations.FirstOrDefault(members => members.Contains(culprits[0])) ?? [];
        var reason = infectedDirectly.Intersect(population).Any()
            ? LocalizedText.Of("a lone case never stops being infectious, so it could cause any number of others")
            : LocalizedText.Of($"{sum} never decays, so one case could cause any number of others");
        var ratesChange = system.ChangingParameters.Any();
        return new NotApplicableException(
            ratesChange ? LocalizedText.Of($"with the rates at the start, {reason}") : reason
        );
    }

    /// <summary>
    /// Checks that a few infected grow at the same rate by F − V as by the model's own equations. R0 is then above 1
    /// exactly if the state is unstable to the infection.
    /// </summary>
    /// <param name="system">The model.</param>
    /// <param name="state">A state in which nobody is infected.</param>
    /// <param name="values">The value of every name.</param>
    /// <param name="linearised">F − V in that state.</param>
    /// <exception cref="NotApplicableException">The two differ.</exception>
    public static void RequireSameGrowth(
        AutonomousSystem system,
        double[] state,
        IReadOnlyDictionary<string, double> values,
        Matrix<double> linearised
    )
    {
        // A compartment that the infected do not depend on, such as a predator that is absent, cannot make them grow.
        var branches = new InvasionBranches(system, state, values);
        var valueOf = system.Lookup(state, values);
        var rows = new Dictionary<int, double[]>();
        IEnumerable<int> DependenciesOf(int compartment)
        {
            rows[compartment] = JacobianRow(system, branches.Choose(system.Rates[compartment]), valueOf);
            return system.AllCompartments.Where(other => rows[compartment][other] != 0);
        }

        var involved = Graph.Reachable(system.Roles.Infected, DependenciesOf).Order().ToList();
        var jacobian = Matrix<double>.Build.Dense(involved.Count, involved.Count, (i, j) =>
            rows[involved[i]][involved[j]]
        );
        var byEquations = MatrixMath.Eigenvalues(jacobian)[0].Real;
        var byNextGeneration = MatrixMath.Eigenvalues(linearised)[0].Real;
        var fastestRate = linearised.Diagonal().AbsoluteMaximum() + Math.Abs(byEquations);
        var tolerance = Math.Max(GrowthTolerance * fastestRate, RoundingShare * Math.Max(1, fastestRate));
        if (Math.Abs(byEquations - byNextGeneration) > tolerance)
        {
            var finding = LocalizedText.Of(
                $"""
                a few infected grow at the rate {byEquations} by the equations, but at {byNextGeneration} by the
                matrices that give R0
                """
            );
            var lacksCompartments = involved.Count > system.Roles.Infected.Count;
            throw Withhold(finding, lacksCompartments ? NameTheInfected(system, involved) : NameTheInfections(system));
        }
    }

    /// <summary>Checks that R0 is above 1 exactly if a few cases grow in the model with its delays.</summary>
    /// <exception cref="NotApplicableException">It is not.</exception>
    public static void RequireSameSide(double r0, double growthRate)
    {
        const double AtThreshold = 1e-6;
        if (Math.Abs(r0 - 1) > AtThreshold && (r0 - 1) * growthRate < 0)
        {
            throw Withhold(
                LocalizedText.Of(
                    $"the matrices give R0 = {r0}, but with the delays a few cases grow at the rate {growthRate}"
                ),
                LocalizedText.Of("look for a delayed flow that takes more from a compartment than it holds")
            );
        }
    }

    private static double[] JacobianRow(AutonomousSystem system, Expr rate, Func<string, double> valueOf)
    {
        var infected = system.Roles.Infected;
        var withoutInfection = system.WithEmptyCompartments(rate, infected);
        var row = new double[system.CompartmentCount];
        foreach (var column in system.Model.Structure.CompartmentsIn(rate))
        {
            var slope = (system.IsInfected(column) ? rate : withoutInfection).Derivative(system.Compartments[column]);
            row[column] = slope.Evaluate(valueOf);

            // Zero times infinity is not a number, but simplifies to zero.
            if (double.IsNaN(row[column]))
            {
                row[column] = system.WithEmptyCompartments(slope, infected).Evaluate(valueOf);
            }
        }

        return row;
    }

    private static NotApplicableException NegativeInfections(AutonomousSystem system, int row)
    {
        var name = system.Compartments[system.Roles.Infected[row]];
        return Withhold(
            LocalizedText.Of($"the rate of new infections into {name} is negative, so R0 is no threshold"),
            NameTheInfections(system)
        );
    }

    private static NotApplicableException LossFromEmptyCompartment(AutonomousSystem system, int row, int column)
    {
        var lowered = system.Compartments[system.Roles.Infected[row]];
        var cause = system.Compartments[system.Roles.Infected[column]];
        return Withhold(
            LocalizedText.Of($"{cause} lowers {lowered} even when {lowered} is empty, so R0 is no threshold"),
            LocalizedText.Of($"write each rate that leaves {lowered} as a multiple of {lowered}")
        );
    }

    private static LocalizedText NameTheInfected(AutonomousSystem system, IEnumerable<int> compartments)
    {
        var line = "infected " + string.Join(", ", compartments.Select(i => system.Compartments[i]));
        return LocalizedText.Of($"name all the infected compartments, on a line such as \"{line}\"");
    }

    private static LocalizedText NameTheInfections(AutonomousSystem system)
    {
        var line = InfectionsLine(system, alsoInto: null);
        return LocalizedText.Of($"check the rates, and name the new infections on a line such as \"{line}\"");
    }

    /// <summary>
    /// The line that names the present infections, and perhaps a flow from outside into a compartment.
    /// </summary>
    private static string InfectionsLine(AutonomousSystem system, int? alsoInto)
    {
        var structure = system.Model.Structure;
        var arrows = system.Roles.InfectionFlows.Select(flow => structure.FormatArrow(structure.Flows[flow])).ToList();
        if (alsoInto is { } compartment)
        {
            arrows.Add("-> " + system.Compartments[compartment]);
        }

        return "infections " + string.Join(", ", arrows.Distinct());
    }

    private static NotApplicableException Withhold(LocalizedText finding, LocalizedText remedy) =>
        new(new Disagreement(finding, remedy));
}
