using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>A line for one member.</summary>
/// <param name="Statement">The line, with no index left in it.</param>
/// <param name="FreeIndexCount">The number of free indices in the line that it comes from.</param>
/// <param name="Subject">What it is about, if a line that names this member would take its place.</param>
internal sealed record MemberLine(Statement Statement, int FreeIndexCount, string? Subject);

/// <summary>
/// Writes one line of a study out for each member that it stands for. Every method throws a
/// <see cref="StudyException"/> at the line's first fault.
/// </summary>
internal sealed class LineExpander(Groups groups, MemberResolver members, FormulaExpander formulas, TableFiles tables)
{
    /// <summary>A plot line with more curves than a figure can hold becomes several, with this many each.</summary>
    private const int CurvesPerFigure = 8;

    private const int MaxFigures = 8;

    /// <summary>The flows that were left out because their rates name a neighbour that does not exist.</summary>
    public List<(ArrowSyntax Ends, NameSyntax Neighbour)> SkippedFlows { get; } = [];

    /// <summary>The subject of a flow.</summary>
    public static string SubjectOf(ArrowSyntax ends) => FlowTotal.FormatArrow(ends.From?.Name, ends.To?.Name);

    /// <summary>Of the items about one member, keeps those whose lines have the fewest free indices.</summary>
    public static List<T> KeepMostSpecific<T>(List<T> items, Func<T, string?> subjectOf, Func<T, int> freeCountOf)
    {
        var fewest = new Dictionary<string, int>();
        foreach (var item in items)
        {
            if (subjectOf(item) is { } subject)
            {
                fewest[subject] = Math.Min(freeCountOf(item), fewest.GetValueOrDefault(subject, int.MaxValue));
            }
        }

        return items.FindAll(item => subjectOf(item) is not { } subject || fewest[subject] == freeCountOf(item));
    }

    public List<MemberLine> Expand(Statement statement)
    {
        if (statement is ControlStatement { Names.Count: > 1 } controls)
        {
            return [.. controls.Names.SelectMany(name => Expand(controls with { Names = [name] }))];
        }

        var indices = groups.FreeIndicesOf(LeftSideOf(statement));
        var sets = indices.ConvertAll(index => groups.SetOf(index)!);
        SizeChecks.CheckMembers(IndexSet.CountCombinations(sets), statement.Place);
        var values = IndexedLines.FormulasOf(statement).FirstOrDefault() is ValueListSyntax list
            ? ValueLists.Read(list, indices, sets)
            : null;
        var tableValues = new Dictionary<Place, double[]>();
        var lines = new List<MemberLine>();
        foreach (var number in members.ForEach(indices))
        {
            double ReadTable(CallSyntax call)
            {
                if (!tableValues.TryGetValue(call.Place, out var numbers))
                {
                    numbers = tables.ReadValues(call, indices);
                    tableValues[call.Place] = numbers;
                }

                return numbers[number];
            }

            var takesTables = statement is DefinitionStatement or InitialValueStatement or OverrideStatement;
            formulas.ReadTable = takesTables ? ReadTable : null;
            var copies = ExpandForMember(statement, values?[number], indices);
            lines.AddRange(copies.Select(copy => new MemberLine(copy, indices.Count, SubjectOf(copy))));
        }

        return lines;
    }

    /// <summary>The parts of a line whose indices make it stand for several members.</summary>
    private static IEnumerable<SyntaxNode> LeftSideOf(Statement statement) =>
        statement switch
        {
            InitialValueStatement line => [line.Compartment],
            HistoryStatement line => [line.Compartment],
            FitStatement line => [line.Name],
            JumpStatement line => [line.Trigger],
            ObserveStatement line => [line.Model],
            _ => IndexedLines.NamesDeclaredBy(statement),
        };

    private static string? SubjectOf(Statement line) =>
        line switch
        {
            FlowStatement flow => SubjectOf(flow.Ends),
            EquationStatement equation => equation.Compartment.Name + "'",
            DefinitionStatement definition => definition.Name.Name,
            InitialValueStatement initial => InitialValue.NameFor(initial.Compartment.Name),
            HistoryStatement history => $"history {history.Compartment.Name}",
            OverrideStatement change => $"{change.Name.Name} from {TimeOf(change.From)} until {TimeOf(change.Until)}",
            ControlStatement control => control.Names[0].Name,
            FitStatement fit => $"fit {fit.Subject} {(fit.Range is null ? "~" : "in")}",
            _ => null,
        };

