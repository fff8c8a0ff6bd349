using System.Numerics;
using System.Runtime.CompilerServices;
using static OptCluster.Numerics.Elementary;

namespace OptCluster.Numerics;

// Near zero erf is computed, and in the tails erfc. There each is the smaller of the two, so the other loses nothing.
internal static partial class Special
{
    private const double TailStart = 0.5;

    /// <summary>From here on, erfc rounds to zero.</summary>
    private const double TailEnd = 28;

    /// <summary>In the tail, (x + ½)·exp(x²)·erfc x stays within a tenth of this, so its polynomial rounds little.</summary>
    private const double TailLevel = 0.625;

    /// <summary>A power of two that lifts the rounding error of any product with a subnormal into the normal range.</summary>
    private const double Lift = (double)(1L << 60) * (1L << 60);

    /// <summary>(erf x/x − 2/√π)/x² in x², for |x| ≤ ½.</summary>
    private static ReadOnlySpan<double> ErfCoefficients =>
    [
        -1.4787385599052157e-07, 1.6389446360450111e-06, -1.4923829613452872e-05, 0.0001205530629440674, -0.0008548326793233783,
        0.005223977624325344, -0.02686617064510409, 0.112837916709551, -0.37612638903183754,
    ];

    /// <summary>(x + ½)·exp(x²)·erfc x − <see cref="TailLevel"/> in (x − 3)/(x + 3), for x from ½ to 28.</summary>
    private static ReadOnlySpan<double> TailCoefficients =>
    [
        1.265239128145157e-09, -3.397517661455902e-09, -8.966473995313593e-09, 2.0683995419641798e-08, 5.39440350736363e-08,
        -7.162017294600298e-08, -3.1058708562937093e-07, 1.7950094354272783e-07, 1.7372923064261907e-06, -3.664153501209157e-07,
        -1.005063189231502e-05, 2.474978472880549e-06, 6.25497521119036e-05, -5.2579951493855446e-05, -0.00038991614725538527,
        0.0009443451863073147, 0.0012646959091063908, -0.01188525745980476, 0.034154013671928406, -0.0596368317076377,
        0.06482257935138198, -0.023781147176725588, -0.0678105530622906, 0.0015040291348648264,
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Erf(Vector<double> x)
    {
        var size = Vector.Abs(x);
        var nearZero = ErfOverArgument(x).Times(Widen(size * Lift)).Rounded() * (1 / Lift);
        return Vector.ConditionalSelect(IsBelow(size, TailStart), nearZero, Vector<double>.One - Tail(size)) | SignBit(x);
    }

    /// <summary>1 − erf x, which keeps its digits for large x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Erfc(Vector<double> x)
    {
        var size = Vector.Abs(x);
        var nearZero = DoubleDouble.Of(1, 0).Minus(ErfOverArgument(x).Times(Widen(x))).Rounded();
        var tail = Tail(size);
        var farOut = Vector.ConditionalSelect(Vector.IsNegative(x), Vector.Create(2.0) - tail, tail);
        return Vector.ConditionalSelect(IsBelow(size, TailStart), nearZero, farOut);
    }

    /// <summary>erf x/x, for |x| ≤ ½.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble ErfOverArgument(Vector<double> x)
    {
        var square = x * x;
        var twoOverRootPi = DoubleDouble.Of(1.1283791670955126, 1.533545961316588e-17);
        return twoOverRootPi.Plus(Widen(square * Polynomial(square, ErfCoefficients)));
    }

    /// <summary>erfc x, for x ≥ ½.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> Tail(Vector<double> x)
    {
        x = Vector.ConditionalSelect(IsAbove(x, TailEnd), Vector.Create(TailEnd), x);
        var three = Vector.Create(3.0);
        var level = DoubleDouble.Sum(Vector.Create(TailLevel), Polynomial((x - three) / (x + three), TailCoefficients));

        // A rounded x² would cost hundreds of ulp far out.
        return ExpTimes(ExactSquare(x).Negated(), level.Over(DoubleDouble.Sum(x, Vector.Create(0.5))));
    }
}
