using System.Numerics;
using OptCluster.Numerics;
using Lanewise = System.Func<System.Numerics.Vector<double>, System.Numerics.Vector<double>>;

namespace OptCluster.Tests.Numerics;

/// <summary>Compares the functions that the platform lacks, or computes loosely, with <see cref="TrueValues"/>.</summary>
public sealed class WholeRangeTests
{
    private const double Infinity = double.PositiveInfinity;

    // Edges are where a function changes its method, overflows, underflows, or has a zero or a pole.
    private static readonly Dictionary<string, Subject> Subjects = new()
    {
        ["log1p"] = new(Elementary.Log1p, Elementary.Log1p, TrueValues.Log1p, Ulps: 0.51)
        {
            IsOrdinary = x => x > -1,
            Edges = [-1, -1e-16, 1e-16, 2e-16, 1, 1e16],
        },
        ["expm1"] = new(Elementary.Expm1, Elementary.Expm1, TrueValues.Expm1, Ulps: 1)
        {
            Edges = [-750, -40, -37.43, -0.3466, 0.3466, 37, 709.782712893384, 750],
            Reach = 50,
        },
        ["cbrt"] = new(Elementary.Cbrt, Elementary.Cbrt, TrueValues.Cbrt, Ulps: 0.51) { Edges = [1e-120, 1e-300, 8] },
        ["asinh"] = new(Elementary.Asinh, Elementary.Asinh, TrueValues.Asinh, Ulps: 0.51) { Edges = [1e-9, 1e-7, 1e7, 1e10] },
        ["acosh"] = new(Elementary.Acosh, Elementary.Acosh, TrueValues.Acosh, Ulps: 0.51)
        {
            IsOrdinary = x => x > 1,
            Edges = [1, 1e7, 1e10],
        },
        ["atanh"] = new(Elementary.Atanh, Elementary.Atanh, TrueValues.Atanh, Ulps: 0.51)
        {
            IsOrdinary = x => Math.Abs(x) < 1,
            Edges = [-1, 1e-9, 1e-7, 1],
            Reach = 1,
        },
        ["erf"] = new(Special.Erf, Special.Erf, TrueValues.Erf, Ulps: 1.5) { Edges = [-0.5, 0.5, 5.9, 28], Reach = 6 },
        ["erfc"] = new(Special.Erfc, Special.Erfc, TrueValues.Erfc, Ulps: 1.5)
        {
            Edges = [-5.9, -0.5, 0.5, 26.543, 27.226, 28],
            Reach = 28,
        },
        ["gamma"] = new(Special.Gamma, Special.Gamma, TrueValues.Gamma, Ulps: 1)
        {
            IsOrdinary = IsNoPole,
            Edges = [-184, -178, -171, -11, -10, -9, -1, 5.562684646268e-309, 10, 171.6243769563027],
            Reach = 180,
        },
        ["lgamma"] = new(Special.LogGamma, Special.LogGamma, TrueValues.LogGamma, Ulps: 1)
        {
            IsOrdinary = x => IsNoPole(x) && x is not (1 or 2),
            Edges = [-4e15, -15, -10, -2.7476826467274127, -2.4570247382208006, 0.9375, 1, 2, 2.0625, 10, 2.5599833278516383e305],
            Reach = 30,
            AbsoluteError = (x, truth) => x < -2 && Math.Abs(truth) < 0.01 ? 2e-18 : 0,
        },
    };

