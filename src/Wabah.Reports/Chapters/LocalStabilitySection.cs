using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Proofs;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The theorem that R0 decides the local stability of the disease-free state, with its proof.</summary>
internal sealed class LocalStabilitySection(ReportBuilder report, DiseaseFreeProofs proofs, LocalStability local)
{
    public const string TheoremKey = "disease-free local";

    private readonly ReportText text = report.Text;
    private readonly TheoremText words = new(report.Text, proofs);
    private readonly EquationBuilder equations = new(report.Text);

    private List<CharacteristicFactor> Deciding => [.. local.Factors.Where(factor => factor.Threshold is not null)];

    public List<Block> Compose()
    {
        var theorem = report.CreateTheorem(
            text.Say($"Local stability of {words.Point}"),
            words.Suppose(local.Conditions) + State(),
            TheoremKey
        );
        List<List<Block>> steps =
        [
            ShowJacobian(),
            ShowPolynomial(),
            [.. ExamineOtherFactors()],
            .. Deciding.Select(ExamineDecidingFactor),
            [Conclude()],
        ];
        return [theorem, .. report.CreateProof(steps), .. ApplyToValues()];
    }

    private RichText Below(Expr number) => words.Compare(number, Relation.Less, 1);

    private RichText Above(Expr number) => words.Compare(number, Relation.Greater, 1);

    private RichText State()
    {
        if (!local.IsAsymptotic)
        {
            return text.Say(
                $"""
                The disease-free equilibrium {words.Point} is unstable if {Above(words.R0)}. If {Below(words.R0)}, no
                eigenvalue there has a positive real part.
                """
            );
        }

        var statement = text.Say(
            $"""
            The disease-free equilibrium {words.Point} is locally asymptotically stable if {Below(words.R0)}, and
            unstable if {Above(words.R0)}.
            """
        );
        var hasTotal = proofs.Region.Bounds.Any(bound => bound.Kind == BoundKind.Conserved) && local.ZeroCount > 0;
        return hasTotal
            ? statement + " " + text.Say($"This is among the solutions that have the same conserved totals.")
            : statement;
    }

    private List<Block> ShowJacobian()
    {
        var order = words.ListCompartments(Enumerable.Range(0, proofs.Compartments.Count));
        var matrix = equations.SymbolicMatrix(
            proofs.Abbreviations.DiseaseFree(proofs.Abbreviations.Reserve("J", "J").Name),
            local.Jacobian
        );
        if (matrix.Count == 0)
        {
            return [new Paragraph(text.Say($"Take the Jacobian at {words.Point}. It is too large to print."))];
        }

        var opening =
            proofs.Compartments.Count == 1
                ? text.Say($"The Jacobian at {words.Point} is")
                : text.Say($"The Jacobian at {words.Point}, in the order {order}, is");
        return [new Paragraph(opening), report.Number(matrix)];
    }

    private List<Block> ShowPolynomial()
    {
        var powers = local
            .Factors.GroupBy(factor => factor.Polynomial)
            .Select(same => Build.Power(same.Key, same.Count()));
        var name = proofs.Abbreviations.Reserve(
            "the characteristic polynomial at the disease-free state",
            "P",
            "p",
            "χ"
        );
        var opening =
            local.Factors.DistinctBy(factor => factor.Compartments[0]).Count() > 1
                ? text.Say(
                    $"""
                    With its compartments in a suitable order, it is block triangular. So its characteristic polynomial
                    has the factors
                    """
                )
                : text.Say($"Its characteristic polynomial is");
        var left = new TextSide(text.Formula(name) + "(" + text.Formula(local.Eigenvalue) + ")");
        return [new Paragraph(opening), report.Number([new Equation(left, [Build.Product(powers)])])];
    }

    /// <summary>The factors that have nothing to do with new infections, in one step.</summary>
    private IEnumerable<Block> ExamineOtherFactors()
    {
        var others = local
            .Factors.Where(factor => factor is { Threshold: null, Argument: not RootArgument.Zero })
            .DistinctBy(factor => factor.Polynomial)
            .ToList();
        var roots = others
            .Where(factor => factor.Degree == 1)
            .Select(factor => text.Formula(-factor.Coefficients[0]))
            .ToList();
        var linear = roots.Count switch
        {
            0 => "",
            1 => text.Say($"The root {roots[0]} is negative."),
            _ => text.Say($"The roots {text.List(roots)} are negative."),
        };
        if (Paragraph.Of(linear, DescribeZeros()) is { Text.IsEmpty: false } paragraph)
        {
            yield return paragraph;
        }

        foreach (var block in others.Where(factor => factor.Degree > 1).SelectMany(ExamineStableFactor))
        {
            yield return block;
        }
    }

