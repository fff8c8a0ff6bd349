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

    /// <summary>Whether each part is judged by an objective of its own.</summary>
    public bool IsByObjective => Parts is [{ Objective: not null }, ..];

    /// <summary>The evaluations after which a survey gives up.</summary>
    public long SurveyEvaluations { get; init; }

    public static Partition Into(Part[] parts) => new(parts, parts.Length);

    /// <summary>Consecutive blocks of at least one gene each, and otherwise in proportion to the weights.</summary>
    public static Part[] Blocks(SearchSpace space, long[] weights)
    {
        var sizes = new long[weights.Length];
        Apportionment.Split(space.Dimensions, weights, sizes);
        List<Part> blocks = [];
        var start = 0;
        var idealEnd = 0L;
        foreach (var size in sizes)
        {
            idealEnd += size;
            var laterBlocks = sizes.Length - 1 - blocks.Count;
            var end = (int)Math.Clamp(idealEnd, start + 1, space.Dimensions - laterBlocks);
            blocks.Add(Part.Of(Enumerable.Range(start, end - start), space));
            start = end;
        }

        return [.. blocks];
    }

    /// <summary>
    /// A part for each group of interacting genes, with lone genes gathered into blocks. If that makes too many parts,
    /// they are merged: the largest piece is placed first, and each goes to the part that is then the smallest.
    /// </summary>
    public Part[] FromGroups(int[][] groups, SearchSpace space)
    {
        var pieces = Pieces(groups);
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

    private static int[][] Pieces(int[][] groups)
    {
        // If all genes interact, there is no structure to follow, and they are cut into blocks.
        if (groups.Length == 1)
        {
            return [.. groups[0].Order().Chunk(BlockSize)];
        }

        var loneGenes = groups.Where(group => group.Length == 1).Select(group => group[0]);
        return [.. groups.Where(group => group.Length > 1), .. loneGenes.Chunk(BlockSize)];
    }
}
