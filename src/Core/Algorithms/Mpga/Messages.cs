using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mpga;

/// <summary>A subpopulation's report: its leading members, best first, and how good every member is.</summary>
[GenerateSerializer, Immutable, Alias("mpga.census")]
internal sealed record SubpopulationReport(Population Leaders, Fitness[] Fitnesses) : Payload
{
    /// <summary>A share of a population in whole members: at least one, unless the share is zero.</summary>
    public static int CountOf(double share, int size) => share == 0 ? 0 : Math.Max(1, (int)((share * size) + 1e-9));

    public int CountOf(double share) => CountOf(share, Fitnesses.Length);

    public Population Best(double share) => Leaders.Pick([.. Enumerable.Range(0, CountOf(share))]);
}

/// <summary>A subpopulation's order: the pool to draw from, the diversity to keep above, and its size from now on.</summary>
[GenerateSerializer, Immutable, Alias("mpga.supplies")]
internal sealed record SubpopulationInput(Population Pool, double Threshold, int Size) : Payload;
