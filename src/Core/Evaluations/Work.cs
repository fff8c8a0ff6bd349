using System.Numerics;
using System.Runtime.InteropServices;

namespace OptCluster.Evaluations;

/// <summary>One evaluation that an island has asked for. Two are equal when one call can serve both.</summary>
/// <param name="Island">The island's index.</param>
/// <param name="Sequence">How many evaluations the island had made before this one.</param>
/// <param name="Values">The decoded point.</param>
/// <param name="IsShared">Whether any evaluation of the same point will do, which is so unless the program is noisy.</param>
[GenerateSerializer, Immutable, Alias("work")]
internal sealed record Work(int Island, long Sequence, double[] Values, bool IsShared)
{
    /// <summary>A hash of the point's bits. Journals are indexed by it, so it must never change.</summary>
    [Id(0)]
    public long Point { get; init; } = Hash(Values);

    /// <summary>Whether both are the same evaluation of the same island.</summary>
    public bool IsSameEvaluationAs(Work other) => Island == other.Island && Sequence == other.Sequence;

    public bool Equals(Work? other) => other is not null
        && (IsShared || IsSameEvaluationAs(other))
        && MemoryMarshal.AsBytes(Values.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(other.Values.AsSpan()));

    public override int GetHashCode() => IsShared ? Point.GetHashCode() : HashCode.Combine(Island, Sequence);

    private static long Hash(double[] values)
    {
        var hash = 0x9E3779B97F4A7C15;
        foreach (var value in values)
        {
            hash = (hash ^ BitConverter.DoubleToUInt64Bits(value)) * 0xBF58476D1CE4E5B9;
            hash = BitOperations.RotateLeft(hash, 29) * 0x94D049BB133111EB;
        }

        return (long)hash;
    }
}