    private static string? TimeOf(SyntaxNode? time) =>
        time switch
        {
            NumberSyntax number => MemberName.Spell(number.Value),
            NameSyntax name => name.Name,
            _ => time?.Place.Text,
        };

    /// <summary>The line for the present member; none if a member that it names does not exist.</summary>
    private List<Statement> ExpandForMember(Statement statement, SyntaxNode? listedValue, List<string> indices)
    {
        var parts = new Parts(formulas);
        var expanded = statement switch
        {
            FlowStatement line => ExpandFlow(line),
            ReactionStatement line => line with
            {
                Taken = [.. line.Taken.Select(term => term with { Compartment = parts.Target(term.Compartment) })],
                Given = [.. line.Given.Select(term => term with { Compartment = parts.Target(term.Compartment) })],
                Rate = parts.Formula(line.Rate),
            },
            EquationStatement line => line with
            {
                Compartment = parts.Target(line.Compartment),
                Rate = parts.Formula(line.Rate),
            },
            DefinitionStatement line => line with
            {
                Name = parts.Target(line.Name),
                Value = parts.Formula(listedValue ?? line.Value),
            },
            InitialValueStatement line => line with
            {
                Compartment = parts.Target(line.Compartment),
                Value = parts.Formula(listedValue ?? line.Value),
            },
            HistoryStatement line => line with
            {
                Compartment = parts.Target(line.Compartment),
                Value = parts.Formula(line.Value),
            },
            OverrideStatement line => line with
            {
                Name = parts.Target(line.Name),
                Value = parts.Formula(listedValue ?? line.Value),
                From = parts.Optional(line.From),
                Until = parts.Optional(line.Until),
            },
            JumpStatement line => line with
            {
                Trigger = parts.Formula(line.Trigger),
                Changes = ExpandChanges(line, indices),
            },
            FitStatement line => line with
            {
                Name = parts.Target(line.Name),
                Range = line.Range is var (low, high) ? (parts.Formula(low), parts.Formula(high)) : null,
                Prior = parts.Optional(line.Prior),
                ChangeInterval = parts.Optional(line.ChangeInterval),
                ChangeTimes = [.. line.ChangeTimes.Select(parts.Formula)],
            },
            ControlStatement line => line with
            {
                Names = [parts.Target(line.Names[0])],
                Low = parts.Formula(line.Low),
                High = parts.Formula(line.High),
            },
            ObjectiveStatement line => line with { Formula = parts.Formula(line.Formula) },
            CostStatement line => line with { Formula = parts.Formula(line.Formula) },
            ObserveStatement line => ExpandObservation(line, indices),
            ClaimStatement line => line with { Outcome = formulas.ExpandAsTyped(line.Outcome, []) ?? line.Outcome },
            InfectedStatement line => line with { Compartments = ExpandCompartments(line.Compartments) },
            InfectiousStatement line => line with { Compartments = ExpandCompartments(line.Compartments) },
            InfectionsStatement line => line with { Flows = ExpandInfections(line.Flows) },
            _ => statement,
        };
        if (expanded is PlotStatement plot)
        {
            return ExpandPlot(plot);
        }

        return expanded is null or JumpStatement { Changes: [] } || parts.IsMissing ? [] : [expanded];
    }

    /// <summary>In <c>S[r] -> S[s]</c>, nobody moves from a region to itself.</summary>
    private FlowStatement? ExpandFlow(FlowStatement line)
    {
        foreach (var end in DeclarationCollector.CompartmentsOf(line))
        {
            formulas.ExpandTarget(end);
        }

        var ends = formulas.ExpandArrow(line.Ends);
        if (ends is null || (ends.From?.Name == ends.To?.Name && line.Ends.From?.Name != line.Ends.To?.Name))
        {
            return null;
        }

        if (formulas.Expand(line.Rate) is { } rate)
        {
            return line with { Ends = ends, Rate = rate };
        }

        SkippedFlows.Add((ends, members.LastMissing.Name));
        return null;
    }

