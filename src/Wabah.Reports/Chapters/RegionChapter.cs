using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Proofs;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The chapter that says what the theorems assume, and proves that solutions stay non-negative and bounded.
/// </summary>
internal sealed class RegionChapter(ReportBuilder report, DiseaseFreeProofs proofs)
{
    /// <summary>The key of the theorem that defines the region.</summary>
    public const string TheoremKey = "region";

    private static readonly Relation Implies = new("⇒", "=>", @"\;\Rightarrow\;");

    private readonly ReportText text = report.Text;
    private readonly TheoremText words = new(report.Text, proofs);
    private readonly EquationBuilder equations = new(report.Text);
    private readonly InvariantRegion region = proofs.Region;

    public IEnumerable<Block> Compose()
    {
        // A model with no infection, such as an imported reaction network, is not asked for theorems that fail.
        if (!region.IsProved && proofs.Infected.Count == 0)
        {
            return [];
        }

        List<Block> blocks = proofs.Assumptions is { } assumptions ? [StateAssumptions(assumptions)] : [];
        if (region.Obstacle is { } obstacle)
        {
            return [.. blocks, new Paragraph(text.Say($"No invariant region is given: {obstacle}."))];
        }

        if (region.DoubtfulCompartment is { } doubtful)
        {
            return [.. blocks, .. ExplainDoubt(doubtful)];
        }

        if (!region.PositivityNeedsBounds)
        {
            blocks.AddRange(ProvePositivity());
        }

        if (region.Bounds.Count > 0 || region.PositivityNeedsBounds)
        {
            blocks.AddRange(ProveRegion());
        }

        var remarks = Paragraph.Of(ListRemarks());
        return remarks.Text.IsEmpty ? blocks : [.. blocks, remarks];
    }

    private Paragraph StateAssumptions(StandingAssumptions assumptions)
    {
        RichText Names(IEnumerable<string> names) => text.List(names.Select(text.Name));
        RichText Write(KeyValuePair<string, Expr> tie) => words.Compare(new Symbol(tie.Key), Relation.Equal, tie.Value);

        var zeros = assumptions.Ties.Where(tie => tie.Value.IsZero).Select(Write).ToList();
        var otherTies = assumptions.Ties.Where(tie => !tie.Value.IsZero).Select(Write);
        List<RichText> sentences = [text.Say($"The theorems take every parameter as positive.")];
        if (zeros.Count > 0)
        {
            sentences.Add(text.Say($"As an exception, they take {text.List(zeros)}, as the study does."));
        }

        if (assumptions.MayBeZero.Count > 0)
        {
            sentences.Add(text.Say($"As an exception, {Names(assumptions.MayBeZero)} may also be 0."));
        }

        if (assumptions.Negative.Count > 0)
        {
            sentences.Add(text.Say($"As an exception, they take {Names(assumptions.Negative)} as negative."));
        }

        var relations = assumptions.Brackets.Select(words.Write).Concat(otherTies).ToList();
        if (relations.Count > 0)
        {
            sentences.Add(text.Say($"They also take {text.List(relations)}."));
        }

        sentences.AddRange(region.KeptShares.Select(shares => EquilibriumText.Describe(text, shares)));
        if (assumptions.Changing.Count > 0)
        {
            sentences.Add(
                text.Say(
                    $"""
                    They are about the equations with {Names(assumptions.Changing)} held at the first value. The study's
                    own run has rates that change, so it need not do what they say.
                    """
                )
            );
        }

        if (assumptions.HasJumps)
        {
            sentences.Add(
                text.Say($"They leave out the study's sudden changes, and say nothing of a run that has them.")
            );
        }

        return Paragraph.Of(sentences);
    }

    private IEnumerable<Block> ExplainDoubt(int compartment)
    {
        var symbol = words.SymbolOf(compartment);
        yield return new Paragraph(
            text.Say($"A compartment stays non-negative if its rate is not negative when it is empty. Here")
        );
        yield return report.Number([ShowRateWhenEmpty(compartment)]);
        yield return new Paragraph(
            text.Say(
                $"""
                Wabah cannot show that this is non-negative, so {symbol} may fall below 0. No invariant region is
                claimed.
                """
            )
        );
    }

