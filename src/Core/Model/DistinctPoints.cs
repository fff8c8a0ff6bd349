namespace OptCluster.Model;

/// <summary>
/// Numbers the different points of a discrete space from zero. Points that differ only in inactive variables count as one.
/// </summary>
/// <remarks>
/// The genes that conditions read split the space into branches. Within a branch, the other active genes are the digits of a
/// number in a mixed radix.
/// </remarks>
internal sealed class DistinctPoints
{
    // These bound the time and the memory that reading a job takes.
    private const int MostBranches = 200_000;
    private const int MostBranchNumbers = 5_000_000;
    private const long MostTestWork = 20_000_000;

    private readonly SearchSpace space;
    private readonly int[] deciding;
    private readonly int[] others;
    private readonly List<Branch> branches = [];
    private readonly List<double> firstNumbers = [];

    /// <summary>Counts the points, but gives up once there are more than <paramref name="most"/>.</summary>
    public DistinctPoints(SearchSpace space, long most)
    {
        this.space = space;
        deciding = [.. (space.Conditions?.Deciding ?? []).Where(space.IsFree)];
        others = [.. Enumerable.Range(0, space.Dimensions).Where(space.IsFree).Except(deciding)];
        Count = space.Permutations.Length == 0 ? FindBranches(most) : double.PositiveInfinity;
    }

    /// <summary>Infinite if a real variable can vary, or if there are too many points or branches to list.</summary>
    public double Count { get; }

    /// <summary>Writes the genes of the point with a given number.</summary>
    public void Write(long number, Span<double> genes)
    {
        var found = firstNumbers.BinarySearch(number);
        var index = found < 0 ? ~found - 1 : found;
        branches[index].FirstPoint.CopyTo(genes);
        number -= (long)firstNumbers[index];
        foreach (var gene in branches[index].Digits)
        {
            (number, var digit) = Math.DivRem(number, space.CountOf(gene));
            genes[gene] = space.AtLevel(gene, digit);
        }
    }

    private bool IsReal(int gene) => space.Kinds[gene] == VariableKind.Real;

    private double FindBranches(long most)
    {
        double[] genes = [.. space.Lower.Select((lower, gene) => IsReal(gene) ? lower : space.AtLevel(gene, 0))];
        var levels = new long[space.Dimensions];
        var count = 0.0;
        var mostBranches = Math.Min(MostBranches, MostBranchNumbers / space.Dimensions);
        var affordable = MostTestWork / Math.Max(1, space.Conditions?.Work ?? 0);
        while (branches.Count < Math.Min(mostBranches, affordable))
        {
            var point = space.BlankInactive(space.Decode(genes));
            bool IsActive(int gene) => !double.IsNaN(point[gene]);

            if (deciding.Concat(others).Any(gene => IsReal(gene) && IsActive(gene)))
            {
                break;
            }

            branches.Add(new Branch([.. genes], Array.FindAll(others, IsActive)));
            firstNumbers.Add(count);
            count += branches[^1].Digits.Aggregate(1.0, (product, gene) => product * space.CountOf(gene));
            if (count > most)
            {
                break;
            }

            // Count on like an odometer. A condition reads only earlier genes, so resetting the later ones is safe.
            var turning = Array.FindLastIndex(deciding, gene => IsActive(gene) && levels[gene] + 1 < space.CountOf(gene));
            if (turning < 0)
            {
                return count;
            }

            foreach (var gene in deciding.Skip(turning).Where(gene => !IsReal(gene)))
            {
                levels[gene] = gene == deciding[turning] ? levels[gene] + 1 : 0;
                genes[gene] = space.AtLevel(gene, levels[gene]);
            }
        }

        branches.Clear();
        return double.PositiveInfinity;
    }

    private sealed record Branch(double[] FirstPoint, int[] Digits);
}
