namespace OptCluster.Tests.Numerics;

/// <summary>
/// Functions to over 70 bits, slowly, from textbook series. They share no table with the product, and the gamma function
/// comes from another formula altogether.
/// </summary>
internal static class TrueValues
{
    /// <summary>Spouge's formula is good to about (2π) to the minus this power.</summary>
    private const int SpougeTerms = 48;

    private static readonly BigFloat One = 1;
    private static readonly BigFloat Ln2 = 2 * OddPowers(One / 3, 1);
    private static readonly BigFloat Pi = (16 * OddPowers(One / 5, -1)) - (4 * OddPowers(One / 239, -1));
    private static readonly BigFloat RootPi = Sqrt(Pi);
    private static readonly BigFloat[] SpougeWeights = [.. Weights()];

    public static BigFloat Log1p(BigFloat x) => x.Magnitude < -2 ? 2 * OddPowers(x / (2 + x), 1) : Log(1 + x);

    public static BigFloat Expm1(BigFloat x) => x.Magnitude < 0 ? Series(x, n => x / (n + 1)) : Exp(x) - 1;

    public static BigFloat Cbrt(BigFloat x) => x.Sign * Exp(Log(x.Abs()) / 3);

    public static BigFloat Hypot(BigFloat x, BigFloat y) => Sqrt((x * x) + (y * y));

    public static BigFloat Asinh(BigFloat x) => x.Sign * Log1p(x.Abs() + (x * x / (1 + Hypot(1, x))));

    public static BigFloat Acosh(BigFloat x) => Log(x + Sqrt((x * x) - 1));

    public static BigFloat Atanh(BigFloat x) => (Log1p(x) - Log1p(-x)) / 2;

    public static BigFloat Erf(BigFloat x)
    {
        var square = x * x;
        return x.Magnitude < 2
            ? 2 * Exp(-square) / RootPi * Series(x, n => square / (n + 0.5))
            : x.Sign * (1 - Erfc(x.Abs()));
    }

    public static BigFloat Erfc(BigFloat x)
    {
        if (x.Sign < 0 || x.Magnitude < 2)
        {
            return 1 - Erf(x);
        }

        // Laplace's continued fraction.
        var fraction = x;
        for (var n = 70; n > 0; n--)
        {
            fraction = x + (n / 2.0 / fraction);
        }

        return Exp(-x * x) / (RootPi * fraction);
    }

    public static BigFloat Gamma(BigFloat x) => (x.Sign > 0 ? 1 : SinOfHalfTurns(x).Sign) * Exp(LogGamma(x));

    public static BigFloat LogGamma(BigFloat x)
    {
        if (x.Sign < 0)
        {
            return Log(Pi / SinOfHalfTurns(x).Abs()) - LogGamma(1 - x);
        }

        var sum = SpougeWeights[0];
        for (var k = 1; k < SpougeTerms; k++)
        {
            sum += SpougeWeights[k] / (x + k);
        }

        var shifted = x + SpougeTerms;
        return ((x + 0.5) * Log(shifted)) - shifted + Log(sum / x);
    }

    private static IEnumerable<BigFloat> Weights()
    {
        yield return Sqrt(2 * Pi);
        var signedFactorial = One;
        for (var k = 1; k < SpougeTerms; signedFactorial *= -k, k++)
        {
            yield return Exp(((k - 0.5) * Log(SpougeTerms - k)) + (SpougeTerms - k)) / signedFactorial;
        }
    }

    private static BigFloat SinOfHalfTurns(BigFloat x)
    {
        var whole = Math.Round(x.ToDouble());
        var angle = Pi * (x - whole);
        return (whole % 2 == 0 ? 1 : -1) * Series(angle, n => -angle * angle / (2 * n * ((2 * n) + 1)));
    }

    /// <summary>An argument far beyond the range of doubles is capped, so that the exponent stays an int.</summary>
    private static BigFloat Exp(BigFloat x)
    {
        x = x.Magnitude > 12 ? x.Sign * 8192 : x;
        var twos = (int)Math.Round((x / Ln2).ToDouble());
        var rest = x - (twos * Ln2);
        return Series(1, n => rest / n).ScaleB(twos);
    }

    private static BigFloat Log(BigFloat x)
    {
        var twos = (x * 1.5).Magnitude;
        var nearOne = x.ScaleB(-twos);
        return (twos * Ln2) + (2 * OddPowers((nearOne - 1) / (nearOne + 1), 1));
    }

    private static BigFloat Sqrt(BigFloat x) => Exp(Log(x) / 2);

    /// <summary>x ± x³/3 + x⁵/5 ± ···, which is atanh x or atan x.</summary>
    private static BigFloat OddPowers(BigFloat x, int sign)
    {
        var square = sign * x * x;
        return Series(x, n => square * (n - 0.5) / (n + 0.5));
    }

    /// <summary>Sums terms until they no longer count. Term n is the one before it times <c>ratio(n)</c>.</summary>
    private static BigFloat Series(BigFloat first, Func<int, BigFloat> ratio)
    {
        var (sum, term) = (first, first);
        for (var n = 1; term.Sign != 0 && term.Magnitude > sum.Magnitude - BigFloat.Precision; n++)
        {
            term *= ratio(n);
            sum += term;
        }

        return sum;
    }
}