    private RichText DescribeZeros() =>
        local.ZeroCount switch
        {
            0 => "",
            _ when local.IsAsymptotic && proofs.Region is { IsProved: true, Counters: [] } => text.Say(
                $"""
                Each conserved total gives the root 0 once. Those roots do not count, since no solution changes its
                totals.
                """
            ),
            _ when local.IsAsymptotic => text.Say(
                $"""
                Each compartment that no rate depends on gives the root 0 once, and so does any conserved total. Those
                roots do not count.
                """
            ),
            _ when proofs.IsInFamily => text.Say(
                $"""
                The root 0 arises because {words.Point} is one of a continuum of disease-free equilibria. A solution
                that starts near it may end at a neighbour.
                """
            ),
            _ => text.Say($"There is also the root 0, about which the Jacobian cannot decide."),
        };

    private IEnumerable<Block> ExamineStableFactor(CharacteristicFactor factor)
    {
        var members = words.ListCompartments(factor.Compartments);
        if (factor.Coefficients.Count > 0)
        {
            yield return new Paragraph(
                text.Say($"The factor of degree {factor.Degree} that belongs to {members} has the coefficients")
            );
            yield return report.Number(ListCoefficients(factor));
        }

        if (factor.Argument == RootArgument.MMatrix)
        {
            yield return new Paragraph(
                text.Say(
                    $"""
                    The block of {members} has no negative entry off its diagonal, and minus that block has positive
                    leading minors. That makes it minus an M-matrix, whose eigenvalues all have negative real parts.
                    """
                )
            );
            yield break;
        }

        if (factor.HurwitzConditions.Count > 0)
        {
            yield return new Paragraph(text.Say($"The last is positive, and so are"));
            yield return ShowHurwitzConditions(factor.HurwitzConditions);
        }

        yield return new Paragraph(
            factor.Degree == 2
                ? text.Say($"Both are positive. By the Routh–Hurwitz criterion, both roots have negative real parts.")
                : text.Say($"By the Routh–Hurwitz criterion, all its roots have negative real parts.")
        );
    }

    private IEnumerable<Equation> ListCoefficients(CharacteristicFactor factor) =>
        factor.CoefficientNames.Zip(factor.Coefficients, (name, formula) => equations.Equation(name, formula));

    private Equations ShowHurwitzConditions(IEnumerable<HurwitzCondition> conditions) =>
        report.Number(
            conditions.Select(condition =>
                equations.Equation(condition.Quantity, condition.PositiveForm).Then(Relation.Greater, Expr.Zero)
            )
        );

    private List<Block> ExamineDecidingFactor(CharacteristicFactor factor)
    {
        var threshold = factor.Threshold!;
        var number = threshold.Symbol;
        List<Block> blocks = [.. IntroduceDecidingFactor(factor, threshold)];
        if (factor.Argument == RootArgument.NextGeneration)
        {
            blocks.Add(new Paragraph(ArgueByNextGeneration(number)));
            return blocks;
        }

        if (factor.Degree == 1)
        {
            blocks.Add(
                new Paragraph(text.Say($"The root is negative if {Below(number)}, and positive if {Above(number)}."))
            );
            return blocks;
        }

        // A coefficient whose own formula shows its sign is not written out again.
        var last = factor.CoefficientNames[^1];
        var plain = factor
            .HurwitzConditions.Where(condition => factor.Coefficients.Contains(condition.PositiveForm))
            .ToList();
        var positive = text.List(
            plain
                .Select(condition => condition.Quantity)
                .Append(last)
                .Select(name => words.Compare(name, Relation.Greater, 0))
        );
        var others = ShowHurwitzConditions(factor.HurwitzConditions.Except(plain));
        blocks.Add(
            new Paragraph(
                others.Lines.Count == 0
                    ? text.Say($"If {Below(number)}, then {positive}.")
                    : text.Say($"If {Below(number)}, then {positive}, and also")
            )
        );
        blocks.Add(others);
        blocks.Add(
            new Paragraph(
                text.Say(
                    $"""
                    These are the Routh–Hurwitz conditions for degree {factor.Degree}, so every root has a negative real
                    part. If {Above(number)}, then {words.Compare(last, Relation.Less, 0)}. The factor is then negative
                    at 0 and positive for large {local.Eigenvalue}, so it has a positive root.
                    """
                )
            )
        );
        return blocks;
    }

