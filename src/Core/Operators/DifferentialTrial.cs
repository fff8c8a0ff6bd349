using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using OptCluster.Numerics;
using OptCluster.Problems;

namespace OptCluster.Operators;

/// <summary>F and CR.</summary>
internal readonly record struct DifferentialRates(double Scale, double Crossover);

/// <summary>
/// DE/rand/1/bin (Storn and Price, 1997). Each gene of the trial is a + F·(b − c), clamped to the bounds, with probability CR, and
/// otherwise the parent's; one gene, drawn at random, always crosses. The donors a, b and c are distinct, and none is the parent.
/// </summary>
internal sealed class DifferentialTrial(SearchSpace space, Rng random)
{
    public const int LeastPopulation = 4;

    // A gene crosses when its sixteen random bits fall below CR·2¹⁶.
    private const int DrawsPerWord = 4;
    private const double DrawRange = 1 << 16;

    // Two words pick a trial's three donors and its one certain gene.
    private const int WordsForPicks = 2;

    // Enough for a bulk draw to pay, and little enough to stay in the first cache.
    private const int WordsAtOnce = 512;

    private readonly int wordsForGenes = (space.Dimensions + DrawsPerWord - 1) / DrawsPerWord;

    // The spare block lets the last vector of draws be loaded whole.
    private readonly ulong[] words = new ulong[Rng.InWholeLanes(Math.Max(WordsAtOnce, WordsForPicks + (space.Dimensions / DrawsPerWord) + 1)) + Rng.Lanes];

    /// <summary>A trial for one member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(Population donors, int parent, double scale, double crossover, Span<double> trial)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)parent, (uint)CheckedCount(donors));
        random.Fill(words.AsSpan(0, Rng.InWholeLanes(wordsForGenes)));
        int basis = random.NextExcept(donors.Count, parent), plus, minus;
        do
        {
            plus = random.NextExcept(donors.Count, parent);
        }
        while (plus == basis);

        do
        {
            minus = random.NextExcept(donors.Count, parent);
        }
        while (minus == basis || minus == plus);

