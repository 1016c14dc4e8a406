using System.Runtime.Intrinsics;

namespace Wabah.Ensembles;

/// <summary>
/// The arithmetic of a vector of runs. Every width rounds alike, so a result does not depend on the processor's.
/// </summary>
internal interface ILanes<TVector>
    where TVector : unmanaged
{
    static abstract TVector Of(double value);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Multiply(TVector a, TVector b);

    static abstract TVector Divide(TVector a, TVector b);

    /// <summary>a × b + c, rounded once.</summary>
    static abstract TVector Fuse(TVector a, TVector b, TVector c);

    static abstract TVector Abs(TVector a);

    /// <summary>The greater; either one if one is NaN.</summary>
    static abstract TVector Max(TVector a, TVector b);
}

/// <summary>One run alone.</summary>
internal readonly struct OneLane : ILanes<double>
{
    public static double Of(double value) => value;

    public static double Add(double a, double b) => a + b;

    public static double Multiply(double a, double b) => a * b;

    public static double Divide(double a, double b) => a / b;

    public static double Fuse(double a, double b, double c) => double.FusedMultiplyAdd(a, b, c);

    public static double Abs(double a) => double.Abs(a);

    public static double Max(double a, double b) => double.MaxNative(a, b);
}

/// <summary>Arm, and x86 without AVX.</summary>
internal readonly struct Lanes128 : ILanes<Vector128<double>>
{
    public static Vector128<double> Of(double value) => Vector128.Create(value);

    public static Vector128<double> Add(Vector128<double> a, Vector128<double> b) => a + b;

    public static Vector128<double> Multiply(Vector128<double> a, Vector128<double> b) => a * b;

    public static Vector128<double> Divide(Vector128<double> a, Vector128<double> b) => a / b;

    public static Vector128<double> Fuse(Vector128<double> a, Vector128<double> b, Vector128<double> c) => Vector128.FusedMultiplyAdd(a, b, c);

    public static Vector128<double> Abs(Vector128<double> a) => Vector128.Abs(a);

    public static Vector128<double> Max(Vector128<double> a, Vector128<double> b) => Vector128.MaxNative(a, b);
}

/// <summary>AVX2.</summary>
internal readonly struct Lanes256 : ILanes<Vector256<double>>
{
    public static Vector256<double> Of(double value) => Vector256.Create(value);

    public static Vector256<double> Add(Vector256<double> a, Vector256<double> b) => a + b;

    public static Vector256<double> Multiply(Vector256<double> a, Vector256<double> b) => a * b;

    public static Vector256<double> Divide(Vector256<double> a, Vector256<double> b) => a / b;

    public static Vector256<double> Fuse(Vector256<double> a, Vector256<double> b, Vector256<double> c) => Vector256.FusedMultiplyAdd(a, b, c);

    public static Vector256<double> Abs(Vector256<double> a) => Vector256.Abs(a);

    public static Vector256<double> Max(Vector256<double> a, Vector256<double> b) => Vector256.MaxNative(a, b);
}

/// <summary>AVX-512.</summary>
internal readonly struct Lanes512 : ILanes<Vector512<double>>
{
    public static Vector512<double> Of(double value) => Vector512.Create(value);

    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    public static Vector512<double> Divide(Vector512<double> a, Vector512<double> b) => a / b;

    public static Vector512<double> Fuse(Vector512<double> a, Vector512<double> b, Vector512<double> c) => Vector512.FusedMultiplyAdd(a, b, c);

    public static Vector512<double> Abs(Vector512<double> a) => Vector512.Abs(a);

    public static Vector512<double> Max(Vector512<double> a, Vector512<double> b) => Vector512.MaxNative(a, b);
}
