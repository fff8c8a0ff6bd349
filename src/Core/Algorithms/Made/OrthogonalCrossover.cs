using System.Numerics;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Made;

/// <summary>
/// Mixes two parents by the orthogonal array L8(2⁷), tiled until it has a column for each gene. Over the array's rows every two
/// distinct columns show each pair of parents equally often, so that a few children sample the mixtures evenly.
/// </summary>
internal sealed class OrthogonalCrossover(int dimensions, Rng random)
{
    /// <summary>The rows in use, and the columns of one tile. The array's other row only copies a parent.</summary>
    public const int Rows = 7;

    private readonly int[] columns = new int[(dimensions + Rows - 1) / Rows * Rows];
    private readonly int[] rows = new int[Rows];

    /// <summary>Draws the columns and the order of the rows for one mating.</summary>
    public void Draw()
    {
        random.Permute(columns);
        random.Permute(rows);
    }

    /// <summary>Turns a copy of one parent into the given child: it takes the mate's gene wherever the array has a 1.</summary>
    public void Mix(int child, ReadOnlySpan<double> mate, Span<double> genes)
    {
        var row = rows[child] + 1;
        for (var gene = 0; gene < genes.Length; gene++)
        {
            var column = (columns[gene] % Rows) + 1;

            // The array's entry is the parity of the bits that its row and column numbers share.
            var entry = BitOperations.PopCount((uint)(row & column)) & 1;
            genes[gene] = entry == 1 ? mate[gene] : genes[gene];
        }
    }
}
