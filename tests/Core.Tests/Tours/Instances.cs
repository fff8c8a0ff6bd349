using System.Text;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Numerics;
using OptCluster.Problems.Tours;
using static System.FormattableString;

namespace OptCluster.Tests.Tours;

/// <summary>TSPLIB texts made inside a test, and checks on their tours.</summary>
internal static class Instances
{
    public static TourProblem Parse(string text, bool isExact = false) => TsplibParser.Parse(text, "cities.tsp", isExact);

    /// <summary>Random points on a grid, in up to four distant clusters, with the first few joined into a fixed path.</summary>
    public static string Scattered(int nodes, long seed, int side = 1000, int clusters = 1, int fixedEdges = 0)
    {
        var random = new Rng(seed);
        var sites = Enumerable.Range(1, nodes)
            .Select(node => Invariant($"{node} {(node % clusters * 50 * side) + random.Next(side)} {random.Next(side)}\n"));
        var edges = Enumerable.Range(1, fixedEdges).Select(node => Invariant($"{node} {(node % nodes) + 1}\n"));
        return Invariant($"DIMENSION: {nodes}\nEDGE_WEIGHT_TYPE: EUC_2D\n")
            + $"FIXED_EDGES_SECTION\n{string.Concat(edges)}-1\nNODE_COORD_SECTION\n{string.Concat(sites)}";
    }

    public static Job JobFor(byte[] file, string settings, string problemKeys = "") => JobReader.Read(
        new JobSource("job.yaml", $"problem: {{tsplib: cities.tsp, {problemKeys}}}\n{settings}")
        {
            Seed = 1,
            Files = [new JobFile("cities.tsp", file)],
        });

    public static Job JobFor(string text, string settings, string problemKeys = "") =>
        JobFor(Encoding.UTF8.GetBytes(text), settings, problemKeys);

    public static double[] RandomTour(TourProblem problem, Rng random)
    {
        var tour = new double[problem.Nodes];
        problem.Space.Sample(random, tour);
        return tour;
    }

    public static long[] TourOf(JobResult result) =>
        [.. result.Best.Variables["tour"].EnumerateArray().Select(node => node.GetInt64())];

    public static void AssertValid(TourProblem problem, double[] tour)
    {
        Assert.Equal(Enumerable.Range(0, problem.Nodes), tour.Select(node => (int)node).Order());
        Assert.True(problem.FixedEdges.AreAllIn(tour));
    }
}
