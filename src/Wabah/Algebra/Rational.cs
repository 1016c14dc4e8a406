using System.Globalization;
using System.Numerics;

namespace Wabah.Algebra;

/// <summary>An exact rational number of any size, in lowest terms and with a positive denominator.</summary>
internal readonly record struct Rational
{
    /// <summary>A double holds every whole number of up to this many bits exactly.</summary>
    private const int ExactDoubleBits = 53;

    /// <summary>A quotient is worked out to this many bits before it is rounded to a double.</summary>
    private const int QuotientBits = 64;

    /// <summary>A longer number is too unwieldy to show as a quotient, and is rounded.</summary>
    private const int MaxWrittenBits = 100;

    /// <summary>Kept in this form so that the struct's default value is 0/1, and not 0/0.</summary>
    private readonly BigInteger denominatorLessOne;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        var divisor = BigInteger.One;
        if (!denominator.IsOne)
        {
            divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        }

        Numerator = numerator / divisor;
        denominatorLessOne = (denominator / divisor) - 1;
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator => denominatorLessOne + 1;

    public int Sign => Numerator.Sign;

    /// <summary>The bits of the numerator and the denominator together.</summary>
    public long BitLength => Numerator.GetBitLength() + Denominator.GetBitLength();

    public static implicit operator Rational(int value) => new(value, 1);

    public static Rational operator +(Rational a, Rational b) =>
        new((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) =>
        new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    /// <summary>
    /// The shortest decimal that reads back as this finite double: 0.1 is one tenth, as its writer meant.
    /// </summary>
    public static Rational FromDecimal(double value)
    {
        // 1.25E-07 is the digits 125, with two decimals and the exponent −7.
        var parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var mantissa = parts[0];
        var writtenExponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var point = mantissa.IndexOf('.', StringComparison.Ordinal);
        var decimalCount = point < 0 ? 0 : mantissa.Length - point - 1;
        var digits = BigInteger.Parse(
            mantissa.Replace(".", "", StringComparison.Ordinal),
            CultureInfo.InvariantCulture
        );

        var exponent = writtenExponent - decimalCount;
        var scale = BigInteger.Pow(10, Math.Abs(exponent));
        return exponent < 0 ? new Rational(digits, scale) : new Rational(digits * scale, 1);
    }

    public Rational Power(int exponent)
    {
        var numerator = BigInteger.Pow(Numerator, Math.Abs(exponent));
        var denominator = BigInteger.Pow(Denominator, Math.Abs(exponent));
        return exponent < 0 ? new Rational(denominator, numerator) : new Rational(numerator, denominator);
    }

    public double ToDouble()
    {
        if (BitLength <= ExactDoubleBits)
        {
            return (double)Numerator / (double)Denominator;
        }

        // Divide as integers, since either part alone may be beyond a double's range.
        var shift = (int)(QuotientBits + Denominator.GetBitLength() - BigInteger.Abs(Numerator).GetBitLength());
        var quotient = shift >= 0 ? (Numerator << shift) / Denominator : Numerator / (Denominator << -shift);
        return Math.ScaleB((double)(Int128)quotient, -shift);
    }

    /// <summary>A decimal where that is exact and short, and otherwise a quotient of whole numbers.</summary>
    public Expr ToExpr()
    {
        var value = ToDouble();
        if (!double.IsFinite(value) || BitLength > MaxWrittenBits || FromDecimal(value) == this)
        {
            return Build.Constant(value);
        }

        return Build.Constant((double)Numerator) / Build.Constant((double)Denominator);
    }

    public override string ToString() => FormattableString.Invariant($"{Numerator}/{Denominator}");
}
