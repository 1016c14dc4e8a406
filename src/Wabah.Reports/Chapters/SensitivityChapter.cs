using Wabah.Analysis;
using Wabah.Model;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using static Wabah.Reports.Text.ReportSymbols;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The chapter "What to change": how strongly each parameter moves R0, and the value at which it brings R0 to 1.
/// </summary>
internal sealed class SensitivityChapter(ReportBuilder report, AnalysisDetails analysis)
{
    private const int MaxBars = 16;
    private const int ValueDigits = 6;
    private const int IndexDecimals = 4;

    /// <summary>
    /// Indices that agree to this many decimals count as equal, so that rounding does not set their order.
    /// </summary>
    private const int OrderingDecimals = 6;

    private readonly ReportText text = report.Text;

    public IEnumerable<Block> Compose() =>
        text.HidesValues ? ComposeWithoutValues() : [.. ComposeForSettled(), .. ComposeForStart()];

    private static double Strength(ParameterEffect parameter) =>
        Math.Round(Math.Abs(parameter.SensitivityIndex), OrderingDecimals);

    private static bool HasInfluence(ParameterEffect parameter) =>
        parameter.SensitivityIndex != 0 && double.IsFinite(parameter.SensitivityIndex);

    /// <summary>
    /// Where the starting population decides whether there is an outbreak, it gets a table of its own.
    /// </summary>
    private IEnumerable<Block> ComposeForStart()
    {
        var parameters = analysis.EffectsAtStart.OrderByDescending(Strength).ToList();
        if (parameters.Count > 0 && analysis.DifferentR0AtStart > 1)
        {
            if (analysis.ParameterEffects.Count == 0)
            {
                yield return new Paragraph(ExplainTerms());
            }

            var caption = text.Say($"Sensitivity of {R0} in the starting population, and its thresholds.");
            yield return Tabulate(parameters, caption, diagrams: []);
        }
    }

    private List<Block> ComposeWithoutValues()
    {
        var meaning = text.Say(
            $"""
            A parameter's normalised sensitivity index is the percentage by which {R0} changes for each 1 % more of it.
            """
        );
        return analysis.IndexFormulas.Count == 0 ? [] : [new Paragraph(meaning), .. ShowFormulas()];
    }

    private IEnumerable<Block> ShowFormulas() =>
        analysis.Abbreviations is { } table ? new SensitivityFormulaSection(report, analysis, table).Compose() : [];

    private IEnumerable<Block> ComposeForSettled()
    {
        var parameters = analysis.ParameterEffects.OrderByDescending(Strength).ToList();
        if (parameters.Count == 0)
        {
            yield break;
        }

        var explanation = ExplainTerms();
        if (analysis.DifferentR0AtStart is not null)
        {
            explanation +=
                " " + text.Say($"Both refer to {R0} at the disease-free state, and not in the starting population.");
        }

        if (analysis.Model.Groups is not null && !analysis.Model.HasSeasons)
        {
            explanation +=
                " "
                + text.Word(
                    """
The sizes of the groups, and the entries of matrices and of long lists, are left out. A very large model has only its
first few parameters here.
"""
                );
        }

        if (report.Study.ControlProblem is not null)
        {
            explanation +=
                " "
                + text.Word(
                    "A control's threshold is for a constant value of it alone, and may lie beyond its bounds."
                );
        }

        yield return new Paragraph(explanation);
        foreach (var block in ShowFormulas())
        {
            yield return block;
        }

        yield return Tabulate(parameters, text.Say($"Sensitivity of {R0}, and thresholds."), analysis.Bifurcations);

        var influential = parameters.Where(HasInfluence).Take(MaxBars).ToList();
        if (influential.Count > 0)
        {
            yield return DrawIndices(influential);
        }
    }