    private Equation ShowRateWhenEmpty(int compartment)
    {
        var symbol = words.SymbolOf(compartment);
        return new Equation(symbol, [Expr.Zero])
            .Then(Implies, new DerivativeSide(symbol))
            .Then(Relation.Equal, region.RatesWhenEmpty[compartment]);
    }

    private Equations ShowRatesWhenEmpty() =>
        report.Number(
            region.RatesWhenEmpty.Select(
                (rate, i) =>
                    rate is Number ? ShowRateWhenEmpty(i) : ShowRateWhenEmpty(i).Then(Relation.AtLeast, Expr.Zero)
            )
        );

    private List<Block> ProvePositivity()
    {
        var statement = text.Say($"If no compartment is negative at the start, then none is at any later time.");
        var theorem = report.CreateTheorem(text.Word("Non-negative solutions"), statement);

        var opening = text.Say(
            $"""
            A solution could turn negative only by passing through 0. So set each compartment to 0 in its own
            equation, with no other negative:
            """
        );
        var rates = ShowRatesWhenEmpty();
        var closing = text.Say(
            $"No rate in {rates.Label} is negative. So a compartment that reaches 0 cannot fall further."
        );
        List<Block> onlyStep = [new Paragraph(opening), rates, new Paragraph(closing)];
        return [theorem, .. report.CreateProof(onlyStep)];
    }

    private List<Block> ProveRegion()
    {
        var statement = text.Say(
            $"""
            The following region {words.Region} is positively invariant: a solution that starts in it stays in it.
            """
        );
        var definition =
            region.Bounds.Count > 0
                ? text.Say($"It is the set of states in which no compartment is negative, and")
                : text.Say($"It is the set of states in which no compartment is negative.");
        var theorem = report.CreateTheorem(
            text.Word("Invariant region"),
            words.Suppose(region.Conditions) + statement + " " + definition,
            TheoremKey
        );
        var sides = report.Number(
            region.Bounds.Select(bound =>
                new Equation(bound.Sum, []).Then(
                    bound.Kind == BoundKind.Conserved ? Relation.Equal : Relation.AtMost,
                    bound.Limit
                )
            )
        );

        var counted = region.Bounds.Where(bound => bound.Kind == BoundKind.Counted).ToList();
        List<List<Block>> steps = [.. counted.Select(ProveCount), .. region.Bounds.Except(counted).Select(ProveBound)];
        if (region.PositivityNeedsBounds)
        {
            var opening = text.Say($"Set each compartment to 0 in its own equation. In {words.Region},");
            var closing = text.Say($"So a compartment that reaches 0 cannot fall further.");
            var emptied = counted.Select(bound =>
                text.Say($"Where {bound.Limit} is 0, so is {bound.Sum}, which cannot exceed it.")
            );
            steps.Add([Paragraph.Of([.. emptied, opening]), ShowRatesWhenEmpty(), new Paragraph(closing)]);
        }

        return [theorem, sides, .. report.CreateProof(steps)];
    }

    private List<Block> ProveCount(Bound bound)
    {
        var rest = bound.Name!;
        var opening = text.Say(
            $"Taking the rate of {bound.Sum} from that of {bound.Limit} gives the rate of their difference {rest}:"
        );
        var atZero = new Equation(new DerivativeSide(rest), [bound.Estimate!]);
        return
        [
            new Paragraph(opening),
            report.Number([new Equation(new DerivativeSide(rest), [bound.Rate])]),
            new Paragraph(text.Say($"Where {words.Compare(rest, Relation.Equal, Expr.Zero)}, this becomes")),
            report.Number([bound.Estimate!.IsZero ? atZero : atZero.Then(Relation.AtLeast, Expr.Zero)]),
            new Paragraph(text.Say($"So {bound.Sum} cannot rise above {bound.Limit}.")),
        ];
    }

