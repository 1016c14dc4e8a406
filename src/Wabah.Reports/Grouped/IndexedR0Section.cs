using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Model;
using Wabah.Reports.Chapters;
using Wabah.Reports.Text;
using static Wabah.Reports.Text.ReportSymbols;

namespace Wabah.Reports.Grouped;

/// <summary>
/// The next-generation method for a model with groups: R0 as the spectral radius of a formula with indices.
/// </summary>
internal sealed class IndexedR0Section(ReportBuilder report, AnalysisDetails analysis, R0Details r0)
{
    private const int MaxValuesListed = 12;
    private const int R0Digits = 6;

    private readonly ReportText text = report.Text;
    private readonly EquationBuilder equations = new(report.Text);
    private readonly ScenarioModel model = analysis.Model;

    private Symbol F => NameMatrix("F", []);

    private Symbol V => NameMatrix("V", []);

    private Symbol K => NameMatrix("K", []);

    public IEnumerable<Block> Compose()
    {
        yield return new Paragraph(
            text.Say(
                $"""
                The basic reproduction number {R0} is the number of infections that one case causes in a susceptible
                population. With groups, it is the spectral radius of the next-generation matrix {K}. An entry of {K}
                counts the new infections in its row that one case of its column causes, in the disease-free state.
                """
            )
        );

        var formulas = analysis.IndexedGenerations;
        foreach (var block in ShowMatrices(formulas))
        {
            yield return block;
        }

        var radius = new TextSide("ρ(" + text.Formula(K) + ")");
        var value = formulas?.R0 is { } formula
            ? equations.Equation(R0, AtDiseaseFreeState(formula), r0.Value, R0Digits)
            : new Equation(R0, text.HidesValues ? [radius] : [radius, new NumberSide(r0.Value, R0Digits)]);
        yield return new Paragraph(
            formulas?.R0 is null
                ? text.Word("The spectral radius is")
                : text.Word("All new infections enter one compartment, so")
        );
        yield return report.Number([value], R0DerivationSection.R0Key);
        foreach (var block in ShowDiseaseFreeState(formulas))
        {
            yield return block;
        }
    }

    /// <summary>A script letter stands in for one that the study uses itself.</summary>
    private Symbol NameMatrix(string letter, IReadOnlyList<string> indices)
    {
        var name = MemberName.Of(letter, indices);
        var isTaken = model.Scope.Find(letter) is not null || model.Groups!.FamilyOf(letter) is not null;
        return isTaken ? new DecoratedSymbol(name, name) { IsScript = true } : new Symbol(name);
    }

    private static DecoratedSymbol DiseaseFree(string name) =>
        new(MemberName.Of(MemberName.FamilyOf(name) + "_dfe", MemberName.LabelsOf(name)), name) { Superscript = "0" };

    /// <summary>Whether a name, which may have indices, is a compartment or changes with one.</summary>
    private bool ChangesWithState(string name)
    {
        var example = MemberName.IsMember(name) ? model.Groups!.FamilyOf(name)?.Members[0] ?? name : name;
        return model.Structure.IsCompartment(example)
            || model.Dependences.GetValueOrDefault(example).HasFlag(Dependence.State);
    }

    private Expr AtDiseaseFreeState(Expr formula) =>
        formula.Rewrite(node =>
            node is Symbol symbol and not (Summation or InitialValue) && ChangesWithState(symbol.Name)
                ? DiseaseFree(symbol.Name)
                : node
        );

    private IEnumerable<Block> ShowMatrices(IndexedGenerations? formulas)
    {
        if (formulas?.R0 is not null)
        {
            yield break;
        }

        if (formulas?.K is { } k)
        {
            yield return new Paragraph(text.Word("Its entries are"));
            yield return report.Number(WriteEntries("K", k));
            yield break;
        }

        var inverse = text.Formula(F) + text.Formula(V) + RichText.Styled(TextStyle.Superscript, "−1");
        var product = text.Say(
            $"""
            It is {inverse}, where {F} holds the rates of new infections, and {V} those of all other moves of the
            infected.
            """
        );
        List<Equation> entries = [.. WriteEntries("F", formulas?.F), .. WriteEntries("V", formulas?.V)];
        var rest = (formulas?.F, formulas?.V) switch
        {
            (null, null) => text.Say($"Wabah found no short formula for their entries, and works with their numbers."),
            (null, _) => text.Say($"Only {V} has a short formula:"),
            (_, null) => text.Say($"Only {F} has a short formula:"),
            _ => text.Say($"Their entries are"),
        };
        yield return new Paragraph(product + " " + rest);
        yield return report.Number(entries);
    }

    /// <summary>A matrix between the members of one compartment needs only their indices.</summary>
    private IEnumerable<Equation> WriteEntries(string letter, IReadOnlyList<IndexedBlock>? blocks)
    {
        var roles = report.Study.Roles;
        var rows =
            letter == "K" ? roles.InfectionFlows.Select(flow => model.Structure.Flows[flow].To!.Value) : roles.Infected;
        var kinds = rows.Select(i => MemberName.FamilyOf(model.Structure.Compartments[i]));
        var needsOnlyIndices =
            blocks is [var only]
            && MemberName.FamilyOf(only.Row) == MemberName.FamilyOf(only.Column)
            && kinds.Distinct().Count() == 1;
        var shown = blocks ?? [];
        foreach (var block in shown)
        {
            EquationSide left = needsOnlyIndices
                ? NameMatrix(letter, block.Indices)
                : new TextSide(
                    text.Formula(NameMatrix(letter, []))
                        + "("
                        + text.Name(block.Row)
                        + ", "
                        + text.Name(block.Column)
                        + ")"
                );
            var isLastOfSome = block == shown[^1] && !needsOnlyIndices;
            var right = new FormulaSide(AtDiseaseFreeState(block.Formula)) { ListsCases = block.Cases.Count > 1 };
            yield return new Equation(left, [right])
            {
                Remark = isLastOfSome ? text.Word("any other entries are 0") : null,
            };
        }
    }

    /// <summary>The state is listed only if a formula has a value of it.</summary>
    private IEnumerable<Block> ShowDiseaseFreeState(IndexedGenerations? formulas)
    {
        IEnumerable<IndexedBlock> blocks = [.. formulas?.K ?? [], .. formulas?.F ?? [], .. formulas?.V ?? []];
        if (!blocks.SelectMany(block => block.Formula.Names()).Any(ChangesWithState))
        {
            yield break;
        }

        var meaning = text.Word(
            """
            A raised 0 marks a value in the disease-free state, and any sum is taken there too. For that state, each
            connected population starts wholly susceptible, and settles without the infection.
            """
        );
        var occupied = model.Structure.Compartments.Zip(r0.DiseaseFreeState).Where(each => each.Second != 0).ToList();
        var isListed = occupied.Count <= MaxValuesListed && !text.HidesValues;
        yield return new Paragraph(isListed ? meaning + " " + text.Word("It has") : meaning);
        if (isListed)
        {
            yield return new Equations(
                occupied.ConvertAll(each => equations.Equation(DiseaseFree(each.First), formula: null, each.Second))
            );
        }
    }
}