    private RichText ExplainTerms() =>
        text.Say(
            $"""
            A parameter's normalised sensitivity index is the percentage by which {R0} changes for each 1 % more of it.
            Its threshold is the value at which {R0} = 1, with the others as they are and no rate negative.
            """
        );

    private Table Tabulate(
        List<ParameterEffect> parameters,
        RichText caption,
        IReadOnlyList<BifurcationDiagram> diagrams
    )
    {
        Column[] columns =
        [
            report.TextColumn("Parameter"),
            report.NumberColumn("Value"),
            report.NumberColumn("Index"),
            report.NumberColumn("Threshold"),
            report.NumberColumn("Fold"),
        ];
        RichText? note = null;
        if (parameters.Exists(parameter => parameter.Checked is { Values: [], AreWithheld: false }))
        {
            var factor = R0Sensitivity.SearchRangeFactor;
            note = text.Say(
                $"""
                “None” means that a search from 0 to {factor} times the present value found no usable one.
                """
            );
            var passedOver = parameters
                .Where(parameter => parameter is { Thresholds: [], SenselessValue: not null })
                .Select(parameter =>
                    ReportText.Equality(text.Name(parameter.Name), text.Number(parameter.SenselessValue))
                )
                .ToList();
            if (passedOver.Count > 0)
            {
                var values = text.List(passedOver);
                note +=
                    " "
                    + text.Say(
                        $"""
                        The formula does give {R0} = 1 at {values}. That is not listed, since there Wabah finds a term
                        of these equations with the wrong sign for its flow, or a value out of its range.
                        """
                    );
            }

            note += ExplainBalance(parameters);
        }

        return report.CreateTable(
            caption,
            columns,
            parameters.Select(parameter => CreateRow(parameter, diagrams)),
            note
        );
    }

    /// <summary>Any words begin with a space, since they follow a sentence.</summary>
    private RichText ExplainBalance(List<ParameterEffect> parameters)
    {
        var balanced = parameters.FindAll(parameter => parameter.IsHeldByBalance);
        if (balanced.Count == 0)
        {
            return "";
        }

        var names = text.List(balanced.Select(parameter => text.Name(parameter.Name)));
        return " "
            + text.Say(
                $"""
                The model has an {R0} only at the present value of {names}, as happens where births must balance
                deaths. The index is then that of the formula, and holds only if the balance is kept.
                """
            );
    }

    private RichText[] CreateRow(ParameterEffect parameter, IReadOnlyList<BifurcationDiagram> diagrams)
    {
        var index = parameter.SensitivityIndex;
        var thresholds = parameter.Thresholds switch
        {
            null when analysis.Model.Groups is not null && HasInfluence(parameter) => text.Word("none found"),
            null when analysis.Model.Is(ModelKind.Seasons) => text.Word("none found"),
            null => text.Word("not sought"),
            _ when parameter.Checked is { AreWithheld: true } => text.Word("withheld"),
            [] => text.Word("none"),
            var values => ListValues(values),
        };
        var own = diagrams.Where(diagram => diagram.Parameter == parameter.Name);
        var folds = own.SelectMany(diagram => diagram.Folds).Select(fold => fold.ParameterValue);
        return
        [
            text.Name(parameter.Name),
            text.Number(parameter.Value, ValueDigits),
            double.IsFinite(index) ? text.Locale.FormatFixed(index, IndexDecimals) : ReportText.NoValue,
            thresholds,
            ListValues(folds),
        ];
    }

    private string ListValues(IEnumerable<double> values) =>
        string.Join("; ", values.Select(value => text.Number(value, ValueDigits)));

    private Figure DrawIndices(List<ParameterEffect> parameters)
    {
        var bars = parameters.ConvertAll(parameter => (text.Name(parameter.Name), parameter.SensitivityIndex));
        var caption = text.Say($"The strongest influences on {R0}. A bar to the right raises it.");
        return report.CreateFigure("sensitivity", caption, BarChart.Paint(text, text.Word("Sensitivity index"), bars));
    }
}
