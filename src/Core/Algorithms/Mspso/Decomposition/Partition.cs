using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Mspso.Decomposition;

/// <summary>How a problem is cut.</summary>
/// <param name="Parts">The parts, or null if a survey must find them.</param>
/// <param name="MostParts">How many there are, or may be.</param>
internal sealed record Partition(Part[]? Parts, int MostParts)
{
    /// <summary>The size of the blocks into which genes are cut where nothing else sets it.</summary>
    public const int BlockSize = 10;

    /// <summary>Whether the parts are the rows of a transport plan.</summary>
    public bool IsBySupplier { get; init; }

    /// <summary>The evaluations after which a survey gives up.</summary>
    public long SurveyEvaluations { get; init; }

    public static Partition Into(Part[] parts) => new(parts, parts.Length);

    /// <summary>Consecutive blocks of at least one gene each, and otherwise in proportion to the weights.</summary>
    public static Part[] Blocks(SearchSpace space, long[] weights)
    {
        var sizes = new long[weights.Length];
        Apportionment.Split(space.Dimensions, weights, sizes);
        List<Part> blocks = [];
        var (start, ideal) = (0, 0L);
        foreach (var size in sizes)
        {
            ideal += size;
            var end = (int)Math.Clamp(ideal, start + 1, space.Dimensions - (sizes.Length - 1 - blocks.Count));
            blocks.Add(Part.Of(Enumerable.Range(start, end - start), space));
            start = end;
        }

        return [.. blocks];
    }

    /// <summary>
    /// A part for each group of interacting genes, with lone genes gathered into blocks. Where that makes too many, the largest go first,
    /// each to the smallest part. If all genes interact, there is no structure to follow and they are cut into blocks.
    /// </summary>
    public Part[] FromGroups(int[][] groups, SearchSpace space)
    {
        var lone = groups.Length == 1 ? groups[0].Order() : groups.Where(group => group.Length == 1).Select(group => group[0]);
        int[][] pieces = [.. groups.Where(group => groups.Length > 1 && group.Length > 1), .. lone.Chunk(BlockSize)];
        List<int>[] parts = [.. Enumerable.Range(0, Math.Min(MostParts, pieces.Length)).Select(_ => new List<int>())];
        var smallest = new PriorityQueue<int, (int Size, int Part)>(parts.Select((_, part) => (part, (0, part))));
        foreach (var piece in pieces.OrderByDescending(piece => piece.Length))
        {
            var part = smallest.Dequeue();
            parts[part].AddRange(piece);
            smallest.Enqueue(part, (parts[part].Count, part));
        }

        return [.. parts.Select(genes => Part.Of(genes, space)).OrderBy(part => part.Genes[0])];
    }
}
