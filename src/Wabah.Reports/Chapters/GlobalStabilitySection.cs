using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Proofs;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The theorem that every solution reaches the disease-free state if R0 is small enough, with its proof; or else the
/// place at which the method fails.
/// </summary>
internal sealed class GlobalStabilitySection(ReportBuilder report, DiseaseFreeProofs proofs, GlobalStability global)
{
    private static readonly Source ShuaiVanDenDriessche = new(
        ["Shuai", "van den Driessche"],
        2013,
        "Shuai, Z., & van den Driessche, P.",
        "Global stability of infectious disease models using Lyapunov functions",
        "SIAM Journal on Applied Mathematics, 73, 1513–1532"
    );

    private readonly ReportText text = report.Text;
    private readonly TheoremText words = new(report.Text, proofs);
    private readonly EquationBuilder equations = new(report.Text);

    private Symbol Lyapunov =>
        proofs.Abbreviations.Reserve("the Lyapunov function of the disease-free state", "Q", "L", "W", "U");

    private RichText Condition =>
        words.Compare(words.R0, global.IncludesThreshold ? Relation.AtMost : Relation.Less, 1);

    /// <summary>Where the argument is made: in the region, or in the part of it to which all solutions tend.</summary>
    private Symbol Place =>
        IsInPart
            ? proofs.Abbreviations.Reserve("the attracting part of the region", words.Region.Name + "0", "Γ", "Σ")
            : words.Region;

    private bool IsInPart => global.Ceilings.Count > 0 || global.SettledTotals.Count > 0;

    public List<Block> Compose() => global.Doubtful is { } doubtful ? ExplainFailure(doubtful) : ComposeTheorem();

    private Symbol ShortfallName(int position) =>
        new($"{proofs.Abbreviations.ReserveFamily("the shortfalls of the infected", "f", "g", "h")}{position + 1}");

    private List<Block> ComposeTheorem()
    {
        var statement = global.Conclusion switch
        {
            GlobalConclusion.Stable => text.Say(
                $"If {Condition}, then {words.Point} is globally asymptotically stable in {words.Region}."
            ),
            GlobalConclusion.StableUnlessEmpty => text.Say(
                $"""
                If {Condition}, then {words.Point} is globally asymptotically stable in the part of {words.Region} where
                {LogisticArePositive()}.
                """
            ),
            _ => text.Say($"If {Condition}, then the infection dies out from every start in {words.Region}."),
        };
        var title =
            global.Conclusion == GlobalConclusion.InfectionDiesOut
                ? text.Word("The infection dies out")
                : text.Say($"Global stability of {words.Point}");
        var theorem = report.CreateTheorem(title, words.Suppose(global.Conditions) + statement);
        List<IEnumerable<Block>> steps = [NarrowRegion().ToList(), ShowShortfalls()];
        if (global.Function is { } function)
        {
            steps.AddRange(ArgueByLyapunov(function));
        }
        else
        {
            steps.Add([ArgueByComparison()]);
        }

        steps.Add([Conclude()]);
        return [theorem, .. report.CreateProof(steps)];
    }

    private RichText LogisticArePositive() =>
        text.List(global.Logistic.Select(i => words.Compare(words.SymbolOf(i), Relation.Greater, 0)));

