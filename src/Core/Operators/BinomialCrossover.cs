using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OptCluster.Operators;

/// <summary>A mutant whose genes are computed on demand. The scalar and the vector method give the same bits.</summary>
internal interface IMutant
{
    double Gene(nuint gene);

    Vector<double> Genes(nuint first);
}

/// <summary>
/// A gene of the trial is the mutant's where its sixteen random bits fall below a threshold, and otherwise the parent's.
/// </summary>
internal static class BinomialCrossover
{
    /// <summary>The threshold at which every gene crosses.</summary>
    public const double DrawRange = 1 << 16;

    private const int DrawsPerWord = sizeof(ulong) / sizeof(ushort);

    /// <summary>The random words that so many genes need.</summary>
    public static int WordsFor(int dimensions) => (dimensions + DrawsPerWord - 1) / DrawsPerWord;

    /// <summary>No bounds are checked. A spare vector must follow the draws, since the last load may read past them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Cross<TMutant>(
        TMutant mutant,
        ref double parent,
        ref ushort draws,
        long threshold,
        ref double trial,
        nuint dimensions)
        where TMutant : IMutant, allows ref struct
    {
        var width = (nuint)Vector<double>.Count;
        if (dimensions < width)
        {
            for (nuint gene = 0; gene < dimensions; gene++)
            {
                // A mask of all ones or all zeros selects the gene, since a branch on a random draw would often be mispredicted.
                var crosses = (Unsafe.Add(ref draws, gene) - threshold) >> 63;
                var taken = BitConverter.DoubleToInt64Bits(mutant.Gene(gene));
                var kept = BitConverter.DoubleToInt64Bits(Unsafe.Add(ref parent, gene));
                Unsafe.Add(ref trial, gene) = BitConverter.Int64BitsToDouble((taken & crosses) | (kept & ~crosses));
            }

            return;
        }

        // The last vector may overlap the one before it. That is harmless: the shared genes get the same values again.
        var thresholds = new Vector<long>(threshold);
        var last = dimensions - width;
        for (nuint gene = 0; gene < last; gene += width)
        {
            Mix(mutant.Genes(gene), ref parent, ref draws, thresholds, gene).StoreUnsafe(ref trial, gene);
        }

        Mix(mutant.Genes(last), ref parent, ref draws, thresholds, last).StoreUnsafe(ref trial, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Mix(
        Vector<double> mutant,
        ref double parent,
        ref ushort draws,
        Vector<long> thresholds,
        nuint gene)
    {
        var crosses = Vector.LessThan(Widen(ref Unsafe.Add(ref draws, gene)), thresholds);
        var taken = Vector.AsVectorInt64(mutant);
        var kept = Vector.AsVectorInt64(Vector.LoadUnsafe(ref parent, gene));
        return Vector.AsVectorDouble(Vector.ConditionalSelect(crosses, taken, kept));
    }

    /// <summary>Loads one draw into each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> Widen(ref ushort draws)
    {
        if (Avx2.IsSupported && Vector<long>.Count == DrawsPerWord)
        {
            // The draws were only just stored. The processor can forward one word from that store, whereas a load of a whole
            // vector would wait for the store to finish.
            var word = Unsafe.ReadUnaligned<ulong>(ref Unsafe.As<ushort, byte>(ref draws));
            return Avx2.ConvertToVector256Int64(Vector128.CreateScalarUnsafe(word).AsUInt16()).AsVector();
        }

        return Vector.AsVectorInt64(Vector.WidenLower(Vector.WidenLower(Vector.LoadUnsafe(ref draws))));
    }
}
