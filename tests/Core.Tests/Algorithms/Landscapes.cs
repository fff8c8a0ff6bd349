namespace OptCluster.Tests.Algorithms;

/// <summary>Problems whose optimum is known, each hard in one way, for the tests of the general-purpose algorithms.</summary>
internal static class Landscapes
{
    private static readonly Dictionary<string, (string Problem, double Optimum)> Known = new()
    {
        ["narrow valley"] =
            ("{variables: {x: {size: 8, min: -5, max: 5}}, minimize: 'sum(10^range(0, 8) * cumsum(x - 0.31415926)^2)'}", 0),
        ["kinks"] = ("{variables: {x: {size: 6, min: -5, max: 5}}, minimize: 'max(abs(cumsum(x - 0.31415926)))'}", 0),
        ["many basins"] = ("{builtin: rastrigin, dimensions: 10, shift: 3}", 0),
        ["many genes"] = ("{builtin: sphere, dimensions: 150, shift: 3}", 0),
        ["very many basins"] = ("{builtin: rastrigin, dimensions: 120, shift: 3}", 0),
        ["very many genes"] =
            ("{variables: {x: {size: 1000, min: 0, max: 5}}, minimize: 'sum((x - 2 * (range(0, 1000) % 2) + 1)^2)'}", 500),
        ["long valley"] = ("{builtin: rosenbrock, dimensions: 10}", 0),
        ["corner"] = ("{variables: {x: {size: 5, min: 1, max: 7}}, minimize: sum(x)}", 5),
        ["wall"] = ("{variables: {x: {min: -10, max: 10}}, minimize: x, constraints: [x >= 5]}", 5),
        ["bowl"] = ("{variables: {x: {size: 4, min: -5, max: 5}}, minimize: 'sum(cumsum(x - 0.31415926)^2)'}", 0),

        // The tolerance lets the sphere's radius grow a little.
        ["equality"] = (
            "{variables: {x: {size: 4, min: -3, max: 3}}, minimize: sum(x), constraints: [sum(x^2) == 1]}",
            -2),
        ["shares"] = (
            "{variables: {w: {size: 400, min: 0, max: 1}}, minimize: 'sum((1 + range(0, 400) % 2) * w^2)', " +
            "constraints: [sum(w) >= 3]}",
            0.03),
        ["mixed"] = ("""
            {variables: {x: {size: 2, min: -5, max: 5}, n: {type: integer, size: 3, min: -20, max: 20},
                         c: {type: choice, values: [7, 2, 9, 4, 1, 8]}},
             minimize: 'sum((x - 1.5)^2) + sum((n - 3)^2) + (c != 4)'}
            """, 0),
        ["bits"] = ("{variables: {b: {type: integer, size: 40, min: 0, max: 1}}, minimize: 'sum(abs(b - range(0, 40) % 2))'}", 0),
    };

    /// <summary>How far above the optimum a feasible answer ends.</summary>
    public static async Task<double> Gap(string landscape, string algorithm, string stop)
    {
        var best = (await TestJobs.Run(Read(landscape, algorithm, stop))).Best;
        Assert.True(best.Feasible);
        return Math.Abs(best.Objectives["objective"] - Known[landscape].Optimum);
    }

    public static Job Read(string landscape, string algorithm, string stop) =>
        TestJobs.Read($"{{problem: {Known[landscape].Problem}, algorithm: {algorithm}, stop: {{{stop}}}}}");
}
