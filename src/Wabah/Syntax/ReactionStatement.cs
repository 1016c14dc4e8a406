namespace Wabah.Syntax;

/// <summary>A flow that moves several individuals in one event: <c>2*P -> P2 : k*P*(P - 1)/2</c></summary>
internal sealed record ReactionStatement(
    IReadOnlyList<ReactionTerm> Taken,
    IReadOnlyList<ReactionTerm> Given,
    SyntaxNode Rate
) : Statement;

/// <summary>So many individuals of one compartment, on one side of a reaction: <c>2*P</c></summary>
internal sealed record ReactionTerm(int Count, NameSyntax Compartment)
{
    /// <summary>The counts of the longest statement that is allowed can be added up without overflow.</summary>
    public const int LargestCount = 100_000;

    public static bool IsCount(double value) => double.IsInteger(value) && value is >= 1 and <= LargestCount;
}
