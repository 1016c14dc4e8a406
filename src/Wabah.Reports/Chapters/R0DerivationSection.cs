using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Findings;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The steps of the next-generation method: the disease-free state, the matrices F, V and K, and R0 with its parts.
/// They are in formulas if the algebra found any, and otherwise in numbers.
/// </summary>
internal sealed class R0DerivationSection(ReportBuilder report, AnalysisDetails analysis, R0Details r0)
{
    /// <summary>The key of the label of R0's equation.</summary>
    public const string R0Key = "r0";

    private const int MaxInfectedNamed = 10;
    private const int MaxInfectionsNamed = 8;
    private const int MaxDiseaseFreeValues = 30;
    private const int MaxPartsTabulated = 20;
    private const int R0Digits = 6;

    /// <summary>R0 in parts is also written out if that takes no more characters than this.</summary>
    private const int MaxWrittenOutLength = 72;

    private readonly ReportText text = report.Text;
    private readonly EquationBuilder equations = new(report.Text);
    private readonly IReadOnlyList<string> compartments = analysis.Model.Structure.Compartments;
    private readonly Abbreviations table = r0.Abbreviations;

    private Symbol F => table.Reserve("F", "F");

    private Symbol V => table.Reserve("V", "V");

    private Symbol K => table.Reserve("K", "K");

    public IEnumerable<Block> Compose() =>
        [.. ShowDiseaseFreeState(), .. ShowFAndV(), .. ShowNextGenerationMatrix(), .. ShowValue()];

    private IEnumerable<Block> ShowDiseaseFreeState()
    {
        var introduction = text.Say(
            $"""
            The basic reproduction number {table.R0} is the number of infections that one case causes in a susceptible
            population. Each connected population starts wholly susceptible, and settles without the infection.
            """
        );
        if (table.R0 is DecoratedSymbol)
        {
            introduction +=
                " "
                + text.Say(
                    $"""
                    The formulas write the number as {table.R0}, since the study has an {ReportSymbols.R0} of its own.
                    """
                );
        }

        if (r0.IsPopulationAssumed)
        {
            introduction += text.Word(" The study gives no initial values, so the population is taken to start at 1.");
        }

        foreach (var total in (r0.Short?.Totals ?? []).Where(total => total.IsConstant))
        {
            introduction += " " + DescribeConstantTotal(total);
        }

        var isListedWhole = compartments.Count <= MaxDiseaseFreeValues;
        var order = "(" + RichText.Join(", ", compartments.Select(text.Name)) + ")";
        var leadIn = isListedWhole
            ? text.Say($"The disease-free state, in the order {order}, is")
            : text.Word("In the disease-free state, the first compartments that are not empty hold");
        yield return Paragraph.Of(introduction, leadIn);

        var symbols = r0.Short?.DiseaseFreeSymbols
            ??
            [
                .. compartments.Select(
                    (name, i) => r0.DiseaseFreeState[i] == 0 ? Expr.Zero : (Expr)table.DiseaseFree(name)
                ),
            ];
        var occupied = Enumerable
            .Range(0, compartments.Count)
            .Where(i => !symbols[i].IsZero)
            .Take(MaxDiseaseFreeValues);
        var lines = occupied
            .Select(i => equations.Equation(symbols[i], DefinitionOf(symbols[i]), r0.DiseaseFreeState[i]))
            .Where(line => line.Right.Count > 0)
            .ToList();
        if (isListedWhole)
        {
            lines.Insert(
                0,
                new Equation(
                    table.DiseaseFreePoint,
                    [new TupleSide([.. symbols.Select(symbol => new FormulaSide(symbol))])]
                )
            );
        }

        yield return report.Number(lines);
        if (r0.Short is { RootConditions: { Count: > 0 and <= MaxDiseaseFreeValues } conditions })
        {
            var roots = symbols.OfType<Symbol>().Where(symbol => table.Find(symbol.Name) is { IsRoot: true });
            var names = text.List(roots.Select(text.Formula));
            yield return new Paragraph(text.Say($"Wabah finds no closed form for {names}. In that state"));
            yield return new Equations([.. conditions.Select(condition => equations.Equation(Expr.Zero, condition))]);
        }
    }

    private Expr? DefinitionOf(Expr symbol) =>
        r0.Short is not null && table.Find(((Symbol)symbol).Name) is { IsRoot: false } found ? found.Formula : null;

    private RichText DescribeConstantTotal(NamedTotal total)
    {
        var sum = analysis.Model.Structure.SumOf(total.Compartments);
        if (total.MayChangeLater)
        {
            return text.Say(
                $"""
                With the rates as at the start, those of {sum} add up to 0. So the analysis holds that total at its
                first value, {total.Symbol}, although what the study changes later may change it.
                """
            );
        }

        return text.Say($"The rates of change of {sum} add up to 0, so that total is a constant, {total.Symbol}.");
    }

