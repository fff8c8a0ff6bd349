using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OptCluster.Numerics;

/// <summary>
/// xoshiro256++ (Blackman and Vigna). Single draws come from one stream and bulk draws from eight more, always eight,
/// so that the numbers are the same at every vector width.
/// </summary>
[GenerateSerializer, Alias("rng")]
internal sealed class Rng
{
    public const int Lanes = 8;

    [Id(0)] private ulong s0;
    [Id(1)] private ulong s1;
    [Id(2)] private ulong s2;
    [Id(3)] private ulong s3;
    [Id(4)] private readonly ulong[] laneWords = new ulong[4 * Lanes];

    /// <summary>Generators with the same seed and different streams are independent.</summary>
    public Rng(long seed, long stream = 0)
    {
        var mixer = (ulong)seed;
        mixer = SplitMix(ref mixer) ^ (ulong)stream;
        mixer = SplitMix(ref mixer);
        s0 = SplitMix(ref mixer);
        s1 = SplitMix(ref mixer);
        s2 = SplitMix(ref mixer);
        s3 = SplitMix(ref mixer);
        for (var i = 0; i < laneWords.Length; i++)
        {
            laneWords[i] = SplitMix(ref mixer);
        }
    }

    /// <summary>Rounds a number of words up to a length that <see cref="Fill"/> accepts.</summary>
    public static int RoundUpToLanes(int words) => (words + Lanes - 1) / Lanes * Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        var (a, b, c, d) = (s0, s1, s2, s3);
        var result = BitOperations.RotateLeft(a + d, 23) + a;
        c ^= a;
        d ^= b;
        s0 = a ^ d;
        s1 = b ^ c;
        s2 = c ^ (b << 17);
        s3 = BitOperations.RotateLeft(d, 45);
        return result;
    }

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble(double min, double max) => Math.Min(min + (NextDouble() * (max - min)), max);

    /// <summary>Uniform on 0…count−1; the bias is below count/2⁶⁴.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Uniform on 0…count−1 without <paramref name="taken"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextExcept(int count, int taken)
    {
        var drawn = Next(count - 1);
        return drawn + (drawn >= taken ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Chance(double probability) => NextDouble() < probability;

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>Fills a span with 0…length−1 in a random order, whatever it held.</summary>
    public void Permute(Span<int> items)
    {
        for (var i = 0; i < items.Length; i++)
        {
            var j = Next(i + 1);
            items[i] = items[j];
            items[j] = i;
        }
    }

    /// <summary>Fills a buffer, whose length is a multiple of <see cref="Lanes"/>, with random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<ulong> bits)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(bits.Length % Lanes, 0);
        ref var words = ref MemoryMarshal.GetArrayDataReference(laneWords);
        ref var target = ref MemoryMarshal.GetReference(bits);
        for (nuint lane = 0; lane < Lanes; lane += (nuint)Vector<ulong>.Count)
        {
            var a = Vector.LoadUnsafe(ref words, lane);
            var b = Vector.LoadUnsafe(ref words, lane + Lanes);
            var c = Vector.LoadUnsafe(ref words, lane + (2 * Lanes));
            var d = Vector.LoadUnsafe(ref words, lane + (3 * Lanes));
            for (var at = lane; at < (nuint)bits.Length; at += Lanes)
            {
                var sum = a + d;
                var result = ((sum << 23) | (sum >>> 41)) + a;
                result.StoreUnsafe(ref target, at);
                var shifted = b << 17;
                c ^= a;
                d ^= b;
                b ^= c;
                a ^= d;
                c ^= shifted;
                d = (d << 45) | (d >>> 19);
            }

            a.StoreUnsafe(ref words, lane);
            b.StoreUnsafe(ref words, lane + Lanes);
            c.StoreUnsafe(ref words, lane + (2 * Lanes));
            d.StoreUnsafe(ref words, lane + (3 * Lanes));
        }
    }

    private static ulong SplitMix(ref ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        var z = state;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