        var picks = new Picks(parent, basis, plus, minus, random.Next(space.Dimensions));
        Cross(ref donors.Genes[0], picks, new DifferentialRates(scale, crossover), ref words[0], ref trial[..space.Dimensions][0]);
    }

    /// <summary>A trial for every member. Drawing in bulk makes this about twice as fast for each as <see cref="Build"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BuildAll(Population donors, ReadOnlySpan<DifferentialRates> rates, Population trials)
    {
        var (count, dimensions, stride) = (CheckedCount(donors), space.Dimensions, WordsForPicks + wordsForGenes);
        ref var genes = ref donors.Genes[0];
        ref var trial = ref trials.Genes.AsSpan(0, count * dimensions)[0];
        for (var parent = 0; parent < count;)
        {
            var end = Math.Min(count, parent + Math.Max(1, WordsAtOnce / stride));
            random.Fill(words.AsSpan(0, Rng.InWholeLanes((end - parent) * stride)));
            for (ref var drawn = ref words[0]; parent < end; parent++, drawn = ref Unsafe.Add(ref drawn, stride))
            {
                var picks = Pick(drawn, Unsafe.Add(ref drawn, 1), parent, count, dimensions);
                Cross(ref genes, picks, rates[parent], ref Unsafe.Add(ref drawn, WordsForPicks), ref Unsafe.Add(ref trial, parent * dimensions));
            }
        }
    }

    /// <summary>Each donor is drawn from a range one shorter than the last, and a clash takes the place that its range left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Picks Pick(ulong first, ulong second, int parent, int count, int dimensions)
    {
        var (basis, plus, minus) = (Below((uint)first, count - 1), Below(first >> 32, count - 2), Below((uint)second, count - 3));
        minus = minus == plus ? count - 3 : minus;
        (plus, minus) = (plus == basis ? count - 2 : plus, minus == basis ? count - 2 : minus);
        (basis, plus, minus) = (basis == parent ? count - 1 : basis, plus == parent ? count - 1 : plus, minus == parent ? count - 1 : minus);
        return new Picks(parent, basis, plus, minus, Below(second >> 32, dimensions));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Below(ulong thirtyTwoBits, int count) => (int)((thirtyTwoBits * (uint)count) >> 32);

    /// <summary>A load of no more bits than it needs can be served from a store that is still under way; a whole vector would wait for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> Widen(ref ushort draws) => Avx2.IsSupported && Vector<long>.Count == DrawsPerWord
        ? Avx2.ConvertToVector256Int64(Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<ulong>(ref Unsafe.As<ushort, byte>(ref draws))).AsUInt16()).AsVector()
        : Vector.AsVectorInt64(Vector.WidenLower(Vector.WidenLower(Vector.LoadUnsafe(ref draws))));

    /// <summary>What lets <see cref="Cross"/> read rows without checking each.</summary>
    private int CheckedCount(Population donors) => donors.Count >= LeastPopulation && donors.Dimensions == space.Dimensions
        ? donors.Count
        : throw new ArgumentException("Differential evolution needs four whole points.", nameof(donors));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Cross(ref double genes, Picks picks, DifferentialRates rates, ref ulong drawn, ref double trial)
    {
        var dimensions = (nuint)space.Dimensions;
        ref var parent = ref Unsafe.Add(ref genes, (uint)picks.Parent * dimensions);
        ref var basis = ref Unsafe.Add(ref genes, (uint)picks.Basis * dimensions);
        ref var plus = ref Unsafe.Add(ref genes, (uint)picks.Plus * dimensions);
        ref var minus = ref Unsafe.Add(ref genes, (uint)picks.Minus * dimensions);
        ref var lower = ref MemoryMarshal.GetArrayDataReference(space.Lower);
        ref var upper = ref MemoryMarshal.GetArrayDataReference(space.Upper);
        ref var draws = ref Unsafe.As<ulong, ushort>(ref drawn);
        var threshold = double.ConvertToIntegerNative<long>(rates.Crossover * DrawRange);
        var (scales, thresholds, width) = (new Vector<double>(rates.Scale), new Vector<long>(threshold), (nuint)Vector<double>.Count);
        nuint gene = 0;
        for (; gene + width <= dimensions; gene += width)
        {
            var mutant = Vector.LoadUnsafe(ref basis, gene) + (scales * (Vector.LoadUnsafe(ref plus, gene) - Vector.LoadUnsafe(ref minus, gene)));
            mutant = Vector.MinNative(Vector.MaxNative(mutant, Vector.LoadUnsafe(ref lower, gene)), Vector.LoadUnsafe(ref upper, gene));
            var crosses = Vector.LessThan(Widen(ref Unsafe.Add(ref draws, gene)), thresholds);
            var mixed = Vector.ConditionalSelect(crosses, Vector.AsVectorInt64(mutant), Vector.AsVectorInt64(Vector.LoadUnsafe(ref parent, gene)));
            Vector.AsVectorDouble(mixed).StoreUnsafe(ref trial, gene);
        }

        for (; gene < dimensions; gene++)
        {
            // A branch here would be taken at random.
            var crosses = (Unsafe.Add(ref draws, gene) - threshold) >> 63;
            var mutant = BitConverter.DoubleToInt64Bits(Mutant(ref basis, ref plus, ref minus, ref lower, ref upper, rates.Scale, gene));
            var kept = BitConverter.DoubleToInt64Bits(Unsafe.Add(ref parent, gene));
            Unsafe.Add(ref trial, gene) = BitConverter.Int64BitsToDouble((mutant & crosses) | (kept & ~crosses));
        }

        Unsafe.Add(ref trial, picks.CertainGene) = Mutant(ref basis, ref plus, ref minus, ref lower, ref upper, rates.Scale, (uint)picks.CertainGene);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Mutant(ref double basis, ref double plus, ref double minus, ref double lower, ref double upper, double scale, nuint gene)
    {
        var mutant = Unsafe.Add(ref basis, gene) + (scale * (Unsafe.Add(ref plus, gene) - Unsafe.Add(ref minus, gene)));
        return double.MinNative(double.MaxNative(mutant, Unsafe.Add(ref lower, gene)), Unsafe.Add(ref upper, gene));
    }

    private readonly record struct Picks(int Parent, int Basis, int Plus, int Minus, int CertainGene);
}
