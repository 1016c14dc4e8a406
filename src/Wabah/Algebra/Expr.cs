using System.Collections.Immutable;

namespace Wabah.Algebra;

/// <summary>
/// A formula such as <c>beta*S*I/N</c>, as an immutable tree. Two trees of the same shape are equal. Sums and products
/// keep the order in which they were written and are evaluated left to right, as a spreadsheet does. They are flat, so
/// only brackets make a tree deep.
/// </summary>
internal abstract class Expr : IEquatable<Expr>
{
    public static readonly Number Zero = new(0);
    public static readonly Number One = new(1);

    private readonly int hash;

    protected Expr(object label, ImmutableArray<Expr> operands)
    {
        Label = label;
        Operands = operands;
        hash = label.GetHashCode();
        foreach (var operand in operands)
        {
            hash = HashCode.Combine(hash, operand.hash);
            Size = (int)Math.Min(int.MaxValue, (long)Size + operand.Size);
            Depth = Math.Max(Depth, operand.Depth + 1);
        }
    }

    public ImmutableArray<Expr> Operands { get; }

    /// <summary>The number of nodes, counting a shared branch each time it occurs.</summary>
    public int Size { get; } = 1;

    public int Depth { get; } = 1;

    public bool IsZero => this is Number { Value: 0 };

    public bool IsOne => this is Number { Value: 1 };

    /// <summary>What tells this node from another with the same operands.</summary>
    private object Label { get; }

    public static implicit operator Expr(double value) => Build.Constant(value);

    public static Expr operator +(Expr left, Expr right) => Build.Sum([left, right]);

    public static Expr operator -(Expr left, Expr right) => Build.Sum([left, -right]);

    public static Expr operator -(Expr operand) => Build.Negate(operand);

    public static Expr operator *(Expr left, Expr right) => Build.Product([left, right]);

    public static Expr operator /(Expr left, Expr right) => Build.Quotient(left, right);

    /// <summary>The names used, each once, in order of appearance.</summary>
    public IEnumerable<string> Names() => Nodes().OfType<Symbol>().Select(symbol => symbol.Name).Distinct();

    /// <summary>This node and all below it, parents first.</summary>
    public IEnumerable<Expr> Nodes()
    {
        var pending = new Stack<Expr>([this]);
        while (pending.TryPop(out var node))
        {
            yield return node;
            for (var i = node.Operands.Length - 1; i >= 0; i--)
            {
                pending.Push(node.Operands[i]);
            }
        }
    }

    /// <summary>Rebuilds the tree from its leaves up, passing each node through <paramref name="rule"/>.</summary>
    public Expr Rewrite(Func<Expr, Expr> rule)
    {
        if (Operands.IsEmpty)
        {
            return rule(this);
        }

        // A branch in which nothing changes is kept, which spares a large model many copies.
        Expr[]? rewritten = null;
        for (var i = 0; i < Operands.Length; i++)
        {
            var operand = Operands[i].Rewrite(rule);
            if (!ReferenceEquals(operand, Operands[i]))
            {
                rewritten ??= [.. Operands];
                rewritten[i] = operand;
            }
        }

        return rule(rewritten is null ? this : WithOperands([.. rewritten]));
    }

    /// <summary>Replaces the names for which <paramref name="replacement"/> has an expression.</summary>
    public Expr Substitute(Func<string, Expr?> replacement) =>
        Rewrite(node => node is Symbol symbol ? replacement(symbol.Name) ?? node : node);

    /// <summary>Replaces one name.</summary>
    public Expr Substitute(string name, Expr replacement) => Substitute(other => other == name ? replacement : null);

    public bool Equals(Expr? other)
    {
        if (ReferenceEquals(this, other))
        {
            return true;
        }

        return other is not null
            && hash == other.hash
            && Label.Equals(other.Label)
            && Operands.SequenceEqual(other.Operands);
    }

    public override bool Equals(object? obj) => Equals(obj as Expr);

    public override int GetHashCode() => hash;

    /// <summary>The expression in the study language.</summary>
    public override string ToString() => TextNotation.Instance.Print(this);

    /// <summary>The same kind of node over other operands.</summary>
    public virtual Expr WithOperands(ImmutableArray<Expr> operands) => this;
}

/// <summary>A number written out, such as 0.3.</summary>
internal sealed class Number(double value) : Expr(value, [])
{
    public double Value { get; } = value;
}

/// <summary>A name: of a compartment, a parameter or another quantity, or the time.</summary>
internal class Symbol(string name) : Expr(name, [])
{
    public static readonly Symbol Time = new("t");

    public string Name { get; } = name;
}

/// <summary>Terms added in order. A subtracted term is a <see cref="Negation"/>.</summary>
internal sealed class Sum(ImmutableArray<Expr> terms) : Expr(typeof(Sum), terms)
{
    public override Expr WithOperands(ImmutableArray<Expr> operands) => new Sum(operands);
}

/// <summary>
/// Factors multiplied in order. A divisor is a <see cref="Reciprocal"/>, and is evaluated by dividing.
/// </summary>
internal sealed class Product(ImmutableArray<Expr> factors) : Expr(typeof(Product), factors)
{
    public override Expr WithOperands(ImmutableArray<Expr> operands) => new Product(operands);
}

/// <summary>Minus its operand.</summary>
internal sealed class Negation(Expr operand) : Expr(typeof(Negation), [operand])
{
    public Expr Operand => Operands[0];

    public override Expr WithOperands(ImmutableArray<Expr> operands) => new Negation(operands[0]);
}

/// <summary>One over its operand.</summary>
internal sealed class Reciprocal(Expr operand) : Expr(typeof(Reciprocal), [operand])
{
    public Expr Operand => Operands[0];

    public override Expr WithOperands(ImmutableArray<Expr> operands) => new Reciprocal(operands[0]);
}

/// <summary>A function, a power, a comparison or a choice, applied to its arguments.</summary>
internal sealed class Call(Function function, params ImmutableArray<Expr> arguments) : Expr(function, arguments)
{
    public Function Function { get; } = function;

    /// <summary>If this only marks a group's size as a divisor, that size; otherwise null.</summary>
    public Expr? MarkedSize => Function == Function.GroupSize ? Operands[0] : null;

    public override Expr WithOperands(ImmutableArray<Expr> operands) => new Call(Function, operands);
}
