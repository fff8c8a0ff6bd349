using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OptCluster.Operators;

/// <summary>A mutant whose genes are worked out as they are asked for. Its two forms give the same bits.</summary>
internal interface IMutant
{
    double Gene(nuint gene);

    Vector<double> Genes(nuint first);
}

/// <summary>A gene of the trial is the mutant's where its sixteen random bits fall below a threshold, and otherwise the parent's.</summary>
internal static class BinomialCrossover
{
    /// <summary>The threshold at which every gene crosses.</summary>
    public const double DrawRange = 1 << 16;

    private const int DrawsPerWord = sizeof(ulong) / sizeof(ushort);

    /// <summary>The random words that so many genes need.</summary>
    public static int WordsFor(int dimensions) => (dimensions + DrawsPerWord - 1) / DrawsPerWord;

    /// <summary>Nothing is checked. The draws must be followed by a spare vector, since the last ones may be loaded with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Cross<TMutant>(TMutant mutant, ref double parent, ref ushort draws, long threshold, ref double trial, nuint dimensions)
        where TMutant : IMutant, allows ref struct
    {
        var width = (nuint)Vector<double>.Count;
        if (dimensions < width)
        {
            for (nuint gene = 0; gene < dimensions; gene++)
            {
                // A branch here would be taken at random.
                var crosses = (Unsafe.Add(ref draws, gene) - threshold) >> 63;
                var (taken, kept) = (BitConverter.DoubleToInt64Bits(mutant.Gene(gene)), BitConverter.DoubleToInt64Bits(Unsafe.Add(ref parent, gene)));
                Unsafe.Add(ref trial, gene) = BitConverter.Int64BitsToDouble((taken & crosses) | (kept & ~crosses));
            }

            return;
        }

        // The last vector overlaps the one before it, and gives the genes that they share the same values again.
        var (thresholds, last) = (new Vector<long>(threshold), dimensions - width);
        for (nuint gene = 0; gene < last; gene += width)
        {
            Mix(mutant.Genes(gene), ref parent, ref draws, thresholds, gene).StoreUnsafe(ref trial, gene);
        }

        Mix(mutant.Genes(last), ref parent, ref draws, thresholds, last).StoreUnsafe(ref trial, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Mix(Vector<double> mutant, ref double parent, ref ushort draws, Vector<long> thresholds, nuint gene)
    {
        var crosses = Vector.LessThan(Widen(ref Unsafe.Add(ref draws, gene)), thresholds);
        return Vector.AsVectorDouble(
            Vector.ConditionalSelect(crosses, Vector.AsVectorInt64(mutant), Vector.AsVectorInt64(Vector.LoadUnsafe(ref parent, gene))));
    }

    /// <summary>A load of no more bits than it needs can be served from a store that is still under way; a whole vector would wait for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> Widen(ref ushort draws) => Avx2.IsSupported && Vector<long>.Count == DrawsPerWord
        ? Avx2.ConvertToVector256Int64(Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<ulong>(ref Unsafe.As<ushort, byte>(ref draws))).AsUInt16()).AsVector()
        : Vector.AsVectorInt64(Vector.WidenLower(Vector.WidenLower(Vector.LoadUnsafe(ref draws))));
}
