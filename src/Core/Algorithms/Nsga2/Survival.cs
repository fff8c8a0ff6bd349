using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Model.Fronts;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Nsga2;

/// <summary>How the front that does not fit whole into the next generation is cut.</summary>
internal enum Selection
{
    /// <summary>By crowding distance, as published. It does badly with three or more objectives.</summary>
    Crowding = 0,

    /// <summary>One point at a time, by <see cref="ThinningRule.Contribution"/>.</summary>
    Contribution = 1,
}

/// <summary>Chooses survivors front by front, without allocating once its buffers are large enough.</summary>
internal sealed class Survival
{
    private readonly NondominatedSorting sorting = new();
    private readonly Selection selection;
    private readonly Thinning thinning;
    private readonly Rng random;
    private Keyed[] keyed = [];
    private int[] order = [];
    private int[] levels = [];
    private double[] crowding = [];

    public Survival(Selection selection, int objectives, int rivals, Rng random)
    {
        this.selection = selection;
        this.random = random;
        thinning = Thinning.By(ThinningRule.Contribution, objectives);
        thinning.Reserve(rivals);
    }

    /// <summary>The survivors' indices, best first, valid until the next call.</summary>
    public ReadOnlySpan<int> Select(Population rivals, int count)
    {
        var ranks = sorting.Ranks(rivals);
        OrderByRank(ranks);
        var start = 0;
        while (start < count)
        {
            var end = start + 1;
            while (end < ranks.Length && levels[order[end]] == levels[order[start]])
            {
                end++;
            }

            Arrange(rivals, order.AsSpan(start..end), kept: Math.Min(end, count) - start);
            start = end;
        }

        return order.AsSpan(0, count);
    }

    /// <summary>
    /// A repeat of another point comes after all distinct points, or a discrete problem's population would fill with copies.
    /// </summary>
    private void OrderByRank(ReadOnlySpan<int> ranks)
    {
        if (order.Length < ranks.Length)
        {
            keyed = new Keyed[ranks.Length];
            levels = new int[ranks.Length];
            order = new int[ranks.Length];
            crowding = new double[ranks.Length];
        }

        for (var rival = 0; rival < ranks.Length; rival++)
        {
            levels[rival] = ranks[rival] + (sorting.IsRepeat(rival) ? ranks.Length : 0);
            keyed[rival] = new Keyed(levels[rival], rival);
        }

        SortInto(order.AsSpan(0, ranks.Length));
    }

    /// <summary>Moves a front's survivors to its start, in the order in which they should win tournaments.</summary>
    private void Arrange(Population rivals, Span<int> front, int kept)
    {
        if (front.Length == 1 || rivals.FitnessOf(front[0]).IsFailed)
        {
            return;
        }

        if (selection == Selection.Crowding)
        {
            SortByCrowding(rivals, front);
            return;
        }

        Thin(rivals, front, kept);
        random.Shuffle(front[..kept]);
    }

    private void Thin(Population rivals, Span<int> front, int kept)
    {
        thinning.Clear();
        if (kept >= front.Length)
        {
            return;
        }

        for (var place = 0; place < front.Length; place++)
        {
            thinning.Add(rivals.ScoreOf(front[place]).Objectives);
        }

        for (var left = front.Length; left > kept; left--)
        {
            var weakest = thinning.Weakest();
            thinning.RemoveAt(weakest);
            front[weakest] = front[left - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByCrowding(Population rivals, Span<int> front)
    {
        foreach (var rival in front)
        {
            crowding[rival] = 0;
        }

        for (var objective = 0; objective < rivals.Layout.Objectives; objective++)
        {
            for (var place = 0; place < front.Length; place++)
            {
                keyed[place] = new Keyed(rivals.ScoreOf(front[place]).Objectives[objective], front[place]);
            }

            SortInto(front);
            var range = keyed[front.Length - 1].Key - keyed[0].Key;
            if (range is not (> 0 and < double.PositiveInfinity))
            {
                continue;
            }

            for (var place = 0; place < front.Length; place++)
            {
                var isEnd = place == 0 || place == front.Length - 1;
                var gap = isEnd ? double.PositiveInfinity : (keyed[place + 1].Key - keyed[place - 1].Key) / range;
                crowding[front[place]] += gap;
            }
        }

        for (var place = 0; place < front.Length; place++)
        {
            keyed[place] = new Keyed(-crowding[front[place]], front[place]);
        }

        SortInto(front);
    }

    /// <summary>Sorts the start of <see cref="keyed"/>, and writes its rivals in that order.</summary>
    private void SortInto(Span<int> rivals)
    {
        keyed.AsSpan(0, rivals.Length).Sort();
        for (var place = 0; place < rivals.Length; place++)
        {
            rivals[place] = keyed[place].Rival;
        }
    }

    /// <summary>A rival with its sort key. Equal keys are ordered by the rival's index.</summary>
    private readonly record struct Keyed(double Key, int Rival) : IComparable<Keyed>
    {
        public int CompareTo(Keyed other) =>
            Key < other.Key ? -1
            : Key > other.Key ? 1
            : Rival - other.Rival;
    }
}
