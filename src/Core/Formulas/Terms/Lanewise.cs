using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace OptCluster.Formulas.Terms;

/// <summary>
/// The operations of formulas that are not elementary functions, with NumPy's meaning. True is 1 and false is 0.
/// </summary>
internal static class Lanewise
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Below this, a quotient rounded down is off by one at most.</summary>
    private const double LargestSafeQuotient = 1e15;

    private const double FourUlp = 1.0 / (1L << 51);

    private const double MostSlack = 1e-3;

    [MethodImpl(Inline)]
    public static Lanes Add(Lanes a, Lanes b) => a + b;

    [MethodImpl(Inline)]
    public static Lanes Subtract(Lanes a, Lanes b) => a - b;

    [MethodImpl(Inline)]
    public static Lanes Multiply(Lanes a, Lanes b) => a * b;

    [MethodImpl(Inline)]
    public static Lanes Divide(Lanes a, Lanes b) => a / b;

    [MethodImpl(Inline)]
    public static Lanes Negate(Lanes x) => -x;

    [MethodImpl(Inline)]
    public static Lanes Square(Lanes x) => x * x;

    [MethodImpl(Inline)]
    public static Lanes Cube(Lanes x) => x * x * x;

    [MethodImpl(Inline)]
    public static Lanes FourthPower(Lanes x) => Square(x * x);

    [MethodImpl(Inline)]
    public static Lanes SquareRoot(Lanes x) => Vector.SquareRoot(x);

    [MethodImpl(Inline)]
    public static Lanes Abs(Lanes x) => Vector.Abs(x);

    [MethodImpl(Inline)]
    public static Lanes Sign(Lanes x) => Vector.ConditionalSelect(Vector.IsNaN(x), x, Less(Lanes.Zero, x) - Less(x, Lanes.Zero));

    [MethodImpl(Inline)]
    public static Lanes Floor(Lanes x) => Vector.Floor(x);

    [MethodImpl(Inline)]
    public static Lanes Ceiling(Lanes x) => Vector.Ceiling(x);

    /// <summary>Halves go to the even neighbour.</summary>
    [MethodImpl(Inline)]
    public static Lanes Round(Lanes x) => Vector.Round(x);

    /// <summary>Excel rounds decimals, so a number a few ulp short of a half, as 1.005 × 100 is, counts as a half.</summary>
    [MethodImpl(Inline)]
    public static Lanes RoundHalvesAway(Lanes x)
    {
        var size = Vector.Abs(x);
        var slack = Vector.Min(size * FourUlp, Vector.Create(MostSlack));
        return Vector.CopySign(Floor(size) + AtLeast(size - Floor(size) + slack, Vector.Create(0.5)), x);
    }

    [MethodImpl(Inline)]
    public static Lanes Truncate(Lanes x) => Vector.Truncate(x);

    [MethodImpl(Inline)]
    public static Lanes Min(Lanes a, Lanes b) => Vector.Min(a, b);

    [MethodImpl(Inline)]
    public static Lanes Max(Lanes a, Lanes b) => Vector.Max(a, b);

    [MethodImpl(Inline)]
    public static Lanes Less(Lanes a, Lanes b) => Vector.LessThan<double>(a, b) & Lanes.One;

    [MethodImpl(Inline)]
    public static Lanes AtMost(Lanes a, Lanes b) => Vector.LessThanOrEqual<double>(a, b) & Lanes.One;

    [MethodImpl(Inline)]
    public static Lanes Greater(Lanes a, Lanes b) => Less(b, a);

    [MethodImpl(Inline)]
    public static Lanes AtLeast(Lanes a, Lanes b) => AtMost(b, a);

    [MethodImpl(Inline)]
    public static Lanes Equal(Lanes a, Lanes b) => Vector.Equals<double>(a, b) & Lanes.One;

    [MethodImpl(Inline)]
    public static Lanes NotEqual(Lanes a, Lanes b) => Lanes.One - Equal(a, b);

    [MethodImpl(Inline)]
    public static Lanes And(Lanes a, Lanes b) => Vector.AndNot(Lanes.One, Vector.IsZero(a) | Vector.IsZero(b));

    [MethodImpl(Inline)]
    public static Lanes Or(Lanes a, Lanes b) => Vector.AndNot(Lanes.One, Vector.IsZero(a) & Vector.IsZero(b));

    [MethodImpl(Inline)]
    public static Lanes Not(Lanes x) => Vector.IsZero(x) & Lanes.One;

    [MethodImpl(Inline)]
    public static Lanes Where(Lanes test, Lanes then, Lanes otherwise) =>
        Vector.ConditionalSelect(Vector.IsZero(test), otherwise, then);

    [MethodImpl(Inline)]
    public static Lanes FloorDivide(Lanes a, Lanes b) => Round((a - Modulo(a, b)) / b);

    /// <summary>
    /// The remainder with the divisor's sign. The vector path and <see cref="ModuloOfExtremes"/> both round once, so a
    /// lane's result does not depend on which path is taken.
    /// </summary>
    [MethodImpl(Inline)]
    public static Lanes Modulo(Lanes a, Lanes b)
    {
        var quotient = Vector.Floor(a / b);
        if (!Vector.LessThanAll(Vector.Abs(quotient), Vector.Create(LargestSafeQuotient))
            || Vector.AnyWhereAllBitsSet(Vector.IsInfinity(b)))
        {
            return ModuloOfExtremes(a, b);
        }

        var rest = Vector.FusedMultiplyAdd(-quotient, b, a);
        var overshot = Vector.AndNot(Vector.IsNegative(rest ^ b), Vector.IsZero(rest));
        var corrected = Vector.FusedMultiplyAdd(Lanes.One - quotient, b, a);
        return Vector.CopySign(Vector.ConditionalSelect(overshot, corrected, rest), b);
    }

    /// <summary>
    /// The position that an index selects in an array of the given length, counting from the end if the index is
    /// negative. NaN if the index is out of range or not whole.
    /// </summary>
    [MethodImpl(Inline)]
    public static Lanes Position(Lanes index, Lanes length)
    {
        var position = index + (Vector.LessThan<double>(index, Lanes.Zero) & length);
        var inside = Vector.GreaterThanOrEqual<double>(position, Lanes.Zero) & Vector.LessThan<double>(position, length);
        var whole = Vector.Equals<double>(Floor(index), index);
        return Vector.ConditionalSelect(inside & whole, position, Vector.Create(double.NaN));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Lanes ModuloOfExtremes(Lanes a, Lanes b)
    {
        var result = Lanes.Zero;
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            var rest = a[lane] % b[lane];
            var hasWrongSign = rest != 0 && (rest < 0) != (b[lane] < 0);
            result = result.WithElement(lane, hasWrongSign ? rest + b[lane] : rest);
        }

        return Vector.CopySign(result, b);
    }
}