    public static TheoryData<string> Names => [.. Subjects.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_function_is_close_to_its_true_value(string name)
    {
        var subject = Subjects[name];
        foreach (var x in Arguments(subject, 400).Where(x => double.IsFinite(x) && x != 0 && subject.IsOrdinary(x)))
        {
            var truth = subject.Truth(x);
            AssertClose(truth, subject.Scalar(x), subject.Ulps, subject.AbsoluteError(x, truth.ToDouble()), x);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_lane_does_not_depend_on_its_neighbours(string name)
    {
        var subject = Subjects[name];
        var arguments = Arguments(subject, 2_000);
        var alone = Array.ConvertAll(arguments, x => subject.Scalar(x));
        for (var first = 0; first + Vector<double>.Count <= arguments.Length; first++)
        {
            AssertSameBits(alone.AsSpan(first), subject.Lanes(new Vector<double>(arguments, first)));
        }
    }

    [Fact]
    public void A_hypotenuse_is_close_to_its_true_value_and_the_same_in_every_lane()
    {
        var random = new Rng(2);
        var xs = Arguments(new(null, null, null, 0) { Edges = [1e-162, 1e-120, 1e120, 1.3e154, 1.27e308] }, 600);
        var ys = Array.ConvertAll(xs, x => random.Chance(0.7) ? x * random.NextDouble(-1, 1) : xs[random.Next(xs.Length)]);
        double[] alone = [.. xs.Zip(ys, Elementary.Hypot)];
        for (var first = 0; first + Vector<double>.Count <= xs.Length; first++)
        {
            AssertSameBits(alone.AsSpan(first), Elementary.Hypot(new Vector<double>(ys, first), new Vector<double>(xs, first)));
        }

        foreach (var (x, y, length) in xs.Zip(ys, alone).Where(each => each.First != 0 && double.IsFinite(each.First)))
        {
            if (double.IsFinite(y))
            {
                // A subnormal result is rounded twice.
                AssertClose(TrueValues.Hypot(x, y), length, double.IsSubnormal(length) ? 0.76 : 0.51, 0, x, y);
            }
        }
    }

    private static bool IsNoPole(double x) => x > 0 || !double.IsInteger(x);

    private static double[] Arguments(Subject subject, int draws)
    {
        var random = new Rng(1);
        double[] extremes = [0, double.Epsilon, 1e-310, 2.2250738585072014e-308, double.MaxValue, Infinity, double.NaN];
        double[] arguments =
        [
            .. extremes.SelectMany(x => new[] { x, -x }),
            .. subject.Edges.SelectMany(x => new[] { Math.BitDecrement(x), x, Math.BitIncrement(x) }),
            .. Enumerable.Range(0, draws).Select(_ => Draw(subject, random)),
        ];
        random.Shuffle<double>(arguments);
        return arguments;
    }

    private static double Draw(Subject subject, Rng random) => random.Next(6) switch
    {
        0 => BitConverter.UInt64BitsToDouble(random.NextBits()),
        1 => Math.ScaleB(random.NextDouble(-1, 1), random.Next(120) - 60),
        2 => random.NextDouble(-3, 3),
        3 => random.NextDouble(-subject.Reach, subject.Reach),
        _ => subject.Edges[random.Next(subject.Edges.Length)] * (1 + Math.ScaleB(random.NextDouble(-1, 1), -random.Next(53))),
    };

    private static void AssertClose(BigFloat truth, double actual, double ulps, double absolute, double x, double y = 0)
    {
        var nearest = truth.ToDouble();
        var ulp = ((BigFloat)1).ScaleB(Math.Max(truth.Magnitude, -1022) - 52);
        var allowed = absolute > 0 ? absolute : ulps * ulp;
        var isClose = double.IsFinite(actual) && double.IsFinite(nearest)
            ? ((actual - truth).Abs() - allowed).Sign <= 0 && double.IsNegative(actual) == truth.Sign < 0
            : actual == nearest;
        Assert.True(isClose, $"At ({x:R}, {y:R}): expected {nearest:R}, but got {actual:R}.");
    }

    private static void AssertSameBits(ReadOnlySpan<double> expected, Vector<double> actual)
    {
        // Which NaN an operation yields varies, and never reaches an answer.
        static long Bits(double x) => BitConverter.DoubleToInt64Bits(double.IsNaN(x) ? double.NaN : x);

        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            Assert.Equal(Bits(expected[lane]), Bits(actual[lane]));
        }
    }

    private sealed record Subject(Func<double, double> Scalar, Lanewise Lanes, Func<BigFloat, BigFloat> Truth, double Ulps)
    {
        /// <summary>False where the result is undefined, infinite or zero, as in <see cref="ExactValueTests"/>.</summary>
        public Func<double, bool> IsOrdinary { get; init; } = _ => true;

        public double[] Edges { get; init; }

        /// <summary>How far from zero the evenly spread arguments go.</summary>
        public double Reach { get; init; } = 100;

        /// <summary>Given an argument and its true value, the bound that replaces <see cref="Ulps"/>, or zero.</summary>
        public Func<double, double, double> AbsoluteError { get; init; } = (_, _) => 0;
    }
}
