using OptCluster.Model;

namespace OptCluster.Operators;

/// <summary>Orders a population from best to worst, ties by index. Once its buffers have grown it allocates nothing.</summary>
internal sealed class Ranking
{
    private Key[] keys = [];
    private int[] order = [];

    /// <summary>The members' indices, valid until the next call. A violation up to the level counts as none.</summary>
    public ReadOnlySpan<int> Of(Population population, double level = 0)
    {
        var count = population.Count;
        if (keys.Length < count)
        {
            keys = new Key[2 * count];
            order = new int[2 * count];
        }

        for (var member = 0; member < count; member++)
        {
            keys[member] = new Key(population.FitnessOf(member).Within(level), member);
        }

        keys.AsSpan(0, count).Sort();
        for (var rank = 0; rank < count; rank++)
        {
            order[rank] = keys[rank].Member;
        }

        return order.AsSpan(0, count);
    }

    private readonly record struct Key(Fitness Fitness, int Member) : IComparable<Key>
    {
        public int CompareTo(Key other) =>
            Fitness.Beats(other.Fitness) ? -1
            : other.Fitness.Beats(Fitness) ? 1
            : Member - other.Member;
    }
}
