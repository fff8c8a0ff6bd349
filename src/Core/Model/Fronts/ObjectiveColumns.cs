using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Model.Fronts;

/// <summary>The objectives of a set of points, a column each, so that one point can be compared with many at once.</summary>
internal sealed class ObjectiveColumns(int objectives)
{
    // A multiple of every vector width. The cells after the last point hold NaN, which fails every comparison.
    private const int Block = 16;

    private double[] cells = [];

    public int Objectives => objectives;

    public int Count { get; private set; }

    /// <summary>The length of a column with its padding.</summary>
    public int Capacity { get; private set; }

    public ReadOnlySpan<double> Column(int objective) => cells.AsSpan(objective * Capacity, Count);

    public double At(int objective, int point) => cells[(objective * Capacity) + point];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> VectorAt(int objective, int point) => new(cells, (objective * Capacity) + point);

    public void Add(ReadOnlySpan<double> point)
    {
        if (Count == Capacity)
        {
            Reserve(2 * Capacity);
        }

        for (var objective = 0; objective < objectives; objective++)
        {
            cells[(objective * Capacity) + Count] = point[objective];
        }

        Count++;
    }

    /// <summary>Makes room for so many points, so that adding them allocates nothing.</summary>
    public void Reserve(int points)
    {
        var capacity = ((points / Block) + 1) * Block;
        if (capacity <= Capacity)
        {
            return;
        }

        var grown = new double[objectives * capacity];
        Array.Fill(grown, double.NaN);
        for (var objective = 0; objective < objectives; objective++)
        {
            Column(objective).CopyTo(grown.AsSpan(objective * capacity));
        }

        cells = grown;
        Capacity = capacity;
    }

    /// <summary>Removes a point by moving the last one into its place.</summary>
    public void RemoveAt(int point)
    {
        Count--;
        for (var start = 0; start < cells.Length; start += Capacity)
        {
            cells[start + point] = cells[start + Count];
            cells[start + Count] = double.NaN;
        }
    }

    public void Clear()
    {
        Array.Fill(cells, double.NaN);
        Count = 0;
    }

    /// <summary>Whether some point is at least as good as this one on every objective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Covers(ReadOnlySpan<double> point)
    {
        for (var start = 0; start < Count; start += Vector<double>.Count)
        {
            var noWorse = Vector<long>.AllBitsSet;
            for (var objective = 0; objective < point.Length; objective++)
            {
                noWorse &= Vector.LessThanOrEqual(VectorAt(objective, start), new Vector<double>(point[objective]));
            }

            if (noWorse != Vector<long>.Zero)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The first point that is no better than this one on any objective, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FirstCoveredBy(ReadOnlySpan<double> point)
    {
        for (var start = 0; start < Count; start += Vector<double>.Count)
        {
            var noBetter = Vector<long>.AllBitsSet;
            for (var objective = 0; objective < point.Length; objective++)
            {
                noBetter &= Vector.GreaterThanOrEqual(VectorAt(objective, start), new Vector<double>(point[objective]));
            }

            if (noBetter != Vector<long>.Zero)
            {
                return start + Vector.IndexOfWhereAllBitsSet(noBetter);
            }
        }

        return -1;
    }
}