    private IEnumerable<Block> ShowFAndV()
    {
        var names = report.Study.Roles.Infected.Select(i => text.Name(compartments[i])).ToList();
        var infected = names.Count > MaxInfectedNamed ? names[0] + ", …, " + names[^1] : text.List(names);
        var source = report.Cite(Source.VanDenDriesscheWatmough);
        var words = text.Say(
            $"""
            {table.R0} is found by the next-generation matrix of {source}, with the infected in {infected}. New
            infections are {NameInfections()}. Near {table.DiseaseFreePoint} the infected change by {F - V}, where {F}
            holds the new infections and {V} all other movement
            """
        );

        List<Equation> matrices = [.. ShowMatrix(F, r0.Short?.F, r0.F), .. ShowMatrix(V, r0.Short?.V, r0.V)];
        words += matrices.Count > 0 ? ":" : text.Word("; they are too large to print.");
        return [new Paragraph(words), report.Number(matrices)];
    }

    private RichText NameInfections()
    {
        var structure = analysis.Model.Structure;
        var flows = report.Study.Roles.InfectionFlows.Select(flow => structure.Flows[flow]).ToList();
        var conventions = new RoleConventions(text, structure, report.Study.Roles);
        if (conventions.Compose().Count == 0 && flows.TrueForAll(flow => flow.From is not null))
        {
            return text.Word("the flows from uninfected into infected compartments");
        }

        var arrows = flows.Select(structure.FormatArrow).Distinct().ToList();
        if (arrows.Count > MaxInfectionsNamed)
        {
            return text.Word("the flows that infect the susceptible");
        }

        var list = text.List(arrows.Select(ReportText.Code));
        return arrows.Count == 1 ? text.Say($"the flow {list}") : text.Say($"the flows {list}");
    }

    private IEnumerable<Block> ShowNextGenerationMatrix()
    {
        var matrix = ShowMatrix(K, r0.Short?.K, r0.K);
        var definition = text.Formula(K) + " = " + text.Formula(F * Build.Power(V, -1));
        var ending = matrix.Count > 0 ? ":" : ".";
        yield return new Paragraph(text.Say($"The next-generation matrix is {definition}") + ending);
        yield return report.Number(matrix);

        // Where K has formulas but R0 has none, the reader needs K's numbers to follow the last step.
        if (r0.Short is { Formula: null } && matrix.Count > 0 && !text.HidesValues)
        {
            yield return new Equations(EquationBuilder.NumericMatrix(K, r0.K));
        }
    }

    /// <summary>A matrix in formulas if it has them and they fit the page, and otherwise in numbers.</summary>
    private List<Equation> ShowMatrix(Symbol name, Expr[,]? formulas, double[,] numbers)
    {
        var symbolic = formulas is null ? [] : equations.SymbolicMatrix(name, formulas);
        return symbolic.Count > 0 || text.HidesValues ? symbolic : EquationBuilder.NumericMatrix(name, numbers);
    }

    private IEnumerable<Block> ShowValue()
    {
        var opening = text.Say($"{table.R0} is its spectral radius, the largest of its eigenvalues");
        if (r0.Short is not { Formula: { } formula } found)
        {
            yield return new Paragraph(
                opening + ". " + text.Word("Wabah finds no formula for that of a readable size.")
            );
            yield return report.Number(
                text.HidesValues ? [] : [equations.Equation(table.R0, null, r0.Value, R0Digits)],
                R0Key
            );
            yield break;
        }

        var equation = equations.Equation(table.R0, formula, r0.Value, R0Digits);
        if (
            found is { InParts: { } inParts, WrittenOut: { } writtenOut }
            && writtenOut.ToString().Length <= MaxWrittenOutLength
        )
        {
            equation = equations.Equation(table.R0, writtenOut, r0.Value, R0Digits);
            equation = equation with { Right = [inParts, .. equation.Right] };
        }

        yield return new Paragraph(opening + ":");
        yield return report.Number([equation], R0Key);
        if (found.Parts.Count is > 0 and <= MaxPartsTabulated)
        {
            yield return TabulateParts(found.Parts);
        }
    }

    private Table TabulateParts(IReadOnlyList<R0Part> parts)
    {
        Column[] columns =
        [
            report.TextColumn("Part"),
            report.TextColumn("Meaning"),
            report.NumberColumn("Value"),
            report.NumberColumn("Share"),
        ];
        var hasShares = parts.All(part => part.Kind == R0PartKind.Route) && r0.Value > 0 && !text.HidesValues;
        var rows = new List<RichText[]>();
        foreach (var part in parts)
        {
            var value = text.HidesValues ? "" : text.Number(part.Value);
            var share = hasShares ? text.Share(part.Value / r0.Value, decimals: 1) : "";
            rows.Add([text.Formula(part.Symbol), Explain(part), value, share]);
        }

        return report.CreateTable(text.Say($"The parts of {table.R0}."), columns, rows);
    }

    private RichText Explain(R0Part part)
    {
        var names = part.Compartments.Select(i => text.Name(compartments[i])).ToList();
        return part.Kind switch
        {
            R0PartKind.Route => text.Say($"Infections that one case causes by way of {names[0]}"),
            R0PartKind.Step => text.Say($"New cases in {names[1]} from one case that began in {names[0]}"),
            _ => text.Say($"The reproduction number of the cycle that infects {text.List(names)}"),
        };
    }
}
