using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// The matrices of the next-generation method as formulas with indices. Each is null if it has no short ones.
/// </summary>
internal sealed record IndexedGenerations(
    IReadOnlyList<IndexedBlock>? F,
    IReadOnlyList<IndexedBlock>? V,
    IReadOnlyList<IndexedBlock>? K
)
{
    /// <summary>R0 itself, if new infections enter only one compartment; otherwise null.</summary>
    public Expr? R0 => K is [{ Indices: [] } only] && only.Row == only.Column ? only.Formula : null;
}

/// <summary>
/// Derives single entries of F, V and K for a model with groups, from which <see cref="IndexedMatrix"/> works.
/// </summary>
internal sealed class GroupR0Formulas
{
    /// <summary>K is derived only if a case can pass through no more compartments than this.</summary>
    private const int MaxStageCount = 24;

    private const int Budget = 300_000;

    private readonly GroupSystem system;
    private readonly GroupGenerations generations;
    private readonly Dictionary<string, double> values;
    private readonly Dictionary<(string Name, int Column), Expr> slopes = [];

    /// <summary>For each compartment that holds its whole group in the disease-free state, that group's size.</summary>
    private readonly Dictionary<string, Symbol> sizes = [];

    private GroupR0Formulas(GroupSystem system, GroupGenerations generations, double[] state)
    {
        this.system = system;
        this.generations = generations;
        var model = system.Model;
        values = model.StartValuesWith(system.Structure.Compartments.Zip(state).ToDictionary());
        values.TryAdd(NamedConstant.Pi.Name, NamedConstant.Pi.Value);
        var initialValues = model
            .Assumptions.InitialValues.Where(line => !line.InScenario)
            .GroupBy(line => MemberName.FamilyOf(line.Name));
        foreach (var lines in initialValues)
        {
            const double Rounding = 1e-12;
            Symbol? SizeIn(Definition line)
            {
                var usual = MemberName.Of("N", MemberName.LabelsOf(line.Name));
                var written = (line.Value is Sum ? line.Value.Operands[0] : line.Value) as Symbol;
                return written ?? (values.ContainsKey(usual) && model.IsParameter(usual) ? new Symbol(usual) : null);
            }

            bool HoldsWholeGroup(Definition line) =>
                SizeIn(line) is { } size and not (InitialValue or NamedConstant)
                && Math.Abs(values[size.Name] - values[line.Name]) <= Rounding * values[line.Name];

            if (lines.All(HoldsWholeGroup))
            {
                foreach (var line in lines)
                {
                    sizes[line.Name] = SizeIn(line)!;
                }
            }
        }
    }

    /// <param name="system">The model.</param>
    /// <param name="generations">Its matrices in the disease-free state.</param>
    /// <param name="state">That state.</param>
    public static IndexedGenerations Derive(GroupSystem system, GroupGenerations generations, double[] state) =>
        new GroupR0Formulas(system, generations, state).Derive();

    private static double[] Apply(LayeredMatrix matrix, double[] x)
    {
        var result = new double[matrix.RowCount];
        matrix.Multiply(x, result);
        return result;
    }

    private IndexedGenerations Derive()
    {
        var infected = system.Infected.ConvertAll(i => system.Structure.Compartments[i]);
        var entries = generations.Entries.ConvertAll(row => infected[row]);
        var k = Write(new MemberMatrix(entries, entries, generations.NextGeneration, DeriveK));
        if (k is not null)
        {
            return new IndexedGenerations(F: null, V: null, k);
        }

        var f = new MemberMatrix(
            entries,
            infected,
            x => Apply(generations.F, x),
            (row, column) => Tidy(field => field.FromExpr(EntryOfF(row, column)))
        );
        var v = new MemberMatrix(
            infected,
            infected,
            x => Apply(generations.V, x),
            (row, column) => Tidy(field => field.FromExpr(EntryOfV(row, column)))
        );
        return new IndexedGenerations(Write(f), Write(v), K: null);
    }

    private List<IndexedBlock>? Write(MemberMatrix matrix)
    {
        var emptyGroups = system
            .Roles.Populations.Where(members =>
                members.Count > 1
                && members.All(i => values[system.Structure.Compartments[i]] == 0)
                && members.Any(system.Roles.Susceptible.Contains)
            )
            .SelectMany(members => members.Select(i => system.Structure.Compartments[i]))
            .ToHashSet();
        try
        {
            return new IndexedMatrix(
                system.Groups,
                matrix,
                name => values.GetValueOrDefault(name, double.NaN),
                name => !emptyGroups.Contains(name)
            ).Write();
        }
        catch (AlgebraException)
        {
            return null;
        }
    }

    /// <summary>
    /// A row of F times the inverse of V, in the few compartments that a case of the column passes through.
    /// </summary>
    private Expr? DeriveK(int row, int column)
    {
        List<int> stages = [generations.Entries[column]];
        for (var next = 0; next < stages.Count && stages.Count <= MaxStageCount; next++)
        {
            var outflows = Apply(generations.V, Vectors.Unit(system.Infected.Count, stages[next]));
            stages.AddRange([
                .. Enumerable.Range(0, outflows.Length).Where(target => outflows[target] != 0).Except(stages),
            ]);
        }

        if (stages.Count > MaxStageCount)
        {
            return null;
        }

        return Tidy(field =>
        {
            var v = new Fraction[stages.Count, stages.Count];
            for (var i = 0; i < stages.Count; i++)
            {
                for (var j = 0; j < stages.Count; j++)
                {
                    v[i, j] = field.FromExpr(EntryOfV(stages[i], stages[j]));
                }
            }

            return FractionMatrix.SolveFromLeft(v, stages.ConvertAll(stage => field.FromExpr(EntryOfF(row, stage))))[0];
        });
    }

    /// <summary>Null if the formula shows a name that the compiler made up.</summary>
    private Expr? Tidy(Func<FractionField, Fraction> derive)
    {
        var field = new FractionField(Budget);
        var formula = new FractionWriter(field, name => values[name]).Write(derive(field));
        return formula.Nodes().Any(node => node is HiddenSymbol) ? null : formula;
    }

    private Expr EntryOfF(int row, int column) =>
        SlopeAtDiseaseFreeState(system.NewInfections[generations.Entries[row]], column);

    private Expr EntryOfV(int row, int column) => SlopeAtDiseaseFreeState(system.NetOutflows[row], column);

    private Expr SlopeAtDiseaseFreeState(Expr rate, int column)
    {
        Expr? WithoutInfection(string name)
        {
            var compartment = system.Structure.IndexOf(name);
            var vanishes =
                compartment >= 0
                    ? system.IsInfected[compartment]
                    : system.Definitions.ContainsKey(name) && values[name] == 0;
            if (vanishes)
            {
                return Expr.Zero;
            }

            return system.Groups.Counts.TryGetValue(Greek.SpellOut(name), out var count)
                ? count
                : sizes.GetValueOrDefault(name);
        }

        var slope = SlopeOf(rate, column).Substitute(WithoutInfection);
        return Build.Simplify(NamedConstant.RestorePi(slope, system.Model));
    }

    private Expr SlopeOf(Expr formula, int column) => formula.Differential(name => SlopeOf(name, column));

    private Expr SlopeOf(string name, int column)
    {
        if (!system.Definitions.TryGetValue(name, out var formula))
        {
            return name == system.Structure.Compartments[system.Infected[column]] ? Expr.One : Expr.Zero;
        }

        if (!slopes.TryGetValue((name, column), out var slope))
        {
            slope = SlopeOf(formula, column);
            slopes[(name, column)] = slope;
        }

        return slope;
    }
}
