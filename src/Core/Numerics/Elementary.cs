using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

/// <summary>
/// The elementary functions, from IEEE operations alone, so that every processor gives the same bits.
/// Each is within 4 ulp over all doubles.
/// A lane's result never depends on its neighbours, and the scalar forms are one lane of the vector forms.
/// Every polynomial here interpolates the function named beside it at Chebyshev nodes.
/// </summary>
internal static partial class Elementary
{
    /// <summary>Adding 1.5·2⁵² rounds a number to an integer, and leaves that integer in the low bits of the sum.</summary>
    private const double Rounder = 6755399441055744;

    private const int FractionBits = 52;

    private const int ExponentBias = 1023;

    private const double HalfPi = Math.PI / 2;

    /// <summary>The next 53 bits of π/2, rounded down.</summary>
    private const double HalfPiLow = 6.123233995736765e-17;

    public static double Sin(double x) => Sin(Vector.Create(x)).ToScalar();

    public static double Cos(double x) => Cos(Vector.Create(x)).ToScalar();

    public static double Tan(double x) => Tan(Vector.Create(x)).ToScalar();

    public static double Asin(double x) => Asin(Vector.Create(x)).ToScalar();

    public static double Acos(double x) => Acos(Vector.Create(x)).ToScalar();

    public static double Atan(double x) => Atan(Vector.Create(x)).ToScalar();

    public static double Atan2(double y, double x) => Atan2(Vector.Create(y), Vector.Create(x)).ToScalar();

    public static double Sinh(double x) => Sinh(Vector.Create(x)).ToScalar();

    public static double Cosh(double x) => Cosh(Vector.Create(x)).ToScalar();

    public static double Tanh(double x) => Tanh(Vector.Create(x)).ToScalar();

    public static double Exp(double x) => Exp(Vector.Create(x)).ToScalar();

    public static double Log(double x) => Log(Vector.Create(x)).ToScalar();

    public static double Log2(double x) => Log2(Vector.Create(x)).ToScalar();

    public static double Log10(double x) => Log10(Vector.Create(x)).ToScalar();

    public static double Pow(double x, double y) => Pow(Vector.Create(x), Vector.Create(y)).ToScalar();

    public static double Log1p(double x) => Log1p(Vector.Create(x)).ToScalar();

    public static double Expm1(double x) => Expm1(Vector.Create(x)).ToScalar();

    public static double Asinh(double x) => Asinh(Vector.Create(x)).ToScalar();

    public static double Acosh(double x) => Acosh(Vector.Create(x)).ToScalar();

    public static double Atanh(double x) => Atanh(Vector.Create(x)).ToScalar();

    public static double Cbrt(double x) => Cbrt(Vector.Create(x)).ToScalar();

    public static double Hypot(double x, double y) => Hypot(Vector.Create(x), Vector.Create(y)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.FusedMultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, double c) =>
        Vector.FusedMultiplyAdd(a, b, Vector.Create(c));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, double b, Vector<double> c) =>
        Vector.FusedMultiplyAdd(a, Vector.Create(b), c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, double b, double c) =>
        Vector.FusedMultiplyAdd(a, Vector.Create(b), Vector.Create(c));

    /// <summary>Horner's rule, from the highest power down. The functions whose speed matters have it unrolled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Polynomial(Vector<double> x, ReadOnlySpan<double> coefficients)
    {
        var sum = Vector.Create(coefficients[0]);
        foreach (var coefficient in coefficients[1..])
        {
            sum = Fma(sum, x, coefficient);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> SignBit(Vector<double> x) => x & Vector.Create(-0.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> IsBelow(Vector<double> x, double limit) => Vector.LessThan<double>(x, Vector.Create(limit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> IsAbove(Vector<double> x, double limit) => Vector.GreaterThan<double>(x, Vector.Create(limit));
}