    private IEnumerable<Block> NarrowRegion()
    {
        foreach (var bound in global.SettledTotals)
        {
            yield return new Paragraph(
                text.Say(
                    $"""
                    By the proof of {report.LabelOf(RegionChapter.TheoremKey)}, the total {bound.Name} tends to
                    {bound.Limit}.
                    """
                )
            );
        }

        if (global.Ceilings.Count > 0)
        {
            yield return new Paragraph(text.Say($"In {words.Region}, the equations give"));
            yield return report.Number(
                global.Ceilings.Select(ceiling =>
                    new Equation(new DerivativeSide(words.SymbolOf(ceiling.Compartment)), []).Then(
                        Relation.AtMost,
                        ceiling.Estimate
                    )
                )
            );
            yield return new Paragraph(
                global.Ceilings is [var only]
                    ? text.Say(
                        $"""
                        With an equal sign, this would lead to {only.Limit}. So by the comparison theorem,
                        {words.SymbolOf(only.Compartment)} ends no higher.
                        """
                    )
                    : text.Say(
                        $"""
                        With equal signs, these would lead to the disease-free values. No right-hand side falls when
                        another of these compartments rises, so by the comparison theorem none ends above its
                        disease-free value.
                        """
                    )
            );
        }

        if (IsInPart)
        {
            var sides = global
                .SettledTotals.Select(bound => words.Compare(bound.Name!, Relation.Equal, bound.Limit))
                .Concat(
                    global.Ceilings.Select(ceiling =>
                        words.Compare(words.SymbolOf(ceiling.Compartment), Relation.AtMost, ceiling.Limit)
                    )
                );
            yield return new Paragraph(
                text.Say(
                    $"""
                    So every solution approaches the part {Place} of {words.Region} in which {text.List(sides)}. That
                    part is positively invariant too, and it is enough to prove the theorem there.
                    """
                )
            );
        }
    }

    /// <summary>The equations of the infected as (F − V)x − f, and then the entries of f that are not 0.</summary>
    private List<Block> SplitEquations()
    {
        var difference = words.F - words.V;
        var opening = text.Say(
            $"""
            Following {report.Cite(ShuaiVanDenDriessche)}, write each equation of the infected as its linear part, which
            {difference} gives, less a remainder:
            """
        );
        var lines = new List<Equation>();
        var shortfalls = new List<Equation>();
        foreach (var (position, i) in proofs.Infected.Index())
        {
            var rate = Combine([.. proofs.Infected.Select(j => proofs.Local!.Jacobian[i, j])], InfectedAt);
            if (!global.Shortfalls[position].IsZero)
            {
                rate -= ShortfallName(position);
                shortfalls.Add(equations.Equation(ShortfallName(position), global.Shortfalls[position]));
            }

            lines.Add(new Equation(new DerivativeSide(InfectedAt(position)), [rate]));
        }

        return [new Paragraph(opening), report.Number(lines), report.Number(shortfalls)];
    }

    private Symbol InfectedAt(int position) => words.SymbolOf(proofs.Infected[position]);

    private List<Block> ShowShortfalls()
    {
        if (global.NeedsOnlyNonNegativity)
        {
            var reason = text.Say(
                $"""
                No remainder is negative in {Place}. For that it is enough that no compartment is negative, so that none
                exceeds a total of which it is a part.
                """
            );
            return [.. SplitEquations(), new Paragraph(reason)];
        }

        var bounds = text.List(proofs.Region.Bounds.Select(words.Write));
        var closing = IsInPart
            ? text.Say($"No remainder is negative in {Place}, by its bounds.")
            : text.Say($"No remainder is negative in {Place}, where {bounds}.");
        return [.. SplitEquations(), new Paragraph(closing)];
    }

    private static Expr Combine(IReadOnlyList<Expr> weights, Func<int, Expr> itemAt) =>
        Build.Sum(weights.Select((weight, position) => Weigh(weight, itemAt(position))));

    /// <summary>
    /// A weight that is a fraction stands in front of its item, and does not take it into its numerator.
    /// </summary>
    private static Expr Weigh(Expr weight, Expr item) =>
        weight switch
        {
            Negation negation => -Weigh(negation.Operand, item),
            Product { Operands: [{ IsOne: false }, .., Reciprocal] } => new Product([weight, item]),
            _ => weight * item,
        };

