using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OptCluster.Model.Fronts;

/// <summary>
/// A thinning that judges points by their two nearest neighbours, with each objective scaled to the range that the set spans.
/// Neighbours are measured only when they are needed, and again only after a change that concerns them.
/// </summary>
/// <param name="objectives">How many objectives a point has.</param>
/// <param name="shifted">
/// Whether the distance from a point to another counts only the objectives on which the first is better.
/// </param>
internal abstract class NeighbourThinning(int objectives, bool shifted) : Thinning(objectives)
{
    private readonly List<Neighbours> cache = [];
    private readonly double[] scales = new double[objectives];
    private double[] distances = [];

    protected enum CacheState
    {
        /// <summary>No other point has been measured against this one.</summary>
        New,

        /// <summary>One of this point's two neighbours has been removed.</summary>
        Stale,
        Current,
    }

    public override void Reserve(int points)
    {
        base.Reserve(points);
        cache.EnsureCapacity(points);
        distances = new double[Points.Capacity];
    }

    public override void Add(ReadOnlySpan<double> point)
    {
        base.Add(point);
        cache.Add(default);
    }

    public override void RemoveAt(int point)
    {
        var last = cache.Count - 1;
        cache[point] = cache[last];
        cache.RemoveAt(last);
        foreach (ref var neighbours in CollectionsMarshal.AsSpan(cache))
        {
            if (neighbours.State == CacheState.Current && (neighbours.Nearest == point || neighbours.Second == point))
            {
                neighbours.State = CacheState.Stale;
            }

            // The last point now has the removed point's index.
            neighbours.Nearest = neighbours.Nearest == last ? point : neighbours.Nearest;
            neighbours.Second = neighbours.Second == last ? point : neighbours.Second;
        }

        base.RemoveAt(point);
    }

    protected override void ClearCache() => cache.Clear();

    /// <summary>Every point's neighbours, brought up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected ReadOnlySpan<Neighbours> Measure()
    {
        var all = CollectionsMarshal.AsSpan(cache);
        if (distances.Length < Points.Capacity)
        {
            distances = new double[Points.Capacity];
        }

        var rescaled = Rescale();
        if (!rescaled)
        {
            for (var point = 0; point < all.Length; point++)
            {
                if (all[point].State == CacheState.New)
                {
                    OfferAsNeighbour(point, all);
                }
            }
        }

        for (var point = 0; point < all.Length; point++)
        {
            if (rescaled || all[point].State != CacheState.Current)
            {
                all[point] = FindNeighbours(point);
            }
        }

        return all;
    }

    /// <summary>Returns whether any scale has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Rescale()
    {
        var changed = false;
        for (var objective = 0; objective < scales.Length; objective++)
        {
            var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (var value in Points.Column(objective))
            {
                (least, most) = (double.MinNative(least, value), double.MaxNative(most, value));
            }

            var reciprocal = 1 / (most - least);
            var scale = double.IsFinite(reciprocal) ? reciprocal : 0;
            changed |= scale != scales[objective];
            scales[objective] = scale;
        }

        return changed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OfferAsNeighbour(int newcomer, Span<Neighbours> all)
    {
        FillDistances(newcomer, direction: -1);
        for (var point = 0; point < all.Length; point++)
        {
            if (all[point].State == CacheState.Current)
            {
                all[point].Consider(newcomer, distances[point]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Neighbours FindNeighbours(int point)
    {
        FillDistances(point, direction: 1);
        distances[point] = double.PositiveInfinity;
        var neighbours = new Neighbours
        {
            State = CacheState.Current,
            NearestSquared = double.PositiveInfinity,
            SecondSquared = double.PositiveInfinity,
        };
        var measured = distances.AsSpan(0, Points.Count);
        for (var other = 0; other < measured.Length; other++)
        {
            neighbours.Consider(other, measured[other]);
        }

        return neighbours;
    }

    /// <summary>
    /// Finds the squared distances from a point to every other or, with a direction of −1, from every other to it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillDistances(int point, double direction)
    {
        for (var start = 0; start < Points.Count; start += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (var objective = 0; objective < scales.Length; objective++)
            {
                var difference = Points.VectorAt(objective, start) - new Vector<double>(Points.At(objective, point));
                var gap = difference * (direction * scales[objective]);
                if (shifted)
                {
                    gap = Vector.ConditionalSelect(Vector.GreaterThan(gap, Vector<double>.Zero), gap, Vector<double>.Zero);
                }

                sum += gap * gap;
            }

            sum.CopyTo(distances, start);
        }
    }

    protected struct Neighbours
    {
        public CacheState State;
        public int Nearest;
        public int Second;
        public double NearestSquared;
        public double SecondSquared;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Consider(int other, double squared)
        {
            if (squared < SecondSquared)
            {
                if (squared < NearestSquared)
                {
                    Second = Nearest;
                    SecondSquared = NearestSquared;
                    Nearest = other;
                    NearestSquared = squared;
                }
                else
                {
                    Second = other;
                    SecondSquared = squared;
                }
            }
        }
    }
}
