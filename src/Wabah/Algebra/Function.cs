using System.Reflection;

namespace Wabah.Algebra;

/// <summary>How a function's value moves as its arguments do.</summary>
internal enum Continuity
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
    public static readonly Function Exp = new("exp", Continuity.Rising, Math.Exp, x => Exp!.Of(x));
    public static readonly Function Log = new("log", Continuity.Rising, Math.Log, x => 1 / x);
    public static readonly Function Log10 = new("log10", Continuity.Rising, Math.Log10, x => 1 / (x * Log.Of(10)));
    public static readonly Function Log2 = new("log2", Continuity.Rising, Math.Log2, x => 1 / (x * Log.Of(2)));
    public static readonly Function Sqrt = new("sqrt", Continuity.Rising, Math.Sqrt, x => 1 / (2 * Sqrt!.Of(x)));
    public static readonly Function Sin = new("sin", Continuity.Turning, Math.Sin, x => Cos!.Of(x));
    public static readonly Function Cos = new("cos", Continuity.Turning, Math.Cos, x => -Sin.Of(x));
    public static readonly Function Tan = new("tan", Continuity.Turning, Math.Tan, x => 1 / Square(Cos.Of(x)));
    public static readonly Function Asin = new("asin", Continuity.Rising, Math.Asin, x => 1 / Sqrt.Of(1 - Square(x)));
    public static readonly Function Acos = new("acos", Continuity.Turning, Math.Acos, x => -1 / Sqrt.Of(1 - Square(x)));
    public static readonly Function Atan = new("atan", Continuity.Rising, Math.Atan, x => 1 / (1 + Square(x)));
    public static readonly Function Sinh = new("sinh", Continuity.Rising, Math.Sinh, x => Cosh!.Of(x));
    public static readonly Function Cosh = new("cosh", Continuity.Turning, Math.Cosh, x => Sinh.Of(x));
    public static readonly Function Tanh = new("tanh", Continuity.Rising, Math.Tanh, x => 1 - Square(Tanh!.Of(x)));
    public static readonly Function Abs = new("abs", Continuity.Turning, Math.Abs, x => Sign!.Of(x));

    public static readonly Function Factorial = new("factorial", Continuity.Turning, Scalar.Factorial, x =>
        (Factorial!.Of(x + 1e-5) - Factorial.Of(x - 1e-5)) / 2e-5
    );

    public static readonly Function Floor = new("floor", Continuity.Stepped, Math.Floor, _ => 0);
    public static readonly Function Ceil = new("ceil", Continuity.Stepped, Math.Ceiling, _ => 0);
    public static readonly Function Round = new("round", Continuity.Stepped, Scalar.Round, _ => 0);
    public static readonly Function Sign = new("sign", Continuity.Stepped, Scalar.Sign, _ => 0);

    public static readonly Function Power = new("^", Continuity.Turning, Scalar.Power);
    public static readonly Function Min = new("min", Continuity.Turning, Math.Min);
    public static readonly Function Max = new("max", Continuity.Turning, Math.Max);
    public static readonly Function Mod = new("mod", Continuity.Turning, Scalar.Mod);

    public static readonly Function Less = new("<", Continuity.Stepped, Scalar.Less);
    public static readonly Function LessOrEqual = new("<=", Continuity.Stepped, Scalar.LessOrEqual);
    public static readonly Function Greater = new(">", Continuity.Stepped, Scalar.Greater);
    public static readonly Function GreaterOrEqual = new(">=", Continuity.Stepped, Scalar.GreaterOrEqual);
    public static readonly Function Equal = new("==", Continuity.Stepped, Scalar.Equal);
    public static readonly Function NotEqual = new("!=", Continuity.Stepped, Scalar.NotEqual);

    public static readonly Function And = new("and", Continuity.Logical, Scalar.And);
    public static readonly Function Or = new("or", Continuity.Logical, Scalar.Or);
    public static readonly Function Not = new("not", Continuity.Logical, Scalar.Not, _ => 0);
    public static readonly Function If = new("if", Continuity.Logical, 3, Scalar.If);

    /// <summary>For the formula of an SIR model's final size. It is not part of the study language.</summary>
    public static readonly Function LambertW = new("W", Continuity.Rising, Scalar.LambertW, x =>
        1 / (x + Exp.Of(LambertW!.Of(x)))
    );

    /// <summary>The maximum in one instruction, which may drop a NaN. It is for generated code only.</summary>
    public static readonly Function Larger = new("larger", Continuity.Turning, Scalar.Larger);

    /// <summary>Every function and operator by its spelling in a study.</summary>
    public static readonly IReadOnlyDictionary<string, Function> ByName = new Dictionary<string, Function>(
        new[]
        {
            Exp,
            Log,
            Log10,
            Log2,
            Sqrt,
            Sin,
            Cos,
            Tan,
            Asin,
            Acos,
            Atan,
            Sinh,
            Cosh,
            Tanh,
            Abs,
            Factorial,
            Floor,
            Ceil,
            Round,
            Sign,
            Power,
            Min,
            Max,
            Mod,
            Less,
            LessOrEqual,
            Greater,
            GreaterOrEqual,
            Equal,
            NotEqual,
            And,
            Or,
            Not,
            If,
        }.ToDictionary(function => function.Name)
    )
    {
        ["ln"] = Log,
        ["pow"] = Power,
    };

    private readonly Delegate implementation;

    private Function(string name, Continuity continuity, Func<double, double> value, Func<Expr, Expr> slope)
        : this(name, continuity, 1, value) => Slope = slope;

    private Function(string name, Continuity continuity, Func<double, double, double> value)
        : this(name, continuity, 2, value) { }

    private Function(string name, Continuity continuity, int arity, Delegate value)
    {
        Name = name;
        Continuity = continuity;
        Arity = arity;
        implementation = value;
    }

    public string Name { get; }

    public Continuity Continuity { get; }

    public int Arity { get; }

    /// <summary>The derivative of a function of one argument.</summary>
    public Func<Expr, Expr>? Slope { get; }

    public MethodInfo Method => implementation.Method;

    public bool IsComparison => Continuity == Continuity.Stepped && Arity == 2;

    /// <summary>Whether the value is always 0 or 1.</summary>
    public bool IsCondition => IsComparison || (Continuity == Continuity.Logical && this != If);

    public Call Of(params ReadOnlySpan<Expr> arguments) => new(this, [.. arguments]);

    public double Apply(double a, double b = 0, double c = 0) =>
        implementation switch
        {
            Func<double, double> unary => unary(a),
            Func<double, double, double> binary => binary(a, b),
            _ => Scalar.If(a, b, c),
        };

    private static Expr Square(Expr x) => Build.Power(x, 2);
}
