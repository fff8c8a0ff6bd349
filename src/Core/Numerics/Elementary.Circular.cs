using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

internal static partial class Elementary
{
    /// <summary>The bits of π/2 that follow <see cref="HalfPiLow"/>.</summary>
    private const double HalfPiLowest = 1.082856673921914e-32;

    /// <summary>Up to here, plain arithmetic finds the nearest multiple of π closely enough.</summary>
    private const double LargestOrdinaryAngle = 1 << 24;

    /// <summary>
    /// The sine of any angle from this one to π/2 rounds to 1, and the polynomial gives 1 at this one. Capping angles
    /// here makes the cosine of a tiny angle exactly 1.
    /// </summary>
    private const double SinPlateauStart = 1.5707963162938965;

    /// <summary>(atan t − t)/t³ in t², for |t| ≤ 0.6.</summary>
    private static ReadOnlySpan<double> AtanCoefficients =>
    [
        -0.0033822938784281945, 0.012782855195160698, -0.02491720642938014, 0.03503184895673947, -0.04198091115202836,
        0.047286620311786584, -0.05257738399172816, 0.05881710851735842, -0.06666612461224743, 0.07692304535166136,
        -0.09090908970318956, 0.1111111110832653, -0.142857142856805, 0.19999999999999837, -0.3333333333333333,
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Sin(Vector<double> x) => SinOfFolded(FoldForSin(x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Cos(Vector<double> x) => SinOfFolded(FoldForCos(x));

    /// <summary>The angle within ±π/2 that has the same sine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> FoldForSin(Vector<double> x) =>
        HasHugeAngle(x) ? FoldHuge(x, FoldOrdinaryForSin(x), extraQuarters: 0) : FoldOrdinaryForSin(x);

    /// <summary>The angle within ±π/2 whose sine is the cosine of this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> FoldForCos(Vector<double> x) =>
        HasHugeAngle(x) ? FoldHuge(x, FoldOrdinaryForCos(x), extraQuarters: 1) : FoldOrdinaryForCos(x);

    /// <summary>The lanes for which <see cref="FoldOrdinaryForSin"/> and <see cref="FoldOrdinaryForCos"/> are wrong.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> IsHugeAngle(Vector<double> x) =>
        Vector.GreaterThan<double>(Vector.Abs(x), Vector.Create(LargestOrdinaryAngle));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> FoldOrdinaryForSin(Vector<double> x)
    {
        var rounded = Fma(x, 1 / Math.PI, Rounder);
        var angle = SubtractHalfTurns(x, rounded - Vector.Create(Rounder));
        var signIfOdd = Vector.AsVectorDouble(Vector.AsVectorInt64(rounded) << 63);
        return angle ^ signIfOdd;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> FoldOrdinaryForCos(Vector<double> x)
    {
        var rounded = Fma(x, 1 / Math.PI, 0.5) + Vector.Create(Rounder);
        var angle = SubtractHalfTurns(x, rounded - Vector.Create(Rounder) - Vector.Create(0.5));
        var signIfOdd = Vector.AsVectorDouble(Vector.AsVectorInt64(rounded) << 63);
        return angle ^ signIfOdd;
    }

    /// <summary>
    /// The high terms of (sin x − x)/x³ in x², for |x| ≤ π/2. This is a separate method so that a compiled formula can
    /// run it in a loop of its own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> HighTermsOfSin(Vector<double> x)
    {
        var size = CappedSize(x);
        var square = size * size;
        var sum = Fma(square, 2.7314447669863995e-15, -7.643970296798572e-13);
        sum = Fma(sum, square, 1.6058977312464087e-10);
        sum = Fma(sum, square, -2.5052107616996182e-08);
        sum = Fma(sum, square, 2.7557319219163234e-06);
        return Fma(sum, square, -0.00019841269841254974);
    }

    /// <summary>The sine of a folded angle, given its high terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> FinishSin(Vector<double> x, Vector<double> highTerms)
    {
        var size = CappedSize(x);
        var square = size * size;
        var sum = Fma(Fma(highTerms, square, 0.008333333333333316), square, -0.16666666666666666);
        return Vector.MinNative(Vector<double>.One, Fma(size * square, sum, size)) | SignBit(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Tan(Vector<double> x)
    {
        var angle = ReduceToQuadrant(x, out var quadrant);
        var (sin, cos) = (SinNearZero(angle), CosNearZero(angle));
        var even = IsEven(quadrant);
        return Vector.ConditionalSelect(even, sin, -cos) / Vector.ConditionalSelect(even, cos, sin);
    }

    /// <summary>The sine and cosine of a fraction of a full turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Sin, Vector<double> Cos) SinCosOfTurns(Vector<double> turns)
    {
        var rounded = Fma(turns, 4, Rounder);
        var angle = Fma(turns, 4, Vector.Create(Rounder) - rounded) * HalfPi;
        var quadrant = Vector.AsVectorInt64(rounded);
        return (SinInQuadrant(angle, quadrant), SinInQuadrant(angle, quadrant + Vector<long>.One));
    }

    public static Vector<double> Asin(Vector<double> x) => Atan2(x, Vector.SquareRoot(Fma(-x, x, 1)));

    public static Vector<double> Acos(Vector<double> x) => Atan2(Vector.SquareRoot(Fma(-x, x, 1)), x);

    public static Vector<double> Atan(Vector<double> x) => Atan2(x, Vector<double>.One);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Atan2(Vector<double> y, Vector<double> x)
    {
        var (rise, run) = (Vector.Abs(y), Vector.Abs(x));
        var one = Vector<double>.One;
        var steep = Vector.GreaterThan<double>(rise, run);
        var slope = Vector.ConditionalSelect(steep, run, rise) / Vector.ConditionalSelect(steep, rise, run);

        // The division leaves 0/0 and ∞/∞ undefined. Their slopes are taken as 0 and 1.
        slope = Vector.ConditionalSelect(Vector.Equals<double>(rise, run), Vector.AndNot(one, Vector.IsZero(run)), slope);
        var nearDiagonal = Vector.GreaterThan<double>(slope, Vector.Create(0.6));
        var tangent = Vector.ConditionalSelect(nearDiagonal, (slope - one) / (slope + one), slope);
        var square = tangent * tangent;
        var rest = Fma(tangent * square, Polynomial(square, AtanCoefficients), tangent);

        // The angle is a multiple of π/2 plus the rest; both are mirrored into the point's octant.
        var rightAngles = nearDiagonal & Vector.Create(0.5);
        var leftward = Vector.IsNegative(x);
        rightAngles = Vector.ConditionalSelect(steep, one - rightAngles, rightAngles);
        rightAngles = Vector.ConditionalSelect(leftward, Vector.Create(2.0) - rightAngles, rightAngles);
        rest ^= SignBit(steep ^ leftward);
        return Fma(rightAngles, HalfPi, Fma(rightAngles, HalfPiLow, rest)) | SignBit(y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SinOfFolded(Vector<double> x) => FinishSin(x, HighTermsOfSin(x));

    /// <summary>
    /// The constant is the first argument, here and in <see cref="FinishSin"/>, so that the minimum keeps
    /// a NaN on every processor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> CappedSize(Vector<double> x) =>
        Vector.MinNative(Vector.Create(SinPlateauStart), Vector.Abs(x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasHugeAngle(Vector<double> x) => Vector.AnyWhereAllBitsSet(IsHugeAngle(x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SubtractHalfTurns(Vector<double> x, Vector<double> halfTurns) =>
        Fma(halfTurns, -2 * HalfPiLowest, Fma(halfTurns, -2 * HalfPiLow, Fma(halfTurns, -Math.PI, x)));

    /// <summary>Corrects the lanes of <paramref name="folded"/> in which <paramref name="x"/> is a huge angle.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> FoldHuge(Vector<double> x, Vector<double> folded, long extraQuarters)
    {
        var angle = ReduceToQuadrant(x, out var quadrant);
        quadrant += Vector.Create(extraQuarters);
        var complement = Vector.Create(HalfPi) - (Vector.Abs(angle) - Vector.Create(HalfPiLow));
        var corrected = Vector.ConditionalSelect(IsEven(quadrant), angle, complement) ^ SignOfSin(quadrant);
        return Vector.ConditionalSelect(IsHugeAngle(x), corrected, folded);
    }

    /// <summary>The angle from the nearest multiple of π/2. The quadrant's low bits hold that multiple.</summary>
    private static Vector<double> ReduceToQuadrant(Vector<double> x, out Vector<long> quadrant)
    {
        var rounded = Fma(x, 1 / HalfPi, Rounder);
        var angle = SubtractHalfTurns(x, (rounded - Vector.Create(Rounder)) * 0.5);
        quadrant = Vector.AsVectorInt64(rounded);
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            if (Math.Abs(x[lane]) > LargestOrdinaryAngle)
            {
                var (turns, high, low) = HugeAngle.InQuarterTurns(x[lane]);
                angle = angle.WithElement(lane, Math.FusedMultiplyAdd(high, HalfPi, (low * HalfPi) + (high * HalfPiLow)));
                quadrant = quadrant.WithElement(lane, turns);
            }
        }

        return angle;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SinInQuadrant(Vector<double> angle, Vector<long> quadrant) =>
        Vector.ConditionalSelect(IsEven(quadrant), SinNearZero(angle), CosNearZero(angle)) ^ SignOfSin(quadrant);

    /// <summary>The sign bit, set in quadrants 2 and 3 (modulo 4).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SignOfSin(Vector<long> quadrant) => SignBit(Vector.AsVectorDouble(quadrant << 62));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> IsEven(Vector<long> quadrant) =>
        Vector.AsVectorDouble(Vector.Equals(quadrant & Vector<long>.One, Vector<long>.Zero));

    /// <summary>From (sin x − x)/x³ in x², for |x| ≤ π/4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SinNearZero(Vector<double> x)
    {
        var square = x * x;
        var sum = Fma(square, 1.5918128937554457e-10, -2.5051131840044124e-08);
        sum = Fma(sum, square, 2.7557316102528646e-06);
        sum = Fma(sum, square, -0.00019841269836758528);
        sum = Fma(sum, square, 0.008333333333330948);
        sum = Fma(sum, square, -0.16666666666666666);
        return x * Fma(sum, square, 1);
    }

    /// <summary>From (cos x − 1 + x²/2)/x⁴ in x², for |x| ≤ π/4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> CosNearZero(Vector<double> x)
    {
        var square = x * x;
        var sum = Fma(square, -1.138263220199036e-11, 2.0876146265300598e-09);
        sum = Fma(sum, square, -2.7557317271714906e-07);
        sum = Fma(sum, square, 2.480158729876566e-05);
        sum = Fma(sum, square, -0.0013888888888887398);
        sum = Fma(sum, square, 0.041666666666666664);
        return Fma(Fma(sum, square, -0.5), square, 1);
    }
}