    private IEnumerable<List<Block>> ArgueByLyapunov(LyapunovFunction function)
    {
        var f = text.Formula(words.F);
        var inverse = text.Formula(Build.Power(words.V, -1));
        var definition = report.Number([equations.Equation(Lyapunov, Combine(function.Weights, InfectedAt))]);
        var choice = text.Say(
            $"""
            Its weights are not negative. They are the left eigenvector of {inverse + f} for the
            eigenvalue {words.R0}, multiplied by {inverse}. With that choice, its derivative along a solution is
            """
        );
        var infectious = Combine(function.Perron, InfectedAt);
        var losses = function.Weights.Select(
            (weight, i) => global.Shortfalls[i].IsZero ? Expr.Zero : -Weigh(weight, ShortfallName(i))
        );
        var rate = Build.Sum(losses.Prepend((words.R0 - 1) * infectious));
        var derivative = report.Number([new Equation(new DerivativeSide(Lyapunov), [rate])]);
        var sign = text.Say($"If {Condition}, no term of {derivative.Label} is positive in {Place}.");
        yield return
        [
            new Paragraph(text.Say($"Take the Lyapunov function")),
            definition,
            new Paragraph(choice),
            derivative,
            new Paragraph(sign),
        ];

        var below = text.Say(
            $"""
            By the invariance principle of {report.Cite(Source.LaSalle)}, every solution tends to the largest
            invariant set on which {Lyapunov} is constant. If {words.Compare(words.R0, Relation.Less, 1)}, the first
            term of {derivative.Label} must be 0 on that set. Then there are no new infections, and the infected can
            only decay. So the set holds no infected.
            """
        );
        var atThreshold = text.Say(
            $"""
            If {words.Compare(words.R0, Relation.Equal, 1)}, the remainders in {derivative.Label} are 0 on that set.
            The compartments in {Lyapunov} then follow their linear equations, and so are all 0 or all positive. In the
            second case a remainder would be positive along the solution. So again the set holds no infected.
            """
        );
        yield return [Paragraph.Of(below, global.IncludesThreshold ? atThreshold : "")];
    }

    private Paragraph ArgueByComparison()
    {
        var difference = words.F - words.V;
        return new Paragraph(
            text.Say(
                $"""
                So the infected grow no faster than in the linear system with the matrix {difference}. That matrix has
                no negative entry off its diagonal, so by the comparison theorem they stay below the linear solution. If
                {Condition}, its eigenvalues have negative real parts, by
                {report.LabelOf(LocalStabilitySection.TheoremKey)}. The linear solution then tends to 0, and so do the
                infected.
                """
            )
        );
    }

    private Paragraph Conclude()
    {
        var local = report.LabelOf(LocalStabilitySection.TheoremKey);
        var hasUninfected = proofs.Infected.Count + proofs.Region.Counters.Count < proofs.Compartments.Count;
        var sentence = global.Conclusion switch
        {
            GlobalConclusion.Stable when !hasUninfected => text.Say(
                $"So every solution in {words.Region} tends to {words.Point}."
            ),
            GlobalConclusion.Stable => text.Say(
                $"""
                With no infected, the other compartments follow linear equations, whose eigenvalues were found in the
                proof of {local}. They lead to the disease-free values, so every solution in {words.Region} tends to
                {words.Point}.
                """
            ),
            GlobalConclusion.StableUnlessEmpty => text.Say(
                $"""
                With no infected, the growth of {words.ListCompartments(global.Logistic)} is logistic, and leads from
                any positive value to the disease-free one. Any other compartment follows a stable linear equation. So
                every solution with {LogisticArePositive()} tends to {words.Point}.
                """
            ),
            _ => text.Say($"So the infection dies out. The theorem does not say where the other compartments end."),
        };
        var stability = global switch
        {
            { Conclusion: GlobalConclusion.InfectionDiesOut } => "",
            { IncludesThreshold: true } => text.Say(
                $"LaSalle's principle then also gives that {words.Point} is stable."
            ),
            _ => text.Say($"By {local}, {words.Point} is also stable."),
        };
        return Paragraph.Of(sentence, stability);
    }

    private List<Block> ExplainFailure(int position)
    {
        var name = ShortfallName(position);
        var need = text.Say($"The method needs every remainder to be non-negative in {words.Region}.");
        var failure =
            global.Witness is { } witness && proofs.HasValues
                ? text.Say($"That condition fails: {name} is negative at {words.WriteState(witness)}.")
                : text.Say($"Wabah cannot show that for {name}.");
        return [.. SplitEquations(), Paragraph.Of(need, failure, text.Say($"So the method proves nothing here."))];
    }
}
