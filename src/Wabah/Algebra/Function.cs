using System.Reflection;

namespace Wabah.Algebra;

/// <summary>How a function's value moves as its arguments do.</summary>
internal enum Shape
{
    /// <summary>Smooth, and never falling.</summary>
    Rising,

    /// <summary>Continuous, but free to turn or to have a corner.</summary>
    Turning,

    /// <summary>Constant between jumps: a comparison, floor and the like. The solver must stop at each jump.</summary>
    Stepped,

    /// <summary>Combines truth values, or chooses by one.</summary>
    Logical,
}

/// <summary>A built-in function or operator. The interpreter and the compiler call the same method.</summary>
internal sealed class Function
{
    public static readonly Function Exp = new("exp", Shape.Rising, Math.Exp, x => Exp!.Of(x));
    public static readonly Function Log = new("log", Shape.Rising, Math.Log, x => 1 / x);
    public static readonly Function Log10 = new("log10", Shape.Rising, Math.Log10, x => 1 / (x * Log.Of(10)));
    public static readonly Function Log2 = new("log2", Shape.Rising, Math.Log2, x => 1 / (x * Log.Of(2)));
    public static readonly Function Sqrt = new("sqrt", Shape.Rising, Math.Sqrt, x => 1 / (2 * Sqrt!.Of(x)));
    public static readonly Function Sin = new("sin", Shape.Turning, Math.Sin, x => Cos!.Of(x));
    public static readonly Function Cos = new("cos", Shape.Turning, Math.Cos, x => -Sin.Of(x));
    public static readonly Function Tan = new("tan", Shape.Turning, Math.Tan, x => 1 / Square(Cos.Of(x)));
    public static readonly Function Asin = new("asin", Shape.Rising, Math.Asin, x => 1 / Sqrt.Of(1 - Square(x)));
    public static readonly Function Acos = new("acos", Shape.Turning, Math.Acos, x => -1 / Sqrt.Of(1 - Square(x)));
    public static readonly Function Atan = new("atan", Shape.Rising, Math.Atan, x => 1 / (1 + Square(x)));
    public static readonly Function Sinh = new("sinh", Shape.Rising, Math.Sinh, x => Cosh!.Of(x));
    public static readonly Function Cosh = new("cosh", Shape.Turning, Math.Cosh, x => Sinh.Of(x));
    public static readonly Function Tanh = new("tanh", Shape.Rising, Math.Tanh, x => 1 - Square(Tanh!.Of(x)));
    public static readonly Function Abs = new("abs", Shape.Turning, Math.Abs, x => Sign!.Of(x));

    public static readonly Function Floor = new("floor", Shape.Stepped, Math.Floor, _ => 0);
    public static readonly Function Ceil = new("ceil", Shape.Stepped, Math.Ceiling, _ => 0);
    public static readonly Function Round = new("round", Shape.Stepped, Scalar.Round, _ => 0);
    public static readonly Function Sign = new("sign", Shape.Stepped, Scalar.Sign, _ => 0);

    public static readonly Function Power = new("^", Shape.Turning, Scalar.Power);
    public static readonly Function Min = new("min", Shape.Turning, Math.Min);
    public static readonly Function Max = new("max", Shape.Turning, Math.Max);
    public static readonly Function Mod = new("mod", Shape.Turning, Scalar.Mod);

    public static readonly Function Less = new("<", Shape.Stepped, Scalar.Less);
    public static readonly Function LessOrEqual = new("<=", Shape.Stepped, Scalar.LessOrEqual);
    public static readonly Function Greater = new(">", Shape.Stepped, Scalar.Greater);
    public static readonly Function GreaterOrEqual = new(">=", Shape.Stepped, Scalar.GreaterOrEqual);
    public static readonly Function Equal = new("==", Shape.Stepped, Scalar.Equal);
    public static readonly Function NotEqual = new("!=", Shape.Stepped, Scalar.NotEqual);

    public static readonly Function And = new("and", Shape.Logical, Scalar.And);
    public static readonly Function Or = new("or", Shape.Logical, Scalar.Or);
    public static readonly Function Not = new("not", Shape.Logical, Scalar.Not, _ => 0);
    public static readonly Function If = new("if", Shape.Logical, 3, Scalar.If);

    /// <summary>Every function and operator by its spelling in a study.</summary>
    public static readonly IReadOnlyDictionary<string, Function> ByName = new Dictionary<string, Function>(
        new[]
        {
            Exp, Log, Log10, Log2, Sqrt, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Abs, Floor, Ceil, Round,
            Sign, Power, Min, Max, Mod, Less, LessOrEqual, Greater, GreaterOrEqual, Equal, NotEqual, And, Or, Not, If,
        }.ToDictionary(function => function.Name))
    {
        ["ln"] = Log,
        ["pow"] = Power,
    };

    private readonly Delegate implementation;

    private Function(string name, Shape shape, Func<double, double> value, Func<Expr, Expr> slope)
        : this(name, shape, 1, value) => Slope = slope;

    private Function(string name, Shape shape, Func<double, double, double> value)
        : this(name, shape, 2, value)
    {
    }

    private Function(string name, Shape shape, int arity, Delegate value)
    {
        Name = name;
        Shape = shape;
        Arity = arity;
        implementation = value;
    }

    public string Name { get; }

    public Shape Shape { get; }

    public int Arity { get; }

    /// <summary>The derivative of a function of one argument.</summary>
    public Func<Expr, Expr>? Slope { get; }

    public MethodInfo Method => implementation.Method;

    public bool IsComparison => Shape == Shape.Stepped && Arity == 2;

    /// <summary>Whether the value is always 0 or 1.</summary>
    public bool IsCondition => IsComparison || (Shape == Shape.Logical && this != If);

    public Call Of(params ReadOnlySpan<Expr> arguments) => new(this, [.. arguments]);

    public double Apply(double a, double b = 0, double c = 0) => implementation switch
    {
        Func<double, double> unary => unary(a),
        Func<double, double, double> binary => binary(a, b),
        _ => Scalar.If(a, b, c),
    };

    private static Expr Square(Expr x) => Build.Power(x, 2);
}
