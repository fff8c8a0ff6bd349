using OptCluster.Numerics;

namespace OptCluster.Problems.Builtins;

/// <summary>
/// The test functions: of Yao, Liu and Lin; of Zitzler, Deb and Thiele (ZDT); and of Deb, Thiele, Laumanns and Zitzler (DTLZ).
/// </summary>
internal static class BuiltinFunctions
{
    private const string ZdtDistance = "1 + 9*mean(z[1:])";

    private const string Penalized1 =
        "pi/n * (10*sin(pi*y[0])^2 + sum((y[:-1] - 1)^2 * (1 + 10*sin(pi*y[1:])^2)) + (y[-1] - 1)^2)"
        + " + sum(100*max(abs(z) - 10, 0)^4)";

    private const string Penalized2 =
        "0.1*(sin(3*pi*z[0])^2 + sum((z[:-1] - 1)^2 * (1 + sin(3*pi*z[1:])^2)) + (z[-1] - 1)^2 * (1 + sin(2*pi*z[-1])^2))"
        + " + sum(100*max(abs(z) - 5, 0)^4)";

    public static Builtin[] Fixed { get; } =
    [
        new("sphere", 30, -100, 100, "sum(z^2)"),
        new("schwefel", 30, -500, 500, "-sum(z*sin(sqrt(abs(z))))")
        {
            Optimum = _ => 420.9687,
            Shifted = "(x - offset + 500) % 1000 - 500",
        },
        new("rastrigin", 30, -5.12, 5.12, "sum(z^2 + 10 - 10*cos(2*pi*z))"),
        new("griewank", 30, -600, 600, "sum(z^2)/4000 + (1 - prod(cos(z/sqrt(range(1, n + 1)))))"),
        new("penalized1", 30, -50, 50, Penalized1) { Optimum = _ => -1, Lets = [("y", "1 + (z + 1)/4")] },
        new("penalized2", 30, -50, 50, Penalized2) { Optimum = _ => 1 },
        new("styblinski-tang", 100, -5, 5, "mean(z^4 - 16*z^2 + 5*z)") { Optimum = _ => -2.9035 },
        new("michalewicz", 100, 0, Math.PI, "-sum(sin(z) * (ripple^4)^4 * ripple^4)")
        {
            Optimum = MichalewiczValley,
            Shifted = "(x - offset) % pi",
            Lets = [("ripple", "sin(range(1, n + 1)/pi * z^2)")],
        },
        new("rosenbrock", 30, -5.12, 5.12, "sum(100*(z[1:] - z[:-1]^2)^2 + (1 - z[:-1])^2)")
        {
            Optimum = _ => 1,
            LeastDimensions = 2,
        },
        new("ackley", 30, -32.768, 32.768, "20*(1 - exp(-0.2*sqrt(mean(z^2)))) + (exp(1) - exp(mean(cos(2*pi*z))))"),
        new("schaffer", 2, -100, 100, "0.5 + (sin(sqrt(square))^2 - 0.5)/(1 + 0.001*square)^2")
        {
            Lets = [("square", "sum(z^2)")],
        },
        Zdt("zdt1", 30, "z[0]", ZdtDistance, "1 - sqrt(f1/g)"),
        Zdt("zdt2", 30, "z[0]", ZdtDistance, "1 - (f1/g)^2"),
        Zdt("zdt3", 30, "z[0]", ZdtDistance, "1 - sqrt(f1/g) - f1/g*sin(10*pi*f1)"),
        Zdt("zdt4", 10, "z[0]", "1 + sum(z[1:]^2 + 10 - 10*cos(4*pi*z[1:]))", "1 - sqrt(f1/g)") with { Min = -5, Max = 5 },
        Zdt("zdt6", 10, "1 - exp(-4*z[0]) * (sin(6*pi*z[0])^2)^3", "1 + 9*sqrt(sqrt(mean(z[1:])))", "1 - (f1/g)^2"),
    ];

    /// <summary>The functions that take any number of objectives.</summary>
    public static Dictionary<string, Func<int, Builtin>> Scalable { get; } = new()
    {
        ["dtlz1"] = objectives =>
            Dtlz("dtlz1", objectives, 5, "0.5 + 50*sum(away^2 + 1 - cos(20*pi*away))", "place", "1 - place"),
        ["dtlz2"] = objectives =>
            Dtlz("dtlz2", objectives, 10, "1 + sum(away^2)", "cos(pi/2*place)", "sin(pi/2*place)"),
    };

    private static Builtin Zdt(string name, int dimensions, string first, string distance, string shape) =>
        new(name, dimensions, 0, 1, "f1", $"g*({shape})")
        {
            LeastDimensions = 2,
            FrontElements = 1,
            Shifted = "abs(x - offset)",
            Lets = [("f1", first), ("g", distance)],
        };

    private static Builtin Dtlz(string name, int objectives, int distanceElements, string scale, string along, string across)
    {
        var front = objectives - 1;
        var others = Enumerable.Range(0, front).Reverse().Select(last => $"scale * prod(along[:{last}]) * across[{last}]");
        return new Builtin(name, front + distanceElements, 0, 1, ["scale * prod(along)", .. others])
        {
            LeastDimensions = objectives,
            FrontElements = front,
            Optimum = _ => 0.5,
            Lets =
            [
                ("place", $"z[:{front}]"),
                ("away", $"z[{front}:] - 0.5"),
                ("scale", scale),
                ("along", along),
                ("across", across),
            ],
        };
    }

    /// <summary>
    /// Element i has valleys where i·x²/π is an odd multiple of π/2, and the deepest is the one nearest to π/2.
    /// </summary>
    private static double MichalewiczValley(int element)
    {
        var nearest = (element + 1) / 4;
        return Enumerable.Range(Math.Max(nearest - 1, 0), 2)
            .Select(valley => Math.PI * Math.Sqrt((valley + 0.5) / (element + 1)))
            .MaxBy(Elementary.Sin);
    }
}
