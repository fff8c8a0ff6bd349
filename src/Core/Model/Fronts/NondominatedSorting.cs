using System.Runtime.CompilerServices;

namespace OptCluster.Model.Fronts;

/// <summary>
/// Gives each member its Pareto rank under <see cref="Score.Dominates"/>: zero if nothing dominates it, and otherwise
/// one more than the highest rank that does. Members are placed in lexicographic order, in which none can dominate an
/// earlier one (Zhang et al., 2015).
/// </summary>
internal sealed class NondominatedSorting
{
    private Key[] keys = [];
    private int[] ranks = [];
    private bool[] repeats = [];

    // Each front is a chain from its latest member back to its first.
    private int[] latestOfFront = [];
    private int[] previousInFront = [];

    /// <summary>The members' ranks, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Ranks(Population population)
    {
        var sorted = Sort(population);
        var fronts = 0;
        var firstCandidateFront = 0;
        for (var place = 0; place < sorted.Length; place++)
        {
            // Every member with less violation dominates this one, so their fronts need no search.
            if (place > 0 && sorted[place].Fitness.Violation > sorted[place - 1].Fitness.Violation)
            {
                firstCandidateFront = fronts;
            }

            var member = sorted[place].Member;
            repeats[member] = place > 0 && sorted[place].Repeats(sorted[place - 1]);

            // A binary search for the first front in which nothing dominates the member.
            var (low, high) = (firstCandidateFront, fronts);
            while (low < high)
            {
                var middle = (low + high) / 2;
                if (FrontDominates(population, middle, member))
                {
                    low = middle + 1;
                }
                else
                {
                    high = middle;
                }
            }

            previousInFront[member] = low < fronts ? latestOfFront[low] : -1;
            latestOfFront[low] = member;
            ranks[member] = low;
            fronts = Math.Max(fronts, low + 1);
        }

        return ranks.AsSpan(0, sorted.Length);
    }

    /// <summary>Whether, in the last call, a member with a lower index had the same violation and objectives.</summary>
    public bool IsRepeat(int member) => repeats[member];

    private Span<Key> Sort(Population population)
    {
        var count = population.Count;
        if (keys.Length < count)
        {
            var capacity = 2 * count;
            keys = new Key[capacity];
            ranks = new int[capacity];
            repeats = new bool[capacity];
            latestOfFront = new int[capacity];
            previousInFront = new int[capacity];
        }

        for (var member = 0; member < count; member++)
        {
            keys[member] = new Key(population.FitnessOf(member), member, population);
        }

        keys.AsSpan(0, count).Sort();
        return keys.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FrontDominates(Population population, int front, int member)
    {
        var score = population.ScoreOf(member);
        for (var other = latestOfFront[front]; other >= 0; other = previousInFront[other])
        {
            if (population.ScoreOf(other).Dominates(score))
            {
                return true;
            }

            // With two objectives, the latest member of a front is its best on the second.
            if (population.Layout.Objectives <= 2)
            {
                break;
            }
        }

        return false;
    }

    private readonly record struct Key(Fitness Fitness, int Member, Population Population) : IComparable<Key>
    {
        public int CompareTo(Key other) =>
            Fitness.Beats(other.Fitness) ? -1
            : other.Fitness.Beats(Fitness) ? 1
            : CompareTies(other);

        public bool Repeats(Key other) =>
            Fitness == other.Fitness
            && Population.ScoreOf(Member).Objectives.SequenceEqual(Population.ScoreOf(other.Member).Objectives);

        private int CompareTies(Key other)
        {
            var order = Population.ScoreOf(Member).Objectives.SequenceCompareTo(Population.ScoreOf(other.Member).Objectives);
            return order != 0 ? order : Member - other.Member;
        }
    }
}
