namespace Wabah.Language;

/// <summary>An expression as it was written, before its names mean anything.</summary>
internal abstract record Syntax(Place Place)
{
    public virtual IReadOnlyList<Syntax> Parts => [];

    /// <summary>This expression and all within it.</summary>
    public IEnumerable<Syntax> All() => Parts.SelectMany(part => part.All()).Prepend(this);
}

internal sealed record NumberSyntax(Place Place, double Value) : Syntax(Place);

internal sealed record DateSyntax(Place Place, DateOnly Date) : Syntax(Place);

internal sealed record NameSyntax(Place Place, string Name) : Syntax(Place);

/// <summary>Text in quotes: in an expression, a data column.</summary>
internal sealed record QuotedSyntax(Place Place, string Text) : Syntax(Place);

/// <summary>
/// An operator over any number of operands. With one operand, <c>-</c> negates and <c>/</c> marks a divisor.
/// </summary>
internal sealed record OperationSyntax(Place Place, string Operator, IReadOnlyList<Syntax> Operands) : Syntax(Place)
{
    public override IReadOnlyList<Syntax> Parts => Operands;
}

/// <summary>A name with brackets after it: a function, an outcome or a value at a time.</summary>
internal sealed record CallSyntax(Place Place, NameSyntax Head, IReadOnlyList<Syntax> Arguments) : Syntax(Place)
{
    public override IReadOnlyList<Syntax> Parts => Arguments;
}

/// <summary>The ends of a flow, as in <c>S -> I</c>. Either may be empty.</summary>
internal sealed record ArrowSyntax(Place Place, NameSyntax? From, NameSyntax? To) : Syntax(Place);

/// <summary>Stands for text whose fault has been reported.</summary>
internal sealed record FaultySyntax(Place Place) : Syntax(Place);