    private List<Block> ProveBound(Bound bound)
    {
        if (bound.Name is not { } name)
        {
            var members = words.ListCompartments(bound.Weights.Keys);
            return
            [
                new Paragraph(
                    bound.Weights.Count == 1
                        ? text.Say($"The rate of {members} is 0, so it keeps its first value, {bound.Limit}.")
                        : text.Say(
                            $"""
                            The equations of {members} add up to 0. So their sum keeps its first value, {bound.Limit}.
                            """
                        )
                ),
            ];
        }

        var opening =
            bound.Weights.Count == 1
                ? text.Say($"The equation of {name} gives")
                : text.Say(
                    $"""
                    Adding the equations of {words.ListCompartments(bound.Weights.Keys)} gives the rate of their sum
                    {name}:
                    """
                );
        if (bound.Sum.Operands.Any(term => term is not Symbol))
        {
            opening = text.Say(
                $"Adding the equations with weights that cancel their products gives the rate of {name}:"
            );
        }

        var rate = new Equation(new DerivativeSide(name), equations.Equation(name, bound.Rate).Right);
        return bound.Kind switch
        {
            BoundKind.NeverGrows =>
            [
                new Paragraph(opening),
                report.Number([rate.Then(Relation.AtMost, Expr.Zero)]),
                new Paragraph(text.Say($"So {name} never exceeds its first value, {bound.Limit}.")),
            ],
            BoundKind.Balanced => [new Paragraph(opening), .. ProveBalance(bound, name, rate)],
            _ => [new Paragraph(opening), report.Number([rate]), .. ProveTurn(bound, name)],
        };
    }

    private IEnumerable<Block> ProveBalance(Bound bound, Symbol name, Equation rate)
    {
        yield return report.Number([bound.TendsToLimit ? rate : rate.Then(Relation.AtMost, bound.Estimate!)]);
        var reason = bound.Gains switch
        {
            GainEstimate.ByBounds => text.Say($"The estimate uses the bounds that were proved before."),
            GainEstimate.ByParabola => text.Say(
                $"""
                For the estimate, {bound.Decay! * name} is added and taken away. The logistic terms then form a
                parabola, which is replaced by its highest value.
                """
            ),
            _ => "",
        };
        var solving = bound.TendsToLimit
            ? text.Say($"Solving this linear equation gives")
            : text.Say($"Multiplying by the integrating factor and integrating gives");
        yield return Paragraph.Of(reason, solving);

        var decay = Function.Exp.Of(-(bound.Decay! * Symbol.Time));
        var solution = new Sum([bound.Limit, new Product([new Symbol($"{name.Name}(0)") - bound.Limit, decay])]);
        yield return report.Number([
            new Equation(new TextSide(text.Formula(name) + "(" + text.Formula(Symbol.Time) + ")"), []).Then(
                bound.TendsToLimit ? Relation.Equal : Relation.AtMost,
                solution
            ),
        ]);
        yield return new Paragraph(
            text.Say(
                $"""
                So if {words.Compare(name, Relation.AtMost, bound.Limit)} at the start, that holds at all later times.
                """
            )
        );
    }

    private IEnumerable<Block> ProveTurn(Bound bound, Symbol name)
    {
        yield return new Paragraph(text.Say($"Where {words.Compare(name, Relation.Equal, bound.Limit)}, this becomes"));
        var rate = new Equation(new DerivativeSide(name), [bound.Estimate!]);
        yield return report.Number([bound.Estimate!.IsZero ? rate : rate.Then(Relation.AtMost, Expr.Zero)]);
        yield return new Paragraph(text.Say($"So {name} cannot rise above {bound.Limit}."));
    }

    private IEnumerable<RichText> ListRemarks()
    {
        if (region.Unbounded.Count > 0)
        {
            yield return text.Say($"Wabah finds no upper bound for {words.ListCompartments(region.Unbounded)}.");
        }

        if (region.Counters.Count > 0)
        {
            yield return text.Say(
                $"No rate depends on {words.ListCompartments(region.Counters)}, which the theorems leave aside."
            );
        }

        if (region.StartsOutside && proofs.HasValues)
        {
            yield return text.Say($"The study's own initial values lie outside {words.Region}.");
            if (
                !region.PositivityNeedsBounds
                && region.Bounds.All(bound => bound.Kind is BoundKind.Balanced or BoundKind.Conserved)
            )
            {
                yield return text.Say(
                    $"By the same estimates, its solution approaches {words.Region} as time goes on."
                );
            }
        }
    }
}
