using Wabah.Diagnostics;

namespace Wabah.Syntax;

/// <summary>One statement of a study, as it was written.</summary>
internal abstract record Statement
{
    public Place Place { get; init; }

    /// <summary>The comment behind the statement.</summary>
    public string? Description { get; init; }
}

internal sealed record TitleStatement(string Title) : Statement;

internal sealed record FlowStatement(ArrowSyntax Ends, SyntaxNode Rate) : Statement;

internal sealed record EquationStatement(NameSyntax Compartment, SyntaxNode Rate) : Statement;

internal sealed record DefinitionStatement(NameSyntax Name, SyntaxNode Value) : Statement;

internal sealed record OverrideStatement(NameSyntax Name, SyntaxNode Value, SyntaxNode? From, SyntaxNode? Until)
    : Statement;

internal sealed record InitialValueStatement(NameSyntax Compartment, SyntaxNode Value) : Statement;

/// <summary>A jump. Its trigger is a time for <c>at</c>, and a condition for <c>when</c>.</summary>
internal sealed record JumpStatement(
    bool IsTimed,
    SyntaxNode Trigger,
    IReadOnlyList<(NameSyntax Name, SyntaxNode Value)> Changes
) : Statement;

internal sealed record TimeStatement(SyntaxNode Start, SyntaxNode End, SyntaxNode? OutputInterval) : Statement;

internal sealed record SolverStatement(NameSyntax Method, SyntaxNode? Step) : Statement;

internal sealed record InfectedStatement(IReadOnlyList<NameSyntax> Compartments) : Statement;

/// <summary>A data line. Its options are by word; the year is among them as text.</summary>
internal sealed record DataStatement(
    QuotedSyntax File,
    IReadOnlyList<(QuotedSyntax Column, QuotedSyntax Value)> Filters,
    IReadOnlyDictionary<string, QuotedSyntax> Options
) : Statement;

internal sealed record ObserveStatement(SyntaxNode Model, SyntaxNode Data, NameSyntax? Distribution) : Statement;

/// <summary>A parameter or an initial value to estimate. It has a range, a prior or both.</summary>
internal sealed record FitStatement(NameSyntax Name, bool IsInitial) : Statement
{
    public (SyntaxNode Low, SyntaxNode High)? Range { get; init; }

    public SyntaxNode? Prior { get; init; }

    public SyntaxNode? ChangeInterval { get; init; }

    public IReadOnlyList<SyntaxNode> ChangeTimes { get; init; } = [];

    public string Subject => IsInitial ? $"{Name.Name}(0)" : Name.Name;
}

internal sealed record SerialIntervalStatement(SyntaxNode Mean, SyntaxNode StandardDeviation) : Statement;

internal sealed record ScenarioStatement(QuotedSyntax Name, List<Statement> Body) : Statement;

/// <summary>A claim. Its figure is a token, since the digits written say how closely it is checked.</summary>
internal sealed record ClaimStatement(SyntaxNode Outcome, Token ClaimedValue, bool IsPercent) : Statement;

/// <summary>
/// A statement that could not be read. The names that it may have been defining raise no further errors.
/// </summary>
internal sealed record FaultyStatement(IReadOnlyList<string> Names) : Statement;