    private IEnumerable<Block> IntroduceDecidingFactor(CharacteristicFactor factor, FactorThreshold threshold)
    {
        var members = words.ListCompartments(factor.Compartments);
        var lines = ListCoefficients(factor).ToList();
        RichText opening;
        if (factor.Degree == 1)
        {
            opening = text.Say($"The factor that belongs to {members} has the root");
            var root = Build.Sum(Build.Terms(-factor.Coefficients[0]).OrderBy(term => term is Negation));
            lines.Add(equations.Equation(local.Eigenvalue, root).Then(Relation.Equal, -threshold.LastCoefficient!));
        }
        else if (lines.Count > 0)
        {
            opening = text.Say($"The factor of degree {factor.Degree} that belongs to {members} has the coefficients");
            lines[^1] = threshold.LastCoefficient is { } last ? lines[^1].Then(Relation.Equal, last) : lines[^1];
        }
        else if (threshold.LastCoefficient is { } last)
        {
            opening = text.Say($"The factor of degree {factor.Degree} that belongs to {members} has the constant term");
            lines.Add(equations.Equation(factor.CoefficientNames[^1], last));
        }
        else
        {
            opening = text.Say(
                $"The factor of degree {factor.Degree} belongs to {members}. Its coefficients are too long to print."
            );
        }

        yield return new Paragraph(opening);
        yield return report.Number(lines);
        if (Deciding.Count > 1)
        {
            yield return new Paragraph(
                text.Say($"Here {threshold.Symbol} is the reproduction number of {members} alone.")
            );
            yield return report.Number(
                threshold.Formula is null ? [] : [equations.Equation(threshold.Symbol, threshold.Formula)]
            );
        }
    }

    private RichText ArgueByNextGeneration(Symbol number)
    {
        var f = words.F;
        var v = words.V;
        return text.Say(
            $"""
            Its block is {f - v}, for these compartments. No entry of {f} is negative. {v} is a nonsingular M-matrix: no
            entry off its diagonal is positive, and its leading minors are positive. For such matrices,
            {report.Cite(Source.VanDenDriesscheWatmough)} prove that every root has a negative real part if
            {Below(number)}, and that one has a positive real part if {Above(number)}.
            """
        );
    }

    private Paragraph Conclude()
    {
        var numbers = Deciding.ConvertAll(factor => text.Formula(factor.Threshold!.Symbol));
        var largest = numbers.Count > 1 ? text.Say($"{words.R0} is the largest of {text.List(numbers)}.") : "";
        var below = local switch
        {
            { IsAsymptotic: false } => text.Say(
                $"So if {Below(words.R0)}, every eigenvalue other than 0 has a negative real part."
            ),
            { ZeroCount: > 0 } => text.Say(
                $"""
                So if {Below(words.R0)}, every eigenvalue that counts has a negative real part, and {words.Point} is
                locally asymptotically stable.
                """
            ),
            _ => text.Say(
                $"""
                So if {Below(words.R0)}, every eigenvalue has a negative real part, and {words.Point} is locally
                asymptotically stable.
                """
            ),
        };
        var above = text.Say(
            $"If {Above(words.R0)}, one eigenvalue has a positive real part, and {words.Point} is unstable."
        );
        return Paragraph.Of(largest, below, above);
    }

    private List<Block> ApplyToValues()
    {
        if (!proofs.HasValues)
        {
            return [];
        }

        var value = ReportText.Equality(
            text.Formula(words.R0),
            text.Number(proofs.R0, ThresholdDigits(proofs.R0!.Value))
        );
        var sentence = proofs.SideOfThreshold switch
        {
            > 0 => text.Say(
                $"The study's values give {value}, so {words.Point} is {ReportText.Bold(text.Word("unstable"))}."
            ),
            < 0 when local.IsAsymptotic => text.Say(
                $"""
                The study's values give {value}, so {words.Point} is
                {ReportText.Bold(text.Word("locally asymptotically stable"))}.
                """
            ),
            < 0 => text.Say($"The study's values give {value}, so a few cases near {words.Point} do not spread."),
            _ => text.Say($"The study's values give {value}, where this theorem says nothing."),
        };
        return [new Paragraph(sentence + words.NoteConditionsMet(local.Conditions) + words.NoteChangingRates())];
    }

    /// <summary>Enough digits that a value near 1 is not printed as 1.</summary>
    private int ThresholdDigits(double r0)
    {
        const int UsualDigits = 4;
        return proofs.SideOfThreshold == 0
            ? UsualDigits
            : Math.Max(UsualDigits, 2 - (int)Math.Floor(Math.Log10(Math.Abs(r0 - 1))));
    }
}