    /// <summary>An index of the trigger gives each member a jump. Any other index is a part of the same jump.</summary>
    private List<(NameSyntax Name, SyntaxNode Value)> ExpandChanges(JumpStatement line, List<string> ofTrigger)
    {
        var changes = new List<(NameSyntax Name, SyntaxNode Value, int FreeCount)>();
        foreach (var (name, value) in line.Changes)
        {
            var indices = groups.FreeIndicesOf(name).Except(ofTrigger).ToList();
            foreach (var _ in members.ForEach(indices))
            {
                if (formulas.ExpandTarget(name) is { } member && formulas.Expand(value) is { } newValue)
                {
                    changes.Add((member, newValue, groups.FreeIndicesOf(name).Count));
                }
            }
        }

        var kept = KeepMostSpecific(changes, change => change.Name.Name, change => change.FreeCount);
        return kept.ConvertAll(change => (change.Name, change.Value));
    }

    private ObserveStatement? ExpandObservation(ObserveStatement line, List<string> indices)
    {
        var columns = line.Data.DescendantsAndSelf().OfType<QuotedSyntax>();
        var inData = columns
            .SelectMany(formulas.IndicesIn)
            .Concat(groups.FreeIndicesOf(line.Filters.Select(filter => filter.Value)));
        if (indices.Except(inData).FirstOrDefault() is { } unused)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.UnboundIndex,
                line.Data.Place,
                LocalizedText.Of($"every member of {unused} would be compared with the same data"),
                LocalizedText.Of(
                    $"for a column of each, write  \"[{unused}]\"; for rows of each, add  where \"Group\" = {unused}"
                )
            );
        }

        SyntaxNode LabelOf(SyntaxNode value) =>
            value is NameSyntax name && groups.SetOf(name.Name) is not null
                ? new QuotedSyntax(name.Place, MemberName.Unquote(members.LabelOf(name.Name, name.Place)))
                : value;

        if (formulas.ExpandAsTyped(line.Model, indices) is not { } model || formulas.Expand(line.Data) is not { } data)
        {
            return null;
        }

        return line with
        {
            Model = model,
            Data = data,
            Filters = [.. line.Filters.Select(filter => (filter.Column, LabelOf(filter.Value)))],
        };
    }

    /// <summary>In a list of compartments, one without its indices stands for all its members.</summary>
    private NameSyntax WithAllIndices(NameSyntax name) =>
        groups.IsTotal(name.Name) ? name.WithIndices(groups.FamilyOf(name.Name)!.Indices) : name;

    private List<NameSyntax> ExpandCompartments(IReadOnlyList<NameSyntax> names) =>
        [.. names.Select(WithAllIndices).SelectMany(EachOf).OfType<NameSyntax>()];

    private List<ArrowSyntax> ExpandInfections(IReadOnlyList<ArrowSyntax> arrows)
    {
        ArrowSyntax WithIndices(ArrowSyntax arrow) =>
            arrow with
            {
                From = arrow.From is null ? null : WithAllIndices(arrow.From),
                To = WithAllIndices(arrow.To!),
            };

        return [.. arrows.Select(WithIndices).SelectMany(EachOf).OfType<ArrowSyntax>()];
    }

    private List<SyntaxNode?> EachOf(SyntaxNode item) =>
        [.. members.ForEach(groups.FreeIndicesOf(item)).Select(_ => formulas.Expand(item))];

    private List<Statement> ExpandPlot(PlotStatement line)
    {
        var parts = new Parts(formulas);
        var factors = line.Factors.Select(factor =>
            factor with
            {
                Name = parts.Target(factor.Name),
                Values = [.. factor.Values.Select(parts.Formula)],
            }
        );
        var subjects = line.Subjects.SelectMany(formulas.ExpandForEachMember).ToList();
        var plot = line with { Subjects = subjects, Factors = [.. factors] };
        if (subjects.Count <= PlotLine.MaxCurves || subjects.Count > CurvesPerFigure * MaxFigures)
        {
            return [plot];
        }

        return [.. subjects.Chunk(CurvesPerFigure).Select(some => plot with { Subjects = some })];
    }

    /// <summary>Expands the parts of one line, and remembers whether any of them does not exist.</summary>
    private sealed class Parts(FormulaExpander formulas)
    {
        public bool IsMissing { get; private set; }

        public NameSyntax Target(NameSyntax name) => Note(formulas.ExpandTarget(name), name);

        public SyntaxNode Formula(SyntaxNode formula) => IsMissing ? formula : Note(formulas.Expand(formula), formula);

        public SyntaxNode? Optional(SyntaxNode? formula) => formula is null ? null : Formula(formula);

        private T Note<T>(T? expanded, T written)
            where T : class
        {
            IsMissing |= expanded is null;
            return expanded ?? written;
        }
    }
}
