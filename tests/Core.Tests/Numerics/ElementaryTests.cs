using System.Numerics;
using OptCluster.Numerics;
using Lanewise = System.Func<System.Numerics.Vector<double>, System.Numerics.Vector<double>>;
using Scalar = System.Func<double, double>;

namespace OptCluster.Tests.Numerics;

public sealed class ElementaryTests
{
    private const int AllowedUlps = 4;

    private static readonly double[] Magnitudes =
    [
        0, double.Epsilon, 1e-310, 2.2250738585072014e-308, 1e-20, 0.5, 0.6, 0.625, Math.BitDecrement(1), 1, Math.BitIncrement(1),
        2, 2.5, 3, Math.PI / 2, Math.PI,
        709.78, 709.79, 710.47, 710.48, 745.1, 745.2, 1 << 24, 1e22, 9007199254740991, 1e300, double.MaxValue,
        double.PositiveInfinity, double.NaN,
        Math.ScaleB(6381956970095103, 797), // the double nearest to a multiple of π/2
    ];

    private static readonly double[] Specials = [.. Magnitudes, .. Magnitudes.Select(x => -x)];

    private static readonly Dictionary<string, (Scalar, Scalar, Lanewise)> Functions = new()
    {
        ["sin"] = (Math.Sin, Elementary.Sin, Elementary.Sin),
        ["cos"] = (Math.Cos, Elementary.Cos, Elementary.Cos),
        ["tan"] = (Math.Tan, Elementary.Tan, Elementary.Tan),
        ["asin"] = (Math.Asin, Elementary.Asin, Elementary.Asin),
        ["acos"] = (Math.Acos, Elementary.Acos, Elementary.Acos),
        ["atan"] = (Math.Atan, Elementary.Atan, Elementary.Atan),
        ["sinh"] = (Math.Sinh, Elementary.Sinh, Elementary.Sinh),
        ["cosh"] = (Math.Cosh, Elementary.Cosh, Elementary.Cosh),
        ["tanh"] = (Math.Tanh, Elementary.Tanh, Elementary.Tanh),
        ["exp"] = (Math.Exp, Elementary.Exp, Elementary.Exp),
        ["log"] = (Math.Log, Elementary.Log, Elementary.Log),
        ["log2"] = (Math.Log2, Elementary.Log2, Elementary.Log2),
        ["log10"] = (Math.Log10, Elementary.Log10, Elementary.Log10),
    };

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_function_is_close_to_the_platforms_and_the_same_in_every_lane(string name)
    {
        var (reference, scalar, lanes) = Functions[name];
        var random = new Rng(1);
        double[] arguments = [.. Specials, .. Enumerable.Range(0, 200_000).Select(_ => Draw(random))];
        random.Shuffle<double>(arguments);
        for (var i = 0; i + Vector<double>.Count <= arguments.Length; i++)
        {
            // The platform's own cosine and tangent are several ulp off at the very hardest argument, which has its own test.
            var (x, lane) = (arguments[i + (i % Vector<double>.Count)], i % Vector<double>.Count);
            AssertClose(scalar(x), lanes(new Vector<double>(arguments, i))[lane], 0, x);
            if (Math.Abs(arguments[i]) != Magnitudes[^1])
            {
                AssertClose(reference(arguments[i]), scalar(arguments[i]), AllowedUlps, arguments[i]);
            }
        }
    }

    [Fact]
    public void The_hardest_angle_is_reduced_rightly() =>
        AssertClose(-4.687165924254628e-19, Elementary.Cos(Magnitudes[^1]), 1, Magnitudes[^1]);

    [Fact]
    public void A_cosine_is_exactly_one_at_its_crest_and_never_more()
    {
        Assert.All(Enumerable.Range(0, 1_000), step => Assert.Equal(1, Elementary.Cos(step * 1e-11)));
        Assert.All(Enumerable.Range(0, 10_000), step => Assert.InRange(Elementary.Cos(step * 1e-11), 0, 1));
    }

    [Fact]
    public void Functions_of_two_arguments_are_close_to_the_platforms()
    {
        var random = new Rng(2);
        var drawn = Enumerable.Range(0, 200_000).Select(_ => (Draw(random), Draw(random)));
        var largePowers = Enumerable.Range(0, 200_000)
            .Select(_ => random.NextDouble(0.5, 2))
            .Select(x => (x, random.NextDouble(-750, 750) / Math.Log(x)));
        foreach (var (x, y) in Specials.SelectMany(x => Specials.Select(y => (x, y))).Concat(drawn).Concat(largePowers))
        {
            AssertClose(Math.Pow(x, y), Elementary.Pow(x, y), AllowedUlps, x, y);
            AssertClose(Math.Atan2(x, y), Elementary.Atan2(x, y), AllowedUlps, x, y);
        }
    }

    [Fact]
    public void Whole_powers_and_their_logarithms_are_exact()
    {
        for (var root = -100; root <= 100; root++)
        {
            for (var (exponent, power) = (0, 1.0); exponent < 60 && Math.Abs(power) < 9e15; exponent++, power *= root)
            {
                Assert.Equal(power, Elementary.Pow(root, exponent));
            }
        }

        Assert.All(Enumerable.Range(-1074, 2098), twos => Assert.Equal(twos, Elementary.Log2(Math.ScaleB(1, twos))));
        Assert.All(Enumerable.Range(-1074, 2098), twos => Assert.Equal(Math.ScaleB(1, twos), Elementary.Pow(2, twos)));
        Assert.All(Enumerable.Range(-22, 45), tens => Assert.Equal(tens, Elementary.Log10(Math.Pow(10, tens))));
        Assert.Equal(
            [1, 1, 1, 0, -1, 3],
            [
                Elementary.Cos(0), Elementary.Exp(0), Elementary.Cosh(0), Elementary.Log(1), Elementary.Cos(Math.PI),
                Elementary.Pow(9, 0.5),
            ]);
    }

    private static double Draw(Rng random) => random.Next(6) switch
    {
        0 => BitConverter.UInt64BitsToDouble(random.NextBits()),
        1 => random.NextDouble(-1, 1),
        2 => random.NextDouble(-750, 750),
        3 => (random.Next(1 << random.Next(31)) * (Math.PI / 2)) + Math.ScaleB(random.NextDouble(-1, 1), -random.Next(99)),
        4 => 1 + Math.ScaleB(random.NextDouble(-1, 1), -random.Next(53)),
        _ => Math.ScaleB(random.NextDouble(-1, 1), random.Next(80) - 40),
    };

    private static void AssertClose(double expected, double actual, int ulps, double x, double y = 0)
    {
        var distance = Int128.Abs((Int128)BitConverter.DoubleToInt64Bits(expected) - BitConverter.DoubleToInt64Bits(actual));
        var close = double.IsNaN(expected) ? double.IsNaN(actual) : !double.IsNaN(actual) && distance <= ulps;
        if (!close)
        {
            Assert.Fail($"At ({x:R}, {y:R}): expected {expected:R}, but got {actual:R}.");
        }
    }
}
