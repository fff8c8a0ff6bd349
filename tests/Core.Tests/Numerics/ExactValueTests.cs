using OptCluster.Numerics;

namespace OptCluster.Tests.Numerics;

/// <summary>The results that must be right to the bit: zeros with their signs, limits, poles and whole numbers.</summary>
public sealed class ExactValueTests
{
    private const double Infinity = double.PositiveInfinity;
    private const double NaN = double.NaN;

    [Fact]
    public void Log1p_and_expm1_have_their_limits()
    {
        AssertMaps(Elementary.Log1p, (0, 0), (-0.0, -0.0), (-1, -Infinity), (Infinity, Infinity));
        AssertUndefined(Elementary.Log1p, Math.BitDecrement(-1), -1e300, -Infinity);
        AssertMaps(Elementary.Expm1, (0, 0), (-0.0, -0.0), (-Infinity, -1), (Infinity, Infinity));
        AssertUndefined(Elementary.Expm1);
    }

    [Fact]
    public void The_inverse_hyperbolic_functions_have_their_limits()
    {
        AssertMaps(Elementary.Asinh, (0, 0), (-0.0, -0.0), (Infinity, Infinity), (-Infinity, -Infinity));
        AssertUndefined(Elementary.Asinh);
        AssertMaps(Elementary.Acosh, (1, 0), (Infinity, Infinity));
        AssertUndefined(Elementary.Acosh, Math.BitDecrement(1), 0, -1, -2, -1e300, -Infinity);
        AssertMaps(Elementary.Atanh, (0, 0), (-0.0, -0.0), (1, Infinity), (-1, -Infinity));
        AssertUndefined(Elementary.Atanh, Math.BitIncrement(1), -2, 1e300, Infinity, -Infinity);
    }

    [Fact]
    public void The_error_functions_have_their_limits()
    {
        AssertMaps(Special.Erf, (0, 0), (-0.0, -0.0), (6, 1), (Infinity, 1), (-Infinity, -1));
        AssertUndefined(Special.Erf);
        AssertMaps(Special.Erfc, (0, 1), (-0.0, 1), (27.3, 0), (Infinity, 0), (-Infinity, 2));
        AssertUndefined(Special.Erfc);
    }

    [Fact]
    public void The_gamma_functions_have_their_limits_and_poles()
    {
        double[] poles = [.. Enumerable.Range(-200, 200), -9007199254740991, -1e300, -Infinity];
        AssertMaps(Special.Gamma, (0, Infinity), (-0.0, -Infinity), (172, Infinity), (Infinity, Infinity));
        AssertMaps(Special.Gamma, (-200.5, -0.0), (-201.5, 0));
        AssertUndefined(Special.Gamma, poles);
        AssertMaps(Special.LogGamma, (1, 0), (2, 0), (0, Infinity), (-0.0, Infinity), (Infinity, Infinity));
        AssertMaps(Special.LogGamma, [.. poles.Select(pole => (pole, Infinity))]);
        AssertUndefined(Special.LogGamma);
    }

    [Fact]
    public void Gamma_gives_every_factorial_that_is_a_double()
    {
        for (var (n, factorial) = (1, 1.0); n <= 23; factorial *= n, n++)
        {
            AssertMaps(Special.Gamma, (n, factorial));
        }
    }

    [Fact]
    public void The_root_of_a_cube_is_exact()
    {
        AssertMaps(Elementary.Cbrt, (0, 0), (-0.0, -0.0), (Infinity, Infinity), (-Infinity, -Infinity));
        AssertUndefined(Elementary.Cbrt);
        var random = new Rng(1);
        for (var twos = -358; twos <= 324; twos++)
        {
            // The cube of 17 bits fits in a double.
            double[] roots = [Math.ScaleB(1, twos), -Math.ScaleB(3, twos), Math.ScaleB(random.Next(1 << 17), twos)];
            AssertMaps(Elementary.Cbrt, [.. roots.Select(root => (root * root * root, root))]);
        }
    }

    [Fact]
    public void A_whole_hypotenuse_is_exact_at_every_scale()
    {
        for (var twos = -1074; twos <= 1021; twos++)
        {
            Assert.Equal(Math.ScaleB(5, twos), Elementary.Hypot(Math.ScaleB(3, twos), Math.ScaleB(-4, twos)));
        }

        // Euclid's triples, with sides whose squares a double cannot hold.
        var random = new Rng(1);
        for (var i = 0; i < 1_000; i++)
        {
            double m = random.Next(1 << 26), n = random.Next(1 << 26);
            Assert.Equal((m * m) + (n * n), Elementary.Hypot((m * m) - (n * n), 2 * m * n));
        }
    }

    [Fact]
    public void A_hypotenuse_has_its_limits()
    {
        AssertMaps(x => Elementary.Hypot(x, -0.0), (-0.0, 0), (-double.MaxValue, double.MaxValue), (-Infinity, Infinity));
        AssertMaps(x => Elementary.Hypot(x, NaN), (-Infinity, Infinity), (0, NaN), (1e300, NaN));
        AssertMaps(y => Elementary.Hypot(NaN, y), (Infinity, Infinity), (1, NaN));
        AssertMaps(x => Elementary.Hypot(x, x), (double.MaxValue, Infinity), (Infinity, Infinity));
    }

    /// <summary>Every function is undefined at NaN too.</summary>
    private static void AssertUndefined(Func<double, double> function, params double[] arguments) =>
        AssertMaps(function, [.. arguments.Append(NaN).Select(x => (x, NaN))]);

    private static void AssertMaps(Func<double, double> function, params (double X, double Expected)[] cases)
    {
        foreach (var (x, expected) in cases)
        {
            var actual = function(x);
            var isSame = double.IsNaN(expected)
                ? double.IsNaN(actual)
                : actual == expected && double.IsNegative(actual) == double.IsNegative(expected);
            Assert.True(isSame, $"At {x:R}: expected {expected:R}, but got {actual:R}.");
        }
    }
}
