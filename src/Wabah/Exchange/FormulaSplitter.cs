using System.Collections.Immutable;
using Wabah.Algebra;
using Wabah.Compiler;

namespace Wabah.Exchange;

/// <summary>
/// Cuts a deeply nested formula, such as an <c>if</c> for each week of a year, into named parts. A study may nest 100
/// deep, but R's parser holds only about 24 choices within each other, MATLAB 32 brackets, and Excel 64 functions.
/// The operations and their order stay as they are, so the value does too.
/// </summary>
internal sealed class FormulaSplitter
{
    /// <summary>This leaves room, in each program, for the code that stands around a formula.</summary>
    private const int MaxLevels = 20;

    /// <summary>The most levels that one operation takes when it is written in terms of others, as mod is.</summary>
    private const int LevelsOfCompoundFunction = 3;

    private readonly Action<NamedFormula> addPart;
    private int partCount;

    /// <param name="addPart">Takes each part, after those that it uses.</param>
    public FormulaSplitter(Action<NamedFormula> addPart) => this.addPart = addPart;

    /// <summary>The formula, with names in place of whatever lies too deep in it.</summary>
    /// <param name="formula">A formula whose conversions between conditions and numbers are written out.</param>
    /// <param name="owner">The name of the quantity that it belongs to. The names of its parts begin with this.</param>
    public Expr Split(Expr formula, string owner) => FitInto(MaxLevels, formula, owner);

    private static int OwnLevels(Expr node) =>
        node is Call { Function.Name: "mod" or "round" or "sign" or "not" } ? LevelsOfCompoundFunction : 1;

    private static int Levels(Expr node) => node.Operands.IsEmpty ? 0 : OwnLevels(node) + node.Operands.Max(Levels);

    private Expr FitInto(int levels, Expr node, string owner)
    {
        if (node.Operands.IsEmpty || Levels(node) <= levels)
        {
            return node;
        }

        // A divisor stays one, since multiplying by its reciprocal would round differently.
        if (levels <= LevelsOfCompoundFunction && node is not Reciprocal)
        {
            return NamePart(node, owner);
        }

        var levelsLeft = levels - OwnLevels(node);
        var operands = node.Operands.Select(operand => FitInto(levelsLeft, operand, owner));
        return node.WithOperands(operands.ToImmutableArray());
    }

    private Expr NamePart(Expr node, string owner)
    {
        // Every named quantity is a number, so a condition becomes one, and is turned back where it is used.
        var isCondition = node is Call { Function.IsCondition: true };
        var formula = Split(isCondition ? Function.If.Of(node, 1, 0) : node, owner);
        partCount++;
        var part = new Symbol($"{owner}#part{partCount}");
        addPart(new NamedFormula(part.Name, formula) { IsPart = true });
        return isCondition ? ExpressionBinder.AsCondition(part) : part;
    }
}
